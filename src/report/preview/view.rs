//! A scene as data, for the web page, which draws it and lets a person point at its outlines.

use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::TAU;

use arcwise_drawing::{Plot, Rgb, SketchedOutline};
use arcwise_geom::Piece;
use kurbo::{Affine, Point};
use serde::Serialize;

use super::scene::{Layer, Pen, Scene};
use crate::options::Role;
use crate::report::converted::listed;
use crate::report::summary::Report;

/// Outlines are followed to this share of the drawing's size.
const DETAIL: f64 = 1.0 / 20_000.0;

/// Paths and points are in mm from `center`, y down.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct View {
    /// On the sheet, where the findings have their places.
    center: [f64; 2],
    size: [f64; 2],
    /// Path data: the material, the result by colour and role, and the same as its lines and its arcs.
    material: String,
    paths: Vec<Paths>,
    lines: String,
    bends: String,
    /// The same of the input, unless a job has its `outlines`.
    original: String,
    /// The x and y of each joint.
    joints: String,
    /// For each arc its centre's x and y, its radius, and the angle from which it sweeps another one upwards.
    arcs: String,
    /// The x and y of each tab and bridge, with spaces between them.
    holds: String,
    outlines: Vec<Outline>,
    /// From here to the coordinates of the words for places, as SVG writes a matrix.
    to_places: [f64; 6],
    /// How many mm one of the file's numbers is in those coordinates.
    place_unit: f64,
    /// What a unit of length would replace, and what a resolution would.
    mm_per_number: f64,
    mm_per_px: f64,
    missing_fonts: BTreeSet<String>,
    /// Whether the layers are only groups, whose names mean nothing.
    layers_are_groups: bool,
    /// In words.
    converted: String,
    left_out: String,
    kept: String,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Paths {
    data: String,
    color: String,
    is_mark: bool,
}

#[derive(Serialize)]
struct Outline {
    /// The x and y of each corner of a polygon, with spaces between them.
    points: String,
    layer: String,
    color: String,
    role: Role,
    /// The position of the word that chose it, among all of the user's words for roles.
    word: Option<usize>,
}

impl View {
    pub fn new(scene: &Scene, plot: &Plot, report: &Report) -> Self {
        let drawing = plot.drawing;
        let moved = drawing.from_places;
        let detail = DETAIL * scene.bounds.size().max_side() / moved.determinant().abs().sqrt();
        let outline = |SketchedOutline { arcs, layer, color, role, word }: &SketchedOutline| {
            let corners =
                arcs.first().map(|arc| arc.start).into_iter().chain(arcs.iter().flat_map(|arc| arc.chord_ends(detail)));
            let points = scene.numbers(corners.map(|corner| scene.place(moved * corner)));
            Outline { points, layer: layer.clone(), color: color.to_string(), role: *role, word: *word }
        };
        let all = |part: fn(&Layer) -> String| scene.layers.values().map(part).collect();
        let mut arcs = String::new();
        plot.each_piece(|_, piece| arcs.extend(arc_numbers(scene, piece)));
        let Point { x, y } = scene.bounds.center();
        Self {
            center: [x, y],
            size: [scene.bounds.width(), scene.bounds.height()],
            material: scene.material.data.clone(),
            paths: paths(scene, plot),
            lines: all(|layer| layer.lines.data.clone()),
            bends: all(|layer| layer.arcs.data.clone() + &layer.marks.data),
            original: all(|layer| layer.input.data.clone()),
            joints: scene.numbers(scene.layers.values().flat_map(|layer| &layer.joints).copied()),
            arcs,
            holds: scene.numbers(scene.holds.iter().copied()),
            outlines: drawing.sketch.outlines.iter().map(outline).collect(),
            to_places: (moved.inverse() * Affine::new([1.0, 0.0, 0.0, -1.0, x, y])).as_coeffs(),
            place_unit: drawing.sketch.mm_per_number,
            mm_per_number: drawing.scale.mm_per_number,
            mm_per_px: drawing.scale.mm_per_unit,
            missing_fonts: drawing.notes.missing_fonts.clone(),
            layers_are_groups: drawing.layers_are_groups,
            converted: report.converted.sentence(&report.read),
            left_out: listed(&report.left_out),
            kept: listed(&report.kept),
        }
    }
}

/// The marks first, so that the cuts are drawn over them.
fn paths(scene: &Scene, plot: &Plot) -> Vec<Paths> {
    let mut pens: BTreeMap<(bool, [u8; 3]), Pen> = BTreeMap::new();
    plot.each_piece(|contour, piece| {
        let style = &plot.drawing.styles[contour.style];
        scene.draw(pens.entry((!style.is_mark(), style.color.rgb.0)).or_default(), piece, scene.tolerance / 10.0);
    });
    let of = |((is_cut, color), pen): ((bool, _), Pen)| Paths {
        data: pen.data,
        color: Rgb(color).to_string(),
        is_mark: !is_cut,
    };
    pens.into_iter().map(of).collect()
}

fn arc_numbers(scene: &Scene, piece: &Piece) -> Option<String> {
    let (center, radius, start, sweep) = match piece {
        Piece::Circle(circle) => (circle.center, circle.radius, piece.start(), TAU),
        // With y down, an arc that runs clockwise on the sheet sweeps upwards.
        Piece::Segment(arc) if arc.bulge < 0.0 => (arc.center(), arc.radius(), arc.start, -arc.sweep()),
        Piece::Segment(arc) if arc.bulge > 0.0 => (arc.center(), arc.radius(), arc.end, arc.sweep()),
        _ => return None,
    };
    let center = scene.place(center);
    let from = (scene.place(start) - center).atan2();
    Some(format!("{:.5} {:.5} {radius:.5} {from:.7} {sweep:.7} ", center.x, center.y))
}

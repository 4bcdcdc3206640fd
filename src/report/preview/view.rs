//! A scene as data, for the web page, which draws it and lets a person point at its outlines.

use std::collections::BTreeSet;

use arcwise_drawing::{Drawing, SketchedOutline};
use kurbo::{Affine, Point};
use serde::Serialize;

use super::scene::{Layer, Scene};
use crate::options::Role;

/// Outlines are followed to this share of the drawing's size.
const DETAIL: f64 = 1.0 / 20_000.0;

/// Paths and points are in mm from `center`, y down.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct View {
    /// On the sheet, where the findings have their places.
    center: [f64; 2],
    size: [f64; 2],
    /// Path data.
    material: String,
    cuts: String,
    marks: String,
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
}

#[derive(Serialize)]
struct Outline {
    /// The x and y of each corner of a polygon, with spaces between them.
    points: String,
    layer: String,
    color: String,
    role: Role,
}

impl View {
    pub fn new(scene: &Scene, drawing: &Drawing) -> Self {
        let moved = drawing.from_places;
        let detail = DETAIL * scene.bounds.size().max_side() / moved.determinant().abs().sqrt();
        let outline = |SketchedOutline { arcs, layer, color, role }: &SketchedOutline| {
            let corners =
                arcs.first().map(|arc| arc.start).into_iter().chain(arcs.iter().flat_map(|arc| arc.chord_ends(detail)));
            let points = scene.numbers(corners.map(|corner| scene.place(moved * corner)));
            Outline { points, layer: layer.clone(), color: color.to_string(), role: *role }
        };
        let all = |part: fn(&Layer) -> String| scene.layers.values().map(part).collect();
        let Point { x, y } = scene.bounds.center();
        Self {
            center: [x, y],
            size: [scene.bounds.width(), scene.bounds.height()],
            material: scene.material.data.clone(),
            cuts: all(|layer| layer.lines.data.clone() + &layer.arcs.data),
            marks: all(|layer| layer.marks.data.clone()),
            holds: scene.numbers(scene.holds.iter().copied()),
            outlines: drawing.sketch.outlines.iter().map(outline).collect(),
            to_places: (moved.inverse() * Affine::new([1.0, 0.0, 0.0, -1.0, x, y])).as_coeffs(),
            place_unit: drawing.sketch.mm_per_number,
            mm_per_number: drawing.scale.mm_per_number,
            mm_per_px: drawing.scale.mm_per_unit,
            missing_fonts: drawing.notes.missing_fonts.clone(),
        }
    }
}

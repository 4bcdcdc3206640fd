//! A drawing as path data, ready to be shown.

use std::collections::BTreeMap;
use std::fmt::Write;

use kurbo::{Point, Rect, Vec2};

use super::comb::DeviationComb;
use crate::drawing::Drawing;
use crate::geometry::{ArcSeg, Piece};

/// Browsers draw in f32, which places an arc badly when it is nearly straight, or nearly a semicircle.
const FLATTEST_BULGE: f64 = 0.01;
const WIDEST_BULGE: f64 = 0.6;
/// A thumbnail leaves out steps below this share of its size.
const THUMBNAIL_DETAIL: f64 = 1.0 / 150.0;

/// A kind of picture. All are self-contained and work offline.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Preview {
    /// An HTML page with pan, zoom and layer switches.
    Page,
    /// A still SVG image.
    Picture,
    /// A small SVG image of the outlines alone.
    Thumbnail,
}

/// Path data by role, in mm from the middle of the drawing, y down.
#[derive(Default)]
pub struct Layer {
    pub input: Pen,
    pub lines: Pen,
    pub arcs: Pen,
    pub joints: Vec<Point>,
    /// Points of the output, each with the way from the input to it.
    pub comb: Vec<(Point, Vec2)>,
}

pub struct Scene {
    pub layers: BTreeMap<String, Layer>,
    pub bounds: Rect,
    pub tolerance: f64,
    /// Decimals that show a tenth of the detail wanted.
    pub decimals: usize,
}

#[derive(Default)]
pub struct Pen {
    pub data: String,
    pub at: Option<Point>,
}

impl Scene {
    pub fn new(input: Option<&Drawing>, output: &Drawing, tolerance: f64, kind: Preview) -> Self {
        let bounds = output
            .bounds()
            .into_iter()
            .chain(input.and_then(Drawing::bounds))
            .reduce(|a, b| a.union(b))
            .unwrap_or_default();
        let detail = match kind {
            Preview::Page => tolerance / 10.0,
            Preview::Picture => bounds.size().max_side().max(tolerance) / 2000.0,
            Preview::Thumbnail => bounds.size().max_side().max(tolerance) * THUMBNAIL_DETAIL,
        };
        let mut scene = Self {
            layers: BTreeMap::new(),
            bounds,
            tolerance,
            decimals: (1.0 - detail.log10()).ceil().clamp(0.0, 12.0) as usize,
        };
        let mut layers: BTreeMap<String, Layer> = BTreeMap::new();
        let input_comb = input.map(DeviationComb::new);
        for (drawing, is_input) in input.map(|input| (input, true)).into_iter().chain([(output, false)]) {
            for contour in &drawing.contours {
                let layer = layers.entry(drawing.styles[contour.style].layer.clone()).or_default();
                for piece in drawing.placed(contour).flat_map(|pieces| pieces.into_owned()) {
                    if kind == Preview::Thumbnail {
                        scene.sketch(&mut layer.arcs, &piece, detail);
                    } else if is_input {
                        scene.draw(&mut layer.input, &piece, detail);
                    } else {
                        scene.draw(if piece.is_line() { &mut layer.lines } else { &mut layer.arcs }, &piece, detail);
                        if !matches!(piece, Piece::Circle(_)) {
                            layer.joints.extend([piece.start(), piece.end()].map(|point| scene.place(point)));
                        }
                        let comb = input_comb.iter().flat_map(|input_comb| input_comb.teeth(&piece, tolerance));
                        layer.comb.extend(comb.map(|(point, away)| (scene.place(point), Vec2::new(away.x, -away.y))));
                    }
                }
            }
        }
        layers.values_mut().for_each(|layer| layer.joints.dedup_by(|a, b| a.distance(*b) < detail / 10.0));
        scene.layers = layers;
        scene
    }

    pub fn place(&self, point: Point) -> Point {
        Point::new(point.x - self.bounds.center().x, self.bounds.center().y - point.y)
    }

    fn command(&self, pen: &mut Pen, letter: &str, points: &[Point]) {
        pen.data.push_str(letter);
        for (index, point) in points.iter().map(|&point| self.place(point)).enumerate() {
            let _ = write!(
                pen.data,
                "{}{:.digits$} {:.digits$}",
                if index > 0 { " " } else { "" },
                point.x,
                point.y,
                digits = self.decimals
            );
        }
        pen.at = points.last().copied();
    }

    fn lift_to(&self, pen: &mut Pen, point: Point, slack: f64) {
        if pen.at.is_none_or(|at| at.distance(point) > slack) {
            self.command(pen, "M", &[point]);
        }
    }

    fn draw(&self, pen: &mut Pen, piece: &Piece, detail: f64) {
        self.lift_to(pen, piece.start(), detail / 10.0);
        match piece {
            Piece::Curve(curve)
                if curve.degree() <= 3
                    && curve.controls().iter().all(|control| control.weight == curve.controls()[0].weight) =>
            {
                let points: Vec<Point> = curve.controls()[1..].iter().map(|control| control.point).collect();
                self.command(pen, if curve.degree() == 3 { "C" } else { "Q" }, &points);
            }
            _ => piece.segments(detail).iter().for_each(|segment| self.segment(pen, segment)),
        }
    }

    fn segment(&self, pen: &mut Pen, segment: &ArcSeg) {
        match segment.bulge.abs() {
            0.0 => self.command(pen, "L", &[segment.end]),
            ..FLATTEST_BULGE => self.command(
                pen,
                "Q",
                &[segment.start.midpoint(segment.end).lerp(segment.midpoint(), 2.0), segment.end],
            ),
            WIDEST_BULGE.. => segment.halves().iter().for_each(|half| self.segment(pen, half)),
            _ => {
                let letter = format!(
                    "A{0:.1$} {0:.1$} 0 0 {2} ",
                    segment.radius(),
                    self.decimals,
                    u8::from(segment.bulge < 0.0)
                );
                self.command(pen, &letter, &[segment.end]);
            }
        }
    }

    fn sketch(&self, pen: &mut Pen, piece: &Piece, detail: f64) {
        self.lift_to(pen, piece.start(), 1.01 * detail);
        if piece.length() > 2.0 * detail {
            piece.segments(detail).iter().for_each(|segment| self.segment(pen, segment));
        } else if pen.at.is_some_and(|at| at.distance(piece.end()) > detail) {
            self.command(pen, "L", &[piece.end()]);
        }
    }
}

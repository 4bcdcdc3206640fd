//! What the formats that paint a page have in common: shapes with a colour, a fill rule and clips.

use std::rc::Rc;

use arcwise_drawing::mend::{Clip, Clipped, Subpath};
use arcwise_drawing::{DashPattern, Drawing, DrawnContour, Fill, Form, Notes, Phase, Rgb, Style, StyleId};
use arcwise_geom::{ArcSeg, FillRule, Piece, SAME_POINT, subpaths};
use kurbo::{BezPath, Point};

use super::interface::ReadSettings;
use crate::choices::{Clips, LayersFrom};

/// A wider stroke, in mm, is more likely meant as an area than as a line.
const WIDE_STROKE: f64 = 1.0;

pub const OPEN_FILL: &str = "a filled path is open; its fill hides the gap, but its outline has it";
pub const PATTERN_FILL: &str = "the shapes in a pattern are not outlines; only the shape that it fills is";

/// Adds shapes to a drawing, as their clips leave them.
pub struct Extractor<'d> {
    pub drawing: &'d mut Drawing,
    settings: &'d ReadSettings,
    shapes: u32,
    /// Of the shapes that are added from now on, in mm.
    pub stroke_width: f64,
    pub has_default_width: bool,
}

impl<'d> Extractor<'d> {
    pub fn new(drawing: &'d mut Drawing, settings: &'d ReadSettings) -> Self {
        Self { drawing, settings, shapes: 0, stroke_width: 0.0, has_default_width: false }
    }

    /// `fill` has the rule of an area, and whether it is text.
    pub fn add(
        &mut self,
        mut subpaths: Vec<Subpath>,
        (style, form): (StyleId, Form),
        fill: Option<(FillRule, bool)>,
        clips: &[Rc<Clip>],
    ) {
        let rule = fill.map(|(rule, _)| rule);
        let notes = &mut self.drawing.notes;
        if self.settings.clips == Clips::Ignore {
            if is_clipped(&subpaths, rule, clips) {
                notes.remark("a clip path hides parts of the picture, but outlines are taken whole");
            }
        } else {
            let mut error = 0.0;
            for clip in clips {
                match clip.apply(&subpaths, rule) {
                    Clipped::Whole => {}
                    Clipped::Failed(fault) => return self.drawing.broken.push((style, fault.into())),
                    Clipped::Cut(rest, moved) => {
                        notes.leave_out(if rest.is_empty() { "clipped away" } else { "clipped in part" }, 1);
                        subpaths = rest;
                        error += moved;
                    }
                }
            }
            self.drawing.spent = self.drawing.spent.max(error);
        }
        self.shapes += 1;
        let fill = fill.map(|(rule, is_text)| Fill { shape: self.shapes, rule, is_text });
        let stroke_width = if fill.is_some() { 0.0 } else { self.stroke_width as f32 };
        let contour = |subpath: Subpath| DrawnContour {
            fill,
            form,
            stroke_width,
            has_default_width: self.has_default_width,
            ..DrawnContour::new(subpath.pieces, subpath.closed, style)
        };
        self.drawing.contours.extend(subpaths.into_iter().map(contour));
    }
}

pub fn style_of(
    drawing: &mut Drawing,
    layer: &str,
    color: Rgb,
    dashes: Option<DashPattern>,
    settings: &ReadSettings,
) -> StyleId {
    let layer: String = match settings.layers_from {
        LayersFrom::Groups => layer.into(),
        LayersFrom::Color => color.to_string()[1..].to_uppercase(),
    };
    drawing.styles.intern(Style { dashes, ..Style::solid(layer, color.into()) })
}

/// For a stroke of `width` mm.
pub fn warn_if_wide(width: f64, notes: &mut Notes) {
    if width > WIDE_STROKE * (1.0 + 1e-6) {
        notes.take_as_usual(format!(
            "a stroke is more than {WIDE_STROKE} mm wide, but only its centre line is an outline"
        ));
    }
}

/// From the lengths of dashes and gaps in turn, with `scale` mm to their unit. An odd list is repeated.
pub fn dash_pattern(lengths: &[f64], offset: f64, scale: f64) -> Option<DashPattern> {
    let lengths = lengths.repeat(1 + lengths.len() % 2);
    let steps = lengths.chunks_exact(2).map(|pair| (pair[0] * scale, pair[1] * scale)).collect();
    DashPattern::new(None, steps, Phase::Offset(offset * scale))
}

/// Drops and counts the parts of a fill that do not show.
pub fn drop_without_area(subpaths: &mut Vec<Subpath>, notes: &mut Notes) {
    let count = subpaths.extract_if(.., |subpath| !has_area(subpath)).count();
    notes.leave_out("unpainted", count);
}

/// Whether the clips take anything from a shape. `fill` is None for a stroke.
pub fn is_clipped(subpaths: &[Subpath], fill: Option<FillRule>, clips: &[Rc<Clip>]) -> bool {
    clips.iter().any(|clip| !matches!(clip.apply(subpaths, fill), Clipped::Whole))
}

/// Whether a fill of it would show: it is not just a line.
pub fn has_area(subpath: &Subpath) -> bool {
    let start = subpath.pieces[0].start();
    let pieces = &subpath.pieces;
    let farthest =
        pieces.iter().map(Piece::end).max_by(|a, b| a.distance_squared(start).total_cmp(&b.distance_squared(start)));
    let line = ArcSeg::line(start, farthest.unwrap_or(start));
    let is_off = |point: Point| line.mid_tangent().cross(point - start).abs() > SAME_POINT / 10.0;
    pieces.iter().any(|piece| match piece {
        Piece::Curve(curve) => curve.controls().iter().any(|control| is_off(control.point)),
        _ => !piece.is_line() || is_off(piece.end()),
    })
}

pub fn subpaths_of(path: &BezPath) -> Vec<Subpath> {
    let subpath =
        |(pieces, is_closed): (Vec<Piece>, bool)| Subpath { closed: is_closed && pieces[0].length() > 0.0, pieces };
    subpaths(path.elements()).map(subpath).collect()
}

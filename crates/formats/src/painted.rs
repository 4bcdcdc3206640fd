//! What the formats that paint a page have in common: shapes with a colour, a fill rule and clips.

use std::collections::HashSet;
use std::rc::Rc;

use arcwise_drawing::mend::{Clip, Clipped, Subpath};
use arcwise_drawing::{
    DashPattern, Drawing, DrawnContour, Fill, Form, Notes, Overrun, Phase, Rgb, Style, StyleId, Trouble,
};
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
    /// The styles in which a clip has opened a loop.
    opened: HashSet<StyleId>,
}

/// How a shape is painted.
#[derive(Clone, Copy)]
pub enum Painting {
    Fill(FillRule),
    Letters(FillRule),
    /// With its width in mm, and its fill if it has one too.
    Stroke {
        width: f64,
        has_default_width: bool,
        fill: Option<(FillRule, Rgb)>,
    },
}

impl Painting {
    /// The rule by which it is clipped as an area, so that what is left of it is closed.
    pub fn area(self, subpaths: &[Subpath]) -> Option<FillRule> {
        match self {
            Self::Fill(rule) | Self::Letters(rule) => Some(rule),
            Self::Stroke { fill, .. } => fill.map(|(rule, _)| rule).filter(|_| subpaths.iter().all(is_loop)),
        }
    }
}

fn is_loop(subpath: &Subpath) -> bool {
    subpath.closed || subpath.pieces.last().is_some_and(|last| last.end() == subpath.pieces[0].start())
}

impl<'d> Extractor<'d> {
    pub fn new(drawing: &'d mut Drawing, settings: &'d ReadSettings) -> Self {
        Self { drawing, settings, shapes: 0, opened: HashSet::new() }
    }

    /// The page's edge `has_own_finding`, if that is among the clips.
    pub fn add(
        &mut self,
        mut subpaths: Vec<Subpath>,
        (style, form): (StyleId, Form),
        painting: Painting,
        clips: &[Rc<Clip>],
        has_own_finding: bool,
    ) {
        let rule = painting.area(&subpaths);
        let were_loops = subpaths.iter().all(is_loop);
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
        if let Some(open) = subpaths.iter().find(|subpath| were_loops && !has_own_finding && !is_loop(subpath))
            && self.opened.insert(style)
        {
            let found =
                Trouble::Clipped(Overrun::OpenedLoop).at(open.pieces[0].start(), &self.drawing.styles[style].layer);
            self.drawing.notes.found.push(found);
        }
        self.shapes += 1;
        let fill = |rule, is_text| Some(Fill { shape: self.shapes, rule, is_text });
        let mut like = DrawnContour { form, ..DrawnContour::new(Vec::new(), false, style) };
        match painting {
            Painting::Fill(rule) => like.fill = fill(rule, false),
            Painting::Letters(rule) => like.fill = fill(rule, true),
            Painting::Stroke { width, has_default_width, fill: own } => {
                (like.stroke_width, like.has_default_width) = (width as f32, has_default_width);
                like.white_fill = own.filter(|&(_, color)| color == Rgb::WHITE).and_then(|(rule, _)| fill(rule, false));
            }
        }
        let contour = |subpath: Subpath| DrawnContour { changed: false, ..like.with_subpath(subpath) };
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

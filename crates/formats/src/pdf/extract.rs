//! What a page has painted, as the contours of a drawing.

use std::rc::Rc;

use arcwise_drawing::mend::{Clip, Subpath};
use arcwise_drawing::{Anchor, Drawing, Form, Label, Omitted, Rgb, Style, Unread};
use arcwise_geom::{Endpoint, FillRule, Piece, path_length};
use kurbo::{Affine, BezPath};

use super::colors::ColorSpace;
use super::page_edge::{PAGE_ROUNDING, PageEdge};
use super::state::{ClipPath, Kind, Painted};
use crate::choices::Clips;
use crate::interface::ReadSettings;
use crate::painted::{Extractor, OPEN_FILL, Painting, drop_without_area, style_of, subpaths_of, warn_if_wide};

/// A stroke within this share of the tolerance of the fill before it is the same path, rounded in another way.
const SAME_PATH: f64 = 0.1;

pub fn extract(painted: Vec<Painted>, drawing: &mut Drawing, settings: &ReadSettings) {
    let mut edge = PageEdge::new(drawing.page.unwrap_or_default());
    let mut extractor = Extractor::new(drawing, settings);
    let mut painted = painted.into_iter().peekable();
    let mut widest_rounding = 0.0f64;
    let mut widest_gap = 0.0f64;
    // The fill that the next stroke goes round.
    let mut filling = None;
    while let Some(own) = painted.next() {
        if let Some(apart) = painted.peek().and_then(|next| as_one_path(&own, next))
            && apart <= SAME_PATH * settings.tolerance
        {
            widest_rounding = widest_rounding.max(apart);
            filling = if let Kind::Fill(rule) = own.kind { Some((rule, own.ink.color)) } else { None };
        } else {
            let mut subpaths = subpaths_of(&own.path);
            let gaps =
                subpaths.iter_mut().filter_map(|subpath| close_if_rounded(subpath, SAME_PATH * settings.tolerance));
            widest_gap = gaps.fold(widest_gap, f64::max);
            add(own, subpaths, filling.take(), &mut extractor, &mut edge, settings);
        }
    }
    drawing.spent += widest_rounding + widest_gap;
}

/// How far a fill is from the stroke after it, if that has the same pieces. Many programs paint one shape that way.
fn as_one_path(fill: &Painted, stroke: &Painted) -> Option<f64> {
    let points = |path: &BezPath| {
        let cubics = path.segments().map(|segment| segment.to_cubic());
        cubics.flat_map(|cubic| [cubic.p0, cubic.p1, cubic.p2, cubic.p3]).collect::<Vec<_>>()
    };
    let (Kind::Fill(_), Kind::Stroke(..)) = (&fill.kind, &stroke.kind) else { return None };
    let (own, other) = (points(&fill.path), points(&stroke.path));
    let is_alike = own.len() == other.len() && fill.layer.name == stroke.layer.name;
    is_alike.then(|| own.iter().zip(other).map(|(a, b)| a.distance(b)).fold(0.0, f64::max))
}

/// Print shops mark cuts with an ink of their own.
fn spot(painted: &Painted) -> Option<&str> {
    match &painted.ink.space {
        ColorSpace::Spot(name, _) if &**name != "All" => Some(name),
        _ => None,
    }
}

/// `subpaths` are those of its path. A stroke may have a `filling`.
fn add(
    painted: Painted,
    mut subpaths: Vec<Subpath>,
    filling: Option<(FillRule, Rgb)>,
    extractor: &mut Extractor,
    edge: &mut PageEdge,
    settings: &ReadSettings,
) {
    let dashes = if let Kind::Stroke(_, dashes) = &painted.kind { dashes.as_deref().cloned() } else { None };
    let layer = painted.layer.name.as_deref().or(spot(&painted)).filter(|name| !name.is_empty()).unwrap_or("0");
    let mut style = style_of(extractor.drawing, layer, painted.ink.color, dashes, settings);
    if let Some(ink) = spot(&painted) {
        let styles = &mut extractor.drawing.styles;
        style = styles.intern(Style { ink: Some(ink.into()), ..styles[style].clone() });
    }
    let drawing = &mut *extractor.drawing;
    let (name, painting, rim) = match painted.kind {
        Kind::Label(at) => {
            let map = Affine::translate(at.to_vec2());
            drawing.labels.push(Label { lines: Vec::new(), map, anchor: Anchor::Start, style, kind: "text" });
            return;
        }
        Kind::Shading(at) => {
            drawing.notes.leave_out("shading", 1);
            drawing.unread.push(Unread { what: Omitted::Geometry("shading".into()), at, style });
            return;
        }
        Kind::Image(at) => {
            drawing.notes.leave_out("image", 1);
            return drawing.unread.push(Unread { what: Omitted::Picture, at, style });
        }
        Kind::Stroke(width, _) => {
            warn_if_wide(width, &mut drawing.notes);
            ("path", Painting::Stroke { width, has_default_width: false, fill: filling }, width / 2.0)
        }
        Kind::Fill(rule) => ("path", Painting::Fill(rule), 0.0),
        Kind::Letters(rule) => ("text", Painting::Letters(rule), 0.0),
    };
    if !matches!(painting, Painting::Stroke { .. }) {
        drop_without_area(&mut subpaths, &mut drawing.notes);
        let is_open = |subpath: &Subpath| subpath.pieces[0].start() != subpath.pieces[subpath.pieces.len() - 1].end();
        if !settings.is_for_cutting && subpaths.iter().any(is_open) {
            drawing.notes.remark(OPEN_FILL);
        }
    }
    drawing.notes.count_read(name, usize::from(!subpaths.is_empty()));
    let around = std::iter::successors(painted.clip.as_deref(), |clip| clip.outer.as_deref());
    let is_page = |path: &ClipPath| {
        drawing
            .page
            .is_some_and(|page| path.path.control_box().inflate(PAGE_ROUNDING, PAGE_ROUNDING).contains_rect(page))
    };
    let harmless = |path: &ClipPath| rim.max(if is_page(path) { PAGE_ROUNDING } else { 0.0 }).max(settings.tolerance);
    let clips: Vec<Rc<Clip>> = around
        .map(|path| (clip_of(path, settings), harmless(path)))
        .filter_map(|(clip, rim)| (!clip.holds(&subpaths, rim)).then_some(clip))
        .collect();
    let is_clipped = !clips.is_empty() && settings.clips == Clips::Apply;
    let overrun = is_clipped
        .then(|| edge.overrun(&subpaths, painting.area(&subpaths).is_some(), rim.max(PAGE_ROUNDING)))
        .flatten();
    let first = drawing.contours.len();
    let is_polygon = |subpath: &Subpath| subpath.closed && subpath.pieces.iter().all(Piece::is_line);
    let form = if subpaths.iter().all(is_polygon) { Form::Polyline } else { Form::Loose };
    extractor.add(subpaths, (style, form), painting, &clips, overrun.is_some());
    if let Some(overrun) = overrun {
        edge.report(overrun, style, first, extractor.drawing);
    }
}

/// CAD programs end a circle where rounding puts it. Returns the gap that was closed.
fn close_if_rounded(subpath: &mut Subpath, widest: f64) -> Option<f64> {
    /// A loop is at least this many times as long as such a gap.
    const LONGER: f64 = 100.0;
    let start = subpath.pieces[0].start();
    let end = subpath.pieces.last()?.end();
    let gap = start.distance(end);
    if subpath.closed || gap == 0.0 || gap > widest || path_length(&subpath.pieces) < LONGER * widest {
        return None;
    }
    subpath.pieces.last_mut()?.move_end(Endpoint::End, start);
    subpath.closed = true;
    Some(gap)
}

fn clip_of(path: &ClipPath, settings: &ReadSettings) -> Rc<Clip> {
    path.clip.get_or_init(|| Rc::new(Clip::new(vec![(subpaths_of(&path.path), path.rule)], settings.tolerance))).clone()
}

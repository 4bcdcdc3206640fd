//! Keeps what a clip lets through: a fill is intersected with it, and a stroke is trimmed.

use arcwise_geom::{
    Area, Fault, FillRule, Filled, Fineness, Index, Outline, Piece, outlines_where, path_hull, path_length,
    segment_crossings,
};
use kurbo::{Point, Rect};
use smallvec::SmallVec;

use super::clip_area::ClipArea;
use crate::contour::Subpath;

/// How closely outlines are followed in looking for where they meet, as a share of the tolerance.
const ACCURACY: f64 = 1e-4;
/// A sliver of a fill that is this many accuracies wide is noise.
const SLIVER: f64 = 8.0;
/// What is this many accuracies from a clip's edge is on it, and stays.
const ON_EDGE: f64 = 100.0;

/// The union of some areas.
pub struct Clip {
    areas: Vec<ClipArea>,
    area_index: Index,
    /// The box of each loop of the areas.
    hulls: Vec<Rect>,
    hull_index: Index,
    accuracy: f64,
    /// Whether it hides what lies within it, and shows the rest.
    is_cover: bool,
}

/// An area that is painted over strokes.
pub struct Cover(Clip);

impl Cover {
    pub fn bounds(&self) -> Rect {
        self.0.hulls.iter().copied().reduce(|a, b| a.union(b)).unwrap_or_default()
    }

    /// What still shows of a stroke; None if all of it does.
    pub fn trim(&self, stroke: &[Subpath]) -> Option<Vec<Subpath>> {
        self.0.trim_all(stroke)
    }
}

pub enum Clipped {
    Whole,
    /// What is left, and how far it may be from the pieces that it was cut from.
    Cut(Vec<Subpath>, f64),
    Failed(Fault),
}

impl Clip {
    pub fn new(areas: Vec<(Vec<Subpath>, FillRule)>, tolerance: f64) -> Self {
        let accuracy = ACCURACY * tolerance;
        let area = |(loops, rule): (Vec<Subpath>, FillRule)| {
            ClipArea::new(loops.into_iter().map(|subpath| subpath.pieces).collect(), rule, accuracy)
        };
        let areas: Vec<ClipArea> = areas.into_iter().map(area).collect();
        let area_index = Index::new(areas.iter().map(|area| area.region.bounds));
        let hulls: Vec<Rect> = areas.iter().flat_map(ClipArea::hulls).collect();
        let hull_index = Index::new(hulls.iter().copied());
        Self { areas, area_index, hulls, hull_index, accuracy, is_cover: false }
    }

    /// The same area, to hide what lies within it.
    pub fn cover(self) -> Cover {
        Cover(Self { is_cover: true, ..self })
    }

    /// Whether the clip is an upright rectangle that hides at most a rim of this width. The clip round a page is often
    /// rounded to just inside the drawing's edge.
    pub fn holds(&self, subpaths: &[Subpath], rim: f64) -> bool {
        let [ClipArea { region, .. }] = &self.areas[..] else { return false };
        let room = region.bounds.inflate(rim, rim);
        let is_inside = |piece: &Piece| room.contains_rect(piece.hull()) || room.contains_rect(piece.include_in(None));
        region.edges().len() == 4
            && region.area.abs() >= region.bounds.area() * (1.0 - 1e-9)
            && region.edges().iter().all(|edge| edge.is_line())
            && subpaths.iter().flat_map(|subpath| &subpath.pieces).all(is_inside)
    }

    /// `fill` is the rule of an area, and None for a stroke.
    pub fn apply(&self, subpaths: &[Subpath], fill: Option<FillRule>) -> Clipped {
        if self.holds(subpaths, 0.0) {
            return Clipped::Whole;
        }
        match (fill, self.trim_all(subpaths)) {
            (Some(rule), rest) if rest.is_some() || self.has_edge_within(subpaths) => {
                self.intersect(subpaths, rule, rest.is_none())
            }
            (None, Some(rest)) => Clipped::Cut(rest, 0.0),
            _ => Clipped::Whole,
        }
    }

    fn trim_all(&self, subpaths: &[Subpath]) -> Option<Vec<Subpath>> {
        let trimmed: Vec<Option<Vec<Subpath>>> = subpaths.iter().map(|subpath| self.trim(subpath)).collect();
        let or_whole = |(rest, whole): (Option<Vec<Subpath>>, &Subpath)| rest.unwrap_or_else(|| vec![whole.clone()]);
        trimmed.iter().any(Option::is_some).then(|| trimmed.into_iter().zip(subpaths).flat_map(or_whole).collect())
    }

    /// The areas whose boxes touch `frame`, in order.
    fn areas_touching(&self, frame: Rect) -> impl Iterator<Item = &ClipArea> {
        let mut found = SmallVec::<[usize; 4]>::new();
        self.area_index.touching(frame, |area| found.push(area));
        found.sort_unstable();
        found.into_iter().map(|area| &self.areas[area])
    }

    fn shows(&self, point: Point) -> bool {
        let near = ON_EDGE * self.accuracy;
        let areas = || self.areas_touching(Rect::from_points(point, point).inflate(near, near));
        areas().any(|area| area.rule.fills(area.region.winding(point))) != self.is_cover
            || areas().any(|area| area.region.is_near_edge(point, near))
    }

    /// Whether a loop of the clip may make a hole in a fill whose outline it leaves whole.
    fn has_edge_within(&self, subpaths: &[Subpath]) -> bool {
        let inner = hull_of(subpaths).inset(-ON_EDGE * self.accuracy);
        self.hull_index.any_touching(inner, |path| inner.contains_rect(self.hulls[path]))
    }

    fn intersect(&self, subpaths: &[Subpath], rule: FillRule, is_outline_whole: bool) -> Clipped {
        let margin = 2.0 * ON_EDGE * self.accuracy;
        let frame = hull_of(subpaths).inflate(margin, margin);
        let near: Vec<_> = self.areas_touching(frame).map(|area| (area.loops_within(frame), area.rule)).collect();
        let mut areas = vec![Area { loops: subpaths.iter().map(|subpath| &subpath.pieces[..]).collect(), rule }];
        areas.extend(
            near.iter().map(|(loops, rule)| Area { loops: loops.iter().map(Vec::as_slice).collect(), rule: *rule }),
        );
        let snap = SLIVER * self.accuracy;
        let fineness = Fineness { accuracy: self.accuracy, snap, movable: 2.0 * snap };
        let is_let_through = |filled: &Filled| filled.contains(&0) && filled.len() > 1;
        let is_own = |&path: &usize| path < subpaths.len();
        let is_uncut =
            |outline: &Outline| outline.whole.as_ref().is_some_and(is_own) || outline.follows.iter().all(is_own);
        match outlines_where(&areas, is_let_through, fineness) {
            Err(fault) => Clipped::Failed(fault),
            Ok(outlines) if is_outline_whole && outlines.iter().all(is_uncut) => Clipped::Whole,
            Ok(outlines) => {
                let error = outlines.iter().map(|outline| outline.error).fold(0.0, f64::max);
                let rest = outlines.into_iter().map(|outline| Subpath { pieces: outline.pieces, closed: true });
                Clipped::Cut(rest.collect(), error)
            }
        }
    }

    /// The parts of a path that show; None if all of it does.
    fn trim(&self, subpath: &Subpath) -> Option<Vec<Subpath>> {
        let mut paths = Vec::new();
        let mut path = Vec::new();
        let mut is_whole = true;
        for piece in &subpath.pieces {
            let mut shown_from = None;
            for between in self.meetings(piece).windows(2) {
                if self.shows(piece.part(0.0, between[0].midpoint(between[1])).end()) {
                    shown_from.get_or_insert(between[0]);
                    continue;
                }
                if let Some(from) = shown_from.take() {
                    path.push(piece.part(from, between[0]));
                }
                paths.push(std::mem::take(&mut path));
                is_whole = false;
            }
            if let Some(from) = shown_from {
                path.push(piece.part(from, 1.0));
            }
        }
        if is_whole {
            return None;
        }
        if subpath.closed {
            path.append(&mut paths[0]);
        }
        paths.push(path);
        paths.retain(|path| path_length(path) > 4.0 * ON_EDGE * self.accuracy);
        Some(paths.into_iter().map(|pieces| Subpath { pieces, closed: false }).collect())
    }

    /// The parameters at which a piece meets an edge of the clip, with 0 and 1, in order.
    fn meetings(&self, piece: &Piece) -> Vec<f64> {
        let mut found = vec![0.0, 1.0];
        let near = ON_EDGE * self.accuracy;
        let mut spans = None;
        let hull = piece.hull().inflate(near, near);
        for ClipArea { region, .. } in self.areas_touching(hull) {
            region.edges_touching(hull, |edge| {
                if !edge.bounds().overlaps(hull) {
                    return;
                }
                for span in spans.get_or_insert_with(|| piece.spans(self.accuracy)).iter() {
                    let resting = [edge.start, edge.end].into_iter().filter(|&end| span.arc.distance_to(end) <= near);
                    let points = segment_crossings(&span.arc, edge, self.accuracy).chain(resting);
                    found.extend(points.map(|point| piece.parameter_beside(span, point)));
                }
            });
        }
        found.sort_by(f64::total_cmp);
        let least = self.accuracy / piece.length();
        found.retain(|&at| at == 0.0 || at == 1.0 || (at > least && at < 1.0 - least));
        found.dedup_by(|next, kept| *next == *kept || (*next < 1.0 && *next - *kept <= least));
        found
    }
}

fn hull_of(subpaths: &[Subpath]) -> Rect {
    subpaths.iter().map(|subpath| path_hull(&subpath.pieces)).reduce(|a, b| a.union(b)).unwrap_or_default()
}

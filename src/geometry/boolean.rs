//! Unions and intersections of areas, with their outlines made of the exact pieces that went in.
//!
//! linesweeper works on cubics. So each piece is handed over as cubics, and each cubic that comes back is traced to
//! its piece.

use std::ops::{Add, AddAssign};

use kurbo::{BezPath, CubicBez, Line, ParamCurve, ParamCurveNearest, PathSeg, Shape};
use linesweeper::topology::{Topology, WindingNumber};
use smallvec::SmallVec;

use super::arc_seg::ArcSeg;
use super::bezier::Bezier;
use super::index::Index;
use super::intersect::carrier_crossings;
use super::piece::{Endpoint, Piece, reverse_path};
use super::region::FillRule;
use crate::error::unless_it_panics;

/// How far a cubic that comes back may be from its piece, in accuracies.
const SLACK: f64 = 8.0;
/// Beside a crossing, the sweep keeps a cubic's ends but may bend its middle by this share of its length.
const MIDDLE_SLACK: f64 = 1e-3;
/// How often a piece is halved at most.
const DEPTH: u32 = 12;

pub struct Area<'a> {
    /// A gap between a loop's ends is bridged.
    pub loops: Vec<&'a [Piece]>,
    pub rule: FillRule,
}

pub struct Combined {
    /// Each with what is filled on its left.
    pub loops: Vec<Vec<Piece>>,
    /// For each loop of each area in turn, whether some of it is in the result.
    pub is_used: Vec<bool>,
    /// How far the result may be from the pieces.
    pub error: f64,
}

/// The winding number of each area that has one, in their order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Windings(SmallVec<[(usize, i32); 2]>);

impl AddAssign for Windings {
    fn add_assign(&mut self, other: Self) {
        for (area, winding) in other.0 {
            match self.0.binary_search_by_key(&area, |&(area, _)| area) {
                Ok(at) => self.0[at].1 += winding,
                Err(at) => self.0.insert(at, (area, winding)),
            }
        }
        self.0.retain(|(_, winding)| *winding != 0);
    }
}

impl Add for Windings {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        self += other;
        self
    }
}

impl WindingNumber for Windings {
    type Tag = usize;

    fn single(area: usize, positive: bool) -> Self {
        Self([(area, if positive { 1 } else { -1 })].into_iter().collect())
    }

    fn of_tag(&self, area: usize) -> Self {
        Self(self.0.iter().copied().filter(|&(own, _)| own == area).collect())
    }
}

/// A cubic or a line that stands in for a part of a piece.
struct StandIn {
    shape: PathSeg,
    piece: usize,
    from: f64,
    to: f64,
}

/// The outlines of where `keeps` holds, which is told the indices of the areas that fill a place.
/// None if the sweep fails.
pub fn combine(areas: &[Area], keeps: impl Fn(&[usize]) -> bool, accuracy: f64) -> Option<Combined> {
    let (mut pieces, mut stand_ins, mut paths, mut loop_count) = (Vec::new(), Vec::new(), Vec::new(), 0);
    for area in areas {
        let mut path = BezPath::new();
        for own in &area.loops {
            let first = stand_ins.len();
            let closing = Piece::line(own.last()?.end(), own[0].start());
            for piece in own.iter().cloned().chain([closing]).filter(|piece| piece.length() > 0.0) {
                push_stand_ins(&piece, pieces.len(), (0.0, 1.0), accuracy, DEPTH, &mut stand_ins);
                pieces.push((piece, loop_count));
            }
            if let Some(start) = stand_ins.get(first) {
                path.move_to(start.shape.start());
                path.extend(stand_ins[first..].iter().map(|stand_in| stand_in.shape.as_path_el()));
                path.close_path();
            }
            loop_count += 1;
        }
        paths.push(path);
    }
    let is_kept = |windings: &Windings| {
        let filled = windings.0.iter().filter(|&&(area, winding)| areas[area].rule.fills(winding));
        keeps(&filled.map(|&(area, _)| area).collect::<SmallVec<[usize; 4]>>())
    };
    let sweep = || Some(Topology::<Windings>::from_paths(paths.iter().zip(0..), accuracy).ok()?.contours(is_kept));
    let outlines = unless_it_panics(sweep)??;

    let index = Index::new(stand_ins.iter().map(|stand_in| stand_in.shape.bounding_box()));
    let tracer = Tracer { pieces: &pieces, stand_ins: &stand_ins, index, slack: SLACK * accuracy };
    let mut combined = Combined { loops: Vec::new(), is_used: vec![false; loop_count], error: 0.0 };
    for outline in outlines.contours() {
        let area = outline.path.area();
        // Two stand-ins for one arc leave slivers between them.
        if area.abs() > tracer.slack * outline.path.perimeter(accuracy) {
            let mut path = tracer.trace(&outline.path, &mut combined);
            if (area > 0.0) != outline.outer {
                reverse_path(&mut path);
            }
            combined.loops.push(path);
        }
    }
    combined.loops.retain(|path| !path.is_empty());
    Some(combined)
}

fn push_stand_ins(
    piece: &Piece,
    index: usize,
    (from, to): (f64, f64),
    accuracy: f64,
    depth: u32,
    out: &mut Vec<StandIn>,
) {
    let stand_in = |shape: PathSeg| StandIn { shape, piece: index, from, to };
    let cubic = match piece.part(from, to) {
        Piece::Segment(line) if line.is_line() => return out.push(stand_in(Line::new(line.start, line.end).into())),
        Piece::Segment(arc) if arc.bulge.abs() < 0.5 => {
            // The cubic strays by (2/27) r sin⁶(θ/4) / cos²(θ/4), which is less than this.
            let error = arc.chord().hypot() * arc.bulge.abs().powi(5) / 54.0;
            Some(arc.to_cubic()).filter(|_| error <= accuracy || depth == 0)
        }
        Piece::Curve(curve) => {
            let [leaving, arriving] = [0.0, 1.0].map(|t| curve.eval(t).1 / 3.0);
            let cubic = CubicBez::new(curve.start(), curve.start() + leaving, curve.end() - arriving, curve.end());
            let is_near = |&t: &f64| cubic.eval(t).distance(curve.point(t)) <= accuracy;
            Some(cubic).filter(|_| [0.25, 0.5, 0.75].iter().all(is_near) || depth == 0)
        }
        _ => None,
    };
    match cubic {
        Some(cubic) => out.push(stand_in(cubic.into())),
        None => {
            for half in [(from, from.midpoint(to)), (from.midpoint(to), to)] {
                push_stand_ins(piece, index, half, accuracy, depth.saturating_sub(1), out);
            }
        }
    }
}

struct Tracer<'a> {
    /// Each with the number of its loop.
    pieces: &'a [(Piece, usize)],
    stand_ins: &'a [StandIn],
    index: Index,
    slack: f64,
}

/// A stretch of an outline: a piece between two of its parameters, in either order, or else as the sweep gave it.
enum Traced {
    Part { piece: usize, from: f64, to: f64 },
    Unknown(PathSeg),
}

impl Tracer<'_> {
    fn trace(&self, outline: &BezPath, combined: &mut Combined) -> Vec<Piece> {
        let mut stretches: Vec<Traced> = Vec::new();
        for segment in outline.segments().filter(|segment| segment.bounding_box().size().max_side() > self.slack / 4.0)
        {
            let latest = if let Some(Traced::Part { piece, .. }) = stretches.last() { Some(*piece) } else { None };
            let next = self.origin(segment, latest);
            if !stretches.last_mut().is_some_and(|last| self.extend(last, &next)) {
                stretches.push(next);
            }
        }
        if let [first, .., last] = &mut stretches[..]
            && self.extend(last, first)
        {
            stretches.remove(0);
        }
        let (mut path, is_alone) = (Vec::with_capacity(stretches.len()), stretches.len() == 1);
        for stretch in stretches {
            match stretch {
                Traced::Part { piece, from, to } if from != to => {
                    let mut part = self.pieces[piece].0.part(from.min(to), from.max(to));
                    if from > to {
                        part.reverse();
                    }
                    combined.is_used[self.pieces[piece].1] = true;
                    match part {
                        // A circle that touches the rest at one point is not a path of its own.
                        Piece::Circle(circle) if !is_alone => path.extend(circle.halves().map(Piece::from)),
                        part => path.push(part),
                    }
                }
                Traced::Part { .. } => {}
                Traced::Unknown(segment) => {
                    let CubicBez { p0, p1, p2, p3 } = segment.to_cubic();
                    combined.error = combined.error.max(2.0 * self.slack);
                    path.push(Bezier::polynomial([p0, p1, p2, p3]).into());
                }
            }
        }
        combined.error = combined.error.max(2.0 * close_up(&mut path, self.slack));
        path
    }

    /// Lengthens `last` by `next` if that goes on along the same piece.
    fn extend(&self, last: &mut Traced, next: &Traced) -> bool {
        let (Traced::Part { piece, from, to }, &Traced::Part { piece: other, from: start, to: end }) = (last, next)
        else {
            return false;
        };
        let goes_on = *piece == other && (*to - *from) * (end - start) >= 0.0 && {
            let between = self.pieces[other].0.part(to.min(start), to.max(start));
            *to == start || between.length() <= 4.0 * self.slack
        };
        if goes_on {
            *to = end;
        }
        goes_on
    }

    /// Of pieces that coincide, the `preferred` one is taken, and else the first.
    fn origin(&self, segment: PathSeg, preferred: Option<usize>) -> Traced {
        let points = [segment.start(), segment.eval(0.5), segment.end()];
        let astray = self.slack + MIDDLE_SLACK * points[0].distance(points[2]);
        let mut best: Option<((f64, bool, usize), [f64; 2])> = None;
        self.index.near(points[1], astray, |candidate| {
            let [start, middle, end] =
                points.map(|point| self.stand_ins[candidate].shape.nearest(point, self.slack / 100.0));
            let off = middle.distance_sq.sqrt();
            let rank = (off.max(self.slack), preferred != Some(self.stand_ins[candidate].piece), candidate);
            let has_its_ends = start.distance_sq.max(end.distance_sq).sqrt() <= self.slack;
            if has_its_ends && off <= astray && best.is_none_or(|(best, _)| rank < best) {
                best = Some((rank, [start.t, end.t]));
            }
        });
        let Some(((.., candidate), [first, last])) = best else { return Traced::Unknown(segment) };
        let stand_in = &self.stand_ins[candidate];
        Traced::Part {
            piece: stand_in.piece,
            from: self.parameter(stand_in, first),
            to: self.parameter(stand_in, last),
        }
    }

    /// The piece's parameter for that of its stand-in.
    fn parameter(&self, &StandIn { shape, piece, from, to }: &StandIn, t: f64) -> f64 {
        let point = shape.eval(t);
        if point.distance(shape.start()) <= self.slack / 2.0 && t < 0.5 {
            return from;
        }
        if point.distance(shape.end()) <= self.slack / 2.0 {
            return to;
        }
        let share = match self.pieces[piece].0.part(from, to) {
            Piece::Segment(arc) => arc.share_at(point),
            _ => t,
        };
        from + (to - from) * share.clamp(0.0, 1.0)
    }
}

/// Makes each piece of a loop end where the next starts: two segments at their true crossing, and else by moving the
/// end of a curve or a line. Returns the farthest that an end was moved off its piece.
fn close_up(path: &mut [Piece], slack: f64) -> f64 {
    let mut widest = 0.0f64;
    for before in 0..path.len() {
        let after = (before + 1) % path.len();
        let (end, start) = (path[before].end(), path[after].start());
        if end == start {
            continue;
        }
        if let (Piece::Segment(a), Piece::Segment(b)) = (path[before].clone(), path[after].clone())
            && let Some(corner) = carrier_crossings(&a, &b).into_iter().find(|corner| corner.distance(end) <= slack)
        {
            path[before] = ArcSeg { end: corner, ..a.part(0.0, a.share_at(corner)) }.into();
            path[after] = ArcSeg { start: corner, ..b.part(b.share_at(corner), 1.0) }.into();
            continue;
        }
        let moves_end = path[before].is_curve() || (path[before].is_line() && !path[after].is_curve());
        let (piece, which, target) = if moves_end {
            (&mut path[before], Endpoint::End, start)
        } else {
            (&mut path[after], Endpoint::Start, end)
        };
        // Where two pieces graze each other, one takes over from the other anywhere along a stretch.
        if let Piece::Segment(arc) = *piece
            && end.distance(start) < arc.length() / 2.0
        {
            let share = arc.share_at(target);
            *piece = which.pick([arc.part(share, 1.0), arc.part(0.0, share)]).into();
            piece.move_end(which.opposite(), which.pick([arc.end, arc.start]));
        }
        widest = widest.max(piece.point_at(which).distance(target));
        piece.move_end(which, target);
    }
    widest
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use kurbo::Point;

    use super::*;

    use crate::geometry::{Circle, Region};

    fn disc(x: f64, radius: f64, clockwise: bool) -> [Piece; 1] {
        [Piece::Circle(Circle { center: Point::new(x, 0.0), radius, clockwise })]
    }

    #[test]
    fn a_union_is_made_of_exact_arcs_and_has_the_material_on_its_left() {
        let (left, right, hole) = (disc(0.0, 10.0, false), disc(10.0, 10.0, false), disc(-5.0, 2.0, true));
        let areas = [vec![&left[..], &hole], vec![&right[..]]].map(|loops| Area { loops, rule: FillRule::Positive });
        let union = combine(&areas, |filled| !filled.is_empty(), 1e-6).unwrap();
        let area = Region::new(union.loops.iter().map(Vec::as_slice), 1e-6).area;
        assert!((area - (400.0 * PI / 3.0 + 50.0 * 3f64.sqrt() - 4.0 * PI)).abs() < 1e-9, "{area}");
        assert!(union.loops.len() == 2 && union.loops.concat().len() <= 5 && union.error < 1e-9);
    }
}

//! Splits a path into portions, and builds the run for each that is to be fitted.
//!
//! Runs are fitted on their own, and perhaps on different threads. So all that two neighbours have to agree on is
//! settled here: the point at which they meet, and the directions in which each may leave it.

use arcwise_geom::{Beyond, Bezier, Endpoint, Pose, SAME_POINT, Track, unit};
use kurbo::Point;
use smallvec::SmallVec;

use super::classify::{Classified, Continuity, Treatment};
use super::simplify::SimplePiece;
use crate::choices::Method;
use crate::path::{Leeway, Path};
use crate::run::{BESIDE_FITTED, BESIDE_KEPT, Break, Cone, End, Hold, NEARLY_SMOOTH, Run, SMOOTH, Shape};
use crate::settings::FitSettings;

/// In a pinch with less than this share of the tolerance for room, corners keep their directions.
const TIP_ROOM: f64 = 0.05;
/// Pieces that were fitted before are fitted again only with at least this share of the tolerance left.
const LEAST_LEFT: f64 = 0.05;
/// Longer runs of curves are cut, to share the work between threads. Each cut costs about one arc.
const LONGEST_RUN: usize = 4096;

/// Consecutive pieces of one treatment.
pub struct Portion {
    pub first: usize,
    pub count: usize,
    is_loop: bool,
}

pub fn portions(classified: &Classified, path: Path, settings: &FitSettings) -> Vec<Portion> {
    let count = classified.len();
    let splits_before = |i: usize| {
        let (treatment, joint) = (classified.treatment(i), classified.joint_before(i));
        let is_cut = match treatment {
            Treatment::Kept => false,
            Treatment::Curve if !path.searches_breaks(settings) => joint != Continuity::Smooth,
            Treatment::Curve | Treatment::Facet | Treatment::Chopped => joint == Continuity::Corner,
        };
        let is_too_long =
            treatment == Treatment::Curve && i % LONGEST_RUN == LONGEST_RUN - 1 && joint == Continuity::Smooth;
        let company = |i: usize| path.companies.get(classified.piece(i).source as usize);
        // A speck has borrowed the direction of the curve beside it, and would curl in a run of its own.
        let is_speck = |i: usize| treatment == Treatment::Curve && classified.length(i) <= settings.tolerance;
        let previous = classified.previous(i);
        let ends_common_edge =
            treatment != Treatment::Kept && company(i) != company(previous) && !is_speck(i) && !is_speck(previous);
        is_cut
            || is_too_long
            || ends_common_edge
            || treatment != classified.treatment(previous)
            || (i == 0 && !path.closed)
    };
    let starts: Vec<usize> = (0..count).filter(|&i| splits_before(i)).collect();
    let Some(&first) = starts.first() else {
        let angle = |i: &usize| classified.joint_before(*i).angle().unwrap_or(0.0);
        let sharpest = (0..count).rev().max_by(|a, b| angle(a).total_cmp(&angle(b)));
        return sharpest.map(|first| Portion { first, count, is_loop: true }).into_iter().collect();
    };
    let ends = starts.iter().skip(1).copied().chain([first + count]);
    starts.iter().zip(ends).map(|(&first, end)| Portion { first, count: end - first, is_loop: false }).collect()
}

/// The run, and for each of its curves the index of its piece. None for a portion that is kept, or that has
/// used up its tolerance.
pub fn run_of(
    classified: &Classified,
    portion: &Portion,
    path: Path,
    settings: &FitSettings,
) -> Option<(Run, Vec<usize>)> {
    let first = portion.first;
    let next = portion.first + portion.count;
    let shape = match classified.treatment(first) {
        Treatment::Kept => return None,
        Treatment::Curve | Treatment::Chopped => Shape::Curves,
        Treatment::Facet if settings.smooths() => Shape::Samples,
        Treatment::Facet => Shape::Facets,
    };
    let has_previous = path.closed || first > 0;
    let has_next = path.closed || next < classified.len();
    // Where a run ends at a break, both sides keep their own points, as two kept pieces would.
    let is_closed_up = |joint: usize, gap: f64| {
        gap <= SAME_POINT || portion.is_loop || classified.joint_before(joint) == Continuity::Smooth
    };
    let expected: usize = (first..next).map(|index| 1 + classified.piece(index).samples.len()).sum();
    let mut curves: Vec<Bezier> = Vec::with_capacity(expected);
    let mut breaks = Vec::with_capacity(expected);
    let mut owners = Vec::with_capacity(expected);
    let mut reached = classified.piece(classified.previous(first)).shape.end();
    let mut widest_gap = 0.0f64;
    let mut error = 0.0f64;
    for index in first..next {
        error = error.max(classified.piece(index).error);
        for (nth, mut curve) in curves_of(classified.piece(index)).into_iter().enumerate() {
            if curve.start() != reached
                && (index > first || nth > 0 || (has_previous && is_closed_up(first, curve.start().distance(reached))))
            {
                widest_gap = widest_gap.max(curve.start().distance(reached));
                curve.move_start(reached);
            }
            reached = curve.end();
            curves.push(curve);
            owners.push(index);
            let may_kink =
                nth == 0 && path.leeway == Leeway::BothSides && may_keep_kink(classified, index, shape, settings);
            breaks.push(may_kink.then(|| Break { cone: cone_before(classified, index) }));
        }
    }
    let target = classified.piece(next).shape.start();
    if has_next && classified.treatment(next) == Treatment::Kept && is_closed_up(next, reached.distance(target)) {
        widest_gap = widest_gap.max(reached.distance(target));
        curves.last_mut()?.move_end(target);
    }
    let track = Track { curves };
    let ends = Ends { classified, shape, path, settings };
    let start = ends.end(first, Endpoint::Start, has_previous, path.beyond[0], (0.0, track.point(0.0)));
    let end = ends.end(next - 1, Endpoint::End, has_next, path.beyond[1], (track.end(), track.point(track.end())));
    // One control point can be moved from both ends of its curve.
    let spent = 2.0 * widest_gap + error;
    let tolerance = settings.tolerance + if shape == Shape::Samples { settings.rounding() } else { 0.0 };
    if spent > (1.0 - LEAST_LEFT) * tolerance && error > 0.0 {
        return None;
    }
    let band = path.band(tolerance - spent);
    let pinches = path.pinches.cloned();
    Some((Run { shape, start, end, track, closed: portion.is_loop, breaks, pinches, band, spent }, owners))
}

/// The directions that are allowed at the break before a piece. It may grow only once, so not after an earlier fit.
fn cone_before(classified: &Classified, index: usize) -> Option<Cone> {
    let previous = classified.previous(index);
    let may_grow = classified.piece(previous).error == 0.0 && classified.piece(index).error == 0.0;
    Cone::at_break(classified.directions(previous)[1], classified.directions(index)[0], may_grow)
}

/// Facets in a row were merged to see whether they are a straight edge. As part of a curve, each counts again.
fn curves_of(piece: &SimplePiece) -> SmallVec<[Bezier; 1]> {
    if piece.samples.is_empty() {
        return piece.shape.beziers();
    }
    let points = [&[piece.shape.start()], &piece.samples[..], &[piece.shape.end()]].concat();
    points.windows(2).map(|pair| Bezier::polynomial([pair[0], pair[1]])).collect()
}

/// Between facets, a kink stays only where the polygon itself shows one: at a vertex that is sharper than both its
/// neighbours, or between facets too coarse for a smooth curve to follow.
fn may_keep_kink(classified: &Classified, index: usize, shape: Shape, settings: &FitSettings) -> bool {
    let Continuity::Gentle(angle) = classified.joint_before(index) else { return false };
    if shape == Shape::Curves {
        return true;
    }
    let previous = classified.previous(index);
    let beside = |i: usize| classified.joint_before(i).angle().unwrap_or(0.0);
    let height = classified.length(previous).max(classified.length(index)) * angle / 8.0;
    height > 0.7 * settings.tolerance
        || (angle > NEARLY_SMOOTH && angle > 1.5 * beside(previous).max(beside(index + 1)))
}

struct Ends<'a> {
    classified: &'a Classified<'a>,
    shape: Shape,
    path: Path<'a>,
    settings: &'a FitSettings,
}

impl Ends<'_> {
    /// The end of a run at one end of the piece `index`: the direction that is wanted there, and how firmly.
    fn end(&self, index: usize, end: Endpoint, has_neighbour: bool, beyond: Beyond, (at, point): (f64, Point)) -> End {
        let classified = self.classified;
        let neighbour = end.pick([classified.previous(index), index + 1]);
        let is_kept = has_neighbour && classified.treatment(neighbour) == Treatment::Kept;
        let is_curve = self.shape == Shape::Curves;
        // A joint that is smooth only past a hook or a speck goes by the directions that are seen.
        let meeting = [(index, end), (neighbour, end.opposite())];
        let exact = meeting.map(|(index, end)| classified.piece(index).shape.tangent_at(end));
        let seen = meeting.map(|(index, end)| end.pick(classified.directions(index)));
        let [own, other] = if (exact[0] - exact[1]).hypot() <= SMOOTH { exact } else { seen };
        let joint = classified.joint_before(end.pick([index, index + 1]));
        let (tangent, hold) = match joint {
            // A direction only a hair off the curve's own may start on the forbidden side.
            Continuity::Smooth if self.path.leeway != Leeway::BothSides => (own, Hold::Within(0.0)),
            Continuity::Smooth if is_kept => (other, Hold::Within(BESIDE_KEPT)),
            Continuity::Smooth => (unit(own + other).unwrap_or(own), Hold::Within(BESIDE_FITTED)),
            _ if !has_neighbour && beyond == Beyond::Smooth => (seen[0], Hold::Within(BESIDE_FITTED)),
            // The sides of a thin tip stay apart only if they leave it in their own order.
            _ if is_curve
                && self.path.tolerance_at(point, self.settings.tolerance) < TIP_ROOM * self.settings.tolerance =>
            {
                (seen[0], Hold::Within(0.0))
            }
            _ if is_curve && (self.settings.keep_end_tangents || self.settings.method != Method::Fewest) => {
                (seen[0], Hold::Within(BESIDE_FITTED))
            }
            Continuity::Gentle(angle) if is_kept && (!is_curve || angle <= NEARLY_SMOOTH) => (seen[1], Hold::Prefer),
            _ => (seen[0], Hold::Free),
        };
        let cone = match (joint, beyond) {
            (_, Beyond::Break(away)) if !has_neighbour => {
                Cone::at_break(seen[0], away * end.pick([-1.0, 1.0]), classified.piece(index).error == 0.0)
            }
            (Continuity::Gentle(_), _) if is_kept => {
                cone_before(classified, end.pick([index, index + 1])).map(|cone| cone.beside_kept(seen[1]))
            }
            (Continuity::Gentle(_), _) => cone_before(classified, end.pick([index, index + 1])),
            _ => None,
        };
        End { at, pose: Pose { point, tangent }, hold, cone }
    }
}

#[cfg(test)]
mod tests {
    use arcwise_geom::Piece;

    use super::*;
    use crate::runs::simplify;
    use crate::testing::{cubic, lines, open_path, settings};

    /// A line, two curves that go on from it smoothly, and a curve round a corner.
    fn runs(settings: &FitSettings) -> Vec<Option<Run>> {
        let mut pieces = lines(&[(-30.0, 0.0), (0.0, 0.0)]);
        let curves = [
            [(0.0, 0.0), (10.0, 0.0), (20.0, 2.0), (20.0, 10.0)],
            [(20.0, 10.0), (20.0, 15.0), (25.0, 20.0), (40.0, 20.0)],
            [(40.0, 20.0), (40.0, 10.0), (45.0, 0.0), (60.0, 0.0)],
        ];
        pieces.extend(curves.map(|points| Piece::from(cubic(points))));
        let path = open_path(&pieces);
        let classified = Classified::new(simplify(path, settings).0, path, settings);
        let run = |portion: Portion| run_of(&classified, &portion, path, settings).map(|(run, _)| run);
        portions(&classified, path, settings).into_iter().map(run).collect()
    }

    #[test]
    fn a_run_goes_from_a_kept_line_to_a_corner_and_is_held_only_at_the_line() {
        let [None, Some(first), Some(second)] = &runs(&settings())[..] else { panic!() };
        assert_eq!([first, second].map(|run| run.track.curves.len()), [2, 1]);
        assert_eq!(
            [first.start.hold, first.end.hold, second.start.hold],
            [Hold::Within(BESIDE_KEPT), Hold::Free, Hold::Free]
        );
    }

    #[test]
    fn corners_hold_their_directions_on_request() {
        let runs = runs(&FitSettings { keep_end_tangents: true, ..settings() });
        assert!(runs.iter().flatten().filter(|run| run.start.is_fixed() && run.end.is_fixed()).count() == 2);
    }
}

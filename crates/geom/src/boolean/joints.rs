//! Closes the small steps that are left where an outline passes from one loop to another.

use std::cmp::Ordering;

use kurbo::Point;

use super::areas::{Fault, Fineness};
use crate::arc_seg::ArcSeg;
use crate::intersect::carrier_crossings;
use crate::piece::{Endpoint, Piece};

/// When an end of an arc of up to half a turn moves, no other point of it moves farther than this many times as far.
const ARC_LEVERAGE: f64 = 1.3;

/// A stretch of an outline that follows one loop.
pub struct Run {
    pub pieces: Vec<Piece>,
    /// The vertex that it ends at, if outlines pass that more than once.
    pub pinch: Option<Point>,
}

/// One loop of `runs`, each of which ends about where the next starts, and how far that is from their pieces.
/// It is empty if they were all crumbs.
pub fn join(mut runs: Vec<Run>, fineness: Fineness) -> Result<(Vec<Piece>, f64), Fault> {
    let mut error = 0.0f64;
    // Shapes that are flush but for rounding would leave a step that no machine can make.
    for Run { pieces: run, .. } in &mut runs {
        for end in Endpoint::BOTH {
            let Some(last) = run.len().checked_sub(1) else { break };
            let index = end.pick([0, last]);
            if run[index].length() <= fineness.movable {
                error = error.max(run.remove(index).length());
            }
        }
    }
    let (mut runs, pinches): (Vec<Vec<Piece>>, Vec<Option<Point>>) =
        runs.into_iter().filter(|run| !run.pieces.is_empty()).map(|run| (run.pieces, run.pinch)).unzip();
    for (before, pinch) in pinches.into_iter().enumerate() {
        error = error.max(close(&mut runs, before, pinch, fineness)?);
    }
    Ok((runs.concat(), error))
}

/// Makes a run end where the next starts. Returns how far that took the outline off its pieces.
fn close(runs: &mut [Vec<Piece>], before: usize, pinch: Option<Point>, fineness: Fineness) -> Result<f64, Fault> {
    let after = (before + 1) % runs.len();
    let last = runs[before].len() - 1;
    let arriving = runs[before][last].clone();
    let leaving = runs[after][0].clone();
    let gap = arriving.end().distance(leaving.start());
    if gap == 0.0 {
        return Ok(0.0);
    }
    if let (Piece::Segment(a), Piece::Segment(b)) = (&arriving, &leaving)
        && let Some([a, b]) = meet_at_crossing(a, b, fineness.movable.max(2.0 * fineness.snap))
    {
        runs[before][last] = a.into();
        runs[after][0] = b.into();
        return Ok(0.0);
    }
    if gap > 2.0 * fineness.leeway() {
        return Err(Fault::Unsound(arriving.end()));
    }
    // Outlines that each chose a point of their own at a pinch could cross there.
    let is_in_reach =
        |point: &Point| point.distance(arriving.end()).max(point.distance(leaving.start())) <= fineness.movable;
    let target = match (pinch.filter(is_in_reach), firmness(&arriving).cmp(&firmness(&leaving))) {
        (Some(pinch), _) => pinch,
        _ if gap > fineness.movable => {
            runs[before].push(Piece::line(arriving.end(), leaving.start()));
            return Ok(0.0);
        }
        (_, Ordering::Less) => leaving.start(),
        (_, Ordering::Equal) => arriving.end().midpoint(leaving.start()),
        (_, Ordering::Greater) => arriving.end(),
    };
    let moved = move_end(&mut runs[before], Endpoint::End, target);
    Ok(moved.max(move_end(&mut runs[after], Endpoint::Start, target)))
}

/// Of two pieces, the less firm one gives way: a curve will be fitted anyway, and a line stays a line.
fn firmness(piece: &Piece) -> u8 {
    match piece {
        Piece::Curve(_) => 0,
        _ if piece.is_line() => 1,
        _ => 2,
    }
}

/// Both segments on their own lines or circles, if those cross within `reach` of the ends.
fn meet_at_crossing(a: &ArcSeg, b: &ArcSeg, reach: f64) -> Option<[ArcSeg; 2]> {
    let way = |corner: &Point| corner.distance(a.end).max(corner.distance(b.start));
    let corner = carrier_crossings(a, b).into_iter().min_by(|p, q| way(p).total_cmp(&way(q)))?;
    // Neither may be used up, or wrap round its circle.
    let reach = reach.min(a.chord().hypot() / 2.0).min(b.chord().hypot() / 2.0);
    (way(&corner) <= reach).then(|| {
        [
            ArcSeg { start: a.start, end: corner, bulge: a.part(0.0, a.share_at(corner)).bulge },
            ArcSeg { start: corner, end: b.end, bulge: b.part(b.share_at(corner), 1.0).bulge },
        ]
    })
}

/// Returns how far any point of the run has moved at most.
fn move_end(run: &mut Vec<Piece>, end: Endpoint, target: Point) -> f64 {
    let index = |run: &[Piece]| end.pick([0, run.len() - 1]);
    let at = index(run);
    let distance = run[at].point_at(end).distance(target);
    if let Piece::Segment(arc) = run[at]
        && arc.bulge.abs() > 1.0 + 1e-9
        && distance > 0.0
    {
        run.splice(at..=at, arc.halves().map(Piece::from));
    }
    let at = index(run);
    run[at].move_end(end, target);
    if run[at].is_line() { distance } else { ARC_LEVERAGE * distance }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FINENESS: Fineness = Fineness { accuracy: 1e-4, snap: 0.01, movable: 0.001 };

    fn lines(points: &[(f64, f64)]) -> Vec<Piece> {
        points.windows(2).map(|pair| Piece::line(pair[0].into(), pair[1].into())).collect()
    }

    /// A triangle whose base has a step of this height.
    fn stepped(step: f64) -> Result<(Vec<Piece>, f64), Fault> {
        let pieces = lines(&[(5.0, step), (9.0, step), (0.0, 9.0), (0.0, 0.0), (5.0, 0.0)]);
        join(vec![Run { pieces, pinch: None }], FINENESS)
    }

    #[test]
    fn a_step_is_smoothed_if_small_bridged_if_wider_and_refused_if_no_snap_explains_it() {
        assert!(stepped(0.0008).is_ok_and(|(pieces, error)| pieces.len() == 4 && error == 0.0004));
        assert!(stepped(0.008).is_ok_and(|(pieces, error)| pieces.len() == 5 && error == 0.0));
        assert_eq!(stepped(1.0), Err(Fault::Unsound(Point::new(5.0, 0.0))));
    }
}

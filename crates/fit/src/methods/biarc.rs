//! The method `biarc`: halve each curve until one biarc fits. Every other method falls back on it.
//!
//! An S shape has no parallel joint, so there the rule `parallel` takes equal tangent lengths.

use arcwise_geom::{ArcSeg, Biarc, Pose};
use smallvec::{SmallVec, smallvec};

use crate::choices::Joint;
use crate::run::{End, Run, Shape};
use crate::spline::Spline;

/// Two arcs whose tangents would differ by less than this, in radians, are one arc.
pub const ONE_ARC: f64 = 1e-7;

pub fn fit(run: &Run, joint: Joint) -> Spline {
    let mut spline = Spline::new(0.0);
    let step = if run.shape == Shape::Interpolated { run.track.curves.len() } else { 1 };
    for index in (0..run.track.curves.len()).step_by(step) {
        halve(run, run.end_at(index as f64), run.end_at((index + step) as f64), joint, &mut spline);
    }
    spline
}

pub fn with_joint(family: &Biarc, joint: Joint) -> Option<[ArcSeg; 2]> {
    match joint {
        Joint::Parallel | Joint::SuLiu if family.is_c_shaped() => family.parallel(),
        Joint::Midpoint | Joint::SuLiu => family.at_share(0.5),
        Joint::Equal | Joint::Parallel => family.with_ratio(1.0),
    }
}

/// The one arc or the biarc between two poses.
pub fn between(start: Pose, end: Pose, joint: Joint) -> Option<SmallVec<[ArcSeg; 2]>> {
    let family = Biarc::between(start, end)?;
    if (family.alpha - family.beta).abs() < ONE_ARC {
        return Some(smallvec![ArcSeg::leaving(start.point, start.tangent, end.point)]);
    }
    with_joint(&family, joint).map(SmallVec::from)
}

/// Appends the one arc or the biarc between two ends, if it fits.
pub fn push_between(run: &Run, start: End, end: End, joint: Joint, spline: &mut Spline) -> bool {
    between(start.pose, end.pose, joint).is_some_and(|arcs| spline.push_all(run, &arcs, end.at).is_ok())
}

/// Appends biarcs between two ends on the track. This always ends, and never skips the bound.
pub fn halve(run: &Run, start: End, end: End, joint: Joint, spline: &mut Spline) {
    if push_between(run, start, end, joint, spline) {
        return;
    }
    let middle = (start.at + end.at) / 2.0;
    let chord = ArcSeg::line(start.pose.point, end.pose.point);
    let is_spent = middle <= start.at || middle >= end.at;
    // Whatever is this short lies within its own length of its chord. Only a cusp gets here.
    let negligible = run.band.left.min(run.band.right) / 4.0;
    if is_spent || chord.chord().hypot() <= negligible {
        let length = run.track.length(start.at, end.at);
        if is_spent || length <= negligible {
            return spline.push_bounded(chord.into(), end.at, length);
        }
    }
    // A joint of the track is the likeliest place for a jump in curvature.
    let joint_near = Some(middle.round()).filter(|&at| at > start.at && at < end.at);
    let middle = run.end_at(joint_near.unwrap_or(middle));
    halve(run, start, middle, joint, spline);
    halve(run, middle, end, joint, spline);
}

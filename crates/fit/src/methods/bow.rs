//! Three arcs that bow out to the side on which a one-sided band has its room.
//!
//! A biarc errs to both sides of its curve, however short that is, so halving alone finds none for such a band until
//! the error is down to float noise. A bow that is higher than that error stays on one side.
//!
//! ```text
//!        __.---''---.__          the bow, with the curve drawn straight
//!   __-''______________''-__
//!     flat    tight    flat
//! ```

use arcwise_geom::{ArcSeg, Biarc, Pose};

use crate::run::{End, Run};
use crate::spline::Spline;

/// How far the first joint stands off the curve, as shares of the most that it may. The lowest bow that fits is taken.
const HEIGHTS: [f64; 4] = [1.0 / 64.0, 1.0 / 16.0, 1.0 / 4.0, 1.0];
/// The top of a bow is half again as high as its joints, so they may use this share of the band.
const JOINT_SHARE: f64 = 0.55;
/// At this share of the chord, the bow leaves the curve's direction by 5°, which is far from a hook.
const STEEPEST: f64 = 1.0 / 64.0;

/// None if the band is even, or no bow fits between these two ends on the track.
pub fn fit_between(run: &Run, start: End, end: End) -> Option<Spline> {
    if run.band.is_even() {
        return None;
    }
    let drawn = run.track.leaving(start.at + (end.at - start.at) / 3.0);
    let toward_room = drawn.tangent.turn_90() * (run.band.left - run.band.right).signum();
    let highest = (JOINT_SHARE * run.band.limit()).min(STEEPEST * start.pose.point.distance(end.pose.point));
    HEIGHTS.into_iter().find_map(|share| {
        let first = ArcSeg::leaving(start.pose.point, start.pose.tangent, drawn.point + toward_room * share * highest);
        let joint = Pose { point: first.end, tangent: first.end_tangent() };
        let [second, third] = Biarc::between(joint, end.pose)?.at_share(0.5)?;
        let mut spline = Spline::new(start.at);
        spline.push_all(run, &[first, second, third], end.at).ok().map(|()| spline)
    })
}

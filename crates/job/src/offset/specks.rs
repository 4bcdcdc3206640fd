//! Takes the tiny round corners out of an offset.

use std::f64::consts::PI;

use arcwise_geom::ArcSeg;

/// The round corner at a slight break is far shorter than any step of a machine. Its neighbours meet at its middle
/// instead, if that is within `slack` of their lines or circles.
pub fn absorb_specks(arcs: &mut Vec<ArcSeg>, shortest: f64, slack: f64) {
    let count = arcs.len();
    let mut is_kept = vec![true; count];
    for own in 0..count {
        let neighbours = [(own + count - 1) % count, (own + 1) % count];
        let middle = arcs[own].midpoint();
        let may_stretch = |&other: &usize| {
            let arc = &arcs[other];
            is_kept[other]
                && arc.length() > 4.0 * arcs[own].length()
                && arc.sweep().abs() < 1.5 * PI
                && arc.offset_of(middle).abs() <= slack
        };
        if count > 3 && arcs[own].length() < shortest && neighbours.iter().all(may_stretch) {
            let [before, after] = neighbours.map(|other| arcs[other]);
            arcs[neighbours[0]] =
                ArcSeg { end: middle, bulge: before.part(0.0, before.share_at(middle)).bulge, ..before };
            arcs[neighbours[1]] =
                ArcSeg { start: middle, bulge: after.part(after.share_at(middle), 1.0).bulge, ..after };
            is_kept[own] = false;
        }
    }
    let mut is_kept = is_kept.into_iter();
    arcs.retain(|_| is_kept.next().unwrap_or(true));
}

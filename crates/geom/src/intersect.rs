//! Where lines and circles meet.

use kurbo::Point;
use smallvec::SmallVec;

use super::arc_seg::ArcSeg;
use super::vectors::unit;

/// The points that the whole lines or circles of two segments share. Touching and coinciding ones share none.
pub fn carrier_crossings(a: &ArcSeg, b: &ArcSeg) -> SmallVec<[Point; 2]> {
    let (a, b) = if a.curvature().abs() >= b.curvature().abs() { (a, b) } else { (b, a) };
    let (a_tangent, b_tangent) = (a.start_tangent(), b.start_tangent());
    let a_bend = a.curvature();
    let b_bend = b.curvature();
    let apart = b.start - a.start;
    if a_bend == 0.0 {
        let along = apart.cross(b_tangent) / a_tangent.cross(b_tangent);
        return along.is_finite().then(|| a.start + a_tangent * along).into_iter().collect();
    }
    // Subtracting the two powers leaves the line `normal · x = level` through both crossings, with x from a's start.
    let normal = (b_tangent.turn_90() + apart * b_bend - a_tangent.turn_90() * (b_bend / a_bend)) * 2.0;
    let level = b_bend * apart.hypot2() + 2.0 * b_tangent.cross(apart);
    let Some(along) = unit(normal.turn_90()) else { return SmallVec::new() };
    let foot = normal * (level / normal.hypot2());
    let linear = -2.0 * a_tangent.cross(along);
    let constant = a_bend * foot.hypot2() - 2.0 * a_tangent.cross(foot);
    let discriminant = linear * linear - 4.0 * a_bend * constant;
    if discriminant <= 0.0 || !discriminant.is_finite() {
        return SmallVec::new();
    }
    let stable = -(linear + discriminant.sqrt().copysign(linear)) / 2.0;
    [stable / a_bend, constant / stable].iter().map(|&step| a.start + foot + along * step).collect()
}

/// The points that two segments share, unless they only touch or coincide. Each is taken as `slack` longer at its ends.
pub fn segment_crossings(a: &ArcSeg, b: &ArcSeg, slack: f64) -> impl Iterator<Item = Point> {
    let is_on = move |segment: &ArcSeg, point: Point| {
        if slack == 0.0 {
            return segment.is_beside(point);
        }
        let beyond = slack / segment.chord().hypot();
        (-beyond..=1.0 + beyond).contains(&segment.share_at(point))
    };
    carrier_crossings(a, b).into_iter().filter(move |&point| is_on(a, point) && is_on(b, point))
}

/// The least distance between two segments.
pub fn distance_between(a: &ArcSeg, b: &ArcSeg) -> f64 {
    if segment_crossings(a, b, 0.0).next().is_some() {
        return 0.0;
    }
    let from_a = [a.start, a.end].into_iter().chain(a.parallel_shares(b).map(|share| a.point_at(share)));
    let from_b = [b.start, b.end].map(|point| a.distance_to(point));
    from_a.map(|point| b.distance_to(point)).chain(from_b).fold(f64::INFINITY, f64::min)
}

/// The points of `a` at which it crosses `b`, and those within `near` of `b` at which one of them ends or they graze.
pub fn meeting_points(a: &ArcSeg, b: &ArcSeg, near: f64) -> SmallVec<[Point; 4]> {
    let on_a = [a.start, a.end].into_iter().chain(a.parallel_shares(b).map(|share| a.point_at(share)));
    let under_b = [b.start, b.end].into_iter().filter(|&end| a.distance_to(end) <= near).map(|end| a.nearest_to(end));
    segment_crossings(a, b, 0.0).chain(on_a.filter(|&point| b.distance_to(point) <= near)).chain(under_b).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn crossings_lie_on_both_carriers() {
        let segment = |x0, y0, x1, y1, bulge| ArcSeg { start: Point::new(x0, y0), end: Point::new(x1, y1), bulge };
        for (a_bulge, b_bulge, count) in [(0.0, 0.0, 1), (0.4, 0.0, 2), (0.4, -0.7, 2), (1e-9, 0.5, 2)] {
            let a = segment(0.0, 0.0, 10.0, 1.0, a_bulge);
            let b = segment(4.0, -6.0, 5.0, 5.0, b_bulge);
            let crossings = carrier_crossings(&a, &b);
            assert_eq!(crossings.len(), count);
            assert!(crossings.iter().all(|&point| a.offset_of(point).abs() + b.offset_of(point).abs() < 1e-9));
        }
    }
}

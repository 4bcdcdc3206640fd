//! How long a machine takes for a path, as a controller plans it: it speeds up and brakes evenly, and slows for
//! corners and tight arcs.

use arcwise_geom::ArcSeg;

use super::settings::Motion;
use crate::options::Controller;

/// GRBL cuts an arc into chords that lie this many mm from it, and plans so many chords ahead.
const GRBL_ARC_TOLERANCE: f64 = 0.002;
const GRBL_BLOCKS: f64 = 15.0;

/// From rest to rest, at a `feed` in mm a minute.
pub fn seconds(path: &[ArcSeg], feed: f64, motion: Motion, controller: Controller) -> f64 {
    // All speeds are squared, in mm²/s², as that is what grows evenly with the distance.
    let twice = 2.0 * motion.acceleration;
    let path: Vec<&ArcSeg> = path.iter().filter(|segment| segment.length() > 0.0).collect();
    let tops: Vec<f64> = path.iter().map(|arc| along(arc, motion, controller).min((feed / 60.0).powi(2))).collect();
    let mut joints = vec![0.0; path.len() + 1];
    for index in 1..path.len() {
        let reached = joints[index - 1] + twice * path[index - 1].length();
        let corner = round_corner(path[index - 1], path[index], motion);
        joints[index] = reached.min(corner).min(tops[index - 1]).min(tops[index]);
    }
    for index in (1..path.len()).rev() {
        joints[index] = joints[index].min(joints[index + 1] + twice * path[index].length());
    }
    let of_segment = |(index, segment): (usize, &&ArcSeg)| {
        let [entry, exit] = [joints[index], joints[index + 1]];
        let peak = tops[index].min((entry + exit + twice * segment.length()) / 2.0);
        let steady = segment.length() - (2.0 * peak - entry - exit) / twice;
        (2.0 * peak.sqrt() - entry.sqrt() - exit.sqrt()) / motion.acceleration + steady / peak.sqrt()
    };
    path.iter().enumerate().map(of_segment).sum()
}

/// The greatest squared speed along a segment.
fn along(segment: &ArcSeg, motion: Motion, controller: Controller) -> f64 {
    let centripetal = motion.acceleration * segment.radius();
    if controller != Controller::Grbl || segment.is_line() {
        return centripetal;
    }
    let chord = (8.0 * segment.radius() * GRBL_ARC_TOLERANCE).sqrt();
    let at_each_chord = centripetal * motion.junction_deviation / GRBL_ARC_TOLERANCE;
    // With no deviation it stops after each chord.
    at_each_chord.clamp(motion.acceleration * chord / 4.0, 2.0 * motion.acceleration * GRBL_BLOCKS * chord)
}

/// The greatest squared speed from one segment into the next.
fn round_corner(arriving: &ArcSeg, leaving: &ArcSeg, motion: Motion) -> f64 {
    let cosine_of_half = ((1.0 + arriving.end_tangent().dot(leaving.start_tangent())) / 2.0).clamp(0.0, 1.0).sqrt();
    if cosine_of_half > 1.0 - 1e-6 {
        return f64::INFINITY;
    }
    motion.acceleration * motion.junction_deviation * cosine_of_half / (1.0 - cosine_of_half)
}

#[cfg(test)]
mod tests {
    use kurbo::Point;

    use super::*;

    fn of_polygon(corners: &[(f64, f64)], junction_deviation: f64) -> f64 {
        let lines: Vec<ArcSeg> =
            corners.windows(2).map(|pair| ArcSeg::line(Point::from(pair[0]), pair[1].into())).collect();
        let motion = Motion { acceleration: 500.0, junction_deviation, travel_feed: 6000.0, pierce_time: 0.0 };
        (seconds(&lines, 6000.0, motion, Controller::Grbl) * 1e6).round() / 1e6
    }

    #[test]
    fn a_line_takes_its_length_over_the_feed_and_the_time_to_reach_that() {
        assert_eq!(of_polygon(&[(0.0, 0.0), (100.0, 0.0)], 0.01), 1.2);
        assert_eq!(of_polygon(&[(0.0, 0.0), (1.0, 0.0), (97.0, 0.0), (100.0, 0.0)], 0.01), 1.2);
        assert_eq!(of_polygon(&[(0.0, 0.0), (5.0, 0.0)], 0.01), 0.2);
    }

    #[test]
    fn a_corner_costs_up_to_a_stop() {
        let ell = [(0.0, 0.0), (100.0, 0.0), (100.0, 100.0)];
        assert_eq!(of_polygon(&ell, 0.0), 2.4);
        assert!((2.3..2.4).contains(&of_polygon(&ell, 0.01)));
    }
}

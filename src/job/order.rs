//! The order in which contours are cut, where each starts, and which way it runs.

use super::parts::Parts;
use super::precedence::precedence;
use super::tour::{Stop, tour};
use crate::drawing::{Drawing, DrawnContour};
use crate::geometry::reverse_path;
use crate::options::Direction;

/// Turns the edges of parts so that outlines run in `direction`, and holes the other way.
pub fn orient(drawing: &mut Drawing, parts: &Parts, direction: Direction) {
    for edge in &parts.edges {
        let is_wrong = edge.has_material_on_left() != (direction == Direction::Ccw);
        for &(member, runs_against) in &edge.ring.members {
            let contour = &mut drawing.contours[member];
            if !contour.is_part_edge && is_wrong != runs_against {
                reverse_path(&mut contour.pieces);
            }
            contour.is_part_edge = true;
        }
    }
}

/// Marks first, then the cuts in a safe order, with little travel.
pub fn order(drawing: &mut Drawing, parts: &Parts, tolerance: f64) {
    let rules = precedence(drawing, parts, tolerance);
    let (marks, cuts): (Vec<usize>, Vec<usize>) =
        (0..drawing.contours.len()).partition(|&index| drawing.is_mark(&drawing.contours[index]));
    let stops = |members: &[usize]| members.iter().map(|&index| stop(&drawing.contours[index])).collect::<Vec<_>>();
    let (mark_stops, mut cut_stops) = (stops(&marks), stops(&cuts));
    for rule in rules {
        let [earlier, later] = [rule.0, rule.1].map(|contour| cuts.partition_point(|&index| index < contour));
        cut_stops[earlier].later.push(later);
        cut_stops[later].earlier.push(earlier);
    }
    // Most machines have their home at the bottom left.
    let (mut at, mut ordered) = (drawing.bounds().unwrap_or_default().origin(), Vec::new());
    for (members, stops) in [(marks, mark_stops), (cuts, cut_stops)] {
        for visit in tour(&stops, at, !ordered.is_empty()) {
            let contour = &mut drawing.contours[members[visit.stop]];
            let mut pieces = std::mem::take(&mut contour.pieces);
            if contour.closed {
                pieces.rotate_left(visit.way);
            } else if visit.way == 1 {
                reverse_path(&mut pieces);
            }
            at = stops[visit.stop].ways[visit.way][1];
            ordered.push(contour.with_pieces(pieces));
        }
    }
    drawing.contours = ordered;
}

/// A loop may start at any vertex. An open path may run either way, unless it is the edge of a part.
fn stop(contour: &DrawnContour) -> Stop {
    let [start, end] = contour.ends().unwrap_or_default();
    let ways = if contour.closed {
        contour.pieces.iter().map(|piece| [piece.start(); 2]).collect()
    } else if contour.is_part_edge {
        vec![[start, end]]
    } else {
        vec![[start, end], [end, start]]
    };
    Stop { ways, ..Stop::default() }
}

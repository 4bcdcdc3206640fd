//! The order of the cuts, and where each starts.

use arcwise_geom::{Tolerances, path_hull, reverse_path};

use super::precedence::precedence;
use super::sheet::Cut;
use super::tour::{Stop, tour};

/// Marks first, then the cuts in a safe order, with little travel.
pub fn order(all: Vec<Cut>, tolerances: Tolerances) -> Vec<Cut> {
    // Most machines have their home at the bottom left.
    let bounds = all.iter().map(|cut| path_hull(&cut.path.pieces)).reduce(|a, b| a.union(b));
    let mut at = bounds.unwrap_or_default().origin();
    let (marks, cuts): (Vec<Cut>, Vec<Cut>) = all.into_iter().partition(Cut::is_mark);
    let mark_stops: Vec<Stop> = marks.iter().map(stop).collect();
    let mut cut_stops: Vec<Stop> = cuts.iter().map(stop).collect();
    for (earlier, later) in precedence(&cuts, tolerances) {
        cut_stops[earlier].later.push(later);
        cut_stops[later].earlier.push(earlier);
    }
    let mut ordered = Vec::new();
    for (members, stops) in [(marks, mark_stops), (cuts, cut_stops)] {
        let mut waiting: Vec<Option<Cut>> = members.into_iter().map(Some).collect();
        for visit in tour(&stops, at, !ordered.is_empty()) {
            let Some(mut cut) = waiting[visit.stop].take() else { continue };
            if cut.path.closed {
                cut.path.pieces.rotate_left(visit.way);
            } else if visit.way == 1 {
                reverse_path(&mut cut.path.pieces);
            }
            at = stops[visit.stop].ways[visit.way][1];
            ordered.push(cut);
        }
        debug_assert!(waiting.iter().all(Option::is_none), "the rules form no cycle");
        ordered.extend(waiting.into_iter().flatten());
    }
    ordered
}

/// A loop may start at any vertex. An open path may run either way, unless it is the edge of a part.
fn stop(cut: &Cut) -> Stop {
    let [start, end] = cut.ends();
    let ways = if cut.path.closed {
        cut.path.pieces.iter().map(|piece| [piece.start(); 2]).collect()
    } else if cut.boundary().is_some() {
        vec![[start, end]]
    } else {
        vec![[start, end], [end, start]]
    };
    Stop { ways, ..Stop::default() }
}

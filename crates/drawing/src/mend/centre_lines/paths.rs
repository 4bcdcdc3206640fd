//! Links stretches through their knots into paths.

use arcwise_geom::Piece;

use super::pieces::{open_run, ring};
use super::site::Exit;
use super::station::Station;

pub struct Line {
    pub pieces: Vec<Piece>,
    pub closed: bool,
    /// For its start and its end, how far off the line may be that it has to meet there.
    pub landings: [Option<f64>; 2],
}

/// `exits` has two for each stretch: for its start, and for its end.
pub fn link(stretches: &[Vec<Station>], exits: &[Exit], leeway: f64) -> Vec<Line> {
    let mut is_used = vec![false; stretches.len()];
    // Open lines are followed from an end, and closed ones from a corner if they have one.
    let mut starts: Vec<usize> = (0..exits.len()).collect();
    starts.sort_by_key(|&arm| (exits[arm].onward.is_some(), exits[arm].last.is_none()));
    let mut lines = Vec::new();
    for start in starts {
        let mut runs: Vec<Vec<Station>> = Vec::new();
        let mut run = Vec::new();
        let mut entry = Some(start);
        let mut exit = exits[start];
        while let Some(arm) = entry.filter(|arm| !is_used[arm / 2]) {
            is_used[arm / 2] = true;
            let stretch = &stretches[arm / 2];
            run.extend(exits[arm].last.map(Station::reversed));
            if arm % 2 == 0 {
                run.extend(stretch);
            } else {
                run.extend(stretch.iter().rev().map(|station| station.reversed()));
            }
            exit = exits[arm ^ 1];
            run.extend(exit.last);
            if exit.last.is_some() || exit.onward.is_none() {
                runs.push(std::mem::take(&mut run));
            }
            entry = exit.onward;
        }
        let pieces = if run.is_empty() {
            runs.into_iter().flat_map(|run| open_run(run, leeway)).collect()
        } else {
            ring(run, leeway)
        };
        if !pieces.is_empty() {
            let landings = [exits[start], exit].map(|end| end.last.filter(|_| end.lands).map(|last| last.radius / 2.0));
            lines.push(Line { pieces, closed: exits[start].onward.is_some(), landings });
        }
    }
    lines
}

//! Cuts off the tiny loops that box generators draw at inner corners.

use arcwise_geom::parallel::Grain;
use arcwise_geom::{Contact, SAME_POINT, Sought, Strands, Tolerances, number_key, parallel};

use crate::{Drawing, DrawnContour, connect};

/// Cuts off each loop shorter than `longest` at the point where its path meets itself. Returns how many.
pub fn drop_loops(drawing: &mut Drawing, longest: f64, tolerances: Tolerances) -> usize {
    let is_cut: Vec<bool> = drawing.contours.iter().map(|contour| !drawing.is_mark(contour)).collect();
    let drop_own = |(contour, is_cut): (&mut DrawnContour, bool)| {
        if is_cut && contour.pieces.len() > 1 { drop_loops_of(contour, longest, tolerances) } else { 0 }
    };
    parallel::map(Grain::Coarse, drawing.contours.iter_mut().zip(is_cut), drop_own).into_iter().sum()
}

fn drop_loops_of(contour: &mut DrawnContour, longest: f64, tolerances: Tolerances) -> usize {
    let strands = Strands::new([contour.strand()], tolerances.accuracy());
    let path = &strands.paths[0];
    let length = path.length();
    let mut loops = Vec::new();
    let mut kept = (0.0, length);
    // A loop that is missed stays, and is found as a crossing.
    let contacts = strands.contacts(SAME_POINT, Sought::Crossings, |_| 0).unwrap_or_else(|crowded| crowded.partial);
    for Contact { places, .. } in contacts {
        let [from, to] = places.map(|place| place.at);
        let way = strands.way_between(places);
        if way < longest && way < to - from {
            // The path starts inside this loop.
            kept = (from.max(kept.0), to.min(kept.1));
        } else if way < longest {
            loops.push((from, to));
        }
    }
    loops.sort_by_key(|&(from, to)| [from, -to].map(number_key));
    let mut pieces = Vec::new();
    let mut reached = kept.0;
    let mut count = usize::from(kept != (0.0, length));
    for (from, to) in loops {
        if from >= reached && to <= kept.1 {
            pieces.extend(path.pieces_between((reached, from)));
            reached = to;
            count += 1;
        }
    }
    pieces.extend(path.pieces_between((reached, kept.1)));
    if count == 0 || pieces.is_empty() {
        return 0;
    }
    contour.pieces = pieces;
    connect(contour);
    count
}

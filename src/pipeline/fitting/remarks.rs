//! What a fit has noticed, as warnings and findings.

use arcwise_drawing::mend::Chains;
use arcwise_drawing::{Drawing, Notes, Observation, Trouble};
use arcwise_fit::internal::{Fitted, Remarks, Undersize, jaggedness};
use kurbo::Point;

/// In mm. Restoring that moves an outline farther changes what a person sees.
const VISIBLE_MOVE: f64 = 0.5;

pub fn tell_of_fits(drawing: &Drawing, chains: &Chains, fits: &[Option<Box<Fitted>>], notes: &mut Notes) {
    warn_of_undersize(drawing, chains, fits, notes);
    let remarks = || fits.iter().enumerate().filter_map(|(chain, fitted)| Some((chain, fitted.as_ref()?.remarks)));
    if let Some((chain, at)) = remarks().find_map(|(chain, Remarks { near_arc, .. })| Some((chain, near_arc?))) {
        notes.found.push(on_chain(Trouble::NearArcs, drawing, chains, (chain, at)));
    }
    let moves = remarks().filter_map(|(chain, remarks)| Some((chain, remarks.farthest_move?)));
    if let Some((chain, (at, distance))) =
        moves.max_by(|a, b| a.1.1.total_cmp(&b.1.1)).filter(|&(_, (_, distance))| distance > VISIBLE_MOVE)
    {
        notes.found.push(on_chain(Trouble::Restored { moved: distance }, drawing, chains, (chain, at)));
    }
}

/// Outlines that are stairs or noise.
pub fn jagged(drawing: &Drawing, chains: &Chains, tolerance: f64) -> Option<Observation> {
    let of_chain = |chain: usize| {
        let first = chains.get(chain).first(&drawing.contours);
        let is_fitted =
            first.lock.is_none() && !drawing.space_of(first).keeps_lines && !drawing.space_of(first).is_annotation();
        drawing.placements(first).next().filter(|_| is_fitted)?;
        jaggedness(&chains.get(chain).pieces(&drawing.contours), tolerance).map(|(at, length)| (length, chain, at))
    };
    let mut found: Vec<(f64, usize, Point)> = (0..chains.count()).filter_map(of_chain).collect();
    found.sort_by(|a, b| a.0.total_cmp(&b.0));
    let &(length, chain, at) = found.get(found.len() / 2)?;
    Some(on_chain(Trouble::Jagged { length }, drawing, chains, (chain, at)))
}

/// `at` is in the space of its chain.
pub fn on_chain(trouble: Trouble, drawing: &Drawing, chains: &Chains, (chain, at): (usize, Point)) -> Observation {
    let contour = chains.get(chain).first(&drawing.contours);
    trouble.at(drawing.placements(contour).next().unwrap_or_default() * at, drawing.layer_of(contour))
}

fn warn_of_undersize(drawing: &Drawing, chains: &Chains, fits: &[Option<Box<Fitted>>], notes: &mut Notes) {
    let mut circles = Vec::new();
    for (chain, fitted) in chains.iter().zip(fits) {
        if let Some(Undersize { center, by }) = fitted.as_ref().and_then(|fitted| fitted.remarks.undersize) {
            circles.extend(drawing.placements(chain.first(&drawing.contours)).map(|map| (by, map * center)));
        }
    }
    if let Some((by, center)) =
        circles.iter().copied().reduce(|worst, next| if next.0 > worst.0 { next } else { worst })
    {
        notes.take_as_usual(format!(
            "{} became a circle up to {by:.4} mm smaller in diameter than the one through the vertices, as at {center:.3}; \
             --polylines smooth gives the larger one",
            if circles.len() == 1 { "a polygon".into() } else { format!("each of {} polygons", circles.len()) }
        ));
    }
}

//! What a fit has noticed, as warnings and findings.

use arcwise_drawing::mend::Chains;
use arcwise_drawing::{Drawing, Finding};
use arcwise_fit::internal::{Fitted, Remarks, Undersize, jaggedness};
use kurbo::Point;

use crate::options::{FindingKind, Severity};

/// In mm. Restoring that moves an outline farther changes what a person sees.
const VISIBLE_MOVE: f64 = 0.5;

pub fn tell_of_fits(drawing: &mut Drawing, chains: &Chains, fits: &[Option<Box<Fitted>>]) {
    warn_of_undersize(drawing, chains, fits);
    let remarks = || fits.iter().enumerate().filter_map(|(chain, fitted)| Some((chain, fitted.as_ref()?.remarks)));
    if let Some((chain, at)) = remarks().find_map(|(chain, Remarks { near_arc, .. })| Some((chain, near_arc?))) {
        let finding =
            Finding::new(FindingKind::NearArcs, Severity::Note, "they are cut as drawn, in several arcs each");
        let warning =
            "curves stand for arcs, but are farther from them than the tolerance; --restore makes them those arcs";
        tell(drawing, chains, (chain, at), finding.fixed_by(&["--restore"]), warning);
    }
    let moves = remarks().filter_map(|(chain, remarks)| Some((chain, remarks.farthest_move?)));
    if let Some((chain, (at, distance))) =
        moves.max_by(|a, b| a.1.1.total_cmp(&b.1.1)).filter(|&(_, (_, distance))| distance > VISIBLE_MOVE)
    {
        let finding = Finding::new(FindingKind::Restored, Severity::Warning, "check that it was meant to be round");
        let warning = format!("restoring moves an outline by up to {distance:.1} mm");
        tell(drawing, chains, (chain, at), finding.fixed_by(&["--no-restore", "--polylines", "fit"]), &warning);
    }
}

/// Says so if outlines are stairs or noise.
pub fn note_jagged(drawing: &mut Drawing, chains: &Chains, tolerance: f64) {
    let of_chain = |chain: usize| {
        let first = chains.get(chain).first(&drawing.contours);
        let is_fitted =
            first.lock.is_none() && !drawing.space_of(first).keeps_lines && !drawing.space_of(first).is_annotation();
        drawing.placements(first).next().filter(|_| is_fitted)?;
        jaggedness(&chains.get(chain).pieces(&drawing.contours), tolerance).map(|(at, length)| (length, chain, at))
    };
    let mut found: Vec<(f64, usize, Point)> = (0..chains.count()).filter_map(of_chain).collect();
    found.sort_by(|a, b| a.0.total_cmp(&b.0));
    let Some(&(length, chain, at)) = found.get(found.len() / 2) else { return };
    let length = format!("{:.2}", (length * 100.0 - 0.01).ceil() / 100.0);
    let finding = Finding::new(FindingKind::Jagged, Severity::Note, "they are cut as drawn, with every wobble");
    let warning =
        format!("outlines are jagged, as in a trace or a scan; --denoise {length} makes clean lines and arcs of them");
    tell(drawing, chains, (chain, at), finding.fixed_by(&["--denoise", &length]), &warning);
}

/// `at` is in the space of its chain.
pub fn tell(drawing: &mut Drawing, chains: &Chains, (chain, at): (usize, Point), finding: Finding, warning: &str) {
    let contour = chains.get(chain).first(&drawing.contours);
    let at = drawing.placements(contour).next().unwrap_or_default() * at;
    let finding = finding.placed(at, drawing.layer_of(contour));
    drawing.notes.warn_with(finding, warning);
}

fn warn_of_undersize(drawing: &mut Drawing, chains: &Chains, fits: &[Option<Box<Fitted>>]) {
    let mut circles = Vec::new();
    for (chain, fitted) in chains.iter().zip(fits) {
        if let Some(Undersize { center, by }) = fitted.as_ref().and_then(|fitted| fitted.remarks.undersize) {
            circles.extend(drawing.placements(chain.first(&drawing.contours)).map(|map| (by, map * center)));
        }
    }
    if let Some((by, center)) =
        circles.iter().copied().reduce(|worst, next| if next.0 > worst.0 { next } else { worst })
    {
        drawing.notes.warn(format!(
            "{} became a circle up to {by:.4} mm smaller in diameter than the one through the vertices, as at {center:.3}; \
             --polylines smooth gives the larger one",
            if circles.len() == 1 { "a polygon".into() } else { format!("each of {} polygons", circles.len()) }
        ));
    }
}

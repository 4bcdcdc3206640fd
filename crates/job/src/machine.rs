//! What a machine can follow: arcs that its controller does not mistake, on a bed of some size.

use arcwise_drawing::{Error, Form};
use arcwise_geom::{ArcSeg, Piece, split_arcs};
use kurbo::Rect;

use super::sheet::Cut;

/// LinuxCNC refuses a radius below 0.00127 mm.
const LEAST_RADIUS: f64 = 0.002;
/// GRBL works in f32, which holds this many mm to 0.002.
const GREATEST_RADIUS: f64 = 20_000.0;
/// The share of the slack that a straightened arc may use. The rest is for rounding its ends.
const STRAIGHTENING: f64 = 0.8;

/// How far a program's moves may be from the fitted segments, in mm. It is set aside from the tolerance.
pub fn program_slack(tolerance: f64) -> f64 {
    (tolerance / 20.0).min(5e-4)
}

/// Makes lines of the arcs that a controller would refuse, or take for a full circle.
pub fn straighten(cuts: &mut [Cut], tolerance: f64) {
    let is_flat = |arc: &ArcSeg| arc.sagitta() <= STRAIGHTENING * program_slack(tolerance);
    let is_unfit = |arc: &ArcSeg| !is_flat(arc) && !(LEAST_RADIUS..=GREATEST_RADIUS).contains(&arc.radius());
    for Cut { path: contour, lead, .. } in cuts {
        if let [Piece::Circle(circle)] = contour.pieces[..]
            && circle.halves().iter().any(|half| is_flat(half) || is_unfit(half))
        {
            contour.pieces = circle.halves().map(Piece::from).into();
            contour.form = Form::Polyline;
        }
        split_arcs(&mut contour.pieces, |arc| is_unfit(arc) || arc.bulge.abs() > 1.0 + 1e-9);
        for piece in &mut contour.pieces {
            if let Piece::Segment(arc) = piece
                && is_flat(arc)
            {
                arc.bulge = 0.0;
            }
        }
        if let Some(lead) = lead.as_mut().filter(|lead| is_flat(lead) || is_unfit(lead)) {
            lead.bulge = 0.0;
        }
    }
}

/// Fails unless `bounds` and a `margin` round them lie on a bed that reaches from the origin to this width and height.
pub fn check_bed(bounds: Rect, margin: f64, [width, height]: [f64; 2], tolerance: f64) -> Result<(), Error> {
    let slack = program_slack(tolerance) / 10.0;
    let bounds = bounds.inflate(margin, margin);
    let with_margin = if margin > 0.0 { " with its margin" } else { "" };
    if Rect::new(0.0, 0.0, width, height).inflate(slack, slack).contains_rect(bounds) {
        return Ok(());
    }
    let advice = if bounds.width() <= width && bounds.height() <= height { "; --to-origin moves it there" } else { "" };
    Err(Error::CannotCut(format!(
        "the job{with_margin} reaches from {:.3} to {:.3}, which leaves the bed of {width} × {height} mm{advice}",
        bounds.origin(),
        bounds.origin() + bounds.size().to_vec2()
    )))
}

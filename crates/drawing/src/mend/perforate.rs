//! Makes each dash of a dashed outline a cut of its own.

use arcwise_geom::{Measured, Piece, SAME_POINT};

use crate::error::Error;
use crate::{DashPattern, Drawing, DrawnContour, Phase, Style, limits};

/// How closely the length of a curve is measured, as a share of the tolerance.
const ACCURACY: f64 = 1e-3;

pub fn perforate(drawing: &mut Drawing, tolerance: f64) -> Result<(), Error> {
    let mut contours = Vec::with_capacity(drawing.contours.len());
    let mut count = 0.0;
    for contour in std::mem::take(&mut drawing.contours) {
        let Some(pattern) = drawing.styles[contour.style].dashes.clone() else {
            contours.push(contour);
            continue;
        };
        let style = drawing.styles.intern(Style { dashes: None, ..drawing.styles[contour.style].clone() });
        let path = Measured::new(&contour.pieces, ACCURACY * tolerance);
        count += pattern.steps.len() as f64 * path.length() / pattern.period();
        if count > limits::EXPANDED_PIECES as f64 {
            return Err(limits::exceeded("the number of dashes", limits::EXPANDED_PIECES));
        }
        let stretches = dashes(&pattern, path.length(), contour.is_loop());
        let mut cuts: Vec<Vec<Piece>> = stretches.iter().map(|&stretch| path.pieces_between(stretch)).collect();
        let is_whole = stretches == [(0.0, path.length())];
        if let [(0.0, _), .., (_, end)] = stretches[..]
            && end == path.length()
            && contour.is_loop()
            && let Some(last) = cuts.pop()
        {
            cuts[0].splice(..0, last);
        }
        cuts.retain(|pieces| !pieces.is_empty());
        if cuts.is_empty() {
            drawing.notes.leave_out("dotted line", 1);
        }
        let closed = contour.closed && is_whole;
        contours.extend(cuts.into_iter().map(|pieces| DrawnContour {
            closed,
            style,
            class: style.index() as u64,
            ..contour.with_pieces(pieces)
        }));
    }
    drawing.contours = contours;
    Ok(())
}

/// Where the dashes lie along a path of this `length`. Dots have no length to cut.
fn dashes(pattern: &DashPattern, length: f64, is_loop: bool) -> Vec<(f64, f64)> {
    let period = pattern.period();
    let first_dash = pattern.steps[0].0;
    let repeats = (length / period).floor();
    // Where the first repeat starts, and how much each is stretched.
    let (start, stretch) = match pattern.phase {
        Phase::Offset(offset) => (-offset.rem_euclid(period), 1.0),
        Phase::Centered if repeats < 1.0 => return vec![(0.0, length)],
        Phase::Centered if is_loop => (0.0, length / (repeats * period)),
        Phase::Centered => ((length - repeats * period - first_dash) / 2.0, 1.0),
    };
    let lengthens_ends = pattern.phase == Phase::Centered && !is_loop;
    let count = if lengthens_ends { repeats as usize * pattern.steps.len() + 1 } else { usize::MAX };
    let mut found = Vec::<(f64, f64)>::new();
    let mut at = start;
    for (index, &(dash, gap)) in pattern.steps.iter().cycle().take(count).enumerate() {
        if at >= length - SAME_POINT {
            break;
        }
        let from = if lengthens_ends && index == 0 { 0.0 } else { at.max(0.0) };
        let to = if lengthens_ends && index + 1 == count { length } else { (at + dash * stretch).min(length) };
        match found.last_mut() {
            Some(last) if from - last.1 <= SAME_POINT => last.1 = to,
            _ if to - from > SAME_POINT => found.push((from, to)),
            _ => {}
        }
        at += (dash + gap) * stretch;
    }
    found
}

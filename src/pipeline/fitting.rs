//! Fits every chain of a drawing, and hands the segments back to the contours that they came from.

use std::borrow::Cow;

use rayon::prelude::*;

use crate::cut::nests;
use crate::drawing::{ContourId, Drawing, DrawnContour, Precision, SAME_POINT};
use crate::error::Error;
use crate::fit::{self, Deviation, FitSettings, Fitted, Leeway, Path};
use crate::geometry::{Piece, reverse_path};
use crate::limits;
use crate::mend::{Chain, Chains};
use crate::options::{Method, Polylines, Side};

/// Chains are fitted in batches of about this many pieces, so that the input is freed as the output grows.
const BATCH_PIECES: usize = 1 << 16;
/// A batch is dealt out in at least this many shares, as chains differ a thousandfold in the work that they take.
const SHARES: usize = 256;

#[derive(Clone, Copy, Debug)]
pub struct DrawingFit {
    /// With the whole tolerance.
    pub paths: FitSettings,
    pub side: Option<Side>,
}

/// How finely the drawing must be written. Refuses a tolerance that cannot be kept, or not in reasonable time.
pub fn precision(drawing: &Drawing, tolerance: f64) -> Result<Precision, Error> {
    let measure = |contour: &DrawnContour| {
        contour.pieces.iter().fold((0.0, 0.0), |(extent, segments): (f64, f64), piece| {
            let hull = piece.hull();
            let reach = if hull.is_finite() {
                hull.x0.abs().max(hull.x1.abs()).max(hull.y0.abs()).max(hull.y1.abs())
            } else {
                f64::INFINITY
            };
            (extent.max(reach), segments + fit::expected_segments(piece, tolerance).ceil())
        })
    };
    let sum = |a: (f64, f64), b: (f64, f64)| (a.0.max(b.0), a.1 + b.1);
    let (extent, segments) = drawing.contours.iter().map(measure).fold((0.0, 0.0), sum);
    let precision = Precision::new(tolerance, extent)?;
    if segments > limits::SEGMENTS_OUT {
        return Err(limits::exceeded(&format!("the output of about {segments:.1e} segments"), limits::SEGMENTS_OUT));
    }
    Ok(precision)
}

/// `spent` is what rounding and mending take of the tolerance. The result includes it.
pub fn fit_drawing(drawing: &mut Drawing, asked: &DrawingFit, spent: f64) -> Deviation {
    let chains = Chains::for_fitting(drawing, asked.paths.tolerance);
    let settings = asked.paths.after_spending(spent);
    let leeways = asked.side.map(|side| leeways(drawing, &chains, side));
    let mut deviation = Deviation::default();
    let mut next = 0;
    while next < chains.len() {
        let (first, mut pieces) = (next, 0);
        while next < chains.len() && pieces < BATCH_PIECES {
            pieces +=
                chains.get(next).links.iter().map(|link| drawing.contours[link.contour].pieces.len()).sum::<usize>();
            next += 1;
        }
        let fit_one = |index: usize| {
            fit_chain(drawing, &chains, index, leeways.as_ref().map_or(Leeway::BothSides, |all| all[index]), settings)
        };
        let results: Vec<_> =
            (first..next).into_par_iter().with_max_len(1 + (next - first) / SHARES).filter_map(fit_one).collect();
        for (replacements, found) in results {
            deviation = deviation.max(found);
            for (index, pieces) in replacements {
                let contour = &mut drawing.contours[index];
                contour.closed = (contour.closed || matches!(pieces[..], [Piece::Circle(_)])) && !pieces.is_empty();
                contour.pieces = pieces;
                contour.changed = true;
            }
        }
    }
    deviation.plus(spent)
}

/// For each chain, where its deviation may lie. Open chains have no side.
fn leeways(drawing: &mut Drawing, chains: &Chains, side: Side) -> Vec<Leeway> {
    let is_seen = |chain: &Chain| drawing.placements(chain.first(&drawing.contours)).next().is_some();
    let loops: Vec<usize> =
        (0..chains.len()).filter(|&index| is_seen(&chains.get(index)) && is_loop(chains.get(index), drawing)).collect();
    let paths: Vec<_> = loops.iter().map(|&index| chains.get(index).pieces(&drawing.contours)).collect();
    let mut sides = vec![Leeway::BothSides; chains.len()];
    for (&index, nest) in loops.iter().zip(nests(&paths.iter().map(|path| &path[..]).collect::<Vec<_>>())) {
        sides[index] = if nest.has_material_on_left() == (side == Side::Inside) { Leeway::Left } else { Leeway::Right };
    }
    let open = chains
        .iter()
        .filter(|chain| is_seen(chain) && !chain.first(&drawing.contours).is_dot())
        .count()
        .saturating_sub(loops.len());
    if open > 0 {
        drawing
            .notes
            .warn(format!("--side does not apply to open or branching contours, which deviate to both sides: {open}"));
    }
    sides
}

/// A chain that leaves a branch point and comes back to it encloses an area too.
fn is_loop(chain: Chain, drawing: &Drawing) -> bool {
    let pieces = || chain.pieces(&drawing.contours);
    let meets = |pieces: &[Piece]| pieces[0].start().distance(pieces[pieces.len() - 1].end()) <= SAME_POINT;
    !chain.first(&drawing.contours).is_dot() && (chain.closed || meets(&pieces()))
}

type Replacements = Vec<(ContourId, Vec<Piece>)>;

/// The contours of a chain that change, with their new pieces.
fn fit_chain(
    drawing: &Drawing,
    chains: &Chains,
    index: usize,
    leeway: Leeway,
    mut settings: FitSettings,
) -> Option<(Replacements, Deviation)> {
    let (chain, contours) = (chains.get(index), &drawing.contours);
    let first = chain.first(contours);
    let is_single = chain.links.len() == 1 && first.pieces.len() == 1 && !first.pieces[0].is_curve();
    if first.lock.is_some() || (is_single && settings.limits.max_radius.is_infinite()) {
        return None;
    }
    let space = drawing.space_of(first);
    if space.keeps_lines || space.is_annotation() {
        settings.polylines = Polylines::Keep;
    }
    if space.is_annotation() {
        settings.method = Method::Fewest;
    }
    let pieces = chain.pieces(contours);
    let path = Path { pieces: &pieces, closed: chain.closed, smooth_ends: chain.smooth_ends, leeway };
    let fitted = fit_between_branches(path, chains.branch_points(&pieces, chain.closed, first.space), &settings);
    let deviation = Deviation { to_input: fitted.deviation, to_polygon: fitted.polygon_deviation };

    let (mut new_pieces, mut sources, mut replacements) = (fitted.pieces.into_iter(), &fitted.sources[..], Vec::new());
    let mut end = 0;
    for link in chain.links {
        let old = &contours[link.contour].pieces;
        end += old.len() as u32;
        let count = sources.iter().take_while(|&&source| source < end).count();
        sources = &sources[count..];
        let mut own: Vec<Piece> = new_pieces.by_ref().take(count).collect();
        if link.is_reversed {
            reverse_path(&mut own);
        }
        if own != *old {
            replacements.push((link.contour, own));
        }
    }
    (!replacements.is_empty()).then_some((replacements, deviation))
}

/// Fits `path` in parts, so that the starts of the pieces `cuts` keep their positions and directions.
fn fit_between_branches(path: Path, mut cuts: Vec<usize>, settings: &FitSettings) -> Fitted {
    let count = path.pieces.len();
    if cuts.is_empty() || count == 1 {
        return fit::fit(path, settings);
    }
    if !path.closed {
        cuts.insert(0, 0);
    }
    let mut whole = Fitted::default();
    for (&from, to) in cuts.iter().zip(cuts.iter().skip(1).copied().chain([cuts[0] + count])) {
        let pieces = path
            .pieces
            .get(from..to)
            .map_or_else(|| Cow::Owned([&path.pieces[from..], &path.pieces[..to - count]].concat()), Cow::Borrowed);
        let smooth_ends =
            [path.closed || from > 0 || path.smooth_ends[0], path.closed || to < count || path.smooth_ends[1]];
        let mut part = fit::fit(Path { pieces: &pieces, closed: false, smooth_ends, ..path }, settings);
        part.sources.iter_mut().for_each(|source| *source = (*source + from as u32) % count as u32);
        whole = whole.join(part);
    }
    whole.with_first_source_first()
}

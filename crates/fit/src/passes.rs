//! The passes over a path: restore, fit, and fit again until nothing changes.
//!
//! A path is split into runs, a method proposes segments for each run, and `Spline` admits a segment only
//! with a proof that it keeps the tolerance. Runs that are copies of each other get one proposal.

use arcwise_geom::parallel::Grain;
use arcwise_geom::{Piece, parallel};

use crate::choices::{Method, Polylines};
use crate::copies::fit_copies;
use crate::draft::Draft;
use crate::equal::Figure;
use crate::fitted::Fitted;
use crate::pass::Pass;
use crate::path::{Leeway, Path};
use crate::restore::{denoise, restore_curves, restore_facets};
use crate::run::SMOOTH;
use crate::settings::FitSettings;

/// The drafts of so many paths are all held at once.
const FEW_PATHS: usize = 4096;
/// Each time adds at most two thousandths of the tolerance, which the headroom has to cover.
const MOST_SETTLINGS: usize = 4;

/// Fits all `paths`, so that equal runs among them get equal arcs.
pub fn fit(paths: &[(Path, FitSettings)]) -> Vec<Fitted> {
    let restored = parallel::map(Grain::Coarse, paths, |(path, settings)| restored(path, settings));
    let rest: Vec<(Path, FitSettings)> = (paths.iter().zip(&restored))
        .map(|(&(path, settings), first)| {
            first.as_ref().map_or((path, settings), |first| (first.result(path), first.settings_after(&settings)))
        })
        .collect();
    let joined = |(fitted, first): (Fitted, &Option<Pass>)| match first {
        Some(first) => first.followed_by(fitted),
        None => fitted,
    };
    fit_runs(&rest).into_iter().zip(&restored).map(joined).collect()
}

/// The same for one path, without the cost of asking other threads.
pub fn fit_alone(path: Path, settings: &FitSettings) -> Fitted {
    match restored(&path, settings) {
        Some(first) => first.followed_by(fit_runs_alone(first.result(path), &first.settings_after(settings))),
        None => fit_runs_alone(path, settings),
    }
}

/// The path with the design that can be found in it. None if that changes nothing.
fn restored(path: &Path, settings: &FitSettings) -> Option<Pass> {
    if let Some(design) = settings.denoise.and_then(|length| denoise(path, length, settings)) {
        return Some(Pass::new(design, path).into_fresh_start());
    }
    // Restored arcs may have used the tolerance up, and would then have to stay arcs.
    from_export(path, settings).map(|pass| if settings.lines_only { pass.into_fresh_start() } else { pass })
}

fn from_export(path: &Path, settings: &FitSettings) -> Option<Pass> {
    let facets = settings.export.map(|export| Pass::new(restore_facets(path, &export, settings.tolerance), path));
    if (settings.method != Method::Fewest || settings.lines_only) && !settings.restores {
        return facets;
    }
    let rest = facets.as_ref().map_or(*path, |facets| facets.result(*path));
    let count = |path: Path, settings: &FitSettings| Draft::new(path, settings).fit().pieces.len();
    let Some(curves) = restore_curves(&rest, settings, &count) else { return facets };
    Some(Pass::new(if let Some(facets) = &facets { facets.followed_by(curves) } else { curves }, path))
}

fn fit_runs<'a>(paths: &[(Path<'a>, FitSettings)]) -> Vec<Fitted> {
    let draft_if = |((path, settings), is_needed): (&(Path<'a>, FitSettings), bool)| {
        is_needed.then(|| Box::new(Draft::new(*path, settings)))
    };
    let mut drafts = parallel::map(Grain::Coarse, paths.iter().zip(may_have_copies(paths)), draft_if);
    let (runs, places): (Vec<_>, Vec<_>) = drafts.iter_mut().flatten().flat_map(|draft| draft.sharing_runs()).unzip();
    for (place, found) in places.into_iter().zip(fit_copies(&runs)) {
        *place = found;
    }
    let fit_one = |(draft, (path, settings)): (Option<Box<Draft>>, &(Path, FitSettings))| match draft {
        Some(draft) => settled(*draft, *path, settings),
        None => fit_runs_alone(*path, settings),
    };
    parallel::map(Grain::Coarse, drafts.into_iter().zip(paths), fit_one)
}

fn fit_runs_alone(path: Path, settings: &FitSettings) -> Fitted {
    settled(Draft::new(path, settings), path, settings)
}

/// Whether the pieces may hold a run. A quick test, by which most drawings of lines and arcs skip the search for copies.
pub fn may_have_runs(pieces: &[Piece], settings: &FitSettings) -> bool {
    let least_cosine = (settings.corner_angle + SMOOTH).cos();
    let are_facets =
        |(a, b): (&Piece, &Piece)| a.is_line() && b.is_line() && a.end_tangent().dot(b.start_tangent()) >= least_cosine;
    let mut neighbours = pieces.iter().zip(pieces.iter().cycle().skip(1));
    settings.refit
        || settings.lines_only
        || settings.export.is_some()
        || settings.denoise.is_some()
        || pieces.iter().any(Piece::is_curve)
        || (settings.polylines != Polylines::Keep && neighbours.any(are_facets))
}

/// For each path, whether its draft has to wait for the others. A draft takes more memory than its result, so among
/// many paths the copies are first sought by their figures alone.
fn may_have_copies(paths: &[(Path, FitSettings)]) -> Vec<bool> {
    if paths.len() <= FEW_PATHS {
        return vec![true; paths.len()];
    }
    let figures_of = |(index, (path, settings)): (usize, &(Path, FitSettings))| {
        Draft::new(*path, settings).sharing_runs().map(|((run, _), _)| (index, Figure::of(run))).collect::<Vec<_>>()
    };
    let (owners, figures): (Vec<usize>, Vec<Figure>) =
        parallel::flat_map(Grain::Fine, paths.iter().enumerate(), figures_of).into_iter().unzip();
    let mut has_copies = vec![false; paths.len()];
    for group in Figure::gather(&figures) {
        has_copies[owners[group.original]] = true;
        group.copies.iter().for_each(|&(copy, _)| has_copies[owners[copy]] = true);
    }
    has_copies
}

/// Fits the `draft` of `path`, and then the result for as long as that changes it. A fit leaves lines with new
/// neighbours, which may make them facets; converting the output again should find nothing to do.
fn settled(draft: Draft, path: Path, settings: &FitSettings) -> Fitted {
    let mut spent = draft.spent;
    let mut fitted = draft.fit();
    let can_settle = settings.polylines == Polylines::Fit && path.leeway == Leeway::BothSides;
    if can_settle && fitted.pieces != path.pieces && !fitted.pieces.iter().any(Piece::is_curve) {
        for _ in 0..MOST_SETTLINGS {
            let earlier = Pass::new(fitted, &path);
            let left = FitSettings { tolerance: settings.tolerance - spent, refit: false, ..*settings };
            let draft = Draft::new(earlier.result(path), &left);
            let more = draft.spent;
            let again = draft.fit();
            if again.pieces == earlier.fitted.pieces {
                fitted = earlier.fitted;
                break;
            }
            fitted = earlier.followed_by(again);
            spent += more;
        }
    }
    fitted.deviation = fitted.deviation.plus(spent);
    fitted
}

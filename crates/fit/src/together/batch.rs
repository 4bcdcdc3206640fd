//! Fits paths together, so that equal curves among them get equal arcs.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

use arcwise_geom::parallel;
use arcwise_geom::parallel::Grain;

use super::common_edges::CommonEdges;
use super::partings::partings;
use super::paths::Paths;
use super::sections::Sections;
use crate::choices::Method;
use crate::equal::rounding_reach;
use crate::fitted::Fitted;
use crate::passes;
use crate::pinches::Pinches;

/// Paths that common edges join, directly or through others. Each has the number of its cluster.
#[derive(Default)]
pub struct Clusters(HashMap<usize, usize>);

impl Clusters {
    /// `paths` and all that are joined to them, in order. One side of an edge is never fitted without the other.
    pub fn around(&self, mut paths: Vec<usize>) -> Vec<usize> {
        let touched: HashSet<usize> = paths.iter().filter_map(|path| self.0.get(path).copied()).collect();
        paths.extend(self.0.iter().filter(|(_, cluster)| touched.contains(cluster)).map(|(&path, _)| path));
        paths.sort_unstable();
        paths.dedup();
        paths
    }
}

enum Begun<'a> {
    Finished(Option<Box<Fitted>>),
    /// It may have runs, of which other paths may have copies.
    Waiting(Box<Sections<'a>>),
}

/// Puts the new pieces of the paths `batch` into `fits`, or None for one that stays as it is.
pub fn fit_batch(
    paths: &dyn Paths,
    method: Method,
    batch: &[usize],
    pinches: &BTreeMap<usize, Arc<Pinches>>,
    fits: &mut [Option<Box<Fitted>>],
) -> Clusters {
    // Paths with no run are finished at once, so that a large drawing of lines and arcs is not held twice.
    let begun = parallel::map(Grain::Fine, batch, |&index| match paths.brief(index).map(Sections::new) {
        Some(path) if passes::may_have_runs(&path.pieces, &path.settings) => Begun::Waiting(Box::new(path)),
        path => Begun::Finished(path.and_then(|path| path.fit_alone(pinches.get(&index)))),
    });
    let mut waiting = Vec::new();
    for (&index, begun) in batch.iter().zip(begun) {
        match begun {
            Begun::Finished(fitted) => fits[index] = fitted,
            Begun::Waiting(path) => waiting.push((index, path)),
        }
    }
    // The published methods share no arcs, so their runs need not end with a common edge.
    let shares_arcs = method == Method::Fewest && waiting.len() > 1;
    let clusters = if shares_arcs { mark_common_edges(&mut waiting) } else { Clusters::default() };
    let sections: Vec<_> = waiting
        .iter()
        .flat_map(|(index, path)| path.paths(pinches.get(index)).map(|section| (section, path.settings)))
        .collect();
    let mut parts = passes::fit(&sections).into_iter();
    for (index, path) in &waiting {
        fits[*index] = path.joined(&mut parts);
    }
    clusters
}

/// Gives both sides of each common edge the same pieces, and tells those their company.
fn mark_common_edges(paths: &mut [(usize, Box<Sections>)]) -> Clusters {
    let reach = rounding_reach(paths[0].1.settings.tolerance);
    let places = partings(&paths.iter().map(|(_, path)| &**path).collect::<Vec<_>>(), reach);
    paths.iter_mut().zip(places).for_each(|((_, path), places)| path.divide(&places));
    let placed: Vec<_> = paths.iter().map(|(_, path)| (&path.pieces[..], path.space)).collect();
    let edges = CommonEdges::new(&placed, reach);
    let mut clusters = Clusters::default();
    for (((index, path), companies), cluster) in paths.iter_mut().zip(edges.companies).zip(edges.clusters) {
        if !companies.is_empty() {
            clusters.0.insert(*index, cluster);
            path.companies = companies;
        }
    }
    clusters
}

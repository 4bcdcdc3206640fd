//! Fits chains together, so that equal curves among them get equal arcs.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

use super::chain_fit::ChainFit;
use super::common_edges::CommonEdges;
use super::partings::partings;
use crate::drawing::Drawing;
use crate::fit::{self, FitSettings, Fitted, Leeway, Pinches};
use crate::mend::Chains;
use crate::options::Method;
use crate::parallel::{self, Grain};

pub struct Fitter<'a> {
    pub drawing: &'a Drawing,
    pub chains: &'a Chains,
    /// For each chain; None if all may deviate to both sides.
    pub leeways: Option<Vec<Leeway>>,
    pub settings: FitSettings,
}

/// Chains that common edges join, directly or through others. Each has the number of its cluster.
#[derive(Default)]
pub struct Clusters(HashMap<usize, usize>);

impl Clusters {
    /// `chains` and all that are joined to them, in order. One side of an edge is never fitted without the other.
    pub fn around(&self, mut chains: Vec<usize>) -> Vec<usize> {
        let touched: HashSet<usize> = chains.iter().filter_map(|chain| self.0.get(chain).copied()).collect();
        chains.extend(self.0.iter().filter(|(_, cluster)| touched.contains(cluster)).map(|(&chain, _)| chain));
        chains.sort_unstable();
        chains.dedup();
        chains
    }
}

enum Begun<'a> {
    Finished(Option<Box<Fitted>>),
    /// It may have runs, of which other chains may have copies.
    Waiting(Box<ChainFit<'a>>),
}

impl Fitter<'_> {
    /// Puts the new pieces of the chains `batch` into `fits`, or None for one that stays as it is.
    pub fn fit(
        &self,
        batch: &[usize],
        pinches: &BTreeMap<usize, Arc<Pinches>>,
        fits: &mut [Option<Box<Fitted>>],
    ) -> Clusters {
        // Chains with no run are finished at once, so that a large drawing of lines and arcs is not held twice.
        let begun = parallel::map(Grain::Fine, batch, |&index| {
            let leeway = self.leeways.as_ref().map_or(Leeway::BothSides, |all| all[index]);
            match ChainFit::new(self.drawing, self.chains, index, leeway, self.settings) {
                Some(chain) if fit::may_have_runs(&chain.pieces, &chain.settings) => Begun::Waiting(Box::new(chain)),
                chain => Begun::Finished(chain.and_then(|chain| chain.fit_alone(pinches.get(&index)))),
            }
        });
        let mut waiting = Vec::new();
        for (&index, begun) in batch.iter().zip(begun) {
            match begun {
                Begun::Finished(fitted) => fits[index] = fitted,
                Begun::Waiting(chain) => waiting.push((index, chain)),
            }
        }

        // The published methods share no arcs, so their runs need not end with a common edge.
        let shares_arcs = self.settings.method == Method::Fewest && waiting.len() > 1;
        let clusters = if shares_arcs { self.mark_common_edges(&mut waiting) } else { Clusters::default() };

        let paths: Vec<_> = waiting
            .iter()
            .flat_map(|(index, chain)| chain.paths(pinches.get(index)).map(|path| (path, chain.settings)))
            .collect();
        let mut parts = fit::fit(&paths).into_iter();
        for (index, chain) in &waiting {
            fits[*index] = chain.joined(&mut parts);
        }
        clusters
    }

    /// Gives both sides of each common edge the same pieces, and tells those their company.
    fn mark_common_edges(&self, chains: &mut [(usize, Box<ChainFit>)]) -> Clusters {
        let reach = fit::rounding_reach(self.settings.tolerance);
        let places = partings(&chains.iter().map(|(_, chain)| &**chain).collect::<Vec<_>>(), reach);
        chains.iter_mut().zip(places).for_each(|((_, chain), places)| chain.divide(&places));

        let paths: Vec<_> = chains.iter().map(|(_, chain)| (&chain.pieces[..], chain.space)).collect();
        let edges = CommonEdges::new(&paths, reach);
        let mut clusters = Clusters::default();
        for (((index, chain), companies), cluster) in chains.iter_mut().zip(edges.companies).zip(edges.clusters) {
            if !companies.is_empty() {
                clusters.0.insert(*index, cluster);
                chain.companies = companies;
            }
        }
        clusters
    }
}

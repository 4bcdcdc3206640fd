//! Finds the pieces that several paths have in one place.
//!
//! An outline may go on smoothly past the end of an edge that it shares. Its run has to end there all the same, or
//! it would not be equal to the run on the edge's other side.

use std::collections::HashMap;

use arcwise_geom::{Key, Piece, Sets, gather_alike};
use kurbo::Vec2;

use crate::path::Company;

/// Pieces are sorted along this unit vector. Real drawings have rows and columns, but none at one radian.
const OBLIQUE: Vec2 = Vec2::new(0.540_302_305_868_139_8, 0.841_470_984_807_896_5);

pub struct CommonEdges {
    /// For each path, the company of each of its pieces. Empty for a path that shares nothing.
    pub companies: Vec<Vec<Company>>,
    /// For each path, the first of those that common edges join it to.
    pub clusters: Vec<usize>,
}

impl CommonEdges {
    /// Each path comes with its space. Pieces within `reach` of each other are in one place.
    pub fn new(paths: &[(&[Piece], usize)], reach: f64) -> Self {
        // Each piece by its path and its position in that.
        let all = paths.iter().enumerate();
        let places: Vec<(usize, usize)> =
            all.flat_map(|(path, (pieces, _))| (0..pieces.len()).map(move |position| (path, position))).collect();
        let piece = |(path, position): (usize, usize)| &paths[path].0[position];
        let key = |&place: &(usize, usize)| Key {
            kind: paths[place.0].1,
            measure: OBLIQUE.dot(piece(place).start().midpoint(piece(place).end()).to_vec2()),
        };
        let compare = |a: usize, b: usize| {
            (places[a].0 != places[b].0 && coincide(piece(places[a]), piece(places[b]), reach)).then_some(())
        };

        let mut companies = vec![Vec::new(); paths.len()];
        let mut sets = Sets::new(paths.len());
        let mut known: HashMap<Vec<usize>, Company> = HashMap::new();
        for group in gather_alike(places.iter().map(key), reach, compare) {
            let members = group.copies.iter().map(|&(index, ())| places[index]).chain([places[group.original]]);
            let mut owners: Vec<usize> = members.clone().map(|(path, _)| path).collect();
            owners.sort_unstable();
            owners.dedup();
            let unused = Company::nth(known.len());
            let company = *known.entry(owners).or_insert(unused);
            for (path, position) in members {
                companies[path].resize(paths[path].0.len(), Company::ALONE);
                companies[path][position] = company;
                sets.unite(path, places[group.original].0);
            }
        }
        Self { companies, clusters: (0..paths.len()).map(|path| sets.root(path)).collect() }
    }
}

/// Whether the two have their ends and their middles within `reach` of each other, in either direction.
fn coincide(a: &Piece, b: &Piece, reach: f64) -> bool {
    let has_ends = |start, end| a.start().distance(start) <= reach && a.end().distance(end) <= reach;
    (has_ends(b.start(), b.end()) || has_ends(b.end(), b.start())) && a.middle().distance(b.middle()) <= reach
}

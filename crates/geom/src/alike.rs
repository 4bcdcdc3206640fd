//! Gathers things that are alike up to rounding.
//!
//! A hash cannot do that, as rounding carries values across the edges of its cells. So each thing gets a measure that
//! differs little between those that are alike, and is compared with its neighbours in the order of that measure.

use crate::parallel::Grain;
use crate::{number_key, parallel};

/// A thing is compared with at most so many originals, nearest first. This keeps a crowd from taking quadratic time.
const MOST_COMPARED: usize = 32;

/// Things can be alike only if they are of one `kind`, and their `measure` is nearly the same.
#[derive(Clone, Copy)]
pub struct Key {
    pub kind: usize,
    pub measure: f64,
}

/// Things by their positions in the list of keys. Each copy comes with what its comparison with the original gave.
pub struct Alike<T> {
    pub original: usize,
    pub copies: Vec<(usize, T)>,
}

/// The things that have copies. `compare` is given an original and a thing whose measure is within `reach` of its.
/// The result does not depend on the number of threads.
pub fn gather_alike<T: Send>(
    keys: impl Iterator<Item = Key>,
    reach: f64,
    compare: impl Fn(usize, usize) -> Option<T> + Sync,
) -> Vec<Alike<T>> {
    let mut sorted: Vec<(Key, usize)> = keys.zip(0..).collect();
    sorted.sort_by_cached_key(|(key, _)| (key.kind as u64, number_key(key.measure)));
    let gather = |crowd: &[(Key, usize)]| {
        let mut groups: Vec<(f64, Alike<T>)> = Vec::new();
        for &(key, index) in crowd {
            let near = groups.iter_mut().rev().take_while(|(measure, _)| key.measure - measure <= reach);
            match near.take(MOST_COMPARED).find_map(|(_, group)| Some((compare(group.original, index)?, group))) {
                Some((found, group)) => group.copies.push((index, found)),
                None => groups.push((key.measure, Alike { original: index, copies: Vec::new() })),
            }
        }
        groups.into_iter().map(|(_, group)| group).filter(|group| !group.copies.is_empty())
    };
    let crowds = sorted.chunk_by(|(a, _), (b, _)| a.kind == b.kind && b.measure - a.measure <= reach);
    parallel::flat_map(Grain::Coarse, crowds.filter(|crowd| crowd.len() > 1).collect::<Vec<_>>(), gather)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn copies_are_within_reach_of_their_original_and_of_its_kind() {
        let keys = [(0, 1.06), (0, 1.0), (1, 1.0), (0, 1.12), (0, 1.18), (0, 7.0)];
        let groups = gather_alike(keys.iter().map(|&(kind, measure)| Key { kind, measure }), 0.1, |_, _| Some(()));
        let found: Vec<_> = groups.into_iter().map(|group| (group.original, group.copies)).collect();
        assert_eq!(found, [(1, vec![(0, ())]), (3, vec![(4, ())])]);
    }
}

//! Shares a list of work between the threads of the current rayon pool, with results in the order of the list.
//!
//! rayon's own iterators are compiled anew for each closure, at some 40 kB each, which came to a seventh of this
//! crate's code. Here rayon only starts the workers. Each of those takes one share of the list after another:
//!
//! ```text
//!   shares     0 1 2 3 4 5 6
//!   worker A   0-----3 4 5        A slow share holds up only its own worker.
//!   worker B     1 2-----6
//! ```

use std::sync::{Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;

use crate::sorting::sort_by_key;

/// A long list is dealt out in so many shares, as its items may differ a thousandfold in the work that they take.
const SHARES: usize = 256;

/// How much work one item usually is.
#[derive(Clone, Copy)]
pub enum Grain {
    /// Enough to be worth waking another thread for, such as the fit of a path.
    Coarse,
    /// About a microsecond.
    Fine,
}

impl Grain {
    fn least_share(self) -> usize {
        match self {
            Self::Coarse => 1,
            Self::Fine => 64,
        }
    }
}

/// What `work` gives for each item.
pub fn map<I, T: Send>(
    grain: Grain,
    items: impl IntoIterator<Item = I, IntoIter: ExactSizeIterator + Send>,
    work: impl Fn(I) -> T + Sync,
) -> Vec<T> {
    let mut items = items.into_iter();
    let count = items.len();
    share_out(grain, &mut items, count, &|item, results| results.push(work(item)))
}

/// All that `work` gives for each item, in one list.
pub fn flat_map<I, R: IntoIterator<Item: Send>>(
    grain: Grain,
    items: impl IntoIterator<Item = I, IntoIter: ExactSizeIterator + Send>,
    work: impl Fn(I) -> R + Sync,
) -> Vec<R::Item> {
    let mut items = items.into_iter();
    share_out(grain, &mut items, 0, &|item, results| results.extend(work(item)))
}

type Items<'a, I> = &'a mut (dyn ExactSizeIterator<Item = I> + Send);

/// The results of one worker.
struct Harvest<T> {
    results: Vec<T>,
    /// For each share that it took, how many items were waiting at the time, and how many results it gave.
    shares: Vec<(usize, usize)>,
}

/// `expected` is the number of results, where that is known.
#[inline(never)]
fn share_out<I, T: Send>(
    grain: Grain,
    items: Items<I>,
    expected: usize,
    work: &(dyn Fn(I, &mut Vec<T>) + Sync),
) -> Vec<T> {
    let share = items.len().div_ceil(SHARES).max(grain.least_share());
    let workers = rayon::current_num_threads().min(items.len() / share);
    if workers < 2 {
        let mut results = Vec::with_capacity(expected);
        items.for_each(|item| work(item, &mut results));
        return results;
    }

    let items = Mutex::new(items);
    let harvests = Mutex::new(Vec::new());
    run_workers(workers, &|| {
        let mut own = Harvest { results: Vec::new(), shares: Vec::new() };
        let mut taken = Vec::with_capacity(share);
        while let Some(waiting) = take_share(&items, share, &mut taken) {
            own.results.reserve(expected.div_ceil(workers).saturating_sub(own.results.len()));
            let first = own.results.len();
            taken.drain(..).for_each(|item| work(item, &mut own.results));
            own.shares.push((waiting, own.results.len() - first));
        }
        if !own.shares.is_empty() {
            locked(&harvests).push(own);
        }
    });
    in_order(harvests.into_inner().unwrap_or_else(PoisonError::into_inner))
}

/// Moves the next `share` of the items to `taken`. Returns how many were waiting, unless none were.
fn take_share<I>(items: &Mutex<Items<I>>, share: usize, taken: &mut Vec<I>) -> Option<usize> {
    let mut items = locked(items);
    let waiting = items.len();
    taken.extend(std::iter::from_fn(|| items.next()).take(share));
    (waiting > 0).then_some(waiting)
}

fn in_order<T>(mut harvests: Vec<Harvest<T>>) -> Vec<T> {
    // While the other threads are busy with files of their own, one worker does it all.
    if let [only] = &mut harvests[..] {
        return std::mem::take(&mut only.results);
    }
    let turns = turns(&harvests.iter().map(|harvest| &harvest.shares[..]).collect::<Vec<_>>());
    let mut all = Vec::with_capacity(harvests.iter().map(|harvest| harvest.results.len()).sum());
    let mut results: Vec<_> = harvests.into_iter().map(|harvest| harvest.results.into_iter()).collect();
    for (worker, count) in turns {
        all.extend(results[worker].by_ref().take(count));
    }
    all
}

/// For each share in the order of the list, its worker and the number of its results.
fn turns(shares_of_workers: &[&[(usize, usize)]]) -> Vec<(usize, usize)> {
    let mut turns = Vec::new();
    for (worker, shares) in shares_of_workers.iter().enumerate() {
        turns.extend(shares.iter().map(|&(waiting, count)| (waiting, worker, count)));
    }
    sort_by_key(&mut turns, |&(waiting, ..)| std::cmp::Reverse(waiting));
    turns.into_iter().map(|(_, worker, count)| (worker, count)).collect()
}

/// A worker that no thread is free for runs after the others, and finds nothing left to do.
#[inline(never)]
fn run_workers(count: usize, worker: &(dyn Fn() + Sync)) {
    (0..count).into_par_iter().with_max_len(1).for_each(|_| worker());
}

/// A panic in another worker reaches the caller through rayon, so a poisoned lock needs no error of its own.
fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_keep_the_order_of_the_list_on_any_number_of_threads() {
        let repeated = |item: usize| {
            // So that the workers take turns, even on one core.
            std::thread::yield_now();
            vec![item; item % 3]
        };
        for threads in [1, 2, 5] {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            for (count, grain) in [0, 1, 2, 130, 1000].into_iter().flat_map(|n| [(n, Grain::Coarse), (n, Grain::Fine)])
            {
                let expected: Vec<Vec<usize>> = (0..count).map(repeated).collect();
                assert_eq!(pool.install(|| map(grain, 0..count, repeated)), expected);
                assert_eq!(pool.install(|| flat_map(grain, 0..count, repeated)), expected.concat());
            }
        }
    }
}

//! Shares work between the threads of the current rayon pool. Without the feature `threads`, this thread does it all.

#[cfg(feature = "threads")]
pub use rayon::join;
#[cfg(feature = "threads")]
use rayon::prelude::*;

/// How much work one item usually is.
#[derive(Clone, Copy)]
pub enum Grain {
    /// Enough to be worth waking another thread for, such as the fit of a path.
    Coarse = 1,
    /// About a microsecond, so that a thread takes this many at a time.
    Fine = 64,
}

/// What `work` gives for each item, in their order.
#[cfg(feature = "threads")]
pub fn map<I: Send, T: Send>(grain: Grain, items: impl IntoIterator<Item = I>, work: impl Fn(I) -> T + Sync) -> Vec<T> {
    /// Items may differ a thousandfold in their work, so a list is cut into this many shares, however few threads there are.
    const SHARES: usize = 256;

    let items: Vec<I> = items.into_iter().collect();
    let share = items.len().div_ceil(SHARES).max(grain as usize);
    if items.len() < 2 * share || rayon::current_num_threads() < 2 {
        return items.into_iter().map(work).collect();
    }
    let mut results = Vec::new();
    items.into_par_iter().with_min_len(share).with_max_len(share).map(&work).collect_into_vec(&mut results);
    results
}

#[cfg(not(feature = "threads"))]
pub fn map<I: Send, T: Send>(_: Grain, items: impl IntoIterator<Item = I>, work: impl Fn(I) -> T + Sync) -> Vec<T> {
    items.into_iter().map(work).collect()
}

/// All that `work` gives for each item, in one list.
pub fn flat_map<I: Send, R: IntoIterator<Item: Send>>(
    grain: Grain,
    items: impl IntoIterator<Item = I>,
    work: impl Fn(I) -> R + Sync,
) -> Vec<R::Item> {
    map(grain, items, |item| Vec::from_iter(work(item))).into_iter().flatten().collect()
}

#[cfg(not(feature = "threads"))]
pub fn join<A, B>(first: impl FnOnce() -> A + Send, second: impl FnOnce() -> B + Send) -> (A, B) {
    (first(), second())
}

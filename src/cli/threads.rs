//! The threads, and how files are shared between them.

use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::Result;

/// This thread is one of the `threads`, so that a small file is not handed back and forth.
pub fn start_threads(threads: Option<u16>) -> Result<()> {
    let builder = rayon::ThreadPoolBuilder::new().num_threads(threads.map_or(0, usize::from));
    // Unlike the global pool, this one does not wait for its threads to start. It lasts as long as the process.
    std::mem::forget(builder.stack_size(8 << 20).use_current_thread().build()?);
    Ok(())
}

/// Calls `work` with each index, largest `size` first, on every thread. A thread holds one file at a time, and
/// helps with the others' files once none are left.
pub fn largest_first(sizes: impl Iterator<Item = u64>, work: impl Fn(usize) + Sync) {
    let mut order: Vec<(u64, usize)> = sizes.zip(0..).collect();
    order.sort_by_key(|&(size, _)| std::cmp::Reverse(size));
    let next = AtomicUsize::new(0);
    let drain = || {
        while let Some(&(_, index)) = order.get(next.fetch_add(1, Ordering::Relaxed)) {
            work(index);
        }
    };
    if order.len() < 2 { drain() } else { drop(rayon::broadcast(|_| drain())) }
}

//! Renders a large file on all threads, a bounded part at a time.

use std::io::{self, Write};
use std::ops::Range;

use arcwise_geom::parallel;
use arcwise_geom::parallel::Grain;

/// Output is rendered in batches of about this many segments, which bounds the memory that it takes.
const BATCH_SEGMENTS: usize = 2048;
const BATCHES_IN_FLIGHT: usize = 16;

/// Renders `count` items in batches on all threads, and writes them in order.
pub fn write_in_parallel(
    count: usize,
    segments: impl Fn(usize) -> usize,
    render: impl Fn(Range<usize>) -> Vec<u8> + Sync,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut batches = Vec::new();
    let mut first = 0;
    let mut load = 0;
    for index in 0..count {
        load += segments(index);
        if load >= BATCH_SEGMENTS || index + 1 == count {
            batches.push(first..index + 1);
            first = index + 1;
            load = 0;
        }
    }
    if let [only] = &batches[..] {
        return out.write_all(&render(only.clone()));
    }
    let mut rendered: Vec<Vec<u8>> = Vec::new();
    for group in batches.chunks(BATCHES_IN_FLIGHT) {
        // This thread writes the last group while the others start on the next.
        let mut next = Vec::new();
        rayon::in_place_scope(|scope| {
            scope.spawn(|_| next = parallel::map(Grain::Coarse, group, |batch| render(batch.clone())));
            rendered.iter().try_for_each(|bytes| out.write_all(bytes))
        })?;
        rendered = next;
    }
    rendered.iter().try_for_each(|bytes| out.write_all(bytes))
}

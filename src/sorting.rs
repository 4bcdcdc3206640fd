//! Stable sorts that are compiled once.
//!
//! The standard library compiles its sorts anew for each closure, at some 14 kB each, which came to a fifth of this
//! crate's code. Here only the positions of the items are sorted, by one function. That is a little slower, so the
//! few sorts that a profile shows keep the standard library's.

use std::cmp::Ordering;

use rayon::slice::ParallelSliceMut;
use smallvec::SmallVec;

/// Most lists are this short, and then need no allocation.
const SHORT: usize = 8;
/// A longer list is worth sharing between threads.
const LONG: usize = 1 << 14;

/// Sorts by a key that is worked out once for each item.
pub fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl FnMut(&T) -> K) {
    if items.len() < 2 {
        return;
    }
    let keys: SmallVec<[K; SHORT]> = items.iter().map(key).collect();
    let keys = &keys[..];
    arrange(keys.len(), &|a, b| keys[a].cmp(&keys[b]), &mut |a, b| items.swap(a, b));
}

/// Sorts from the least number to the greatest.
pub fn sort_by_number<T>(items: &mut [T], number: impl Fn(&T) -> f64) {
    sort_by_key(items, |item| number_key(number(item)));
}

/// The same for long lists in hot places, whose key is a class and a number. It compares without a call.
pub fn sort_many<T: Copy>(items: &mut [T], key: impl Fn(&T) -> (u64, i64)) {
    let Some((first_class, _)) = items.first().map(&key) else { return };
    sort_by_integer(items, |item| key(item).1.abs_diff(i64::MIN));
    if items.iter().any(|item| key(item).0 != first_class) {
        sort_by_integer(items, |item| key(item).0);
    }
}

fn sort_by_integer<T: Copy>(items: &mut [T], key: impl Fn(&T) -> u64) {
    // The position stands below the key, so one comparison does, and equal keys keep their order.
    let entry = |(item, position): (&T, u64)| u128::from(key(item)) << 64 | u128::from(position);
    let mut entries: SmallVec<[u128; SHORT]> = items.iter().zip(0..).map(entry).collect();
    sort_entries(&mut entries);
    let unsorted = SmallVec::<[T; SHORT]>::from_slice(items);
    for (item, &entry) in items.iter_mut().zip(&entries) {
        *item = unsorted[entry as u64 as usize];
    }
}

#[inline(never)]
fn sort_entries(entries: &mut [u128]) {
    if entries.len() < LONG { entries.sort_unstable() } else { entries.par_sort_unstable() }
}

/// An integer that sorts as `value` does.
pub fn number_key(value: f64) -> i64 {
    let bits = value.to_bits() as i64;
    if bits < 0 { bits ^ i64::MAX } else { bits }
}

/// Brings `count` items into the `order` of their original positions, by calls of `swap`.
#[inline(never)]
fn arrange(count: usize, order: &dyn Fn(usize, usize) -> Ordering, swap: &mut dyn FnMut(usize, usize)) {
    // For each place, the position of the item that belongs there.
    let mut sources: SmallVec<[usize; SHORT]> = (0..count).collect();
    sources.sort_by(|&a, &b| order(a, b));
    for first in 0..count {
        // Each swap settles one place, and carries the first item on until its own place comes up.
        let mut place = first;
        while sources[place] != first {
            let source = std::mem::replace(&mut sources[place], place);
            swap(place, source);
            place = source;
        }
        sources[place] = place;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_short_list_is_sorted_as_the_standard_library_sorts_it() {
        const NUMBERS: [f64; 4] = [0.5, -0.0, -3.0, 0.0];
        for length in 0..7 {
            for digits in 0..4usize.pow(length) {
                let item = |place: u32| (NUMBERS[digits / 4usize.pow(place) % 4], place);
                let mut own: Vec<(f64, u32)> = (0..length).map(item).collect();
                let mut many = own.clone();
                let mut expected = own.clone();
                sort_many(&mut many, |item| (0, number_key(item.0)));
                sort_by_number(&mut own, |item| item.0);
                expected.sort_by(|a, b| a.0.total_cmp(&b.0));
                assert_eq!(own, expected);
                assert_eq!(many, expected);
                sort_many(&mut many, |item| (u64::from(item.1 % 2), number_key(item.0)));
                expected.sort_by_key(|item| item.1 % 2);
                assert_eq!(many, expected);
            }
        }
    }
}

//! Takes entities out of a file and states its unit, and leaves every other byte as it is.
//!
//! This comes before the file is read for its conversion, so that the editor sees only what stays.

mod fates;
mod header;

use std::collections::BTreeMap;

use arcwise_drawing::{Error, Sieve, Unit};

use super::entities::references::{self, Patch};
use super::entities::structure::Structure;
use super::tags::File;
use crate::interface::Pruned;

pub fn prune(bytes: &[u8], sieve: Option<&dyn Sieve>, unit: Option<Unit>) -> Result<Pruned, Error> {
    let file = File::new(bytes);
    let structure = Structure::scan(file).map_err(|fault| file.error(fault))?;
    let dropped = sieve.map_or(Ok(Vec::new()), |sieve| fates::dropped(file, &structure, sieve))?;
    let mut patches = references::removals(file, &structure, &dropped);
    patches.extend(unit.into_iter().flat_map(|unit| header::stating(file, unit)));
    let mut left_out = BTreeMap::new();
    for record in &dropped {
        *left_out.entry(record.name(file)).or_default() += 1;
    }
    Ok(Pruned { bytes: patched(bytes, patches), left_out })
}

fn patched(bytes: &[u8], mut patches: Vec<Patch>) -> Vec<u8> {
    patches.sort_by_key(|(span, _)| (span.start, std::cmp::Reverse(span.end)));
    let mut out = Vec::with_capacity(bytes.len());
    let mut copied = 0;
    for (span, replacement) in patches {
        // A pointer inside a record that goes needs no patch.
        if span.start >= copied {
            out.extend_from_slice(&bytes[copied..span.start]);
            out.extend(replacement);
            copied = span.end;
        }
    }
    out.extend_from_slice(&bytes[copied..]);
    out
}

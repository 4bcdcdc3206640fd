//! DIMENSION: the factor between what it measures and what it says.

use super::record::Record;
use super::structure::Structure;
use crate::dxf::tags::{File, Tag};

/// The group of `DIMLFAC` in a style, and its number in an entity's overrides.
const LENGTH_FACTOR: i32 = 144;
/// The kinds that measure angles, in the low bits of group 70.
const ANGULAR: [i32; 2] = [2, 5];

/// None for one that measures no length, or whose factor cannot be read. One below 0 applies only on paper.
pub fn length_factor(file: File, structure: &Structure, record: &Record) -> Option<f64> {
    let first = |record: &Record, code: i32| file.tags(record.span()).find(|tag| tag.code == code);
    if ANGULAR.contains(&(first(record, 70)?.integer().ok()? & 7)) {
        return None;
    }
    let overrides: Vec<Tag> = file.tags(record.span()).filter(|tag| tag.code >= 1000).collect();
    let is_its_own = |pair: &&[Tag]| {
        pair[0].code == 1070 && pair[1].code == 1040 && pair[0].integer().is_ok_and(|code| code == LENGTH_FACTOR)
    };
    let of_style = || first(structure.dimension_styles.get(&structure.key(first(record, 3)?.word()))?, LENGTH_FACTOR);
    let factor = overrides.windows(2).find(is_its_own).map(|pair| pair[1]).or_else(of_style)?;
    factor.number().ok().filter(|&factor| factor > 0.0)
}

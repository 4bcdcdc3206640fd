//! Makes a header state a unit, whether it has another, has none, or is missing itself.

use arcwise_drawing::Unit;

use crate::dxf::entities::references::Patch;
use crate::dxf::tags::{File, Tag, TagWriter};
use crate::dxf::units::header_codes;

pub fn stating(file: File, unit: Unit) -> Vec<Patch> {
    let is = |tag: &Tag, code: i32, word: &str| tag.code == code && tag.word().eq_ignore_ascii_case(word.as_bytes());
    let first_section: Vec<Tag> =
        file.all_tags().skip_while(|tag| tag.code != 0).take_while(|tag| !is(tag, 0, "ENDSEC")).collect();
    let has_header = first_section.iter().find(|tag| tag.code == 2).is_some_and(|name| is(name, 2, "HEADER"));
    let mut patches = Vec::new();
    let mut missing = TagWriter::new(file.encoding);
    for (variable, code) in ["$INSUNITS", "$MEASUREMENT"].into_iter().zip(header_codes(unit.mm())) {
        let values = first_section.windows(2).filter(|pair| is(&pair[0], 9, variable) && pair[1].code == 70);
        let mut value = TagWriter::new(file.encoding);
        value.integer(70, code);
        let known = patches.len();
        patches.extend(values.map(|pair| (pair[1].span(), value.bytes.clone())));
        if patches.len() == known {
            missing.text(9, variable);
            missing.integer(70, code);
        }
    }
    let Some((first, last)) = first_section.first().zip(first_section.last()) else { return patches };
    if has_header {
        patches.push((last.end..last.end, missing.bytes));
    } else {
        let mut section = TagWriter::new(file.encoding);
        section.text(0, "SECTION");
        section.text(2, "HEADER");
        section.bytes.extend(missing.bytes);
        section.text(0, "ENDSEC");
        patches.push((first.start..first.start, section.bytes));
    }
    patches
}

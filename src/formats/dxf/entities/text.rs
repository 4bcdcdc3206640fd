//! TEXT, MTEXT and the attributes of an INSERT, as plain lines at a place.

use kurbo::Affine;

use super::common::{Common, Numbers, Properties};
use super::frame::Frame;
use super::record::Record;
use super::structure::Structure;
use crate::drawing::{Anchor, Label, StyleId};
use crate::formats::dxf::tags::{Fault, File};

const ATTRIBUTE_INVISIBLE: i32 = 1;

/// The label, without its style, and its properties. None for an invisible attribute or one that is empty.
pub fn read<'a>(
    file: File<'a>,
    structure: &Structure,
    record: &Record,
    frame: &Frame,
) -> Result<Option<(Label, Properties<'a>)>, Fault> {
    let name = record.name(file);
    let kind = ["MTEXT", "ATTRIB"].into_iter().find(|kind| *kind == name).unwrap_or("TEXT");
    let (mut numbers, mut raw, mut is_embedded) = (Numbers::new(), Vec::new(), false);
    let common = Common::read(file, record, |tag| {
        is_embedded |= tag.code == 101;
        match tag.code {
            _ if is_embedded => {}
            1 | 3 => raw.extend_from_slice(tag.value),
            // Some programs write 1e20 for the width of an MTEXT that never wraps.
            41..=43 | 46 if kind == "MTEXT" => {}
            _ => numbers.take(tag)?,
        }
        Ok(())
    })?;
    if kind == "ATTRIB" && (raw.is_empty() || numbers.flags(70) & ATTRIBUTE_INVISIBLE != 0) {
        return Ok(None);
    }
    let text = without_percent_codes(&structure.decode(&raw));
    let height = Some(numbers.get(40)).filter(|&height| height > 0.0).unwrap_or(1.0);
    let object = Frame::object(common.extrusion);
    let anchors = [Anchor::Start, Anchor::Middle, Anchor::End];
    // `drop` is how far the first baseline lies below the entity's point, in heights.
    let (lines, place, anchor, drop, width) = if kind == "MTEXT" {
        let lines: Vec<String> = without_formatting(&text).split('\n').map(String::from).collect();
        let attachment = (numbers.flags(71).clamp(1, 9) - 1) as usize;
        let total = 1.0 + (lines.len() - 1) as f64 * Label::LINE_SPACING;
        let angle = if numbers.has(11) { numbers.get(21).atan2(numbers.get(11)).to_degrees() } else { numbers.get(50) };
        let axes = if numbers.has(11) { Frame::rotate(angle) } else { object.after(&Frame::rotate(angle)) };
        let place = Frame::translate(numbers.point(10)).after(&axes);
        (lines, place, anchors[attachment % 3], 1.0 - total * (attachment / 3) as f64 / 2.0, 1.0)
    } else {
        let (across, up) = (numbers.flags(72), numbers.flags(if kind == "ATTRIB" { 74 } else { 73 }));
        let is_aligned = (across != 0 || up != 0) && !matches!(across, 3 | 5) && numbers.has(11);
        let point = numbers.point(if is_aligned { 11 } else { 10 });
        let place = object.after(&Frame::translate(point)).after(&Frame::rotate(numbers.get(50)));
        let (anchor, drop) = match (across, up) {
            _ if !is_aligned => (Anchor::Start, 0.0),
            (4, _) => (Anchor::Middle, 0.5),
            _ => (anchors[across.clamp(0, 2) as usize], [0.0, -0.3, 0.5, 1.0][up.clamp(0, 3) as usize]),
        };
        (vec![text], place, anchor, drop, Some(numbers.get(41)).filter(|&width| width > 0.0).unwrap_or(1.0))
    };
    let map = frame.after(&place).projected()
        * Affine::scale_non_uniform(height * width, height)
        * Affine::translate((0.0, -drop));
    Ok(Some((Label { lines, map, anchor, style: StyleId::default(), kind }, common.properties)))
}

fn without_percent_codes(text: &str) -> String {
    let mut parts = text.split("%%");
    let first = parts.next().unwrap_or_default().to_string();
    parts.fold(first, |plain, part| {
        let meaning = match part.chars().next().map(|code| code.to_ascii_lowercase()) {
            Some('c') => "Ø",
            Some('d') => "°",
            Some('p') => "±",
            Some('u' | 'o' | 'k') => "",
            _ => return plain + "%%" + part,
        };
        plain + meaning + &part[1..]
    })
}

/// MTEXT without its fonts, heights and braces.
fn without_formatting(text: &str) -> String {
    let (mut plain, mut rest) = (String::new(), text.chars());
    while let Some(c) = rest.next() {
        match c {
            '{' | '}' => {}
            '\\' => match rest.next() {
                Some('P' | 'N' | 'X') => plain.push('\n'),
                Some('~') => plain.push(' '),
                Some('L' | 'l' | 'O' | 'o' | 'K' | 'k') | None => {}
                Some('S') => plain
                    .extend(rest.by_ref().take_while(|&c| c != ';').map(|c| if "^#".contains(c) { '/' } else { c })),
                Some(code) if code.is_ascii_alphabetic() => drop(rest.by_ref().find(|&c| c == ';')),
                Some(escaped) => plain.push(escaped),
            },
            _ => plain.push(c),
        }
    }
    plain
}

//! TEXT, MTEXT and the attributes of an INSERT: what they say, where, and how it is aligned.

use std::rc::Rc;

use arcwise_drawing::{Anchor, Label, StyleId};
use kurbo::{Affine, Vec2};

use super::common::{Common, Numbers, Properties};
use super::frame::{Frame, Point3, cross, normalized};
use super::record::Record;
use super::structure::Structure;
use super::text_codes::{self, Look, Paragraph};
use super::text_style::TextStyle;
use crate::dxf::tags::{Fault, File, Tag};

const ATTRIBUTE_INVISIBLE: i32 = 1;
const ATTRIBUTE_CONSTANT: i32 = 2;
const BACKWARD: i32 = 2;
const UPSIDE_DOWN: i32 = 4;
const EXACT_SPACING: i32 = 2;
const TOP_TO_BOTTOM: i32 = 3;
/// A group of the object that is embedded in an MTEXT.
const COLUMN_COUNT: i32 = 72;
/// How far letters reach below the baseline, in heights, where the font is not known.
const USUAL_DESCENT: f64 = 0.3;
const ANCHORS: [Anchor; 3] = [Anchor::Start, Anchor::Middle, Anchor::End];

pub struct Text<'a> {
    pub kind: &'static str,
    pub properties: Properties<'a>,
    /// With its formatting codes.
    content: String,
    /// How its letters look, until a formatting code changes that.
    pub look: Look,
    pub layout: Layout,
    /// From the text's own plane, with its point at the origin and its lines along x.
    pub place: Frame,
    /// 1 or -1 along each axis.
    pub mirror: Vec2,
    /// Whether it runs downward or in columns.
    pub has_other_flow: bool,
}

#[derive(Clone, Copy)]
pub enum Layout {
    /// One line, with the text's point at this place in it.
    Line(Anchor, Level),
    /// One line that is stretched to a length, in its width alone if it keeps its height.
    Stretched {
        length: f64,
        keeps_height: bool,
    },
    Paragraphs(TextBox),
}

#[derive(Clone, Copy)]
pub enum Level {
    Baseline,
    Descenders,
    HalfCapitals,
    Capitals,
    /// Halfway up what is painted.
    HalfInk,
}

#[derive(Clone, Copy)]
pub struct TextBox {
    pub anchor: Anchor,
    /// The share of the box's height that lies above the text's point.
    pub share_above: f64,
    /// None if lines do not wrap.
    pub width: Option<f64>,
    /// A factor on the usual distance of lines.
    pub spacing: f64,
    /// Whether taller letters leave that distance as it is.
    pub is_spacing_exact: bool,
}

/// The groups of one entity, or of the MTEXT that is embedded in it.
struct Groups<'a> {
    numbers: Numbers,
    content: Vec<u8>,
    style: &'a [u8],
    is_mtext: bool,
}

impl<'a> Groups<'a> {
    fn new(is_mtext: bool) -> Self {
        Self { numbers: Numbers::new(), content: Vec::new(), style: b"", is_mtext }
    }

    fn take(&mut self, tag: &Tag<'a>) -> Result<(), Fault> {
        match tag.code {
            1 => self.content.extend_from_slice(tag.value),
            3 if self.is_mtext => self.content.extend_from_slice(tag.value),
            7 => self.style = tag.word(),
            // Some programs write 1e20 for the width of an MTEXT that never wraps.
            41..=43 | 46 if self.is_mtext && tag.number().is_err() => {}
            _ => self.numbers.take(tag)?,
        }
        Ok(())
    }

    fn positive(&self, code: usize) -> Option<f64> {
        Some(self.numbers.get(code)).filter(|&value| value > 0.0)
    }

    /// A TEXT has its own proportions, and an MTEXT those of its style.
    fn look(&self, style: &TextStyle) -> Look {
        let height = self.positive(40).or(style.height).unwrap_or(1.0);
        let width_factor = if self.is_mtext { style.width_factor } else { self.positive(41) };
        Look {
            width_factor: width_factor.unwrap_or(1.0),
            oblique: if self.is_mtext { style.oblique } else { self.numbers.get(51) },
            ..Look::plain(Rc::new(style.typeface.clone()), height)
        }
    }
}

impl<'a> Text<'a> {
    /// None for an attribute that is invisible or empty, and for the definition of one that is not constant.
    pub fn read(file: File<'a>, structure: &Structure, record: &Record) -> Result<Option<Self>, Fault> {
        let name = record.name(file);
        let kind = ["MTEXT", "ATTRIB", "ATTDEF"].into_iter().find(|kind| *kind == name).unwrap_or("TEXT");
        let is_attribute = matches!(kind, "ATTRIB" | "ATTDEF");
        let mut groups = Groups::new(kind == "MTEXT");
        let mut embedded = None;
        let mut is_past_text = false;
        // An attribute of several lines holds an MTEXT. What an MTEXT holds describes its columns.
        let common = Common::read(file, record, |tag| {
            is_past_text |= tag.code == 100 && tag.word().starts_with(b"AcDbAttribute");
            if tag.code == 101 {
                embedded = Some(Groups::new(true));
            }
            match &mut embedded {
                Some(lines) if is_attribute => lines.take(tag),
                // Only their number matters, and their sizes may be 1e20.
                Some(columns) if tag.code == COLUMN_COUNT => columns.take(tag),
                Some(_) => Ok(()),
                // An attribute's own groups repeat some codes of its text, with other meanings.
                None if is_past_text && matches!(tag.code, 11 | 21 | 31 | 71 | 72) => Ok(()),
                None => groups.take(tag),
            }
        })?;
        let flags = groups.numbers.flags(70);
        let mut has_columns = groups.is_mtext && groups.numbers.flags(76) > 1;
        match embedded {
            Some(lines) if is_attribute && !lines.content.is_empty() => groups = lines,
            Some(columns) => has_columns = groups.is_mtext && columns.numbers.flags(COLUMN_COUNT as usize) > 1,
            None => {}
        }
        let is_unseen = groups.content.is_empty() || flags & ATTRIBUTE_INVISIBLE != 0;
        if (is_attribute && is_unseen) || (kind == "ATTDEF" && flags & ATTRIBUTE_CONSTANT == 0) {
            return Ok(None);
        }
        let style = structure.text_style(groups.style).cloned().unwrap_or_default();
        let numbers = &groups.numbers;
        let (layout, place) = if groups.is_mtext {
            (Layout::Paragraphs(text_box(&groups)), place_of_paragraphs(numbers, common.extrusion))
        } else {
            let (layout, place) = line(numbers, numbers.flags(if is_attribute { 74 } else { 73 }));
            (layout, Frame::object(common.extrusion).after(&place))
        };
        let sign = |flag: i32| if !groups.is_mtext && numbers.flags(71) & flag != 0 { -1.0 } else { 1.0 };
        Ok(Some(Self {
            kind,
            properties: common.properties,
            content: structure.decode(&groups.content),
            look: groups.look(&style),
            layout,
            place,
            mirror: Vec2::new(sign(BACKWARD), sign(UPSIDE_DOWN)),
            has_other_flow: has_columns || style.is_vertical || (groups.is_mtext && numbers.flags(72) == TOP_TO_BOTTOM),
        }))
    }

    /// As a CAD program shows them. A DXF writes a control character as a caret and a letter.
    pub fn paragraphs(&self) -> Vec<Paragraph> {
        self.parsed(&self.content.replace("^I", "\t").replace("^J", "\n").replace("^ ", "^"))
    }

    fn parsed(&self, content: &str) -> Vec<Paragraph> {
        match self.layout {
            Layout::Paragraphs(_) => text_codes::paragraphs(content, &self.look),
            _ => vec![text_codes::line(content, &self.look)],
        }
    }

    /// As plain lines. `frame` is from the entity's surroundings to the sheet.
    pub fn label(&self, frame: &Frame, style: StyleId) -> Label {
        let lines: Vec<String> = self.parsed(&self.content).iter().map(Paragraph::plain).collect();
        // `drop` is how far the first baseline lies below the entity's point, in heights.
        let (anchor, drop) = match self.layout {
            Layout::Paragraphs(TextBox { anchor, share_above, .. }) => {
                let total = 1.0 + (lines.len() - 1) as f64 * Label::LINE_SPACING;
                (anchor, 1.0 - total * share_above)
            }
            Layout::Stretched { .. } => (Anchor::Start, 0.0),
            Layout::Line(anchor, Level::Baseline) => (anchor, 0.0),
            Layout::Line(anchor, Level::Descenders) => (anchor, -USUAL_DESCENT),
            Layout::Line(anchor, Level::HalfCapitals | Level::HalfInk) => (anchor, 0.5),
            Layout::Line(anchor, Level::Capitals) => (anchor, 1.0),
        };
        let Look { height, width_factor, .. } = self.look;
        let map = frame.after(&self.place).projected()
            * Affine::scale_non_uniform(height * width_factor, height)
            * Affine::translate((0.0, -drop));
        Label { lines, map, anchor, style, kind: self.kind }
    }
}

/// The layout of a single line, and its place in object coordinates. `up` is its vertical alignment.
fn line(numbers: &Numbers, up: i32) -> (Layout, Frame) {
    const ALIGNED: i32 = 3;
    const MIDDLE: i32 = 4;
    const FIT: i32 = 5;
    let across = numbers.flags(72);
    let at = |code: usize, degrees: f64| Frame::translate(numbers.point(code)).after(&Frame::rotate(degrees));
    let turned_at = |code: usize| at(code, numbers.get(50));
    let unaligned = (Layout::Line(Anchor::Start, Level::Baseline), turned_at(10));
    let span = Vec2::new(numbers.get(11) - numbers.get(10), numbers.get(21) - numbers.get(20));
    match (across, up) {
        _ if !numbers.has(11) => unaligned,
        (0, 0) => unaligned,
        (ALIGNED | FIT, _) if span == Vec2::ZERO => unaligned,
        (ALIGNED | FIT, _) => {
            let layout = Layout::Stretched { length: span.hypot(), keeps_height: across == FIT };
            (layout, at(10, span.atan2().to_degrees()))
        }
        (MIDDLE, _) => (Layout::Line(Anchor::Middle, Level::HalfInk), turned_at(11)),
        _ => {
            let levels = [Level::Baseline, Level::Descenders, Level::HalfCapitals, Level::Capitals];
            (Layout::Line(ANCHORS[across.clamp(0, 2) as usize], levels[up.clamp(0, 3) as usize]), turned_at(11))
        }
    }
}

fn text_box(groups: &Groups) -> TextBox {
    // The nine attachment points run in rows from the top left.
    let attachment = (groups.numbers.flags(71).clamp(1, 9) - 1) as usize;
    TextBox {
        anchor: ANCHORS[attachment % 3],
        share_above: (attachment / 3) as f64 / 2.0,
        width: groups.positive(41),
        spacing: groups.positive(44).unwrap_or(1.0),
        is_spacing_exact: groups.numbers.flags(73) == EXACT_SPACING,
    }
}

/// Unlike those of a TEXT, the point and the direction of an MTEXT are in world coordinates.
fn place_of_paragraphs(numbers: &Numbers, extrusion: Point3) -> Frame {
    let object = Frame::object(extrusion);
    let normal = object.direction([0.0, 0.0, 1.0]);
    let axes = match normalized(cross(normal, [11, 21, 31].map(|code| numbers.get(code)))) {
        Some(up) => Frame::with_axes([cross(up, normal), up, normal]),
        None => object.after(&Frame::rotate(numbers.get(50))),
    };
    Frame::translate(numbers.point(10)).after(&axes)
}

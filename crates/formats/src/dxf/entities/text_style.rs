//! An entry of the STYLE table: the font of a text, and its usual proportions.

use super::record::Record;
use crate::dxf::tags::File;
use crate::fonts::Typeface;

const VERTICAL: i32 = 4;
/// The bits of AutoCAD's group 1071, which follows the family in the XDATA.
const ITALIC: i32 = 1 << 24;
const BOLD: i32 = 1 << 25;

#[derive(Clone, Default)]
pub struct TextStyle {
    pub typeface: Typeface,
    pub height: Option<f64>,
    pub width_factor: Option<f64>,
    /// In degrees.
    pub oblique: f64,
    pub is_vertical: bool,
}

impl TextStyle {
    /// A number that cannot be read counts as absent, as the text itself has most of them too.
    pub fn read(file: File, record: &Record, decode: impl Fn(&[u8]) -> String) -> Self {
        let mut style = Self::default();
        let mut application: &[u8] = b"";
        for tag in file.tags(record.span()) {
            let positive = || tag.number().ok().filter(|&value| value > 0.0);
            let has_bit = |bit: i32| tag.integer().is_ok_and(|flags| flags & bit != 0);
            match tag.code {
                3 => style.typeface.file = decode(tag.word()),
                40 => style.height = positive(),
                41 => style.width_factor = positive(),
                50 => style.oblique = tag.number().unwrap_or(0.0),
                70 => style.is_vertical = has_bit(VERTICAL),
                1001 => application = tag.word(),
                1000 if application == b"ACAD" => style.typeface.family = decode(tag.word()),
                1071 if application == b"ACAD" => {
                    style.typeface.is_bold = has_bit(BOLD);
                    style.typeface.is_italic = has_bit(ITALIC);
                }
                _ => {}
            }
        }
        style
    }
}

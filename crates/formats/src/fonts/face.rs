//! The installed face that stands for a drawing's font, and words set in it as CAD programs do: sized by the height
//! of their capitals, with no kerning and no ligatures.

use arcwise_drawing::Notes;
use kurbo::Affine;
use svg::node::element::Text;
use usvg::fontdb::{FaceInfo, Family, Query, Source, Style, Weight};

use super::installed::{FONTS, NO_FONTS, selecting};
use super::outlines::{glyphs, lay_out};
use super::typeface::{Typeface, Word};

/// usvg works in f32. At this size, the points of most TrueType fonts are whole numbers.
const EM: f64 = 2048.0;
/// No length in the document has a unit, so any will do.
const DPI: f64 = 96.0;
/// In ems, for a font that has no H.
const USUAL_CAPITAL: f64 = 0.7;

pub struct Face {
    properties: Vec<(&'static str, String)>,
    /// In the units of [`EM`].
    capital_height: f64,
}

impl Face {
    /// If the font is replaced, the `notes` say by which.
    pub fn find(typeface: &Typeface, notes: &mut Notes) -> Result<Self, String> {
        let installed = match installed(typeface) {
            Some(face) => face,
            None => replacement(typeface, notes).ok_or(NO_FONTS)?,
        };
        let unscaled = Self { properties: selecting(installed), capital_height: 1.0 };
        // Many fonts state no such height. The user did not ask for this letter, so nothing is said of it.
        let capital = unscaled.set("H", &mut Notes::default())?.ink().map(|ink| ink.y1).filter(|&top| top > 0.0);
        Ok(Self { capital_height: capital.unwrap_or(USUAL_CAPITAL * EM), ..unscaled })
    }

    /// Spaces at the ends of `letters` do not count.
    pub fn set(&self, letters: &str, notes: &mut Notes) -> Result<Word, String> {
        let is_legal_in_xml = |c: &char| !c.is_control() && !matches!(c, '\u{fffe}' | '\u{ffff}');
        let apart = letters.chars().filter(is_legal_in_xml).collect::<String>().replace('f', "f\u{200c}");
        let plain = Text::new(apart).set("font-size", EM).set("style", "font-kerning:none");
        let text = self.properties.iter().fold(plain, |text, (name, value)| text.set(*name, value.as_str()));
        let document = svg::Document::new().set("width", EM).set("height", EM).add(text);
        let tree = lay_out(&document.to_string(), DPI, notes)?;
        let map = Affine::FLIP_Y * Affine::scale(self.capital_height.recip());
        Ok(Word {
            loops: glyphs(&tree, map).into_iter().flat_map(|(loops, _)| loops).collect(),
            // The box of a text goes by its advances, and not by its ink.
            advance: tree.root().bounding_box().map_or(0.0, |bounds| f64::from(bounds.right())) / self.capital_height,
        })
    }
}

/// By its file, or else by its family. Some programs write a family where the file belongs.
fn installed(typeface: &Typeface) -> Option<&'static FaceInfo> {
    let file = file_name(typeface);
    let is_file = |face: &&FaceInfo| match &face.source {
        Source::File(path) | Source::SharedFile(path, _) => {
            !face.families.is_empty() && path.file_name().is_some_and(|name| name.eq_ignore_ascii_case(file))
        }
        Source::Binary(_) => false,
    };
    let of_family = |wanted: &str| {
        let mut families = FONTS.faces().flat_map(|face| &face.families);
        let (family, _) = families.find(|(family, _)| family.eq_ignore_ascii_case(wanted))?;
        styled(Family::Name(family), typeface)
    };
    let stem = file.rsplit_once('.').map_or(file, |(stem, _)| stem);
    of_family(&typeface.family)
        .or_else(|| FONTS.faces().find(is_file))
        .or_else(|| of_family(stem).filter(|_| !is_of_strokes(typeface)))
}

fn replacement(typeface: &Typeface, notes: &mut Notes) -> Option<&'static FaceInfo> {
    let wanted = if typeface.family.is_empty() { file_name(typeface) } else { &typeface.family };
    let has = |part: &str| wanted.to_lowercase().contains(part);
    let generic = if has("mono") || has("cour") {
        Family::Monospace
    } else if has("times") {
        Family::Serif
    } else {
        Family::SansSerif
    };
    if !wanted.is_empty() && !is_of_strokes(typeface) {
        notes.missing_fonts.insert(wanted.into());
    }
    let face = styled(generic, typeface)?;
    let (used, _) = face.families.first()?;
    if wanted.is_empty() {
        notes.take_as_usual(format!("text that names no font is set in {used}"));
    } else if is_of_strokes(typeface) {
        notes.doubt_font(format!("the font \"{wanted}\" is an SHX font, which is not read, and is replaced by {used}"));
    } else {
        notes.doubt_font(format!("the font \"{wanted}\" is missing, and is replaced by {used}"));
    }
    Some(face)
}

fn styled(family: Family, typeface: &Typeface) -> Option<&'static FaceInfo> {
    let query = Query {
        families: &[family],
        weight: if typeface.is_bold { Weight::BOLD } else { Weight::NORMAL },
        style: if typeface.is_italic { Style::Italic } else { Style::Normal },
        ..Query::default()
    };
    FONTS.face(FONTS.query(&query)?)
}

/// Without the folders of the machine that the drawing was made on.
fn file_name(typeface: &Typeface) -> &str {
    typeface.file.rsplit(['/', '\\']).next().unwrap_or_default()
}

fn is_of_strokes(typeface: &Typeface) -> bool {
    typeface.file.to_lowercase().ends_with(".shx")
}

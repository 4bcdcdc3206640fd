//! The fonts that are installed, and which of them a text gets.

use std::collections::BTreeSet;
use std::env;
use std::path::PathBuf;
use std::sync::{Arc, LazyLock, Mutex, OnceLock};

use usvg::fontdb::{Database, FaceInfo, Family, Query, Stretch, Style};
use usvg::{Font, FontData, FontFamily, FontKey, FontResolver, FontdbResolver};

pub const NO_FONTS: &str = "no font is installed";

const SERIF: [&str; 5] = ["Times New Roman", "Liberation Serif", "DejaVu Serif", "Noto Serif", "Times"];
const SANS_SERIF: [&str; 6] = ["Arial", "Helvetica", "Liberation Sans", "DejaVu Sans", "Noto Sans", "Verdana"];
const MONOSPACE: [&str; 5] = ["Courier New", "Liberation Mono", "DejaVu Sans Mono", "Noto Sans Mono", "Consolas"];

/// The files of fonts that count as installed, besides the system's.
static ADDED: Mutex<Vec<Vec<u8>>> = Mutex::new(Vec::new());

/// Adds the file of a font, which has an effect only before the first text is met. Returns the families that it has.
pub fn add_font(file: Vec<u8>) -> Vec<String> {
    let mut alone = Database::new();
    alone.load_font_data(file.clone());
    if let Ok(mut added) = ADDED.lock() {
        added.push(file);
    }
    alone.faces().filter_map(|face| Some(face.families.first()?.0.clone())).collect()
}

/// The folders that hold the fonts, if those are not the system's.
static FOLDERS: OnceLock<Option<Vec<PathBuf>>> = OnceLock::new();

/// Takes the fonts from `folder`, as `ARCWISE_FONTS` does. False if that comes too late, as a text has been met.
pub fn take_fonts_from(folder: PathBuf) -> bool {
    FOLDERS.set(Some(vec![folder])).is_ok()
}

/// Loaded when the first text is met.
pub static FONTS: LazyLock<Arc<Database>> = LazyLock::new(|| {
    let mut fonts = Database::new();
    let named = || env::var_os("ARCWISE_FONTS").filter(|list| !list.is_empty());
    match FOLDERS.get_or_init(|| named().map(|list| env::split_paths(&list).collect())) {
        Some(folders) => folders.iter().for_each(|folder| fonts.load_fonts_dir(folder)),
        None => fonts.load_system_fonts(),
    }
    for file in ADDED.lock().map(|mut added| std::mem::take(&mut *added)).unwrap_or_default() {
        fonts.load_font_data(file);
    }
    // The system may name a face for a generic family that is not installed.
    let choose = |generic: Family, usual: &[&str]| {
        let any = fonts.faces().filter_map(|face| face.families.first()).map(|(name, _)| name.as_str()).min();
        let mut names = std::iter::once(fonts.family_name(&generic)).chain(usual.iter().copied());
        names.find(|name| has_family(&fonts, name)).or(any).unwrap_or_default().to_string()
    };
    let serif = choose(Family::Serif, &SERIF);
    let sans_serif = choose(Family::SansSerif, &SANS_SERIF);
    let monospace = choose(Family::Monospace, &MONOSPACE);
    fonts.set_serif_family(serif);
    fonts.set_sans_serif_family(sans_serif);
    fonts.set_monospace_family(monospace);
    Arc::new(fonts)
});

fn has_family(fonts: &Database, name: &str) -> bool {
    fonts.query(&Query { families: &[Family::Name(name)], ..Query::default() }).is_some()
}

/// The properties that select the first installed face in a list of `families`, where usvg would not find it: by a
/// name in another letter case, or by its PostScript name, as Illustrator writes it.
pub fn respelled(families: &str) -> Vec<(&'static str, String)> {
    for name in families.split(',').map(|name| name.trim().trim_matches(['"', '\''])) {
        if has_family(&FONTS, name) || matches!(name, "serif" | "sans-serif" | "monospace") {
            break;
        }
        let mut installed = FONTS.faces().flat_map(|face| &face.families).map(|(family, _)| family);
        if let Some(family) = installed.find(|family| family.eq_ignore_ascii_case(name)) {
            return vec![("font-family", format!("'{family}'"))];
        }
        if let Some(face) = FONTS.faces().find(|face| face.post_script_name == name && !face.families.is_empty()) {
            return selecting(face);
        }
        if matches!(name.to_ascii_lowercase().as_str(), "sans" | "system-ui" | "ui-sans-serif") {
            return vec![("font-family", "sans-serif".into())];
        }
    }
    Vec::new()
}

/// The properties that select just this face, which must have a family.
pub fn selecting(face: &FaceInfo) -> Vec<(&'static str, String)> {
    let stretch = match face.stretch {
        Stretch::Normal => "normal",
        Stretch::SemiCondensed => "semi-condensed",
        Stretch::SemiExpanded => "semi-expanded",
        other if other < Stretch::Normal => "condensed",
        _ => "expanded",
    };
    vec![
        ("font-family", format!("'{}'", face.families[0].0)),
        ("font-weight", ((face.weight.0 + 50) / 100 * 100).clamp(100, 900).to_string()),
        ("font-style", if face.style == Style::Normal { "normal" } else { "italic" }.into()),
        ("font-stretch", stretch.into()),
    ]
}

/// usvg's choice of fonts, noting wherever that is not the font asked for.
pub struct Fonts {
    inner: FontdbResolver,
    complaints: Mutex<BTreeSet<Complaint>>,
}

impl Fonts {
    pub fn new() -> Self {
        Self { inner: FontdbResolver::new(|| FONTS.clone()), complaints: Mutex::default() }
    }

    pub fn into_complaints(self) -> BTreeSet<Complaint> {
        self.complaints.into_inner().unwrap_or_default()
    }

    fn complain(&self, complaint: Complaint) {
        if let Ok(mut complaints) = self.complaints.lock() {
            complaints.insert(complaint);
        }
    }
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub enum Complaint {
    /// The text left the font open.
    Chosen(String),
    /// The letters are not those that the author saw.
    Missing(String),
    /// The name of a font that would mend that.
    Wanted(String),
}

/// The resolver numbers the faces in the database's order.
fn family_names(key: FontKey) -> Vec<&'static str> {
    FONTS
        .faces()
        .nth(key.0 as usize)
        .into_iter()
        .flat_map(|face| &face.families)
        .map(|(name, _)| name.as_str())
        .collect()
}

impl FontResolver for Fonts {
    fn select_font(&self, font: &Font) -> Option<FontKey> {
        let key = self.inner.select_font(font);
        let names = key.map(family_names).unwrap_or_default();
        let used = names.first().unwrap_or(&"nothing");
        match font.families().first() {
            Some(FontFamily::Named(wanted)) if names.contains(&wanted.as_str()) => {}
            Some(FontFamily::Named(wanted)) if wanted != "serif" => {
                self.complain(Complaint::Missing(format!(
                    "the font \"{wanted}\" is missing, and is replaced by {used}"
                )));
                self.complain(Complaint::Wanted(wanted.clone()));
            }
            Some(FontFamily::Named(_)) | None => {
                self.complain(Complaint::Chosen(format!("text that names no font is set in {used}")))
            }
            Some(generic) => self.complain(Complaint::Chosen(format!("the generic font {generic} is set in {used}"))),
        }
        key
    }

    fn select_fallback(&self, c: char, font: &Font, used: &[FontKey]) -> Option<FontKey> {
        let key = self.inner.select_fallback(c, font, used);
        self.complain(Complaint::Missing(match key.and_then(|key| family_names(key).first().copied()) {
            Some(name) => format!("characters that their font lacks are replaced from the font {name}"),
            None => format!("no installed font has the character \"{c}\""),
        }));
        key
    }

    fn load(&self, key: FontKey) -> Option<FontData> {
        self.inner.load(key)
    }
}

//! Breaks paragraphs into lines, and puts the lines where the text's alignment wants them.

use arcwise_drawing::{Anchor, Label, Notes};
use kurbo::{Affine, Vec2};

use super::cells::{Cell, Compositor, Kind, Setting};
use super::type_case::TypeCase;
use crate::dxf::entities::text::{Layout, Level, Text, TextBox};
use crate::dxf::entities::text_codes::{Format, Paragraph};

/// Past the last stop that is given, tabs stop at multiples of this many heights.
const TAB: f64 = 4.0;
/// The share of the distance between two lines that the upper one's descenders take.
const DESCENT_SHARE: f64 = 0.2;
/// A box is often just as wide as its text, but for rounding.
const OVERHANG: f64 = 1.0 + 1e-6;

/// Returns the setting, and the map from it to the text's own plane.
pub fn set_text(
    text: &Text,
    paragraphs: &[Paragraph],
    case: &mut TypeCase,
    notes: &mut Notes,
) -> Result<(Setting, Affine), String> {
    let mut compositor = Compositor { case, notes };
    let height = text.look.height;
    let mirror = Affine::scale_non_uniform(text.mirror.x, text.mirror.y);
    let mut only_line = || compositor.cells(&paragraphs[0]).map(|cells| Line::new(cells, height));
    match text.layout {
        Layout::Paragraphs(text_box) => {
            let setting = set_paragraphs(paragraphs, text_box, height, &mut compositor)?;
            Ok((setting, Affine::IDENTITY))
        }
        Layout::Stretched { length, keeps_height } => {
            let line = only_line()?;
            let factor = if line.width > 0.0 { length / line.width } else { 1.0 };
            let stretch = Affine::scale_non_uniform(factor, if keeps_height { 1.0 } else { factor });
            // Backward too, it lies between its two points.
            let middle = Vec2::new(length / 2.0, 0.0);
            Ok((line.set(), Affine::translate(middle) * mirror * stretch.then_translate(-middle)))
        }
        Layout::Line(anchor, level) => {
            let line = only_line()?;
            let across = share_before(anchor) * line.width;
            let setting = line.set();
            let up = match level {
                Level::Baseline => 0.0,
                Level::Descenders => -height * compositor.case.descent(&text.look.typeface, compositor.notes)?,
                Level::HalfCapitals => height / 2.0,
                Level::Capitals => height,
                Level::HalfInk => middle_of_ink(&setting),
            };
            Ok((setting, mirror * Affine::translate((-across, -up))))
        }
    }
}

fn share_before(anchor: Anchor) -> f64 {
    match anchor {
        Anchor::Start => 0.0,
        Anchor::Middle => 0.5,
        Anchor::End => 1.0,
    }
}

fn middle_of_ink(setting: &Setting) -> f64 {
    let boxes = setting.glyphs.iter().filter_map(|glyphs| Some(glyphs.map.transform_rect_bbox(glyphs.word.ink()?)));
    boxes.reduce(|a, b| a.union(b)).unwrap_or_default().center().y
}

struct Line<'p> {
    cells: Vec<Cell<'p>>,
    width: f64,
    height: f64,
}

impl<'p> Line<'p> {
    fn new(cells: Vec<Cell<'p>>, height_if_empty: f64) -> Self {
        let width = cells.iter().map(|cell| cell.width).sum();
        let height = cells.iter().map(|cell| cell.height).reduce(f64::max).unwrap_or(height_if_empty);
        Self { cells, width, height }
    }

    /// Widens its spaces.
    fn justify(&mut self, width: f64) {
        let spaces = self.cells.iter().filter(|cell| cell.kind == Kind::Space).count();
        let spare = (width - self.width).max(0.0);
        for space in self.cells.iter_mut().filter(|cell| cell.kind == Kind::Space) {
            space.width += spare / spaces as f64;
        }
    }

    /// From the origin.
    fn set(self) -> Setting {
        let mut setting = Setting::default();
        let mut start = 0.0;
        for cell in self.cells {
            let baseline = cell.look.lift * (self.height - cell.height);
            let end = start + cell.width;
            setting.decorate([start, end], baseline, cell.look);
            setting.add(cell.setting, Vec2::new(start, baseline));
            start = end;
        }
        setting
    }
}

/// `height` is the entity's.
fn set_paragraphs(
    paragraphs: &[Paragraph],
    text_box: TextBox,
    height: f64,
    compositor: &mut Compositor,
) -> Result<Setting, String> {
    let mut lines = Vec::new();
    for paragraph in paragraphs {
        let margins = Margins { format: &paragraph.format, height, width: text_box.width };
        let rows = wrap(compositor.cells(paragraph)?, &margins);
        let count = rows.len();
        for (row, cells) in rows.into_iter().enumerate() {
            let mut line = Line::new(cells, paragraph.height);
            if paragraph.format.is_justified && row + 1 < count {
                line.justify(margins.end() - margins.start(row));
            }
            lines.push((line, margins.start(row), &paragraph.format));
        }
    }
    let widest = lines.iter().map(|(line, start, _)| start + line.width).fold(0.0, f64::max);
    let width = text_box.width.unwrap_or(widest);

    // The box reaches from the top of the first capitals down to the last baseline.
    let mut boxed = Setting::default();
    let mut depth = 0.0;
    let mut height_above = None;
    for (line, start, format) in lines {
        let pitch = text_box.spacing * Label::LINE_SPACING;
        depth += match height_above {
            None => line.height,
            Some(_) if text_box.is_spacing_exact => pitch * height,
            Some(above) => pitch * (DESCENT_SHARE * above + (1.0 - DESCENT_SHARE) * line.height),
        };
        height_above = Some(line.height);
        let spare = width - format.right * height - start - line.width;
        let across = start + spare * share_before(format.anchor.unwrap_or(text_box.anchor));
        boxed.add(line.set(), Vec2::new(across, -depth));
    }
    let mut placed = Setting::default();
    placed.add(boxed, Vec2::new(-share_before(text_box.anchor) * width, text_box.share_above * depth));
    Ok(placed)
}

/// Where the lines of a paragraph run, from the left edge of the box.
struct Margins<'p> {
    format: &'p Format,
    height: f64,
    width: Option<f64>,
}

impl Margins<'_> {
    fn start(&self, row: usize) -> f64 {
        self.height * (self.format.left + if row == 0 { self.format.indent } else { 0.0 })
    }

    fn end(&self) -> f64 {
        self.width.map_or(f64::INFINITY, |width| width - self.height * self.format.right)
    }

    fn tab_stop_after(&self, place: f64) -> f64 {
        let place = place / self.height * OVERHANG;
        // In a list, the tab after the bullet goes to where the other lines start.
        let given = self.format.tab_stops.iter().copied().chain([self.format.left]).filter(|&stop| stop > place);
        self.height * given.reduce(f64::min).unwrap_or(TAB * ((place / TAB).floor() + 1.0))
    }
}

/// The cells of each line. A word that is longer than a line is not broken.
fn wrap<'p>(cells: Vec<Cell<'p>>, margins: &Margins) -> Vec<Vec<Cell<'p>>> {
    let is_blank = |cell: &Cell| matches!(cell.kind, Kind::Space | Kind::Tab);
    let without_last_blanks = |mut row: Vec<Cell<'p>>| {
        row.truncate(row.iter().rposition(|cell| !is_blank(cell)).map_or(0, |last| last + 1));
        row
    };
    let mut rows = Vec::new();
    let mut row = Vec::new();
    let mut place = margins.start(0);
    let mut cells = cells.into_iter().peekable();
    while let Some(mut first) = cells.next() {
        if first.kind == Kind::Tab {
            first.width = margins.tab_stop_after(place) - place;
        }
        // A word goes on through changes of its look.
        let mut word = vec![first];
        while let Some(next) = cells.next_if(|next| word[0].kind == Kind::Letters && next.kind == Kind::Letters) {
            word.push(next);
        }
        let width: f64 = word.iter().map(|cell| cell.width).sum();
        if !is_blank(&word[0]) && place + width > margins.end() * OVERHANG && !row.iter().all(is_blank) {
            rows.push(without_last_blanks(std::mem::take(&mut row)));
            place = margins.start(rows.len());
        }
        place += width;
        row.extend(word);
    }
    rows.push(without_last_blanks(row));
    rows
}

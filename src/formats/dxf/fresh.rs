//! A new, minimal DXF file: R2000 with everything that strict readers require, or R12.

use std::collections::{HashMap, HashSet};
use std::io::{self, Write};
use std::ops::Range;

use kurbo::{Point, Rect, Vec2};

use super::emit::{Emitter, Envelope};
use super::tags::{Encoding, TagWriter};
use super::{UNITS, palette, strings};
use crate::drawing::{Anchor, Color, Digits, Drawing, Label, Notes, Precision};
use crate::formats::write_in_parallel;
use crate::geometry::map_vector;
use crate::options::DxfVersion;

const ENCODING: Encoding = Encoding::Text { newline: b"\r\n" };

const MODEL_SPACE: u64 = 0x1;
const PAPER_SPACE: u64 = 0x2;
const ROOT_DICTIONARY: u64 = 0x3;
const GROUP_DICTIONARY: u64 = 0x4;
/// From R2000 on, each layer points at a plot style.
const PLOT_STYLES: u64 = 0x5;
const NORMAL_PLOT_STYLE: u64 = 0x6;
/// Tables and blocks take theirs from here on.
const FIRST_FREE_HANDLE: u64 = 0x10;

/// The layers of a new file, under names that it can hold.
pub struct NewDxf {
    is_r12: bool,
    mm_per_unit: f64,
    layers: Vec<(Vec<u8>, Color)>,
    /// For each style in use: its layer, and its colour unless that is the layer's.
    pens: HashMap<u32, (usize, Option<palette::Groups>)>,
}

impl NewDxf {
    pub fn plan(drawing: &mut Drawing, version: DxfVersion, mm_per_unit: f64) -> Self {
        let is_r12 = version == DxfVersion::R12;
        let mut plan = Self { is_r12, mm_per_unit, layers: Vec::new(), pens: HashMap::new() };
        let (mut indices, mut taken) = (HashMap::new(), HashSet::new());
        let drawn = drawing.contours.iter().filter(|contour| !contour.pieces.is_empty()).map(|contour| contour.style);
        for index in drawn.chain(drawing.labels.iter().map(|label| label.style)) {
            let style = &drawing.styles[index];
            plan.pens.entry(index).or_insert_with(|| {
                let layer = *indices.entry(&style.layer).or_insert_with(|| {
                    let name = unique_name(&style.layer, is_r12, &mut taken, &mut drawing.notes);
                    plan.layers.push((strings::encode(&name), style.layer_color.unwrap_or(style.color)));
                    plan.layers.len() - 1
                });
                let groups = palette::groups(style.color);
                if is_r12 && groups.1.is_some() {
                    drawing
                        .notes
                        .warn(format!("R12 has no true colours; {} becomes colour {}", style.color.rgb, groups.0));
                }
                (layer, (style.layer_color != Some(style.color)).then_some(groups))
            });
        }
        if !taken.contains("0") {
            plan.layers.push((b"0".into(), palette::indexed(palette::FOREGROUND)));
        }
        plan
    }

    pub fn write(&self, drawing: &Drawing, precision: Precision, out: &mut dyn Write) -> io::Result<()> {
        let emitter = Emitter::new(precision, self.mm_per_unit, !self.is_r12);
        let bounds = drawing.bounds().unwrap_or_default();
        let mut tables =
            Skeleton { plan: self, out: TagWriter::new(ENCODING), next_handle: FIRST_FREE_HANDLE, emitter };
        tables.tables(bounds);
        tables.blocks();
        tables.section("ENTITIES");
        let mut first_handles = vec![tables.next_handle];
        for contour in &drawing.contours {
            first_handles.push(first_handles[first_handles.len() - 1] + emitter.handle_counts(contour).sum::<u64>());
        }
        let mut rest =
            Skeleton { out: TagWriter::new(ENCODING), next_handle: first_handles[drawing.contours.len()], ..tables };
        drawing.labels.iter().for_each(|label| rest.label(label));
        rest.objects();
        let mut header = Skeleton { out: TagWriter::new(ENCODING), ..rest };
        header.header(bounds);

        out.write_all(&header.out.bytes)?;
        out.write_all(&tables.out.bytes)?;
        let render = |batch: Range<usize>| {
            let (mut out, mut handle) = (TagWriter::new(ENCODING), first_handles[batch.start]);
            for contour in drawing.contours[batch].iter().filter(|contour| !contour.pieces.is_empty()) {
                emitter.contour(&mut out, &mut Pen { plan: self, style: contour.style, handle: &mut handle }, contour);
            }
            out.bytes
        };
        write_in_parallel(drawing.contours.len(), |index| drawing.contours[index].pieces.len() + 1, render, out)?;
        out.write_all(&rest.out.bytes)
    }

    fn color(&self, out: &mut TagWriter, (index, true_color): palette::Groups) {
        out.integer(62, index.into());
        true_color.filter(|_| !self.is_r12).inspect(|&value| out.integer(420, value));
    }

    /// Starts a record; R12 needs neither handles nor markers.
    fn open(&self, out: &mut TagWriter, name: &str, handle: u64, owner: u64, subclasses: &[&str]) {
        out.text(0, name);
        if !self.is_r12 {
            out.handle(if name == "DIMSTYLE" { 105 } else { 5 }, handle);
            out.handle(330, owner);
            subclasses.iter().for_each(|subclass| out.text(100, subclass));
        }
    }
}

/// Layer names differ by more than letter case.
fn unique_name(wanted: &str, is_r12: bool, taken: &mut HashSet<String>, notes: &mut Notes) -> String {
    let mut name = strings::legal_name(wanted, is_r12, 0);
    let mut number = 1;
    while !taken.insert(name.to_lowercase()) {
        number = if number < 9 { number + 1 } else { number.max(taken.len()) + 1 };
        let suffix = format!("_{number}");
        name = strings::legal_name(wanted, is_r12, suffix.len()) + &suffix;
    }
    if !name.eq_ignore_ascii_case(wanted) {
        notes.warn(format!("DXF cannot hold the layer name \"{wanted}\"; it becomes \"{name}\""));
    }
    name
}

struct Pen<'a> {
    plan: &'a NewDxf,
    style: u32,
    handle: &'a mut u64,
}

impl Envelope for Pen<'_> {
    fn open(&mut self, out: &mut TagWriter, name: &str) {
        let (layer, color) = self.plan.pens[&self.style];
        self.plan.open(out, name, *self.handle, MODEL_SPACE, &["AcDbEntity"]);
        *self.handle += 1;
        out.text(8, &self.plan.layers[layer].0);
        color.inspect(|&groups| self.plan.color(out, groups));
    }

    /// Only R12 has parts, and there they need no owner.
    fn open_part(&mut self, out: &mut TagWriter, name: &str) {
        self.open(out, name);
    }
}

/// Everything around the entities.
struct Skeleton<'a> {
    plan: &'a NewDxf,
    emitter: Emitter,
    out: TagWriter,
    next_handle: u64,
}

impl Skeleton<'_> {
    fn section(&mut self, name: &str) {
        self.out.text(0, "SECTION");
        self.out.text(2, name);
    }

    fn groups(&mut self, groups: &[(i32, &str)]) {
        groups.iter().for_each(|(code, value)| self.out.text(*code, value));
    }

    fn take_handle(&mut self) -> u64 {
        self.next_handle += 1;
        self.next_handle - 1
    }

    fn header(&mut self, bounds: Rect) {
        self.section("HEADER");
        self.groups(&[
            (9, "$ACADVER"),
            (1, if self.plan.is_r12 { "AC1009" } else { "AC1015" }),
            (9, "$DWGCODEPAGE"),
            (3, "ANSI_1252"),
        ]);
        for (name, corner) in [("$EXTMIN", bounds.origin()), ("$EXTMAX", Point::new(bounds.x1, bounds.y1))] {
            self.out.text(9, name);
            self.emitter.point(&mut self.out, 10, corner);
        }
        // R12 does not know these two, but its readers pass over them, and newer ones get the right size.
        let (code, _, name) = UNITS.into_iter().find(|(_, mm, _)| *mm == self.plan.mm_per_unit).unwrap_or_default();
        let is_imperial = matches!(name, "inches" | "feet" | "thou" | "yards");
        self.groups(&[
            (9, "$INSUNITS"),
            (70, &code.to_string()),
            (9, "$MEASUREMENT"),
            (70, if is_imperial { "0" } else { "1" }),
        ]);
        if !self.plan.is_r12 {
            self.out.text(9, "$HANDSEED");
            self.out.handle(5, self.next_handle);
        }
        self.out.text(0, "ENDSEC");
    }

    /// `rest` writes what follows the name of each entry.
    fn table(&mut self, kind: &str, subclass: &str, names: &[&[u8]], mut rest: impl FnMut(&mut Self, usize)) {
        let table = self.take_handle();
        self.groups(&[(0, "TABLE"), (2, kind)]);
        if !self.plan.is_r12 {
            self.out.handle(5, table);
            self.groups(&[(330, "0"), (100, "AcDbSymbolTable")]);
        }
        self.out.integer(70, names.len() as i32);
        if kind == "DIMSTYLE" {
            self.out.text(100, "AcDbDimStyleTable");
        }
        for (index, name) in names.iter().enumerate() {
            let handle = if kind == "BLOCK_RECORD" { [MODEL_SPACE, PAPER_SPACE][index] } else { self.take_handle() };
            self.plan.open(&mut self.out, kind, handle, table, &["AcDbSymbolTableRecord", subclass]);
            self.out.text(2, name);
            if kind != "BLOCK_RECORD" {
                self.out.integer(70, 0);
            }
            rest(self, index);
        }
        self.out.text(0, "ENDTAB");
    }

    fn tables(&mut self, bounds: Rect) {
        let plan = self.plan;
        self.section("TABLES");
        self.table("VPORT", "AcDbViewportTableRecord", &[b"*ACTIVE"], |this, _| {
            this.groups(&[(10, "0"), (20, "0"), (11, "1"), (21, "1")]);
            let height = (1.1 * bounds.height().max(bounds.width() / 1.5)).max(1.0);
            for (code, mm) in [(12, bounds.center().x), (22, bounds.center().y), (40, height)] {
                this.emitter.length(&mut this.out, code, mm);
            }
            this.groups(&[(41, "1.5"), (16, "0"), (26, "0"), (36, "1")]);
        });
        let line_types: &[&[u8]] =
            if plan.is_r12 { &[b"CONTINUOUS"] } else { &[b"ByBlock", b"ByLayer", b"Continuous"] };
        self.table("LTYPE", "AcDbLinetypeTableRecord", line_types, |this, _| {
            this.groups(&[(3, ""), (72, "65"), (73, "0"), (40, "0")])
        });
        let layers: Vec<&[u8]> = plan.layers.iter().map(|(name, _)| &name[..]).collect();
        self.table("LAYER", "AcDbLayerTableRecord", &layers, |this, index| {
            plan.color(&mut this.out, palette::groups(plan.layers[index].1));
            this.out.text(6, line_types[line_types.len() - 1]);
            if !plan.is_r12 {
                this.out.integer(370, -3);
                this.out.handle(390, NORMAL_PLOT_STYLE);
            }
        });
        let standard: &[u8] = if plan.is_r12 { b"STANDARD" } else { b"Standard" };
        self.table("STYLE", "AcDbTextStyleTableRecord", &[standard], |this, _| {
            this.groups(&[(40, "0"), (41, "1"), (50, "0"), (71, "0"), (42, "2.5"), (3, "txt"), (4, "")]);
        });
        if !plan.is_r12 {
            self.table("VIEW", "", &[], |_, _| {});
            self.table("UCS", "", &[], |_, _| {});
            self.table("APPID", "AcDbRegAppTableRecord", &[b"ACAD"], |_, _| {});
            self.table("DIMSTYLE", "AcDbDimStyleTableRecord", &[standard], |_, _| {});
            self.table("BLOCK_RECORD", "AcDbBlockTableRecord", &[b"*Model_Space", b"*Paper_Space"], |_, _| {});
        }
        self.out.text(0, "ENDSEC");
    }

    fn blocks(&mut self) {
        self.section("BLOCKS");
        for (name, owner) in
            [("*Model_Space", MODEL_SPACE), ("*Paper_Space", PAPER_SPACE)].into_iter().filter(|_| !self.plan.is_r12)
        {
            let [begin, end] = [(); 2].map(|()| self.take_handle());
            self.plan.open(&mut self.out, "BLOCK", begin, owner, &["AcDbEntity"]);
            self.groups(&[
                (8, "0"),
                (100, "AcDbBlockBegin"),
                (2, name),
                (70, "0"),
                (10, "0"),
                (20, "0"),
                (30, "0"),
                (3, name),
                (1, ""),
            ]);
            self.plan.open(&mut self.out, "ENDBLK", end, owner, &["AcDbEntity"]);
            self.groups(&[(8, "0"), (100, "AcDbBlockEnd")]);
        }
        self.out.text(0, "ENDSEC");
    }

    fn label(&mut self, label: &Label) {
        let (along, up) = (map_vector(label.map, Vec2::new(1.0, 0.0)), map_vector(label.map, Vec2::new(0.0, 1.0)));
        for (row, line) in label.lines.iter().enumerate().filter(|(_, line)| !line.is_empty()) {
            let at = label.map * Point::new(0.0, -(row as f64) * Label::LINE_SPACING);
            Pen { plan: self.plan, style: label.style, handle: &mut self.next_handle }.open(&mut self.out, "TEXT");
            let (emitter, out) = (self.emitter, &mut self.out);
            emitter.marker(out, "AcDbText");
            emitter.point(out, 10, at);
            emitter.length(out, 40, up.hypot());
            out.text(1, strings::encode(line));
            out.number(50, along.atan2().to_degrees(), Digits::ALL);
            if label.anchor != Anchor::Start {
                out.integer(72, label.anchor as i32);
                emitter.point(out, 11, at);
            }
            emitter.marker(out, "AcDbText");
        }
    }

    fn objects(&mut self) {
        self.out.text(0, "ENDSEC");
        if !self.plan.is_r12 {
            self.section("OBJECTS");
            self.plan.open(&mut self.out, "DICTIONARY", ROOT_DICTIONARY, 0, &["AcDbDictionary"]);
            self.groups(&[(281, "1"), (3, "ACAD_GROUP")]);
            self.out.handle(350, GROUP_DICTIONARY);
            self.out.text(3, "ACAD_PLOTSTYLENAME");
            self.out.handle(350, PLOT_STYLES);
            self.plan.open(&mut self.out, "DICTIONARY", GROUP_DICTIONARY, ROOT_DICTIONARY, &["AcDbDictionary"]);
            self.out.integer(281, 1);
            self.plan.open(&mut self.out, "ACDBDICTIONARYWDFLT", PLOT_STYLES, ROOT_DICTIONARY, &["AcDbDictionary"]);
            self.groups(&[(281, "1"), (3, "Normal")]);
            self.out.handle(350, NORMAL_PLOT_STYLE);
            self.out.text(100, "AcDbDictionaryWithDefault");
            self.out.handle(340, NORMAL_PLOT_STYLE);
            self.plan.open(&mut self.out, "ACDBPLACEHOLDER", NORMAL_PLOT_STYLE, PLOT_STYLES, &[]);
            self.out.text(0, "ENDSEC");
        }
        self.out.text(0, "EOF");
    }
}

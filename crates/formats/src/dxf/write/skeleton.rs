//! What stands around the entities of a new file: header, tables, blocks and objects.

use arcwise_drawing::{Anchor, Digits, Label};
use arcwise_geom::map_vector;
use kurbo::{Point, Rect, Vec2};

use super::emit::{Emitter, Envelope};
use super::tables::{MODEL_SPACE, Pen, Tables};
use crate::dxf::entities::palette;
use crate::dxf::tags::{TagWriter, strings};
use crate::dxf::units::header_codes;
use crate::interface::SIGNATURE;

const PAPER_SPACE: u64 = 0x2;
const ROOT_DICTIONARY: u64 = 0x3;
const GROUP_DICTIONARY: u64 = 0x4;
/// From R2000 on, each layer points at a plot style.
const PLOT_STYLES: u64 = 0x5;
const NORMAL_PLOT_STYLE: u64 = 0x6;
/// Tables and blocks take theirs from here on.
pub const FIRST_FREE_HANDLE: u64 = 0x10;

/// The flag of a TEXT that is mirrored along its line.
const BACKWARD: i32 = 2;
/// The most bytes in a string that every version takes.
const LONGEST_TEXT: usize = 255;

/// Everything around the entities.
pub struct Skeleton<'a> {
    pub tables: &'a Tables,
    pub emitter: Emitter,
    pub out: TagWriter,
    pub next_handle: u64,
}

impl Skeleton<'_> {
    pub fn section(&mut self, name: &str) {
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

    pub fn header(&mut self, bounds: Rect, comments: &[String]) {
        self.out.text(999, SIGNATURE);
        comments.iter().for_each(|comment| self.out.text(999, comment));
        self.section("HEADER");
        self.groups(&[
            (9, "$ACADVER"),
            (1, if self.tables.is_r12 { "AC1009" } else { "AC1015" }),
            (9, "$DWGCODEPAGE"),
            (3, "ANSI_1252"),
        ]);
        for (name, corner) in [("$EXTMIN", bounds.origin()), ("$EXTMAX", Point::new(bounds.x1, bounds.y1))] {
            self.out.text(9, name);
            self.emitter.point(&mut self.out, 10, corner);
        }
        // R12 does not know these two, but its readers pass over them, and newer ones get the right size.
        let [units, measurement] = header_codes(self.tables.mm_per_unit).map(|code| code.to_string());
        self.groups(&[(9, "$INSUNITS"), (70, &units), (9, "$MEASUREMENT"), (70, &measurement)]);
        if !self.tables.is_r12 {
            self.out.text(9, "$HANDSEED");
            self.out.handle(5, self.next_handle);
        }
        self.out.text(0, "ENDSEC");
    }

    /// `rest` writes what follows the name of each entry.
    fn table(&mut self, kind: &str, subclass: &str, names: &[&[u8]], mut rest: impl FnMut(&mut Self, usize)) {
        let table = self.take_handle();
        self.groups(&[(0, "TABLE"), (2, kind)]);
        if !self.tables.is_r12 {
            self.out.handle(5, table);
            self.groups(&[(330, "0"), (100, "AcDbSymbolTable")]);
        }
        self.out.integer(70, names.len() as i32);
        if kind == "DIMSTYLE" {
            self.out.text(100, "AcDbDimStyleTable");
        }
        for (index, name) in names.iter().enumerate() {
            let handle = if kind == "BLOCK_RECORD" { [MODEL_SPACE, PAPER_SPACE][index] } else { self.take_handle() };
            self.tables.open(&mut self.out, kind, handle, table, &["AcDbSymbolTableRecord", subclass]);
            self.out.text(2, name);
            if kind != "BLOCK_RECORD" {
                self.out.integer(70, 0);
            }
            rest(self, index);
        }
        self.out.text(0, "ENDTAB");
    }

    fn line_type(&mut self, steps: &[(f64, f64)]) {
        let lengths: Vec<f64> =
            steps.iter().flat_map(|&(dash, gap)| [dash].into_iter().chain((gap > 0.0).then_some(-gap))).collect();
        self.groups(&[(3, if steps.is_empty() { "" } else { "__ __ __" }), (72, "65")]);
        self.out.integer(73, lengths.len() as i32);
        self.emitter.length(&mut self.out, 40, lengths.iter().map(|length| length.abs()).sum());
        for length in lengths {
            self.emitter.length(&mut self.out, 49, length);
            if !self.tables.is_r12 {
                self.out.integer(74, 0);
            }
        }
    }

    /// The classes of the two objects that hold the plot style.
    fn classes(&mut self) {
        self.section("CLASSES");
        for (name, class) in
            [("ACDBDICTIONARYWDFLT", "AcDbDictionaryWithDefault"), ("ACDBPLACEHOLDER", "AcDbPlaceHolder")]
        {
            self.groups(&[
                (0, "CLASS"),
                (1, name),
                (2, class),
                (3, "ObjectDBX Classes"),
                (90, "0"),
                (280, "0"),
                (281, "0"),
            ]);
        }
        self.out.text(0, "ENDSEC");
    }

    pub fn tables(&mut self, bounds: Rect) {
        let tables = self.tables;
        if !tables.is_r12 {
            self.classes();
        }
        self.section("TABLES");
        self.table("VPORT", "AcDbViewportTableRecord", &[b"*ACTIVE"], |this, _| {
            this.groups(&[(10, "0"), (20, "0"), (11, "1"), (21, "1")]);
            let height = (1.1 * bounds.height().max(bounds.width() / 1.5)).max(1.0);
            for (code, mm) in [(12, bounds.center().x), (22, bounds.center().y), (40, height)] {
                this.emitter.length(&mut this.out, code, mm);
            }
            this.groups(&[(41, "1.5"), (16, "0"), (26, "0"), (36, "1")]);
        });
        let solid: &[&[u8]] = if tables.is_r12 { &[b"CONTINUOUS"] } else { &[b"ByBlock", b"ByLayer", b"Continuous"] };
        let line_types: Vec<&[u8]> =
            solid.iter().copied().chain(tables.line_types.iter().map(|(name, _)| &name[..])).collect();
        self.table("LTYPE", "AcDbLinetypeTableRecord", &line_types, |this, index| {
            this.line_type(index.checked_sub(solid.len()).map_or(&[], |dashed| &tables.line_types[dashed].1.steps));
        });
        let layers: Vec<&[u8]> = tables.layers.iter().map(|layer| &layer.encoded_name[..]).collect();
        self.table("LAYER", "AcDbLayerTableRecord", &layers, |this, index| {
            tables.color(&mut this.out, palette::groups(tables.layers[index].color));
            this.out.text(6, solid[solid.len() - 1]);
            if !tables.is_r12 {
                if !tables.layers[index].is_printed {
                    this.out.integer(290, 0);
                }
                this.out.integer(370, -3);
                this.out.handle(390, NORMAL_PLOT_STYLE);
            }
        });
        let standard: &[u8] = if tables.is_r12 { b"STANDARD" } else { b"Standard" };
        self.table("STYLE", "AcDbTextStyleTableRecord", &[standard], |this, _| {
            this.groups(&[(40, "0"), (41, "1"), (50, "0"), (71, "0"), (42, "2.5"), (3, "txt"), (4, "")]);
        });
        if !tables.is_r12 {
            self.table("VIEW", "", &[], |_, _| {});
            self.table("UCS", "", &[], |_, _| {});
            self.table("APPID", "AcDbRegAppTableRecord", &[b"ACAD"], |_, _| {});
            self.table("DIMSTYLE", "AcDbDimStyleTableRecord", &[standard], |_, _| {});
            self.table("BLOCK_RECORD", "AcDbBlockTableRecord", &[b"*Model_Space", b"*Paper_Space"], |_, _| {});
        }
        self.out.text(0, "ENDSEC");
    }

    pub fn blocks(&mut self) {
        self.section("BLOCKS");
        for (name, owner) in
            [("*Model_Space", MODEL_SPACE), ("*Paper_Space", PAPER_SPACE)].into_iter().filter(|_| !self.tables.is_r12)
        {
            let begin = self.take_handle();
            let end = self.take_handle();
            self.tables.open(&mut self.out, "BLOCK", begin, owner, &["AcDbEntity"]);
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
            self.tables.open(&mut self.out, "ENDBLK", end, owner, &["AcDbEntity"]);
            self.groups(&[(8, "0"), (100, "AcDbBlockEnd")]);
        }
        self.out.text(0, "ENDSEC");
    }

    pub fn label(&mut self, label: &Label) {
        let along = map_vector(label.map, Vec2::new(1.0, 0.0));
        let up = map_vector(label.map, Vec2::new(0.0, 1.0));
        let is_mirrored = along.cross(up) < 0.0;
        for (row, line) in
            label.lines.iter().flat_map(|line| wrapped(line)).enumerate().filter(|(_, line)| !line.is_empty())
        {
            let at = label.map * Point::new(0.0, -(row as f64) * Label::LINE_SPACING);
            Pen { tables: self.tables, style: label.style, handle: &mut self.next_handle }.open(&mut self.out, "TEXT");
            let emitter = self.emitter;
            let out = &mut self.out;
            emitter.marker(out, "AcDbText");
            emitter.point(out, 10, at);
            emitter.length(out, 40, up.hypot());
            out.text(1, strings::encode(line));
            out.number(50, (if is_mirrored { -along } else { along }).atan2().to_degrees() + 0.0, Digits::ALL);
            let width = along.hypot() / up.hypot();
            if width.is_normal() && (width - 1.0).abs() > 1e-6 {
                out.number(41, width, Digits::ALL);
            }
            if is_mirrored {
                out.integer(71, BACKWARD);
            }
            if label.anchor != Anchor::Start {
                out.integer(72, label.anchor as i32);
                emitter.point(out, 11, at);
            }
            emitter.marker(out, "AcDbText");
        }
    }

    pub fn objects(&mut self) {
        self.out.text(0, "ENDSEC");
        if !self.tables.is_r12 {
            self.section("OBJECTS");
            self.tables.open(&mut self.out, "DICTIONARY", ROOT_DICTIONARY, 0, &["AcDbDictionary"]);
            self.groups(&[(281, "1"), (3, "ACAD_GROUP")]);
            self.out.handle(350, GROUP_DICTIONARY);
            self.out.text(3, "ACAD_PLOTSTYLENAME");
            self.out.handle(350, PLOT_STYLES);
            self.tables.open(&mut self.out, "DICTIONARY", GROUP_DICTIONARY, ROOT_DICTIONARY, &["AcDbDictionary"]);
            self.out.integer(281, 1);
            self.tables.open(&mut self.out, "ACDBDICTIONARYWDFLT", PLOT_STYLES, ROOT_DICTIONARY, &["AcDbDictionary"]);
            self.groups(&[(281, "1"), (3, "Normal")]);
            self.out.handle(350, NORMAL_PLOT_STYLE);
            self.out.text(100, "AcDbDictionaryWithDefault");
            self.out.handle(340, NORMAL_PLOT_STYLE);
            self.tables.open(&mut self.out, "ACDBPLACEHOLDER", NORMAL_PLOT_STYLE, PLOT_STYLES, &[]);
            self.out.text(0, "ENDSEC");
        }
        self.out.text(0, "EOF");
    }
}

/// `line` in parts that a TEXT can hold, broken after a space where there is one.
fn wrapped(mut line: &str) -> Vec<&str> {
    let mut parts = Vec::new();
    loop {
        let mut bytes = 0;
        let overflow = line.char_indices().find(|&(_, c)| {
            bytes += strings::encode(c.encode_utf8(&mut [0; 4])).len();
            bytes > LONGEST_TEXT
        });
        let Some((limit, _)) = overflow else { break };
        let (part, rest) = line.split_at(line[..limit].rfind(' ').map_or(limit, |space| space + 1));
        parts.push(part);
        line = rest;
    }
    parts.push(line);
    parts
}

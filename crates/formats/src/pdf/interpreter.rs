//! Runs content streams: those of a page, of its forms, and of glyphs that are drawn with operators.
//!
//! A content stream is a small program. Its operators change the graphics state, build a path, or paint it. Here that
//! state is followed, and whatever is painted goes onto a `Canvas`, which `extract` later turns into contours.

use std::rc::Rc;

use arcwise_drawing::{Error, limits, printable};
use arcwise_geom::FillRule;
use hayro_syntax::object::{Array, Dict, Name, Object, Stream};
use hayro_syntax::xref::XRef;
use kurbo::{Affine, BezPath, Point, Rect, Shape};
use smallvec::SmallVec;

use super::canvas::{Canvas, Fault, MOST_PIECES, clip};
use super::colors::ColorSpace;
use super::layers::{Layer, Layers};
use super::lexer::Lexer;
use super::paths::PathBuilder;
use super::state::{Ink, Kind, State};
use super::store::{LOOKUP_WORK, Store};
use super::syntax::{Operand, Operands};
use super::transcript::Transcript;
use crate::choices::Text;
use crate::interface::ReadSettings;
use crate::painted::PATTERN_FILL;

/// Of forms in forms.
const FORM_DEPTH: usize = 32;
/// Of saved states, and of marked content.
const STACK_DEPTH: usize = 4096;
/// So many bytes of a palette or a tint function are looked at.
const LONGEST_TABLE: usize = 4096;
const COLOR_OPERATORS: [&str; 6] = ["g", "rg", "k", "cs", "sc", "scn"];

pub struct Interpreter<'a> {
    pub canvas: Canvas,
    store: Store<'a>,
    settings: &'a ReadSettings,
    layers: Layers,
    depth: usize,
}

/// One content stream that is being run.
struct Frame<'a> {
    resources: Dict<'a>,
    state: State<'a>,
    saved: Vec<State<'a>>,
    layer: Layer,
    outer_layers: Vec<Layer>,
    builder: PathBuilder,
    /// The rule of a clip that the path becomes when it has been painted.
    clip_rule: Option<FillRule>,
    /// Between BX and EX, unknown operators are allowed.
    open_lenient_sections: usize,
    /// A glyph that is only a shape takes the colour of its text.
    is_only_shape: bool,
}

impl<'a> Frame<'a> {
    fn ink(&mut self, operator: &[u8]) -> &mut Ink {
        if operator[0].is_ascii_uppercase() { &mut self.state.stroke } else { &mut self.state.fill }
    }
}

fn shown(word: &[u8]) -> String {
    format!("{:.40}", printable(&String::from_utf8_lossy(word)))
}

impl<'a> Interpreter<'a> {
    pub fn new(xref: &'a XRef, layers: Layers, settings: &'a ReadSettings) -> Self {
        Self { canvas: Canvas::default(), store: Store::new(xref), settings, layers, depth: 0 }
    }

    /// `place` names the stream in errors.
    pub fn unpack(&mut self, stream: &Stream, place: &str) -> Result<Rc<[u8]>, Error> {
        let (bytes, is_whole) = self.store.unpack(stream)?;
        if !is_whole {
            let error = || Error::invalid(place, "its packed data is broken");
            self.canvas.notes.fail_or_skip(self.settings.skip_invalid, error)?;
        }
        Ok(bytes)
    }

    fn resource(&mut self, frame: &Frame<'a>, category: &'static str, name: &[u8]) -> Result<Object<'a>, Fault> {
        let missing = || Fault::Malformed(format!("the {category} \"{}\" is not in the file", shown(name)));
        self.store.find(&frame.resources, category, name)?.ok_or_else(missing)
    }

    pub fn run(
        &mut self,
        content: &[u8],
        place: &str,
        resources: Dict<'a>,
        state: State<'a>,
        layer: Layer,
    ) -> Result<(), Error> {
        self.store.spend(content.len() + LOOKUP_WORK)?;
        if self.depth > FORM_DEPTH {
            return Err(limits::exceeded("the nesting of forms", FORM_DEPTH));
        }
        self.depth += 1;
        let mut frame = Frame {
            resources,
            state,
            saved: Vec::new(),
            layer,
            outer_layers: Vec::new(),
            builder: PathBuilder::default(),
            clip_rule: None,
            open_lenient_sections: 0,
            is_only_shape: false,
        };
        let mut lexer = Lexer::new(content);
        let mut operands = Operands::new();
        while let Some(operator) = lexer.next(&mut operands) {
            match operator.map_err(Fault::from).and_then(|operator| self.operate(&mut frame, operator, &operands)) {
                Ok(()) if frame.saved.len().max(frame.outer_layers.len()) > STACK_DEPTH => {
                    return Err(limits::exceeded("the nesting of states", STACK_DEPTH));
                }
                Ok(()) => {}
                Err(Fault::Fatal(error)) => return Err(error),
                Err(Fault::Malformed(cause)) => {
                    self.store.spend(LOOKUP_WORK)?;
                    // A path with a piece missing is a wrong one.
                    frame.builder = PathBuilder::default();
                    let error = || Error::invalid(format!("{place}, byte {} of its content", lexer.position()), cause);
                    self.canvas.notes.fail_or_skip(self.settings.skip_invalid, error)?;
                }
            }
        }
        self.depth -= 1;
        Ok(())
    }

    fn operate(&mut self, frame: &mut Frame<'a>, operator: &[u8], operands: &[Operand]) -> Result<(), Fault> {
        if frame.is_only_shape && COLOR_OPERATORS.iter().any(|name| name.as_bytes().eq_ignore_ascii_case(operator)) {
            return Ok(());
        }
        let number = |operand: &Operand| if let Operand::Number(value) = operand { Some(*value) } else { None };
        let numbers: SmallVec<[f64; 6]> = operands.iter().filter_map(number).collect();
        if numbers.len() == operands.len() {
            if frame.builder.add(operator, &numbers, frame.state.map)? {
                return Ok(self.canvas.count_pieces(if operator == b"re" { 4 } else { 1 })?);
            }
            if self.operate_on_numbers(frame, operator, &numbers)? || frame.state.text.set(operator, &numbers) {
                return Ok(());
            }
        }
        self.store.spend(LOOKUP_WORK / 8)?;
        match (operator, operands) {
            (b"d", [Operand::Array(lengths), Operand::Number(offset)]) => {
                frame.state.set_dashes(lengths.iter().filter_map(number), *offset);
            }
            (b"cs" | b"CS", [Operand::Name(name)]) => {
                let space = self.color_space(frame, name)?;
                let ink = frame.ink(operator);
                ink.color = space.rgb(&[]);
                ink.space = space;
            }
            (b"scn" | b"SCN", [.., Operand::Name(name)]) => {
                if let Some(Object::Stream(_)) = self.store.find(&frame.resources, "Pattern", name)? {
                    self.canvas.notes.doubt(PATTERN_FILL);
                }
            }
            (b"gs", [Operand::Name(name)]) => self.apply_parameters(frame, name)?,
            (b"Do", [Operand::Name(name)]) => self.place(frame, name)?,
            (b"sh", [_]) => self.canvas.shade(&frame.state, &frame.layer)?,
            (b"EI", _) => self.canvas.add_image(&frame.state, &frame.layer)?,
            (b"BDC" | b"BMC", _) => {
                frame.outer_layers.push(frame.layer.clone());
                if let [Operand::Name(tag), Operand::Name(name)] = operands
                    && tag == b"OC"
                    && let Some(Object::Dict(group)) = self.store.find(&frame.resources, "Properties", name)?
                {
                    frame.layer = self.layers.within(&frame.layer, &group);
                }
            }
            (b"Tf", [Operand::Name(name), Operand::Number(size)]) => {
                let font = self.store.find(&frame.resources, "Font", name)?.and_then(Object::into_dict);
                self.select_font(&mut frame.state, &font.unwrap_or_default(), name, *size)?;
            }
            (b"Tj", [Operand::Text(_)]) => self.show(frame, operands)?,
            (b"TJ", [Operand::Array(items)]) => self.show(frame, items)?,
            (b"'" | b"\"", [.., Operand::Text(_)]) => {
                if let [word, letter] = numbers[..] {
                    frame.state.text.word_spacing = word;
                    frame.state.text.letter_spacing = letter;
                }
                frame.state.text.next_line();
                self.show(frame, &operands[operands.len() - 1..])?;
            }
            (b"ri" | b"MP" | b"DP", _) => {}
            _ if frame.open_lenient_sections > 0 => {}
            _ => {
                let name = shown(operator);
                let count = operands.len();
                return Err(Fault::Malformed(format!("\"{name}\" is no operator that takes these operands ({count})")));
            }
        }
        Ok(())
    }

    /// Says whether it knew the operator with these operands.
    fn operate_on_numbers(&mut self, frame: &mut Frame<'a>, operator: &[u8], numbers: &[f64]) -> Result<bool, Fault> {
        match (operator, numbers) {
            (b"q", []) => {
                self.store.spend(LOOKUP_WORK / 8)?;
                frame.saved.push(frame.state.clone());
            }
            (b"Q", []) => {
                if let Some(saved) = frame.saved.pop() {
                    frame.state = saved;
                }
            }
            (b"cm", &[a, b, c, d, e, f]) => frame.state.map *= Affine::new([a, b, c, d, e, f]),
            (b"w", &[width]) => frame.state.line_width = width,
            (b"g" | b"G" | b"rg" | b"RG" | b"k" | b"K" | b"sc" | b"SC" | b"scn" | b"SCN", [_, ..]) => {
                let ink = frame.ink(operator);
                if !operator[0].eq_ignore_ascii_case(&b's') {
                    ink.space = ColorSpace::Device;
                }
                ink.color = ink.space.rgb(numbers);
            }
            (b"W", []) => frame.clip_rule = Some(FillRule::NonZero),
            (b"W*", []) => frame.clip_rule = Some(FillRule::EvenOdd),
            (b"S" | b"s" | b"f" | b"F" | b"f*" | b"B" | b"B*" | b"b" | b"b*" | b"n", []) => {
                self.paint(frame, operator)?
            }
            (b"EMC", []) => {
                if let Some(outer) = frame.outer_layers.pop() {
                    frame.layer = outer;
                }
            }
            (b"BX", []) => frame.open_lenient_sections += 1,
            (b"EX", []) => frame.open_lenient_sections = frame.open_lenient_sections.saturating_sub(1),
            (b"d1", _) => frame.is_only_shape = true,
            (b"J" | b"j" | b"M" | b"i" | b"d0" | b"ET" | b"BI", _) => {}
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn paint(&mut self, frame: &mut Frame<'a>, operator: &[u8]) -> Result<(), Fault> {
        if matches!(operator[0], b's' | b'b') {
            frame.builder.close();
        }
        let path = std::mem::take(&mut frame.builder).path;
        let clip_rule = frame.clip_rule.take();
        if path.elements().is_empty() {
            return Ok(());
        }
        let rule = if operator.ends_with(b"*") { FillRule::EvenOdd } else { FillRule::NonZero };
        let kind = if frame.state.is_in_glyph { Kind::Letters(rule) } else { Kind::Fill(rule) };
        // The operator's first letter stands for fill, stroke or both.
        let letter = operator[0].to_ascii_lowercase();
        let is_filled = matches!(letter, b'f' | b'b');
        let is_stroked = matches!(letter, b's' | b'b');
        let clip_path = clip_rule.map(|rule| (path.clone(), rule));
        if is_filled || is_stroked {
            self.canvas.paint(path, is_filled.then_some(kind), is_stroked, &frame.state, &frame.layer)?;
        }
        clip_path.map_or(Ok(()), |(path, rule)| clip(&mut frame.state, path, rule))
    }

    fn color_space(&mut self, frame: &Frame<'a>, name: &[u8]) -> Result<ColorSpace, Fault> {
        if name == b"Pattern" {
            return Ok(ColorSpace::Pattern);
        }
        let space = self.store.find(&frame.resources, "ColorSpace", name)?;
        let mut lookup = |table: Object| match table {
            Object::String(bytes) => bytes.as_bytes().to_vec(),
            Object::Stream(stream) => self
                .unpack(&stream, "a colour space")
                .map_or(Vec::new(), |bytes| bytes.iter().copied().take(LONGEST_TABLE).collect()),
            _ => Vec::new(),
        };
        Ok(space.map_or(ColorSpace::Device, |space| ColorSpace::of(space, &mut lookup)))
    }

    fn apply_parameters(&mut self, frame: &mut Frame<'a>, name: &[u8]) -> Result<(), Fault> {
        let parameters = self.resource(frame, "ExtGState", name)?.into_dict().unwrap_or_default();
        let state = &mut frame.state;
        state.fill.opacity = parameters.get("ca").unwrap_or(state.fill.opacity);
        state.stroke.opacity = parameters.get("CA").unwrap_or(state.stroke.opacity);
        state.line_width = parameters.get("LW").unwrap_or(state.line_width);
        let pair = |key: &str| parameters.get::<Array>(key).map_or(Vec::new(), |pair| pair.iter().take(2).collect());
        if let [Object::Array(lengths), Object::Number(offset)] = &pair("D")[..] {
            state.set_dashes(lengths.iter(), offset.as_f64());
        }
        if let [Object::Dict(font), Object::Number(size)] = &pair("Font")[..] {
            self.select_font(state, font, name, size.as_f64())?;
        }
        if parameters.get::<Dict>("SMask").is_some() {
            self.canvas.notes.doubt("a mask hides parts of the picture, but outlines are taken whole");
        }
        Ok(())
    }

    /// An image or a form.
    fn place(&mut self, frame: &Frame<'a>, name: &[u8]) -> Result<(), Fault> {
        let stream =
            self.resource(frame, "XObject", name)?.into_stream().ok_or("what is placed is no image or form")?;
        let form = stream.dict();
        if form.get::<Name>("Subtype").as_deref() != Some(b"Form") {
            return self.canvas.add_image(&frame.state, &frame.layer);
        }
        let mut state = frame.state.clone();
        state.map *= form.get("Matrix").map_or(Affine::IDENTITY, Affine::new);
        if form.contains_key("Group") {
            state.is_unseen |= state.fill.opacity <= 0.0;
            state.stroke.opacity = 1.0;
        }
        if let Some([x0, y0, x1, y1]) = form.get::<[f64; 4]>("BBox") {
            let outline = state.map * Rect::new(x0, y0, x1, y1).to_path(0.0);
            clip(&mut state, outline, FillRule::NonZero)?;
        }
        let layer = form.get("OC").map_or(frame.layer.clone(), |group| self.layers.within(&frame.layer, &group));
        let place = format!("the form \"{}\"", shown(name));
        let content = self.unpack(&stream, &place)?;
        let resources = self.store.resources_of(&stream).unwrap_or(frame.resources.clone());
        Ok(self.run(&content, &place, resources, state, layer)?)
    }

    fn select_font(&mut self, state: &mut State<'a>, font: &Dict<'a>, name: &[u8], size: f64) -> Result<(), Fault> {
        state.text.size = size;
        state.text.font_name = shown(font.get::<Name>("BaseFont").as_deref().unwrap_or(name)).into();
        // Text that is left out is still read, as it may give the sheet's scale.
        state.text.font = self.store.font(font)?;
        Ok(())
    }

    fn show(&mut self, frame: &mut Frame<'a>, items: &[Operand]) -> Result<(), Fault> {
        let state = &mut frame.state;
        // The modes are fill, stroke, both and neither, and then the same four with a clip.
        let is_filled = matches!(state.text.mode % 4, 0 | 2);
        let is_stroked = matches!(state.text.mode % 4, 1 | 2);
        if state.text.mode >= 4 {
            self.canvas.notes.doubt("text is used as a clip path, which is not applied");
        }
        self.canvas.count_pieces(1)?;
        let start = state.map * state.text.matrix * Point::ZERO;
        let is_wanted = self.settings.text != Text::Skip;
        let mut unread = Transcript::default();
        let transcript = if frame.layer.is_hidden { &mut unread } else { &mut self.canvas.transcript };
        let glyphs = match state.text.font.clone() {
            Some(font) => {
                Some(state.text.glyphs(&font, items, is_wanted.then_some(MOST_PIECES), transcript, state.map))
            }
            None => {
                state.text.transcribe(items, transcript, state.map);
                None
            }
        };
        let Some(glyphs) = glyphs.filter(|_| is_wanted) else {
            if is_wanted && (is_filled || is_stroked) {
                let name = &state.text.font_name;
                self.canvas.notes.doubt_text(format!(
                    "the font {name} is not embedded, or it or its encoding cannot be read, so its text is left out"
                ));
            }
            self.canvas.add(Kind::Label(start), BezPath::new(), &state.fill, state, &frame.layer);
            return Ok(());
        };
        self.canvas.count_pieces(glyphs.pieces())?;
        if !glyphs.outlines.is_empty() {
            let fill = is_filled.then_some(Kind::Letters(FillRule::NonZero));
            self.canvas.paint(state.map * glyphs.outlines, fill, is_stroked, state, &frame.layer)?;
        }
        for (glyph, map) in glyphs.procedures.into_iter().filter(|_| is_filled || is_stroked) {
            let Some(program) = glyph.program() else {
                self.canvas.notes.leave_out("glyph", usize::from(glyph.char_code() != 32));
                continue;
            };
            let content = self.unpack(program, "a glyph")?;
            let resources = glyph.font().resources();
            let state = State { map: state.map * map, is_in_glyph: true, ..state.clone() };
            self.run(&content, "a glyph", resources.unwrap_or(frame.resources.clone()), state, frame.layer.clone())?;
        }
        Ok(())
    }
}

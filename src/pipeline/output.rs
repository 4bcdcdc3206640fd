//! What writes a finished drawing or job.

use std::io::{self, Write};

use arcwise_drawing::{Drawing, Error, Notes, Plot, Precision, StyleId};
use arcwise_formats::{Editor, Writer};
use arcwise_job::Sheet;

use super::settings::{Settings, output_format};
use crate::gcode::Program;

pub enum Output<'a> {
    /// It writes the plot each time that it is asked.
    Writer(Box<dyn Writer + 'a>),
    Program(Program),
    /// An edit of a document that is gone.
    Bytes(Vec<u8>),
}

impl<'a> Output<'a> {
    /// Writes through the `editor` if there is one, and else a new file. Whatever can go wrong does so here.
    pub fn new(
        editor: Option<Box<dyn Editor + 'a>>,
        drawing: &mut Drawing,
        mut sheet: Option<&mut Sheet>,
        precision: Precision,
        settings: &Settings,
    ) -> Result<Self, Error> {
        if let Some(mut editor) = editor {
            editor.adapt(drawing, precision, &settings.write)?;
            return Ok(Self::Writer(editor));
        }
        let mut notes = Notes::default();
        let output = if let Some(format) = output_format(settings.format) {
            let cuts = sheet.iter_mut().flat_map(|sheet| &mut sheet.cuts).map(|cut| &mut cut.path);
            cuts.chain(&mut drawing.contours).for_each(|path| format.adapt(path, precision, &settings.write));
            let plot = sheet.as_ref().map_or_else(|| Plot::of(drawing), |sheet| sheet.plot(drawing));
            Self::Writer(format.new_file(&plot, &settings.write, &mut notes))
        } else {
            let (program, unit) = (settings.program.as_ref(), settings.write.unit);
            Self::Program(Program::new(sheet.as_deref(), &drawing.styles, program, unit, &mut notes)?)
        };
        drawing.notes.absorb(notes);
        Ok(output)
    }

    pub fn write(&self, plot: &Plot, precision: Precision, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::Writer(writer) => writer.write(plot, precision, out),
            Self::Program(Program { text: bytes, .. }) | Self::Bytes(bytes) => out.write_all(bytes),
        }
    }

    pub fn to_bytes(&self, plot: &Plot, precision: Precision) -> Vec<u8> {
        let mut bytes = Vec::new();
        // Only the stream can fail, and a vector does not.
        let _ = self.write(plot, precision, &mut bytes);
        bytes
    }

    /// The name that a style's layer has got, if the format cannot hold every name.
    pub fn layer_name(&self, style: StyleId) -> Option<&str> {
        if let Self::Writer(writer) = self { writer.layer_name(style) } else { None }
    }

    /// How long a program takes to run.
    pub fn seconds(&self) -> Option<f64> {
        if let Self::Program(program) = self { program.seconds } else { None }
    }
}

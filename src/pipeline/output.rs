//! The writer of a finished drawing.

use std::io::{self, Write};

use arcwise_drawing::{Drawing, Error, Precision};
use arcwise_formats::{WriteSettings, Writer};
use arcwise_job::Sheet;

use super::settings::{Settings, output_format};
use crate::gcode::Program;

pub struct Output<'a> {
    pub writer: Box<dyn Writer + 'a>,
    /// How long a program takes to run.
    pub seconds: Option<f64>,
}

impl<'a> Output<'a> {
    /// Writes through the `editor` if there is one, and else a new file. Whatever can go wrong does so here.
    pub fn new(
        editor: Option<Box<dyn Writer + 'a>>,
        drawing: &mut Drawing,
        sheet: Option<&Sheet>,
        precision: Precision,
        settings: &Settings,
    ) -> Result<Self, Error> {
        let Some(format) = output_format(settings.format) else {
            let program = Program::new(sheet, drawing, settings.program.as_ref(), settings.write.unit)?;
            return Ok(Self { writer: Box::new(Finished(program.text)), seconds: program.seconds });
        };
        let mut writer = editor.unwrap_or_else(|| format.new_file());
        writer.adapt(drawing, precision, &settings.write)?;
        Ok(Self { writer, seconds: None })
    }
}

/// A file that has been written already.
pub struct Finished(pub Vec<u8>);

impl Writer for Finished {
    fn adapt(&mut self, _: &mut Drawing, _: Precision, _: &WriteSettings) -> Result<(), Error> {
        Ok(())
    }

    fn write(&self, _: &Drawing, _: Precision, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(&self.0)
    }
}

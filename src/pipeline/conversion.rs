//! Converting a file, and what can be done with the result.

use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

use super::files::{refuse_overwriting, write_atomically};
use super::input::Input;
use super::settings::{Settings, for_reading_back};
use super::stages::{self, Planned};
use crate::drawing::{Drawing, Scale};
use crate::error::Error;
use crate::formats::{Purpose, ReadSettings, WriteSettings, Writer};
use crate::options::{Format, Options, Severity, Text, Unit};
use crate::report::{Finding, Preview, Report, Scene, Showing, grouped};

/// Converts a drawing in memory. Nothing is written until the result is asked to.
pub fn convert<'a>(input: &'a Input, options: &Options) -> Result<Conversion<'a>, Error> {
    let settings = Settings::for_conversion(input.kind(), options)?;
    let mut planned = stages::run(input.read(&settings.read, &settings.selection)?, &settings, None)?;
    let (writer, report) = planned.prepare_writing(&settings)?;
    let mut conversion = Conversion { input, settings, planned, writer, report };
    if conversion.report.job.is_some() {
        let inspection = stages::inspect(conversion.job_as_read_back(), &Settings::for_check(input.kind(), options)?)?;
        conversion.report.add_findings(inspection);
        if conversion.settings.write.program.is_some() {
            refuse_errors(conversion.report.findings.as_deref().unwrap_or_default())?;
        }
    } else if options.fail_on.is_some() {
        let inspection = stages::check(&Input::from_bytes(conversion.to_bytes())?, &for_reading_back(options))?;
        conversion.report.add_findings(inspection);
    }
    Ok(conversion)
}

/// A program moves a machine, so it is not written with an error in it.
fn refuse_errors(findings: &[Finding]) -> Result<(), Error> {
    let groups: Vec<_> = grouped(findings).into_iter().filter(|group| group[0].reaches(Severity::Error)).collect();
    if groups.is_empty() {
        return Ok(());
    }
    let said = groups
        .iter()
        .map(|group| format!("{} × {}, first at {} ({})", group.len(), group[0].kind, group[0], group[0].hint));
    Err(Error::CannotCut(format!(
        "no G-code is written for a job with errors: {}; --ignore {} writes it anyway",
        said.collect::<Vec<_>>().join("; "),
        groups.iter().map(|group| group[0].kind.to_string()).collect::<Vec<_>>().join(",")
    )))
}

/// Converts the bytes of a file, and returns those of the new one.
pub fn convert_bytes(input: &[u8], options: &Options) -> Result<(Vec<u8>, Report), Error> {
    let input = Input::from_bytes(input)?;
    let conversion = convert(&input, options)?;
    Ok((conversion.to_bytes(), conversion.report))
}

/// Converts one file into another. The output is whole or absent, and is never the input.
pub fn convert_file(input: impl AsRef<Path>, output: impl AsRef<Path>, options: &Options) -> Result<Report, Error> {
    let input = Input::open(input)?;
    let options = Options { format: options.format.or(Format::of_path(output.as_ref())), ..options.clone() };
    let conversion = convert(&input, &options)?;
    conversion.save(output)?;
    Ok(conversion.report)
}

/// A converted drawing, ready to be written.
pub struct Conversion<'a> {
    input: &'a Input,
    settings: Settings,
    planned: Planned<'a>,
    writer: Box<dyn Writer + 'a>,
    report: Report,
}

impl Conversion<'_> {
    /// What went in, what comes out, and how far apart they are.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// The format that is written.
    pub fn format(&self) -> Format {
        self.settings.format
    }

    /// How long fitting and bounding took, without reading and writing.
    pub fn fit_time(&self) -> Duration {
        self.planned.fit_time
    }

    /// Writes the new file to a stream.
    pub fn write_to(&self, out: &mut dyn Write) -> io::Result<()> {
        self.writer.write(&self.planned.drawing, self.planned.precision, out)
    }

    /// The new file.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        // Only the stream can fail, and a vector does not.
        let _ = self.write_to(&mut bytes);
        bytes
    }

    /// Writes the new file, whole or not at all. Refuses to replace the input. A name ending in `.svgz` is packed.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        refuse_overwriting(self.input.path(), path)?;
        let is_packed = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("svgz"));
        write_atomically(path, |out| if is_packed { self.write_packed(out) } else { self.write_to(out) })
    }

    // Inlined, the packer's state would make every save touch ten more pages of stack.
    #[inline(never)]
    fn write_packed(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut packer = flate2::write::GzEncoder::new(out, flate2::Compression::default());
        self.write_to(&mut packer)?;
        packer.finish().map(drop)
    }

    /// A picture of the output over the input, headed by `title`.
    pub fn preview(&self, kind: Preview, title: &str) -> Result<String, Error> {
        let before = (kind != Preview::Thumbnail).then(|| self.input_as_placed()).transpose()?;
        let showing = if self.report.job.is_some() { Showing::Job } else { Showing::Outlines };
        let scene = Scene::new(before.as_ref(), &self.planned.drawing, self.report.tolerance_mm, kind, showing);
        Ok(scene.render(kind, title, &self.report.summary()))
    }

    /// What a reader would make of the job's file, with the troubles that only the stages know of.
    fn job_as_read_back(&self) -> Drawing {
        let WriteSettings { unit, is_same_format, .. } = self.settings.write;
        let mut drawing =
            Drawing { troubles: self.planned.drawing.troubles.clone(), ..self.planned.drawing.outlines_only() };
        let keeps_unit = is_same_format && self.settings.format == Format::Dxf;
        let own_unit = if keeps_unit { drawing.scale.mm_per_unit } else { 1.0 };
        drawing.scale = Scale::known(unit.map_or(own_unit, Unit::mm), "");
        for contour in &mut drawing.contours {
            contour.fill = None;
            contour.is_flat = true;
        }
        drawing.styles.change_all(|id, style| {
            if let Some(name) = self.writer.layer_name(id) {
                style.layer = name.into();
            }
        });
        drawing
    }

    /// The input's outlines, where the output's are.
    fn input_as_placed(&self) -> Result<Drawing, Error> {
        let Settings { read, selection, .. } = &self.settings;
        let text = if read.purpose == Purpose::Edit { Text::Skip } else { read.text };
        let mut drawing =
            self.input.read(&ReadSettings { purpose: Purpose::Extract, text, ..*read }, selection)?.drawing;
        if self.planned.plan.moved.is_some() {
            drawing.move_to_origin(self.planned.plan.moved);
        }
        Ok(drawing)
    }
}

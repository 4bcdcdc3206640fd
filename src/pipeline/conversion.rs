//! Converting a file, and what can be done with the result.
//!
//! All the work, and so nearly every error, comes before anything is written. A `Conversion` then holds the finished
//! drawing with its writer, and can be saved, streamed or previewed any number of times.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use arcwise_drawing::{Drawing, Error, Notes, Plot, counted, printable};
use arcwise_formats::{Loaded, Purpose, ReadSettings};
use arcwise_job::roles::assign;

use super::files::{refuse_overwriting, write_all_or_none, write_atomically};
use super::input::Input;
use super::output::Output;
use super::parts::{self, Cut, Part};
use super::pruning::prune;
use super::settings::Settings;
use super::split::{PartFile, part_files_in, split};
use super::stages::{self, Staged};
use crate::options::{Format, Options, Severity, Task, Text};
use crate::report::{
    Finding, Job, Preview, Report, Scene, Showing, Subject, grouped, mark_layers, part_list, tiny_segments,
};

/// Converts a drawing in memory. Nothing is written until the result is asked to.
pub fn convert<'a>(input: &'a Input, options: &Options) -> Result<Conversion<'a>, Error> {
    convert_with(input, options, Settings::for_conversion(input.kind(), options)?)
}

/// The same, with the data that the web page draws.
#[cfg(feature = "cli")]
pub fn convert_and_view<'a>(
    input: &'a Input,
    options: &Options,
) -> Result<(Conversion<'a>, crate::report::View), Error> {
    let mut settings = Settings::for_conversion(input.kind(), options)?;
    settings.roles.sketches = true;
    settings.report.names_flags = false;
    let conversion = convert_with(input, options, settings)?;
    let plot = conversion.staged.plot();
    let showing = conversion.staged.sheet.as_ref().map_or(Showing::Outlines, Showing::Job);
    let original = conversion.staged.sheet.is_none().then(|| conversion.input_as_placed()).transpose()?;
    let scene = Scene::new(
        original.as_ref(),
        &plot,
        options.tolerance_mm.min(Options::default().tolerance_mm),
        Preview::Page,
        showing,
    );
    let view = crate::report::View::new(&scene, &plot, &conversion.report);
    Ok((conversion, view))
}

fn convert_with<'a>(input: &'a Input, options: &Options, settings: Settings) -> Result<Conversion<'a>, Error> {
    if !settings.prunes {
        return convert_read(input, Notes::default(), options, settings);
    }
    let (pruned, notes) = prune(input, &settings)?;
    let options = options.after_pruning();
    // Only the input itself has the lines that the user can look up.
    let in_input = |error| input.read(&settings.read).err().unwrap_or(error);
    let edit = convert_read(&pruned, notes, &options, Settings::for_conversion(input.kind(), &options)?)
        .map_err(|error| if matches!(error, Error::InvalidInput { .. }) { in_input(error) } else { error })?;
    let output = Output::Bytes(edit.to_bytes());
    Ok(Conversion { input, settings, staged: edit.staged, output, report: edit.report, part_files: Vec::new() })
}

/// `notes` has what is known of the input already.
fn convert_read<'a>(
    input: &'a Input,
    notes: Notes,
    options: &Options,
    settings: Settings,
) -> Result<Conversion<'a>, Error> {
    let Loaded { mut drawing, editor, mut seen } = input.read(&settings.read)?;
    seen.iter_mut().chain([&mut drawing]).for_each(|drawing| drawing.notes.absorb(notes.clone()));
    let mut staged = stages::run(drawing, &settings)?;
    let output = Output::new(editor, &mut staged.drawing, staged.sheet.as_mut(), staged.precision, &settings)?;
    let part_files = split(&mut staged, &settings, input.stem())?;
    options
        .passed_over_by(Task::Conversion(settings.format))
        .into_iter()
        .for_each(|own| staged.drawing.notes.remark(own));
    let seen = seen.map(|seen| judged(seen, &staged, input, options, &settings)).transpose()?;
    let mut report = report(&mut staged, seen, &output, &settings);
    for (entry, file) in report.job.iter_mut().flat_map(|job| &mut job.part_list).zip(&part_files) {
        entry.output = Some(file.name.clone());
    }
    if settings.program.is_some() {
        refuse_errors(report.findings.as_deref().unwrap_or_default())?;
    }
    Ok(Conversion { input, settings, staged, output, report, part_files })
}

/// A plain conversion makes no job, so what a cutter has `seen` in the same reading is checked for what it leaves wrong.
fn judged(seen: Drawing, plain: &Staged, input: &Input, options: &Options, own: &Settings) -> Result<Drawing, Error> {
    let subject = Subject::Conversion { keeps_text: own.read.purpose == Purpose::Edit };
    let mut drawing = stages::run(seen, &Settings::for_check(input.kind(), options, subject)?)?.drawing;
    drawing.move_to_origin(plain.moved);
    drawing.notes.found.retain(|found| !found.trouble.is_of_fit());
    drawing.notes.found.extend(plain.drawing.notes.found.iter().filter(|found| found.trouble.is_of_fit()).cloned());
    Ok(drawing)
}

/// The verdict of a plain conversion is that of the drawing that was `judged`.
fn report(staged: &mut Staged, mut judged: Option<Drawing>, output: &Output, settings: &Settings) -> Report {
    let has_verdict = staged.sheet.is_some() || judged.is_some();
    if has_verdict {
        let outlines = staged.sheet.is_none().then(|| staged.drawing.outlines_only());
        let plot = outlines.as_ref().map_or_else(|| staged.plot(), Plot::of);
        let tiny =
            plot.paths.iter().flat_map(|path| tiny_segments(path, &plot.drawing.styles, settings.inspect.shortest));
        let tiny: Vec<_> = tiny.collect();
        judged.as_mut().unwrap_or(&mut staged.drawing).notes.found.extend(tiny);
    }
    let Staged { drawing, sheet, inventory, size_mm, deviation, cleanup, roles, .. } = &*staged;
    let mut report = Report::new(&staged.plot(), *size_mm, *deviation, cleanup.clone(), &settings.report);
    (report.input_segments, report.converted) = (staged.input_segments, staged.converted);
    report.job = sheet.as_ref().map(|sheet| {
        let mark_layers = mark_layers(sheet, &drawing.styles, |style| output.layer_name(style));
        Job::new(sheet, part_list(sheet, inventory), roles.clone(), mark_layers, settings.write.kerf, output.seconds())
    });
    if has_verdict {
        report.set_findings(staged.findings_of(judged.as_ref().unwrap_or(drawing), settings));
    }
    report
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
    if options.split {
        return Err(Error::InvalidOption("--split gives several files, so it needs a folder as its output".into()));
    }
    let input = Input::from_bytes(input)?;
    let conversion = convert(&input, options)?;
    Ok((conversion.to_bytes(), conversion.report))
}

/// Converts one file into another. The output is whole or absent, and is never the input.
/// With `split`, it is a folder.
pub fn convert_file(input: impl AsRef<Path>, output: impl AsRef<Path>, options: &Options) -> Result<Report, Error> {
    let input = Input::open(input)?;
    let options = Options { format: options.format.or(Format::of_path(output.as_ref())), ..options.clone() };
    let conversion = convert(&input, &options)?;
    conversion.save(&output)?;
    Ok(conversion.report_of_saving(output.as_ref()))
}

/// A converted drawing, ready to be written.
pub struct Conversion<'a> {
    input: &'a Input,
    settings: Settings,
    staged: Staged,
    output: Output<'a>,
    report: Report,
    part_files: Vec<PartFile>,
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
        self.staged.fit_time
    }

    /// A job's parts, with every copy. Other conversions have none.
    pub fn parts(&self) -> Vec<Part> {
        let Staged { sheet, inventory, .. } = &self.staged;
        sheet.iter().flat_map(|sheet| parts::parts(sheet, inventory, self.report.tolerance_mm)).collect()
    }

    /// A job's marks and cuts, in the order in which they are made. Other conversions have none.
    pub fn cuts(&self) -> Vec<Cut> {
        let Staged { sheet, drawing, .. } = &self.staged;
        sheet.iter().flat_map(|sheet| parts::cuts(sheet, &drawing.styles, self.report.tolerance_mm)).collect()
    }

    /// With `split`, the file of each entry in the report's `part_list`.
    pub fn part_files(&self) -> &[PartFile] {
        &self.part_files
    }

    /// Writes the new file to a stream. Of a split job, that is the whole sheet.
    pub fn write_to(&self, out: &mut dyn Write) -> io::Result<()> {
        self.output.write(&self.staged.plot(), self.staged.precision, out)
    }

    /// The new file.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.output.to_bytes(&self.staged.plot(), self.staged.precision)
    }

    /// Writes the new file, whole or not at all. Refuses to replace the input. A name ending in `.svgz` is packed.
    /// With `split`, `path` is the folder for the files of the parts.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        if self.settings.part_placing.is_some() {
            let files: Vec<_> = self.part_files.iter().map(|file| (path.join(&file.name), &file.bytes[..])).collect();
            files.iter().try_for_each(|(path, _)| refuse_overwriting(self.input.path(), path))?;
            return write_all_or_none(&files);
        }
        refuse_overwriting(self.input.path(), path)?;
        write_atomically(path, |out| self.write_as(path, out))
    }

    /// Whether saving to `path` would change nothing.
    #[cfg(feature = "cli")]
    pub(crate) fn is_saved_at(&self, path: &Path) -> bool {
        let has = |path: &Path, bytes: &[u8]| std::fs::read(path).is_ok_and(|old| old == bytes);
        if self.settings.part_placing.is_some() {
            return self.part_files.iter().all(|file| has(&path.join(&file.name), &file.bytes));
        }
        let mut bytes = Vec::new();
        self.write_as(path, &mut bytes).is_ok() && has(path, &bytes)
    }

    fn write_as(&self, path: &Path, out: &mut dyn Write) -> io::Result<()> {
        let is_packed = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("svgz"));
        if is_packed { self.write_packed(out) } else { self.write_to(out) }
    }

    /// The report once the output is at `path`: with the paths of the parts, and a word on those of an earlier run.
    pub(crate) fn report_of_saving(&self, path: &Path) -> Report {
        let mut report = self.report.clone();
        if self.part_files.is_empty() {
            return report;
        }
        let mut older: BTreeSet<PathBuf> = part_files_in(path, self.input.stem(), self.format()).into_iter().collect();
        for output in report.job.iter_mut().flat_map(|job| &mut job.part_list).filter_map(|entry| entry.output.as_mut())
        {
            *output = path.join(&output);
            older.remove(output);
        }
        report.warnings.extend(older.first().map(|first| {
            let count = counted(older.len(), "older file");
            printable(&format!("the folder also has {count} of parts that this job lacks, such as {}", first.display()))
        }));
        report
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
        let showing = self.staged.sheet.as_ref().map_or(Showing::Outlines, Showing::Job);
        let plot = self.staged.plot();
        let mut scene = Scene::new(before.as_ref(), &plot, self.report.tolerance_mm, kind, showing);
        if let Some(before) = &before {
            scene.add_comb(before, &plot);
        }
        Ok(scene.render(kind, title, &self.report.summary()))
    }

    /// The input's outlines, where the output's are.
    fn input_as_placed(&self) -> Result<Drawing, Error> {
        let Settings { read, roles, .. } = &self.settings;
        let text = if read.purpose == Purpose::Edit { Text::Skip } else { read.text };
        // An edit lays no side plane flat.
        let project = read.project || read.purpose == Purpose::Edit;
        let mut drawing = self
            .input
            .read(&ReadSettings { purpose: Purpose::Extract, text, project, is_judged: false, ..*read })?
            .drawing;
        assign(&mut drawing, roles)?;
        if self.staged.moved.is_some() {
            drawing.move_to_origin(self.staged.moved);
        }
        Ok(drawing)
    }
}

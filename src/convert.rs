//! Read, tidy, fit, write.

use std::io::{self, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use crate::drawing::{Drawing, Precision};
use crate::fit::Settings;
use crate::options::Format;
use crate::output::{refuse_overwriting, write_atomically};
use crate::preview::{self, Preview};
use crate::report::{Cleanup, Report};
use crate::target::{Target, Writer};
use crate::{Error, Input, Options, refit, tidy};

/// Converts a drawing in memory. Nothing is written until the result is asked to.
pub fn convert<'a>(input: &'a Input, options: &Options) -> Result<Conversion<'a>, Error> {
    options.validate()?;
    let options = options.with_presets();
    let target = Target::new(input, &options);
    let (mut drawing, original) = input.read(&options, target.purpose)?;
    let precision = refit::precision(&drawing, options.tolerance_mm)?;

    let (cleanup, spent) = tidy_up(&mut drawing, &options, target.joins_chains);
    let bounds = drawing.bounds();
    let started = Instant::now();
    let settings = Settings::new(&options, precision.rounding + spent, input.default_polylines());
    let deviation = refit::refit(&mut drawing, &options, settings).plus(precision.rounding + spent);
    let fit_time = started.elapsed();

    let writer = target.prepare(&mut drawing, original, bounds, precision, &options)?;
    let report = Report::new(input, &mut drawing, bounds, deviation, cleanup, &options);
    Ok(Conversion { input, options, target, drawing, writer, precision, report, fit_time })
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

/// The clean-up that `options` ask for, and how much of the tolerance it has used.
fn tidy_up(drawing: &mut Drawing, options: &Options, will_join: bool) -> (Cleanup, f64) {
    let (mut cleanup, mut spent) = (Cleanup::default(), 0.0);
    if options.cut_ready {
        tidy::order_by_place(drawing);
    }
    if options.dedupe {
        let deduped = tidy::dedupe(drawing, options.tolerance_mm, options.common_line);
        cleanup.zero_length_removed = deduped.zero_length;
        let kept: Vec<_> = deduped.doubled.iter().filter(|doubled| doubled.is_shared && !options.common_line).collect();
        (cleanup.duplicates_removed, cleanup.shared_edges_kept) = (deduped.doubled.len() - kept.len(), kept.len());
        if let Some(first) = kept.first() {
            let (count, at) = (kept.len(), first.at);
            drawing.notes.warn(format!(
                "edges that two closed parts share are kept: {count}, first at {at:.3}; --common-line cuts them once"
            ));
        }
        spent += deduped.distance;
    }
    if let Some(widest) = options.close_gaps_mm {
        (cleanup.gaps_closed, cleanup.largest_move_mm) = tidy::close_gaps(drawing, widest, options.tolerance_mm);
    }
    if will_join {
        spent += tidy::weld(drawing, options.tolerance_mm);
    }
    (cleanup, spent)
}

/// A converted drawing, ready to be written.
pub struct Conversion<'a> {
    input: &'a Input,
    options: Options,
    target: Target,
    drawing: Drawing,
    writer: Writer<'a>,
    precision: Precision,
    report: Report,
    fit_time: Duration,
}

impl Conversion<'_> {
    /// What went in, what comes out, and how far apart they are.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// The format that is written.
    pub fn format(&self) -> Format {
        self.target.format
    }

    /// How long fitting and bounding took, without reading and writing.
    pub fn fit_time(&self) -> Duration {
        self.fit_time
    }

    /// Writes the new file to a stream.
    pub fn write_to(&self, out: &mut dyn Write) -> io::Result<()> {
        self.writer.write(&self.drawing, self.precision, out)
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
        write_atomically(path, |out| {
            if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("svgz")) {
                return self.write_to(out);
            }
            let mut packer = flate2::write::GzEncoder::new(out, flate2::Compression::default());
            self.write_to(&mut packer)?;
            packer.finish().map(drop)
        })
    }

    /// A picture of the output over the input, headed by `title`.
    pub fn preview(&self, kind: Preview, title: &str) -> Result<String, Error> {
        let before =
            (kind != Preview::Thumbnail).then(|| self.target.input_as_placed(self.input, &self.options)).transpose()?;
        let scene = preview::Scene::new(before.as_ref(), &self.drawing, self.options.tolerance_mm, kind);
        Ok(scene.render(kind, title, &self.report.to_string(), &[]))
    }
}

//! What a conversion did.
//!
//! One `Report` serves both readers. Its fields are the keys of `--json`, and the text for a person is made from the
//! same fields, so the two cannot disagree.

use std::collections::BTreeMap;
use std::fmt;

use arcwise_drawing::mend::{Fate, Mended};
use arcwise_drawing::{Digits, Plot, counted, rounded_point};
use arcwise_fit::internal::Deviation;
use arcwise_geom::{Piece, SAME_POINT};
use arcwise_job::Tidied;
use serde::Serialize;

use super::converted::{Converted, listed};
use super::finding::Finding;
use super::job::Job;
use super::size::Speech;
use super::verdict::{Findings, Summary, Verdict, Warnings, premises, verdict_of, warning_lines};
use crate::options::Severity;

/// The summary of a conversion. It serialises to the keys of `--json`, and displays as the text for a person.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// `"DXF"`, `"SVG"`, `"PDF"`, `"DWG"` or `"points"`.
    pub input_format: &'static str,
    /// The entities or elements that were read as outlines, by name.
    pub read: BTreeMap<String, usize>,
    /// The width and height of the outlines.
    pub size_mm: [f64; 2],
    /// The input's unit, and how it was decided.
    pub units: String,
    /// The tolerance that was asked for.
    pub tolerance_mm: f64,
    /// An upper bound on the distance between input and output, in both directions, for the numbers as written.
    pub deviation_mm: f64,
    /// Where vertices were taken as samples or cubics as arcs, `deviation_mm` is to those, and this is to the drawing.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub polygon_deviation_mm: Option<f64>,
    /// Where facets were restored, how far the file's own grid has moved their vertices. The deviation may pass the
    /// tolerance by that.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rounding_mm: Option<f64>,
    /// Where outlines were denoised, `deviation_mm` is to the design that was found, and this is to the trace.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub denoised_mm: Option<f64>,
    /// The input's lines, arcs and spans of curves.
    pub input_segments: usize,
    /// What became of the curves.
    pub converted: Converted,
    /// What an edit leaves as it is, though it can be seen and is no outline, by name.
    pub kept: BTreeMap<String, usize>,
    /// The sum of the four counts below. Every visible copy of a block counts.
    pub segments: usize,
    /// Circular arcs.
    pub arcs: usize,
    /// Straight lines.
    pub lines: usize,
    /// Whole circles.
    pub circles: usize,
    /// Elliptical arcs, which only the method `wang` writes.
    pub ellipses: usize,
    /// What the clean-up steps did.
    #[serde(flatten)]
    pub cleanup: Cleanup,
    /// Where a segment is still shorter than `min_length_mm`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub too_short: Vec<[f64; 2]>,
    /// Where an arc's radius is still above `max_radius_mm`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub too_flat: Vec<[f64; 2]>,
    /// Things to know before cutting.
    pub warnings: Vec<String>,
    /// What the output does not hold, by name.
    pub left_out: BTreeMap<String, usize>,
    /// The work for the machine, if the drawing was made ready to cut.
    #[serde(flatten)]
    pub job: Option<Job>,
    /// What is still wrong in the output. It is looked for in a job, and whenever `fail_on` is set.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub findings: Option<Vec<Finding>>,
    /// How many more crossings were found than are listed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unlisted_findings: Option<usize>,
    /// Whether the output can be cut. It is there whenever `findings` are.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub verdict: Option<Verdict>,
    /// What the verdict rests on, such as "blue goes through". It is there whenever `findings` are.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub assumes: Option<Vec<String>>,
    /// So many of the warnings are findings too.
    #[serde(skip)]
    found_warnings: usize,
    #[serde(skip)]
    speech: Speech,
    #[serde(skip)]
    fail_on: Option<Severity>,
    #[serde(skip)]
    names_flags: bool,
}

/// What the clean-up steps did.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Cleanup {
    /// Pairs of ends that were joined.
    pub gaps_closed: usize,
    /// The farthest that an end moved for that, or that a dropped copy is from what stays. It is not part of the
    /// deviation.
    pub largest_move_mm: f64,
    /// Doubled pieces, or parts of pieces, that were dropped.
    pub duplicates_removed: usize,
    /// Pieces with no length that were dropped, and in a job paths shorter than the tolerance.
    pub zero_length_removed: usize,
    /// Doubled pieces that were kept, because two closed parts share them.
    pub shared_edges_kept: usize,
    /// Outlines that were united with others, or that a fill hides.
    pub outlines_welded: usize,
    /// Thin fills that were replaced by their centre lines. Those that touch count as one.
    pub fills_made_lines: usize,
    /// Tiny loops that were cut off.
    pub loops_dropped: usize,
    /// Tiny parts, holes and islands that were dropped.
    pub specks_dropped: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct ReportSettings {
    pub input_format: &'static str,
    pub tolerance: f64,
    pub min_length: Option<f64>,
    pub max_radius: Option<f64>,
    /// Whether vertices are taken as samples.
    pub is_smoothed: bool,
    pub refits: bool,
    pub speech: Speech,
    pub fail_on: Option<Severity>,
    /// False for a reader who has no command line.
    pub names_flags: bool,
}

impl Cleanup {
    /// A job knows which edges its parts share better than mending does.
    pub(crate) fn new(mended: &Mended, job: Option<&Tidied>) -> Self {
        let shared = mended.doubled.iter().filter(|doubled| doubled.fate == Fate::Shared).count();
        let without_job = Tidied { shared_edges_kept: shared, ..Tidied::default() };
        let tidied = job.unwrap_or(&without_job);
        Self {
            gaps_closed: mended.gaps_closed + tidied.gaps_closed,
            largest_move_mm: (mended.largest_move.max(tidied.largest_move) * 1e9).round() / 1e9,
            duplicates_removed: mended.doubled.len() - shared + mended.folds_flattened + tidied.duplicates_removed,
            zero_length_removed: mended.zero_length_removed,
            shared_edges_kept: tidied.shared_edges_kept,
            outlines_welded: mended.outlines_welded,
            fills_made_lines: mended.fills_made_lines,
            loops_dropped: mended.loops_dropped,
            specks_dropped: mended.specks_dropped,
        }
    }
}

impl Report {
    pub(crate) fn new(
        plot: &Plot,
        size_mm: [f64; 2],
        deviation: Deviation,
        cleanup: Cleanup,
        settings: &ReportSettings,
    ) -> Self {
        let [mut arcs, mut lines, mut circles, mut ellipses] = [0; 4];
        let drawing = plot.drawing;
        for contour in &plot.paths {
            let copies = drawing.placements(contour).count();
            for piece in &contour.pieces {
                match piece {
                    Piece::Segment(segment) if segment.is_line() && segment.length() <= SAME_POINT => {}
                    Piece::Segment(segment) if segment.is_line() => lines += copies,
                    Piece::Segment(_) => arcs += copies,
                    Piece::Circle(_) => circles += copies,
                    Piece::Curve(_) => ellipses += if contour.lock.is_none() { copies } else { 0 },
                }
            }
        }
        let mut warnings = Warnings::of(drawing, settings.speech);
        let advice = if settings.refits { "" } else { "; --refit lets drawn arcs and lines be replaced too" };
        let too_short =
            beyond_limit(plot, &mut warnings.all, settings.min_length, ("--min-length", advice), |piece, limit| {
                piece.length() < limit * (1.0 - 1e-9)
            });
        let too_flat = beyond_limit(
            plot,
            &mut warnings.all,
            settings.max_radius,
            ("--max-radius", ""),
            |piece, limit| match piece {
                Piece::Segment(arc) => !arc.is_line() && arc.radius() > limit,
                Piece::Circle(circle) => circle.radius > limit,
                Piece::Curve(_) => false,
            },
        );

        let deviation_mm = rounded_up(deviation.to_input);
        Self {
            input_format: settings.input_format,
            read: drawing.notes.read.clone(),
            size_mm,
            units: drawing.scale.reason.clone(),
            tolerance_mm: settings.tolerance,
            deviation_mm,
            polygon_deviation_mm: settings.is_smoothed.then(|| rounded_up(deviation.to_polygon).max(deviation_mm)),
            denoised_mm: (deviation.denoised > 0.0).then(|| rounded_up(deviation.denoised)),
            rounding_mm: (deviation.rounding > 0.0).then(|| rounded_up(deviation.rounding)),
            input_segments: 0,
            converted: Converted::default(),
            kept: drawing.notes.kept.clone(),
            segments: arcs + lines + circles + ellipses,
            arcs,
            lines,
            circles,
            ellipses,
            cleanup,
            too_short,
            too_flat,
            warnings: warnings.all,
            found_warnings: warnings.found,
            assumes: None,
            left_out: drawing.notes.left_out.clone(),
            job: None,
            findings: None,
            unlisted_findings: None,
            verdict: None,
            speech: settings.speech,
            fail_on: settings.fail_on,
            names_flags: settings.names_flags,
        }
    }

    /// A bound, rounded up to a hundredth of the tolerance or so.
    fn for_people(&self, bound: f64) -> String {
        let digits = Digits::decimals((2.0 - self.tolerance_mm.log10()).ceil().clamp(0.0, 15.0) as usize);
        let shown = digits.round_up(bound);
        if (bound..shown).contains(&self.tolerance_mm) { self.tolerance_mm.to_string() } else { digits.text(shown) }
    }

    pub(crate) fn set_findings(&mut self, mut findings: Findings) {
        // A job has mended all that it would.
        findings.list.iter_mut().for_each(|finding| finding.job_mends &= self.job.is_none());
        self.warnings.extend(findings.remark());
        self.assumes = Some(premises(&findings.list));
        self.verdict = Some(verdict_of(&findings.list));
        self.findings = Some(findings.list);
        self.unlisted_findings = Some(findings.unlisted);
    }

    /// Whether a finding fails it, by the options `fail_on` and `ignore`. The output is there in any case.
    pub fn fails(&self) -> bool {
        let mut findings = self.findings.iter().flatten();
        self.fail_on.is_some_and(|severity| findings.any(|finding| finding.fails(severity)))
    }
}

/// Up, to four digits, so that it is still a bound.
fn rounded_up(value: f64) -> f64 {
    format!("{:.3e}", value * 1.000_501).parse().unwrap_or(value)
}

/// The middles of the pieces that break a machine limit, with a warning if there are any.
fn beyond_limit(
    plot: &Plot,
    warnings: &mut Vec<String>,
    limit: Option<f64>,
    (option, advice): (&str, &str),
    breaks: impl Fn(&Piece, f64) -> bool,
) -> Vec<[f64; 2]> {
    let Some(limit) = limit else { return Vec::new() };
    let mut places = Vec::new();
    for pieces in plot.paths.iter().flat_map(|contour| plot.drawing.placed(contour)) {
        places.extend(
            pieces
                .iter()
                .filter(|piece| breaks(piece, limit))
                .map(|piece| rounded_point(piece.segments(limit)[0].midpoint())),
        );
    }
    if !places.is_empty() {
        let first: Vec<String> = places.iter().take(3).map(|[x, y]| format!("({x:.3}, {y:.3})")).collect();
        let count = counted(places.len(), "segment");
        warnings.push(format!(
            "{option} {limit} could not be met within the tolerance on {count}, first at {}{advice}",
            first.join(", ")
        ));
    }
    places
}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.summary().fmt(out)
    }
}

impl Report {
    pub(crate) fn summary(&self) -> Summary<'_> {
        let read = if self.read.is_empty() { "no outlines".into() } else { listed(&self.read) };
        let mut lines = vec![format!("read       {}: {read}", self.input_format)];
        lines.push(format!("converted  {}", self.converted.sentence(&self.read)));
        lines.extend((!self.kept.is_empty()).then(|| format!("unchanged  {}", listed(&self.kept))));
        let kinds =
            [(self.arcs, "arc"), (self.lines, "line"), (self.circles, "circle"), (self.ellipses, "elliptical arc")];
        let kinds: Vec<String> = kinds
            .into_iter()
            .filter(|&(count, name)| count > 0 || matches!(name, "arc" | "line"))
            .map(|(count, name)| counted(count, name))
            .collect();
        lines.push(format!("wrote      {}: {}", counted(self.segments, "segment"), kinds.join(", ")));
        let widened = |rounding: f64| format!(", and {} mm for the file's own rounding", self.for_people(rounding));
        let widened = self.rounding_mm.map(widened).unwrap_or_default();
        lines.push(format!(
            "deviation  at most {} mm (tolerance {} mm{widened})",
            self.for_people(self.deviation_mm),
            self.tolerance_mm
        ));
        if let Some(to_polygon) = self.polygon_deviation_mm
            && to_polygon > self.deviation_mm
        {
            lines.push(format!(
                "           from the vertices or the arcs that were meant; at most {} mm from the drawing",
                self.for_people(to_polygon)
            ));
        }
        lines.extend(
            self.denoised_mm.map(|moved| format!("denoised   at most {} mm from the trace", self.for_people(moved))),
        );
        lines.push(self.speech.size_line(self.size_mm, &self.units));
        let Cleanup { gaps_closed, largest_move_mm, duplicates_removed, zero_length_removed, .. } = self.cleanup;
        let Cleanup { outlines_welded, fills_made_lines, loops_dropped, specks_dropped, .. } = self.cleanup;
        let specks = zero_length_removed + specks_dropped;
        let steps = [
            (outlines_welded, format!("welded {}", counted(outlines_welded, "outline"))),
            (fills_made_lines, format!("replaced {} by centre lines", counted(fills_made_lines, "fill"))),
            (loops_dropped, format!("cut off {}", counted(loops_dropped, "loop"))),
            (gaps_closed, format!("closed {}", counted(gaps_closed, "gap"))),
            (duplicates_removed, format!("dropped {}", counted(duplicates_removed, "duplicate"))),
            (specks, format!("dropped {}", counted(specks, "speck"))),
        ];
        let steps: Vec<String> = steps.into_iter().filter(|(count, _)| *count > 0).map(|(_, step)| step).collect();
        if !steps.is_empty() {
            let moved = if largest_move_mm >= 5e-5 {
                format!(" (largest move {largest_move_mm:.4} mm)")
            } else {
                String::new()
            };
            lines.push(format!("clean-up   {}{moved}", steps.join(", ")));
        }
        if !self.left_out.is_empty() {
            lines.push(format!("left out   {}", listed(&self.left_out)));
        }
        lines.extend(warning_lines(&self.warnings, self.findings.as_ref().map(|_| self.found_warnings)));
        lines.extend(self.job.iter().flat_map(|job| job.lines(self.speech)));
        Summary { lines, findings: self.findings.as_deref(), speech: self.speech, names_flags: self.names_flags }
    }
}

//! What a conversion did.

use std::collections::BTreeMap;
use std::fmt;

use kurbo::{Point, Rect};
use serde::Serialize;

use crate::drawing::{Drawing, SAME_POINT, counted, printable};
use crate::geometry::Piece;
use crate::options::Polylines;
use crate::refit::Deviation;
use crate::{Input, Options};

/// The summary of a conversion. It serialises to the keys of `--json`, and displays as the text for a person.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// `"DXF"`, `"SVG"` or `"points"`.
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
    /// Where vertices were taken as samples, `deviation_mm` is to them, and this is to the drawn polygon.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub polygon_deviation_mm: Option<f64>,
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
}

/// What the clean-up steps did.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Cleanup {
    /// Pairs of ends that were joined.
    pub gaps_closed: usize,
    /// The farthest that an end moved for that. It is not part of the deviation.
    pub largest_move_mm: f64,
    /// Doubled pieces, or parts of pieces, that were dropped.
    pub duplicates_removed: usize,
    /// Pieces with no length that were dropped.
    pub zero_length_removed: usize,
    /// Doubled pieces that were kept, because two closed parts share them.
    pub shared_edges_kept: usize,
}

impl Report {
    pub(crate) fn new(
        input: &Input,
        drawing: &mut Drawing,
        bounds: Option<Rect>,
        deviation: Deviation,
        cleanup: Cleanup,
        options: &Options,
    ) -> Self {
        let [mut arcs, mut lines, mut circles, mut ellipses] = [0; 4];
        for contour in &drawing.contours {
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
        let too_short = beyond_limit(drawing, options.min_length_mm, "--min-length", |piece, limit| {
            piece.length() < limit * (1.0 - 1e-9)
        });
        let too_flat = beyond_limit(drawing, options.max_radius_mm, "--max-radius", |piece, limit| match piece {
            Piece::Segment(arc) => !arc.is_line() && arc.radius() > limit,
            Piece::Circle(circle) => circle.radius > limit,
            Piece::Curve(_) => false,
        });
        let size_mm = size_with_warnings(drawing, bounds);
        let is_smoothed = options.polylines.unwrap_or(input.default_polylines()) == Polylines::Smooth;
        let deviation_mm = rounded_up(deviation.to_input);
        Self {
            input_format: input.format_name(),
            read: std::mem::take(&mut drawing.notes.read),
            size_mm,
            units: drawing.scale.reason.clone(),
            tolerance_mm: options.tolerance_mm,
            deviation_mm,
            polygon_deviation_mm: is_smoothed.then(|| rounded_up(deviation.to_polygon).max(deviation_mm)),
            segments: arcs + lines + circles + ellipses,
            arcs,
            lines,
            circles,
            ellipses,
            cleanup,
            too_short,
            too_flat,
            warnings: drawing.notes.warnings(),
            left_out: std::mem::take(&mut drawing.notes.left_out),
        }
    }
}

/// The drawing's size. Warns if it has none, or an unlikely one.
pub(crate) fn size_with_warnings(drawing: &mut Drawing, bounds: Option<Rect>) -> [f64; 2] {
    let size = bounds.map_or([0.0; 2], |bounds| tidy_point(Point::new(bounds.width(), bounds.height())));
    let warning = if bounds.is_none() {
        Some("the drawing has no outlines".into())
    } else {
        drawing.scale.doubt(size[0].max(size[1]))
    };
    warning.inspect(|warning| drawing.notes.warn(warning));
    size
}

/// To a millionth of a mm, which hides float noise.
pub(crate) fn tidy_point(point: Point) -> [f64; 2] {
    [point.x, point.y].map(|value| (value * 1e6).round() / 1e6 + 0.0)
}

/// Up, to four digits, so that it is still a bound.
fn rounded_up(value: f64) -> f64 {
    format!("{:.3e}", value * 1.000_501).parse().unwrap_or(value)
}

/// The middles of the pieces that break a machine limit, with a warning if there are any.
fn beyond_limit(
    drawing: &mut Drawing,
    limit: Option<f64>,
    option: &str,
    breaks: impl Fn(&Piece, f64) -> bool,
) -> Vec<[f64; 2]> {
    let Some(limit) = limit else { return Vec::new() };
    let mut places = Vec::new();
    for pieces in drawing.contours.iter().flat_map(|contour| drawing.placed(contour)) {
        places.extend(
            pieces
                .iter()
                .filter(|piece| breaks(piece, limit))
                .map(|piece| tidy_point(piece.segments(limit)[0].midpoint())),
        );
    }
    if !places.is_empty() {
        let first: Vec<String> = places.iter().take(3).map(|[x, y]| format!("({x:.3}, {y:.3})")).collect();
        let count = counted(places.len(), "segment");
        drawing.notes.warn(format!(
            "{option} {limit} could not be met within the tolerance on {count}, first at {}",
            first.join(", ")
        ));
    }
    places
}

/// "3 LINE, 1 SPLINE".
pub fn listed(counts: &BTreeMap<String, usize>) -> String {
    printable(&counts.iter().map(|(name, count)| format!("{count} {name}")).collect::<Vec<_>>().join(", "))
}

pub(crate) fn size_line([width, height]: [f64; 2], units: &str) -> String {
    let short = |value: f64| (value * 1e3).round() / 1e3;
    format!("size       {} × {} mm ({units})", short(width), short(height))
}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let read = if self.read.is_empty() { "no outlines".into() } else { listed(&self.read) };
        let mut lines = vec![format!("read       {}: {read}", self.input_format)];
        let kinds =
            [(self.arcs, "arc"), (self.lines, "line"), (self.circles, "circle"), (self.ellipses, "elliptical arc")];
        let kinds: Vec<String> = kinds
            .into_iter()
            .filter(|&(count, name)| count > 0 || matches!(name, "arc" | "line"))
            .map(|(count, name)| counted(count, name))
            .collect();
        lines.push(format!("wrote      {}: {}", counted(self.segments, "segment"), kinds.join(", ")));
        lines.push(format!("deviation  at most {} mm (tolerance {} mm)", self.deviation_mm, self.tolerance_mm));
        lines.extend(
            self.polygon_deviation_mm.filter(|&to_polygon| to_polygon > self.deviation_mm).map(|to_polygon| {
                format!("           from the vertices; at most {to_polygon} mm from the drawn polygon")
            }),
        );
        lines.push(size_line(self.size_mm, &self.units));
        let Cleanup { gaps_closed, largest_move_mm, duplicates_removed, zero_length_removed, .. } = self.cleanup;
        let steps = [
            (gaps_closed, format!("closed {} (largest move {largest_move_mm:.4} mm)", counted(gaps_closed, "gap"))),
            (duplicates_removed, format!("dropped {}", counted(duplicates_removed, "duplicate"))),
            (zero_length_removed, format!("dropped {}", counted(zero_length_removed, "zero-length piece"))),
        ];
        let steps: Vec<String> = steps.into_iter().filter(|(count, _)| *count > 0).map(|(_, step)| step).collect();
        lines.extend((!steps.is_empty()).then(|| format!("clean-up   {}", steps.join(", "))));
        lines.extend((!self.left_out.is_empty()).then(|| format!("left out   {}", listed(&self.left_out))));
        lines.extend(self.warnings.iter().map(|warning| format!("warning    {warning}")));
        out.write_str(&lines.join("\n"))
    }
}

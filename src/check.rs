//! What would trouble a cutter.

use std::collections::BTreeMap;
use std::fmt;

use kurbo::Point;
use serde::Serialize;

use crate::drawing::{Drawing, counted, printable};
use crate::fit::Settings;
use crate::formats::Purpose;
use crate::geometry::Piece;
use crate::options::{Effort, Method, Polylines};
use crate::preview::{Preview, Scene};
use crate::report::{size_line, size_with_warnings, tidy_point};
use crate::{Error, Input, Options, refit, tidy};

/// Two open ends nearer than this, in mm, are reported as one gap, at its middle.
const GAP_MM: f64 = 5.0;
/// How many places of one kind and layer the summary lists, and how many layers.
const LISTED_PLACES: usize = 3;
const LISTED_LAYERS: usize = 4;

/// A kind of trouble.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum FindingKind {
    /// The file leaves its size open, or has an unlikely one.
    Units,
    /// An end that meets nothing.
    OpenContour,
    /// Something drawn twice on one layer, in one colour.
    Duplicate,
    /// Paths of one layer that cut through each other.
    Crossing,
    /// A line or arc shorter than the minimum length, or else than the tolerance.
    TinySegment,
    /// A spline, ellipse or Bézier curve.
    Curve,
    /// Text, which cutters ignore or replace.
    Text,
    /// An outline that does not lie in a plane parallel to the sheet.
    NotFlat,
}

impl fmt::Display for FindingKind {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.serialize(out)
    }
}

/// One trouble at one place.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// What is wrong.
    pub kind: FindingKind,
    /// Where, in mm.
    pub at: [f64; 2],
    /// The layer; empty for a finding about the whole file.
    pub layer: String,
    /// For an open contour, the distance to the nearest other open end.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gap_mm: Option<f64>,
    /// What mends it.
    pub hint: &'static str,
}

/// The work that one layer is for the machine.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct LayerWork {
    /// The layer's name.
    pub name: String,
    /// Each contour takes one pierce.
    pub contours: usize,
    /// The length of all cuts, with duplicates counted once.
    pub cut_length_mm: f64,
}

/// The result of [`check`]. It serialises to the keys of `--json`, and displays as the text for a person.
#[derive(Serialize)]
#[non_exhaustive]
pub struct Inspection {
    /// The width and height of the outlines.
    pub size_mm: [f64; 2],
    /// The input's unit, and how it was decided.
    pub units: String,
    /// The contours on all layers.
    pub contours: usize,
    /// The work on each layer.
    pub layers: Vec<LayerWork>,
    /// Sorted by kind and layer.
    pub findings: Vec<Finding>,
    /// Things to know that have no place.
    pub warnings: Vec<String>,
    #[serde(skip)]
    drawing: Drawing,
    #[serde(skip)]
    tolerance: f64,
}

/// Looks for what would trouble a cutter. Of `options`, those about reading, layers and tolerances apply.
pub fn check(input: &Input, options: &Options) -> Result<Inspection, Error> {
    use FindingKind::*;
    options.validate()?;
    let (tolerance, shortest) = (options.tolerance_mm, options.min_length_mm.unwrap_or(options.tolerance_mm));
    let (mut drawing, _) =
        input.read(&Options { text: crate::options::Text::Skip, ..options.clone() }, Purpose::Extract)?;
    let precision = refit::precision(&drawing, tolerance)?;
    let bounds = drawing.bounds();
    let size_mm = size_with_warnings(&mut drawing, bounds);

    let mut found = Found(Vec::new());
    if let Some(bounds) = bounds.filter(|_| {
        drawing.scale.is_guess || (options.units.is_none() && drawing.scale.doubt(size_mm[0].max(size_mm[1])).is_some())
    }) {
        let hint = "check the size; --units or --dpi sets the scale, and --output-units states it";
        found.0.push(Finding {
            kind: Units,
            at: tidy_point(bounds.center()),
            layer: String::new(),
            gap_mm: None,
            hint,
        });
    }
    for label in &drawing.labels {
        found.add(
            &drawing,
            Text,
            label.map * Point::ZERO,
            label.style,
            "outline it in your editor, or leave it out with --cut-ready",
        );
    }
    for contour in &drawing.contours {
        let mut add = |kind, piece: &Piece, hint| found.add(&drawing, kind, piece.start(), contour.style, hint);
        contour
            .pieces
            .first()
            .filter(|_| !contour.is_flat)
            .inspect(|piece| add(NotFlat, piece, "--project flattens it"));
        contour
            .pieces
            .iter()
            .find(|piece| piece.is_curve())
            .inspect(|piece| add(Curve, piece, "converting turns it into arcs"));
        let hint = if contour.is_dot() {
            "--dedupe drops it"
        } else {
            "converting merges it where the tolerance allows; see --min-length"
        };
        contour.pieces.iter().filter(|piece| piece.length() < shortest).for_each(|piece| add(TinySegment, piece, hint));
    }
    // Duplicates would hide open ends, and each would cross what its twin does.
    for doubled in tidy::dedupe(&mut drawing, tolerance, false).doubled {
        let hint = if doubled.is_shared {
            "two parts share this edge; --common-line cuts it once"
        } else {
            "--dedupe drops it"
        };
        found.add(&drawing, Duplicate, doubled.at, doubled.style, hint);
    }
    found.open_contours(&drawing, tolerance);
    let quickly = Options {
        effort: Effort::Quick,
        method: Method::Fewest,
        polylines: Some(Polylines::Keep),
        tolerance_mm: tolerance,
        ..Options::default()
    };
    refit::refit(&mut drawing, &quickly, Settings::new(&quickly, precision.rounding, Polylines::Keep));
    tidy::join(&mut drawing, tolerance);
    for (at, style) in tidy::crossings(&drawing, tolerance) {
        found.add(&drawing, Crossing, at, style, "no option mends this; trim or unite the shapes in your editor");
    }
    found.0.sort_by(|a, b| (a.kind, &a.layer).cmp(&(b.kind, &b.layer)));

    let layers = work_by_layer(&drawing);
    let (units, warnings) = (drawing.scale.reason.clone(), drawing.notes.warnings());
    let contours = layers.iter().map(|layer| layer.contours).sum();
    Ok(Inspection { size_mm, units, contours, layers, findings: found.0, warnings, drawing, tolerance })
}

struct Found(Vec<Finding>);

impl Found {
    fn add(&mut self, drawing: &Drawing, kind: FindingKind, at: Point, style: u32, hint: &'static str) {
        self.0.push(Finding {
            kind,
            at: tidy_point(at),
            layer: drawing.styles[style].layer.clone(),
            gap_mm: None,
            hint,
        });
    }

    /// Two ends that are each other's nearest are one finding.
    fn open_contours(&mut self, drawing: &Drawing, tolerance: f64) {
        let ends = tidy::open_ends(drawing, tolerance);
        for (index, end) in ends.iter().enumerate() {
            let partner = end.nearest.filter(|&other| ends[other].nearest == Some(index));
            if partner.is_some_and(|other| other < index) {
                continue;
            }
            let gap = end.nearest.map(|other| end.point.distance(ends[other].point));
            let across = partner.filter(|_| gap.is_some_and(|gap| gap <= GAP_MM));
            let at = across.map_or(end.point, |other| end.point.midpoint(ends[other].point));
            let hint = "--close-gaps LENGTH joins ends that are up to LENGTH apart";
            self.add(drawing, FindingKind::OpenContour, at, drawing.contours[end.contour].style, hint);
            self.0
                .last_mut()
                .into_iter()
                .for_each(|finding| finding.gap_mm = gap.map(|gap| tidy_point(Point::new(gap, 0.0))[0]));
        }
    }
}

fn work_by_layer(drawing: &Drawing) -> Vec<LayerWork> {
    let mut work: BTreeMap<&str, (usize, f64)> = BTreeMap::new();
    for contour in drawing.contours.iter().filter(|contour| !contour.is_dot()) {
        let (contours, length) = work.entry(&drawing.styles[contour.style].layer).or_default();
        *contours += 1;
        *length += contour.pieces.iter().map(Piece::length).sum::<f64>();
    }
    let layer = |(name, (contours, length)): (&str, (usize, f64))| LayerWork {
        name: name.into(),
        contours,
        cut_length_mm: (length * 1e3).round() / 1e3,
    };
    work.into_iter().map(layer).collect()
}

impl Inspection {
    /// A picture of the drawing with the findings pinned on it, headed by `title`.
    pub fn preview(&self, kind: Preview, title: &str) -> String {
        Scene::new(None, &self.drawing, self.tolerance, kind).render(kind, title, &self.to_string(), &self.findings)
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "({:.3}, {:.3})", self.at[0], self.at[1])?;
        self.gap_mm.map_or(Ok(()), |gap| write!(out, " gap {} mm", (gap * 1e4).round() / 1e4))
    }
}

impl fmt::Display for Inspection {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let mut lines = vec![size_line(self.size_mm, &self.units)];
        let work = |layer: &LayerWork| {
            format!(
                "layer      {}: {}, {:.1} mm of cut",
                printable(&layer.name),
                counted(layer.contours, "contour"),
                layer.cut_length_mm
            )
        };
        lines.extend(self.layers.iter().take(2 * LISTED_LAYERS).map(work));
        lines.extend((self.layers.len() > 2 * LISTED_LAYERS).then(|| {
            format!("           {} on {} layers in all", counted(self.contours, "contour"), self.layers.len())
        }));
        lines.extend(self.warnings.iter().map(|warning| format!("warning    {warning}")));
        for kind in self.findings.chunk_by(|a, b| a.kind == b.kind) {
            let hints: std::collections::BTreeSet<&str> = kind.iter().map(|finding| finding.hint).collect();
            lines.push(format!(
                "{} × {}: {}",
                kind.len(),
                kind[0].kind,
                hints.into_iter().collect::<Vec<_>>().join("; ")
            ));
            let layers: Vec<&[Finding]> =
                kind.chunk_by(|a, b| a.layer == b.layer).filter(|layer| !layer[0].layer.is_empty()).collect();
            for layer in layers.iter().take(LISTED_LAYERS) {
                let mut places: Vec<String> = layer.iter().take(LISTED_PLACES).map(Finding::to_string).collect();
                places
                    .extend((layer.len() > LISTED_PLACES).then(|| format!("and {} more", layer.len() - LISTED_PLACES)));
                lines.push(format!("    on {}: {}", printable(&layer[0].layer), places.join(", ")));
            }
            lines.extend(
                (layers.len() > LISTED_LAYERS)
                    .then(|| format!("    and on {} more layers", layers.len() - LISTED_LAYERS)),
            );
        }
        lines.extend(self.findings.is_empty().then(|| "nothing found".into()));
        out.write_str(&lines.join("\n"))
    }
}

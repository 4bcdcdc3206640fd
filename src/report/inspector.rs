//! Looks at a drawing between the stages, for what would trouble a cutter.

use std::collections::BTreeMap;

use kurbo::Point;

use super::finding::{Finding, FindingKind};
use super::inspection::{Inspection, LayerWork};
use super::size::{rounded_point, size_with_warnings};
use crate::drawing::{Drawing, DrawnContour};
use crate::geometry::Piece;
use crate::mend::{Mended, crossings, open_ends};

/// Two open ends nearer than this, in mm, are reported as one gap, at its middle.
const GAP_MM: f64 = 5.0;

#[derive(Clone, Copy, Debug)]
pub struct InspectSettings {
    pub tolerance: f64,
    /// Anything shorter is tiny.
    pub shortest: f64,
    pub is_unit_given: bool,
}

pub struct Inspector {
    settings: InspectSettings,
    findings: Vec<Finding>,
    size_mm: [f64; 2],
    warnings: Vec<String>,
}

impl Inspector {
    pub fn new(settings: InspectSettings) -> Self {
        Self { settings, findings: Vec::new(), size_mm: [0.0; 2], warnings: Vec::new() }
    }

    /// Before anything has been changed.
    pub fn as_drawn(&mut self, drawing: &mut Drawing) {
        let bounds = drawing.bounds();
        self.size_mm = size_with_warnings(drawing, bounds);
        self.warnings = drawing.notes.warnings();
        let longest_side = self.size_mm[0].max(self.size_mm[1]);
        let is_unlikely = !self.settings.is_unit_given && drawing.scale.doubt(longest_side).is_some();
        if let Some(bounds) = bounds
            && (drawing.scale.is_guess || is_unlikely)
        {
            let hint = "check the size; --units or --dpi sets the scale, and --output-units states it";
            self.add(FindingKind::Units, bounds.center(), "", hint);
        }
        for label in &drawing.labels {
            let hint = "outline it in your editor, or leave it out with --cut-ready";
            self.add(FindingKind::Text, label.map * Point::ZERO, &drawing.styles[label.style].layer, hint);
        }
        for unread in &drawing.unread {
            let hint = "no option mends this; explode it to lines and arcs in your editor";
            self.add(FindingKind::Unread, unread.at, &drawing.styles[unread.style].layer, hint);
        }
        for contour in &drawing.contours {
            self.pieces(contour, &drawing.styles[contour.style].layer);
        }
    }

    fn pieces(&mut self, contour: &DrawnContour, layer: &str) {
        if let Some(first) = contour.pieces.first()
            && !contour.is_flat
        {
            self.add(FindingKind::NotFlat, first.start(), layer, "--project flattens it");
        }
        if let Some(curve) = contour.pieces.iter().find(|piece| piece.is_curve()) {
            self.add(FindingKind::Curve, curve.start(), layer, "converting turns it into arcs");
        }
        let hint = if contour.is_dot() {
            "--dedupe drops it"
        } else {
            "converting merges it where the tolerance allows; see --min-length"
        };
        for piece in &contour.pieces {
            if piece.length() < self.settings.shortest {
                self.add(FindingKind::TinySegment, piece.start(), layer, hint);
            }
        }
    }

    /// Once the duplicates are gone. They would hide open ends, and each would cross what its twin does.
    pub fn as_mended(&mut self, drawing: &Drawing, mended: &Mended) {
        for doubled in &mended.doubled {
            let hint = if doubled.is_shared {
                "two parts share this edge; --common-line cuts it once"
            } else {
                "--dedupe drops it"
            };
            self.add(FindingKind::Duplicate, doubled.at, &drawing.styles[doubled.style].layer, hint);
        }
        self.open_contours(drawing);
    }

    /// Two ends that are each other's nearest are one finding.
    fn open_contours(&mut self, drawing: &Drawing) {
        let ends = open_ends(drawing, self.settings.tolerance);
        for (index, end) in ends.iter().enumerate() {
            let partner = end.nearest.filter(|&other| ends[other].nearest == Some(index));
            if partner.is_some_and(|other| other < index) {
                continue;
            }
            let gap = end.nearest.map(|other| end.point.distance(ends[other].point));
            let across = partner.filter(|_| gap.is_some_and(|gap| gap <= GAP_MM));
            let at = across.map_or(end.point, |other| end.point.midpoint(ends[other].point));
            self.findings.push(Finding {
                kind: FindingKind::OpenContour,
                at: rounded_point(at),
                layer: drawing.styles[drawing.contours[end.contour].style].layer.clone(),
                gap_mm: gap.map(|gap| rounded_point(Point::new(gap, 0.0))[0]),
                hint: "--close-gaps LENGTH joins ends that are up to LENGTH apart",
            });
        }
    }

    /// Once it is fitted and joined.
    pub fn finish(mut self, drawing: Drawing) -> Inspection {
        let tolerance = self.settings.tolerance;
        for (at, style) in crossings(&drawing, tolerance) {
            let hint = "no option mends this; trim or unite the shapes in your editor";
            self.add(FindingKind::Crossing, at, &drawing.styles[style].layer, hint);
        }
        self.findings.sort_by(|a, b| (a.kind, &a.layer).cmp(&(b.kind, &b.layer)));
        let layers = work_by_layer(&drawing);
        Inspection {
            size_mm: self.size_mm,
            units: drawing.scale.reason.clone(),
            contours: layers.iter().map(|layer| layer.contours).sum(),
            layers,
            findings: self.findings,
            warnings: self.warnings,
            drawing,
            tolerance,
        }
    }

    fn add(&mut self, kind: FindingKind, at: Point, layer: &str, hint: &'static str) {
        self.findings.push(Finding { kind, at: rounded_point(at), layer: layer.into(), gap_mm: None, hint });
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

//! The work that a job is for the machine.

use std::collections::BTreeSet;

use serde::Serialize;

use super::size::rounded_length;
use crate::drawing::{Drawing, counted, printable};
use crate::geometry::path_length;

/// The work in a drawing that was made ready to cut.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Job {
    /// The layers that were taken as marks. Dashed outlines are marks on any layer.
    pub mark_layers: Vec<String>,
    /// Outlines, each with its holes.
    pub parts: usize,
    /// All paths, marks among them. Each of the others takes one pierce.
    pub contours: usize,
    /// The paths that do not go through.
    pub marks: usize,
    /// The length of the paths that go through.
    pub cut_length_mm: f64,
    /// The length of the marks.
    pub mark_length_mm: f64,
    /// From the end of each path to the start of the next.
    pub travel_mm: f64,
    /// For G-code, the seconds of all passes, lead-ins, marks and pierce delays, without travel and acceleration.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time_s: Option<f64>,
}

impl Job {
    pub(crate) fn new(drawing: &Drawing, parts: usize, seconds: Option<f64>) -> Self {
        let (marks, cuts): (Vec<_>, Vec<_>) = drawing.contours.iter().partition(|contour| drawing.is_mark(contour));
        let [mark_length_mm, cut_length_mm] = [&marks, &cuts]
            .map(|contours| rounded_length(contours.iter().map(|contour| path_length(&contour.pieces)).sum()));
        let ends: Vec<_> = drawing
            .with_leads()
            .filter_map(|(lead, contour)| {
                contour.ends().map(|[start, end]| [lead.map_or(start, |lead| lead.start), end])
            })
            .collect();
        Self {
            mark_layers: mark_layers(drawing),
            parts,
            contours: drawing.contours.len(),
            marks: marks.len(),
            cut_length_mm,
            mark_length_mm,
            time_s: seconds.map(|seconds| (seconds * 10.0).round() / 10.0),
            travel_mm: rounded_length(ends.windows(2).map(|pair| pair[0][1].distance(pair[1][0])).sum()),
        }
    }

    pub(super) fn lines(&self) -> Vec<String> {
        let mut lines = Vec::new();
        if self.marks > 0 {
            let layers = printable(&self.mark_layers.join(", "));
            let place = if layers.is_empty() { "dashed".into() } else { format!("on {layers}, or dashed") };
            lines.push(format!("marks      {}, {:.0} mm ({place})", counted(self.marks, "path"), self.mark_length_mm));
        }
        let (parts, pierces) = (counted(self.parts, "part"), counted(self.contours - self.marks, "pierce"));
        let (cut, travel) = (self.cut_length_mm, self.travel_mm);
        lines.push(format!("job        {parts}, {pierces}, {cut:.0} mm of cut, {travel:.0} mm of travel"));
        if let Some(seconds) = self.time_s.map(|seconds| seconds.ceil() as u64) {
            let (minutes, seconds) = (seconds / 60, seconds % 60);
            lines.push(format!(
                "time       at least {minutes} min {seconds} s; travel, acceleration and height sensing come on top"
            ));
        }
        lines
    }
}

pub fn mark_layers(drawing: &Drawing) -> Vec<String> {
    let styles = drawing.contours.iter().map(|contour| &drawing.styles[contour.style]);
    let names: BTreeSet<&String> = styles.filter(|style| style.is_on_mark_layer).map(|style| &style.layer).collect();
    names.into_iter().cloned().collect()
}

//! The work that a job is for the machine.

use std::collections::BTreeSet;

use arcwise_drawing::{StyleId, Styles, counted, printable};
use arcwise_geom::path_length;
use arcwise_job::roles::RoleUse;
use arcwise_job::{Cut, Sheet};
use serde::Serialize;

use super::parts::{PartEntry, part_lines};
use super::size::{Speech, rounded_length};
use crate::options::Role;

/// How many layers and colours of one role the summary lists.
const LISTED_ROLES: usize = 6;

/// The work in a drawing that was made ready to cut.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Job {
    /// Each layer and colour of the input, with its role.
    pub roles: Vec<RoleUse>,
    /// The layers of the output that hold the marks, and no cuts.
    pub mark_layers: Vec<String>,
    /// The pieces that come loose.
    pub parts: usize,
    /// Each distinct part, the largest first.
    pub part_list: Vec<PartEntry>,
    /// The width of the cut, where the paths make up for it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kerf_mm: Option<f64>,
    /// The tabs that were placed.
    pub tabs: usize,
    /// The bridges that were placed.
    pub bridges: usize,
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
    /// For G-code, about how many seconds it runs. None where only the controller knows a feed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time_s: Option<f64>,
}

impl Job {
    pub(crate) fn new(
        sheet: &Sheet,
        part_list: Vec<PartEntry>,
        roles: Vec<RoleUse>,
        mark_layers: Vec<String>,
        kerf_mm: Option<f64>,
        seconds: Option<f64>,
    ) -> Self {
        let (marks, cuts): (Vec<&Cut>, Vec<&Cut>) = sheet.cuts.iter().partition(|cut| cut.is_mark());
        let [mark_length_mm, cut_length_mm] =
            [&marks, &cuts].map(|cuts| rounded_length(cuts.iter().map(|cut| path_length(&cut.path.pieces)).sum()));
        Self {
            roles,
            mark_layers,
            parts: sheet.parts.len(),
            part_list,
            kerf_mm,
            tabs: sheet.tabs.len(),
            bridges: sheet.bridges.len(),
            contours: sheet.cuts.len(),
            marks: marks.len(),
            cut_length_mm,
            mark_length_mm,
            time_s: seconds.map(|seconds| (seconds * 10.0).round() / 10.0),
            travel_mm: rounded_length(sheet.travel()),
        }
    }

    pub(super) fn lines(&self, speech: Speech) -> Vec<String> {
        let mut lines = role_lines(&self.roles, speech);
        if self.marks > 0 {
            let layers = printable(&self.mark_layers.join(", "));
            let length = speech.length(self.mark_length_mm, 0);
            lines.push(format!("marks      {}, {length}, on layer {layers}", counted(self.marks, "path")));
        }
        lines.push(match self.kerf_mm {
            Some(kerf) => format!("kerf       {}; leave it at 0 in any program that follows", speech.exactly(&[kerf])),
            None => "kerf       none, so the cuts run on the drawn lines".into(),
        });
        let holds = [(self.tabs, "tab"), (self.bridges, "bridge")].into_iter().filter(|&(count, _)| count > 0);
        let holds: Vec<String> = holds.map(|(count, what)| counted(count, what)).collect();
        lines.extend((!holds.is_empty()).then(|| format!("held by    {}", holds.join(" and "))));
        lines.extend(part_lines(&self.part_list, speech));
        let parts = match self.part_list.len() {
            distinct if distinct < self.parts => format!("{} ({distinct} distinct)", counted(self.parts, "part")),
            _ => counted(self.parts, "part"),
        };
        let pierces = counted(self.contours - self.marks, "pierce");
        let [cut, travel] = [self.cut_length_mm, self.travel_mm].map(|length| speech.length(length, 0));
        lines.push(format!("job        {parts}, {pierces}, {cut} of cut, {travel} of travel"));
        if let Some(seconds) = self.time_s.map(|seconds| seconds.ceil() as u64) {
            let minutes = seconds / 60;
            let seconds = seconds % 60;
            lines.push(format!(
                "time       about {minutes} min {seconds} s; --acceleration and --travel-feed fit that to your machine"
            ));
        }
        lines
    }
}

/// `name_of` gives the name that a style's layer has in the output, if that is another.
pub fn mark_layers<'a>(sheet: &Sheet, styles: &'a Styles, name_of: impl Fn(StyleId) -> Option<&'a str>) -> Vec<String> {
    let marked = sheet.marks.iter().map(|mark| mark.style).filter(|&id| styles[id].is_on_mark_layer);
    let names: BTreeSet<&str> = marked.map(|id| name_of(id).unwrap_or(&styles[id].layer)).collect();
    names.into_iter().map(String::from).collect()
}

/// One line for each layer and colour. A drawing with only one, which is cut, needs none.
pub fn role_lines(roles: &[RoleUse], speech: Speech) -> Vec<String> {
    let mut lines = Vec::new();
    if matches!(roles, [RoleUse { role: Role::Cut, .. }]) {
        return lines;
    }
    for alike in roles.chunk_by(|a, b| a.role == b.role) {
        for RoleUse { layer, color, role, count, length_mm, .. } in alike.iter().take(LISTED_ROLES) {
            let work = format!("{}, {}", counted(*count, "outline"), speech.length(*length_mm, 0));
            let is_knock_out = *role == Role::Cut && color == "#ffffff" && alike.iter().any(|own| own.color != *color);
            let what = if is_knock_out { "holes, drawn in white," } else { color };
            lines.push(format!("{:10} {what} on layer {}: {work}", role.to_string(), printable(layer)));
        }
        if alike.len() > LISTED_ROLES {
            lines.push(format!("{:10} and {} more", "", alike.len() - LISTED_ROLES));
        }
    }
    lines
}

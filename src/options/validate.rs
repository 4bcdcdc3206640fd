//! Finds options that make no sense.

use super::choices::{DxfVersion, Entities, Format, Machine, Method};
use super::fields::Options;
use crate::error::Error;

const MOST_PASSES: u32 = 100;

impl Options {
    /// Finds values that make no sense, alone or together. Every conversion does this first.
    pub fn validate(&self) -> Result<(), Error> {
        let refuse = |why: String| Err(Error::InvalidOption(why));
        let positives = [
            ("the tolerance", Some(self.tolerance_mm)),
            ("the minimum length", self.min_length_mm),
            ("the maximum radius", self.max_radius_mm),
            ("the gap to close", self.close_gaps_mm),
            ("the loop to drop", self.drop_loops_mm),
            ("the kerf", self.kerf_mm),
            ("the feed", self.feed),
            ("the power", self.power),
            ("the feed of marks", self.mark_feed),
            ("the power of marks", self.mark_power),
            ("the pierce delay", self.pierce_delay.filter(|&seconds| seconds != 0.0)),
            ("the lead-in", self.lead_in_mm.filter(|&length| length != 0.0)),
            ("the bed's width", self.bed_mm.map(|[width, _]| width)),
            ("the bed's height", self.bed_mm.map(|[_, height]| height)),
            ("the page", Some(self.page.into())),
            ("the resolution", self.dpi),
            ("the width", self.width_mm),
            ("the scale", self.scale),
            ("the width for centre lines", self.centre_lines_mm),
            ("the stroke width", self.stroke_width_mm),
        ];
        for (name, value) in positives {
            match value {
                Some(value) if value.is_nan() || value <= 0.0 => {
                    return refuse(format!("{name} must be greater than 0, but it is {value}"));
                }
                Some(value) if !(1e-12..=1e12).contains(&value) => {
                    return refuse(format!(
                        "{name} is {value:e}, outside what 64-bit numbers can honour (1e-12 to 1e12)"
                    ));
                }
                _ => {}
            }
        }
        if !(0.0..180.0).contains(&self.corner_angle) {
            return refuse(format!("the corner angle must be from 0 to below 180, but it is {}", self.corner_angle));
        }
        if self.scale.is_some() && self.width_mm.is_some() {
            return refuse("--scale cannot go with --width: each sets the size".into());
        }
        if self.joint.is_some() && !matches!(self.method, Method::Biarc | Method::Park) {
            return refuse("--joint applies only to the methods biarc and park".into());
        }
        if self.side.is_some() && self.method != Method::Fewest {
            return refuse("--side needs the method fewest; the published methods deviate to both sides".into());
        }
        if self.method == Method::Wang {
            let obstacles = [
                (self.entities != Entities::Auto, "--entities arcs or polylines"),
                (self.dxf_version == Some(DxfVersion::R12), "DXF R12"),
                (self.makes_job(), "--cut-ready"),
            ];
            if let Some((_, output)) = obstacles.iter().find(|(applies, _)| *applies) {
                return refuse(format!("the method wang writes ellipses, which {output} cannot hold"));
            }
        }
        self.machine_fault().map_or(Ok(()), refuse)
    }

    fn machine_fault(&self) -> Option<String> {
        let is_program = self.format == Some(Format::Gcode);
        let own_lines = [&self.gcode_start, &self.gcode_end, &self.gcode_on, &self.gcode_off];
        let is_plain = |c: char| c.is_ascii_graphic() || matches!(c, ' ' | '\t' | '\r' | '\n');
        let [has_on, has_off] =
            [&self.gcode_on, &self.gcode_off].map(|lines| lines.iter().any(|line| !line.trim().is_empty()));
        let wants_power =
            self.machine == Some(Machine::GrblLaser) || self.gcode_on.iter().any(|line| line.contains("{power}"));
        let rates = [self.feed, self.mark_feed, self.power, self.mark_power];
        let faults = [
            (
                self.kerf_mm.is_some() && self.common_line,
                "--kerf cannot go with --common-line: a shared edge has parts on both sides",
            ),
            (self.mark_feed.is_some() != self.mark_power.is_some(), "--mark-feed and --mark-power go together"),
            (
                rates.iter().flatten().any(|rate| !(0.01..=1e6).contains(rate)),
                "a feed or a power must be from 0.01 to 1000000",
            ),
            (has_on != has_off, "--gcode-on and --gcode-off go together"),
            (
                !own_lines.into_iter().flatten().all(|line| line.chars().all(is_plain)),
                "lines of G-code must be plain ASCII",
            ),
            (is_program && self.machine.is_none(), "G-code needs --machine grbl-laser or linuxcnc-plasma"),
            (is_program && self.feed.is_none(), "G-code needs --feed, in mm a minute; there is no safe guess"),
            (
                is_program && wants_power && self.power.is_none(),
                "G-code for this machine needs --power; there is no safe guess",
            ),
        ];
        if !(1..=MOST_PASSES).contains(&self.passes) {
            return Some(format!("the passes must be from 1 to {MOST_PASSES}, but they are {}", self.passes));
        }
        faults.into_iter().find(|&(applies, _)| applies).map(|(_, fault)| fault.into())
    }
}

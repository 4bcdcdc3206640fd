//! Finds options that make no sense.

use super::choices::{DxfVersion, Entities, Method};
use super::fields::Options;
use super::machine_faults::machine_fault;
use crate::error::Error;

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
            ("the least hole", self.min_hole_mm),
            ("the least web", self.min_web_mm),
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
        machine_fault(self).map_or(Ok(()), refuse)
    }
}

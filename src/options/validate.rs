//! Finds options that make no sense.

use arcwise_drawing::Error;

use super::fields::Options;
use super::limits::{Limit, size_fault};
use super::machine_faults::machine_fault;
use super::table::Row;
use super::{DxfVersion, Entities, Method};

impl Options {
    /// Finds values that make no sense, alone or together. Every conversion does this first.
    pub fn validate(&self) -> Result<(), Error> {
        let refuse = |why: String| Err(Error::InvalidOption(why));
        if let Some(fault) = self.number_fault() {
            return refuse(fault);
        }
        if !(0.0..180.0).contains(&self.corner_angle) {
            return refuse(format!("the corner angle must be from 0 to below 180, but it is {}", self.corner_angle));
        }
        if self.scale.is_some() && self.width_mm.is_some() {
            return refuse("--scale cannot go with --width: each sets the size".into());
        }
        if self.tabs_mm.is_none() && (self.tab_below_mm.is_some() || self.tab_count != Self::default().tab_count) {
            return refuse("--tab-count and --tab-below need --tabs, which gives the width".into());
        }
        if self.joint.is_some() && !matches!(self.method, Method::Biarc | Method::Park) {
            return refuse("--joint applies only to the methods biarc and park".into());
        }
        if self.side.is_some() && self.method != Method::Fewest {
            return refuse("--side needs the method fewest; the published methods deviate to both sides".into());
        }
        if self.method == Method::Wang {
            let obstacles = [
                (self.entities != Entities::Auto, "--entities arcs, polylines or lines"),
                (self.dxf_version == Some(DxfVersion::R12), "DXF R12"),
                (self.makes_job(), "--cut-ready"),
            ];
            if let Some((_, output)) = obstacles.iter().find(|(applies, _)| *applies) {
                return refuse(format!("the method wang writes ellipses, which {output} cannot hold"));
            }
        }
        machine_fault(self).map_or(Ok(()), refuse)
    }

    fn number_fault(&self) -> Option<String> {
        self.rows().into_iter().find_map(|Row { flag, number, .. }| match flag.limit {
            Limit::None => None,
            Limit::Positive(called) => size_fault(called, number?),
            Limit::Within(range) => range.fault(&format!("--{}", flag.name), number?),
        })
    }
}

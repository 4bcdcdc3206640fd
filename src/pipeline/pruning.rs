//! `--keep-document`: the input without what the user leaves out, and with its unit stated.

use arcwise_drawing::Error;
use arcwise_formats::{Purpose, ReadSettings};
use arcwise_job::roles::{RoleSettings, Selection, Skipping, Use};

use super::input::Input;
use super::settings::Settings;
use crate::options::{Options, Role};
use crate::report::Report;

pub struct Pruning {
    pub input: Input,
    /// What is still to be done to it.
    pub options: Options,
    left_out: Vec<(String, usize)>,
    /// Of the words that choose nothing.
    warnings: Vec<String>,
}

impl Pruning {
    pub fn new(input: &Input, options: &Options, settings: &Settings) -> Result<Self, Error> {
        let mut sieve = None;
        let mut warnings = Vec::new();
        if settings.selection.drops_any() {
            // Kinds and places can only be told on the sheet, with every block in its place.
            let roles = RoleSettings { of: Use::Conversion, ..settings.selection.roles.clone() };
            let selection = Selection { roles, ..settings.selection.clone() };
            let seen = input.read(&ReadSettings { purpose: Purpose::Extract, ..settings.read }, &selection)?.0.drawing;
            warnings = seen.notes.warnings();
            warnings.retain(|warning| warning.starts_with("no layer"));
            sieve = Some(Skipping::new(&selection, &seen));
        }
        let (input, left_out) = input.pruned(sieve.as_ref(), options.units)?;
        let options = Options {
            keep_document: false,
            output_units: None,
            layers: Vec::new(),
            skip_layers: Vec::new(),
            skip: Vec::new(),
            roles: options.roles.iter().filter(|(role, _)| *role != Role::Skip).cloned().collect(),
            ..options.clone()
        };
        Ok(Self { input, options, left_out: left_out.into_iter().collect(), warnings })
    }

    pub fn tell(&self, report: &mut Report) {
        report.left_out.extend(self.left_out.iter().cloned());
        report.warnings.extend(self.warnings.iter().cloned());
    }
}

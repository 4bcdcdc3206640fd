//! `--keep-document`: the input without what the user leaves out, and with its unit stated.

use std::io::{self, Write};

use super::input::Input;
use super::settings::Settings;
use crate::drawing::{Drawing, Precision};
use crate::error::Error;
use crate::formats::{Purpose, ReadSettings, WriteSettings, Writer};
use crate::options::{Options, Role};
use crate::report::Report;
use crate::roles::{RoleSettings, Selection, Sieve, Use};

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
            sieve = Some(Sieve::new(&selection, &seen));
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

/// A file that has been written already, as the pruned document does not outlive its conversion.
pub struct Finished(pub Vec<u8>);

impl Writer for Finished {
    fn adapt(&mut self, _: &mut Drawing, _: Precision, _: &WriteSettings) -> Result<(), Error> {
        Ok(())
    }

    fn write(&self, _: &Drawing, _: Precision, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(&self.0)
    }
}

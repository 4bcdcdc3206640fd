//! `--keep-document`: the input without what the user leaves out, and with its unit stated.

use arcwise_drawing::{Error, Notes, Trouble};
use arcwise_formats::{Purpose, ReadSettings};
use arcwise_job::roles::{RoleSettings, Skipping, Use, assign};

use super::input::Input;
use super::settings::Settings;

/// What is left of the input, what was dropped, and the words that choose nothing.
pub fn prune(input: &Input, settings: &Settings) -> Result<(Input, Notes), Error> {
    let mut notes = Notes::default();
    let mut sieve = None;
    if settings.roles.drops_any() {
        // Kinds and places can only be told on the sheet, with every block in its place.
        let mut seen =
            input.read(&ReadSettings { purpose: Purpose::Extract, is_judged: false, ..settings.read })?.drawing;
        assign(&mut seen, &RoleSettings { of: Use::Conversion, ..settings.roles.clone() })?;
        sieve = Some(Skipping::new(&settings.roles, &seen));
        notes
            .found
            .extend(seen.notes.found.into_iter().filter(|found| matches!(found.trouble, Trouble::Unmatched { .. })));
    }
    let pruned;
    (pruned, notes.left_out) = input.pruned(sieve.as_ref(), settings.read.units)?;
    Ok((pruned, notes))
}

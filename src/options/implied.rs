//! What follows from several options together.

use super::{Controller, Machine, Options, Role};

impl Options {
    /// The words for roles, each of which wins over those before it.
    pub(crate) fn role_words(&self) -> impl Iterator<Item = (Role, &str)> {
        let lists =
            [(Role::Mark, self.mark.as_deref().unwrap_or_default()), (Role::Cut, &self.cut), (Role::Skip, &self.skip)];
        let listed = lists.into_iter().flat_map(|(role, words)| words.iter().map(move |word| (role, word.as_str())));
        listed.chain(self.roles.iter().map(|(role, word)| (*role, word.as_str())))
    }

    /// What is still to be done to a document that has its unit, and has lost what the user leaves out.
    pub(crate) fn after_pruning(&self) -> Self {
        Self {
            keep_document: false,
            output_units: None,
            layers: Vec::new(),
            skip_layers: Vec::new(),
            skip: Vec::new(),
            roles: self.roles.iter().filter(|(role, _)| *role != Role::Skip).cloned().collect(),
            ..self.clone()
        }
    }

    pub(crate) fn controller(&self) -> Option<Controller> {
        Some(match self.machine? {
            Machine::GrblLaser => Controller::Grbl,
            Machine::LinuxcncPlasma if has_any(&self.gcode_on) => Controller::PlainLinuxcnc,
            Machine::LinuxcncPlasma => Controller::QtPlasmac,
        })
    }

    /// Whether `cut_ready` is set or implied.
    pub(crate) fn makes_job(&self) -> bool {
        self.changed().any(|flag| flag.makes_job)
    }
}

/// Whether lines of G-code are more than blank.
pub fn has_any(lines: &[String]) -> bool {
    lines.iter().any(|line| !line.trim().is_empty())
}

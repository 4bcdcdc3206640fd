//! Which options a task uses, so that none is passed over without a word.

use super::flag::{Flag, Scope};
use super::{Entities, Format, Options};

/// What is done with the options.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Task {
    /// Fitting geometry that has no file around it.
    BareFit,
    Check,
    Conversion(Format),
}

impl Options {
    /// The flags of the options that differ from their defaults.
    pub(super) fn changed(&self) -> impl Iterator<Item = Flag> {
        self.rows().into_iter().filter(|row| !row.is_default).map(|row| row.flag)
    }

    /// A warning that names the options which are set, but which the `task` has no use for.
    pub(crate) fn passed_over_by(&self, task: Task) -> Option<String> {
        let is_used = |flag: &Flag| match (task, flag.scope) {
            (Task::BareFit | Task::Conversion(_), _) if flag.name == "entities" && self.entities == Entities::Lines => {
                true
            }
            (Task::BareFit, _) => matches!(flag.scope, Scope::Everything | Scope::Fitting),
            (Task::Check, _) => matches!(flag.scope, Scope::Everything | Scope::Drawing),
            (Task::Conversion(format), Scope::Dxf) => format == Format::Dxf,
            (Task::Conversion(format), Scope::Svg) => format == Format::Svg,
            (Task::Conversion(format), Scope::Colors) => format != Format::Gcode,
            // A machine's profile serves for a drawing of its job too.
            (Task::Conversion(_), Scope::Machine) => self.machine.is_some(),
            (Task::Conversion(_), _) => true,
        };
        let mut flags: Vec<String> =
            self.changed().filter(|flag| !is_used(flag)).map(|flag| format!("--{}", flag.name)).collect();
        flags.dedup();
        let whose = match task {
            Task::BareFit => "a fit of bare geometry".into(),
            Task::Check => "a check".into(),
            Task::Conversion(format) => format!("a conversion to .{}", format.extension()),
        };
        (!flags.is_empty()).then(|| format!("{whose} has no use for {}", flags.join(", ")))
    }
}

//! What a caller can ask for.
//!
//! `Options` has one field for each flag, and is plain data. `fields` declares each once. `validate` refuses values that
//! make no sense, and `scope` names those that a task has no use for. `pipeline` resolves them for the stages.

#[cfg(feature = "cli")]
mod argument;
mod choices;
mod fields;
mod flag;
mod implied;
mod limits;
mod machine_faults;
mod operation;
mod scope;
#[cfg(feature = "cli")]
mod spellings;
mod table;
mod validate;

pub use arcwise_drawing::{FindingKind, Role, Severity, Unit};
pub use arcwise_fit::{Effort, Joint, Method, Polylines, Side};
pub use arcwise_formats::{Clips, DxfVersion, Entities, Format, LayersFrom, Text};
pub use arcwise_job::Direction;
pub use choices::{Dashes, Machine, OutputLayers};
pub use fields::Options;
pub use implied::has_any;
pub use operation::{Controller, Operation};
pub use scope::Task;
#[cfg(feature = "cli")]
pub use {
    argument::Argument,
    flag::{CHECK, COMPARE, CONVERT, Flag},
};

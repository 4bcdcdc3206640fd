//! What a caller can ask for.
//!
//! `Options` has one field for each flag, and is plain data. `validate` and `machine_faults` refuse values that make no
//! sense, and `scope` names those that a task has no use for. What the options imply is resolved in `pipeline`.

mod choices;
mod fields;
mod findings;
mod machine_faults;
mod operation;
mod scope;
mod validate;

pub use choices::{
    Clips, Dashes, Direction, DxfVersion, Effort, Entities, Format, Joint, LayersFrom, Machine, Method, Polylines,
    Role, Side, Text, Unit,
};
pub use fields::{Options, has_any};
pub use findings::{FindingKind, Severity, Verdict};
pub use operation::{Controller, Operation};
pub use scope::Task;

//! What a caller can ask for.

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

//! G-code with G2 and G3, for a laser or a plasma table. It is only written.
//!
//! The job has settled the order, the kerf and the lead-ins already. Here its paths become `moves`, and the `author`
//! puts round them what the controller needs to switch the beam.

mod author;
mod moves;
mod program;
mod settings;
mod timing;

pub use program::Program;
pub use settings::{Motion, OwnLines, ProgramSettings, Work};

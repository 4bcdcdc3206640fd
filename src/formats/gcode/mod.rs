//! G-code with G2 and G3, for a laser or a plasma table. It is only written.
//!
//! The job has settled the order, the kerf and the lead-ins already. Here its paths become `moves`, and the `author`
//! puts round them what the controller needs to switch the beam.

mod author;
mod moves;
mod program;
mod timing;

use super::interface::{OutputFormat, Purpose, Writer};
use crate::options::Entities;
use program::Program;

pub struct Gcode;

impl OutputFormat for Gcode {
    fn explodes_in_place(&self) -> bool {
        false
    }

    fn joins_chains(&self, _: Purpose, _: Entities) -> bool {
        true
    }

    fn new_file(&self) -> Box<dyn Writer> {
        Box::new(Program::default())
    }
}

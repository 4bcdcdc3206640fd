//! A job as a program, and the doubts that only a program can raise.

use arcwise_drawing::{Error, Notes, Styles, Trouble};
use arcwise_job::{Cut, Sheet, program_slack};

use super::author::Author;
use super::settings::ProgramSettings;
use crate::options::{Controller, Unit};

/// GRBL works in f32. Farther out than this many mm, the ends of an arc may disagree on its radius, which is an error.
const GRBL_REACH: f64 = 16_000.0;
/// In characters, without spaces.
const GRBL_LINE: usize = 79;
const LINUXCNC_LINE: usize = 252;

pub struct Program {
    pub text: Vec<u8>,
    /// How long it takes to run.
    pub seconds: Option<f64>,
}

impl Program {
    pub fn new(
        sheet: Option<&Sheet>,
        styles: &Styles,
        program: Option<&ProgramSettings>,
        unit: Option<Unit>,
        notes: &mut Notes,
    ) -> Result<Self, Error> {
        let (Some(sheet), Some(program), None | Some(Unit::Mm | Unit::In)) = (sheet, program, unit) else {
            return Err(Error::InvalidOption("G-code needs a machine, and mm or inches as its unit".into()));
        };
        doubt_place(sheet, program, notes);
        doubt_settings(sheet, program, notes);
        let mut author = Author::new(program, unit.unwrap_or(Unit::Mm));
        author.write(&sheet.cuts, styles)?;
        let longest = if program.controller == Controller::Grbl { GRBL_LINE } else { LINUXCNC_LINE };
        let is_too_long = |line: &&[u8]| line.iter().filter(|&&byte| byte != b' ').count() > longest;
        if let Some(line) = author.moves.text.split(|&byte| byte == b'\n').find(is_too_long) {
            let line = String::from_utf8_lossy(line);
            return Err(Error::CannotCut(format!("the controller cannot read a line as long as \"{line:.100}\"")));
        }
        Ok(Self { text: author.moves.text, seconds: author.seconds })
    }
}

fn doubt_place(sheet: &Sheet, program: &ProgramSettings, notes: &mut Notes) {
    let Some(bounds) = sheet.bounds() else { return };
    if bounds.x0.min(bounds.y0) < -program_slack(program.tolerance) {
        notes.raise(Trouble::BelowOrigin);
    } else if program.controller == Controller::Grbl && bounds.x1.max(bounds.y1) > GRBL_REACH {
        notes.raise(Trouble::BeyondReach { fits: bounds.size().max_side() <= GRBL_REACH });
    }
}

fn doubt_settings(sheet: &Sheet, program: &ProgramSettings, notes: &mut Notes) {
    let sets_power = match program.controller {
        Controller::Grbl => program.own_lines.on.as_ref().is_none_or(|on| on.contains("{power}")),
        Controller::PlainLinuxcnc => false,
        Controller::QtPlasmac => {
            if program.pierce_delay > 0.0 {
                notes.remark("--pierce-delay is passed over, as QtPlasmaC waits by itself; set it in its material");
            }
            if program.operations.iter().any(|operation| operation.power.is_some()) {
                notes.remark("an operation's power is passed over, as QtPlasmaC takes the current from its material");
            }
            return;
        }
    };
    if !sets_power && sheet.cuts.iter().any(Cut::is_mark) {
        notes.raise(Trouble::MarksAtFullPower);
    }
}

//! What a machine's program says around its moves.

use crate::drawing::Digits;
use crate::options::Machine;

/// How a path is burned.
#[derive(Clone, Copy, Debug)]
pub struct Beam {
    /// In mm a minute.
    pub feed: f64,
    pub power: f64,
}

#[derive(Clone, Debug)]
pub struct ProgramSettings {
    pub machine: Machine,
    pub dialect: Dialect,
    pub cuts: Beam,
    /// None leaves marks out.
    pub marks: Option<Beam>,
    pub passes: u32,
    /// In seconds.
    pub pierce_delay: f64,
    pub tolerance: f64,
}

/// Each is any number of lines. `{power}` stands for the power.
#[derive(Clone, Debug)]
pub struct Dialect {
    pub start: String,
    pub is_start_replaced: bool,
    pub end: String,
    pub on: String,
    pub off: String,
    /// What switches the beam on for a pierce, if `on` leaves it dark while the head stands still.
    pub pierce: Option<&'static str>,
    pub longest_line: usize,
}

impl Dialect {
    /// `blending` is how far the controller may round corners, in the program's unit.
    pub fn of(machine: Machine, blending: f64) -> Self {
        match machine {
            // In laser mode, M4 dims the beam with the speed, and M3 lights it only in G1, G2 and G3.
            Machine::GrblLaser => Self {
                start: "G17 G94".into(),
                is_start_replaced: false,
                end: String::new(),
                on: "M4 S{power}".into(),
                off: "M5".into(),
                pierce: Some("G1 M3 S{power}"),
                longest_line: 79,
            },
            Machine::LinuxcncPlasma => Self {
                start: format!("G17 G40 G91.1 G94\nG64 P{}", Digits::decimals(9).text(blending)),
                is_start_replaced: false,
                end: "M2".into(),
                on: "M3 $0 S{power}".into(),
                off: "M5 $0".into(),
                pierce: None,
                longest_line: 252,
            },
        }
    }

    /// With a profile's own lines, where it has any.
    pub fn with_lines(mut self, [start, end, on, off]: [&[String]; 4]) -> Self {
        let has_any = |lines: &[String]| lines.iter().any(|line| !line.trim().is_empty());
        self.is_start_replaced = !start.is_empty();
        self.pierce = self.pierce.filter(|_| !has_any(on));
        for (text, lines, is_given) in [
            (&mut self.start, start, !start.is_empty()),
            (&mut self.end, end, !end.is_empty()),
            (&mut self.on, on, has_any(on)),
            (&mut self.off, off, has_any(off)),
        ] {
            if is_given {
                *text = lines.join("\n");
            }
        }
        self
    }
}

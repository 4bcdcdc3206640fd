//! What the table says of an option besides its field.

// Only the command line reads most of this.
#![cfg_attr(not(feature = "cli"), expect(dead_code))]

use super::limits::{Limit, Range};

/// The commands, as bits.
pub const CONVERT: u8 = 1;
pub const CHECK: u8 = 2;
pub const COMPARE: u8 = 4;

// The headings of the help. A flag starts from one, and takes its scope and its commands unless it names others.
pub const GENERAL: Flag = Flag::under(0, None, Scope::Everything, CONVERT | CHECK | COMPARE);
pub const FITTING: Flag = Flag::under(7, Some("Fitting"), Scope::Fitting, CONVERT | COMPARE);
pub const READING: Flag = Flag::under(2, Some("Reading"), Scope::Drawing, CONVERT | CHECK | COMPARE);
pub const JOB: Flag = Flag::under(1, Some("Making a job"), Scope::Drawing, CONVERT | CHECK);
pub const CLEAN_UP: Flag = Flag::under(5, Some("Clean-up"), Scope::Drawing, CONVERT | CHECK);
pub const VERDICT: Flag = Flag::under(3, Some("Roles and findings"), Scope::Drawing, CONVERT | CHECK);
pub const WRITING: Flag = Flag::under(4, Some("Writing"), Scope::Output, CONVERT);
pub const MACHINE: Flag = Flag::under(6, Some("Machine and G-code"), Scope::Machine, CONVERT);

#[derive(Clone, Copy)]
pub struct Flag {
    /// Without its dashes.
    pub name: &'static str,
    pub short: Option<char>,
    /// What the help calls its value. None for a switch.
    pub value_name: Option<&'static str>,
    pub spelling: Spelling,
    /// The default is added, unless this names one.
    pub help: &'static str,
    /// A second paragraph, for `--help`.
    pub more: Option<&'static str>,
    pub heading: Option<&'static str>,
    /// The position of that heading, with the common ones first.
    pub rank: u8,
    /// The commands that take it.
    pub commands: u8,
    pub scope: Scope,
    pub limit: Limit,
    /// Whether any value but the default implies `cut_ready`.
    pub makes_job: bool,
}

/// What an option acts on.
#[derive(Clone, Copy)]
pub enum Scope {
    Everything,
    Fitting,
    /// Reading, mending and judging a drawing.
    Drawing,
    Output,
    Dxf,
    Svg,
    Colors,
    Machine,
}

/// How a value is written, where its type does not tell.
#[derive(Clone, Copy, PartialEq)]
pub enum Spelling {
    OfItsType,
    Length,
    Decimal,
    Feed,
    Percent,
    /// Several, with commas between them.
    List,
    InputUnit,
    OutputUnit,
}

impl Flag {
    const fn under(rank: u8, heading: Option<&'static str>, scope: Scope, commands: u8) -> Self {
        Self {
            name: "",
            short: None,
            value_name: None,
            spelling: Spelling::OfItsType,
            help: "",
            more: None,
            heading,
            rank,
            commands,
            scope,
            limit: Limit::None,
            makes_job: false,
        }
    }

    pub const fn switch(self, name: &'static str) -> Self {
        Self { name, ..self }
    }

    pub const fn value(self, name: &'static str, value_name: &'static str) -> Self {
        Self { name, value_name: Some(value_name), ..self }
    }

    pub const fn length(self, name: &'static str) -> Self {
        self.value(name, "LENGTH").spelled(Spelling::Length)
    }

    /// For a field with no flag of its own, which the flag `name` sets on the side.
    pub const fn set_by(self, name: &'static str) -> Self {
        Self { name, commands: 0, ..self }
    }

    pub const fn short(self, letter: char) -> Self {
        Self { short: Some(letter), ..self }
    }

    pub const fn spelled(self, spelling: Spelling) -> Self {
        Self { spelling, ..self }
    }

    pub const fn help(self, help: &'static str) -> Self {
        Self { help, ..self }
    }

    pub const fn more(self, more: &'static str) -> Self {
        Self { more: Some(more), ..self }
    }

    pub const fn of(self, commands: u8) -> Self {
        Self { commands, ..self }
    }

    pub const fn acts_on(self, scope: Scope) -> Self {
        Self { scope, ..self }
    }

    pub const fn positive(self, called: &'static str) -> Self {
        Self { limit: Limit::Positive(called), ..self }
    }

    pub const fn within(self, range: Range) -> Self {
        Self { limit: Limit::Within(range), ..self }
    }

    pub const fn makes_job(self) -> Self {
        Self { makes_job: true, ..self }
    }
}

//! What a program is told of its machine.

use crate::options::{Controller, Operation};

#[derive(Clone, Debug)]
pub struct ProgramSettings {
    pub controller: Controller,
    pub own_lines: OwnLines,
    pub cuts: Work,
    pub marks: Work,
    /// Each wins over those before it.
    pub operations: Vec<Operation>,
    /// Of QtPlasmaC's material file, which gives the feed of cuts.
    pub material: Option<u32>,
    /// Small holes are cut at this percentage of the feed.
    pub hole_feed: f64,
    /// In seconds.
    pub pierce_delay: f64,
    pub motion: Motion,
    pub tolerance: f64,
}

/// The user's lines in place of the machine's. Each is any number of lines, and `{power}` stands for the power.
#[derive(Clone, Debug)]
pub struct OwnLines {
    pub start: Option<String>,
    pub end: Option<String>,
    pub on: Option<String>,
    pub off: Option<String>,
}

/// How a path is burned, as far as that has been said.
#[derive(Clone, Copy, Debug)]
pub struct Work {
    /// In mm a minute.
    pub feed: Option<f64>,
    /// Whether that is not the feed of all cuts, and so beats a material's.
    pub has_own_feed: bool,
    pub power: Option<f64>,
    pub passes: u32,
}

/// How the machine moves. This only bears on the time that is reported.
#[derive(Clone, Copy, Debug)]
pub struct Motion {
    /// In mm/s².
    pub acceleration: f64,
    /// In mm. The head takes a corner as fast as it could an arc that passes this near to it.
    pub junction_deviation: f64,
    /// In mm a minute.
    pub travel_feed: f64,
    /// The seconds that the controller itself takes for each pierce.
    pub pierce_time: f64,
}

impl ProgramSettings {
    /// What the operations say of a path that has these `bits`, one for each, or else what `base` does.
    pub fn work(&self, base: Work, bits: u32) -> Work {
        let chosen = self.operations.iter().enumerate().filter(|(position, _)| bits >> position & 1 == 1);
        chosen.fold(base, |work, (_, own)| Work {
            feed: own.feed.or(work.feed),
            has_own_feed: own.feed.is_some() || work.has_own_feed,
            power: own.power.or(work.power),
            passes: own.passes.unwrap_or(work.passes),
        })
    }
}

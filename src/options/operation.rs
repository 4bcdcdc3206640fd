//! A machine's settings for a part of a drawing, and the controller that they are for.

/// Settings for some of a job's outlines, in place of those for all. Start from [`Operation::default`].
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Operation {
    /// What it applies to, in the words of [`Options::mark`](super::Options::mark). A mark that it chooses is burned.
    pub list: Vec<String>,
    /// In mm a minute.
    pub feed: Option<f64>,
    /// The `S` word.
    pub power: Option<f64>,
    /// How often each path is made.
    pub passes: Option<u32>,
}

/// What reads a program.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Controller {
    Grbl,
    /// LinuxCNC with QtPlasmaC, which probes, pierces and waits by itself.
    QtPlasmac,
    /// LinuxCNC, with the user's own lines to fire the torch.
    PlainLinuxcnc,
}

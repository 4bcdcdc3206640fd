//! The flags that describe a machine and how it is to cut.

use clap::Args;

use super::values::{decimal, length, size};
use crate::options::{Machine, Options};

#[derive(Args)]
#[command(next_help_heading = "Machine and G-code")]
pub struct MachineArgs {
    /// The machine, which G-code needs; implies --cut-ready
    #[arg(long, value_name = "NAME")]
    pub machine: Option<Machine>,
    /// Speed of cuts, as a length a minute
    #[arg(long, value_name = "LENGTH", value_parser = length, allow_hyphen_values = true)]
    pub feed: Option<f64>,
    /// The S word of cuts, which a laser needs; in GRBL, full power is the setting $30
    #[arg(long, value_name = "S", value_parser = decimal, allow_hyphen_values = true)]
    pub power: Option<f64>,
    /// How often each cut is made
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub passes: u32,
    /// Wait this long at the start of each cut, with the beam on
    #[arg(long, value_name = "SECONDS", value_parser = decimal, allow_hyphen_values = true)]
    pub pierce_delay: Option<f64>,
    /// Pierce in the waste, and come in on an arc this long [default: 4mm for plasma, else 0]
    #[arg(long, value_name = "LENGTH", value_parser = length, allow_hyphen_values = true)]
    pub lead_in: Option<f64>,
    /// Refuse a job that leaves this bed, such as 400x300
    #[arg(long, value_name = "WxH", value_parser = size)]
    pub bed: Option<[f64; 2]>,
    /// Speed of marks; without it and --mark-power, G-code leaves them out
    #[arg(long, value_name = "LENGTH", value_parser = length, allow_hyphen_values = true)]
    pub mark_feed: Option<f64>,
    /// The S word of marks
    #[arg(long, value_name = "S", value_parser = decimal, allow_hyphen_values = true)]
    pub mark_power: Option<f64>,
    /// A line in place of the machine's own at the start; may be repeated
    #[arg(long, value_name = "LINE")]
    pub gcode_start: Vec<String>,
    /// A line in place of the machine's own at the end; may be repeated
    #[arg(long, value_name = "LINE")]
    pub gcode_end: Vec<String>,
    /// A line that switches the beam on, with {power} for the power; may be repeated
    #[arg(long, value_name = "LINE")]
    pub gcode_on: Vec<String>,
    /// A line that switches the beam off; may be repeated
    #[arg(long, value_name = "LINE")]
    pub gcode_off: Vec<String>,
}

impl MachineArgs {
    pub fn apply(&self, options: &mut Options) {
        options.machine = self.machine;
        options.feed = self.feed;
        options.power = self.power;
        options.passes = self.passes;
        options.pierce_delay = self.pierce_delay;
        options.lead_in_mm = self.lead_in;
        options.bed_mm = self.bed;
        options.mark_feed = self.mark_feed;
        options.mark_power = self.mark_power;
        options.gcode_start.clone_from(&self.gcode_start);
        options.gcode_end.clone_from(&self.gcode_end);
        options.gcode_on.clone_from(&self.gcode_on);
        options.gcode_off.clone_from(&self.gcode_off);
    }
}

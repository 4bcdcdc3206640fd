//! The flags that describe a machine and how it is to cut.

use clap::Args;

use super::values::{decimal, feed, length, operation, percent, size};
use crate::options::{Machine, Operation, Options};

#[derive(Args)]
#[command(next_help_heading = "Machine and G-code")]
pub struct MachineArgs {
    /// The machine, which G-code needs; implies --cut-ready
    #[arg(long, value_name = "NAME")]
    pub machine: Option<Machine>,
    /// Speed of cuts, as a length a minute, or such as 100ipm or 20mm/s
    #[arg(long, value_name = "LENGTH", value_parser = feed, allow_hyphen_values = true)]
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
    /// Room between the job and the edges of the bed; needs --to-origin
    #[arg(long, value_name = "LENGTH", value_parser = length, allow_hyphen_values = true)]
    pub margin: Option<f64>,
    /// Go on this far past the start of each loop [default: 4mm for small holes on QtPlasmaC, else 0]
    #[arg(long, value_name = "LENGTH", value_parser = length, allow_hyphen_values = true)]
    pub overcut: Option<f64>,
    /// Pierce smaller holes at their centre, and cut them slowly [default: 32mm for plasma, else 0]
    #[arg(long, value_name = "LENGTH", value_parser = length, allow_hyphen_values = true)]
    pub hole_size: Option<f64>,
    /// Speed of those holes
    #[arg(long, value_name = "PERCENT", value_parser = percent, default_value_t = Options::default().hole_feed, allow_hyphen_values = true)]
    pub hole_feed: f64,
    /// Take the feed from this material in QtPlasmaC's file
    #[arg(long, value_name = "N")]
    pub material: Option<u32>,
    /// Settings for some outlines, such as "blue feed=3000 power=200 passes=1"; may be repeated
    ///
    /// The list is that of --cut. A mark that an operation chooses is burned. The later operation wins.
    #[arg(long, value_name = "LIST SETTINGS", value_parser = operation)]
    pub operation: Vec<Operation>,
    /// For the time: acceleration in mm/s²
    #[arg(long, value_name = "N", value_parser = decimal, default_value_t = Options::default().acceleration, allow_hyphen_values = true)]
    pub acceleration: f64,
    /// For the time: how far the controller may cut a corner in choosing its speed
    #[arg(long, value_name = "LENGTH", value_parser = length, default_value_t = Options::default().junction_deviation_mm, allow_hyphen_values = true)]
    pub junction_deviation: f64,
    /// For the time: speed of travel, as a length a minute
    #[arg(long, value_name = "LENGTH", value_parser = feed, default_value_t = Options::default().travel_feed, allow_hyphen_values = true)]
    pub travel_feed: f64,
    /// For the time: what the controller itself takes for each pierce [default: 3 for plasma, else 0]
    #[arg(long, value_name = "SECONDS", value_parser = decimal, allow_hyphen_values = true)]
    pub pierce_time: Option<f64>,
    /// Speed of marks; without it or an operation, G-code leaves them out
    #[arg(long, value_name = "LENGTH", value_parser = feed, allow_hyphen_values = true)]
    pub mark_feed: Option<f64>,
    /// The S word of marks
    #[arg(long, value_name = "S", value_parser = decimal, allow_hyphen_values = true)]
    pub mark_power: Option<f64>,
    /// A line at the start; may be repeated
    #[arg(long, value_name = "LINE")]
    pub gcode_start: Vec<String>,
    /// A line at the end; may be repeated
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
        options.margin_mm = self.margin;
        options.overcut_mm = self.overcut;
        options.hole_size_mm = self.hole_size;
        options.hole_feed = self.hole_feed;
        options.material = self.material;
        options.operations.clone_from(&self.operation);
        options.acceleration = self.acceleration;
        options.junction_deviation_mm = self.junction_deviation;
        options.travel_feed = self.travel_feed;
        options.pierce_time = self.pierce_time;
        options.mark_feed = self.mark_feed;
        options.mark_power = self.mark_power;
        options.gcode_start.clone_from(&self.gcode_start);
        options.gcode_end.clone_from(&self.gcode_end);
        options.gcode_on.clone_from(&self.gcode_on);
        options.gcode_off.clone_from(&self.gcode_off);
    }
}

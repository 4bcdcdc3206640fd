//! The groups of flags that commands share, and the options that they stand for.

use std::path::PathBuf;

use clap::{ArgMatches, Args};

use super::values::{color, decimal, length, output_unit};
use crate::options::{
    Clips, Dashes, Direction, DxfVersion, Effort, Entities, FindingKind, Joint, LayersFrom, Options, Polylines, Role,
    Severity, Text, Unit,
};

#[derive(Args)]
pub struct CommonArgs {
    /// Largest deviation [default: 0.01mm]
    #[arg(short, long, value_name = "LENGTH", value_parser = length, allow_hyphen_values = true)]
    pub tolerance: Option<f64>,
    /// Avoid shorter segments, and report the rest
    #[arg(long, value_name = "LENGTH", value_parser = length, allow_hyphen_values = true, help_heading = "Fitting")]
    pub min_length: Option<f64>,
    /// Print one line of JSON for each input
    #[arg(long)]
    pub json: bool,
    /// Print only failures
    #[arg(short, long)]
    pub quiet: bool,
    /// Threads to use [default: one for each core]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(..=1024))]
    pub jobs: Option<u16>,
    /// Read options from a TOML file; flags win
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
    /// Override the input's unit
    #[arg(long, value_name = "UNIT", hide_possible_values = true, help_heading = "Reading")]
    #[arg(long_help = "The size of one drawing unit, whatever the file says: um, mm, cm, m, thou, in or ft")]
    pub units: Option<Unit>,
    /// Px to an inch in an SVG, instead of the guess
    #[arg(long, value_name = "N", value_parser = decimal, allow_hyphen_values = true, help_heading = "Reading")]
    pub dpi: Option<f64>,
    /// The page of a PDF [default: 1] or of an Inkscape document [default: all]
    #[arg(long, value_name = "N", help_heading = "Reading")]
    pub page: Option<u32>,
    /// Where an SVG's layers come from
    #[arg(long, value_name = "SOURCE", default_value = "groups", help_heading = "Reading")]
    pub layers_from: LayersFrom,
    /// Only these layers, by name or glob
    #[arg(long, value_name = "LIST", value_delimiter = ',', help_heading = "Reading")]
    pub layers: Vec<String>,
    /// All but these layers, by name or glob
    #[arg(long, value_name = "LIST", value_delimiter = ',', help_heading = "Reading")]
    pub skip_layers: Vec<String>,
    /// Pass over broken entities and list them, instead of failing
    #[arg(long, help_heading = "Reading")]
    pub skip_invalid: bool,
    /// What becomes of text in a new file
    #[arg(long, value_name = "MODE", default_value = "auto", help_heading = "Reading")]
    pub text: Text,
    /// What becomes of clip paths and nested viewports in a new file
    #[arg(long, value_name = "MODE", default_value = "apply", help_heading = "Reading")]
    pub clips: Clips,
    /// What becomes of dashed outlines
    #[arg(long, value_name = "MODE", default_value = "keep", help_heading = "Reading")]
    pub dashes: Dashes,
    /// Scale the input so that its outlines are this wide
    #[arg(long, value_name = "LENGTH", value_parser = length, allow_hyphen_values = true, help_heading = "Reading")]
    pub width: Option<f64>,
    /// Scale the input by this factor
    #[arg(long, value_name = "FACTOR", value_parser = decimal, allow_hyphen_values = true, help_heading = "Reading")]
    pub scale: Option<f64>,
    /// Turn the drawing over from left to right, for cutting from the back
    #[arg(long, help_heading = "Reading")]
    pub mirror: bool,
    /// Flatten DXF curves that do not lie parallel to the XY plane
    #[arg(long, help_heading = "Reading")]
    pub project: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Fitting")]
pub struct FitArgs {
    /// Search effort
    #[arg(long, value_name = "LEVEL", default_value = "normal")]
    pub effort: Effort,
    /// A sharper break is a corner, and keeps its position
    #[arg(long, value_name = "DEG", value_parser = decimal, default_value_t = Options::default().corner_angle, allow_hyphen_values = true)]
    pub corner_angle: f64,
    /// Match the direction at corners and open ends too
    #[arg(long)]
    pub keep_end_tangents: bool,
    /// What becomes of curves drawn as short lines [default: fit; smooth for points]
    #[arg(long, value_name = "MODE")]
    pub polylines: Option<Polylines>,
    /// Replace drawn arcs and lines too, where fewer will do
    #[arg(long)]
    pub refit: bool,
    /// Where the arcs of a biarc meet, for the methods biarc [default: midpoint] and park
    #[arg(long, value_name = "RULE")]
    pub joint: Option<Joint>,
    /// Avoid flatter arcs, and report the rest
    #[arg(long, value_name = "LENGTH", value_parser = length, allow_hyphen_values = true)]
    pub max_radius: Option<f64>,
}

#[derive(Args)]
#[command(next_help_heading = "Making a job")]
pub struct JobArgs {
    /// Mend, join and order contours for a cutter
    ///
    /// Welds fills, drops duplicates, closes gaps up to 0.05 mm and leaves out annotation. Writes a minimal file with
    /// marks first and then the cuts in a safe order, and says what is still wrong.
    #[arg(long)]
    pub cut_ready: bool,
    /// The direction of outlines; implies --cut-ready [default: ccw]
    #[arg(long)]
    pub direction: Option<Direction>,
}

#[derive(Args)]
#[command(next_help_heading = "Clean-up")]
pub struct TidyArgs {
    /// Join ends that are at most this far apart
    #[arg(long, value_name = "LENGTH", value_parser = length, allow_hyphen_values = true)]
    pub close_gaps: Option<f64>,
    /// Drop zero-length, doubled and overlapping pieces
    #[arg(long)]
    pub dedupe: bool,
    /// Dedupe, and cut an edge that two parts share only once
    #[arg(long)]
    pub common_line: bool,
    /// Expand blocks, and turn all extrusions to +Z
    #[arg(long)]
    pub explode: bool,
    /// Take fills literally, and unite drawn outlines that cross
    #[arg(long, help_heading = "Making a job")]
    pub weld: bool,
    /// Cut off shorter loops where a path crosses itself
    #[arg(long, value_name = "LENGTH", value_parser = length, allow_hyphen_values = true, help_heading = "Making a job")]
    pub drop_loops: Option<f64>,
    /// Replace fills that are nowhere wider by the line along their middle
    #[arg(long, value_name = "WIDTH", value_parser = length, allow_hyphen_values = true, help_heading = "Making a job")]
    pub centre_lines: Option<f64>,
    /// Width of the cut, to keep parts at their size
    ///
    /// Outlines grow and holes shrink by half of it. Implies --cut-ready.
    #[arg(long, value_name = "LENGTH", value_parser = length, allow_hyphen_values = true, help_heading = "Making a job")]
    pub kerf: Option<f64>,
}

#[derive(Args)]
#[command(next_help_heading = "Roles and findings")]
pub struct VerdictArgs {
    /// Cut these through, whatever arcwise guesses
    ///
    /// A list holds layers by name or glob, colours such as color:blue or #0000ff, the kinds :fills, :text, :frame,
    /// :annotation and :off-page, and places such as at:12.5/40. Of --cut, --mark and --skip, the later wins.
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    pub cut: Vec<String>,
    /// Engrave, score or bend these, and do not cut them through; or none
    ///
    /// By default dashed lines, fills and text on a stroked part, colours that look like scores, and layers with a word
    /// such as bend, engrave, etch, mark or score in their name.
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    pub mark: Vec<String>,
    /// Leave these out
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    pub skip: Vec<String>,
    /// The words of all three, in the order in which they were given.
    #[arg(skip)]
    pub roles: Vec<(Role, String)>,
    /// A smaller hole is an error; implies --cut-ready
    #[arg(long, value_name = "LENGTH", value_parser = length, allow_hyphen_values = true)]
    pub min_hole: Option<f64>,
    /// Narrower material between two cuts is an error; implies --cut-ready
    #[arg(long, value_name = "LENGTH", value_parser = length, allow_hyphen_values = true)]
    pub min_web: Option<f64>,
    /// Exit with 1 on a finding of this severity or a worse one [default: note for check; else never]
    #[arg(long, value_name = "SEVERITY")]
    pub fail_on: Option<Severity>,
    /// List these kinds of finding, but never fail on them
    #[arg(long, value_name = "KINDS", value_delimiter = ',')]
    pub ignore: Vec<FindingKind>,
}

#[derive(Args)]
#[command(next_help_heading = "Writing")]
pub struct WriteArgs {
    /// The DXF entities to write
    #[arg(long, value_name = "KIND", default_value = "auto")]
    pub entities: Entities,
    /// Write a new, minimal DXF of this version
    #[arg(long, value_name = "VERSION")]
    pub dxf_version: Option<DxfVersion>,
    /// Write a new file in this unit
    #[arg(long, value_name = "UNIT", value_parser = output_unit())]
    pub output_units: Option<Unit>,
    /// Write a new file with the drawing's bottom left corner at the origin
    #[arg(long)]
    pub to_origin: bool,
    /// Write a new SVG with strokes this wide [default: 0.1mm]
    #[arg(long, value_name = "LENGTH", value_parser = length, allow_hyphen_values = true)]
    pub stroke_width: Option<f64>,
    /// Write one file for each distinct part, into a folder; implies --cut-ready
    #[arg(long)]
    pub split: bool,
    /// Give a job's cuts this colour, such as red or "#ff0000"; implies --cut-ready
    #[arg(long, value_name = "COLOR", value_parser = color)]
    pub cut_color: Option<[u8; 3]>,
    /// Give its holes and slits this colour [default: that of --cut-color]
    #[arg(long, value_name = "COLOR", value_parser = color)]
    pub hole_color: Option<[u8; 3]>,
    /// Give its marks this colour
    #[arg(long, value_name = "COLOR", value_parser = color)]
    pub mark_color: Option<[u8; 3]>,
    /// State --units and drop layers in the DXF itself, and keep its dimensions, hatches and all else
    #[arg(long)]
    pub keep_document: bool,
}

impl CommonArgs {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.tolerance_mm = self.tolerance.unwrap_or(options.tolerance_mm);
        options.min_length_mm = self.min_length;
        options.units = self.units;
        options.dpi = self.dpi;
        options.page = self.page.unwrap_or(options.page);
        options.picks_page = self.page.is_some();
        options.layers_from = self.layers_from;
        options.layers.clone_from(&self.layers);
        options.skip_layers.clone_from(&self.skip_layers);
        options.skip_invalid = self.skip_invalid;
        options.text = self.text;
        options.clips = self.clips;
        options.dashes = self.dashes;
        options.width_mm = self.width;
        options.scale = self.scale;
        options.mirror = self.mirror;
        options.project = self.project;
        options
    }
}

impl VerdictArgs {
    /// Clap keeps each flag's words apart, and only the `matches` know their order.
    pub fn note_order(&mut self, matches: &ArgMatches) {
        let mut words = Vec::new();
        for (role, id, list) in
            [(Role::Cut, "cut", &self.cut), (Role::Mark, "mark", &self.mark), (Role::Skip, "skip", &self.skip)]
        {
            words.extend(
                matches.indices_of(id).into_iter().flatten().zip(list).map(|(index, word)| (index, role, word)),
            );
        }
        words.sort();
        self.roles = words.into_iter().map(|(_, role, word)| (role, word.clone())).collect();
    }

    pub fn apply(&self, options: &mut Options) {
        let is_none = |(role, word): &(Role, String)| *role == Role::Mark && word.eq_ignore_ascii_case("none");
        options.mark = self.roles.iter().any(is_none).then(Vec::new);
        options.roles = self.roles.iter().filter(|word| !is_none(word)).cloned().collect();
        options.min_hole_mm = self.min_hole;
        options.min_web_mm = self.min_web;
        options.fail_on = self.fail_on;
        options.ignore.clone_from(&self.ignore);
    }
}

impl FitArgs {
    pub fn options(&self, common: &CommonArgs) -> Options {
        let mut options = common.options();
        options.effort = self.effort;
        options.corner_angle = self.corner_angle;
        options.keep_end_tangents = self.keep_end_tangents;
        options.polylines = self.polylines;
        options.refit = self.refit;
        options.joint = self.joint;
        options.max_radius_mm = self.max_radius;
        options
    }
}

impl TidyArgs {
    pub fn apply(&self, options: &mut Options) {
        options.close_gaps_mm = self.close_gaps;
        options.dedupe = self.dedupe;
        options.common_line = self.common_line;
        options.explode = self.explode;
        options.weld = self.weld;
        options.drop_loops_mm = self.drop_loops;
        options.centre_lines_mm = self.centre_lines;
        options.kerf_mm = self.kerf;
    }
}

impl WriteArgs {
    pub fn apply(&self, options: &mut Options) {
        options.entities = self.entities;
        options.dxf_version = self.dxf_version;
        options.output_units = self.output_units;
        options.to_origin = self.to_origin;
        options.stroke_width_mm = self.stroke_width;
        options.split = self.split;
        options.cut_color = self.cut_color;
        options.hole_color = self.hole_color;
        options.mark_color = self.mark_color;
        options.keep_document = self.keep_document;
    }
}

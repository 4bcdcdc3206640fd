//! Every flag, defined once for the parser, the help, the man page and the completions.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use super::machine_args::MachineArgs;
use super::values::{decimal, length};
use crate::options::{
    Clips, Dashes, Direction, DxfVersion, Effort, Entities, FindingKind, Format, Joint, LayersFrom, Method, Options,
    Polylines, Severity, Side, Text, Unit,
};

const EXAMPLES: &str = "Examples:
  arcwise part.dxf                      writes part.arcs.dxf
  arcwise logo.svg -o logo.dxf -t 0.05  format from the extension
  arcwise drawings/ -o cut/ --to dxf    a folder tree
  arcwise check part.dxf                what would trouble a cutter
  arcwise compare part.dxf              every method side by side";

const SHORT_HELP: &str = "{before-help}{usage-heading} {usage}\n\n{options}";

const DETAILS: &str = "A LENGTH takes mm, um, cm, in or thou; a bare number is mm.
--no-OPTION switches off what a profile has set.
Exit status: 0 done, 1 something was found (see --fail-on), 2 a file failed or the usage was wrong.";

/// Turns the curves in DXF and SVG drawings into tangent arcs and lines, within a proven tolerance
#[derive(Parser)]
#[command(name = "arcwise", version, before_help = EXAMPLES, after_long_help = DETAILS, max_term_width = 100)]
#[command(args_conflicts_with_subcommands = true, arg_required_else_help = true, disable_help_subcommand = true)]
#[command(args_override_self = true)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub convert: ConvertArgs,
}

impl Cli {
    /// `-h` shows the examples and the common flags, and nothing else.
    pub fn brief(command: clap::Command) -> clap::Command {
        command.help_template(SHORT_HELP).mut_args(|arg| {
            let is_common = ["output", "to", "tolerance", "effort", "cut_ready", "kerf", "units", "preview", "json"]
                .contains(&arg.get_id().as_str());
            let takes_value = arg.get_action().takes_values();
            arg.hide_short_help(!is_common).hide_default_value(takes_value).help_heading(None)
        })
    }
}

#[derive(Subcommand)]
pub enum Command {
    /// Find what would trouble a cutter; changes nothing
    Check(Box<CheckArgs>),
    /// Show every method's segments, deviation and time; writes nothing
    Compare(Box<CompareArgs>),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the man page
    Man,
}

#[derive(Args)]
pub struct ConvertArgs {
    /// Output file, folder or -
    ///
    /// By default NAME.arcs.EXT beside a file, and FOLDER-arcs beside a folder.
    #[arg(short, long, value_name = "PATH")]
    pub output: Option<PathBuf>,
    /// Output format
    ///
    /// By default the output's extension, or else the input's format.
    #[arg(long, value_name = "FORMAT")]
    pub to: Option<Format>,
    /// Draw the result, as FILE.html or FILE.svg
    #[arg(long, value_name = "FILE")]
    pub preview: Option<PathBuf>,
    #[command(flatten)]
    pub common: CommonArgs,
    #[command(flatten)]
    pub fit: FitArgs,
    /// How curves are fitted [default: fewest, or biarc with --joint]
    #[arg(long, help_heading = "Fitting")]
    pub method: Option<Method>,
    /// Keep the whole deviation of closed contours on one side of the material
    #[arg(long, help_heading = "Fitting")]
    pub side: Option<Side>,
    #[command(flatten)]
    pub tidy: TidyArgs,
    #[command(flatten)]
    pub verdict: VerdictArgs,
    #[command(flatten)]
    pub write: WriteArgs,
    #[command(flatten)]
    pub machine: MachineArgs,
    #[command(flatten)]
    pub selection: Selection,
    /// Skip inputs whose output is newer
    #[arg(long, help_heading = "Folders")]
    pub update: bool,
    /// List what would be converted, and write nothing
    #[arg(long, help_heading = "Folders")]
    pub dry_run: bool,
    /// Keep converting files as they appear or change, until interrupted
    #[arg(long, help_heading = "Folders", conflicts_with_all = ["dry_run", "report", "preview"])]
    pub watch: bool,
    /// Write a table of all files, as FILE.csv or FILE.html
    #[arg(long, value_name = "FILE", help_heading = "Folders")]
    pub report: Option<PathBuf>,
}

#[derive(Args)]
pub struct CheckArgs {
    /// Draw the findings, as FILE.html or FILE.svg
    #[arg(long, value_name = "FILE")]
    pub preview: Option<PathBuf>,
    /// Write a table of all files, as FILE.csv or FILE.html
    #[arg(long, value_name = "FILE", help_heading = "Folders")]
    pub report: Option<PathBuf>,
    #[command(flatten)]
    pub common: CommonArgs,
    #[command(flatten)]
    pub verdict: VerdictArgs,
    #[command(flatten)]
    pub selection: Selection,
}

#[derive(Args)]
pub struct CompareArgs {
    #[command(flatten)]
    pub common: CommonArgs,
    #[command(flatten)]
    pub fit: FitArgs,
    #[command(flatten)]
    pub selection: Selection,
}

#[derive(Args)]
pub struct CommonArgs {
    /// Largest deviation [default: 0.01mm]
    #[arg(short, long, value_name = "LENGTH", value_parser = length, allow_hyphen_values = true)]
    pub tolerance: Option<f64>,
    /// Avoid shorter segments, and report the rest
    #[arg(long, value_name = "LENGTH", value_parser = length, allow_hyphen_values = true)]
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
    /// The page of a PDF
    #[arg(long, value_name = "N", default_value_t = 1, help_heading = "Reading")]
    pub page: u32,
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
    /// What becomes of SVG and PDF text in a new file
    #[arg(long, value_name = "MODE", default_value = "outline", help_heading = "Reading")]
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
#[command(next_help_heading = "Clean-up")]
pub struct TidyArgs {
    /// Mend, join and order contours for a cutter
    ///
    /// Welds fills, drops duplicates, closes gaps up to 0.05 mm and leaves out annotation. Writes a minimal file with
    /// marks first and then the cuts in a safe order, and says what is still wrong.
    #[arg(long)]
    pub cut_ready: bool,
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
    #[arg(long)]
    pub weld: bool,
    /// Cut off shorter loops where a path crosses itself
    #[arg(long, value_name = "LENGTH", value_parser = length, allow_hyphen_values = true)]
    pub drop_loops: Option<f64>,
    /// The direction of outlines; implies --cut-ready [default: ccw]
    #[arg(long)]
    pub direction: Option<Direction>,
    /// Width of the cut, to keep parts at their size
    ///
    /// Outlines grow and holes shrink by half of it. Implies --cut-ready.
    #[arg(long, value_name = "LENGTH", value_parser = length, allow_hyphen_values = true)]
    pub kerf: Option<f64>,
}

#[derive(Args)]
#[command(next_help_heading = "Marks and findings")]
pub struct VerdictArgs {
    /// The layers that are not cut through, by name or glob, or none
    ///
    /// By default those with a word such as bend, engrave, etch, mark or score in their name. Dashed lines are always
    /// marks.
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    pub mark: Vec<String>,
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
    #[arg(long, value_name = "UNIT", value_parser = ["mm", "in"])]
    pub output_units: Option<String>,
    /// Write a new file with the drawing's bottom left corner at the origin
    #[arg(long)]
    pub to_origin: bool,
    /// Write a new SVG with strokes this wide [default: 0.1mm]
    #[arg(long, value_name = "LENGTH", value_parser = length, allow_hyphen_values = true)]
    pub stroke_width: Option<f64>,
}

#[derive(Args)]
pub struct Selection {
    /// DXF, SVG, PDF, AI, DWG or point files, folders, or - for standard input
    #[arg(value_name = "INPUT")]
    pub inputs: Vec<PathBuf>,
    /// In folders, take only files that match; this also admits PDF, AI, DWG and point files
    #[arg(long, value_name = "GLOB", help_heading = "Folders")]
    pub include: Vec<String>,
    /// Leave out files and folders that match
    #[arg(long, value_name = "GLOB", help_heading = "Folders")]
    pub exclude: Vec<String>,
    /// Read more inputs from a file, or - for standard input, one to a line
    #[arg(long, value_name = "FILE", help_heading = "Folders")]
    pub files_from: Option<PathBuf>,
}

impl CommonArgs {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.tolerance_mm = self.tolerance.unwrap_or(options.tolerance_mm);
        options.min_length_mm = self.min_length;
        options.units = self.units;
        options.dpi = self.dpi;
        options.page = self.page;
        options.layers_from = self.layers_from;
        options.layers.clone_from(&self.layers);
        options.skip_layers.clone_from(&self.skip_layers);
        options.skip_invalid = self.skip_invalid;
        options.text = self.text;
        options.clips = self.clips;
        options.dashes = self.dashes;
        options.width_mm = self.width;
        options.project = self.project;
        options
    }
}

impl VerdictArgs {
    pub fn apply(&self, options: &mut Options) {
        options.mark = match &self.mark[..] {
            [] => None,
            [only] if only.eq_ignore_ascii_case("none") => Some(Vec::new()),
            layers => Some(layers.to_vec()),
        };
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

impl ConvertArgs {
    pub fn options(&self) -> Options {
        let mut options = self.fit.options(&self.common);
        options.method = self.method.unwrap_or(if self.fit.joint.is_some() { Method::Biarc } else { Method::Fewest });
        options.side = self.side;
        options.format = self.to.or(self.write.dxf_version.map(|_| Format::Dxf));
        options.cut_ready = self.tidy.cut_ready;
        options.close_gaps_mm = self.tidy.close_gaps;
        options.dedupe = self.tidy.dedupe;
        options.common_line = self.tidy.common_line;
        options.explode = self.tidy.explode;
        options.weld = self.tidy.weld;
        options.drop_loops_mm = self.tidy.drop_loops;
        options.direction = self.tidy.direction;
        options.kerf_mm = self.tidy.kerf;
        self.machine.apply(&mut options);
        self.verdict.apply(&mut options);
        options.entities = self.write.entities;
        options.dxf_version = self.write.dxf_version;
        options.output_units = self
            .write
            .output_units
            .as_deref()
            .map(|name| if name.eq_ignore_ascii_case("in") { Unit::In } else { Unit::Mm });
        options.to_origin = self.write.to_origin;
        options.stroke_width_mm = self.write.stroke_width;
        options
    }
}

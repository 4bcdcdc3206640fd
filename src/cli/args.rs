//! The commands. Each flag is defined once, for the parser, the help, the man page and the completions.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use super::machine_args::MachineArgs;
use super::option_args::{CommonArgs, FitArgs, JobArgs, TidyArgs, VerdictArgs, WriteArgs};
use crate::options::{Format, Method, Options, Side};

const EXAMPLES: &str = "Examples:
  arcwise part.dxf                      writes part.arcs.dxf
  arcwise logo.svg -o logo.dxf -t 0.05  format from the extension
  arcwise drawings/ -o cut/ --to dxf    a folder tree
  arcwise check part.dxf                what would trouble a cutter
  arcwise compare part.dxf              every method side by side";

const SHORT_HELP: &str = "{before-help}{usage-heading} {usage}\n\n{options}";

const DETAILS: &str = "A LENGTH takes mm, um, cm, in or thou, and fractions such as 1/16in; a bare number is mm.
--no-OPTION switches off what a profile has set.
Exit status: 0 done, 1 something was found (see --fail-on), 2 a file failed or the usage was wrong.";

/// Turns the curves in DXF, SVG, PDF and DWG drawings into tangent arcs and lines, within a proven tolerance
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
    /// By default NAME.arcs.EXT beside a file, and FOLDER-arcs beside a folder. With --split, the folder NAME.arcs.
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
    pub job: JobArgs,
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
    pub tidy: TidyArgs,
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
pub struct Selection {
    /// DXF, SVG, PDF, AI, DWG or point files, folders, or - for standard input
    #[arg(value_name = "INPUT", help_heading = None)]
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

impl ConvertArgs {
    pub fn options(&self) -> Options {
        let mut options = self.fit.options(&self.common);
        options.method = self.method.unwrap_or(if self.fit.joint.is_some() { Method::Biarc } else { Method::Fewest });
        options.side = self.side;
        options.format = self.to.or(self.write.dxf_version.map(|_| Format::Dxf));
        options.cut_ready = self.job.cut_ready;
        options.direction = self.job.direction;
        self.tidy.apply(&mut options);
        self.machine.apply(&mut options);
        self.verdict.apply(&mut options);
        self.write.apply(&mut options);
        options
    }
}

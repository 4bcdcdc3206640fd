//! The commands, and those of their flags that are not options of a conversion.

use std::path::PathBuf;

use clap::{Arg, ArgAction, Args, Parser, Subcommand};

use super::option_args::OptionArgs;
use crate::options::{CHECK, COMPARE, CONVERT};

const EXAMPLES: &str = "Turns the curves of DXF, SVG, PDF and DWG files into arcs, and makes cut jobs.

Examples:
  arcwise part.dxf                   converts the curves, to part.arcs.dxf
  arcwise drawings/ -o cut --to dxf  converts a whole folder
  arcwise check part.dxf             finds what would trouble a cutter
  arcwise part.dxf --kerf 0.2        makes a job, and gives a verdict
  arcwise part.dxf -o part.nc --machine grbl-laser --feed 600 --power 800";

const SHORT_HELP: &str = "{before-help}{usage-heading} {usage}\n\n{options}";
const FULL_HELP: &str = "{before-help}{usage-heading} {usage}\n\n{all-args}{after-help}";

const DETAILS: &str = "A LENGTH takes mm, um, cm, in or thou, and fractions such as 1/16in; a bare number is mm.
--no-OPTION switches off what a profile has set.
Exit status: 0 done, 1 something was found (see --fail-on), 2 a file failed or the usage was wrong.
`arcwise man` and the manual say more of each option.";

/// Turns the curves in DXF, SVG, PDF and DWG drawings into tangent arcs and lines, within a proven tolerance
#[derive(Parser)]
#[command(name = "arcwise", version, before_help = EXAMPLES, after_help = DETAILS, max_term_width = 100)]
#[command(args_conflicts_with_subcommands = true, arg_required_else_help = true, disable_help_subcommand = true)]
#[command(args_override_self = true)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub convert: ConvertArgs,
}

impl Cli {
    /// `--help` gives each option a line or two. Their long texts are for the man page.
    pub fn compact(command: clap::Command) -> clap::Command {
        let help = Arg::new("help").short('h').long("help").action(ArgAction::HelpShort).help("Print help");
        command.disable_help_flag(true).arg(help.help_heading(None)).mut_subcommands(Self::compact)
    }

    pub fn full(command: clap::Command) -> clap::Command {
        Self::compact(command).help_template(FULL_HELP)
    }

    /// `-h` shows the examples and the common flags, and nothing else.
    pub fn brief(command: clap::Command) -> clap::Command {
        command.help_template(SHORT_HELP).mut_args(|arg| {
            let is_common =
                ["output", "to", "tolerance", "cut-ready", "kerf", "units", "preview"].contains(&arg.get_id().as_str());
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
    /// Draw the result, as FILE.html or FILE.svg
    #[arg(long, value_name = "FILE")]
    pub preview: Option<PathBuf>,
    #[command(flatten)]
    pub options: OptionArgs<CONVERT>,
    #[command(flatten)]
    pub common: CommonArgs,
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
    pub options: OptionArgs<CHECK>,
    #[command(flatten)]
    pub common: CommonArgs,
    #[command(flatten)]
    pub selection: Selection,
}

#[derive(Args)]
pub struct CompareArgs {
    #[command(flatten)]
    pub options: OptionArgs<COMPARE>,
    #[command(flatten)]
    pub common: CommonArgs,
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

#[derive(Args)]
pub struct CommonArgs {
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
}

//! Arguments, batches and printing, on top of the library.

mod args;
mod backup;
mod batch;
mod check;
mod compare;
mod config;
mod console;
mod convert;
mod destinations;
mod interrupt;
mod job;
mod machine_args;
mod option_args;
mod panics;
mod row;
mod status;
mod table;
mod threads;
mod values;
mod walk;
mod watch;
mod wildcards;
mod window;

use std::ffi::OsString;
use std::process::ExitCode;

use anyhow::Result;
use clap::CommandFactory;

use crate::error::Error;
use crate::options::Options;
use args::{Cli, Command};
use console::complain;
use status::FAILED;

/// Runs the command with the process's arguments.
pub fn run_command() -> ExitCode {
    let status = run_command_with(std::env::args_os().collect());
    window::keep_open();
    ExitCode::from(status)
}

/// Returns the exit status. The first of the `words` is the command's name.
pub fn run_command_with(words: Vec<OsString>) -> u8 {
    panics::hide_caught_panics();
    run(words).unwrap_or_else(|error| match error.downcast::<clap::Error>() {
        Ok(usage) => {
            let _ = usage.print();
            if usage.use_stderr() { FAILED } else { 0 }
        }
        Err(error) => {
            complain(&format!("arcwise: {error:#}"));
            FAILED
        }
    })
}

/// The options that these long flags of a conversion stand for, with those of `--config`.
pub fn options_of_flags(flags: Vec<OsString>) -> Result<Options, Error> {
    let words = ["arcwise".into()].into_iter().chain(flags).chain(["-".into()]).collect();
    let cli = config::parse(words).map_err(|error| {
        Error::InvalidOption(error.downcast_ref().map_or_else(|| format!("{error:#}"), config::first_line))
    })?;
    Ok(cli.convert.options())
}

fn run(words: Vec<OsString>) -> Result<u8> {
    let cli = config::parse(words)?;
    let status = match cli.command {
        None => convert::run(cli.convert)?,
        Some(Command::Check(args)) => check::run(*args)?,
        Some(Command::Compare(args)) => compare::run(*args)?,
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "arcwise", &mut script);
            console::to_stdout(|out| out.write_all(&script)).map(|()| 0)?
        }
        Some(Command::Man) => {
            console::to_stdout(|out| clap_mangen::Man::new(Cli::command()).render(out)).map(|()| 0)?
        }
    };
    Ok(status)
}

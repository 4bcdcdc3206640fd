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
mod row;
mod status;
mod table;
mod threads;
mod values;
mod walk;
mod watch;

use std::process::ExitCode;

use anyhow::Result;
use clap::CommandFactory;

use args::{Cli, Command};
use console::complain;
use status::FAILED;

/// Runs the command with the process's arguments.
pub fn run_command() -> ExitCode {
    run().unwrap_or_else(|error| {
        complain(&format!("arcwise: {error:#}"));
        ExitCode::from(FAILED)
    })
}

fn run() -> Result<ExitCode> {
    let cli = config::parse()?;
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
    Ok(ExitCode::from(status))
}

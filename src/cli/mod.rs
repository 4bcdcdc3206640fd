//! Arguments, batches and printing, on top of the library.
//!
//! `config` turns the words and a profile into arguments. `walk` finds the inputs, `destinations` gives each an output,
//! and `batch` runs one `job` for each on all threads. Everything that is printed goes through `console`, and each file
//! adds a `row` to the `table` of `--report`.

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
mod names;
mod option_args;
mod panics;
mod passed_over;
mod row;
mod status;
mod table;
mod table_page;
mod threads;
mod walk;
mod watch;
mod web_page;
mod wildcards;
mod window;

use std::ffi::OsString;
use std::process::ExitCode;

use anyhow::Result;
use args::{Cli, Command};
use clap::CommandFactory;
pub use config::options_of_flags;
use console::{complain, described};
use status::FAILED;
pub use web_page::{PageAnswer, answer_page, report_of_rows};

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
            complain(&format!("arcwise: {}", described(&error)));
            FAILED
        }
    })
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

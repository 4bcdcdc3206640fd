//! Arguments, batches and printing, on top of the library.

mod args;
mod batch;
mod check;
mod compare;
mod config;
pub mod console;
mod interrupt;
mod job;
mod plan;
mod table;
mod values;
mod walk;
mod watch;

use std::process::ExitCode;

use anyhow::Result;
use clap::CommandFactory;

use args::{Cli, Command};

/// The exit status when `check` finds something.
const FOUND: u8 = 1;
/// The exit status when a file failed, or the usage was wrong.
pub const FAILED: u8 = 2;

pub fn run() -> Result<ExitCode> {
    let cli = config::parse()?;
    let status = match cli.command {
        None => batch::run(cli.convert)?,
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

/// This thread is one of the `threads`, so that a small file is not handed back and forth.
fn start_threads(threads: Option<u16>) -> Result<()> {
    let builder = rayon::ThreadPoolBuilder::new().num_threads(threads.map_or(0, usize::from));
    // Unlike the global pool, this one does not wait for its threads to start. It lasts as long as the process.
    std::mem::forget(builder.stack_size(8 << 20).use_current_thread().build()?);
    Ok(())
}

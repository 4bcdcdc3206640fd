//! The `arcwise` command.

mod cli;

use std::process::ExitCode;

fn main() -> ExitCode {
    cli::run().unwrap_or_else(|error| {
        cli::console::complain(&format!("arcwise: {error:#}"));
        ExitCode::from(cli::FAILED)
    })
}

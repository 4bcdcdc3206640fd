//! The `arcwise` command.

fn main() -> std::process::ExitCode {
    arcwise::run_command()
}

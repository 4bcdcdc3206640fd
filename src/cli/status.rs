//! Exit statuses.

/// The exit status when a finding fails a file.
const FOUND: u8 = 1;
/// The exit status when a file failed, or the usage was wrong.
pub const FAILED: u8 = 2;
/// The usual status of a process that Ctrl-C ended.
pub const INTERRUPTED: i32 = 130;

pub fn status(has_failures: bool, has_findings: bool) -> u8 {
    match (has_failures, has_findings) {
        (true, _) => FAILED,
        (false, true) => FOUND,
        (false, false) => 0,
    }
}

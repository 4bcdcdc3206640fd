//! Exit statuses.

/// The exit status when `check` finds something.
pub const FOUND: u8 = 1;
/// The exit status when a file failed, or the usage was wrong.
pub const FAILED: u8 = 2;
/// The usual status of a process that Ctrl-C ended.
pub const INTERRUPTED: i32 = 130;

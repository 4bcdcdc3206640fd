//! The colours that all pictures share.

use crate::options::Severity;

pub const INPUT: &str = "#cfd6de";
pub const LINES: &str = "#1b1f24";
pub const ARCS: &str = "#0969da";
pub const DEVIATION: &str = "#e8890c";
pub const MATERIAL: &str = "#f3ead3";
pub const MARKS: &str = "#1a7f37";
pub const HOLDS: &str = "#0b8f8f";
pub const TRAVEL: &str = "#a04ee0";

pub fn of_severity(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "#d1242f",
        Severity::Warning => "#b86a00",
        _ => "#6e7781",
    }
}

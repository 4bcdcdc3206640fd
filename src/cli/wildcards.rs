//! Expands the wildcards that a shell has left, as those of Windows always do.

use std::path::{Path, PathBuf};

use glob::MatchOptions;

/// The paths that `*` and `?` in `input` match, or else `input` itself. Brackets are common in names, and stay.
pub fn expanded(input: &Path) -> Vec<PathBuf> {
    let pattern = input.to_str().filter(|text| text.contains(['*', '?']) && input.symlink_metadata().is_err());
    let options =
        MatchOptions { case_sensitive: !cfg!(windows), require_literal_leading_dot: true, ..MatchOptions::new() };
    let matches = pattern.and_then(|pattern| glob::glob_with(&pattern.replace('[', "[[]"), options).ok());
    let paths: Vec<PathBuf> = matches.into_iter().flatten().flatten().collect();
    if paths.is_empty() { vec![input.into()] } else { paths }
}

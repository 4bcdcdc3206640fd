//! What the name of a file says.

use std::path::Path;

use anyhow::{Result, bail};

use crate::report::Preview;

pub fn is_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub fn preview_kind(path: &Path) -> Result<Preview> {
    match extension(path).as_str() {
        "html" | "htm" => Ok(Preview::Page),
        "svg" => Ok(Preview::Picture),
        _ => bail!("--preview takes a file name that ends in .html or .svg"),
    }
}

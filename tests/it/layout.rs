//! Imports run only downward through the layers of docs/architecture.md.

use std::path::Path;

const LAYERS: [&str; 5] = ["geometry", "drawing", "fit", "tidy", "formats"];
const ABOVE_ALL: [&str; 9] = ["cli", "convert", "check", "input", "refit", "report", "preview", "shapes", "target"];

#[test]
fn imports_run_only_downward() {
    let mut files = 0;
    for (level, layer) in LAYERS.iter().enumerate() {
        let entries = walkdir::WalkDir::new(Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(layer));
        for entry in entries.into_iter().flatten().filter(|entry| entry.file_type().is_file()) {
            let source = std::fs::read_to_string(entry.path()).unwrap();
            let paths = source.split("crate::").skip(1).map(|rest| rest.split([';', '(']).next().unwrap());
            let mut modules = paths.flat_map(|path| {
                path.trim_start_matches('{')
                    .split(',')
                    .map(|name| name.trim().split([':', '}']).next().unwrap())
                    .take(if path.starts_with('{') { 99 } else { 1 })
            });
            let upward = modules.find(|module| LAYERS[level + 1..].contains(module) || ABOVE_ALL.contains(module));
            assert_eq!(upward, None, "{}", entry.path().display());
            files += 1;
        }
    }
    assert!(files > LAYERS.len());
}

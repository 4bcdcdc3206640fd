//! The commands in the README and the guide print what those pages show.

use std::path::Path;

use crate::support::*;

/// Files of a batch end in any order, and Windows has its own separator in paths.
fn comparable(text: &str) -> Vec<String> {
    let mut lines: Vec<String> = text.lines().map(|line| line.replace('\\', "/")).collect();
    lines.sort();
    lines
}

#[test]
fn the_commands_of_the_manual_print_what_it_shows() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let shop = Shop::with(&[]);
    let files = ["fixtures", "profiles"].into_iter().flat_map(|folder| walkdir::WalkDir::new(root.join(folder)));
    for file in files.map(|entry| entry.unwrap().into_path()).filter(|path| path.is_file()) {
        shop.write(file.strip_prefix(root).unwrap(), std::fs::read(&file).unwrap());
    }
    let manual = concat!(include_str!("../../README.md"), include_str!("../../docs/guide.md"));
    let examples: Vec<&str> = manual.split("```console\n$ arcwise ").skip(1).collect();
    assert!(examples.len() > 8);
    for example in examples {
        let (arguments, shown) = example.split("```").next().unwrap().split_once('\n').unwrap();
        let run = shop.run(arguments);
        assert_eq!(comparable(&(run.stdout + &run.stderr)), comparable(shown), "arcwise {arguments}");
    }
}

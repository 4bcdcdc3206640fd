//! Imports run only downward through the layers of docs/architecture.md, and no two files of a crate import each other.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use syn::visit::{self, Visit};

/// Of the top crate, from the lowest up. Cargo keeps the order of the crates below it.
const LAYERS: [&str; 5] = ["options", "gcode", "report", "pipeline", "cli"];

/// A path from the crate's root.
type Names = Vec<String>;

/// The paths that one file mentions, as written.
#[derive(Default)]
struct Mentions {
    used: Vec<Names>,
    /// A re-export is no dependency: it only tells where a name is defined.
    re_exported: Vec<Names>,
}

impl<'ast> Visit<'ast> for Mentions {
    fn visit_item_use(&mut self, item: &'ast syn::ItemUse) {
        let is_private = matches!(item.vis, syn::Visibility::Inherited);
        flatten(&item.tree, Vec::new(), if is_private { &mut self.used } else { &mut self.re_exported });
    }

    fn visit_path(&mut self, path: &'ast syn::Path) {
        if path.segments.len() > 1 {
            self.used.push(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        }
        visit::visit_path(self, path);
    }

    /// The only inline modules are unit tests.
    fn visit_item_mod(&mut self, _: &'ast syn::ItemMod) {}
}

fn flatten(tree: &syn::UseTree, mut prefix: Names, out: &mut Vec<Names>) {
    match tree {
        syn::UseTree::Path(path) => {
            prefix.push(path.ident.to_string());
            flatten(&path.tree, prefix, out);
        }
        syn::UseTree::Name(syn::UseName { ident }) | syn::UseTree::Rename(syn::UseRename { ident, .. }) => {
            prefix.push(ident.to_string());
            out.push(prefix);
        }
        syn::UseTree::Glob(_) => out.push(prefix),
        syn::UseTree::Group(group) => group.items.iter().for_each(|tree| flatten(tree, prefix.clone(), out)),
    }
}

struct Crate(BTreeMap<Names, Mentions>);

impl Crate {
    /// From each file's path below src/, and its text.
    fn parse(files: impl IntoIterator<Item = (String, String)>) -> Self {
        let module = |(path, source): (String, String)| {
            let names = path.trim_end_matches(".rs").split(['/', '\\']).filter(|name| !matches!(*name, "mod" | "lib"));
            let mut mentions = Mentions::default();
            mentions.visit_file(&syn::parse_file(&source).unwrap());
            (names.map(String::from).collect(), mentions)
        };
        Self(files.into_iter().map(module).collect())
    }

    /// The module that defines what `path` names in the module `from`. Another crate's names lead back to `from`.
    fn definer(&self, from: &Names, path: &[String]) -> Names {
        let mut module = from.clone();
        for name in path {
            let child = [&module[..], std::slice::from_ref(name)].concat();
            match name.as_str() {
                "crate" => module.clear(),
                "super" => drop(module.pop()),
                "self" => {}
                _ if self.0.contains_key(&child) => module = child,
                _ => {
                    let source =
                        self.0[&module].re_exported.iter().find(|path| path.len() > 1 && path.last() == Some(name));
                    return source.map_or(module.clone(), |path| self.definer(&module, path));
                }
            }
        }
        module
    }

    /// A crate with no `layers` is all one layer.
    fn faults(&self, layers: &[&str]) -> Vec<String> {
        let mut imports = BTreeSet::new();
        let mut faults = Vec::new();
        for (module, mentions) in self.0.iter().filter(|(module, _)| !module.is_empty()) {
            for path in &mentions.used {
                if path[0] == "crate" && !layers.is_empty() && !layers.contains(&path[1].as_str()) {
                    faults.push(format!("{} reaches through the crate root for {}", module.join("/"), path[1]));
                }
                imports.insert((module.clone(), self.definer(module, path)));
            }
        }
        let level = |module: &Names| layers.iter().position(|layer| Some(*layer) == module.first().map(String::as_str));
        for (from, to) in &imports {
            let [from_name, to_name] = [from, to].map(|module| module.join("/"));
            if (!layers.is_empty() && level(from).is_none()) || level(to) > level(from) {
                faults.push(format!("{from_name} imports upward from {to_name}"));
            } else if from < to && imports.contains(&(to.clone(), from.clone())) {
                faults.push(format!("{from_name} and {to_name} import each other"));
            }
        }
        faults
    }
}

fn sources(root: &Path) -> Crate {
    let paths = walkdir::WalkDir::new(root).into_iter().map(|entry| entry.unwrap().into_path());
    let files =
        paths.filter(|path| path.extension() == Some("rs".as_ref()) && !path.ends_with("main.rs")).map(|path| {
            (path.strip_prefix(root).unwrap().to_string_lossy().into_owned(), std::fs::read_to_string(&path).unwrap())
        });
    Crate::parse(files)
}

#[test]
fn imports_run_downward_and_never_both_ways() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let top = sources(&root.join("src"));
    assert!(LAYERS.iter().all(|layer| top.0.contains_key(&vec![layer.to_string()])));
    assert_eq!(top.faults(&LAYERS), Vec::<String>::new());
    for folder in std::fs::read_dir(root.join("crates")).unwrap().map(|entry| entry.unwrap().path()) {
        assert_eq!(sources(&folder.join("src")).faults(&[]), Vec::<String>::new(), "in {}", folder.display());
    }
}

#[test]
fn each_kind_of_fault_is_seen() {
    let files = [
        ("lib.rs", "pub use fit::Arc;"),
        ("geometry/mod.rs", "fn a() { crate::fit::run(); }"),
        ("fit/mod.rs", "pub use arcs::Arc;"),
        ("fit/arcs.rs", "use super::lines::Line;"),
        ("fit/lines.rs", "use super::{Arc, other};"),
        ("job/mod.rs", "use crate::Arc;"),
    ];
    assert_eq!(
        Crate::parse(files.map(|(path, source)| (path.into(), source.into()))).faults(&["geometry", "fit", "job"]),
        [
            "job reaches through the crate root for Arc",
            "fit/arcs and fit/lines import each other",
            "geometry imports upward from fit",
        ]
    );
}

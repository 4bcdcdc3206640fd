//! Links the command so that it starts quickly on Linux.

use std::env::var;
use std::path::Path;
use std::process::Command;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let is_static = var("CARGO_CFG_TARGET_FEATURE").is_ok_and(|features| features.contains("crt-static"));
    if is_static || !var("TARGET").is_ok_and(|target| target.ends_with("-linux-gnu")) {
        return;
    }
    // The tables of fonts and of DWG hold some 25,000 pointers. Relocating them at every start would make a small
    // conversion a quarter slower. The price is that the command's own code is not placed at random.
    if ["CARGO_FEATURE_PDF", "CARGO_FEATURE_DWG"].iter().any(|name| var(name).is_ok()) {
        println!("cargo::rustc-link-arg-bins=-no-pie");
    }
    // Loading the unwinder as a shared library would take a twentieth of a small conversion.
    if let Some(unwinder) = static_unwinder() {
        println!("cargo::rustc-link-arg-bins=-Wl,--whole-archive,{unwinder},--no-whole-archive");
    }
}

/// GCC's unwinder, if the machine's own compiler does the linking and has one.
fn static_unwinder() -> Option<String> {
    if var("HOST") != var("TARGET") || var("RUSTC_LINKER").is_ok() {
        return None;
    }
    let answer = Command::new("cc").arg("-print-file-name=libgcc_eh.a").output().ok()?;
    let path = String::from_utf8(answer.stdout).ok()?.trim().to_string();
    (Path::new(&path).is_file() && !path.contains(',')).then_some(path)
}

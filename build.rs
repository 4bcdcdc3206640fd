//! Links the command at a fixed address on Linux.
//!
//! The tables of fonts and of DWG hold some 25,000 pointers. Relocating them at every start would make a small
//! conversion a quarter slower. The price is that the command's own code is not placed at random.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let has_tables = ["CARGO_FEATURE_PDF", "CARGO_FEATURE_DWG"].iter().any(|name| std::env::var_os(name).is_some());
    let is_static = std::env::var("CARGO_CFG_TARGET_FEATURE").is_ok_and(|features| features.contains("crt-static"));
    if has_tables && !is_static && std::env::var("TARGET").is_ok_and(|target| target.ends_with("-linux-gnu")) {
        println!("cargo::rustc-link-arg-bins=-no-pie");
    }
}

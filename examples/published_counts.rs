//! Prints the table in docs/measurements.md: `cargo run --release --example published_counts`.

#[path = "../tests/it/papers.rs"]
mod papers;

fn main() {
    print!("{}", papers::table());
}

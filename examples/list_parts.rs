//! Lists a drawing's parts and cuts: `cargo run --example list_parts -- fixtures/kit.dxf`.

use std::fmt::Write;

use arcwise::{Input, Options};

type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

fn main() -> Outcome<()> {
    let path = std::env::args_os().nth(1).ok_or("give a drawing")?;
    print!("{}", listing(&Input::open(path)?)?);
    Ok(())
}

fn listing(input: &Input) -> Outcome<String> {
    let mut options = Options::default();
    options.cut_ready = true;
    let job = arcwise::convert(input, &options)?;

    let mut text = String::new();
    for part in job.parts() {
        // A nester would take these polygons.
        let corners = part.outline.points(0.1).len() - 1;
        let [holes, marks] = [part.holes.len(), part.marks.len()];
        writeln!(
            text,
            "part {}: {:.0} mm², {corners} corners, {holes} holes, {marks} marks",
            part.entry, part.area_mm2
        )?;
    }
    for cut in job.cuts() {
        writeln!(text, "{} on {}: {} segments", cut.role, cut.layer, cut.path.segments.len())?;
    }
    Ok(text)
}

#[test]
fn the_kit_has_a_base_and_three_links() {
    let text = listing(&Input::open("fixtures/kit.dxf").unwrap()).unwrap();
    assert!(text.starts_with("part 0: 5048 mm², 24 corners, 5 holes, 1 marks\n"), "{text}");
    assert_eq!([text.matches("part 1: 560 mm²").count(), text.matches("cut on CUT").count()], [3, 15]);
}

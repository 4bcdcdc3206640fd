//! Makes a drawing ready to cut: `cargo run --example convert_file -- fixtures/plate.dxf plate.arcs.dxf`.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut paths = std::env::args_os().skip(1);
    let (input, output) = paths.next().zip(paths.next()).ok_or("give an input and an output")?;

    let mut options = arcwise::Options::default();
    options.tolerance_mm = 0.02;
    options.cut_ready = true;
    println!("{}", arcwise::convert_file(input, output, &options)?);
    Ok(())
}

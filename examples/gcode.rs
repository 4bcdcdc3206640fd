//! Fits a Bézier path and prints it as G-code moves: `cargo run --example gcode`.

use arcwise::kurbo::BezPath;
use arcwise::{Options, Segment};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = BezPath::from_svg("M0 0C5 20 20 20 30 0Z")?;
    let fit = arcwise::fit_bez_path(&path, &Options::default())?;

    println!("(within {:.4} mm)\nG0 X0 Y0", fit.deviation);
    for segment in &fit.contours[0].segments {
        match *segment {
            Segment::Line { end, .. } => println!("G1 X{:.4} Y{:.4}", end.x, end.y),
            Segment::Arc { start, end, bulge } => {
                let chord = end - start;
                let center = chord / 2.0 + chord.turn_90() * (1.0 - bulge * bulge) / (4.0 * bulge);
                let code = if bulge < 0.0 { 2 } else { 3 };
                println!("G{code} X{:.4} Y{:.4} I{:.4} J{:.4}", end.x, end.y, center.x, center.y);
            }
            _ => return Err("this path has no circles or ellipses".into()),
        }
    }
    Ok(())
}

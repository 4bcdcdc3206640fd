//! Fits a Bézier path and prints its lines and arcs: `cargo run --example fit_path`.

use arcwise::kurbo::BezPath;
use arcwise::{Options, Segment};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = BezPath::from_svg("M0 0C5 20 20 20 30 0Z")?;
    let fit = arcwise::fit_bez_path(&path, &Options::default())?;

    println!("within {:.4} mm", fit.deviation);
    for segment in &fit.contours[0].segments {
        match *segment {
            Segment::Line { start, end } => println!("line from {start:.3} to {end:.3}"),
            Segment::Arc { start, end, bulge } => {
                println!("arc  from {start:.3} to {end:.3}, turning {:.1}°", 4.0 * bulge.atan().to_degrees());
            }
            _ => return Err("this path has no circles or ellipses".into()),
        }
    }
    Ok(())
}

//! Prints the picture of the README: a curve, and the arcs that it becomes.

use arcwise_fit::kurbo::{BezPath, Point};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let curve =
        BezPath::from_svg("M10 62C25 8 48 2 70 34C88 60 116 76 146 50C166 32 156 10 138 14C122 18 126 40 140 34")?;
    let fit = arcwise_fit::fit(&curve, 0.1)?;
    println!(r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 170 76" width="680" fill="none">"#);
    println!(r##"<rect width="170" height="76" fill="#fff"/>"##);
    println!(r##"<path d="{}" stroke="#ddd" stroke-width="3"/>"##, curve.to_svg());
    for (segment, color) in fit.segments().zip(["#0969da", "#d1242f"].into_iter().cycle()) {
        let (Point { x, y }, end) = (segment.start(), segment.end());
        let (radius, sweeps) = (segment.radius().unwrap_or(0.0), u8::from(segment.sweep() > 0.0));
        let arc = format!("M{x:.2} {y:.2}A{radius:.2} {radius:.2} 0 0 {sweeps} {:.2} {:.2}", end.x, end.y);
        println!(
            r#"<path d="{arc}" stroke="{color}" stroke-width=".7"/><circle cx="{x:.2}" cy="{y:.2}" r=".8" fill="black"/>"#
        );
    }
    println!("</svg>");
    Ok(())
}

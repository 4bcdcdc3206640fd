//! Sizes and places, as they are reported.

use kurbo::{Point, Rect};

use crate::drawing::Drawing;

/// The drawing's size. Warns if it has none, or an unlikely one.
pub fn size_with_warnings(drawing: &mut Drawing, bounds: Option<Rect>) -> [f64; 2] {
    let size = bounds.map_or([0.0; 2], |bounds| rounded_point(Point::new(bounds.width(), bounds.height())));
    let warning = if bounds.is_none() {
        Some("the drawing has no outlines".into())
    } else {
        drawing.scale.doubt(size[0].max(size[1]))
    };
    if let Some(warning) = warning {
        drawing.notes.warn(warning);
    }
    size
}

/// To a millionth of a mm, which hides float noise.
pub fn rounded_point(point: Point) -> [f64; 2] {
    [point.x, point.y].map(|value| (value * 1e6).round() / 1e6 + 0.0)
}

/// To a thousandth of a mm.
pub fn rounded_length(length: f64) -> f64 {
    (length * 1e3).round() / 1e3 + 0.0
}

pub fn size_line(size: [f64; 2], units: &str) -> String {
    let [width, height] = size.map(rounded_length);
    format!("size       {width} × {height} mm ({units})")
}

//! Plans the cut: which contours are holes, and what comes first.

mod nesting;
mod order;

pub use nesting::nests;

use kurbo::Rect;

use crate::drawing::Drawing;
use crate::mend::join;

#[derive(Clone, Copy, Debug)]
pub struct PlanSettings {
    pub tolerance: f64,
    /// Whether each chain becomes one path.
    pub joins_chains: bool,
    pub orders_cuts: bool,
    pub moves_to_origin: bool,
    /// A file for a cutter or for old software gets no text.
    pub keeps_labels: bool,
}

/// Brings a fitted drawing into the shape in which it is written. `bounds` are those of the input.
pub fn plan(drawing: &mut Drawing, bounds: Option<Rect>, settings: &PlanSettings) {
    if settings.joins_chains {
        join(drawing, settings.tolerance);
    }
    if settings.orders_cuts {
        order::order_for_cutting(drawing);
    }
    if settings.moves_to_origin {
        drawing.move_to_origin(bounds);
    }
    // SVG text that was not outlined has no lines to give.
    for label in drawing.labels.extract_if(.., |label| !settings.keeps_labels || label.lines.is_empty()) {
        drawing.notes.leave_out(label.kind, 1);
    }
}

//! The order and the directions in which contours are cut.

use super::nesting::nests;
use crate::drawing::Drawing;
use crate::geometry::reverse_path;

/// Open contours first, then closed ones from the innermost out, so that nothing drops from the sheet before its
/// holes are cut. Outlines run counter-clockwise and holes clockwise.
pub fn order_for_cutting(drawing: &mut Drawing) {
    let contours = std::mem::take(&mut drawing.contours).into_iter().filter(|contour| !contour.pieces.is_empty());
    let (loops, open): (Vec<_>, Vec<_>) = contours.partition(|contour| contour.closed);
    let nests = nests(&loops.iter().map(|contour| &contour.pieces[..]).collect::<Vec<_>>());
    let mut loops: Vec<_> = loops.into_iter().zip(nests).collect();
    for (contour, _) in loops.iter_mut().filter(|(_, nest)| !nest.has_material_on_left()) {
        reverse_path(&mut contour.pieces);
    }
    loops.sort_by_key(|(_, nest)| std::cmp::Reverse(nest.depth));
    drawing.contours = open.into_iter().chain(loops.into_iter().map(|(contour, _)| contour)).collect();
}

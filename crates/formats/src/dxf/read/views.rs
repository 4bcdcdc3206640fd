//! The views of a model that Inventor and Fusion put on a drawing.
//!
//! Each is an insert in model space, at the model's true size, and points at the viewport that shows it. Fusion leaves
//! the edges where they are in three dimensions, so only the viewport tells from where they are to be seen.
//!
//! ```text
//! +-------+  ++
//! | o   o |  ||    The views that are projected from another lie in its row or column, and are as high or as wide.
//! +-------+  ++    The largest of them shows the face of a plate. The others are no parts.
//! +=======+
//! ```

use std::collections::HashMap;

use super::document::Document;
use crate::dxf::entities::frame::{Frame, dot};
use crate::dxf::entities::record::{Kind, Record, VIEW};
use crate::dxf::entities::viewport::Viewport;

/// Windows are in line if they differ by less than this share of their size. Directions are compared alike.
const IN_LINE: f64 = 1e-6;
/// Each view is compared with all others. With more than this, none is taken for another side of a part.
const MOST_COMPARED: usize = 1000;

#[derive(Clone, Copy)]
pub struct View {
    /// From model space to the sheet, in the file's unit.
    pub frame: Frame,
    /// Whether it shows a part from another side than its face.
    pub is_other: bool,
}

/// By the start of each view's record.
pub type Views = HashMap<u32, View>;

/// A viewport, and the number of its layout.
type Window = (Viewport, usize);

/// `is_slanted` tells whether a view shows its model at an angle, and so not in its true shape.
pub fn views(document: &Document, sheet: &[Record], is_slanted: impl Fn(&Record, View) -> bool) -> Views {
    let shown = with_windows(document, sheet);
    let windows: Vec<Window> = shown.iter().map(|(_, window)| *window).collect();
    let mut views: Vec<View> = frames(&windows).into_iter().map(|frame| View { frame, is_other: false }).collect();
    if (2..=MOST_COMPARED).contains(&views.len()) {
        let faces: Vec<usize> = (0..views.len()).filter(|&own| !is_slanted(&shown[own].0, views[own])).collect();
        for (own, view) in views.iter_mut().enumerate().filter(|_| !faces.is_empty()) {
            let is_beside_face = faces.iter().any(|&face| is_projected(windows[own], windows[face], face < own));
            view.is_other = is_beside_face || !faces.contains(&own);
        }
    }
    shown.iter().map(|(record, _)| record.start).zip(views).collect()
}

fn with_windows(document: &Document, sheet: &[Record]) -> Vec<(Record, Window)> {
    let file = document.file;
    let is_view = |record: &&Record| record.kind == Kind::Insert && record.name(file).as_bytes() == VIEW;
    let records: Vec<&Record> = sheet.iter().filter(is_view).collect();
    if records.is_empty() {
        return Vec::new();
    }
    let blocks = document.structure.blocks.iter().map(|block| &block.entities);
    let viewports = |list: &Vec<Record>| -> Vec<Viewport> {
        list.iter()
            .filter(|record| record.kind == Kind::Other)
            .filter_map(|record| Viewport::read(file, record))
            .collect()
    };
    let layouts = std::iter::once(&document.structure.entities).chain(blocks).map(viewports);
    let mut windows = HashMap::new();
    for (layout, viewports) in layouts.filter(|viewports| !viewports.is_empty()).enumerate() {
        windows.extend(viewports.into_iter().map(|viewport| (viewport.handle, (viewport, layout))));
    }
    let with_window = |record: &Record| {
        let pointers = file.tags(record.span()).filter(|tag| tag.code == 330).filter_map(|tag| tag.handle());
        Some((*record, *pointers.filter_map(|handle| windows.get(&handle)).last()?))
    };
    records.into_iter().filter_map(with_window).collect()
}

/// Views stay where they are if all are seen from above. Else they are arranged as on the paper, with the layouts side
/// by side, and so far apart that at their true size none meets another.
fn frames(windows: &[Window]) -> Vec<Frame> {
    if windows.iter().all(|(viewport, _)| viewport.direction[2] > 1.0 - IN_LINE) {
        return vec![Frame::IDENTITY; windows.len()];
    }
    let least_scale = windows.iter().map(|(viewport, _)| viewport.scale).fold(f64::INFINITY, f64::min);
    let paper = windows.iter().map(|(viewport, _)| viewport.window).reduce(|a, b| a.union(b)).unwrap_or_default();
    let frame = |&(viewport, layout): &Window| {
        let middle = viewport.window.center() + (layout as f64 * paper.width(), 0.0);
        Frame::translate([middle.x / least_scale, middle.y / least_scale, 0.0]).after(&viewport.frame)
    };
    windows.iter().map(frame).collect()
}

/// Whether a view shows the same part as `face`, and less of it. Of a front and a back, the earlier counts as more.
fn is_projected((own, own_layout): Window, (face, face_layout): Window, is_face_earlier: bool) -> bool {
    let slack = IN_LINE * face.window.size().max_side();
    let agree = |a: f64, b: f64| (a - b).abs() <= slack;
    let is_in_row = agree(own.window.y0, face.window.y0) && agree(own.window.y1, face.window.y1);
    let is_in_column = agree(own.window.x0, face.window.x0) && agree(own.window.x1, face.window.x1);
    let shortfall = (face.window.width() - own.window.width()) + (face.window.height() - own.window.height());
    let is_turned = dot(own.direction, face.direction) < 1.0 - IN_LINE;
    let shows_less = if agree(shortfall, 0.0) { is_turned && is_face_earlier } else { shortfall > 0.0 };
    own_layout == face_layout && (is_in_row || is_in_column) && shows_less
}

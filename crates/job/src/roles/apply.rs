//! Puts the roles into the drawing: marks get their styles, and what is skipped is set aside.

use std::collections::{BTreeMap, HashMap, HashSet};

use arcwise_drawing::{Drawing, DrawnContour, Rgb, Role, Sketch, SketchedOutline, Style, StyleId};
use arcwise_geom::ArcSeg;
use kurbo::Affine;
use serde::Serialize;

use super::survey::Survey;

/// The outlines of one layer and colour that have one role.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct RoleUse {
    /// The layer, as the input names it.
    pub layer: String,
    /// The colour, as `#rrggbb`.
    pub color: String,
    /// What becomes of them.
    pub role: Role,
    /// How many outlines and lines there are, before any clean-up.
    pub count: usize,
    /// Their length.
    pub length_mm: f64,
}

/// `roles` has one for each figure. The drawing will be scaled by the `factor`.
pub fn uses(survey: &Survey, roles: &[Role], factor: f64) -> Vec<RoleUse> {
    let mut totals: BTreeMap<(Role, &str, [u8; 3]), (usize, f64)> = BTreeMap::new();
    for (index, (figure, &role)) in survey.figures.iter().zip(roles).enumerate() {
        let (count, length) = totals.entry((role, &survey.style(index).layer, survey.color(index).0)).or_default();
        *count += 1;
        *length += figure.length;
    }
    let row = |((role, layer, color), (count, length_mm)): ((Role, &str, [u8; 3]), (usize, f64))| RoleUse {
        layer: layer.into(),
        color: Rgb(color).to_string(),
        role,
        count,
        length_mm: (length_mm * factor * 10.0).round() / 10.0,
    };
    totals.into_iter().map(row).collect()
}

/// `roles` and `words` have one for each figure.
pub fn sketch(survey: &Survey, roles: &[Role], words: &[Option<usize>], to_places: Affine) -> Sketch {
    let placed = |arc: &ArcSeg| ArcSeg { start: to_places * arc.start, end: to_places * arc.end, ..*arc };
    let outline = |(figure, &role): (usize, &Role)| SketchedOutline {
        arcs: survey.figures[figure].arcs.iter().map(placed).collect(),
        layer: survey.style(figure).layer.clone(),
        color: survey.color(figure),
        role,
        word: words[figure],
    };
    Sketch { outlines: roles.iter().enumerate().map(outline).collect(), ..Sketch::default() }
}

/// `roles` has one for each contour. With `parts_layers`, marks leave each layer that has cuts too.
pub fn apply(drawing: &mut Drawing, roles: &[Role], dashes_are_marks: bool, parts_layers: bool) {
    let cuts = drawing.contours.iter().zip(roles).filter(|(_, role)| **role == Role::Cut);
    let cut_styles: HashSet<StyleId> = cuts.map(|(contour, _)| contour.style).collect();
    // DXF takes layers' names in any letter case.
    let cut_layers: HashSet<String> = cut_styles.iter().map(|&id| drawing.styles[id].layer.to_lowercase()).collect();
    let restyled = |style: &Style, role: Role| {
        let is_dashed = dashes_are_marks && style.dashes.is_some();
        let has_cuts = |layer: &str| parts_layers && cut_layers.contains(&layer.to_lowercase());
        let mut style = style.clone();
        if role == Role::Cut {
            style.dashes.take_if(|_| is_dashed);
        } else {
            style.is_on_mark_layer = true;
            // MeerK40t cuts every layer whose name holds "cut", unless it holds "engrave" too.
            let reads_as_cut = |layer: String| parts_layers && layer.contains("cut") && !layer.contains("engrave");
            while has_cuts(&style.layer) || reads_as_cut(style.layer.to_lowercase()) {
                style.layer.push_str(if reads_as_cut(style.layer.to_lowercase()) { "_ENGRAVE" } else { "_marks" });
                style.layer_color = None;
            }
        }
        style
    };
    let mut known: HashMap<(StyleId, Role), StyleId> = HashMap::new();
    let mut kept = Vec::with_capacity(drawing.contours.len());
    for (contour, &role) in std::mem::take(&mut drawing.contours).into_iter().zip(roles) {
        if role == Role::Skip {
            drawing.skipped.push(contour);
            continue;
        }
        let styles = &mut drawing.styles;
        let style = *known
            .entry((contour.style, role))
            .or_insert_with(|| styles.intern(restyled(&styles[contour.style], role)));
        // A new style gets a class of its own. It counts down from the top, clear of those that count up from zero.
        let class = if style == contour.style { contour.class } else { !(style.index() as u64) };
        kept.push(DrawnContour { style, class, ..contour });
    }
    drawing.contours = kept;
}

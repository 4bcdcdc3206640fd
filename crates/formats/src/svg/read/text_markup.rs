//! One text as a document of its own, with its computed style written out. Shapes and text thus go by the same
//! reading of the style sheets, and usvg only lays glyphs out.

use std::collections::BTreeMap;
use std::fmt::Write;

use kurbo::Size;
use roxmltree::Node;

use super::expansion::Targets;
use super::lettering::Lettering;
use super::shapes::{SHAPES, own_box, subpaths};
use super::state::State;
use crate::fonts::respelled;
use crate::svg::css::{Properties, Sheets};
use crate::svg::xml::{SVG_NAMESPACE, attribute, element_name, xml_text};

const PLACEMENT: [&str; 10] =
    ["x", "y", "dx", "dy", "rotate", "textLength", "lengthAdjust", "startOffset", "side", "path"];
const UNINHERITED: [&str; 3] = ["baseline-shift", "alignment-baseline", "unicode-bidi"];
const XML_NAMESPACE: &str = "http://www.w3.org/XML/1998/namespace";
/// Browsers set no ligatures in spaced text, but usvg does, unless this stands between the letters.
const NO_LIGATURE: &str = "<tspan letter-spacing=\"0\">\u{200c}</tspan>";

/// In the user units of the text.
pub fn text_document<'a, 'input>(
    text: &Lettering<'a, 'input>,
    sheets: &Sheets<'a>,
    targets: &Targets<'a, 'input>,
) -> Result<String, String> {
    let mut writer = MarkupWriter { sheets, targets, body: String::new(), paths: String::new() };
    writer.element(&sheets.properties(text.node, &text.state.variables), &text.state)?;
    let Size { width, height } = text.state.ruler.viewport;
    let [width, height] = [width, height].map(|side| if side > 0.0 { side } else { 100.0 });
    Ok(format!(
        r#"<svg xmlns="{SVG_NAMESPACE}" width="{width}" height="{height}"><defs>{}</defs>{}</svg>"#,
        writer.paths, writer.body
    ))
}

struct MarkupWriter<'p, 'a, 'input> {
    sheets: &'p Sheets<'a>,
    targets: &'p Targets<'a, 'input>,
    body: String,
    /// Those that text rides on.
    paths: String,
}

impl<'a, 'input> MarkupWriter<'_, 'a, 'input> {
    fn element(&mut self, element: &Properties<'_, 'a, 'input>, state: &State) -> Result<(), String> {
        let (node, sheets, targets) = (element.node, self.sheets, self.targets);
        let name = element_name(node).filter(|name| matches!(*name, "text" | "textPath")).unwrap_or("tspan");
        let mut attributes = self.attributes(element, state);
        if let Some(target) = targets.of(node).filter(|_| name == "textPath") {
            attributes.insert("href", format!("#{}", self.add_path(target, state)?));
        }
        let is_spaced = state
            .text
            .get("letter-spacing")
            .is_some_and(|spacing| state.ruler.parse(spacing).is_some_and(|spacing| spacing != 0.0));
        // An added character would take a place in a list of positions.
        let has_lists = node.ancestors().any(|outer| {
            PLACEMENT[..5]
                .iter()
                .any(|name| attribute(outer, name).is_some_and(|list| list.trim().contains([' ', ','])))
        });
        self.body += &format!("<{name}");
        for (name, value) in attributes {
            let _ = write!(self.body, " {name}=\"{}\"", xml_text(&value));
        }
        self.body.push('>');
        for child in node.children() {
            if let Some(text) = child.text().filter(|_| child.is_text()).map(xml_text) {
                self.body +=
                    &if is_spaced && !has_lists { text.replace('f', &format!("f{NO_LIGATURE}")) } else { text };
            } else if matches!(element_name(child), Some("tspan" | "textPath" | "a")) {
                let part = sheets.properties(child, &state.variables);
                if part.is_on("display") != Some(false) {
                    self.element(&part, &state.inside(&part, targets, sheets))?;
                }
            }
        }
        self.body += &format!("</{name}>");
        Ok(())
    }

    fn attributes(&self, element: &Properties, state: &State) -> BTreeMap<&'static str, String> {
        let mut all: BTreeMap<&'static str, String> = (*state.text).clone();
        all.extend(respelled(state.text.get("font-family").map_or("", String::as_str)));
        // usvg would apply these once more on each part.
        if element_name(element.node) != Some("text") {
            all.retain(|name, value| {
                element.get(name).is_some()
                    || (*name != "text-decoration" && !matches!(value.as_str(), "bolder" | "lighter"))
            });
        }
        all.extend(PLACEMENT.into_iter().filter_map(|name| Some((name, attribute(element.node, name)?.into()))));
        all.extend(UNINHERITED.into_iter().filter_map(|name| Some((name, element.get(name)?.into()))));
        let stated = element.node.ancestors().find_map(|outer| outer.attribute((XML_NAMESPACE, "space")));
        let keeps_spaces =
            all.remove("white-space").is_some_and(|value| value.starts_with("pre")) || stated == Some("preserve");
        let painted = state.painted();
        let shows = state.is_visible && (painted.is_filled() || painted.is_stroked());
        all.extend([
            ("xml:space", if keeps_spaces { "preserve" } else { "default" }.into()),
            ("font-size", state.ruler.font_size.to_string()),
            ("fill", if shows { painted.color().to_string() } else { "none".into() }),
        ]);
        all
    }

    /// Returns its id.
    fn add_path(&mut self, target: Node<'a, 'input>, state: &State) -> Result<String, String> {
        let shape = self.sheets.properties(target, &state.variables);
        let id = format!("p{}", self.paths.len());
        if SHAPES.contains(&target.tag_name().name()) {
            let map = state.ruler.transform(&shape, || own_box(&shape, &state.ruler))?;
            let mut data = kurbo::BezPath::new();
            for subpath in subpaths(&shape, &state.ruler, map)? {
                data.move_to(subpath.pieces[0].start());
                let accuracy = 1e-5 * state.ruler.font_size;
                for arc in subpath.pieces.iter().flat_map(|piece| piece.spans(accuracy)).map(|span| span.arc) {
                    let steps = 1 + (arc.sweep().abs() * 4.0) as usize;
                    for part in
                        (0..steps).map(|step| arc.part(step as f64 / steps as f64, (step + 1) as f64 / steps as f64))
                    {
                        data.push(kurbo::PathSeg::Cubic(part.to_cubic()).as_path_el());
                    }
                }
            }
            let _ = write!(self.paths, r#"<path id="{id}" d="{}"/>"#, data.to_svg());
        }
        Ok(id)
    }
}

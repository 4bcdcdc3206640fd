//! Clip paths and nested viewports.

use arcwise_drawing::mend::{Clip, Subpath};
use arcwise_geom::{FillRule, Piece};
use kurbo::{Affine, Point, Rect, Size};
use roxmltree::Node;

use super::expansion::Targets;
use super::shapes::{SHAPES, own_box, subpaths};
use super::state::{State, fill_rule};
use crate::svg::css::{Properties, Sheets};
use crate::svg::xml::{attribute, element_name};

/// How many clip paths may be clipped by one another.
const LONGEST_CHAIN: usize = 16;

pub struct ClipReader<'w, 'a, 'input> {
    pub sheets: &'w Sheets<'a>,
    pub targets: &'w Targets<'a, 'input>,
    pub tolerance: f64,
}

impl<'a, 'input> ClipReader<'_, 'a, 'input> {
    /// The clips that `element` asks for. `state` is the one inside it, and `bounds` its box in its own user units.
    /// An error says why one cannot be applied.
    pub fn clips(&self, element: &Properties, state: &State, bounds: impl Fn() -> Rect) -> Result<Vec<Clip>, String> {
        let mut clips = Vec::new();
        let mut chain = Vec::new();
        let mut next = self.target(element);
        // A reference that leads back into the chain clips nothing more.
        while let Some(node) = next.filter(|node| !chain.contains(node)) {
            if chain.len() == LONGEST_CHAIN {
                return Err(format!("more than {LONGEST_CHAIN} clip paths are clipped by one another"));
            }
            chain.push(node);
            let clip_path = self.sheets.properties(node, &state.variables);
            let mut inner = state.inside(&clip_path, self.targets, self.sheets);
            // A clip path inherits from where it stands, and not from what it clips.
            let rule = |around: Node<'a, 'input>| {
                self.sheets.properties(around, &state.variables).parsed("clip-rule", fill_rule)
            };
            inner.clip_rule = node.ancestors().filter(Node::is_element).find_map(rule).unwrap_or(FillRule::NonZero);
            inner.is_visible = true;
            inner.map *= inner.ruler.transform(&clip_path, || Ok(bounds()))?;
            if attribute(node, "clipPathUnits") == Some("objectBoundingBox") {
                let bounds = bounds();
                inner.map *= Affine::new([bounds.width(), 0.0, 0.0, bounds.height(), bounds.x0, bounds.y0]);
            }
            let mut areas = Vec::new();
            for child in node.children() {
                areas.extend(self.area(child, &inner)?);
            }
            clips.push(Clip::new(areas, self.tolerance));
            next = self.target(&clip_path);
        }
        Ok(clips)
    }

    /// A reference to anything but a clip path clips nothing.
    fn target(&self, element: &Properties) -> Option<Node<'a, 'input>> {
        let parse = |text: &str| match svgtypes::FuncIRI::from_str(text) {
            Ok(address) => Some(self.targets.get(address.0)),
            Err(_) => text.eq_ignore_ascii_case("none").then_some(None),
        };
        element.parsed("clip-path", parse)?.filter(|&node| element_name(node) == Some("clipPath"))
    }

    fn area(&self, node: Node<'a, 'input>, outer: &State) -> Result<Option<(Vec<Subpath>, FillRule)>, String> {
        let Some(name) = element_name(node).filter(|name| SHAPES.contains(name) || matches!(*name, "use" | "text"))
        else {
            return Ok(None);
        };
        let element = self.sheets.properties(node, &outer.variables);
        let mut state = outer.inside(&element, self.targets, self.sheets);
        if element.is_on("display") == Some(false) || !state.is_visible {
            return Ok(None);
        }
        if name == "text" || self.target(&element).is_some() {
            return Err("it is made of text, or of shapes that are clipped themselves".into());
        }
        state.map *= state.ruler.transform(&element, || own_box(&element, &outer.ruler))?;
        if name != "use" {
            return Ok(Some((subpaths(&element, &state.ruler, state.map)?, state.clip_rule)));
        }
        state.map *= Affine::translate(state.ruler.pair(&element, "x", "y")?);
        let target = self.targets.of(node).filter(|&target| element_name(target) != Some("use"));
        target.map_or(Ok(None), |target| self.area(target, &state))
    }

    /// A nested `<svg>` or a `<symbol>` clips unless it says otherwise. `map` is from the corner of its viewport.
    pub fn viewport(&self, element: &Properties, map: Affine, size: Size) -> Option<Clip> {
        if matches!(element.get("overflow"), Some("visible" | "auto")) || size.is_zero_area() {
            return None;
        }
        let corners = [(0.0, 0.0), (size.width, 0.0), (size.width, size.height), (0.0, size.height)]
            .map(|at| map * Point::from(at));
        let pieces = (0..4).map(|side| Piece::line(corners[side], corners[(side + 1) % 4])).collect();
        Some(Clip::new(vec![(vec![Subpath { pieces, closed: true }], FillRule::NonZero)], self.tolerance))
    }
}

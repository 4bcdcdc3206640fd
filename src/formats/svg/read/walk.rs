//! Walks the tree as a renderer would, and lists every shape and text that it comes to.

use kurbo::{Affine, Point, Rect, Size};
use roxmltree::Node;
use svgtypes::Paint;

use super::cascade::{Properties, Sheets};
use super::expansion::Targets;
use super::page::{Axis, Page, Ruler, fit_view_box, view_box};
use super::shapes::{SHAPES, Subpath, subpaths};
use crate::drawing::{Notes, Rgb};
use crate::error::Error;
use crate::formats::interface::ReadSettings;
use crate::formats::svg::xml::{INKSCAPE_NAMESPACE, attribute, element_name, error_at, href};

/// One appearance of a shape.
pub struct Shape<'a, 'input> {
    pub node: Node<'a, 'input>,
    pub subpaths: Vec<Subpath>,
    pub state: State<'a>,
}

/// One appearance of a `<use>`.
pub struct Use<'a, 'input> {
    pub node: Node<'a, 'input>,
    pub target: Node<'a, 'input>,
    /// The one that it is seen through.
    pub parent: Option<usize>,
    #[cfg_attr(not(feature = "text"), expect(dead_code, reason = "only outlined text asks for it"))]
    pub layer: &'a str,
}

/// What an element inherits.
#[derive(Clone, Copy)]
pub struct State<'a> {
    /// To mm on the sheet.
    pub map: Affine,
    ruler: Ruler,
    fill: &'a str,
    stroke: &'a str,
    current_color: Rgb,
    pub color: Rgb,
    is_visible: bool,
    has_markers: [bool; 3],
    has_dashes: bool,
    pub layer: &'a str,
    /// The innermost `<use>` that it is seen through.
    pub through: Option<usize>,
}

impl State<'_> {
    pub fn is_filled(&self) -> bool {
        !self.fill.eq_ignore_ascii_case("none")
    }

    /// Whether its look depends on where its vertices are or where it starts.
    pub fn is_decorated(&self) -> bool {
        self.has_dashes || self.has_markers.contains(&true)
    }
}

#[derive(Default)]
pub struct Found<'a, 'input> {
    pub shapes: Vec<Shape<'a, 'input>>,
    pub uses: Vec<Use<'a, 'input>>,
    pub texts: Vec<(Node<'a, 'input>, Point, State<'a>)>,
    /// The names of what is not an outline.
    pub passed_over: Vec<&'static str>,
}

pub struct Walker<'w, 'a, 'input> {
    pub sheets: &'w Sheets<'a>,
    pub targets: &'w Targets<'a, 'input>,
    pub settings: &'w ReadSettings,
    pub notes: &'w mut Notes,
    pub found: Found<'a, 'input>,
    pub has_inkscape_layers: bool,
}

pub fn is_inkscape_layer(node: Node) -> bool {
    node.attribute((INKSCAPE_NAMESPACE, "groupmode")) == Some("layer")
}

impl<'a, 'input> Walker<'_, 'a, 'input> {
    pub fn walk(mut self, root: Node<'a, 'input>, page: &Page) -> Result<Found<'a, 'input>, Error> {
        let state = State {
            map: page.map,
            ruler: page.ruler,
            fill: "black",
            stroke: "none",
            current_color: Rgb::BLACK,
            color: Rgb::BLACK,
            is_visible: true,
            has_markers: [false; 3],
            has_dashes: false,
            layer: "0",
            through: None,
        };
        self.element(root, state, None)?;
        Ok(self.found)
    }

    /// `used_by` is the `<use>` that points straight at the element.
    fn element(&mut self, node: Node<'a, 'input>, state: State<'a>, used_by: Option<Node>) -> Result<(), Error> {
        let Some(name) = element_name(node).filter(|_| passes_conditions(node)) else { return Ok(()) };
        let is_container =
            matches!(name, "g" | "a" | "svg" | "switch" | "use") || (name == "symbol" && used_by.is_some());
        let passed_over = ["image", "foreignObject", "flowRoot"].into_iter().find(|other| *other == name);
        if !is_container && !SHAPES.contains(&name) && name != "text" {
            self.found.passed_over.extend(passed_over);
            return Ok(());
        }
        let properties = self.sheets.properties(node);
        if properties.is_on("display") == Some(false) && name != "symbol" {
            let is_drawn = |node: &Node| {
                element_name(*node).is_some_and(|name| SHAPES.contains(&name) || matches!(name, "use" | "text"))
            };
            self.found.passed_over.extend(node.descendants().filter(is_drawn).map(|_| "hidden"));
            return Ok(());
        }
        let entered = self
            .enter(node, &properties, state, used_by)
            .and_then(|state| self.leaf(node, name, state).map(|()| state));
        let state = match entered {
            Ok(state) => state,
            Err(cause) => return self.notes.fail_or_skip(self.settings.skip_invalid, || error_at(node, cause)),
        };
        let mut children = node.children().filter(|_| is_container);
        match name {
            "use" => self.follow(node, state),
            "switch" => {
                let is_choice = |child: &Node| {
                    element_name(*child).is_some_and(|name| !matches!(name, "title" | "desc" | "metadata"))
                        && passes_conditions(*child)
                };
                children.find(is_choice).map_or(Ok(()), |child| self.element(child, state, None))
            }
            _ => children.try_for_each(|child| self.element(child, state, None)),
        }
    }

    fn enter(
        &mut self,
        node: Node<'a, 'input>,
        properties: &Properties<'a, '_>,
        outer: State<'a>,
        used_by: Option<Node>,
    ) -> Result<State<'a>, String> {
        let name = node.tag_name().name();
        let mut state = State {
            ruler: outer.ruler.with_font_size(properties.get("font-size")),
            fill: properties.get("fill").unwrap_or(outer.fill),
            stroke: properties.get("stroke").unwrap_or(outer.stroke),
            current_color: properties.get("color").and_then(parse_color).unwrap_or(outer.current_color),
            is_visible: properties
                .get("visibility")
                .map_or(outer.is_visible, |value| !matches!(value, "hidden" | "collapse")),
            has_dashes: properties.is_on("stroke-dasharray").unwrap_or(outer.has_dashes),
            ..outer
        };
        for (has_marker, name) in state.has_markers.iter_mut().zip(["marker-start", "marker-mid", "marker-end"]) {
            *has_marker = properties.is_on(name).or(properties.is_on("marker")).unwrap_or(*has_marker);
        }
        for (property, what) in [("clip-path", "a clip path"), ("mask", "a mask")] {
            if properties.is_on(property) == Some(true) {
                self.notes.warn(format!("{what} hides parts of the picture, but outlines are taken whole"));
            }
        }
        let is_top_level = node.parent_element().is_some_and(|parent| parent.parent_element().is_none());
        let is_layer = if self.has_inkscape_layers { is_inkscape_layer(node) } else { name == "g" && is_top_level };
        if is_layer && outer.through.is_none() {
            let label = node
                .attribute((INKSCAPE_NAMESPACE, "label"))
                .or(attribute(node, "data-name"))
                .or(attribute(node, "id"));
            state.layer = label.filter(|label| !label.trim().is_empty()).unwrap_or(outer.layer);
        }

        let ruler = state.ruler;
        state.map *= ruler.transform(properties, || own_box(node, &ruler))?;
        if name == "use" || (name == "svg" && node.parent_element().is_some()) {
            state.map *= Affine::translate(ruler.pair(node, "x", "y")?);
        }
        if matches!(name, "svg" | "symbol") && node.parent_element().is_some() {
            let side = |name: &str, axis: Axis, whole: f64| {
                let from_use = used_by.map(|used_by| ruler.length(used_by, name, axis)).transpose()?.flatten();
                Ok::<_, String>(from_use.or(ruler.length(node, name, axis)?).unwrap_or(whole))
            };
            let size = Size::new(
                side("width", Axis::X, ruler.viewport.width)?,
                side("height", Axis::Y, ruler.viewport.height)?,
            );
            state.ruler.viewport = size;
            if let Some(view_box) = view_box(node)? {
                state.map *= fit_view_box(
                    node,
                    view_box,
                    if ruler.viewport.is_zero_area() && size.is_zero_area() { view_box.size() } else { size },
                );
                state.ruler.viewport = view_box.size();
            }
        }
        Ok(state)
    }

    fn leaf(&mut self, node: Node<'a, 'input>, name: &str, mut state: State<'a>) -> Result<(), String> {
        if name != "text" && !SHAPES.contains(&name) {
            return Ok(());
        }
        let is_stroked = !state.stroke.eq_ignore_ascii_case("none");
        if !state.is_visible || !state.map.determinant().is_normal() {
            self.found.passed_over.push("hidden");
            return Ok(());
        }
        state.color = self.color(if is_stroked { state.stroke } else { state.fill }, state.current_color);
        if name == "text" {
            let first =
                |name| attribute(node, name).and_then(|list| svgtypes::LengthListParser::from(list).next()?.ok());
            let [x, y] = [("x", Axis::X), ("y", Axis::Y)]
                .map(|(name, axis)| first(name).map_or(0.0, |length| state.ruler.resolve(length, axis)));
            let has_letters = node
                .descendants()
                .any(|part| part.is_text() && part.text().is_some_and(|text| !text.trim().is_empty()));
            if has_letters {
                self.found.texts.push((node, state.map * Point::new(x, y), state));
            }
        } else if is_stroked || state.is_filled() {
            if state.has_markers.contains(&true) {
                self.notes.warn("markers are not outlines, and they follow a path's vertices");
            }
            if state.has_dashes && is_stroked {
                self.notes.warn("a dashed stroke is taken as one unbroken outline");
            }
            self.found.shapes.push(Shape { node, subpaths: subpaths(node, &state.ruler, state.map)?, state });
        } else {
            self.found.passed_over.push("unpainted");
        }
        Ok(())
    }

    fn follow(&mut self, node: Node<'a, 'input>, state: State<'a>) -> Result<(), Error> {
        let Some(target) = self.targets.of(node) else {
            let address = href(node).map_or("", |href| href.value());
            self.notes.warn(format!("a <use> points at \"{address:.80}\", which is not in this file"));
            self.found.passed_over.push("use");
            return Ok(());
        };
        self.found.uses.push(Use { node, target, parent: state.through, layer: state.layer });
        self.element(target, State { through: Some(self.found.uses.len() - 1), ..state }, Some(node))
    }

    /// A gradient counts as its first stop.
    fn color(&self, paint: &str, current: Rgb) -> Rgb {
        match Paint::from_str(paint) {
            Ok(Paint::CurrentColor) => Some(current),
            Ok(Paint::FuncIRI(id, _)) => {
                let servers = std::iter::successors(self.targets.get(id), |server| self.targets.of(*server)).take(8);
                let stop =
                    servers.flat_map(|server| server.children()).find(|child| element_name(*child) == Some("stop"));
                stop.and_then(|stop| parse_color(self.sheets.properties(stop).get("stop-color")?))
            }
            Ok(Paint::Color(color)) => Some(Rgb([color.red, color.green, color.blue])),
            _ => paint.split_whitespace().next().and_then(parse_color),
        }
        .unwrap_or(Rgb::BLACK)
    }
}

fn parse_color(text: &str) -> Option<Rgb> {
    text.parse::<svgtypes::Color>().ok().map(|color| Rgb([color.red, color.green, color.blue]))
}

/// The reader has no extensions, and speaks English where a file asks.
fn passes_conditions(node: Node) -> bool {
    let speaks = |languages: &str| languages.split(',').any(|language| language.trim().split('-').next() == Some("en"));
    attribute(node, "requiredExtensions").is_none() && attribute(node, "systemLanguage").is_none_or(speaks)
}

fn own_box(node: Node, ruler: &Ruler) -> Result<Rect, String> {
    if !SHAPES.contains(&node.tag_name().name()) {
        return Err("transform-box: fill-box is supported on shapes only; ungroup it or apply the transform".into());
    }
    let pieces = subpaths(node, ruler, Affine::IDENTITY)?.into_iter().flat_map(|subpath| subpath.pieces);
    Ok(pieces.fold(None, |bounds, piece| Some(piece.include_in(bounds))).unwrap_or_default())
}

//! Walks the tree as a renderer would, and lists every shape and text that it comes to.
//!
//! An element that a `<use>` shows several times is listed once for each time, with its points already on the sheet. A
//! clip may depend on the box of what it clips, so it is worked out on the way back up, and handed to all that was
//! found below.

use std::hash::{DefaultHasher, Hasher};
use std::rc::Rc;

use arcwise_drawing::mend::{Clip, Subpath};
use arcwise_drawing::{DashPattern, Error, Notes, Phase};
use arcwise_geom::{Measured, path_bounds};
use kurbo::{Affine, Point, Size};
use roxmltree::Node;

use super::clips::ClipReader;
use super::expansion::Targets;
use super::layers::Layers;
use super::lettering::Lettering;
use super::paint::Paint;
use super::ruler::{Axis, GEOMETRY_PROPERTIES, fit_view_box, view_box};
use super::shapes::{SHAPES, own_box, subpaths};
use super::state::State;
use super::text::outline_text;
use crate::choices::Text;
use crate::interface::{Purpose, ReadSettings};
use crate::painted::{PATTERN_FILL, has_area, warn_if_wide};
use crate::svg::css::{Properties, Sheets};
use crate::svg::xml::{INKSCAPE_NAMESPACE, attribute, element_name, error_at, href};

/// The filter with which Inkscape hides the operands of its effects.
const INKSCAPE_HIDER: &str = "selectable_hidder_filter";

/// One appearance of a shape.
pub struct Shape<'a, 'input> {
    pub node: Node<'a, 'input>,
    pub subpaths: Vec<Subpath>,
    pub state: State,
    pub dashes: Option<DashPattern>,
    pub clips: Vec<Rc<Clip>>,
    /// Equal for elements that CSS says the same of.
    pub declarations: u64,
    /// Whether CSS sets its path data, and whether it sets any of its geometry.
    pub has_css_data: bool,
    pub has_css_geometry: bool,
}

/// One appearance of a `<use>`.
pub struct Use<'a, 'input> {
    pub node: Node<'a, 'input>,
    pub target: Node<'a, 'input>,
    /// The one that it is seen through.
    pub parent: Option<usize>,
}

#[derive(Default)]
pub struct Found<'a, 'input> {
    pub shapes: Vec<Shape<'a, 'input>>,
    pub uses: Vec<Use<'a, 'input>>,
    pub texts: Vec<Lettering<'a, 'input>>,
    /// Shapes that do not show, but count for the box of the group round them.
    unseen: Vec<Vec<Subpath>>,
    /// The middle and the layer of each.
    pub images: Vec<(Point, Rc<str>)>,
    /// The names of what is not an outline.
    pub passed_over: Vec<&'static str>,
}

pub struct Walker<'w, 'a, 'input> {
    pub sheets: &'w Sheets<'a>,
    pub targets: &'w Targets<'a, 'input>,
    pub settings: &'w ReadSettings,
    pub notes: &'w mut Notes,
    pub found: Found<'a, 'input>,
    pub layers: Layers,
}

impl<'w, 'a, 'input> Walker<'w, 'a, 'input> {
    /// Only Inkscape lays it out. Its older versions leave empty ones behind at every stray click.
    fn pass_over_flowed_text(&mut self, node: Node) {
        self.found.passed_over.push("flowRoot");
        let mut texts = node.descendants().filter(Node::is_text).filter_map(|text| text.text());
        let is_wanted = self.settings.purpose == Purpose::Extract && self.settings.text != Text::Skip;
        if is_wanted && texts.any(|text| !text.trim().is_empty()) {
            self.notes.doubt_text("flowed text is left out; Inkscape's Text > Convert to Text makes it readable");
        }
    }

    /// `used_by` is the `<use>` that points straight at the element.
    pub fn element(
        &mut self,
        node: Node<'a, 'input>,
        outer: &State,
        used_by: Option<&Properties>,
    ) -> Result<(), Error> {
        let Some(name) = element_name(node).filter(|_| passes_conditions(node)) else { return Ok(()) };
        let is_container =
            matches!(name, "g" | "a" | "svg" | "switch" | "use") || (name == "symbol" && used_by.is_some());
        if !is_container && !SHAPES.contains(&name) && !matches!(name, "text" | "flowRoot" | "image") {
            self.found.passed_over.extend((name == "foreignObject").then_some("foreignObject"));
            return Ok(());
        }
        let element = self.sheets.properties(node, &outer.variables);
        if (element.is_on("display") == Some(false) && name != "symbol")
            || element.get("filter").is_some_and(|filter| filter.contains(INKSCAPE_HIDER))
        {
            let is_drawn = |node: &Node| {
                element_name(*node)
                    .is_some_and(|name| SHAPES.contains(&name) || matches!(name, "use" | "text" | "image"))
            };
            self.found.passed_over.extend(node.descendants().filter(is_drawn).map(|_| "hidden"));
            return Ok(());
        }
        if name == "flowRoot" {
            self.pass_over_flowed_text(node);
            return Ok(());
        }
        let first = (self.found.shapes.len(), self.found.texts.len(), self.found.unseen.len());
        let entered = self.enter(&element, outer, used_by);
        let (state, viewport) = match entered.and_then(|entered| self.leaf(&element, &entered.0).map(|()| entered)) {
            Ok(entered) => entered,
            Err(cause) => return self.notes.fail_or_skip(self.settings.skip_invalid, || error_at(node, cause)),
        };
        match name {
            "use" => self.follow(&element, &state)?,
            "switch" => {
                let is_choice = |child: &Node| {
                    element_name(*child).is_some_and(|name| !matches!(name, "title" | "desc" | "metadata"))
                        && passes_conditions(*child)
                };
                if let Some(choice) = node.children().find(is_choice) {
                    self.element(choice, &state, None)?;
                }
            }
            _ if is_container => node.children().try_for_each(|child| self.element(child, &state, None))?,
            _ => {}
        }
        self.clip(&element, &state, viewport, first);
        Ok(())
    }

    fn clip_reader(&self) -> ClipReader<'w, 'a, 'input> {
        ClipReader { sheets: self.sheets, targets: self.targets, tolerance: self.settings.tolerance }
    }

    /// The state inside an element, and the clip of its viewport if it has one.
    fn enter(
        &mut self,
        element: &Properties,
        outer: &State,
        used_by: Option<&Properties>,
    ) -> Result<(State, Option<Clip>), String> {
        let node = element.node;
        let name = element.node.tag_name().name();
        let mut state = outer.inside(element, self.targets, self.sheets);
        if let Some(mask) = element.get("mask").filter(|mask| *mask != "none") {
            self.notes.doubt(format!("the mask {mask:.60} hides parts of the picture, but outlines are taken whole"));
        }
        if let Some(layer) = self.layers.started_by(node).filter(|_| outer.through.is_none()) {
            state.layer = layer.into();
        }
        state.is_redrawn |=
            name == "g" && node.attribute((INKSCAPE_NAMESPACE, "path-effect")).is_some_and(|effect| !effect.is_empty());
        // The root's size and transform are those of the page.
        if node.parent_element().is_none() {
            return Ok((state, None));
        }
        let ruler = state.ruler;
        state.map *= ruler.transform(element, || own_box(element, &ruler))?;
        if matches!(name, "use" | "svg" | "symbol") {
            state.map *= Affine::translate(ruler.pair(element, "x", "y")?);
        }
        if !matches!(name, "svg" | "symbol") {
            return Ok((state, None));
        }
        let side = |name: &str, axis: Axis, whole: f64| {
            let from_use = used_by.map(|used_by| ruler.length(used_by, name, axis)).transpose()?.flatten();
            Ok::<_, String>(from_use.or(ruler.length(element, name, axis)?).unwrap_or(whole))
        };
        let size =
            Size::new(side("width", Axis::X, ruler.viewport.width)?, side("height", Axis::Y, ruler.viewport.height)?);
        let viewport = self.clip_reader().viewport(element, state.map, size);
        state.ruler.viewport = size;
        if let Some(view_box) = view_box(node)? {
            let is_unknown = ruler.viewport.is_zero_area() && size.is_zero_area();
            state.map *= fit_view_box(node, view_box, if is_unknown { view_box.size() } else { size });
            state.ruler.viewport = view_box.size();
        }
        Ok((state, viewport))
    }

    /// Gives the shapes and texts that were found from `first` on the clips of the element around them.
    fn clip(&mut self, element: &Properties, state: &State, viewport: Option<Clip>, first: (usize, usize, usize)) {
        let reader = self.clip_reader();
        let shapes = &mut self.found.shapes[first.0..];
        let texts = &mut self.found.texts[first.1..];
        if shapes.is_empty() && texts.is_empty() {
            return;
        }
        let bounds = || {
            let mut pieces = Vec::new();
            let all = shapes.iter().map(|shape| &shape.subpaths).chain(&self.found.unseen[first.2..]);
            for piece in all.flatten().flat_map(|subpath| &subpath.pieces) {
                piece.push_transformed(state.map.inverse(), &mut pieces);
            }
            // Text that cannot be laid out has no box, and is reported when its outlines are asked for.
            let cells = texts.iter().filter_map(|text| {
                let letters = outline_text(text, self.sheets, self.targets, &mut Notes::default()).ok()?;
                Some((state.map.inverse() * text.state.map).transform_rect_bbox(letters.cells))
            });
            cells.chain(path_bounds(&pieces)).reduce(|a, b| a.union(b)).unwrap_or_default()
        };
        let clips = reader.clips(element, state, bounds).unwrap_or_else(|cause| {
            self.notes.doubt(format!("a clip path is not applied, so outlines are taken whole: {cause}"));
            Vec::new()
        });
        for clip in viewport.into_iter().chain(clips).map(Rc::new) {
            shapes.iter_mut().for_each(|shape| shape.clips.push(clip.clone()));
            texts.iter_mut().for_each(|text| text.clips.push(clip.clone()));
        }
    }

    fn leaf(&mut self, element: &Properties<'_, 'a, 'input>, state: &State) -> Result<(), String> {
        match element.node.tag_name().name() {
            "text" => self.text(element.node, state),
            "image" => self.image(element, state),
            name if !SHAPES.contains(&name) => {}
            _ if !state.is_visible || !state.map.determinant().is_normal() => self.pass_over(element, state, "hidden"),
            _ => self.shape(element, state)?,
        }
        Ok(())
    }

    /// A shape that does not show may be broken without harm.
    fn pass_over(&mut self, element: &Properties, state: &State, why: &'static str) {
        self.found.passed_over.push(why);
        self.found.unseen.extend(subpaths(element, &state.ruler, state.map).ok());
    }

    /// One whose box cannot be read is taken to be at its origin.
    fn image(&mut self, element: &Properties, state: &State) {
        self.found.passed_over.push("image");
        let [corner, size] =
            [("x", "y"), ("width", "height")].map(|(x, y)| state.ruler.pair(element, x, y).unwrap_or_default());
        self.found
            .images
            .extend(state.is_visible.then(|| (state.map * (corner + size / 2.0).to_point(), state.layer.clone())));
    }

    fn text(&mut self, node: Node<'a, 'input>, state: &State) {
        let shows = |state: &State| state.is_visible && (state.painted().is_filled() || state.painted().is_stroked());
        let part_shows = |part: Node<'a, 'input>| {
            shows(&state.inside(&self.sheets.properties(part, &state.variables), self.targets, self.sheets))
        };
        if !node.descendants().any(|part| part.is_text() && part.text().is_some_and(|text| !text.trim().is_empty())) {
            return;
        }
        if !state.map.determinant().is_normal()
            || !(shows(state) || node.descendants().skip(1).filter(Node::is_element).any(part_shows))
        {
            return self.found.passed_over.push(if state.is_visible { "unpainted" } else { "hidden" });
        }
        let first = |name| attribute(node, name).and_then(|list| svgtypes::LengthListParser::from(list).next()?.ok());
        let [x, y] = [("x", Axis::X), ("y", Axis::Y)]
            .map(|(name, axis)| first(name).map_or(0.0, |length| state.ruler.resolve(length, axis)));
        self.found.texts.push(Lettering {
            node,
            shapes_below: self.found.shapes.len(),
            at: state.map * Point::new(x, y),
            state: state.clone(),
            clips: Vec::new(),
        });
    }

    fn shape(&mut self, element: &Properties<'_, 'a, 'input>, state: &State) -> Result<(), String> {
        let node = element.node;
        let painted = state.painted();
        let subpaths = if painted.is_filled() || painted.is_stroked() {
            Some(subpaths(element, &state.ruler, state.map)?)
        } else {
            None
        };
        let shows =
            |subpaths: &Vec<Subpath>| painted.is_stroked() || subpaths.is_empty() || subpaths.iter().any(has_area);
        let Some(subpaths) = subpaths.filter(shows) else {
            self.pass_over(element, state, "unpainted");
            return Ok(());
        };
        if state.has_markers.contains(&true) {
            self.notes.take_as_usual("markers are not outlines, and they follow a path's vertices");
        }
        if [painted.fill, painted.stroke].contains(&Paint::Pattern) {
            self.notes.doubt(PATTERN_FILL);
        }
        if painted.is_stroked() {
            warn_if_wide(state.stroke_width * state.stroke_scale(), self.notes);
        }
        let mut hasher = DefaultHasher::new();
        element.hash_declarations(&mut hasher);
        self.found.shapes.push(Shape {
            node,
            dashes: self.dashes(node, state, &subpaths),
            subpaths,
            state: state.clone(),
            clips: Vec::new(),
            declarations: hasher.finish(),
            has_css_data: element.is_declared("d"),
            has_css_geometry: GEOMETRY_PROPERTIES.iter().any(|name| element.is_declared(name)),
        });
        Ok(())
    }

    /// None too where the first dash is as long as the path, as in drawings that were made to be animated.
    fn dashes(&self, node: Node, state: &State, subpaths: &[Subpath]) -> Option<DashPattern> {
        let mut pattern = state.dash_pattern(state.stroke_scale())?;
        let lengths: Vec<f64> =
            subpaths.iter().map(|subpath| Measured::new(&subpath.pieces, self.settings.tolerance).length()).collect();
        if let Some(stated) = attribute(node, "pathLength")
            .and_then(|text| text.trim().parse::<f64>().ok())
            .filter(|&stated| stated > 0.0)
        {
            pattern = state.dash_pattern(lengths.iter().sum::<f64>() / stated)?;
        }
        let longest = lengths.into_iter().fold(0.0, f64::max) - self.settings.tolerance;
        (pattern.phase != Phase::Offset(0.0) || pattern.steps[0].0 < longest).then_some(pattern)
    }

    fn follow(&mut self, element: &Properties<'_, 'a, 'input>, state: &State) -> Result<(), Error> {
        let node = element.node;
        let Some(target) = self.targets.of(node) else {
            let address = href(node).map_or("", |href| href.value());
            self.notes.doubt(format!("a <use> points at \"{address:.80}\", which is not in this file"));
            self.found.passed_over.push("use");
            return Ok(());
        };
        self.found.uses.push(Use { node, target, parent: state.through });
        let mut inner = state.clone();
        inner.through = Some(self.found.uses.len() - 1);
        self.element(target, &inner, Some(element))
    }
}

/// The reader has no extensions, and speaks English where a file asks.
fn passes_conditions(node: Node) -> bool {
    let speaks = |languages: &str| languages.split(',').any(|language| language.trim().split('-').next() == Some("en"));
    attribute(node, "requiredExtensions").is_none() && attribute(node, "systemLanguage").is_none_or(speaks)
}

//! From the shapes of a document to a drawing.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use kurbo::Affine;
use roxmltree::{Node, NodeId};

use super::cascade::Sheets;
use super::decode::Source;
use super::expansion::{self, Targets};
use super::markup::{Copy, Markup};
use super::page::Page;
#[cfg(feature = "text")]
use super::text::outline_text;
use super::walk::{Found, Shape, Walker, is_inkscape_layer};
use super::{attribute, element_name, error_at};
use crate::drawing::{Anchor, Contour, Drawing, Label, Notes, Placement, Rgb, Space, Style, printable};
use crate::formats::Purpose;
use crate::geometry::{keeps_circles, stretches};
use crate::options::LayersFrom;
use crate::{Error, Options};

/// What it takes to write a drawing back into its file.
pub struct Original<'a> {
    pub(super) source: Source<'a>,
    pub(super) elements: Vec<Element>,
    /// By the index of the `<use>` appearance; None for one that goes on sharing its target.
    pub(super) copies: Vec<Option<Copy>>,
    /// Where the root element starts. What stands before it is the DOCTYPE.
    root_start: usize,
}

/// Where contours came from.
pub(super) struct Element {
    pub markup: Markup,
    /// From its user units to its contours' mm.
    pub map: Affine,
    pub may_be_circle: bool,
    /// The copy that it stands in.
    pub copy: Option<usize>,
}

impl Original<'_> {
    /// Fails if a shape that has to change is written out in an XML entity, where all its uses would change with it.
    pub fn check_editable(&self, drawing: &Drawing) -> Result<(), Error> {
        let starts = drawing
            .contours
            .iter()
            .filter(|contour| contour.changed)
            .map(|contour| self.elements[contour.source as usize].markup.start());
        match starts.min().filter(|&start| start < self.root_start) {
            Some(start) => Err(Error::invalid(
                format!("line {}", self.source.text()[..start].lines().count()),
                "a shape inside an XML entity cannot be edited in place; write DXF, or a new SVG with --explode",
            )),
            None => Ok(()),
        }
    }
}

pub fn read<'a>(bytes: &'a [u8], options: &Options, purpose: Purpose) -> Result<(Drawing, Original<'a>), Error> {
    let source = Source::decode(bytes);
    let document = source.parse()?;
    let root = document.root_element();
    if element_name(root) != Some("svg") {
        let what = if root.tag_name().name().eq_ignore_ascii_case("html") { "an HTML page" } else { "XML" };
        return Err(Error::UnknownFormat(format!(
            "this is {what} with the root <{}>, not SVG",
            printable(root.tag_name().name())
        )));
    }
    let (targets, sheets, mut notes) = (Targets::new(&document), Sheets::new(&document), Notes::default());
    expansion::check(root, &targets)?;
    let page = Page::new(root, options, &mut notes).map_err(|cause| error_at(root, cause))?;
    let has_inkscape_layers = root.descendants().any(is_inkscape_layer);
    let walker = Walker {
        sheets: &sheets,
        targets: &targets,
        options,
        notes: &mut notes,
        found: Found::default(),
        has_inkscape_layers,
    };
    let mut found = walker.walk(root, &page)?;
    sheets.check_steps()?;

    let page_box = Some(page.size.to_rect()).filter(|page| !page.is_zero_area());
    let mut drawing = Drawing { notes, page: page_box, ..Drawing::new(page.scale.clone()) };
    found.shapes.iter().for_each(|shape| drawing.notes.count_read(shape.node.tag_name().name(), 1));
    let (mut elements, mut copies) = (Vec::new(), Vec::new());
    if purpose == Purpose::Edit {
        for kind in ["hidden", "unpainted"] {
            let count = found.passed_over.iter().filter(|name| **name == kind).count();
            if count > 0 {
                drawing.notes.warn(format!("{kind} shapes are not outlines and stay as they are: {count}"));
            }
        }
        copies = copies_needed(&found, &targets, options);
        elements = add_for_edit(&mut drawing, std::mem::take(&mut found.shapes), &copies, &sheets, &targets, options);
    } else {
        found.passed_over.iter().for_each(|name| drawing.notes.leave_out(name, 1));
        for shape in std::mem::take(&mut found.shapes) {
            let style = style(&mut drawing, shape.state.layer, shape.state.color, options);
            for contour in shape.subpaths.into_iter().map(|subpath| Contour::new(subpath.pieces, subpath.closed, style))
            {
                let gap = contour.ends().filter(|_| !contour.closed).map_or(0.0, |[start, end]| start.distance(end));
                if shape.state.is_filled()
                    && gap > options.tolerance_mm
                    && (contour.pieces.len() > 1 || !contour.pieces[0].is_line())
                {
                    drawing.notes.warn("a filled path is open; its fill hides the gap, but its outline has it");
                }
                drawing.contours.push(contour);
            }
        }
        add_text(&mut drawing, &found, root, &page, options);
    }
    let root_start = root.range().start;
    drop((found, sheets, targets));
    drop(document);
    Ok((drawing, Original { source, elements, copies, root_start }))
}

pub(super) fn style(drawing: &mut Drawing, layer: &str, color: Rgb, options: &Options) -> u32 {
    let layer = match options.layers_from {
        LayersFrom::Groups => layer.into(),
        LayersFrom::Color => color.to_string()[1..].to_uppercase(),
    };
    drawing.styles.intern(Style { layer, color: color.into(), layer_color: None })
}

#[cfg(not(feature = "text"))]
fn outline_text(_: &mut Drawing, _: &Found, _: Node, _: &Page, _: &Options) -> Result<(), String> {
    Err("this build lacks the feature `text`".into())
}

fn add_text(drawing: &mut Drawing, found: &Found, root: Node, page: &Page, options: &Options) {
    if options.text == crate::options::Text::Outline && !found.texts.is_empty() {
        match outline_text(drawing, found, root, page, options) {
            Ok(()) => return,
            Err(cause) => drawing.notes.warn(format!("text could not be outlined: {cause}")),
        }
    }
    for (_, at, state) in &found.texts {
        let style = style(drawing, state.layer, state.color, options);
        drawing.labels.push(Label {
            lines: Vec::new(),
            map: Affine::translate(at.to_vec2()),
            anchor: Anchor::Start,
            style,
            kind: "text",
        });
    }
}

/// An element is converted once for all its appearances if the same arcs are circular in each. A `<use>` that
/// squashes it gets a copy of its own, and so do all when holes have to be told from outlines.
fn copies_needed(found: &Found, targets: &Targets, options: &Options) -> Vec<Option<Copy>> {
    let mut outermost: Vec<usize> = Vec::with_capacity(found.uses.len());
    for (index, used) in found.uses.iter().enumerate() {
        outermost.push(used.parent.map_or(index, |parent| outermost[parent]));
    }
    let mut first_seen: HashMap<NodeId, &Shape> = HashMap::new();
    let direct_first = found.shapes.iter().filter(|shape| shape.state.through.is_none()).chain(&found.shapes);
    for shape in direct_first.filter(|_| !found.uses.is_empty()) {
        first_seen.entry(shape.node.id()).or_insert(shape);
    }
    let mut own: HashSet<NodeId> = HashSet::new();
    for (shape, through) in found.shapes.iter().filter_map(|shape| Some((shape, shape.state.through?))) {
        let first = first_seen[&shape.node.id()];
        let between = shape.state.map * first.state.map.inverse();
        // Lengths in % or em can give the same element another shape here.
        let may_differ = uses_relative_lengths(shape.node) && !std::ptr::eq(shape, first);
        if options.side.is_some() || !keeps_circles(between) || may_differ {
            own.insert(found.uses[outermost[through]].node.id());
        }
    }
    // A `<use>` that is repointed must not be seen through another that still shares it.
    while let Some(index) = (0..found.uses.len())
        .find(|&i| own.contains(&found.uses[i].node.id()) && !own.contains(&found.uses[outermost[i]].node.id()))
    {
        own.insert(found.uses[outermost[index]].node.id());
    }
    let copy = |(index, used): (usize, &super::walk::Use)| {
        let is_copied = own.contains(&found.uses[outermost[index]].node.id());
        let id = (0..)
            .map(|attempt| format!("arcwise-{index}-{attempt}"))
            .take_while(|_| is_copied)
            .find(|id| targets.get(id).is_none())?;
        Some(Copy::new(used.node, used.target, used.parent, id))
    };
    found.uses.iter().enumerate().map(copy).collect()
}

fn uses_relative_lengths(node: Node) -> bool {
    let is_relative = |value: &str| {
        ["%", "em", "ex"].iter().any(|unit| value.ends_with(unit)) && value.parse::<svgtypes::Length>().is_ok()
    };
    node.attributes().any(|attribute| !attribute.name().contains('-') && is_relative(attribute.value()))
}

fn add_for_edit<'a>(
    drawing: &mut Drawing,
    shapes: Vec<Shape<'a, '_>>,
    copies: &[Option<Copy>],
    sheets: &Sheets<'a>,
    targets: &Targets,
    options: &Options,
) -> Vec<Element> {
    let Some(document) = shapes.first().map(|shape| shape.node.document()) else { return Vec::new() };
    let riders = document.descendants().filter(|node| matches!(element_name(*node), Some("textPath" | "mpath")));
    let carries_text: HashSet<NodeId> = riders.filter_map(|node| targets.of(node)).map(|target| target.id()).collect();
    let copy_of = |shape: &Shape| shape.state.through.filter(|&index| copies[index].is_some());
    let mut groups: Vec<Vec<Shape>> = Vec::new();
    let mut group_indices = HashMap::new();
    for shape in shapes {
        let index = *group_indices.entry((shape.node.id(), copy_of(&shape))).or_insert(groups.len());
        groups.resize_with(groups.len().max(index + 1), Vec::new);
        groups[index].push(shape);
    }

    let hasher = BuildHasherDefault::<DefaultHasher>::default();
    let mut elements = Vec::with_capacity(groups.len());
    for mut group in groups {
        let scale = |index: &usize| stretches(group[*index].state.map).0;
        let largest = (0..group.len()).rev().max_by(|a, b| scale(a).total_cmp(&scale(b))).unwrap_or(0);
        let (node, state, copy) = (group[largest].node, group[largest].state, copy_of(&group[largest]));
        let mut space = 0;
        if group.len() > 1 {
            let placement =
                |shape: &Shape| Placement { map: shape.state.map * state.map.inverse(), is_layer_shown: true };
            space = drawing.spaces.len() as u32;
            drawing.spaces.push(Space { placements: group.iter().map(placement).collect(), keeps_lines: false });
        }
        let is_anchored = group.iter().any(|shape| shape.state.is_decorated()) || carries_text.contains(&node.id());
        // Passing segments from one subpath to another would change a fill, or move what rides on the path.
        let keeps_its_own = is_anchored || group.iter().any(|shape| shape.state.is_filled());
        let is_look = |name: &str| {
            ["style", "class", "transform", "opacity", "clip-path", "mask", "filter"].contains(&name)
                || name.starts_with("stroke")
        };
        let look: Vec<_> = node.attributes().filter(|a| is_look(a.name())).map(|a| (a.name(), a.value())).collect();
        let style = style(drawing, state.layer, state.color, options);
        let shared_class = hasher.hash_one((style, node.parent().map(|parent| parent.id().get()), state.through, look));
        let subpaths = std::mem::take(&mut group[largest].subpaths);
        let may_be_circle = !is_anchored && attribute(node, "pathLength").is_none();
        for subpath in subpaths {
            let class = if keeps_its_own { hasher.hash_one(drawing.contours.len()) } else { shared_class };
            let contour = Contour::new(subpath.pieces, subpath.closed, style);
            drawing.contours.push(Contour { space, class, source: elements.len() as u32, ..contour });
        }
        elements.push(Element { markup: Markup::new(node, sheets), map: state.map, may_be_circle, copy });
    }
    elements
}

//! Which contours stand for which element, when each element is converted once for all its appearances.
//!
//! An edit can change an element only once, however often it is shown. So it is fitted at its largest appearance, where
//! the tolerance is tightest, and the others become placements of that.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use arcwise_drawing::{Drawing, DrawnContour, Fill, Lock, Notes, Placement, SourceId, Space, SpaceId};
use arcwise_geom::{keeps_circles, stretches};
use kurbo::Affine;
use roxmltree::{Node, NodeId};

use super::markup::{Copy, GEOMETRY, Markup};
use crate::interface::ReadSettings;
use crate::painted::{is_clipped, style_of};
use crate::svg::css::Sheets;
use crate::svg::read::expansion::Targets;
use crate::svg::read::picture::Picture;
use crate::svg::read::walk::{Found, Shape, Use};
use crate::svg::xml::{attribute, element_name};

pub struct Editable {
    /// By the source of a contour.
    pub elements: Vec<Element>,
    /// By the index of the `<use>` appearance; None for one that goes on sharing its target.
    pub copies: Vec<Option<Copy>>,
    /// Where the root element starts. What stands before it is the DOCTYPE.
    pub root_start: usize,
}

/// Where contours came from.
pub struct Element {
    pub markup: Markup,
    /// From its user units to its contours' mm.
    pub map: Affine,
    pub may_be_circle: bool,
    /// The copy that it stands in.
    pub copy: Option<usize>,
}

impl Editable {
    /// Adds the picture's shapes to `drawing`.
    pub fn new(picture: Picture, drawing: &mut Drawing, settings: &ReadSettings) -> Self {
        let Picture { root, targets, sheets, found, .. } = picture;
        for kind in ["hidden", "unpainted"] {
            let count = found.passed_over.iter().filter(|name| **name == kind).count();
            if count > 0 {
                drawing.notes.remark(format!("{kind} shapes are not outlines and stay as they are: {count}"));
            }
        }
        let others = found.passed_over.iter().copied().filter(|name| !matches!(*name, "hidden" | "unpainted"));
        others.chain(found.texts.iter().map(|_| "text")).for_each(|name| drawing.notes.keep(name));
        let copies = copies_needed(&found, &targets, &sheets, settings);
        let elements = add_for_edit(drawing, found.shapes, &copies, &sheets, &targets, settings);
        Self { elements, copies, root_start: root.range().start }
    }
}

/// An element is converted once for all its appearances if the same arcs are circular in each. A `<use>` that
/// squashes it gets a copy of its own, and so do all when holes have to be told from outlines.
fn copies_needed<'a>(
    found: &Found<'a, '_>,
    targets: &Targets,
    sheets: &Sheets<'a>,
    settings: &ReadSettings,
) -> Vec<Option<Copy>> {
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
        if settings.separates_copies || !keeps_circles(between) || may_differ {
            own.insert(found.uses[outermost[through]].node.id());
        }
    }
    // A `<use>` that is repointed must not be seen through another that still shares it.
    while let Some(index) = (0..found.uses.len())
        .find(|&i| own.contains(&found.uses[i].node.id()) && !own.contains(&found.uses[outermost[i]].node.id()))
    {
        own.insert(found.uses[outermost[index]].node.id());
    }
    let copy = |(index, used): (usize, &Use<'a, '_>)| {
        let is_copied = own.contains(&found.uses[outermost[index]].node.id());
        let id = (0..)
            .map(|attempt| format!("arcwise-{index}-{attempt}"))
            .take_while(|_| is_copied)
            .find(|id| targets.get(id).is_none())?;
        Some(Copy::new(used.node, used.target, used.parent, id, sheets))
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
    settings: &ReadSettings,
) -> Vec<Element> {
    let Some(document) = shapes.first().map(|shape| shape.node.document()) else { return Vec::new() };
    let riders = document.descendants().filter(|node| matches!(element_name(*node), Some("textPath" | "mpath")));
    let carries_text: HashSet<NodeId> = riders.filter_map(|node| targets.of(node)).map(|target| target.id()).collect();
    let referenced: HashSet<NodeId> =
        document.descendants().filter_map(|node| targets.of(node)).map(|target| target.id()).collect();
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
        let node = group[largest].node;
        let state = group[largest].state.clone();
        let copy = copy_of(&group[largest]);
        let mut space = SpaceId::SHEET;
        if group.len() > 1 {
            let placement =
                |shape: &Shape| Placement { map: shape.state.map * state.map.inverse(), is_layer_shown: true };
            space = SpaceId::new(drawing.spaces.len());
            drawing.spaces.push(Space { placements: group.iter().map(placement).collect(), keeps_lines: false });
        }
        let is_decorated = |shape: &Shape| shape.dashes.is_some() || shape.state.has_markers.contains(&true);
        let keeps_start = group.iter().any(is_decorated) || carries_text.contains(&node.id());
        // Passing segments from one subpath to another would change a fill, or whatever else shows the element.
        let keeps_its_own = keeps_start
            || referenced.contains(&node.id())
            || group.iter().any(|shape| shape.state.painted().is_filled());
        let shape = &mut group[largest];
        let lock = warn_of_surprises(shape, &mut drawing.notes);
        let style = style_of(drawing, &state.layer, state.painted().color(), shape.dashes.clone(), settings);
        let is_look = |attribute: &roxmltree::Attribute| {
            attribute.namespace().is_none() && attribute.name() != "id" && !GEOMETRY.contains(&attribute.name())
        };
        let look: Vec<_> =
            node.attributes().filter(is_look).map(|attribute| (attribute.name(), attribute.value())).collect();
        let shared_class = hasher.hash_one((
            style,
            node.parent().map(|parent| parent.id().get()),
            state.through,
            look,
            shape.declarations,
        ));
        let may_be_circle = !keeps_start && !shape.has_css_geometry && attribute(node, "pathLength").is_none();
        let fill = (!state.painted().is_stroked()).then_some(Fill {
            shape: elements.len() as u32,
            rule: state.fill_rule,
            is_text: false,
        });
        for subpath in std::mem::take(&mut shape.subpaths) {
            let class = if keeps_its_own { hasher.hash_one(drawing.contours.len()) } else { shared_class };
            let contour = DrawnContour::new(subpath.pieces, subpath.closed, style);
            let source = SourceId::new(elements.len());
            drawing.contours.push(DrawnContour { space, class, source, keeps_start, lock, fill, ..contour });
        }
        elements.push(Element { markup: Markup::new(node, sheets), map: state.map, may_be_circle, copy });
    }
    elements
}

/// Returns the lock of a shape that has to stay as it is.
fn warn_of_surprises(shape: &Shape, notes: &mut Notes) -> Option<Lock> {
    let fill = (!shape.state.painted().is_stroked()).then_some(shape.state.fill_rule);
    if is_clipped(&shape.subpaths, fill, &shape.clips) {
        notes.remark(
            "a clip path hides parts of the picture, but the outlines under it are whole; --explode applies it",
        );
    }
    let cause = if shape.state.is_redrawn {
        "is in a group with an Inkscape effect, which would be applied to it a second time"
    } else if shape.has_css_data {
        "takes its data from CSS"
    } else {
        return None;
    };
    notes.remark(format!("a shape {cause}, so it is left alone; --explode writes a new file"));
    Some(Lock::Generated)
}

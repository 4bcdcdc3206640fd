//! Follows `<use>` without expanding it, to refuse loops and bombs before any work is done.

use std::collections::HashMap;

use arcwise_drawing::{Error, limits};
use roxmltree::{Document, Node, NodeId};

use crate::svg::xml::{attribute, element_name, error_at, href};

/// About how many bytes of path data make one piece.
const BYTES_PER_PIECE: usize = 16;
/// An element takes this many times the memory of a piece.
const ELEMENT_COST: u64 = 4;

/// The elements of a document by id.
pub struct Targets<'a, 'input>(HashMap<&'a str, Node<'a, 'input>>);

impl<'a, 'input> Targets<'a, 'input> {
    pub fn new(document: &'a Document<'input>) -> Self {
        let mut targets = HashMap::new();
        for node in document.descendants() {
            if let Some(id) = attribute(node, "id") {
                targets.entry(id).or_insert(node);
            }
        }
        Self(targets)
    }

    pub fn get(&self, id: &str) -> Option<Node<'a, 'input>> {
        self.0.get(id).copied()
    }

    /// What `node` points at inside this document.
    pub fn of(&self, node: Node) -> Option<Node<'a, 'input>> {
        self.get(href(node)?.value().trim().strip_prefix('#')?)
    }
}

pub fn check(root: Node, targets: &Targets) -> Result<(), Error> {
    let mut survey = Survey { targets, known: HashMap::new(), entered: Vec::new() };
    if survey.size(root, 0)?.added > limits::EXPANDED_PIECES {
        return Err(limits::exceeded(
            "the expansion of elements through <use>",
            format!("{} pieces", limits::EXPANDED_PIECES),
        ));
    }
    Ok(())
}

#[derive(Clone, Copy, Default)]
struct Size {
    own: u64,
    added: u64,
    height: usize,
}

struct Survey<'t, 'a, 'input> {
    targets: &'t Targets<'a, 'input>,
    known: HashMap<NodeId, Size>,
    entered: Vec<NodeId>,
}

impl Survey<'_, '_, '_> {
    fn size(&mut self, node: Node, depth: usize) -> Result<Size, Error> {
        let too_deep = || limits::exceeded("the nesting depth of elements", limits::ELEMENT_DEPTH);
        if depth > limits::ELEMENT_DEPTH {
            return Err(too_deep());
        }
        let data = attribute(node, "d").or(attribute(node, "points")).map_or(0, str::len);
        let letters: usize = node
            .children()
            .filter_map(|child| child.text().filter(|_| child.is_text()))
            .map(|text| text.trim().len())
            .sum();
        let mut size = Size { own: ELEMENT_COST + (data / BYTES_PER_PIECE + letters) as u64, ..Size::default() };
        for child in node.children().filter(Node::is_element) {
            let inner = self.size(child, depth + 1)?;
            size = Size {
                own: size.own + inner.own,
                added: size.added.saturating_add(inner.added),
                height: size.height.max(inner.height + 1),
            };
        }
        let Some(target) = self.targets.of(node).filter(|_| element_name(node) == Some("use")) else { return Ok(size) };
        if self.entered.contains(&target.id()) {
            return Err(error_at(node, "it contains itself, so its nesting depth has no limit"));
        }
        let used = match self.known.get(&target.id()) {
            Some(&known) => known,
            None => {
                self.entered.push(target.id());
                let found = self.size(target, depth + 1)?;
                self.entered.pop();
                *self.known.entry(target.id()).or_insert(found)
            }
        };
        size.added = size.added.saturating_add(used.own).saturating_add(used.added);
        size.height = size.height.max(used.height + 1);
        if depth + size.height > limits::ELEMENT_DEPTH { Err(too_deep()) } else { Ok(size) }
    }
}

//! A text, before it is laid out.

use std::rc::Rc;

use arcwise_drawing::mend::Clip;
use kurbo::Point;
use roxmltree::Node;

use super::state::State;

/// One appearance of a `<text>`.
pub struct Lettering<'a, 'input> {
    pub node: Node<'a, 'input>,
    /// How many shapes are painted before it.
    pub shapes_below: usize,
    pub at: Point,
    pub state: State,
    pub clips: Vec<Rc<Clip>>,
}

impl Lettering<'_, '_> {
    pub fn characters(&self) -> usize {
        let words = self.node.descendants().filter(Node::is_text).filter_map(|part| part.text());
        words.flat_map(str::split_whitespace).map(|word| word.chars().count()).sum()
    }
}

//! Finding boxes by their place.

use kurbo::{Point, Rect};
use static_aabb2d_index::{AABB, StaticAABB2DIndex, StaticAABB2DIndexBuilder};

use super::vectors::boxes_touch;

/// The children of a node. One bit stands for each in a search.
const NODE_SIZE: usize = 16;

/// A packed R-tree of boxes, which are known by their position in the list.
pub struct Index(Option<StaticAABB2DIndex<f64>>);

impl Index {
    pub fn new(boxes: impl ExactSizeIterator<Item = Rect>) -> Self {
        let mut builder = StaticAABB2DIndexBuilder::new_with_node_size(boxes.len(), NODE_SIZE);
        for Rect { x0, y0, x1, y1 } in boxes {
            builder.add(x0, y0, x1, y1);
        }
        Self(builder.build().ok().filter(|index| index.count() > 0))
    }

    pub fn of_points(points: impl ExactSizeIterator<Item = Point>) -> Self {
        Self::new(points.map(|point| Rect::from_points(point, point)))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// Every box, with neighbours in the plane close together. Queries in this order hit the cache.
    pub fn spatial_order(&self) -> &[usize] {
        self.0.as_ref().map_or(&[], StaticAABB2DIndex::item_indices)
    }

    /// Whether `holds` is true of any of the boxes that touch `area`.
    pub fn any_touching(&self, area: Rect, mut holds: impl FnMut(usize) -> bool) -> bool {
        self.0.as_ref().is_some_and(|tree| {
            any_from(tree, tree.all_boxes().len() - 1, tree.level_bounds().len() - 1, area, &mut holds)
        })
    }

    pub fn touching(&self, area: Rect, mut visit: impl FnMut(usize)) {
        self.any_touching(area, |found| {
            visit(found);
            false
        });
    }

    pub fn near(&self, point: Point, radius: f64, visit: impl FnMut(usize)) {
        self.touching(Rect::from_points(point, point).inflate(radius, radius), visit);
    }
}

/// Searches the siblings that start at `first` on one `level` of the tree; the boxes themselves are level 0. The
/// crate's own search finds the same in the same order, but allocates a stack and branches at each side of each box.
fn any_from(
    tree: &StaticAABB2DIndex<f64>,
    first: usize,
    level: usize,
    area: Rect,
    holds: &mut dyn FnMut(usize) -> bool,
) -> bool {
    let siblings = first..tree.level_bounds()[level].min(first + NODE_SIZE);
    let is_touched = |node: &AABB<f64>| boxes_touch(Rect::new(node.min_x, node.min_y, node.max_x, node.max_y), area);
    let nodes = &tree.all_boxes()[siblings.clone()];
    let mut touched = nodes.iter().rfold(0u32, |bits, node| 2 * bits + u32::from(is_touched(node)));
    let targets = &tree.all_box_indices()[siblings];
    while touched != 0 {
        let next = if level == 0 { touched.trailing_zeros() } else { touched.ilog2() };
        touched ^= 1 << next;
        let target = targets[next as usize];
        let is_found = if level == 0 { holds(target) } else { any_from(tree, target, level - 1, area, holds) };
        if is_found {
            return true;
        }
    }
    false
}

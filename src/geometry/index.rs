//! Finding boxes by their place.

use kurbo::{Point, Rect};
use static_aabb2d_index::{Control, StaticAABB2DIndex, StaticAABB2DIndexBuilder};

/// A packed R-tree of boxes, which are known by their position in the list.
pub struct Index(Option<StaticAABB2DIndex<f64>>);

impl Index {
    pub fn new(boxes: impl ExactSizeIterator<Item = Rect>) -> Self {
        let mut builder = StaticAABB2DIndexBuilder::new(boxes.len());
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
        let mut visit = |found| if holds(found) { Control::Break(()) } else { Control::Continue };
        let visit_all =
            |index: &StaticAABB2DIndex<f64>| index.visit_query(area.x0, area.y0, area.x1, area.y1, &mut visit);
        matches!(self.0.as_ref().map(visit_all), Some(Control::Break(())))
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

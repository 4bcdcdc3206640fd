//! The box round a path in the path's own directions, which is the same however the path is turned.

use kurbo::{Point, Rect, Vec2};

use super::arc_seg::ArcSeg;

/// One side of the box lies along one of so many of the longest edges of the convex hull.
const DIRECTIONS: usize = 12;

#[derive(Clone, Copy, Debug, Default)]
pub struct SnugBox {
    pub long: f64,
    pub short: f64,
    /// The unit vector along the long side.
    pub along: Vec2,
}

impl SnugBox {
    /// That with the least perimeter. Arcs are followed to within `accuracy`.
    pub fn of(arcs: &[ArcSeg], accuracy: f64) -> Self {
        let points = arcs.iter().flat_map(|arc| [arc.start].into_iter().chain(arc.chord_ends(accuracy)));
        let hull = convex_hull(points.collect());
        let mut edges: Vec<Vec2> = hull.iter().zip(hull.iter().cycle().skip(1)).map(|(&a, &b)| b - a).collect();
        edges.retain(|edge| edge.hypot2() > 0.0);
        edges.sort_by(|a, b| b.hypot2().total_cmp(&a.hypot2()));
        let boxes = edges.iter().take(DIRECTIONS).map(|edge| Self::along(&hull, edge.normalize()));
        boxes.min_by(|a, b| a.perimeter().total_cmp(&b.perimeter())).unwrap_or_default()
    }

    fn along(hull: &[Point], direction: Vec2) -> Self {
        let turned = |point: &Point| Point::new(direction.dot(*point - hull[0]), direction.cross(*point - hull[0]));
        let size = hull.iter().map(turned).fold(Rect::ZERO, |bounds, point| bounds.union_pt(point)).size();
        let along = if size.width >= size.height { direction } else { direction.turn_90() };
        Self { long: size.max_side(), short: size.min_side(), along }
    }

    pub fn area(&self) -> f64 {
        self.long * self.short
    }

    pub fn perimeter(&self) -> f64 {
        2.0 * (self.long + self.short)
    }
}

/// By Andrew's monotone chain.
fn convex_hull(mut points: Vec<Point>) -> Vec<Point> {
    points.sort_unstable_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    let mut hull = Vec::new();
    for _half in ["lower", "upper"] {
        let known = hull.len();
        for &point in &points {
            while matches!(hull[known..], [.., a, b] if Vec2::cross(b - a, point - b) <= 0.0) {
                hull.pop();
            }
            hull.push(point);
        }
        hull.pop();
        points.reverse();
    }
    hull
}

#[cfg(test)]
mod tests {
    use kurbo::Affine;

    use super::*;

    #[test]
    fn a_notched_plate_has_one_box_at_any_angle() {
        for angle in [0.0, 0.017, 0.65, 2.0] {
            let corners = [(0.0, 0.0), (40.0, 0.0), (40.0, 10.0), (20.0, 5.0), (0.0, 10.0), (0.0, 0.0)]
                .map(|corner| Affine::rotate(angle) * Point::from(corner));
            let snug =
                SnugBox::of(&Vec::from_iter(corners.windows(2).map(|pair| ArcSeg::line(pair[0], pair[1]))), 0.01);
            assert!((snug.long - 40.0).abs() + (snug.short - 10.0).abs() < 1e-9);
            assert!(snug.along.cross(Vec2::from_angle(angle)).abs() < 1e-9);
        }
    }
}

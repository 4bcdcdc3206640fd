//! The smallest circle round a path.

use kurbo::Point;

use super::piece::{Piece, path_hull};
use super::search::golden_minimum;

/// The path is followed to within this share of its size.
const ACCURACY: f64 = 1e-4;

/// Its diameter, to about a ten-thousandth.
pub fn enclosing_diameter(path: &[Piece]) -> f64 {
    if let [Piece::Circle(circle)] = path {
        return 2.0 * circle.radius;
    }
    let hull = path_hull(path);
    let accuracy = (ACCURACY * hull.size().max_side()).max(f64::MIN_POSITIVE);
    let arcs = path.iter().flat_map(|piece| piece.segments(accuracy));
    let points: Vec<Point> =
        path.iter().map(Piece::start).chain(arcs.flat_map(|arc| arc.chord_ends(accuracy))).collect();
    // The distance to the farthest point is convex in the centre, and so is its least value along each column.
    let square = |center: Point| points.iter().map(|point| point.distance_squared(center)).fold(0.0, f64::max);
    let least_at = |x: f64| square(Point::new(x, golden_minimum(|y| square(Point::new(x, y)), hull.y0, hull.y1)));
    2.0 * least_at(golden_minimum(least_at, hull.x0, hull.x1)).sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_acute_triangle_has_its_circumcircle_and_an_obtuse_one_its_longest_side() {
        let diameter = |top: f64| {
            let corners = [(0.0, 0.0), (2.0, 0.0), (1.0, top), (0.0, 0.0)].map(Point::from);
            enclosing_diameter(&Vec::from_iter(corners.windows(2).map(|pair| Piece::line(pair[0], pair[1]))))
        };
        assert!((diameter(3f64.sqrt()) - 4.0 / 3f64.sqrt()).abs() < 1e-4 && (diameter(0.5) - 2.0).abs() < 1e-4);
    }
}

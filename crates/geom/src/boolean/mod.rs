//! Unions, intersections and differences of areas, with outlines made of the exact pieces that went in.
//!
//! `following` makes lines and arcs of the loops, `graph` cuts those into edges that meet only at their ends, and
//! `faces` finds what these enclose. `overlay` learns which areas fill each face by stepping over edges, so the side of
//! an edge that is material is counted, and never guessed from a loop's shape. `tracing` and `joints` turn the edges
//! round the chosen faces back into pieces, and `check` compares the result with the areas.

mod areas;
mod check;
mod exact_loops;
mod faces;
mod following;
mod graph;
mod joints;
mod overlay;
mod tracing;

pub use areas::{Area, Fault, Filled, Fineness, Labels, MOST_CROSSINGS};
pub use exact_loops::ExactLoops;
pub use overlay::{Outline, Overlay};
use smallvec::SmallVec;

use super::piece::Piece;

/// The outlines of where `keeps` holds, which is told the indices of the areas that fill a place, in order. A place
/// that none fills is never kept. Each has what is kept on its left. None if no sound outlines are found.
pub fn combine(areas: &[Area], keeps: impl Fn(&[usize]) -> bool, accuracy: f64) -> Option<Vec<Vec<Piece>>> {
    let keeps = |filled: &Filled| keeps(&filled.iter().copied().collect::<SmallVec<[usize; 4]>>());
    let outlines = outlines_where(areas, keeps, Fineness::new(accuracy)).ok()?;
    Some(outlines.into_iter().map(|outline| outline.pieces).collect())
}

/// The outlines of the filled places at which `keeps` holds.
pub fn outlines_where(
    areas: &[Area],
    keeps: impl Fn(&Filled) -> bool,
    fineness: Fineness,
) -> Result<Vec<Outline>, Fault> {
    let labels_of = |filled: &Filled| Labels::from_iter((!filled.is_empty() && keeps(filled)).then_some(0));
    Overlay::solve(areas, fineness, |overlay| overlay.outlines(labels_of))
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use kurbo::Point;

    use super::*;
    use crate::{Bezier, Circle, FillRule, Region};

    fn disc(x: f64, radius: f64, clockwise: bool) -> [Piece; 1] {
        [Piece::Circle(Circle { center: Point::new(x, 0.0), radius, clockwise })]
    }

    #[test]
    fn a_union_is_made_of_exact_arcs_and_has_the_material_on_its_left() {
        let left = disc(0.0, 10.0, false);
        let right = disc(10.0, 10.0, false);
        let hole = disc(-5.0, 2.0, true);
        let areas = [vec![&left[..], &hole], vec![&right[..]]].map(|loops| Area { loops, rule: FillRule::Positive });
        let union = combine(&areas, |filled| !filled.is_empty(), 1e-6).unwrap();
        let area = Region::new(union.iter().map(Vec::as_slice), 1e-6).area;
        assert!((area - (400.0 * PI / 3.0 + 50.0 * 3f64.sqrt() - 4.0 * PI)).abs() < 1e-9, "{area}");
        assert!(union.len() == 2 && union.concat().len() <= 5);
    }

    fn polygon(corners: &[(f64, f64)]) -> Vec<Piece> {
        let ends = corners.iter().zip(corners.iter().cycle().skip(1));
        ends.map(|(&start, &end)| Piece::line(start.into(), end.into())).collect()
    }

    /// The signed areas of the loops round what the first of `loops` fills and the others do not, rounded.
    fn difference(loops: &[&[Piece]]) -> Vec<f64> {
        let areas: Vec<Area> = loops.iter().map(|&path| Area { loops: vec![path], rule: FillRule::NonZero }).collect();
        let result = combine(&areas, |filled| filled == [0], 1e-6).unwrap();
        let mut found: Vec<f64> = result.iter().map(|path| Region::new([&path[..]], 1e-6).area.round()).collect();
        found.sort_by(f64::total_cmp);
        found
    }

    #[test]
    fn holes_that_touch_the_outline_and_each_other_stay_holes() {
        let loops = [disc(0.0, 10.0, true), disc(5.0, 5.0, false), disc(-5.0, 5.0, true)];
        assert_eq!(difference(&[&loops[0], &loops[1], &loops[2]]), [-79.0, -79.0, 314.0]);
    }

    #[test]
    fn edges_that_coincide_leave_nothing_between_them() {
        let square = polygon(&[(0.0, 0.0), (10.0, 0.0), (10.0, 10.0), (0.0, 10.0)]);
        let notch = polygon(&[(2.0, 1e-7), (2.0, 3.0), (5.0, 3.0), (5.0, -1e-7)]);
        assert_eq!(difference(&[&square, &notch]), [91.0]);
        assert!(difference(&[&square, &square]).is_empty());
    }

    #[test]
    fn a_curve_and_a_differently_divided_copy_are_one_edge() {
        let curve = Bezier::polynomial([(0.0, 0.0), (5.0, 20.0), (20.0, -5.0), (30.0, 10.0)].map(Point::from));
        let rest = |y: f64| polygon(&[(30.0, 10.0), (30.0, y), (0.0, y), (0.0, 0.0)])[..3].to_vec();
        let below = [vec![curve.clone().into()], rest(-10.0)].concat();
        let above = [vec![curve.part(0.0, 0.3).into(), curve.part(0.3, 1.0).into()], rest(30.0)].concat();
        let areas = [&below, &above].map(|path| Area { loops: vec![path], rule: FillRule::NonZero });
        let union = combine(&areas, |_| true, 1e-6).unwrap();
        assert!(union.len() == 1 && union[0].len() == 6 && union[0].iter().all(Piece::is_line));
    }
}

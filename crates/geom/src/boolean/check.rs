//! Compares outlines with the areas that they were made from, by sampling. It knows nothing of the graph.

use std::cell::OnceCell;

use foldhash::{HashMap, HashSet};
use kurbo::{Point, Rect};
use smallvec::SmallVec;

use super::areas::{Area, Fault, Filled, Fineness, Labels};
use super::exact_loops::ExactLoops;
use crate::index::Index;
use crate::piece::{Piece, path_hull};
use crate::region::FillRule;

/// A sample can cost as much as a pass over a loop, so no more pieces than this are sampled, evenly spread.
const MOST_PIECES: usize = 2048;
/// Where areas are piled deep, a sample looks at all of them. Sampling ends after so many looks for each piece.
const LOOKS_PER_PIECE: usize = 64;

/// Tells what fills a place, straight from the loops.
pub struct Sampler<'a> {
    areas: &'a [Area<'a>],
    index: Index,
    loops: Vec<OnceCell<ExactLoops<'a>>>,
    accuracy: f64,
}

impl<'a> Sampler<'a> {
    pub fn new(areas: &'a [Area<'a>], accuracy: f64) -> Self {
        let hull = |area: &Area| area.loops.iter().map(|path| path_hull(path)).reduce(|a, b| a.union(b));
        let index = Index::new(areas.iter().map(|area| hull(area).unwrap_or_default()));
        let loops = areas.iter().map(|_| OnceCell::new()).collect();
        Self { areas, index, loops, accuracy }
    }

    fn loops_of(&self, area: usize) -> &ExactLoops<'a> {
        self.loops[area].get_or_init(|| ExactLoops::new(&self.areas[area].loops))
    }

    fn winding(&self, area: usize, point: Point) -> i32 {
        self.loops_of(area).winding(point)
    }

    pub fn fills(&self, area: usize, point: Point) -> bool {
        self.areas[area].rule.fills(self.winding(area, point))
    }

    /// The areas whose boxes hold `point`.
    fn candidates(&self, point: Point) -> SmallVec<[usize; 8]> {
        let mut found = SmallVec::new();
        self.index.near(point, 0.0, |area| found.push(area));
        found
    }

    fn is_near_edge(&self, point: Point, distance: f64) -> bool {
        let around = Rect::from_points(point, point).inflate(distance, distance);
        self.index.any_touching(around, |area| self.loops_of(area).is_near_edge(point, distance, self.accuracy))
    }

    /// Beside the pieces that went in and those that came out, the `outlines` of each label have to wind once round
    /// the places that `labels_of` gives it, and not at all round others.
    pub fn check(
        &self,
        outlines: &[(usize, &[Piece])],
        labels_of: impl Fn(&Filled) -> Labels,
        fineness: Fineness,
    ) -> Result<(), Fault> {
        let results: Vec<Area> =
            outlines.iter().map(|&(_, path)| Area { loops: vec![path], rule: FillRule::NonZero }).collect();
        let result = Sampler::new(&results, self.accuracy);
        let all = self.areas.iter().chain(&results).flat_map(|area| &area.loops).copied().flatten();
        let pieces: Vec<&Piece> = all.collect();
        // Most pieces come out as they went in, and would have the same points beside them.
        let mut seen = HashSet::default();
        let sampled = spread(pieces.len()).map(|piece| pieces[piece]).filter(|piece| seen.insert(place_key(piece)));
        let leeway = fineness.leeway();
        let mut looks = 0;
        // For each label, how much more its outlines wind round the point than they should.
        let mut surplus: HashMap<usize, i32> = HashMap::default();
        for point in sampled.take(MOST_PIECES).flat_map(|piece| beside(piece, 2.0 * leeway)) {
            surplus.clear();
            for outline in result.candidates(point) {
                *surplus.entry(outlines[outline].0).or_default() += result.winding(outline, point);
            }
            let candidates = self.candidates(point);
            looks += candidates.len();
            for label in labels_of(&candidates.into_iter().filter(|&area| self.fills(area, point)).collect()) {
                *surplus.entry(label).or_default() -= 1;
            }
            if surplus.values().any(|&winding| winding != 0) && !self.is_near_edge(point, leeway) {
                return Err(Fault::Unsound(point));
            }
            if looks > LOOKS_PER_PIECE * pieces.len() {
                break;
            }
        }
        Ok(())
    }
}

/// The same for a piece and its copies, in either direction, where they agree to the last bit.
fn place_key(piece: &Piece) -> SmallVec<[[u64; 3]; 4]> {
    let bits = |point: Point, weight: f64| [point.x, point.y, weight].map(f64::to_bits);
    let forward: SmallVec<[[u64; 3]; 4]> = match piece {
        Piece::Curve(curve) => curve.controls().iter().map(|control| bits(control.point, control.weight)).collect(),
        // No curve has a weight of nought.
        _ => [piece.start(), piece.middle(), piece.end()].map(|point| bits(point, 0.0)).into_iter().collect(),
    };
    let backward = forward.iter().rev().copied().collect();
    forward.min(backward)
}

/// The numbers below `count`, in an order of which every beginning is evenly spread.
fn spread(count: usize) -> impl Iterator<Item = usize> {
    /// Steps of this share of a whole never bunch.
    const GOLDEN_SECTION: f64 = 0.618;
    // An odd stride comes to each number below a power of two once.
    let all = count.next_power_of_two();
    let stride = (GOLDEN_SECTION * all as f64) as usize | 1;
    (0..all).map(move |step| step.wrapping_mul(stride) % all).filter(move |&number| number < count)
}

/// The points at `distance` to the left and the right of a piece's middle.
pub fn beside(piece: &Piece, distance: f64) -> [Point; 2] {
    let (middle, tangent) = match piece {
        Piece::Curve(curve) => curve.pose(0.5),
        Piece::Segment(segment) => (segment.midpoint(), segment.mid_tangent()),
        Piece::Circle(circle) => {
            let [half, _] = circle.halves();
            (half.end, half.end_tangent())
        }
    };
    let across = tangent.turn_90() * distance;
    [middle + across, middle - across]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{ArcSeg, Bezier, Circle};

    #[test]
    fn a_lost_hole_a_turned_one_and_a_stray_one_are_all_seen() {
        let disc = |radius, clockwise| [Piece::Circle(Circle { center: Point::ZERO, radius, clockwise })];
        let [outline, hole, turned, stray] = [disc(9.0, false), disc(5.0, true), disc(5.0, false), disc(7.0, true)];
        let ring = [Area { loops: vec![&outline, &hole], rule: FillRule::NonZero }];
        let passes = |loops: &[&[Piece]]| {
            let outlines: Vec<_> = loops.iter().map(|&path| (0, path)).collect();
            let labels_of = |filled: &Filled| filled.iter().copied().collect();
            Sampler::new(&ring, 1e-5).check(&outlines, labels_of, Fineness::new(1e-5)).is_ok()
        };
        assert!(passes(&[&outline, &hole]));
        assert!(!passes(&[&outline]) && !passes(&[&outline, &turned]) && !passes(&[&outline, &hole, &stray]));
    }

    #[test]
    fn only_a_piece_and_its_copies_have_one_key() {
        let quartic =
            |y: f64| Bezier::polynomial([(0.0, 0.0), (1.0, 1.0), (2.0, y), (3.0, 1.0), (4.0, 0.0)].map(Point::from));
        let arc = ArcSeg { start: Point::ZERO, end: Point::new(4.0, 0.0), bulge: -0.5 };
        let parabola = Bezier::polynomial([arc.start, arc.midpoint(), arc.end]);
        let mut pieces = [quartic(1.0).into(), quartic(9.0).into(), Piece::from(arc), parabola.into()];
        let keys = pieces.each_ref().map(place_key);
        assert!(keys[0] != keys[1] && keys[2] != keys[3]);
        pieces[0].reverse();
        assert_eq!(place_key(&pieces[0]), keys[0]);
    }
}

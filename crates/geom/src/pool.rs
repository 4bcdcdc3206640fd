//! Boxes that come and go, in a k-d tree. Any number of them may coincide.
//!
//! The tree is built once over all boxes, and never changes its shape. Each node only notes whether any box below it
//! is in, so a search passes over the branches that are empty for now.

use std::collections::BinaryHeap;
use std::ops::ControlFlow;

use kurbo::{Point, Rect};
use smallvec::SmallVec;

use super::vectors::{greater, lesser};

#[derive(Clone, Copy, Default)]
struct Node {
    bounds: Rect,
    /// When the latest of the boxes below it came in; 0 if none is in.
    stamp: u32,
    /// Of a leaf.
    item: Option<u32>,
}

/// The boxes are known by their position in the list. At first, all are out.
pub struct Pool {
    /// The root is at 1, and the children of `i` are at `2i` and `2i + 1`.
    nodes: Vec<Node>,
    leaves: Vec<u32>,
    clock: u32,
}

/// Distances and boxes, the nearest first.
pub type Nearest = SmallVec<[(f64, usize); 8]>;

impl Pool {
    pub fn new(boxes: impl Iterator<Item = Rect>) -> Self {
        let mut items: Vec<(Rect, u32)> = boxes.zip(0..).collect();
        let nodes = vec![Node::default(); 2 * items.len().next_power_of_two()];
        let mut pool = Self { nodes, leaves: vec![0; items.len()], clock: 0 };
        pool.build(1, &mut items);
        pool
    }

    pub fn of_points(points: impl Iterator<Item = Point>) -> Self {
        Self::new(points.map(|point| Rect::from_points(point, point)))
    }

    /// With all its boxes in.
    pub fn filled(mut self) -> Self {
        self.clock = 1;
        for node in &mut self.nodes {
            node.stamp = u32::from(!self.leaves.is_empty());
        }
        self
    }

    fn build(&mut self, node: usize, items: &mut [(Rect, u32)]) {
        let sides = |bounds: &Rect| [bounds.x0, bounds.y0, bounds.x1, bounds.y1];
        let Some(&(first, item)) = items.first() else { return };
        let (mut low, mut high) = (sides(&first), sides(&first));
        for (bounds, _) in items.iter() {
            for (side, value) in sides(bounds).into_iter().enumerate() {
                low[side] = lesser(low[side], value);
                high[side] = greater(high[side], value);
            }
        }
        self.nodes[node].bounds = Rect::new(low[0], low[1], high[2], high[3]);
        if items.len() == 1 {
            self.nodes[node].item = Some(item);
            self.leaves[item as usize] = node as u32;
            return;
        }
        let side = (0..4).max_by(|&a, &b| (high[a] - low[a]).total_cmp(&(high[b] - low[b]))).unwrap_or(0);
        let middle = items.len() / 2;
        items.select_nth_unstable_by(middle, |a, b| sides(&a.0)[side].total_cmp(&sides(&b.0)[side]));
        let (lower, upper) = items.split_at_mut(middle);
        self.build(2 * node, lower);
        self.build(2 * node + 1, upper);
    }

    pub fn put_in(&mut self, item: usize) {
        self.clock += 1;
        self.restamp(item, self.clock);
    }

    pub fn take_out(&mut self, item: usize) {
        self.restamp(item, 0);
    }

    fn restamp(&mut self, item: usize, stamp: u32) {
        let mut node = self.leaves[item] as usize;
        self.nodes[node].stamp = stamp;
        while node > 1 {
            node /= 2;
            self.nodes[node].stamp = self.nodes[2 * node].stamp.max(self.nodes[2 * node + 1].stamp);
        }
    }

    pub fn nearest(&self, point: Point, count: usize) -> Nearest {
        let mut found = Nearest::new();
        let square = self.square_distance(1, point);
        match self.nodes[1].item {
            _ if square == f64::INFINITY => {}
            Some(only) => found.push((square, only as usize)),
            None => {
                let mut reach = f64::INFINITY;
                self.descend(1, point, count, &mut found, &mut reach);
            }
        }
        found.into_iter().map(|(square, item)| (square.sqrt(), item)).collect()
    }

    fn square_distance(&self, node: usize, point: Point) -> f64 {
        let Node { bounds, stamp, .. } = &self.nodes[node];
        let within = |value: f64, low: f64, high: f64| lesser(greater(value, low), high);
        let nearest = Point::new(within(point.x, bounds.x0, bounds.x1), within(point.y, bounds.y0, bounds.y1));
        if *stamp == 0 { f64::INFINITY } else { point.distance_squared(nearest) }
    }

    /// `reach` is the square of the distance from which a box is no longer among the `count` nearest.
    fn descend(&self, node: usize, point: Point, count: usize, found: &mut Nearest, reach: &mut f64) {
        let left = (self.square_distance(2 * node, point), 2 * node);
        let right = (self.square_distance(2 * node + 1, point), 2 * node + 1);
        for (square, child) in if left.0 <= right.0 { [left, right] } else { [right, left] } {
            match self.nodes[child].item {
                _ if square >= *reach => return,
                Some(item) => *reach = keep_among_nearest(found, count, (square, item as usize)),
                None => self.descend(child, point, count, found, reach),
            }
        }
    }

    /// Visits the boxes that hold `area`, the latest to come in first, until `visit` breaks.
    pub fn around(&self, area: Rect, mut visit: impl FnMut(usize) -> ControlFlow<()>) {
        let holding = |node: usize| {
            let Node { bounds, stamp, .. } = self.nodes[node];
            (stamp > 0 && bounds.contains_rect(area)).then_some((stamp, node))
        };
        let mut waiting: BinaryHeap<(u32, usize)> = BinaryHeap::new();
        let mut next = holding(1);
        while let Some((_, node)) = next {
            let children = match self.nodes[node].item {
                Some(item) if visit(item as usize).is_break() => return,
                Some(_) => [None, None],
                None => [holding(2 * node), holding(2 * node + 1)],
            };
            // The way mostly leads straight on to the later child, which then need not go through the heap.
            waiting.extend(children[0].min(children[1]));
            next = children[0].max(children[1]);
            if waiting.peek().copied() > next {
                waiting.extend(next);
                next = waiting.pop();
            }
        }
    }
}

/// Puts `new` in its place in a list of at most `count`. Returns the distance that the next one has to beat.
#[inline]
fn keep_among_nearest(found: &mut Nearest, count: usize, new: (f64, usize)) -> f64 {
    if found.len() < count {
        found.push(new);
    }
    // The farther ones move back by one, and the last of a full list drops out.
    let found = &mut found[..];
    let mut at = found.len() - 1;
    while at > 0 && found[at - 1].0 > new.0 {
        found[at] = found[at - 1];
        at -= 1;
    }
    found[at] = new;
    found.get(count - 1).map_or(f64::INFINITY, |farthest| farthest.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_nearest_are_among_those_that_are_in() {
        let mut random = fastrand::Rng::with_seed(2);
        // On a small grid, many coincide.
        let points: Vec<Point> = (0..200).map(|_| Point::new(random.u8(..12).into(), random.u8(..12).into())).collect();
        let mut pool = Pool::of_points(points.iter().copied());
        let mut is_in = vec![false; points.len()];
        assert!(pool.nearest(Point::ZERO, 3).is_empty());
        for _ in 0..600 {
            let item = random.usize(..points.len());
            is_in[item] = !is_in[item];
            if is_in[item] {
                pool.put_in(item)
            } else {
                pool.take_out(item)
            }
            let from = Point::new(12.0 * random.f64(), 12.0 * random.f64());
            let mut distances: Vec<f64> =
                (0..points.len()).filter(|&i| is_in[i]).map(|i| from.distance_squared(points[i]).sqrt()).collect();
            distances.sort_by(f64::total_cmp);
            distances.truncate(5);
            let found = pool.nearest(from, 5);
            assert!(found.iter().all(|&(_, item)| is_in[item]));
            assert_eq!(Vec::from_iter(found.iter().map(|&(distance, _)| distance)), distances);
        }
    }

    #[test]
    fn boxes_around_an_area_come_latest_first() {
        let sizes = [5.0, 1.0, 4.0, 3.0, 6.0];
        let mut pool = Pool::new(sizes.iter().map(|&size| Rect::new(-size, -size, size, size)));
        [2, 0, 1, 3].into_iter().for_each(|item| pool.put_in(item));
        let mut visited = Vec::new();
        pool.around(Rect::new(0.0, 0.0, 2.0, 2.0), |item| {
            visited.push(item);
            ControlFlow::Continue(())
        });
        assert_eq!(visited, [3, 0, 2]);
    }

    #[test]
    fn an_empty_pool_has_nothing_even_when_filled() {
        assert!(Pool::of_points(std::iter::empty()).filled().nearest(Point::ZERO, 1).is_empty());
    }
}

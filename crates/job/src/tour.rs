//! A short way through stops that have to keep some order: nearest neighbour, then local improvement.
//!
//! A loop may start at any of its vertices, so the order and the starts depend on each other. They are improved in
//! turns: the best starts for the order, and then small changes of the order that keep its rules.

use arcwise_geom::parallel::Grain;
use arcwise_geom::{Pool, parallel};
use kurbo::Point;
use smallvec::SmallVec;

/// The searches look at so many of a stop's ways; the last choice is among all of them.
const SAMPLED_WAYS: usize = 8;
const NEIGHBOURS: usize = 8;
/// No change reaches over more stops than this, so that the work stays linear.
const WINDOW: usize = 400;
/// A part is moved together with its holes, up to so many stops.
const LONGEST_RUN: usize = 64;
const ROUNDS: usize = 3;
/// A change must save this many mm.
const LEAST_GAIN: f64 = 1e-6;

/// Where a cut starts and ends.
pub type Way = [Point; 2];

#[derive(Default)]
pub struct Stop {
    /// One for each vertex of a loop, or for each direction of an open path.
    pub ways: Vec<Way>,
    /// The stops that have to come before it, and after it.
    pub earlier: SmallVec<[usize; 2]>,
    pub later: SmallVec<[usize; 2]>,
}

impl Stop {
    fn sampled(&self) -> impl Iterator<Item = usize> + use<> {
        (0..self.ways.len()).step_by(self.ways.len().div_ceil(SAMPLED_WAYS))
    }

    /// The way that has the ends of `way` the other way round.
    fn opposite(&self, way: usize) -> Option<usize> {
        let [start, end] = self.ways[way];
        if start == end { Some(way) } else { (self.ways.len() == 2).then_some(1 - way) }
    }
}

#[derive(Clone, Copy)]
pub struct Visit {
    pub stop: usize,
    pub way: usize,
}

/// The visits `from..to`, which may move elsewhere together.
struct Run {
    from: usize,
    to: usize,
    ends: [Option<Point>; 2],
    /// The travel that the tour saves without them.
    saved: f64,
}

struct Tour<'a> {
    stops: &'a [Stop],
    visits: Vec<Visit>,
    /// Of each stop among the visits.
    positions: Vec<usize>,
    /// Where the head stands at first, if that counts.
    origin: Option<Point>,
}

/// Every stop once. The search starts near `from`; the way from there counts if `is_on_the_way`.
pub fn tour(stops: &[Stop], from: Point, is_on_the_way: bool) -> Vec<Visit> {
    let visits = nearest_first(stops, from);
    let mut tour = Tour { stops, visits, positions: vec![0; stops.len()], origin: is_on_the_way.then_some(from) };
    tour.renumber(0, stops.len());
    for _ in 0..ROUNDS {
        tour.choose_ways();
        let neighbours = tour.neighbours();
        let order: Vec<usize> = tour.visits.iter().map(|visit| visit.stop).collect();
        let improved = order.into_iter().filter(|&stop| tour.improve(stop, &neighbours[stop]));
        if improved.count() == 0 {
            break;
        }
    }
    tour.choose_ways();
    tour.visits
}

fn nearest_first(stops: &[Stop], mut at: Point) -> Vec<Visit> {
    let entries: Vec<Visit> =
        stops.iter().enumerate().flat_map(|(stop, own)| own.sampled().map(move |way| Visit { stop, way })).collect();
    let of_stop = |stop: usize| {
        let first = entries.partition_point(|entry| entry.stop < stop);
        first..first + stops[stop].sampled().count()
    };
    let mut pool = Pool::of_points(entries.iter().map(|entry| stops[entry.stop].ways[entry.way][0]));
    let mut waits_for: Vec<usize> = stops.iter().map(|stop| stop.earlier.len()).collect();
    let (mut ready, mut visits): (Vec<usize>, _) =
        ((0..stops.len()).filter(|&stop| waits_for[stop] == 0).collect(), Vec::new());
    loop {
        for entry in ready.drain(..).flat_map(of_stop) {
            pool.put_in(entry);
        }
        let Some(visit) = pool.nearest(at, 1).first().map(|&(_, entry)| entries[entry]) else { return visits };
        for entry in of_stop(visit.stop) {
            pool.take_out(entry);
        }
        for &later in &stops[visit.stop].later {
            waits_for[later] -= 1;
            if waits_for[later] == 0 {
                ready.push(later);
            }
        }
        at = stops[visit.stop].ways[visit.way][1];
        visits.push(visit);
    }
}

/// The distance between two points. It is zero before the first stop and after the last.
fn travel(from: Option<Point>, to: Option<Point>) -> f64 {
    if let (Some(from), Some(to)) = (from, to) { from.distance(to) } else { 0.0 }
}

impl Tour<'_> {
    fn way(&self, visit: Visit) -> Way {
        self.stops[visit.stop].ways[visit.way]
    }

    /// The two ends of the travel that leads to `position`.
    fn hop(&self, position: usize) -> [Option<Point>; 2] {
        let from = position.checked_sub(1).map(|before| self.way(self.visits[before])[1]).or(self.origin);
        [from, self.visits.get(position).map(|&visit| self.way(visit)[0])]
    }

    fn renumber(&mut self, from: usize, to: usize) {
        for position in from..to {
            self.positions[self.visits[position].stop] = position;
        }
    }

    /// The best ways for the present order: by dynamic programming among a sample, and then each among all.
    fn choose_ways(&mut self) {
        // A way, the least travel up to it, and the step before it.
        let mut steps = Vec::<(Visit, f64, usize)>::new();
        let mut previous = 0..0;
        for &Visit { stop, way: present } in &self.visits {
            let first = steps.len();
            for way in self.stops[stop].sampled().filter(|&way| way != present).chain([present]) {
                let start = self.stops[stop].ways[way][0];
                let via = |step: usize| (steps[step].1 + self.way(steps[step].0)[1].distance(start), step);
                let best = previous.clone().map(via).min_by(|a, b| a.0.total_cmp(&b.0));
                let (length, before) = best.unwrap_or((travel(self.origin, Some(start)), 0));
                steps.push((Visit { stop, way }, length, before));
            }
            previous = first..steps.len();
        }
        let mut step = previous.min_by(|&a, &b| steps[a].1.total_cmp(&steps[b].1)).unwrap_or(0);
        for visit in self.visits.iter_mut().rev() {
            (*visit, _, step) = steps[step];
        }
        for position in 0..self.visits.len() {
            let stop = self.visits[position].stop;
            let around = [self.hop(position)[0], self.hop(position + 1)[1]];
            self.visits[position].way = self.best_way(stop, 0..self.stops[stop].ways.len(), around).1;
        }
    }

    fn best_way(&self, stop: usize, ways: impl Iterator<Item = usize>, [from, to]: [Option<Point>; 2]) -> (f64, usize) {
        let cost = |way: usize| {
            let [start, end] = self.stops[stop].ways[way];
            (travel(from, Some(start)) + travel(Some(end), to), way)
        };
        ways.map(cost).min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or((f64::INFINITY, 0))
    }

    /// For each stop, those that now start or end near where it does.
    fn neighbours(&self) -> Vec<SmallVec<[u32; 2 * NEIGHBOURS]>> {
        let ends = |stop: usize| {
            let [start, end] = self.way(self.visits[self.positions[stop]]);
            std::iter::once(start).chain((end != start).then_some(end))
        };
        let points: Vec<(Point, u32)> =
            (0..self.stops.len()).flat_map(|stop| ends(stop).map(move |point| (point, stop as u32))).collect();
        let pool = Pool::of_points(points.iter().map(|&(point, _)| point)).filled();
        let near = |stop: usize| {
            ends(stop).flat_map(|point| pool.nearest(point, NEIGHBOURS)).map(|(_, at)| points[at].1).collect()
        };
        parallel::map(Grain::Fine, 0..self.stops.len(), near)
    }

    /// Makes the first change that brings `stop` beside a neighbour and shortens the tour.
    fn improve(&mut self, stop: usize, neighbours: &[u32]) -> bool {
        let own = self.positions[stop];
        let mut runs: SmallVec<[(usize, usize); 8]> = smallvec::smallvec![(own, own + 1), self.part_at(own)];
        for length in [2, 3] {
            runs.extend((own + length <= self.visits.len()).then_some((own, own + length)));
            runs.extend((own + 1).checked_sub(length).map(|first| (first, own + 1)));
        }
        runs.dedup();

        // A change that pays makes some travel shorter than one that it replaces.
        let longest = [own, own + 1].map(|position| self.hop(position)).map(|[from, to]| travel(from, to));
        let ends = self.way(self.visits[own]);
        let is_near = |&other: &usize| {
            let is_shorter = |point: &Point| ends.iter().any(|end| end.distance(*point) < longest[0].max(longest[1]));
            (1..=WINDOW).contains(&other.abs_diff(own)) && self.way(self.visits[other]).iter().any(is_shorter)
        };
        let others: SmallVec<[usize; 2 * NEIGHBOURS]> =
            neighbours.iter().map(|&other| self.positions[other as usize]).filter(is_near).collect();
        let runs: SmallVec<[Run; 8]> = runs.into_iter().map(|(from, to)| self.run(from, to)).collect();
        let mut tried: SmallVec<[usize; 6 * NEIGHBOURS]> = SmallVec::new();
        others.into_iter().any(|other| {
            let (low, high) = (own.min(other), own.max(other));
            // Neighbours on the sheet are often neighbours in the tour, and so bring the same places.
            let first_new = tried.len();
            for place in [other, other + 1, self.part_at(other).0] {
                if !tried.contains(&place) {
                    tried.push(place);
                }
            }
            self.reverse(low + 1, high + 1)
                || self.reverse(low, high)
                || runs.iter().any(|run| tried[first_new..].iter().any(|&place| self.shift(run, place)))
        })
    }

    fn run(&self, from: usize, to: usize) -> Run {
        let ([before, first], [last, after]) = (self.hop(from), self.hop(to));
        let saved = travel(before, first) + travel(last, after) - travel(before, after);
        Run { from, to, ends: [first, last], saved }
    }

    /// The run of the visit at `position`, and of those just before it that it waits for.
    fn part_at(&self, position: usize) -> (usize, usize) {
        let leads_here =
            |at: &usize| self.stops[self.visits[*at].stop].later.iter().any(|&later| self.positions[later] <= position);
        (position - (0..position).rev().take(LONGEST_RUN).take_while(leads_here).count(), position + 1)
    }

    /// Runs through the visits `from..to` backwards, if that is shorter and allowed (2-opt).
    fn reverse(&mut self, from: usize, to: usize) -> bool {
        let ([before, first], [last, after]) = (self.hop(from), self.hop(to));
        let gain = travel(before, first) + travel(last, after) - travel(before, last) - travel(first, after);
        let is_free = |visit: &Visit| {
            let stop = &self.stops[visit.stop];
            stop.opposite(visit.way).is_some() && stop.later.iter().all(|&later| self.positions[later] >= to)
        };
        if gain < LEAST_GAIN || !self.visits[from..to].iter().all(is_free) {
            return false;
        }
        self.visits[from..to].reverse();
        for visit in &mut self.visits[from..to] {
            visit.way = self.stops[visit.stop].opposite(visit.way).unwrap_or(visit.way);
        }
        self.renumber(from, to);
        true
    }

    /// Moves a run in front of the visit at `place`, if that is shorter and allowed (Or-opt).
    fn shift(&mut self, run: &Run, place: usize) -> bool {
        let Run { from, to, ends: [first, last], saved } = *run;
        if (from..=to).contains(&place) {
            return false;
        }
        let [left, right] = self.hop(place);
        let saved = saved + travel(left, right);
        let Visit { stop, way } = self.visits[from];
        let (cost, way) = if to - from == 1 {
            self.best_way(stop, self.stops[stop].sampled().chain([way]), [left, right])
        } else {
            (travel(left, first) + travel(last, right), way)
        };
        let passed = if place < from { place..from } else { to..place };
        let is_free = |visit: &Visit| {
            let stop = &self.stops[visit.stop];
            let bound = if place < from { &stop.earlier } else { &stop.later };
            bound.iter().all(|&other| !passed.contains(&self.positions[other]))
        };
        if saved - cost < LEAST_GAIN || !self.visits[from..to].iter().all(is_free) {
            return false;
        }
        self.visits[from].way = way;
        if place < from {
            self.visits[place..to].rotate_right(to - from);
        } else {
            self.visits[from..place].rotate_left(to - from);
        }
        self.renumber(from.min(place), to.max(place));
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(point: Point) -> Stop {
        Stop { ways: vec![[point; 2]], ..Stop::default() }
    }

    fn length(stops: &[Stop], visits: &[Visit]) -> f64 {
        let way = |visit: &Visit| stops[visit.stop].ways[visit.way];
        visits.windows(2).map(|pair| way(&pair[0])[1].distance(way(&pair[1])[0])).sum()
    }

    #[test]
    fn it_keeps_every_rule_and_beats_going_to_the_nearest() {
        let mut random = fastrand::Rng::with_seed(3);
        let mut stops: Vec<Stop> =
            (0..300).map(|_| at(Point::new(100.0 * random.f64(), 100.0 * random.f64()))).collect();
        for _ in 0..40 {
            let later = random.usize(1..stops.len());
            let earlier = random.usize(..later);
            stops[earlier].later.push(later);
            stops[later].earlier.push(earlier);
        }
        let visits = tour(&stops, Point::ZERO, false);
        let position = |stop: usize| visits.iter().position(|visit| visit.stop == stop).unwrap();
        assert_eq!(visits.len(), stops.len());
        assert!((0..stops.len()).all(|stop| stops[stop].later.iter().all(|&later| position(stop) < position(later))));
        assert!(length(&stops, &visits) < 0.95 * length(&stops, &nearest_first(&stops, Point::ZERO)));
    }

    #[test]
    fn parallel_slits_are_cut_to_and_fro() {
        let slit = |row: i32| {
            let [left, right] = [0.0, 50.0].map(|x| Point::new(x, f64::from(row * 3 % 7)));
            Stop { ways: vec![[left, right], [right, left]], ..Stop::default() }
        };
        let stops: Vec<Stop> = (0..7).map(slit).collect();
        assert_eq!(length(&stops, &tour(&stops, Point::ZERO, true)), 6.0);
    }

    #[test]
    fn a_loop_starts_at_its_best_vertex_even_if_that_is_not_sampled() {
        let ring = Stop { ways: (0..100).map(|x| [Point::new(x.into(), 1.0); 2]).collect(), ..Stop::default() };
        assert_eq!(tour(&[ring], Point::new(37.0, 0.0), true)[0].way, 37);
    }
}

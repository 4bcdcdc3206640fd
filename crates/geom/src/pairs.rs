//! Finds the segments that come near each other.
//!
//! The plane is split until a sweep over the boxes of what is left is quick. Boxes cannot tell concentric circles or
//! diagonal hatching apart, so where no axis will do, it is split along the line or circle of one of the segments.

use std::collections::HashSet;

use kurbo::Rect;
use smallvec::SmallVec;

use super::arc_seg::ArcSeg;
pub use super::sweep::Pair;
use super::sweep::Sweep;

/// So few segments are compared pair by pair.
const LEAF: usize = 12;
/// Among more than this, only the first of exact copies is compared with later segments.
const PILE: usize = 64;
/// A split is good enough if its larger side holds at most this share of the segments…
const GOOD: f64 = 0.62;
/// …and is better than none if that holds at most this share.
const POOR: f64 = 0.9;
/// How many segments are tried as splitters.
const SPLITTERS: usize = 5;
/// How many segments a split is judged by.
const SAMPLE: usize = 31;
/// Larger sets are shared between threads.
const PARALLEL: usize = 4096;
/// A segment that reaches over a splitter by no more than this, in mm, only touches it.
const TOUCH: f64 = 1e-9;

type PairTest<'a> = &'a (dyn Fn(usize, usize) -> bool + Sync);

/// Whether two segments are of one family.
pub type Kinship<'a> = PairTest<'a>;

pub struct PairSearch<'a, F> {
    pub segments: &'a [ArcSeg],
    /// Pairs that come this near are found. With 0, all that cross are, but not all that only touch.
    pub distance: f64,
    /// A pair is looked at only if this holds for one of the two.
    pub is_active: &'a (dyn Fn(usize) -> bool + Sync),
    /// The caller's own test of a pair whose boxes are near enough.
    pub accepts: F,
    /// In a crowd that no splitter can part, a segment is paired with only so many of the earliest. It is told the
    /// size of the crowd.
    pub most_partners: fn(usize) -> usize,
}

/// A search that has given up in a crowd.
#[derive(Debug)]
pub struct Crowded<T> {
    /// What it has found all the same.
    pub partial: Vec<T>,
    /// The sets of segments or paths in which something was left out.
    pub crowds: Vec<Vec<usize>>,
}

/// All that there is to find, unless the search has given up.
pub type Searched<T> = Result<Vec<T>, Crowded<T>>;

#[derive(Default)]
struct Pairs {
    list: Vec<Pair>,
    crowds: Vec<Vec<usize>>,
}

enum Splitter {
    X(f64),
    Y(f64),
    /// This far to the left of a segment's line or circle.
    Along(ArcSeg, f64),
}

impl<F: Fn(usize, usize) -> bool + Sync> PairSearch<'_, F> {
    /// Sorted by their later segment, each once.
    pub fn pairs(&self) -> Searched<Pair> {
        self.pairs_within(|_| 0)
    }

    /// Only the pairs whose segments are in one group.
    pub fn pairs_within(&self, group: impl Fn(usize) -> u64) -> Searched<Pair> {
        self.pairs_of_strangers(group, &|_, _| false)
    }

    /// The same, where `accepts` takes no two that `are_kin`. A dense path then costs nothing where it is alone.
    pub fn pairs_of_strangers(&self, group: impl Fn(usize) -> u64, are_kin: Kinship) -> Searched<Pair> {
        let Self { segments, distance, is_active, ref accepts, most_partners } = *self;
        PairSearch::<PairTest> { segments, distance, is_active, accepts, most_partners }.search(&group, are_kin)
    }
}

/// The search itself is compiled once, and not for each caller's test.
impl PairSearch<'_, PairTest<'_>> {
    fn search(&self, group: &dyn Fn(usize) -> u64, are_kin: Kinship) -> Searched<Pair> {
        let reach = self.distance / 2.0;
        let boxes: Vec<Rect> = self.segments.iter().map(|segment| segment.bounds().inflate(reach, reach)).collect();
        let mut members: Vec<u32> = (0..boxes.len() as u32).collect();
        let groups: Vec<u64> = (0..boxes.len()).map(group).collect();
        members.sort_by_key(|&member| groups[member as usize]);
        let mut pairs = Pairs::default();
        for members in members.chunk_by(|&a, &b| groups[a as usize] == groups[b as usize]) {
            self.among(&boxes, are_kin, members.to_vec(), &mut pairs);
        }
        pairs.list.sort_unstable_by_key(|&(earlier, later)| (later, earlier));
        pairs.list.dedup();
        if pairs.crowds.is_empty() {
            Ok(pairs.list)
        } else {
            Err(Crowded { partial: pairs.list, crowds: pairs.crowds })
        }
    }

    fn among(&self, boxes: &[Rect], are_kin: Kinship, members: Vec<u32>, pairs: &mut Pairs) {
        let is_one_family = members.iter().all(|&member| are_kin(members[0] as usize, member as usize));
        if is_one_family || !members.iter().any(|&member| (self.is_active)(member as usize)) {
            return;
        }
        let sweep = Sweep { boxes, margin: TOUCH, is_active: self.is_active, are_kin };
        if let Some(near) = sweep.overlaps(&members, |a, b| self.segments[a].end == self.segments[b].start) {
            let is_accepted = |&(earlier, later): &Pair| self.is_pair(earlier, later);
            return pairs.list.extend(near.into_iter().filter(is_accepted));
        }
        let Some([first, second]) = self.split(boxes, &members) else { return self.compare(boxes, members, pairs) };
        let is_large = members.len() > PARALLEL;
        drop(members);
        if is_large {
            let mut other = Pairs::default();
            crate::parallel::join(
                || self.among(boxes, are_kin, first, pairs),
                || self.among(boxes, are_kin, second, &mut other),
            );
            pairs.list.append(&mut other.list);
            pairs.crowds.append(&mut other.crowds);
        } else {
            self.among(boxes, are_kin, first, pairs);
            self.among(boxes, are_kin, second, pairs);
        }
    }

    fn is_pair(&self, earlier: u32, later: u32) -> bool {
        let (earlier, later) = (earlier as usize, later as usize);
        let [a, b] = [&self.segments[earlier], &self.segments[later]];
        // Most pairs are neighbours in a path.
        let is_near = a.end == b.start || !a.is_clear_of(b, self.distance + TOUCH);
        is_near && (self.accepts)(earlier, later)
    }

    fn compare(&self, boxes: &[Rect], members: Vec<u32>, pairs: &mut Pairs) {
        // The earlier members, and the active ones among them.
        let mut all = SmallVec::<[u32; 2 * LEAF]>::new();
        let mut active = SmallVec::<[u32; 2 * LEAF]>::new();
        let most_partners = (self.most_partners)(members.len());
        let mut is_crowd = false;
        let mut seen = HashSet::new();
        for &later in &members {
            let own = boxes[later as usize].inflate(TOUCH, TOUCH);
            let is_active = (self.is_active)(later as usize);
            let mut partners = if is_active { &all } else { &active }
                .iter()
                .filter(|&&earlier| own.overlaps(boxes[earlier as usize]) && self.is_pair(earlier, later));
            pairs.list.extend(partners.by_ref().take(most_partners).map(|&earlier| (earlier, later)));
            is_crowd = is_crowd || partners.next().is_some();
            let ArcSeg { start, end, bulge } = self.segments[later as usize];
            let shape = [start.x, start.y, end.x, end.y, bulge].map(f64::to_bits);
            if members.len() > PILE && most_partners < members.len() && !seen.insert((shape, is_active)) {
                is_crowd = true;
                continue;
            }
            all.push(later);
            if is_active {
                active.push(later);
            }
        }
        if is_crowd {
            pairs.crowds.push(members.into_iter().map(|member| member as usize).collect());
        }
    }

    /// The members on each side of the best splitter. Those that it meets are on both.
    fn split(&self, boxes: &[Rect], members: &[u32]) -> Option<[Vec<u32>; 2]> {
        if members.len() <= LEAF {
            return None;
        }
        let count = SAMPLE.min(members.len());
        let sample: SmallVec<[u32; SAMPLE]> =
            (0..count).map(|i| members[(2 * i + 1) * members.len() / (2 * count)]).collect();
        let median = |value: &dyn Fn(usize) -> f64| {
            let mut values: SmallVec<[f64; SAMPLE]> = sample.iter().map(|&member| value(member as usize)).collect();
            let (below, middle, _) = values.select_nth_unstable_by(count / 2, f64::total_cmp);
            (below.iter().copied().fold(f64::NEG_INFINITY, f64::max) + *middle) / 2.0
        };
        // The share of the sample on the larger side, and half of what lies on both.
        let cost = |splitter: &Splitter| {
            let sides = sample.iter().map(|&member| self.sides(boxes, splitter, member as usize));
            let [first, second] =
                sides.fold([0, 0], |[a, b], [is_a, is_b]| [a + usize::from(is_a), b + usize::from(is_b)]);
            (first.max(second) as f64 + (first + second - count) as f64 / 2.0) / count as f64
        };
        let axes = [Splitter::X(median(&|i| boxes[i].center().x)), Splitter::Y(median(&|i| boxes[i].center().y))];
        let [x, y] = axes.map(|splitter| (cost(&splitter), splitter));
        let mut best = if x.0 <= y.0 { x } else { y };
        // Trying carriers costs as much as comparing a few dozen segments.
        let tries = if members.len() > 3 * LEAF { SPLITTERS } else { 0 };
        for carrier in (0..tries).map(|i| self.segments[sample[(2 * i + 1) * count / (2 * SPLITTERS)] as usize]) {
            if best.0 <= GOOD {
                break;
            }
            for level in [median(&|i| carrier.offset_of(self.segments[i].midpoint())), 0.0] {
                let splitter = Splitter::Along(carrier, level);
                let found = cost(&splitter);
                if found < best.0 {
                    best = (found, splitter);
                }
            }
        }
        let mut halves = [(); 2].map(|()| Vec::with_capacity(members.len() * 2 / 3));
        for &member in members {
            for (half, is_in) in halves.iter_mut().zip(self.sides(boxes, &best.1, member as usize)) {
                if is_in {
                    half.push(member);
                }
            }
        }
        // Comparing each half pair by pair must be less work than comparing the whole.
        let work: f64 = halves.iter().map(|half| (half.len() as f64 / members.len() as f64).powi(2)).sum();
        (work < POOR).then_some(halves)
    }

    fn sides(&self, boxes: &[Rect], splitter: &Splitter, index: usize) -> [bool; 2] {
        let (low, high) = match *splitter {
            Splitter::X(x) => (boxes[index].x0 - x, boxes[index].x1 - x),
            Splitter::Y(y) => (boxes[index].y0 - y, boxes[index].y1 - y),
            Splitter::Along(carrier, level) => {
                let (low, high) = self.segments[index].offsets_from(&carrier);
                (low - level - self.distance / 2.0, high - level + self.distance / 2.0)
            }
        };
        let sides = [low < -TOUCH, high > TOUCH];
        if sides == [false; 2] { [true; 2] } else { sides }
    }
}

#[cfg(test)]
mod tests {
    use kurbo::{Point, Vec2};

    use super::*;
    use crate::distance_between;

    fn search(segments: &[ArcSeg], distance: f64, most_partners: fn(usize) -> usize) -> Searched<Pair> {
        let accepts = |a: usize, b: usize| distance_between(&segments[a], &segments[b]) <= distance;
        PairSearch { segments, distance, is_active: &|_| true, accepts, most_partners }.pairs()
    }

    #[test]
    fn it_finds_what_comparing_all_finds() {
        let mut random = fastrand::Rng::with_seed(1);
        let scattered: Vec<ArcSeg> = (0..300)
            .map(|_| {
                let start = Point::new(50.0 * random.f64(), 50.0 * random.f64());
                let end = start + Vec2::from_angle(7.0 * random.f64()) * (0.1 + 20.0 * random.f64().powi(3));
                ArcSeg { start, end, bulge: random.f64() - 0.5 }
            })
            .collect();
        // Their boxes all overlap, so only a split along a circle parts them.
        let half_circle = |radius: f64| ArcSeg { start: (radius, 0.0).into(), end: (-radius, 0.0).into(), bulge: 1.0 };
        let concentric: Vec<ArcSeg> = (1..300).map(|step| half_circle(f64::from(step) + 0.8 * random.f64())).collect();
        for segments in [scattered, concentric] {
            let all = (0..segments.len() as u32).flat_map(|later| (0..later).map(move |earlier| (earlier, later)));
            let near: Vec<Pair> =
                all.filter(|&(a, b)| distance_between(&segments[a as usize], &segments[b as usize]) <= 0.5).collect();
            let found = search(&segments, 0.5, |all| all);
            assert!(near.len() > 10);
            assert_eq!(found.unwrap(), near);
        }
    }

    #[test]
    fn a_crowd_is_cut_short_and_reported() {
        let through_origin = |step: i32| {
            let along = Vec2::from_angle(f64::from(step) / 200.0);
            ArcSeg::line((-along).to_point(), along.to_point())
        };
        let found = search(&Vec::from_iter((0..500).map(through_origin)), 0.01, |_| 3).unwrap_err();
        assert!(!found.crowds.is_empty() && found.partial.len() < 500 * 499 / 20);
    }

    #[test]
    fn only_pairs_of_one_group_with_an_active_member_count() {
        let segments = [ArcSeg::line((0.0, 0.0).into(), (1.0, 1.0).into()); 4];
        let search = PairSearch {
            segments: &segments,
            distance: 0.1,
            is_active: &|index| index == 0,
            accepts: |_, _| true,
            most_partners: |_| 9,
        };
        assert_eq!(search.pairs_within(|index| index as u64 % 2).unwrap(), [(0, 2)]);
    }
}

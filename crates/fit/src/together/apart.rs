//! Apart stays apart: finds the crossings that a fit has made, and narrows the tolerance around them.
//!
//! Two curves that pass within a tolerance of each other may each be fitted toward the other, and then cross. Such a
//! place gets a pinch, which is a disc with less room, and its paths are fitted again.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use arcwise_geom::parallel::Grain;
use arcwise_geom::{ArcSeg, Pair, PairSearch, Piece, parallel, segment_crossings, stretches};
use kurbo::{Affine, Point};

use super::contact::{ACCURACY, Crossing, IndexedPath, is_end_of};
use super::paths::Paths;
use crate::fitted::Fitted;
use crate::pinches::{Pinch, Pinches};

/// In a tip, the sides of the input count as touching only once the room has come down to this share of the tolerance.
const ROOM_IN_TIP: f64 = 0.013;
/// A pinch takes the room to this share of what it was.
const NARROWING: f64 = 1.0 / 3.0;
/// Two paths with this share of the tolerance each cannot cross unless they touch.
const LEAST_ROOM: f64 = 0.004;
/// Two segments with so many crossings each lie in a tangle, where parting them would take quadratic time.
const TANGLED: usize = 12;

/// One appearance of a path on the sheet.
#[derive(Clone, Copy)]
struct Placed {
    path: usize,
    map: Affine,
}

/// The output on the sheet.
struct Output {
    placed: Vec<Placed>,
    segments: Vec<ArcSeg>,
    /// For each segment, its index in `placed`, and whether the fit has moved it.
    owners: Vec<(u32, bool)>,
}

impl Output {
    /// Adds a segment of the path that is placed next.
    fn push(&mut self, segment: ArcSeg, is_moved: bool) {
        if segment.start != segment.end {
            self.segments.push(segment);
            self.owners.push((self.placed.len() as u32, is_moved));
        }
    }

    /// Leaves out the crossings between segments, or between whole paths, that both cross a great deal.
    fn without_tangles(&self, mut pairs: Vec<Pair>) -> Vec<Pair> {
        let owner = |segment: usize| self.owners[segment].0 as usize;
        let (mut counts, mut excess) = (vec![0; self.segments.len()], vec![0isize; self.placed.len()]);
        for segment in pairs.iter().flat_map(|&(a, b)| [a as usize, b as usize]) {
            counts[segment] += 1;
            excess[owner(segment)] += 1;
        }
        for segment in 0..self.segments.len() {
            excess[owner(segment)] -= TANGLED as isize / 2;
        }
        let is_tangled = |segment: u32| counts[segment as usize] >= TANGLED || excess[owner(segment as usize)] > 0;
        pairs.retain(|&(a, b)| !(is_tangled(a) && is_tangled(b)));
        pairs
    }
}

pub struct Apart<'a> {
    paths: &'a dyn Paths,
    tolerance: f64,
    round: u32,
    pinches: BTreeMap<usize, Arc<Pinches>>,
    /// The input of the paths that have a crossing.
    inputs: HashMap<usize, IndexedPath<'a>>,
    /// A new crossing of the last search, and one that no pinch could undo.
    latest: Option<Point>,
    stubborn: Option<Point>,
}

impl<'a> Apart<'a> {
    pub fn new(paths: &'a dyn Paths, tolerance: f64) -> Self {
        Self {
            paths,
            tolerance,
            round: 0,
            pinches: BTreeMap::new(),
            inputs: HashMap::new(),
            latest: None,
            stubborn: None,
        }
    }

    pub fn left_crossing(&self) -> Option<Point> {
        self.stubborn.or(self.latest)
    }

    /// Of each path that has any.
    pub fn pinches(&self) -> &BTreeMap<usize, Arc<Pinches>> {
        &self.pinches
    }

    /// The paths that have to be fitted again. `changed` are those that were fitted since the last search.
    pub fn pinch_new_crossings(&mut self, fits: &[Option<Box<Fitted>>], changed: &[usize]) -> Vec<usize> {
        if self.round == 0 && fits.iter().all(Option::is_none) {
            return Vec::new();
        }
        self.round += 1;
        let sheet = self.sheet(fits);
        let crossings = self.new_crossings(&sheet, changed);
        let mut added: BTreeMap<usize, Vec<Pinch>> = BTreeMap::new();
        self.latest = crossings.first().map(|&(at, _)| at);
        for (at, pair) in crossings {
            // A crossing that keeps slipping out of its pinch gets ever wider ones.
            let shorter = sheet.segments[pair[0]].length().min(sheet.segments[pair[1]].length());
            let radius = (shorter / 2.0 + 2.0 * self.tolerance) * f64::from(self.round);
            let mut is_pinched = false;
            for (owner, _) in pair.map(|index| sheet.owners[index]).into_iter().filter(|&(_, is_moved)| is_moved) {
                let Placed { path, map } = sheet.placed[owner as usize];
                let center = map.inverse() * at;
                let before = self.room_at(Placed { path, map }, at);
                if before > LEAST_ROOM * self.tolerance {
                    let room = NARROWING * before;
                    added.entry(path).or_default().push(Pinch { center, radius: radius / stretches(map).1, room });
                    is_pinched = true;
                }
            }
            if !is_pinched {
                self.stubborn.get_or_insert(at);
            }
        }
        let with_earlier = |(path, mut list): (usize, Vec<Pinch>)| {
            list.extend(self.pinches.get(&path).iter().flat_map(|earlier| earlier.list()));
            self.pinches.insert(path, Arc::new(Pinches::new(list)));
            path
        };
        added.into_iter().map(with_earlier).collect()
    }

    fn room_at(&self, Placed { path, map }: Placed, at: Point) -> f64 {
        let pinched = self.pinches.get(&path).map(|pinches| pinches.room_near(map.inverse() * at, 0.0));
        pinched.map_or(self.tolerance, |room| room.min(self.tolerance))
    }

    fn sheet(&self, fits: &[Option<Box<Fitted>>]) -> Output {
        let expected = fits.iter().flatten().map(|fitted| fitted.pieces.len()).sum();
        let mut sheet =
            Output { placed: Vec::new(), segments: Vec::with_capacity(expected), owners: Vec::with_capacity(expected) };
        let mut image = Vec::new();
        for (index, fitted) in fits.iter().enumerate() {
            let drawn = if fitted.is_none() { self.paths.pieces(index) } else { Cow::default() };
            let (pieces, errors) =
                fitted.as_ref().map_or((&drawn[..], &[][..]), |fitted| (&fitted.pieces, &fitted.errors));
            for map in self.paths.placements(index) {
                let is_in_place = map == Affine::IDENTITY;
                for (position, piece) in pieces.iter().enumerate() {
                    let is_moved = errors.get(position).is_some_and(|&error| error > LEAST_ROOM * self.tolerance / 4.0);
                    if is_in_place && let Piece::Segment(segment) = piece {
                        sheet.push(*segment, is_moved);
                        continue;
                    }
                    piece.push_transformed(map, &mut image);
                    for segment in image.drain(..).flat_map(|piece| piece.segments(ACCURACY * self.tolerance)) {
                        sheet.push(segment, is_moved);
                    }
                }
                sheet.placed.push(Placed { path: index, map });
            }
        }
        sheet
    }

    /// Each with its two segments.
    fn new_crossings(&mut self, sheet: &Output, changed: &[usize]) -> Vec<(Point, [usize; 2])> {
        let placed = |segment: usize| sheet.placed[sheet.owners[segment].0 as usize];
        let mut is_changed = vec![false; self.paths.count()];
        changed.iter().for_each(|&path| is_changed[path] = true);
        let is_active = |segment: usize| sheet.owners[segment].1 && is_changed[placed(segment).path];
        let points = |a: usize, b: usize| proper_crossings(&sheet.segments[a], &sheet.segments[b]);
        let search = PairSearch {
            segments: &sheet.segments,
            distance: 0.0,
            is_active: &is_active,
            accepts: |a, b| points(a, b).next().is_some(),
            most_partners: |_| TANGLED,
        };
        // A segment at which the search gives up is in a tangle.
        let pairs = sheet.without_tangles(search.pairs().unwrap_or_else(|crowded| crowded.partial));
        for path in pairs.iter().flat_map(|&(a, b)| [a, b]).map(|segment| placed(segment as usize).path) {
            let indexed = || IndexedPath::new(self.paths.pieces(path));
            self.inputs.entry(path).or_insert_with(indexed);
        }
        let new_ones = |&(a, b): &Pair| {
            let pair = [a as usize, b as usize];
            let this = &*self;
            points(pair[0], pair[1]).filter(move |&at| !this.was_in_contact(sheet, pair, at)).map(move |at| (at, pair))
        };
        parallel::flat_map(Grain::Coarse, &pairs, new_ones)
    }

    /// Whether the inputs of two segments cross or touch near the point where those cross.
    fn was_in_contact(&self, sheet: &Output, pair: [usize; 2], at: Point) -> bool {
        let [first, second] = pair.map(|index| sheet.segments[index].tangent_at(sheet.segments[index].share_at(at)));
        let sine = first.cross(second).abs();
        // Two that leave one point side by side may enclose a sliver that is too thin for any room to part them.
        let [a, b] = pair.map(|index| &sheet.segments[index]);
        let is_sliver =
            |end: Point| is_end_of(b, end) && end.distance(at) * sine / 4.0 < LEAST_ROOM * self.tolerance / 4.0;
        if is_sliver(a.start) || is_sliver(a.end) {
            return true;
        }
        let owners = pair.map(|index| sheet.owners[index]);
        let is_narrow = owners.iter().all(|&(owner, is_moved)| {
            !is_moved || self.room_at(sheet.placed[owner as usize], at) <= ROOM_IN_TIP * self.tolerance
        });
        let [own, other] = owners.map(|(owner, _)| {
            let Placed { path, map } = sheet.placed[owner as usize];
            (&self.inputs[&path], map)
        });
        let crossing = Crossing { at, sine, is_narrow, tolerance: self.tolerance };
        crossing.was_contact(own, (owners[0].0 != owners[1].0).then_some(other))
    }
}

/// Where two segments cut through each other, away from their ends.
fn proper_crossings<'s>(a: &'s ArcSeg, b: &'s ArcSeg) -> impl Iterator<Item = Point> + 's {
    // Neighbours in a smooth path are by far the most common pair, and float noise makes them seem to cross.
    let runs_on = |a: &ArcSeg, b: &ArcSeg| {
        a.only_adjoins(b) || (a.end == b.start && a.end_tangent().dot(b.start_tangent()) > 0.999)
    };
    let may_cross = !runs_on(a, b) && !runs_on(b, a);
    let points = may_cross.then(|| segment_crossings(a, b, 0.0)).into_iter().flatten();
    points.filter(move |&point| !is_end_of(a, point) && !is_end_of(b, point))
}

//! Apart stays apart: finds the crossings that a fit has made, and narrows the tolerance around them.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::ops::ControlFlow;
use std::sync::Arc;

use kurbo::{Affine, Point, Rect};
use rayon::prelude::*;

use crate::drawing::{Drawing, SAME_POINT};
use crate::fit::{Fitted, Pinch, Pinches};
use crate::geometry::{ArcSeg, Index, Pair, PairSearch, Piece, distance_between, segment_crossings, stretches};
use crate::mend::Chains;

/// Paths of the input that come nearer than this share of the tolerance are not apart…
const TOUCHING: f64 = 0.08;
/// …but the two sides of a tip always do. They count only once the room has come down to this share…
const ROOM_IN_TIP: f64 = 0.013;
/// …or if they cross at an angle with this sine.
const PLAIN_CROSSING: f64 = 0.03;
/// How closely the input is followed in measuring that.
const ACCURACY: f64 = 0.004;
/// A pinch takes the room to this share of what it was.
const NARROWING: f64 = 1.0 / 3.0;
/// Two paths with this share of the tolerance each cannot cross unless they touch.
const LEAST_ROOM: f64 = 0.004;
/// A fit can slide a crossing along the paths by about this many tolerances over the sine of its angle.
const SLIDE: f64 = 1.5;
/// Added to that sine, so that a shallow crossing is not excused by a contact far away.
const LEAST_SINE: f64 = 0.01;
/// Two segments with so many crossings each lie in a tangle, where parting them would take quadratic time.
const TANGLED: usize = 12;

/// One appearance of a chain on the sheet.
#[derive(Clone, Copy)]
struct Placed {
    chain: usize,
    map: Affine,
}

/// The output on the sheet.
#[derive(Default)]
struct Sheet {
    placed: Vec<Placed>,
    segments: Vec<ArcSeg>,
    /// For each segment, its index in `placed`, and whether the fit has moved it.
    owners: Vec<(u32, bool)>,
}

impl Sheet {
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
    drawing: &'a Drawing,
    chains: &'a Chains,
    tolerance: f64,
    round: u32,
    pinches: BTreeMap<usize, Arc<Pinches>>,
    /// The chains that were fitted since the last search; None is all.
    changed: Option<HashSet<usize>>,
    /// The input of the chains that have a crossing.
    inputs: HashMap<usize, (Cow<'a, [Piece]>, Index)>,
    /// A new crossing of the last search, and one that no pinch could undo.
    latest: Option<Point>,
    stubborn: Option<Point>,
}

impl<'a> Apart<'a> {
    pub fn new(drawing: &'a Drawing, chains: &'a Chains, tolerance: f64) -> Self {
        let (pinches, inputs) = Default::default();
        Self { drawing, chains, tolerance, round: 0, pinches, changed: None, inputs, latest: None, stubborn: None }
    }

    pub fn left_crossing(&self) -> Option<Point> {
        self.stubborn.or(self.latest)
    }

    /// The chains that have to be fitted again, each with all its pinches.
    pub fn pinch_new_crossings(&mut self, fits: &[Option<Box<Fitted>>]) -> Vec<(usize, Arc<Pinches>)> {
        if self.changed.is_none() && fits.iter().all(Option::is_none) {
            return Vec::new();
        }
        self.round += 1;
        let sheet = self.sheet(fits);
        let crossings = self.new_crossings(&sheet);
        let mut added: BTreeMap<usize, Vec<Pinch>> = BTreeMap::new();
        self.latest = crossings.first().map(|&(at, _)| at);
        for (at, pair) in crossings {
            // A crossing that keeps slipping out of its pinch gets ever wider ones.
            let shorter = sheet.segments[pair[0]].length().min(sheet.segments[pair[1]].length());
            let radius = (shorter / 2.0 + 2.0 * self.tolerance) * f64::from(self.round);
            let mut is_pinched = false;
            for (owner, _) in pair.map(|index| sheet.owners[index]).into_iter().filter(|&(_, is_moved)| is_moved) {
                let Placed { chain, map } = sheet.placed[owner as usize];
                let (center, before) = (map.inverse() * at, self.room_at(Placed { chain, map }, at));
                if before > LEAST_ROOM * self.tolerance {
                    let room = NARROWING * before;
                    added.entry(chain).or_default().push(Pinch { center, radius: radius / stretches(map).1, room });
                    is_pinched = true;
                }
            }
            if !is_pinched {
                self.stubborn.get_or_insert(at);
            }
        }
        self.changed = Some(added.keys().copied().collect());
        let with_earlier = |(chain, mut list): (usize, Vec<Pinch>)| {
            list.extend(self.pinches.get(&chain).iter().flat_map(|earlier| earlier.list()));
            let pinches = Arc::new(Pinches::new(list));
            self.pinches.insert(chain, pinches.clone());
            (chain, pinches)
        };
        added.into_iter().map(with_earlier).collect()
    }

    fn room_at(&self, Placed { chain, map }: Placed, at: Point) -> f64 {
        let pinched = self.pinches.get(&chain).map(|pinches| pinches.room_near(map.inverse() * at, 0.0));
        pinched.map_or(self.tolerance, |room| room.min(self.tolerance))
    }

    fn sheet(&self, fits: &[Option<Box<Fitted>>]) -> Sheet {
        let (mut sheet, mut image) = (Sheet::default(), Vec::new());
        for (index, (chain, fitted)) in self.chains.iter().zip(fits).enumerate() {
            let drawn = if fitted.is_none() { chain.pieces(&self.drawing.contours) } else { Cow::default() };
            let (pieces, errors) =
                fitted.as_ref().map_or((&drawn[..], &[][..]), |fitted| (&fitted.pieces, &fitted.errors));
            for map in self.drawing.placements(chain.first(&self.drawing.contours)) {
                for (position, piece) in pieces.iter().enumerate() {
                    image.clear();
                    piece.push_transformed(map, &mut image);
                    let segments = image.iter().flat_map(|piece| piece.segments(ACCURACY * self.tolerance));
                    sheet.segments.extend(segments.filter(|segment| segment.start != segment.end));
                    let is_moved = errors.get(position).is_some_and(|&error| error > LEAST_ROOM * self.tolerance / 4.0);
                    sheet.owners.resize(sheet.segments.len(), (sheet.placed.len() as u32, is_moved));
                }
                sheet.placed.push(Placed { chain: index, map });
            }
        }
        sheet
    }

    /// Each with its two segments.
    fn new_crossings(&mut self, sheet: &Sheet) -> Vec<(Point, [usize; 2])> {
        let placed = |segment: usize| sheet.placed[sheet.owners[segment].0 as usize];
        let is_active = |segment: usize| {
            sheet.owners[segment].1
                && self.changed.as_ref().is_none_or(|chains| chains.contains(&placed(segment).chain))
        };
        let points = |a: usize, b: usize| proper_crossings(&sheet.segments[a], &sheet.segments[b]);
        let search = PairSearch {
            segments: &sheet.segments,
            distance: 0.0,
            is_active: &is_active,
            accepts: |a, b| points(a, b).next().is_some(),
            most_partners: TANGLED,
        };
        let pairs = sheet.without_tangles(search.pairs().list);
        for chain in pairs.iter().flat_map(|&(a, b)| [a, b]).map(|segment| placed(segment as usize).chain) {
            self.inputs.entry(chain).or_insert_with(|| {
                let pieces = self.chains.get(chain).pieces(&self.drawing.contours);
                let index = Index::new(pieces.iter().map(Piece::hull));
                (pieces, index)
            });
        }
        let new_ones = |&(a, b): &Pair| {
            let pair = [a as usize, b as usize];
            let this = &*self;
            points(pair[0], pair[1]).filter(move |&at| !this.was_in_contact(sheet, pair, at)).map(move |at| (at, pair))
        };
        pairs.par_iter().flat_map_iter(new_ones).collect()
    }

    /// Whether the inputs of two segments cross or touch near the point where those cross.
    fn was_in_contact(&self, sheet: &Sheet, pair: [usize; 2], at: Point) -> bool {
        let [first, second] = pair.map(|index| sheet.segments[index].tangent_at(sheet.segments[index].share_at(at)));
        let reach = SLIDE * self.tolerance * (1.0 + 1.0 / (first.cross(second).abs() + LEAST_SINE));
        let area = Rect::from_center_size(at, (2.0 * reach, 2.0 * reach));
        let owners = pair.map(|index| sheet.owners[index].0);
        let own = self.chords_in(area, sheet.placed[owners[0] as usize]);
        let others =
            if owners[0] == owners[1] { None } else { Some(self.chords_in(area, sheet.placed[owners[1] as usize])) };
        let is_one_path = others.is_none();
        let others = others.as_ref().unwrap_or(&own);
        let index = Index::new(others.iter().map(|chord| chord.line.bounds()));
        let touching = TOUCHING * self.tolerance;
        let is_narrow = pair.iter().all(|&index| {
            let (owner, is_moved) = sheet.owners[index];
            !is_moved || self.room_at(sheet.placed[owner as usize], at) <= ROOM_IN_TIP * self.tolerance
        });
        own.iter().any(|chord| {
            let mut is_in_contact = false;
            index.try_touching(chord.line.bounds().inflate(touching, touching), |other| {
                let other = &others[other];
                let crosses_plainly = || {
                    chord.line.mid_tangent().cross(other.line.mid_tangent()).abs() > PLAIN_CROSSING
                        && segment_crossings(&chord.line, &other.line, 0.0).next().is_some()
                };
                is_in_contact = !(is_one_path && share_an_end(&chord.line, &other.line))
                    && distance_between(&chord.line, &other.line) <= touching
                    && (is_narrow || !share_an_end(&chord.whole, &other.whole) || crosses_plainly())
                    && chord.line.distance_to(at) <= reach;
                if is_in_contact { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
            is_in_contact
        })
    }

    fn chords_in(&self, area: Rect, Placed { chain, map }: Placed) -> Vec<Chord> {
        let (pieces, index) = &self.inputs[&chain];
        let (mut chords, mut lines) = (Vec::new(), Vec::new());
        index.touching(map.inverse().transform_rect_bbox(area), |piece| {
            let whole = ArcSeg::line(map * pieces[piece].start(), map * pieces[piece].end());
            for mut curve in pieces[piece].beziers() {
                curve.transform(map);
                curve.push_chords(area, ACCURACY * self.tolerance, &mut lines);
            }
            chords.extend(lines.drain(..).filter(|line| line.start != line.end).map(|line| Chord { line, whole }));
        });
        chords
    }
}

/// A short part of a piece of the input.
struct Chord {
    line: ArcSeg,
    /// Between the ends of its piece.
    whole: ArcSeg,
}

fn share_an_end(a: &ArcSeg, b: &ArcSeg) -> bool {
    [a.start, a.end].iter().any(|&end| is_end_of(b, end))
}

fn is_end_of(segment: &ArcSeg, point: Point) -> bool {
    point.distance_squared(segment.start).min(point.distance_squared(segment.end)) <= (10.0 * SAME_POINT).powi(2)
}

/// Where two segments cut through each other, away from their ends.
fn proper_crossings<'s>(a: &'s ArcSeg, b: &'s ArcSeg) -> impl Iterator<Item = Point> + 's {
    // Neighbours in a smooth path are by far the most common pair, and float noise makes them seem to cross.
    let runs_on = |a: &ArcSeg, b: &ArcSeg| a.end == b.start && a.end_tangent().dot(b.start_tangent()) > 0.999;
    let may_cross = !runs_on(a, b) && !runs_on(b, a);
    let points = may_cross.then(|| segment_crossings(a, b, 0.0)).into_iter().flatten();
    points.filter(move |&point| !is_end_of(a, point) && !is_end_of(b, point))
}

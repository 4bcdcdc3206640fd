//! Whether one run is a moved, turned or mirrored copy of another, or of itself.
//!
//! Runs are compared curve by curve, so a copy has to be divided into curves as its original is.

use arcwise_geom::{Alike, Band, Key, Tolerances, gather_alike, number_key, unit};
use kurbo::{Affine, Point, Vec2};

use crate::run::Run;

/// Copies may differ by this share of the tolerance, which covers three decimals of a mm at the default one.
const ROUNDING_SHARE: f64 = 0.15;
/// And by this share of their size: specks would all be alike otherwise, whichever way they point.
const SIZE_SHARE: f64 = 0.01;
/// Points that are compared on each curve. Four fix a cubic, and its end is a fifth.
const POINTS_PER_CURVE: usize = 4;
/// A loop is laid onto another at no more vertices than this, as each trial may look at all of it.
const MOST_ANCHORS: usize = 64;
/// Of two equal turns to either side, the one to the left is preferred, by this angle in radians.
const TIE_BREAK: f64 = 0.01;

/// How far two curves may differ and still be taken for one that was rounded twice, given the `room` of their arcs.
pub fn rounding_reach(room: f64) -> f64 {
    (ROUNDING_SHARE * room).min(Tolerances::new(room).meets)
}

/// Which place on a copy's track stands for which on the original's.
#[derive(Clone, Copy, Debug)]
pub struct Pairing {
    /// The copy's parameter for the original's start.
    pub start: usize,
    pub is_reversed: bool,
}

impl Pairing {
    /// The copy's parameter for the original's parameter `at`. On a loop, it may be a whole turn out of range.
    pub fn parameter(self, at: f64) -> f64 {
        self.start as f64 + if self.is_reversed { -at } else { at }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Likeness {
    /// From the original to the copy. It keeps distances.
    pub map: Affine,
    pub pairing: Pairing,
    /// The greatest distance that was seen between the original's image and the copy.
    pub difference: f64,
}

impl Likeness {
    pub fn is_mirrored(&self) -> bool {
        self.map.determinant() < 0.0
    }

    /// A band of the copy, as seen along the original.
    pub fn band_on_original(&self, band: Band) -> Band {
        let keeps_sides = self.is_mirrored() == self.pairing.is_reversed;
        if keeps_sides { band } else { Band { left: band.right, right: band.left } }
    }
}

/// The points by which a run is compared.
pub struct Figure {
    curves: usize,
    closed: bool,
    band: Band,
    /// The mean of the points, which a likeness takes to the copy's.
    center: Point,
    /// From the centre to each point, in the order of the run.
    spokes: Vec<Vec2>,
    per_curve: usize,
    /// The mean length of the spokes, and the greatest.
    size: f64,
    radius: f64,
}

impl Figure {
    pub fn of(run: &Run) -> Self {
        let per_curve = if run.shape.is_polygon() { 1 } else { POINTS_PER_CURVE };
        let origin = run.start.pose.point;
        let mut spokes = Vec::with_capacity(per_curve * run.track.curves.len() + 1);
        for curve in &run.track.curves {
            spokes.push(curve.start() - origin);
            spokes.extend((1..per_curve).map(|step| curve.point(step as f64 / per_curve as f64) - origin));
        }
        if !run.closed {
            spokes.push(run.end.pose.point - origin);
        }
        let mean = spokes.iter().copied().sum::<Vec2>() / spokes.len() as f64;
        spokes.iter_mut().for_each(|spoke| *spoke -= mean);
        let size = spokes.iter().map(|spoke| spoke.hypot()).sum::<f64>() / spokes.len() as f64;
        let radius = spokes.iter().map(|spoke| spoke.hypot2()).fold(0.0, f64::max).sqrt();
        let curves = run.track.curves.len();
        Self { curves, closed: run.closed, band: run.band, center: origin + mean, spokes, per_curve, size, radius }
    }

    /// Those of `figures` that have copies among the others, each with its copies.
    pub fn gather(figures: &[Self]) -> Vec<Alike<Likeness>> {
        let reach = figures.iter().map(Self::reach).fold(0.0, f64::max);
        gather_alike(figures.iter().map(Self::key), reach, |original, copy| figures[original].likeness(&figures[copy]))
    }

    /// Between copies, the measure differs by no more than their points do.
    fn key(&self) -> Key {
        let kind = 4 * self.curves + 2 * usize::from(self.closed) + usize::from(self.per_curve == 1);
        Key { kind, measure: self.size }
    }

    /// How `copy`, whose key is of the same kind, is a copy of this.
    fn likeness(&self, copy: &Self) -> Option<Likeness> {
        if (self.radius - copy.radius).abs() > self.reach() {
            return None;
        }
        self.pairings(copy).find_map(|pairing| self.likeness_by(copy, pairing))
    }

    /// The pairings that are worth a trial.
    ///
    /// A loop that can be turned onto itself matches a copy in several ways. The least turn comes first, so that two
    /// copies in one place agree, wherever each of them starts.
    pub fn pairings(&self, copy: &Self) -> impl Iterator<Item = Pairing> + use<> {
        let curves = self.curves;
        let (anchor, matches) = if self.closed { self.anchor_on(copy) } else { (0, Vec::new()) };
        let of_loop = matches.into_iter().flat_map(move |vertex| {
            let forward = Pairing { start: (vertex + curves - anchor) % curves, is_reversed: false };
            [forward, Pairing { start: (vertex + anchor) % curves, is_reversed: true }]
        });
        let of_open_run = [Pairing { start: 0, is_reversed: false }, Pairing { start: curves, is_reversed: true }];
        (!self.closed).then_some(of_open_run).into_iter().flatten().chain(of_loop)
    }

    /// The vertex of this loop whose spoke stands out most, and the vertices of `copy` that may stand for it.
    fn anchor_on(&self, copy: &Self) -> (usize, Vec<usize>) {
        let vertices = 0..self.curves;
        let oddness = |vertex: &usize| (self.spoke_to(*vertex).hypot() - self.size).abs();
        let anchor = vertices.clone().max_by(|a, b| oddness(a).total_cmp(&oddness(b))).unwrap_or(0);
        let spoke = self.spoke_to(anchor);
        let misfit = |vertex: &usize| (copy.spoke_to(*vertex).hypot() - spoke.hypot()).abs();
        let reach = self.reach();
        let mut matches: Vec<usize> = vertices.filter(|vertex| misfit(vertex) <= reach).collect();
        matches.sort_by_cached_key(|item| number_key(misfit(item)));
        matches.truncate(MOST_ANCHORS);
        let aim = spoke + spoke.turn_90() * TIE_BREAK;
        matches.sort_by_cached_key(|&found| number_key(-aim.dot(copy.spoke_to(found))));
        (anchor, matches)
    }

    fn spoke_to(&self, vertex: usize) -> Vec2 {
        self.spokes[vertex * self.per_curve]
    }

    fn reach(&self) -> f64 {
        rounding_reach(self.band.left.min(self.band.right)).min(SIZE_SHARE * self.size)
    }

    /// Each spoke with the one of `copy` that stands for it.
    fn pairs<'s>(&'s self, copy: &'s Self, pairing: Pairing) -> impl Iterator<Item = (Vec2, Vec2)> + 's {
        let count = self.spokes.len();
        let start = pairing.start * self.per_curve;
        self.spokes.iter().enumerate().map(move |(index, &spoke)| {
            let step = if pairing.is_reversed { count - index } else { index };
            (spoke, copy.spokes[(start + step) % count])
        })
    }

    /// The likeness with the map that fits best in the sense of least squares, if that is close enough.
    pub fn likeness_by(&self, copy: &Self, pairing: Pairing) -> Option<Likeness> {
        let reach = self.reach();
        // Each sum points in the direction of the best turn, and is the longer the better that fits.
        let mut turned = Vec2::ZERO;
        let mut mirrored = Vec2::ZERO;
        for (own, other) in self.pairs(copy, pairing) {
            if (own.hypot() - other.hypot()).abs() > reach {
                return None;
            }
            let flipped = Vec2::new(own.x, -own.y);
            turned += Vec2::new(own.dot(other), own.cross(other));
            mirrored += Vec2::new(flipped.dot(other), flipped.cross(other));
        }
        let is_mirrored = mirrored.hypot2() > turned.hypot2();
        let Vec2 { x: cosine, y: sine } = unit(if is_mirrored { mirrored } else { turned })?;
        let turn = Affine::new([cosine, sine, -sine, cosine, 0.0, 0.0]);
        self.likeness_under(copy, pairing, if is_mirrored { turn * Affine::FLIP_Y } else { turn })
    }

    /// The likeness that takes the spokes to those of `copy` by the map `linear`, if that is close enough.
    pub fn likeness_under(&self, copy: &Self, pairing: Pairing, linear: Affine) -> Option<Likeness> {
        let squares =
            self.pairs(copy, pairing).map(|(own, other)| (linear * own.to_point() - other.to_point()).hypot2());
        let difference = squares.fold(0.0, f64::max).sqrt();
        let map = Affine::translate(copy.center.to_vec2()) * linear * Affine::translate(-self.center.to_vec2());
        let likeness = Likeness { map, pairing, difference };
        let wider_side = |band: Band| band.left.total_cmp(&band.right);
        let has_room_on_same_side = wider_side(likeness.band_on_original(copy.band)) == wider_side(self.band);
        (difference <= self.reach().min(copy.reach()) && has_room_on_same_side).then_some(likeness)
    }
}

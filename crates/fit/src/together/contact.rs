//! Whether the input already crosses or touches where its fit crosses.

use std::borrow::Cow;

use arcwise_geom::{ArcSeg, Index, Piece, SAME_POINT, distance_between, segment_crossings};
use kurbo::{Affine, Point, Rect};

/// Paths that come nearer than this share of the tolerance are not apart, except in a tip, whose sides always do…
const TOUCHING: f64 = 0.08;
/// …but those may also cross, at an angle with this sine.
const PLAIN_CROSSING: f64 = 0.03;
/// How closely the input is followed in measuring that, as a share of the tolerance.
pub const ACCURACY: f64 = 0.004;
/// A fit can slide a crossing along the paths by about this many tolerances over the sine of its angle.
const SLIDE: f64 = 1.5;
/// Added to that sine, so that a shallow crossing is not excused by a contact far away.
const LEAST_SINE: f64 = 0.01;
/// So few chords are compared without an index.
const FEW_CHORDS: usize = 16;

pub struct IndexedPath<'a> {
    pieces: Cow<'a, [Piece]>,
    index: Index,
}

/// A path of the input, and the map that puts it on the sheet.
type PlacedPath<'a> = (&'a IndexedPath<'a>, Affine);

/// A short part of a piece of the input.
struct Chord {
    line: ArcSeg,
    /// The position of that piece in its path, the line between its ends, and its middle.
    piece: usize,
    whole: ArcSeg,
    middle: Point,
    /// How many pieces that path has.
    pieces: usize,
}

impl Chord {
    /// From its piece to that of another chord of the same path, the short way round.
    fn steps_to(&self, other: &Self) -> usize {
        let apart = self.piece.abs_diff(other.piece);
        apart.min(self.pieces - apart)
    }
}

impl<'a> IndexedPath<'a> {
    pub fn new(pieces: Cow<'a, [Piece]>) -> Self {
        Self { index: Index::new(pieces.iter().map(Piece::hull)), pieces }
    }
}

/// A place where the output crosses.
pub struct Crossing {
    pub at: Point,
    /// Of its angle.
    pub sine: f64,
    /// Whether pinches have narrowed the room here so far that the sides of a tip count as touching.
    pub is_narrow: bool,
    pub tolerance: f64,
}

impl Crossing {
    /// `other` is None where a path crosses itself.
    pub fn was_contact(&self, own: PlacedPath, other: Option<PlacedPath>) -> bool {
        let reach = SLIDE * self.tolerance * (1.0 + 1.0 / (self.sine + LEAST_SINE));
        // Paths that run along each other cross at a shallow angle, but need no search beyond the crossing.
        [TOUCHING * self.tolerance, self.tolerance, reach]
            .into_iter()
            .any(|reach| self.has_contact_within(reach, own, other))
    }

    fn has_contact_within(&self, reach: f64, own: PlacedPath, other: Option<PlacedPath>) -> bool {
        let area = Rect::from_center_size(self.at, (2.0 * reach, 2.0 * reach));
        let own = self.chords_in(area, own);
        let others = other.map(|other| self.chords_in(area, other));
        let is_one_path = others.is_none();
        let others = others.as_ref().unwrap_or(&own);
        let mut near = own.iter().filter(|chord| chord.line.distance_to(self.at) <= reach);
        if others.len() <= FEW_CHORDS {
            return near.any(|chord| others.iter().any(|other| self.touch(chord, other, is_one_path)));
        }
        let index = Index::new(others.iter().map(|chord| chord.line.bounds()));
        let touching = TOUCHING * self.tolerance;
        near.any(|chord| {
            let around = chord.line.bounds().inflate(touching, touching);
            index.any_touching(around, |other| self.touch(chord, &others[other], is_one_path))
        })
    }

    fn touch(&self, a: &Chord, b: &Chord, is_one_path: bool) -> bool {
        let touching = TOUCHING * self.tolerance;
        let is_drawn_twice = || {
            let is_on_b = |end: Point| end.distance(b.whole.start).min(end.distance(b.whole.end)) <= touching;
            !(is_one_path && a.piece == b.piece)
                && a.middle.distance(b.middle) <= touching
                && is_on_b(a.whole.start)
                && is_on_b(a.whole.end)
        };
        let crosses_plainly = || {
            a.line.mid_tangent().cross(b.line.mid_tangent()).abs() > PLAIN_CROSSING
                && segment_crossings(&a.line, &b.line, 0.0).next().is_some()
        };
        let is_tip = !self.is_narrow && share_an_end(&a.whole, &b.whole);
        // A path may come back to one of its own vertices.
        let meets_again = || is_one_path && a.steps_to(b) > 1 && share_an_end(&a.line, &b.line);
        !a.line.is_clear_of(&b.line, touching)
            && (is_drawn_twice()
                || meets_again()
                || (!(is_one_path && share_an_end(&a.line, &b.line)) && (!is_tip || crosses_plainly())))
            && distance_between(&a.line, &b.line) <= touching
    }

    fn chords_in(&self, area: Rect, (path, map): PlacedPath) -> Vec<Chord> {
        let mut chords = Vec::new();
        let mut lines = Vec::new();
        path.index.touching(map.inverse().transform_rect_bbox(area), |piece| {
            let drawn = &path.pieces[piece];
            let whole = ArcSeg::line(map * drawn.start(), map * drawn.end());
            let middle = map * drawn.middle();
            for mut curve in drawn.beziers() {
                curve.transform(map);
                curve.push_chords(area, ACCURACY * self.tolerance, &mut lines);
            }
            lines.retain(|line| line.start != line.end);
            chords.extend(lines.drain(..).map(|line| Chord { line, piece, whole, middle, pieces: path.pieces.len() }));
        });
        chords
    }
}

fn share_an_end(a: &ArcSeg, b: &ArcSeg) -> bool {
    is_end_of(b, a.start) || is_end_of(b, a.end)
}

pub fn is_end_of(segment: &ArcSeg, point: Point) -> bool {
    point.distance_squared(segment.start).min(point.distance_squared(segment.end)) <= (10.0 * SAME_POINT).powi(2)
}

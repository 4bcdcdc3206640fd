//! The line or arc that one piece was drawn for.
//!
//! A drawing program writes an arc as a cubic whose ends and directions lie on the arc, with handles of
//! 4/3 tan(sweep / 4) radii. A CAD program writes it as a rational curve, which is exact.

use arcwise_geom::{ArcSeg, Bezier, Piece, turn};

/// No program puts more than this into one cubic.
const WIDEST_CUBIC: f64 = 125f64.to_radians();
/// Some round the handle of a quarter turn from 0.5523 radii to 0.55.
const HANDLE_SLACK: f64 = 0.005;
/// A piece that misses its arc by more than this share of the arc's height may be near it by chance…
const CHANCE: f64 = 0.02;
/// …and one is exact that misses it by less than this share of that, and this share of the rounding.
const EXACT: f64 = 1e-4;
const EXACT_ROUNDING: f64 = 0.01;
/// A shorter piece of any curve is exact where the curvature peaks.
const LEAST_PLAIN_SWEEP: f64 = 5f64.to_radians();
/// A straight curve may be off its chord by this share of its length.
const STRAIGHT: f64 = 2e-3;
/// A smooth spline keeps its curvature at a knot to within this share, and a design changes it by more.
const JUMP: f64 = 0.1;
/// A change of curvature that moves the longer piece by less than so many times the rounding may be that.
const LEAST_JUMP: f64 = 4.0;
/// In a rebuilt design, the curvature changes at less than this share of its mean rate, along this share of the length.
const FLAT_RATE: f64 = 0.05;
const FLAT_SHARE: f64 = 0.3;

#[derive(Clone, Copy)]
pub struct Ideal {
    pub segment: ArcSeg,
    pub is_exact: bool,
    /// About how far the piece is from it, as a cubic is no circle.
    pub error: f64,
}

/// A piece, as far as it matters to its neighbours.
pub struct Look {
    pub ideal: Option<Ideal>,
    /// At its start and its end.
    curvatures: [f64; 2],
    length: f64,
    is_drawn_line: bool,
}

impl Look {
    /// `piece` is a line or a curve, whose points may have been moved by `rounding`.
    pub fn of(piece: &Piece, rounding: f64) -> Self {
        let chord = ArcSeg::line(piece.start(), piece.end());
        let length = chord.length();
        let Piece::Curve(curve) = piece else {
            let ideal = Some(Ideal { segment: chord, is_exact: true, error: 0.0 });
            return Self { ideal, curvatures: [0.0; 2], length, is_drawn_line: true };
        };
        let ideal =
            (length > 0.0).then(|| as_line(curve, chord, rounding).or_else(|| as_arc(curve, rounding))).flatten();
        let or_ideal = |curvature: f64| {
            ideal.filter(|_| !curvature.is_finite()).map_or(curvature, |ideal| ideal.segment.curvature())
        };
        let curvatures = end_curvatures(curve).map(or_ideal);
        Self { ideal, curvatures, length, is_drawn_line: false }
    }

    /// Whether the curvature jumps from this to the `next`, as it does not inside a spline.
    pub fn jumps_to(&self, next: &Self, rounding: f64) -> bool {
        let (before, after) = (self.curvatures[1], next.curvatures[0]);
        let jump = (after - before).abs();
        let is_slight = jump <= JUMP * before.abs().max(after.abs());
        !is_slight && (jump * self.length.max(next.length).powi(2) / 8.0 > LEAST_JUMP * rounding || jump.is_nan())
    }

    /// Whether this and the `next` are parts of one arc.
    fn goes_on_in(&self, next: &Self, rounding: f64) -> bool {
        let Some((own, other)) = self.ideal.zip(next.ideal) else { return false };
        let (longer, shorter) = if self.length > next.length { (own, other) } else { (other, own) };
        let apart =
            (longer.segment.curvature() - shorter.segment.curvature()).abs() * shorter.segment.length().powi(2) / 8.0;
        !own.segment.is_line()
            && !other.segment.is_line()
            && apart <= (2.0 * rounding).min(CHANCE * shorter.segment.sagitta())
    }
}

/// For each piece of a smooth path, its ideal if that is sure. A few pieces of any spline are nearly arcs, so an arc that
/// is not exact has to end at both sides with the path or a jump in curvature. A line needs one such jump.
pub fn sure_ideals(looks: &[Look], closed: bool, rounding: f64) -> Vec<Option<Ideal>> {
    let count = looks.len();
    let before = |index: usize| {
        (closed || index > 0).then(|| &looks[(index + count - 1) % count]).filter(|_| closed || index < count)
    };
    let jumps_at = |index: usize| before(index).map(|before| before.jumps_to(&looks[index % count], rounding));
    let goes_on_at =
        |index: usize| before(index).is_some_and(|before| before.goes_on_in(&looks[index % count], rounding));
    let first = (0..count).find(|&index| !goes_on_at(index)).unwrap_or(0);
    let mut sure = vec![None; count];
    let mut from = first;
    for to in (first + 1..=first + count).filter(|&to| to == first + count || !goes_on_at(to)) {
        let Look { ideal, is_drawn_line, .. } = looks[from % count];
        let jumps = [from, to].map(jumps_at);
        let is_sure = match ideal {
            None => false,
            Some(line) if line.segment.is_line() => is_drawn_line || jumps.contains(&Some(true)),
            Some(_) => {
                let is_plain = |ideal: Ideal| ideal.is_exact && ideal.segment.sweep().abs() >= LEAST_PLAIN_SWEEP;
                let is_exact = (from..to).all(|index| looks[index % count].ideal.is_some_and(is_plain));
                is_exact || to - from == count || !jumps.contains(&Some(false))
            }
        };
        (from..to).filter(|_| is_sure).for_each(|index| sure[index % count] = looks[index % count].ideal);
        from = to;
    }
    sure
}

/// Whether the curvature hardly changes along a good part of the pieces. Most free curves fail this quick test.
pub fn may_have_plateaus(looks: &[Look]) -> bool {
    let change = |look: &Look| {
        Some((look.curvatures[1] - look.curvatures[0]).abs()).filter(|change| change.is_finite()).unwrap_or(0.0)
    };
    let length: f64 = looks.iter().map(|look| look.length).sum();
    let flat_rate = FLAT_RATE * looks.iter().map(change).sum::<f64>() / length;
    looks.iter().filter(|look| change(look) <= flat_rate * look.length).map(|look| look.length).sum::<f64>()
        >= FLAT_SHARE * length
}

fn exact(height: f64, rounding: f64) -> f64 {
    (EXACT * height).min(EXACT_ROUNDING * rounding)
}

fn as_line(curve: &Bezier, chord: ArcSeg, rounding: f64) -> Option<Ideal> {
    let slack = rounding.min(STRAIGHT * chord.length());
    let mut error = 0.0f64;
    for control in &curve.controls()[1..curve.degree()] {
        error = error.max(chord.distance_to(control.point));
        if error > slack {
            return None;
        }
    }
    Some(Ideal { segment: chord, is_exact: error <= exact(chord.length(), rounding), error })
}

fn as_arc(curve: &Bezier, rounding: f64) -> Option<Ideal> {
    let Some([start, first, second, end]) = curve.plain_cubic() else { return as_exact_arc(curve) };
    let (chord, handles) = (end - start, [first - start, end - second]);
    // Nearly all curves fail this first test: the handles have to be mirror images.
    let unequal = chord.dot(handles[0] - handles[1]).abs().max(chord.cross(handles[0] + handles[1]).abs());
    if unequal > 3.0 * rounding * chord.hypot() {
        return None;
    }
    let sweep = turn(handles[0], chord) + turn(chord, handles[1]);
    let segment = ArcSeg { start, end, bulge: (sweep / 4.0).tan() };
    let usual = segment.to_cubic();
    let scale = (handles[0].hypot() + handles[1].hypot()) / (2.0 * usual.p0.distance(usual.p1));
    let misfit =
        |scale: f64| first.distance(start.lerp(usual.p1, scale)).max(second.distance(end.lerp(usual.p2, scale)));
    let height = segment.sagitta();
    let is_near = misfit(scale.clamp(1.0 - HANDLE_SLACK, 1.0 + HANDLE_SLACK)) <= (2.0 * rounding).min(CHANCE * height);
    let error = segment.farthest_of(&[0.21, 0.5, 0.79].map(|t| curve.point(t)));
    (is_near && height > 0.0 && sweep.abs() <= WIDEST_CUBIC).then_some(Ideal {
        segment,
        is_exact: misfit(1.0) <= exact(height, rounding),
        error,
    })
}

fn as_exact_arc(curve: &Bezier) -> Option<Ideal> {
    let is_rational = curve.controls().iter().any(|control| control.weight != curve.controls()[0].weight);
    let segment = is_rational.then(|| ArcSeg::through(curve.start(), curve.point(0.5), curve.end()))?;
    let error = segment.farthest_of(&[0.1, 0.25, 0.75, 0.9].map(|t| curve.point(t)));
    (error <= EXACT * segment.sagitta() && segment.bulge.abs() < 2.0).then_some(Ideal {
        segment,
        is_exact: true,
        error,
    })
}

/// Not a number at an end whose handle has no length.
pub fn end_curvatures(curve: &Bezier) -> [f64; 2] {
    let (controls, degree) = (curve.controls(), curve.degree());
    if degree < 2 {
        return [0.0; 2];
    }
    let leaving = |indices: [usize; 3]| {
        let [a, b, c] = indices.map(|index| controls[index]);
        let (handle, next) = (b.point - a.point, c.point - b.point);
        let weights = a.weight * c.weight / (b.weight * b.weight);
        weights * (degree - 1) as f64 / degree as f64 * handle.cross(next) / handle.hypot().powi(3)
    };
    [leaving([0, 1, 2]), -leaving([degree, degree - 1, degree - 2])]
}

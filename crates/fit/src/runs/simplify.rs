//! The exact steps before any fitting: straight curves to lines, cuts at cusps, and merges along one line or circle.
//!
//! Programs draw a straight edge as a cubic, or as several lines in a row. These steps give each shape one form, so
//! that what follows need not ask how it was drawn. They move the path by a small share of the tolerance at most, and
//! that move is taken from what the fit may use.

use std::borrow::Cow;
use std::f64::consts::TAU;

use arcwise_geom::{ArcSeg, Bezier, Circle, Endpoint, Piece};
use kurbo::{Point, Vec2};

use super::cusps::cusps;
use crate::choices::{Method, Polylines};
use crate::path::Path;
use crate::settings::FitSettings;
use crate::spline::STRAIGHT_BULGE;

/// What counts as the same line or circle, as a share of the tolerance: the rounding of six written digits.
const EXACT: f64 = 2e-3;
/// In mm: the last of six decimals.
const FLOAT_NOISE: f64 = 1e-6;
/// A piece shorter than this share of the tolerance is rounding, such as the line that closes a relative path.
const NOISE: f64 = 0.02;
/// The sine of 0.01°: how far an exact step may turn an end.
const EXACT_TURN: f64 = 1.75e-4;

/// How much the breaks in a round hole may add up to, from rounding alone.
const ROUNDED_BREAKS: f64 = 2f64.to_radians();

/// The least sweep that a writer may split.
const HALVED_SWEEP: f64 = 165f64.to_radians();

/// A piece of the prepared path.
pub struct SimplePiece<'a> {
    pub shape: Cow<'a, Piece>,
    /// The index of the path's piece that this came from.
    pub source: u32,
    /// Whether it was drawn as a curve, even if it is a line now.
    pub was_curve: bool,
    pub starts_at_cusp: bool,
    /// How far it may be from what it stands for, beyond what `simplify` returns for the whole path.
    pub error: f64,
    /// The vertices between its ends, if it is a line that was merged from several in a row.
    pub samples: Vec<Point>,
}

/// The pieces, and how far they may be from the path.
pub fn simplify<'a>(path: Path<'a>, settings: &FitSettings) -> (Vec<SimplePiece<'a>>, f64) {
    let band = path.band(settings.tolerance);
    let exact = (settings.tolerance * EXACT).min(band.left.min(band.right) / 4.0);
    let mut pieces = Vec::with_capacity(path.pieces.len());
    let mut spent = 0.0f64;
    for (source, piece) in (0..).zip(path.pieces) {
        let simple = |shape, starts_at_cusp| SimplePiece {
            shape,
            source,
            was_curve: true,
            starts_at_cusp,
            error: path.errors.get(source as usize).copied().unwrap_or(0.0),
            samples: Vec::new(),
        };
        let Piece::Curve(curve) = piece else {
            let mut drawn = SimplePiece { was_curve: false, ..simple(Cow::Borrowed(piece), false) };
            if let Piece::Segment(arc) = piece
                && !arc.is_line()
                && arc.bulge.abs() < STRAIGHT_BULGE
                && arc.sagitta() <= path.unnoticed(settings.tolerance)
                && drawn.error + arc.sagitta() <= settings.tolerance
                && settings.polylines != Polylines::Keep
            {
                drawn.shape = Cow::Owned(Piece::line(arc.start, arc.end));
                drawn.error += arc.sagitta();
            }
            pieces.push(drawn);
            continue;
        };
        // One that has been moved to meet a design may have to bend for that.
        let is_as_drawn = path.errors.get(source as usize).is_none_or(|&error| error == 0.0);
        if let Some(distance) = straightness(curve, EXACT_TURN).filter(|&distance| distance <= exact && is_as_drawn) {
            spent = spent.max(distance);
            pieces.push(simple(Cow::Owned(Piece::line(curve.start(), curve.end())), false));
            continue;
        }
        let cuts = cusps(curve, settings.tolerance);
        if cuts.is_empty() {
            pieces.push(simple(Cow::Borrowed(piece), false));
            continue;
        }
        let mut from = 0.0;
        for to in cuts.into_iter().chain([1.0]) {
            pieces.push(simple(Cow::Owned(curve.part(from, to).into()), from > 0.0));
            from = to;
        }
    }
    let noise = settings.tolerance * if band.is_even() { NOISE } else { EXACT };
    spent += drop_noise(&mut pieces, path.closed, noise);
    // Restoring leaves straight edges as they were drawn, also where one nearly goes on from another.
    let exact = if settings.export.is_some() { exact.min(FLOAT_NOISE) } else { exact };
    let mut merger = Merger { exact, keeps_drawn: settings.polylines == Polylines::Keep, settings, spent: 0.0 };
    let mut pieces = merger.merge(pieces, path.closed);
    if path.closed
        && !merger.keeps_drawn
        && let Some((circle, error)) = circle_of_arcs(&pieces, path.unnoticed(settings.tolerance))
        && error + spent + merger.spent <= settings.tolerance
    {
        pieces.truncate(1);
        pieces[0].shape = Cow::Owned(Piece::Circle(circle));
        pieces[0].error = error;
    }
    (pieces, spent + merger.spent)
}

/// The circle that a loop of arcs was meant as, and its distance from them. Rounding a semicircle's radius moves its
/// centre a thousand times as far, so the centres may differ, but the radii have to agree to within `slack`.
fn circle_of_arcs(pieces: &[SimplePiece], slack: f64) -> Option<(Circle, f64)> {
    let arc = |piece: &SimplePiece| match *piece.shape {
        Piece::Segment(arc) if !arc.is_line() => Some(arc),
        _ => None,
    };
    let first = arc(pieces.first()?)?;
    let is_alike = |arc: &ArcSeg| arc.bulge * first.bulge > 0.0 && (arc.radius() - first.radius()).abs() < slack;
    let arcs: Vec<ArcSeg> = pieces.iter().map(|piece| arc(piece).filter(is_alike)).collect::<Option<_>>()?;
    let sweep: f64 = arcs.iter().map(ArcSeg::sweep).sum();
    if (sweep.abs() - TAU).abs() > ROUNDED_BREAKS {
        return None;
    }
    let offset: Vec2 = arcs.iter().map(|arc| (arc.center() - first.start) * (arc.sweep() / sweep)).sum();
    let radius = arcs.iter().map(|arc| arc.radius() * (arc.sweep() / sweep)).sum();
    let circle = Circle { center: first.start + offset, radius, clockwise: sweep < 0.0 };
    let distance = |(arc, piece): (&ArcSeg, &SimplePiece)| {
        piece.error + arc.center().distance(circle.center) + (arc.radius() - radius).abs()
    };
    Some((circle, arcs.iter().zip(pieces).map(distance).fold(0.0, f64::max)))
}

/// Stretches a curve over each run of noise beside it, and returns how far that may have moved anything.
fn drop_noise(pieces: &mut Vec<SimplePiece>, closed: bool, noise: f64) -> f64 {
    let is_noise = |piece: &SimplePiece| {
        piece.shape.start().distance_squared(piece.shape.end()) <= noise * noise && piece.shape.length() <= noise
    };
    let Some(first_real) = pieces.iter().position(|piece| !is_noise(piece)).filter(|_| pieces.iter().any(is_noise))
    else {
        return 0.0;
    };
    if closed {
        pieces.rotate_left(first_real);
    }
    let count = pieces.len();
    let mut is_dropped = vec![false; pieces.len()];
    let mut longest = 0.0f64;
    let mut from = 0;
    while from < count {
        let to = (from..count).find(|&i| !is_noise(&pieces[i])).unwrap_or(count);
        let length: f64 = pieces[from..to].iter().map(|piece| piece.shape.length()).sum();
        let hosts =
            [(from.checked_sub(1), Endpoint::End), ((closed || to < count).then_some(to % count), Endpoint::Start)];
        let host =
            hosts.into_iter().find_map(|(index, end)| Some((index.filter(|&i| pieces[i].shape.is_curve())?, end)));
        if let Some((host, end)) = host.filter(|_| from < to && length <= noise) {
            let far_end = if end == Endpoint::End { pieces[to - 1].shape.end() } else { pieces[from].shape.start() };
            pieces[host].shape.to_mut().move_end(end, far_end);
            is_dropped[from..to].fill(true);
            longest = longest.max(length);
        }
        from = to + 1;
    }
    let mut is_dropped = is_dropped.into_iter();
    pieces.retain(|_| is_dropped.next() == Some(false));
    2.0 * longest
}

/// How far the curve is from its chord at most, if it leaves and arrives within `turn` of it.
pub fn straightness(curve: &Bezier, turn: f64) -> Option<f64> {
    let chord = ArcSeg::line(curve.start(), curve.end());
    let direction = chord.mid_tangent();
    let is_along = |tangent: kurbo::Vec2| tangent.cross(direction).abs() <= turn && tangent.dot(direction) > 0.0;
    (is_along(curve.start_tangent()) && is_along(curve.end_tangent()))
        .then(|| curve.controls().iter().map(|control| chord.distance_to(control.point)).fold(0.0, f64::max))
}

struct Merger<'a> {
    exact: f64,
    keeps_drawn: bool,
    settings: &'a FitSettings,
    spent: f64,
}

impl Merger<'_> {
    fn merge<'a>(&mut self, mut pieces: Vec<SimplePiece<'a>>, closed: bool) -> Vec<SimplePiece<'a>> {
        let count = pieces.len();
        if count < 2 {
            return pieces;
        }
        if closed {
            let first = (0..count).find(|&i| !self.continues(&pieces[(i + count - 1) % count], &pieces[i]));
            pieces.rotate_left(first.unwrap_or(0));
        }
        let mut read = 0;
        let mut written = 0;
        while read < count {
            let mut end = read + 1;
            while end < count
                && self.continues(&pieces[end - 1], &pieces[end])
                && self.is_like(&pieces[read], &pieces[end])
            {
                end += 1;
            }
            if let Some(piece) = self.merged(&pieces[read..end], closed && end - read == count) {
                // Rounding decides which facets lie in a row, so equal curves are equal only with all their vertices.
                let needs_vertices = self.settings.smooths() || self.settings.method == Method::Fewest;
                if needs_vertices && piece.is_line() {
                    pieces[read].samples = pieces[read + 1..end].iter().map(|piece| piece.shape.start()).collect();
                }
                pieces[read].shape = Cow::Owned(piece);
                pieces[read].error = pieces[read..end].iter().map(|piece| piece.error).fold(0.0, f64::max);
                pieces[read].was_curve = pieces[read..end].iter().all(|piece| piece.was_curve);
                pieces.swap(written, read);
                written += 1;
            } else {
                for i in read..end {
                    pieces.swap(written, i);
                    written += 1;
                }
            }
            read = end;
        }
        pieces.truncate(written);
        pieces
    }

    fn segment<'a>(&self, piece: &'a SimplePiece) -> Option<&'a ArcSeg> {
        match &*piece.shape {
            Piece::Segment(segment) if piece.was_curve || !self.keeps_drawn => Some(segment),
            _ => None,
        }
    }

    fn continues(&self, before: &SimplePiece, after: &SimplePiece) -> bool {
        let (Some(a), Some(b)) = (self.segment(before), self.segment(after)) else { return false };
        (a.end_tangent() - b.start_tangent()).hypot() <= EXACT_TURN && self.is_like(before, after)
    }

    /// Whether two pieces can be on one line or circle.
    fn is_like(&self, first: &SimplePiece, other: &SimplePiece) -> bool {
        let (Some(a), Some(b)) = (self.segment(first), self.segment(other)) else { return false };
        if a.is_line() || b.is_line() {
            return a.is_line() && b.is_line() && (a.mid_tangent() - b.mid_tangent()).hypot() <= EXACT_TURN;
        }
        (a.curvature() - b.curvature()).abs() <= 1e-3 * a.curvature().abs()
            && a.offset_of(b.midpoint()).abs() <= self.settings.tolerance
    }

    /// The one piece that `group` amounts to, if it does.
    fn merged(&mut self, group: &[SimplePiece], is_whole_loop: bool) -> Option<Piece> {
        if group.len() < 2 {
            return None;
        }
        let segments = || group.iter().filter_map(|piece| self.segment(piece));
        let (first, last) = (segments().next()?, segments().next_back()?);
        let sweep: f64 = segments().map(ArcSeg::sweep).sum();
        let (piece, carrier) = if is_whole_loop && (sweep.abs() - TAU).abs() < 1e-3 {
            let widest = segments().max_by(|a, b| a.bulge.abs().total_cmp(&b.bulge.abs()))?;
            (
                Piece::Circle(Circle { center: widest.center(), radius: widest.radius(), clockwise: sweep < 0.0 }),
                *widest,
            )
        } else {
            // Writers halve an arc near or above a semicircle. Merged, it would only be halved again.
            if group.len() == 2
                && sweep.abs() > HALVED_SWEEP
                && (first.bulge - last.bulge).abs() < 1e-6
                && !group[0].was_curve
            {
                return None;
            }
            let whole = ArcSeg { start: first.start, end: last.end, bulge: (sweep / 4.0).tan() };
            let turned = (whole.start_tangent() - first.start_tangent())
                .hypot()
                .max((whole.end_tangent() - last.end_tangent()).hypot());
            (sweep.abs() < TAU - 0.01 && turned <= EXACT_TURN).then_some((whole.into(), whole))?
        };
        // Along an arc, the offset from a nearby circle is a sinusoid. Over at most a semicircle, it stays below
        // twice the largest of its values at the ends and the middle.
        let offset = |segment: &ArcSeg| {
            let parts = if segment.is_line() { [*segment; 2] } else { segment.halves() };
            let points = parts.into_iter().flat_map(|part| [part.start, part.midpoint(), part.end]);
            points.map(|point| carrier.offset_of(point).abs()).fold(0.0, f64::max)
                * if segment.is_line() { 1.0 } else { 2.0 }
        };
        let gaps = segments().zip(segments().skip(1)).map(|(a, b)| a.end.distance(b.start)).fold(0.0, f64::max);
        let distance = segments().map(offset).fold(0.0, f64::max) + gaps;
        (distance <= self.exact).then(|| {
            self.spent = self.spent.max(distance);
            piece
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{TOLERANCE, cubic, lines, open_path, settings};

    fn shapes(path: Path, settings: &FitSettings) -> Vec<Piece> {
        let (pieces, spent) = simplify(path, settings);
        assert!(spent <= 0.05 * TOLERANCE);
        pieces.into_iter().map(|piece| piece.shape.into_owned()).collect()
    }

    #[test]
    fn a_straight_cubic_and_the_line_after_it_are_one_line() {
        let mut pieces = lines(&[(9.0, 0.0), (20.0, 0.0), (20.0, 5.0)]);
        pieces.insert(0, cubic([(0.0, 0.0), (0.0, 0.0), (4.0, 0.0), (9.0, 0.0)]).into());
        assert_eq!(shapes(open_path(&pieces), &settings()), lines(&[(0.0, 0.0), (20.0, 0.0), (20.0, 5.0)]));
        assert_eq!(shapes(open_path(&pieces), &FitSettings { polylines: Polylines::Keep, ..settings() }).len(), 3);
    }

    #[test]
    fn a_loop_of_quarters_is_a_circle() {
        let circle = Circle { center: Point::new(3.0, 4.0), radius: 5.0, clockwise: true };
        let quarters: Vec<Piece> = circle.halves().iter().flat_map(ArcSeg::halves).map(Piece::from).collect();
        let [Piece::Circle(found)] = shapes(Path { closed: true, ..open_path(&quarters) }, &settings())[..] else {
            panic!()
        };
        assert!(found.clockwise && found.center.distance(circle.center) + (found.radius - 5.0).abs() < 1e-9);
    }

    #[test]
    fn a_curve_is_stretched_over_the_noise_beside_it() {
        let mut pieces = lines(&[(30.0, 0.0), (30.0001, 0.0)]);
        pieces.insert(0, cubic([(0.0, 0.0), (5.0, 20.0), (20.0, 20.0), (30.0, 0.0)]).into());
        assert!(
            matches!(&shapes(open_path(&pieces), &settings())[..], [only] if only.end() == Point::new(30.0001, 0.0))
        );
    }
}

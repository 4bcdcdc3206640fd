//! Turns a smooth run of stations into pieces.
//!
//! Where the sides are lines, or arcs about one centre, so is the piece between them, exactly. The rest becomes
//! tangent cubics, which the fit turns into arcs like any other curve.

use arcwise_geom::{ArcSeg, Circle, Moments, NearestCircle, Piece, turn};
use kurbo::Point;

use super::station::{Course, Station};

/// Two arcs are about one centre if the centres are nearer than this share of the radius.
const SAME_CENTER: f64 = 0.02;
/// A line or an arc may take in a station whose tangent is off by this angle, in radians: 0.5°.
const MOST_KINK: f64 = 0.0087;
/// A ring is a circle within so many leeways. A rougher one is left to the fit.
pub const CIRCLE_LEEWAYS: f64 = 2.0;

/// Where a fill's width varies, as in lettering, no one line is the true one. Its curves may then leave the middle by as
/// much as the radius varies, up to this share of it, which makes them calmer.
const MOST_SLACK: f64 = 0.06;

/// How far the pieces of a run may be from its stations.
#[derive(Clone, Copy)]
struct Leeway {
    least: f64,
    /// Between the greatest radius and the least.
    spread: f64,
}

impl Leeway {
    fn new(stations: &[Station], least: f64) -> Self {
        let radii = || stations.iter().map(|station| station.radius);
        Self { least, spread: radii().fold(0.0, f64::max) - radii().fold(f64::INFINITY, f64::min) }
    }

    fn at(self, station: &Station) -> f64 {
        let slack = if station.course == Course::Free { self.spread.min(MOST_SLACK * station.radius) } else { 0.0 };
        self.least.max(slack)
    }
}

/// A line or an arc from one station to a later one.
#[derive(Clone, Copy)]
struct Exact {
    from: usize,
    to: usize,
    is_line: bool,
}

/// Where the fill keeps its width, the pieces pass within `leeway` of every station.
pub fn open_run(mut stations: Vec<Station>, leeway: f64) -> Vec<Piece> {
    stations.dedup_by(|next, last| next.point == last.point);
    let leeway = Leeway::new(&stations, leeway);
    let exacts = straightened(exact_parts(&stations, leeway.least), &stations, leeway);
    let arcs: Vec<ArcSeg> = exacts.iter().map(|exact| exact.arc(&stations)).collect();
    // The curves take their tangents from the lines and arcs beside them.
    for (exact, arc) in exacts.iter().zip(&arcs) {
        stations[exact.from].tangent = arc.start_tangent();
        stations[exact.to].tangent = arc.end_tangent();
    }
    let mut pieces = Vec::new();
    let mut reached = 0;
    for (exact, arc) in exacts.iter().zip(arcs) {
        push_curves(&stations[reached..=exact.from], leeway, &mut pieces);
        pieces.push(arc.into());
        reached = exact.to;
    }
    push_curves(&stations[reached..], leeway, &mut pieces);
    pieces
}

/// The same for stations that go all the way round.
pub fn ring(mut stations: Vec<Station>, leeway: f64) -> Vec<Piece> {
    if let Some(circle) = circle_through(&stations, CIRCLE_LEEWAYS * leeway) {
        return vec![Piece::Circle(circle)];
    }
    // It starts where a line or an arc does, so as not to cut one in two.
    let is_start = |pair: &[Station]| pair[1].course != Course::Free && !is_same_course(&pair[0], &pair[1]);
    let Some(before) = stations.windows(2).position(is_start) else {
        stations.extend(stations.first().copied());
        return open_run(stations, leeway);
    };
    stations.rotate_left(before + 1);
    // The joint itself may have been counted to the piece before.
    let last = stations[stations.len() - 1];
    let exacts = exact_parts(&stations, leeway);
    let [first_error, last_error] = [(exacts.first(), &last), (exacts.last(), &stations[0])]
        .map(|(exact, station)| exact.map_or(f64::INFINITY, |exact| exact.error_at(&stations, station, leeway)));
    if first_error < last_error {
        stations.insert(0, Station { course: stations[0].course, ..last });
    } else {
        stations.push(stations[0]);
    }
    open_run(stations, leeway)
}

fn circle_through(stations: &[Station], leeway: f64) -> Option<Circle> {
    let first = stations.first()?;
    let points: Vec<Point> = stations.iter().map(|station| station.point).collect();
    let NearestCircle { center, radius, .. } = Moments::of(&points).circle()?;
    let clockwise = first.tangent.cross(center - first.point) < 0.0;
    let is_on_it = |station: &Station| (station.point.distance(center) - radius).abs() <= leeway;
    stations.iter().all(is_on_it).then_some(Circle { center, radius, clockwise })
}

fn is_same_course(a: &Station, b: &Station) -> bool {
    match (a.course, b.course) {
        (Course::Round(own), Course::Round(other)) => own.distance(other) <= SAME_CENTER * own.distance(a.point),
        (own, other) => own == other,
    }
}

impl Exact {
    fn arc(self, stations: &[Station]) -> ArcSeg {
        let own = &stations[self.from..=self.to];
        let [start, end] = [own[0].point, own[own.len() - 1].point];
        if self.is_line {
            return ArcSeg::line(start, end);
        }
        let clearance = |station: &&Station| station.point.distance(start).min(station.point.distance(end));
        let via = own.iter().max_by(|a, b| clearance(a).total_cmp(&clearance(b))).map_or(start, |via| via.point);
        ArcSeg::through(start, via, end)
    }

    fn fits(self, stations: &[Station], leeway: f64) -> bool {
        let arc = self.arc(stations);
        stations[self.from..=self.to].iter().all(|station| arc.distance_to(station.point) <= leeway)
    }

    /// The kink with which it would take in a station beyond its ends; infinite if it cannot.
    fn error_at(self, stations: &[Station], station: &Station, leeway: f64) -> f64 {
        let arc = self.arc(stations);
        let kink = turn(arc.tangent_at(arc.share_at(station.point)), station.tangent).abs();
        if kink <= MOST_KINK && arc.offset_of(station.point).abs() <= leeway { kink } else { f64::INFINITY }
    }
}

/// The lines and arcs of a run, in order. Neighbours share a station where they are tangent.
fn exact_parts(stations: &[Station], leeway: f64) -> Vec<Exact> {
    let mut exacts: Vec<Exact> = Vec::new();
    let mut from = 0;
    for group in stations.chunk_by(is_same_course) {
        if group[0].course != Course::Free {
            let whole = Exact { from, to: from + group.len() - 1, is_line: group[0].course == Course::Straight };
            push_exacts(stations, whole, leeway, &mut exacts);
        }
        from += group.len();
    }
    let errors = |exact: &Exact| {
        [exact.from.checked_sub(1), Some(exact.to + 1)].map(|beyond| {
            let station = beyond.and_then(|index| stations.get(index));
            station.map_or(f64::INFINITY, |station| exact.error_at(stations, station, leeway))
        })
    };
    let errors: Vec<[f64; 2]> = exacts.iter().map(errors).collect();
    for (index, &[before, after]) in errors.iter().enumerate() {
        if before.is_finite() && (index == 0 || exacts[index - 1].to < exacts[index].from) {
            exacts[index].from -= 1;
        }
        let next_is_better =
            exacts.get(index + 1).is_some_and(|next| next.from == exacts[index].to + 1) && errors[index + 1][0] < after;
        if after.is_finite() && !next_is_better {
            exacts[index].to += 1;
        }
    }
    exacts
}

/// Stations of one course are one piece, unless the line jogs or bends where it was bridged across a knot.
fn push_exacts(stations: &[Station], mut rest: Exact, leeway: f64, exacts: &mut Vec<Exact>) {
    while rest.from + 2 <= rest.to {
        let fits = |to: usize| Exact { to, ..rest }.fits(stations, leeway);
        let to = last_that_holds(rest.from + 1, rest.to, fits);
        if to >= rest.from + 2 {
            exacts.push(Exact { to, ..rest });
        }
        rest.from = to + 1;
    }
}

/// Makes one line of two that go on from each other, such as a letter's stem above and below its bowl.
fn straightened(exacts: Vec<Exact>, stations: &[Station], leeway: Leeway) -> Vec<Exact> {
    let mut kept: Vec<Exact> = Vec::new();
    for exact in exacts {
        if let Some(last) = kept.last_mut().filter(|last| last.is_line && exact.is_line) {
            let both = Exact { to: exact.to, ..*last };
            let line = both.arc(stations);
            if stations[both.from..=both.to].iter().all(|station| line.distance_to(station.point) <= leeway.at(station))
            {
                *last = both;
                continue;
            }
        }
        kept.push(exact);
    }
    kept
}

fn push_curves(stations: &[Station], leeway: Leeway, pieces: &mut Vec<Piece>) {
    let mut from = 0;
    while from + 1 < stations.len() {
        let curve_to = |to: usize| Piece::from(stations[from].curve_to(&stations[to]));
        let fits = |to: usize| {
            let spans = curve_to(to).spans(leeway.least / 4.0);
            let is_near = |point: Point, station: &Station| {
                spans.iter().any(|span| span.arc.distance_to(point) <= 0.75 * leeway.at(station))
            };
            // A knot has no stations, so the way between each two is compared as well.
            let follows = |pair: &[Station]| {
                is_near(pair[0].point, &pair[0]) && is_near(pair[0].curve_to(&pair[1]).point(0.5), &pair[0])
            };
            stations[from].point != stations[to].point && stations[from..=to].windows(2).all(follows)
        };
        let to = last_that_holds(from + 1, stations.len() - 1, fits);
        pieces.push(curve_to(to));
        from = to;
    }
}

/// An index up to `last` for which `holds`, while for the next it does not. It is taken to hold for `first`. The steps
/// double, so that the work is in step with the answer.
fn last_that_holds(first: usize, last: usize, holds: impl Fn(usize) -> bool) -> usize {
    let mut good = first;
    let mut step = 1;
    while good < last && holds((good + step).min(last)) {
        good = (good + step).min(last);
        step *= 2;
    }
    let mut bad = (good + step).min(last);
    while good + 1 < bad {
        let middle = good.midpoint(bad);
        if holds(middle) { good = middle } else { bad = middle }
    }
    good
}

#[cfg(test)]
mod tests {
    use kurbo::Vec2;

    use super::*;

    /// Along the x axis to the origin, and then round a quarter of a circle of radius 5.
    fn line_and_arc(joint: Course) -> Vec<Station> {
        let center = Point::new(0.0, 5.0);
        let on_line = (-8..0).map(|x| (Point::new(f64::from(x), 0.0), 0.0, Course::Straight));
        let on_arc = (1..=9).map(|step| f64::from(step * 10).to_radians());
        let on_arc =
            on_arc.map(|angle| (center - Vec2::from_angle(angle).turn_90() * 5.0, angle, Course::Round(center)));
        let station = |(point, angle, course)| Station { point, tangent: Vec2::from_angle(angle), radius: 0.5, course };
        on_line.chain([(Point::ZERO, 0.0, joint)]).chain(on_arc).map(station).collect()
    }

    #[test]
    fn a_line_and_an_arc_meet_at_their_joint_whichever_it_is_counted_to() {
        for joint in [Course::Straight, Course::Round(Point::new(0.0, 5.0)), Course::Free] {
            let pieces = open_run(line_and_arc(joint), 1e-3);
            let [Piece::Segment(line), Piece::Segment(arc)] = pieces[..] else { panic!("{pieces:?}") };
            assert!(line.is_line() && line.end == Point::ZERO && (arc.radius() - 5.0).abs() < 1e-9);
        }
    }

    #[test]
    fn the_search_finds_the_last_index_that_holds() {
        for limit in 3..=40 {
            assert_eq!(last_that_holds(3, 30, |index| index <= limit), limit.min(30));
        }
    }
}

//! SPLINE, by control points or by fit points.

use arcwise_geom::{Control, Endpoint, Nurbs, SplineEnds, connected_paths, cubic_spline};

use super::frame::{Frame, Point3, difference, length, normalized};
use super::shape::{PointList, Shape, at_heights, flat};
use crate::dxf::tags::{Fault, Tag};

const CLOSED: i32 = 1;
/// How the knots of a spline through fit points are spaced, if not by its chords.
const ROOT_OF_CHORDS: i32 = 64;
const UNIFORM: i32 = 128;
/// The ends of a closed spline are apart if by more than this share of its size.
const APART: f64 = 1e-3;
/// A fit tolerance up to this, in drawing units, is the default and means none.
const NO_FIT_TOLERANCE: f64 = 1e-6;

/// A count that a file states may be wrong, so it only saves growing a list of some length.
fn room_for(count: &Tag) -> usize {
    count.integer().map_or(0, |count| count.clamp(0, 1 << 12) as usize)
}

#[derive(Default)]
pub struct SplineData {
    pub degree: Option<i32>,
    pub flags: i32,
    pub knots: Vec<f64>,
    pub weights: Vec<f64>,
    controls: PointList,
    fit_points: PointList,
    tangents: [Point3; 2],
    fit_tolerance: f64,
    is_from_librecad: bool,
    /// A HELIX goes on with its own groups, under the same codes.
    is_past_spline: bool,
}

impl SplineData {
    pub fn new(is_from_librecad: bool) -> Self {
        Self { is_from_librecad, ..Self::default() }
    }

    #[inline]
    pub fn take(&mut self, tag: &Tag) -> Result<(), Fault> {
        match tag.code {
            _ if self.is_past_spline => {}
            100 => self.is_past_spline = tag.word().eq_ignore_ascii_case(b"AcDbHelix"),
            44 => self.fit_tolerance = tag.number()?,
            10 | 20 | 30 => self.controls.take(tag)?,
            11 | 21 | 31 => self.fit_points.take(tag)?,
            12 | 22 | 32 | 13 | 23 | 33 => {
                self.tangents[tag.code as usize % 10 - 2][tag.code as usize / 10 - 1] = tag.number()?
            }
            40 => self.knots.push(tag.number()?),
            41 => self.weights.push(tag.number()?),
            70 => self.flags = tag.integer()?,
            71 => self.degree = Some(tag.integer()?),
            72 => self.knots.reserve(room_for(tag)),
            73 => self.controls.points.reserve(room_for(tag)),
            _ => {}
        }
        Ok(())
    }

    /// Control points win over fit points. With them the flags often lie, so they only give a doubt; but LibreCAD
    /// means by its closed flag a periodic curve over the control points, whatever knots it writes.
    pub fn shape(mut self, frame: &Frame) -> Result<Shape, String> {
        self.controls.check(None, "control points")?;
        self.fit_points.check(None, "fit points")?;
        if self.controls.points.is_empty() {
            return Ok(self.through_fit_points(frame));
        }
        let points = &mut self.controls.points;
        let weights = &self.weights;
        if !weights.is_empty() && weights.len() != points.len() {
            return Err(format!("{} control points have {} weights", points.len(), weights.len()));
        }
        points.iter_mut().for_each(|point| *point = frame.point(*point));
        let control = |(i, &point)| Control { point: flat(point), weight: weights.get(i).copied().unwrap_or(1.0) };
        let degree = self.degree.unwrap_or(3);
        let degree = usize::try_from(degree).map_err(|_| format!("degree {degree} is negative"))?;
        let mut controls: Vec<Control> = points.iter().enumerate().map(control).collect();
        let mut shape = Shape {
            paths: connected_paths(
                Nurbs::new(degree, controls.clone(), self.knots).map_err(|flaw| flaw.to_string())?.beziers(),
            ),
            ..at_heights(points)
        };
        let size: f64 = controls.windows(2).map(|leg| leg[0].point.distance(leg[1].point)).sum();
        let ends = shape
            .paths
            .first()
            .zip(shape.paths.last())
            .map(|(first, last)| (first[0].start(), last[last.len() - 1].end()));
        if self.flags & CLOSED != 0 && ends.is_some_and(|(start, end)| start.distance(end) > APART * size) {
            if self.is_from_librecad {
                controls.extend_from_within(..degree);
                let knots = (0..=controls.len() + degree).map(|knot| knot as f64).collect();
                shape.paths =
                    connected_paths(Nurbs::new(degree, controls, knots).map_err(|flaw| flaw.to_string())?.beziers());
            } else {
                shape.doubt = Some("a SPLINE is marked as closed, but its ends are apart; it is taken as open");
            }
        }
        Ok(shape)
    }

    fn through_fit_points(self, frame: &Frame) -> Shape {
        let distance = |a: &Point3, b: &Point3| length(difference(*a, *b));
        let mut points = self.fit_points.points;
        let is_closed = self.flags & CLOSED != 0 && points.len() > 2;
        if is_closed {
            if distance(&points[0], &points[points.len() - 1]) < 1e-8 {
                points.pop();
            }
            points.push(points[0]);
        }
        points.dedup_by(|a, b| distance(a, b) <= 1e-12);
        if points.len() < 2 {
            return Shape::default();
        }
        let chords: Vec<f64> = points.windows(2).map(|pair| distance(&pair[0], &pair[1])).collect();
        let is_uniform = self.flags & UNIFORM != 0;
        let is_by_roots = self.flags & (UNIFORM | ROOT_OF_CHORDS) == ROOT_OF_CHORDS;
        let step = |&chord: &f64| {
            if is_uniform {
                1.0
            } else if is_by_roots {
                chord.sqrt()
            } else {
                chord
            }
        };
        let steps: Vec<f64> = chords.iter().map(step).collect();
        let derivative = |end: Endpoint| {
            let tangent = end.pick(self.tangents);
            let beside = end.pick([0, chords.len() - 1]);
            let speed = if is_uniform { length(tangent) } else { chords[beside] / steps[beside] };
            Some(flat(frame.direction(normalized(tangent)?)).to_vec2() * speed)
        };
        let ends = match Endpoint::BOTH.map(derivative) {
            [None, None] if is_closed => SplineEnds::Periodic,
            [start, end] => SplineEnds::Open(start, end),
        };
        points.iter_mut().for_each(|point| *point = frame.point(*point));
        let spans = cubic_spline(&points.iter().copied().map(flat).collect::<Vec<_>>(), &steps, ends);
        let doubt = if self.fit_tolerance > NO_FIT_TOLERANCE {
            Some(
                "a SPLINE has only fit points and a fit tolerance, so its shape is a guess; it is led through the points",
            )
        } else if is_by_roots {
            Some(
                "a SPLINE through fit points has knot flag 64, which is taken to mean square roots of its chords; check its shape",
            )
        } else {
            None
        };
        Shape { paths: connected_paths(spans), doubt, ..at_heights(&points) }
    }
}

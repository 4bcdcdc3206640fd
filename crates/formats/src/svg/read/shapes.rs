//! The geometry of paths and basic shapes.

use std::f64::consts::TAU;

use arcwise_drawing::mend::Subpath;
use arcwise_geom::{ArcSeg, Bezier, Ellipse, Piece, map_vector, path_bounds};
use kurbo::{Affine, Point, Rect, Vec2};
use svgtypes::{NumberListParser, PathParser, PathSegment};

use super::ruler::{Axis, Ruler, checked};
use crate::svg::css::Properties;
use crate::svg::xml::attribute;

pub const SHAPES: [&str; 7] = ["path", "rect", "circle", "ellipse", "line", "polyline", "polygon"];

/// Relative coordinates add up with noise. A closing line below this share of the coordinates is only that.
const CLOSING_NOISE: f64 = 1e-13;

/// The element's subpaths, mapped by `map`.
pub fn subpaths(element: &Properties, ruler: &Ruler, map: Affine) -> Result<Vec<Subpath>, String> {
    let node = element.node;
    let mut pen = Pen::new(map);
    let size = |name: &str, axis| match ruler.length(element, name, axis)? {
        Some(size) if size < 0.0 => Err(format!("{name} is negative")),
        size => Ok(size),
    };
    let radii = || {
        let (rx, ry) = (size("rx", Axis::X)?, size("ry", Axis::Y)?);
        Ok::<_, String>(Vec2::new(rx.or(ry).unwrap_or(0.0), ry.or(rx).unwrap_or(0.0)))
    };
    match node.tag_name().name() {
        "path" => pen.path(path_data(element))?,
        "rect" => {
            let sides = Vec2::new(size("width", Axis::X)?.unwrap_or(0.0), size("height", Axis::Y)?.unwrap_or(0.0));
            pen.rectangle(ruler.pair(element, "x", "y")?.to_point(), sides, radii()?);
        }
        "line" => {
            pen.move_to(ruler.pair(element, "x1", "y1")?.to_point());
            pen.line_to(ruler.pair(element, "x2", "y2")?.to_point());
        }
        name @ ("circle" | "ellipse") => {
            let radii =
                if name == "circle" { Vec2::splat(size("r", Axis::Diagonal)?.unwrap_or(0.0)) } else { radii()? };
            if radii.x > 0.0 && radii.y > 0.0 {
                let ellipse = Ellipse::upright(ruler.pair(element, "cx", "cy")?.to_point(), radii, 0.0, TAU);
                pen.subpaths.push(Subpath { pieces: ellipse.transformed(map).pieces(), closed: true });
            }
        }
        name => pen.polygon(attribute(node, "points").unwrap_or_default(), name == "polygon")?,
    }
    pen.finish(false);
    Ok(pen.subpaths)
}

/// The subpaths of bare path data, in its own coordinates.
pub fn parse_path_data(data: &str) -> Result<Vec<Subpath>, String> {
    let mut pen = Pen::new(Affine::IDENTITY);
    pen.path(data)?;
    pen.finish(false);
    Ok(pen.subpaths)
}

/// CSS writes it as `path("…")`.
pub fn path_data<'p>(element: &'p Properties) -> &'p str {
    let data = element.get("d").filter(|data| *data != "none").unwrap_or_default();
    data.strip_prefix("path(").map_or(data, |quoted| quoted.trim_matches([')', '"', '\'', ' ']))
}

struct Pen {
    map: Affine,
    subpaths: Vec<Subpath>,
    pieces: Vec<Piece>,
    start: Point,
    at: Point,
    /// Whether the subpath has a command after its move, even one of no length.
    has_drawn: bool,
}

impl Pen {
    fn new(map: Affine) -> Self {
        Self { map, subpaths: Vec::new(), pieces: Vec::new(), start: Point::ZERO, at: Point::ZERO, has_drawn: false }
    }

    fn finish(&mut self, closed: bool) {
        let closed = closed && !self.pieces.is_empty();
        if self.pieces.is_empty() && self.has_drawn {
            // Round caps show it as a dot.
            self.pieces.push(Piece::line(self.map * self.at, self.map * self.at));
        }
        if self.has_drawn {
            self.subpaths.push(Subpath { pieces: std::mem::take(&mut self.pieces), closed });
        }
        self.has_drawn = false;
    }

    fn move_to(&mut self, point: Point) {
        self.finish(false);
        self.start = point;
        self.at = point;
    }

    fn line_to(&mut self, point: Point) {
        self.curve_to([self.at, point]);
    }

    fn curve_to<const N: usize>(&mut self, points: [Point; N]) {
        if points.iter().any(|&point| point != self.at) {
            self.pieces.push(Bezier::polynomial(points.map(|point| self.map * point)).into());
        }
        self.at = points[N - 1];
        self.has_drawn = true;
    }

    fn close(&mut self) {
        let is_noise = self.at.distance(self.start) <= CLOSING_NOISE * (1.0 + self.start.to_vec2().hypot());
        if !is_noise {
            self.line_to(self.start);
        }
        self.at = self.start;
        self.has_drawn = true;
        self.finish(true);
    }

    /// The arc is worked out on the unit circle and mapped once, so that one which is circular on the page stays exact.
    fn arc_to(&mut self, radii: Vec2, degrees: f64, is_large: bool, is_positive: bool, end: Point) {
        let from_unit = Affine::rotate(degrees.to_radians()) * Affine::scale_non_uniform(radii.x.abs(), radii.y.abs());
        let chord = map_vector(from_unit.inverse(), end - self.at);
        if end == self.at || !chord.is_finite() || (chord.hypot() < 1e-9 && !is_large) {
            return self.line_to(end);
        }
        // Radii too small to reach are scaled up until they do.
        let sine = (chord.hypot() / 2.0).min(1.0);
        let cosine = if sine > 1.0 - 4.0 * f64::EPSILON { 0.0 } else { ((1.0 - sine) * (1.0 + sine)).sqrt() };
        let bulge = if is_large { (1.0 + cosine) / sine } else { sine / (1.0 + cosine) };
        let arc = ArcSeg { start: Point::ZERO, end: chord.to_point(), bulge: if is_positive { bulge } else { -bulge } };
        arc.push_transformed(self.map * Affine::translate(self.at.to_vec2()) * from_unit, &mut self.pieces);
        match self.pieces.last_mut() {
            Some(Piece::Segment(last)) => last.end = self.map * end,
            Some(Piece::Curve(last)) => last.move_end(self.map * end),
            _ => {}
        }
        self.at = end;
        self.has_drawn = true;
    }

    fn rectangle(&mut self, corner: Point, sides: Vec2, radii: Vec2) {
        if sides.x == 0.0 || sides.y == 0.0 {
            return;
        }
        let is_rounded = radii.x > 0.0 && radii.y > 0.0;
        let Vec2 { x: rx, y: ry } =
            if is_rounded { Vec2::new(radii.x.min(sides.x / 2.0), radii.y.min(sides.y / 2.0)) } else { Vec2::ZERO };
        let Vec2 { x: width, y: height } = sides;
        let sides = [
            [(width - rx, 0.0), (width, ry)],
            [(width, height - ry), (width - rx, height)],
            [(rx, height), (0.0, height - ry)],
            [(0.0, ry), (rx, 0.0)],
        ];
        self.move_to(corner + Vec2::new(rx, 0.0));
        for [line_end, arc_end] in sides {
            self.line_to(corner + Vec2::from(line_end));
            self.arc_to(Vec2::new(rx, ry), 0.0, false, true, corner + Vec2::from(arc_end));
        }
        self.close();
    }

    fn polygon(&mut self, list: &str, closed: bool) -> Result<(), String> {
        let number = |found: Result<f64, svgtypes::Error>| {
            checked(found.map_err(|cause| format!("its points are broken: {cause}"))?, "points")
        };
        let numbers: Vec<f64> = NumberListParser::from(list.trim()).map(number).collect::<Result<_, _>>()?;
        let (pairs, []) = numbers.as_chunks::<2>() else { return Err("its last point has no y coordinate".into()) };
        let [[x, y], rest @ ..] = pairs else { return Ok(()) };
        self.move_to(Point::new(*x, *y));
        rest.iter().for_each(|&[x, y]| self.line_to(Point::new(x, y)));
        if closed && !rest.is_empty() {
            self.close();
        }
        Ok(())
    }

    fn path(&mut self, data: &str) -> Result<(), String> {
        use PathSegment::*;
        // The control points that S and T mirror, if the command before left one.
        let (mut cubic, mut quadratic) = (None::<Point>, None::<Point>);
        for command in PathParser::from(data) {
            let command = command.map_err(|cause| format!("its path data is broken: {cause}"))?;
            let at = self.at;
            let point = |abs: bool, x: f64, y: f64| {
                let offset = Vec2::new(checked(x, "its path data")?, checked(y, "its path data")?);
                Ok::<_, String>(if abs { offset.to_point() } else { at + offset })
            };
            let [after_cubic, after_quadratic] =
                [cubic.take(), quadratic.take()].map(|control| control.map_or(at, |control| at + (at - control)));
            match command {
                MoveTo { abs, x, y } => self.move_to(point(abs, x, y)?),
                LineTo { abs, x, y } => self.line_to(point(abs, x, y)?),
                HorizontalLineTo { abs, x } => self.line_to(Point::new(point(abs, x, 0.0)?.x, at.y)),
                VerticalLineTo { abs, y } => self.line_to(Point::new(at.x, point(abs, 0.0, y)?.y)),
                CurveTo { abs, x1, y1, x2, y2, x, y } => {
                    self.curve_to([at, point(abs, x1, y1)?, *cubic.insert(point(abs, x2, y2)?), point(abs, x, y)?]);
                }
                SmoothCurveTo { abs, x2, y2, x, y } => {
                    self.curve_to([at, after_cubic, *cubic.insert(point(abs, x2, y2)?), point(abs, x, y)?])
                }
                Quadratic { abs, x1, y1, x, y } => {
                    self.curve_to([at, *quadratic.insert(point(abs, x1, y1)?), point(abs, x, y)?])
                }
                SmoothQuadratic { abs, x, y } => {
                    self.curve_to([at, *quadratic.insert(after_quadratic), point(abs, x, y)?])
                }
                EllipticalArc { abs, rx, ry, x_axis_rotation, large_arc, sweep, x, y } => {
                    let radii = point(true, rx, ry)?.to_vec2();
                    let degrees = checked(x_axis_rotation, "its path data")?;
                    self.arc_to(radii, degrees, large_arc, sweep, point(abs, x, y)?);
                }
                ClosePath { .. } => self.close(),
            }
        }
        Ok(())
    }
}

pub fn own_box(element: &Properties, ruler: &Ruler) -> Result<Rect, String> {
    if !SHAPES.contains(&element.node.tag_name().name()) {
        return Err("transform-box: fill-box is supported on shapes only; ungroup it or apply the transform".into());
    }
    let subpaths = subpaths(element, ruler, Affine::IDENTITY)?;
    Ok(path_bounds(subpaths.iter().flat_map(|subpath| &subpath.pieces)).unwrap_or_default())
}

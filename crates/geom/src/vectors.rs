//! Angles between vectors, and what affine maps do to them.

use kurbo::{Affine, Point, Rect, Vec2};

/// Two axes that differ by less than this share are equal: 0.1 nm over a metre.
const ROUNDNESS: f64 = 1e-10;

/// A small angle in radians, or a slope, that no drawn edge has. It breaks ties among things that line up on an axis.
pub const OFF_AXIS: f64 = 0.1234;

/// The cosine of 5°. The ends of two paths that are closer to parallel lie side by side, as in a slit or a living
/// hinge, and have no gap between them.
pub const SIDE_BY_SIDE: f64 = 0.996;

/// `f64::min` for hot loops. It takes no care of NaN, and so is one instruction instead of five.
#[inline(always)]
pub fn lesser(a: f64, b: f64) -> f64 {
    if b < a { b } else { a }
}

/// The same for `f64::max`.
#[inline(always)]
pub fn greater(a: f64, b: f64) -> f64 {
    if b > a { b } else { a }
}

/// An integer that sorts as `value` does, so that numbers can be part of a key.
#[inline]
pub fn number_key(value: f64) -> i64 {
    let bits = value.to_bits() as i64;
    if bits < 0 { bits ^ i64::MAX } else { bits }
}

/// `Rect::union` for hot loops, with no care of NaN.
#[inline(always)]
pub fn box_round(a: Rect, b: Rect) -> Rect {
    Rect::new(lesser(a.x0, b.x0), lesser(a.y0, b.y0), greater(a.x1, b.x1), greater(a.y1, b.y1))
}

/// The box of one point.
#[inline(always)]
pub fn box_at(point: Point) -> Rect {
    Rect::new(point.x, point.y, point.x, point.y)
}

/// `Rect::overlaps` with one branch instead of four, which a search among boxes could not predict.
#[inline(always)]
pub fn boxes_touch(a: Rect, b: Rect) -> bool {
    (a.x0 <= b.x1) & (a.x1 >= b.x0) & (a.y0 <= b.y1) & (a.y1 >= b.y0)
}

/// The angle from `a` to `b` in radians, counter-clockwise positive.
pub fn turn(a: Vec2, b: Vec2) -> f64 {
    a.cross(b).atan2(a.dot(b))
}

/// Whether `b` turns from `a` by at most `angle`. Most pairs are so far from that limit that no arctangent is needed.
#[inline]
pub fn turns_within(a: Vec2, b: Vec2, angle: f64) -> bool {
    let across = a.cross(b).abs();
    let along = a.dot(b);
    // An angle is less than its tangent, and more than its sine.
    let is_surely_within = across < angle * along;
    let is_surely_past = across * across > angle * angle * (across * across + along * along);
    is_surely_within || (!is_surely_past && across.atan2(along) <= angle)
}

/// `v` turned by the angle whose cosine and sine are `by`.
#[inline]
pub fn rotate(v: Vec2, by: Vec2) -> Vec2 {
    v * by.x + v.turn_90() * by.y
}

/// `v` at length one, unless it has no direction.
#[inline]
pub fn unit(v: Vec2) -> Option<Vec2> {
    let length = v.hypot();
    (length > 0.0 && length.is_finite()).then(|| v / length)
}

/// The image of a vector, which a translation does not move.
#[inline]
pub fn map_vector(map: Affine, v: Vec2) -> Vec2 {
    let [a, b, c, d, ..] = map.as_coeffs();
    Vec2::new(a * v.x + c * v.y, b * v.x + d * v.y)
}

/// The most and the least that `map` stretches any direction.
pub fn stretches(map: Affine) -> (f64, f64) {
    let [a, b, c, d, ..] = map.as_coeffs();
    let turning = (a + d).hypot(b - c) / 2.0;
    let mirroring = (a - d).hypot(b + c) / 2.0;
    (turning + mirroring, (turning - mirroring).abs())
}

/// Whether `map` takes circles to circles.
pub fn keeps_circles(map: Affine) -> bool {
    let (most, least) = stretches(map);
    most - least <= ROUNDNESS * most
}

/// Numbers the cells of a grid whose lines avoid round values, so that float noise seldom carries one across.
pub fn grid_cell(value: f64, size: f64) -> i64 {
    const SHIFT: f64 = 0.37;
    let cells = value / size + SHIFT;
    cells as i64 - i64::from(cells < 0.0 && cells > i64::MIN as f64)
}

//! Affine maps in three dimensions: object coordinates and inserts, before they are projected onto the sheet.

use arcwise_geom::stretches;
use kurbo::{Affine, Point};

pub type Point3 = [f64; 3];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    axes: [Point3; 3],
    origin: Point3,
}

impl Frame {
    pub const IDENTITY: Self = Self::scale([1.0; 3]);

    pub const fn scale([x, y, z]: Point3) -> Self {
        Self { axes: [[x, 0.0, 0.0], [0.0, y, 0.0], [0.0, 0.0, z]], origin: [0.0; 3] }
    }

    pub fn translate(origin: Point3) -> Self {
        Self { origin, ..Self::IDENTITY }
    }

    pub fn rotate(degrees: f64) -> Self {
        // Exact at quarter turns, where sines of radians leave noise.
        let (sine, cosine) = degrees.to_radians().sin_cos();
        let (sine, cosine) = if degrees % 90.0 == 0.0 { (sine.round(), cosine.round()) } else { (sine, cosine) };
        Self { axes: [[cosine, sine, 0.0], [-sine, cosine, 0.0], [0.0, 0.0, 1.0]], origin: [0.0; 3] }
    }

    /// The plane spanned by `x` and `y` at `origin`.
    pub fn plane(origin: Point3, x: Point3, y: Point3) -> Self {
        Self { axes: [x, y, [0.0; 3]], origin }
    }

    pub fn with_axes(axes: [Point3; 3]) -> Self {
        Self { axes, origin: [0.0; 3] }
    }

    /// Turns the world so that one who looks back along `direction` looks down on the sheet. It never mirrors, and
    /// what was up stays up.
    pub fn seen_from(direction: Point3) -> Self {
        let axes = Self::object(direction).axes;
        Self::with_axes([0, 1, 2].map(|i| axes.map(|axis| axis[i])))
    }

    /// Three points that span its XY plane.
    pub fn corners(&self) -> [Point3; 3] {
        [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]].map(|corner| self.point(corner))
    }

    /// The object coordinates of an extrusion, by AutoCAD's arbitrary axis rule.
    pub fn object(extrusion: Point3) -> Self {
        let Some(z) = normalized(extrusion).filter(|&z| z != [0.0, 0.0, 1.0]) else { return Self::IDENTITY };
        let is_near_z = z[0].abs() < 1.0 / 64.0 && z[1].abs() < 1.0 / 64.0;
        let x =
            normalized(cross(if is_near_z { [0.0, 1.0, 0.0] } else { [0.0, 0.0, 1.0] }, z)).unwrap_or([1.0, 0.0, 0.0]);
        Self { axes: [x, cross(z, x), z], origin: [0.0; 3] }
    }

    /// `inner` first, then this.
    pub fn after(&self, inner: &Self) -> Self {
        Self { axes: inner.axes.map(|axis| self.direction(axis)), origin: self.point(inner.origin) }
    }

    #[inline]
    pub fn direction(&self, v: Point3) -> Point3 {
        [0, 1, 2].map(|i| self.axes[0][i] * v[0] + self.axes[1][i] * v[1] + self.axes[2][i] * v[2])
    }

    #[inline]
    pub fn point(&self, p: Point3) -> Point3 {
        let moved = self.direction(p);
        [0, 1, 2].map(|i| moved[i] + self.origin[i])
    }

    /// What becomes of the XY plane, seen from above.
    pub fn projected(&self) -> Affine {
        let [x, y, _] = self.axes;
        Affine::new([x[0], x[1], y[0], y[1], self.origin[0], self.origin[1]])
    }

    /// The height of a point of the XY plane.
    pub fn height_at(&self, point: Point) -> f64 {
        self.point([point.x, point.y, 0.0])[2]
    }

    /// How much height the XY plane gains to a unit of length.
    pub fn tilt(&self) -> f64 {
        self.axes[0][2].abs() + self.axes[1][2].abs()
    }

    /// Whether the XY plane stays parallel to the sheet, but for rounding.
    pub fn is_level(&self) -> bool {
        const ROUNDING: f64 = 1e-6;
        self.tilt() <= ROUNDING * self.largest_scale()
    }

    /// The most that a length in the XY plane is stretched.
    pub fn largest_scale(&self) -> f64 {
        stretches(self.projected()).0.max(length(self.axes[0])).max(length(self.axes[1]))
    }
}

pub fn cross(a: Point3, b: Point3) -> Point3 {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

pub fn dot(a: Point3, b: Point3) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub fn difference(a: Point3, b: Point3) -> Point3 {
    [0, 1, 2].map(|i| a[i] - b[i])
}

pub fn length(v: Point3) -> f64 {
    (v[0] * v[0] + v[1] * v[1] + v[2] * v[2]).sqrt()
}

pub fn normalized(v: Point3) -> Option<Point3> {
    let length = length(v);
    (length > 1e-12).then(|| v.map(|coordinate| coordinate / length))
}

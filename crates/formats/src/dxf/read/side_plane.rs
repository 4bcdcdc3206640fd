//! The plane of a sketch that was not drawn parallel to the sheet, and the side from which it was drawn.
//!
//! From the wrong side a part is its own mirror image. Text reads from the side of its extrusion, and arcs, polylines
//! and inserts get theirs from the plane that was being drawn in. Where those disagree, or there are only lines, the
//! usual views are taken: from above, from the front, or from the right.

use crate::dxf::entities::frame::{Frame, Point3, cross, difference, dot, length, normalized};

/// Directions whose cosine is larger are the same. Seen from so far aside, a metre loses 0.001 mm.
const PARALLEL: f64 = 1.0 - 1e-6;
/// A drawing with more extrusions than this lies in no one plane.
const MOST_SIDES: usize = 16;
const USUAL_SIDES: [(Point3, &str, &str); 3] = [
    ([0.0, 0.0, 1.0], "above", "below"),
    ([0.0, -1.0, 0.0], "the front", "the back"),
    ([1.0, 0.0, 0.0], "the right", "the left"),
];

/// What a drawing shows of the third dimension.
#[derive(Default)]
pub struct Depth {
    /// How many outlines do not lie parallel to the sheet.
    pub tilted: usize,
    /// A wide triangle among their points.
    triangle: Option<[Point3; 3]>,
    extrusions: Vec<Point3>,
    text_extrusions: Vec<Point3>,
}

pub struct SidePlane {
    /// Lays the plane onto the sheet.
    pub frame: Frame,
    /// For a person.
    pub side: String,
}

impl Depth {
    /// Takes an outline that is not parallel to the sheet.
    pub fn add(&mut self, samples: &[Point3], extrusion: Point3) {
        self.tilted += 1;
        add_distinct(&mut self.extrusions, extrusion);
        for &point in samples {
            let known = self.triangle.unwrap_or([point; 3]);
            let [a, b, c] = known;
            let choices = [[point, b, c], [a, point, c], [a, b, point], known];
            self.triangle = choices.into_iter().max_by(|one, other| spread(one).total_cmp(&spread(other)));
        }
    }

    pub fn add_text(&mut self, plane: &Frame) {
        add_distinct(&mut self.text_extrusions, plane.direction([0.0, 0.0, 1.0]));
    }

    /// The only plane in which all outlines may lie, unless that is the sheet's. Whether they do is not known.
    pub fn side_plane(&self) -> Option<SidePlane> {
        let [a, b, c] = self.triangle?;
        let normal =
            normalized(cross(difference(b, a), difference(c, a))).filter(|normal| normal[2].abs() < PARALLEL)?;
        let usual =
            USUAL_SIDES.iter().map(|(side, ..)| dot(*side, normal)).find(|cosine| cosine.abs() > 1.0 - PARALLEL);
        let sign = agreed_sign(&self.text_extrusions, normal).or(agreed_sign(&self.extrusions, normal)).or(usual)?;
        let direction = normal.map(|coordinate| coordinate * sign.signum());
        let level = Frame::translate([0.0, 0.0, -dot(a, direction)]);
        Some(SidePlane { frame: level.after(&Frame::seen_from(direction)), side: named(direction) })
    }
}

/// Grows with a triangle's area, and with its sides as long as it has none.
fn spread(&[a, b, c]: &[Point3; 3]) -> f64 {
    const SIDE_WEIGHT: f64 = 1e-6;
    let sides = [difference(b, a), difference(c, a), difference(c, b)];
    length(cross(sides[0], sides[1])) + SIDE_WEIGHT * sides.iter().map(|&side| dot(side, side)).sum::<f64>()
}

fn add_distinct(known: &mut Vec<Point3>, direction: Point3) {
    let is_new = |direction: &Point3| known.iter().all(|&other| dot(other, *direction) < PARALLEL);
    if let Some(direction) = normalized(direction).filter(is_new)
        && known.len() < MOST_SIDES
    {
        known.push(direction);
    }
}

/// The side of the plane on which all those extrusions lie that are square to it.
fn agreed_sign(extrusions: &[Point3], normal: Point3) -> Option<f64> {
    let mut cosines = extrusions.iter().map(|&side| dot(side, normal)).filter(|cosine| cosine.abs() > PARALLEL);
    let first = cosines.next()?;
    cosines.all(|other| other * first > 0.0).then_some(first)
}

fn named(direction: Point3) -> String {
    let [x, y, z] = direction.map(|coordinate| (coordinate * 1e3).round() / 1e3 + 0.0);
    let usual = USUAL_SIDES.iter().find_map(|&(side, name, opposite)| match dot(side, direction) {
        cosine if cosine > PARALLEL => Some(name),
        cosine if cosine < -PARALLEL => Some(opposite),
        _ => None,
    });
    format!("{} ({x}, {y}, {z})", usual.unwrap_or("the direction"))
}

//! Pieces as path data: M, L, A and Z.
//!
//! An `A` command holds no centre, so a reader works it out from the ends and the radius. Near a semicircle that
//! magnifies an error in the radius without bound, and near a full circle an error in the ends.

use std::f64::consts::PI;

use arcwise_drawing::{Digits, DrawnContour, Precision};
use arcwise_geom::{ArcSeg, Circle, Ellipse, Piece, keeps_circles, split_arcs, stretches};
use kurbo::{Affine, Point, Vec2};

/// Beyond this bulge, the rounding of an arc's ends moves its far side by too much.
const WIDEST_BULGE: f64 = 20.0;
/// A semicircle's radius is written this much too small, relatively. Readers scale it up to exactly half the chord.
const SEMICIRCLE_SHRINK: f64 = 1e-9;

/// Splits what one `A` command cannot hold. `may_be_circle` says whether a lone circle can be a `<circle>`.
pub fn adapt(contour: &mut DrawnContour, may_be_circle: bool, precision: Precision) {
    if let ([Piece::Circle(circle)], false) = (&contour.pieces[..], may_be_circle) {
        contour.pieces = circle.halves().map(Piece::from).into();
    }
    split_arcs(&mut contour.pieces, |arc| {
        let is_ill_conditioned = 16.0 * precision.noise > arc.half_turn().x.abs() * precision.rounding;
        arc.bulge.abs() > WIDEST_BULGE
            || (is_ill_conditioned && arc.bulge.abs() > 0.9 && !is_semicircle(arc, precision))
    });
}

fn is_semicircle(arc: &ArcSeg, precision: Precision) -> bool {
    (arc.bulge.abs() - 1.0).abs() * arc.chord().hypot() < precision.rounding / 2.0
        && (arc.bulge.abs() - 1.0).abs() < 1e-5
}

/// Writes contours in an element's user units.
pub struct PathWriter {
    to_sheet: Affine,
    to_user: Affine,
    precision: Precision,
    digits: Digits,
    /// What a circle of radius 1 mm on the sheet is in user units.
    unit_circle: Ellipse,
    is_round: bool,
}

impl PathWriter {
    pub fn new(to_sheet: Affine, precision: Precision) -> Self {
        let to_user = to_sheet.inverse();
        let digits = precision.digits(stretches(to_sheet).0);
        let unit_circle = Ellipse::upright(Point::ZERO, Vec2::splat(1.0), 0.0, 1.0).transformed(to_user).principal();
        Self { to_sheet, to_user, precision, digits, unit_circle, is_round: keeps_circles(to_sheet) }
    }

    /// `cx`, `cy` and `r`.
    pub fn circle(&self, circle: &Circle) -> [(&'static str, String); 3] {
        let center = self.to_user * circle.center;
        let radius = circle.radius * self.unit_circle.u.hypot();
        [("cx", center.x), ("cy", center.y), ("r", radius)].map(|(name, value)| (name, self.digits.text(value)))
    }

    pub fn data<'a>(&self, contours: impl IntoIterator<Item = &'a DrawnContour>) -> String {
        let mut out = Vec::new();
        for contour in contours {
            let Some([start, _]) = contour.ends() else { continue };
            out.push(b'M');
            let first = self.point(start, &mut out);
            let mut at = first;
            for (index, piece) in contour.pieces.iter().enumerate() {
                let is_closing = contour.closed && index + 1 == contour.pieces.len();
                if !(is_closing && index > 0 && piece.is_line()) {
                    at = self.piece(piece, at, if is_closing { start } else { piece.end() }, &mut out);
                }
            }
            if contour.closed {
                out.push(b'Z');
            }
        }
        String::from_utf8_lossy(&out).into_owned()
    }

    fn rounded(&self, point: Point) -> Point {
        let user = self.to_user * point;
        Point::new(self.digits.round(user.x), self.digits.round(user.y))
    }

    /// Returns the point as a reader will find it on the sheet.
    fn point(&self, point: Point, out: &mut Vec<u8>) -> Point {
        let user = self.rounded(point);
        self.digits.write(user.x, out);
        out.push(b' ');
        self.digits.write(user.y, out);
        self.to_sheet * user
    }

    fn piece(&self, piece: &Piece, start: Point, end: Point, out: &mut Vec<u8>) -> Point {
        let written_end = self.to_sheet * self.rounded(end);
        match piece {
            Piece::Circle(circle) => {
                return circle.halves().into_iter().fold(start, |at, half| self.piece(&half.into(), at, half.end, out));
            }
            Piece::Segment(arc) if !arc.is_line() && written_end != start => {
                // The radius is that of the ends as written, so that their rounding is not magnified.
                let written = ArcSeg { start, end: written_end, bulge: arc.bulge };
                let (radius, digits) = if is_semicircle(arc, self.precision) {
                    (written.chord().hypot() / 2.0 * (1.0 - SEMICIRCLE_SHRINK), Digits::ALL)
                } else {
                    (written.radius(), self.precision.digits(stretches(self.to_sheet).0 / written.half_turn().x.abs()))
                };
                let Ellipse { u, v, .. } = self.unit_circle;
                let is_large = arc.bulge.abs() > 1.0 && !is_semicircle(arc, self.precision);
                let is_positive = arc.bulge * self.to_sheet.determinant() > 0.0;
                if self.is_round {
                    self.arc([radius * u.hypot(), radius * u.hypot(), 0.0], digits, [is_large, is_positive], out);
                } else {
                    self.arc(
                        [radius * u.hypot(), radius * v.hypot(), u.atan2().to_degrees()],
                        Digits::ALL,
                        [is_large, is_positive],
                        out,
                    );
                }
            }
            Piece::Curve(conic) => {
                match Ellipse::of_conic(conic).map(|ellipse| ellipse.transformed(self.to_user).principal()) {
                    Some(Ellipse { u, v, sweep, .. }) => {
                        self.arc(
                            [u.hypot(), v.hypot(), u.atan2().to_degrees()],
                            Digits::ALL,
                            [sweep.abs() > PI, sweep > 0.0],
                            out,
                        );
                    }
                    None => out.push(b'L'),
                }
            }
            Piece::Segment(_) => out.push(b'L'),
        }
        self.point(end, out)
    }

    fn arc(&self, radii_and_angle: [f64; 3], digits: Digits, flags: [bool; 2], out: &mut Vec<u8>) {
        out.push(b'A');
        for value in radii_and_angle {
            digits.write(value, out);
            out.push(b' ');
        }
        out.extend(flags.into_iter().flat_map(|flag| [b'0' + u8::from(flag), b' ']));
    }
}

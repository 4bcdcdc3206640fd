//! Pieces as entities and as hatch edges.

use std::f64::consts::TAU;

use arcwise_drawing::{Digits, DrawnContour, Form, Precision, Style};
use arcwise_geom::{ArcSeg, Ellipse, Piece, split_arcs};
use kurbo::{Point, Vec2};

use crate::choices::Entities;
use crate::dxf::tags::TagWriter;
use crate::interface::Purpose;

/// The flag that carries dashes on across a polyline's vertices. Without it, short arcs would look solid.
const UNBROKEN_PATTERN: i32 = 128;

/// The groups that open and close each entity: everything but its geometry.
pub trait Envelope {
    /// Starts an entity of type `name`, up to its own subclass marker.
    fn open(&mut self, out: &mut TagWriter, name: &str);
    /// Starts a VERTEX or SEQEND of the entity last opened.
    fn open_part(&mut self, out: &mut TagWriter, name: &str);
    fn close(&mut self, _out: &mut TagWriter) {}
}

#[derive(Clone, Copy)]
pub struct Emitter {
    precision: Precision,
    /// From the file's unit to mm.
    scale: f64,
    digits: Digits,
    pub has_markers: bool,
    pub has_lightweight_polylines: bool,
    pub elevation: f64,
    pub thickness: f64,
}

impl Emitter {
    pub fn new(precision: Precision, scale: f64, is_modern: bool) -> Self {
        let (has_markers, has_lightweight_polylines) = (is_modern, is_modern);
        Self {
            precision,
            scale,
            digits: precision.digits(scale),
            has_markers,
            has_lightweight_polylines,
            elevation: 0.0,
            thickness: 0.0,
        }
    }

    /// How many handles each entity of the contour takes.
    pub fn handle_counts(&self, contour: &DrawnContour) -> impl Iterator<Item = u64> + use<> {
        let pieces = contour.pieces.len();
        let (entities, each) = match contour.form {
            Form::Loose => (pieces, 1),
            Form::Polyline if self.has_lightweight_polylines => (pieces.min(1), 1),
            Form::Polyline => (pieces.min(1), pieces + usize::from(!is_closed(contour)) + 2),
        };
        std::iter::repeat_n(each as u64, entities)
    }

    pub fn contour(&self, out: &mut TagWriter, envelope: &mut impl Envelope, contour: &DrawnContour, style: &Style) {
        match contour.form {
            Form::Polyline if !contour.is_removed() => self.polyline(out, envelope, contour, style),
            _ => contour.pieces.iter().for_each(|piece| self.entity(out, envelope, piece)),
        }
    }

    fn start(&self, out: &mut TagWriter, envelope: &mut impl Envelope, name: &str, subclass: &str) {
        envelope.open(out, name);
        self.marker(out, subclass);
        if self.thickness != 0.0 && name != "ELLIPSE" {
            out.number(39, self.thickness, self.digits);
        }
    }

    pub fn marker(&self, out: &mut TagWriter, subclass: &str) {
        if self.has_markers {
            out.text(100, subclass);
        }
    }

    pub fn length(&self, out: &mut TagWriter, code: i32, mm: f64) {
        out.number(code, mm / self.scale, self.digits);
    }

    fn flat_point(&self, out: &mut TagWriter, code: i32, point: Point) {
        self.length(out, code, point.x);
        self.length(out, code + 10, point.y);
    }

    pub fn point(&self, out: &mut TagWriter, code: i32, point: Point) {
        self.flat_point(out, code, point);
        out.number(code + 20, self.elevation, self.digits);
    }

    /// An angle has as many digits as its arc's radius needs.
    fn angle(&self, out: &mut TagWriter, code: i32, toward: Vec2, radius: f64) {
        let digits =
            if self.digits == Digits::ALL { Digits::ALL } else { self.precision.digits(radius.max(1.0).to_radians()) };
        let degrees = digits.round(toward.atan2().to_degrees());
        out.number(code, if degrees < 0.0 { degrees + 360.0 } else { degrees }, digits);
    }

    /// An arc too short for its two angles to differ would read as a full circle. Its chord is the same to the digit.
    fn is_line(&self, segment: &ArcSeg) -> bool {
        segment.is_line() || (segment.bulge.abs() < 1.0 && segment.chord().hypot() < self.precision.rounding / 4.0)
    }

    fn entity(&self, out: &mut TagWriter, envelope: &mut impl Envelope, piece: &Piece) {
        let ellipse = if let Piece::Curve(conic) = piece { Ellipse::of_conic(conic) } else { None };
        match (piece, ellipse) {
            (Piece::Circle(circle), _) => {
                self.start(out, envelope, "CIRCLE", "AcDbCircle");
                self.point(out, 10, circle.center);
                self.length(out, 40, circle.radius);
            }
            (Piece::Segment(arc), _) if !self.is_line(arc) => {
                let arc = if arc.bulge > 0.0 { *arc } else { arc.reversed() };
                let (center, radius) = (arc.center(), arc.radius());
                self.start(out, envelope, "ARC", "AcDbCircle");
                self.point(out, 10, center);
                self.length(out, 40, radius);
                self.marker(out, "AcDbArc");
                self.angle(out, 50, arc.start - center, radius);
                self.angle(out, 51, arc.end - center, radius);
            }
            (_, Some(ellipse)) => {
                let Ellipse { center, u, v, start, sweep } = ellipse.principal();
                let start = (start + sweep.min(0.0)).rem_euclid(TAU);
                self.start(out, envelope, "ELLIPSE", "AcDbEllipse");
                self.point(out, 10, center);
                let ratio = (v.hypot() / u.hypot()).min(1.0);
                let major = u / self.scale;
                let end = (start + sweep.abs()) % TAU;
                for (code, value) in [(11, major.x), (21, major.y), (31, 0.0), (40, ratio), (41, start), (42, end)] {
                    out.number(code, value, Digits::ALL);
                }
            }
            _ => {
                self.start(out, envelope, "LINE", "AcDbLine");
                self.point(out, 10, piece.start());
                self.point(out, 11, piece.end());
            }
        }
        envelope.close(out);
    }

    fn polyline(&self, out: &mut TagWriter, envelope: &mut impl Envelope, contour: &DrawnContour, style: &Style) {
        let closed = is_closed(contour);
        let flags = i32::from(closed) | if style.dashes.is_some() { UNBROKEN_PATTERN } else { 0 };
        let last = contour.pieces.last().filter(|_| !closed).map(|piece| ArcSeg::line(piece.end(), piece.end()));
        let segments = contour.pieces.iter().flat_map(|piece| piece.segments(self.precision.rounding)).chain(last);
        let bulge = |out: &mut TagWriter, segment: ArcSeg| {
            if !segment.is_line() {
                out.number(42, segment.bulge, self.precision.digits(segment.chord().hypot().max(1.0)));
            }
        };
        if self.has_lightweight_polylines {
            self.start(out, envelope, "LWPOLYLINE", "AcDbPolyline");
            out.integer(90, (contour.pieces.len() + usize::from(!closed)) as i32);
            out.integer(70, flags);
            if self.elevation != 0.0 {
                out.number(38, self.elevation, self.digits);
            }
            for segment in segments {
                self.flat_point(out, 10, segment.start);
                bulge(out, segment);
            }
            return envelope.close(out);
        }
        self.start(out, envelope, "POLYLINE", "AcDb2dPolyline");
        out.integer(66, 1);
        self.point(out, 10, Point::ZERO);
        out.integer(70, flags);
        envelope.close(out);
        for segment in segments {
            envelope.open_part(out, "VERTEX");
            self.marker(out, "AcDbVertex");
            self.marker(out, "AcDb2dVertex");
            self.point(out, 10, segment.start);
            bulge(out, segment);
        }
        envelope.open_part(out, "SEQEND");
    }

    /// Writes the piece as edges of a hatch's boundary, and returns how many. Readers bridge the least gap between
    /// edges with a line, so no digit is spared.
    pub fn hatch_edges(mut self, out: &mut TagWriter, piece: &Piece) -> i32 {
        self.digits = Digits::ALL;
        let segments = piece.segments(self.precision.rounding);
        for segment in &segments {
            if self.is_line(segment) {
                out.integer(72, 1);
                self.flat_point(out, 10, segment.start);
                self.flat_point(out, 11, segment.end);
                continue;
            }
            let (center, radius) = (segment.center(), segment.radius());
            out.integer(72, 2);
            self.flat_point(out, 10, center);
            self.length(out, 40, radius);
            // A clockwise edge states its angles mirrored.
            for (code, toward) in [(50, segment.start - center), (51, segment.end - center)] {
                self.angle(out, code, Vec2::new(toward.x, toward.y * segment.bulge.signum()), radius);
            }
            out.integer(73, (segment.bulge > 0.0).into());
        }
        segments.len() as i32
    }
}

fn is_closed(contour: &DrawnContour) -> bool {
    contour.pieces.len() > 1 && (contour.closed || contour.ends().is_some_and(|[start, end]| start == end))
}

/// Settles whether a contour is written as a polyline, and splits what that cannot hold.
pub fn choose_entity(contour: &mut DrawnContour, entities: Entities, purpose: Purpose) {
    if contour.form == Form::Polyline {
        if contour.stays_whole && contour.pieces.len() == 1 {
            contour.form = Form::Loose;
        } else if entities == Entities::Arcs && contour.lock.is_none() && !contour.stays_whole {
            contour.form = Form::Loose;
            contour.changed = true;
        } else if contour.changed
            || purpose == Purpose::Extract
            || (entities == Entities::Polylines && contour.lock.is_none())
        {
            let drawn = contour.pieces.len();
            if contour.pieces.iter().all(|piece| matches!(piece, Piece::Segment(_))) {
                // Some libraries take no bulge above 1.
                split_arcs(&mut contour.pieces, |arc| arc.bulge.abs() > 1.0 + 1e-9);
                contour.changed |= contour.pieces.len() != drawn;
            } else {
                contour.form = Form::Loose;
            }
        }
    }
}

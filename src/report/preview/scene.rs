//! A drawing as path data, ready to be shown.

use std::collections::BTreeMap;

use arcwise_drawing::{Digits, Drawing, Plot};
use arcwise_geom::{ArcSeg, Endpoint, Measured, Piece, Pose, path_hull};
use arcwise_job::{Cut, Sheet};
use kurbo::{Point, Rect, Vec2};

use super::comb::{Tooth, comb};

/// Browsers draw in f32, which places an arc badly when it is nearly straight, or nearly a semicircle.
const FLATTEST_BULGE: f64 = 0.01;
const WIDEST_BULGE: f64 = 0.6;
/// A thumbnail leaves out steps below this share of its size.
const THUMBNAIL_DETAIL: f64 = 1.0 / 150.0;
/// The share of a path at which its direction is shown. A simple fraction would often be a corner.
const ARROW_AT: f64 = 0.37;

/// A kind of picture. All are self-contained and work offline.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Preview {
    /// An HTML page with pan, zoom and layer switches.
    Page,
    /// A still SVG image.
    Picture,
    /// A small SVG image of the outlines alone.
    Thumbnail,
}

/// How much of a drawing's meaning is shown. Each takes in those before it.
#[derive(Clone, Copy)]
pub enum Showing<'a> {
    Outlines,
    /// Material, marks and open ends.
    Parts(&'a Sheet),
    /// Order, direction, starts and travel.
    Job(&'a Sheet),
}

impl Showing<'_> {
    /// Whether the path at this position ends at a tab, which is no fault.
    fn is_tabbed(self, position: usize) -> bool {
        matches!(self, Self::Parts(sheet) | Self::Job(sheet) if sheet.cuts.get(position).is_some_and(|cut| cut.is_tabbed))
    }
}

/// One path of a job.
pub struct Step {
    pub pen: Pen,
    pub ends: [Point; 2],
    /// Where the travel to it bends.
    pub via: Vec<Point>,
    pub length: f64,
    /// Where its direction is shown.
    pub arrow: Pose,
    pub is_mark: bool,
}

/// Path data by role, in mm from the middle of the drawing, y down.
#[derive(Default)]
pub struct Layer {
    pub input: Pen,
    pub lines: Pen,
    pub arcs: Pen,
    pub marks: Pen,
    pub open_ends: Vec<Point>,
    pub joints: Vec<Point>,
    /// Points of the output, each with the way from the input to it.
    pub comb: Vec<(Point, Vec2)>,
}

pub struct Scene {
    pub layers: BTreeMap<String, Layer>,
    /// To be filled by the non-zero rule.
    pub material: Pen,
    pub steps: Vec<Step>,
    /// Where tabs and bridges have been placed.
    pub holds: Vec<Point>,
    pub bounds: Rect,
    pub tolerance: f64,
    /// Enough to show a tenth of the detail wanted.
    digits: Digits,
}

#[derive(Default)]
pub struct Pen {
    pub data: String,
    pub at: Option<Point>,
}

impl Scene {
    pub fn new(input: Option<&Drawing>, output: &Plot, tolerance: f64, kind: Preview, showing: Showing) -> Self {
        let input = input.map(Plot::of);
        let input = input.as_ref();
        let with_leads = if let Showing::Job(sheet) = showing { sheet.bounds() } else { None };
        let bounds = with_leads
            .or_else(|| output.bounds())
            .into_iter()
            .chain(input.and_then(Plot::bounds))
            .chain(
                output
                    .drawing
                    .skipped
                    .iter()
                    .filter(|_| kind != Preview::Thumbnail)
                    .map(|contour| path_hull(&contour.pieces)),
            )
            .reduce(|a, b| a.union(b))
            .unwrap_or_default();
        let detail = match kind {
            Preview::Page => tolerance / 10.0,
            Preview::Picture => bounds.size().max_side().max(tolerance) / 2000.0,
            Preview::Thumbnail => bounds.size().max_side().max(tolerance) * THUMBNAIL_DETAIL,
        };
        let mut scene = Self {
            layers: BTreeMap::new(),
            material: Pen::default(),
            steps: Vec::new(),
            holds: Vec::new(),
            bounds,
            tolerance,
            digits: Digits::decimals((1.0 - detail.log10()).ceil().clamp(0.0, 12.0) as usize),
        };
        scene.layers = scene.layers_of(input, output, (kind, showing), detail);
        if let Showing::Parts(sheet) | Showing::Job(sheet) = showing
            && kind != Preview::Thumbnail
        {
            scene.holds =
                sheet.tabs.iter().map(|tab| &tab.at).chain(&sheet.bridges).map(|&at| scene.place(at)).collect();
            scene.material = scene.material_of(sheet);
            if let Showing::Job(_) = showing {
                scene.steps = sheet.cuts.iter().map(|cut| scene.step_of(cut, detail)).collect();
            }
        }
        scene
    }

    /// Adds the deviation of `output` from `input`, which are those that the scene was made of.
    pub fn add_comb(&mut self, input: &Drawing, output: &Plot) {
        for Tooth { layer, point, away } in comb(&Plot::of(input), output, self.tolerance) {
            let tooth = (self.place(point), Vec2::new(away.x, -away.y));
            if let Some(layer) = self.layers.get_mut(layer) {
                layer.comb.push(tooth);
            }
        }
    }

    fn layers_of(
        &self,
        input: Option<&Plot>,
        output: &Plot,
        (kind, showing): (Preview, Showing),
        detail: f64,
    ) -> BTreeMap<String, Layer> {
        let mut layers: BTreeMap<&str, Layer> = BTreeMap::new();
        for (Plot { paths, drawing }, is_input) in input.map(|input| (input, true)).into_iter().chain([(output, false)])
        {
            for (position, contour) in paths.iter().enumerate() {
                let layer = layers.entry(&drawing.styles[contour.style].layer).or_default();
                let has_parts = !matches!(showing, Showing::Outlines) && !is_input;
                let is_mark = drawing.is_mark(contour);
                if has_parts && !is_mark && !contour.closed && !showing.is_tabbed(position) {
                    layer.open_ends.extend(contour.ends().iter().flatten().map(|&end| self.place(end)));
                }
                for piece in drawing.placed(contour).flat_map(|pieces| pieces.into_owned()) {
                    if kind == Preview::Thumbnail {
                        self.sketch(&mut layer.arcs, &piece, detail);
                    } else if is_input {
                        self.draw(&mut layer.input, &piece, detail);
                    } else if has_parts && is_mark {
                        self.draw(&mut layer.marks, &piece, detail);
                    } else {
                        self.draw(if piece.is_line() { &mut layer.lines } else { &mut layer.arcs }, &piece, detail);
                        if !matches!(piece, Piece::Circle(_)) {
                            layer.joints.extend([piece.start(), piece.end()].map(|point| self.place(point)));
                        }
                    }
                }
            }
        }
        for contour in output.drawing.skipped.iter().filter(|_| kind != Preview::Thumbnail) {
            let pen = &mut layers.entry(output.drawing.layer_of(contour)).or_default().input;
            contour.pieces.iter().for_each(|piece| self.draw(pen, piece, detail));
        }
        if let Showing::Job(sheet) = showing {
            for (lead, cut) in sheet.cuts.iter().filter_map(|cut| Some((cut.lead?, cut))) {
                self.draw(
                    &mut layers.entry(output.drawing.layer_of(&cut.path)).or_default().arcs,
                    &lead.into(),
                    detail,
                );
            }
        }
        for layer in layers.values_mut() {
            layer.joints.dedup_by(|a, b| a.distance(*b) < detail / 10.0);
        }
        layers.into_iter().map(|(name, layer)| (name.into(), layer)).collect()
    }

    fn material_of(&self, sheet: &Sheet) -> Pen {
        let mut pen = Pen::default();
        for arcs in sheet.boundaries.iter().map(|boundary| boundary.region.edges()) {
            if let Some(first) = arcs.first() {
                self.command(&mut pen, "M", &[first.start]);
            }
            arcs.iter().for_each(|arc| self.segment(&mut pen, arc));
        }
        pen
    }

    fn step_of(&self, cut: &Cut, detail: f64) -> Step {
        let pieces: Vec<Piece> =
            cut.lead.into_iter().chain(cut.round(detail)).chain(cut.overcut.iter().copied()).map(Piece::from).collect();
        let mut pen = Pen::default();
        pieces.iter().for_each(|piece| self.draw(&mut pen, piece, detail));
        let path = Measured::new(&pieces, detail);
        let Pose { point, tangent } = path.pose(ARROW_AT * path.length(), Endpoint::Start);
        Step {
            pen,
            ends: cut.ends().map(|end| self.place(end)),
            via: cut.via.iter().map(|&bend| self.place(bend)).collect(),
            length: path.length(),
            arrow: Pose { point: self.place(point), tangent: Vec2::new(tangent.x, -tangent.y) },
            is_mark: cut.is_mark(),
        }
    }

    pub fn place(&self, point: Point) -> Point {
        Point::new(point.x - self.bounds.center().x, self.bounds.center().y - point.y)
    }

    pub fn numbers(&self, points: impl IntoIterator<Item = Point>) -> String {
        let mut out = Vec::new();
        for value in points.into_iter().flat_map(|point| [point.x, point.y]) {
            self.digits.write(value, &mut out);
            out.push(b' ');
        }
        String::from_utf8(out).unwrap_or_default()
    }

    fn command(&self, pen: &mut Pen, letter: &str, points: &[Point]) {
        pen.data.push_str(letter);
        pen.data += self.numbers(points.iter().map(|&point| self.place(point))).trim_end();
        pen.at = points.last().copied();
    }

    fn lift_to(&self, pen: &mut Pen, point: Point, slack: f64) {
        if pen.at.is_none_or(|at| at.distance(point) > slack) {
            self.command(pen, "M", &[point]);
        }
    }

    pub fn draw(&self, pen: &mut Pen, piece: &Piece, detail: f64) {
        self.lift_to(pen, piece.start(), detail / 10.0);
        match piece {
            Piece::Curve(curve)
                if curve.degree() <= 3
                    && curve.controls().iter().all(|control| control.weight == curve.controls()[0].weight) =>
            {
                let points: Vec<Point> = curve.controls()[1..].iter().map(|control| control.point).collect();
                self.command(pen, if curve.degree() == 3 { "C" } else { "Q" }, &points);
            }
            _ => piece.segments(detail).iter().for_each(|segment| self.segment(pen, segment)),
        }
    }

    fn segment(&self, pen: &mut Pen, segment: &ArcSeg) {
        match segment.bulge.abs() {
            0.0 => self.command(pen, "L", &[segment.end]),
            ..FLATTEST_BULGE => self.command(
                pen,
                "Q",
                &[segment.start.midpoint(segment.end).lerp(segment.midpoint(), 2.0), segment.end],
            ),
            WIDEST_BULGE.. => segment.halves().iter().for_each(|half| self.segment(pen, half)),
            _ => {
                let letter =
                    format!("A{0} {0} 0 0 {1} ", self.digits.text(segment.radius()), u8::from(segment.bulge < 0.0));
                self.command(pen, &letter, &[segment.end]);
            }
        }
    }

    fn sketch(&self, pen: &mut Pen, piece: &Piece, detail: f64) {
        self.lift_to(pen, piece.start(), 1.01 * detail);
        if piece.length() > 2.0 * detail {
            piece.segments(detail).iter().for_each(|segment| self.segment(pen, segment));
        } else if pen.at.is_some_and(|at| at.distance(piece.end()) > detail) {
            self.command(pen, "L", &[piece.end()]);
        }
    }
}

//! A new SVG document: outlines in Inkscape layers, with y down from the page's top, or from 0 if there is no page.

use std::collections::HashMap;
use std::io::{self, Write};

use arcwise_drawing::{
    Anchor, DashPattern, Digits, Drawing, DrawnContour, Label, Phase, Plot, Precision, StyleId, Unit,
};
use arcwise_geom::{FillRule, Piece};
use kurbo::{Affine, Point, Rect};
use svg::Node;
use svg::node::element::{Circle, Group, Path, SVG, TSpan, Text};

use super::path_data::PathWriter;
use crate::interface::{SIGNATURE, WriteSettings, Writer};
use crate::svg::xml::{INKSCAPE_NAMESPACE, legal};

const STROKE_MM: f64 = 0.1;
/// A capital is about this share of the font size high, and a letter this share wide.
const CAPITAL_HEIGHT: f64 = 0.72;
const LETTER_WIDTH: f64 = 0.6;

pub struct NewSvg(pub WriteSettings);

impl Writer for NewSvg {
    fn write(&self, plot: &Plot, precision: Precision, out: &mut dyn Write) -> io::Result<()> {
        let Self(settings) = self;
        let mm_per_unit = settings.unit.map_or(1.0, Unit::mm);
        // Some programs misplace a `viewBox` that does not start at 0 0.
        let corner = plot.drawing.page.map_or((0.0, 0.0), |page| (page.x0, page.y1));
        let to_sheet = Affine::translate(corner) * Affine::scale_non_uniform(mm_per_unit, -mm_per_unit);
        let mut document = Document {
            plot,
            drawing: plot.drawing,
            is_job: settings.is_job,
            mm_per_unit,
            stroke_width: settings.stroke_width.unwrap_or(STROKE_MM),
            to_sheet,
            paths: PathWriter::new(to_sheet, precision),
            digits: precision.digits(mm_per_unit),
            layers: Vec::new(),
            layer_indices: HashMap::new(),
        };
        document.add_contours();
        document.add_labels();
        let root = document.into_root();
        let stamp = settings.stamp(plot, |style| legal(&plot.drawing.styles[style].layer).to_string());
        let comments: String =
            [SIGNATURE.into()].iter().chain(&stamp).map(|comment| format!("<!-- {comment} -->\n")).collect();
        out.write_all(format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{comments}{root}\n").as_bytes())
    }
}

struct Document<'a> {
    plot: &'a Plot<'a>,
    drawing: &'a Drawing,
    is_job: bool,
    mm_per_unit: f64,
    /// In mm.
    stroke_width: f64,
    to_sheet: Affine,
    paths: PathWriter,
    digits: Digits,
    layers: Vec<Group>,
    layer_indices: HashMap<&'a str, usize>,
}

impl Document<'_> {
    fn length(&self, mm: f64) -> String {
        self.digits.text(mm / self.mm_per_unit)
    }

    fn color(&self, style: StyleId) -> String {
        self.drawing.styles[style].color.rgb.to_string()
    }

    fn add(&mut self, style: StyleId, node: impl Into<Box<dyn Node>>) {
        let name = self.drawing.styles[style].layer.as_str();
        if !self.layer_indices.contains_key(name) {
            // A job comes back to a layer as a new group of the same name.
            if self.is_job {
                self.layer_indices.clear();
            }
            let layer = Group::new()
                .set("id", format!("layer{}", self.layers.len() + 1))
                .set("inkscape:groupmode", "layer")
                .set("inkscape:label", legal(name))
                .set("fill", "none")
                .set("stroke-width", self.length(self.stroke_width));
            self.layer_indices.insert(name, self.layers.len());
            self.layers.push(layer);
        }
        self.layers[self.layer_indices[name]].append(node);
    }

    /// The loops of an engraved area go into one filled path, where the first of them stands.
    fn add_contours(&mut self) {
        let (drawing, is_job) = (self.drawing, self.is_job);
        let engraved =
            |contour: &DrawnContour| contour.fill.filter(|_| is_job && contour.closed && drawing.is_mark(contour));
        let mut areas: HashMap<(u32, StyleId), Vec<&DrawnContour>> = HashMap::new();
        for &contour in &self.plot.paths {
            if let Some(fill) = engraved(contour) {
                areas.entry((fill.shape, contour.style)).or_default().push(contour);
            }
        }
        for &contour in &self.plot.paths {
            let Some(fill) = engraved(contour) else {
                self.add_stroke(contour);
                continue;
            };
            if let Some(loops) = areas.remove(&(fill.shape, contour.style)) {
                let rule = if fill.rule == FillRule::EvenOdd { "evenodd" } else { "nonzero" };
                let path = Path::new().set("d", self.paths.data(loops)).set("fill-rule", rule);
                self.add(contour.style, path.set("fill", self.color(contour.style)));
            }
        }
    }

    fn add_stroke(&mut self, contour: &DrawnContour) {
        let mut element: Box<dyn Node> = match &contour.pieces[..] {
            [] => return,
            [Piece::Circle(circle)] => {
                let attributes = self.paths.circle(circle).into_iter();
                attributes.fold(Circle::new(), |element, (name, value)| element.set(name, value)).into()
            }
            _ => Path::new().set("d", self.paths.data([contour])).into(),
        };
        let mut attributes = vec![("stroke", self.color(contour.style))];
        if let Some(pattern) = &self.drawing.styles[contour.style].dashes {
            attributes.extend(self.dash_attributes(pattern));
        }
        if let Some(own) = element.get_attributes_mut() {
            own.extend(attributes.into_iter().map(|(name, value)| (name.into(), value.into())));
        }
        self.add(contour.style, element);
    }

    fn dash_attributes(&self, pattern: &DashPattern) -> Vec<(&'static str, String)> {
        // A dot shows only if it has a length.
        let lengths = pattern.steps.iter().flat_map(|&(dash, gap)| {
            let is_dot = dash == 0.0 && pattern.phase == Phase::Centered;
            let dot = if is_dot { self.stroke_width.min(gap / 2.0) } else { 0.0 };
            [dash + dot, gap - dot]
        });
        let mut attributes =
            vec![("stroke-dasharray", lengths.map(|mm| self.length(mm)).collect::<Vec<_>>().join(" "))];
        let offset = match pattern.phase {
            Phase::Offset(offset) => offset,
            Phase::Centered => pattern.steps[0].0 / 2.0,
        };
        if offset != 0.0 {
            attributes.push(("stroke-dashoffset", self.length(offset)));
        }
        attributes
    }

    fn add_labels(&mut self) {
        for label in &self.drawing.labels {
            self.add(label.style, text(label, self.to_sheet, self.digits).set("fill", self.color(label.style)));
        }
    }

    /// A drawing without a page gets one that just holds it.
    fn page(&self) -> Rect {
        self.drawing.page.unwrap_or_else(|| {
            let boxes = self.drawing.labels.iter().map(label_box).chain(self.plot.bounds());
            let margin = self.stroke_width / 2.0;
            boxes.reduce(|a, b| a.union(b)).unwrap_or_default().inflate(margin, margin)
        })
    }

    fn into_root(self) -> SVG {
        let page = self.to_sheet.inverse().transform_rect_bbox(self.page());
        let view_box = [page.x0, page.y0, page.width(), page.height()].map(|value| self.digits.round(value));
        let side = |units: f64| match self.mm_per_unit {
            25.4 => format!("{}in", self.digits.text(units)),
            _ => format!("{}mm", Digits::ALL.text(units * self.mm_per_unit)),
        };
        let root = SVG::new()
            .set("xmlns:inkscape", INKSCAPE_NAMESPACE)
            .set("width", side(view_box[2]))
            .set("height", side(view_box[3]))
            .set("viewBox", view_box.map(|value| self.digits.text(value)).join(" "));
        self.layers.into_iter().fold(root, |root, layer| root.add(layer))
    }
}

fn text(label: &Label, to_sheet: Affine, digits: Digits) -> Text {
    let matrix = (to_sheet.inverse() * label.map * Affine::FLIP_Y).as_coeffs().map(|value| digits.text(value));
    let anchor = match label.anchor {
        Anchor::Start => "start",
        Anchor::Middle => "middle",
        Anchor::End => "end",
    };
    let text = Text::new(legal(label.lines.first().map_or("", String::as_str)))
        .set("transform", format!("matrix({})", matrix.join(" ")))
        .set("font-family", "sans-serif")
        .set("font-size", format!("{:.3}", 1.0 / CAPITAL_HEIGHT))
        .set("text-anchor", anchor);
    let line = |(row, line): (usize, &String)| {
        TSpan::new(legal(line)).set("x", 0).set("y", format!("{:.3}", row as f64 * Label::LINE_SPACING))
    };
    label.lines.iter().enumerate().skip(1).map(line).fold(text, |text, line| text.add(line))
}

/// Roughly what the label covers.
fn label_box(label: &Label) -> Rect {
    let width =
        label.lines.iter().map(|line| line.chars().count()).max().unwrap_or(0) as f64 * LETTER_WIDTH / CAPITAL_HEIGHT;
    let left = -width * f64::from(label.anchor as u8) / 2.0;
    let bottom = 1.0 - Label::LINE_SPACING * label.lines.len() as f64;
    label.map.transform_rect_bbox(Rect::from_points(Point::new(left, bottom), Point::new(left + width, 1.0)))
}

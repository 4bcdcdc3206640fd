//! A new SVG document: outlines in Inkscape layers, with the drawing's (x, y) at (x, −y).

use std::collections::HashMap;
use std::io::{self, Write};

use kurbo::{Affine, Point, Rect};
use svg::Node;
use svg::node::element::{Circle, Group, Path, SVG, TSpan, Text};

use super::path_data::{self, PathWriter};
use crate::drawing::{Anchor, Digits, Drawing, DrawnContour, Label, Phase, Precision, StyleId};
use crate::error::Error;
use crate::formats::interface::{SIGNATURE, WriteSettings, Writer};
use crate::formats::svg::xml::{INKSCAPE_NAMESPACE, legal};
use crate::geometry::{FillRule, Piece};
use crate::options::Unit;

const STROKE_MM: f64 = 0.1;
/// A capital is about this share of the font size high, and a letter this share wide.
const CAPITAL_HEIGHT: f64 = 0.72;
const LETTER_WIDTH: f64 = 0.6;

#[derive(Default)]
pub struct NewSvg {
    unit: Option<Unit>,
    stroke_width: Option<f64>,
    is_job: bool,
}

impl Writer for NewSvg {
    fn adapt(&mut self, drawing: &mut Drawing, precision: Precision, settings: &WriteSettings) -> Result<(), Error> {
        self.unit = settings.unit;
        self.stroke_width = settings.stroke_width;
        self.is_job = settings.is_job;
        for contour in &mut drawing.contours {
            path_data::adapt(contour, true, precision);
        }
        Ok(())
    }

    fn write(&self, drawing: &Drawing, precision: Precision, out: &mut dyn Write) -> io::Result<()> {
        write_document(drawing, precision, self, out)
    }
}

fn write_document(drawing: &Drawing, precision: Precision, svg: &NewSvg, out: &mut dyn Write) -> io::Result<()> {
    let (mm_per_unit, stroke_width) = (svg.unit.map_or(1.0, Unit::mm), svg.stroke_width.unwrap_or(STROKE_MM));
    let to_sheet = Affine::scale_non_uniform(mm_per_unit, -mm_per_unit);
    let (writer, digits) = (PathWriter::new(to_sheet, precision), precision.digits(mm_per_unit));
    let (mut layers, mut indices) = (Vec::new(), HashMap::new());
    let mut add = |style: StyleId, node: Box<dyn Node>| {
        let name = &drawing.styles[style].layer;
        // A job comes back to a layer as a new group of the same name.
        if svg.is_job && !indices.contains_key(name) {
            indices.clear();
        }
        let index = *indices.entry(name).or_insert_with(|| {
            let layer = Group::new().set("id", format!("layer{}", layers.len() + 1)).set("inkscape:groupmode", "layer");
            layers.push(
                layer
                    .set("inkscape:label", legal(name))
                    .set("fill", "none")
                    .set("stroke-width", digits.text(stroke_width / mm_per_unit)),
            );
            layers.len() - 1
        });
        layers[index].append(node);
    };
    let engraved =
        |contour: &DrawnContour| contour.fill.filter(|_| svg.is_job && contour.closed && drawing.is_mark(contour));
    let mut areas: HashMap<(u32, StyleId), Vec<&DrawnContour>> = HashMap::new();
    for contour in &drawing.contours {
        if let Some(fill) = engraved(contour) {
            areas.entry((fill.shape, contour.style)).or_default().push(contour);
        }
    }
    for contour in &drawing.contours {
        if let Some(fill) = engraved(contour) {
            // The loops of an area go into one path, where the first of them stands.
            if let Some(loops) = areas.remove(&(fill.shape, contour.style)) {
                let rule = if fill.rule == FillRule::EvenOdd { "evenodd" } else { "nonzero" };
                let path = Path::new().set("d", writer.data(loops)).set("fill-rule", rule);
                add(contour.style, path.set("fill", drawing.styles[contour.style].color.rgb.to_string()).into());
            }
            continue;
        }
        let mut element: Box<dyn Node> = match &contour.pieces[..] {
            [] => continue,
            [Piece::Circle(circle)] => writer
                .circle(circle)
                .into_iter()
                .fold(Circle::new(), |element, (name, value)| element.set(name, value))
                .into(),
            _ => Path::new().set("d", writer.data([contour])).into(),
        };
        let style = &drawing.styles[contour.style];
        let mut attributes = vec![("stroke", style.color.rgb.to_string())];
        if let Some(pattern) = &style.dashes {
            // A dot shows only if it has a length.
            let lengths = pattern.steps.iter().flat_map(|&(dash, gap)| {
                let dot =
                    if dash == 0.0 && pattern.phase == Phase::Centered { stroke_width.min(gap / 2.0) } else { 0.0 };
                [dash + dot, gap - dot]
            });
            attributes.push((
                "stroke-dasharray",
                lengths.map(|mm| digits.text(mm / mm_per_unit)).collect::<Vec<_>>().join(" "),
            ));
            let offset = match pattern.phase {
                Phase::Offset(offset) => offset,
                Phase::Centered => pattern.steps[0].0 / 2.0,
            };
            if offset != 0.0 {
                attributes.push(("stroke-dashoffset", digits.text(offset / mm_per_unit)));
            }
        }
        if let Some(own) = element.get_attributes_mut() {
            own.extend(attributes.into_iter().map(|(name, value)| (name.into(), value.into())));
        }
        add(contour.style, element);
    }
    for label in &drawing.labels {
        add(
            label.style,
            text(label, to_sheet, digits).set("fill", drawing.styles[label.style].color.rgb.to_string()).into(),
        );
    }

    let around =
        || drawing.labels.iter().map(label_box).chain(drawing.bounds()).reduce(|a, b| a.union(b)).unwrap_or_default();
    let page = to_sheet
        .inverse()
        .transform_rect_bbox(drawing.page.unwrap_or_else(|| around().inflate(stroke_width / 2.0, stroke_width / 2.0)));
    let [x, y, width, height] = [page.x0, page.y0, page.width(), page.height()].map(|value| digits.round(value));
    let side = |units: f64| match mm_per_unit {
        25.4 => format!("{}in", digits.text(units)),
        _ => format!("{}mm", Digits::ALL.text(units * mm_per_unit)),
    };
    let root =
        SVG::new().set("xmlns:inkscape", INKSCAPE_NAMESPACE).set("width", side(width)).set("height", side(height));
    let root = root.set("viewBox", [x, y, width, height].map(|value| digits.text(value)).join(" "));
    let document = layers.into_iter().fold(root, |root, layer| root.add(layer));
    out.write_all(format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<!-- {SIGNATURE} -->\n{document}\n").as_bytes())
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

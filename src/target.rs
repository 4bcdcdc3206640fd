//! What kind of file a conversion writes, and the last steps that bring a fitted drawing into its shape.

use std::io::{self, Write};

use kurbo::{Affine, Rect, Vec2};

use crate::drawing::{Drawing, Form, Precision};
use crate::formats::{Original, Purpose, dxf, svg};
use crate::options::{DxfVersion, Entities, Format, Method, Text};
use crate::{Error, Input, Options, tidy};

#[derive(Clone, Copy)]
pub struct Target {
    pub format: Format,
    pub purpose: Purpose,
    /// Whether each chain is written as one path.
    pub joins_chains: bool,
    is_same_format: bool,
}

pub enum Writer<'a> {
    Edit(Original<'a>),
    NewDxf(dxf::NewDxf),
    NewSvg { mm_per_unit: f64 },
}

impl Target {
    pub fn new(input: &Input, options: &Options) -> Self {
        let format =
            options.format.or(options.dxf_version.map(|_| Format::Dxf)).or(input.format()).unwrap_or(Format::Dxf);
        let is_same_format = input.format() == Some(format);
        let asks_for_new_file = options.cut_ready
            || options.to_origin
            || options.output_units.is_some()
            || options.selects_layers()
            || if format == Format::Dxf { options.dxf_version.is_some() } else { options.explode };
        let purpose = if is_same_format && !asks_for_new_file { Purpose::Edit } else { Purpose::Extract };
        let joins_chains = match format {
            Format::Dxf => options.cut_ready || options.entities == Entities::Polylines,
            Format::Svg => purpose == Purpose::Extract,
        };
        Self { format, purpose, joins_chains, is_same_format }
    }

    /// `bounds` are those of the input.
    pub fn prepare<'a>(
        &self,
        drawing: &mut Drawing,
        original: Option<Original<'a>>,
        bounds: Option<Rect>,
        precision: Precision,
        options: &Options,
    ) -> Result<Writer<'a>, Error> {
        if self.joins_chains {
            tidy::join(drawing, options.tolerance_mm);
        }
        if options.cut_ready {
            tidy::order_for_cutting(drawing);
        }
        if options.to_origin {
            move_to_origin(drawing, bounds);
        }
        self.drop_labels(drawing, options);
        if self.format == Format::Dxf {
            if options.entities == Entities::Arcs {
                for contour in drawing
                    .contours
                    .iter_mut()
                    .filter(|contour| contour.form == Form::Polyline && contour.lock.is_none())
                {
                    (contour.form, contour.changed) = (Form::Loose, true);
                }
            }
            dxf::adapt(drawing, original.is_none());
        }
        let asked_unit = options.output_units.map(|unit| unit.mm());
        Ok(match (original, self.format) {
            (Some(Original::Dxf(original)), _) if options.method == Method::Wang && !original.holds_ellipses() => {
                let cause = "the method wang writes ellipses, which DXF R12 cannot hold; add --dxf-version r2000";
                return Err(Error::InvalidOption(cause.into()));
            }
            (Some(Original::Svg(original)), _) => {
                original.check_editable(drawing)?;
                original.adapt(drawing, precision);
                Writer::Edit(Original::Svg(original))
            }
            (Some(original), _) => Writer::Edit(original),
            (None, Format::Dxf) => {
                let mm_per_unit =
                    asked_unit.unwrap_or(if self.is_same_format { drawing.scale.mm_per_unit } else { 1.0 });
                Writer::NewDxf(dxf::NewDxf::plan(
                    drawing,
                    options.dxf_version.unwrap_or(DxfVersion::R2000),
                    mm_per_unit,
                ))
            }
            (None, Format::Svg) => {
                drawing.contours.iter_mut().for_each(|contour| svg::path_data::adapt(contour, true, precision));
                Writer::NewSvg { mm_per_unit: asked_unit.unwrap_or(1.0) }
            }
        })
    }

    /// A file for a cutter or for old software gets no text, and SVG text that was not outlined has none to give.
    fn drop_labels(&self, drawing: &mut Drawing, options: &Options) {
        let is_minimal = options.cut_ready || (self.format == Format::Dxf && options.dxf_version.is_some());
        for label in drawing.labels.extract_if(.., |label| is_minimal || label.lines.is_empty()) {
            drawing.notes.leave_out(label.kind, 1);
        }
    }

    /// The input's outlines, where the output's are.
    pub fn input_as_placed(&self, input: &Input, options: &Options) -> Result<Drawing, Error> {
        let text = if self.purpose == Purpose::Edit { Text::Skip } else { options.text };
        let (mut drawing, _) = input.read(&Options { text, ..options.clone() }, Purpose::Extract)?;
        if options.to_origin {
            let bounds = drawing.bounds();
            move_to_origin(&mut drawing, bounds);
        }
        Ok(drawing)
    }
}

fn move_to_origin(drawing: &mut Drawing, bounds: Option<Rect>) {
    let shift = Affine::translate(bounds.map_or(Vec2::ZERO, |bounds| -bounds.origin().to_vec2()));
    for contour in &mut drawing.contours {
        std::mem::take(&mut contour.pieces).iter().for_each(|piece| piece.push_transformed(shift, &mut contour.pieces));
    }
    drawing.labels.iter_mut().for_each(|label| label.map = shift * label.map);
    drawing.page = bounds.map(|bounds| bounds.size().to_rect()).filter(|page| !page.is_zero_area());
}

impl Writer<'_> {
    pub fn write(&self, drawing: &Drawing, precision: Precision, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::Edit(original) => original.write(drawing, precision, out),
            Self::NewDxf(plan) => plan.write(drawing, precision, out),
            Self::NewSvg { mm_per_unit } => svg::write_new(drawing, precision, *mm_per_unit, out),
        }
    }
}

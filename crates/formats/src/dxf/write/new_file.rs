//! A new, minimal DXF file: R2000 with everything that strict readers require, or R12.

use std::io::{self, Write};
use std::ops::Range;

use arcwise_drawing::{Drawing, Error, Precision, StyleId, Unit};

use super::emit::{Emitter, choose_entities};
use super::skeleton::{FIRST_FREE_HANDLE, Skeleton};
use super::tables::{Pen, Tables};
use crate::batches::write_in_parallel;
use crate::dxf::tags::{Encoding, TagWriter};
use crate::interface::{Purpose, WriteSettings, Writer};

const ENCODING: Encoding = Encoding::Text { newline: b"\r\n" };

#[derive(Default)]
pub struct NewDxf {
    tables: Tables,
}

impl Writer for NewDxf {
    fn adapt(&mut self, drawing: &mut Drawing, _: Precision, settings: &WriteSettings) -> Result<(), Error> {
        choose_entities(drawing, settings.entities, Purpose::Extract);
        let own_unit = if settings.is_same_format { drawing.scale.mm_per_unit } else { 1.0 };
        self.tables = Tables::new(drawing, settings.dxf_version, settings.unit.map_or(own_unit, Unit::mm));
        Ok(())
    }

    fn layer_name(&self, style: StyleId) -> Option<&str> {
        self.tables.layer_name(style)
    }

    fn write(&self, drawing: &Drawing, precision: Precision, out: &mut dyn Write) -> io::Result<()> {
        let emitter = Emitter::new(precision, self.tables.mm_per_unit, !self.tables.is_r12);
        let bounds = drawing.bounds().unwrap_or_default();
        let mut start =
            Skeleton { tables: &self.tables, out: TagWriter::new(ENCODING), next_handle: FIRST_FREE_HANDLE, emitter };
        start.tables(bounds);
        start.blocks();
        start.section("ENTITIES");
        let mut first_handles = vec![start.next_handle];
        for contour in &drawing.contours {
            first_handles.push(first_handles[first_handles.len() - 1] + emitter.handle_counts(contour).sum::<u64>());
        }
        let mut rest =
            Skeleton { out: TagWriter::new(ENCODING), next_handle: first_handles[drawing.contours.len()], ..start };
        drawing.labels.iter().for_each(|label| rest.label(label));
        rest.objects();
        let mut header = Skeleton { out: TagWriter::new(ENCODING), ..rest };
        header.header(bounds);

        out.write_all(&header.out.bytes)?;
        out.write_all(&start.out.bytes)?;
        let render = |batch: Range<usize>| {
            let mut out = TagWriter::new(ENCODING);
            let mut handle = first_handles[batch.start];
            for contour in drawing.contours[batch].iter().filter(|contour| !contour.is_removed()) {
                emitter.contour(
                    &mut out,
                    &mut Pen { tables: &self.tables, style: contour.style, handle: &mut handle },
                    contour,
                    &drawing.styles[contour.style],
                );
            }
            out.bytes
        };
        write_in_parallel(drawing.contours.len(), |index| drawing.contours[index].pieces.len() + 1, render, out)?;
        out.write_all(&rest.out.bytes)
    }
}

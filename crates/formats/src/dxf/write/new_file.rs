//! A new, minimal DXF file: R2000 with everything that strict readers require, or R12.

use std::io::{self, Write};
use std::ops::Range;

use arcwise_drawing::{Notes, Plot, Precision, StyleId, Unit};

use super::emit::Emitter;
use super::skeleton::{FIRST_FREE_HANDLE, Skeleton};
use super::tables::{Pen, Tables};
use crate::batches::write_in_parallel;
use crate::choices::DxfVersion;
use crate::dxf::tags::{Encoding, TagWriter};
use crate::interface::{WriteSettings, Writer};

const ENCODING: Encoding = Encoding::Text { newline: b"\r\n" };

pub struct NewDxf {
    tables: Tables,
    stamp: Vec<String>,
}

impl NewDxf {
    pub fn new(plot: &Plot, settings: &WriteSettings, notes: &mut Notes) -> Self {
        // Cutting services take only mm and inches, and R12 cannot state a unit at all.
        let drawn = plot.drawing.scale.mm_per_unit;
        let takes_any_unit = !settings.is_job && settings.dxf_version != DxfVersion::R12;
        let own_unit = if settings.is_same_format && (takes_any_unit || drawn == Unit::In.mm()) { drawn } else { 1.0 };
        let tables = Tables::new(plot, settings.dxf_version, settings.unit.map_or(own_unit, Unit::mm), notes);
        Self { stamp: settings.stamp(plot, |style| tables.layer_name(style).unwrap_or_default().into()), tables }
    }
}

impl Writer for NewDxf {
    fn layer_name(&self, style: StyleId) -> Option<&str> {
        self.tables.layer_name(style)
    }

    fn write(&self, plot: &Plot, precision: Precision, out: &mut dyn Write) -> io::Result<()> {
        let Plot { paths, drawing } = plot;
        let emitter = Emitter::new(precision, self.tables.mm_per_unit, !self.tables.is_r12);
        let bounds = plot.bounds().unwrap_or_default();
        let mut start =
            Skeleton { tables: &self.tables, out: TagWriter::new(ENCODING), next_handle: FIRST_FREE_HANDLE, emitter };
        start.tables(bounds);
        start.blocks();
        start.section("ENTITIES");
        let mut first_handles = vec![start.next_handle];
        for contour in paths {
            first_handles.push(first_handles[first_handles.len() - 1] + emitter.handle_counts(contour).sum::<u64>());
        }
        let mut rest = Skeleton { out: TagWriter::new(ENCODING), next_handle: first_handles[paths.len()], ..start };
        drawing.labels.iter().for_each(|label| rest.label(label));
        rest.objects();
        let mut header = Skeleton { out: TagWriter::new(ENCODING), ..rest };
        header.header(bounds, &self.stamp);

        out.write_all(&header.out.bytes)?;
        out.write_all(&start.out.bytes)?;
        let render = |batch: Range<usize>| {
            let mut out = TagWriter::new(ENCODING);
            let mut handle = first_handles[batch.start];
            for contour in paths[batch].iter().filter(|contour| !contour.is_removed()) {
                emitter.contour(
                    &mut out,
                    &mut Pen { tables: &self.tables, style: contour.style, handle: &mut handle },
                    contour,
                    &drawing.styles[contour.style],
                );
            }
            out.bytes
        };
        write_in_parallel(paths.len(), |index| paths[index].pieces.len() + 1, render, out)?;
        out.write_all(&rest.out.bytes)
    }
}

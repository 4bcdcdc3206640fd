//! Writes a drawing back into its own file: changed entities are replaced, and every other byte is copied.
//!
//! First all edits are listed as spans of the file, and their new handles are given out in order. After that they do
//! not depend on each other, so they are rendered on all threads, each with the unchanged bytes before it.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::io::{self, Write};
use std::ops::Range;

use arcwise_drawing::{Drawing, DrawnContour, Error, Form, Plot, Precision};

use super::annotation_blocks::AnnotationBlocks;
use super::inherited::{Handles, Inherited};
use crate::batches::write_in_parallel;
use crate::dxf::entities::insert::Insert;
use crate::dxf::entities::record::{Kind, Record};
use crate::dxf::entities::references;
use crate::dxf::entities::references::Patch;
use crate::dxf::read::document::{Document, Origin, Source};
use crate::dxf::tags::TagWriter;
use crate::dxf::write::emit::{Emitter, choose_entity};
use crate::interface::{Editor, Purpose, WriteSettings, Writer};

/// The first version with subclass markers, and the first with LWPOLYLINE.
const R13: u32 = 1012;
const R14: u32 = 1014;

/// What takes the place of a span of the file.
enum Edit<'c> {
    Bytes(Vec<u8>),
    Entities {
        record: Record,
        contours: &'c [&'c DrawnContour],
        handles: Option<Handles>,
        /// The INSERT that stays behind an expansion, for the text and hatches of its block.
        kept_insert: Vec<u8>,
    },
}

impl Editor for Document<'_> {
    fn adapt(&mut self, drawing: &mut Drawing, _: Precision, settings: &WriteSettings) -> Result<(), Error> {
        if settings.has_ellipses && !self.holds_ellipses() {
            let cause = "the method wang writes ellipses, which DXF R12 cannot hold; add --dxf-version r2000";
            return Err(Error::InvalidOption(cause.into()));
        }
        for contour in &mut drawing.contours {
            if contour.form == Form::Polyline && contour.stays_whole && contour.pieces.len() > 1 && contour.changed {
                drawing.notes.remark("an entity that something points at stays one entity, as a polyline");
            }
            choose_entity(contour, settings.entities, Purpose::Edit);
        }
        Ok(())
    }
}

impl Writer for Document<'_> {
    fn write(&self, Plot { drawing, .. }: &Plot, precision: Precision, out: &mut dyn Write) -> io::Result<()> {
        let mut is_changed = vec![false; self.sources.len()];
        drawing.contours.iter().for_each(|contour| is_changed[contour.source.index()] |= contour.changed);
        let mut contours: Vec<&DrawnContour> =
            drawing.contours.iter().filter(|contour| is_changed[contour.source.index()]).collect();
        contours.sort_by_key(|contour| contour.source);
        let edits = self.edits(&contours, precision);

        let bytes = self.file.bytes;
        let render = |batch: Range<usize>| {
            let mut out = TagWriter::new(self.file.encoding);
            let mut envelope = Inherited::new(self.file);
            for index in batch {
                let (span, edit) = &edits[index];
                out.bytes.extend_from_slice(
                    &bytes[index.checked_sub(1).map_or(0, |before| edits[before].0.end)..span.start],
                );
                self.render(edit, drawing, precision, &mut envelope, &mut out);
            }
            out.bytes
        };
        let weight = |index: usize| match &edits[index].1 {
            Edit::Bytes(_) => 1,
            Edit::Entities { contours, .. } => contours.iter().map(|contour| contour.pieces.len() + 1).sum(),
        };
        write_in_parallel(edits.len(), weight, render, out)?;
        out.write_all(&bytes[edits.last().map_or(0, |(span, _)| span.end)..])
    }
}

impl Document<'_> {
    fn source(&self, contour: &DrawnContour) -> &Source {
        &self.sources[contour.source.index()]
    }

    /// The record that a contour's entities replace.
    fn replaced(&self, contour: &DrawnContour) -> Record {
        match self.source(contour) {
            Source { origin: Origin::Expansion { insert, .. }, .. } => self.expanded[*insert as usize],
            source => source.record,
        }
    }

    fn emitter(&self, source: &Source, precision: Precision) -> Emitter {
        let version = self.structure.header.version;
        let mut emitter = Emitter::new(precision, source.scale, version >= R13);
        emitter.has_lightweight_polylines =
            source.record.kind == Kind::LwPolyline || (version >= R14 && source.record.kind != Kind::Polyline);
        emitter.elevation = source.elevation;
        emitter.thickness = source.thickness;
        emitter
    }

    /// All edits in the order of the file, with their handles given out.
    fn edits<'c>(&self, contours: &'c [&'c DrawnContour], precision: Precision) -> Vec<(Range<usize>, Edit<'c>)> {
        let mut patches = Vec::new();
        let mut replacements: Vec<(Record, &[&DrawnContour])> = Vec::new();
        for group in contours.chunk_by(|a, b| self.replaced(a).span() == self.replaced(b).span()) {
            match self.replaced(group[0]) {
                Record { kind: Kind::Hatch, .. } => self.hatch_patches(group, precision, &mut patches),
                record => replacements.push((record, group)),
            }
        }
        let with_outlines: HashSet<usize> = replacements
            .iter()
            .filter(|(record, _)| record.kind == Kind::Insert)
            .map(|(record, _)| record.span().start)
            .collect();
        let without = self.expanded.iter().filter(|record| !with_outlines.contains(&record.span().start));
        replacements.extend(without.map(|record| (*record, &[][..])));

        let first_free = self.structure.highest_handle.saturating_add(1).min(u64::MAX / 2);
        let mut annotation = AnnotationBlocks::new(self, &patches, first_free);
        let mut successors = HashMap::new();
        let mut edits = Vec::with_capacity(replacements.len());
        for (record, contours) in replacements {
            let insert = (record.kind == Kind::Insert).then(|| Insert::read(self.file, &record).ok()).flatten();
            let handle = insert
                .as_ref()
                .map_or_else(|| contours.first().and_then(|c| self.source(c).handle), |insert| insert.common.handle);
            let kept_insert = insert.and_then(|insert| annotation.insert(&record, &insert));
            let handles =
                handle.map(|own| Handles { own: kept_insert.is_none().then_some(own), next: annotation.next_handle });
            if let (Some(old), Some(mut handles)) = (handle, handles) {
                let is_pointed_at = self.pointers.contains_key(&old);
                let mut new: Vec<u64> = kept_insert.iter().map(|_| old).collect();
                for count in contours
                    .iter()
                    .flat_map(|contour| self.emitter(self.source(contour), precision).handle_counts(contour))
                {
                    let handle = handles.take();
                    handles.next += count - 1;
                    if is_pointed_at {
                        new.push(handle);
                    }
                }
                annotation.next_handle = handles.next;
                if is_pointed_at {
                    successors.insert(old, new);
                }
            }
            edits.push((
                record.span(),
                Edit::Entities { record, contours, handles, kept_insert: kept_insert.unwrap_or_default() },
            ));
        }
        let next_handle = annotation.next_handle;
        let new_blocks = annotation.into_patches();
        patches.extend(new_blocks);
        patches.extend(references::patches(self.file, &self.structure, successors));
        if let Some(seed) = self.structure.header.handle_seed.filter(|_| next_handle > first_free) {
            let mut out = TagWriter::new(self.file.encoding);
            out.handle(5, next_handle);
            patches.push((seed.span(), out.bytes));
        }
        edits.extend(patches.into_iter().map(|(span, bytes)| (span, Edit::Bytes(bytes))));
        edits.sort_by_key(|(span, _)| (span.start, span.end));
        // A pointer inside a record that is itself replaced needs no patch.
        edits.dedup_by(|(inner, _), (outer, _)| inner.start < outer.end);
        edits
    }

    fn hatch_patches(&self, contours: &[&DrawnContour], precision: Precision, patches: &mut Vec<Patch>) {
        let edge_of = |contour: &DrawnContour| match self.source(contour).origin {
            Origin::HatchEdge(index) => self.edges.get(index as usize),
            _ => None,
        };
        let mut counts = BTreeMap::new();
        for group in contours.chunk_by(|a, b| edge_of(a).map(|edge| &edge.span) == edge_of(b).map(|edge| &edge.span)) {
            let Some(edge) = edge_of(group[0]) else { continue };
            let emitter = self.emitter(self.source(group[0]), precision);
            let mut out = TagWriter::new(self.file.encoding);
            let written: i32 = group
                .iter()
                .flat_map(|contour| &contour.pieces)
                .map(|piece| emitter.hatch_edges(&mut out, piece))
                .sum();
            let count = counts.entry((edge.count_span.start, edge.count_span.end)).or_insert(edge.count);
            *count = count.saturating_add(written - 1);
            patches.push((edge.span.clone(), out.bytes));
        }
        for ((start, end), count) in counts {
            let mut out = TagWriter::new(self.file.encoding);
            out.integer(93, count);
            patches.push((start..end, out.bytes));
        }
    }

    fn render(
        &self,
        edit: &Edit,
        drawing: &Drawing,
        precision: Precision,
        inherited: &mut Inherited,
        out: &mut TagWriter,
    ) {
        let (record, contours) = match edit {
            Edit::Bytes(bytes) => return out.bytes.extend_from_slice(bytes),
            Edit::Entities { record, contours, handles, kept_insert } => {
                out.bytes.extend_from_slice(kept_insert);
                inherited.handles = *handles;
                (record, contours)
            }
        };
        for contour in contours.iter().filter(|contour| !contour.is_removed()) {
            let source = self.source(contour);
            let mut emitter = self.emitter(source, precision);
            match source.origin {
                Origin::Expansion { properties, .. } => {
                    inherited.inherit_through(&source.record, record, &self.properties[properties as usize])
                }
                _ => inherited.inherit(&source.record),
            }
            inherited.has_markers |= emitter.has_markers;
            emitter.has_markers = inherited.has_markers;
            emitter.contour(out, inherited, contour, &drawing.styles[contour.style]);
        }
    }
}

//! Writes a drawing back into its own file: the geometry of changed elements is replaced, and all else is copied.

use std::collections::HashMap;
use std::io::{self, Write};

use super::editable::Editable;
use crate::drawing::{Drawing, DrawnContour, Precision};
use crate::error::Error;
use crate::formats::interface::{WriteSettings, Writer};
use crate::formats::svg::read::decode::Source;
use crate::formats::svg::write::path_data::{self, PathWriter};
use crate::formats::svg::xml::{Patch, patched};
use crate::geometry::{Piece, keeps_circles};

pub struct SvgEditor<'a> {
    pub source: Source<'a>,
    pub editable: Editable,
}

impl Writer for SvgEditor<'_> {
    fn adapt(&mut self, drawing: &mut Drawing, precision: Precision, _: &WriteSettings) -> Result<(), Error> {
        self.check_editable(drawing)?;
        let census = self.census(drawing);
        for contour in &mut drawing.contours {
            let (element, (is_changed, count)) =
                (&self.editable.elements[contour.source.index()], census[contour.source.index()]);
            if is_changed {
                path_data::adapt(contour, count == 1 && element.may_be_circle && keeps_circles(element.map), precision);
            }
        }
        Ok(())
    }

    fn write(&self, drawing: &Drawing, precision: Precision, out: &mut dyn Write) -> io::Result<()> {
        let (text, census) = (self.source.text(), self.census(drawing));
        let mut contours: Vec<&DrawnContour> =
            drawing.contours.iter().filter(|contour| census[contour.source.index()].0).collect();
        contours.sort_by_key(|contour| contour.source);
        // By the copy that they apply to; None is the document itself.
        let mut patches: HashMap<Option<usize>, Vec<Patch>> = HashMap::new();
        for group in contours.chunk_by(|a, b| a.source == b.source) {
            let element = &self.editable.elements[group[0].source.index()];
            let (writer, patches) = (PathWriter::new(element.map, precision), patches.entry(element.copy).or_default());
            let mut pieces = group.iter().flat_map(|contour| &contour.pieces);
            match (pieces.next(), pieces.next()) {
                (None, _) => element.markup.clear(text, patches),
                (Some(Piece::Circle(circle)), None) => {
                    let attributes = writer.circle(circle).map(|(name, value)| format!("{name}=\"{value}\""));
                    element.markup.rewrite(text, true, &attributes.join(" "), patches);
                }
                _ => element.markup.rewrite(
                    text,
                    false,
                    &format!("d=\"{}\"", writer.data(group.iter().copied())),
                    patches,
                ),
            }
        }
        self.add_copies(&mut patches);
        out.write_all(&self.source.encode(patched(text, 0..text.len(), patches.remove(&None).unwrap_or_default())))
    }
}

impl SvgEditor<'_> {
    /// Fails if a shape that has to change is written out in an XML entity, where all its uses would change with it.
    fn check_editable(&self, drawing: &Drawing) -> Result<(), Error> {
        let changed = drawing.contours.iter().filter(|contour| contour.changed);
        let starts = changed.map(|contour| self.editable.elements[contour.source.index()].markup.start());
        match starts.min().filter(|&start| start < self.editable.root_start) {
            Some(start) => Err(Error::invalid(
                format!("line {}", self.source.text()[..start].lines().count()),
                "a shape inside an XML entity cannot be edited in place; write DXF, or a new SVG with --explode",
            )),
            None => Ok(()),
        }
    }

    /// For each element, whether it changes, and how many contours it has left.
    fn census(&self, drawing: &Drawing) -> Vec<(bool, usize)> {
        let mut census = vec![(false, 0); self.editable.elements.len()];
        for contour in &drawing.contours {
            let (is_changed, count) = &mut census[contour.source.index()];
            *is_changed |= contour.changed;
            *count += usize::from(!contour.pieces.is_empty());
        }
        census
    }

    /// Puts each copy after its original, and points its `<use>` at it. A file in which nothing changes gets none.
    fn add_copies(&self, patches: &mut HashMap<Option<usize>, Vec<Patch>>) {
        if patches.is_empty() {
            return;
        }
        // Inner copies come later in the list, and their parents have to know of them.
        for (index, copy) in
            self.editable.copies.iter().enumerate().rev().filter_map(|(index, copy)| Some((index, copy.as_ref()?)))
        {
            let mut own = patches.remove(&Some(index)).unwrap_or_default();
            own.extend(
                copy.ids
                    .iter()
                    .enumerate()
                    .map(|(i, id)| (id.clone(), if i == 0 { format!(" id=\"{}\"", copy.id) } else { String::new() })),
            );
            let (markup, prefix) = (patched(self.source.text(), copy.target.clone(), own), &copy.prefix);
            patches.entry(copy.parent).or_default().push((copy.href.clone(), format!("#{}", copy.id)));
            patches
                .entry(None)
                .or_default()
                .push((copy.target.end..copy.target.end, format!("<{prefix}defs>{markup}</{prefix}defs>")));
        }
    }
}

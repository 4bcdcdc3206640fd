//! Writes a drawing back into its own file: the geometry of changed elements is replaced, and all else is copied.

use std::collections::HashMap;
use std::io::{self, Write};

use arcwise_drawing::{Drawing, DrawnContour, Error, Plot, Precision};
use arcwise_geom::{Piece, keeps_circles};

use super::editable::Editable;
use super::markup::Changes;
use crate::interface::{Editor, WriteSettings, Writer};
use crate::svg::read::decode::Source;
use crate::svg::write::path_data;
use crate::svg::write::path_data::PathWriter;

pub struct SvgEditor<'a> {
    pub source: Source<'a>,
    pub editable: Editable,
}

impl Editor for SvgEditor<'_> {
    fn adapt(&mut self, drawing: &mut Drawing, precision: Precision, _: &WriteSettings) -> Result<(), Error> {
        self.check_editable(drawing)?;
        let census = self.census(drawing);
        for contour in &mut drawing.contours {
            let element = &self.editable.elements[contour.source.index()];
            let (is_changed, count) = census[contour.source.index()];
            if is_changed {
                path_data::adapt(contour, count == 1 && element.may_be_circle && keeps_circles(element.map), precision);
            }
        }
        Ok(())
    }
}

impl Writer for SvgEditor<'_> {
    fn write(&self, Plot { drawing, .. }: &Plot, precision: Precision, out: &mut dyn Write) -> io::Result<()> {
        let text = self.source.text();
        let census = self.census(drawing);
        let mut contours: Vec<&DrawnContour> =
            drawing.contours.iter().filter(|contour| census[contour.source.index()].0).collect();
        contours.sort_by_key(|contour| contour.source);
        // By the copy that they apply to; None is the document itself.
        let mut changes: HashMap<Option<usize>, Changes> = HashMap::new();
        for group in contours.chunk_by(|a, b| a.source == b.source) {
            let element = &self.editable.elements[group[0].source.index()];
            let writer = PathWriter::new(element.map, precision);
            let changes = changes.entry(element.copy).or_default();
            let mut pieces = group.iter().flat_map(|contour| &contour.pieces);
            match (pieces.next(), pieces.next()) {
                (None, _) => element.markup.clear(text, changes),
                (Some(Piece::Circle(circle)), None) => {
                    let attributes = writer.circle(circle).map(|(name, value)| format!("{name}=\"{value}\""));
                    element.markup.rewrite(text, true, &attributes.join(" "), changes);
                }
                _ => element.markup.rewrite(
                    text,
                    false,
                    &format!("d=\"{}\"", writer.data(group.iter().copied())),
                    changes,
                ),
            }
        }
        self.add_copies(&mut changes);
        out.write_all(&self.source.encode(changes.remove(&None).unwrap_or_default().apply(text, 0..text.len())))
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
            *count += usize::from(!contour.is_removed());
        }
        census
    }

    /// Puts each copy after its original, and points its `<use>` at it. A file in which nothing changes gets none.
    fn add_copies(&self, changes: &mut HashMap<Option<usize>, Changes>) {
        if changes.is_empty() {
            return;
        }
        // Inner copies come later in the list, and their parents have to know of them.
        for (index, copy) in
            self.editable.copies.iter().enumerate().rev().filter_map(|(index, copy)| Some((index, copy.as_ref()?)))
        {
            let markup = copy.markup(self.source.text(), changes.remove(&Some(index)).unwrap_or_default());
            let prefix = &copy.prefix;
            changes.entry(copy.parent).or_default().patches.push((copy.href.clone(), format!("#{}", copy.id)));
            changes
                .entry(None)
                .or_default()
                .patches
                .push((copy.target.end..copy.target.end, format!("<{prefix}defs>{markup}</{prefix}defs>")));
        }
    }
}

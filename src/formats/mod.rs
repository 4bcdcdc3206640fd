//! Bytes to contours, and contours back into a document.

pub mod dxf;
pub mod points;
mod sniff;
pub mod svg;
mod unicode;

pub use sniff::{Kind, prepare};

use std::io::{self, Write};
use std::ops::Range;

use rayon::prelude::*;

use crate::drawing::{Drawing, Precision};
use crate::geometry::{Piece, Segment};
use crate::{Error, Options};

/// Output is rendered in batches of about this many segments, which bounds the memory that it takes.
const BATCH_SEGMENTS: usize = 2048;
const BATCHES_IN_FLIGHT: usize = 16;

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// To be written back into the same document, so blocks and reused elements stay shared.
    Edit,
    /// Every visible outline, on the sheet.
    Extract,
}

/// The document that a drawing was read from, to be edited.
pub enum Original<'a> {
    Dxf(Box<dxf::Original<'a>>),
    Svg(Box<svg::Original<'a>>),
}

impl Original<'_> {
    pub fn write(&self, drawing: &Drawing, precision: Precision, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::Dxf(original) => original.write(drawing, precision, out),
            Self::Svg(original) => original.write(drawing, precision, out),
        }
    }
}

/// The drawing, and for [`Purpose::Edit`] its document.
pub fn read<'a>(
    bytes: &'a [u8],
    kind: Kind,
    options: &Options,
    purpose: Purpose,
) -> Result<(Drawing, Option<Original<'a>>), Error> {
    let (drawing, original) = match kind {
        Kind::Dxf => {
            dxf::read(bytes, options, purpose).map(|(drawing, dxf)| (drawing, Some(Original::Dxf(dxf.into()))))?
        }
        Kind::Svg => {
            svg::read(bytes, options, purpose).map(|(drawing, svg)| (drawing, Some(Original::Svg(svg.into()))))?
        }
        Kind::Points => (points::read(bytes, options)?, None),
    };
    Ok((drawing, original.filter(|_| purpose == Purpose::Edit)))
}

/// Halves arcs until `is_unfit` holds for none.
pub fn split_arcs(pieces: &mut Vec<Piece>, is_unfit: impl Fn(&Segment) -> bool + Copy) {
    fn push(piece: Piece, is_unfit: impl Fn(&Segment) -> bool + Copy, pieces: &mut Vec<Piece>) {
        match piece {
            Piece::Segment(arc) if is_unfit(&arc) => {
                arc.halves().into_iter().for_each(|half| push(half.into(), is_unfit, pieces))
            }
            _ => pieces.push(piece),
        }
    }
    if pieces.iter().any(|piece| matches!(piece, Piece::Segment(arc) if is_unfit(arc))) {
        std::mem::take(pieces).into_iter().for_each(|piece| push(piece, is_unfit, pieces));
    }
}

/// Renders `count` items in batches on all threads, and writes them in order.
fn write_in_parallel(
    count: usize,
    segments: impl Fn(usize) -> usize,
    render: impl Fn(Range<usize>) -> Vec<u8> + Sync,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut batches = Vec::new();
    let (mut first, mut load) = (0, 0);
    for index in 0..count {
        load += segments(index);
        if load >= BATCH_SEGMENTS || index + 1 == count {
            batches.push(first..index + 1);
            (first, load) = (index + 1, 0);
        }
    }
    if let [only] = &batches[..] {
        return out.write_all(&render(only.clone()));
    }
    let mut rendered: Vec<Vec<u8>> = Vec::new();
    for group in batches.chunks(BATCHES_IN_FLIGHT) {
        // This thread writes the last group while the others start on the next.
        let mut next = Vec::new();
        rayon::in_place_scope(|scope| {
            scope.spawn(|_| next = group.par_iter().with_max_len(1).map(|batch| render(batch.clone())).collect());
            rendered.iter().try_for_each(|bytes| out.write_all(bytes))
        })?;
        rendered = next;
    }
    rendered.iter().try_for_each(|bytes| out.write_all(bytes))
}

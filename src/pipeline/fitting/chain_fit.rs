//! Makes the paths that the fit takes of a chain, and shares the result out among its contours.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use crate::drawing::{Drawing, DrawnContour, SpaceId};
use crate::fit::{self, Beyond, Company, FitSettings, Fitted, Leeway, Path, Pinches};
use crate::geometry::{Piece, reverse_path};
use crate::mend::{Chain, Chains};
use crate::options::{Method, Polylines};

/// A chain as it is fitted: in sections from one branch point to the next, which keep their positions and directions.
pub struct ChainFit<'a> {
    /// A closed chain with branch points starts at the first of them here.
    pub pieces: Cow<'a, [Piece]>,
    /// The index in the chain of the first of `pieces`.
    first_source: usize,
    /// The pieces after the first at which a section starts.
    cuts: Vec<usize>,
    /// The pieces that are later parts of a piece of the chain.
    later_parts: Vec<usize>,
    /// Whether the chain is closed.
    pub is_outline: bool,
    /// Whether it is one closed section.
    closed: bool,
    beyond: [Beyond; 2],
    leeway: Leeway,
    pub settings: FitSettings,
    pub space: SpaceId,
    /// For each piece; empty if all are alone.
    pub companies: Vec<Company>,
}

impl<'a> ChainFit<'a> {
    /// None if the chain `index` has to stay as it is.
    pub fn new(
        drawing: &'a Drawing,
        chains: &Chains,
        index: usize,
        leeway: Leeway,
        mut settings: FitSettings,
    ) -> Option<Self> {
        let chain = chains.get(index);
        let first = chain.first(&drawing.contours);
        let is_lone_line = chain.links.len() == 1 && matches!(&first.pieces[..], [only] if only.is_line());
        if first.lock.is_some() || is_lone_line {
            return None;
        }
        let space = drawing.space_of(first);
        if space.keeps_lines || space.is_annotation() {
            settings.polylines = Polylines::Keep;
            settings.export = None;
            settings.refit = false;
        }
        // One entity can hold several arcs, but not several ellipses.
        if space.is_annotation() || (first.stays_whole && settings.method == Method::Wang) {
            settings.method = Method::Fewest;
        }
        let mut pieces = chain.pieces(&drawing.contours);
        let mut cuts = chains.branch_points(&pieces, chain.closed, first.space);
        if first.keeps_start && chain.closed && cuts.first() != Some(&0) {
            cuts.insert(0, 0);
        }
        if matches!(pieces[..], [Piece::Circle(_)]) {
            cuts.clear();
        }
        let is_opened = chain.closed && !cuts.is_empty();
        let first_source = if is_opened { cuts.remove(0) } else { 0 };
        if first_source > 0 {
            pieces.to_mut().rotate_left(first_source);
            cuts.iter_mut().for_each(|cut| *cut -= first_source);
        }
        Some(Self {
            pieces,
            first_source,
            cuts,
            later_parts: Vec::new(),
            is_outline: chain.closed,
            closed: chain.closed && !is_opened,
            beyond: if first.keeps_start || is_opened { [Beyond::Smooth; 2] } else { chain.beyond },
            leeway,
            settings,
            space: first.space,
            companies: Vec::new(),
        })
    }

    /// Divides its pieces, once, at `places` in their order: each is a position and a parameter on the piece there.
    pub fn divide(&mut self, places: &[(usize, f64)]) {
        if places.is_empty() {
            return;
        }
        let mut parts = Vec::with_capacity(self.pieces.len() + places.len());
        let mut ahead = places.iter().peekable();
        for (position, piece) in self.pieces.iter().enumerate() {
            let mut from = 0.0;
            while let Some(&(_, to)) = ahead.next_if(|place| place.0 == position) {
                parts.push(piece.part(from, to));
                self.later_parts.push(parts.len());
                from = to;
            }
            parts.push(piece.part(from, 1.0));
        }
        self.pieces = Cow::Owned(parts);
        for cut in &mut self.cuts {
            *cut += places.partition_point(|place| place.0 < *cut);
        }
    }

    /// The index in the chain of the piece that is at `position` here.
    fn source(&self, position: usize) -> usize {
        let undivided = position - self.later_parts.partition_point(|&part| part <= position);
        (self.first_source + undivided) % (self.pieces.len() - self.later_parts.len())
    }

    fn sections(&self) -> impl Iterator<Item = Range<usize>> {
        let starts = [0].into_iter().chain(self.cuts.iter().copied());
        let ends = self.cuts.iter().copied().chain([self.pieces.len()]);
        starts.zip(ends).map(|(from, to)| from..to)
    }

    /// One for each section.
    pub fn paths<'s>(&'s self, pinches: Option<&'s Arc<Pinches>>) -> impl Iterator<Item = Path<'s>> {
        self.sections().map(move |section| Path {
            beyond: [
                if section.start > 0 { Beyond::Smooth } else { self.beyond[0] },
                if section.end < self.pieces.len() { Beyond::Smooth } else { self.beyond[1] },
            ],
            companies: self.companies.get(section.clone()).unwrap_or_default(),
            pieces: &self.pieces[section],
            errors: &[],
            closed: self.closed,
            leeway: self.leeway,
            pinches,
        })
    }

    /// Takes the fits of its paths from the front of `fits`, and joins them. None if the chain stays as it is.
    pub fn joined(&self, fits: &mut impl Iterator<Item = Fitted>) -> Option<Box<Fitted>> {
        let parts = self.sections().zip(fits).map(|(section, mut part)| {
            for source in &mut part.sources {
                *source = self.source(section.start + *source as usize) as u32;
            }
            part
        });
        let whole = parts.reduce(Fitted::join)?;
        (whole.pieces != *self.pieces).then(|| Box::new(whole.with_first_source_first()))
    }

    /// For a chain that has no run to share with others.
    pub fn fit_alone(&self, pinches: Option<&Arc<Pinches>>) -> Option<Box<Fitted>> {
        self.joined(&mut self.paths(pinches).map(|path| fit::fit_alone(path, &self.settings)))
    }
}

/// Gives each contour of `chain` the new pieces that lie beside it.
pub fn hand_back(fitted: Fitted, chain: Chain, contours: &mut [DrawnContour]) {
    let mut new_pieces = fitted.pieces;
    let mut end = fitted.sources.len();
    let mut first_source: usize = chain.links.iter().map(|link| contours[link.contour].pieces.len()).sum();
    // From the back, so that the first contour can keep the list.
    for link in chain.links.iter().rev() {
        let contour = &mut contours[link.contour];
        first_source -= contour.pieces.len();
        end = fitted.sources[..end].partition_point(|&source| (source as usize) < first_source);
        let mut own = if first_source == 0 { std::mem::take(&mut new_pieces) } else { new_pieces.split_off(end) };
        own.shrink_to_fit();
        if link.is_reversed {
            reverse_path(&mut own);
        }
        if own != contour.pieces {
            contour.closed = (contour.closed || matches!(own[..], [Piece::Circle(_)])) && !own.is_empty();
            contour.pieces = own;
            contour.changed = true;
        }
    }
}

//! Divides a path at its branch points, and joins the fits of the sections again.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use arcwise_geom::{Beyond, Piece};

use super::paths::Brief;
use crate::fitted::Fitted;
use crate::passes;
use crate::path::{Company, Leeway, Path};
use crate::pinches::Pinches;
use crate::settings::FitSettings;

/// A path as it is fitted: in sections from one branch point to the next, which keep their positions and directions.
pub struct Sections<'a> {
    /// A closed path with branch points starts at the first of them here.
    pub pieces: Cow<'a, [Piece]>,
    /// The index in the path of the first of `pieces`.
    first_source: usize,
    /// The pieces after the first at which a section starts.
    cuts: Vec<usize>,
    /// The pieces that are later parts of a piece of the path.
    later_parts: Vec<usize>,
    /// Whether the path is closed.
    pub is_outline: bool,
    /// Whether it is one closed section.
    closed: bool,
    beyond: [Beyond; 2],
    leeway: Leeway,
    pub settings: FitSettings,
    pub space: usize,
    /// For each piece; empty if all are alone.
    pub companies: Vec<Company>,
}

impl<'a> Sections<'a> {
    pub fn new(brief: Brief<'a>) -> Self {
        let Brief { mut pieces, closed, branch_points: mut cuts, beyond, leeway, settings, space } = brief;
        if matches!(pieces[..], [Piece::Circle(_)]) {
            cuts.clear();
        }
        let is_opened = closed && !cuts.is_empty();
        let first_source = if is_opened { cuts.remove(0) } else { 0 };
        if first_source > 0 {
            pieces.to_mut().rotate_left(first_source);
            cuts.iter_mut().for_each(|cut| *cut -= first_source);
        }
        Self {
            pieces,
            first_source,
            cuts,
            later_parts: Vec::new(),
            is_outline: closed,
            closed: closed && !is_opened,
            beyond: if is_opened { [Beyond::Smooth; 2] } else { beyond },
            leeway,
            settings,
            space,
            companies: Vec::new(),
        }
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

    /// The index in the path of the piece that is at `position` here.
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

    /// Takes the fits of its paths from the front of `fits`, and joins them. None if the path stays as it is.
    pub fn joined(&self, fits: &mut impl Iterator<Item = Fitted>) -> Option<Box<Fitted>> {
        let parts = self.sections().zip(fits).map(|(section, mut part)| {
            for source in &mut part.sources {
                *source = self.source(section.start + *source as usize) as u32;
            }
            part
        });
        let whole = Fitted::joined(parts.collect());
        (whole.pieces != *self.pieces).then(|| Box::new(whole.with_first_source_first()))
    }

    /// For a path that has no run to share with others.
    pub fn fit_alone(&self, pinches: Option<&Arc<Pinches>>) -> Option<Box<Fitted>> {
        self.joined(&mut self.paths(pinches).map(|path| passes::fit_alone(path, &self.settings)))
    }
}

//! A drawing's chains as the paths of a fit, and the way back into its contours.

use std::borrow::Cow;

use arcwise_drawing::mend::{Chain, Chains};
use arcwise_drawing::{Drawing, DrawnContour};
use arcwise_fit::internal::{Brief, FitSettings, Fitted, Leeway, Paths};
use arcwise_geom::{Beyond, Piece, reverse_path};
use kurbo::Affine;
use smallvec::SmallVec;

use crate::options::{Method, Polylines};

pub struct ChainPaths<'a> {
    pub drawing: &'a Drawing,
    pub chains: &'a Chains,
    /// For each chain; None if all may deviate to both sides.
    pub leeways: Option<Vec<Leeway>>,
    pub settings: FitSettings,
}

impl Paths for ChainPaths<'_> {
    fn count(&self) -> usize {
        self.chains.count()
    }

    fn pieces(&self, path: usize) -> Cow<'_, [Piece]> {
        self.chains.get(path).pieces(&self.drawing.contours)
    }

    fn placements(&self, path: usize) -> SmallVec<[Affine; 1]> {
        self.drawing.placements(self.chains.get(path).first(&self.drawing.contours)).collect()
    }

    fn brief(&self, path: usize) -> Option<Brief<'_>> {
        let chain = self.chains.get(path);
        let first = chain.first(&self.drawing.contours);
        let is_lone_line = chain.links.len() == 1 && matches!(&first.pieces[..], [only] if only.is_line());
        if first.lock.is_some() || is_lone_line {
            return None;
        }
        let pieces = self.pieces(path);
        let mut branch_points = self.chains.branch_points(&pieces, chain.closed, first.space);
        if first.keeps_start && chain.closed && branch_points.first() != Some(&0) {
            branch_points.insert(0, 0);
        }
        Some(Brief {
            pieces,
            closed: chain.closed,
            branch_points,
            beyond: if first.keeps_start { [Beyond::Smooth; 2] } else { chain.beyond },
            leeway: self.leeways.as_ref().map_or(Leeway::BothSides, |all| all[path]),
            settings: self.settings_for(first),
            space: first.space.index(),
        })
    }
}

impl ChainPaths<'_> {
    fn settings_for(&self, contour: &DrawnContour) -> FitSettings {
        let mut settings = self.settings;
        let space = self.drawing.space_of(contour);
        if space.keeps_lines || space.is_annotation() {
            settings.polylines = Polylines::Keep;
            settings.export = None;
            settings.denoise = None;
            settings.refit = false;
        }
        // One entity can hold several arcs, but not several ellipses.
        if space.is_annotation() || (contour.stays_whole && settings.method == Method::Wang) {
            settings.method = Method::Fewest;
        }
        settings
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

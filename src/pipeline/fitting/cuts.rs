//! Lines in place of a job's arcs. That has to wait until the kerf has made its own.

use std::borrow::Cow;

use arcwise_drawing::Form;
use arcwise_fit::internal::{Brief, FitSettings, Leeway, Paths, fit_together};
use arcwise_geom::{Beyond, Piece};
use arcwise_job::Cut;
use kurbo::Affine;
use smallvec::{SmallVec, smallvec};

/// Each cut keeps its start, and a lead-in becomes straight.
pub fn make_lines_of(cuts: &mut [Cut], settings: FitSettings) {
    let fits = fit_together(&CutPaths { cuts, settings }, &settings).fits;
    for (cut, fitted) in cuts.iter_mut().zip(fits) {
        cut.lead.iter_mut().for_each(|lead| lead.bulge = 0.0);
        if let Some(fitted) = fitted {
            cut.path.pieces = fitted.pieces;
            cut.path.form = Form::Polyline;
        }
    }
}

struct CutPaths<'a> {
    cuts: &'a [Cut],
    settings: FitSettings,
}

impl Paths for CutPaths<'_> {
    fn count(&self) -> usize {
        self.cuts.len()
    }

    fn pieces(&self, path: usize) -> Cow<'_, [Piece]> {
        Cow::Borrowed(&self.cuts[path].path.pieces)
    }

    fn placements(&self, _: usize) -> SmallVec<[Affine; 1]> {
        smallvec![Affine::IDENTITY]
    }

    fn brief(&self, path: usize) -> Option<Brief<'_>> {
        Some(Brief {
            pieces: self.pieces(path),
            closed: false,
            branch_points: Vec::new(),
            beyond: [Beyond::Nothing; 2],
            leeway: Leeway::BothSides,
            settings: self.settings,
            space: 0,
        })
    }
}

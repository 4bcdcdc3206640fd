//! What a fit gives back.

use arcwise_geom::Piece;
use kurbo::Point;

/// Bounds on the distance between output and input.
#[derive(Clone, Copy, Default)]
pub struct Deviation {
    pub to_input: f64,
    /// To the drawing, where its vertices were taken as samples, or its cubics as arcs.
    pub to_polygon: f64,
    /// How far the file's own grid has moved those vertices, which comes on top of the tolerance.
    pub rounding: f64,
    /// To a trace. The other bounds start from the design that was found in it.
    pub denoised: f64,
}

impl Deviation {
    pub fn max(self, other: Self) -> Self {
        Self {
            to_input: self.to_input.max(other.to_input),
            to_polygon: self.to_polygon.max(other.to_polygon),
            rounding: self.rounding.max(other.rounding),
            denoised: self.denoised.max(other.denoised),
        }
    }

    /// With what another step has added.
    pub fn plus(self, spent: f64) -> Self {
        Self {
            to_input: self.to_input + spent,
            to_polygon: if self.to_polygon > 0.0 { self.to_polygon + spent } else { 0.0 },
            denoised: if self.denoised > 0.0 { self.denoised + spent } else { 0.0 },
            ..self
        }
    }
}

/// A polygon that has become a smaller circle than the one through its vertices.
#[derive(Clone, Copy, Debug)]
pub struct Undersize {
    pub center: Point,
    /// How much smaller the diameter is.
    pub by: f64,
}

/// What a person may want to know of a fit.
#[derive(Clone, Copy, Default)]
pub struct Remarks {
    pub undersize: Option<Undersize>,
    /// On a cubic that stands for an arc, but is farther from it than the tolerance.
    pub near_arc: Option<Point>,
    /// Where restoring has moved the path most, and how far.
    pub farthest_move: Option<(Point, f64)>,
}

impl Remarks {
    pub fn or(self, other: Self) -> Self {
        Self {
            undersize: self.undersize.or(other.undersize),
            near_arc: self.near_arc.or(other.near_arc),
            farthest_move: self.farthest_move.into_iter().chain(other.farthest_move).max_by(|a, b| a.1.total_cmp(&b.1)),
        }
    }
}

/// The fitted path.
#[derive(Default)]
pub struct Fitted {
    pub pieces: Vec<Piece>,
    /// For each piece, the index of the input piece beside its middle. The indices never decrease.
    pub sources: Vec<u32>,
    /// For each piece, a bound on its distance from the input. Zero for one that is as it was drawn.
    pub errors: Vec<f64>,
    pub deviation: Deviation,
    pub remarks: Remarks,
}

impl Fitted {
    pub fn reserve(&mut self, count: usize) {
        self.pieces.reserve_exact(count);
        self.sources.reserve_exact(count);
        self.errors.reserve_exact(count);
    }

    pub fn push(&mut self, piece: Piece, source: u32, error: f64) {
        self.pieces.push(piece);
        self.sources.push(source);
        self.errors.push(error);
        self.deviation.to_input = self.deviation.to_input.max(error);
    }

    /// Restoring has taken the path near `at` up to `distance` from what was drawn.
    pub fn note_move(&mut self, at: Point, distance: f64) {
        self.deviation.to_polygon = self.deviation.to_polygon.max(distance);
        self.remarks = self.remarks.or(Remarks { farthest_move: Some((at, distance)), ..Remarks::default() });
    }

    /// A closed path is fitted from its first corner on. This puts its own start back in front.
    pub fn with_first_source_first(mut self) -> Self {
        if let Some(wrap) = self.sources.windows(2).position(|pair| pair[1] < pair[0]) {
            self.pieces.rotate_left(wrap + 1);
            self.sources.rotate_left(wrap + 1);
            self.errors.rotate_left(wrap + 1);
        }
        self
    }

    /// All `parts` in turn.
    pub fn joined(parts: Vec<Self>) -> Self {
        let total: usize = parts.iter().map(|part| part.pieces.len()).sum();
        let mut parts = parts.into_iter();
        let mut whole = parts.next().unwrap_or_default();
        whole.reserve(total - whole.pieces.len());
        parts.for_each(|part| whole.append(part));
        whole
    }

    pub fn append(&mut self, mut next: Self) {
        self.pieces.append(&mut next.pieces);
        self.sources.append(&mut next.sources);
        self.errors.append(&mut next.errors);
        self.deviation = self.deviation.max(next.deviation);
        self.remarks = self.remarks.or(next.remarks);
    }
}

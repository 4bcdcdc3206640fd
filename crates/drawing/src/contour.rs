//! Pieces that were drawn end to end, with what the document says about them.

use arcwise_geom::{Endpoint, FillRule, Piece, Pose, SAME_POINT};
use kurbo::Point;

use super::space::SpaceId;
use super::style::StyleId;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    /// One entity to a segment.
    Loose,
    Polyline,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Visibility {
    Shown,
    Hidden,
    /// On layer 0 of a block, so as visible as the layer that it is placed on.
    AsPlaced,
}

/// Why a contour has to stay as it is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lock {
    NotFlat,
    HasWidth,
    /// The document would draw it anew, or from elsewhere, whatever is written in its place.
    Generated,
}

/// The area that an unstroked contour bounds, alone or with others.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fill {
    /// Equal for the contours of one area.
    pub shape: u32,
    pub rule: FillRule,
    pub is_text: bool,
}

/// The entity or element that a contour came from. Only its reader knows what the number means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SourceId(u32);

impl SourceId {
    pub fn new(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

super::ids::list_id! {
    /// A contour of a drawing.
    ContourId for DrawnContour
}

/// A path with no attributes.
#[derive(Clone, Debug)]
pub struct Subpath {
    pub pieces: Vec<Piece>,
    pub closed: bool,
}

#[derive(Clone, Debug)]
pub struct DrawnContour {
    pub pieces: Vec<Piece>,
    /// Whether the document marks it as closed.
    pub closed: bool,
    pub form: Form,
    pub style: StyleId,
    /// A style that it is mended with, if its own differs from that only by a group which is no layer.
    pub mends_as: Option<StyleId>,
    pub space: SpaceId,
    /// Only contours of one class may pass segments between them: their attributes in the document agree.
    pub class: u64,
    /// An editor finds the bytes to replace by this.
    pub source: SourceId,
    pub visibility: Visibility,
    pub lock: Option<Lock>,
    pub fill: Option<Fill>,
    /// That of a stroke which is filled with white, and so hides what lies below.
    pub white_fill: Option<Fill>,
    /// In mm, as it is painted. 0 in a format that has only hairlines.
    pub stroke_width: f32,
    /// Whether that is only the format's default, which tells nothing of what the author meant.
    pub has_default_width: bool,
    /// One bit for each of the user's operations that chooses it.
    pub operations: u32,
    /// Whether its start and its directions there show, as under dashes or text that rides on it.
    pub keeps_start: bool,
    /// Whether other layers or colours cut all of it too.
    pub is_copy: bool,
    /// Whether something points at it, so that it has to stay one entity.
    pub stays_whole: bool,
    /// Whether it is parallel to the sheet, or the user has asked for it to be flattened.
    pub is_flat: bool,
    pub changed: bool,
}

impl DrawnContour {
    pub fn new(pieces: Vec<Piece>, closed: bool, style: StyleId) -> Self {
        Self {
            pieces,
            closed,
            form: Form::Loose,
            style,
            mends_as: None,
            space: SpaceId::SHEET,
            class: style.index() as u64,
            source: SourceId::default(),
            visibility: Visibility::Shown,
            lock: None,
            fill: None,
            white_fill: None,
            stroke_width: 0.0,
            has_default_width: false,
            operations: 0,
            keeps_start: false,
            is_copy: false,
            stays_whole: false,
            is_flat: true,
            changed: false,
        }
    }

    /// Takes it out of the drawing. It keeps its place in the list, so that an editor finds the entity to delete.
    pub fn remove(&mut self) {
        self.pieces = Vec::new();
        self.closed = false;
        self.changed = true;
    }

    pub fn is_removed(&self) -> bool {
        self.pieces.is_empty()
    }

    pub fn ends(&self) -> Option<[Point; 2]> {
        Some([self.pieces.first()?.start(), self.pieces.last()?.end()])
    }

    /// A point by which to tell it from others. Paths meet at ends and middles, so it is neither.
    pub fn landmark(&self) -> Point {
        let longest = self.pieces.iter().max_by(|a, b| a.length().total_cmp(&b.length()));
        longest.map_or(Point::ZERO, |piece| piece.part(0.0, 0.382).end())
    }

    /// Its pieces and whether it is closed, as `Strands` takes them.
    pub fn strand(&self) -> (&[Piece], bool) {
        (&self.pieces, self.closed)
    }

    /// Whether it has no extent at all.
    pub fn is_dot(&self) -> bool {
        self.pieces.iter().all(|piece| piece.length() <= SAME_POINT)
    }

    /// Whether it ends where it starts, marked as closed or not.
    pub fn is_loop(&self) -> bool {
        self.closed || self.ends().is_some_and(|[start, end]| start.distance(end) <= SAME_POINT && !self.is_dot())
    }

    fn index_at(&self, end: Endpoint) -> usize {
        end.pick([0, self.pieces.len() - 1])
    }

    pub fn piece_at(&self, end: Endpoint) -> &Piece {
        &self.pieces[self.index_at(end)]
    }

    /// The point at one end, and the direction from there into the contour.
    pub fn end(&self, end: Endpoint) -> Pose {
        let piece = self.piece_at(end);
        Pose { point: piece.point_at(end), tangent: piece.tangent_at(end) * end.pick([1.0, -1.0]) }
    }

    pub fn replace_piece_at(&mut self, end: Endpoint, piece: Piece) {
        let index = self.index_at(end);
        self.changed |= self.pieces[index] != piece;
        self.pieces[index] = piece;
    }

    /// Moves one end. No other point moves farther than 1.3 times that: an arc that would magnify it is halved first.
    pub fn move_end(&mut self, end: Endpoint, point: Point) {
        let index = self.index_at(end);
        if let Piece::Segment(arc) = self.pieces[index]
            && arc.bulge.abs() > 1.0 + 1e-9
        {
            self.pieces.splice(index..=index, arc.halves().map(Piece::from));
        }
        let index = self.index_at(end);
        self.pieces[index].move_end(end, point);
        self.changed = true;
    }

    /// Equal for contours of one space, layer and colour. Mending never reaches from one such group into another.
    pub fn mending_group(&self) -> u64 {
        (self.space.index() as u64) << 32 | self.mends_as.unwrap_or(self.style).index() as u64
    }

    pub fn subpath(&self) -> Subpath {
        Subpath { pieces: self.pieces.clone(), closed: self.closed }
    }

    /// The same attributes on what is left of it.
    pub fn with_subpath(&self, rest: Subpath) -> Self {
        Self { closed: rest.closed, ..self.with_pieces(rest.pieces) }
    }

    /// The same attributes on other pieces.
    pub fn with_pieces(&self, pieces: Vec<Piece>) -> Self {
        Self { pieces, changed: true, ..*self }
    }
}

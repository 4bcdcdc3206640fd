//! A drawing as the rest of the program sees it: contours in millimetres, y up, whatever file they came from.

mod notes;
mod style;
mod units;

pub use notes::{Notes, counted, printable};
pub use style::{Color, Rgb, Style, Styles};
pub use units::{Digits, Precision, Scale};

use std::borrow::Cow;

use kurbo::{Affine, Point, Rect};

use crate::geometry::{Piece, Pose};

/// Ends nearer than this, in mm, are one point, and anything smaller has no length.
pub const SAME_POINT: f64 = 1e-5;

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
}

/// Pieces that were drawn end to end.
#[derive(Clone, Debug)]
pub struct Contour {
    /// Empty once the contour has been removed, or merged into another.
    pub pieces: Vec<Piece>,
    /// Whether the document marks it as closed.
    pub closed: bool,
    pub form: Form,
    pub style: u32,
    pub space: u32,
    /// Only contours of one class may pass segments between them: their attributes in the document agree.
    pub class: u64,
    /// Which of the reader's sources it came from. The writer finds the bytes to replace by this.
    pub source: u32,
    pub visibility: Visibility,
    pub lock: Option<Lock>,
    pub is_flat: bool,
    pub changed: bool,
}

impl Contour {
    pub fn new(pieces: Vec<Piece>, closed: bool, style: u32) -> Self {
        Self {
            pieces,
            closed,
            form: Form::Loose,
            style,
            space: 0,
            class: style.into(),
            source: 0,
            visibility: Visibility::Shown,
            lock: None,
            is_flat: true,
            changed: false,
        }
    }

    pub fn ends(&self) -> Option<[Point; 2]> {
        Some([self.pieces.first()?.start(), self.pieces.last()?.end()])
    }

    /// Whether it has no extent at all.
    pub fn is_dot(&self) -> bool {
        self.pieces.iter().all(|piece| piece.length() <= SAME_POINT)
    }

    /// Whether it ends where it starts, marked as closed or not.
    pub fn is_loop(&self) -> bool {
        self.closed || self.ends().is_some_and(|[start, end]| start.distance(end) <= SAME_POINT && !self.is_dot())
    }

    /// The piece at the start (`side` 0) or at the end (1).
    pub fn piece_at(&self, side: usize) -> &Piece {
        &self.pieces[side * (self.pieces.len() - 1)]
    }

    /// The point at one end, and the direction from there into the contour.
    pub fn end(&self, side: usize) -> Pose {
        let piece = self.piece_at(side);
        match side {
            0 => Pose { point: piece.start(), tangent: piece.start_tangent() },
            _ => Pose { point: piece.end(), tangent: -piece.end_tangent() },
        }
    }

    /// Moves one end. No other point moves farther than 1.3 times that: an arc that would magnify it is halved first.
    pub fn move_end(&mut self, side: usize, point: Point) {
        let index = side * (self.pieces.len() - 1);
        if let Piece::Segment(arc) = self.pieces[index]
            && arc.bulge.abs() > 1.0 + 1e-9
        {
            self.pieces.splice(index..=index, arc.halves().map(Piece::from));
        }
        let index = side * (self.pieces.len() - 1);
        self.pieces[index].move_end(side, point);
        self.changed = true;
    }

    /// The same attributes on other pieces.
    pub fn with_pieces(&self, pieces: Vec<Piece>) -> Self {
        Self { pieces, changed: true, ..*self }
    }
}

/// One appearance of a space on the sheet.
#[derive(Clone, Copy, Debug)]
pub struct Placement {
    pub map: Affine,
    pub is_layer_shown: bool,
}

/// A coordinate system: the sheet itself, or a block or a reused element that is converted once for all its copies.
/// The latter is held at the scale of its largest copy, so one tolerance serves all spaces.
#[derive(Clone, Debug, Default)]
pub struct Space {
    /// None for annotation: paper space, hatch edges and unused blocks. Only its curves are converted.
    pub placements: Vec<Placement>,
    /// Whether it is placed squashed somewhere, so that new arcs would turn into ellipses.
    pub keeps_lines: bool,
}

impl Space {
    pub fn sheet() -> Self {
        Self { placements: vec![Placement { map: Affine::IDENTITY, is_layer_shown: true }], keeps_lines: false }
    }

    pub fn is_annotation(&self) -> bool {
        self.placements.is_empty()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

/// Text that stays text.
#[derive(Clone, Debug)]
pub struct Label {
    pub lines: Vec<String>,
    /// From the first baseline, with capitals one unit high, to the sheet.
    pub map: Affine,
    pub anchor: Anchor,
    pub style: u32,
    /// What the document calls it, for the list of what was left out.
    pub kind: &'static str,
}

impl Label {
    /// From one baseline to the next, in capital heights.
    pub const LINE_SPACING: f64 = 5.0 / 3.0;
}

pub struct Drawing {
    pub contours: Vec<Contour>,
    pub styles: Styles,
    /// The first is the sheet.
    pub spaces: Vec<Space>,
    pub labels: Vec<Label>,
    /// The page, in a format that has one.
    pub page: Option<Rect>,
    pub scale: Scale,
    pub notes: Notes,
}

impl Drawing {
    pub fn new(scale: Scale) -> Self {
        let (styles, notes) = Default::default();
        Self {
            contours: Vec::new(),
            styles,
            spaces: vec![Space::sheet()],
            labels: Vec::new(),
            page: None,
            scale,
            notes,
        }
    }

    /// Black paths on layer 0. One that ends where it starts is closed.
    pub fn of_paths(paths: impl IntoIterator<Item = Vec<Piece>>, scale: Scale) -> Self {
        let mut drawing = Self::new(scale);
        let style = drawing.styles.intern(Style { layer: "0".into(), color: Rgb::BLACK.into(), layer_color: None });
        for pieces in paths {
            let contour = Contour::new(pieces, false, style);
            let closed = !contour.is_dot() && contour.ends().is_some_and(|[start, end]| start == end);
            drawing.contours.push(Contour { closed, ..contour });
        }
        drawing
    }

    pub fn space_of(&self, contour: &Contour) -> &Space {
        &self.spaces[contour.space as usize]
    }

    /// The maps from the contour's space to the sheet, one for each time that it is seen there.
    pub fn placements(&self, contour: &Contour) -> impl Iterator<Item = Affine> {
        let visibility = contour.visibility;
        let is_seen = move |placement: &&Placement| match visibility {
            Visibility::Shown => true,
            Visibility::Hidden => false,
            Visibility::AsPlaced => placement.is_layer_shown,
        };
        self.space_of(contour).placements.iter().filter(is_seen).map(|placement| placement.map)
    }

    /// The contour's pieces on the sheet, once for each time that it is seen.
    pub fn placed<'a>(&self, contour: &'a Contour) -> impl Iterator<Item = Cow<'a, [Piece]>> {
        self.placements(contour).map(|map| {
            if map == Affine::IDENTITY {
                return Cow::Borrowed(&contour.pieces[..]);
            }
            let mut pieces = Vec::with_capacity(contour.pieces.len());
            contour.pieces.iter().for_each(|piece| piece.push_transformed(map, &mut pieces));
            Cow::Owned(pieces)
        })
    }

    /// The box around everything that is seen.
    pub fn bounds(&self) -> Option<Rect> {
        let paths = self.contours.iter().flat_map(|contour| self.placed(contour));
        paths.fold(None, |bounds, pieces| pieces.iter().fold(bounds, |bounds, piece| Some(piece.include_in(bounds))))
    }
}

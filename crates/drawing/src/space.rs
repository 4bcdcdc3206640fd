//! Coordinate systems: the sheet, and what is placed on it several times.

use kurbo::Affine;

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

super::ids::list_id! {
    /// A space of a drawing.
    SpaceId for Space
}

impl SpaceId {
    pub const SHEET: Self = Self::new(0);
}

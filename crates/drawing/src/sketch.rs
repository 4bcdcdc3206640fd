//! The outlines as the roles were given to them, for a picture in which a person can point at one.

use arcwise_geom::ArcSeg;

use super::style::Rgb;
use crate::style::Role;

#[derive(Default)]
pub struct Sketch {
    /// In the coordinates of the words for places.
    pub outlines: Vec<SketchedOutline>,
    /// How many mm one of the file's numbers is in those coordinates. A place has to follow when that changes.
    pub mm_per_number: f64,
}

/// One outline or line as a person sees it, roughly, with the layer and colour that it has in the input.
pub struct SketchedOutline {
    pub arcs: Vec<ArcSeg>,
    pub layer: String,
    pub color: Rgb,
    pub role: Role,
    /// The position of the user's word that gave it that role.
    pub word: Option<usize>,
}

//! One part, with all that belongs to it and nothing else.

use arcwise_drawing::merge_continuations;
use arcwise_geom::path_length;
use kurbo::Rect;

use crate::sheet::{Boundary, Path, Side};

pub struct Cutout<'a> {
    pub outline: &'a Boundary,
    /// The path whose layer and colour stand for the outline's.
    pub like: &'a Path,
    pub holes: Vec<&'a Boundary>,
    pub slits: &'a [Path],
    pub marks: &'a [Path],
}

impl<'a> Cutout<'a> {
    /// The outline, and then the holes.
    pub fn loops(&self) -> impl Iterator<Item = &'a Boundary> {
        std::iter::once(self.outline).chain(self.holes.iter().copied())
    }

    pub fn bounds(&self) -> Rect {
        self.outline.region.bounds
    }

    /// Less its holes.
    pub fn area(&self) -> f64 {
        self.loops().map(|boundary| boundary.region.area).sum()
    }

    /// Of all that goes through, as if the part were cut alone.
    pub fn cut_length(&self) -> f64 {
        let without_gaps = |boundary: &Boundary| {
            boundary.region.perimeter() - boundary.gaps().map(|gap| gap.line.length()).sum::<f64>()
        };
        let of_slits: f64 = self.slits.iter().map(|slit| path_length(&slit.pieces)).sum();
        self.loops().map(without_gaps).sum::<f64>() + of_slits
    }

    pub fn pierces(&self) -> usize {
        self.loops().map(|boundary| boundary.gaps().count().max(1)).sum::<usize>() + self.slits.len()
    }

    /// A drawing of the part alone: its marks, slits and holes, and last its outline.
    pub fn paths(&self) -> Vec<Path> {
        let mut paths = [self.marks, self.slits].concat();
        paths.extend(self.holes.iter().flat_map(|hole| own_paths(hole, hole.first_path())));
        paths.extend(own_paths(self.outline, self.like));
        paths
    }
}

/// The paths from one gap of a boundary to the next. They take in the edges that it has borrowed.
fn own_paths(boundary: &Boundary, like: &Path) -> Vec<Path> {
    if let [Side::Drawn(whole)] = &boundary.sides[..] {
        return vec![whole.clone()];
    }
    let is_gap = |side: &&Side| matches!(side, Side::Gap(_));
    let mut sides: Vec<&Side> = boundary.sides.iter().collect();
    let first_gap = sides.iter().position(is_gap);
    sides.rotate_left(first_gap.unwrap_or(0));
    let path = |run: &[&Side]| {
        let pieces = run.iter().flat_map(|side| side.pieces()).collect();
        let mut path = Path { closed: first_gap.is_none(), ..like.with_pieces(pieces) };
        merge_continuations(&mut path);
        path
    };
    sides.split(is_gap).map(path).filter(|path| !path.is_removed()).collect()
}

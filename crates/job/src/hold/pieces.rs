//! The pieces into which some cuts part the sheet.

use arcwise_geom::{Contact, Dart, Network, Piece, Region, Sought, Strands, Tolerances, innermost};
use kurbo::Point;

/// Each piece is known by its position. The rest of the sheet comes after all that come loose.
pub struct Pieces(Vec<Region>);

impl Pieces {
    /// Nothing is left between `cuts` that are no farther apart than the `beam` is wide. None if they are a tangle.
    pub fn new(cuts: &Strands, beam: f64, tolerances: Tolerances) -> Option<Self> {
        let ends = |contact: &Contact| contact.places.map(|place| cuts.point_at(place));
        let contacts = cuts.contacts(beam, Sought::Webs, |_| 0).ok()?;
        let webs = contacts.iter().map(ends).filter(|[start, end]| start.distance(*end) > tolerances.meets);
        let webs: Vec<[Piece; 1]> = webs.map(|[start, end]| [Piece::line(start, end)]).collect();
        // A network leaves out the closed paths that touch no open one.
        let paths = cuts.paths.iter().map(|path| path.pieces).chain(webs.iter().map(|web| &web[..]));
        let strands = Strands::new(paths.map(|pieces| (pieces, false)), tolerances.accuracy());
        let network = Network::new(&strands, tolerances).ok()?;
        let arcs = |dart: &Dart| network.stretch(*dart).arcs(&strands);
        Some(Self(network.cells.iter().map(|cell| Region::of_arcs([cell.darts.iter().flat_map(arcs)])).collect()))
    }

    pub fn sheet(&self) -> usize {
        self.0.len()
    }

    pub fn at(&self, points: &[Point]) -> Vec<usize> {
        let found = innermost(points, &Vec::from_iter(&self.0));
        found.into_iter().map(|piece| piece.unwrap_or(self.sheet())).collect()
    }
}

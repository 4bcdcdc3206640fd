//! The job as a value: what comes loose from the sheet, and the cuts that free it.
//!
//! ```text
//!   +-----------  ---------+      The outer loop is a boundary with one tab, and the outline of two parts, as a slit
//!   |  +-----+    |        |      divides it. The window is a boundary too, and a hole of the left part. The disc in
//!   |  |  O  |    |   --   |      that is a third part. The dash on the right is another slit.
//!   |  +-----+    |        |
//!   +-------------+--------+
//! ```
//!
//! [`Sheet::assert_sound`] states the invariants. Only `cuts` is moved by the kerf; all else stays as drawn.

use std::collections::BTreeSet;

use arcwise_drawing::{Drawing, DrawnContour, Observation, Plot, Styles, Trouble};
use arcwise_geom::{ArcSeg, Piece, Region, path_hull, reverse_path};
use kurbo::{Affine, Point, Rect, Vec2};

/// Lines and arcs end to end, with their layer and colour.
pub type Path = DrawnContour;
/// Positions in [`Sheet::boundaries`] and [`Sheet::parts`].
pub type BoundaryId = usize;
pub type PartId = usize;

#[derive(Default)]
pub struct Sheet {
    pub boundaries: Vec<Boundary>,
    pub parts: Vec<Part>,
    pub slits: Vec<Slit>,
    pub marks: Vec<Path>,
    /// What another layer or colour cuts too.
    pub copies: Vec<Path>,
    /// A slit that lies in a crowd whose meetings were not all found. Then no open path has been taken for a part's edge.
    pub tangle: Option<usize>,
    /// Those that arcwise has placed. The boundaries go round the bridges, and only the cuts leave out the tabs.
    pub tabs: Vec<Tab>,
    pub bridges: Vec<Point>,
    /// What the machine does, in its order.
    pub cuts: Vec<Cut>,
}

/// A piece that comes loose.
pub struct Part {
    /// Several parts have the same one where slits divide what it encloses.
    pub outline: BoundaryId,
    /// Its own edge, where slits divide its outline. All of that is borrowed, but for the gaps.
    pub rim: Option<Boundary>,
    pub holes: Vec<BoundaryId>,
    /// The part in one of whose holes it lies.
    pub inside: Option<PartId>,
}

/// A loop with material on its left and waste on its right.
pub struct Boundary {
    /// End to end, all the way round.
    pub sides: Vec<Side>,
    pub region: Region,
    /// The smallest boundary round it.
    pub parent: Option<BoundaryId>,
    pub is_hole: bool,
}

pub enum Side {
    Drawn(Path),
    Gap(Gap),
    /// The edge of a neighbour on which the boundary leans. It is cut with that.
    Borrowed(Vec<Piece>),
}

/// Where a boundary is not drawn.
#[derive(Clone, Copy, Debug)]
pub struct Gap {
    pub line: ArcSeg,
    /// Whether its ends face each other along the edge, as those of a holding tab do.
    pub is_facing: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Tab {
    pub at: Point,
    /// From the piece that it holds to that on which it hangs.
    pub spine: ArcSeg,
    /// How far from that every path has to keep.
    pub clearance: f64,
}

/// An open cut that bounds nothing, so that it has no waste side.
pub struct Slit {
    pub path: Path,
    pub kind: SlitKind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SlitKind {
    Plain,
    /// It runs between two parts.
    Divider,
    /// It comes most of the way round, and lies in a part.
    Flap,
    /// It comes most of the way round, and lies in no part: an outline that lacks a side.
    Unfinished,
}

#[derive(Clone)]
pub struct Cut {
    pub path: Path,
    /// From the pierce to the path's start.
    pub lead: Option<ArcSeg>,
    /// Where the travel to the pierce bends.
    pub via: Vec<Point>,
    /// What a loop does again, past its start.
    pub overcut: Vec<ArcSeg>,
    /// Whether it is a hole that is pierced at its centre, and cut slowly.
    pub is_small_hole: bool,
    /// Whether it has been shortened for a tab.
    pub is_tabbed: bool,
    pub of: CutKind,
}

/// What a cut is for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CutKind {
    Mark,
    Slit(SlitKind),
    Copy,
    Boundary(BoundaryId),
}

impl Cut {
    pub fn new(path: Path, of: CutKind) -> Self {
        Self { path, lead: None, via: Vec::new(), overcut: Vec::new(), is_small_hole: false, is_tabbed: false, of }
    }

    pub fn is_mark(&self) -> bool {
        self.of == CutKind::Mark
    }

    pub fn boundary(&self) -> Option<BoundaryId> {
        if let CutKind::Boundary(id) = self.of { Some(id) } else { None }
    }

    /// Where the beam comes on, and where it goes off.
    pub fn ends(&self) -> [Point; 2] {
        let [start, end] = self.path.ends().unwrap_or_default();
        let end = self.lead.filter(|_| self.path.closed).map_or(end, |lead| lead.end);
        [self.lead.map_or(start, |lead| lead.start), self.overcut.last().map_or(end, |last| last.end)]
    }

    /// Its path once. A circle starts where its lead meets it.
    pub fn round(&self, accuracy: f64) -> Vec<ArcSeg> {
        match (&self.path.pieces[..], self.lead) {
            ([Piece::Circle(circle)], Some(lead)) => circle.halves_from((lead.end - circle.center).normalize()).into(),
            (pieces, _) => pieces.iter().flat_map(|piece| piece.segments(accuracy)).collect(),
        }
    }
}

impl Side {
    pub fn pieces(&self) -> Vec<Piece> {
        match self {
            Self::Drawn(path) => path.pieces.clone(),
            Self::Gap(gap) => vec![gap.line.into()],
            Self::Borrowed(pieces) => pieces.clone(),
        }
    }

    fn reverse(&mut self) {
        match self {
            Self::Drawn(Path { pieces, .. }) | Self::Borrowed(pieces) => reverse_path(pieces),
            Self::Gap(gap) => gap.line = gap.line.reversed(),
        }
    }
}

impl Boundary {
    /// An outline that lies in nothing, until it is nested. Curves are followed to within `accuracy`.
    pub fn new(sides: Vec<Side>, accuracy: f64) -> Self {
        let ring: Vec<Piece> = sides.iter().flat_map(Side::pieces).collect();
        Self { sides, region: Region::new([&ring[..]], accuracy), parent: None, is_hole: false }
    }

    /// Makes it a hole or an outline, and turns it so that the material is on its left.
    pub fn nest(&mut self, parent: Option<BoundaryId>, is_hole: bool) {
        self.parent = parent;
        self.is_hole = is_hole;
        if (self.region.area > 0.0) == is_hole {
            self.sides.reverse();
            self.sides.iter_mut().for_each(Side::reverse);
            self.region = Region::of_arcs([self.region.edges().iter().rev().map(|arc| arc.reversed())]);
        }
    }

    /// All the way round, across its gaps.
    pub fn ring(&self) -> Vec<Piece> {
        self.sides.iter().flat_map(Side::pieces).collect()
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.sides.iter().filter_map(|side| if let Side::Drawn(path) = side { Some(path) } else { None })
    }

    /// The first of its paths, whose layer stands for it.
    pub fn first_path(&self) -> &Path {
        self.paths().next().expect("a boundary has a path")
    }

    /// A finding about it, in its middle.
    pub fn observe(&self, trouble: Trouble, styles: &Styles) -> Observation {
        let path = self.first_path();
        trouble.at(self.region.bounds.center(), &styles[path.style].layer).about(path.landmark())
    }

    pub fn gaps(&self) -> impl Iterator<Item = &Gap> {
        self.sides.iter().filter_map(|side| if let Side::Gap(gap) = side { Some(gap) } else { None })
    }
}

impl Sheet {
    /// The box round the cuts and their lead-ins.
    pub fn bounds(&self) -> Option<Rect> {
        let leads = self.cuts.iter().filter_map(|cut| cut.lead).map(|lead| lead.bounds());
        self.cuts.iter().map(|cut| path_hull(&cut.path.pieces)).chain(leads).reduce(|a, b| a.union(b))
    }

    /// The cuts, in the styles of the `drawing` that the sheet was made of.
    pub fn plot<'a>(&'a self, drawing: &'a Drawing) -> Plot<'a> {
        Plot { paths: self.cuts.iter().map(|cut| &cut.path).collect(), drawing }
    }

    /// The loop round just this part.
    pub fn edge_of(&self, part: PartId) -> &Boundary {
        let Part { outline, rim, .. } = &self.parts[part];
        rim.as_ref().unwrap_or(&self.boundaries[*outline])
    }

    /// The holes in which a part lies.
    pub fn windows(&self) -> BTreeSet<BoundaryId> {
        self.parts.iter().filter_map(|part| self.boundaries[part.outline].parent).collect()
    }

    pub fn regions(&self) -> Vec<&Region> {
        self.boundaries.iter().map(|boundary| &boundary.region).collect()
    }

    /// From the end of each cut to the start of the next.
    pub fn travel(&self) -> f64 {
        let between = |pair: &[Cut]| {
            let points = [&[pair[0].ends()[1]], &pair[1].via[..], &[pair[1].ends()[0]]].concat();
            points.windows(2).map(|leg| leg[0].distance(leg[1])).sum::<f64>()
        };
        self.cuts.windows(2).map(between).sum()
    }

    /// For a sheet that has no overcuts and no bends in its travel yet.
    pub fn translate(&mut self, by: Vec2) {
        let moved = |arc: &ArcSeg| ArcSeg { start: arc.start + by, end: arc.end + by, ..*arc };
        let shift = |pieces: &mut Vec<Piece>| {
            for piece in std::mem::take(pieces) {
                piece.push_transformed(Affine::translate(by), pieces);
            }
        };
        let rims = self.parts.iter_mut().filter_map(|part| part.rim.as_mut());
        for boundary in self.boundaries.iter_mut().chain(rims) {
            boundary.region = Region::of_arcs([boundary.region.edges().iter().map(moved)]);
            for side in &mut boundary.sides {
                match side {
                    Side::Drawn(Path { pieces, .. }) | Side::Borrowed(pieces) => shift(pieces),
                    Side::Gap(gap) => gap.line = moved(&gap.line),
                }
            }
        }
        let slits = self.slits.iter_mut().map(|slit| &mut slit.path);
        slits.chain(&mut self.marks).chain(&mut self.copies).for_each(|path| shift(&mut path.pieces));
        for tab in &mut self.tabs {
            (tab.at, tab.spine) = (tab.at + by, moved(&tab.spine));
        }
        self.bridges.iter_mut().for_each(|at| *at += by);
        for cut in &mut self.cuts {
            shift(&mut cut.path.pieces);
            cut.lead = cut.lead.as_ref().map(moved);
        }
    }

    /// Panics, in a debug build, unless the invariants hold.
    pub fn assert_sound(&self) {
        if !cfg!(debug_assertions) {
            return;
        }
        let mut owners = vec![0; self.boundaries.len()];
        for part in &self.parts {
            let outline = &self.boundaries[part.outline];
            assert!(!outline.is_hole, "a part's outline is no hole");
            for &hole in &part.holes {
                assert_eq!(self.boundaries[hole].parent, Some(part.outline), "a hole lies in its part's outline");
                owners[hole] += 1;
            }
            let is_in_its_hole = |around: PartId| self.parts[around].holes.iter().any(|&id| outline.parent == Some(id));
            assert!(part.inside.map_or(outline.parent.is_none(), is_in_its_hole), "a nested part lies in a hole");
            owners[part.outline] = 1;
        }
        assert!(owners.iter().all(|&count| count == 1), "an outline has parts, and a hole is in just one");
        for boundary in &self.boundaries {
            let is_in_material = boundary.parent.is_some_and(|parent| !self.boundaries[parent].is_hole);
            assert_eq!(boundary.is_hole, is_in_material, "outlines and holes alternate");
            let area = if boundary.is_hole { -boundary.region.area } else { boundary.region.area };
            assert!(area >= -1e-6 * boundary.region.bounds.area(), "the material is on the left");
            assert!(boundary.first_path().closed == (boundary.sides.len() == 1), "only a whole loop is closed");
        }
        assert!(self.cuts.is_sorted_by_key(|cut| !cut.is_mark()), "marks come first");
        for cut in &self.cuts {
            let pieces = &cut.path.pieces;
            assert!(!pieces.is_empty(), "a cut has a path");
            assert!(
                pieces.windows(2).all(|pair| pair[0].end().distance(pair[1].start()) < 1e-6),
                "a path has no break"
            );
            assert!(cut.lead.is_none() || cut.boundary().is_some(), "only a boundary has waste to lead in from");
        }
    }
}

//! Traces the boundaries that open paths make, across layers and colours, and leaves the rest as slits.
//!
//! A closed path is a boundary as it is. A cell of the network that lies in a closed path of its own block only
//! divides what that encloses. Any other cell is new ground, and the edge round such cells is a boundary:
//!
//! ```text
//!   +=====+=====+-----+       === is a closed path, and --- and | are open ones. The cells a and b divide it. c and d
//!   ‖  a  |  b  ‖  c  |       are new ground, with one boundary that borrows its left side. An edge that is drawn
//!   ‖     |     ‖-----|       twice keeps new cells apart, so that parts with a common edge get a boundary each.
//!   +=====+=====+--d--+
//! ```

use arcwise_drawing::{StyleId, connect, merge_continuations};
use arcwise_geom::{Cell, Dart, Network, Piece, Sets, Strands, Stretch, Tolerances};

use super::gaps::MOST_MISSING;
use super::sheet::{Boundary, Gap, Path, Side};

/// A boundary has to draw this share of itself. With less, it is a strip of waste that stray lines happen to close.
const LEAST_DRAWN: f64 = 0.2;
/// A cell's edge has a corner where it turns by more than this many radians.
const CORNER: f64 = 0.35;

/// What a stretch of the network is.
#[derive(Clone, Copy)]
pub enum Source<'a> {
    Closed(&'a Path),
    Open(&'a Path),
    Gap(Gap),
}

/// What making the job has changed.
#[derive(Default)]
pub struct Tidied {
    pub gaps_closed: usize,
    pub duplicates_removed: usize,
    pub shared_edges_kept: usize,
    pub largest_move: f64,
    /// The gaps in straight edges that are cut through, each with its style.
    pub fine_tabs: Vec<(Gap, StyleId)>,
}

impl Tidied {
    /// Makes one clean polyline of a path.
    pub fn tidy(&mut self, path: &mut Path) {
        self.largest_move = self.largest_move.max(connect(path)).max(merge_continuations(path));
    }
}

pub struct Tracer<'a> {
    pub network: &'a Network<'a>,
    pub strands: &'a Strands<'a>,
    /// For each of the strands.
    pub sources: &'a [Source<'a>],
    /// For each edge, those of its open stretches that no boundary has taken.
    pub free: Vec<Vec<Stretch>>,
    pub tolerances: Tolerances,
    /// A gap up to this wide is cut through.
    pub bridged: f64,
    pub tidied: &'a mut Tidied,
}

impl<'a> Tracer<'a> {
    pub fn open_stretches(network: &Network, sources: &[Source]) -> Vec<Vec<Stretch>> {
        let is_open = |stretch: &Stretch| matches!(sources[stretch.path], Source::Open(_));
        network.edges.iter().map(|edge| edge.stretches.iter().copied().filter(is_open).collect()).collect()
    }

    pub fn source(&self, edge: usize) -> Source<'a> {
        self.sources[self.network.edges[edge].stretches[0].path]
    }

    /// No beam leaves anything of such a cell. Two fits of one curve have them between them.
    pub fn is_sliver(&self, cell: &Cell) -> bool {
        cell.area <= self.tolerances.slip * self.network.length(&cell.darts)
    }

    /// The boundaries round the cells that are new ground, each with its block.
    pub fn boundaries(&mut self, is_new: &[bool]) -> Vec<(Boundary, usize)> {
        let network = self.network;
        let is_hole: Vec<bool> = network.cells.iter().map(|cell| self.is_hole_among(cell, is_new)).collect();
        let mut groups = Sets::new(network.cells.len());
        for (edge, cells) in network.inner_edges() {
            if network.edges[edge].stretches.len() == 1 && cells.iter().all(|&cell| is_new[cell] && !is_hole[cell]) {
                groups.unite(cells[0], cells[1]);
            }
        }
        let groups: Vec<Option<usize>> =
            (0..is_new.len()).map(|cell| is_new[cell].then(|| groups.root(cell))).collect();
        let mut found = Vec::new();
        for outline in network.outlines(&groups) {
            if let Some(cell) = network.cell_left_of(outline[0]).filter(|_| self.is_drawn_enough(&outline)) {
                let sides = self.take_sides(&outline);
                found.push((Boundary::new(sides, self.tolerances.accuracy()), network.cells[cell].block));
            }
        }
        found
    }

    /// Slits end on the sides of a hole, while the lines round a tile fork at its corners.
    fn is_hole_among(&self, cell: &Cell, is_new: &[bool]) -> bool {
        let is_inner = |dart: &Dart| {
            matches!(self.source(dart.edge()), Source::Open(_))
                && self.network.cell_left_of(dart.reversed()).is_some_and(|other| is_new[other])
        };
        cell.darts.iter().all(is_inner) && self.network.turns_at_forks(cell).filter(|turn| *turn > CORNER).count() < 3
    }

    fn is_drawn_enough(&self, outline: &[Dart]) -> bool {
        let [mut drawn, mut tabs, mut missing] = [0.0; 3];
        for &dart in outline {
            let length = self.network.stretch(dart).length();
            match self.source(dart.edge()) {
                _ if !self.free[dart.edge()].is_empty() => drawn += length,
                Source::Gap(gap) if gap.is_tab() => tabs += length,
                Source::Gap(_) => missing += length,
                Source::Closed(_) | Source::Open(_) => {}
            }
        }
        drawn >= LEAST_DRAWN * self.network.length(outline)
            && tabs <= drawn
            && missing <= MOST_MISSING * (drawn + missing)
    }

    fn take_sides(&mut self, outline: &[Dart]) -> Vec<Side> {
        let mut stretches = self.take_stretches(outline);
        // Start with a drawn side, so that a gap which is cut through has one to join.
        let first_drawn = stretches.iter().position(|(_, source)| matches!(source, Source::Open(_)));
        stretches.rotate_left(first_drawn.unwrap_or(0));
        let mut sides: Vec<Side> = Vec::new();
        let mut last_drawn = None;
        for (stretch, source) in stretches {
            let pieces = stretch.pieces(self.strands);
            let side = match (source, last_drawn) {
                (Source::Open(path), _) => {
                    last_drawn = Some(path);
                    Side::Drawn(Path { closed: false, ..path.with_pieces(pieces) })
                }
                (Source::Gap(gap), Some(before)) if gap.is_cut_through(self.bridged, self.tolerances) => {
                    self.tidied.gaps_closed += 1;
                    self.tidied.fine_tabs.extend(gap.is_facing.then_some((gap, before.style)));
                    self.tidied.largest_move = self.tidied.largest_move.max(gap.width());
                    Side::Drawn(Path { closed: false, ..before.with_pieces(pieces) })
                }
                (Source::Gap(gap), _) => Side::Gap(Gap {
                    line: if stretch.from < stretch.to { gap.line } else { gap.line.reversed() },
                    ..gap
                }),
                (Source::Closed(_), _) => Side::Borrowed(pieces),
            };
            push_side(&mut sides, side);
        }
        if sides.len() > 1 {
            let first = sides.remove(0);
            push_side(&mut sides, first);
        }
        let is_whole = sides.len() == 1;
        for side in &mut sides {
            if let Side::Drawn(path) = side {
                path.closed = is_whole;
                self.tidied.tidy(path);
            }
        }
        sides.retain(|side| !matches!(side, Side::Drawn(path) if path.is_removed()));
        sides
    }

    /// Takes a free stretch for each edge that has one. The others are gaps, or borrowed.
    fn take_stretches(&mut self, outline: &[Dart]) -> Vec<(Stretch, Source<'a>)> {
        let sources = self.sources;
        let group = |stretch: &Stretch| group_of(sources, stretch.path);
        // Where two colours draw a common edge, each part gets its own.
        let own_group = outline.iter().find_map(|dart| match &self.free[dart.edge()][..] {
            [only] => Some(group(only)),
            _ => None,
        });
        let mut taken: Vec<(Stretch, Source)> = Vec::new();
        for &dart in outline {
            let source = self.source(dart.edge());
            let free = &mut self.free[dart.edge()];
            let next = if free.is_empty() {
                // A part that has taken an open edge is as good as closed to its neighbour.
                (
                    self.network.stretch(dart),
                    if let Source::Open(path) = source { Source::Closed(path) } else { source },
                )
            } else {
                let stretch = free.remove(free.iter().position(|free| Some(group(free)) == own_group).unwrap_or(0));
                (dart.directed(stretch), sources[stretch.path])
            };
            let is_alike = |last: &Source| std::mem::discriminant(last) == std::mem::discriminant(&next.1);
            match taken
                .last_mut()
                .filter(|last| is_alike(&last.1))
                .and_then(|last| Some((last.0.followed_by(next.0)?, last)))
            {
                Some((both, last)) => last.0 = both,
                None => taken.push(next),
            }
        }
        taken
    }

    /// Links the free stretches into paths. Gives those that nothing else draws, each with its darts, and then those
    /// that another layer or colour draws too. What its own draws too is dropped.
    pub fn leftovers(&mut self) -> (Vec<(Path, Vec<Dart>)>, Vec<Path>) {
        let mut alone = vec![None; self.free.len()];
        let mut copies = vec![None; self.free.len()];
        for (index, (edge, free)) in self.network.edges.iter().zip(&self.free).enumerate() {
            let drawn = edge.stretches.iter().filter(|stretch| !matches!(self.sources[stretch.path], Source::Gap(_)));
            let is_cut_already = drawn.count() > free.len();
            alone[index] = free.first().copied().filter(|_| !is_cut_already);
            for &again in &free[usize::from(alone[index].is_some())..] {
                let is_peer = |other: &Stretch| {
                    *other != again && group_of(self.sources, other.path) == group_of(self.sources, again.path)
                };
                if edge.stretches.iter().any(is_peer) || copies[index].is_some() {
                    self.tidied.duplicates_removed += 1;
                } else {
                    copies[index] = Some(again);
                }
            }
        }
        (self.trails(&alone), self.trails(&copies).into_iter().map(|(path, _)| path).collect())
    }

    fn trails(&mut self, stretches: &[Option<Stretch>]) -> Vec<(Path, Vec<Dart>)> {
        let mut paths = Vec::new();
        for trail in self.network.trails(stretches, |path| group_of(self.sources, path).unwrap_or(0)) {
            let (darts, mut stretches): (Vec<Dart>, Vec<Stretch>) = trail.into_iter().unzip();
            stretches.dedup_by(|next, kept| kept.followed_by(*next).map(|both| *kept = both).is_some());
            let Source::Open(first) = self.sources[stretches[0].path] else { continue };
            let pieces: Vec<Piece> = stretches.iter().flat_map(|stretch| stretch.pieces(self.strands)).collect();
            let mut path = first.with_pieces(pieces);
            self.tidied.tidy(&mut path);
            if !path.is_removed() {
                paths.push((path, darts));
            }
        }
        paths
    }
}

fn group_of(sources: &[Source], path: usize) -> Option<u64> {
    match sources[path] {
        Source::Closed(path) | Source::Open(path) => Some(path.mending_group()),
        Source::Gap(_) => None,
    }
}

/// Appends a side, as a part of the last one if they are alike.
fn push_side(sides: &mut Vec<Side>, side: Side) {
    match (sides.last_mut(), side) {
        (Some(Side::Drawn(last)), Side::Drawn(next)) if last.mending_group() == next.mending_group() => {
            last.pieces.extend(next.pieces);
        }
        (Some(Side::Borrowed(last)), Side::Borrowed(next)) => last.extend(next),
        (_, side) => sides.push(side),
    }
}

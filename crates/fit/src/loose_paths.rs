//! Paths with no drawing around them: which are closed, where they meet, and on which side their material lies.

use std::borrow::Cow;

use arcwise_geom::{Beyond, Endpoint, Index, Piece, Region, SAME_POINT, Spot, each_cluster, nests, path_length};
use kurbo::Affine;
use smallvec::{SmallVec, smallvec};

use crate::choices::Side;
use crate::path::Leeway;
use crate::settings::FitSettings;
use crate::together::{Brief, Paths};

pub struct LoosePath {
    pub pieces: Vec<Piece>,
    pub closed: bool,
    /// How far its end has moved in closing it.
    pub gap: f64,
    pub settings: FitSettings,
    beyond: [Beyond; 2],
    branch_points: Vec<usize>,
    leeway: Leeway,
}

impl LoosePath {
    /// Ends that are one point but for rounding are made one.
    pub fn new(mut pieces: Vec<Piece>, settings: FitSettings) -> Self {
        let last = pieces.len() - 1;
        let start = pieces[0].start();
        let gap = start.distance(pieces[last].end());
        let closed = gap <= SAME_POINT && path_length(&pieces) > 4.0 * SAME_POINT;
        if closed {
            pieces[last].move_end(Endpoint::End, start);
        }
        Self {
            pieces,
            closed,
            gap: if closed { gap } else { 0.0 },
            settings,
            beyond: [Beyond::Nothing; 2],
            branch_points: Vec::new(),
            leeway: Leeway::BothSides,
        }
    }

    fn end_piece(&self, which: Endpoint) -> &Piece {
        &self.pieces[which.pick([0, self.pieces.len() - 1])]
    }
}

pub struct LoosePaths(pub Vec<LoosePath>);

impl LoosePaths {
    pub fn new(paths: Vec<LoosePath>) -> Self {
        let mut all = Self(paths);
        let mut tips = all.tips();
        all.note_junctions(&mut tips);
        all.note_branches(&tips);
        all
    }

    /// The ends of the open paths.
    fn tips(&self) -> Vec<Spot<(usize, Endpoint)>> {
        let open = self.0.iter().enumerate().filter(|(_, path)| !path.closed && path_length(&path.pieces) > SAME_POINT);
        let of_path = |(index, path): (usize, &LoosePath)| {
            Endpoint::BOTH.map(|which| Spot {
                point: path.end_piece(which).point_at(which),
                group: 0,
                id: (index, which),
            })
        };
        open.flat_map(of_path).collect()
    }

    /// Tells each end what other ends lead away from it, so that a smooth joint between two paths stays smooth.
    fn note_junctions(&mut self, tips: &mut [Spot<(usize, Endpoint)>]) {
        each_cluster(tips, SAME_POINT, &mut |junction| {
            for &Spot { id: (path, which), .. } in junction {
                let away = |(path, which): (usize, Endpoint)| {
                    self.0[path].end_piece(which).tangent_at(which) * which.pick([1.0, -1.0])
                };
                let others = junction.iter().filter(|other| other.id != (path, which)).map(|other| away(other.id));
                let is_crowded = junction.len() >= Beyond::CROWDED;
                let beyond = if is_crowded { Beyond::Smooth } else { Beyond::among(away((path, which)), others) };
                self.0[path].beyond[which.pick([0, 1])] = beyond;
            }
        });
    }

    /// A vertex on which the end of a path rests has to stay, or the two would part.
    fn note_branches(&mut self, tips: &[Spot<(usize, Endpoint)>]) {
        let index = Index::of_points(tips.iter().map(|tip| tip.point));
        let mut resting = vec![false; tips.len()];
        for path in &mut self.0 {
            for vertex in usize::from(!path.closed)..path.pieces.len() {
                index.near(path.pieces[vertex].start(), SAME_POINT, |tip| {
                    resting[tip] = true;
                    if path.branch_points.last() != Some(&vertex) {
                        path.branch_points.push(vertex);
                    }
                });
            }
        }
        for (&Spot { id: (path, which), .. }, _) in tips.iter().zip(resting).filter(|&(_, rests)| rests) {
            self.0[path].beyond[which.pick([0, 1])] = Beyond::Smooth;
        }
    }

    /// A closed path has material inside it if an even number of others lie around it.
    pub fn keep_to(&mut self, side: Side, accuracy: f64) {
        let mut closed: Vec<&mut LoosePath> = self.0.iter_mut().filter(|path| path.closed).collect();
        let regions: Vec<Region> = closed.iter().map(|path| Region::new([&path.pieces[..]], accuracy)).collect();
        let nests = nests(&regions.iter().collect::<Vec<_>>(), 2.0 * accuracy, |_, _| true);
        for ((path, region), nest) in closed.iter_mut().zip(&regions).zip(nests) {
            let has_material_on_left = (region.area > 0.0) == nest.depth.is_multiple_of(2);
            path.leeway = if has_material_on_left == (side == Side::Inside) { Leeway::Left } else { Leeway::Right };
        }
    }
}

impl Paths for LoosePaths {
    fn count(&self) -> usize {
        self.0.len()
    }

    fn pieces(&self, path: usize) -> Cow<'_, [Piece]> {
        Cow::Borrowed(&self.0[path].pieces)
    }

    fn placements(&self, _: usize) -> SmallVec<[Affine; 1]> {
        smallvec![Affine::IDENTITY]
    }

    fn brief(&self, path: usize) -> Option<Brief<'_>> {
        let LoosePath { pieces, closed, settings, beyond, branch_points, leeway, .. } = &self.0[path];
        let is_lone_line = matches!(&pieces[..], [only] if only.is_line());
        (!is_lone_line).then(|| Brief {
            pieces: Cow::Borrowed(pieces),
            closed: *closed,
            branch_points: branch_points.clone(),
            beyond: *beyond,
            leeway: *leeway,
            settings: *settings,
            space: 0,
        })
    }
}

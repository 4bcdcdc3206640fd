//! How the parts of a body hang together, from a constrained Delaunay triangulation of its rim.
//!
//! ```text
//!   +---+---+---+---+---+      Each triangle is a node, and so is each chord between two triangles. A triangle with
//!   | / | / |\     /| \ |      three chords is a fork. Every outer corner has a branch that leads into it. Such a
//!   +---+---+ \ F / +---+      whisker hardly leaves the disc that fits at its fork, and is pruned.
//!           +--\-/--+
//! ```

use std::collections::HashSet;

use arcwise_geom::{ArcSeg, number_key};
use kurbo::Point;
use smallvec::SmallVec;
use spade::handles::FixedDirectedEdgeHandle;
use spade::{ConstrainedDelaunayTriangulation, HasPosition, Point2, Triangulation, mitigate_underflow};

use super::rim::{Rim, Section};

/// A whisker ends within so many radii of its fork. A square corner is 1.41 away.
const WHISKER_REACH: f64 = 1.5;
/// So does what stands out by less than this share of the body's mean width, like the corners of a hairline serif.
const SLIGHT: f64 = 0.25;

pub struct Node {
    /// The steps of the rim that start at its corners or ends.
    pub steps: SmallVec<[usize; 3]>,
    /// A chord's section heads for the first.
    pub links: SmallVec<[usize; 3]>,
    /// For a chord or a fork, a disc that fits in the fill. Other triangles have no radius.
    pub center: Point,
    pub radius: f64,
    pub section: Option<Section>,
    pub is_whisker: bool,
}

pub struct Skeleton {
    pub nodes: Vec<Node>,
}

struct Vertex {
    position: Point2<f64>,
    step: usize,
}

impl HasPosition for Vertex {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        self.position
    }
}

type Mesh = ConstrainedDelaunayTriangulation<Vertex>;

impl Skeleton {
    /// None if the chords of the rim's steps cross each other, or enclose nothing.
    pub fn new(rim: &Rim) -> Option<Self> {
        let mesh = triangulate(rim)?;
        let mut skeleton = Self { nodes: Vec::new() };
        let mut node_of_face: Vec<Option<usize>> = vec![None; mesh.num_all_faces()];
        let is_along_rim = |from: &Vertex, to: &Vertex| rim.steps[from.step].next == to.step;
        let first = mesh.directed_edges().find(|edge| is_along_rim(edge.from().data(), edge.to().data()))?;
        // Each is an edge of the triangle on its left, with the node of its chord.
        let mut waiting: Vec<(FixedDirectedEdgeHandle, Option<usize>)> = vec![(first.fix(), None)];
        let mut crossed = vec![false; mesh.num_undirected_edges()];
        while let Some((edge, chord)) = waiting.pop() {
            let face = mesh.directed_edge(edge).face().as_inner()?;
            let known = node_of_face[face.fix().index()];
            let triangle =
                known.unwrap_or_else(|| skeleton.add(rim, face.vertices().map(|vertex| vertex.data().step).into()));
            node_of_face[face.fix().index()] = Some(triangle);
            if let Some(chord) = chord {
                skeleton.link(chord, triangle);
            }
            for side in face.adjacent_edges().into_iter().filter(|side| !side.is_constraint_edge()) {
                if !std::mem::replace(&mut crossed[side.as_undirected().fix().index()], true) {
                    let chord = skeleton.add(rim, side.vertices().iter().map(|vertex| vertex.data().step).collect());
                    skeleton.link(chord, triangle);
                    waiting.push((side.rev().fix(), Some(chord)));
                }
            }
        }
        skeleton.nodes.iter_mut().for_each(|node| node.measure(rim));
        skeleton.prune(rim);
        Some(skeleton)
    }

    fn add(&mut self, rim: &Rim, steps: SmallVec<[usize; 3]>) -> usize {
        let center = rim.point(steps[0]);
        self.nodes.push(Node { steps, links: SmallVec::new(), center, radius: 0.0, section: None, is_whisker: false });
        self.nodes.len() - 1
    }

    fn link(&mut self, chord: usize, triangle: usize) {
        self.nodes[chord].links.push(triangle);
        self.nodes[triangle].links.push(chord);
    }

    /// The neighbours of a node that are no whiskers.
    pub fn onward(&self, node: usize) -> impl Iterator<Item = usize> {
        self.nodes[node].links.iter().copied().filter(|&next| !self.nodes[next].is_whisker)
    }

    /// The widest forks go first, as they take the small ones with them.
    fn prune(&mut self, rim: &Rim) {
        let mut forks: Vec<usize> = (0..self.nodes.len()).filter(|&node| self.nodes[node].links.len() == 3).collect();
        forks.sort_by_cached_key(|&fork| number_key(-self.nodes[fork].radius));
        for fork in forks {
            for first in self.nodes[fork].links.clone() {
                if !self.nodes[first].is_whisker && !self.nodes[fork].is_whisker {
                    let whisker = self.whisker(rim, fork, first).unwrap_or_default();
                    whisker.into_iter().for_each(|node| self.nodes[node].is_whisker = true);
                }
            }
        }
    }

    /// The nodes from `first` on, unless they lead far from the `fork`, or round a hole.
    fn whisker(&self, rim: &Rim, fork: usize, first: usize) -> Option<HashSet<usize>> {
        let Node { center, radius, .. } = self.nodes[fork];
        let reach = (WHISKER_REACH * radius).max(radius + SLIGHT * rim.width);
        let mut seen = HashSet::new();
        let mut waiting = vec![(first, fork)];
        while let Some((node, from)) = waiting.pop() {
            let is_far = |&step: &usize| rim.point(step).distance(center) > reach;
            if node == fork || !seen.insert(node) || self.nodes[node].steps.iter().any(is_far) {
                return None;
            }
            waiting.extend(self.nodes[node].links.iter().filter(|&&next| next != from).map(|&next| (next, node)));
        }
        Some(seen)
    }
}

impl Node {
    fn measure(&mut self, rim: &Rim) {
        if let [first, second] = self.steps[..] {
            self.section = rim.section([first, second]);
            self.center = rim.point(first).midpoint(rim.point(second));
            if let Some(Section { middle, .. }) = self.section {
                self.center = middle.point;
                self.radius = middle.radius;
            }
            return;
        }
        self.center = middle_of([0, 1, 2].map(|corner| rim.point(self.steps[corner])));
        if self.links.len() != 2 {
            let distances = self.steps.iter().map(|&step| rim.foot(step, self.center).1.distance(self.center));
            self.radius = distances.fold(f64::INFINITY, f64::min);
        }
    }
}

/// The centre of the smallest circle round a triangle, which lies in the triangle.
fn middle_of(corners: [Point; 3]) -> Point {
    let [a, b, c] = corners;
    let facing_obtuse = [(a, b, c), (b, c, a), (c, a, b)].into_iter().find(|&(at, b, c)| (b - at).dot(c - at) <= 0.0);
    facing_obtuse.map_or_else(|| ArcSeg::through(a, b, c).center(), |(_, b, c)| b.midpoint(c))
}

fn triangulate(rim: &Rim) -> Option<Mesh> {
    let vertex = |step: usize| {
        let Point { x, y } = rim.point(step);
        Vertex { position: mitigate_underflow(Point2::new(x, y)), step }
    };
    let vertices = (0..rim.steps.len()).map(vertex).collect();
    let edges = rim.steps.iter().enumerate().map(|(index, step)| [index, step.next]).collect();
    let mut crosses = false;
    let mesh = Mesh::try_bulk_load_cdt(vertices, edges, |_| crosses = true).ok()?;
    (!crosses).then_some(mesh)
}

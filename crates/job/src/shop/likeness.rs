//! Whether one part is a moved and turned copy of another. A mirror image is another part, as sheets have two faces.
//!
//! A copy has its centre of length where the original has it, so only the angle is unknown. The original's outermost
//! feature has to land on a feature of the copy that is as far out, and each such angle is tried.

use arcwise_drawing::Styles;
use arcwise_geom::{ArcSeg, Index, Key, number_key};
use kurbo::{Affine, Point, Rect, Vec2};

use super::cutout::Cutout;

/// No more angles are tried. A copy that is missed is only listed as a part of its own.
const MOST_ANGLES: usize = 512;
/// Gauss's three points integrate an arc of up to this many radians to a millionth of its radius.
const WIDEST_SWEEP: f64 = 0.8;
/// The shares of a segment at which it is compared, besides its start.
const PROBES: [f64; 3] = [0.25, 0.5, 0.75];
/// A joint is a feature if the direction changes by this many radians there, or the curvature by this share.
const FEATURE: f64 = 0.01;

/// A part's paths, moved so that its centre of length is the origin.
pub struct Pattern {
    /// Each with the work that it stands for. Holes and marks come first, as they tell angles apart soonest.
    segments: Vec<(ArcSeg, Work)>,
    /// The middle of each path, and the joints at which its shape changes.
    features: Vec<Vec2>,
    /// The other joints, which a copy need not have in the same places.
    joints: Vec<Vec2>,
    /// The root of the mean square of its distance from the centre.
    spread: f64,
    paths: usize,
}

/// All cuts are alike, but for the user's operations. Marks also go by their layer and colour, as a bend up and a bend
/// down do.
#[derive(Clone, Copy, PartialEq)]
struct Work {
    mark: Option<u64>,
    operations: u32,
}

impl Pattern {
    pub fn of(cutout: &Cutout, styles: &Styles, accuracy: f64) -> Self {
        let mut paths: Vec<(Vec<ArcSeg>, bool, Work)> = Vec::new();
        for path in cutout.paths() {
            let mark = styles[path.style].is_mark().then(|| path.mending_group());
            let arcs = path.pieces.iter().flat_map(|piece| piece.segments(accuracy)).collect();
            paths.push((arcs, path.closed, Work { mark, operations: path.operations }));
        }
        let origin = cutout.bounds().center();
        let of_paths: Vec<Integrals> = paths.iter().map(|(arcs, ..)| integrals(arcs, origin)).collect();
        let of_all = of_paths.iter().copied().fold(Integrals::default(), Integrals::plus);
        let center = origin + of_all.mean();
        let spread = of_all.spread();
        let mut pattern =
            Self { segments: Vec::new(), features: Vec::new(), joints: Vec::new(), spread, paths: paths.len() };
        for ((arcs, closed, work), own) in paths.iter().zip(of_paths) {
            pattern.features.push(own.mean() - of_all.mean());
            for (before, after) in arcs.iter().zip(arcs.iter().cycle().skip(1)).take(arcs.len() - usize::from(!closed))
            {
                let list = if is_feature(before, after) { &mut pattern.features } else { &mut pattern.joints };
                list.push(after.start - center);
            }
            if let Some((first, last)) = arcs.first().zip(arcs.last()).filter(|_| !closed) {
                pattern.features.extend([first.start - center, last.end - center]);
            }
            let moved =
                |arc: &ArcSeg| ArcSeg { start: arc.start - center.to_vec2(), end: arc.end - center.to_vec2(), ..*arc };
            pattern.segments.extend(arcs.iter().map(|arc| (moved(arc), *work)));
        }
        pattern
    }

    pub fn key(&self) -> Key {
        Key { kind: self.paths, measure: self.spread }
    }

    /// Whether some turn brings each within `reach` of the other.
    pub fn is_like(&self, copy: &Self, reach: f64) -> bool {
        let anchor = self.features.iter().copied().max_by(|a, b| a.hypot2().total_cmp(&b.hypot2())).unwrap_or_default();
        let misfit = |spoke: &Vec2| (spoke.hypot() - anchor.hypot()).abs();
        let mut landings: Vec<Vec2> =
            copy.features.iter().chain(&copy.joints).copied().filter(|spoke| misfit(spoke) <= reach).collect();
        if landings.is_empty() {
            return false;
        }
        landings.sort_by_cached_key(|item| number_key(misfit(item)));
        let [own_index, copy_index] =
            [self, copy].map(|all| Index::new(all.segments.iter().map(|(arc, _)| arc.bounds())));
        landings.iter().take(MOST_ANGLES).any(|landing| {
            let angle = landing.atan2() - anchor.atan2();
            self.lies_on(copy, &copy_index, angle, reach) && copy.lies_on(self, &own_index, -angle, reach)
        })
    }

    /// `index` has the segments of `other`.
    fn lies_on(&self, other: &Self, index: &Index, angle: f64, reach: f64) -> bool {
        let turn = Affine::rotate(angle);
        self.segments.iter().all(|(arc, work)| {
            let mut probes = [arc.start, arc.end].into_iter().chain(PROBES.map(|share| arc.point_at(share)));
            probes.all(|probe| {
                let point = turn * probe;
                let area = Rect::from_points(point, point).inflate(reach, reach);
                index.any_touching(area, |found| {
                    let (near, its_work) = &other.segments[found];
                    its_work == work && near.distance_to(point) <= reach
                })
            })
        })
    }
}

fn is_feature(before: &ArcSeg, after: &ArcSeg) -> bool {
    let [first, second] = [before.curvature(), after.curvature()];
    (before.end_tangent() - after.start_tangent()).hypot() > FEATURE
        || (first - second).abs() > FEATURE * first.abs().max(second.abs())
}

/// Integrals along paths, which do not depend on where those are divided.
#[derive(Clone, Copy, Default)]
struct Integrals {
    length: f64,
    /// Of the way from the origin, and of its square.
    sum: Vec2,
    squares: f64,
}

impl Integrals {
    fn plus(self, other: Self) -> Self {
        Self { length: self.length + other.length, sum: self.sum + other.sum, squares: self.squares + other.squares }
    }

    /// The way from the origin to the centre of length.
    fn mean(&self) -> Vec2 {
        if self.length == 0.0 { Vec2::ZERO } else { self.sum / self.length }
    }

    fn spread(&self) -> f64 {
        if self.length == 0.0 { 0.0 } else { (self.squares / self.length - self.mean().hypot2()).max(0.0).sqrt() }
    }
}

/// `origin` is any point close by, which keeps the sums' digits.
fn integrals(arcs: &[ArcSeg], origin: Point) -> Integrals {
    let aside = 0.15f64.sqrt();
    let gauss = [(0.5 - aside, 5.0 / 18.0), (0.5, 8.0 / 18.0), (0.5 + aside, 5.0 / 18.0)];
    let mut length = 0.0;
    let mut sum = Vec2::ZERO;
    let mut squares = 0.0;
    for arc in arcs {
        let steps = (arc.sweep().abs() / WIDEST_SWEEP).ceil().max(1.0);
        let step_length = arc.length() / steps;
        for step in 0..steps as u32 {
            for (share, weight) in gauss {
                let spoke = arc.point_at((f64::from(step) + share) / steps) - origin;
                sum += spoke * weight * step_length;
                squares += spoke.hypot2() * weight * step_length;
            }
        }
        length += arc.length();
    }
    Integrals { length, sum, squares }
}

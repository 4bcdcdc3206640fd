//! The ends of contours, and where they meet.

use arcwise_geom::{Endpoint, SAME_POINT, Spot, Tolerances, each_cluster};

use crate::{ContourId, DrawnContour};

/// The end of a contour, at its place.
pub type Tip = Spot<ContourEnd>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ContourEnd {
    pub contour: ContourId,
    pub which: Endpoint,
}

impl ContourEnd {
    /// Its position in a list of both ends of every contour.
    pub fn index(self) -> usize {
        2 * self.contour.index() + self.which.pick([0, 1])
    }

    pub fn opposite(self) -> Self {
        Self { which: self.which.opposite(), ..self }
    }
}

pub fn noise(tolerance: f64) -> f64 {
    Tolerances::new(tolerance).noise
}

/// Both ends of every contour that has ends, in the group that `group` gives it.
pub fn ends(contours: &[DrawnContour], group: impl Fn(&DrawnContour) -> Option<u64>) -> Vec<Tip> {
    let mut tips = Vec::with_capacity(2 * contours.len());
    for (index, contour) in contours.iter().enumerate().filter(|(_, contour)| !contour.closed && !contour.is_dot()) {
        if let Some((ends, group)) = contour.ends().zip(group(contour)) {
            for which in Endpoint::BOTH {
                let end = ContourEnd { contour: ContourId::new(index), which };
                tips.push(Tip { point: which.pick(ends), group, id: end });
            }
        }
    }
    tips
}

/// Calls `visit` with each set of ends that meet. Ends that meet nothing exactly get a second chance within the noise.
pub fn each_junction(contours: &[DrawnContour], mut ends: Vec<Tip>, tolerance: f64, mut visit: impl FnMut(&[Tip])) {
    let mut lone = Vec::new();
    each_cluster(&mut ends, SAME_POINT, &mut |junction| {
        if junction.len() == 1 { lone.push(junction[0]) } else { visit(junction) }
    });
    drop(ends);
    let noise = noise(tolerance);
    let is_pair = |a: &Tip, b: &Tip| {
        let is_speck = || contours[a.id.contour].pieces.iter().all(|piece| piece.length() < 4.0 * noise);
        a.point.distance(b.point) <= noise && !(a.id.contour == b.id.contour && is_speck())
    };
    each_cluster(&mut lone, noise, &mut |cluster| match cluster {
        [a, b] if is_pair(a, b) => visit(cluster),
        _ => cluster.chunks(1).for_each(&mut visit),
    });
}

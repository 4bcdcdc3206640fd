//! What may be gaps in a loop: the ways from ends that meet nothing to what they were heading for.

use arcwise_geom::{
    ArcSeg, Endpoint, PathEnd, SIDE_BY_SIDE, Strands, Stretch, Tolerances, nearest_pairs, number_key, segment_crossings,
};
use kurbo::Vec2;

use super::sheet::Gap;

/// A gap up to this wide, in mm, is a fault unless it is a tab. A wider one may be meant, whatever its shape.
pub const NARROW_GAP: f64 = 1.0;
/// A gap up to this many mm, which is just short of 0.2, would hold nothing.
pub const TOO_FINE_TO_HOLD: f64 = 0.2 * (1.0 - 1e-6);
/// Gaps that are no tabs may take this share of a loop's length. With more missing, it is a flap or a letter.
pub const MOST_MISSING: f64 = 0.1;
/// The cosine of 44°. The ends of a tab turn less from the way across it, and those at a cut-off corner do not.
const FACING: f64 = 0.72;
/// The cosine of the angle by which the way across a wide gap may turn back from the paths beside it.
const BACKWARD: f64 = -0.1;
/// How many of its nearest neighbours may lie across a gap from an end.
const CANDIDATES: usize = 4;

impl Gap {
    pub fn width(&self) -> f64 {
        self.line.length()
    }

    pub fn could_hold(&self) -> bool {
        self.width() > TOO_FINE_TO_HOLD
    }

    /// Whether the beam goes across, where it does so up to `bridged`. Whoever has slips closed also wants that of a
    /// gap at a corner that is too narrow to hold. One in a straight edge may be a very fine tab.
    pub fn is_cut_through(&self, bridged: f64, tolerances: Tolerances) -> bool {
        self.width() <= bridged || (bridged >= tolerances.slip && !self.is_facing && !self.could_hold())
    }

    pub fn is_tab(&self) -> bool {
        self.is_facing && self.could_hold()
    }
}

/// From each lone end to another, or else to a path just ahead. Only those that close a loop turn out to be gaps.
pub fn possible_gaps(strands: &Strands, lone: &[PathEnd], tolerances: Tolerances) -> Vec<Gap> {
    let mut gaps = Vec::new();
    let mut is_linked = vec![false; lone.len()];
    for (_, a, b) in nearest_pairs(lone, CANDIDATES, f64::INFINITY) {
        if !is_linked[a]
            && !is_linked[b]
            && let Some(gap) = gap_between(strands, &lone[a], &lone[b])
        {
            is_linked[a] = true;
            is_linked[b] = true;
            gaps.push(gap);
        }
    }
    // Slits that line up in two parts are not one cut.
    let mut is_crossed = vec![false; gaps.len()];
    let inner = |gap: &Gap| {
        let margin = (tolerances.twins() / gap.width()).min(0.4);
        gap.line.part(margin, 1.0 - margin)
    };
    for (gap, _) in crossings(strands, &gaps.iter().map(inner).collect::<Vec<_>>()) {
        is_crossed[gap] = true;
    }
    let mut gaps: Vec<Gap> = gaps.into_iter().zip(is_crossed).filter(|pair| !pair.1).map(|pair| pair.0).collect();

    let unlinked: Vec<&PathEnd> = lone.iter().zip(is_linked).filter(|pair| !pair.1).map(|pair| pair.0).collect();
    let ahead = |end: &&PathEnd| {
        let [near, far] = [tolerances.meets, NARROW_GAP].map(|way| end.point + outward(strands, end) * way);
        ArcSeg::line(near, far)
    };
    let mut hits: Vec<(usize, ArcSeg)> = crossings(strands, &unlinked.iter().map(ahead).collect::<Vec<_>>())
        .map(|(end, point)| (end, ArcSeg::line(unlinked[end].point, point)))
        .collect();
    hits.sort_by_key(|(end, line)| (*end, number_key(line.length())));
    hits.dedup_by_key(|&mut (end, _)| end);
    gaps.extend(hits.into_iter().map(|(_, line)| Gap { line, is_facing: false }));
    gaps
}

/// Each probe's index, with a point at which it crosses a path.
fn crossings<'a>(strands: &'a Strands, probes: &[ArcSeg]) -> impl Iterator<Item = (usize, kurbo::Point)> + use<'a> {
    let hit = |probe: usize, leg: &ArcSeg| segment_crossings(&probes[probe], leg, 1e-9).next();
    strands.hits(probes, 1e-9, hit).into_iter().map(|(probe, place)| (probe, strands.point_at(place)))
}

/// The direction in which a path leaves off.
fn outward(strands: &Strands, end: &PathEnd) -> Vec2 {
    let (path, which) = end.id;
    let whole = Stretch { path, from: 0.0, to: strands.paths[path].length() };
    -if which == Endpoint::Start { whole } else { whole.reversed() }.leaving(strands).tangent
}

fn gap_between(strands: &Strands, a: &PathEnd, b: &PathEnd) -> Option<Gap> {
    let line = ArcSeg::line(a.point, b.point);
    let width = line.length();
    let [own, other] = [a, b].map(|end| outward(strands, end));
    let [first, second] = [a, b].map(|end| strands.paths[end.id.0].length());
    let is_one_path = a.id.0 == b.id.0;
    // The cosine of the greater turn from a path into the gap.
    let heading = own.dot(line.mid_tangent()).min(-other.dot(line.mid_tangent()));
    let is_facing = heading >= FACING;
    let is_gap = if is_facing {
        width <= first.max(second)
    } else if !is_one_path && own.dot(other) > SIDE_BY_SIDE {
        false
    } else if width <= NARROW_GAP * (1.0 + 1e-6) {
        2.0 * width < first.max(second)
    } else {
        heading >= BACKWARD && width <= MOST_MISSING * if is_one_path { first } else { first + second }
    };
    is_gap.then_some(Gap { line, is_facing })
}

#[cfg(test)]
mod tests {
    use arcwise_geom::Piece;

    use super::*;

    /// The width of each possible gap, and whether it is a tab.
    fn gaps(paths: &[&[(f64, f64)]]) -> Vec<(f64, bool)> {
        let lines = |points: &&[(f64, f64)]| points.windows(2).map(|p| Piece::line(p[0].into(), p[1].into())).collect();
        let paths: Vec<Vec<Piece>> = paths.iter().map(lines).collect();
        let strands = Strands::new(paths.iter().map(|path| (&path[..], false)), 1e-5);
        let found = possible_gaps(&strands, &strands.lone_ends(0.002), Tolerances::new(0.01));
        found.iter().map(|gap| ((gap.width() * 100.0).round() / 100.0, gap.is_tab())).collect()
    }

    #[test]
    fn only_ends_that_face_each_other_make_a_tab() {
        assert_eq!(gaps(&[&[(0.0, 0.0), (9.0, 0.0)], &[(9.25, 0.0), (20.0, 0.0)]]), [(0.25, true)]);
        assert_eq!(gaps(&[&[(0.0, 0.0), (9.0, 0.0)], &[(9.15, 0.0), (20.0, 0.0)]]), [(0.15, false)]);
        assert_eq!(gaps(&[&[(0.0, 0.0), (9.0, 0.0)], &[(9.5, 0.0), (9.5, 20.0)]]), [(0.5, false)]);
    }

    #[test]
    fn there_is_no_gap_between_slits_side_by_side_or_across_a_cut() {
        assert_eq!(gaps(&[&[(0.0, 0.0), (9.0, 0.0)], &[(0.0, 0.5), (9.0, 0.5)]]), []);
        assert_eq!(gaps(&[&[(0.0, 0.0), (9.0, 0.0)], &[(13.0, 0.0), (20.0, 0.0)], &[(11.0, -9.0), (11.0, 9.0)]]), []);
    }
}

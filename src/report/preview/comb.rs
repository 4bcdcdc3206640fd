//! The deviation at sample points, for a person to look at. The bound in the report does not come from here.

use std::collections::{HashMap, HashSet};

use arcwise_drawing::Plot;
use arcwise_geom::{ArcSeg, PairSearch};
use kurbo::{Point, Vec2};

const TEETH_PER_SEGMENT: usize = 8;
/// A deviation below this share of the tolerance gets no tooth…
const UNSEEN: f64 = 0.01;
/// …and one above this many is the work of clean-up or of the kerf.
const REACH: f64 = 1.5;
const MOST_PARTNERS: usize = 32;
/// A larger output gets no comb, which would take more memory than all the rest and be too much for a browser.
const MOST_SEGMENTS: usize = 100_000;

pub struct Tooth<'a> {
    pub layer: &'a str,
    /// On the output.
    pub point: Point,
    /// From the nearest point of the input's layer.
    pub away: Vec2,
}

pub fn comb<'a>(input: &Plot<'a>, output: &Plot<'a>, tolerance: f64) -> Vec<Tooth<'a>> {
    let mut count = 0;
    output.each_piece(|_, _| count += 1);
    if count > MOST_SEGMENTS {
        return Vec::new();
    }
    let accuracy = UNSEEN * tolerance / 2.0;
    let key = |arc: &ArcSeg| {
        [arc.midpoint().x, arc.midpoint().y, arc.length()].map(|value| (value / accuracy).round() as i64)
    };
    // The input's arcs, and then the teeth's feet as segments of no length.
    let mut segments = Vec::new();
    let mut layers = Vec::new();
    let mut drawn = HashSet::new();
    input.each_piece(|contour, piece| {
        segments.extend(piece.spans(accuracy).iter().map(|span| span.arc).filter(|arc| arc.start != arc.end));
        if !piece.is_curve() {
            drawn.extend(segments[layers.len()..].iter().map(key));
        }
        layers.resize(segments.len(), input.drawing.layer_of(contour));
    });
    let first_foot = segments.len();
    output.each_piece(|contour, piece| {
        let arcs = piece.segments(tolerance / 20.0);
        let count = if drawn.contains(&key(&arcs[0])) { 0 } else { TEETH_PER_SEGMENT * arcs.len().min(4) };
        let places = (0..count).map(|i| (i as f64 + 0.5) * arcs.len() as f64 / count as f64);
        segments.extend(places.map(|at| arcs[at as usize].point_at(at.fract())).map(|foot| ArcSeg::line(foot, foot)));
        layers.resize(segments.len(), output.drawing.layer_of(contour));
    });
    let away = |arc: usize, foot: usize| segments[foot].start - segments[arc].nearest_to(segments[foot].start);
    let search = PairSearch {
        segments: &segments,
        distance: REACH * tolerance,
        is_active: &|index| index >= first_foot,
        accepts: |arc, foot| arc < first_foot && away(arc, foot).hypot() <= REACH * tolerance,
        most_partners: |_| MOST_PARTNERS,
    };
    let groups: HashMap<&str, u64> = layers.iter().copied().zip(0..).collect();
    let groups: Vec<u64> = layers.iter().map(|layer| groups[layer]).collect();
    let tooth = |pairs: &[(u32, u32)]| {
        let foot = pairs[0].1 as usize;
        let away =
            pairs.iter().map(|&(arc, _)| away(arc as usize, foot)).min_by(|a, b| a.hypot2().total_cmp(&b.hypot2()))?;
        (away.hypot() > UNSEEN * tolerance).then(|| Tooth { layer: layers[foot], point: segments[foot].start, away })
    };
    // No tooth can be seen in a crowd.
    let pairs = search.pairs_within(|index| groups[index]).unwrap_or_else(|crowded| crowded.partial);
    pairs.chunk_by(|a, b| a.1 == b.1).filter_map(tooth).collect()
}

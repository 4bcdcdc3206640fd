//! Tabs: places on a part's edge that the beam leaves out.
//!
//! ```text
//!       waste   .-.                A tab is a capsule round its spine, as wide as the tab and the kerf together, in
//!     ---------| | |---------      which the middle of the beam never is. So its width is left whatever cuts ran there:
//!       part    '-'                the part's own, a neighbour's, a divider or a copy. Only cuts that cross the spine
//!                                  are shortened. Where any other enters the capsule, no tab fits.
//! ```
//!
//! The places are those of the sheet as drawn. What they lead to is asked of the cuts, with their kerf, since those
//! decide what comes loose.

use arcwise_drawing::{Form, Observation, Styles, Trouble, connect, merge_continuations};
use arcwise_geom::parallel::{self, Grain};
use arcwise_geom::{ArcSeg, Endpoint, Leg, Piece, Place, SnugBox, Strands, Stretch, Tolerances, distance_between};
use kurbo::{Point, Vec2};

use super::choosing::{Chosen, Link, Need, choose};
use super::edges::Edges;
use super::pieces::Pieces;
use super::ring::Ring;
use crate::sheet::{Boundary, Cut, PartId, Path, Sheet, Tab};

/// An edge turns by no more radians across a tab.
const SHARPEST: f64 = 1.3;
/// A tab should keep this many mm from a corner, or its own width.
const CORNER_MARGIN: f64 = 2.0;
/// Each loop is tried at so many evenly spaced places for each tab, and at no fewer than `FEWEST_PLACES`.
const PLACES: usize = 4;
const FEWEST_PLACES: usize = 16;
/// The cost of going on across a web that is narrower than the tab, to the neighbour behind it.
const ACROSS_WEB: f64 = 2.0;
/// The steps in finding where a cut leaves a capsule, and the share of its width to which that is found.
const STEPS: usize = 12;
const EXACT: f64 = 1e-7;

#[derive(Clone, Copy, Debug)]
pub struct TabSettings {
    /// Of the material that is left.
    pub width: f64,
    pub count: usize,
    /// Parts with a longer side get none.
    pub below: f64,
    pub kerf: f64,
    pub has_leads: bool,
}

/// A loop on which tabs may lie.
struct Rim<'a> {
    boundary: &'a Boundary,
    /// Whose outline it is. None for a hole.
    part: Option<PartId>,
}

/// A tab that fits, with what it takes from the cuts.
struct Offer {
    link: Link,
    on_edge: Point,
    gaps: Vec<Stretch>,
}

/// Leaves the tabs out of the `cuts`, and lists them in the sheet. Returns a finding for each part that lacks any.
pub fn add_tabs(
    sheet: &mut Sheet,
    cuts: &mut Vec<Cut>,
    settings: TabSettings,
    styles: &Styles,
    tolerances: Tolerances,
) -> Vec<Observation> {
    let (marks, through): (Vec<Cut>, Vec<Cut>) = std::mem::take(cuts).into_iter().partition(Cut::is_mark);
    let strands = Strands::new(through.iter().map(|cut| cut.path.strand()), tolerances.accuracy());
    let is_small = |part: PartId| {
        let edges = sheet.edge_of(part).region.edges();
        settings.below.is_infinite() || SnugBox::of(edges, tolerances.fit).long < settings.below
    };
    let is_wanted: Vec<bool> = (0..sheet.parts.len()).map(is_small).collect();
    let rims = rims(sheet);
    let fitter = Fitter { cuts: &through, strands: &strands, edges: Edges::new(&strands), settings, tolerances };
    let pieces = Pieces::new(&strands, settings.kerf.max(tolerances.slip), tolerances);
    let (offers, needs) = pieces.map_or_else(Default::default, |pieces| fitter.offers(&rims, &is_wanted, &pieces));

    let links: Vec<Link> = offers.iter().map(|offer| offer.link).collect();
    let chosen = choose(&links, &needs, |_| settings.count, 2.0 * fitter.gap());
    let lacking = lacking(&rims, &links, &needs, &chosen, settings.count).filter(|&(part, _)| is_wanted[part]);
    let finding = |(part, placed): (PartId, usize)| {
        let path = sheet.boundaries[sheet.parts[part].outline].first_path();
        let at = sheet.edge_of(part).region.bounds.center();
        Trouble::FewerTabs { placed }.at(at, &styles[path.style].layer).about(path.landmark())
    };
    let findings = lacking.map(finding).collect();

    let mut gaps: Vec<Vec<Stretch>> = vec![Vec::new(); through.len()];
    let mut tabs = Vec::new();
    for Offer { link, on_edge, gaps: own } in chosen.links.iter().map(|&link| &offers[link]) {
        own.iter().for_each(|&gap| gaps[gap.path].push(gap));
        tabs.push(Tab { at: *on_edge, spine: link.spine, clearance: fitter.gap() / 2.0 });
    }
    *cuts = marks;
    cuts.extend(gaps.into_iter().enumerate().flat_map(|(path, gaps)| between(&through[path], &strands, path, gaps)));
    sheet.tabs = tabs;
    findings
}

/// The edge of each part, in their order, and then each hole that has a part in it.
fn rims(sheet: &Sheet) -> Vec<Rim<'_>> {
    let edges = (0..sheet.parts.len()).map(|part| Rim { boundary: sheet.edge_of(part), part: Some(part) });
    edges.chain(sheet.windows().into_iter().map(|hole| Rim { boundary: &sheet.boundaries[hole], part: None })).collect()
}

/// The parts with fewer tabs than `count`, and how many they have. Those that were drawn with a gap hold by that.
fn lacking(
    rims: &[Rim],
    links: &[Link],
    needs: &[Need],
    chosen: &Chosen,
    count: usize,
) -> impl Iterator<Item = (PartId, usize)> {
    let mut pieces = vec![None; rims.len()];
    for link in links.iter().filter(|link| needs[link.piece] == Need::Wanted) {
        pieces[link.ring] = Some(link.piece);
    }
    rims.iter().zip(pieces).filter_map(move |(rim, piece)| {
        let placed = match piece {
            Some(piece) if chosen.is_held[piece] => count - chosen.missing[piece],
            None if rim.boundary.gaps().next().is_some() => count,
            _ => 0,
        };
        Some((rim.part?, placed)).filter(|_| placed < count)
    })
}

/// What is left of a cut between its `gaps`, which may run past the ends of its path.
fn between(cut: &Cut, strands: &Strands, path: usize, mut gaps: Vec<Stretch>) -> Vec<Cut> {
    gaps.sort_by(|a, b| a.from.total_cmp(&b.from));
    let Some(first) = gaps.first() else { return vec![cut.clone()] };
    let measured = &strands.paths[path];
    let length = measured.length();
    let (mut from, end) = if cut.path.closed { (first.from, first.from + length) } else { (0.0, length) };
    let mut left = Vec::new();
    for (to, onward) in gaps.iter().map(|gap| (gap.from, gap.to)).chain([(end, end)]) {
        let round = |shift: f64| measured.pieces_between(((from + shift).max(0.0), (to + shift).min(length)));
        let pieces: Vec<Piece> = [length, 0.0, -length].into_iter().flat_map(round).collect();
        let mut path = Path { closed: false, form: Form::Polyline, ..cut.path.with_pieces(pieces) };
        connect(&mut path);
        merge_continuations(&mut path);
        left.extend((!path.is_removed()).then(|| Cut { is_tabbed: true, ..Cut::new(path, cut.of) }));
        from = from.max(onward);
    }
    left
}

struct Fitter<'a> {
    cuts: &'a [Cut],
    strands: &'a Strands<'a>,
    edges: Edges<'a>,
    settings: TabSettings,
    tolerances: Tolerances,
}

impl Fitter<'_> {
    /// Between the ends of a cut.
    fn gap(&self) -> f64 {
        self.settings.width + self.settings.kerf
    }

    /// All tabs that fit, and what each piece needs.
    fn offers(&self, rims: &[Rim], is_wanted: &[bool], pieces: &Pieces) -> (Vec<Offer>, Vec<Need>) {
        let mut offers = parallel::flat_map(Grain::Coarse, rims.iter().enumerate(), |(id, rim)| self.on_rim(id, rim));
        let ends: Vec<Point> = offers.iter().flat_map(|offer| [offer.link.spine.start, offer.link.spine.end]).collect();
        let mut needs = vec![Need::Waste; pieces.sheet() + 1];
        for (Offer { link, .. }, ends) in offers.iter_mut().zip(pieces.at(&ends).chunks(2)) {
            (link.piece, link.other) = (ends[0], ends[1]);
            match rims[link.ring].part {
                Some(part) if is_wanted[part] => needs[link.piece] = Need::Wanted,
                Some(_) if needs[link.piece] == Need::Waste => needs[link.piece] = Need::Rests,
                _ => {}
            }
        }
        needs[pieces.sheet()] = Need::Stays;
        // Waste has no rim of its own, and hangs on those of the parts round it.
        let backward = offers.iter().filter(|offer| needs[offer.link.other] == Need::Waste).map(|offer| {
            let Link { piece, other, spine, .. } = offer.link;
            let link = Link { piece: other, other: piece, spine: spine.reversed(), ..offer.link };
            Offer { link, gaps: offer.gaps.clone(), ..*offer }
        });
        let backward: Vec<Offer> = backward.collect();
        offers.retain(|offer| rims[offer.link.ring].part.is_some());
        offers.extend(backward);
        (offers, needs)
    }

    /// Their spines lead from the material to the waste. Their pieces are not known yet.
    fn on_rim(&self, id: usize, rim: &Rim) -> Vec<Offer> {
        let pieces = rim.boundary.ring();
        let Some(ring) = Ring::new(&pieces, self.tolerances.accuracy()) else { return Vec::new() };
        let half = self.gap() / 2.0;
        let offer = |at: f64| {
            let bend = Some(ring.bend(at, half)).filter(|&bend| bend <= SHARPEST)?;
            let near_corners = ring.bend(at, half + CORNER_MARGIN.max(self.gap()));
            let off_middle = ring.bend(at, ring.length() / 12.0);
            let pose = ring.pose(at);
            let (spine, places, crosses_web) = self.spine_at(pose.point, -pose.tangent.turn_90())?;
            let gaps: Vec<Stretch> = places.iter().map(|&place| self.gap_at(place, &spine)).collect::<Option<_>>()?;
            let cost = bend + near_corners / 2.0 + off_middle / 10.0 + if crosses_web { ACROSS_WEB } else { 0.0 };
            let link = Link { piece: 0, other: 0, ring: id, share: at / ring.length(), spine, cost };
            self.is_clear(&spine, &gaps).then_some(Offer { link, on_edge: pose.point, gaps })
        };
        ring.places(FEWEST_PLACES.max(PLACES * self.settings.count)).into_iter().filter_map(offer).collect()
    }

    /// With the places at which cuts cross it, and whether any of those is beyond the edge.
    fn spine_at(&self, on_edge: Point, outward: Vec2) -> Option<(ArcSeg, Vec<Place>, bool)> {
        let band = self.settings.kerf / 2.0 + self.tolerances.slip;
        let mut hits = self.edges.hits(on_edge, outward, [-band, band + self.gap()]);
        let last_of_edge = hits.iter().map(|hit| hit.distance).rfind(|&distance| distance <= band)?;
        hits.retain(|hit| hit.distance < last_of_edge + self.gap());
        let (first, last) = (hits[0].distance, hits[hits.len() - 1].distance);
        let [start, end] = [first - self.gap() / 2.0, last + self.gap() / 2.0].map(|along| on_edge + outward * along);
        Some((ArcSeg::line(start, end), hits.iter().map(|hit| hit.place).collect(), last > band))
    }

    /// The stretch of a cut that lies in the capsule. None if it winds about in there.
    fn gap_at(&self, Place { path, at }: Place, spine: &ArcSeg) -> Option<Stretch> {
        let (cut, measured) = (&self.cuts[path], &self.strands.paths[path]);
        let half = self.gap() / 2.0;
        // A lead-in comes square to the cut from its waste side, and so leans towards the tab in a hollow.
        let lead = if self.settings.has_leads && cut.boundary().is_some() { 2.0 * spine.length() } else { 0.0 };
        let clearance = |at: f64| {
            let pose = measured.pose(at.rem_euclid(measured.length()), Endpoint::Start);
            let pierce = pose.point - pose.tangent.turn_90() * lead;
            if lead > 0.0 {
                distance_between(&ArcSeg::line(pose.point, pierce), spine)
            } else {
                spine.distance_to(pierce)
            }
        };
        let end = |sign: f64| {
            let mut reach = half;
            for _ in 0..STEPS {
                let end = at + sign * reach;
                if !cut.path.closed && !(0.0..measured.length()).contains(&end) {
                    return Some(end);
                }
                let lack = half - clearance(end);
                if lack.abs() <= EXACT * half {
                    return Some(end);
                }
                reach = (reach * half / (half - lack)).min(2.0 * self.gap());
            }
            None
        };
        Some(Stretch { path, from: end(-1.0)?, to: end(1.0)? }).filter(|gap| gap.length() < measured.length() / 2.0)
    }

    /// Whether nothing is left in the capsule once the `gaps` are taken out.
    fn is_clear(&self, spine: &ArcSeg, gaps: &[Stretch]) -> bool {
        let clearance = self.gap() / 2.0 - 4.0 * self.tolerances.accuracy();
        let enters = |path: usize, leg: &Leg| {
            let length = self.strands.paths[path].length();
            let shifts = if self.cuts[path].path.closed { &[-length, 0.0, length][..] } else { &[0.0] };
            let mut kept = vec![(0.0, 1.0)];
            for gap in gaps.iter().filter(|gap| gap.path == path) {
                for shift in shifts {
                    let [from, to] = [gap.from, gap.to].map(|at| (at + shift - leg.at) / leg.length);
                    let around = |&(start, end): &(f64, f64)| [(start, from.min(end)), (to.max(start), end)];
                    kept = kept.iter().flat_map(around).filter(|(start, end)| start < end).collect();
                }
            }
            kept.iter().any(|&(start, end)| distance_between(&leg.span.arc.part(start, end), spine) < clearance)
        };
        !self.edges.any_near(spine, clearance, enters)
    }
}

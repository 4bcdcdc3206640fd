//! What has to be cut before what, so that nothing is worked on material that has come loose.
//!
//! Cuts that touch make a web, which has an order within itself. A web goes before the webs around it.

use std::collections::{BTreeMap, HashMap};
use std::ops::ControlFlow;

use arcwise_geom::{ArcSeg, Extent, Region, Sets, Sought, Strands, Tolerances, each_around, path_hull};
use kurbo::Rect;

use super::peeling::{Member, peel};
use super::sheet::{Cut, CutKind, SlitKind};

/// Cuts this many tolerances apart touch, as each may have been fitted one away.
const TOUCHING: f64 = 2.0;
/// Of paths that meet at one point, the outermost is told this many tolerances from there.
const CLEAR_OF_CONTACT: f64 = 8.0;
/// A web goes before so many of the smallest webs whose boxes hold it.
const MOST_AROUND: usize = 16;
/// So many cuts of a web are free to be its first, or its last.
const MOST_FREE: usize = 24;

/// Two indices of cuts, the one that has to be cut earlier first.
pub type Rule = (usize, usize);

/// Cuts that touch, by their indices among the cuts.
struct Web {
    /// Whatever is cut before these is cut before anything of the web comes loose.
    firsts: Vec<usize>,
    /// Whatever is cut after these is cut after all of the web.
    lasts: Vec<usize>,
    /// Whether it may enclose anything but what a lone closed cut does.
    is_tangled: bool,
    bounds: Rect,
}

/// How the cuts touch each other.
struct Touches<'a> {
    strands: Strands<'a>,
    /// For each path, where it has contacts, in order.
    places: Vec<Vec<f64>>,
    /// For each open path, the closed ones that it touches.
    touched_loops: HashMap<usize, Vec<usize>>,
    /// Whether a path may enclose something with its whole length, and not just between its contacts.
    counts_whole: Vec<bool>,
    tolerance: f64,
}

/// The rules among cuts that go through. They never form a cycle.
pub fn precedence(cuts: &[Cut], tolerances: Tolerances) -> Vec<Rule> {
    let strands = Strands::new(cuts.iter().map(|cut| cut.path.strand()), tolerances.accuracy());
    let tolerance = tolerances.fit.max(tolerances.same / TOUCHING);
    let (touches, groups) = Touches::new(strands, rings(cuts), tolerance);
    let mut rules: Vec<Rule> = Vec::new();
    let webs: Vec<Web> = groups.into_iter().map(|members| touches.web(members, &mut rules)).collect();

    let extent = |bounds: Rect| -> Extent { (bounds, bounds.width() + bounds.height()) };
    let inner: Vec<Extent> = webs.iter().map(|web| extent(web.bounds)).collect();
    let loops: Vec<usize> = (0..cuts.len()).filter(|&index| cuts[index].path.closed).collect();
    let regions: Vec<Region> =
        loops.iter().map(|&index| Region::of_arcs([touches.strands.paths[index].arcs()])).collect();
    let outer: Vec<Extent> = loops.iter().map(|&index| extent(path_hull(&cuts[index].path.pieces))).collect();
    each_around(&inner, &outer, |own, other| {
        if regions[other].winding(cuts[webs[own].lasts[0]].path.pieces[0].start()) == 0 {
            return ControlFlow::Continue(());
        }
        rules.extend(each_before_each(&webs[own].lasts, &[loops[other]]));
        ControlFlow::Break(())
    });

    let tangled: Vec<&Web> = webs.iter().filter(|web| web.is_tangled).collect();
    let mut counts = vec![0; webs.len()];
    each_around(&inner, &tangled.iter().map(|web| extent(web.bounds)).collect::<Vec<_>>(), |own, other| {
        rules.extend(each_before_each(&webs[own].lasts, &tangled[other].firsts));
        counts[own] += 1;
        if counts[own] < MOST_AROUND { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    rules
}

/// The cuts that go round something, each alone or with the others of its boundary.
fn rings(cuts: &[Cut]) -> Vec<Vec<usize>> {
    let mut rings = Vec::new();
    let mut open_sides: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for (index, cut) in cuts.iter().enumerate() {
        match cut.of {
            _ if cut.path.closed => rings.push(vec![index]),
            CutKind::Slit(SlitKind::Flap | SlitKind::Unfinished) => rings.push(vec![index]),
            CutKind::Boundary(id) => open_sides.entry(id).or_default().push(index),
            _ => {}
        }
    }
    rings.extend(open_sides.into_values());
    rings
}

fn each_before_each(earlier: &[usize], later: &[usize]) -> impl Iterator<Item = Rule> {
    earlier.iter().flat_map(|&earlier| later.iter().map(move |&later| (earlier, later)))
}

impl<'a> Touches<'a> {
    /// With the members of each web. The paths in each of `rings` count as touching.
    fn new(strands: Strands<'a>, rings: Vec<Vec<usize>>, tolerance: f64) -> (Self, Vec<Vec<usize>>) {
        let (contacts, crowds) = match strands.contacts(TOUCHING * tolerance, Sought::Webs, |_| 0) {
            Ok(all) => (all, Vec::new()),
            Err(crowded) => (crowded.partial, crowded.crowds),
        };
        let count = strands.paths.len();
        let mut sets = Sets::new(count);
        let mut places = vec![Vec::new(); count];
        let mut counts_whole = vec![false; count];
        let mut touched_loops: HashMap<usize, Vec<usize>> = HashMap::new();
        for [a, b] in contacts.iter().map(|contact| contact.places) {
            sets.unite(a.path, b.path);
            for (own, other) in [(a, b), (b, a)] {
                places[own.path].push(own.at);
                if !strands.is_closed[own.path] && strands.is_closed[other.path] {
                    touched_loops.entry(own.path).or_default().push(other.path);
                }
            }
        }
        for paths in rings.into_iter().chain(crowds) {
            for &path in &paths {
                sets.unite(path, paths[0]);
                counts_whole[path] = true;
            }
        }
        for own in &mut places {
            own.sort_by(f64::total_cmp);
        }
        (Self { strands, places, touched_loops, counts_whole, tolerance }, sets.into_groups())
    }

    fn web(&self, members: Vec<usize>, rules: &mut Vec<Rule>) -> Web {
        let hulls = members.iter().map(|&path| path_hull(self.strands.paths[path].pieces));
        let bounds = hulls.reduce(|a, b| a.union(b)).unwrap_or_default();
        let encloses = |&path: &usize| {
            let between_contacts = self.places[path].last().map_or(0.0, |last| last - self.places[path][0]);
            self.counts_whole[path] || between_contacts > 2.0 * TOUCHING * self.tolerance
        };
        let (enclosing, spurs): (Vec<usize>, Vec<usize>) = members.into_iter().partition(encloses);
        let is_tangled = enclosing.len() > 1 || enclosing.iter().any(|&path| !self.strands.is_closed[path]);
        let (firsts, lasts) = match enclosing.len() {
            0 => return Web { firsts: Vec::new(), lasts: spurs, is_tangled, bounds },
            1 => (enclosing.clone(), enclosing),
            _ => self.order_within(&enclosing, bounds, rules),
        };
        rules.extend(each_before_each(&spurs, &firsts));
        Web { firsts, lasts, is_tangled, bounds }
    }

    /// Adds the rules among the `paths` of one web, and returns its firsts and its lasts.
    fn order_within(&self, paths: &[usize], bounds: Rect, rules: &mut Vec<Rule>) -> (Vec<usize>, Vec<usize>) {
        let is_closed = |member: usize| self.strands.is_closed[paths[member]];
        let member = |index: usize| {
            let area = path_hull(self.strands.paths[paths[index]].pieces).area();
            Member::new(
                &self.core(paths[index]),
                bounds.center(),
                area + if is_closed(index) { bounds.area() } else { 0.0 },
            )
        };
        let mut peeled = peel(&(0..paths.len()).map(member).collect::<Vec<_>>(), TOUCHING * self.tolerance);
        // An open cut may run across what a closed one frees.
        for (own, path) in paths.iter().enumerate() {
            let touched =
                self.touched_loops.get(path).into_iter().flatten().filter_map(|other| paths.binary_search(other).ok());
            peeled
                .rules
                .extend(touched.filter(|&other| peeled.rounds[other] <= peeled.rounds[own]).map(|other| (own, other)));
        }
        peeled.rules.sort_unstable();
        peeled.rules.dedup();
        let mut order: Vec<usize> = (0..paths.len()).collect();
        order.sort_by_key(|&member| (std::cmp::Reverse(peeled.rounds[member]), is_closed(member)));
        let mut waits = vec![false; paths.len()];
        let mut is_awaited = vec![false; paths.len()];
        for &(earlier, later) in &peeled.rules {
            is_awaited[earlier] = true;
            waits[later] = true;
            rules.push((paths[earlier], paths[later]));
        }
        let mut firsts: Vec<usize> =
            order.iter().filter(|&&member| !waits[member]).map(|&member| paths[member]).collect();
        let mut lasts: Vec<usize> =
            order.iter().rev().filter(|&&member| !is_awaited[member]).map(|&member| paths[member]).collect();
        if firsts.len() > MOST_FREE {
            rules.extend(each_before_each(&firsts[..1], &firsts[1..]));
            firsts.truncate(1);
        }
        if lasts.len() > MOST_FREE {
            rules.extend(each_before_each(&lasts[1..], &lasts[..1]));
            lasts.truncate(1);
        }
        (firsts, lasts)
    }

    /// The stretches of a path that can enclose anything, short of its contacts.
    fn core(&self, path: usize) -> Vec<ArcSeg> {
        let measured = &self.strands.paths[path];
        let places = &self.places[path];
        let mut stops = places.clone();
        if self.counts_whole[path] {
            let is_round = self.strands.is_closed[path] && !places.is_empty();
            let [before, after] = if is_round {
                [places[places.len() - 1] - measured.length(), places[0] + measured.length()]
            } else {
                [0.0, measured.length()]
            };
            stops.insert(0, before);
            stops.push(after);
        }
        let between = |pair: &[f64]| {
            let trim = (CLEAR_OF_CONTACT * self.tolerance).min(0.45 * (pair[1] - pair[0]));
            let is_stretch = pair[1] - pair[0] > TOUCHING * self.tolerance;
            let stretch = ((pair[0] + trim).max(0.0), (pair[1] - trim).min(measured.length()));
            if is_stretch { measured.pieces_between(stretch) } else { Vec::new() }
        };
        let mut pieces: Vec<_> = stops.windows(2).flat_map(between).collect();
        if pieces.is_empty() {
            pieces = measured.pieces.to_vec();
        }
        pieces.iter().flat_map(|piece| piece.segments(self.tolerance)).collect()
    }
}

#[cfg(test)]
mod tests {
    use arcwise_drawing::{DrawnContour, Rgb, Style, Styles};
    use arcwise_geom::Piece;

    use super::*;

    fn cut(corners: &[(f64, f64)]) -> Cut {
        let pieces = corners.windows(2).map(|pair| Piece::line(pair[0].into(), pair[1].into())).collect();
        let style = Styles::default().intern(Style::solid("0", Rgb::BLACK.into()));
        Cut::new(DrawnContour::new(pieces, corners.first() == corners.last(), style), CutKind::Slit(SlitKind::Plain))
    }

    fn square(low: f64, high: f64) -> Cut {
        cut(&[(low, low), (high, low), (high, high), (low, high), (low, low)])
    }

    fn rules(cuts: &[Cut]) -> Vec<Rule> {
        let mut rules = precedence(cuts, Tolerances::new(0.01));
        rules.sort_unstable();
        rules
    }

    #[test]
    fn each_cut_goes_before_the_loop_just_around_it() {
        let slit = cut(&[(5.0, 50.0), (5.0, 60.0)]);
        let nest = [square(0.0, 100.0), square(20.0, 40.0), square(10.0, 50.0), slit, square(200.0, 210.0)];
        assert_eq!(rules(&nest), [(1, 2), (2, 0), (3, 0)]);
    }

    #[test]
    fn a_cut_in_the_box_of_a_loop_but_outside_it_is_free() {
        assert_eq!(rules(&[cut(&[(0.0, 0.0), (100.0, 0.0), (0.0, 100.0), (0.0, 0.0)]), square(80.0, 90.0)]), []);
    }

    #[test]
    fn a_divider_and_a_notch_go_before_the_outline_that_they_touch() {
        let rules = rules(&[square(0.0, 100.0), cut(&[(50.0, 0.0), (50.0, 100.0)]), cut(&[(0.0, 50.0), (10.0, 50.0)])]);
        assert!(
            rules.contains(&(1, 0)) && rules.iter().any(|rule| rule.0 == 2) && rules.iter().all(|rule| rule.0 != 0)
        );
    }

    #[test]
    fn a_hole_goes_before_open_cuts_that_enclose_it_together() {
        let lower = cut(&[(0.0, 0.0), (100.0, 0.0), (100.0, 100.0)]);
        let upper = cut(&[(100.0, 100.0), (0.0, 100.0), (0.0, 0.0)]);
        let rules = rules(&[lower, upper, square(40.0, 60.0)]);
        assert!(rules.iter().any(|rule| rule.0 == 2) && rules.iter().all(|rule| rule.1 != 2));
    }
}

//! The words that choose some figures and no others, so that a fix changes only what its finding is about.

use std::collections::{BTreeSet, HashMap};
use std::hash::Hash;

use super::roster::Roster;
use super::thresholds::ROUGHLY;
use super::words::{Kind, color_word, color_word_on, layer_word, place_word};

/// Rather than name more places than this, a kind may take in figures that have the role already.
const FEW_PLACES: usize = 4;
/// The shares of its length at which a figure is tried for a place that no other has.
const PLACES: [f64; 3] = [0.487, 0.191, 0.809];

/// A list with commas. It takes the `kind` if that will do, then colours and layers, and places for the rest.
pub fn words_for(roster: &Roster, figures: &[usize], kind: Option<Kind>) -> String {
    let survey = &roster.survey;
    let wanted: BTreeSet<usize> = figures.iter().copied().collect();
    let of_kind = kind.map(|kind| (kind.word().to_string(), roster.of_kind(kind)));
    let of_kind = of_kind.filter(|(_, all)| wanted.iter().all(|figure| all.binary_search(figure).is_ok()));
    if let Some((word, _)) = of_kind.as_ref().filter(|(_, all)| all.len() == wanted.len()) {
        return word.clone();
    }
    let mut left = wanted.clone();
    let layer = |figure: usize| survey.style(figure).layer.as_str();
    let mut words = take_groups(roster, &wanted, &mut left, |figure| survey.color(figure), |own| Some(color_word(own)));
    words.extend(take_groups(roster, &wanted, &mut left, layer, layer_word));
    let both = |figure: usize| (survey.color(figure), layer(figure));
    words.extend(take_groups(roster, &wanted, &mut left, both, |(color, layer)| Some(color_word_on(color, layer))));
    let is_harmless = |all: &[usize]| {
        all.iter().all(|other| wanted.contains(other) || roster.role(*other) != roster.role(figures[0]))
    };
    if let Some((word, _)) = of_kind.filter(|(_, all)| left.len() > FEW_PLACES && is_harmless(all)) {
        return word;
    }
    let place = |figure: usize| {
        let points = PLACES.map(|share| survey.figures[figure].pose_at(share).point);
        let own = points.into_iter().find(|&point| survey.nearest(point, ROUGHLY) == Some(figure));
        place_word(roster.from_places.inverse() * own.unwrap_or(points[0]))
    };
    words.extend(left.into_iter().map(place));
    words.join(",")
}

/// The words for the groups that lie wholly among the `wanted` figures. Takes theirs from those that are `left`.
fn take_groups<K: Clone + Eq + Hash>(
    roster: &Roster,
    wanted: &BTreeSet<usize>,
    left: &mut BTreeSet<usize>,
    group: impl Fn(usize) -> K,
    word: impl Fn(K) -> Option<String>,
) -> Vec<String> {
    let mut is_pure: HashMap<K, bool> = left.iter().map(|&figure| (group(figure), true)).collect();
    for other in roster.all().filter(|figure| !left.is_empty() && !wanted.contains(figure)) {
        is_pure.entry(group(other)).and_modify(|is_pure| *is_pure = false);
    }
    let mut words = BTreeSet::new();
    left.retain(|&figure| {
        let own = Some(group(figure)).filter(|own| is_pure[own]).and_then(&word);
        own.map(|word| words.insert(word)).is_none()
    });
    words.into_iter().collect()
}

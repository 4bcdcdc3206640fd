//! What a finished job assumes beside the guesses: that its open paths go through, and that all its colours do.

use std::collections::HashSet;

use arcwise_drawing::{Rgb, Trouble};

use super::choosing::words_for;
use super::ledger::Fate;
use super::roster::Roster;
use super::words::Kind;

/// So many colours are named. The next is once one of those is settled.
const NAMED_COLORS: usize = 3;

/// Each with a figure that it is about. `fates` has one for each figure.
pub fn assumptions(roster: &Roster, fates: &[Fate], cuts_cross: bool) -> Vec<(Trouble, usize)> {
    let survey = &roster.survey;
    let asked: HashSet<usize> = roster
        .decided
        .rulings
        .iter()
        .filter(|ruling| ruling.is_doubtful)
        .flat_map(|ruling| roster.unsaid(ruling))
        .collect();
    let is_open_question = |figure: &usize| roster.said[*figure].is_none() && !asked.contains(figure);
    let mut found = Vec::new();

    let open = [Fate::Divider, Fate::Slit]
        .map(|fate| Vec::from_iter(roster.all().filter(|&figure| fates[figure] == fate).filter(is_open_question)));
    // Lines that cross are one design, whichever of them happen to divide.
    let groups = if cuts_cross { vec![open.concat()] } else { open.into() };
    for figures in groups.into_iter().filter(|figures| !figures.is_empty()) {
        let words = words_for(roster, &figures, Some(Kind::Open));
        let divide = fates[figures[0]] == Fate::Divider;
        found.push((Trouble::OpenCuts { divide, cross: cuts_cross, words }, figures[0]));
    }

    // White only erases.
    let goes_through = |&figure: &usize| {
        matches!(fates[figure], Fate::Edge | Fate::Slit | Fate::Divider)
            && (survey.figures[figure].is_stroke() || survey.color(figure) != Rgb::WHITE)
    };
    let mut colors = survey.by_color(&Vec::from_iter(roster.all().filter(goes_through)));
    // The colour of the largest outline is surely cut, and that with the smallest is the likeliest mark.
    let largest = |own: &Vec<usize>| own.iter().map(|&figure| survey.figures[figure].area()).fold(0.0, f64::max);
    colors.sort_by(|a, b| largest(a).total_cmp(&largest(b)));
    colors.pop();
    let unsettled = colors.iter().map(|own| Vec::from_iter(own.iter().copied().filter(is_open_question)));
    for figures in unsettled.filter(|figures| !figures.is_empty()).take(NAMED_COLORS) {
        let words = words_for(roster, &figures, None);
        found.push((Trouble::ColorIsCut { color: survey.color(figures[0]), words }, figures[0]));
    }
    found
}

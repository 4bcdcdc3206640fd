//! What a job assumes: that the guesses are right, that its open paths go through, and that all its colours do.

use std::collections::{BTreeSet, HashSet};

use arcwise_drawing::{Guess, Observation, Reason, Rgb, Trouble};
use kurbo::Point;

use super::choosing::words_for;
use super::fate::Fate;
use super::resolver::Ruling;
use super::roster::Roster;
use super::survey::Survey;
use super::thresholds::{FEWEST_CROSSED, TOUCH};
use super::words::Kind;

/// So many colours are named. The next is once one of those is settled.
const NAMED_COLORS: usize = 3;

/// One finding for each guess that the user has not settled.
pub fn of_guesses(roster: &Roster) -> Vec<Observation> {
    let finding = |ruling: &Ruling| {
        let figures = roster.unsaid(ruling);
        let first = *figures.first().filter(|_| ruling.claim.reason != Reason::OwnMarks)?;
        let guess = Guess {
            reason: ruling.claim.reason,
            role: ruling.claim.role,
            is_taken: ruling.is_taken,
            is_doubtful: ruling.is_doubtful,
            words: words_for(roster, &figures, ruling.claim.kind),
            color: roster.survey.color(first),
        };
        Some(Trouble::Guessed(guess).at(roster.survey.figures[first].point(), &roster.survey.style(first).layer))
    };
    roster.decided.rulings.iter().filter_map(finding).collect()
}

/// Each with a figure that it is about. `fates` has one for each figure, and `crossings` are those of open cuts.
pub fn assumptions(roster: &Roster, fates: &[Fate], crossings: &[Point]) -> Vec<(Trouble, usize)> {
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

    let with_fate =
        |fate: Fate| Vec::from_iter(roster.all().filter(|&figure| fates[figure] == fate).filter(is_open_question));
    let [dividers, slits] = [Fate::Divider, Fate::Slit].map(with_fate);
    let mut tell = |figures: Vec<usize>, divide: bool, cross: bool| {
        let trouble = || Trouble::OpenCuts { divide, cross, words: words_for(roster, &figures, Some(Kind::Open)) };
        found.extend(figures.first().map(|&first| (trouble(), first)));
    };
    // The lines of a jigsaw end on its edges. Lines that cross and end within a part only chop it into bits.
    let crossed: HashSet<usize> = crossings.iter().flat_map(|&at| survey.strokes_near(at, TOUCH)).collect();
    let open = dividers.iter().chain(&slits).copied().chain(with_fate(Fate::Edge));
    let loose = ending_within_parts(survey, open.filter(|figure| crossed.contains(figure)).collect());
    if loose.len() >= FEWEST_CROSSED {
        tell(BTreeSet::from_iter([loose, slits].concat()).into_iter().collect(), false, true);
    } else {
        tell(dividers, true, false);
        tell(slits, false, false);
    }

    // White only erases, and a stroke speaks for its fill.
    let goes_through = |&figure: &usize| {
        matches!(fates[figure], Fate::Edge | Fate::Slit | Fate::Divider)
            && (survey.figures[figure].is_stroke()
                || (survey.color(figure) != Rgb::WHITE && !survey.is_stroked(figure)))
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

/// Those of the `figures` that lie in a closed one, and have an end that touches nothing.
fn ending_within_parts(survey: &Survey, mut figures: Vec<usize>) -> Vec<usize> {
    let is_free = |own: usize, end| !survey.any_stroke_near(end, TOUCH, |other| other != own);
    figures.retain(|&own| !survey.figures[own].is_closed());
    if figures.is_empty() {
        return figures;
    }
    let around = survey.parents(&figures, &Vec::from_iter(0..survey.figures.len()));
    let ends_in = |own: usize, part: usize| {
        let is_within = |end| survey.figures[part].region.as_ref().is_some_and(|region| region.winding(end) != 0);
        survey.figures[own].ends().into_iter().any(|end| is_within(end) && is_free(own, end))
    };
    figures
        .into_iter()
        .zip(around)
        .filter(|&(own, part)| part.is_some_and(|part| ends_in(own, part)))
        .map(|(own, _)| own)
        .collect()
}

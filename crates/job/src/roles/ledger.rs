//! Holds every outline of the input against the finished job.
//!
//! It does not ask the stages what they have done. It looks for each outline where it was drawn, so one that a stage has
//! lost without a word is found missing.

use arcwise_drawing::{Crossing, Observation, Role, Trouble};
use arcwise_geom::{Strands, Tolerances};
use kurbo::{Affine, Point};

use super::assumptions::assumptions;
use super::fate::Fate;
use super::figure::Figure;
use super::roster::Roster;
use super::thresholds::{GAP, ROUGHLY};
use crate::sheet::{Boundary, Path, Sheet, SlitKind};

/// The shares of its length at which an outline is looked for. A loop that is found at the first needs no more.
const PLACES: [f64; 5] = [0.487, 0.113, 0.307, 0.691, 0.883];

/// What may have become of outlines between the roles and the job.
#[derive(Clone, Copy, Debug)]
pub struct Moves {
    /// From the coordinates of the words for places to the sheet.
    pub from_places: Affine,
    pub tolerances: Tolerances,
    /// In mm, beside the tolerance.
    pub farthest: f64,
    pub replaces_outlines: bool,
}

pub struct Ledger(pub(super) Roster);

impl Ledger {
    /// What the job lacks, and what it assumes. `found` is what was found in making it.
    pub fn audit(&self, sheet: &Sheet, moves: Moves, found: &[Observation]) -> Vec<Observation> {
        let Self(roster) = self;
        let to_sheet = moves.from_places * roster.from_places.inverse();
        let fates = self.fates(sheet, to_sheet, moves);
        let place = |trouble: Trouble, figure: usize| {
            trouble.at(to_sheet * roster.survey.figures[figure].point(), &roster.survey.style(figure).layer)
        };
        let with_fate =
            |fate: Fate| roster.all().zip(&fates).filter(move |&(_, &own)| own == fate).map(|(figure, _)| figure);
        let lost = with_fate(Fate::Lost).map(|figure| (Trouble::Lost, figure));
        let hidden = with_fate(Fate::PaintedOver).find(|&figure| roster.role(figure) == Role::Cut);
        let crossings = found.iter().filter(|found| found.trouble == Trouble::Crossing(Crossing::OpenCuts));
        let crossings: Vec<Point> =
            crossings.flat_map(|found| &found.place).map(|site| to_sheet.inverse() * site.at).collect();
        let found = lost.chain(hidden.map(|figure| (Trouble::PaintedOver, figure)));
        found.chain(assumptions(roster, &fates, &crossings)).map(|(trouble, figure)| place(trouble, figure)).collect()
    }

    /// One for each figure.
    fn fates(&self, sheet: &Sheet, to_sheet: Affine, moves: Moves) -> Vec<Fate> {
        let Self(roster) = self;
        let figures = &roster.survey.figures;
        let edges = sheet.boundaries.iter().flat_map(Boundary::paths).map(|path| (path, Fate::Edge));
        let slits = (sheet.slits.iter())
            .map(|slit| (&slit.path, if slit.kind == SlitKind::Divider { Fate::Divider } else { Fate::Slit }));
        let work: Vec<(&Path, Fate)> =
            edges.chain(slits).chain(sheet.marks.iter().map(|path| (path, Fate::Mark))).collect();
        let (marks, cuts): (Vec<_>, Vec<_>) = work.into_iter().partition(|&(_, fate)| fate == Fate::Mark);
        let reach = moves.tolerances.fit + moves.tolerances.slip + moves.farthest + ROUGHLY;

        let mut fates = vec![Fate::Skipped; figures.len()];
        for (role, work) in [(Role::Cut, cuts), (Role::Mark, marks)] {
            let strands = Strands::new(work.iter().map(|(path, _)| path.strand()), moves.tolerances.accuracy());
            let seek = |sought: &[usize], shares: &[f64]| -> Vec<Option<Fate>> {
                let points =
                    |&figure: &usize| shares.iter().map(move |&share| to_sheet * figures[figure].pose_at(share).point);
                let points: Vec<Point> = sought.iter().flat_map(points).collect();
                let places = strands.nearest_to(&points, reach, |_, _| true);
                places
                    .chunks(shares.len())
                    .map(|own| commonest(own.iter().flatten().map(|place| work[place.path].1)))
                    .collect()
            };
            let (loops, mut rest): (Vec<usize>, Vec<usize>) = roster
                .all()
                .filter(|&figure| roster.role(figure) == role)
                .partition(|&figure| figures[figure].is_closed());
            for (&figure, fate) in loops.iter().zip(seek(&loops, &PLACES[..1])) {
                match fate {
                    Some(fate @ (Fate::Edge | Fate::Mark)) => fates[figure] = fate,
                    _ => rest.push(figure),
                }
            }
            for (&figure, fate) in rest.iter().zip(seek(&rest, &PLACES)) {
                fates[figure] = fate.unwrap_or_else(|| why_missing(&figures[figure], moves));
            }
        }
        fates
    }
}

/// An edge wins a tie.
fn commonest(fates: impl Iterator<Item = Fate> + Clone) -> Option<Fate> {
    fates.clone().max_by_key(|&fate| (fates.clone().filter(|&other| other == fate).count(), fate == Fate::Edge))
}

fn why_missing(figure: &Figure, moves: Moves) -> Fate {
    if moves.replaces_outlines {
        Fate::Replaced
    } else if figure.length <= GAP {
        Fate::Speck
    } else if figure.is_stroke() {
        Fate::Lost
    } else {
        Fate::PaintedOver
    }
}

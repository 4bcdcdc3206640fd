//! The question of what lies wholly off the page.
//!
//! It may be scrap, such as sketches or a template's captions. But at least 6 of the files that were seen have real
//! parts there, so it is cut. Where outlines run over the page's edge, the author paid the page no heed.

use arcwise_drawing::Reason;

use crate::roles::resolver::{Claim, Scene, Sign};
use crate::roles::thresholds::NEAR_SIZE;
use crate::roles::words::Kind;

pub fn off_page(scene: Scene) -> Vec<Claim> {
    let survey = scene.survey;
    let Some(page) = survey.page else { return Vec::new() };
    let (on, beyond): (Vec<usize>, Vec<usize>) =
        scene.cuts().into_iter().partition(|&figure| page.overlaps(survey.figures[figure].bounds));
    if on.is_empty() {
        return Vec::new();
    }
    // The holes of a part that reaches over the edge belong to it.
    let apart = beyond.iter().zip(survey.parents(&beyond, &on)).filter(|(_, around)| around.is_none());
    let heeds_page = page.inflate(NEAR_SIZE, NEAR_SIZE).contains_rect(survey.bounds_of(&on));
    let claim = Claim::skip(apart.map(|(&figure, _)| figure).collect(), Reason::OffPage, Kind::OffPage);
    vec![claim.by_if(Sign::Place, heeds_page).contested_if(true)]
}

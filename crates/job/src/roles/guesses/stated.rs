//! What a file says of roles in so many words.

use arcwise_drawing::{Aside, Reason, Style};

use crate::roles::resolver::{Claim, Scene, Sign};
use crate::roles::words::Kind;

fn with_style(scene: Scene, holds: impl Fn(&Style) -> bool) -> Vec<usize> {
    scene.cuts().into_iter().filter(|&figure| holds(scene.survey.style(figure))).collect()
}

/// Drawings show bends and folds that way.
pub fn dashes(scene: Scene) -> Vec<Claim> {
    vec![Claim::mark(with_style(scene, |style| style.dashes.is_some()), Reason::Dashes).by(Sign::Stated)]
}

/// Against leaving out the other views: they may show that the part is no flat plate.
pub fn asides(scene: Scene) -> Vec<Claim> {
    let claim = |(aside, reason): (Aside, Reason)| {
        let figures = with_style(scene, |style| style.aside == Some(aside));
        Claim::skip(figures, reason, Kind::Annotation).by(Sign::Stated).contested_if(aside == Aside::OtherView)
    };
    [(Aside::OtherView, Reason::OtherView), (Aside::Annotation, Reason::AnnotationBlock)].map(claim).into()
}

pub fn own_marks(scene: Scene) -> Vec<Claim> {
    let is_marked = |style: &Style| scene.survey.stamp.iter().any(|stamp| stamp.mark_layers.contains(&style.layer));
    vec![Claim::mark(with_style(scene, is_marked), Reason::OwnMarks).by(Sign::Stated)]
}

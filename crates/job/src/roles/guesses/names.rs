//! The guesses from a layer's name. A word in it needs the layer's shapes to agree.

use std::collections::BTreeMap;

use arcwise_drawing::Reason;

use crate::roles::layer_names::{Says, says_annotation, says_cut, says_mark};
use crate::roles::resolver::{Claim, Scene, Sign};
use crate::roles::words::Kind;

/// The figures of each layer whose name says something, and those of all other layers.
fn named(scene: Scene, says: fn(&str) -> Says) -> (Vec<(Says, Vec<usize>)>, Vec<usize>) {
    let mut layers: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
    scene
        .cuts()
        .into_iter()
        .for_each(|figure| layers.entry(&scene.survey.style(figure).layer).or_default().push(figure));
    let layers = layers.into_iter().map(|(name, figures)| (says(name), figures));
    let (named, others): (Vec<_>, Vec<_>) = layers.partition(|(says, _)| *says > Says::Nothing);
    (named, others.into_iter().flat_map(|(_, figures)| figures).collect())
}

/// Marks lie on parts, and are more than plain loops, which may be holes.
pub fn marks(scene: Scene) -> Vec<Claim> {
    let survey = scene.survey;
    let (layers, others) = named(scene, says_mark);
    let claim = |(says, own): (Says, Vec<usize>)| {
        let is_picture = |&figure: &usize| !survey.figures[figure].is_closed() || !survey.figures[figure].is_stroke();
        let looks_like_marks = || {
            (own.iter().any(is_picture) || survey.parents(&own, &own).iter().any(Option::is_some))
                && survey.enclosed(&own, &others).contains(&true)
        };
        let is_whole = says == Says::Wholly;
        let is_also_cut = !is_whole && says_cut(&survey.style(own[0]).layer);
        let agrees = !is_whole && !is_also_cut && looks_like_marks();
        let claim = Claim::mark(own, Reason::MarkLayer).by(Sign::Name).by_if(Sign::Shape, agrees);
        claim.by_if(Sign::Stated, is_whole).contested_if(is_also_cut)
    };
    layers.into_iter().map(claim).collect()
}

/// A part may well be called a guide. It then has closed outlines, and few lines or none.
pub fn annotation(scene: Scene) -> Vec<Claim> {
    let (layers, others) = named(scene, says_annotation);
    let claim = |(says, own): (Says, Vec<usize>)| {
        let lines = own.iter().filter(|&&figure| !scene.survey.figures[figure].is_closed()).count();
        let agrees = if says == Says::Wholly { lines > 0 } else { 2 * lines > own.len() };
        Claim::skip(own, Reason::AnnotationLayer, Kind::Annotation).by(Sign::Name).by_if(Sign::Shape, agrees)
    };
    layers.into_iter().filter(|_| !others.is_empty()).map(claim).collect()
}

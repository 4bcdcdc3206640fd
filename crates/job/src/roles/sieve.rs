//! What the user leaves out, asked entity by entity, for a document that is edited and not written anew.

use std::collections::HashSet;

use arcwise_drawing::{Content, Drawing, DrawnContour, Role, Sieve, SourceId, Style};

use super::layer_names::is_for_reader;
use super::select::LayerChoice;
use super::stage::RoleSettings;
use super::words::{Choice, Kind, Word};

pub struct Skipping {
    layers: LayerChoice,
    words: Vec<Word>,
    /// The entities that have outlines which stay, and those that have skipped ones. One in a block may have both.
    staying: HashSet<SourceId>,
    skipped: HashSet<SourceId>,
}

impl Skipping {
    /// `drawing` has all that can be seen, and it has been given its roles.
    pub fn new(settings: &RoleSettings, drawing: &Drawing) -> Self {
        let sources = |contours: &[DrawnContour]| contours.iter().map(|contour| contour.source).collect();
        Self {
            layers: settings.layers.clone(),
            words: settings.words.iter().map(|word| word.among(drawing.styles.iter())).collect(),
            staying: sources(&drawing.contours),
            skipped: sources(&drawing.skipped),
        }
    }
}

impl Sieve for Skipping {
    fn drops(&self, style: &Style, content: Content) -> Option<bool> {
        if !self.layers.keeps(style) {
            return Some(true);
        }
        let is_of_kind = |kind: Kind| match (kind, content) {
            (Kind::Text, Content::Text) | (Kind::Fills, Content::Fill) | (Kind::Annotation, Content::Annotation) => {
                true
            }
            (Kind::Annotation, _) => is_for_reader(style),
            _ => false,
        };
        let chooses =
            |word: &&Word| word.chooses(style) || matches!(word.choice, Choice::Kind(kind) if is_of_kind(kind));
        let is_skipped = self.words.iter().rfind(chooses).is_some_and(|word| word.role == Role::Skip);
        let Content::Outline(source) = content else { return Some(is_skipped) };
        match (self.staying.contains(&source), self.skipped.contains(&source)) {
            (true, true) if self.words.iter().any(|word| matches!(word.choice, Choice::Kind(_) | Choice::At(_))) => {
                None
            }
            (true, false) => Some(false),
            (false, true) => Some(true),
            (true, true) | (false, false) => Some(is_skipped),
        }
    }
}

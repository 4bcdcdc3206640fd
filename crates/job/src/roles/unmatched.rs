//! Words of the user's that choose nothing. What a mistyped one meant would be cut through.

use std::collections::BTreeSet;
use std::fmt::Display;

use arcwise_drawing::{Observation, Styles, Trouble};

use super::words::{Choice, Word};

/// How many layers and colours are named.
const LISTED: usize = 12;

/// `is_there` tells whether a kind or a place chooses anything.
pub fn unmatched<R: Display>(
    words: &[Word<R>],
    styles: &Styles,
    is_there: impl Fn(&Word<R>) -> bool,
) -> Vec<Observation> {
    let matches = |word: &&Word<R>| match word.choice {
        Choice::Kind(_) | Choice::At(_) => is_there(word),
        Choice::Layers(_) | Choice::Color { .. } => styles.iter().any(|style| word.chooses(style)),
    };
    let finding = |word: &Word<R>| {
        let present: BTreeSet<String> =
            styles.iter().map(|style| format!("{} in {}", style.layer, style.color.rgb)).collect();
        let is_named = matches!(word.choice, Choice::Layers(_) | Choice::Color { .. });
        Trouble::Unmatched {
            flag: word.role.to_string(),
            word: word.text.clone(),
            is_meant: !word.is_of_profile && !matches!(word.choice, Choice::Kind(_)),
            present: present.into_iter().filter(|_| is_named).take(LISTED).collect(),
        }
        .in_file()
    };
    words.iter().filter(|word| !matches(word)).map(finding).collect()
}

//! What is found and counted while a drawing is read and mended.

use std::collections::{BTreeMap, BTreeSet};

use kurbo::Affine;

use crate::error::Error;
use crate::trouble::{Observation, Trouble};

/// Beyond this, further remarks and troubles of the whole file are only counted.
const MOST_SAID: usize = 200;

/// What the user is to be told about a drawing.
#[derive(Clone, Default)]
pub struct Notes {
    /// Entities or elements read as outlines, by name.
    pub read: BTreeMap<String, usize>,
    pub left_out: BTreeMap<String, usize>,
    /// What an edit does not convert.
    pub kept: BTreeMap<String, usize>,
    /// All that bears on the part. It reaches the verdict.
    pub found: Vec<Observation>,
    /// The names of the fonts that text asks for in vain.
    pub missing_fonts: BTreeSet<String>,
    /// Each distinct remark, and how often it was made.
    pub remarks: Vec<(String, usize)>,
    pub unlisted: usize,
    skipped_invalid: usize,
}

impl Notes {
    pub fn count_read(&mut self, name: &str, count: usize) {
        add(&mut self.read, name, count);
    }

    pub fn leave_out(&mut self, name: &str, count: usize) {
        add(&mut self.left_out, name, count);
    }

    pub fn keep(&mut self, name: &str) {
        add(&mut self.kept, name, 1);
    }

    /// A trouble of the whole file, which a reader may come upon many times.
    pub fn raise(&mut self, trouble: Trouble) {
        let is_alike = |known: &Observation| std::mem::discriminant(&known.trouble) == std::mem::discriminant(&trouble);
        if self.found.iter().any(|known| known.trouble == trouble) {
            return;
        }
        if self.found.len() < MOST_SAID || !self.found.iter().any(is_alike) {
            self.found.push(trouble.in_file());
        } else {
            self.unlisted += 1;
        }
    }

    /// Says that the outlines may not be what the picture shows.
    pub fn doubt(&mut self, account: impl Into<String>) {
        self.raise(Trouble::PictureDiffers(account.into()));
    }

    /// Says how something was read that nearly everyone means that way.
    pub fn take_as_usual(&mut self, account: impl Into<String>) {
        self.raise(Trouble::UsualReading(account.into()));
    }

    pub fn doubt_text(&mut self, account: impl Into<String>) {
        self.raise(Trouble::TextMissing(account.into()));
    }

    pub fn doubt_font(&mut self, account: impl Into<String>) {
        self.raise(Trouble::OtherFont { account: account.into(), is_cut: true });
    }

    /// Something to know that cannot change the part. All else is a [`Trouble`].
    pub fn remark(&mut self, remark: impl AsRef<str>) {
        let remark = remark.as_ref();
        if let Some((_, count)) = self.remarks.iter_mut().find(|(known, _)| known == remark) {
            *count += 1;
        } else if self.remarks.len() < MOST_SAID {
            self.remarks.push((remark.into(), 1));
        } else {
            self.unlisted += 1;
        }
    }

    /// Takes in what a stage has returned.
    pub fn absorb(&mut self, other: Self) {
        self.found.extend(other.found);
        self.remarks.extend(other.remarks);
        other.left_out.iter().for_each(|(name, &count)| self.leave_out(name, count));
    }

    pub fn move_places(&mut self, map: Affine) {
        for site in self.found.iter_mut().filter_map(|found| found.place.as_mut()) {
            site.at = map * site.at;
            site.on = site.on.map(|on| map * on);
        }
    }

    /// Fails with `error`, or records it if broken things are to be skipped. Finding an error's line takes a pass over
    /// the file, so it is only made if it will be shown.
    pub fn fail_or_skip(&mut self, skips: bool, error: impl FnOnce() -> Error) -> Result<(), Error> {
        if !skips {
            return Err(error());
        }
        if self.skipped_invalid < MOST_SAID {
            self.doubt(format!("skipped {}", error()));
        } else {
            self.unlisted += 1;
        }
        self.skipped_invalid += 1;
        self.leave_out("invalid", 1);
        Ok(())
    }
}

fn add(counts: &mut BTreeMap<String, usize>, name: &str, count: usize) {
    match counts.get_mut(name) {
        Some(total) => *total += count,
        None if count > 0 => drop(counts.insert(name.into(), count)),
        None => {}
    }
}

/// "1 arc", "2 arcs".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `text` with everything escaped that could steer a terminal or reorder what it shows.
pub fn printable(text: &str) -> String {
    let is_unsafe = |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.chars().fold(String::new(), |mut safe, c| {
        if is_unsafe(c) {
            safe.extend(c.escape_default());
        } else {
            safe.push(c);
        }
        safe
    })
}

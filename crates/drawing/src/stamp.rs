//! What a job's file says of itself, so that it is read back as the same job.
//!
//! It is a few comments at the start of the file, which other programs pass over.

use std::collections::BTreeSet;

const JOB: &str = "arcwise:job";
const KERF: &str = "arcwise:kerf=";
const MARKS: &str = "arcwise:marks=";
/// The first comment is within so many bytes of the start, and each of the others within so many of the last.
const REACH: usize = 200;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Stamp {
    /// In mm, if the paths make up for one.
    pub kerf: Option<f64>,
    pub mark_layers: BTreeSet<String>,
}

impl Stamp {
    /// They hold no space, and nothing that a DXF or an XML comment could not.
    pub fn comments(&self) -> Vec<String> {
        let escaped = |byte: u8| match byte {
            _ if byte.is_ascii_alphanumeric() || byte == b'_' => char::from(byte).to_string(),
            _ => format!("%{byte:02X}"),
        };
        let marks = |layer: &String| MARKS.to_string() + &layer.bytes().map(escaped).collect::<String>();
        let kerf = self.kerf.map(|kerf| format!("{KERF}{kerf}"));
        [JOB.into()].into_iter().chain(kerf).chain(self.mark_layers.iter().map(marks)).collect()
    }

    /// None unless the file starts as a job of arcwise does.
    pub fn of_file(bytes: &[u8]) -> Option<Self> {
        let mut rest = bytes;
        let mut comments = std::iter::from_fn(|| {
            let start = rest.windows(8).take(REACH).position(|word| word == b"arcwise:")?;
            let comment = rest[start..].split(u8::is_ascii_whitespace).next()?;
            rest = &rest[start + comment.len()..];
            str::from_utf8(comment).ok()
        });
        comments.next().filter(|&first| first == JOB)?;
        let mut stamp = Self::default();
        for comment in comments {
            stamp.kerf = stamp.kerf.or(comment.strip_prefix(KERF).and_then(|number| number.parse().ok()));
            stamp.mark_layers.extend(comment.strip_prefix(MARKS).map(percent_decoded));
        }
        Some(stamp)
    }
}

/// As in a web address, `%2C` stands for a comma.
pub fn percent_decoded(text: &str) -> String {
    let mut pieces = text.split('%');
    let mut bytes = pieces.next().unwrap_or_default().as_bytes().to_vec();
    for piece in pieces {
        match piece.split_at_checked(2).and_then(|(digits, rest)| Some((u8::from_str_radix(digits, 16).ok()?, rest))) {
            Some((byte, rest)) => bytes.extend([byte].iter().chain(rest.as_bytes())),
            None => bytes.extend(b"%".iter().chain(piece.as_bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stamp_is_read_back_whatever_its_layers_are_called() {
        let stamp = Stamp { kerf: Some(0.2), mark_layers: ["a -- b", "彫刻 50%"].map(String::from).into() };
        let file: String = stamp.comments().iter().map(|comment| format!("<!-- {comment} -->\n")).collect();
        assert_eq!(Stamp::of_file(file.as_bytes()), Some(stamp));
        assert_eq!(Stamp::of_file(b"<!-- arcwise:kerf=1 -->"), None);
    }
}

//! From bytes to an XML tree, and from text back to the same encoding.

use std::borrow::Cow;
use std::collections::HashMap;

use arcwise_drawing::{Error, limits, printable};
use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use roxmltree::{Document, ParsingOptions};

use crate::unicode::Wide;

/// The XML parser follows entities this deep.
const ENTITY_DEPTH: usize = 10;
const MOST_NODES: u32 = 4_000_000;

#[derive(Clone, Copy)]
enum Charset {
    Wide(Wide),
    Narrow(&'static Encoding),
}

pub struct Source<'a> {
    whole: Cow<'a, str>,
    /// The length of the byte order mark and of any blank lines before the XML declaration.
    prefix: usize,
    charset: Charset,
}

impl<'a> Source<'a> {
    pub fn decode(bytes: &'a [u8]) -> Self {
        let (whole, charset) = match (Wide::detect(bytes), std::str::from_utf8(bytes)) {
            (Some(wide), _) => (wide.decode(bytes).into(), Charset::Wide(wide)),
            (None, Ok(text)) => (text.into(), Charset::Narrow(UTF_8)),
            (None, Err(_)) => {
                let encoding = declared_encoding(bytes).filter(|&encoding| encoding != UTF_8).unwrap_or(WINDOWS_1252);
                (encoding.decode_without_bom_handling(bytes).0, Charset::Narrow(encoding))
            }
        };
        let prefix = whole.len() - whole.trim_start_matches(|c: char| c == '\u{feff}' || c.is_whitespace()).len();
        Self { whole, prefix, charset }
    }

    /// What the ranges of the tree refer to.
    pub fn text(&self) -> &str {
        &self.whole[self.prefix..]
    }

    /// Nothing external is ever loaded.
    pub fn parse(&self) -> Result<Document<'_>, Error> {
        check_entity_expansion(self.text())?;
        let options = ParsingOptions { allow_dtd: true, nodes_limit: MOST_NODES, ..ParsingOptions::default() };
        Document::parse_with_options(self.text(), options).map_err(|error| {
            use roxmltree::Error::*;
            let line = match error {
                NodesLimitReached => return limits::exceeded("the number of XML nodes", MOST_NODES),
                EntityReferenceLoop(_) => {
                    return limits::exceeded("the nesting of XML entities", format!("{ENTITY_DEPTH} levels"));
                }
                UnexpectedEndOfStream | UnclosedRootNode | NoRootNode => {
                    return Error::invalid(
                        format!("line {}", self.whole.lines().count()),
                        "the XML ends too early; the file is truncated",
                    );
                }
                _ => error.pos().row as usize + self.whole[..self.prefix].matches('\n').count(),
            };
            Error::invalid(format!("line {line}"), printable(&format!("broken XML: {error}"))).caused_by(error)
        })
    }

    /// `text` in place of [`Self::text`], in the file's own encoding.
    pub fn encode(&self, mut text: String) -> Vec<u8> {
        text.insert_str(0, &self.whole[..self.prefix]);
        match self.charset {
            Charset::Wide(wide) => wide.encode(&text),
            Charset::Narrow(encoding) if encoding == UTF_8 => text.into_bytes(),
            Charset::Narrow(encoding) => encoding.encode(&text).0.into_owned(),
        }
    }
}

fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = &bytes[..memchr::memchr(b'>', bytes)?];
    let after = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
    Encoding::for_label(after.split(|byte| b"\"'".contains(byte)).nth(1)?).map(Encoding::output_encoding)
}

/// The parser stops entities that nest too deep, but not one large entity that is used a great many times.
fn check_entity_expansion(text: &str) -> Result<(), Error> {
    let declaration = |rest: &'_ str| -> Option<(usize, usize)> {
        let open = rest.find(['"', '\'', '>']).filter(|&at| !rest[at..].starts_with('>'))?;
        Some((open, open + 1 + rest[open + 1..].find(&rest[open..=open])?))
    };
    let starts = memchr::memmem::find_iter(text.as_bytes(), b"<!ENTITY").map(|at| &text[at + "<!ENTITY".len()..]);
    let entities: Vec<(&str, &str)> = starts
        .filter_map(|rest| {
            declaration(rest)
                .map(|(open, close)| (rest[..open].trim_matches(['%', ' ', '\t', '\r', '\n']), &rest[open + 1..close]))
        })
        .collect();
    if entities.is_empty() {
        return Ok(());
    }
    let added = |text: &str, sizes: &HashMap<&str, usize>| {
        let names = text.split('&').skip(1).filter_map(|rest| rest.split_once(';'));
        names.filter_map(|(name, _)| sizes.get(name)).fold(0usize, |total, size| total.saturating_add(*size))
    };
    let mut sizes = HashMap::new();
    for _ in 0..ENTITY_DEPTH {
        // Of two declarations with one name, the first counts.
        sizes = entities
            .iter()
            .rev()
            .map(|&(name, value)| (name, value.len().saturating_add(added(value, &sizes))))
            .collect();
    }
    if added(text, &sizes) > limits::ENTITY_BYTES {
        return Err(limits::exceeded("the expansion of XML entities", format!("{} MiB", limits::ENTITY_BYTES >> 20)));
    }
    Ok(())
}

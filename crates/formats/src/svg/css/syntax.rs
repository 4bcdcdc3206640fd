//! Rules and declarations, from the tokens of the `cssparser` crate.

use std::borrow::Cow;

use cssparser::{Delimiter, ParseError, Parser, Token};
use selectors::parser::{ParseRelative, Selector, SelectorList};
use svgtypes::FontShorthand;

use super::matching::Dialect;

/// Parsers recurse into brackets, so text that nests deeper is not given to them.
const DEEPEST: usize = 32;
/// These change nothing that is drawn.
const HARMLESS: [&str; 7] =
    ["charset", "font-face", "namespace", "page", "keyframes", "-webkit-keyframes", "font-feature-values"];

#[derive(Clone, Debug, Hash)]
pub struct Declaration<'a> {
    /// In lower case, unless it is a variable.
    pub name: Cow<'a, str>,
    pub value: Cow<'a, str>,
    pub is_important: bool,
}

#[derive(Default)]
pub struct StyleSheet<'a> {
    /// Each with the index of its block.
    pub rules: Vec<(Selector<Dialect>, usize)>,
    pub blocks: Vec<Vec<Declaration<'a>>>,
    /// Whether some selector goes by an element's place among its siblings.
    pub counts_siblings: bool,
    pub not_understood: Vec<&'a str>,
}

/// The text up to where `parser` ends, without the space around it.
fn rest<'a>(parser: &mut Parser<'a>) -> &'a str {
    parser.skip_whitespace();
    let start = parser.position();
    while parser.next().is_ok() {}
    parser.slice_from(start).trim()
}

fn until<'a>(parser: &mut Parser<'a>, delimiters: cssparser::Delimiters) -> &'a str {
    parser.parse_until_before(delimiters, |parser| Ok::<_, ParseError<()>>(rest(parser))).unwrap_or_default()
}

/// The text inside the bracket that was just read.
fn inside<'a>(parser: &mut Parser<'a>) -> &'a str {
    parser.parse_nested_block(|parser| Ok::<_, ParseError<()>>(rest(parser))).unwrap_or_default()
}

pub fn is_too_deep(text: &str) -> bool {
    let mut depth = 0usize;
    text.bytes().any(|byte| {
        match byte {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth > DEEPEST
    })
}

impl<'a> StyleSheet<'a> {
    pub fn add(&mut self, text: &'a str) {
        if is_too_deep(text) {
            return self.not_understood.push(text);
        }
        let parser = &mut Parser::new(text);
        while !parser.is_exhausted() {
            let state = parser.state();
            let keyword = match parser.next() {
                Ok(Token::CDO | Token::CDC) => continue,
                Ok(Token::AtKeyword(keyword)) => Some(keyword.to_ascii_lowercase()),
                _ => None,
            };
            parser.reset(&state);
            let ends = if keyword.is_some() {
                Delimiter::CurlyBracketBlock | Delimiter::Semicolon
            } else {
                Delimiter::CurlyBracketBlock
            };
            let prelude = until(parser, ends);
            let body = if matches!(parser.next(), Ok(Token::CurlyBracketBlock)) { inside(parser) } else { "" };
            match keyword.as_deref() {
                None => self.add_rule(prelude, body),
                Some("media") => self.add_for_media(prelude.get("@media".len()..).unwrap_or(prelude), body),
                Some(keyword) if HARMLESS.contains(&keyword) => {}
                Some("supports" | "layer") if !prelude.contains("not") => self.add(body),
                Some(_) => self.not_understood.push(prelude),
            }
        }
    }

    /// The picture is the one on a screen, with a light background.
    pub fn add_for_media(&mut self, queries: &'a str, text: &'a str) {
        let holds = |query: &str| match query.to_ascii_lowercase().split_whitespace().collect::<String>().as_str() {
            "" | "all" | "screen" | "onlyscreen" | "onlyall" | "notprint" | "(prefers-color-scheme:light)" => {
                Some(true)
            }
            "print" | "onlyprint" | "speech" | "notall" | "notscreen" | "(prefers-color-scheme:dark)" => Some(false),
            _ => None,
        };
        if queries.split(',').any(|query| holds(query) == Some(true)) {
            self.add(text);
        } else if queries.split(',').any(|query| holds(query).is_none()) {
            self.not_understood.push(queries.trim());
        }
    }

    fn add_rule(&mut self, prelude: &'a str, body: &'a str) {
        let Ok(list) = SelectorList::parse(&Dialect, &mut Parser::new(prelude), ParseRelative::No) else {
            return self.not_understood.push(prelude);
        };
        self.counts_siblings |= prelude.contains(['+', '~', ':']);
        self.rules.extend(list.slice().iter().map(|selector| (selector.clone(), self.blocks.len())));
        self.blocks.push(declarations(body, &mut self.not_understood));
    }
}

/// The declarations of a block or of a `style` attribute, with shorthands spelled out.
pub fn declarations<'a>(text: &'a str, not_understood: &mut Vec<&'a str>) -> Vec<Declaration<'a>> {
    let parser = &mut Parser::new(text);
    let mut found = Vec::new();
    while !parser.is_exhausted() {
        let whole = until(parser, Delimiter::Semicolon);
        let _ = parser.next();
        match declaration(whole) {
            Some(declaration) => spell_out(declaration, &mut found),
            None if whole.is_empty() => {}
            None => not_understood.push(whole),
        }
    }
    found
}

fn declaration(text: &str) -> Option<Declaration<'_>> {
    let parser = &mut Parser::new(text);
    let name = parser.expect_ident().ok()?;
    let name: Cow<str> = match text.get(..name.len()) {
        Some(own) if own == &**name && (own.starts_with("--") || !own.contains(char::is_uppercase)) => own.into(),
        _ => name.to_ascii_lowercase().into(),
    };
    parser.expect_colon().ok()?;
    let value = until(parser, Delimiter::Bang | Delimiter::CurlyBracketBlock);
    let is_important = !parser.is_exhausted();
    if is_important {
        cssparser::parse_important(parser).ok()?;
    }
    Some(Declaration { name, value: without_comments(value), is_important })
}

fn without_comments(value: &str) -> Cow<'_, str> {
    if !value.contains("/*") || value.contains(['"', '\'']) {
        return value.into();
    }
    let mut parts = value.split("/*");
    let first = parts.next().unwrap_or_default().to_string();
    parts
        .fold(first, |plain, part| plain + " " + part.split_once("*/").map_or("", |(_, after)| after))
        .trim()
        .to_string()
        .into()
}

fn spell_out<'a>(declaration: Declaration<'a>, found: &mut Vec<Declaration<'a>>) {
    let mut add = |name: &'static str, value: &str| {
        found.push(Declaration {
            name: name.into(),
            value: value.to_string().into(),
            is_important: declaration.is_important,
        });
    };
    match (&*declaration.name, &*declaration.value) {
        ("marker", value) => ["marker-start", "marker-mid", "marker-end"].into_iter().for_each(|name| add(name, value)),
        ("font", value) => {
            if let Ok(font) = FontShorthand::from_str(value) {
                add("font-style", font.font_style.unwrap_or("normal"));
                add("font-variant", font.font_variant.unwrap_or("normal"));
                add("font-weight", font.font_weight.unwrap_or("normal"));
                add("font-stretch", font.font_stretch.unwrap_or("normal"));
                add("font-size", font.font_size);
                add("font-family", font.font_family);
            } else {
                found.push(declaration);
            }
        }
        _ => found.push(declaration),
    }
}

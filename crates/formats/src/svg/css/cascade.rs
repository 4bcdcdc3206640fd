//! The value of a property on an element: from its attribute, the style sheets, or its `style`.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use arcwise_drawing::{Error, Notes, limits};
use roxmltree::{Document, Node};
use selectors::matching::{
    MatchingContext, MatchingForInvalidation, MatchingMode, NeedsSelectorFlags, QuirksMode, SelectorCaches,
    matches_selector,
};

use super::matching::Styled;
use super::syntax::{Declaration, StyleSheet, declarations, is_too_deep};
use crate::svg::xml::{attribute, element_name};

/// Selectors with many combinators can take long. Matching may take this many steps through the tree.
const MOST_STEPS: u32 = 30_000_000;
/// How many variables one value may go through, and how long it may get by them.
const MOST_SUBSTITUTIONS: usize = 64;
const LONGEST_VALUE: usize = 1 << 16;
/// Properties that move or hide things, and are not read.
const UNREAD: [&str; 9] =
    ["translate", "rotate", "scale", "offset-path", "zoom", "clip", "font", "animation", "text-transform"];
/// Those that move an outline, hide it, or may change its role.
const BEAR_ON_OUTLINES: [&str; 11] =
    ["translate", "rotate", "scale", "offset-path", "zoom", "clip", "clip-path", "transform", "d", "fill", "stroke"];

pub struct Sheets<'a> {
    sheet: StyleSheet<'a>,
    steps_left: Cell<u32>,
    caches: RefCell<SelectorCaches>,
    not_understood: RefCell<BTreeSet<(String, bool)>>,
}

/// The custom properties that an element has inherited or set, the nearest first.
#[derive(Clone, Default)]
pub struct Variables(Option<Rc<(HashMap<String, String>, Variables)>>);

impl Variables {
    fn get(&self, name: &str) -> Option<&str> {
        let mut scopes = std::iter::successors(self.0.as_deref(), |(_, outer)| outer.0.as_deref());
        scopes.find_map(|(own, _)| own.get(name)).map(String::as_str)
    }

    /// None if a variable has neither a value nor a fallback, or leads back to itself.
    fn substitute(&self, value: &str) -> Option<String> {
        let mut value = value.to_string();
        for _ in 0..MOST_SUBSTITUTIONS {
            let Some(start) = value.find("var(") else { return Some(value) };
            let from = start + "var(".len();
            let mut depth = 1;
            let to = from
                + value[from..].find(|c| {
                    depth += i32::from(c == '(') - i32::from(c == ')');
                    depth == 0
                })?;
            let (name, fallback) =
                value[from..to].split_once(',').map_or((&value[from..to], None), |(name, rest)| (name, Some(rest)));
            let replacement = self.get(name.trim()).or(fallback)?.trim().to_string();
            value.replace_range(start..=to, &replacement);
            if value.len() > LONGEST_VALUE {
                break;
            }
        }
        None
    }
}

/// An element's declarations, from the weakest to the strongest.
pub struct Properties<'s, 'a, 'input> {
    pub node: Node<'a, 'input>,
    declarations: Vec<Declaration<'s>>,
    pub variables: Variables,
    not_understood: &'s RefCell<BTreeSet<(String, bool)>>,
}

impl Properties<'_, '_, '_> {
    /// From the strongest on, for as long as none says to inherit.
    fn values(&self, name: &str) -> impl Iterator<Item = &str> {
        let declared = self.declarations.iter().rev().filter(move |declaration| declaration.name == name);
        let values = declared.map(|declaration| &*declaration.value).chain(attribute(self.node, name)).map(str::trim);
        let inherits =
            |value: &&str| ["inherit", "unset", "revert"].iter().any(|word| value.eq_ignore_ascii_case(word));
        values
            .filter(|value| !value.is_empty())
            .take_while(move |value| !inherits(value))
            .map(move |value| if value.eq_ignore_ascii_case("initial") { initial(name) } else { value })
    }

    /// None also where the value is inherited.
    pub fn get<'p>(&'p self, name: &'p str) -> Option<&'p str> {
        self.values(name).next()
    }

    /// The strongest value that `parse` takes. As in a browser, others are passed over, but they are noted.
    pub fn parsed<T>(&self, name: &str, parse: impl Fn(&str) -> Option<T>) -> Option<T> {
        self.values(name).find_map(|value| {
            let parsed = parse(value);
            if parsed.is_none() {
                self.note_unknown(name, value);
            }
            parsed
        })
    }

    pub fn note_unknown(&self, name: &str, value: &str) {
        self.not_understood.borrow_mut().insert((format!("{name}: {value:.60}"), BEAR_ON_OUTLINES.contains(&name)));
    }

    /// Whether the property is set, and to anything but `none`.
    pub fn is_on(&self, name: &str) -> Option<bool> {
        self.get(name).map(|value| !value.eq_ignore_ascii_case("none"))
    }

    /// Whether CSS sets it, and not just an attribute.
    pub fn is_declared(&self, name: &str) -> bool {
        self.declarations.iter().any(|declaration| declaration.name == name)
    }

    pub fn hash_declarations(&self, hasher: &mut impl Hasher) {
        self.declarations.hash(hasher);
    }

    fn winners(&self) -> BTreeMap<&str, &str> {
        self.declarations.iter().map(|declaration| (&*declaration.name, &*declaration.value)).collect()
    }
}

fn initial(name: &str) -> &'static str {
    match name {
        "fill" | "color" | "stop-color" => "black",
        "opacity" | "fill-opacity" | "stroke-opacity" | "stop-opacity" | "stroke-width" => "1",
        "display" => "inline",
        "visibility" | "overflow" => "visible",
        "fill-rule" | "clip-rule" => "nonzero",
        "font-size" => "medium",
        "stroke-dashoffset" => "0",
        _ => "none",
    }
}

impl<'a> Sheets<'a> {
    pub fn new(document: &'a Document) -> Self {
        let mut sheet = StyleSheet::default();
        for node in document.descendants() {
            if element_name(node) == Some("style") && matches!(attribute(node, "type"), None | Some("text/css" | "")) {
                for text in node.children().filter(Node::is_text).filter_map(|text| text.text()) {
                    sheet.add_for_media(attribute(node, "media").unwrap_or_default(), text);
                }
            } else if node.pi().is_some_and(|instruction| instruction.target == "xml-stylesheet") {
                sheet.not_understood.push("<?xml-stylesheet?>");
            }
        }
        sheet.rules.sort_by_key(|(selector, _)| selector.specificity());
        let not_understood = sheet.not_understood.iter().map(|text| (format!("{text:.60}"), false)).collect();
        Self {
            sheet,
            steps_left: Cell::new(MOST_STEPS),
            caches: RefCell::default(),
            not_understood: RefCell::new(not_understood),
        }
    }

    /// Warns of what was not understood so far. Fails if any answer may have been wrong.
    pub fn report(&self, notes: &mut Notes) -> Result<(), Error> {
        for (text, bears_on_outlines) in self.not_understood.take() {
            let account = format!("the style \"{text}\" is not understood, and is passed over");
            if bears_on_outlines { notes.doubt(account) } else { notes.take_as_usual(account) }
        }
        if self.steps_left.get() == 0 {
            return Err(limits::exceeded("matching the CSS selectors", format!("{MOST_STEPS} steps")));
        }
        Ok(())
    }

    pub fn counts_siblings(&self) -> bool {
        self.sheet.counts_siblings
    }

    /// With the variables filled in. `outer` are those that the element inherits.
    pub fn properties<'input>(&self, node: Node<'a, 'input>, outer: &Variables) -> Properties<'_, 'a, 'input> {
        let mut properties = self.declared(node, node.tag_name().name());
        let is_variable = |declaration: &&Declaration| declaration.name.starts_with("--");
        let own = properties.declarations.iter().filter(is_variable);
        let own: HashMap<String, String> =
            own.map(|variable| (variable.name.to_string(), variable.value.to_string())).collect();
        properties.variables =
            if own.is_empty() { outer.clone() } else { Variables(Some(Rc::new((own, outer.clone())))) };
        for attribute in node.attributes().filter(|attribute| attribute.value().starts_with("var(")) {
            let name = attribute.name().to_string().into();
            let value = attribute.value().into();
            properties.declarations.insert(0, Declaration { name, value, is_important: false });
        }
        for declaration in properties.declarations.iter_mut().filter(|declaration| declaration.value.contains("var(")) {
            declaration.value = properties.variables.substitute(&declaration.value).unwrap_or("unset".into()).into();
        }
        for Declaration { name, value, .. } in &properties.declarations {
            if UNREAD.contains(&&**name) && !matches!(&**value, "none" | "auto" | "normal" | "inherit") {
                properties.note_unknown(name, value);
            }
        }
        properties
    }

    /// As if the element had this `name`.
    fn declared<'input>(&self, node: Node<'a, 'input>, name: &str) -> Properties<'_, 'a, 'input> {
        let mut found: Vec<Declaration> = Vec::new();
        if !self.sheet.rules.is_empty() {
            let element = Styled { node, name, steps_left: &self.steps_left };
            let caches = &mut *self.caches.borrow_mut();
            let (flags, invalidation) = (NeedsSelectorFlags::No, MatchingForInvalidation::No);
            let context = &mut MatchingContext::new(
                MatchingMode::Normal,
                None,
                caches,
                QuirksMode::NoQuirks,
                flags,
                invalidation,
            );
            for (selector, block) in &self.sheet.rules {
                if matches_selector(selector, 0, None, element, context) {
                    found.extend(self.sheet.blocks[*block].iter().cloned());
                }
            }
        }
        if let Some(style) = attribute(node, "style") {
            let mut broken = Vec::new();
            if is_too_deep(style) {
                broken.push(style);
            } else {
                found.append(&mut declarations(style, &mut broken));
            }
            self.not_understood.borrow_mut().extend(broken.into_iter().map(|text| (format!("{text:.60}"), false)));
        }
        found.sort_by_key(|declaration| declaration.is_important);
        Properties { node, declarations: found, variables: Variables::default(), not_understood: &self.not_understood }
    }

    /// The declarations that keep an element's look when it is renamed, as selectors of its type stop or start to match.
    pub fn overrides_as(&self, node: Node<'a, '_>, new_name: &str) -> String {
        if self.sheet.rules.is_empty() || node.tag_name().name() == new_name {
            return String::new();
        }
        let before = self.declared(node, node.tag_name().name());
        let after = self.declared(node, new_name);
        let names: BTreeSet<&str> = before.winners().into_keys().chain(after.winners().into_keys()).collect();
        let declaration = |name: &str| {
            let is_inherited = !matches!(name, "opacity" | "display" | "filter" | "mask" | "clip-path" | "transform");
            let value = before.get(name).unwrap_or(if is_inherited { "inherit" } else { initial(name) });
            let must_win = after.declarations.iter().any(|other| other.name == name && other.is_important);
            format!("{name}:{value}{};", if must_win { "!important" } else { "" })
        };
        names.into_iter().filter(|name| before.get(name) != after.get(name)).map(declaration).collect()
    }

    /// The declarations that keep an element's look wherever it stands, and under any id.
    pub fn inlined(&self, node: Node<'a, '_>) -> String {
        if self.sheet.rules.is_empty() {
            return String::new();
        }
        let properties = self.declared(node, node.tag_name().name());
        properties.winners().into_iter().map(|(name, value)| format!("{name}:{value};")).collect()
    }
}

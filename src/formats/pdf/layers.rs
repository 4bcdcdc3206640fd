//! Optional content: the layers of a PDF, and which of them are shown.

use std::collections::HashSet;
use std::rc::Rc;

use hayro_syntax::object::{self, Array, Dict, Name, Object, ObjectIdentifier};

/// Of expressions that decide whether something is shown.
const DEPTH: u32 = 4;
const MOST_TERMS: usize = 16;

#[derive(Clone, Default)]
pub struct Layer {
    pub name: Option<Rc<str>>,
    pub is_hidden: bool,
}

pub struct Layers {
    on: HashSet<ObjectIdentifier>,
    off: HashSet<ObjectIdentifier>,
    is_off_by_default: bool,
}

impl Layers {
    pub fn new(catalog: &Dict) -> Self {
        let view: Dict = catalog.get::<Dict>("OCProperties").and_then(|all| all.get("D")).unwrap_or_default();
        let listed = |key: &str| {
            let entries = view.get::<Array>(key).into_iter().flat_map(|list| list.raw_iter());
            entries.filter_map(|entry| Some(entry.as_obj_ref()?.into())).collect()
        };
        let is_off_by_default = view.get::<Name>("BaseState").is_some_and(|state| *state == *b"OFF");
        Self { on: listed("ON"), off: listed("OFF"), is_off_by_default }
    }

    /// The layer of what is marked with `group`, inside `outer`. The innermost name counts.
    pub fn within(&self, outer: &Layer, group: &Dict) -> Layer {
        let name = members(group)
            .first()
            .and_then(|first| first.get::<object::String>("Name"))
            .map(|name| text(name.as_bytes()));
        Layer { name: name.or(outer.name.clone()), is_hidden: outer.is_hidden || !self.shows(group) }
    }

    fn is_on(&self, group: &Dict) -> bool {
        group.obj_id().is_none_or(|id| !self.off.contains(&id) && (!self.is_off_by_default || self.on.contains(&id)))
    }

    fn shows(&self, group: &Dict) -> bool {
        if let Some(expression) = group.get::<Object>("VE") {
            return self.holds(expression, DEPTH);
        }
        let states: Vec<bool> = members(group).iter().map(|member| self.is_on(member)).collect();
        match group.get::<Name>("P").as_deref() {
            Some(b"AllOn") => !states.contains(&false),
            Some(b"AllOff") => !states.contains(&true),
            Some(b"AnyOff") => states.is_empty() || states.contains(&false),
            _ => states.is_empty() || states.contains(&true),
        }
    }

    fn holds(&self, expression: Object, depth: u32) -> bool {
        match expression {
            Object::Dict(group) => self.is_on(&group),
            Object::Array(terms) if depth > 0 => {
                let mut values =
                    terms.iter::<Object>().skip(1).take(MOST_TERMS).map(|term| self.holds(term, depth - 1));
                match terms.iter::<Name>().next().as_deref() {
                    Some(b"And") => values.all(|value| value),
                    Some(b"Not") => values.next() != Some(true),
                    _ => values.any(|value| value),
                }
            }
            _ => true,
        }
    }
}

/// A group itself, or those that a membership names.
fn members<'a>(group: &Dict<'a>) -> Vec<Dict<'a>> {
    match group.get::<Object>("OCGs") {
        Some(Object::Array(list)) => list.iter().take(MOST_TERMS).collect(),
        Some(Object::Dict(only)) => vec![only],
        _ => vec![group.clone()],
    }
}

/// UTF-16 or UTF-8 after a byte order mark, and else nearly Windows-1252.
fn text(bytes: &[u8]) -> Rc<str> {
    encoding_rs::WINDOWS_1252.decode(bytes).0.trim_end_matches('\0').into()
}

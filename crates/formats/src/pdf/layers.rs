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
        let mut off: HashSet<ObjectIdentifier> = listed("OFF");
        let applications = view.get::<Array>("AS").into_iter().flat_map(|all| all.iter::<Dict>());
        for application in applications.filter(|entry| entry.get::<Name>("Event").as_deref() == Some(b"View")) {
            let unseen = members(&application, usize::MAX).into_iter().filter(|group| is_off_for(group, "View"));
            off.extend(unseen.filter_map(|group| group.obj_id()));
        }
        Self { on: listed("ON"), off, is_off_by_default }
    }

    /// The layer of what is marked with `group`, inside `outer`. The innermost name counts.
    pub fn within(&self, outer: &Layer, group: &Dict) -> Layer {
        let name = members(group, MOST_TERMS)
            .first()
            .and_then(|first| first.get::<object::String>("Name"))
            .map(|name| text(name.as_bytes()));
        Layer { name: name.or(outer.name.clone()), is_hidden: outer.is_hidden || !self.shows(group) }
    }

    fn is_on(&self, group: &Dict) -> bool {
        let is_listed_on = |id| !self.off.contains(&id) && (!self.is_off_by_default || self.on.contains(&id));
        // What never prints is a guide.
        group.obj_id().is_none_or(is_listed_on) && !is_off_for(group, "Print")
    }

    fn shows(&self, group: &Dict) -> bool {
        if let Some(expression) = group.get::<Object>("VE") {
            return self.holds(expression, DEPTH);
        }
        let states: Vec<bool> = members(group, MOST_TERMS).iter().map(|member| self.is_on(member)).collect();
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

/// `purpose` is `View` or `Print`.
fn is_off_for(group: &Dict, purpose: &str) -> bool {
    let usage = group.get::<Dict>("Usage").and_then(|usage| usage.get::<Dict>(purpose));
    usage.and_then(|usage| usage.get::<Name>(format!("{purpose}State"))).as_deref() == Some(b"OFF")
}

/// A group itself, or those that a membership names.
fn members<'a>(group: &Dict<'a>, most: usize) -> Vec<Dict<'a>> {
    match group.get::<Object>("OCGs") {
        Some(Object::Array(list)) => list.iter().take(most).collect(),
        Some(Object::Dict(only)) => vec![only],
        _ => vec![group.clone()],
    }
}

/// UTF-16 or UTF-8 after a byte order mark, and else PDFDocEncoding.
fn text(bytes: &[u8]) -> Rc<str> {
    /// The codes from 0x80 on at which that is not Latin-1.
    const SIGNS: &str = "•†‡…—–ƒ⁄‹›−‰„“”‘’‚™ﬁﬂŁŒŠŸŽıłœšž\u{fffd}€";
    let letter = |&byte: &u8| byte.checked_sub(0x80).and_then(|at| SIGNS.chars().nth(at.into())).unwrap_or(byte.into());
    let text: String = match encoding_rs::Encoding::for_bom(bytes) {
        Some((encoding, _)) => encoding.decode(bytes).0.into(),
        None => bytes.iter().map(letter).collect(),
    };
    text.trim_end_matches('\0').into()
}

//! Colours as RGB. They only have to tell cuts apart, so no profile is applied.

use std::rc::Rc;

use arcwise_drawing::Rgb;
use hayro_syntax::object::{Name, Object};

use super::tints::full_strength;

/// How many colour spaces may stand behind one another.
const DEPTH: u32 = 3;

#[derive(Clone, Default)]
pub enum ColorSpace {
    /// Grey, RGB or CMYK, by the number of values.
    #[default]
    Device,
    Lab,
    /// A named ink, with its colour at full strength.
    Spot(Rc<str>, Rgb),
    /// With the number of values in each entry.
    Indexed(Rc<[u8]>, usize),
    /// Several inks, shown as a grey.
    Inks,
    Pattern,
}

impl ColorSpace {
    pub fn of(object: Object, lookup: &mut impl FnMut(Object) -> Vec<u8>) -> Self {
        Self::within(object, lookup, DEPTH)
    }

    fn within(object: Object, lookup: &mut impl FnMut(Object) -> Vec<u8>, depth: u32) -> Self {
        let parts: Vec<Object> = match object {
            Object::Array(array) if depth > 0 => array.iter().take(4).collect(),
            other => vec![other],
        };
        let family = parts.first().cloned().and_then(Object::into_name);
        match (family.as_deref().unwrap_or_default(), &parts[..]) {
            (b"Pattern", _) => Self::Pattern,
            (b"Lab", _) => Self::Lab,
            (b"Separation" | b"DeviceN", [_, names, alternate, function]) => {
                let Some(name) = only_ink(names) else { return Self::Inks };
                let strongest = full_strength(function.clone(), lookup);
                let color = strongest.map(|values| Self::within(alternate.clone(), lookup, depth - 1).rgb(&values));
                Self::Spot(ink_name(&name), color.unwrap_or(Rgb::BLACK))
            }
            (b"Indexed", [_, _, Object::Number(highest), table]) => {
                let table = lookup(table.clone());
                let size = table.len() / (highest.as_f64().clamp(0.0, 255.0) as usize + 1);
                Self::Indexed(table.into(), size.max(1))
            }
            _ => Self::Device,
        }
    }

    pub fn rgb(&self, values: &[f64]) -> Rgb {
        let shares = match (self, values) {
            (Self::Spot(_, Rgb(full)), &[tint]) => full.map(|value| 1.0 - tint * (1.0 - f64::from(value) / 255.0)),
            (Self::Spot(_, full), _) => return *full,
            (Self::Indexed(table, size), &[index]) => {
                let entry = table.chunks(*size).nth(index as usize).unwrap_or_default();
                return Self::Device.rgb(&entry.iter().map(|&value| f64::from(value) / 255.0).collect::<Vec<_>>());
            }
            (Self::Inks, _) => [1.0 - values.iter().copied().fold(0.0, f64::max); 3],
            // A linear fit to the conversion, which keeps the hues apart.
            (Self::Lab, &[l, a, b]) => [l + 0.65 * a + 0.2 * b, l - 0.3 * a, l - 0.7 * b].map(|value| value / 100.0),
            (Self::Device, &[grey]) => [grey; 3],
            (Self::Device, &[red, green, blue]) => [red, green, blue],
            (Self::Device, &[cyan, magenta, yellow, black]) => {
                [cyan, magenta, yellow].map(|ink| (1.0 - ink) * (1.0 - black))
            }
            _ => [0.0; 3],
        };
        Rgb(shares.map(|share| (share * 255.0).round() as u8))
    }
}

fn only_ink<'a>(names: &Object<'a>) -> Option<Name<'a>> {
    match names {
        Object::Array(names) if names.raw_iter().count() == 1 => names.iter().next(),
        other => other.clone().into_name(),
    }
}

fn ink_name(name: &Name) -> Rc<str> {
    std::str::from_utf8(name).map_or_else(|_| encoding_rs::WINDOWS_1252.decode(name).0.into(), Into::into)
}

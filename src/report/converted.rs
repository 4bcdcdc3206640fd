//! What the fit made of what, and the words for what a file lacks.

use std::collections::{BTreeMap, HashSet};

use arcwise_drawing::{counted, printable};
use arcwise_geom::Piece;
use serde::Serialize;

/// What the fit has replaced, and by what. Arcs and lines that stay are not counted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Converted {
    /// Bézier curves, and the spans of splines and ellipses.
    pub curves: usize,
    /// The straight lines that were replaced.
    pub short_lines: usize,
    /// The arcs and circles that have taken their place.
    pub arcs: usize,
    /// The straight lines that have taken their place.
    pub lines: usize,
}

impl Converted {
    /// Counts in a path that is seen so many times.
    pub(crate) fn add(&mut self, before: &[Piece], after: &[Piece], copies: usize) {
        if before == after {
            return;
        }
        let key = |piece: &Piece| [piece.start(), piece.middle()].map(|at| [at.x, at.y].map(f64::to_bits));
        let drawn: HashSet<_> = before.iter().filter(|piece| !piece.is_curve()).map(key).collect();
        let mut lines_gone = before.iter().filter(|piece| piece.is_line()).count();
        for piece in after {
            match (!drawn.is_empty() && drawn.contains(&key(piece)), piece.is_line()) {
                (true, is_line) => lines_gone = lines_gone.saturating_sub(usize::from(is_line)),
                (false, true) => self.lines += copies,
                (false, false) => self.arcs += copies,
            }
        }
        self.short_lines += copies * lines_gone;
        self.curves += copies * before.iter().filter(|piece| piece.is_curve()).count();
    }

    /// "12 splines and 2 ellipses became 86 arcs". A DXF names its curves among what was `read`.
    pub(crate) fn sentence(&self, read: &BTreeMap<String, usize>) -> String {
        let named = [("SPLINE", "spline"), ("ELLIPSE", "ellipse")]
            .map(|(key, noun)| (read.get(key).copied().unwrap_or(0), noun));
        let curves = match named {
            [(0, _), (0, _)] => vec![(self.curves, "curve")],
            _ if self.curves == 0 => Vec::new(),
            _ => named.into(),
        };
        let before = joined([&curves[..], &[(self.short_lines, "short line")]].concat());
        match joined(vec![(self.arcs, "arc"), (self.lines, "line")]) {
            _ if before.is_empty() => "nothing, as there are no curves to make arcs of".into(),
            after if after.is_empty() => format!("{before} went"),
            after => format!("{before} became {after}"),
        }
    }
}

fn joined(counts: Vec<(usize, &str)>) -> String {
    let mut words: Vec<String> =
        counts.into_iter().filter(|&(count, _)| count > 0).map(|(count, noun)| counted(count, noun)).collect();
    let last = words.pop().unwrap_or_default();
    if words.is_empty() { last } else { format!("{} and {last}", words.join(", ")) }
}

/// The names that are plain nouns, in any letter case.
const NOUNS: &str = "arc circle dimension ellipse leader line path point polygon polyline spline text viewport wipeout";
/// Other names, each as a noun and what follows it.
const PHRASES: &[(&str, &str, &str)] = &[
    ("ATTRIB", "text", ""),
    ("HATCH", "hatched area", ""),
    ("IMAGE", "picture", ""),
    ("INSERT", "block", ""),
    ("LWPOLYLINE", "polyline", ""),
    ("MTEXT", "text", ""),
    ("flowRoot", "flowed text", ""),
    ("mesh", "meshed surface", ""),
    ("rect", "rectangle", ""),
    ("annotation", "annotation", ""),
    ("background", "background", ""),
    ("boundary of a thin hatch", "outline", " of a thin hatch"),
    ("clipped away", "shape", " that a clip hides"),
    ("clipped in part", "piece", " that a clip cuts off"),
    ("copy of a bridged outline", "duplicate", " of a bridged outline"),
    ("copy of a part of an edge", "duplicate", " of a part of an edge"),
    ("copy on another layer", "duplicate", " on another layer"),
    ("dotted line", "dotted line", ""),
    ("empty", "empty shape", ""),
    ("fill under a stroke", "fill", " under a stroke"),
    ("glyph", "letter", ""),
    ("hidden", "hidden shape", ""),
    ("hole narrower than the kerf", "hole", " that the kerf does not fit into"),
    ("image", "picture", ""),
    ("invalid", "broken shape", ""),
    ("mark", "mark", ""),
    ("model space", "shape", " in model space"),
    ("on another page", "shape", " on another page"),
    ("outline that other colours cut in full", "outline", " that other colours cut in full"),
    ("page", "other page", ""),
    ("paper space", "shape", " in paper space"),
    ("path on no part", "path", " on no part"),
    ("skipped", "skipped outline", ""),
    ("stroke under white", "stroke", " under white"),
    ("summary row", "summary row", ""),
    ("unpainted", "shape", " with no paint"),
    ("white on white", "white shape", " on white"),
];

/// "3 lines, 2 hidden shapes, 1 × MLINE".
pub fn listed(counts: &BTreeMap<String, usize>) -> String {
    let mut phrases: BTreeMap<(&str, &str), usize> = BTreeMap::new();
    let mut others = Vec::new();
    for (name, &count) in counts {
        let noun = NOUNS.split(' ').find(|noun| noun.eq_ignore_ascii_case(name)).map(|noun| (noun, ""));
        match PHRASES.iter().find(|(key, ..)| key == name).map(|&(_, noun, rest)| (noun, rest)).or(noun) {
            Some(phrase) => *phrases.entry(phrase).or_default() += count,
            None if name == "elevation" => {
                others.push(format!("the height above the sheet of {}", counted(count, "shape")))
            }
            None if name == "thickness" => others.push(format!("the thickness of {}", counted(count, "shape"))),
            None => others.push(format!("{count} × {name}")),
        }
    }
    let phrases = phrases.into_iter().map(|((noun, rest), count)| counted(count, noun) + rest);
    printable(&Vec::from_iter(phrases.chain(others)).join(", "))
}

//! The pattern of a dashed line.

use std::hash::{Hash, Hasher};

/// Lengths are rounded to this many parts of a mm, so that float noise does not make two patterns of one.
const STEPS_PER_MM: f64 = 1e9;

#[derive(Clone, Debug, PartialEq)]
pub struct DashPattern {
    /// The line type's name, in a format that has one.
    pub name: Option<String>,
    /// Each dash with the gap after it, in mm. A dash of no length is a dot.
    pub steps: Vec<(f64, f64)>,
    pub phase: Phase,
}

/// Where in the pattern a path starts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Phase {
    /// This many mm into it.
    Offset(f64),
    /// So that both ends are in the first dash, as CAD programs draw it.
    Centered,
}

impl DashPattern {
    /// None if the steps make a solid line.
    pub fn new(name: Option<String>, steps: Vec<(f64, f64)>, phase: Phase) -> Option<Self> {
        let mut pattern = Self { name, steps, phase };
        pattern.scale(1.0);
        (pattern.steps.iter().any(|&(_, gap)| gap > 0.0) && pattern.period().is_finite()).then_some(pattern)
    }

    pub fn period(&self) -> f64 {
        self.steps.iter().map(|(dash, gap)| dash + gap).sum()
    }

    pub fn scale(&mut self, factor: f64) {
        let scaled = |length: f64| (length * factor * STEPS_PER_MM).round() / STEPS_PER_MM + 0.0;
        for (dash, gap) in &mut self.steps {
            (*dash, *gap) = (scaled(*dash), scaled(*gap));
        }
        if let Phase::Offset(offset) = &mut self.phase {
            *offset = scaled(*offset);
        }
    }
}

/// `new` admits only finite lengths.
impl Eq for DashPattern {}

impl Hash for DashPattern {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.name.hash(hasher);
        for (dash, gap) in &self.steps {
            (dash.to_bits(), gap.to_bits()).hash(hasher);
        }
    }
}

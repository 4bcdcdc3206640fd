//! B-splines, and their exact Bézier curves.

use smallvec::SmallVec;

use super::bezier::{Bezier, Control, Weighted};
use super::flaw::Flaw;

/// The highest spline degree. CAD programs stop at 11 or at 25.
pub const MAX_DEGREE: usize = 25;

/// A knot that falls back by less than this share of the domain is a repeated knot with rounding noise.
const KNOT_NOISE: f64 = 1e-10;
/// The largest ratio between two weights; beyond it, f64 parameters cannot reach every part of the curve.
const WEIGHT_RATIO: f64 = 1e6;

/// A non-uniform rational B-spline, clamped or not.
pub struct Nurbs {
    degree: usize,
    controls: Vec<Control>,
    knots: Vec<f64>,
}

impl Nurbs {
    /// Checks the data and says what is wrong with it. With no `knots`, they are uniform and clamped.
    pub fn new(degree: usize, controls: Vec<Control>, mut knots: Vec<f64>) -> Result<Self, Flaw> {
        let count = controls.len();
        if !(1..=MAX_DEGREE).contains(&degree) {
            return Err(Flaw::Degree(degree));
        }
        if count <= degree {
            return Err(Flaw::ControlPointCount { degree, found: count });
        }
        let needed = count + degree + 1;
        if knots.is_empty() {
            knots = (0..needed).map(|i| i.clamp(degree, count) as f64).collect();
        }
        if knots.len() != needed {
            return Err(Flaw::KnotCount { degree, controls: count, found: knots.len() });
        }
        let domain = knots[count] - knots[degree];
        for i in 1..needed {
            if !(knots[i] - knots[i - 1]).is_finite() || knots[i] < knots[i - 1] - KNOT_NOISE * domain.abs() {
                return Err(Flaw::KnotOrder(knots[i - 1], knots[i]));
            }
            knots[i] = knots[i].max(knots[i - 1]);
        }
        if !(domain > 0.0 && domain.is_normal()) {
            return Err(Flaw::NoSpan);
        }
        if let Some(bad) = controls.iter().find(|control| !(control.weight > 0.0 && control.weight.is_normal())) {
            return Err(Flaw::Weight(bad.weight));
        }
        let heaviest = controls.iter().map(|control| control.weight).fold(0.0, f64::max);
        if controls.iter().any(|control| control.weight * WEIGHT_RATIO < heaviest) {
            return Err(Flaw::WeightRatio);
        }
        let controls = controls.into_iter().map(|c| Control { weight: c.weight / heaviest, ..c }).collect();
        Ok(Self { degree, controls, knots })
    }

    /// One curve for each knot span from `knots[degree]` to `knots[count]`. However short a span is, it may
    /// hold much of the curve.
    pub fn beziers(&self) -> impl Iterator<Item = Bezier> {
        let first = self.degree;
        let last = self.controls.len();
        (first..last).filter(|&span| self.knots[span + 1] > self.knots[span]).map(|span| self.span(span))
    }

    /// Inserts both ends of the span until each has the multiplicity of the degree (Boehm, "Inserting new knots
    /// into B-spline curves").
    fn span(&self, span: usize) -> Bezier {
        let degree = self.degree;
        let controls = &self.controls[span - degree..=span];
        let knots = &self.knots[span + 1 - degree..=span + degree];
        let from = knots[degree - 1];
        let to = knots[degree];
        if knots[0] == from && knots[2 * degree - 1] == to {
            return Bezier::new(controls.iter().copied());
        }
        let origin = controls[0].point;
        let mut values: SmallVec<[Weighted; 12]> = controls.iter().map(|control| control.about(origin)).collect();
        for step in 1..=degree {
            for i in 0..=degree - step {
                let low = knots[i + step - 1];
                let high = knots[i + degree];
                values[i] = values[i].lerp(values[i + 1], (from - low) / (high - low));
            }
        }
        for step in 1..=degree {
            for i in (step..=degree).rev() {
                values[i] = values[i - 1].lerp(values[i], (to - from) / (knots[degree + i - step] - from));
            }
        }
        let is_rational = controls.iter().any(|control| control.weight != controls[0].weight);
        let mut span: SmallVec<[Control; 4]> = values.into_iter().map(|value| value.control(origin)).collect();
        if !is_rational {
            span.iter_mut().for_each(|control| control.weight = 1.0);
        }
        if knots[2 * degree - 1] == to {
            span[degree].point = controls[degree].point;
        }
        Bezier::new(span)
    }
}

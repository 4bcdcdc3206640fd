//! Linear least squares along a chain, in which each equation has only a few unknowns that are close together.
//!
//! Each row of the normal equations is held from its first entry that is not zero up to the diagonal, and Cholesky's
//! method fills in nothing outside that. So the work is linear, also for a ring, whose last few rows are long.

/// As a share of the diagonal.
const LEAST_PIVOT: f64 = 1e-14;

#[derive(Clone)]
struct Row {
    /// The column of its first entry.
    first: usize,
    entries: Vec<f64>,
}

pub struct LeastSquares {
    rows: Vec<Row>,
    right_side: Vec<f64>,
}

impl LeastSquares {
    /// Each unknown is drawn toward zero with this weight, so that one which no equation has stays there.
    pub fn new(unknowns: usize, damping: f64) -> Self {
        let row = |first| Row { first, entries: vec![damping * damping] };
        Self { rows: (0..unknowns).map(row).collect(), right_side: vec![0.0; unknowns] }
    }

    /// Asks for the sum of the `terms`, each an unknown with its factor, to be `value`. An equation that is not finite is
    /// passed over, as it would spoil every unknown.
    pub fn add(&mut self, terms: &[(usize, f64)], value: f64, weight: f64) {
        if !terms.iter().fold(value * weight, |sum, term| sum + term.1).is_finite() {
            return;
        }
        for &(own, factor) in terms {
            let weighted = factor * weight * weight;
            self.right_side[own] += weighted * value;
            let row = &mut self.rows[own];
            for &(other, other_factor) in terms.iter().filter(|term| term.0 <= own) {
                if other < row.first {
                    row.entries.splice(0..0, std::iter::repeat_n(0.0, row.first - other));
                    row.first = other;
                }
                row.entries[other - row.first] += weighted * other_factor;
            }
        }
    }

    pub fn solve(self) -> Vec<f64> {
        let Self { mut rows, right_side: mut values } = self;
        for index in 0..rows.len() {
            let (above, rest) = rows.split_at_mut(index);
            rest[0].factorise(above);
        }
        for (index, row) in rows.iter().enumerate() {
            let known = dot(&row.entries, &values[row.first..index]);
            values[index] = (values[index] - known) / row.diagonal();
        }
        for (index, row) in rows.iter().enumerate().rev() {
            values[index] /= row.diagonal();
            let solved = values[index];
            values[row.first..index].iter_mut().zip(&row.entries).for_each(|(value, entry)| *value -= entry * solved);
        }
        values
    }
}

impl Row {
    fn diagonal(&self) -> f64 {
        self.entries[self.entries.len() - 1]
    }

    /// Makes it a row of the Cholesky factor, which those `above` it are already.
    fn factorise(&mut self, above: &[Self]) {
        for (column, other) in above.iter().enumerate().skip(self.first) {
            let from = self.first.max(other.first);
            let own = &self.entries[from - self.first..column - self.first];
            let known = dot(own, &other.entries[from - other.first..]);
            self.entries[column - self.first] = (self.entries[column - self.first] - known) / other.diagonal();
        }
        if let Some((diagonal, before)) = self.entries.split_last_mut() {
            // Rounding can leave nothing of a row that others all but repeat. Its unknown is then held, as dividing by
            // what is left would spoil all the rows below.
            let left = *diagonal - dot(before, before);
            *diagonal = if left > LEAST_PIVOT * *diagonal { left.sqrt() } else { diagonal.sqrt() / LEAST_PIVOT };
        }
    }
}

/// As far as the shorter goes.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ring_of_differences_shares_out_what_does_not_add_up() {
        let mut ring = LeastSquares::new(5, 1e-6);
        ring.add(&[(0, 1.0)], 2.0, 1e3);
        for (index, step) in [1.0, 1.0, 1.0, 1.0, -3.5].into_iter().enumerate() {
            ring.add(&[((index + 1) % 5, 1.0), (index, -1.0)], step, 1.0);
        }
        for (found, expected) in ring.solve().into_iter().zip([2.0, 2.9, 3.8, 4.7, 5.6]) {
            assert!((found - expected).abs() < 1e-6, "{found}");
        }
    }
}

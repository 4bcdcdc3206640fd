//! Finds the boxes that overlap, by sweeping a line over them.
//!
//! Segments that follow each other in a path lie close together, so a few of them are swept as one row. Only where two
//! rows overlap are their own boxes compared. The sweep gives up as soon as the boxes turn out to be a crowd.

use kurbo::Rect;

use super::vectors::{box_round, boxes_touch};
use crate::number_key;

/// The most boxes in a row, and the most rows in a sweep.
const ROW: usize = 8;
const MOST_ROWS: usize = 1024;
/// The boxes are a crowd if each takes more comparisons than this, or overlaps more others.
const MOST_COMPARISONS: usize = 96;
const MOST_OVERLAPS: usize = 12;

/// Two boxes by their indices, the lower first.
pub type Pair = (u32, u32);

pub struct Sweep<'a> {
    pub boxes: &'a [Rect],
    /// Boxes this near overlap.
    pub margin: f64,
    /// A pair is wanted only if this holds for one of the two…
    pub is_active: &'a dyn Fn(usize) -> bool,
    /// …and may be left out if this holds for both.
    pub are_kin: &'a dyn Fn(usize, usize) -> bool,
}

struct Row<'a> {
    members: &'a [u32],
    bounds: Rect,
    /// Whether any member is.
    is_active: bool,
    /// Whether all members are kin.
    is_family: bool,
}

impl Sweep<'_> {
    /// The overlapping pairs among the `members`, if they are quickly found and few. `follows` tells whether a
    /// member goes on from the one before it.
    pub fn overlaps(&self, members: &[u32], follows: impl Fn(usize, usize) -> bool) -> Option<Vec<Pair>> {
        if members.len() > ROW * MOST_ROWS {
            return None;
        }
        let rows = self.rows(members, follows)?;
        let all = rows.iter().map(|row| row.bounds).reduce(box_round)?;
        let along_the_longer_side = |row: usize| {
            let Rect { x0, y0, x1, y1 } = rows[row].bounds;
            if all.height() > all.width() { Rect::new(y0, x0, y1, x1) } else { Rect::new(x0, y0, x1, y1) }
        };
        let mut order: Vec<(i64, usize)> =
            (0..rows.len()).map(|row| (number_key(along_the_longer_side(row).x0), row)).collect();
        order.sort_unstable_by_key(|&(key, _)| key);
        let entries: Vec<(Rect, &Row)> =
            order.into_iter().map(|(_, row)| (along_the_longer_side(row), &rows[row])).collect();

        let mut pairs = Vec::with_capacity(2 * members.len());
        let mut comparisons = 0;
        for (position, &(bounds, own)) in entries.iter().enumerate() {
            self.pair_within(own, &mut pairs);
            let Rect { y0, x1, y1, .. } = self.widened(bounds);
            for &(bounds, other) in entries[position + 1..].iter().take_while(|next| next.0.x0 <= x1) {
                comparisons += 1;
                if (bounds.y0 <= y1) & (bounds.y1 >= y0) {
                    comparisons += self.pair_between(own, other, &mut pairs);
                }
            }
            if comparisons > MOST_COMPARISONS * members.len() || pairs.len() > MOST_OVERLAPS * members.len() {
                return None;
            }
        }
        Some(pairs)
    }

    /// None if there are too many.
    fn rows<'m>(&self, members: &'m [u32], follows: impl Fn(usize, usize) -> bool) -> Option<Vec<Row<'m>>> {
        let paths = || members.chunk_by(|&a, &b| follows(a as usize, b as usize));
        if members.len() > MOST_ROWS && paths().map(|path| path.len().div_ceil(ROW)).sum::<usize>() > MOST_ROWS {
            return None;
        }
        let row = |members: &'m [u32]| {
            let first = members[0] as usize;
            let mut all = members.iter().map(|&member| member as usize);
            Row {
                members,
                bounds: all.clone().fold(self.boxes[first], |bounds, member| box_round(bounds, self.boxes[member])),
                is_active: all.clone().any(self.is_active),
                is_family: all.all(|member| (self.are_kin)(first, member)),
            }
        };
        Some(paths().flat_map(|path| path.chunks(ROW)).map(row).collect())
    }

    fn widened(&self, bounds: Rect) -> Rect {
        bounds.inflate(self.margin, self.margin)
    }

    fn pair_within(&self, row: &Row, pairs: &mut Vec<Pair>) {
        if row.is_active && !row.is_family {
            for (position, &own) in row.members.iter().enumerate() {
                self.pair_with(own, &row.members[position + 1..], pairs);
            }
        }
    }

    /// Returns how many comparisons that took.
    fn pair_between(&self, first: &Row, second: &Row, pairs: &mut Vec<Pair>) -> usize {
        let are_kin = || (self.are_kin)(first.members[0] as usize, second.members[0] as usize);
        if !(first.is_active || second.is_active) || (first.is_family && second.is_family && are_kin()) {
            return 0;
        }
        let reach = self.widened(second.bounds);
        let mut comparisons = first.members.len() - 1;
        for &own in first.members.iter().filter(|&&own| boxes_touch(self.boxes[own as usize], reach)) {
            self.pair_with(own, second.members, pairs);
            comparisons += second.members.len() - 1;
        }
        comparisons
    }

    #[inline(always)]
    fn pair_with(&self, own: u32, others: &[u32], pairs: &mut Vec<Pair>) {
        let reach = self.widened(self.boxes[own as usize]);
        for &other in others.iter().filter(|&&other| boxes_touch(self.boxes[other as usize], reach)) {
            if (self.is_active)(own as usize) || (self.is_active)(other as usize) {
                pairs.push((own.min(other), own.max(other)));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use kurbo::Point;

    use super::*;

    #[test]
    fn rows_of_any_length_give_the_pairs_that_comparing_all_would() {
        let point = |step: usize| Point::new((step as f64 * 0.11).sin() * 50.0, (step as f64 * 0.047).cos() * 30.0);
        let boxes: Vec<Rect> = (0..600).map(|step| Rect::from_points(point(step), point(step + 1))).collect();
        let is_active = |index: usize| index % 50 < 30;
        let are_kin = |a: usize, b: usize| a < 100 && b < 100;
        let is_wanted = |&(a, b): &Pair| !are_kin(a as usize, b as usize);
        let mut expected: Vec<Pair> = (0..600).flat_map(|a| (a + 1..600).map(move |b| (a, b))).collect();
        expected.retain(|&(a, b)| boxes[a as usize].inflate(0.1, 0.1).overlaps(boxes[b as usize]));
        expected.retain(|&pair| is_wanted(&pair) && (is_active(pair.0 as usize) || is_active(pair.1 as usize)));
        // The path crosses itself, so many pairs lie in rows that are no neighbours.
        assert!(expected.iter().filter(|&&(a, b)| (b - a) as usize > 2 * ROW).count() > 50);

        let sweep = Sweep { boxes: &boxes, margin: 0.1, is_active: &is_active, are_kin: &are_kin };
        for path_length in [1, 3, 20, 600] {
            let mut found = sweep.overlaps(&Vec::from_iter(0..600), |_, next| next % path_length != 0).unwrap();
            found.retain(is_wanted);
            found.sort_unstable();
            assert_eq!(found, expected);
        }
    }

    #[test]
    fn a_pile_is_given_up() {
        let boxes = [Rect::new(0.0, 0.0, 1.0, 1.0); 100];
        let sweep = Sweep { boxes: &boxes, margin: 0.0, is_active: &|_| true, are_kin: &|_, _| false };
        assert!(sweep.overlaps(&Vec::from_iter(0..100), |_, _| true).is_none());
    }
}

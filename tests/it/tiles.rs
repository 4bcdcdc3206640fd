//! Parts with common edges, in any spelling: all are found, and no cut, open or closed, runs on a loose piece.

use std::collections::HashSet;

use arcwise::Verdict;
use arcwise::kurbo::{Affine, Point};
use proptest::prelude::*;

use crate::sheets::Dice;
use crate::support::*;
use crate::table::{Path, paths};

/// The sheet, in whole mm.
const WIDTH: i32 = 60;
const HEIGHT: i32 = 48;

type Corner = (i32, i32);

#[derive(Default)]
struct Tiling {
    /// Each by two opposite corners.
    tiles: Vec<[Corner; 2]>,
    dividers: Vec<[Corner; 2]>,
}

impl Tiling {
    fn divide(&mut self, dice: &mut Dice, [(x0, y0), (x1, y1)]: [Corner; 2], depth: u32) {
        let is_upright = x1 - x0 > y1 - y0;
        let [from, to] = if is_upright { [x0, x1] } else { [y0, y1] };
        if depth == 0 || to - from < 16 {
            return self.tiles.push([(x0, y0), (x1, y1)]);
        }
        // On even numbers, so that dividers often meet end to end.
        let at = 2 * dice.between(f64::from(from + 8) / 2.0, f64::from(to - 7) / 2.0) as i32;
        let [start, end] = if is_upright { [(at, y0), (at, y1)] } else { [(x0, at), (x1, at)] };
        self.dividers.push([start, end]);
        self.divide(dice, [(x0, y0), end], depth - 1);
        self.divide(dice, [start, (x1, y1)], depth - 1);
    }

    /// Each tile has a hole and a slit.
    fn entities(&self, spelling: u32, place: impl Fn(Corner) -> Point) -> String {
        let corners = |[(x0, y0), (x1, y1)]: [Corner; 2]| [(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(&place);
        let closed = |tile| closed_polyline(&corners(tile), "");
        let loose =
            |tile| (0..4).map(|side| line(corners(tile)[side], corners(tile)[(side + 1) % 4])).collect::<String>();
        let dividers: String = self.dividers.iter().map(|&[start, end]| line(place(start), place(end))).collect();
        let whole = [(0, 0), (WIDTH, HEIGHT)];
        let mut entities = match spelling {
            0 => self.tiles.iter().copied().map(closed).collect(),
            1 => self.tiles.iter().copied().map(loose).collect(),
            2 => closed(whole) + &dividers,
            3 => loose(whole) + &dividers,
            _ => closed(self.tiles[0]) + &self.tiles[1..].iter().copied().map(loose).collect::<String>(),
        };
        for &[(x, y), _] in &self.tiles {
            entities += &closed([(x + 2, y + 2), (x + 4, y + 4)]);
            entities += &line(place((x + 6, y + 2)), place((x + 6, y + 5)));
        }
        entities
    }
}

/// The steps of 1 mm that a path takes, each by twice its middle.
fn steps(path: &Path, back: Affine) -> Vec<Corner> {
    let mut steps = Vec::new();
    let mut ahead = 0.5;
    for pair in path.points.windows(2) {
        let length = pair[0].distance(pair[1]);
        while ahead < length {
            let at = back * pair[0].lerp(pair[1], ahead / length);
            steps.push(((2.0 * at.x).round() as i32, (2.0 * at.y).round() as i32));
            ahead += 1.0;
        }
        ahead -= length;
    }
    steps
}

/// The squares that still hang on the sheet's rim, each by twice its middle.
fn held(cut: &HashSet<Corner>) -> HashSet<Corner> {
    let mut held = HashSet::from([(-1, -1)]);
    let mut waiting = vec![(-1, -1)];
    while let Some((x, y)) = waiting.pop() {
        for (dx, dy) in [(1, 0), (-1, 0), (0, 1), (0, -1)] {
            let next = (x + 2 * dx, y + 2 * dy);
            let is_on_sheet = (-1..=2 * WIDTH + 1).contains(&next.0) && (-1..=2 * HEIGHT + 1).contains(&next.1);
            if is_on_sheet && !cut.contains(&(x + dx, y + dy)) && held.insert(next) {
                waiting.push(next);
            }
        }
    }
    held
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn tiles_are_counted_and_cut_while_they_are_held(seed: u64, spelling in 0..5u32, angle in 0..3, common_line: bool) {
        let mut tiling = Tiling::default();
        tiling.divide(&mut Dice(seed), [(0, 0), (WIDTH, HEIGHT)], 4);
        let turn = Affine::rotate(0.3 * f64::from(angle));
        let place = |(x, y): Corner| {
            let exact = turn * Point::new(f64::from(x), f64::from(y));
            ((exact.to_vec2() * 1e3).round() / 1e3).to_point()
        };
        let (text, report) = job(dxf("", &tiling.entities(spelling, place)), |options| options.common_line = common_line);
        prop_assert_eq!(report.verdict, Some(Verdict::Ready), "{}", report);
        prop_assert_eq!(report.job.unwrap().parts, tiling.tiles.len());

        let mut cut = HashSet::new();
        let mut length = 0;
        for (index, path) in paths(&text).iter().enumerate() {
            let held = held(&cut);
            let steps = steps(path, turn.inverse());
            let is_held = |&(x, y): &Corner| [(x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)].iter().any(|side| held.contains(side));
            prop_assert!(steps.iter().all(|step| cut.contains(step) || is_held(step)), "path {} is on a loose piece", index);
            length += steps.len();
            cut.extend(steps);
        }
        let dividers: i32 = tiling.dividers.iter().map(|[start, end]| end.0 - start.0 + end.1 - start.1).sum();
        prop_assert_eq!(cut.len(), (2 * (WIDTH + HEIGHT) + dividers) as usize + 11 * tiling.tiles.len());
        prop_assert!(!common_line || length == cut.len());
    }
}

//! A safe order among cuts that touch.
//!
//! What a set of cuts frees lies within their convex hull. So a cut is safe if, in some direction, all that reach as
//! far come after it. Peeling the cuts from the outside in finds such a direction for each.

use std::f64::consts::FRAC_PI_2;

use arcwise_geom::{ArcSeg, OFF_AXIS, number_key, rotate};
use kurbo::{Point, Vec2};

/// The hull is probed along the axes of so many frames. They are turned evenly, and none is square to a usual edge.
const FRAMES: usize = 6;
const DIRECTIONS: usize = 4 * FRAMES;

pub struct Member {
    /// How far it reaches in each direction.
    reaches: [f64; DIRECTIONS],
    /// Of two that reach equally far, the one with more of this goes later.
    size: f64,
}

impl Member {
    pub fn new(arcs: &[ArcSeg], center: Point, size: f64) -> Self {
        let mut reaches = [f64::NEG_INFINITY; DIRECTIONS];
        for (sides, frame) in reaches.chunks_mut(4).zip(0..) {
            let angle = Vec2::from_angle(OFF_AXIS + FRAC_PI_2 * f64::from(frame) / FRAMES as f64);
            let turned = |point: Point| rotate(point - center, angle).to_point();
            for arc in arcs {
                let bounds = ArcSeg { start: turned(arc.start), end: turned(arc.end), ..*arc }.bounds();
                for (side, reach) in sides.iter_mut().zip([-bounds.x0, -bounds.y0, bounds.x1, bounds.y1]) {
                    *side = side.max(reach);
                }
            }
        }
        Self { reaches, size }
    }
}

pub struct Peeled {
    /// For each member, the round in which it was peeled.
    pub rounds: Vec<usize>,
    /// Each from a member of a later round, which is cut earlier.
    pub rules: Vec<(usize, usize)>,
}

/// The members by their reach in one direction.
struct Queue {
    /// Those that may still be there, the farthest last.
    waiting: Vec<usize>,
    /// Peeled ones. Whatever is cut before them is cut before all that have left the queue.
    passed: Vec<usize>,
    passed_count: usize,
}

impl Queue {
    /// The two farthest that are still there.
    fn farthest(&mut self, is_peeled: impl Fn(usize) -> bool) -> [Option<usize>; 2] {
        let pair = [(); 2].map(|()| {
            while let Some(member) = self.waiting.pop_if(|member| is_peeled(*member)) {
                self.passed.push(member);
                self.passed_count += 1;
            }
            self.waiting.pop()
        });
        self.waiting.extend(pair.iter().rev().flatten());
        pair
    }
}

/// A member reaches farther than another if by more than `margin`.
pub fn peel(members: &[Member], margin: f64) -> Peeled {
    let mut queues: [Queue; DIRECTIONS] = std::array::from_fn(|side| {
        let mut waiting: Vec<usize> = (0..members.len()).collect();
        waiting.sort_by_cached_key(|&member| number_key(members[member].reaches[side]));
        Queue { waiting, passed: Vec::new(), passed_count: 0 }
    });
    let mut peeled = Peeled { rounds: vec![usize::MAX; members.len()], rules: Vec::new() };
    for round in 0.. {
        // Members, each with a direction in which it is the farthest.
        let mut clear = Vec::new();
        let mut tied = Vec::new();
        for (side, queue) in queues.iter_mut().enumerate() {
            let [Some(first), second] = queue.farthest(|member| peeled.rounds[member] < round) else { return peeled };
            match second {
                Some(second) if members[first].reaches[side] - members[second].reaches[side] <= margin => {
                    tied.extend([(second, side), (first, side)]);
                }
                _ => clear.push((first, side)),
            }
        }
        if clear.is_empty() {
            // No direction vouches for any of them. So the largest goes after all that are left.
            let largest = tied.into_iter().max_by(|a, b| members[a.0].size.total_cmp(&members[b.0].size));
            let Some((last, side)) = largest else { break };
            peeled.rounds[last] = round;
            peeled.rules.extend(queues[side].passed.iter().map(|&later| (last, later)));
            for queue in &mut queues {
                queue.passed.push(last);
            }
            queues[side].passed = vec![last];
            continue;
        }
        clear.sort_by_key(|&(member, side)| (member, queues[side].passed_count));
        clear.dedup_by_key(|&mut (member, _)| member);
        for (member, side) in clear {
            peeled.rounds[member] = round;
            peeled.rules.extend(queues[side].passed.drain(..).map(|later| (member, later)));
        }
    }
    peeled
}

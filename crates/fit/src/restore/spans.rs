//! Divides a polygon into the lines and arcs that explain it best.
//!
//! Each line or arc has a price, and so has each vertex that it misses by more than the noise would. An export chops an
//! arc into equal steps, so facets of different lengths cost too. The cheapest division is found by dynamic
//! programming. Only a few starts are followed at a time, which keeps the work linear.
//!
//! Prices are negative logarithms of a likelihood: a vertex that is off by two standard deviations costs 2.

use std::f64::consts::TAU;
use std::ops::Range;

use arcwise_geom::{Moments, NearestCircle};

use super::grid::Noise;
use super::polygon::{Joining, Part, Polygon};

const LINE_PRICE: f64 = 12.0;
const ARC_PRICE: f64 = 18.0;
/// The most that one facet costs for its length.
const UNEVEN_PRICE: f64 = 3.0;
/// Any isosceles trapezoid lies on a circle. It takes so many uneven facets to show an arc…
const FEWEST_UNEVEN: usize = 5;
/// …of which none is this many times as long as their mean.
const LONGEST_UNEVEN: f64 = 2.0;
/// From so many facets on, the first and the last may be short, as where another shape has trimmed a chopped circle.
const FEWEST_TRIMMED: usize = 5;
/// How many starts are followed. Facets show their joints at once, and samples only after a while.
const STARTS_OF_FACETS: usize = 10;
const STARTS_OF_SAMPLES: usize = 16;
/// So many of the latest are always among them.
const LATEST: usize = 4;
/// A ring of eleven sides stands for a circle, and a decagon is meant.
const WIDEST_STEP: f64 = 33f64.to_radians();
/// However large the noise is, an octagon stays.
const WIDEST_NOISY_STEP: f64 = 40f64.to_radians();
/// Some programs give every circle 20 or 24 sides. Only a small one gets fewer…
const USUAL_STEP: f64 = 18.5f64.to_radians();
/// …so that its arcs stand at most this many mm over their facets.
pub const HIGHEST_FACET: f64 = 0.5;

/// Edges that are one line or one arc.
#[derive(Clone, Debug)]
pub struct Span {
    pub edges: Range<usize>,
    /// None for a line.
    pub round: Option<Round>,
}

#[derive(Clone, Copy, Debug)]
pub struct Round {
    pub circle: NearestCircle,
    /// Whether its facets are as equal as the noise lets them be.
    pub is_even: bool,
    pub facet: Facet,
}

/// The size of a chord, as seen from its circle.
#[derive(Clone, Copy, Debug, Default)]
pub struct Facet {
    /// The angle at the centre.
    pub step: f64,
    /// Of the arc over it.
    pub height: f64,
}

impl Facet {
    pub fn new(length: f64, radius: f64) -> Self {
        let step = 2.0 * (length / (2.0 * radius)).min(1.0).asin();
        Self { step, height: length / 2.0 * (step / 4.0).tan() }
    }

    /// Whether an export could have made it, where the noise may have widened its step by `doubt`.
    pub fn is_plausible(&self, doubt: f64) -> bool {
        let widest = if self.height <= HIGHEST_FACET { WIDEST_STEP } else { USUAL_STEP };
        self.step <= (widest + doubt).min(WIDEST_NOISY_STEP)
    }
}

impl Span {
    pub fn line(edge: usize) -> Self {
        Self { edges: edge..edge + 1, round: None }
    }
}

/// Whether no arc can go on through a vertex.
pub fn is_corner(polygon: &Polygon, vertex: usize, noise: Noise) -> bool {
    polygon.edges_at(vertex).is_none_or(|[arriving, leaving]| {
        let widest = || (WIDEST_STEP + 3.0 * noise.of_turn(arriving.hypot().min(leaving.hypot()))).min(TAU / 4.0);
        polygon.is_of_facets() && polygon.turn_at(vertex).abs() > widest()
    })
}

/// Whether a span has to start at a vertex.
fn is_parting(polygon: &Polygon, vertex: usize, noise: Noise) -> bool {
    let stands_alone = |edge: usize| matches!(polygon.edges[edge].stands_for, Part::Line | Part::Free);
    let count = polygon.edge_count();
    stands_alone(vertex) || stands_alone((vertex + count - 1) % count) || is_corner(polygon, vertex, noise)
}

/// A closed polygon is turned, so that it starts where a span does.
pub fn spans(polygon: &mut Polygon, noise: Noise) -> Vec<Span> {
    if polygon.closed {
        let corner = (0..polygon.edge_count()).find(|&vertex| is_parting(polygon, vertex, noise));
        // A joint far from where the polygon happens to start does not depend on that.
        let far_joint = || {
            let spans = cheapest_spans(polygon, noise);
            spans[spans.len() / 2].edges.start
        };
        polygon.start_at(corner.unwrap_or_else(far_joint));
    }
    cheapest_spans(polygon, noise)
}

/// A span that may go on.
struct Start {
    vertex: usize,
    moments: Moments,
    longest_edge: f64,
    /// Of the polygon so far, if it ends with this span, whether or not that is long enough to count.
    price: f64,
}

fn cheapest_spans(polygon: &Polygon, noise: Noise) -> Vec<Span> {
    let prices = Prices::new(polygon, noise);
    // For each vertex, the least price up to it, and the span that ends there.
    let mut cheapest: Vec<(f64, Span)> = Vec::with_capacity(polygon.edge_count() + 1);
    cheapest.push((0.0, Span { edges: 0..0, round: None }));
    let mut starts: Vec<Start> = Vec::new();
    for edge in 0..polygon.edge_count() {
        if is_parting(polygon, edge, noise) {
            starts.clear();
        }
        let mut best = (f64::INFINITY, Span::line(edge));
        if polygon.edges[edge].joint != Joining::Never {
            let moments = Moments::new(polygon.vertices[edge]);
            starts.push(Start { vertex: edge, moments, longest_edge: 0.0, price: 0.0 });
            best.0 = cheapest[edge].0 + LINE_PRICE;
        }
        let may_end = polygon.edges.get(edge + 1).is_none_or(|next| next.joint != Joining::Never);
        for start in &mut starts {
            start.moments.add(polygon.vertices[edge + 1]);
            start.longest_edge = start.longest_edge.max(polygon.edge(edge).hypot());
            if !may_end {
                continue;
            }
            start.price = f64::INFINITY;
            let edges = start.vertex..edge + 1;
            for reading in prices.readings(start, &edges).into_iter().flatten() {
                let price = cheapest[start.vertex].0 + reading.price;
                start.price = start.price.min(price);
                if reading.counts && price < best.0 {
                    best = (price, Span { edges: edges.clone(), round: reading.round });
                }
            }
        }
        cheapest.push(best);
        if may_end && !prices.are_of_facets {
            // Samples only ever add to a span's price, so one that a new span would beat is beaten for good.
            starts.retain(|start| start.price <= cheapest[edge + 1].0 + ARC_PRICE);
        }
        if may_end && starts.len() > if prices.are_of_facets { STARTS_OF_FACETS } else { STARTS_OF_SAMPLES } {
            starts.remove(least_needed(&starts[..starts.len() - LATEST], edge, cheapest[edge + 1].0));
        }
    }
    let mut spans = Vec::new();
    let mut end = polygon.edge_count();
    while end > 0 {
        spans.push(cheapest[end].1.clone());
        end = cheapest[end].1.edges.start;
    }
    spans.reverse();
    spans
}

/// One that a new span from `edge` would beat anyway, as the polygon so far costs the `least`. Or else the dearer of the
/// two that are closest for their age, so that starts of every age are left.
fn least_needed(starts: &[Start], edge: usize, least: f64) -> usize {
    let dearest = (0..starts.len()).max_by(|&a, &b| starts[a].price.total_cmp(&starts[b].price)).unwrap_or(0);
    if starts[dearest].price > least + ARC_PRICE {
        return dearest;
    }
    let gap = |later: usize| {
        (starts[later].vertex - starts[later - 1].vertex) as f64 / (edge - starts[later - 1].vertex) as f64
    };
    let later = (1..starts.len()).min_by(|&a, &b| gap(a).total_cmp(&gap(b))).unwrap_or(1);
    if starts[later].price >= starts[later - 1].price { later } else { later - 1 }
}

/// Edges taken as a line, or as an arc.
struct Reading {
    price: f64,
    round: Option<Round>,
    /// If not, it may once it has more edges.
    counts: bool,
}

struct Prices {
    noise: Noise,
    /// The lengths of facets tell something, and those between samples do not.
    are_of_facets: bool,
    /// Up to each vertex, the sums of the edges' lengths and of their squares.
    sums: Vec<[f64; 2]>,
}

impl Prices {
    fn new(polygon: &Polygon, noise: Noise) -> Self {
        let mut sums = vec![[0.0; 2]];
        for edge in 0..polygon.edge_count() {
            let length = polygon.edge(edge).hypot();
            sums.push([sums[edge][0] + length, sums[edge][1] + length * length]);
        }
        Self { noise, are_of_facets: polygon.is_of_facets(), sums }
    }

    fn of_misfit(&self, squared_distances: f64) -> f64 {
        squared_distances / (2.0 * self.noise.scatter * self.noise.scatter)
    }

    fn length(&self, edges: &Range<usize>) -> f64 {
        self.sums[edges.end][0] - self.sums[edges.start][0]
    }

    /// What the edges' lengths cost beyond what the noise explains.
    fn of_lengths(&self, edges: &Range<usize>) -> f64 {
        let has_short_ends = edges.len() >= FEWEST_TRIMMED;
        let inner = if has_short_ends { edges.start + 1..edges.end - 1 } else { edges.clone() };
        let mean = self.length(&inner) / inner.len() as f64;
        let squares = self.sums[inner.end][1] - self.sums[inner.start][1] - inner.len() as f64 * mean * mean;
        // A length has the noise of both its ends.
        let mut price = self.of_misfit(squares / 2.0);
        for end in [edges.start, edges.end - 1].into_iter().filter(|_| has_short_ends) {
            let excess = self.length(&(end..end + 1)) - mean;
            let own = self.of_misfit(excess * excess / 2.0);
            price += if excess < 0.0 { own.min(UNEVEN_PRICE) } else { own };
        }
        (price - (edges.len() - 1) as f64).max(0.0)
    }

    fn readings(&self, start: &Start, edges: &Range<usize>) -> [Option<Reading>; 2] {
        let count = edges.len();
        let for_lengths = if self.are_of_facets { self.of_lengths(edges) } else { 0.0 };
        let for_uneven = UNEVEN_PRICE * (count - 1) as f64;
        let is_even = for_lengths <= for_uneven;
        let for_lengths = for_lengths.min(for_uneven);
        let line_price = LINE_PRICE + self.of_misfit(start.moments.line_misfit()) + for_lengths;

        let arc = |circle: NearestCircle| {
            let length = self.length(edges);
            let mean = length / count as f64;
            let facet = Facet::new(if is_even { mean } else { start.longest_edge }, circle.radius);
            let are_chords = || {
                let shows_an_arc = is_even || (count >= FEWEST_UNEVEN && start.longest_edge <= LONGEST_UNEVEN * mean);
                let doubt = 3.0 * self.noise.of_turn(mean) / (count - 1) as f64;
                shows_an_arc && facet.is_plausible(doubt) && length <= TAU * circle.radius + mean / 2.0
            };
            // Noise makes a row of samples longer than its arc.
            let are_samples = || start.longest_edge <= circle.radius && length <= 1.5 * TAU * circle.radius;
            Reading {
                price: ARC_PRICE + self.of_misfit(circle.misfit) + for_lengths,
                round: Some(Round { circle, is_even, facet }),
                counts: if self.are_of_facets { are_chords() } else { are_samples() },
            }
        };
        // An arc cannot beat a line that fits so well.
        let circle =
            if count > 1 && (self.are_of_facets || line_price > ARC_PRICE) { start.moments.circle() } else { None };
        [Some(Reading { price: line_price, round: None, counts: true }), circle.map(arc)]
    }
}

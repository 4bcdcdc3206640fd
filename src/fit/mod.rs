//! Turns a path of curves and facets into tangent arcs. Knows geometry only.
//!
//! A path is split into runs, a method proposes segments for each run, and [`Spline`] admits a segment only
//! with a proof that it keeps the tolerance.

mod biarc;
mod bisection;
mod cusps;
mod facets;
mod fewest;
mod items;
mod machine;
mod park;
mod roles;
mod run;
mod single;
mod spirals;
mod spline;
mod split;
mod wang;
mod yang;

pub use machine::{MachineLimits, expected_segments};

use rayon::prelude::*;

use crate::geometry::{Band, Piece};
use crate::options::{Effort, Joint, Method, Options, Polylines};
use run::{Run, Shape};
use spline::Spline;
use split::Stretch;

/// The share of the tolerance that stays unused, so that a program which checks the result by sampling it, or reads
/// it with fewer digits, finds it within tolerance too. It costs a third of a percent in segments.
const HEADROOM: f64 = 0.01;
/// What may lie on the forbidden side of a one-sided band, as a share of the tolerance: exact curves need some.
const WRONG_SIDE: f64 = 5e-5;
/// A path with fewer pieces is not worth sharing between threads.
const PARALLEL_PIECES: usize = 16;

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// What the fit may use: the user's tolerance, less what is set aside for rounding.
    pub tolerance: f64,
    /// In radians.
    pub corner_angle: f64,
    pub effort: Effort,
    pub keep_end_tangents: bool,
    pub polylines: Polylines,
    pub method: Method,
    pub joint: Option<Joint>,
    pub limits: MachineLimits,
}

impl Settings {
    pub fn new(options: &Options, rounding: f64, polylines: Polylines) -> Self {
        Self {
            tolerance: options.tolerance_mm * (1.0 - HEADROOM) - rounding,
            corner_angle: options.corner_angle.to_radians(),
            effort: options.effort,
            keep_end_tangents: options.keep_end_tangents,
            polylines: options.polylines.unwrap_or(polylines),
            method: options.method,
            joint: options.joint,
            limits: MachineLimits {
                min_length: options.min_length_mm.unwrap_or(options.tolerance_mm),
                max_radius: options.max_radius_mm.unwrap_or(f64::INFINITY),
            },
        }
    }
}

/// Pieces whose ends meet, up to float noise.
#[derive(Clone, Copy)]
pub struct Path<'a> {
    pub pieces: &'a [Piece],
    pub closed: bool,
    /// Whether something outside the path may go on smoothly from its start, and from its end.
    pub smooth_ends: [bool; 2],
    /// Whether the whole deviation must lie on the left (true) or on the right (false).
    pub only_left: Option<bool>,
}

impl Path<'_> {
    fn band(&self, tolerance: f64) -> Band {
        match self.only_left {
            None => Band::even(tolerance),
            Some(true) => Band { left: tolerance, right: tolerance * WRONG_SIDE },
            Some(false) => Band { left: tolerance * WRONG_SIDE, right: tolerance },
        }
    }
}

/// The fitted path.
#[derive(Default)]
pub struct Fitted {
    pub pieces: Vec<Piece>,
    /// For each piece, the index of the input piece beside its middle. The indices never decrease.
    pub sources: Vec<u32>,
    pub deviation: f64,
    /// The distance to the drawn polygon, where vertices were taken as samples.
    pub polygon_deviation: f64,
}

impl Fitted {
    fn push(&mut self, piece: Piece, source: u32) {
        self.pieces.push(piece);
        self.sources.push(source);
    }

    /// A closed path is fitted from its first corner on. This puts its own start back in front.
    pub fn with_first_source_first(mut self) -> Self {
        if let Some(wrap) = self.sources.windows(2).position(|pair| pair[1] < pair[0]) {
            self.pieces.rotate_left(wrap + 1);
            self.sources.rotate_left(wrap + 1);
        }
        self
    }

    pub fn join(mut self, mut next: Self) -> Self {
        self.pieces.append(&mut next.pieces);
        self.sources.append(&mut next.sources);
        self.deviation = self.deviation.max(next.deviation);
        self.polygon_deviation = self.polygon_deviation.max(next.polygon_deviation);
        self
    }
}

pub fn fit(path: Path, settings: &Settings) -> Fitted {
    let (items, spent) = items::prepare(path, settings);
    let settings = &Settings { tolerance: settings.tolerance - spent, ..*settings };
    let layout = roles::Layout::new(items, path, settings);
    let stretches = split::stretches(&layout, path, settings);
    let fit_one = |stretch: &Stretch| fit_stretch(&layout, stretch, path, settings);
    let mut fitted = if path.pieces.len() < PARALLEL_PIECES {
        stretches.iter().map(fit_one).reduce(Fitted::join)
    } else {
        stretches
            .par_iter()
            .with_max_len(1 + stretches.len() / 64)
            .map(fit_one)
            .collect::<Vec<_>>()
            .into_iter()
            .reduce(Fitted::join)
    }
    .unwrap_or_default();
    fitted.deviation += spent;
    fitted.with_first_source_first()
}

fn fit_stretch(layout: &roles::Layout, stretch: &Stretch, path: Path, settings: &Settings) -> Fitted {
    let mut fitted = Fitted::default();
    let item = |index: usize| layout.item(stretch.first + index);
    let Some(run) = split::run(layout, stretch, path, settings) else {
        (0..stretch.count).for_each(|i| fitted.push(item(i).piece.clone().into_owned(), item(i).source));
        return fitted;
    };
    let spline = match run.shape {
        Shape::Curves | Shape::Interpolated => fit_curves(&run, settings),
        Shape::Facets => facets::fit(&run, settings, |index| item(index).piece.clone().into_owned()),
        Shape::Samples => {
            let (spline, to_polygon) = facets::smooth(&run, settings);
            fitted.polygon_deviation = to_polygon + run.spent;
            spline
        }
    };
    fitted.deviation = spline.deviation() + run.spent;
    fitted.pieces.reserve_exact(spline.len());
    for (piece, from, to) in spline.into_pieces() {
        let (middle, curves) = (((from + to) / 2.0) as usize, run.track.curves.len());
        let curve = if run.closed { middle % curves } else { middle.min(curves - 1) };
        fitted.push(piece, item(curve * stretch.count / curves).source);
    }
    fitted
}

/// The interface of the methods: a run of curves in, a proven spline out.
fn fit_curves(run: &Run, settings: &Settings) -> Spline {
    let spline = single::fit(run, settings).unwrap_or_else(|| match settings.method {
        Method::Fewest => fewest::fit(run, settings),
        Method::Biarc => biarc::fit(run, settings.joint.unwrap_or(Joint::Midpoint)),
        Method::Park => park::fit_curves(run, settings.joint),
        Method::Yang => yang::fit(run),
        Method::Ahn => bisection::equal_steps(run),
        Method::Yong => bisection::equal_errors(run),
        Method::Wang => wang::fit(run),
    });
    machine::without_flat_arcs(spline, run, settings.limits)
}

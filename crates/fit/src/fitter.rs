//! The way in.

use std::f64::consts::PI;
use std::ops::RangeInclusive;

use arcwise_geom::drift;
use kurbo::Shape;

use crate::choices::{Effort, Joint, Method, Polylines, Side};
use crate::contour::{Contour, contour_of};
use crate::curve::Curve;
use crate::error::Error;
use crate::fitted::Deviation;
use crate::loose_paths::{LoosePath, LoosePaths};
use crate::restore::Sample;
use crate::segment::Segment;
use crate::settings::{FitSettings, MachineLimits};
use crate::together::{Together, fit_together};
use crate::workload::{MOST_SEGMENTS, Workload};

/// The fit takes ends within `SAME_POINT` for one. With a tolerance outside this range, it works at another size…
const USUAL_TOLERANCES: RangeInclusive<f64> = 0.001..=1.0;
/// …at which the tolerance is about this.
const WORKING_TOLERANCE: f64 = 0.01;

/// Turns `shape` into the fewest tangent arcs and lines that keep within `tolerance` of it. A [`Fitter`] has more
/// settings, and takes other curves.
///
/// ```
/// use arcwise_fit::kurbo::CubicBez;
///
/// let fit = arcwise_fit::fit(CubicBez::new((0.0, 0.0), (5.0, 20.0), (20.0, 20.0), (30.0, 0.0)), 0.01)?;
/// assert!(fit.deviation <= 0.01);
/// # Ok::<(), arcwise_fit::Error>(())
/// ```
pub fn fit(shape: impl Shape, tolerance: f64) -> Result<Fit, Error> {
    Fitter::new(tolerance).fit(shape)
}

/// The result of a fit.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Fit {
    /// One for each connected path of the input, in their order.
    pub contours: Vec<Contour>,
    /// A proven bound on the distance between input and output, in both directions. It is within the tolerance, but
    /// for [`Polylines::Restore`], which adds the rounding that it finds in the vertices.
    pub deviation: f64,
    /// Where points were taken as samples, cubics as arcs, or a path as noisy, `deviation` starts from that reading.
    /// This is a bound on the distance from the input as it was given.
    pub moved: f64,
    /// A place where arcs cross though the input only comes close, if no narrower fit could part them.
    pub crossing: Option<kurbo::Point>,
}

impl Fit {
    /// The segments of all contours.
    ///
    /// ```
    /// let fit = arcwise_fit::fit(arcwise_fit::kurbo::Rect::new(0.0, 0.0, 3.0, 2.0), 0.01)?;
    /// assert_eq!(fit.segments().map(|segment| segment.length()).sum::<f64>(), 10.0);
    /// # Ok::<(), arcwise_fit::Error>(())
    /// ```
    pub fn segments(&self) -> impl Iterator<Item = &Segment> {
        self.contours.iter().flatten()
    }
}

/// The settings of a fit. Lengths are in the unit of the curves, whatever that is.
///
/// ```
/// use arcwise_fit::kurbo::Ellipse;
/// use arcwise_fit::{Effort, Fitter};
///
/// let fitter = Fitter::new(0.001).effort(Effort::Max).max_radius(500.0);
/// let fit = fitter.fit(Ellipse::new((0.0, 0.0), (30.0, 10.0), 0.0))?;
/// assert!(fit.contours[0].closed);
/// # Ok::<(), arcwise_fit::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Fitter {
    tolerance: f64,
    method: Method,
    joint: Option<Joint>,
    effort: Effort,
    corner_angle: f64,
    keep_end_tangents: bool,
    polylines: Option<Polylines>,
    restores: bool,
    denoise: Option<f64>,
    lines_only: bool,
    refit: bool,
    min_length: Option<f64>,
    max_radius: f64,
    side: Option<Side>,
}

impl Fitter {
    /// No point of the output will be farther than `tolerance` from the input, nor the other way round.
    pub fn new(tolerance: f64) -> Self {
        Self {
            tolerance,
            method: Method::default(),
            joint: None,
            effort: Effort::default(),
            corner_angle: 20f64.to_radians(),
            keep_end_tangents: false,
            polylines: None,
            restores: false,
            denoise: None,
            lines_only: false,
            refit: false,
            min_length: None,
            max_radius: f64::INFINITY,
            side: None,
        }
    }

    /// The way in which curves are fitted. The default, [`Method::Fewest`], alone keeps paths apart and gives equal
    /// curves equal arcs.
    ///
    /// ```
    /// # use arcwise_fit::{kurbo::*, *};
    /// let ellipse = Ellipse::new((0.0, 0.0), (30.0, 10.0), 0.0);
    /// let biarcs = Fitter::new(0.01).method(Method::Biarc).fit(ellipse)?;
    /// assert!(biarcs.segments().count() > fit(ellipse, 0.01)?.segments().count());
    /// # Ok::<(), arcwise_fit::Error>(())
    /// ```
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Where the arcs of a biarc meet, for [`Method::Biarc`] and [`Method::Park`]. Other methods have no such choice.
    ///
    /// ```
    /// # use arcwise_fit::{kurbo::*, *};
    /// let ellipse = Ellipse::new((0.0, 0.0), (30.0, 10.0), 0.0);
    /// let fit = Fitter::new(0.01).method(Method::Biarc).joint(Joint::Equal).fit(ellipse)?;
    /// assert!(fit.deviation <= 0.01);
    /// # Ok::<(), arcwise_fit::Error>(())
    /// ```
    pub fn joint(self, joint: Joint) -> Self {
        Self { joint: Some(joint), ..self }
    }

    /// How hard [`Method::Fewest`] searches. The default is [`Effort::Normal`].
    ///
    /// ```
    /// # use arcwise_fit::{kurbo::*, *};
    /// let ellipse = Ellipse::new((0.0, 0.0), (30.0, 10.0), 0.0);
    /// let [quick, max] = [Effort::Quick, Effort::Max].map(|effort| Fitter::new(0.001).effort(effort).fit(ellipse));
    /// assert!(max?.segments().count() <= quick?.segments().count());
    /// # Ok::<(), arcwise_fit::Error>(())
    /// ```
    pub fn effort(self, effort: Effort) -> Self {
        Self { effort, ..self }
    }

    /// A break that is sharper than this, in radians from 0 to below π, is a corner and keeps its position. A gentler
    /// one may be smoothed. The default is 20°.
    ///
    /// ```
    /// # use arcwise_fit::{kurbo::*, *};
    /// let roof = Curve::points([(0.0, 0.0), (10.0, 1.0), (20.0, 0.0)]);
    /// let fit = Fitter::new(0.01).corner_angle(5f64.to_radians()).fit_curves(&[roof])?;
    /// assert_eq!(fit.contours[0].segments[0].end(), Point::new(10.0, 1.0));
    /// # Ok::<(), arcwise_fit::Error>(())
    /// ```
    pub fn corner_angle(self, radians: f64) -> Self {
        Self { corner_angle: radians, ..self }
    }

    /// Whether the input's direction is matched at corners and open ends too. By default only their position is.
    ///
    /// ```
    /// # use arcwise_fit::{kurbo::*, *};
    /// let bow = QuadBez::new((0.0, 0.0), (20.0, 0.0), (30.0, 20.0));
    /// let fit = Fitter::new(0.1).keep_end_tangents(true).fit(bow)?;
    /// assert!(fit.contours[0].segments[0].tangent(0.0).y.abs() < 1e-6);
    /// # Ok::<(), arcwise_fit::Error>(())
    /// ```
    pub fn keep_end_tangents(self, keep: bool) -> Self {
        Self { keep_end_tangents: keep, ..self }
    }

    /// What becomes of curves that arrive as short lines. The default is [`Polylines::Fit`] for shapes and splines, and
    /// [`Polylines::Smooth`] for points.
    ///
    /// ```
    /// # use arcwise_fit::{kurbo::*, *};
    /// let polygon = Curve::points((0..=90).map(|step| Vec2::from_angle(f64::from(step).to_radians()).to_point()));
    /// let fit = Fitter::new(0.01).polylines(Polylines::Keep).fit_curves(&[polygon])?;
    /// assert_eq!(fit.segments().count(), 90);
    /// # Ok::<(), arcwise_fit::Error>(())
    /// ```
    pub fn polylines(self, polylines: Polylines) -> Self {
        Self { polylines: Some(polylines), ..self }
    }

    /// Shorter segments are avoided wherever the tolerance allows. The default is the tolerance.
    ///
    /// ```
    /// # use arcwise_fit::{kurbo::*, *};
    /// let ellipse = Ellipse::new((0.0, 0.0), (30.0, 10.0), 0.0);
    /// let fit = Fitter::new(0.05).min_length(2.0).fit(ellipse)?;
    /// assert!(fit.segments().all(|segment| segment.length() >= 2.0));
    /// # Ok::<(), arcwise_fit::Error>(())
    /// ```
    pub fn min_length(self, length: f64) -> Self {
        Self { min_length: Some(length), ..self }
    }

    /// Flatter arcs are avoided wherever the tolerance allows. By default there is no limit.
    ///
    /// ```
    /// # use arcwise_fit::{kurbo::*, *};
    /// let flat = QuadBez::new((0.0, 0.0), (50.0, 0.1), (100.0, 0.0));
    /// let fit = Fitter::new(0.01).max_radius(1000.0).fit(flat)?;
    /// assert!(fit.segments().filter_map(Segment::radius).all(|radius| radius <= 1000.0));
    /// # Ok::<(), arcwise_fit::Error>(())
    /// ```
    pub fn max_radius(self, radius: f64) -> Self {
        Self { max_radius: radius, ..self }
    }

    /// Keeps the whole deviation of closed paths on one side of the material, which lies inside those that an even
    /// number of others enclose. Open paths deviate to both sides. It needs [`Method::Fewest`].
    ///
    /// ```
    /// # use arcwise_fit::{kurbo::*, *};
    /// let ellipse = Ellipse::new((0.0, 0.0), (30.0, 10.0), 0.0);
    /// let fit = Fitter::new(0.1).side(Side::Inside).fit(ellipse)?;
    /// assert!(fit.contours[0].to_bez_path(1e-6).area().abs() < ellipse.area());
    /// # Ok::<(), arcwise_fit::Error>(())
    /// ```
    pub fn side(self, side: Side) -> Self {
        Self { side: Some(side), ..self }
    }

    /// Whether facets and cubics become the arcs that they stand for, even if those lie beyond the tolerance.
    /// [`Fit::moved`] says how far. It makes [`Polylines::Restore`] the default, which takes lengths for mm.
    ///
    /// ```
    /// # use arcwise_fit::{kurbo::*, *};
    /// let four_cubics = Circle::new((0.0, 0.0), 100.0).to_path(1.0);
    /// let fit = Fitter::new(0.01).restore(true).fit(&four_cubics)?;
    /// assert!((fit.contours[0].segments[0].radius().unwrap() - 100.0).abs() < 1e-6 && fit.moved > 0.01);
    /// # Ok::<(), arcwise_fit::Error>(())
    /// ```
    pub fn restore(self, restore: bool) -> Self {
        Self { restores: restore, ..self }
    }

    /// Takes noisy paths as measurements that are good to `length`, and finds the lines and arcs in their middle. The
    /// result is proven to lie within `length` of them. Clean paths keep the tolerance.
    ///
    /// ```
    /// # use arcwise_fit::{kurbo::*, *};
    /// let pixel = |step: i32| (Vec2::from_angle(f64::from(step % 360).to_radians()) * 40.0).round().to_point();
    /// let fit = Fitter::new(0.05).denoise(1.25).fit_curves(&[Curve::points((0..=360).map(pixel))])?;
    /// assert!(matches!(fit.contours[0].segments[..], [Segment::Circle { .. }]) && fit.moved <= 1.25);
    /// # Ok::<(), arcwise_fit::Error>(())
    /// ```
    pub fn denoise(self, length: f64) -> Self {
        Self { denoise: Some(length), ..self }
    }

    /// Whether the result has lines alone, as few as the tolerance allows.
    ///
    /// ```
    /// # use arcwise_fit::{kurbo::*, *};
    /// let fit = Fitter::new(0.01).lines_only(true).fit(Circle::new((0.0, 0.0), 10.0))?;
    /// assert!(fit.segments().all(|segment| segment.radius().is_none()) && fit.segments().count() < 55);
    /// # Ok::<(), arcwise_fit::Error>(())
    /// ```
    pub fn lines_only(self, lines_only: bool) -> Self {
        Self { lines_only, ..self }
    }

    /// Fits each subpath of `shape`, as [`fit_curves`](Self::fit_curves) does.
    pub fn fit(&self, shape: impl Shape) -> Result<Fit, Error> {
        self.fit_curves(&[Curve::shape(shape)])
    }

    /// Fits several curves together. Those that were apart stay apart, those that met still meet, and equal ones get
    /// equal arcs. The result does not depend on the number of threads.
    ///
    /// ```
    /// # use arcwise_fit::{kurbo::*, *};
    /// let wall = [10.0, 10.02].map(|height| Curve::shape(Ellipse::new((0.0, 0.0), (3.0 * height, height), 0.0)));
    /// let fit = Fitter::new(0.1).fit_curves(&wall)?;
    /// assert_eq!((fit.contours.len(), fit.crossing), (2, None));
    /// # Ok::<(), arcwise_fit::Error>(())
    /// ```
    pub fn fit_curves(&self, curves: &[Curve]) -> Result<Fit, Error> {
        self.validate()?;
        let scale = self.working_scale();
        let tolerance = self.tolerance * scale;
        let mut paths = Vec::new();
        for (index, curve) in curves.iter().enumerate() {
            let own = curve.paths(scale).map_err(|(item, flaw)| Error::Curve { curve: index, item, flaw })?;
            paths.extend(
                own.into_iter().map(|pieces| LoosePath::new(pieces, self.settings(curve.holds_samples(), scale))),
            );
        }
        let widest_gap = paths.iter().map(|path| path.gap).fold(0.0, f64::max);
        let spent = widest_gap + 2.0 * drift(check_workload(&paths, tolerance, scale)?);
        let export = paths
            .iter()
            .any(|path| path.settings.polylines == Polylines::Restore)
            .then(|| sample(&paths).export(tolerance));
        for path in &mut paths {
            path.settings = FitSettings { export, ..path.settings.after_spending(spent) };
        }
        let mut paths = LoosePaths::new(paths);
        if let Some(side) = self.side {
            paths.keep_to(side, tolerance / 8.0);
        }

        let Together { fits, crossing } = fit_together(&paths, &self.settings(false, scale));
        let bounds =
            fits.iter().flatten().map(|fitted| fitted.deviation).fold(Deviation::default(), Deviation::max).plus(spent);
        let moved = bounds.to_polygon.max(bounds.to_input).max(bounds.denoised);
        let contours = paths.0.iter().zip(&fits).map(|(path, fitted)| {
            let pieces = fitted.as_ref().map_or(&path.pieces, |fitted| &fitted.pieces);
            contour_of(pieces, path.closed, tolerance).scaled(1.0 / scale)
        });
        let crossing = crossing.map(|at| (at.to_vec2() / scale).to_point());
        Ok(Fit { contours: contours.collect(), deviation: bounds.to_input / scale, moved: moved / scale, crossing })
    }

    /// A power of two, so that scaling there and back changes no digit.
    fn working_scale(&self) -> f64 {
        let is_usual = USUAL_TOLERANCES.contains(&self.tolerance);
        if is_usual { 1.0 } else { (WORKING_TOLERANCE / self.tolerance).log2().round().exp2() }
    }

    fn validate(&self) -> Result<(), Error> {
        let min_length = self.min_length.unwrap_or(self.tolerance);
        let denoise = self.denoise.unwrap_or(self.tolerance);
        let settings = [
            ("the tolerance", self.tolerance, (1e-100..=1e100).contains(&self.tolerance)),
            ("the corner angle", self.corner_angle, (0.0..PI).contains(&self.corner_angle)),
            ("the least length", min_length, (0.0..=1e100).contains(&min_length)),
            ("the length to denoise", denoise, denoise > 0.0 && denoise <= 1e100),
            ("the greatest radius", self.max_radius, self.max_radius > 0.0),
        ];
        if let Some((name, value, _)) = settings.into_iter().find(|&(.., is_valid)| !is_valid) {
            return Err(Error::Setting { name, value });
        }
        if self.side.is_some() && self.method != Method::Fewest { Err(Error::SideOfPublishedMethod) } else { Ok(()) }
    }

    fn settings(&self, are_samples: bool, scale: f64) -> FitSettings {
        FitSettings {
            tolerance: self.tolerance * scale,
            corner_angle: self.corner_angle,
            effort: self.effort,
            keep_end_tangents: self.keep_end_tangents,
            polylines: self.polylines.unwrap_or(Polylines::unless_given(self.restores, are_samples)),
            export: None,
            restores: self.restores,
            denoise: self.denoise.map(|length| length * scale),
            lines_only: self.lines_only,
            refit: self.refit,
            method: self.method,
            joint: self.joint,
            limits: MachineLimits {
                min_length: self.min_length.unwrap_or(self.tolerance) * scale,
                max_radius: self.max_radius * scale,
            },
        }
    }
}

/// Lets drawn arcs be replaced too. Only a reader's pieces have any.
pub fn refitting(fitter: Fitter, refit: bool) -> Fitter {
    Fitter { refit, ..fitter }
}

/// Gives the largest coordinate. All but the error is at the working `scale`.
fn check_workload(paths: &[LoosePath], tolerance: f64, scale: f64) -> Result<f64, Error> {
    let Workload { extent, segments } =
        paths.iter().map(|path| Workload::of(&path.pieces, tolerance)).fold(Workload::default(), Workload::plus);
    if drift(extent) > tolerance / 100.0 {
        return Err(Error::TooFine { least: 110.0 * drift(extent) / scale });
    }
    if segments > MOST_SEGMENTS { Err(Error::TooManySegments { expected: segments }) } else { Ok(extent) }
}

fn sample(paths: &[LoosePath]) -> Sample {
    let mut sample = Sample::default();
    for (index, path) in paths.iter().enumerate() {
        sample.add(index, &path.pieces, path.closed, 0.0);
        if sample.is_full() {
            break;
        }
    }
    sample
}

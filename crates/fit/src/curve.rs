//! What can be fitted.

use arcwise_geom::{
    Circle, Control, Flaw, MAGNITUDE, Nurbs, Piece, connected_paths, drift, pieces_through, subpaths, unit,
};
use kurbo::{Affine, PathEl, Point, Shape, Vec2};

/// One input of [`Fitter::fit_curves`](crate::Fitter::fit_curves). Its numbers are checked when it is fitted.
#[derive(Clone, Debug, PartialEq)]
pub struct Curve(Source);

#[derive(Clone, Debug, PartialEq)]
enum Source {
    Elements(Vec<PathEl>),
    Circle(kurbo::Circle),
    Nurbs { degree: usize, points: Vec<Point>, weights: Vec<f64>, knots: Vec<f64> },
    Points(Vec<(Point, Option<Vec2>)>),
    Pieces(Vec<Piece>),
}

/// A flaw, and the item that has it.
type Fault = (Option<usize>, Flaw);

impl Curve {
    /// Any kurbo shape. Each of its subpaths gives one contour, and a [`kurbo::Circle`] stays exact.
    ///
    /// ```
    /// use arcwise_fit::kurbo::RoundedRect;
    /// use arcwise_fit::{Curve, Fitter};
    ///
    /// let fit = Fitter::new(0.01).fit_curves(&[Curve::shape(RoundedRect::new(0.0, 0.0, 80.0, 50.0, 5.0))])?;
    /// assert_eq!(fit.contours[0].segments.len(), 8);
    /// # Ok::<(), arcwise_fit::Error>(())
    /// ```
    pub fn shape(shape: impl Shape) -> Self {
        if let Some(circle) = shape.as_circle() {
            return Self(Source::Circle(circle));
        }
        if let Some(elements) = shape.as_path_slice() {
            return Self(Source::Elements(elements.to_vec()));
        }
        // Arcs and ellipses come as cubics, which are asked to be as near as the numbers can tell.
        let bounds = shape.bounding_box();
        let extent = bounds.x0.abs().max(bounds.x1.abs()).max(bounds.y0.abs()).max(bounds.y1.abs());
        if !bounds.is_finite() || extent > MAGNITUDE {
            return Self(Source::Elements(vec![PathEl::MoveTo(Point::new(f64::NAN, f64::NAN))]));
        }
        Self(Source::Elements(shape.path_elements(drift(extent).max(f64::MIN_POSITIVE)).collect()))
    }

    /// A NURBS curve of degree 1 to 25, from `knots[degree]` to `knots[control_points.len()]`. Empty `weights` are all
    /// 1, and empty `knots` are uniform and clamped. Where its knots tear it apart, each part gives one contour.
    ///
    /// ```
    /// use arcwise_fit::{Curve, Fitter};
    ///
    /// let quarter = Curve::nurbs(2, [(10.0, 0.0), (10.0, 10.0), (0.0, 10.0)], &[1.0, 0.5f64.sqrt(), 1.0], &[]);
    /// let arc = Fitter::new(0.01).fit_curves(&[quarter])?.contours[0].segments[0];
    /// assert!((arc.radius().unwrap() - 10.0).abs() < 1e-9);
    /// # Ok::<(), arcwise_fit::Error>(())
    /// ```
    pub fn nurbs(
        degree: usize,
        control_points: impl IntoIterator<Item = impl Into<Point>>,
        weights: &[f64],
        knots: &[f64],
    ) -> Self {
        let points = control_points.into_iter().map(Into::into).collect();
        Self(Source::Nurbs { degree, points, weights: weights.to_vec(), knots: knots.to_vec() })
    }

    /// Samples of a curve. The deviation is to the points, and a last point that equals the first closes the contour.
    ///
    /// ```
    /// use arcwise_fit::{Curve, Fitter};
    ///
    /// let parabola = Curve::points((-20..=20).map(|x| (f64::from(x), f64::from(x * x) / 40.0)));
    /// assert!(Fitter::new(0.05).fit_curves(&[parabola])?.contours[0].segments.len() < 8);
    /// # Ok::<(), arcwise_fit::Error>(())
    /// ```
    pub fn points(points: impl IntoIterator<Item = impl Into<Point>>) -> Self {
        Self(Source::Points(points.into_iter().map(|point| (point.into(), None)).collect()))
    }

    /// Points, each with the direction there. The deviation is to the smooth curve through them, which is a circle
    /// wherever two neighbours allow one. A point that is given twice with two directions is a corner.
    ///
    /// ```
    /// use arcwise_fit::{Curve, Fitter};
    ///
    /// let bend = Curve::points_with_tangents([((0.0, 0.0), (1.0, 0.0)), ((5.0, 5.0), (0.0, 1.0))]);
    /// assert_eq!(Fitter::new(0.01).fit_curves(&[bend])?.contours[0].segments.len(), 1);
    /// # Ok::<(), arcwise_fit::Error>(())
    /// ```
    pub fn points_with_tangents(points: impl IntoIterator<Item = (impl Into<Point>, impl Into<Vec2>)>) -> Self {
        Self(Source::Points(points.into_iter().map(|(point, tangent)| (point.into(), Some(tangent.into()))).collect()))
    }

    pub(crate) fn holds_samples(&self) -> bool {
        matches!(self.0, Source::Points(_))
    }

    /// Its connected paths, enlarged by `scale`.
    pub(crate) fn paths(&self, scale: f64) -> Result<Vec<Vec<Piece>>, Fault> {
        let map = Affine::scale(scale);
        match &self.0 {
            Source::Elements(elements) => {
                check_range(elements.iter().map(|element| is_element_in_range(*element)))?;
                if elements.first().is_some_and(|first| !matches!(first, PathEl::MoveTo(_))) {
                    return Err((Some(0), Flaw::NoStart));
                }
                let scaled: Vec<PathEl> = elements.iter().map(|&element| map * element).collect();
                Ok(subpaths(&scaled).map(|(pieces, _)| pieces).collect())
            }
            Source::Circle(circle) => {
                if !is_in_range(circle.center) || !is_in_range(Point::new(circle.radius, 0.0)) {
                    return Err((None, Flaw::NotFinite));
                }
                let (center, radius) = (map * circle.center, circle.radius.abs() * scale);
                let whole = Piece::Circle(Circle { center, radius, clockwise: false });
                Ok(vec![vec![if radius > 0.0 { whole } else { Piece::line(center, center) }]])
            }
            Source::Nurbs { degree, points, weights, knots } => {
                check_range(points.iter().copied().map(is_in_range))?;
                if !weights.is_empty() && weights.len() != points.len() {
                    return Err((None, Flaw::WeightCount { controls: points.len(), found: weights.len() }));
                }
                let control =
                    |(i, &point)| Control { point: map * point, weight: weights.get(i).copied().unwrap_or(1.0) };
                let nurbs = Nurbs::new(*degree, points.iter().enumerate().map(control).collect(), knots.clone());
                Ok(connected_paths(nurbs.map_err(|flaw| (None, flaw))?.beziers()).into_vec())
            }
            Source::Points(points) => {
                check_range(points.iter().map(|&(point, _)| is_in_range(point)))?;
                let sample = |(index, &(point, tangent)): (usize, &(Point, Option<Vec2>))| {
                    let direction = tangent.map(|tangent| unit(tangent).ok_or((Some(index), Flaw::NoDirection)));
                    Ok((map * point, direction.transpose()?))
                };
                let samples: Vec<_> = points.iter().enumerate().map(sample).collect::<Result<_, Fault>>()?;
                Ok(vec![pieces_through(&samples).map_err(|(index, flaw)| (Some(index), flaw))?])
            }
            Source::Pieces(pieces) => {
                let mut scaled = Vec::with_capacity(pieces.len());
                pieces.iter().for_each(|piece| piece.push_transformed(map, &mut scaled));
                Ok(vec![scaled])
            }
        }
    }
}

/// A connected path that a reader has checked.
pub fn curve_of(pieces: Vec<Piece>) -> Curve {
    Curve(Source::Pieces(pieces))
}

fn is_in_range(point: Point) -> bool {
    point.x.abs() <= MAGNITUDE && point.y.abs() <= MAGNITUDE
}

fn is_element_in_range(element: PathEl) -> bool {
    match element {
        PathEl::MoveTo(end) | PathEl::LineTo(end) => is_in_range(end),
        PathEl::QuadTo(control, end) => [control, end].into_iter().all(is_in_range),
        PathEl::CurveTo(first, second, end) => [first, second, end].into_iter().all(is_in_range),
        PathEl::ClosePath => true,
    }
}

fn check_range(mut items: impl Iterator<Item = bool>) -> Result<(), Fault> {
    items.position(|is_in_range| !is_in_range).map_or(Ok(()), |item| Err((Some(item), Flaw::NotFinite)))
}

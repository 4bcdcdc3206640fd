//! The papers' test curves, and our counts beside theirs. `examples/published_counts.rs` prints the table.

use std::f64::consts::TAU;

use arcwise::kurbo::{Point, Vec2};
use arcwise::{Fit, Joint, Method, Options, fit_nurbs, fit_points};

pub enum Curve {
    Bezier(&'static [(f64, f64, f64)]),
    /// Points with tangents.
    Hermite(&'static [(f64, f64, f64, f64)]),
    /// Stand-ins of the same kind and size for Park's two shapes, which are not printed.
    SampledS,
    ClosedCross,
}

pub const YANG_1: Curve = Curve::Bezier(&[(0.85, 1.99, 1.0), (1.5, 2.9, 0.8), (4.37, 1.95, 1.0)]);
pub const YANG_3: Curve = Curve::Bezier(&[(1.0, 1.0, 1.0), (1.0, 2.0, 1.2), (3.0, 2.0, 1.0)]);
pub const YANG_4: Curve = Curve::Bezier(&[(1.0, 1.0, 1.0), (1.3, 2.5, 1.2), (3.5, 2.2, 0.8), (4.0, 1.0, 1.0)]);
#[expect(clippy::approx_constant, reason = "3.14 is a coordinate in the paper")]
pub const YONG: [Curve; 3] = [
    Curve::Bezier(&[(1.0, 1.0, 1.0), (5.0, 1.0, 1.0), (1.0, 2.75, 1.0)]),
    Curve::Bezier(&[(0.54, 3.40, 1.0), (7.22, 3.61, 1.0), (7.39, 3.14, 1.0)]),
    Curve::Bezier(&[(0.54, 3.38, 1.0), (5.61, 4.13, 1.0), (6.77, 3.46, 1.0)]),
];
pub const CAMSHAFT: Curve = Curve::Hermite(&[
    (0.0, 3.0, 0.0, 1.0),
    (1.7, 4.7, 1.0, 0.0),
    (4.3, 3.0, 0.0, -1.0),
    (1.7, 1.3, -1.0, 0.0),
    (0.0, 3.0, 0.0, 1.0),
]);
const PADDLE: Curve = Curve::Hermite(&[
    (0.0, 3.0, 0.0, 1.0),
    (1.25, 3.25, 1.0, 0.0),
    (3.75, 4.5, 1.0, 0.0),
    (5.25, 3.0, 0.0, -1.0),
    (3.75, 1.5, -1.0, 0.0),
    (1.25, 2.75, -1.0, 0.0),
    (0.0, 3.0, 0.0, 1.0),
]);
/// The thesis's table 8.3, for tolerances from 0.1 down to 0.000001.
pub const CAMSHAFT_COUNTS: [usize; 6] = [6, 10, 18, 32, 70, 142];

impl Curve {
    /// The segments that `method` needs, with the end tangents kept as in the papers.
    pub fn count(&self, method: Method, joint: Option<Joint>, tolerance: f64) -> usize {
        let mut options = Options::default();
        (options.method, options.joint, options.tolerance_mm, options.keep_end_tangents) =
            (method, joint, tolerance, true);
        options.effort = arcwise::Effort::Max;
        self.fit(&options).contours.iter().map(|contour| contour.segments.len()).sum()
    }

    fn fit(&self, options: &Options) -> Fit {
        match self {
            Self::Bezier(controls) => {
                let (points, weights): (Vec<_>, Vec<_>) =
                    controls.iter().map(|&(x, y, weight)| (Point::new(x, y), weight)).unzip();
                fit_nurbs(points.len() - 1, &points, &weights, &[], options)
            }
            Self::Hermite(rows) => {
                let (points, tangents): (Vec<_>, Vec<_>) =
                    rows.iter().map(|&(x, y, tx, ty)| (Point::new(x, y), Vec2::new(tx, ty))).unzip();
                fit_points(&points, &tangents, options)
            }
            Self::SampledS => {
                let point = |t: f64| Point::new(5.0 * (1.15 * TAU * t).sin(), 9.0 * (0.62 * TAU * t).sin());
                fit_points(&(0..=250).map(|i| point(f64::from(i) / 250.0 - 0.5)).collect::<Vec<_>>(), &[], options)
            }
            Self::ClosedCross => {
                let point = |i: u32| {
                    let Vec2 { x, y } =
                        Vec2::from_angle(TAU * (f64::from(i % 12) + 0.5) / 12.0) * if i % 3 == 1 { 0.35 } else { 1.0 };
                    Point::new(13.0 * x, 15.5 * y)
                };
                fit_nurbs(
                    3,
                    &(0..15).map(point).collect::<Vec<_>>(),
                    &[],
                    &(0..19).map(f64::from).collect::<Vec<_>>(),
                    options,
                )
            }
        }
        .expect("the papers' curves are sound")
    }
}

/// A Markdown table.
pub fn table() -> String {
    let [yong_1, yong_2, yong_3] = &YONG;
    let mut rows: Vec<(&str, &Curve, f64, String)> = vec![
        ("Yang 1", &YANG_1, 1e-3, "yang 6".into()),
        ("Yang 3", &YANG_3, 5e-4, "yang 7".into()),
        ("Yang 4a", &YANG_4, 5e-4, "yang 10".into()),
        ("Yang 4b", &YANG_4, 1e-3, "yang 8".into()),
        ("Yong 1", yong_1, 1e-3, "yang 11, ahn 15".into()),
        ("Yong 2", yong_2, 1e-3, String::new()),
        ("Yong 3", yong_3, 1e-3, String::new()),
    ];
    let tolerances = [1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6];
    rows.extend(
        tolerances
            .into_iter()
            .zip(CAMSHAFT_COUNTS)
            .map(|(tolerance, count)| ("Camshaft", &CAMSHAFT, tolerance, format!("biarc {count}"))),
    );
    rows.extend([("Paddle", &PADDLE, 1e-3, "biarc 44".into()), ("Paddle", &PADDLE, 1e-6, "biarc 420".into())]);
    for (name, curve, saving) in [("S, 251 points", &Curve::SampledS, 30), ("Closed cross", &Curve::ClosedCross, 20)] {
        let ours = 100.0
            - 100.0 * curve.count(Method::Park, None, 1e-2) as f64
                / curve.count(Method::Park, Some(Joint::Equal), 1e-2) as f64;
        rows.push((name, curve, 1e-2, format!("park saves {saving}% on ratio 1; ours {ours:.0}%")));
    }
    let names: String = Method::ALL.iter().map(|method| format!(" {method:?} |").to_lowercase()).collect();
    let row = |(name, curve, tolerance, published): (&str, &Curve, f64, String)| {
        let counts: String =
            Method::ALL.iter().map(|&method| format!(" {} |", curve.count(method, None, tolerance))).collect();
        format!("| {name} | {tolerance} |{counts} {published} |\n")
    };
    format!(
        "| Curve | Tolerance |{names} Published |\n|---|---|{}---|\n{}",
        "--:|".repeat(Method::ALL.len()),
        rows.into_iter().map(row).collect::<String>()
    )
}

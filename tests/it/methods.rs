//! The published methods against their papers' figures.

use arcwise::{Entities, Format, Joint, Method};

use crate::papers::{self, CAMSHAFT, CAMSHAFT_COUNTS, Curve, YANG_1, YANG_3, YANG_4, YONG};
use crate::support::*;

#[test]
fn yang_is_within_one_arc_of_the_paper_and_fewest_no_worse() {
    for (curve, tolerance, published) in [(YANG_1, 1e-3, 6), (YANG_3, 5e-4, 7), (YANG_4, 5e-4, 10), (YANG_4, 1e-3, 8)] {
        assert!(curve.count(Method::Yang, None, tolerance).abs_diff(published) <= 1);
        assert!(curve.count(Method::Fewest, None, tolerance) <= published);
    }
}

#[test]
fn biarc_is_within_fifteen_percent_of_the_thesis() {
    for (digits, published) in (1..).zip(CAMSHAFT_COUNTS) {
        let count = CAMSHAFT.count(Method::Biarc, None, 10f64.powi(-digits));
        assert!(count.abs_diff(published) as f64 <= 0.15 * published as f64, "{count} against {published}");
    }
}

#[test]
fn park_beats_the_fixed_joints() {
    for curve in [Curve::SampledS, Curve::ClosedCross] {
        for tolerance in [1e-2, 1e-3] {
            let park = curve.count(Method::Park, None, tolerance);
            for (method, joint) in
                [Method::Biarc, Method::Park].into_iter().flat_map(|m| [(m, Joint::Equal), (m, Joint::Parallel)])
            {
                let fixed = curve.count(method, Some(joint), tolerance);
                assert!(park < fixed, "{park} against {fixed} for {method:?} {joint:?} at {tolerance}");
            }
        }
    }
}

#[test]
fn yong_never_uses_more_than_ahn() {
    for (curve, digits) in YONG.iter().flat_map(|curve| (1..=6).map(move |digits| (curve, digits))) {
        let [yong, ahn] = [Method::Yong, Method::Ahn].map(|method| curve.count(method, None, 10f64.powi(-digits)));
        assert!(yong <= ahn, "{yong} against {ahn} at {digits} digits");
    }
}

#[test]
fn the_bisection_methods_give_up_on_a_near_cusp_instead_of_crawling() {
    let curve = Curve::Bezier(&[
        (7.0, 0.0, 1.0),
        (0.0, 73.0, 405.0),
        (4.5, 0.0, 405.0),
        (127.5, 6.5, 60.0),
        (127.5, 127.5, 405.0),
        (127.5, 6.5, 189.0),
        (0.5, 0.0, 1.2),
    ]);
    let [biarc, ahn, yong] = [Method::Biarc, Method::Ahn, Method::Yong].map(|method| curve.count(method, None, 0.01));
    assert!(ahn.max(yong) <= 4 * biarc, "{ahn} and {yong} against {biarc}");
}

#[test]
fn no_method_or_joint_rule_is_an_alias_of_another() {
    let methods = Method::ALL.iter().map(|&method| (method, None));
    let joints = [Joint::Equal, Joint::Parallel, Joint::SuLiu].map(|joint| (Method::Biarc, Some(joint)));
    let output = |(method, joint)| {
        convert(fixture_bytes("bracket.svg"), |options| (options.method, options.joint) = (method, joint)).0
    };
    let outputs: std::collections::HashSet<String> = methods.chain(joints).map(output).collect();
    assert_eq!(outputs.len(), Method::ALL.len() + joints.len());
}

#[test]
fn wang_writes_ellipses_and_says_where_it_cannot() {
    let arch = dxf("", ARCH);
    let (text, report) = convert(&arch, |options| options.method = Method::Wang);
    assert!(report.ellipses > 0 && count(&text, "ELLIPSE") == report.ellipses);
    for format in [Format::Dxf, Format::Svg] {
        let (ellipses, _) = convert(&arch, |options| (options.method, options.format) = (Method::Wang, Some(format)));
        let (_, again) = convert(ellipses, |_| {});
        assert!((again.size_mm[0] - 30.0).abs() + (again.size_mm[1] - 15.0).abs() < 0.011, "{again:?}");
    }
    for (input, entities) in [(arch.clone(), Entities::Polylines), (arch.replace("AC1015", "AC1009"), Entities::Auto)] {
        let result = arcwise::convert_bytes(
            input.as_bytes(),
            &options(|options| (options.method, options.entities) = (Method::Wang, entities)),
        );
        assert!(result.unwrap_err().to_string().contains("ellipses"));
    }
}

/// Counts can differ by an arc where a platform's sines differ in the last bit, so the table is pinned to one.
#[test]
#[cfg_attr(not(all(target_os = "linux", target_arch = "x86_64")), ignore)]
fn the_table_in_the_docs_is_current() {
    assert!(
        include_str!("../../docs/measurements.md").contains(&papers::table()),
        "rerun examples/published_counts.rs"
    );
}

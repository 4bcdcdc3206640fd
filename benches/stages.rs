//! Reading, fitting, bounding and writing, each as nearly alone as the public interface allows:
//! `cargo bench --bench stages`.

#[allow(dead_code, reason = "the other benchmark uses the rest")]
#[path = "ratios/inputs.rs"]
mod inputs;

use arcwise::kurbo::{Point, Vec2};
use arcwise::{Effort, Format, Input, Method, Options, Polylines, convert, fit_nurbs, fit_points};
use criterion::{Criterion, criterion_group, criterion_main};

fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    change(&mut options);
    options
}

fn as_format(text: String, format: Format) -> Input {
    let (bytes, _) =
        arcwise::convert_bytes(text.as_bytes(), &options(|options| options.format = Some(format))).unwrap();
    Input::from_bytes(bytes).unwrap()
}

/// Drawings that leave nothing to fit.
fn reading(criterion: &mut Criterion) {
    let keep = options(|options| options.polylines = Some(Polylines::Keep));
    for format in [Format::Dxf, Format::Svg] {
        let input = as_format(inputs::nothing_to_convert(2000), format);
        criterion.bench_function(&format!("read {format:?}"), |bencher| {
            bencher.iter(|| convert(&input, &keep).unwrap().report().segments)
        });
    }
}

fn fitting(criterion: &mut Criterion) {
    let points: Vec<Point> = (0..200).map(f64::from).map(|i| Point::new(4.0 * i, 6.0 * (i * i).sin())).collect();
    let efforts = [Effort::Quick, Effort::Max].map(|effort| (Method::Fewest, effort));
    for (method, effort) in Method::ALL.iter().map(|&method| (method, Effort::Normal)).chain(efforts) {
        let options = options(|options| (options.method, options.effort) = (method, effort));
        criterion.bench_function(&format!("fit {method:?} {effort:?}"), |bencher| {
            bencher.iter(|| fit_nurbs(3, &points, &[], &[], &options).unwrap())
        });
    }
}

/// One arc fits these 2,000 rational cubics at the first try, so there is no search, only its proof.
fn bounding(criterion: &mut Criterion) {
    let directions = (0..=2000).map(|i| Vec2::from_angle(f64::from(i) / 1000.0));
    let (points, tangents): (Vec<_>, Vec<_>) =
        directions.map(|direction| ((direction * 5000.0).to_point(), direction.turn_90())).unzip();
    criterion.bench_function("bound", |bencher| {
        bencher.iter(|| fit_points(&points, &tangents, &Options::default()).unwrap())
    });
}

fn writing(criterion: &mut Criterion) {
    let input = Input::from_bytes(inputs::many_splines(500)).unwrap();
    for format in [Format::Dxf, Format::Svg] {
        let conversion = convert(&input, &options(|options| options.format = Some(format))).unwrap();
        criterion.bench_function(&format!("write {format:?}"), |bencher| bencher.iter(|| conversion.to_bytes()));
    }
}

criterion_group!(stages, reading, fitting, bounding, writing);
criterion_main!(stages);

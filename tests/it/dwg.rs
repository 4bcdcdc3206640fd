//! A DWG gives what its DXF does.

use std::io::Cursor;

use acadrust::{DwgWriter, DxfReader};

use crate::cleanup::square_polyline;
use crate::support::*;

fn drawing() -> String {
    dxf("", &(square_polyline(-10.0, -10.0, 60.0) + ARCH + &circle("0", (30.0, 30.0), 5.0)))
}

fn as_dwg(dxf: &str) -> Vec<u8> {
    let (whole, _) = convert(dxf, |options| options.dxf_version = Some(arcwise::DxfVersion::R2000));
    DwgWriter::write_to_vec(&DxfReader::from_reader(Cursor::new(whole)).unwrap().read().unwrap()).unwrap()
}

#[test]
fn a_dwg_gives_the_job_of_its_dxf() {
    let [(_, from_dxf), (text, from_dwg)] = [job(drawing(), |_| {}), job(as_dwg(&drawing()), |_| {})];
    assert_eq!((from_dwg.input_format, from_dwg.segments, from_dwg.size_mm), ("DWG", from_dxf.segments, [60.0; 2]));
    assert_eq!(from_dwg.job.unwrap().cut_length_mm, from_dxf.job.unwrap().cut_length_mm);
    assert_eq!(count(&text, "CIRCLE"), 1);
}

#[test]
fn the_splines_and_the_ellipse_of_a_dwg_are_those_of_its_dxf() {
    let [(from_dxf, _), (from_dwg, report)] = ["cam.dxf", "cam.dwg"].map(|name| job(fixture_bytes(name), |_| {}));
    assert_eq!((report.input_format, report.read["SPLINE"], report.read["ELLIPSE"]), ("DWG", 3, 1));
    let [a, b] = [&from_dxf, &from_dwg].map(|text| crate::measure::polylines(&dxf_segments(text), 1e-3));
    assert!(crate::measure::hausdorff(&a, &b) < 0.005);
}

#[test]
fn the_view_of_a_cad_program_is_an_insert() {
    let view = |entities: &str| dxf(&block("V", entities), "0 ACDBVIEWREPBLOCKREFERENCE 8 0 2 V 41 2 42 2");
    assert_eq!(job(view(&square_polyline(0.0, 0.0, 30.0)), |_| {}).1.size_mm, [60.0; 2]);
}

#[test]
fn a_dwg_that_is_cut_short_is_refused_and_a_walk_takes_one_only_on_request() {
    let (shop, whole) = (Shop::with(&[("in/cam.dxf", "cam.dxf")]), as_dwg(&drawing()));
    shop.write("in/part.DWG", &whole);
    shop.write("in/short.dwg", &whole[..whole.len() / 2]);
    assert_eq!((shop.run("in -o out").status, shop.files("out")), (0, vec!["cam.dxf".to_string()]));
    let run = shop.run("in -o all --include *.dwg");
    assert!(
        run.status == 2 && run.stderr.contains("short.dwg: the DWG file") && shop.files("all") == ["part.dxf"],
        "{}",
        run.stderr
    );
}

//! What the tests share: small drawings, second readers, and a folder in which the command runs.

use std::f64::consts::TAU;
use std::path::{Path, PathBuf};

use arcwise::kurbo::{Point, Vec2};
use arcwise::{Format, Options, Report, Segment};
use dxf::entities::EntityType;
use proptest::test_runner::{Config, RngSeed};

use crate::fonts::own_fonts;

pub fn seeded(cases: u32) -> Config {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |cases| cases.parse().unwrap());
    Config { cases, rng_seed: RngSeed::Fixed(7), failure_persistence: None, max_shrink_iters: 40, ..Config::default() }
}

pub fn fixture(name: &str) -> PathBuf {
    own_fonts();
    Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures").join(name)
}

pub fn fixture_bytes(name: &str) -> Vec<u8> {
    std::fs::read(fixture(name)).unwrap()
}

pub fn options(change: impl FnOnce(&mut Options)) -> Options {
    own_fonts();
    let mut options = Options::default();
    change(&mut options);
    options
}

/// The output as text, with the report.
pub fn convert(input: impl AsRef<[u8]>, change: impl FnOnce(&mut Options)) -> (String, Report) {
    let (bytes, report) = arcwise::convert_bytes(input.as_ref(), &options(change)).unwrap();
    (String::from_utf8_lossy(&bytes).into_owned(), report)
}

pub fn to_dxf(input: impl AsRef<[u8]>) -> (Vec<Segment>, Report) {
    let (text, report) = convert(input, |options| options.format = Some(Format::Dxf));
    (dxf_segments(&text), report)
}

pub fn error_of(input: impl AsRef<[u8]>) -> String {
    arcwise::convert_bytes(input.as_ref(), &Options::default()).map(|(_, report)| report).unwrap_err().to_string()
}

pub fn warns(report: &Report, words: &str) -> bool {
    report.warnings.iter().any(|warning| warning.contains(words))
}

/// DXF text from codes and values that are separated by spaces.
pub fn groups(words: &str) -> String {
    own_fonts();
    words.split_whitespace().map(|word| format!("{word}\n")).collect()
}

/// An R2000 file in mm, with no handles.
pub fn dxf(blocks: &str, entities: &str) -> String {
    let header = "0 SECTION 2 HEADER 9 $ACADVER 1 AC1015 9 $INSUNITS 70 4 0 ENDSEC";
    groups(&format!("{header} 0 SECTION 2 BLOCKS {blocks} 0 ENDSEC 0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF"))
}

pub fn block(name: &str, entities: &str) -> String {
    format!(" 0 BLOCK 8 0 2 {name} 70 0 10 0 20 0 30 0 {entities} 0 ENDBLK ")
}

pub fn line(a: impl Into<Point>, b: impl Into<Point>) -> String {
    let (a, b) = (a.into(), b.into());
    format!(" 0 LINE 8 0 10 {} 20 {} 11 {} 21 {} ", a.x, a.y, b.x, b.y)
}

pub fn loose_lines(corners: &[(f64, f64)]) -> String {
    corners.windows(2).map(|pair| line(pair[0], pair[1])).collect()
}

pub fn closed_polyline(points: &[Point], more: &str) -> String {
    let vertices: String = points.iter().map(|point| format!(" 10 {} 20 {}", point.x, point.y)).collect();
    format!(" 0 LWPOLYLINE 100 AcDbEntity 8 0 100 AcDbPolyline 90 {} 70 1 {more} {vertices} ", points.len())
}

/// One cubic, 30 wide and 15 high.
pub const ARCH: &str =
    " 0 SPLINE 8 0 71 3 40 0 40 0 40 0 40 0 40 1 40 1 40 1 40 1 10 0 20 0 10 5 20 20 10 20 20 20 10 30 20 0 ";

pub fn regular_polygon(sides: usize, radius: f64) -> Vec<Point> {
    (0..sides).map(|i| (Vec2::from_angle(TAU * i as f64 / sides as f64) * radius).to_point()).collect()
}

/// A page of 100 mm, one user unit to the mm.
pub fn svg(body: &str) -> String {
    own_fonts();
    let namespaces = r#"xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink""#;
    format!(r#"<svg {namespaces} width="100mm" height="100mm" viewBox="0 0 100 100">{body}</svg>"#)
}

/// Read by the `dxf` crate.
pub fn load(text: &str) -> dxf::Drawing {
    dxf::Drawing::load(&mut text.as_bytes()).unwrap()
}

/// The lines, arcs and circles of model space. Fails on a curve.
pub fn dxf_segments(text: &str) -> Vec<Segment> {
    load(text).entities().flat_map(|entity| entity_segments(&entity.specific)).collect()
}

pub fn entity_segments(entity: &EntityType) -> Vec<Segment> {
    let point = |p: &dxf::Point| Point::new(p.x, p.y);
    let bulged = |vertices: Vec<(Point, f64)>, closed: bool| {
        let ends = vertices.iter().cycle().skip(1).take(vertices.len() - usize::from(!closed));
        let segment = |(&(start, bulge), &(end, _))| {
            if bulge == 0.0 { Segment::Line { start, end } } else { Segment::Arc { start, end, bulge } }
        };
        vertices.iter().zip(ends).map(segment).collect()
    };
    match entity {
        EntityType::Line(line) => vec![Segment::Line { start: point(&line.p1), end: point(&line.p2) }],
        EntityType::Circle(circle) => vec![Segment::Circle { center: point(&circle.center), radius: circle.radius }],
        EntityType::Arc(arc) => {
            let [start, end] = [arc.start_angle, arc.end_angle]
                .map(|angle| point(&arc.center) + Vec2::from_angle(angle.to_radians()) * arc.radius);
            vec![Segment::Arc {
                start,
                end,
                bulge: ((arc.end_angle - arc.start_angle).rem_euclid(360.0).to_radians() / 4.0).tan(),
            }]
        }
        EntityType::LwPolyline(line) => {
            bulged(line.vertices.iter().map(|v| (Point::new(v.x, v.y), v.bulge)).collect(), line.is_closed())
        }
        EntityType::Polyline(line) => {
            bulged(line.vertices().map(|v| (point(&v.location), v.bulge)).collect(), line.is_closed())
        }
        EntityType::Spline(_) | EntityType::Ellipse(_) => panic!("a curve is left"),
        _ => Vec::new(),
    }
}

/// The values of one group code, in the order of the file.
pub fn values(text: &str, code: i32) -> Vec<&str> {
    let lines: Vec<&str> = text.lines().collect();
    lines.chunks_exact(2).filter(|pair| pair[0].trim().parse() == Ok(code)).map(|pair| pair[1]).collect()
}

pub fn count(text: &str, entity: &str) -> usize {
    values(text, 0).into_iter().filter(|name| *name == entity).count()
}

#[track_caller]
pub fn assert_size(report: &Report, expected: [f64; 2]) {
    assert!((0..2).all(|i| (report.size_mm[i] - expected[i]).abs() < 1e-3), "{:?} is not {expected:?}", report.size_mm);
}

pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn json(&self) -> Vec<serde_json::Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

/// A scratch folder in which the real binary runs.
pub struct Shop(tempfile::TempDir);

impl Shop {
    /// Each entry is a path to create, and the fixture to copy there.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let shop = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(path, name)| shop.write(path, fixture_bytes(name)));
        shop
    }

    pub fn path(&self, path: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(path)
    }

    pub fn write(&self, path: impl AsRef<Path>, bytes: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(&path).parent().unwrap()).unwrap();
        std::fs::write(self.path(path), bytes).unwrap();
    }

    pub fn read(&self, path: &str) -> String {
        String::from_utf8_lossy(&std::fs::read(self.path(path)).unwrap()).into_owned()
    }

    /// Every file under `folder`, sorted.
    pub fn files(&self, folder: &str) -> Vec<String> {
        let entries = walkdir::WalkDir::new(self.path(folder)).sort_by_file_name().into_iter().flatten();
        let name = |entry: walkdir::DirEntry| {
            entry.path().strip_prefix(self.path(folder)).unwrap().to_string_lossy().replace('\\', "/")
        };
        entries.filter(|entry| entry.file_type().is_file()).map(name).collect()
    }

    pub fn command(&self, arguments: &str) -> std::process::Command {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_arcwise"));
        command.args(arguments.split_whitespace()).current_dir(self.path("")).env("ARCWISE_FONTS", own_fonts());
        for name in ["COLUMNS", "CLICOLOR_FORCE", "RAYON_NUM_THREADS"] {
            command.env_remove(name);
        }
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        self.pipe(arguments, b"")
    }

    pub fn pipe(&self, arguments: &str, input: &[u8]) -> Run {
        let output = assert_cmd::Command::from_std(self.command(arguments)).write_stdin(input).output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Run { status: output.status.code().unwrap(), stdout, stderr }
    }
}

pub fn pixels(text: &str) -> Vec<u8> {
    let mut pixmap = resvg::tiny_skia::Pixmap::new(378, 378).unwrap();
    resvg::render(&tree(text), resvg::tiny_skia::Transform::identity(), &mut pixmap.as_mut());
    pixmap.take()
}

pub fn tree(text: &str) -> resvg::usvg::Tree {
    resvg::usvg::Tree::from_str(text, &resvg::usvg::Options::default(), &resvg::usvg::Resolvers::default()).unwrap()
}

/// Made ready to cut, as DXF.
pub fn job(input: impl AsRef<[u8]>, change: impl FnOnce(&mut Options)) -> (String, Report) {
    convert(input, |options| {
        options.cut_ready = true;
        options.format = Some(Format::Dxf);
        change(options);
    })
}

pub fn check(input: impl Into<Vec<u8>>) -> arcwise::Inspection {
    arcwise::check(&arcwise::Input::from_bytes(input).unwrap(), &Options::default()).unwrap()
}

/// The file with a TABLES section of these entries.
pub fn with_tables(file: &str, entries: &str) -> String {
    file.replacen(
        "0\nSECTION\n2\nBLOCKS\n",
        &groups(&format!("0 SECTION 2 TABLES {entries} 0 ENDSEC 0 SECTION 2 BLOCKS")),
        1,
    )
}

pub fn circle(layer: &str, (x, y): (f64, f64), radius: f64) -> String {
    format!(" 0 CIRCLE 8 {layer} 10 {x} 20 {y} 40 {radius} ")
}

pub fn total_length(text: &str) -> f64 {
    dxf_segments(text).iter().map(crate::measure::length).sum()
}

/// The part of a DXF file from its entities on.
pub fn entities(text: &str) -> &str {
    text.split_once("ENTITIES").unwrap().1.trim_start_matches(['\r', '\n'])
}

/// The findings of one kind in a job.
pub fn findings_of(report: &Report, kind: arcwise::FindingKind) -> Vec<&arcwise::Finding> {
    report.findings.iter().flatten().filter(|finding| finding.kind == kind).collect()
}

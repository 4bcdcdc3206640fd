//! Drawings, made from a fixed seed.

use std::f64::consts::TAU;
use std::fmt::Write;

struct Random(u64);

impl Random {
    /// From 0 to 1.
    fn next(&mut self) -> f64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 11) as f64 / (1u64 << 53) as f64
    }
}

/// A file with these entities, each given by its name and its groups.
fn dxf(entities: impl Iterator<Item = (&'static str, String)>) -> String {
    let mut text = String::from("  0\nSECTION\n  2\nHEADER\n  9\n$ACADVER\n  1\nAC1015\n  9\n$INSUNITS\n 70\n4\n");
    text += "  9\n$HANDSEED\n  5\nF00000\n  0\nENDSEC\n  0\nSECTION\n  2\nENTITIES\n";
    for (index, (name, groups)) in entities.enumerate() {
        let layer = if groups.starts_with("  8\n") { "" } else { "  8\nCUT\n" };
        let _ = write!(text, "  0\n{name}\n  5\n{:X}\n100\nAcDbEntity\n{layer}{groups}", 0x100 + index);
    }
    text + "  0\nENDSEC\n  0\nEOF\n"
}

fn point(code: u32, (x, y): (f64, f64)) -> String {
    format!(" {code}\n{x:.10}\n {}\n{y:.10}\n {}\n0.0\n", code + 10, code + 20)
}

fn line(start: (f64, f64), end: (f64, f64)) -> (&'static str, String) {
    ("LINE", format!("100\nAcDbLine\n{}{}", point(10, start), point(11, end)))
}

fn circle(center: (f64, f64), radius: f64) -> (&'static str, String) {
    ("CIRCLE", format!("100\nAcDbCircle\n{} 40\n{radius}\n", point(10, center)))
}

fn spline(points: &[(f64, f64)]) -> (&'static str, String) {
    let count = points.len();
    let knots: String = (0..count + 4).map(|i| format!(" 40\n{}.0\n", i.clamp(3, count) - 3)).collect();
    let points: String = points.iter().map(|&at| point(10, at)).collect();
    ("SPLINE", format!("100\nAcDbSpline\n 70\n8\n 71\n3\n 72\n{}\n 73\n{count}\n 74\n0\n{knots}{points}", count + 4))
}

/// The corner of cell `index` on a grid of 20 mm.
fn cell(index: usize) -> (f64, f64) {
    ((index % 400) as f64 * 20.0, (index / 400) as f64 * 20.0)
}

/// Wavy splines of eight control points, about 600 bytes each.
pub fn many_splines(count: usize) -> String {
    let mut random = Random(1);
    dxf((0..count)
        .map(cell)
        .map(|(x, y)| spline(&(0..8).map(|i| (x + 2.0 * f64::from(i), y + 3.0 * random.next())).collect::<Vec<_>>())))
}

pub fn one_spline(control_points: usize) -> String {
    let mut random = Random(2);
    dxf([spline(&(0..control_points).map(|i| (2.0 * i as f64, 3.0 * random.next())).collect::<Vec<_>>())].into_iter())
}

pub fn one_polyline(vertices: usize) -> String {
    let vertex = |x: f64| format!(" 10\n{x:.6}\n 20\n{:.6}\n", 10.0 * (x / 7.0).sin() + 3.0 * (x / 2.3).sin());
    let groups: String = (0..vertices).map(|i| vertex(0.1 * i as f64)).collect();
    dxf([("LWPOLYLINE", format!("100\nAcDbPolyline\n 90\n{vertices}\n 70\n0\n{groups}"))].into_iter())
}

/// One outline of waves, each an arc in 20 facets, rounded to a tenth of a point.
pub fn chopped_waves(vertices: usize) -> String {
    const FACETS: usize = 20;
    let on_grid = |value: f64| (value * 720.0 / 25.4).round() * 25.4 / 720.0;
    let vertex = |index: usize| {
        let wave = index / FACETS;
        let angle = TAU / 2.0 * (index % FACETS) as f64 / FACETS as f64;
        let x = 10.0 * wave as f64 - 5.0 * angle.cos();
        let y = [5.0, -5.0][wave % 2] * angle.sin();
        format!(" 10\n{:.6}\n 20\n{:.6}\n", on_grid(x), on_grid(y))
    };
    let groups: String = (0..vertices).map(vertex).collect();
    dxf([("LWPOLYLINE", format!("100\nAcDbPolyline\n 90\n{vertices}\n 70\n0\n{groups}"))].into_iter())
}

/// A sine wave as a scanner measures it, with a point every 0.3 mm and 0.08 mm of noise.
pub fn scanned_waves(vertices: usize) -> String {
    let mut random = Random(5);
    let vertex = |index: usize| {
        let x = 0.3 * index as f64;
        let [x, y] = [x, 8.0 * (x / 18.0).sin()].map(|value| value + 0.16 * (random.next() - 0.5));
        format!(" 10\n{x:.4}\n 20\n{y:.4}\n")
    };
    let groups: String = (0..vertices).map(vertex).collect();
    dxf([("LWPOLYLINE", format!("100\nAcDbPolyline\n 90\n{vertices}\n 70\n0\n{groups}"))].into_iter())
}

/// A circle of radius 10 mm as a scanner traces it, with 0.03 mm of noise to either side.
pub fn noisy_outline(vertices: usize) -> String {
    let mut random = Random(4);
    let mut vertex = |angle: f64| {
        let radius = 9.97 + 0.06 * random.next();
        format!(" 10\n{:.4}\n 20\n{:.4}\n", radius * angle.cos(), radius * angle.sin())
    };
    let groups: String = (0..vertices).map(|i| vertex(TAU * i as f64 / vertices as f64)).collect();
    dxf([("LWPOLYLINE", format!("100\nAcDbPolyline\n 90\n{vertices}\n 70\n1\n{groups}"))].into_iter())
}

/// The edges of pentagons, in random order and direction.
pub fn shuffled_lines(count: usize) -> String {
    let mut random = Random(3);
    let corner = |(x, y): (f64, f64), i: usize| {
        (x + 8.0 * (TAU * (i % 5) as f64 / 5.0).cos(), y + 8.0 * (TAU * (i % 5) as f64 / 5.0).sin())
    };
    let mut order: Vec<(f64, usize)> = (0..count).map(|i| (random.next(), i)).collect();
    order.sort_by(|a, b| a.0.total_cmp(&b.0));
    dxf(order.into_iter().map(|(_, i)| line(corner(cell(i / 5), i + i % 2), corner(cell(i / 5), i + 1 - i % 2))))
}

/// Triangles with a hole each, about 500 bytes apiece.
pub fn nothing_to_convert(parts: usize) -> String {
    dxf((0..parts).map(cell).flat_map(|(x, y)| {
        let hole = circle((x + 4.0, y + 4.0), 2.0);
        [line((x, y), (x + 15.0, y)), line((x + 15.0, y), (x, y + 15.0)), line((x, y + 15.0), (x, y)), hole]
    }))
}

/// Triangles of one size, no two of which have their hole in the same place.
pub fn distinct_parts(parts: usize) -> String {
    dxf((0..parts).flat_map(|index| {
        let (x, y) = cell(index);
        let hole = circle((x + 2.0 + 0.05 * (index % 50) as f64, y + 2.0 + 0.05 * (index / 50) as f64), 1.0);
        [line((x, y), (x + 15.0, y)), line((x + 15.0, y), (x, y + 15.0)), line((x, y + 15.0), (x, y)), hole]
    }))
}

pub fn washers(count: usize) -> String {
    dxf((0..count).flat_map(|index| [8.0, 5.0].map(|radius| circle(cell(index), radius))))
}

/// The same, as the letters of one sign.
pub fn islands(count: usize) -> String {
    let rings = (0..count).flat_map(|index| [8.0, 5.0].map(|radius| circle(cell(index), radius)));
    dxf(rings.chain([circle((4000.0, 0.0), 4500.0)]))
}

pub fn concentric_circles(count: usize) -> String {
    dxf((1..=count).map(|i| circle((0.0, 0.0), 0.3 * i as f64)))
}

pub fn diagonal_hatching(count: usize) -> String {
    let side = 0.3 * count as f64;
    dxf((0..count).map(|i| line((0.3 * i as f64, 0.0), (0.3 * i as f64 + side, side))))
}

/// Long, thin parts side by side, whose boxes all overlap.
pub fn diagonal_strips(count: usize) -> String {
    let side = 20.0 * count as f64;
    dxf((0..count).map(|i| 20.0 * i as f64).flat_map(|x| {
        let corners = [(x, 0.0), (x + 6.0, 0.0), (x + 6.0 + side, side), (x + side, side)];
        [0, 1, 2, 3].map(|corner| line(corners[corner], corners[(corner + 1) % 4]))
    }))
}

/// Lines from one point.
pub fn star(count: usize) -> String {
    let tip = |angle: f64| (0.1 * count as f64 * angle.cos(), 0.1 * count as f64 * angle.sin());
    dxf((0..count).map(|i| line((0.0, 0.0), tip(TAU * i as f64 / count as f64))))
}

/// A triangle with a hole, on each of many layers.
pub fn one_shape_on_layers(count: usize) -> String {
    dxf((0..count).flat_map(|layer| {
        let shape = [
            line((0.0, 0.0), (15.0, 0.0)),
            line((15.0, 0.0), (0.0, 15.0)),
            line((0.0, 15.0), (0.0, 0.0)),
            circle((4.0, 4.0), 2.0),
        ];
        shape.map(|(name, groups)| (name, format!("  8\nL{layer}\n{groups}")))
    }))
}

fn svg(body: &str) -> String {
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="2000mm" height="2000mm" viewBox="0 0 2000 2000">{body}</svg>"#
    )
}

/// Black and white in turn, each on the one before.
pub fn nested_discs(count: usize) -> String {
    let disc = |index: usize| format!(r#"<circle r="{}" fill="{}"/>"#, count - index, ["black", "white"][index % 2]);
    svg(&(0..count).map(disc).collect::<String>())
}

/// Its teeth are 0.6 mm wide.
pub fn comb(teeth: usize) -> String {
    svg(&format!(r#"<path fill="none" stroke="red" d="M1 40{}v10H1Z"/>"#, "v-30h.6v30h1.4".repeat(teeth)))
}

pub fn wide_rings(count: usize) -> String {
    dxf((1..=count).map(|i| circle((0.0, 0.0), 5.0 * i as f64)))
}

/// Filled bars through one point. Each crosses each other four times, and there are about `crossings` in all.
pub fn sunburst(crossings: usize) -> String {
    let bars = (crossings / 2).isqrt();
    let bar = |index: usize| {
        let degrees = 180.0 * index as f64 / bars as f64;
        format!(r#"<path d="M-200-.2h400v.4h-400Z" transform="translate(500 500) rotate({degrees})"/>"#)
    };
    svg(&(0..bars).map(bar).collect::<String>())
}

/// A square of filled dots, under a ragged round clip with as many corners.
pub fn clipped_dots(count: usize) -> String {
    let mut random = Random(4);
    let columns = count.isqrt();
    let middle = 1.5 * columns as f64;
    let corner = |index: usize| {
        let angle = TAU * index as f64 / count as f64;
        let radius = 0.9 * middle + 0.3 * random.next();
        format!("{:.6} {:.6} ", middle + radius * angle.cos(), middle + radius * angle.sin())
    };
    let corners: String = (0..count).map(corner).collect();
    let dot = |index: usize| format!(r#"<circle cx="{}" cy="{}" r="1"/>"#, index % columns * 3, index / columns * 3);
    let dots: String = (0..count).map(dot).collect();
    svg(&format!(r#"<clipPath id="c"><path d="M{corners}Z"/></clipPath><g clip-path="url(#c)">{dots}</g>"#))
}

/// The names and texts of twelve sheets of 4 to 48 parts, each as a DXF and as an SVG. Half of the SVGs are filled.
pub fn stand_in_corpus() -> Vec<(String, String)> {
    let mut random = Random(5);
    let mut files = Vec::new();
    for sheet in 1..=12 {
        let parts: Vec<_> = (0..4 * sheet).map(|index| wavy_part(cell(index), &mut random)).collect();
        let splines = parts.iter().flatten().flat_map(|outline| outline.iter().map(|cubic| spline(cubic)));
        files.push((format!("sheet-{sheet}.dxf"), dxf(splines)));
        let paint = if sheet % 2 == 0 { r#"fill-rule="evenodd""# } else { r#"fill="none" stroke="red""# };
        let path =
            |part: &[Vec<Cubic>; 2]| format!(r#"<path {paint} d="{}{}"/>"#, path_data(&part[0]), path_data(&part[1]));
        files.push((format!("sheet-{sheet}.svg"), svg(&parts.iter().map(path).collect::<String>())));
    }
    files
}

type Cubic = [(f64, f64); 4];

/// A smooth outline and a hole in it, in the cell at a corner.
fn wavy_part((x, y): (f64, f64), random: &mut Random) -> [Vec<Cubic>; 2] {
    const CUBICS: usize = 8;
    [7.0, 2.5].map(|size| {
        let radii: [f64; CUBICS] = std::array::from_fn(|_| size * (1.0 + 0.25 * random.next()));
        // A vertex, or the end of its handle to one side.
        let place = |vertex: usize, side: f64| {
            let radius = radii[vertex % CUBICS];
            let (sine, cosine) = (TAU * (vertex % CUBICS) as f64 / CUBICS as f64).sin_cos();
            let handle = 0.27 * radius * side;
            (x + 10.0 + radius * cosine - handle * sine, y + 10.0 + radius * sine + handle * cosine)
        };
        (0..CUBICS).map(|i| [place(i, 0.0), place(i, 1.0), place(i + 1, -1.0), place(i + 1, 0.0)]).collect()
    })
}

fn path_data(outline: &[Cubic]) -> String {
    let pair = |&(x, y): &(f64, f64)| format!("{x:.6} {y:.6} ");
    let cubics: String = outline.iter().flat_map(|cubic| &cubic[1..]).map(pair).collect();
    format!("M{}C{cubics}Z", pair(&outline[0][0]))
}

/// Lines of fifty letters, which come to `count` in all.
pub fn lines_of_text(count: usize) -> String {
    let mut random = Random(9);
    dxf((0..count / 50).map(|row| {
        let letters: String = (0..50).map(|_| char::from(b'a' + (26.0 * random.next()) as u8)).collect();
        ("TEXT", format!("100\nAcDbText\n{} 40\n10\n  1\n{letters}\n", point(10, (0.0, 20.0 * row as f64))))
    }))
}

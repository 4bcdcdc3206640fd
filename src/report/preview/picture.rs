//! A scene as a still SVG image.

use std::fmt::Write;

use arcwise_formats::{SIGNATURE, xml_text};
use kurbo::Point;

use super::colors::{self, ARCS, DEVIATION, HOLDS, INPUT, LINES, MARKS, MATERIAL, TRAVEL};
use super::scene::{Layer, Scene, Step};
use crate::options::Severity;
use crate::report::verdict::Summary;

/// The picture's width, and the height that the tolerance is magnified to in it, in px.
const WIDTH: f64 = 900.0;
const TOOTH: f64 = 9.0;
const MARGIN: f64 = 24.0;
const ROW: f64 = 18.0;
/// The letters that fit in a row.
const COLUMNS: usize = 108;
/// With more paths, their numbers would hide them.
const MOST_NUMBERS: usize = 150;

/// Markup in the scene's coordinates.
struct Canvas<'a> {
    scene: &'a Scene,
    /// Px to a mm.
    scale: f64,
    out: String,
}

pub fn picture(scene: &Scene, title: &str, summary: &Summary) -> String {
    let size = scene.bounds.size();
    let scale = (WIDTH - 2.0 * MARGIN) / size.width.max(size.height * 1.4).max(scene.tolerance);
    let mut canvas = Canvas { scene, scale, out: String::new() };
    let key = canvas.outlines() + canvas.job();
    for finding in summary.findings.unwrap_or_default() {
        let at = scene.place(Point::new(finding.at[0], finding.at[1]));
        let color = colors::of_severity(finding.severity);
        let (radius, width) = (8.0 / scale, 2.0 / scale);
        let _ = writeln!(
            canvas.out,
            r#"<circle cx="{}" cy="{}" r="{radius}" stroke="{color}" stroke-width="{width}"/>"#,
            at.x, at.y
        );
    }

    let heading = format!(r#"<tspan font-weight="bold">{}</tspan>  {key}"#, xml_text(title));
    let rows: Vec<String> = std::iter::once(heading).chain(summary.to_string().lines().flat_map(wrapped)).collect();
    let middle = MARGIN + size.height * scale / 2.0;
    let below = 2.0 * MARGIN + size.height * scale + ROW / 2.0;
    let row = |(row, text): (usize, &String)| {
        let y = below + ROW * row as f64;
        format!("<text x=\"{MARGIN}\" y=\"{y:.0}\" fill=\"{LINES}\" xml:space=\"preserve\">{text}</text>\n")
    };
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" font-family="monospace" font-size="13">
<!-- {SIGNATURE} -->
<rect width="100%" height="100%" fill="#fff"/>
<g transform="translate({} {middle:.2}) scale({scale})" fill="none" stroke-linecap="round" stroke-linejoin="round">
{}</g>
{}</svg>
"##,
        WIDTH / 2.0,
        canvas.out,
        rows.iter().enumerate().map(row).collect::<String>(),
        height = (below + ROW * (rows.len() + 1) as f64).ceil()
    )
}

fn wrapped(line: &str) -> Vec<String> {
    let mut rows = vec![String::new()];
    for word in line.split_inclusive(' ') {
        match rows.last_mut() {
            Some(row) if row.chars().count() + word.chars().count() <= COLUMNS => row.push_str(word),
            _ => rows.push(format!("{:13}{word}", "")),
        }
    }
    rows.iter().map(|row| xml_text(row)).collect()
}

impl Canvas<'_> {
    fn stroke(&mut self, color: &str, px: f64, data: &str) {
        if !data.is_empty() {
            let _ = writeln!(self.out, r#"<path stroke="{color}" stroke-width="{:.6}" d="{data}"/>"#, px / self.scale);
        }
    }

    /// Returns the key to what was drawn.
    fn outlines(&mut self) -> String {
        let scene = self.scene;
        let all = |part: &dyn Fn(&Layer) -> String| scene.layers.values().map(part).collect::<String>();
        let line = |ends: [Point; 2]| format!("M{}", scene.numbers(ends));
        let dots = |points: &[Point]| points.iter().map(|&point| line([point; 2])).collect::<String>();
        let magnification = TOOTH / (self.scale * scene.tolerance);
        let comb =
            all(&|layer| layer.comb.iter().map(|&(point, away)| line([point, point + away * magnification])).collect());
        let marks = all(&|layer| layer.marks.data.clone());
        let mut key = format!(r#"lines <tspan fill="{ARCS}">arcs</tspan>"#);
        if !scene.material.data.is_empty() {
            let _ = writeln!(self.out, r#"<path fill="{MATERIAL}" d="{}"/>"#, scene.material.data);
        }
        self.stroke(INPUT, 5.0, &all(&|layer| layer.input.data.clone()));
        if !scene.holds.is_empty() {
            self.stroke(HOLDS, 8.0, &dots(&scene.holds));
            key += &format!(r#" <tspan fill="{HOLDS}">tabs and bridges</tspan>"#);
        }
        if scene.steps.is_empty() && !comb.is_empty() {
            self.stroke(DEVIATION, 0.8, &comb);
            key += &format!(r#" <tspan fill="{DEVIATION}">deviation × {magnification:.0}</tspan>"#);
        }
        if !marks.is_empty() {
            self.stroke(MARKS, 1.5, &marks);
            key += &format!(r#" <tspan fill="{MARKS}">marks</tspan>"#);
        }
        self.stroke(LINES, 1.5, &all(&|layer| layer.lines.data.clone()));
        self.stroke(ARCS, 1.5, &all(&|layer| layer.arcs.data.clone()));
        if scene.steps.is_empty() {
            self.stroke(LINES, 4.5, &all(&|layer| dots(&layer.joints)));
            key += " • joints";
        }
        self.stroke(colors::of_severity(Severity::Error), 6.0, &all(&|layer| dots(&layer.open_ends)));
        key
    }

    /// Returns the key to what was drawn.
    fn job(&mut self) -> &'static str {
        let (scene, scale) = (self.scene, self.scale);
        let path = |points: &[Point]| format!("M{}", scene.numbers(points.iter().copied()));
        let arrow = |Step { arrow, .. }: &Step| {
            let back = arrow.tangent * (-7.0 / scale);
            let side = arrow.tangent.turn_90() * (4.0 / scale);
            path(&[arrow.point + back + side, arrow.point, arrow.point + back - side])
        };
        let between = |pair: &[Step]| path(&[&[pair[0].ends[1]], &pair[1].via[..], &[pair[1].ends[0]]].concat());
        let travel: String = scene.steps.windows(2).map(between).collect();
        self.stroke(TRAVEL, 0.7, &travel);
        self.stroke(
            TRAVEL,
            1.5,
            &scene.steps.iter().filter(|step| step.length * scale > 20.0).map(arrow).collect::<String>(),
        );
        self.stroke(TRAVEL, 5.0, &scene.steps.iter().map(|step| path(&[step.ends[0]; 2])).collect::<String>());
        if scene.steps.len() <= MOST_NUMBERS {
            for (step, number) in scene.steps.iter().zip(1..) {
                let Point { x, y } = step.ends[0];
                let place = format!("translate({x:.4} {y:.4}) scale({})", scale.recip());
                let _ = writeln!(
                    self.out,
                    r#"<text transform="{place}" x="4" y="-4" font-size="11" fill="{TRAVEL}">{number}</text>"#
                );
            }
        }
        if scene.steps.is_empty() { "" } else { " • starts and travel" }
    }
}

pub fn thumbnail(scene: &Scene) -> String {
    let side = scene.bounds.size().max_side().max(scene.tolerance) * 1.06;
    let data: String = scene.layers.values().map(|layer| layer.arcs.data.as_str()).collect();
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="96" height="96" viewBox="{0} {0} {side} {side}"><path fill="none" stroke="{ARCS}" stroke-width="{1}" d="{data}"/></svg>"#,
        -side / 2.0,
        side / 110.0
    )
}

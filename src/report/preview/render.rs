//! A scene as markup. Users' text goes in escaped, and never into a script.

use std::fmt::Write;

use kurbo::Point;

use super::scene::{Layer, Preview, Scene};
use crate::formats::{SIGNATURE, xml_text};
use crate::report::finding::Finding;

const INPUT: &str = "#cfd6de";
const LINES: &str = "#1b1f24";
const ARCS: &str = "#0969da";
const DEVIATION: &str = "#e8890c";
const FINDING: &str = "#d1242f";
/// The page lists no more findings than this; all are pinned.
const LISTED_FINDINGS: usize = 2000;
/// The still picture's width, and the height that the tolerance is magnified to in it, in px.
const WIDTH: f64 = 900.0;
const TOOTH: f64 = 9.0;
const MARGIN: f64 = 24.0;
const ROW: f64 = 18.0;

impl Scene {
    pub fn render(&self, kind: Preview, title: &str, summary: &str, findings: &[Finding]) -> String {
        match kind {
            Preview::Page => self.page(title, summary, findings),
            Preview::Picture => self.picture(title, summary, findings),
            Preview::Thumbnail => self.thumbnail(),
        }
    }

    fn numbers(&self, points: impl Iterator<Item = Point>) -> String {
        points.map(|point| format!("{:.digits$} {:.digits$} ", point.x, point.y, digits = self.decimals)).collect()
    }

    fn page(&self, title: &str, summary: &str, findings: &[Finding]) -> String {
        let mut layers = String::new();
        for (name, layer) in &self.layers {
            let comb = layer.comb.iter().flat_map(|&(point, away)| [point, (away / self.tolerance).to_point()]);
            let _ = writeln!(
                layers,
                r#"<label><input type="checkbox" class="layer" checked data-input="{}" data-lines="{}" data-arcs="{}" data-joints="{}" data-comb="{}">{}</label>"#,
                layer.input.data,
                layer.lines.data,
                layer.arcs.data,
                self.numbers(layer.joints.iter().copied()),
                self.numbers(comb),
                xml_text(name)
            );
        }
        let place = |finding: &Finding| self.place(Point::new(finding.at[0], finding.at[1]));
        let entry = |finding: &Finding| {
            let (layer, at) = (xml_text(&finding.layer), self.numbers([place(finding)].into_iter()));
            format!(
                "<button class=\"finding\" data-at=\"{at}\" title=\"{}\"><b>{}</b> {layer} {finding}</button>\n",
                finding.hint, finding.kind
            )
        };
        let (center, size) = (self.bounds.center(), self.bounds.size());
        let slots = [
            ("title", xml_text(title)),
            ("summary", summary.lines().map(xml_text).collect::<Vec<_>>().join("\n")),
            ("frame", format!("{} {} {} {} {}", center.x, center.y, size.width, size.height, self.tolerance)),
            (
                "colors",
                format!("--input:{INPUT};--lines:{LINES};--arcs:{ARCS};--deviation:{DEVIATION};--finding:{FINDING};"),
            ),
            ("layers", layers),
            ("pins", self.numbers(findings.iter().map(place))),
            ("findings", findings.iter().take(LISTED_FINDINGS).map(entry).collect()),
            ("script", include_str!("viewer.js").into()),
        ];
        // One pass over the template, so that a slot's name in a user's text is not filled in.
        let fill = |(index, part): (usize, &'static str)| {
            slots.iter().find(|(name, _)| index % 2 == 1 && *name == part).map_or(part, |(_, text)| text)
        };
        include_str!("page.html").split("@@").enumerate().map(fill).collect()
    }

    fn picture(&self, title: &str, summary: &str, findings: &[Finding]) -> String {
        let size = self.bounds.size();
        let scale = (WIDTH - 2.0 * MARGIN) / size.width.max(size.height * 1.4).max(self.tolerance);
        let (middle, below) = (MARGIN + size.height * scale / 2.0, 2.0 * MARGIN + size.height * scale + ROW / 2.0);
        let height = (below + ROW * (summary.lines().count() + 2) as f64).ceil();
        let mut out = format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" font-family="monospace" font-size="13">
<!-- {SIGNATURE} -->
<rect width="100%" height="100%" fill="#fff"/>
<g transform="translate({} {middle:.2}) scale({scale})" fill="none" stroke-linecap="round" stroke-linejoin="round">
"##,
            WIDTH / 2.0
        );
        let mut stroke = |color: &str, px: f64, data: String| {
            if !data.is_empty() {
                let _ = writeln!(out, r#"<path stroke="{color}" stroke-width="{:.6}" d="{data}"/>"#, px / scale);
            }
        };
        let all = |part: &dyn Fn(&Layer) -> String| self.layers.values().map(part).collect::<String>();
        let magnification = TOOTH / (scale * self.tolerance);
        let line = |ends: [Point; 2]| format!("M{}", self.numbers(ends.into_iter()));
        let comb =
            all(&|layer| layer.comb.iter().map(|&(point, away)| line([point, point + away * magnification])).collect());
        let has_comb = !comb.is_empty();
        stroke(INPUT, 5.0, all(&|layer| layer.input.data.clone()));
        stroke(DEVIATION, 0.8, comb);
        stroke(LINES, 1.5, all(&|layer| layer.lines.data.clone()));
        stroke(ARCS, 1.5, all(&|layer| layer.arcs.data.clone()));
        stroke(LINES, 4.5, all(&|layer| layer.joints.iter().map(|&joint| line([joint, joint])).collect()));
        for pin in findings.iter().map(|finding| self.place(Point::new(finding.at[0], finding.at[1]))) {
            let _ = writeln!(
                out,
                r#"<circle cx="{}" cy="{}" r="{}" stroke="{FINDING}" stroke-width="{}"/>"#,
                pin.x,
                pin.y,
                8.0 / scale,
                2.0 / scale
            );
        }
        let key = if has_comb {
            format!(r#" <tspan fill="{DEVIATION}">deviation × {magnification:.0}</tspan>"#)
        } else {
            String::new()
        };
        let heading = format!(
            r#"<tspan font-weight="bold">{}</tspan>  lines <tspan fill="{ARCS}">arcs</tspan> • joints{key}"#,
            xml_text(title)
        );
        out += "</g>\n";
        for (row, text) in std::iter::once(heading).chain(summary.lines().map(xml_text)).enumerate() {
            let _ = writeln!(
                out,
                r#"<text x="{MARGIN}" y="{:.0}" fill="{LINES}" xml:space="preserve">{text}</text>"#,
                below + ROW * row as f64
            );
        }
        out + "</svg>\n"
    }

    fn thumbnail(&self) -> String {
        let side = self.bounds.size().max_side().max(self.tolerance) * 1.06;
        let data: String = self.layers.values().map(|layer| layer.arcs.data.as_str()).collect();
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="96" height="96" viewBox="{0} {0} {side} {side}"><path fill="none" stroke="{ARCS}" stroke-width="{1}" d="{data}"/></svg>"#,
            -side / 2.0,
            side / 110.0
        )
    }
}

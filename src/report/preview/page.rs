//! A scene as an HTML page. The script in it reads everything from data attributes.

use std::collections::BTreeSet;
use std::fmt::Write;

use arcwise_formats::xml_text;
use kurbo::Point;

use super::scene::{Scene, Step};
use crate::options::Severity;
use crate::report::Finding;
use crate::report::verdict::{Summary, grouped, verdict};

/// The page lists no more findings of a kind than this; all are pinned.
const LISTED_FINDINGS: usize = 300;
/// A longer list starts folded.
const SHORT_LIST: usize = 8;
const LABEL_WIDTH: usize = 11;

pub fn page(scene: &Scene, title: &str, summary: &Summary) -> String {
    let (center, size) = (scene.bounds.center(), scene.bounds.size());
    let findings = summary.findings.unwrap_or_default();
    let worst = findings.iter().filter(|finding| !finding.ignored).map(|finding| finding.severity).max();
    let slots = [
        ("title", xml_text(title)),
        ("verdict", summary.findings.map(verdict).unwrap_or_default()),
        ("worst", worst.unwrap_or(Severity::Note).to_string()),
        ("summary", summary.lines.iter().map(|line| summary_row(&summary.said(line))).collect()),
        ("frame", format!("{} {} {} {} {}", center.x, center.y, size.width, size.height, scene.tolerance)),
        ("theme", include_str!("../theme.css").into()),
        ("layers", layers(scene)),
        ("material", scene.material.data.clone()),
        ("holds", scene.numbers(scene.holds.iter().copied())),
        ("steps", scene.steps.iter().map(|own| step(scene, own)).collect()),
        ("findings", grouped(findings).iter().map(|group| finding_group(scene, group, summary)).collect()),
        ("script", include_str!("viewer.js").into()),
    ];
    // One pass over the template, so that a slot's name in a user's text is not filled in.
    let fill = |(index, part): (usize, &'static str)| {
        slots.iter().find(|(name, _)| index % 2 == 1 && *name == part).map_or(part, |(_, text)| text)
    };
    include_str!("page.html").split("@@").enumerate().map(fill).collect()
}

/// A line of a summary has its label in the first columns.
fn summary_row(line: &str) -> String {
    let (label, text) = line.split_at_checked(LABEL_WIDTH).unwrap_or(("", line));
    format!("<dt>{}</dt><dd>{}</dd>\n", xml_text(label), xml_text(text))
}

fn layers(scene: &Scene) -> String {
    let mut out = String::new();
    for (name, layer) in &scene.layers {
        let comb = layer.comb.iter().flat_map(|&(point, away)| [point, (away / scene.tolerance).to_point()]);
        let _ = writeln!(
            out,
            r#"<label><input type="checkbox" class="layer" checked data-input="{}" data-lines="{}" data-arcs="{}" data-marks="{}" data-joints="{}" data-ends="{}" data-comb="{}">{}</label>"#,
            layer.input.data,
            layer.lines.data,
            layer.arcs.data,
            layer.marks.data,
            scene.numbers(layer.joints.iter().copied()),
            scene.numbers(layer.open_ends.iter().copied()),
            scene.numbers(comb),
            xml_text(name)
        );
    }
    out
}

fn step(scene: &Scene, Step { pen, ends, via, length, arrow, is_mark }: &Step) -> String {
    let numbers = scene.numbers([ends[0], ends[1], arrow.point]);
    let via = scene.numbers(via.iter().copied());
    format!("{numbers}{:.3} {length:.3} {}|{}|{via};", arrow.tangent.atan2(), u8::from(*is_mark), pen.data)
}

fn finding_group(scene: &Scene, group: &[&Finding], summary: &Summary) -> String {
    let place = |finding: &&Finding| scene.place(Point::new(finding.at[0], finding.at[1]));
    let Finding { kind, severity, ignored, .. } = group[0];
    let entry = |finding: &&Finding| {
        let layer = xml_text(&finding.layer);
        let at = scene.numbers([place(finding)]);
        format!(
            "<button class=\"finding\" data-at=\"{at}\" title=\"{}\">{layer} {finding}</button>\n",
            xml_text(&summary.said(finding.hint))
        )
    };
    let hints: BTreeSet<String> = group.iter().map(|finding| summary.said(finding.hint)).collect();
    format!(
        r#"<details class="group {severity}"{}><summary><label><input type="checkbox" checked data-severity="{severity}" data-pins="{}">{} × {kind}</label> <small>{severity}{}</small></summary><p>{}</p>{}</details>"#,
        if group.len() <= SHORT_LIST && *severity > Severity::Note { " open" } else { "" },
        scene.numbers(group.iter().map(place)),
        group.len(),
        if *ignored { ", ignored" } else { "" },
        xml_text(&Vec::from_iter(hints).join("; or ")),
        group.iter().take(LISTED_FINDINGS).map(entry).collect::<String>()
    )
}

//! `--report FILE.html`: one page that works offline, with a row and a packed preview for each file.

use std::io::Write;

use arcwise_drawing::counted;
use arcwise_formats::xml_text;
use base64::Engine;

use super::row::{Rank, Row};

const TEMPLATE: &str = include_str!("table_page.html");

impl Rank {
    fn words(self) -> &'static str {
        match self {
            Self::Failed => "failed",
            Self::NotReady => "not ready to cut",
            Self::Doubtful => "to look at",
            Self::Ready => "ready to cut",
            Self::Done => "done",
        }
    }
}

/// What stands before the rows and after them. `ranks` are those of all rows, in order.
pub fn frame(ranks: &[Rank], remarks: &[String]) -> [String; 2] {
    let filter = |alike: &[Rank]| {
        let rank = alike[0];
        format!(
            r#"<button class="{rank:?}" value="{rank:?}" aria-pressed="false">{} {}</button>"#,
            alike.len(),
            rank.words()
        )
    };
    let filters: String = ranks.chunk_by(|a, b| a == b).map(filter).collect();
    let all = format!(r#"<button value="" aria-pressed="true">{}</button>"#, counted(ranks.len(), "file"));
    let remarks: String = remarks.iter().map(|remark| format!("<li>{}</li>", xml_text(remark))).collect();
    let (start, end) = TEMPLATE.split_once("@@rows@@").unwrap_or_default();
    [
        start
            .replace("@@theme@@", include_str!("../report/theme.css"))
            .replace("@@filters@@", &(all + &filters))
            .replace("@@remarks@@", &remarks),
        end.replace("@@script@@", include_str!("table_page.js")),
    ]
}

/// A row without its end, which [`row_end`] gives.
pub fn row_start(row: &Row) -> String {
    let text = |column: &str| xml_text(row.get(column));
    let number = |column: &str| row.get(column).parse::<f64>().ok();
    // The script sorts by `data-value`.
    let figure = |value: Option<f64>, shown: &dyn Fn(f64) -> String| match value {
        Some(value) => format!(r#"<td class="figure" data-value="{value}">{}</td>"#, shown(value)),
        None => r#"<td class="figure"></td>"#.into(),
    };
    let height = number("height_mm").unwrap_or_default();
    let distinct = number("distinct_parts").filter(|&distinct| Some(distinct) < number("parts"));
    let distinct = distinct.map(|count| format!("<small>{count} distinct</small>")).unwrap_or_default();
    let figures = [
        figure(number("width_mm"), &|width| {
            format!(r#"{width:.1} × {height:.1}<small title="{0}">{0}</small>"#, text("units"))
        }),
        figure(number("parts"), &|parts| format!("{parts}{distinct}")),
        figure(number("area_mm2"), &|area| format!("{:.1}", area / 100.0)),
        figure(number("cut_length_mm"), &|length| format!("{:.2}", length / 1000.0)),
        figure(number("pierces"), &|pierces| pierces.to_string()),
        figure(number("mark_length_mm"), &|length| format!("{:.2}", length / 1000.0)),
        figure(number("segments"), &|segments| segments.to_string()),
    ];

    let left_out = Some(text("left_out")).filter(|list| !list.is_empty()).map(|list| format!("left out: {list}"));
    let assumes = Some(text("assumes")).filter(|list| !list.is_empty() && row.rank != Rank::Ready);
    let notes = [text("error"), text("findings"), text("warnings")].into_iter().filter(|note| !note.is_empty());
    let notes = notes.chain(assumes.map(|list| format!("assumed: {list}"))).chain(left_out);
    let questions = Some(text("questions"))
        .filter(|all| !all.is_empty())
        .map(|all| format!("<details><summary>Questions for the customer</summary>{all}</details>"));
    let notes: String =
        questions.into_iter().chain(notes.map(|note| format!(r#"<small title="{note}">{note}</small>"#))).collect();
    let notes = notes + &part_table(&row.parts);
    let result = ["verdict", "status"].into_iter().map(text).find(|text| !text.is_empty());
    let age = if row.get("status") == "skipped" { " (up to date)" } else { "" };
    format!(
        r#"<tr class="{:?}"><td class="picture">{}</td><td><span class="name">{}</span><small>{}{age}</small></td><td data-value="{}"><b>{}</b>{notes}</td>{}"#,
        row.rank,
        row.pictures.thumbnail,
        text("input"),
        text("output"),
        row.rank as u8,
        result.unwrap_or_default(),
        figures.concat()
    )
}

fn part_table(parts: &[Row]) -> String {
    let line = |part: &Row| {
        let number = |column: &str| part.get(column).parse::<f64>().unwrap_or_default();
        let name = part.get("output").rsplit(['/', '\\']).next().unwrap_or_default();
        format!(
            "<li>{} × {}: {:.1} × {:.1} mm, {:.1} cm², {:.2} m of cut, {}</li>",
            part.get("copies"),
            xml_text(name),
            number("width_mm"),
            number("height_mm"),
            number("area_mm2") / 100.0,
            number("cut_length_mm") / 1000.0,
            counted(number("pierces") as usize, "pierce")
        )
    };
    let (count, lines) = (counted(parts.len(), "distinct part"), parts.iter().map(line).collect::<String>());
    if parts.is_empty() {
        String::new()
    } else {
        format!("<details><summary>{count}</summary><ul>{lines}</ul></details>")
    }
}

/// The last cell holds the preview, packed. A row whose preview does not fit in the page ends with that of "".
pub fn row_end(preview: &str) -> String {
    if preview.is_empty() {
        return "<td></td></tr>\n".into();
    }
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    // Only the stream can fail, and a vector does not.
    let packed = packer.write_all(preview.as_bytes()).and_then(|()| packer.finish()).unwrap_or_default();
    let packed = base64::engine::general_purpose::STANDARD.encode(packed);
    format!("<td><button class=\"open\" data-page=\"{packed}\">Preview</button></td></tr>\n")
}

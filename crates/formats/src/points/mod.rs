//! Lists of points, with or without tangents, as spreadsheets and people save them.
//!
//! `table` finds the rows and cells, and `columns` which of them are x, y and the tangent. The points then become one
//! contour. Without tangents that is a polygon, which the fit takes as samples of a curve.

mod columns;
mod table;

use std::f64::consts::PI;

use arcwise_drawing::{Drawing, Error, Notes, Scale};
use arcwise_geom::{pieces_through, tight_bends, turn, unit};
use kurbo::{Point, Vec2};
use table::{Row, Table, at_line};

use super::interface::{Head, InputFormat, Loaded, ReadSettings};
use super::unicode::decode_text;

pub struct Points;

impl InputFormat for Points {
    fn name(&self) -> &'static str {
        "points"
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["csv", "tsv", "txt", "dat"]
    }

    /// A list of points has no mark of its own.
    fn recognises(&self, head: &Head) -> bool {
        head.is_name_fitting && !head.text.contains('\0')
    }

    fn holds_samples(&self) -> bool {
        true
    }

    fn read<'a>(&self, bytes: &'a [u8], settings: &ReadSettings) -> Result<Loaded<'a>, Error> {
        Ok(Loaded::extracted(read(bytes, settings)?))
    }
}

fn read(bytes: &[u8], settings: &ReadSettings) -> Result<Drawing, Error> {
    let text = decode_text(bytes);
    let mut notes = Notes::default();
    let table = Table::parse(&text, &mut notes)?;
    let columns = columns::choose(&table, &mut notes)?;
    let scale = match settings.units {
        Some(unit) => Scale::given(unit),
        None => columns::scale(&table, &columns)?,
    };
    let mut samples = Vec::with_capacity(table.rows.len());
    for row in &table.rows {
        if let Some(word) = table.summary_word(row, &columns) {
            notes.take_as_usual(format!(
                "line {} is taken as a summary, not a point, as it says \"{word:.40}\"",
                row.line
            ));
            notes.leave_out("summary row", 1);
            continue;
        }
        match sample(&table, row, &columns) {
            Ok(sample) => samples.push(sample),
            Err(error) => notes.fail_or_skip(settings.skip_invalid, || error)?,
        }
    }
    notes.count_read("point", samples.len());
    let mut samples = in_airfoil_order(samples);
    samples.iter_mut().for_each(|sample| sample.point = (sample.point.to_vec2() * scale.mm_per_unit).to_point());
    let poses: Vec<_> = samples.iter().map(|sample| (sample.point, sample.tangent)).collect();
    let pieces = pieces_through(&poses)
        .map_err(|(index, flaw)| at_line(samples.get(index).map_or(1, |sample| sample.line), flaw.to_string()))?;
    let inner_turns = pieces.windows(2).map(|pair| turn(pair[0].end_tangent(), pair[1].start_tangent()));
    let turns: Vec<f64> = inner_turns.chain([PI]).collect();
    let corner_angle = settings.corner_angle.to_radians();
    let sharp = turns[..turns.len() - 1].iter().filter(|turn| turn.abs() > corner_angle).count();
    let corners = sharp.saturating_sub(tight_bends(&turns, corner_angle).len());
    if corners > 0 && samples[0].tangent.is_none() {
        notes.remark(format!("points that turn by more than --corner-angle are kept as corners: {corners}"));
    }
    Ok(Drawing { notes, ..Drawing::of_paths([pieces], scale) })
}

#[derive(Clone, Copy)]
struct Sample {
    /// Where it stands in its list, for errors.
    line: usize,
    point: Point,
    /// A unit vector.
    tangent: Option<Vec2>,
}

fn sample(table: &Table, row: &Row, columns: &[usize]) -> Result<Sample, Error> {
    if row.cells.len() > table.width || columns.iter().any(|&column| column >= row.cells.len()) {
        return Err(at_line(row.line, format!("expected {} values, but found {}", table.width, row.cells.len())));
    }
    let pair = |first: usize| {
        Ok::<_, Error>(Vec2::new(table.number(row, columns[first])?, table.number(row, columns[first + 1])?))
    };
    let point = pair(0)?.to_point();
    let tangent = match columns.len() {
        4 => Some(unit(pair(2)?).ok_or_else(|| at_line(row.line, "the tangent is zero, so it has no direction"))?),
        _ => None,
    };
    Ok(Sample { line: row.line, point, tangent })
}

/// Lednicer's airfoil files start with the sizes of both surfaces, and list each from the leading edge.
fn in_airfoil_order(samples: Vec<Sample>) -> Vec<Sample> {
    let [Sample { point: counts, tangent: None, .. }, rest @ ..] = &samples[..] else { return samples };
    let are_counts = [counts.x, counts.y].iter().all(|count| *count >= 2.0 && count.fract() == 0.0)
        && counts.x + counts.y == rest.len() as f64;
    if !are_counts || rest[0].point.x != rest[counts.x as usize].point.x {
        return samples;
    }
    let (upper, lower) = rest.split_at(counts.x as usize);
    upper.iter().rev().chain(lower).copied().collect()
}

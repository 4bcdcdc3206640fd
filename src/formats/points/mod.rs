//! Lists of points, with or without tangents, as spreadsheets and people save them.

mod table;

use kurbo::{Point, Vec2};

use super::interface::{Head, InputFormat, Loaded, ReadSettings};
use super::unicode::decode_text;
use crate::drawing::{Drawing, Notes, Scale};
use crate::error::Error;
use crate::geometry::{Piece, Pose, blended_cubic, turn, unit};
use crate::options::{Polylines, Unit};
use table::{Row, Table, at_line, name_and_unit};

const COLUMN_NAMES: [&[&str]; 4] = [
    &["x", "x/c", "px", "xcoord", "xcoordinate"],
    &["y", "y/c", "py", "ycoord", "ycoordinate"],
    &["tx", "dx"],
    &["ty", "dy"],
];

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

    fn default_polylines(&self) -> Polylines {
        Polylines::Smooth
    }

    fn read<'a>(&self, bytes: &'a [u8], settings: &ReadSettings) -> Result<Loaded<'a>, Error> {
        Ok(Loaded { drawing: read(bytes, settings)?, editor: None })
    }
}

fn read(bytes: &[u8], settings: &ReadSettings) -> Result<Drawing, Error> {
    let text = decode_text(bytes);
    let mut notes = Notes::default();
    let table = Table::parse(&text, &mut notes)?;
    let (columns, named_unit) = columns(&table, &mut notes)?;
    let scale = match (settings.units, named_unit) {
        (Some(unit), _) => Scale::given(unit),
        (None, Some(unit)) => Scale::of_unit(unit, "the header"),
        (None, None) => Scale::guessed(1.0, "mm assumed, as a list of points states no unit"),
    };
    let mut samples = Vec::with_capacity(table.rows.len());
    for row in &table.rows {
        if let Some(word) = table.summary_word(row, &columns) {
            notes.warn(format!("line {} is taken as a summary, not a point, as it says \"{word:.40}\"", row.line));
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
    let pieces = pieces_through(&samples).map_err(|(line, cause)| at_line(line, cause))?;
    let is_corner = |pair: &&[Piece]| {
        turn(pair[0].end_tangent(), pair[1].start_tangent()).abs().to_degrees() > settings.corner_angle
    };
    let corners = pieces.windows(2).filter(is_corner).count();
    if corners > 0 && samples[0].tangent.is_none() {
        notes.warn(format!("points that turn by more than --corner-angle are kept as corners: {corners}"));
    }
    Ok(Drawing { notes, ..Drawing::of_paths([pieces], scale) })
}

#[derive(Clone, Copy)]
pub struct Sample {
    /// Where it stands in its list, for errors.
    pub line: usize,
    pub point: Point,
    /// A unit vector.
    pub tangent: Option<Vec2>,
}

/// Which columns hold x, y and perhaps tx and ty, and the unit that their names give.
fn columns(table: &Table, notes: &mut Notes) -> Result<(Vec<usize>, Option<Unit>), Error> {
    let names: Vec<(String, String)> =
        table.header.iter().flat_map(|row| &row.cells).map(|cell| name_and_unit(cell)).collect();
    let positions =
        |wanted: &[&str]| (0..names.len()).filter(|&i| wanted.contains(&names[i].0.as_str())).collect::<Vec<_>>();
    let found = COLUMN_NAMES.map(positions);
    let line = table.header.as_ref().unwrap_or(&table.rows[0]).line;
    if found.iter().any(|positions| positions.len() > 1) {
        return Err(at_line(line, "two columns have the same name, so it is ambiguous which to take"));
    }
    let columns: Vec<usize> = found.iter().flatten().copied().collect();
    let is_named = matches!(found.each_ref().map(Vec::len), [1, 1, 0, 0] | [1, 1, 1, 1]);
    if is_named
        && !(columns == [0, 1]
            && table.width == 4
            && names[2..].iter().all(|(name, _)| name.contains(['t', 'd']) && name.contains(['x', 'y'])))
    {
        for (_, (name, _)) in names.iter().enumerate().filter(|(i, (name, _))| !columns.contains(i) && !name.is_empty())
        {
            notes.warn(format!("the column \"{name}\" is not used"));
        }
        let units = [
            ("mm", Unit::Mm),
            ("cm", Unit::Cm),
            ("m", Unit::M),
            ("um", Unit::Um),
            ("in", Unit::In),
            ("inch", Unit::In),
        ];
        let written = &names[columns[0]].1;
        let unit = units.into_iter().find(|(name, _)| name == written).map(|(_, unit)| unit);
        return Ok((columns, unit));
    }
    let is_third_zero = || table.rows.iter().all(|row| table.number(row, 2).is_ok_and(|value| value == 0.0));
    match table.width {
        _ if !is_named && found.iter().enumerate().any(|(i, at)| at.iter().any(|&at| at != i)) => {
            Err(at_line(line, "the header must name x and y, or x, y, tx and ty"))
        }
        2 | 4 => Ok(((0..table.width).collect(), None)),
        3 if is_third_zero() => Ok((vec![0, 1], None)),
        width => Err(at_line(
            line,
            format!("{width} columns are ambiguous: give x y or x y tx ty, or a header that names them"),
        )),
    }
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

/// A point given twice with two tangents is a corner.
pub fn pieces_through(samples: &[Sample]) -> Result<Vec<Piece>, (usize, &'static str)> {
    let mut pieces = Vec::with_capacity(samples.len());
    for pair in samples.windows(2).filter(|pair| pair[0].point != pair[1].point) {
        let [start, end] =
            [pair[0], pair[1]].map(|sample| Some(Pose { point: sample.point, tangent: sample.tangent? }));
        let Some((start, end)) = start.zip(end) else {
            pieces.push(Piece::line(pair[0].point, pair[1].point));
            continue;
        };
        let curves = blended_cubic(start, end)
            .ok_or((pair[1].line, "this tangent and the one before both point back along the step between them"))?;
        pieces.extend(curves.into_iter().map(Piece::from));
    }
    if pieces.is_empty() {
        return Err((samples.first().map_or(1, |sample| sample.line), "a contour needs at least two different points"));
    }
    Ok(pieces)
}

//! Which columns of a table hold the points, and in what unit.

use arcwise_drawing::{Error, Notes, Reading, Scale, Unit};

use super::table::{Table, at_line, name_and_unit};

const COLUMN_NAMES: [&[&str]; 4] = [
    &["x", "x/c", "px", "xcoord", "xcoordinate"],
    &["y", "y/c", "py", "ycoord", "ycoordinate"],
    &["tx", "dx"],
    &["ty", "dy"],
];

/// The positions of x and y, and of tx and ty if there are tangents.
pub fn choose(table: &Table, notes: &mut Notes) -> Result<Vec<usize>, Error> {
    let names: Vec<String> = table.header.iter().flat_map(|row| &row.cells).map(|cell| name_and_unit(cell).0).collect();
    let positions =
        |wanted: &[&str]| (0..names.len()).filter(|&i| wanted.contains(&names[i].as_str())).collect::<Vec<_>>();
    let found = COLUMN_NAMES.map(positions);
    let line = table.header.as_ref().unwrap_or(&table.rows[0]).line;
    if found.iter().any(|positions| positions.len() > 1) {
        return Err(at_line(line, "two columns have the same name, so it is ambiguous which to take"));
    }
    let columns: Vec<usize> = found.iter().flatten().copied().collect();
    let is_named = matches!(found.each_ref().map(Vec::len), [1, 1, 0, 0] | [1, 1, 1, 1]);
    // Such as "tangent x" or "dir_y".
    let may_be_tangent = |name: &String| name.contains(['t', 'd']) && name.contains(['x', 'y']);
    let has_other_tangents = columns == [0, 1] && table.width == 4 && names[2..].iter().all(may_be_tangent);
    if is_named && !has_other_tangents {
        for (_, name) in names.iter().enumerate().filter(|(i, name)| !columns.contains(i) && !name.is_empty()) {
            notes.take_as_usual(format!("the column \"{name}\" is not used"));
        }
        return Ok(columns);
    }

    let is_out_of_place = found.iter().enumerate().any(|(i, at)| at.iter().any(|&at| at != i));
    if !is_named && is_out_of_place {
        return Err(at_line(line, "the header must name x and y, or x, y, tx and ty"));
    }
    let is_third_zero = || table.rows.iter().all(|row| table.number(row, 2).is_ok_and(|value| value == 0.0));
    match table.width {
        2 | 4 => Ok((0..table.width).collect()),
        3 if is_third_zero() => Ok(vec![0, 1]),
        width => Err(at_line(
            line,
            format!("{width} columns are ambiguous: give x y or x y tx ty, or a header that names them"),
        )),
    }
}

/// From the unit that the header gives for x or for y.
pub fn scale(table: &Table, columns: &[usize]) -> Result<Scale, Error> {
    let guess =
        || Scale::guessed(1.0, "mm assumed, as the list of points names no unit of length", Reading::Unit(Unit::In));
    let Some(header) = &table.header else { return Ok(guess()) };
    let unit_of = |column: usize| unit_named(&name_and_unit(header.cells.get(column)?).1);
    match (unit_of(columns[0]), unit_of(columns[1])) {
        (Some(x), Some(y)) if x != y => Err(at_line(header.line, "x and y have different units; use one for both")),
        (x, y) => Ok(x.or(y).map_or_else(guess, |unit| Scale::of_unit(unit, "the header"))),
    }
}

fn unit_named(word: &str) -> Option<Unit> {
    match word.replace("meter", "metre").as_str() {
        // Both the micro sign and the Greek letter are in use.
        "um" | "\u{b5}m" | "\u{3bc}m" | "micron" | "microns" => Some(Unit::Um),
        "mm" | "millimetre" | "millimetres" => Some(Unit::Mm),
        "cm" | "centimetre" | "centimetres" => Some(Unit::Cm),
        "m" | "metre" | "metres" => Some(Unit::M),
        "thou" | "mil" | "mils" => Some(Unit::Thou),
        "in" | "inch" | "inches" => Some(Unit::In),
        "ft" | "foot" | "feet" => Some(Unit::Ft),
        _ => None,
    }
}

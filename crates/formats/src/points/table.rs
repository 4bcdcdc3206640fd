//! Rows and cells, whatever separates them and however their numbers are written.
//!
//! A list does not say what its separator and its decimal mark are. So each candidate is tried on the rows themselves,
//! and the one that makes them numbers is taken. Where two readings remain, the list is refused.

use arcwise_drawing::{Error, Notes, limits, printable};

/// The rows from which the separator is chosen.
const SAMPLE_ROWS: usize = 200;
const SUMMARY_WORDS: [&str; 10] =
    ["total", "totals", "subtotal", "sum", "average", "avg", "mean", "summe", "gesamt", "somme"];

#[derive(Clone, Copy, PartialEq)]
enum Separator {
    Char(char),
    Spaces,
}

pub struct Row<'a> {
    pub line: usize,
    pub cells: Vec<&'a str>,
}

pub struct Table<'a> {
    pub header: Option<Row<'a>>,
    /// At least one.
    pub rows: Vec<Row<'a>>,
    pub width: usize,
    decimal_mark: char,
}

impl<'a> Table<'a> {
    pub fn parse(text: &'a str, notes: &mut Notes) -> Result<Self, Error> {
        let newline = if text.contains('\n') { '\n' } else { '\r' };
        let is_blank = |line: &str| line.chars().all(|c| c.is_whitespace() || ",;|\"\x1a".contains(c));
        let is_comment = |line: &str| {
            ["#", "//", "%", "sep=", "\"sep="].iter().any(|mark| line.trim_start().starts_with(mark))
                && !starts_with_spreadsheet_error(line)
        };
        let all_lines = (1..).zip(text.split(newline)).filter(|(_, line)| !is_blank(line));
        let lines: Vec<(usize, &str)> = all_lines.clone().filter(|(_, line)| !is_comment(line)).collect();
        let separator = separator(&lines);
        let row = |&(line, text): &(usize, &'a str)| Row { line, cells: cells(text, separator) };
        let mut rows: Vec<Row> = lines.iter().map(row).collect();
        let first = first_point(&rows)?;
        let mut titles: Vec<Row> = rows.drain(..first).collect();
        let mut widths: Vec<usize> = rows.iter().take(SAMPLE_ROWS).map(|row| row.cells.len()).collect();
        widths.sort_unstable();
        let mut width = if widths.len() > 2 { widths[widths.len() / 2] } else { rows[0].cells.len() };

        let commented = all_lines.take_while(|&(line, _)| line < rows[0].line).filter(|(_, line)| is_comment(line));
        let commented = commented
            .map(|(line, text)| row(&(line, text.trim_start_matches(['#', '/', '%', ' ']))))
            .filter(names_columns);
        let fits = |row: &Row| row.cells.len() == width;
        let has_only_words = |row: &Row| !row.cells.iter().any(|cell| is_number(cell));
        let header = match titles.iter().rposition(names_columns) {
            Some(index) => Some(titles.remove(index)),
            None => titles.pop_if(|row| fits(row) && has_only_words(row)).or_else(|| commented.last().filter(fits)),
        };
        if let Some(header) = &header {
            // A first row with a slip in it must not pass for a title.
            let is_slip = |row: &Row| row.line > header.line && !has_only_words(row);
            let first_slip = titles.iter().position(is_slip).unwrap_or(titles.len());
            rows.splice(..0, titles.drain(first_slip..));
            if separator == Separator::Char(',') && names_columns(header) && header.cells.len() == 2 && width == 4 {
                return Err(at_line(
                    header.line,
                    "2 names over 4 values are ambiguous: if those are decimal commas, separate with semicolons",
                ));
            }
            if separator != Separator::Spaces {
                width = width.max(header.cells.len());
            }
        }
        for title in titles {
            notes.take_as_usual(format!("line {} is taken as a title: \"{}\"", title.line, title.cells.join(" ")));
        }
        let decimal_mark = decimal_mark(&rows, separator)?;
        Ok(Self { header, rows, width, decimal_mark })
    }

    /// The first cell, if it marks the row as a sum or the like: by a known word, or by any among row numbers.
    pub fn summary_word(&self, row: &Row<'a>, used: &[usize]) -> Option<&'a str> {
        let first = *row.cells.first().filter(|cell| cell.starts_with(char::is_alphabetic))?;
        let mut words = first.split(|c: char| !c.is_alphabetic());
        let is_known = words.any(|word| SUMMARY_WORDS.iter().any(|known| word.eq_ignore_ascii_case(known)));
        let is_numbered =
            |other: &Row| other.line == row.line || other.cells.first().is_some_and(|cell| is_number(cell));
        (is_known || (!used.contains(&0) && self.rows.iter().all(is_numbered))).then_some(first)
    }

    pub fn number(&self, row: &Row, column: usize) -> Result<f64, Error> {
        let cell = row.cells.get(column).copied().unwrap_or_default();
        let why = match parse_number(cell, self.decimal_mark) {
            Some(number) if number.abs() <= limits::MAGNITUDE => return Ok(number),
            Some(number) if number.is_finite() => format!("is past the limit of {:e}", limits::MAGNITUDE),
            _ => "is not a finite number".into(),
        };
        Err(at_line(
            row.line,
            format!("\"{}\" in column {} {why}", printable(&cell.chars().take(40).collect::<String>()), column + 1),
        ))
    }
}

fn names_columns(row: &Row) -> bool {
    row.cells.iter().filter(|cell| ["x", "y"].contains(&name_and_unit(cell).0.as_str())).count() >= 2
}

/// The position of the first row that holds a point. Titles and the header come before it.
fn first_point(rows: &[Row]) -> Result<usize, Error> {
    // Under named columns, a row may have any amount of text beside its numbers.
    let named_at = rows.iter().take(SAMPLE_ROWS).position(names_columns).unwrap_or(usize::MAX);
    let is_point = |(index, row): (usize, &Row)| {
        is_data(row) || (index > named_at && row.cells.iter().filter(|cell| is_number(cell)).count() >= 2)
    };
    rows.iter().enumerate().position(is_point).ok_or_else(|| {
        Error::UnknownFormat(
            "unknown format: this is not DXF, SVG, PDF or DWG, and no line holds a point as two or four numbers".into(),
        )
    })
}

/// "#DIV/0!", "#N/A" and the "####" of a narrow column look like comments, but stand where a number should.
fn starts_with_spreadsheet_error(line: &str) -> bool {
    let Some((cell, rest)) = line.trim_start().split_once([',', ';', '\t', ' ']) else { return false };
    let is_named = cell.ends_with(['!', '?']) || matches!(cell, "#N/A" | "#NV");
    cell.starts_with('#')
        && (is_named || cell.len() > 2 && cell.bytes().all(|byte| byte == b'#'))
        && !rest.contains(char::is_alphabetic)
        && rest.contains(|c: char| c.is_ascii_digit())
}

/// The separator that makes the most lines into rows of numbers. A comma comes last, as it may be a decimal mark.
fn separator(lines: &[(usize, &str)]) -> Separator {
    let candidates =
        [Separator::Char(','), Separator::Spaces, Separator::Char('|'), Separator::Char('\t'), Separator::Char(';')];
    let score = |separator: &Separator| -> usize {
        let rows = lines.iter().take(SAMPLE_ROWS).map(|(_, line)| cells(line, *separator));
        rows.map(|cells| cells.iter().filter(|cell| is_number(cell)).count()).filter(|&numbers| numbers >= 2).count()
    };
    candidates.into_iter().max_by_key(score).unwrap_or(Separator::Spaces)
}

/// The cells of a line, without quotes, padding, or empty cells at its end.
fn cells(line: &str, separator: Separator) -> Vec<&str> {
    let mut is_quoted = false;
    let is_cut = |c: char| {
        is_quoted ^= c == '"';
        !is_quoted && (Separator::Char(c) == separator || (separator == Separator::Spaces && matches!(c, ' ' | '\t')))
    };
    let cells =
        line.split(is_cut).map(|cell| cell.trim_matches(|c: char| c.is_whitespace() || c == '"' || c == '\u{feff}'));
    let mut cells: Vec<&str> = cells.filter(|cell| separator != Separator::Spaces || !cell.is_empty()).collect();
    while cells.last().is_some_and(|cell| cell.is_empty()) {
        cells.pop();
    }
    cells
}

fn is_number(cell: &str) -> bool {
    !cell.ends_with(',') && parse_number(cell, '.').or_else(|| parse_number(cell, ',')).is_some_and(f64::is_finite)
}

/// Whether a row is meant as data, even if it has a slip in it. "NACA 2412" is not.
fn is_data(row: &Row) -> bool {
    let numbers = row.cells.iter().filter(|cell| is_number(cell)).count();
    let starts_numeric =
        row.cells.first().is_some_and(|cell| is_number(cell) || ["nan", "inf"].contains(&cell.to_lowercase().as_str()));
    let has_digit = |cell: &&str| cell.contains(|c: char| c.is_ascii_digit());
    let words = row.cells.iter().filter(|cell| !cell.is_empty() && !has_digit(cell)).count();
    row.cells.len() >= 2
        && numbers >= 1
        && (words == 0 || (numbers >= 2 && words < numbers) || (starts_numeric && words == 1))
}

/// Digits may be grouped in threes by the mark that is not the decimal one, a space or an apostrophe.
fn parse_number(cell: &str, decimal_mark: char) -> Option<f64> {
    let may_be_grouped = decimal_mark != '.' && cell.contains('.');
    if !may_be_grouped && let Ok(number) = cell.parse() {
        return Some(number);
    }
    let cell = cell.replace('\u{2212}', "-").replace(['d', 'D'], "e");
    let (whole, fraction) = cell.split_once(decimal_mark).unwrap_or((&cell, ""));
    let groups: Vec<&str> = whole.split(['.', ',', '\'', '\u{2019}', '\u{a0}', '\u{202f}']).collect();
    let leading = groups[0].trim_start_matches(['-', '+']);
    let is_grouped = (1..=3).contains(&leading.len())
        && !leading.starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3);
    let mark = if cell.contains(decimal_mark) { "." } else { "" };
    (groups.len() == 1 || is_grouped).then(|| format!("{}{mark}{fraction}", groups.concat()).parse().ok()).flatten()
}

/// A cell that reads only one way settles the mark for the whole file.
fn decimal_mark(rows: &[Row], separator: Separator) -> Result<char, Error> {
    let cells = rows.iter().flat_map(|row| row.cells.iter().map(move |&cell| (row.line, cell)));
    let only_with = |mark: char, other: char| {
        cells.clone().find(|(_, cell)| {
            cell.contains(['.', ',']) && parse_number(cell, mark).is_some() && parse_number(cell, other).is_none()
        })
    };
    let Some((comma_line, with_comma)) = cells.clone().find(|(_, cell)| cell.contains(',') && is_number(cell)) else {
        return Ok('.');
    };
    match (only_with('.', ','), only_with(',', '.')) {
        (Some((_, point)), Some((line, comma))) => Err(at_line(
            line,
            format!("\"{comma}\" has a decimal comma, but \"{point}\" a decimal point; use one of them throughout"),
        )),
        (Some(_), None) => Ok('.'),
        (None, Some(_)) => Ok(','),
        // Spreadsheets separate with semicolons just where the comma is the decimal mark.
        (None, None) if separator == Separator::Char(';') => Ok(','),
        (None, None) => {
            Err(at_line(comma_line, format!("\"{with_comma}\" is ambiguous: the comma may mark decimals or thousands")))
        }
    }
}

pub fn at_line(line: usize, cause: impl Into<String>) -> Error {
    Error::invalid(format!("line {line}"), cause)
}

/// "X (mm)" as ("x", "mm").
pub fn name_and_unit(cell: &str) -> (String, String) {
    let lower = cell.trim_start_matches('#').to_lowercase();
    let (name, unit) =
        lower.split_once(['(', '[']).or(lower.strip_suffix("_mm").map(|name| (name, "mm"))).unwrap_or((&lower, ""));
    let keep = |text: &str| text.chars().filter(|&c| c.is_alphanumeric() || c == '/').collect();
    (keep(name), keep(unit))
}

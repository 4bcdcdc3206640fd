//! Lists of points.

use arcwise::Segment;
use arcwise::kurbo::Point;

use crate::support::*;

const PLAIN: &str = "0,0\n10.5,0\n10.5,-4.25\n0,0\n";

#[test]
fn what_spreadsheets_and_people_save_reads_the_same() {
    let utf16: Vec<u8> = "\u{feff}X\tY\r\n0\t0\r\n10,5\t0\r\n10,5\t-4,25\r\n0\t0\r\n"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let spellings: [&[u8]; 10] = [
        b"x, y\n0, 0\n10.5, 0\n10.5, -4.25\n0, 0\n",
        b"\xef\xbb\xbfx,y\r\n0,0\r\n10.5,0\r\n\r\n10.5,-4.25\r\n0,0",
        b"Gr\xf6\xdfe 7\nX (mm);Y (mm);\n0;0;\n10,5;0;\n10,5;-4,25;\n;;\n0;0;\n",
        b"NACA 0012\n  0.0   0.0\n 1.05E+01 0\n 10.5  -4.25\n 0 0\n",
        b"0 0\r10,5 0\r10,5 -4,25\r0 0\r",
        b"\"x\",\"y\"\n\"0\",\"0\"\n\"10,5\",\"0\"\n\"10,5\",\"-4,25\"\n\"0\",\"0\"\n",
        b"name,y,x\na,0,0\nb,0,10.5\nc,-4.25,10.5\nd,0,0\n",
        b"sep=;\n# comment\n0;0\n10.5;0\n10.5;-4.25\n0;0\n",
        b"0, 0, 0\n10.5, 0, 0\n10.5, -4.25, 0\n0, 0, 0\n",
        &utf16,
    ];
    for spelling in spellings {
        assert_eq!(convert(spelling, |_| {}).0, convert(PLAIN, |_| {}).0, "{}", String::from_utf8_lossy(spelling));
    }
    assert_size(&convert(PLAIN, |_| {}).1, [10.5, 4.25]);
}

#[test]
fn the_header_gives_the_unit_however_it_is_spelt() {
    let cases = [
        ("x [in],y [in]", 25.4),
        ("X (Inches),Y (Inches)", 25.4),
        ("x,y (ft)", 304.8),
        ("x (centimeters),y (cm)", 10.0),
        ("length (in),height (in)", 25.4),
    ];
    for (header, mm) in cases {
        assert_size(&convert(format!("{header}\n{PLAIN}"), |_| {}).1, [10.5 * mm, 4.25 * mm]);
    }
    let with_tangents = "x (in),y (in),tangent x,tangent y\n0,0,1,0\n2,0,1,0\n";
    assert_size(&convert(with_tangents, |_| {}).1, [50.8, 0.0]);
}

#[test]
fn a_bad_or_ambiguous_row_is_an_error_with_its_line() {
    let cases = [
        ("x,y\n0,0\n1,oops\n2,0\n", "line 3"),
        ("x,y\nO,0\n1,1\n2,0\n", "line 2"),
        ("0,0\n1,1\n2\n3,1\n", "line 3"),
        ("0,0\n#DIV/0!,1\n3,1\n", "line 2"),
        ("x,y\n#N/A,1\n3,1\n4,4\n", "line 2"),
        ("0,0\n1,1\n2,NaN\n", "line 3"),
        ("0,0,1,0\n1,1,0,0\n", "line 2"),
        ("1,0,0\n2,5,1\n3,9,4\n", "3 columns are ambiguous"),
        ("1,250\t2,500\n3,750\t1,000\n", "ambiguous"),
        ("x,y\n1,5,2,5\n3,5,4,5\n", "ambiguous"),
        ("0.5;1\n2,5;3\n", "decimal"),
        ("x (mm),y (in)\n0,0\n1,1\n", "different units"),
        ("3,3\n", "two different points"),
    ];
    for (text, expected) in cases {
        assert!(error_of(text).contains(expected), "{text:?}: {}", error_of(text));
    }
}

#[test]
fn points_and_tangents_on_a_circle_give_that_circle() {
    let (segments, report) = to_dxf("5 0 0 1\n0 -5 1 0\n5 0 0 2\n");
    assert!(
        matches!(segments[..], [Segment::Circle { center, radius }] if center == Point::ZERO && radius == 5.0),
        "{segments:?}"
    );
    assert!(report.deviation_mm < 1e-4);
}

#[test]
fn both_orders_of_airfoil_files_give_one_outline() {
    let selig = "foil\n100 0\n50 8\n0 0\n50 -5\n100 0\n";
    let lednicer = "foil\n3. 3.\n\n0 0\n50 8\n100 0\n\n0 0\n50 -5\n100 0\n";
    assert_eq!(convert(lednicer, |_| {}).0, convert(selig, |_| {}).0);
}

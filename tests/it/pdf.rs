//! PDF pages are read as a viewer shows them, with the file's own numbers.

use std::io::Write;

use arcwise::kurbo::Point;
use arcwise::{Clips, FindingKind, Report, Segment, Severity, Text};
use flate2::write::ZlibEncoder;

use crate::support::*;
use crate::table::{areas, paths};

const POINT: f64 = 25.4 / 72.0;
/// Makes the unit a mm.
const IN_MM: &str = "2.83464566929134 0 0 2.83464566929134 0 0 cm ";

fn stream(entries: &str, bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let bytes = bytes.as_ref();
    [format!("<<{entries}/Length {}>>\nstream\n", bytes.len()).as_bytes(), bytes, b"\nendstream"].concat()
}

fn packed(bytes: &[u8]) -> Vec<u8> {
    let mut packer = ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

/// Object 4 is the page's content, and `others` follow it. Object 6 is a hidden layer, if it is one.
fn file(page: &str, content: Vec<u8>, others: &[Vec<u8>]) -> Vec<u8> {
    let head = [
        "<</Type/Catalog/Pages 2 0 R/OCProperties<</OCGs[5 0 R 6 0 R]/D<</OFF[6 0 R]>>>>>>".into(),
        "<</Type/Pages/Kids[3 0 R]/Count 1/MediaBox[0 0 720 360]>>".into(),
        format!("<</Type/Page/Parent 2 0 R/Contents 4 0 R{page}>>").into_bytes(),
        content,
    ];
    let mut bytes = b"%PDF-1.6\n".to_vec();
    for (object, number) in head.iter().chain(others).zip(1..) {
        bytes.extend([format!("{number} 0 obj\n").as_bytes(), object, b"\nendobj\n"].concat());
    }
    [&bytes[..], b"trailer\n<</Root 1 0 R>>\n%%EOF\n"].concat()
}

fn pdf(page: &str, content: &str, others: &[Vec<u8>]) -> Vec<u8> {
    file(page, stream("", content), others)
}

fn drawn(resources: &str, content: &str, others: &[Vec<u8>]) -> (String, Report) {
    job(pdf(&format!("/Resources<<{resources}>>"), &format!("{IN_MM}{content}"), others), |_| {})
}

#[test]
fn a_page_has_the_size_and_the_position_that_a_viewer_shows() {
    for (page, [start, end]) in [
        ("", [(100.0, 50.0), (130.0, 60.0)]),
        ("/UserUnit 3", [(300.0, 150.0), (390.0, 180.0)]),
        ("/CropBox[200 300 90 20]", [(10.0, 30.0), (40.0, 40.0)]),
        ("/Rotate 90", [(50.0, 620.0), (60.0, 590.0)]),
        ("/Rotate -90", [(310.0, 100.0), (300.0, 130.0)]),
    ] {
        let [Segment::Line { start: a, end: b }] = to_dxf(pdf(page, "100 50 m 130 60 l S", &[])).0[..] else {
            panic!()
        };
        let is_at = |point: Point, (x, y): (f64, f64)| point.distance(Point::new(x * POINT, y * POINT)) < 1e-7;
        assert!(is_at(a, start) && is_at(b, end), "{page}: {a} {b}");
    }
}

#[test]
fn numbers_keep_all_their_digits_through_forms() {
    let form =
        stream("/Subtype/Form/BBox[0 0 99 99]/Matrix[1 0 0 1 100000.123456 0]", "0 0 m 20 0 l 20.004 20 l 0 20 l h B");
    let (text, report) = drawn("/XObject<</X 5 0 R>>", "1 0 0 1 -100000 5 cm /X Do 1 0 0 1 0 40 cm /X Do", &[form]);
    assert_eq!((report.lines, areas(&text)), (8, vec![400.0; 2]));
    assert!(
        paths(&text)
            .iter()
            .flat_map(|path| &path.points)
            .any(|point| point.distance(Point::new(20.127456, 25.0)) < 1e-6)
    );
}

#[test]
fn layers_inks_and_dashes_say_what_a_path_is() {
    let layers = [b"<</Type/OCG/Name<FEFF015300200031>>>".to_vec(), b"<</Type/OCG/Name(Old)>>".to_vec()];
    let resources = "/Properties<</A 5 0 R/B 6 0 R/C<</Type/OCMD/OCGs 6 0 R>>>>/ExtGState<</Clear<</CA 0>>>>\
        /ColorSpace<</S[/Separation/CutContour/DeviceCMYK<</FunctionType 2/C0[0 0 0 0]/C1[0 1 0 0]/N 1>>]>>";
    let content = "/OC /A BDC /P <</T (>>)>> BDC 1 0 0 RG 5 5 9 9 re S EMC EMC /OC /B BDC 20 5 9 9 re S EMC /OC /C BDC 20 5 9 9 re S EMC \
        q /Clear gs 35 5 9 9 re S Q q /S CS 1 SCN 50 5 9 9 re S Q [3 1] 0 d 5 30 m 50 30 l S";
    let input = pdf(&format!("/Resources<<{resources}>>"), content, &layers);
    let (picture, report) = convert(input, |options| options.format = Some(arcwise::Format::Svg));
    assert_eq!(report.left_out, [("hidden".into(), 2), ("unpainted".into(), 1)].into());
    for expected in
        [r#"label="œ 1""#, r#"label="CutContour""#, "#ff0000", "#ff00ff", r#"dasharray="1.05833333 0.35277778""#]
    {
        assert!(picture.contains(expected), "{expected} in {picture}");
    }
}

#[test]
fn clips_make_the_shape_but_a_rounded_one_round_the_page_hides_nothing() {
    assert_eq!(areas(&drawn("", "10 10 20 20 re W n 20 0 50 50 re f", &[]).0), [200.0]);
    assert_eq!(areas(&drawn("", "q 0 0 5 5 re W n Q 0 0 30 30 re 10 10 9 9 re f*", &[]).0), [-81.0, 900.0]);
    let (text, report) = drawn("", "0.2 w 10.02 10.02 19.96 19.96 re W n 10 10 20 20 re S", &[]);
    assert!(areas(&text) == [400.0] && report.left_out.is_empty());
    let whole = job(pdf("", "10 10 20 20 re W n 0 0 72 72 re f", &[]), |options| options.clips = Clips::Ignore).1;
    assert_size(&whole, [25.4; 2]);
    assert_eq!(convert(pdf("", "5 5 9 9 re f 5 5 9 9 re S", &[]), |_| {}).1.lines, 4);
}

#[test]
fn text_is_outlined_from_the_embedded_font_or_named() {
    let font = "/Font<</F<</Type/Font/Subtype/Type3/FontMatrix[.1 0 0 .1 0 0]/FontBBox[0 0 9 9]/FirstChar 97/LastChar 97/Widths[10]\
        /Encoding<</Differences[97/a]>>/CharProcs<</a 5 0 R>>>>/G<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>";
    let glyph = [stream("", "10 0 0 0 5 5 d1 0 0 5 5 re f")];
    let content = "BT /F 10 Tf 5 5 Td 2 Tc [(a\\141) -300 <61>] TJ 3 Tr (a) Tj 0 Tr /G 9 Tf (b) Tj ET";
    let (text, report) = drawn(font, content, &glyph);
    assert!(areas(&text) == [25.0; 3] && warns(&report, "Helvetica") && report.left_out["text"] == 1);
    assert_size(&report, [32.0, 5.0]);
    let input = pdf(&format!("/Resources<<{font}>>"), &format!("{content} 1 1 m 9 9 l S"), &glyph);
    let (_, skipped) = convert(input, |options| options.text = Text::Skip);
    assert!(skipped.segments == 1 && !warns(&skipped, "Helvetica"));
}

#[test]
fn images_shadings_and_other_pages_are_counted() {
    let image = [stream("/Subtype/Image/Width 1/Height 1", "x"), b"<</Type/Page/Parent 2 0 R>>".to_vec()];
    let content = "/I Do BI /W 1 /H 1 ID (EI\u{1} EI /S sh 0 0 m 9 9 l S";
    let one = String::from_utf8(pdf("/Resources<</XObject<</I 5 0 R>>>>", content, &image)).unwrap();
    let two = one.replace("[3 0 R]/Count 1", "[6 0 R 3 0 R]/Count 2");
    let (_, report) = convert(&two, |options| options.page = 2);
    assert_eq!(report.left_out, [("image".into(), 2), ("page".into(), 1), ("shading".into(), 1)].into());
    assert_eq!((report.lines, convert(&two, |_| {}).1.lines), (1, 0));
    let beyond = arcwise::convert_bytes(two.as_bytes(), &options(|options| options.page = 3));
    assert!(beyond.unwrap_err().to_string().contains("has 2 pages"));
}

#[test]
fn an_inline_image_ends_where_its_size_says() {
    let images = ["/W 2/H 2/BPC 8/CS/G ID abcdEI", "/W 2/H 1/BPC 8/CS/RGB ID  EI xy EI", "/W 9/H 2/IM true ID  EI  EI"];
    for image in images {
        let (text, report) = drawn("", &format!("BI {image} 5 5 9 9 re S BI /W 1/H 1 ID x EI"), &[]);
        assert_eq!((areas(&text), report.left_out["image"]), (vec![81.0], 2), "{image}");
    }
}

#[test]
fn a_gradient_fills_its_clips() {
    let (text, report) = drawn("", "1 g 10 10 20 20 re W n 20 0 50 50 re W n /S sh", &[]);
    assert!(areas(&text) == [200.0] && !report.left_out.contains_key("shading"));
}

#[test]
fn a_layer_that_never_prints_or_is_off_for_viewing_is_left_out() {
    let content = "/OC /A BDC 5 5 9 9 re S EMC 20 5 9 9 re S";
    for (usage, event, lines) in [("Print", "Print", 4), ("View", "View", 4), ("View", "Print", 8)] {
        let layer = format!("<</Type/OCG/Name(A)/Usage<</{usage}<</{usage}State/OFF>>>>>>").into_bytes();
        let input = String::from_utf8(pdf("/Resources<</Properties<</A 5 0 R>>>>", content, &[layer])).unwrap();
        let input = input.replace("/OFF[6 0 R]", &format!("/AS[<</Event/{event}/OCGs[5 0 R]>>]"));
        assert_eq!(convert(input, |_| {}).1.lines, lines, "{usage} on {event}");
    }
}

#[test]
fn rounding_opens_no_outline() {
    let (_, plate) = convert(pdf("", "0 0 720.9 360.9 re S", &[]), |_| {});
    assert!(plate.lines == 4 && plate.left_out.is_empty());
    assert_eq!(convert(pdf("", "9 9 720 99 re S", &[]), |_| {}).1.left_out["clipped in part"], 1);
    let circle = "109 70 m 109 74.97056 104.97056 79 100 79 c 95.02944 79 91 74.97056 91 70 c \
        91 65.02944 95.02944 61 100 61 c 104.97056 61 109 65.02944 109 69.998 c S";
    assert_eq!(convert(pdf("", circle, &[]), |_| {}).1.circles, 1);
}

#[test]
fn what_the_specification_allows_is_read() {
    let form = |content: &str| stream("/Subtype/Form/Resources<</XObject 7 0 R>>", content);
    let shared = [form("/B Do"), form("5 5 9 9 re S"), b"<</A 5 0 R/B 6 0 R>>".to_vec()];
    for input in [
        pdf("/Resources<</XObject 7 0 R>>", "/A Do", &shared),
        pdf("", "BX BX EX 1 new EX 5 5 9 9 re S", &[]),
        pdf("", &("0 0 99 99 re W n ".repeat(256) + "5 5 9 9 re S"), &[]),
        [pdf("", "5 5 9 9 re S", &[]), vec![b'x'; 3000]].concat(),
    ] {
        assert_eq!(convert(input, |_| {}).1.lines, 4);
    }
}

#[test]
fn colours_dashes_and_names_are_those_that_a_viewer_shows() {
    let ink = |space: &str| format!("/ColorSpace<</S[{space}/DeviceCMYK 5 0 R]>>");
    let (spot, line) = (ink("/Separation/Cut"), "/S CS 1 SCN 5 5 m 9 9 l S");
    let range = "/Range[0 1 0 1 0 1 0 1]";
    let font = "<</Type/Font/Subtype/Type3/FontMatrix[.1 0 0 .1 0 0]/FontBBox[0 0 9 9]/FirstChar 97/LastChar 97/Widths[10]\
        /Encoding<</Differences[97/a]>>/CharProcs<</a 5 0 R>>>>";
    let samples = stream(&format!("/FunctionType 0/Size[2]/BitsPerSample 8{range}"), [0, 0, 0, 0, 0, 255, 0, 0]);
    let program = stream(&format!("/FunctionType 4{range}"), "{dup 0 mul exch dup 1 mul exch dup 0 mul exch 0 mul}");
    for (resources, content, object, expected) in [
        (spot.clone(), line, samples, "#ff00ff"),
        (spot, line, program, "#ff00ff"),
        (ink("/DeviceN[/Cut]"), line, b"<</FunctionType 2/C1[1 0 0 0]>>".to_vec(), "#00ffff"),
        (
            format!("/ExtGState<</G<</Font[{font} 9]>>>>"),
            "1 0 0 rg /G gs BT (a) Tj ET",
            stream("", "10 0 0 0 5 5 d1 0 1 0 rg 0 0 5 5 re f"),
            "#ff0000",
        ),
        ("/ExtGState<</G<</D[[20 5] 0]>>>>".into(), "/G gs 5 20 m 95 20 l S", Vec::new(), r#"dasharray="7.0555"#),
        (String::new(), "4 0 0 1 0 0 cm [5 5] 0 d 5 20 m 65 20 l S", Vec::new(), r#"dasharray="7.0555"#),
        ("/Properties<</A 5 0 R>>".into(), "/OC /A BDC 5 5 m 9 9 l S", br"<</Name(\240\200\344)>>".to_vec(), "€•ä"),
    ] {
        let input = pdf(&format!("/Resources<<{resources}>>"), content, &[object]);
        let (picture, _) = convert(input, |options| options.format = Some(arcwise::Format::Svg));
        assert!(picture.contains(expected), "{expected} in {picture}");
    }
}

#[test]
fn what_is_no_drawing_or_is_broken_is_named() {
    let line = pdf("", "0 0 m 9 9 l S", &[]);
    let key = "A".repeat(64);
    let lock = format!("/Root 1 0 R/ID[<00><00>]/Encrypt<</Filter/Standard/V 1/R 2/P -4/O<{key}>/U<{key}>>>");
    let long = packed("0 0 m 9 9 l S ".repeat(99).as_bytes());
    for (input, expected) in [
        (pdf("", "BI /W 1 /H 1 ID x EI", &[]), "a scan"),
        (pdf("", "BT (This file was saved with) Tj (out PDF Content.) Tj ET", &[]), "without PDF content"),
        (b"%!PS-Adobe-3.0\n%%Creator: Adobe Illustrator".to_vec(), "without PDF content"),
        (String::from_utf8_lossy(&line).replace("/Root 1 0 R", &lock).into_bytes(), "password"),
        (line[..line.len() - 30].to_vec(), "cut short"),
        ([&line[..], b"4 0 obj\n<</Length 9>>"].concat(), "cut short"),
        (pdf("/PieceInfo<</Illustrator<<>>>>", "", &[]), "without PDF content"),
        (file("", stream("/Filter/FlateDecode", &long[..long.len() - 9]), &[]), "page 1: its packed data is broken"),
        (pdf("", "0 0 m 9 l S", &[]), "page 1, byte 9 of its content"),
        (pdf("", "/X Do", &[]), "\"X\" is not in the file"),
        (pdf("", "0 0 m 1e99 0 l S", &[]), "past the limit"),
    ] {
        assert!(error_of(&input).contains(expected), "{} lacks {expected}", error_of(&input));
    }
    let (_, report) =
        convert(pdf("", "0 0 m 9 9 l S 1 1 m 2 l S ) 0 9 m 9 19 l S", &[]), |options| options.skip_invalid = true);
    assert_eq!((report.lines, report.left_out["invalid"]), (2, 2));
}

#[test]
fn bombs_are_refused_by_the_limit_that_they_pass() {
    let form =
        |content: &str, next: usize| stream(&format!("/Subtype/Form/Resources<</XObject<</X {next} 0 R>>>>"), content);
    let doubling = |last: &str| {
        (5..35).map(|number| form(if number < 34 { "/X Do /X Do" } else { last }, number + 1)).collect::<Vec<_>>()
    };
    let page = "/Resources<</XObject<</X 5 0 R>>>>";
    let spaces = packed(&packed(&vec![b' '; 65 << 20]));
    for (input, expected) in [
        (pdf(page, "/X Do", &(6..46).map(|next| form("/X Do", next)).collect::<Vec<_>>()), "nesting of forms"),
        (pdf(page, "/X Do", &[form("/X Do", 5)]), "nesting of forms"),
        (pdf(page, "/X Do", &doubling("")), "forms expanded"),
        (pdf(page, "/X Do", &doubling(&("0 0 1 1 re ".repeat(999) + "f"))), "number of pieces"),
        (pdf("", &"q ".repeat(5000), &[]), "nesting of states"),
        (pdf("", &"0 0 9 9 re W n ".repeat(300), &[]), "nesting of clip paths"),
        (file("", stream("/Filter[/FlateDecode/FlateDecode]", &spaces), &[]), "unpacked size"),
        (pdf("", "", &[stream("/Type/ObjStm/N 1/First 4/Filter[/FlateDecode/FlateDecode]", &spaces)]), "unpacked size"),
    ] {
        assert!(error_of(&input).contains(expected), "{} lacks {expected}", error_of(&input));
    }
}

#[test]
fn a_walk_takes_them_only_on_request_and_the_output_is_a_dxf() {
    let shop = Shop::with(&[("in/cam.dxf", "cam.dxf")]);
    shop.write(
        "in/logo.ai",
        file("", stream("/Filter/ASCIIHexDecode", "30 20 30 20 37 32 20 37 32 20 72 65 20 66>"), &[]),
    );
    assert_eq!((shop.run("in -o out").status, shop.files("out")), (0, vec!["cam.dxf".to_string()]));
    assert_eq!((shop.run("in -o all --include *.ai").status, shop.files("all")), (0, vec!["logo.dxf".to_string()]));
    assert!(shop.run("in/logo.ai").stdout.contains("25.4 × 25.4 mm") && shop.path("in/logo.arcs.dxf").exists());
}

#[test]
fn an_outline_that_runs_off_the_page_is_a_finding() {
    let severities = |content: &str, clips: Clips| {
        let (_, report) = job(pdf("", content, &[]), |options| options.clips = clips);
        findings_of(&report, FindingKind::Clipped).iter().map(|finding| finding.severity).collect::<Vec<_>>()
    };
    for (content, expected) in [
        ("600 50 200 100 re S", &[Severity::Warning][..]),
        ("600 50 200 100 re f", &[Severity::Warning]),
        ("600 50 m 800 50 l S", &[Severity::Note]),
        ("9 9 50 50 re S 800 50 99 99 re S", &[Severity::Note]),
        ("600 50 120.9 100 re S", &[]),
        ("-9 -9 800 400 re f", &[]),
        ("500 20 150 200 re W n 600 50 200 100 re f", &[]),
    ] {
        assert_eq!(severities(content, Clips::Apply), expected, "{content}");
        assert_eq!(severities(content, Clips::Ignore), []);
    }
}

#[test]
fn the_scale_of_a_sheet_is_read_even_from_text_that_is_left_out() {
    let content = "9 99 50 50 re S BT /F 9 Tf 9 9 Td [(SCA) 5 (LE 1:)] TJ (4) Tj 90 0 Td (1 OF 1) Tj ET";
    let input = pdf("/Resources<</Font<</F<</Subtype/Type1/BaseFont/Helvetica>>>>>>", content, &[]);
    for text in [Text::Auto, Text::Skip] {
        let (_, report) = job(&input, |options| options.text = text);
        assert_eq!(findings_of(&report, FindingKind::Frame)[0].fix.as_ref().unwrap(), &["--scale", "4"]);
    }
}

/// RC4, which both hides and shows.
fn ciphered(key: &[u8], bytes: &[u8]) -> Vec<u8> {
    let mut state: Vec<u8> = (0..=255).collect();
    let mut other = 0;
    for own in 0..256 {
        other = (other + usize::from(state[own]) + usize::from(key[own % key.len()])) % 256;
        state.swap(own, other);
    }
    other = 0;
    let cipher = |(byte, count): (&u8, usize)| {
        let own = count % 256;
        other = (other + usize::from(state[own])) % 256;
        state.swap(own, other);
        byte ^ state[usize::from(state[own].wrapping_add(state[other]))]
    };
    bytes.iter().zip(1..).map(cipher).collect()
}

#[test]
fn the_limit_holds_for_encrypted_streams_of_objects() {
    // With no password and these entries, the standard's algorithms give this key to object 5.
    let lock = "<</Filter/Standard/V 1/R 2/P -4/O<2055c756c72e1ad702608e8196acad447ad32d17cff583235f6dd15fed7dab67>\
        /U<9466626a4b1a396abed3ae1ee82275e344848016d7a3e41af88e0b3086333e0d>>>";
    let key = [32, 67, 211, 218, 166, 39, 232, 227, 66, 132];
    let with_objects = |size: usize| {
        let objects = ciphered(&key, &packed(&[b"9 0 <<>>".to_vec(), vec![b' '; size]].concat()));
        let objects = stream("/Type/ObjStm/N 1/First 4/Filter/FlateDecode", objects);
        let input = file("", stream("", ""), &[objects, lock.into()]);
        [&input[..], b"trailer\n<</Root 1 0 R/Encrypt 6 0 R/ID[(a)(a)]>>\n%%EOF\n"].concat()
    };
    assert_eq!(to_dxf(with_objects(1000)).1.segments, 0);
    assert!(error_of(with_objects(65 << 20)).contains("64 MiB"));
}

//! The words for what is wrong with a sheet.

use arcwise_drawing::{Crossing, Digits, OpenPath};
use arcwise_job::TOO_FINE_TO_HOLD;

use crate::options::FindingKind as Kind;
use crate::options::Severity::{Error, Note, Warning};
use crate::report::finding::Finding;

pub fn crossing(crossing: Crossing) -> Finding {
    let finding = |hint| Finding::new(Kind::Crossing, crossing.severity(), hint);
    match crossing {
        Crossing::CornerLoop => finding("a tiny loop, as box generators draw at corners; --drop-loops 2 cuts it off")
            .fixed_by(&["--drop-loops", "2"]),
        Crossing::Relief => finding("a tiny loop on an edge, as is drawn to relieve an inner corner"),
        Crossing::OpenCuts => finding("open cuts cross, as in a jigsaw"),
        Crossing::Overshoot => finding("a slit runs a little past an edge"),
        Crossing::RunsThrough => {
            finding("an open cut runs through an edge and far beyond; it may be a guide, or cut a part in two")
        }
        Crossing::Notch => finding("a small loop across an edge cuts a notch; --weld makes an ear of it")
            .fixed_by(&["--weld"])
            .assuming("the loops across edges are notches"),
        Crossing::LoopsOfTwoLayers => {
            finding("both layers go through the sheet; --mark or --skip takes one that is not to")
        }
        Crossing::LoopsOfOneLayer => finding("trim the paths in your editor"),
        Crossing::LoopsOfOneStyle => finding("--weld unites outlines that cross").fixed_by(&["--weld"]),
    }
}

fn with_gap(finding: Finding, gap: f64) -> Finding {
    Finding { gap_mm: Some(Digits::decimals(6).round(gap)), ..finding }
}

pub fn gap(width: f64, widest: f64, may_be_meant: bool) -> Finding {
    let finding = match may_be_meant {
        true => Finding::new(
            Kind::OpenContour,
            Warning,
            "it may be a holding tab; if not, --close-gaps LENGTH joins the ends",
        ),
        false => Finding::new(Kind::OpenContour, Error, "--close-gaps LENGTH joins ends that are up to LENGTH apart"),
    };
    let finding = finding.mended_by_job_if(width <= TOO_FINE_TO_HOLD);
    // The next hundredth up, as a fit may have moved the path ahead of an end.
    with_gap(finding.fixed_with("--close-gaps", Some((widest * 100.0 + 0.5).ceil() / 100.0)), width)
}

pub fn drawn_tab(width: f64, widest: f64) -> Finding {
    let hint = "many gaps of one width are taken as holding tabs, and are not cut";
    Finding { severity: Note, hint, ..gap(width, widest, true) }.assuming("the gaps are holding tabs")
}

pub fn fine_tab(width: f64) -> Finding {
    let finding = Finding::new(Kind::OpenContour, Note, "a gap that is too fine to hold a part is cut through");
    with_gap(finding.fixed_by(&["--close-gaps", "0.05"]).assuming("gaps below 0.2 mm are no tabs"), width)
}

pub fn open_path(path: OpenPath, nearest_end: f64) -> Finding {
    let (severity, hint) = match path {
        OpenPath::Unfinished => (Warning, "an outline that lacks a side frees no part; close it in your editor"),
        OpenPath::Divider => (Note, "a line between two parts; if it is not to go through, --mark or --skip takes it"),
        OpenPath::Slit => (Note, "a slit or a line; if it is not to go through, --mark or --skip takes it"),
        OpenPath::Edge => (Note, "other cuts close it"),
    };
    with_gap(Finding::new(Kind::OpenContour, severity, hint), nearest_end)
}

pub fn copy(layer_word: Option<&str>, has_kerf: bool) -> Finding {
    let hint = "another layer or colour cuts it too; a drawing keeps both, and a program cuts it once";
    let finding = Finding::new(Kind::Duplicate, Warning, hint);
    match layer_word {
        Some(word) => finding.fixed_by(&["--skip", word]),
        None => finding.fixed_if(!has_kerf, &["--common-line"]),
    }
}

pub fn nested(is_bridged: bool) -> Finding {
    let (hint, premise) = match is_bridged {
        true => ("a piece in a hole is taken for an island, and is bridged", "the pieces in holes are no parts"),
        false => (
            "a piece in a hole has holes for screws, so it is taken for a part and gets no bridge",
            "pieces with screw holes are parts",
        ),
    };
    Finding::new(Kind::Island, Note, hint).assuming(premise).accounting()
}

pub fn fewer_tabs(placed: usize) -> Finding {
    match placed {
        0 => Finding::new(Kind::Tab, Warning, "no tab of this width can hold it, so it comes loose; try narrower tabs"),
        _ => Finding::new(Kind::Tab, Note, "it holds, but has room for fewer tabs than --tab-count"),
    }
}

pub fn small_hole(diameter: Option<f64>) -> Finding {
    let hint = "it is smaller than --min-hole; widen it in your editor, or mark it and drill it";
    let detail = diameter.map(|diameter| format!("a diameter of {} mm", Digits::decimals(3).text(diameter)));
    Finding { detail, ..Finding::new(Kind::SmallHole, Error, hint) }
}

pub fn thin_web(width: f64) -> Finding {
    Finding::new(Kind::ThinWeb, Error, "the material is narrower than --min-web; widen it in your editor")
        .detailed(format!("a width of {} mm", Digits::decimals(2).text(width)))
}

pub fn misplaced(detail: &str, fits: bool) -> Finding {
    Finding::new(Kind::Placement, Warning, "--to-origin moves it onto the bed")
        .told(detail)
        .fixed_if(fits, &["--to-origin"])
}

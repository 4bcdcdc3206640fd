//! The words for what is in a file, and not in its outlines.

use arcwise_drawing::{Omitted, Overrun, counted};

use crate::options::FindingKind as Kind;
use crate::options::Severity::{self, Note, Warning};
use crate::report::finding::Finding;

pub fn bad_text(severity: Severity, hint: &'static str, account: &str) -> Finding {
    Finding::new(Kind::Text, severity, hint).told(account).fixed_by(&["--text", "skip"])
}

pub fn other_pages(count: usize) -> Finding {
    Finding::new(Kind::OffPage, Note, "only the first page is read; --page takes another")
        .detailed(format!("the file has {}", counted(count, "more page")))
        .fixed_by(&["--page", "2"])
        .assuming("only page 1 is wanted")
        .accounting()
}

pub fn clipped(overrun: Overrun) -> Finding {
    let finding = |severity, hint| Finding::new(Kind::Clipped, severity, hint).fixed_by(&["--clips", "ignore"]);
    match overrun {
        Overrun::Beside => {
            finding(Note, "outlines beside the page are left out").assuming("what lies beside the page is not wanted")
        }
        Overrun::Line => finding(Note, "the page's edge cuts a line short").assuming("lines end at the page's edge"),
        Overrun::Fill => finding(Warning, "the page's edge cuts off a piece of a filled shape"),
        Overrun::Loop => finding(Warning, "the page's edge cuts a closed outline open"),
        Overrun::Hidden => finding(Note, "outlines that a clip or a WIPEOUT hides are left out")
            .assuming("hidden outlines are not wanted"),
        Overrun::OpenedLoop => finding(Warning, "a clip cuts an outline open"),
    }
}

pub fn left_out(what: &Omitted, is_on_part: bool) -> Finding {
    let note = |kind, hint, premise| Finding::new(kind, Note, hint).assuming(premise).accounting();
    match what {
        Omitted::Geometry(_) => Finding::new(Kind::Unread, Warning, "explode it to lines and arcs in your editor"),
        Omitted::Picture if is_on_part => {
            let hint =
                "a picture on a part is left out; trace it in your editor, or engrave it with your laser's own program";
            Finding::new(Kind::Unread, Warning, hint)
                .fixed_by(&["--skip", ":pictures"])
                .assuming("its pictures are not wanted")
        }
        Omitted::Picture => note(Kind::Unread, "a picture beside the parts is left out", "its pictures are not wanted"),
        Omitted::Dimension => {
            note(Kind::Annotation, "dimensions and notes are left out", "its dimensions are not wanted")
        }
        Omitted::Hatch => note(Kind::Engraving, "hatches are left out, and not engraved", "its hatches are not wanted"),
    }
}

pub fn text_left_out(is_on_part: bool, can_be_outlined: bool) -> Finding {
    let (severity, hint) = match (is_on_part, can_be_outlined) {
        (true, true) => (Warning, "text on a part is left out; --text outline keeps it, to be engraved or cut"),
        (true, false) => {
            (Warning, "text on a part is left out; outline it in your editor if it is to be cut or engraved")
        }
        (false, _) => (Note, "text beside the parts is left out"),
    };
    let fix = ["--text", if can_be_outlined { "outline" } else { "skip" }];
    Finding::new(Kind::Text, severity, hint).fixed_by(&fix).assuming("its text is not wanted")
}

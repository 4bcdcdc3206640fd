//! The words for roles: what was guessed, and what else a job assumes.

use arcwise_drawing::{Guess, Reason};

use crate::options::FindingKind as Kind;
use crate::options::Role;
use crate::options::Severity::{Note, Warning};
use crate::report::finding::Finding;

/// The kind of finding, what the outlines are called, and the hints for a guess that was taken and one that is only asked.
fn words(reason: Reason) -> (Kind, &'static str, [&'static str; 2]) {
    match reason {
        Reason::OwnMarks | Reason::MarkLayer => (
            Kind::Engraving,
            "layer",
            ["its layer's name makes it a mark", "it is cut through, though its layer's name may mean a mark"],
        ),
        Reason::Dashes => {
            (Kind::Engraving, "dashed lines", ["a dashed line is taken as a mark; --dashes cut cuts its dashes"; 2])
        }
        Reason::AnnotationLayer => (
            Kind::Annotation,
            "layer",
            [
                "its layer's name says that it is no part, so it is left out",
                "it is cut, though its layer's name says that it is no part",
            ],
        ),
        Reason::AnnotationBlock => (
            Kind::Annotation,
            "symbols and tables",
            ["its block is a CAD program's symbol or table, so it is left out"; 2],
        ),
        Reason::OtherView => (
            Kind::Annotation,
            "other views",
            ["the views from other sides are left out; check in them that the part is a flat plate"; 2],
        ),
        Reason::DrawingSheet => (
            Kind::Frame,
            "border and title block",
            [
                "the border and the title block of a drawing sheet are left out",
                "lines that look like the border and the title block of a drawing sheet are cut",
            ],
        ),
        Reason::Sheet => (
            Kind::Frame,
            "outer rectangles",
            [
                "a rectangle round the parts is taken as the sheet, and left out",
                "a rectangle is cut as a part, but may be the sheet that the parts lie on",
            ],
        ),
        Reason::WideStroke => (
            Kind::Engraving,
            "wide strokes",
            [
                "a wide stroke among hairlines is taken as a mark",
                "a loop that states no stroke width looks wide among hairlines; it is cut, but may be a mark",
            ],
        ),
        Reason::TextOnPart => (Kind::Engraving, "letters on the parts", ["text on a part is taken as a mark"; 2]),
        Reason::FillOnPart => (
            Kind::Engraving,
            "fills on the parts",
            ["fills on a stroked part are taken as marks; they may be meant as holes"; 2],
        ),
        Reason::PictureOnFill => (
            Kind::Engraving,
            "pictures on the parts",
            ["a picture in other colours on a filled part is taken as a mark"; 2],
        ),
        Reason::StrayFill => {
            (Kind::Annotation, "stray fills", ["fills of the engraving's colour that lie on no part are left out"; 2])
        }
        Reason::Score => (
            Kind::Colors,
            "colour",
            [
                "the colour is only used inside parts and looks like a score, so it is taken as a mark",
                "the colour is only used inside parts; it is cut through, but may be a score",
            ],
        ),
        Reason::CentreMark => (Kind::Annotation, "centre marks", ["a centre mark on a circle is left out"; 2]),
        Reason::Thread => (Kind::Annotation, "threads", ["an arc round a hole shows a thread, and is left out"; 2]),
        Reason::Countersink => (
            Kind::Engraving,
            "rings round holes",
            ["a circle closely round a hole is cut, but may show a countersink"; 2],
        ),
        Reason::Dimensions => {
            (Kind::Annotation, "dimensions", ["lines and letters beside the parts are left out as dimensions"; 2])
        }
        Reason::Caption => (
            Kind::Annotation,
            "letters beside the parts",
            [
                "small letters beside the parts are left out as a caption",
                "shapes beside the parts are cut, but may be a caption",
            ],
        ),
        Reason::Guide => (
            Kind::Annotation,
            "loose lines",
            [
                "a line beside the parts frees nothing, and is left out",
                "lines on and beside the parts are cut, but may be guides",
            ],
        ),
        Reason::OffPage => {
            (Kind::OffPage, "outlines off the page", ["it lies off the page, and is cut all the same"; 2])
        }
    }
}

pub fn guessed(guess: &Guess, layer: &str) -> Finding {
    let (kind, name, [taken, asked]) = words(guess.reason);
    let (role, other) = if guess.is_taken { (guess.role, Role::Cut) } else { (Role::Cut, guess.role) };
    let subject = match guess.reason {
        Reason::OwnMarks | Reason::MarkLayer | Reason::AnnotationLayer => format!("{name} {layer} is"),
        Reason::Score => format!("{} is", guess.color.name()),
        _ => format!("the {name} are"),
    };
    let work = match role {
        Role::Cut => "cut",
        Role::Mark => "only marked",
        _ => "not wanted",
    };
    let finding =
        Finding::new(kind, if guess.is_doubtful { Warning } else { Note }, if guess.is_taken { taken } else { asked });
    let finding = finding.fixed_by(&[&format!("--{other}"), &guess.words]).assuming(format!("{subject} {work}"));
    match guess.reason {
        Reason::Score => finding.detailed(format!("the {name} {}", guess.color)),
        Reason::Dashes | Reason::MarkLayer => finding.accounting(),
        _ => finding,
    }
}

pub fn open_cuts(divide: bool, cross: bool, words: &str) -> Finding {
    let (severity, hint, premise) = match (cross, divide) {
        (true, _) => {
            (Warning, "open cuts cross and go through, but may be meant as scores", "the lines that cross go through")
        }
        (_, true) => {
            (Note, "lines across a part go through, but may be bends or scores", "the dividing lines go through")
        }
        _ => (Note, "open paths go through, but may be meant as marks", "the open paths go through"),
    };
    Finding::new(Kind::OpenContour, severity, hint).fixed_by(&["--mark", words]).assuming(premise).accounting()
}

/// `present` has the layers and colours of the drawing, if the word is for one of those.
pub fn unmatched(flag: &str, word: &str, is_meant: bool, present: &[String]) -> Finding {
    let detail = match present {
        [] => format!("\"{word}\" for --{flag} chooses nothing"),
        _ => format!("no layer or colour matches \"{word}\" for --{flag}; the drawing has: {}", present.join(", ")),
    };
    Finding::new(Kind::Colors, if is_meant { Warning } else { Note }, "check how it is written")
        .told(detail)
        .accounting()
}

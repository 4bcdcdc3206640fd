//! The kind, the severity, the words and the fix of each trouble. No other code makes a finding, and none reads its words.

mod faults;
mod guesses;
mod reading;
mod size;

use arcwise_drawing::{Observation, Trouble, rounded_point};
use arcwise_job::roles::place_word;
use kurbo::Affine;

use super::finding::Finding;
use super::size::Speech;
use crate::options::FindingKind as Kind;
use crate::options::Severity::{Error, Note, Warning};

/// `from_places` leads from the coordinates of the user's words to those of the sheet.
pub fn finding(Observation { trouble, place }: &Observation, from_places: Affine, speech: Speech) -> Finding {
    let layer = place.as_ref().map_or("", |site| &site.layer);
    let mut finding = worded(trouble, layer, speech);
    if let Some(site) = place {
        finding.at = rounded_point(site.at);
        finding.layer = layer.into();
        finding.word = site.on.map(|on| place_word(from_places.inverse() * on));
    }
    finding
}

/// The next hundredth up.
fn hundredths(mm: f64) -> f64 {
    (mm * 100.0 - 1e-6).ceil() / 100.0
}

fn worded(trouble: &Trouble, layer: &str, speech: Speech) -> Finding {
    let new = Finding::new;
    match *trouble {
        Trouble::PictureDiffers(ref account) => {
            new(Kind::Unread, Warning, "the outlines may not be all that the picture shows; look at the preview")
                .told(account)
        }
        Trouble::UsualReading(ref account) => {
            new(Kind::Unread, Note, "that is how it is mostly meant").told(account).accounting()
        }
        Trouble::TextMissing(ref account) => {
            reading::bad_text(Warning, "the text is missing from the part; outline it in your editor", account)
        }
        Trouble::OtherFont { ref account, is_cut } => {
            let hint = "install the font, or outline the text in your editor";
            reading::bad_text(if is_cut { Warning } else { Note }, hint, account)
        }
        Trouble::PaperSpace => new(Kind::Units, Note, "a layout need not show its parts at their true size")
            .told("model space is empty of outlines, so paper space is used")
            .assuming("its paper space is at full size")
            .accounting(),
        Trouble::OtherPages { count } => reading::other_pages(count),
        Trouble::LaidFlat { ref seen_from } => new(
            Kind::NotFlat,
            Warning,
            "it lies in another plane, and a new file has it laid flat; check that it is not mirrored",
        )
        .told(format!("the drawing is laid flat, as it is seen from {seen_from}"))
        .fixed_by(&["--mirror"]),
        Trouble::NotFlat => new(Kind::NotFlat, Warning, "--project flattens it").fixed_by(&["--project"]),
        Trouble::Clipped(overrun) => reading::clipped(overrun),
        Trouble::LeftOut { ref what, is_on_part } => reading::left_out(what, is_on_part),
        Trouble::TextLeftOut { is_on_part, can_be_outlined } => reading::text_left_out(is_on_part, can_be_outlined),
        Trouble::KeptText { is_outlined: true } => {
            new(Kind::Text, Warning, "its shape depends on the installed fonts; --cut-ready outlines it")
        }
        Trouble::KeptText { is_outlined: false } => new(
            Kind::Text,
            Warning,
            "cutters ignore or replace it; outline it in your editor, or leave it out with --cut-ready",
        ),
        Trouble::Curve => new(Kind::Curve, Note, "converting turns it into arcs"),
        Trouble::TinySegment { is_dot: true } => {
            new(Kind::TinySegment, Note, "--dedupe drops it").fixed_by(&["--dedupe"])
        }
        Trouble::TinySegment { is_dot: false } => new(Kind::TinySegment, Note, "a machine may slow down there"),

        Trouble::UnitAssumed { size, other, is_doubtful } => size::assumed(size, other, is_doubtful, speech),
        Trouble::UnlikelySize { size, likelier, ref reason } => size::unlikely(size, likelier, reason, speech),
        Trouble::DrawnToScale { ref ratios, by_dimensions } => size::drawn_to_scale(ratios, by_dimensions),

        Trouble::Guessed(ref guess) => guesses::guessed(guess, layer),
        Trouble::NeverPrinted { ref word } => {
            new(Kind::Annotation, Note, "its layer is set not to print, so it is left out")
                .fixed_with("--cut", word.as_ref())
                .assuming(format!("layer {layer} is not wanted"))
                .accounting()
        }
        Trouble::Unmatched { ref flag, ref word, is_meant, ref present } => {
            guesses::unmatched(flag, word, is_meant, present)
        }
        Trouble::OpenCuts { divide, cross, ref words } => guesses::open_cuts(divide, cross, words),
        Trouble::ColorIsCut { color, ref words } => {
            new(Kind::Colors, Note, "more than one colour goes through; one may be meant as a mark")
                .detailed(format!("the colour {color}"))
                .fixed_by(&["--mark", words])
                .assuming(format!("{} goes through", color.name()))
                .accounting()
        }
        Trouble::Lost => new(Kind::Unread, Warning, "an outline of the drawing is not in the job; look at the preview"),
        Trouble::PaintedOver => {
            new(Kind::Covered, Note, "the edges of fills that cannot be seen are not cut").accounting()
        }

        Trouble::Covered { is_stroke: true } => {
            new(Kind::Covered, Warning, "white is painted over it, but it is cut; --weld drops it")
                .fixed_by(&["--weld"])
        }
        Trouble::Covered { is_stroke: false } => {
            new(Kind::Covered, Warning, "it cannot be seen, but is cut as a hole; --weld drops it")
                .fixed_by(&["--weld"])
        }
        Trouble::OutlinedLine { width } => {
            let hint =
                "a fill is no more than a thin line, and is cut on both sides; --centre-lines WIDTH cuts its middle";
            new(Kind::OutlinedLine, Warning, hint).fixed_with("--centre-lines", Some(width))
        }
        Trouble::NoCentreLine => {
            let hint = "a thin fill keeps its outline, and is worked on both sides; draw it as a line in your editor";
            new(Kind::OutlinedLine, Warning, hint).told("no centre line agrees with a thin fill")
        }
        Trouble::Doubled { is_exact: true } => {
            new(Kind::Duplicate, Error, "it is drawn twice; --dedupe drops the copy")
                .fixed_by(&["--dedupe"])
                .mended_by_job_if(true)
        }
        Trouble::Doubled { is_exact: false } => {
            new(Kind::Duplicate, Error, "a copy that is a little off").mended_by_job_if(true)
        }

        Trouble::Facets => new(Kind::Facets, Note, "they are cut as drawn, with their corners")
            .told("holes or arcs are drawn as polygons; --polylines restore makes them round")
            .fixed_by(&["--polylines", "restore"]),
        Trouble::NearArcs => new(Kind::NearArcs, Note, "they are cut as drawn, in several arcs each")
            .told(
                "curves stand for arcs, but are farther from them than the tolerance; --restore makes them those arcs",
            )
            .fixed_by(&["--restore"]),
        Trouble::Jagged { length } => {
            let length = format!("{:.2}", hundredths(length - 1e-4));
            new(Kind::Jagged, Note, "they are cut as drawn, with every wobble")
                .told(format!("outlines are jagged, as in a trace or a scan; --denoise {length} makes clean lines and arcs of them"))
                .fixed_by(&["--denoise", &length])
        }
        Trouble::Restored { moved } => new(Kind::Restored, Warning, "check that it was meant to be round")
            .told(format!("restoring moves an outline by up to {moved:.1} mm"))
            .fixed_by(&["--no-restore", "--polylines", "fit"]),
        Trouble::ArcsCross { at } => new(Kind::Crossing, Warning, "try a smaller tolerance")
            .told(format!("arcs cross where the drawing only comes close, first at {at:.3}")),

        Trouble::Empty { has_marks: false } => new(Kind::Empty, Error, "there is nothing to cut"),
        Trouble::Empty { has_marks: true } => {
            let hint = "there are only marks; --cut cuts them through, and --dashes cut cuts their dashes";
            new(Kind::Empty, Error, hint).fixed_by(&["--cut", "*"])
        }
        Trouble::Tangle => new(
            Kind::Crossing,
            Error,
            "too many cuts cross here to work out the parts; if they are a picture, --mark takes them",
        ),
        Trouble::Crossing(crossing) => faults::crossing(crossing),
        Trouble::Gap { width, widest, may_be_meant } => faults::gap(width, widest, may_be_meant),
        Trouble::DrawnTab { width, widest } => faults::drawn_tab(width, widest),
        Trouble::FineTab { width } => faults::fine_tab(width),
        Trouble::OpenPath { path, nearest_end } => faults::open_path(path, nearest_end),
        Trouble::SplitOutline => {
            let hint =
                "a cutter that goes layer by layer may free it early; give it one layer and colour in your editor";
            new(Kind::SplitOutline, Warning, hint)
        }
        Trouble::Copy { ref layer_word, has_kerf } => faults::copy(layer_word.as_deref(), has_kerf),
        Trouble::SharedEdge { has_kerf: true } => new(Kind::Duplicate, Note, "two parts share this edge"),
        Trouble::SharedEdge { has_kerf: false } => {
            new(Kind::Duplicate, Note, "two parts share this edge; --common-line cuts it once")
                .fixed_by(&["--common-line"])
        }
        Trouble::Island { bridge } => {
            let hint = "the middle of a letter or a ring falls out; unless it is a part, --bridges WIDTH holds it";
            new(Kind::Island, Warning, hint).fixed_with("--bridges", Some(bridge))
        }
        Trouble::NoBridge => {
            let hint = "no bridge of this width fits, so it falls out; try a narrower one, or draw one in your editor";
            new(Kind::Island, Warning, hint)
        }
        Trouble::Nested { is_bridged } => faults::nested(is_bridged),
        Trouble::SmallHole { diameter } => faults::small_hole(diameter),
        Trouble::ThinWeb { width } => faults::thin_web(width),

        Trouble::TooNarrow { speck: None } => {
            new(Kind::TooNarrow, Error, "the kerf swallows it; widen it in your editor")
        }
        Trouble::TooNarrow { speck } => {
            let hint = "the kerf swallows it; widen it in your editor, or drop it if it is dust";
            new(Kind::TooNarrow, Error, hint).fixed_with("--drop-specks", speck.map(hundredths))
        }
        Trouble::TooClose { is_divider: false } => {
            new(Kind::TooClose, Error, "the kerf does not fit between them; move them apart in your editor")
        }
        Trouble::TooClose { is_divider: true } => {
            new(Kind::TooClose, Warning, "a dividing line has parts on both sides, and each loses half a kerf to it")
        }
        Trouble::FewerTabs { placed } => faults::fewer_tabs(placed),
        Trouble::SecondKerf { first } => {
            new(Kind::Kerf, Warning, "the parts would grow by a second kerf; --no-kerf leaves it at one")
                .told(format!("arcwise wrote this file with a kerf of {}", speech.exactly(&[first])))
                .fixed_by(&["--no-kerf", "--cut-ready"])
        }
        Trouble::Pierce { has_lead: false } => new(
            Kind::Pierce,
            Warning,
            "there is no room for a lead-in, so the pierce is on the edge; leave more waste beside it",
        ),
        Trouble::Pierce { has_lead: true } => {
            let hint =
                "the pierce is within a kerf of an edge, and may mark it; leave more waste beside it, or drill it";
            new(Kind::Pierce, Warning, hint)
        }
        Trouble::MarkLikeCut { spare } => {
            let hint = "marks have the colour of cuts, so software that goes by colour cuts them through";
            new(Kind::Colors, Warning, hint).fixed_with("--mark-color", spare)
        }
        Trouble::NestedInOtherColor => {
            new(Kind::Colors, Warning, "give holes and outlines one colour, or cut in the file's order")
                .told("a part lies in a hole, so software that cuts one colour after another frees it too early")
        }

        Trouble::MarksLeftOut { advice, is_asked_for } => {
            new(Kind::Engraving, if is_asked_for { Warning } else { Note }, "the parts will come without them")
                .told(format!("marks are left out; {advice}"))
        }
        Trouble::MarksAtFullPower => new(Kind::Engraving, Warning, "try it on scrap, or leave them out")
            .told("marks are made with the lines that start a cut, and may go through"),
        Trouble::BelowOrigin => faults::misplaced("the job goes left of or below the origin", true),
        Trouble::BeyondReach { fits } => {
            faults::misplaced("the job goes over 16 m from the origin, where GRBL may refuse its arcs", fits)
        }
        Trouble::FeedInInches { feed } => size::in_inches("--feed", feed, "mm a minute"),
        Trouble::KerfInInches { kerf } => size::in_inches("--kerf", kerf, "mm"),
        Trouble::OnNoPart => new(Kind::Unread, Warning, "it lies on no part, so none of the files has it"),
        Trouble::FillOnSeveralParts => {
            new(Kind::Engraving, Warning, "a fill lies on several parts, and each gets only its lines")
        }
    }
}

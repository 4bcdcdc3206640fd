//! Every figure that a guess goes by. Lengths are mm on the finished sheet.

use std::ops::Range;

// How a drawing is seen.

/// How closely curves are followed.
pub const ROUGHLY: f64 = 0.02;
/// Ends this far apart belong to one figure.
pub const GAP: f64 = 0.1;
/// Lines this far apart touch. PDF printers round coarsely.
pub const TOUCH: f64 = 0.2;
/// A path whose ends are apart by no more than this share of its length goes round something.
pub const NEARLY_CLOSED: f64 = 0.05;
/// A closed figure that is on average thinner is a line that was drawn twice…
pub const THINNEST: f64 = 0.05;
/// …and up to this, a line that was turned into an outline.
pub const HAIRLINE: f64 = 0.3;
/// An end this near to a cut was aimed at it.
pub const CLEAR: f64 = 3.0;
/// A line with open cuts this near to both its ends may be a part's edge, between two tabs.
pub const WIDE_TAB: f64 = 10.0;
/// The user's place chooses an outline this near to it.
pub const NEAR_PLACE: f64 = 5.0;

// Letters and holes.

/// Letters that are written for a reader are at most this high. Taller ones may be parts.
pub const CAPTION: f64 = 12.0;
/// Letters that are written on a part are at most this high.
pub const LABEL: f64 = 25.0;
/// A word has letters of at least so many different shapes.
pub const FEWEST_LETTERS: usize = 3;
/// Letters are in one row if the gap between them is at most this share of their size.
pub const LETTER_GAP: f64 = 0.7;
/// The outline of a letter is more than this many times as long as the letter is high. That of a square is 4 times.
pub const LETTER_OUTLINE: f64 = 4.2;
/// Or it covers less than this share of its box, as an L or a T does. A triangle covers half.
pub const LETTER_INK: f64 = 0.4;
/// The widest hole for a screw.
pub const SCREW: f64 = 15.0;
/// A countersunk head is so many times as wide as its hole, and a thread so many times as its core.
pub const COUNTERSINK: Range<f64> = 1.7..2.4;
pub const THREAD: Range<f64> = 1.05..1.4;
/// A thread is drawn as about three quarters of a circle.
pub const THREAD_SHARE: Range<f64> = 0.65..0.88;
/// A centre mark's arm is at most this many diameters of its circle long, from end to end.
pub const LONGEST_ARM: f64 = 4.0;
/// No hole has more circles or lines on its centre, even if all are drawn several times.
pub const MOST_AT_A_CENTER: usize = 32;

// Lines.

/// With more loose straight lines than this, they are the design, and no guides.
pub const MOST_GUIDES: usize = 8;
/// A line that divides a part runs no farther past it. An axis does.
pub const OVERSHOOT: f64 = 5.0;
/// So many lines that cross can enclose a bit of a part.
pub const FEWEST_CROSSED: usize = 3;
/// A living hinge has at least so many straight slits, which are at most so far apart. The lines of a scale are farther.
pub const HINGE_SLITS: usize = 12;
pub const HINGE_PITCH: f64 = 5.0;

// Paint.

/// Laser software takes a stroke for an area if it is this wide, and people draw it so many times as wide as a cut.
pub const WIDE_STROKE: f64 = 0.5;
pub const WIDER: f64 = 4.0;
/// Colours that differ by no more in any channel look like one.
pub const ALIKE: u8 = 24;
/// A colour with no darker channel is a tint for a backdrop.
pub const PALE: u8 = 200;
/// With more colours, the drawing is a picture, and they say nothing of the work.
pub const MOST_COLORS: usize = 32;
/// A colour draws no outline if others enclose this share of its figures. Slits may start outside.
pub const ENCLOSED: f64 = 0.9;
/// A colour is one for holes if its open paths are less than this share of its length.
pub const FEW_LINES: f64 = 0.2;

// Sheets.

/// Parts cover at least this share of a sheet, as in 5 of 6 sheets and all 3 templates that were seen.
pub const COVERED: f64 = 0.3;
/// A loop that takes less than this share of a rectangle, and has nothing in it, is a hole in that and no part on it.
pub const SMALLEST_PART: f64 = 0.005;
/// A rectangle may miss a stock size, and an outline pass the page's edge, by this much.
pub const NEAR_SIZE: f64 = 2.0;
/// Common sheets and beds, the longer side first: the A series, and whole numbers of inches and decimetres.
pub const STOCK: [[f64; 2]; 14] = [
    [297.0, 210.0],
    [420.0, 297.0],
    [594.0, 420.0],
    [841.0, 594.0],
    [304.8, 304.8],
    [508.0, 304.8],
    [609.6, 304.8],
    [609.6, 457.2],
    [300.0, 300.0],
    [600.0, 300.0],
    [600.0, 400.0],
    [1000.0, 600.0],
    [2000.0, 1000.0],
    [2440.0, 1220.0],
];

// Drawing sheets.

/// A border's side is at least this share of the sheet's…
pub const LONG: f64 = 0.8;
/// …and lies within this share of it from the edge. On A4, the margin for filing is 20 of 210 mm.
pub const MARGIN: f64 = 0.1;
/// A title block keeps within this share of the sheet from its bottom, or from its right side.
pub const STRIP: f64 = 0.35;
/// What has lines this share of the sheet away on both sides lies in a cell, and not in the field.
pub const CELL: f64 = 0.15;
/// The lines of a title block hang on the border through at most so many others.
pub const MOST_LINKS: usize = 6;

//! Letters as outlines, from the fonts that are installed. Without the feature `text` there are none.
//!
//! usvg does all the shaping, so any text is first made into a small SVG document for `outlines`. `installed` tells it
//! which font to take. `face` does that for the words of a CAD drawing, which has its own rules for size.

#[cfg(not(feature = "text"))]
mod absent;
#[cfg(feature = "text")]
mod face;
#[cfg(feature = "text")]
mod installed;
#[cfg(feature = "text")]
mod outlines;
mod typeface;

#[cfg(not(feature = "text"))]
pub use absent::{Face, NO_FONTS};
#[cfg(feature = "text")]
pub use face::Face;
#[cfg(feature = "text")]
pub use installed::{add_font, respelled, take_fonts_from};
#[cfg(feature = "text")]
pub use outlines::{glyphs, lay_out};
pub use typeface::{Typeface, Word};

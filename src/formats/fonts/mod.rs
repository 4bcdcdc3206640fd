//! Letters as outlines, from the fonts that are installed. Without the feature `text` there are none.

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
#[cfg(all(feature = "text", feature = "cli"))]
pub use installed::add_font;
#[cfg(feature = "text")]
pub use installed::respelled;
#[cfg(feature = "text")]
pub use outlines::{glyphs, lay_out};
pub use typeface::{Typeface, Word};

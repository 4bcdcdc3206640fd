//! Sets a text as a CAD program shows it: its spans become cells, cells fill lines, and lines are aligned.

mod cells;
mod layout;
mod type_case;

pub use cells::{Glyphs, Setting};
pub use layout::set_text;
pub use type_case::TypeCase;

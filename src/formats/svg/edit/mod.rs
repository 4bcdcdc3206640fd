//! Writes a drawing back into its own file.

mod editable;
mod editor;
mod markup;

pub use editable::Editable;
pub use editor::SvgEditor;

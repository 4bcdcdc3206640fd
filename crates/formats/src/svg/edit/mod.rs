//! Writes a drawing back into its own file.
//!
//! The file is never written anew from a tree. `editable` ties the contours to their elements, `markup` notes where
//! those stand in the text, and `editor` replaces just those bytes.

mod editable;
mod editor;
mod markup;

pub use editable::Editable;
pub use editor::SvgEditor;

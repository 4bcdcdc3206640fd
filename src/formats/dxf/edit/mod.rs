//! Writes a drawing back into its own file.

mod annotation_blocks;
mod editor;
mod inherited;

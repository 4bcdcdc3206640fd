//! Writes a drawing back into its own file.
//!
//! An entity that has changed is replaced where it stood. The first of its replacements takes over its handle, so that
//! most pointers stay right, and the lists that held it get the others.

mod annotation_blocks;
mod editor;
mod inherited;

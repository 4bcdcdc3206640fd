//! Group codes and their values, in ASCII and binary files.
//!
//! A DXF is a flat list of tags. Each has a group code, which says what it is, and a value. The layers above see only
//! tags and their spans of bytes, so they work alike on both encodings, and can copy a tag without reading it.

mod reader;
pub mod strings;
mod writer;

pub use reader::{BINARY_SENTINEL, Encoding, Fault, File, Tag, Tags};
pub use strings::CodePage;
pub use writer::TagWriter;

//! Group codes and their values, in ASCII and binary files.

mod reader;
pub mod strings;
mod writer;

pub use reader::{BINARY_SENTINEL, Encoding, Fault, File, Tag};
pub use strings::CodePage;
pub use writer::TagWriter;

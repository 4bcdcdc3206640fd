//! Style sheets, read as the CSS specification has it.
//!
//! `syntax` parses the rules, `matching` tells which of them select an element, and `cascade` picks the value that wins.

mod cascade;
mod matching;
mod syntax;

pub use cascade::{Properties, Sheets, Variables};

//! Style sheets, read as the CSS specification has it.

mod cascade;
mod matching;
mod syntax;

pub use cascade::{Properties, Sheets, Variables};

//! From a document to the shapes that it shows.

pub mod cascade;
pub mod decode;
pub mod expansion;
pub mod extract;
mod page;
pub mod picture;
mod shapes;
#[cfg(feature = "text")]
mod text;
pub mod walk;

//! From a document to the shapes that it shows.
//!
//! `decode` gives the XML tree, and `page` its size in mm. `walk` then lists every shape with the `state` that it
//! inherits and the `clips` over it. That list is the `picture`, from which `extract` makes the outlines of a new file.
//! The editor starts from the same picture.

mod clips;
pub mod decode;
pub mod expansion;
pub mod extract;
mod layers;
mod lettering;
mod makers;
mod page;
mod pages;
mod paint;
pub mod picture;
mod ruler;
pub mod shapes;
pub mod state;
mod text;
#[cfg(feature = "text")]
mod text_markup;
pub mod walk;
pub use pages::pick_page;

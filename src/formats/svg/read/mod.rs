//! From a document to the shapes that it shows.

mod clips;
pub mod decode;
pub mod expansion;
pub mod extract;
mod layers;
mod page;
mod pages;
mod paint;
pub mod picture;
mod ruler;
pub mod shapes;
pub mod state;
#[cfg(feature = "text")]
mod text;
#[cfg(feature = "text")]
mod text_markup;
pub mod walk;
pub use pages::pick_page;

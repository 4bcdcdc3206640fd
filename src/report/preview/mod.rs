//! Pictures of a drawing: a page to explore, a still image and a thumbnail.

mod comb;
mod render;
mod scene;

pub use scene::{Preview, Scene};

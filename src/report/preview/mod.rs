//! Pictures of a drawing: a page to explore, a still image and a thumbnail. Users' text goes in escaped, and never into
//! a script.

mod colors;
mod comb;
mod page;
mod picture;
mod scene;
#[cfg(feature = "cli")]
mod view;

pub use scene::{Preview, Scene, Showing};
#[cfg(feature = "cli")]
pub use view::View;

use super::verdict::Summary;

impl Scene {
    pub fn render(&self, kind: Preview, title: &str, summary: &Summary) -> String {
        match kind {
            Preview::Page => page::page(self, title, summary),
            Preview::Picture => picture::picture(self, title, summary),
            Preview::Thumbnail => picture::thumbnail(self),
        }
    }
}

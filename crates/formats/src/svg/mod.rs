//! SVG, read in f64 with true arcs.
//!
//! `read` walks the document as a browser would, with the styles that `css` computes. `edit` puts new geometry into the
//! same text, and `write` starts a new document.

mod css;
mod edit;
mod read;
mod write;
mod xml;

use arcwise_drawing::Error;
use edit::{Editable, SvgEditor};
use read::decode::Source;
use read::extract::extract;
use read::picture::Picture;
pub use read::shapes::parse_path_data;
use write::NewSvg;
pub use xml::xml_text;

use super::interface::{Head, InputFormat, Loaded, OutputFormat, Purpose, ReadSettings, Writer};
use crate::choices::{Entities, Format};

pub struct Svg;

impl InputFormat for Svg {
    fn name(&self) -> &'static str {
        "SVG"
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["svg", "svgz"]
    }

    fn recognises(&self, head: &Head) -> bool {
        head.text.starts_with('<')
    }

    fn mismatch(&self) -> Option<&'static str> {
        Some("this is not an SVG file: line 1 does not start an XML document")
    }

    fn as_output(&self) -> Option<Format> {
        Some(Format::Svg)
    }

    fn read<'a>(&self, bytes: &'a [u8], settings: &ReadSettings) -> Result<Loaded<'a>, Error> {
        let source = Source::decode(bytes);
        let document = source.parse()?;
        let (picture, mut drawing) = Picture::new(&document, settings)?;
        if settings.purpose == Purpose::Extract {
            let pages = picture.pages.clone();
            extract(picture, &mut drawing, settings);
            if settings.picks_page {
                read::pick_page(&mut drawing, &pages, settings.page)?;
            }
            return Ok(Loaded { drawing, editor: None });
        }
        let editable = Editable::new(picture, &mut drawing, settings);
        drop(document);
        Ok(Loaded { drawing, editor: Some(Box::new(SvgEditor { source, editable })) })
    }
}

impl OutputFormat for Svg {
    fn explodes_in_place(&self) -> bool {
        false
    }

    fn joins_chains(&self, purpose: Purpose, _: Entities) -> bool {
        purpose == Purpose::Extract
    }

    fn new_file(&self) -> Box<dyn Writer> {
        Box::new(NewSvg::default())
    }
}

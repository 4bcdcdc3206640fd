//! SVG, read in f64 with true arcs.
//!
//! `read` walks the document as a browser would, with the styles that `css` computes. `edit` puts new geometry into the
//! same text, and `write` starts a new document.

mod css;
mod edit;
mod read;
mod write;
mod xml;

use crate::interface::WriteSettings;
use arcwise_drawing::Error;
use arcwise_drawing::{Drawing, DrawnContour, Notes, Plot, Precision};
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
        if settings.purpose == Purpose::Extract {
            return extracted(&document, settings).map(Loaded::extracted);
        }
        let seen = settings.for_judging().map(|settings| extracted(&document, &settings)).transpose()?;
        let (picture, mut drawing) = Picture::new(&document, settings)?;
        let editable = Editable::new(picture, &mut drawing, settings);
        drop(document);
        Ok(Loaded { drawing, editor: Some(Box::new(SvgEditor { source, editable })), seen })
    }
}

fn extracted(document: &roxmltree::Document, settings: &ReadSettings) -> Result<Drawing, Error> {
    let (picture, mut drawing) = Picture::new(document, settings)?;
    let pages = picture.pages.clone();
    extract(picture, &mut drawing, settings)?;
    if settings.picks_page {
        read::pick_page(&mut drawing, &pages, settings.page)?;
    }
    Ok(drawing)
}

impl OutputFormat for Svg {
    fn explodes_in_place(&self) -> bool {
        false
    }

    fn joins_chains(&self, purpose: Purpose, _: Entities) -> bool {
        purpose == Purpose::Extract
    }

    fn adapt(&self, path: &mut DrawnContour, precision: Precision, _: &WriteSettings) {
        write::path_data::adapt(path, true, precision);
    }

    fn new_file(&self, _: &Plot, settings: &WriteSettings, _: &mut Notes) -> Box<dyn Writer> {
        Box::new(NewSvg(settings.clone()))
    }
}

//! The resources and streams that a page uses, each parsed once, and the work that the page may take.

use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use arcwise_drawing::{Error, limits};
use hayro_font::{CMapResolverFn, Font, FontCache, FontResolverFn};
use hayro_syntax::object::{Dict, Object, ObjectIdentifier, Stream};
use hayro_syntax::xref::XRef;

use super::streams::Unpacker;

/// The bytes that are run in all, with a form counted each time that it is placed…
const MOST_WORK: usize = limits::EXPANDED_BYTES;
/// …and each look at a resource as so many.
pub const LOOKUP_WORK: usize = 128;

/// Where in the file a dictionary stands.
type Address = *const u8;

pub struct Store<'a> {
    xref: &'a XRef,
    unpacker: Unpacker,
    /// Each with whether it is whole.
    contents: HashMap<ObjectIdentifier, (Rc<[u8]>, bool)>,
    form_resources: HashMap<ObjectIdentifier, Option<Dict<'a>>>,
    categories: HashMap<(Address, &'static str), Dict<'a>>,
    fonts: HashMap<Address, Option<Font<'a>>>,
    work: usize,
}

impl<'a> Store<'a> {
    pub fn new(xref: &'a XRef) -> Self {
        Self {
            xref,
            unpacker: Unpacker::new(),
            contents: HashMap::new(),
            form_resources: HashMap::new(),
            categories: HashMap::new(),
            fonts: HashMap::new(),
            work: 0,
        }
    }

    pub fn spend(&mut self, work: usize) -> Result<(), Error> {
        self.work += work;
        if self.work > MOST_WORK {
            return Err(limits::exceeded(
                "the page's content, with its forms expanded,",
                format!("{} MiB", MOST_WORK >> 20),
            ));
        }
        Ok(())
    }

    /// A stream's bytes, with whether that is all of them.
    pub fn unpack(&mut self, stream: &Stream) -> Result<(Rc<[u8]>, bool), Error> {
        if let Some(known) = self.contents.get(&stream.obj_id()) {
            return Ok(known.clone());
        }
        let (bytes, is_whole) = self.unpacker.unpack(stream)?;
        Ok(self.contents.entry(stream.obj_id()).or_insert((bytes.into(), is_whole)).clone())
    }

    pub fn resources_of(&mut self, form: &Stream<'a>) -> Option<Dict<'a>> {
        let resources = || entry(self.xref, form.dict(), b"Resources")?.into_dict();
        self.form_resources.entry(form.obj_id()).or_insert_with(resources).clone()
    }

    pub fn find(
        &mut self,
        resources: &Dict<'a>,
        category: &'static str,
        name: &[u8],
    ) -> Result<Option<Object<'a>>, Error> {
        let key = (resources.data().as_ptr(), category);
        let listed =
            || entry(self.xref, resources, category.as_bytes()).and_then(Object::into_dict).unwrap_or_default();
        let found = entry(self.xref, self.categories.entry(key).or_insert_with(listed), name);
        // The parser passes over a dictionary many times as fast as content is run.
        self.spend(
            LOOKUP_WORK
                + match &found {
                    Some(Object::Dict(dictionary)) => dictionary.data().len() / 8,
                    Some(Object::Stream(stream)) => stream.dict().data().len() / 8,
                    _ => 0,
                },
        )?;
        Ok(found)
    }

    /// None if it is not embedded, or is broken.
    pub fn font(&mut self, font: &Dict<'a>) -> Result<Option<Font<'a>>, Error> {
        if let Some(known) = self.fonts.get(&font.data().as_ptr()) {
            return Ok(known.clone());
        }
        // Nothing outside the file is opened.
        let (no_fonts, no_maps): (FontResolverFn, CMapResolverFn) = (Arc::new(|_| None), Arc::new(|_| None));
        let is_sound = self.unpacker.weigh_font(font)?;
        let loaded = is_sound.then(|| FontCache::new().font(font, &no_fonts, &no_maps)).flatten();
        Ok(self.fonts.entry(font.data().as_ptr()).or_insert(loaded).clone())
    }
}

/// The parser takes an object that it has passed on the way for a cycle, but forms may share their page's resources.
fn entry<'a>(xref: &'a XRef, dictionary: &Dict<'a>, key: &[u8]) -> Option<Object<'a>> {
    dictionary.get_ref(key).map_or_else(|| dictionary.get(key), |reference| xref.get(reference.into()))
}

//! Guards against a small file that unpacks to a huge one.
//!
//! As the parser opens a file, it unpacks the streams that hold objects and their positions, with no limit. So those
//! streams are found in the raw bytes and tried here first. In an encrypted file they cannot be read that way. The
//! parser then gets a copy in which they are disguised, so that it decrypts them without unpacking them.

use std::ops::Range;

use arcwise_drawing::Error;
use hayro_syntax::Pdf;
use hayro_syntax::object::Object;
use memchr::memmem;

use super::streams::Unpacker;

/// How far before a stream its dictionary is looked at.
const DICTIONARY_BYTES: usize = 1024;
/// Only a stream of objects has this key.
const FIRST: &str = "/First";
/// A key of the same length that means nothing to the parser.
const DISGUISED: &str = "/Fir_t";
/// Far above the numbers that files give their objects.
const SPARE_NUMBER: u32 = 2_000_000_000;

/// Fails if those streams unpack to more than the limit.
pub fn weigh(bytes: &[u8]) -> Result<(), Error> {
    let mut unpacker = Unpacker::new();
    let mut of_objects = Vec::new();
    for dictionary in stream_dictionaries(bytes) {
        let has = |key: &str| memmem::find(&bytes[dictionary.clone()], key.as_bytes()).is_some();
        if has(FIRST) || has("/XRef") {
            unpacker.weigh_packed(bytes[dictionary.end + b"stream".len()..].trim_ascii_start())?;
        }
        if has(FIRST) {
            of_objects.push(dictionary);
        }
    }
    if of_objects.is_empty() || memmem::find(bytes, b"/Encrypt").is_none() {
        return Ok(());
    }
    // What keeps the copy from opening is reported when the file itself is opened.
    let Some(copy) = disarmed(bytes, &of_objects).and_then(|copy| Pdf::new(copy).ok()) else { return Ok(()) };
    for stream in copy.objects().into_iter().filter_map(Object::into_stream) {
        if stream.dict().contains_key(&DISGUISED[1..]) {
            unpacker.weigh_packed(&stream.raw_data())?;
        }
    }
    Ok(())
}

fn stream_dictionaries(bytes: &[u8]) -> impl Iterator<Item = Range<usize>> {
    memmem::find_iter(bytes, b"stream").filter(|&at| !bytes[..at].ends_with(b"end")).map(|end| {
        let earliest = end.saturating_sub(DICTIONARY_BYTES);
        earliest + memmem::rfind(&bytes[earliest..end], b"obj").unwrap_or(0)..end
    })
}

/// The parser decrypts only a file that it has opened. In this copy it finds nothing to unpack in the streams of
/// objects, and as the pages may be in those, a new catalog gives it a blank one.
fn disarmed(bytes: &[u8], dictionaries: &[Range<usize>]) -> Option<Vec<u8>> {
    let mut copy = bytes.to_vec();
    for dictionary in dictionaries {
        for (key, disguise) in [(FIRST, DISGUISED), ("/Filter", "/Filt_r")] {
            for at in memmem::find_iter(&bytes[dictionary.clone()], key) {
                copy[dictionary.start + at..][..key.len()].copy_from_slice(disguise.as_bytes());
            }
        }
    }
    let reference = &bytes[memmem::rfind(bytes, b"/Root")? + b"/Root".len()..];
    let catalog = String::from_utf8_lossy(&reference[..memchr::memchr(b'R', reference)?]);
    let tree = SPARE_NUMBER;
    let page = SPARE_NUMBER + 1;
    // With no table of positions, the parser looks through the file, and takes the last object of each number.
    let update = format!(
        "\n{catalog} obj\n<</Type/Catalog/Pages {tree} 0 R>>\nendobj\n\
         {tree} 0 obj\n<</Type/Pages/Kids[{page} 0 R]/Count 1>>\nendobj\n\
         {page} 0 obj\n<</Type/Page/Parent {tree} 0 R>>\nendobj\nstartxref\nnone\n%%EOF\n"
    );
    copy.extend(update.as_bytes());
    Some(copy)
}

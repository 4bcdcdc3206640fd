//! Unpacks streams within a limit, which the parser's own filters do not have.

use std::io::Read;

use arcwise_drawing::{Error, limits};
use flate2::read::ZlibDecoder;
use hayro_syntax::Filter;
use hayro_syntax::object::{Dict, FromBytes, Object, Stream};

/// How many references lie between a font and its program, at most.
const FONT_DEPTH: u32 = 4;

pub struct Unpacker {
    bytes_left: usize,
}

impl Unpacker {
    pub fn new() -> Self {
        Self { bytes_left: limits::EXPANDED_BYTES }
    }

    /// Counts what packed data comes to, however often it was packed.
    pub fn weigh_packed(&mut self, packed: &[u8]) -> Result<(), Error> {
        let mut data = self.inflate(packed)?.0;
        while !data.is_empty() {
            data = self.inflate(&data)?.0;
        }
        Ok(())
    }

    /// With whether that was all of it.
    fn inflate(&mut self, packed: &[u8]) -> Result<(Vec<u8>, bool), Error> {
        let mut data = Vec::new();
        let is_whole = packed.is_empty()
            || ZlibDecoder::new(packed).take(self.bytes_left as u64 + 1).read_to_end(&mut data).is_ok();
        self.spend(data.len())?;
        Ok((data, is_whole))
    }

    fn spend(&mut self, count: usize) -> Result<(), Error> {
        self.bytes_left = self.bytes_left.checked_sub(count).ok_or_else(limits::unpacked_size)?;
        Ok(())
    }

    /// A stream's bytes, with whether that is all of them.
    pub fn unpack(&mut self, stream: &Stream) -> Result<(Vec<u8>, bool), Error> {
        let mut data = stream.raw_data().into_owned();
        let mut is_whole = true;
        self.spend(data.len())?;
        for filter in stream.filters() {
            // The name, and how many times as large it can make its data.
            let (name, growth) = match filter {
                Filter::FlateDecode => {
                    let (unpacked, is_sound) = self.inflate(&data)?;
                    (data, is_whole) = (unpacked, is_whole && is_sound);
                    continue;
                }
                Filter::Crypt => continue,
                Filter::AsciiHexDecode => ("ASCIIHexDecode", 1),
                Filter::Ascii85Decode => ("ASCII85Decode", 4),
                Filter::RunLengthDecode => ("RunLengthDecode", 64),
                Filter::LzwDecode => ("LZWDecode", 1400),
                _ => return Ok((Vec::new(), false)),
            };
            if data.len() / 8 * growth > self.bytes_left {
                return Err(limits::unpacked_size());
            }
            let alone = [format!("<</Filter/{name}/Length {}>>stream\n", data.len()).as_bytes(), &data, b"\nendstream"]
                .concat();
            let Some(unpacked) =
                Stream::from_bytes(&alone).and_then(|stream| Some(stream.decoded_data().ok()?.into_owned()))
            else {
                return Ok((Vec::new(), false));
            };
            self.spend(unpacked.len())?;
            data = unpacked;
        }
        // Now that the size is known, the parser may do what a filter's parameters ask for.
        if is_whole && stream.dict().contains_key("DecodeParms") {
            return Ok(stream.decoded_data().map_or((Vec::new(), false), |data| (data.into_owned(), true)));
        }
        Ok((data, is_whole))
    }

    /// Tries the streams that loading a font would unpack, and says whether they are sound.
    pub fn weigh_font(&mut self, font: &Dict) -> Result<bool, Error> {
        self.weigh(Object::Dict(font.clone()), FONT_DEPTH)
    }

    fn weigh(&mut self, object: Object, depth: u32) -> Result<bool, Error> {
        const KEYS: &str = "DescendantFonts FontDescriptor FontFile FontFile2 FontFile3 ToUnicode Encoding CIDToGIDMap";
        let inner: Vec<Object> = match object {
            Object::Stream(stream) => return Ok(self.unpack(&stream)?.1),
            Object::Dict(dictionary) if depth > 0 => KEYS.split(' ').filter_map(|key| dictionary.get(key)).collect(),
            Object::Array(array) if depth > 0 => array.iter().take(1).collect(),
            _ => Vec::new(),
        };
        inner.into_iter().try_fold(true, |is_sound, object| Ok(self.weigh(object, depth - 1)? && is_sound))
    }
}

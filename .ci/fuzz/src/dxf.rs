//! Any bytes, read as DXF.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| arcwise_fuzz::convert(bytes, Some(arcwise::Format::Dxf)));

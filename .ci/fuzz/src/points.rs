//! Any bytes, read as a list of points.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| arcwise_fuzz::convert(bytes, None));

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| flatlight::fuzzing::ray_optics(bytes));

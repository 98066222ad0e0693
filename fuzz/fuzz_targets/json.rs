#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| hrg_fuzz::diagrams::read(
    bytes,
    hrg_diagram::Format::Json
));

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| hrg_fuzz::graphs::graph(bytes));

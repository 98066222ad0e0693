#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| hrg_fuzz::diagrams::read(
    &[b"stateDiagram\n", bytes].concat(),
    hrg_diagram::Format::Mermaid
));

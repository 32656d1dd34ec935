#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| verbarium::fuzzing::obo_file(bytes));

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| verbarium::fuzzing::change_file("input.ru", bytes));

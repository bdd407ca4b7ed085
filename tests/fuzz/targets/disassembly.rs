#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    asm6809_tests::robust::disassembly(bytes);
    asm6809_tests::robust::executable(bytes);
});

use asm6809::asm6809;

asm6809! {
    mod read {
        "start: rts",
        test empty_input { let n = any(5..5); }
        test no_width { let n = any(); }
        test no_range { a = any(5); }
        test in_an_assert { assert a == any(0..2); }
        test drawn_twice { byte[any(0..2)] += 1; }
        test no_length { bytes[0x400] = any(); }
        test no_lengths { assert bytes[0] == bytes[1]; }
        test no_runs { runs 0; }
        test no_step { for n in (0..8).step_by(0) {} }
        test bare_step { for n in 0..8.step_by(2) {} }
        test empty_rom { rom 0x8000..0x8000; }
        test keeps_nothing { assert keeps(); }
        test keeps_a_symbol { assert keeps(start); }
        test keeps_pc { assert keeps(pc); }
        test writes_a_value { assert writes_only(byte[0x400]); }
        test no_parentheses { assert stack <= 2; }
        test parentheses { assert cycles() <= 2; }
        test immutable { let n = 0; n += 1; }
        test mistyped { let mut done = false; done = 2; }
        test formatted { assert a == 1, "a is {}", a; }
        test printed { print!("{a}"); }
        test no_constant { const start = 1; }
    }
}

asm6809! {
    mod run {
        "start: jsr outside", "rts", "load: lda #N", "rts", "outside equ $A000",
        const N = 1,
        test empty_input { let n = 4; a = any(n..n); }
        test keeps_too_soon { assert keeps(x); }
        test stack_too_soon { assert 2 <= stack(); }
        test calls_itself { stub outside { call outside; } call start; }
        test calls_its_caller { stub outside { call start; } call start; }
        test nests { for n in 0x100..0x400 { stub n { call pc + 1; } } call 0x100; }
        test no_runs { let n = 0; runs n; }
        test too_many_runs { limit 1; runs 1 << 60; let n = any(0..1 << 62); }
        test empty_device { device start..start; }
        test too_large { const N = 256; }
        test kept_under_the_stack { const N = 0; call load; assert keeps(word[s - 2]); }
        test with_a_message { a = 1; assert a == 2, "braces {stay} \"text\""; }
    }
}

asm6809! {
    mod shared {
        "start: rts",
        setup { a = 256; }
        test one {}
        test another {}
    }
}

fn main() {}

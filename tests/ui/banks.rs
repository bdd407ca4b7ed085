#![deny(deprecated)]

use asm6809::{asm6809, link6809};

link6809! {
    mod cart {
        "export one,two,v,spare", "section vars,bss", "v: rmb 1",
        "section first", "one: lda #1", "rts",
        "section second", "two: lda v", "sta two", "rts", "lost: jmp one", "spare: rmb 1",
        script { "section vars load 600", "bank 0 C000 100", "section first", "bank 1 C000 100", "section second" },
        setup { rom 0xC000..0xC100; }
        test writes_rom { bank 1; call two; }
        test forgets_to_switch { call two; }
        proof forgets_too { call two; }
        proof forgets_in_a_loop { for routine in [one, two] { let r = routine; call r; } }
        test reads_the_other { let n = 1; assert byte[two + n] == 1; }
        test writes_the_other { bytes[two..two + 2] = any(); }
        proof finds_garbage_in_a_bank { bank 1; assert byte[spare] != 5; }
        test misses { bank 2; }
        proof misses_too { bank 2; }
        proof varies { bank x & 1; }
        proof is_wrong_in_one { bank any(0..2); assert byte[0xC000] == 0x86; }
    }
}

link6809! {
    mod half_tested {
        "section first", "rts", "section second", "clra", "rts",
        script { "bank 0 C000 100", "section first", "bank 1 C000 100", "section second" },
        warn = "untested",
        test only_the_first { call 0xC000; }
    }
}

const _: &[u8] = &asm6809!("rts", test has_none { bank 0; });
const _: &[u8] = &link6809!("section a", "fill 0,20", "section b", "fdb 0", script { "bank A C000 10", "section a", "section b" });
const _: &[u8] = &link6809!("section a", "nop", "section b", "nop", script { "section a load C000", "section b load C000" });
const _: &[u8] = &link6809!("section a", "nop", "section v,bss", "rmb 1", script { "section a", "bank 0 C000 10", "section v", "bank 2 C000 10" });
const _: &[u8] = &link6809!("section a", "nop", script { "bank 0 C000", "bank 1 C000 4001", "bank 2 C000 1", "section a load 600", "bank 2 0 1" });

fn main() {}

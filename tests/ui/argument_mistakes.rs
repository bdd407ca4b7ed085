use asm6809::asm6809;

const BASE: u16 = 0x400;

asm6809! { mod a { "nop" "rts" } }
asm6809! { mod b { fil = "a.asm" } }
asm6809! { mod c { "rts", cpu = 6800 } }
asm6809! { mod d { "rts", format = srek } }
asm6809! { mod e { "rts", pragma = "cescape" } }
asm6809! { mod f { "rts", allow = "truncaton" } }
asm6809! { mod g { "rts", define SCREEN = BASE } }
asm6809! { mod h { "rts", origin = 0x10000 } }
asm6809! { mod i { "rts", size = 1, size = 2 } }
asm6809! { mod j { "rts", unit { "nop" } } }
asm6809! { mod k { include_str!("a.asm") } }
asm6809! { mod l { origin = 1, lda #1 } }
asm6809! { mod m { "fcb 1,2,3", size = 2 } }
asm6809! { mod n { "org 0", "fdb 1", "org 1", "fcb 2" } }
asm6809! { mod o { "rts", format = decb, fill = 1 } }
asm6809! { mod p {} }
asm6809! { mod q { "rts" }, cpu = 6309 }
asm6809! { mod r { "rts", define X = 1 / 0 } }

fn main() {}

use asm6809::asm6809;

asm6809! { mod a { "start: rts", test t { call strat; } } }
asm6809! { mod b { "start: rts", test t { assert a = 1; } } }
asm6809! { mod c { "start: rts", test t { assert!(a == 1); } } }
asm6809! { mod d { "start: rts", test t { assert a; } } }
asm6809! { mod e { "start: rts", test t { a = 256; } } }
asm6809! { mod f { "start: rts", test t { a = $10; } } }
asm6809! { mod g { "start: rts", test t { for x in 0..2 {} } } }
asm6809! { mod h { "start: rts", test t { start(); } } }
asm6809! { mod i { "start: rts", test t { x = crate::BASE; } } }
asm6809! { mod j { "section a", "start: rts", format = obj, test t { call start; } } }
asm6809! { mod k { "start: rts", test t { for n in 0..1 << 60 {} } } }
asm6809! { mod l { "start: rts", test t { assert mem[0x400] == 72; } } }
asm6809! { mod m { "start: rts", test t { assert [0x400] == 72; } } }

fn main() {}

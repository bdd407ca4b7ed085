use asm6809::asm6809;

asm6809! { mod a { "rts", test kept { #[cfg(all())] assert 1 == 2; } } }
asm6809! { mod b { "rts", test after_a_block { #[cfg(any())] if true {} else {} assert 1 == 2; } } }
asm6809! { mod c { "rts", test other { #[inline] a = 1; } } }
asm6809! { mod d { "rts", test last { a = 1; #[cfg(any())] } } }
asm6809! { mod e { "rts", test within { a = #[cfg(all())] 1; } } }
asm6809! { mod f { "rts", test unset { assert true, env!("THIS_IS_NOT_SET"); } } }
asm6809! { mod g { "rts", test formatted { assert true, format!("a"); } } }
asm6809! { mod h { "rts", proof after_braces { #[cfg(any())] { a = 1; } { assert 1 == 2; } } } }

fn main() {}

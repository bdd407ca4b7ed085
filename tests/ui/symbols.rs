#![deny(deprecated)]

asm6809::asm6809! { mod code { "a.b: nop", "a_b: nop", "start: rts" } }

const WRONG_NAME: u16 = code::sym::strat;

fn main() {}

#![deny(deprecated)]

use asm6809::asm6809;

const IN_A_STRING: [u8; 1] = asm6809!("fcb 256");
const BARE: [u8; 2] = asm6809! { tfr a,x };
const ALLOWED: [u8; 1] = asm6809!("fcb 256", allow = "truncation");

fn main() {}

asm6809::asm6809! { mod code { "start: lda #256" } }
asm6809::asm6809! { mod argument { "start: rts", fromat = raw } }

use code::sym::start;

const BYTES: [u8; 7] = asm6809::asm6809!("rst");

fn main() {
    let _: (u16, [u8; 2], u16) = (start, code::BYTES, argument::sym::start);
    code::PROGRAM.load_into(&mut [0; 9]);
}

use asm6809::asm6809;

const BIG: u32 = 300;

asm6809! { mod byte { "lda #N", const N = BIG } }
asm6809! { mod branch { "bra N", const N = BIG } }
asm6809! { mod divides { "fdb 5/(N-300)", const N = BIG } }
asm6809! { mod high { "fcb 1,2", origin = BIG + 65235 } }
asm6809! { mod huge { "fdb N", const N = 1_u64 << 40 } }

fn main() {}

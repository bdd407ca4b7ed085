use asm6809::asm6809;

const BIG: u32 = 300;

asm6809! { mod condition { "ifne N", "nop", "endc", const N = BIG } }
asm6809! { mod space { "rmb N", "rts", const N = BIG } }
asm6809! { mod checksum { "fdb N", const N = BIG, format = srec } }
asm6809! { mod text { "fdb N", const N = "300" } }

fn main() {}

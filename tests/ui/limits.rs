use asm6809::asm6809;

asm6809! { mod recursion { "again macro", "again", "endm", "again" } }
asm6809! { mod output { "zmb 20000000", format = raw } }
asm6809! { mod includes { file = "../../../../tests/fixtures/itself.asm" } }

fn main() {}

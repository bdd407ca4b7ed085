use asm6809::asm6809;

// trybuild compiles this from a folder four levels down, in `target`.
asm6809! { mod broken { file = "../../../../tests/fixtures/broken.asm" } }
asm6809! { mod missing { file = "asm/missing.asm" } }
asm6809! { mod no_include { "include defs.inc" } }

fn main() {}

use asm6809::{asm6809, link6809};

asm6809! { mod bytes_outside { "rts", format = obj } }
asm6809! { mod flags_again { "section a,bss", "section a,bss", format = obj } }
asm6809! { mod ends_is_for_structures { "section a", "ends", format = obj } }
asm6809! { mod bytes_in_bss { "section bss", "fcb 1", format = obj } }
asm6809! { mod zeros_in_bss { "section bss", "fcb 0", format = obj } }
asm6809! { mod org_in_a_section { "section a", "org $100", format = obj } }
asm6809! { mod export_from_outside { "N equ 1", "export N", format = obj } }
asm6809! { mod not_imported { "section a", "jmp far", format = obj } }
asm6809! { mod not_an_object { "section a", "rts" } }
link6809! { mod private { unit { "section a", "import own", "jmp own" }, unit { "section a", "own: rts" } } }
link6809! { mod extdep { unit { "section a", "absent extdep", "rts" } } }

fn main() {}

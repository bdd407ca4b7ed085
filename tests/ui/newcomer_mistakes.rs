use asm6809::{asm6809, link6809};

const SCREEN: u16 = 0x400;
const _: &[u8] = &asm6809!("ldx #SCREEN");
const _: &[u8] = &asm6809!("ldx #SCREEN", const SCREEN: u16 = SCREEN);
const _: &[u8] = &asm6809!("sta PORT", define PORT = $FF20);
const _: &[u8] = &asm6809!("rts", origin = $4000);
const _: &[u8] = &asm6809!("asm/boot.asm");
const _: &[u8] = &asm6809!(include = "asm/boot.asm");
const _: &[u8] = &asm6809!("push a", "ret", "// done", "fcb 0b1010_0000");
const _: &[u8] = &asm6809!("asl a", "inc rts");
const _: &[u8] = &asm6809!("fcc " HELLO "");
const _: &[u8] = &asm6809! { lda #1; ldb #2 };
const _: &[u8] = &link6809!(unit { "section code", "rts" }, script = "rom.link");
const _: &[u8] = &link6809!(unit { "section code", "rts" }, script { "rom.link" });
const _: &[u8] = &link6809!(unit { "section code", "go: rts" }, test returns { call go; });
const _: &[u8] = &asm6809!("go: sync", test waits { call go; });
const _: &[u8] = &asm6809!("go: rts", test counts { let n: u8 = 0; });
const _: &[u8] = &asm6809!("org $E000", "rts", "org $FFFE", "fdb 0", size = 0x1000);

asm6809! {
    mod unbraced {
        spin: jmp spin
        origin = 0x4000
    }
}

fn main() {}

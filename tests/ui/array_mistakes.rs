use asm6809::asm6809;

const N: usize = 2;

const _: &[u8] = &asm6809!("ldx #T", const T: [u8; 2] = [1, 2]);
const _: &[u8] = &asm6809!("T: fcb T", const T: [u8; 2] = [1, 2]);
const _: &[u8] = &asm6809!("fcb T+1", const T: [u8; 2] = [1, 2]);
const _: &[u8] = &asm6809!("fdb T", const T: [u8; 2] = [1, 2]);
const _: &[u8] = &asm6809!("fcb T", const T: [u16; 2] = [1, 2]);
const _: &[u8] = &asm6809!("fcb T", const T: [i8; 2] = [1, 2]);
const _: &[u8] = &asm6809!("fcb T", const T: [u8; N] = [1, 2]);
const _: &[u8] = &asm6809!("fcb T", const T: [u8] = [1, 2]);
const _: &[u8] = &asm6809!("fcb T", const T: [u8; 3] = [1, 2]);
const _: &[u8] = &asm6809!("fcb T", const T: [u8; 2] = [1, 2], format = srec);
const _: &[u8] = &asm6809!("mod 0,0,0,0", "fcb T", "emod", const T: [u8; 2] = [1, 2]);

asm6809! {
    mod unknown {
        "get: lda table+1", "rts", "table: fcb T",
        const T: [u8; 2] = [1, 2],
        test reads { call get; }
        proof reads { call get; }
        test sets { const T = 1; }
        test names { x = T; }
    }
}

fn main() {}

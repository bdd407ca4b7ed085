use asm6809::asm6809;

const TYPO: [u8; 1] = asm6809!("rst");
const FROM_THE_6800: [u8; 2] = asm6809!("ldaa #1");
const UNDEFINED: [u8; 3] = asm6809!("screen equ $400", "ldx #sceren");
const TOO_LARGE: [u8; 2] = asm6809!("lda #300");
const NO_SUCH_MODE: [u8; 2] = asm6809!("sta #1");
const FOR_THE_6309: [u8; 2] = asm6809!("clrd");
const BLANK_IN_OPERAND: [u8; 2] = asm6809!("lda 1, x");
const SECOND_LINE: [u8; 2] = asm6809!("nop\npshs a,s");

asm6809! {
    mod several {
        r#"
        start   bra far
                rmb 200
        far     lda 5,z
        start   rts
        "#,
    }
}

fn main() {}

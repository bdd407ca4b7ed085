use asm6809::asm6809;

const ALL: &[u8] = &asm6809! {
    start:  rst
            ldaa #1
            ldx #sceren+1
            lda #300
            sta #1
            clrd
            bra screen
            rmb 200
    screen: lda 5,z
    start:  rts
};

macro_rules! load {
    ($value:tt) => {
        asm6809! {
            lda #$value
            rts
        }
    };
}
const PASSED_ON: [u8; 3] = load!(1);

fn main() {}

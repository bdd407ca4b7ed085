asm6809::asm6809! {
    mod code {
        r#"
        start   nop
                ldx #SCREEN
                rts
        "#,
        const SCREEN = 0x400,
        test returns { call start; }
    }
}

fn main() {}

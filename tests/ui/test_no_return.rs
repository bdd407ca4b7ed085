asm6809::asm6809! {
    mod code {
        r#"
        wait    lda $FF03
                bpl wait
                rts
        "#,
        test returns { call wait; }
    }
}

fn main() {}

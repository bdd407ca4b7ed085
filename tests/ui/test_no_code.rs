asm6809::asm6809! {
    mod code {
        r#"
        start   lda #1
                inca
        "#,
        test returns { call start; }
    }
}

fn main() {}

asm6809::asm6809! {
    mod code {
        r#"
        square  tfr a,b
                mul
                rts
        "#,
        test is_quick { call square; assert cycles <= 20; }
    }
}

fn main() {}

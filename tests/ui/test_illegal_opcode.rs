asm6809::asm6809! {
    mod code {
        r#"
        start   nop
        table   fcb 1,2,3
        "#,
        test returns { call start; }
    }
}

fn main() {}

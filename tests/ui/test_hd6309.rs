asm6809::asm6809! {
    mod code {
        r#"
        start   nop
                clrd
                rts
        "#,
        cpu = 6309,
        test returns { call start; }
    }
}

fn main() {}

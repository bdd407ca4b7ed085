asm6809::asm6809! {
    mod code {
        r#"
        add     adda #1
                rts
        "#,
        test adds_two {
            a = 40;
            call add;
            assert cc.c == 0 && a == 42;
        }
    }
}

fn main() {}

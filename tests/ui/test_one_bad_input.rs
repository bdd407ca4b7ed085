asm6809::asm6809! {
    mod code {
        r#"
        abs     tsta
                bpl done
                nega
        done    rts
        "#,
        test is_never_negative {
            for n in -128..=127 { a = n + 1; call abs; assert a < 128; }
        }
    }
}

fn main() {}

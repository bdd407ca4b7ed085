asm6809::asm6809! {
    mod code {
        r#"
        save    pshs a,x
                puls a
                rts
        "#,
        test returns_to_nowhere { x = 0x1234; call save; }
        test returns_into_code { x = 0; call save; }
    }
}

fn main() {}

asm6809::asm6809! {
    mod code {
        r#"
        put     ldd #$4849
                std ,x
                rts
        "#,
        test writes {
            x = 0x400;
            call put;
            assert bytes[0x400] == b"HO";
        }
    }
}

fn main() {}

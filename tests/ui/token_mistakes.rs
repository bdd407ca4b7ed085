use asm6809::asm6809;

asm6809! {
    mod leftovers {
        "f: rts",
        test in_parentheses { a = (1 2); }
        test in_square_brackets { byte[1 2] = 3; }
        test in_braces { a = if true { 1 2 } else { 3 }; }
        test in_a_method { a = b.abs(1); }
    }
}

asm6809! {
    mod literals {
        "f: rts",
        test a_fraction { a = 1.5; }
        test cut_short { let }
    }
}

fn main() {
    asm6809!(file = c"a.asm");
    asm6809!(concat!("fcb ", -"1"));
}

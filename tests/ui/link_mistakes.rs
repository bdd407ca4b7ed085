use asm6809::link6809;

link6809! {
    mod twice {
        unit { "section a", "export go", "go: rts" },
        unit { "section a", "export go", "go: nop" },
    }
}
link6809! {
    mod overflow {
        unit { "section code", "fill 1,6000", "section data", "fill 2,3000" },
        size = 0x2000,
    }
}
link6809! {
    mod too_far {
        unit { "section a", "import far", "lda <far,pcr", "rmb 200" },
        unit { "section a", "export far", "far: rts" },
    }
}
link6809! { mod script { unit { "section a", "rts" }, script { "section a laod C000" } } }
link6809! { mod not_an_object { object = "../../../../tests/fixtures/rom.link" } }

fn main() {}

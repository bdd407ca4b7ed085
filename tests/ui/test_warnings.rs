#![deny(deprecated)]

asm6809::asm6809! {
    mod code {
        r#"
                org $1000
        abs     tsta
                bpl done
                nega
                bvc done
                deca
        done    rts
        table   fcb 1,2,3
        unused  clra
                rts
        "#,
        warn = "untested",
        test prints { a = any(-100..=100); call abs; print cycles, stack(), a; if a > 100 { print a; } }
        test reported_once { for n in 0..3 { call abs; } }
        test and_not_again { call abs; }
        test only_the_unset_bits { a = a & 0x10; assert a & 0x0F == 0; assert a & 0x1F == 0; }
        test in_the_test { if cc.c { byte[y] = 0; } byte[x] = 0; }
    }
}

asm6809::link6809! {
    mod linked {
        unit { "section code", "export start", "start: lda count", "beq *+2", "lda <count", "rts", "count: rmb 1" },
        origin = 0x1000,
        test reserved_among_code { call start; }
    }
}

asm6809::asm6809! {
    mod undefined {
        "adjust: adda #1", "daa", "bvs *+2", "rts", "patch: stb jump+1", "jump: bra *+2", "rts",
        test flag { a = 1; call adjust; }
        test code { call patch; }
    }
}

asm6809::asm6809! {
    mod allowed {
        "start: lda ,x", "lda <$1234", "rts",
        allow = "unset,wrong-page,print",
        test quiet { call start; print a; }
    }
}

const _: [u8; 1] = asm6809::asm6809!("nop", warn = "untested");

fn main() {}

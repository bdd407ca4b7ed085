asm6809::asm6809! {
    mod video {
        r#"
                org $20
        frames  rmb 2
                org $E000
        fill    sta ,x+
                decb
                bne fill
                rts
        vsync   inc frames+1
                bne done
                inc frames
        done    rti
        wait    tst $FF03
                bpl wait
                rts
        "#,
        setup { device 0xFF00..0xFF04; }
        proof a_count_of_zero { x = 0x400; b = any(0..=32); call fill; assert writes_only(0x400..0x420); }
        proof a_carry { irq vsync; assert cycles <= 29; }
        proof a_pointer { b = 1; call fill; }
        proof a_poll { call wait; }
    }
}

fn main() {}

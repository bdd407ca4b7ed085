//! If a claim here is false for any input, the demo does not build.

asm6809::link6809! {
    mod clock {
        file = "asm/clock.asm",
        script { "section bss load 2600", "section code load C000" },
        setup { rom 0xC000..0xFF00; device 0xFF00..0xFF04; }
        proof a_tick_is_brief_and_tidy {
            irq tick;
            assert cycles <= 35 && stack() <= 12;
            assert keeps(d, x, y, u, dp, cc) && writes_only(timer);
        }
        proof the_timer_counts_down_to_zero {
            let before = byte[timer];
            irq tick;
            assert byte[timer] == if before == 0 { 0 } else { before - 1 };
        }
    }
}

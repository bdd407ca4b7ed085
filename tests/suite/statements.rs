//! The statements and values of tests about side effects, inputs and hardware. Each passes, with no
//! warning. `bugs.rs` and `ui/test_*.rs` have those that fail.

use asm6809::{asm6809, link6809};

asm6809! {
    mod idioms {
        r#"
                org $1000
        clears  clra
                clr $400
                andb #0
                rts
        sets    ora #$FF
                rts
        masks   anda #$0F
                ora #$0C
                bita #$F4
                beq masks
                rts
        shifts  lslb
                lslb
                lslb
                lslb
                andb #$0F
                bne shifts
                rts
        copies  pshs cc,d,dp,x,y,u
                ldd $500
                std $502
                exg x,y
                tfr u,x
                tfr a,dp
                orcc #$50
                puls cc,d,dp,x,y,u,pc
        patches stx saved+1
                ldx #7
        saved   ldx #0
                rts
        undoes  leau -4,u
                coma
                addb #3
                lsra
                rola
                subb #3
                coma
                leau 4,u
                rts
        probes  lda $500
                coma
                sta $500
                cmpa $500
                bne probes
                com $500
                pshs b
                subb ,s+
                rts
        plots   lda #5
                eora $500
                anda #$0F
                eora $500
                sta $500
                rts
        ignores adca #1
                clra
                mul
                rts
        "#,
        deny = "warnings",
        test known_from_unknown { call clears; assert d == 0 && byte[0x400] == 0; call sets; assert a == 255; }
        test masked { call masks; assert a & 0xFC == 0x0C && a >> 2 == 3 && a < 16 && a != 0 && a / 4 == 3; }
        test shifted_out { call shifts; assert b == 0; }
        test copied { call copies; assert keeps(cc, d, x, y, u, s, dp) && writes_only(0x502..0x504); }
        test saved_in_an_operand { call patches; assert keeps(x); }
        test undone { call undoes; assert keeps(d, u); }
        test compared_with_a_copy { call probes; assert b == 0 && keeps(byte[0x500]); }
        test and_by_the_test { let old = d; call copies; assert d == old && bytes[0x502..0x504] == bytes[0x500]; }
        test merged_under_a_mask { call plots; assert byte[0x500] & 0x0F == 5; }
        test multiplied_by_zero { call ignores; assert d == 0; }
        test copied_by_the_test { let old = x; y = old; bytes[0x10..0x14] = bytes[0x20]; cc.c = 1; assert cc & 1 == 1; }
        test settled_by_the_other_side { b = 1; assert a == 0 || b == 1; assert !(a == 0 && b == 0); }
        test set_at_the_start { assert s == 0xFF00 && dp == 0 && !cc.i && !cc.f; }
    }
}

asm6809! {
    mod clobbers {
        r#"
        zero    ldx #0
                rts
        negate  nega
                rts
        sign    asra
                rts
        swap    exg x,y
                rts
        copy    tfr b,a
                rts
        fetch   lda $400
                rts
        carry   lsra
                rts
        mask    anda #$7F
                rts
        add     adda $400
                rts
        carries addd #1
                rts
        unmask  orcc #$50
                andcc #$AF
                clra
                tfr a,dp
                rts
        store   sta $400
                rts
        "#,
        deny = "warnings",
        test of_what_was_never_set {
            call zero; assert !keeps(x) && keeps(y);
            call negate; assert !keeps(a) && !keeps(d) && keeps(b);
            call sign; assert !keeps(a);
            call carry; assert !keeps(cc.c) && keeps(cc.v, cc.h);
            call fetch; assert !keeps(a);
            call copy; assert !keeps(a);
            call mask; assert !keeps(a);
        }
        test by_another_that_was_never_set { call swap; assert !keeps(x) && !keeps(y); call swap; assert !keeps(x); }
        test by_a_carry { call carries; assert !keeps(a); }
        test of_what_only_counts_as_set { call unmask; assert !keeps(dp) && !keeps(cc.i) && !keeps(cc.f); }
        test unless_the_test_sets_it { dp = 0; cc = 0; call unmask; assert keeps(dp, cc.i, cc.f); }
        test not_by_a_stub_that_saves { stub zero { let old = d; d = 1; d = old; } call zero; assert keeps(d); }
        test by_what_reads_as_zero { a = 5; call add; assert !keeps(a); }
        test of_memory {
            call store; assert !keeps(byte[0x400]) && !keeps(word[0x3FF]) && keeps(bytes[0x401..0x500]);
            call store; assert keeps(byte[0x400]) && !writes_only();
        }
    }
}

asm6809! {
    mod stacks {
        r#"
                org $1000
        leaf    rts
        nested  pshs d
                bsr leaf
                puls d,pc
        frame   leas -1000,s
                leas 1000,s
                rts
        pointer tfr s,u
                leas -300,u
                leas ,u
                rts
        blast   sts $400
                lds #$2000
                leas -8,s
                pshs x,y
                lds $400
                rts
        below   sta -1,s
                rts
        above   sta 2,s
                rts
        handler inc $400
                rti
        chains  jmp $A000
        "#,
        deny = "warnings",
        test depths {
            call leaf; assert stack() == 2;
            call nested; assert stack() == 6 && writes_only();
            call frame; assert stack() == 1002;
            call pointer; assert stack() == 302;
            irq handler; assert stack() == 12 && cycles == 7 + 15 && keeps(cc, d, x, y, u, dp, s);
            firq handler; assert stack() == 3 && cycles == 7 + 6 && keeps(cc) && writes_only(0x400);
        }
        test another_stack {
            byte[0x1FF8] = 1;
            call blast;
            assert byte[0x1FF8] == 1;
            assert stack() == 2 && writes_only(0x400..0x402, 0x1FF4..=0x1FF7) && !writes_only(0x400..0x402);
        }
        test round_the_end_of_memory { s = 2; call nested; assert stack() == 6 && writes_only(); }
        test beside_the_stack {
            call below; assert !writes_only() && writes_only(s - 3);
            call above; assert !writes_only() && writes_only(s);
        }
        test a_stub_for_a_handler {
            let mut masked = false;
            stub 0xA000 { masked = cc.i; a = 0; }
            irq chains;
            assert masked && keeps(a, cc);
        }
        test clear_of_rom_and_devices {
            rom 0x8000..0x10000; assert s == 0x8000;
            device 0x7F00..0x8000; assert s == 0x7F00;
            s = 0x200; rom 0x7000..0x7F00; assert s == 0x200;
        }
    }
}

const PORT: u16 = 0xFF68;

asm6809! {
    mod hardware {
        r#"
        KEY     equ $A000
                org $E000
        send    ldb PORT
                bitb #2
                beq send
                sta PORT+1
                rts
        wait    jsr KEY
                beq wait
                rts
        twice   jsr KEY
                jmp KEY
        double  lsla
                rts
        "#,
        const PORT = PORT,
        deny = "warnings",
        warn = "untested",
        setup { const PORT = 0xFF68; rom 0xE000..0x10000; device PORT..PORT + 2; }
        test a_loop_that_polls_ends {
            let sent = any(0..256);
            a = sent;
            call send;
            assert byte[PORT + 1] == sent && writes_only(PORT + 1) && b & 2 == 2 && b == byte[PORT];
        }
        test so_does_one_that_polls_a_stub { stub KEY { cc.z = any(); } call wait; assert !cc.z; }
        test a_stub_may_call { stub KEY { call double; calls += 1; } a = 3; call twice; assert a == 12 && calls == 2; }
        test a_later_stub_wins_and_outlives_its_block {
            stub KEY { a = 1; }
            if true { let key = 7; stub KEY { a = key; } }
            call twice;
            assert a == 7 && cycles == 8 + 5 + 4 + 5;
        }
        test a_constant_may_change {
            const PORT = 0x400;
            byte[PORT] = 2; a = 9;
            call send;
            assert byte[0x401] == 9;
        }
        setup { let mut calls = 0; }
    }
}

const BASE: u16 = 0x4000;

asm6809! {
    mod movable {
        "start: lda <page", "ldx #start", "rts", "page equ PAGE*256+5",
        const PAGE = BASE >> 8,
        origin = BASE,
        deny = "warnings,untested",
        test anywhere {
            const origin = any(0x100..0xF000);
            const PAGE = 0xFE;
            dp = PAGE; byte[page] = 3;
            call start;
            assert x == start && a == 3 && page == 0xFE05;
        }
        test by_its_own_name { const PAGE = 0; const BASE = 0x2000; call start; assert x == 0x2000; }
    }
}

link6809! {
    mod linked {
        unit { "section code", "export start", "start: sta <count", "stb PORT", "rts", "section bss", "count: rmb 1" },
        script { "section code load 1000", "section bss load 2010" },
        const PORT = PORT,
        deny = "warnings,untested",
        test stores { const PORT = 0x400; dp = 0x20; call start; assert writes_only(0x2010, PORT); }
        proof stores_anywhere { const PORT = any(0x400..0x420); dp = 0x20; call start; assert byte[PORT] == b; }
    }
}

asm6809! {
    mod pages {
        r#"
        FIELD   equ 4
                setdp $20
        offsets lda <$10
                ldb <FIELD
                rts
        forced  lda <$3010
                rts
        "#,
        deny = "warnings",
        test an_offset_into_the_page { dp = 0x20; call offsets; }
        test the_page_that_is_named { dp = 0x30; call forced; }
    }
}

asm6809! {
    mod module {
        "mod end,name,$11,$81,start,size", "count: rmb 1", "size equ .", "name: fcs /a/",
        "start: inc <count", "rts", "emod", "end equ *",
        format = os9,
        deny = "warnings",
        test has_any_direct_page { dp = any(0x10..0xF0); call start; assert writes_only(dp << 8); }
    }
}

link6809! {
    mod linked_module {
        unit { "section code", "export __start", "__start: inc <count", "rts", "section bss", "count: rmb 1" },
        format = os9,
        deny = "warnings",
        test has_any_direct_page { dp = any(0x10..0xF0); call __start; assert writes_only(dp << 8); }
    }
}

asm6809! {
    mod language {
        "rts",
        deny = "warnings",
        test variables {
            let mut sum = 0;
            for n in (0..10).step_by(3) { sum += n; }
            for n in (1..=9).step_by(4) { sum += 100 * n; }
            for n in (1 + 1)..(2 + 1) { sum *= n; }
            assert sum == 2 * (18 + 1500), concat!("a message ", "{in} \"parts\"");
            sum >>= 1; sum -= 18; sum /= 100; sum %= 8; sum <<= 4; sum |= 3; sum &= 0x3E; sum ^= 1;
            assert sum == 0x33;
            x = 1; x += 2; byte[x] = 5; byte[x] -= 1;
            assert byte[3] == 4;
        }
        test memory_meets_memory {
            bytes[0x10] = b"abcd";
            bytes[0x11..0x15] = bytes[0x10];
            assert bytes[0x10] == b"aabcd" && bytes[0x10] == bytes[0x11..0x12];
            assert bytes[0x10..0x12] != bytes[0x11..0x13] && bytes[0x10..0x11] != bytes[0x10..0x12];
        }
        test inputs_keep_to_their_ranges {
            let n = any(-3..=1000); let m = any(n..n + 2); let signed = any() as i8;
            bytes[0x10..0x14] = any(0x20..0x7F);
            assert n >= -3 && n <= 1000 && m - n >= 0 && m - n < 2 && signed.abs() <= 128;
            assert byte[0x13] >= 0x20 && byte[0x13] < 0x7F;
        }
        test each_run_starts_afresh { byte[1] = any(); assert byte[0] == 0x39; byte[0] = 0; }
    }
}

#[test]
fn the_new_words_take_no_name() {
    let bytes = asm6809!(
        "irq: rti", "stub: rts", "any equ 1", "stack equ 2", "keeps equ 3", "rom equ 4", "device equ 5",
        "print equ 6", "runs equ 7", "writes_only equ 8", "firq equ 9", "setup equ 10",
        test as_symbols {
            irq irq; call stub; stub stub { a = any; } call stub;
            runs runs; rom rom; device device;
            assert a + stack + keeps + rom + device + print + runs + writes_only + firq + setup == 55;
            assert stack() == stack;
        }
        test as_variables {
            let mut rom = 1; let mut print = 2; let mut stub = 3; let any = 4;
            rom += 1; print = rom; stub *= any;
            for stack in any..any + 1 { assert stack + rom + print + stub == 20; }
        }
    );
    assert_eq!(bytes, [0x3B, 0x39]);
    let equate = asm6809! {
        setup = 1
        fcb setup
    };
    assert_eq!(equate, [1]);
}

#[test]
fn a_register_of_a_6309_cancels_itself_and_is_followed() {
    let bytes = asm6809!("go: eorr a,a", "ldf #0", "rts", "tick: rti", cpu = 6309, deny = "warnings",
        test cancels { call go; assert a == 0 && !keeps(w) && !keeps(q) && keeps(e, v, md); }
        test native_frame { md = 1; irq tick; assert stack() == 14 && keeps(q); }
    );
    assert_eq!(bytes.len(), 8);
}

#[test]
fn bare_lines_may_start_with_an_equate_of_proof() {
    let bytes = asm6809! {
        proof = 3
        lda #proof
    };
    assert_eq!(bytes, [0x86, 3]);
}

//! Banked ROMs. The command line's side is in `cases/beyond-banks.txt`.

use asm6809::{BankedRom, Build, Device, FaultKind, Format, Machine, link6809};
use asm6809_tests::tools::{FileSet, words};

const SECRET: u8 = 0x5A;

link6809! {
    mod cart {
        unit {
            r#"
                    export boot,title,result,select
                    import maze,b_maze
            LATCH   equ $FF40
            far     equ $0100
                    section vars,bss
            result  rmb 1
                    section boot
            title   lda #1
                    rts
            boot    ldx #tramp
                    ldy #far
            copy    lda ,x+
                    sta ,y+
                    cmpx #select
                    bne copy
                    ldx #maze
                    lda #b_maze
                    jsr far
                    stb result
                    rts
            tramp   sta LATCH
                    jsr ,x
                    clr LATCH
                    rts
            select  sta LATCH
                    rts
            "#,
        },
        unit {
            r#"
                    export maze,unused
                    section maze
            maze    ldb #KEY
                    lda #2
                    rts
            unused  fcb $01
            "#,
        },
        script {
            "section vars load 0600",
            "bank 1 C000 4000",
            "section maze",
            "bank 0 C000 4000",
            "section boot",
            "define banksympat b_%s",
        },
        fill = 0xFF,
        const KEY = SECRET,
        deny = "warnings",
        setup { const KEY = 7; rom 0xC000..0x10000; device 0xFF40; }
        test starts_with_the_lowest { call title; assert a == 1 && byte[0xFEFF] == 0xFF; }
        test switches {
            bank b_maze;
            call maze;
            assert a == 2 && b == 7 && byte[0xC00C] == 0xFF;
            bank 0;
            call title;
            assert a == 1;
        }
        test keeps_ram_and_ports {
            byte[result] = 9;
            byte[0xFF40] = 3;
            bank 1;
            assert byte[result] == 9 && byte[0xFF40] == 3;
        }
        test a_constant_reaches_a_bank_that_is_out_of_sight {
            const KEY = 8;
            assert byte[title + 1] == 1;
            bank 1;
            assert byte[maze + 1] == 8;
        }
        test a_stub_is_of_its_bank {
            stub maze { a = 9; }
            call title;
            assert a == 1;
            bank 1;
            call maze;
            assert a == 9;
        }
        test copied_code_is_in_no_bank {
            bytes[title - 0x8000..title - 0x7FFD] = bytes[title..title + 3];
            call title - 0x8000;
            assert a == 1;
            stub title - 0x8000 { a = 9; }
            call 0x4000;
            assert a == 9;
        }
        proof a_port_outlasts_a_switch {
            let before = byte[0xFF40];
            bank 1;
            assert byte[0xFF40] == before;
        }
        test a_label_that_is_passed_over_is_not_used {
            let n = 0;
            if n == 1 && byte[maze] == 0 { call maze; }
            assert byte[title] == 0x86 || byte[maze] == 0xC6;
        }
        test bank_is_still_a_name { let mut bank = 0; bank = bank + 1; bank bank; call maze; }
        proof each_bank_has_its_own_time {
            let n = any(0..2);
            bank n;
            call 0xC000;
            assert a == n + 1 && cycles == 7 + 2 * n;
        }
        proof a_stub_may_switch {
            bytes[0x200] = [0xBD, 0x03, 0x00, 0x7E, 0xC0, 0x00];
            stub 0x300 { bank a; }
            a = 1;
            call 0x200;
            assert a == 2;
        }
        proof a_bank_comes_back_as_it_was_built {
            byte[title + 1] = 5;
            bank 1;
            bank 0;
            call title;
            assert a == 1;
        }
    }
}

fn cartridge<'a>() -> Machine<'a> {
    let (mut machine, rom) = (Machine::new(), BankedRom::new(cart::BYTES, 0x4000));
    machine.load(&cart::PROGRAM);
    machine.map(0xFF40..=0xFF40, rom.latch());
    machine.map(0xC000..=0xFEFF, rom);
    machine
}

#[test]
fn the_image_is_the_banks_in_order_of_number() {
    let (first, second) = cart::BYTES.split_at(0x4000);
    assert_eq!((&first[..3], first[0x3FFF]), (&[0x86, 1, 0x39][..], 0xFF));
    assert_eq!((&second[..7], second.len()), (&[0xC6, SECRET, 0x86, 2, 0x39, 1, 0xFF][..], 0x4000));
    let banks = cart::PROGRAM.banks().map(|it| (it.number(), it.address(), it.bytes()));
    assert_eq!(Vec::from_iter(banks), [(0, 0xC000, first), (1, 0xC000, second)]);
}

#[test]
fn symbols_and_lines_know_their_bank() {
    let (program, second) = (cart::PROGRAM, cart::PROGRAM.bank(1).unwrap());
    let banks = ["title", "maze", "result", "b_maze"].map(|name| program.bank_of(name));
    assert_eq!((banks, cart::sym::b_maze), ([Some(0), Some(1), None, None], 1));
    assert_eq!(
        [program.symbol_at(0xC000), second.symbol_at(0xC000)],
        [Some("title"), Some("maze")]
    );
    assert_eq!([program.symbol_at(0xC005), second.symbol_at(0x0600)], [None, None]);
    let lines = [program.line_at(0xC002), second.line_at(0xC002), second.line_at(0xC006)];
    let lines = lines.map(|line| line.map(|it| (it.bank(), it.text())));
    assert_eq!(lines, [Some((Some(0), "rts")), Some((Some(1), "lda #2")), None]);
}

#[test]
fn memory_starts_with_the_lowest_bank() {
    let mut memory = [0; 0x10000];
    cart::PROGRAM.load_into(&mut memory);
    assert_eq!(memory[0xC000..], cart::BYTES[..0x4000]);
    let mut machine = Machine::new();
    machine.load(&cart::PROGRAM);
    assert_eq!((machine.memory(), machine.registers().s), (&memory[..], 0xC000));
}

#[test]
fn a_machine_follows_the_program_from_bank_to_bank() {
    let (mut banks, mut machine) = (Vec::new(), cartridge());
    machine.start_profile();
    machine.on_step(|step| banks.push(step.bank()));
    machine.call(cart::sym::boot).unwrap();
    assert_eq!(machine.memory()[usize::from(cart::sym::result)], SECRET);
    let profile = machine.profile().unwrap();
    let runs = |text| profile.lines().find(|it| it.text().ends_with(text)).unwrap().runs();
    assert_eq!([runs("lda #1"), runs("lda #2"), runs("bne copy")], [0, 1, 9]);
    drop(machine);
    banks.dedup();
    assert_eq!(banks, [Some(0), None, Some(1), None, Some(0)]);
}

#[test]
fn a_fault_shows_each_line_from_its_own_bank() {
    let mut machine = cartridge();
    machine.registers_mut().a = 1;
    machine.set_cycle_limit(10);
    let fault = machine.call(cart::sym::select).unwrap_err().to_string();
    let lines = Vec::from_iter(fault.lines().skip(2).map(str::trim));
    assert!(lines[0].starts_with("0:$C0") && lines[0].ends_with("select  sta LATCH"), "{fault}");
    // The `rts` after it is in the bank that has just gone, and this one has only its fill there.
    assert!(lines[1].starts_with("1:$C0") && lines[1].ends_with("  stu $FFFF"), "{fault}");
}

#[test]
fn a_device_that_names_no_bank_gets_no_wrong_line() {
    struct Second;
    impl Device for Second {
        fn read(&mut self, offset: u16) -> u8 {
            cart::BYTES[0x4000 + usize::from(offset)]
        }
        fn write(&mut self, _: u16, _: u8) {}
    }
    let mut machine = Machine::new();
    machine.load(&cart::PROGRAM);
    machine.map(0xC000..=0xFEFF, Second);
    let fault = machine.call(cart::sym::unused).unwrap_err();
    assert_eq!(fault.kind(), FaultKind::IllegalInstruction);
    assert!(!fault.to_string().contains("banks.rs"), "{fault}");
}

#[test]
fn each_window_starts_with_its_own_lowest() {
    let mut build = Build::new();
    build.source("section a\nfcb 1\nsection b\nfcb 2\nsection c\nfcb 3\nsection d\nfcb 4");
    build.script("bank 0 E000 2\nsection a\nbank 1 8000 2\nsection b high 8002");
    build.script("bank 2 8000 2\nsection c\nbank 3 E000 1\nsection d").size(8).fill(9);
    let (output, mut machine) = (build.assemble().unwrap(), Machine::new());
    assert_eq!(output.bytes(), [1, 9, 9, 2, 3, 9, 4, 9]);
    machine.load_output(&output).unwrap();
    assert_eq!([machine.word(0xE000), machine.word(0x8000)], [0x0109, 0x0902]);
}

#[test]
fn a_member_of_a_library_goes_to_the_bank_of_its_section() {
    let files = FileSet::from([
        ("a.asm".to_owned(), b" import far\n section boot\n fdb far\n".to_vec()),
        ("b.asm".to_owned(), b" export far\n section level\n nop\nfar rts\n".to_vec()),
        ("s".to_owned(), b"bank 0 C000 2\nsection boot\nbank 1 C000 2\nsection level\n".to_vec()),
    ]);
    let commands = [
        "lwasm --obj -o a.o a.asm",
        "lwasm --obj -o b.o b.asm",
        "lwar -c libb.a b.o",
        "lwlink -f image -s s -o out a.o -L. -lb",
    ];
    let outcome = crate::ours().run(&commands.map(words), &files);
    assert_eq!(outcome.written["out"], [0xC0, 0x01, 0x12, 0x39]);
}

#[test]
fn each_bank_names_its_own_direct_page() {
    let mut build = Build::new();
    build.source(
        "LOW equ $0010\nHIGH equ $2010\nsection a\nlda <LOW\nrts\nsection b\nlda <HIGH\nrts",
    );
    let output =
        build.script("bank 0 C000 4\nsection a\nbank 1 C000 4\nsection b").assemble().unwrap();
    let mut machine = Machine::new();
    machine.load_output(&output).unwrap();
    machine.check_direct_page();
    let rom = machine.map(0xC000..=0xC003, BankedRom::new(output.bytes(), 4));
    machine.call(0xC000).unwrap();
    rom.borrow_mut().select(1);
    assert_eq!(machine.call(0xC000).unwrap_err().kind(), FaultKind::WrongPage);
}

#[test]
fn a_layout_that_does_not_suit_its_banks_is_an_error() {
    let error = |script: &str, format| {
        let mut build = Build::new();
        build.source("section a\nfdb 1,2,3\nsection b\nnop").script(script.replace(';', "\n"));
        build.format(format).assemble().unwrap_err().to_string()
    };
    for (script, expected) in [
        ("bank 0 FFFC 4;section a;section b", "bank 0 is 3 bytes over its size of 4"),
        ("bank 0 0 4;section a high 4", "bank 0 is 2 bytes over"),
        ("bank 0 C000 8;section a;section b load C005", "both are in bank 0"),
        ("bank 0 C000 8;section *;bank 1 C000 8;section b", "`b` has already been placed"),
        ("bank 0 C000 8;section a load C004", "gaps that `load` and `high` leave"),
        ("bank 1 C000 4;section a", "bank 1 is at the place of bank 0"),
        ("bank 1000 C000 8", "up to FFF"),
        ("bank 0 C000 0", "from 1 to $4000"),
    ] {
        assert!(
            error(script, Format::Image).contains(expected),
            "{}",
            error(script, Format::Image)
        );
    }
    let mut mixed = Build::new();
    mixed.unit_source("section v,bss\nrmb 1").unit_source("section v\nrmb 1");
    let refusal = mixed.script("section v load 600\nbank 0 C000 4").assemble().unwrap_err();
    assert!(refusal.to_string().contains("`v` has bytes, but is in no bank"));
    assert!(error("bank 0 C000 8;section *", Format::Decb).contains("`decb` has no banks"));
}

fn crossings(first: &str, windows: [&str; 2]) -> usize {
    let mut build = Build::new();
    build.unit_source(format!("import there\nsection a\nhere: {first}\nsection b\nnear: rts"));
    build.unit_source("export there\nsection b\nthere: rts\nrts");
    build.script(format!("bank 0 {}\nsection a\nbank 1 {}\nsection b", windows[0], windows[1]));
    build.assemble().unwrap().warnings().filter(|it| it.contains("cross-bank")).count()
}

#[test]
fn a_jump_straight_into_another_bank_draws_a_warning() {
    const SAME: [&str; 2] = ["C000 100", "C000 100"];
    for operation in ["jmp", "jsr", "lbra", "lbsr", "lbne"] {
        for target in ["there", "near", "there+1"] {
            let line = format!("{operation} {target}");
            assert_eq!(crossings(&line, SAME), 1, "{line}");
        }
    }
    assert_eq!(crossings("jsr there,pcr", SAME), 1);
    assert_eq!(crossings("jsr there", ["C000 2000", "D000 100"]), 1);
    assert_eq!(crossings("jsr there", ["C000 2000", "E000 100"]), 0);
    let harmless = ["jsr here", "ldx #there", "leax there,pcr", "jsr [there]", "lda there"];
    let lookalikes =
        ["fcb $7E\nfdb there", "ldb #$BD\nfdb there", "phase $100\njsr there\ndephase"];
    for lines in harmless.into_iter().chain(lookalikes) {
        assert_eq!(crossings(lines, SAME), 0, "{lines}");
    }
}

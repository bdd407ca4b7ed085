//! The checks, the hook and the profile of `Machine`.

use asm6809::{Build, Fault, FaultKind, Format, Interrupt, Machine, Place};

use crate::machine::Timer;

asm6809::asm6809! { mod rom { file = "fixtures/checks.asm" } }

/// The same program from the macro, and from `Build`.
fn machines() -> [Machine<'static>; 2] {
    let [mut by_macro, mut by_build] = [Machine::new(), Machine::new()];
    by_macro.load(&rom::PROGRAM);
    let output = Build::new().file("fixtures/checks.asm").format(Format::Srec).assemble().unwrap();
    by_build.load_output(&output).unwrap();
    [by_macro, by_build]
}

/// The phrases must come before the trace, which names nearly every line.
#[track_caller]
fn assert_fails<T: std::fmt::Debug>(outcome: Result<T, Fault>, kind: FaultKind, phrases: &[&str]) {
    let fault = outcome.unwrap_err();
    let text = fault.to_string();
    let head = text.split("the last lines").next().unwrap();
    assert!(fault.kind() == kind && phrases.iter().all(|it| head.contains(it)), "{text}");
}

#[test]
fn a_write_to_rom_fails_and_changes_nothing() {
    for mut machine in machines() {
        machine.protect(0xE000..=0xFFFF);
        machine.map(0xFF00..=0xFF00, Timer(Interrupt::Irq, None));
        let phrases = ["(`table`)", "checks.asm:19  patch   clr table"];
        assert_fails(machine.call(rom::sym::patch), FaultKind::WriteToRom, &phrases);
        assert_eq!(machine.memory()[usize::from(rom::sym::table)], 1);
        machine.write(rom::sym::table, &[9]);
        assert_fails(machine.call(rom::sym::patch), FaultKind::WriteToRom, &[]);
        machine.call(rom::sym::send).unwrap();
    }
}

#[test]
fn the_stack_moves_clear_of_rom() {
    let mut machine = Machine::new();
    machine.protect(0x4000..=0xFFFF);
    assert_eq!(machine.registers().s, 0x4000);
}

#[test]
fn an_unset_byte_is_a_fault_only_when_asked_for() {
    for mut machine in machines() {
        machine.registers_mut().dp = 0x20;
        machine.call(rom::sym::peek).unwrap();
        machine.check_unset();
        let phrases = ["(`count`)", "checks.asm:16  beq done", "tst count", "count   rmb 1"];
        assert_fails(machine.call(rom::sym::peek), FaultKind::Unset, &phrases);
        machine.write(rom::sym::count, &[0]);
        machine.call(rom::sym::peek).unwrap();
    }
}

#[test]
fn a_register_is_set_by_a_change_or_by_set() {
    let [mut machine, _] = machines();
    machine.check_unset();
    machine.registers_mut().x = 0;
    machine.registers_mut().cc |= 0x10;
    assert_fails(machine.call(rom::sym::index), FaultKind::Unset, &["`b`", "an address"]);
    let garbage = machine.registers().b;
    machine.set(Place::B, garbage.into());
    assert_fails(machine.call(rom::sym::index), FaultKind::Unset, &["`cc.c`", "a branch"]);
    machine.set(Place::Carry, 1);
    machine.set(Place::W, 0x1234);
    machine.call(rom::sym::index).unwrap();
    assert_eq!((machine.registers().cc & 0x11, machine.registers().w()), (0x11, 0));
}

#[test]
fn after_a_reset_even_the_stack_is_unset_and_the_machine_runs_on() {
    let [mut machine, _] = machines();
    machine.check_unset();
    machine.reset();
    assert_fails(machine.run_for(100), FaultKind::Unset, &["`s`", "boot    pshs a"]);
    machine.run_until(rom::sym::idle).unwrap();
}

#[test]
fn an_access_through_the_wrong_page_is_a_fault_only_when_asked_for() {
    for mut machine in machines() {
        machine.registers_mut().dp = 0x21;
        machine.call(rom::sym::peek).unwrap();
        machine.check_direct_page();
        assert_fails(
            machine.call(rom::sym::peek),
            FaultKind::WrongPage,
            &["$2010", "reaches $2110"],
        );
        machine.registers_mut().dp = 0x20;
        machine.call(rom::sym::peek).unwrap();
    }
}

#[test]
fn a_program_that_is_loaded_later_is_checked_with_its_constants_and_its_space() {
    const PAGE: u16 = 0x30;
    asm6809::link6809! {
        mod late {
            unit { "section code", "lda <FAR", "rts", "tst spare", "beq *+2", "rts", "spare rmb 1" },
            const FAR = PAGE << 8,
            origin = PAGE << 9,
        }
    }
    let mut machine = Machine::new();
    machine.check_direct_page();
    machine.check_unset();
    machine.load(&late::PROGRAM);
    assert_fails(machine.call(0x6000), FaultKind::WrongPage, &["$3000", "lda <FAR"]);
    assert_fails(machine.call(0x6003), FaultKind::Unset, &["$6009", "spare rmb 1"]);
}

#[test]
fn a_call_that_is_watched_names_the_line_at_fault() {
    for mut machine in machines() {
        machine.check_unset();
        let call = machine.watch_interrupt(Interrupt::Firq, rom::sym::tick).unwrap();
        assert_eq!((call.cycles(), call.stack()), (7 + 3 + 5 + 7 + 2 + 6, 3 + 2));
        call.keeps(&[Place::X, Place::B, Place::Cc, Place::Dp, Place::S]).unwrap();
        call.writes_only(&[0x400..=0x401]).unwrap();
        call.stack_at_most(5).unwrap();
        assert_fails(call.keeps(&[Place::X, Place::D]), FaultKind::Clobbered, &["`a`", "nega"]);
        assert_fails(
            call.writes_only(&[0x400..=0x400]),
            FaultKind::StrayWrite,
            &["$0401", "stx ,x"],
        );
        assert_fails(call.stack_at_most(4), FaultKind::StackDepth, &["5 bytes", "pshs x"]);
        let wrong = machine.watch_interrupt(Interrupt::Irq, rom::sym::done);
        assert_fails(wrong, FaultKind::UnbalancedStack, &["`rti`"]);
    }
}

#[test]
fn a_watched_call_takes_in_interrupts_and_stubs() {
    let [mut machine, _] = machines();
    machine.stub(rom::sym::send, |machine| machine.registers_mut().y = 1);
    machine.raise(Interrupt::Firq);
    let call = machine.watch_call(rom::sym::send).unwrap();
    assert_eq!(call.stack(), 2 + 3 + 2);
    assert_fails(call.keeps(&[Place::Y]), FaultKind::Clobbered, &["the stub at", "(`send`)"]);
}

#[test]
fn the_hook_sees_each_instruction_even_the_one_that_fails() {
    let mut seen = Vec::new();
    let mut machine = Machine::new();
    machine.write(0x1000, &[0x86, 0x07, 0xB7, 0x20, 0x00]);
    machine.protect(0x2000..=0x2000);
    machine.on_step(|step| seen.push((step.bytes().len(), step.registers().pc, step.to_string())));
    assert_fails(machine.call(0x1000), FaultKind::WriteToRom, &["sta $2000"]);
    drop(machine);
    let first = "D=0700 X=0000 Y=0000 U=0000 S=FEFE DP=00 CC=00  $1000  lda #$07";
    assert!(matches!(&seen[..], [(2, 0x1002, text), (3, 0x1005, _)] if text == first), "{seen:?}");
}

#[test]
fn a_profile_counts_each_line_of_code_and_no_data() {
    for mut machine in machines() {
        assert!(machine.profile().is_none());
        machine.start_profile();
        machine.write(0x1000, &[0x12, 0x7E, 0xE0, 0x00]);
        let cycles = machine.call(0x1000).unwrap();
        let profile = machine.profile().unwrap();
        assert_eq!(profile.lines().map(|line| line.cycles()).sum::<u64>(), cycles - 2 - 4);

        let table = "      cycles  share       runs  line
          15  37.5%          5  fixtures/checks.asm:4  bne again@
          10  25.0%          5  fixtures/checks.asm:3  again@  decb
           6  15.0%          2  (code with no source)
           5  12.5%          1  fixtures/checks.asm:14  rts
           2   5.0%          1  fixtures/checks.asm:2  ldb #2
           2   5.0%          1  fixtures/checks.asm:2  ldb #3";
        assert_eq!(profile.to_string(), table);

        let path = std::env::current_dir().unwrap().join("fixtures/checks.asm");
        let unreached = (15..=35).filter(|line| ![18, 33].contains(line));
        let zeros = String::from_iter(unreached.map(|line| format!("DA:{line},0\n")));
        let reached = "DA:2,2\nDA:3,5\nDA:4,5\nDA:14,1\n";
        let lcov =
            format!("TN:\nSF:{}\n{reached}{zeros}LF:23\nLH:4\nend_of_record\n", path.display());
        assert_eq!(profile.lcov(), lcov);
    }
}

#[test]
fn source_in_no_file_has_no_coverage_and_an_object_cannot_be_loaded() {
    let mut machine = Machine::new();
    machine.load_output(&Build::new().source("rts").assemble().unwrap()).unwrap();
    machine.start_profile();
    let profile = machine.profile().unwrap();
    assert_eq!((profile.lines().count(), profile.lcov()), (1, String::new()));

    let object = Build::new().source("section a\nrts").format(Format::Obj).assemble().unwrap();
    assert!(machine.load_output(&object).unwrap_err().to_string().contains("no addresses"));
}

#[test]
#[cfg(unix)]
fn a_file_has_coverage_even_if_its_name_starts_like_that_of_inline_text() {
    let user = crate::user_crate::Crate::new(
        "angled",
        "[dependencies]\nasm6809 = { path = PATH, features = ['build', 'machine'] }",
    );
    user.write("<a>", " rts\n");
    user.write(
        "src/main.rs",
        r#"fn main() {
            let mut machine = asm6809::Machine::new();
            machine.load_output(&asm6809::Build::new().file("<a>").assemble().unwrap()).unwrap();
            machine.start_profile();
            print!("{}", machine.profile().unwrap().lcov());
        }"#,
    );
    let path = user.root.canonicalize().unwrap().join("<a>");
    user.assert_prints(&format!("TN:\nSF:{}\nDA:1,0\nLF:1\nLH:0\nend_of_record\n", path.display()));
}

#[test]
fn an_output_can_still_go_between_threads() {
    let output = Build::new().source("rts").assemble().unwrap();
    let shared = std::thread::scope(|scope| scope.spawn(|| output.clone()).join().unwrap());
    assert_eq!(shared.bytes(), [0x39]);
}

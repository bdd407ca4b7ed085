//! The behaviour of the 6309 that the recorded steps do not cover. Results and cycles are those
//! that hoglet67/6809Decoder predicts. The faults, the reset and the address that a trap stacks
//! follow `docs/processor.md` and `Machine`.

use asm6809::{FaultKind, Interrupt, Machine, Registers};

use super::{EMULATION, HANDLER, MC6809, NATIVE, STACK, START, alarm, assemble, ready};

const N: u8 = 8;
const Z: u8 = 4;
const V: u8 = 2;
const C: u8 = 1;

/// The registers after some statements, and the cycles of the last.
fn after(statements: &str) -> (Registers, u64) {
    let mut machine = ready(EMULATION, statements);
    let cycles = statements.split('|').map(|_| machine.step().unwrap()).reduce(|_, last| last);
    (*machine.registers(), cycles.unwrap())
}

fn q(registers: &Registers) -> u32 {
    u32::from(registers.d()) << 16 | u32::from(registers.w())
}

fn stacked<'a>(machine: &'a Machine<'_>) -> &'a [u8] {
    &machine.memory()[machine.registers().s.into()..STACK.into()]
}

#[test]
fn a_native_frame_has_w_between_b_and_dp() {
    let mut machine = ready(NATIVE, "nop");
    let it = machine.registers_mut();
    (it.a, it.b, it.e, it.f, it.dp, it.x, it.y, it.u) = (1, 2, 3, 4, 5, 0x0607, 0x0809, 0x0A0B);
    let before = *it;
    machine.raise(Interrupt::Irq);
    machine.step().unwrap();
    assert_eq!(stacked(&machine), [0x80, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 0x10, 0x00]);

    machine.registers_mut().set_w(0);
    assert_eq!(machine.step().unwrap(), 17);
    machine.registers_mut().cc &= !0x80;
    assert_eq!(*machine.registers(), before);
}

#[test]
fn ldmd_chooses_the_pace_and_the_frame_of_firq() {
    for (md, nop, firq, bytes) in [(0, 2, 10, 3), (1, 1, 10, 3), (2, 2, 19, 12), (0xFF, 1, 21, 14)]
    {
        let mut machine = ready(EMULATION, &format!("ldmd #{md}|nop"));
        assert_eq!([(); 2].map(|()| machine.step().unwrap()), [5, nop]);
        machine.raise(Interrupt::Firq);
        assert_eq!((machine.step().unwrap(), stacked(&machine).len()), (firq, bytes), "{md}");
        assert_eq!((machine.registers().md, machine.registers().cc & 0x50), (md & 3, 0x50));
    }
}

#[test]
fn a_trap_goes_through_its_vector_and_says_why_in_md() {
    for (statement, bit, cycles) in [
        ("fcb $15", 0x40, 20),
        ("fcb $10,$00", 0x40, 21),
        ("fcb $A6,$92", 0x40, 21),
        ("fcb $11,$38,$61", 0x40, 23),
        ("divd #0", 0x80, 23),
        ("divq #0", 0x80, 24),
    ] {
        for (chip @ (_, md), for_w) in [(EMULATION, 0), (NATIVE, 2)] {
            let mut machine = ready(chip, statement);
            machine.write(0xFFF2, &[0; 14]);
            assert_eq!(machine.step().unwrap(), cycles + for_w, "{statement}");
            let Registers { pc, md: found, cc, .. } = *machine.registers();
            assert_eq!((pc, found, cc & 0xD0), (HANDLER, md | bit, 0x80), "{statement}");
            assert_eq!(stacked(&machine).len() as u64, 12 + for_w);
            assert_eq!(machine.word(STACK - 2), START + assemble(statement).len() as u16);
        }
    }
}

#[test]
fn bitmd_clears_the_trap_bits_that_it_finds() {
    let mut machine = ready(NATIVE, "ldmd #1|bitmd #3|bitmd #$40|bitmd #$40|bitmd #$FF");
    machine.registers_mut().md = 0xC1;
    for wanted in [(0xC1, 0), (0xC1, Z), (0x81, 0), (0x81, Z), (0x01, 0)] {
        machine.step().unwrap();
        assert_eq!((machine.registers().md, machine.registers().cc), wanted);
    }
}

#[test]
fn a_trap_that_nothing_handles_is_a_fault() {
    for (statement, kind, text) in [
        ("fcb $15", FaultKind::IllegalInstruction, "illegal opcode $15 at $1000"),
        ("divd #0", FaultKind::DivisionByZero, "division by zero at $1000"),
    ] {
        // With no vector, and with one that leads nowhere.
        for vector in [&[][..], &[0x50, 0x00]] {
            let mut machine = Machine::with_cpu(EMULATION.0);
            machine.write(START, &assemble(statement));
            machine.write(0xFFF0, vector);
            let fault = machine.call(START).unwrap_err();
            assert!(fault.kind() == kind && fault.to_string().starts_with(text), "{fault}");
        }
    }
}

#[test]
fn what_is_not_documented_is_a_fault_even_with_a_handler() {
    for (chip, statement, text) in [
        (EMULATION, "addr x,pc", "not documented"),
        (EMULATION, "addr dp,x", "not documented"),
        (EMULATION, "fcb $11,$30,$C0,0", "not documented"),
        (MC6809, "clrd", "the 6309's `clrd`"),
        (MC6809, "lda ,w", "the machine is a 6809"),
        (MC6809, "tfr a,x", "the machine is a 6809"),
    ] {
        let fault = ready(chip, statement).step().unwrap_err();
        assert_eq!(fault.kind(), FaultKind::IllegalInstruction);
        assert!(fault.to_string().contains(text), "{fault}");
    }
}

#[test]
fn an_interrupt_breaks_into_tfm_and_it_goes_on_afterwards() {
    let mut machine = ready(EMULATION, "tfm x+,y+");
    let text = Vec::from_iter(1..=100);
    machine.write(0x2000, &text);
    let timer = machine.map(0xFF00..=0xFF00, alarm(6 + 3 * 40));
    let it = machine.registers_mut();
    (it.x, it.y, it.f) = (0x2000, 0x3000, 100);

    assert_eq!(machine.run_until(HANDLER).unwrap(), 6 + 3 * 40 + 19);
    assert_eq!((machine.registers().w(), machine.word(STACK - 2)), (60, START));
    timer.borrow_mut().1 = None;
    assert_eq!(machine.run_until(START + 3).unwrap(), 15 + 6 + 3 * 60);
    assert_eq!(machine.memory()[0x3000..=0x3064], [&text[..], &[0]].concat());
    assert_eq!((machine.registers().w(), machine.registers().cc & Z), (0, Z));
}

#[test]
fn a_masked_line_leaves_tfm_whole() {
    let mut machine = ready(EMULATION, "tfm x+,y");
    machine.raise(Interrupt::Irq);
    (machine.registers_mut().cc, machine.registers_mut().f) = (0x10, 100);
    assert_eq!(machine.step().unwrap(), 6 + 3 * 100);
}

#[test]
fn a_division_may_overflow_in_two_ways() {
    for (dividend, divisor, remainder, quotient, flags, cycles) in [
        (7, 2, 1, 3, C, 25),
        (-7, 2, -1, -3, N | C, 26),
        (7, -2, 1, -3, N | C, 26),
        (-9, -2, -1, 4, 0, 27),
        (1, 2, 1, 0, Z, 25),
        // The quotient needs the sign bit.
        (401, 2, 1, 200, N | V, 24),
        (-401, 2, -1, 200, N | V, 25),
        // The quotient needs more than a byte.
        (0x1234, 2, 0x12, 0x34, V, 12),
        (-0x1234, 2, 0x12, 0x34, N | V, 13),
    ] {
        let (it, taken) = after(&format!("ldd #{dividend}|divd #{divisor}"));
        let wanted = (remainder as u8, quotient as u8, flags, cycles);
        assert_eq!((it.a, it.b, it.cc, taken), wanted, "{dividend} / {divisor}");
    }
    for (dividend, divisor, result, flags, cycles) in [
        (100_001, 10, 0x0001_2710, 0, 34),
        (-100_001, 10, 0xFFFF_D8F0, N, 35),
        (400_001, 10, 0x0001_9C40, N | V, 34),
        (-0x1234_5678, -10, 0x1234_5678, N | V, 15),
    ] {
        let (it, taken) = after(&format!("ldq #{dividend}|divq #{divisor}"));
        assert_eq!((q(&it), it.cc, taken), (result, flags, cycles), "{dividend} / {divisor}");
    }
}

#[test]
fn the_flags_of_q_see_only_its_high_word() {
    for (statements, value, flags) in [
        ("ldq #1", 1, Z),
        ("orcc #3|ldq #$80000000", 0x8000_0000, N | V | C),
        ("ldd #3|orcc #3|muld #5", 15, Z | V | C),
        ("ldd #-300|muld #300", -90_000_i32 as u32, N),
        ("ldw #1|stq $2000", 1, Z),
    ] {
        let (it, _) = after(statements);
        assert_eq!((q(&it), it.cc), (value, flags), "{statements}");
    }
}

#[test]
fn registers_of_two_widths_meet() {
    for (statement, wanted) in [
        ("tfr a,x", 0x1212_1234),
        ("tfr x,a", 0xABCD_AB34),
        ("tfr x,b", 0xABCD_12CD),
        ("exg b,x", 0x3434_12CD),
        ("addr x,a", 0xABCD_DF34),
        ("addr b,x", 0xBE01_1234),
        ("tfr 0,x", 0x0000_1234),
        ("exg a,0", 0xABCD_0034),
        ("addr x,0", 0xABCD_1234),
    ] {
        let (it, _) = after(&format!("ldx #$ABCD|ldd #$1234|{statement}"));
        assert_eq!(u32::from(it.x) << 16 | u32::from(it.d()), wanted, "{statement}");
    }
}

#[test]
fn w_is_a_pointer_too() {
    // The words at $1FFE, $2000 and $2002 point at 1, 2 and 3.
    let table = "ldq #$30003001|stq $1FFE|ldd #$3002|std $2002|ldq #$01020300|stq $3000|ldw #$2000";
    for (operand, a, w, cycles) in [
        ("[,w]", 2, 0x2000, 7),
        ("[2,w]", 3, 0x2000, 9),
        ("[,w++]", 2, 0x2002, 8),
        ("[,--w]", 1, 0x1FFE, 8),
        ("[w,x]", 2, 0x2000, 8),
    ] {
        let (it, taken) = after(&format!("{table}|lda {operand}"));
        assert_eq!((it.a, it.w(), taken), (a, w, cycles), "{operand}");
    }
}

#[test]
fn stbt_stores_one_bit() {
    let (it, _) = after("ldd #$0480|stb <$10|stbt a,2,0,<$10|stbt a,3,7,<$10|ldb <$10");
    assert_eq!(it.b, 0x01);
}

#[test]
fn a_reset_keeps_v_and_leaves_native_mode() {
    let mut machine = ready(NATIVE, "nop");
    machine.registers_mut().v = 0x1234;
    machine.reset();
    assert_eq!((machine.registers().v, machine.registers().md), (0x1234, 0));
}

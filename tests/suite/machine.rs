//! `asm6809::Machine`.

use asm6809::{Device, FaultKind, Interrupt, Machine};

asm6809::asm6809! {
    mod rom {
        r#"
        count   equ $10
                org $F000
        boot    nop
                nop
                lds #$0200
        idle    bra idle
        unmask  andcc #$AF
                bra idle
        waits   cwai #$AF
                rts
        syncs   sync
                rts
        irq     inc count
                tst $FF00
                rti
        firq    inc count+1
                rti
        nmi     inc count+2
                rti
        pushes  pshs x
                rts
        nested  bsr pushes
                rts
        wild    jmp $5000
        illegal fcb $01
        outer   jsr $A000
                inca
                rts
        inner   lda #40
                rts
                org $FFF6
                fdb firq,irq,0,nmi,boot
        "#,
    }
}

fn loaded() -> Machine<'static> {
    let mut machine = Machine::new();
    machine.load(&rom::PROGRAM);
    machine
}

fn counts(machine: &Machine<'_>) -> [u8; 3] {
    machine.memory()[0x10..0x13].try_into().unwrap()
}

/// Holds a line from some cycle on, until it is read.
pub struct Timer(pub Interrupt, pub Option<u64>);

impl Device for Timer {
    fn read(&mut self, _: u16) -> u8 {
        self.1 = None;
        0
    }

    fn write(&mut self, _: u16, _: u8) {}

    fn tick(&mut self, cycles: u64) {
        self.1 = self.1.map(|left| left.saturating_sub(cycles));
    }

    fn asserts(&self, line: Interrupt) -> bool {
        line == self.0 && self.1 == Some(0)
    }
}

#[test]
fn reset_masks_interrupts_until_the_program_wants_them() {
    let mut machine = loaded();
    machine.reset();
    machine.raise(Interrupt::Irq);
    machine.raise(Interrupt::Firq);
    machine.run_for(100).unwrap();
    assert_eq!(counts(&machine), [0, 0, 0]);
    machine.registers_mut().pc = rom::sym::unmask;
    machine.run_for(200).unwrap();
    assert_eq!(counts(&machine), [1, 1, 0]);
}

#[test]
fn nmi_is_ignored_until_the_stack_is_loaded() {
    let mut machine = loaded();
    machine.reset();
    machine.raise(Interrupt::Nmi);
    machine.run_for(100).unwrap();
    assert_eq!(counts(&machine), [0, 0, 0]);
    machine.raise(Interrupt::Nmi);
    machine.run_for(100).unwrap();
    assert_eq!(counts(&machine), [0, 0, 1]);
}

#[test]
fn an_interrupt_takes_its_time_and_its_stack() {
    for (line, cycles, stacked) in
        [(Interrupt::Irq, 19, 12), (Interrupt::Firq, 10, 3), (Interrupt::Nmi, 19, 12)]
    {
        let mut machine = loaded();
        let stack = machine.registers().s;
        machine.raise(line);
        assert_eq!(
            (machine.step().unwrap(), stack - machine.registers().s),
            (cycles, stacked),
            "{line:?}"
        );
    }
}

#[test]
fn a_held_nmi_is_taken_once() {
    let mut machine = loaded();
    machine.map(0xFF00..=0xFF00, Timer(Interrupt::Nmi, Some(50)));
    machine.reset();
    machine.run_for(1000).unwrap();
    assert_eq!(counts(&machine), [0, 0, 1]);
}

#[test]
fn cwai_waits_for_a_device() {
    let mut machine = loaded();
    machine.map(0xFF00..=0xFF00, Timer(Interrupt::Irq, Some(500)));
    assert_eq!(machine.call(rom::sym::waits).unwrap(), 500 + 4 + 6 + 7 + 15 + 5);
    assert_eq!(counts(&machine), [1, 0, 0]);
}

#[test]
fn a_masked_interrupt_ends_sync_without_being_taken() {
    let mut machine = loaded();
    machine.map(0xFF00..=0xFF00, Timer(Interrupt::Irq, Some(500)));
    machine.registers_mut().cc = 0x10;
    assert_eq!(machine.call(rom::sym::syncs).unwrap(), 500 + 2 + 5);
    assert_eq!(counts(&machine), [0, 0, 0]);
}

#[test]
fn a_stub_may_call_back_into_the_program() {
    let mut machine = loaded();
    machine.stub(0xA000, |machine| {
        machine.call(rom::sym::inner).unwrap();
        machine.registers_mut().a += 1;
    });
    machine.call(rom::sym::outer).unwrap();
    assert_eq!(machine.registers().a, 42);
}

/// A machine that has run `inca` three times and returned, so all its code is decoded.
fn warmed_up<'a>() -> Machine<'a> {
    let mut machine = Machine::new();
    machine.write(0x1000, &asm6809::asm6809!("inca", "inca", "inca", "rts"));
    machine.call(0x1000).unwrap();
    machine.registers_mut().a = 0;
    machine
}

#[test]
fn a_stub_takes_the_place_of_code_that_has_already_run() {
    let mut machine = warmed_up();
    machine.stub(0x1001, |machine| machine.registers_mut().a += 10);
    machine.call(0x1000).unwrap();
    assert_eq!(machine.registers().a, 11);
}

#[test]
fn a_run_can_end_amid_code_that_has_already_run() {
    let mut machine = warmed_up();
    machine.registers_mut().pc = 0x1000;
    assert_eq!((machine.run_until(0x1002).unwrap(), machine.registers().a), (4, 2));
    machine.registers_mut().pc = 0x1000;
    assert_eq!((machine.run_for(3).unwrap(), machine.registers().a), (4, 4));
}

#[test]
fn a_stub_that_is_reached_from_within_itself_only_returns() {
    let mut machine = warmed_up();
    machine.stub(0x1001, |machine| {
        machine.registers_mut().a += 10;
        machine.call(0x1000).unwrap();
    });
    machine.call(0x1000).unwrap();
    assert_eq!(machine.registers().a, 12);
}

#[test]
fn each_fault_names_its_cause_and_the_last_line() {
    for (address, kind, cause, line) in [
        (rom::sym::idle, FaultKind::CycleLimit, "2000000 cycles", "idle    bra idle"),
        (rom::sym::waits, FaultKind::CycleLimit, "waiting for an interrupt", "waits   cwai #$AF"),
        (rom::sym::pushes, FaultKind::UnbalancedStack, "2 bytes pushed", "rts"),
        (rom::sym::nested, FaultKind::UnbalancedStack, "2 bytes pushed", "rts"),
        (rom::sym::wild, FaultKind::NoCode, "$5000", "wild    jmp $5000"),
        (rom::sym::illegal, FaultKind::IllegalInstruction, "$01", "illegal fcb $01"),
    ] {
        let mut machine = loaded();
        let fault = machine.call(address).unwrap_err();
        let text = fault.to_string();
        assert!(fault.kind() == kind && text.contains(cause) && text.ends_with(line), "{text}");
        assert_eq!(machine.call(rom::sym::inner).unwrap(), 7, "it runs again after: {text}");
    }
}

#[test]
fn the_stack_keeps_clear_of_reserved_space() {
    asm6809::asm6809! { mod high { "org $E000", "rmb $100", "rts" } }
    let mut machine = Machine::new();
    machine.load(&high::PROGRAM);
    assert_eq!(machine.registers().s, 0xE000);
}

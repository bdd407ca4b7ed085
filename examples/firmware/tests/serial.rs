use std::collections::VecDeque;

use asm6809::{Device, Fault, FaultKind, Interrupt, Machine, Place};
use firmware::{ACIA, driver};

const CYCLES_PER_CHARACTER: u64 = 930;

/// The receiving half of an MC6850.
#[derive(Default)]
struct Acia {
    line: VecDeque<u8>,
    received: Option<u8>,
    /// The chip does nothing until it has been reset.
    is_reset: bool,
    interrupts: bool,
    clock: u64,
    overruns: usize,
}

impl Device for Acia {
    fn read(&mut self, offset: u16) -> u8 {
        if offset == 0 { self.received.is_some().into() } else { self.received.take().unwrap_or(0) }
    }

    fn write(&mut self, offset: u16, value: u8) {
        if offset == 0 {
            self.is_reset |= value & 0x03 == 0x03;
            self.interrupts = self.is_reset && value & 0x80 != 0;
        }
    }

    fn tick(&mut self, cycles: u64) {
        self.clock += cycles;
        if self.clock >= CYCLES_PER_CHARACTER {
            self.clock -= CYCLES_PER_CHARACTER;
            let missed = self.line.pop_front().and_then(|next| self.received.replace(next));
            self.overruns += usize::from(missed.is_some());
        }
    }

    fn asserts(&self, line: Interrupt) -> bool {
        line == Interrupt::Irq && self.interrupts && self.received.is_some()
    }
}

fn loaded() -> Machine<'static> {
    let mut machine = Machine::new();
    machine.load(&driver::PROGRAM);
    machine.protect(0xFE00..=0xFFFF);
    machine.check_unset();
    machine
}

fn read(machine: &mut Machine<'_>, count: usize) -> Result<Vec<u8>, Fault> {
    (0..count).map(|_| machine.call(driver::sym::getc).map(|_| machine.registers().a)).collect()
}

#[test]
fn characters_arrive_in_order_round_the_ring() -> Result<(), Fault> {
    let text = b"A line that is longer than the ring buffer.";
    let mut machine = loaded();
    let acia = machine.map(ACIA..=ACIA + 1, Acia { line: text.to_vec().into(), ..Acia::default() });
    machine.call(driver::sym::open)?;

    assert_eq!(read(&mut machine, text.len())?, text);
    assert_eq!(acia.borrow().overruns, 0);
    machine.set_cycle_limit(10_000);
    assert_eq!(read(&mut machine, 1).unwrap_err().kind(), FaultKind::CycleLimit);
    Ok(())
}

#[test]
fn a_busy_program_keeps_the_oldest_and_counts_the_rest() -> Result<(), Fault> {
    let mut machine = loaded();
    machine.map(ACIA..=ACIA + 1, Acia { line: (0..20).collect(), ..Acia::default() });
    machine.call(driver::sym::open)?;

    machine.write(0x1000, &asm6809::asm6809!("busy: bra busy"));
    machine.registers_mut().pc = 0x1000;
    machine.run_for(25 * CYCLES_PER_CHARACTER)?;
    assert_eq!(machine.memory()[usize::from(driver::sym::lost)], 5);
    assert_eq!(read(&mut machine, 15)?, Vec::from_iter(0..15));
    Ok(())
}

#[test]
fn a_character_that_arrives_as_getc_looks_does_not_leave_it_waiting() -> Result<(), Fault> {
    for early in 1..60 {
        let mut machine = loaded();
        let acia = machine.map(ACIA..=ACIA + 1, Acia::default());
        machine.call(driver::sym::open)?;
        acia.borrow_mut().line.push_back(b'!');
        acia.borrow_mut().clock = CYCLES_PER_CHARACTER - early;
        machine.set_cycle_limit(CYCLES_PER_CHARACTER);
        assert_eq!(read(&mut machine, 1)?, b"!");
    }
    Ok(())
}

#[test]
fn an_interrupt_from_elsewhere_does_not_end_the_wait() -> Result<(), Fault> {
    let mut machine = loaded();
    machine.map(ACIA..=ACIA + 1, Acia { line: b"!".to_vec().into(), ..Acia::default() });
    machine.call(driver::sym::open)?;
    machine.set(Place::IrqMask, 1);
    machine.raise(Interrupt::Irq);
    assert_eq!(read(&mut machine, 1)?, b"!");
    Ok(())
}

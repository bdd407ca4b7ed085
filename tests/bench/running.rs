//! `Machine`, beside a processor that has no checks at all.

use std::time::Instant;

use asm6809::Machine;

use crate::Fallible;
use crate::measure::medians;

asm6809::asm6809! {
    mod division {
        file = "bench/divide.asm",
    }
}

const DIVISOR: u16 = 10;

struct Ram(Box<[u8; 0x1_0000]>);

impl mc6809_core::Memory for Ram {
    fn read(&mut self, address: u16) -> u8 {
        self.0[usize::from(address)]
    }

    fn write(&mut self, address: u16, value: u8) {
        self.0[usize::from(address)] = value;
    }
}

/// Times the division of every word.
fn milliseconds(mut divide: impl FnMut(u16) -> Fallible<u16>) -> Fallible<f64> {
    let start = Instant::now();
    for dividend in 0..=u16::MAX {
        if divide(dividend)? != dividend / DIVISOR {
            return Err(format!("the quotient of {dividend} is wrong").into());
        }
    }
    Ok(start.elapsed().as_secs_f64() * 1000.0)
}

fn ours(machine: &mut Machine<'_>) -> Fallible<f64> {
    milliseconds(|dividend| {
        machine.registers_mut().set_d(dividend);
        machine.registers_mut().x = DIVISOR;
        machine.call(division::sym::div16)?;
        Ok(machine.registers().x)
    })
}

/// Its stack holds zeros, so the routine returns to address 0.
fn peer() -> Fallible<f64> {
    let (mut cpu, mut ram) = (mc6809_core::Cpu::new(), Ram(Box::new([0; 0x1_0000])));
    division::PROGRAM.load_into(&mut ram.0[..]);
    milliseconds(|dividend| {
        let mut registers = cpu.registers_mut();
        (registers.d, registers.x) = (dividend, DIVISOR);
        (registers.s, registers.pc) = (0x8000, division::sym::div16);
        drop(registers);
        while cpu.registers().pc != 0 {
            cpu.step(&mut ram);
        }
        Ok(cpu.registers().x)
    })
}

pub fn divisions() -> Fallible {
    let mut machine = Machine::new();
    machine.load(&division::PROGRAM);
    let mut cycles = 0;
    let times = medians(2, |side| {
        if side == 1 {
            return peer();
        }
        let before = machine.cycles();
        ours(&mut machine).inspect(|_| cycles = machine.cycles() - before)
    })?;
    let (ours, peer) = (times[0], times[1]);
    let megahertz = cycles as f64 / ours / 1000.0;
    println!("65,536 divisions: {ours:.0} ms, as a 6809 at {megahertz:.0} MHz");
    println!("mc6809-core: {peer:.0} ms; {:.2}x as fast", peer / ours);
    Ok(())
}

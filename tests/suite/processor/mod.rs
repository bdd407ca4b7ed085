//! The 6809 and the 6309, against all that we have to compare them with.

mod basic;
mod bus;
mod hd6309;
mod partial;
mod peer;
mod soundness;
mod steps;
mod timing;

use asm6809::{Build, Cpu, Format, Interrupt, Machine};
use fastrand::Rng;

use crate::machine::Timer;

const START: u16 = 0x1000;
const STACK: u16 = 0x8000;
/// Every vector leads to an RTI here.
const HANDLER: u16 = 0xF000;

/// A processor, and its MD.
type Chip = (Cpu, u8);
const MC6809: Chip = (Cpu::Mc6809, 0);
const EMULATION: Chip = (Cpu::Hd6309, 0);
const NATIVE: Chip = (Cpu::Hd6309, 1);

/// Assembles statements with `|` between them, to run at [`START`].
fn assemble(statements: &str) -> Vec<u8> {
    let source = format!(" org {START}\n {}", statements.replace('|', "\n "));
    let output = Build::new().source(&source).cpu(Cpu::Hd6309).format(Format::Raw).assemble();
    output.unwrap_or_else(|error| panic!("{error}")).bytes().to_vec()
}

/// A machine that is about to run the first of these statements.
fn ready((cpu, md): Chip, statements: &str) -> Machine<'static> {
    let mut machine = Machine::with_cpu(cpu);
    machine.write(START, &assemble(statements));
    machine.write(HANDLER, &assemble("rti"));
    machine.write(0xFFF0, &[HANDLER.to_be_bytes(); 8].concat());
    let registers = machine.registers_mut();
    (registers.pc, registers.s, registers.md) = (START, STACK, md);
    machine
}

/// A device that holds IRQ once this many cycles have passed.
fn alarm(cycles: u64) -> Timer {
    Timer(Interrupt::Irq, Some(cycles))
}

/// Every opcode, legal or not, with its prefix.
fn opcodes() -> impl Iterator<Item = Vec<u8>> {
    let pages = [&[][..], &[0x10], &[0x11]].into_iter();
    let all = pages.flat_map(|prefix| (0..=u8::MAX).map(move |code| [prefix, &[code]].concat()));
    all.filter(|opcode| !matches!(opcode[..], [0x10 | 0x11]))
}

/// A random word. Half of the time, each byte is an edge case at which flags change.
fn word(rng: &mut Rng) -> u16 {
    const EDGES: [u8; 6] = [0x00, 0x01, 0x0F, 0x7F, 0x80, 0xFF];
    let mut byte = || if rng.bool() { rng.u8(..) } else { EDGES[rng.usize(..EDGES.len())] };
    u16::from_be_bytes([byte(), byte()])
}

//! TFM, the block move, which is the only instruction that can be interrupted.

use super::{Host, Processor, Value};
use crate::cpu::{Instruction, Operand, Register};

/// A TFM that has begun. Its progress is all in the registers, so it can begin again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BlockMove {
    address: u16,
    pointers: [Register; 2],
    steps: [i8; 2],
}

impl BlockMove {
    pub(super) const CYCLES_SAVED_BY_TRAP: u64 = 2;
    const CYCLES_PER_BYTE: u64 = 3;

    pub fn of(instruction: &Instruction) -> Option<Self> {
        let Operand::Block(pointers, steps) = instruction.operand else { return None };
        Some(Self { address: instruction.code.address, pointers, steps })
    }

    /// Whether W has run out, which Z then shows.
    pub fn is_done<V: Value>(self, processor: &mut Processor<V>, host: &mut impl Host<V>) -> bool {
        let registers = &mut processor.registers;
        registers.flags.zero = registers.get(Register::W).equals(V::known(0));
        host.holds(registers.flags.zero)
    }

    pub fn move_byte<V: Value>(self, processor: &mut Processor<V>, host: &mut impl Host<V>) {
        let (registers, [from, to]) = (&mut processor.registers, self.pointers);
        let byte = host.read(registers.step(from, self.steps[0]));
        host.write(registers.step(to, self.steps[1]), byte);
        registers.step(Register::W, -1);
        processor.cycles += Self::CYCLES_PER_BYTE;
    }

    /// Suspends the move for an interrupt, which will return to the TFM. The chip has read the next
    /// byte by then, and reads it again afterwards, so a port that is the source loses a byte.
    pub fn break_off<V: Value>(self, processor: &mut Processor<V>, host: &mut impl Host<V>) {
        host.touch(processor.registers.get(self.pointers[0]));
        processor.registers.pc = self.address;
    }
}

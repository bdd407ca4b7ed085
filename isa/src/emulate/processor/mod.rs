//! The semantics of the 6809 and the 6309, generic over the kind of [`Value`] and the [`Host`].
//!
//! The two processors differ in what they decode, and in MD, which is zero on a 6809. The caller
//! fetches and decodes, and decides when an interrupt is due. It may call [`Processor::execute`],
//! or take that method's three steps itself, with an [`executor`] that it has chosen beforehand.

pub mod alu;
mod arithmetic;
mod bits;
mod block;
mod execute;
pub mod executor;
mod flags;
mod host;
mod interrupt;
mod operand;
mod pair;
mod registers;
mod stack;
mod value;

pub use block::BlockMove;
pub use execute::Flow;
pub use flags::Flags;
pub use host::Host;
pub use interrupt::{Interrupt, Trap, Wait};
pub use registers::{Registers, md};
pub use value::{Sum, Value, ones, sign_bit};

use crate::cpu::{self, Code, Cpu, Instruction, Operand, Register, Vector};

/// The cycles that an interrupt takes, on top of one for each byte that it stacks.
const CYCLES_OF_INTERRUPT: u64 = 7;
/// The cycles from the end of CWAI's wait to the handler, including the fetch of the vector.
const CYCLES_AFTER_CWAI: u64 = 4;
const CYCLES_AFTER_SYNC: u64 = 2;

#[derive(Clone, Copy, Debug)]
pub struct Processor<V> {
    pub registers: Registers<V>,
    pub cycles: u64,
    pub wait: Option<Wait>,
}

impl<V: Value> Default for Processor<V> {
    fn default() -> Self {
        Self { registers: Registers::default(), cycles: 0, wait: None }
    }
}

impl<V: Value> Processor<V> {
    /// The instruction must be [documented](Instruction::documented).
    pub fn execute(&mut self, instruction: &Instruction, host: &mut impl Host<V>) -> Flow {
        self.advance_past(instruction);
        let address = self.address(&instruction.operand, host);
        executor::general(instruction, address, &mut self.registers, &mut self.cycles, host)
    }

    /// The effective address of an operand, or zero if the operand is not in memory. This applies
    /// any auto-increment or auto-decrement.
    #[inline(always)]
    pub fn address(&mut self, operand: &Operand, host: &mut impl Host<V>) -> V {
        operand::address(&mut self.registers, operand, host)
    }

    /// Moves PC past an instruction, and counts its fixed cycles.
    #[inline(always)]
    pub fn advance_past(&mut self, instruction: &Instruction) {
        self.registers.pc = instruction.code.end();
        let cycles = instruction.cycles.of(self.registers.mode());
        self.cycles = self.cycles.wrapping_add(cycles as u64);
    }

    /// Enters a routine as JSR would, or as an interrupt would, but counts no cycles.
    pub fn call(
        &mut self,
        address: u16,
        interrupt: Option<Interrupt>,
        return_address: u16,
        host: &mut impl Host<V>,
    ) {
        let registers = &mut self.registers;
        (registers.pc, self.wait) = (return_address, None);
        match interrupt {
            None => stack::push(registers, Register::S, Register::Pc, host),
            Some(interrupt) => {
                interrupt::push_frame(registers, interrupt, host);
                interrupt::mask(registers, interrupt.vector());
            }
        }
        registers.pc = address;
    }

    /// Leaves a routine as RTS would, or a handler as RTI would, and counts the cycles of that.
    pub fn return_from(&mut self, is_handler: bool, host: &mut impl Host<V>) {
        const RTS: u8 = 0x39;
        const RTI: u8 = 0x3B;
        let opcode = if is_handler { RTI } else { RTS };
        if let Ok(instruction) = cpu::decode(Cpu::Mc6809, self.registers.pc, &mut |_| opcode) {
            self.execute(&instruction, host);
        }
    }

    /// Passes over illegal bytes, at a cycle each.
    pub fn skip(&mut self, code: Code) {
        self.registers.pc = code.end();
        self.cycles += u64::from(code.length);
    }

    pub fn is_masked(&self, interrupt: Interrupt, host: &mut impl Host<V>) -> bool {
        match interrupt {
            Interrupt::Nmi => false,
            Interrupt::Firq => host.holds(self.registers.flags.firq_mask),
            Interrupt::Irq => host.holds(self.registers.flags.irq_mask),
        }
    }

    /// Ends the wait of a SYNC, if there is one.
    pub fn synchronise(&mut self) {
        if self.wait == Some(Wait::Sync) {
            (self.wait, self.cycles) = (None, self.cycles + CYCLES_AFTER_SYNC);
        }
    }

    pub fn interrupt(&mut self, interrupt: Interrupt, host: &mut impl Host<V>) {
        self.synchronise();
        let registers = &mut self.registers;
        self.cycles += match self.wait.take() {
            Some(Wait::Cwai) => CYCLES_AFTER_CWAI,
            _ => CYCLES_OF_INTERRUPT + u64::from(interrupt::push_frame(registers, interrupt, host)),
        };
        interrupt::enter(registers, interrupt.vector(), host);
    }

    /// Takes a trap. The handler will return to PC, which is past all the bytes that were fetched.
    pub fn trap(&mut self, trap: Trap, host: &mut impl Host<V>) {
        let registers = &mut self.registers;
        registers.md |= match trap {
            Trap::IllegalInstruction => md::ILLEGAL_INSTRUCTION,
            Trap::DivisionByZero => md::DIVISION_BY_ZERO,
        };
        self.cycles += CYCLES_OF_INTERRUPT + u64::from(stack::push_entire_frame(registers, host));
        interrupt::enter(registers, Vector::Trap, host);
    }

    /// Resets the processor. Every register becomes zero but V, which a 6309 keeps, and then the
    /// masks are set and PC comes from the vector.
    pub fn reset(&mut self, host: &mut impl Host<V>) {
        let kept = self.registers.get(Register::V);
        (self.registers, self.wait) = (Registers::default(), None);
        self.registers.set(Register::V, kept);
        self.registers.is_nmi_armed = false;
        interrupt::enter(&mut self.registers, Vector::Reset, host);
    }
}

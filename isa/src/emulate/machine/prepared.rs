//! A decoded instruction, with its addressing and its executor chosen ahead of time.

use std::borrow::Borrow;

use super::Concrete;
use super::bus::Bus;
use crate::cpu::{Indexing, Instruction, Offset, Operand, Register};
use crate::emulate::processor::executor::{self, Executor};

#[derive(Clone, Copy)]
pub struct Prepared<V> {
    pub instruction: Instruction,
    pub addressing: Addressing,
    pub executor: Executor<V, Bus>,
}

/// How to find the address of an operand.
#[derive(Clone, Copy)]
#[repr(u8)]
pub enum Addressing {
    /// A constant address. It is zero for an operand that is not in memory.
    Fixed(u16),
    /// A constant offset from X, Y, U or S.
    Offset(Register, u16),
    /// Any other mode, for which the processor works out the address.
    Other,
}

impl Addressing {
    fn of(operand: Operand) -> Self {
        match operand {
            Operand::Indexed(Indexing { base, offset, indirect: false }, constant)
                if base.is_index()
                    && !matches!(offset, Offset::Accumulator(_) | Offset::Step(_)) =>
            {
                Self::Offset(base, constant)
            }
            Operand::Indexed(..) | Operand::Direct(_) | Operand::Bit(_) => Self::Other,
            Operand::Extended(address) => Self::Fixed(address),
            _ => Self::Fixed(0),
        }
    }
}

impl<V: Concrete> Prepared<V> {
    pub fn new(instruction: Instruction) -> Self {
        let executor = match V::IS_TRACKED {
            // Tracking is mostly done unoptimised, where specialised executors gain nothing.
            true => executor::general,
            false => executor::specialised(instruction.row.operation),
        };
        Self { instruction, addressing: Addressing::of(instruction.operand), executor }
    }
}

impl<V> Borrow<Instruction> for Prepared<V> {
    #[inline(always)]
    fn borrow(&self) -> &Instruction {
        &self.instruction
    }
}

//! Interrupts, traps and waits, and the entry into their handlers.

use super::{Host, Registers, Value, md, stack};
use crate::cpu::{DataSize, Vector};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interrupt {
    Nmi,
    Firq,
    Irq,
}

impl Interrupt {
    /// In order of priority.
    pub const ALL: [Self; 3] = [Self::Nmi, Self::Firq, Self::Irq];

    pub fn vector(self) -> Vector {
        match self {
            Self::Nmi => Vector::Nmi,
            Self::Firq => Vector::Firq,
            Self::Irq => Vector::Irq,
        }
    }
}

/// A 6309 takes both traps through one vector, and tells them apart in MD.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trap {
    IllegalInstruction,
    DivisionByZero,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wait {
    /// SYNC waits for any line, masked or not.
    Sync,
    /// CWAI waits for an interrupt, with the registers already on the stack.
    Cwai,
}

/// Pushes the frame of an interrupt, and returns its length in bytes.
pub fn push_frame<V: Value>(
    registers: &mut Registers<V>,
    interrupt: Interrupt,
    host: &mut impl Host<V>,
) -> u8 {
    match interrupt {
        Interrupt::Firq if registers.md & md::SLOW_FIRQ == 0 => {
            stack::push_short_frame(registers, host)
        }
        _ => stack::push_entire_frame(registers, host),
    }
}

/// Sets the interrupt masks that an entry through this vector sets.
pub fn mask<V: Value>(registers: &mut Registers<V>, vector: Vector) {
    let (flags, masked) = (&mut registers.flags, V::known(1));
    match vector {
        Vector::Trap | Vector::Swi3 | Vector::Swi2 => {}
        Vector::Irq => flags.irq_mask = masked,
        Vector::Firq | Vector::Swi | Vector::Nmi | Vector::Reset => {
            (flags.irq_mask, flags.firq_mask) = (masked, masked)
        }
    }
}

/// Sets the interrupt masks for a vector, and jumps through it.
pub fn enter<V: Value>(registers: &mut Registers<V>, vector: Vector, host: &mut impl Host<V>) {
    mask(registers, vector);
    let handler = host.load(V::known(vector.address()), DataSize::Word);
    registers.pc = host.target(handler);
}

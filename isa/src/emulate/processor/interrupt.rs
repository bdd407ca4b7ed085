//! What takes the processor to a vector.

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

/// A 6309 sends both through one vector, and tells them apart in MD.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trap {
    IllegalInstruction,
    DivisionByZero,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wait {
    /// For any line, masked or not.
    Sync,
    /// For an interrupt, with the registers already on the stack.
    Cwai,
}

/// Stacks what the interrupt stacks. Gives the number of bytes.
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

/// Masks what the vector masks.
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

/// Masks what the vector masks, and jumps through it.
pub fn enter<V: Value>(registers: &mut Registers<V>, vector: Vector, host: &mut impl Host<V>) {
    mask(registers, vector);
    let handler = host.load(V::known(vector.address()), DataSize::Word);
    registers.pc = host.target(handler);
}

//! The registers.

use super::{Flags, Host, Value};
use crate::cpu::Register::{A, B, E, F};
use crate::cpu::{Mode, Register};

/// The bits of a 6309's MD.
pub mod md {
    pub const NATIVE: u8 = 0x01;
    /// FIRQ stacks every register.
    pub const SLOW_FIRQ: u8 = 0x02;
    pub const ILLEGAL_INSTRUCTION: u8 = 0x40;
    pub const DIVISION_BY_ZERO: u8 = 0x80;
    /// The bits that a program can write but not read.
    pub const MODES: u8 = NATIVE | SLOW_FIRQ;
    /// The bits that a program can test but not write.
    pub const TRAPS: u8 = ILLEGAL_INSTRUCTION | DIVISION_BY_ZERO;
}

/// A bit for the code of each register that has a slot in `Registers::values`. The other registers
/// are made of parts, kept apart or constant. A `match` would cost an indirect jump at each use of
/// a register.
const HAS_SLOT: u16 = {
    use Register::{Cc, D, Pc, SecondZero, W, Zero};
    !(1 << D as u8
        | 1 << W as u8
        | 1 << Pc as u8
        | 1 << Cc as u8
        | 1 << Zero as u8
        | 1 << SecondZero as u8)
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Registers<V> {
    /// The registers that have a slot, indexed by code. Unoptimised, the `% 16` on each code takes
    /// the place of a slower check of its range.
    values: [V; 16],
    pub flags: Flags<V>,
    pub pc: u16,
    /// The 6309's mode register. It stays zero on a 6809.
    pub md: u8,
    /// NMI is ignored from a reset until S is loaded.
    pub is_nmi_armed: bool,
}

impl<V: Value> Default for Registers<V> {
    fn default() -> Self {
        let zero = V::known(0);
        Self { values: [zero; 16], flags: Flags::unpacked(zero), pc: 0, md: 0, is_nmi_armed: true }
    }
}

impl<V: Value> Registers<V> {
    /// These registers, as another kind of value.
    pub fn converted<T: Value>(&self, convert: fn(V) -> T) -> Registers<T> {
        let Self { values, flags, pc, md, is_nmi_armed } = *self;
        let flags = Flags::unpacked(convert(flags.packed()));
        Registers { values: values.map(convert), flags, pc, md, is_nmi_armed }
    }

    #[inline(always)]
    pub fn mode(&self) -> Mode {
        if self.md & md::NATIVE == 0 { Mode::Emulation } else { Mode::Native }
    }

    #[inline(always)]
    pub fn get(&self, register: Register) -> V {
        if HAS_SLOT >> (register as u8 % 16) & 1 != 0 {
            self.values[register as usize % 16]
        } else if let Register::D = register {
            V::join(self.values[A as usize], self.values[B as usize])
        } else {
            self.joined(register)
        }
    }

    /// A faster [`get`](Self::get), for X, Y, U or S only.
    #[inline(always)]
    pub fn pointer(&self, register: Register) -> V {
        self.values[register as usize % 16]
    }

    /// Sets any register but PC, for which there is [`load`](Self::load).
    #[inline(always)]
    pub fn set(&mut self, register: Register, value: V) {
        if HAS_SLOT >> (register as u8 % 16) & 1 != 0 {
            self.values[register as usize % 16] = value
        } else {
            self.split(register, value)
        }
    }

    /// Sets a register that an instruction names as its destination.
    #[inline]
    pub fn load(&mut self, register: Register, value: V, host: &mut impl Host<V>) {
        match register {
            Register::Pc => self.pc = host.target(value),
            Register::S => (self.values[Register::S as usize], self.is_nmi_armed) = (value, true),
            _ => self.set(register, value),
        }
    }

    /// Adds `step` to a register, and returns its old value.
    #[inline]
    pub fn step(&mut self, pointer: Register, step: i8) -> V {
        let before = self.get(pointer);
        self.set(pointer, before.plus(V::known(step as u16)));
        before
    }

    #[inline]
    fn joined(&self, register: Register) -> V {
        match register {
            Register::W => V::join(self.values[E as usize], self.values[F as usize]),
            Register::Pc => V::known(self.pc),
            Register::Cc => self.flags.packed(),
            _ => V::known(0),
        }
    }

    #[inline]
    fn split(&mut self, register: Register, value: V) {
        let (high, low) = match register {
            Register::D => (A, B),
            Register::W => (E, F),
            Register::Cc => return self.flags = Flags::unpacked(value),
            _ => return,
        };
        self.values[high as usize] = value.high();
        self.values[low as usize] = value.low();
    }
}

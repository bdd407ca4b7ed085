//! The registers.

use asm6809_isa::machine as engine;

/// The registers of a [`Machine`](crate::Machine).
///
/// ```
/// let mut machine = asm6809::Machine::new();
/// machine.registers_mut().set_d(0x1234);
/// machine.registers_mut().b += 1;
/// assert_eq!((machine.registers().a, machine.registers().d()), (0x12, 0x1235));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Registers {
    /// Accumulator A, the high byte of D.
    pub a: u8,
    /// Accumulator B, the low byte of D.
    pub b: u8,
    /// Index register X.
    pub x: u16,
    /// Index register Y.
    pub y: u16,
    /// The user stack pointer.
    pub u: u16,
    /// The system stack pointer.
    pub s: u16,
    /// The program counter.
    pub pc: u16,
    /// The direct page.
    pub dp: u8,
    /// The condition codes: E, F, H, I, N, Z, V and C, from bit 7 down.
    pub cc: u8,
}

impl Registers {
    /// A and B as one.
    pub const fn d(&self) -> u16 {
        u16::from_be_bytes([self.a, self.b])
    }

    /// Sets A and B.
    pub const fn set_d(&mut self, value: u16) {
        [self.a, self.b] = value.to_be_bytes();
    }

    pub(super) fn from_engine(registers: engine::Registers) -> Self {
        let engine::Registers { d, x, y, u, s, pc, dp, cc } = registers;
        let [a, b] = d.to_be_bytes();
        Self { a, b, x, y, u, s, pc, dp, cc }
    }

    pub(super) fn for_engine(self) -> engine::Registers {
        let Self { x, y, u, s, pc, dp, cc, .. } = self;
        engine::Registers { d: self.d(), x, y, u, s, pc, dp, cc }
    }
}

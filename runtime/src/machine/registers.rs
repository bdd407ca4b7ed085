//! The registers.

use asm6809_isa::cpu::Register::{A, B, Cc, Dp, E, F, S, U, V, X, Y};
use asm6809_isa::cpu::{Cpu, Register};
use asm6809_isa::emulate::machine::{Concrete, Machine, UNSET_FLAGS};

/// The registers of a [`Machine`](crate::Machine). A 6809 ignores those of the 6309, and gives
/// them back as zero.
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
    /// The 6309's accumulator E, the high byte of W.
    pub e: u8,
    /// The 6309's accumulator F, the low byte of W.
    pub f: u8,
    /// The 6309's register V, which a reset leaves alone.
    pub v: u16,
    /// The 6309's modes and traps. Bit 0 is native mode, and bit 1 makes FIRQ stack every
    /// register. Bit 6 is set by an illegal instruction, and bit 7 by a division by zero.
    pub md: u8,
}

impl Registers {
    /// D, which is A and B as one word.
    pub const fn d(&self) -> u16 {
        u16::from_be_bytes([self.a, self.b])
    }

    /// Sets A and B.
    pub const fn set_d(&mut self, value: u16) {
        [self.a, self.b] = value.to_be_bytes();
    }

    /// W, which is E and F as one word.
    pub const fn w(&self) -> u16 {
        u16::from_be_bytes([self.e, self.f])
    }

    /// Sets E and F.
    pub const fn set_w(&mut self, value: u16) {
        [self.e, self.f] = value.to_be_bytes();
    }

    pub(super) fn of<T: Concrete>(machine: &Machine<T>) -> Self {
        let registers = machine.registers();
        Self {
            a: registers.get(A).number() as u8,
            b: registers.get(B).number() as u8,
            x: registers.get(X).number(),
            y: registers.get(Y).number(),
            u: registers.get(U).number(),
            s: registers.get(S).number(),
            pc: registers.pc,
            dp: registers.get(Dp).number() as u8,
            cc: registers.get(Cc).number() as u8,
            e: registers.get(E).number() as u8,
            f: registers.get(F).number() as u8,
            v: registers.get(V).number(),
            md: registers.md,
        }
    }

    /// Copies the registers that differ to the machine. The others keep their unset bits.
    pub(super) fn copy_to<T: Concrete>(&self, machine: &mut Machine<T>) {
        let is_6309 = machine.cpu() == Cpu::Hd6309;
        let registers = machine.registers_mut();
        registers.is_nmi_armed |= self.s != registers.get(S).number();
        registers.pc = self.pc;
        match u16::from(self.cc) ^ registers.get(Cc).number() {
            0 => {}
            masks if masks & UNSET_FLAGS == 0 => {
                registers.flags.fill(masks as u8 & self.cc, T::known(1));
                registers.flags.fill(masks as u8 & !self.cc, T::known(0));
            }
            _ => registers.set(Cc, T::known(self.cc.into())),
        }
        if is_6309 {
            registers.md = self.md;
        }
        let mut copy = |register: Register, number: u16| {
            if registers.get(register).number() != number {
                registers.set(register, T::known(number));
            }
        };
        copy(A, self.a.into());
        copy(B, self.b.into());
        copy(X, self.x);
        copy(Y, self.y);
        copy(U, self.u);
        copy(S, self.s);
        copy(Dp, self.dp.into());
        if is_6309 {
            copy(E, self.e.into());
            copy(F, self.f.into());
            copy(V, self.v);
        }
    }
}

//! Registers and flags, as a test names them.

use std::fmt::{self, Display};

use super::Concrete;
use crate::cpu;
use crate::cpu::Register::{A, B, Cc, D, Dp, E, F, U, V, W, X, Y};
use crate::emulate::processor::{Registers, Value, ones};
use crate::emulate::unset::{Origin, Partial, Tracked};

const FLAGS: [&str; 8] = ["c", "v", "z", "n", "i", "h", "f", "e"];

/// The registers that a routine cannot count on, beside CC.
pub const UNSET_REGISTERS: [cpu::Register; 8] = [A, B, E, F, X, Y, U, V];

/// The flags that no reset and no caller sets: all but the two masks.
pub const UNSET_FLAGS: u16 = 0xAF;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RegisterOrFlag {
    /// One that an instruction can name.
    Named(cpu::Register),
    /// One bit of CC.
    Flag(u8),
    Q,
    Md,
}

impl RegisterOrFlag {
    pub const CC: Self = Self::Named(Cc);

    /// One of a 6809. Nothing else in a test can have such a name.
    pub fn named(name: &str) -> Option<Self> {
        let register = cpu::Register::named(name.as_bytes())?;
        (register.name() == name && !register.needs_6309()).then_some(Self::Named(register))
    }

    /// One that only a 6309 has. Its name yields to a symbol or a variable.
    pub fn named_on_6309(name: &str) -> Option<Self> {
        Some(match name {
            "e" => Self::Named(E),
            "f" => Self::Named(F),
            "w" => Self::Named(W),
            "v" => Self::Named(V),
            "q" => Self::Q,
            "md" => Self::Md,
            _ => return None,
        })
    }

    pub fn flag(letter: &str) -> Option<Self> {
        FLAGS.iter().position(|&flag| flag == letter).map(|bit| Self::Flag(bit as u8))
    }

    pub fn bits(self) -> u32 {
        match self {
            Self::Named(register) => 8 * register.size() as u32,
            Self::Flag(_) => 1,
            Self::Q => 32,
            Self::Md => 8,
        }
    }

    /// Those that it is made of, which are made of no others.
    pub fn parts(self) -> Vec<Self> {
        match self {
            Self::Named(D) => vec![Self::Named(A), Self::Named(B)],
            Self::Named(W) => vec![Self::Named(E), Self::Named(F)],
            Self::Q => vec![Self::Named(A), Self::Named(B), Self::Named(E), Self::Named(F)],
            Self::CC => (0..8).map(Self::Flag).collect(),
            _ => vec![self],
        }
    }

    /// The parts of them all, each once.
    pub fn parts_of(registers: &[Self]) -> Vec<Self> {
        let mut parts = Vec::new();
        for register in registers {
            for part in register.parts() {
                if !parts.contains(&part) {
                    parts.push(part);
                }
            }
        }
        parts
    }

    /// Of Q, the low word.
    #[inline]
    pub fn get<T: Value>(self, registers: &Registers<T>) -> T {
        match self {
            Self::Named(register) => registers.get(register),
            Self::Flag(bit) => *{ registers.flags }.numbered(bit),
            Self::Q => registers.get(W),
            Self::Md => T::known(registers.md.into()),
        }
    }

    /// For any but PC and MD, and of Q the low word. The value must fit.
    #[inline]
    pub fn set<T: Value>(self, registers: &mut Registers<T>, value: T) {
        match self {
            Self::Named(register) => registers.set(register, value),
            Self::Flag(bit) => *registers.flags.numbered(bit) = value,
            Self::Q => registers.set(W, value),
            Self::Md => {}
        }
    }

    /// As [`Self::get`], with all that is known of its bits.
    #[inline(always)]
    pub fn read<T: Concrete>(self, registers: &Registers<T>) -> Tracked {
        self.get(registers).tracked()
    }

    /// As [`Self::set`], and for MD too.
    #[inline]
    pub fn write<T: Concrete>(self, registers: &mut Registers<T>, value: Tracked) {
        match self {
            Self::Md => registers.md = value.number() as u8,
            _ => self.set(registers, T::of(value)),
        }
    }
}

impl Display for RegisterOrFlag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Named(register) => f.write_str(register.name()),
            Self::Flag(bit) => write!(f, "cc.{}", FLAGS[usize::from(bit)]),
            Self::Q => f.write_str("q"),
            Self::Md => f.write_str("md"),
        }
    }
}

/// Makes unset all that a routine cannot count on: every register but S, DP and the masks. They
/// keep their numbers.
pub fn unset_registers(registers: &mut Registers<Tracked>) {
    for register in UNSET_REGISTERS {
        let (number, origin) = (registers.get(register).number(), Origin::Register(register));
        registers.set(register, Partial::copy_of(number, ones(register.size()), origin).into());
    }
    // Flags change their origins as they are packed and unpacked, so none counts as a copy.
    let cc = Partial::new(registers.get(Cc).number(), UNSET_FLAGS, Origin::Register(Cc));
    registers.set(Cc, cc.into());
}

/// Lets DP and the masks among these stand for any that a caller might have, until they are set. A
/// routine that ends by clearing one has then not kept it. They are slower to compute with.
pub fn loosen_registers(registers: &mut Registers<Tracked>, among: &[RegisterOrFlag]) {
    for part in RegisterOrFlag::parts_of(among) {
        let bits = match part {
            RegisterOrFlag::Named(Dp) => 0xFF,
            RegisterOrFlag::Flag(bit) => (!UNSET_FLAGS).bit(bit),
            _ => 0,
        };
        if bits != 0 {
            let value =
                Partial::arbitrary(part.read(registers).number(), bits, Origin::Register(Dp));
            part.write(registers, value.into());
        }
    }
}

/// Makes each unset flag among these its own origin. One bit of garbage would too often be the same
/// after a change, if it had come from the same place.
pub fn distinguish_flags<T: Concrete>(registers: &mut Registers<T>, among: &[RegisterOrFlag]) {
    for bit in 0..8 {
        let flag = registers.flags.numbered(bit);
        if flag.tracked().unset() != 0
            && among.iter().any(|&it| it == RegisterOrFlag::CC || it == RegisterOrFlag::Flag(bit))
        {
            *flag = T::of(Partial::new(flag.number(), 1, Origin::Flag(bit)).into());
        }
    }
}

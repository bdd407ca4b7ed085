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
    /// A register that an instruction can name.
    Named(cpu::Register),
    /// One bit of CC.
    Flag(u8),
    Q,
    Md,
}

impl RegisterOrFlag {
    pub const CC: Self = Self::Named(Cc);

    /// The 6809's register of this name. A test reserves these names.
    pub fn named(name: &str) -> Option<Self> {
        let register = cpu::Register::named(name.as_bytes())?;
        (register.name() == name && !register.needs_6309()).then_some(Self::Named(register))
    }

    /// The register of this name that only a 6309 has. A symbol or a variable may hide it.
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

    /// The smallest registers or flags that make up this one, such as A and B for D.
    pub fn parts(self) -> Vec<Self> {
        match self {
            Self::Named(D) => vec![Self::Named(A), Self::Named(B)],
            Self::Named(W) => vec![Self::Named(E), Self::Named(F)],
            Self::Q => vec![Self::Named(A), Self::Named(B), Self::Named(E), Self::Named(F)],
            Self::CC => (0..8).map(Self::Flag).collect(),
            _ => vec![self],
        }
    }

    /// The parts of all these registers, without repeats.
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

    /// Reads the register. For Q, this gives only the low word.
    #[inline]
    pub fn get<T: Value>(self, registers: &Registers<T>) -> T {
        match self {
            Self::Named(register) => registers.get(register),
            Self::Flag(bit) => *{ registers.flags }.numbered(bit),
            Self::Q => registers.get(W),
            Self::Md => T::known(registers.md.into()),
        }
    }

    /// Sets any register but PC and MD. For Q, this sets only the low word. The value must fit.
    #[inline]
    pub fn set<T: Value>(self, registers: &mut Registers<T>, value: T) {
        match self {
            Self::Named(register) => registers.set(register, value),
            Self::Flag(bit) => *registers.flags.numbered(bit) = value,
            Self::Q => registers.set(W, value),
            Self::Md => {}
        }
    }

    /// Like [`Self::get`], but always gives a tracked value.
    #[inline(always)]
    pub fn read<T: Concrete>(self, registers: &Registers<T>) -> Tracked {
        self.get(registers).tracked()
    }

    /// Like [`Self::set`], but takes a tracked value, and can set MD.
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

/// Marks as unset all that a routine cannot count on: everything but S, DP and the interrupt masks.
/// The registers keep their numbers.
pub fn unset_registers(registers: &mut Registers<Tracked>) {
    for register in UNSET_REGISTERS {
        let (number, origin) = (registers.get(register).number(), Origin::Register(register));
        registers.set(register, Partial::copy_of(number, ones(register.size()), origin).into());
    }
    // Flags change their origins as they are packed and unpacked, so none counts as a copy.
    let cc = Partial::new(registers.get(Cc).number(), UNSET_FLAGS, Origin::Register(Cc));
    registers.set(Cc, cc.into());
}

/// Makes DP and the interrupt masks [arbitrary](Partial::arbitrary), if they are in `among`. A
/// routine that ends by clearing one then does not count as having kept it. Such values are slower
/// to compute with.
pub fn make_arbitrary(registers: &mut Registers<Tracked>, among: &[RegisterOrFlag]) {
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

/// Gives each unset flag in `among` an origin of its own. With a shared origin, a flag that was
/// overwritten by another would too often look unchanged.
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

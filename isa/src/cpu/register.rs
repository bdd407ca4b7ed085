//! Registers and their codes.

use super::DataSize;

/// Each value is the register's code in a TFR postbyte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Register {
    D = 0,
    X = 1,
    Y = 2,
    U = 3,
    S = 4,
    Pc = 5,
    W = 6,
    V = 7,
    A = 8,
    B = 9,
    Cc = 10,
    Dp = 11,
    /// The 6309's constant zero, of either width.
    Zero = 12,
    /// A second code for the constant zero. Source has no name for it.
    SecondZero = 13,
    E = 14,
    F = 15,
}

impl Register {
    /// The register with the low four bits of `code`.
    pub fn with_code(code: u8) -> Self {
        use Register::*;
        [D, X, Y, U, S, Pc, W, V, A, B, Cc, Dp, Zero, SecondZero, E, F][usize::from(code & 15)]
    }

    pub fn name(self) -> &'static str {
        ["d", "x", "y", "u", "s", "pc", "w", "v", "a", "b", "cc", "dp", "0", "0", "e", "f"]
            [self as usize]
    }

    /// The register of this name, in any case.
    pub fn named(name: &[u8]) -> Option<Self> {
        Some(match *name {
            [b'a' | b'A'] => Self::A,
            [b'b' | b'B'] => Self::B,
            [b'd' | b'D'] => Self::D,
            [b'x' | b'X'] => Self::X,
            [b'y' | b'Y'] => Self::Y,
            [b'u' | b'U'] => Self::U,
            [b's' | b'S'] => Self::S,
            [b'p' | b'P', b'c' | b'C'] => Self::Pc,
            [b'c' | b'C', b'c' | b'C'] => Self::Cc,
            [b'd' | b'D', b'p' | b'P'] => Self::Dp,
            [b'e' | b'E'] => Self::E,
            [b'f' | b'F'] => Self::F,
            [b'w' | b'W'] => Self::W,
            [b'v' | b'V'] => Self::V,
            [b'0'] => Self::Zero,
            _ => return None,
        })
    }

    pub fn needs_6309(self) -> bool {
        matches!(self, Self::W | Self::V | Self::Zero | Self::SecondZero | Self::E | Self::F)
    }

    #[inline(always)]
    pub fn size(self) -> DataSize {
        if self as u8 >= 8 { DataSize::Byte } else { DataSize::Word }
    }

    /// The register that a bit of the postbyte stands for, when `self` points to the stack.
    #[inline(always)]
    pub fn stacked(self, bit: u32) -> Self {
        use Register::*;
        match self {
            U if bit == 6 => S,
            _ => [Cc, A, B, Dp, X, Y, U, Pc][bit as usize],
        }
    }

    /// The register's bits in the postbyte of a push or a pull.
    pub fn stack_bits(self) -> Option<u8> {
        Some(match self {
            Self::Cc => 0x01,
            Self::A => 0x02,
            Self::B => 0x04,
            Self::D => 0x06,
            Self::Dp => 0x08,
            Self::X => 0x10,
            Self::Y => 0x20,
            Self::U | Self::S => 0x40,
            Self::Pc => 0x80,
            _ => return None,
        })
    }

    /// Whether every indexed form can have it as its base.
    pub fn is_index(self) -> bool {
        matches!(self, Self::X | Self::Y | Self::U | Self::S)
    }

    pub fn is_accumulator(self) -> bool {
        matches!(self, Self::A | Self::B | Self::D | Self::E | Self::F | Self::W)
    }

    /// Whether TFM can take an address from it.
    pub fn is_block_pointer(self) -> bool {
        self == Self::D || self.is_index()
    }

    /// The register's bits in the postbyte of a bit operation, such as BAND.
    pub fn bit_operand_bits(self) -> Option<u8> {
        match self {
            Self::Cc => Some(0x00),
            Self::A => Some(0x40),
            Self::B => Some(0x80),
            _ => None,
        }
    }
}

//! Where an unset bit came from.

use crate::cpu::Register;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Byte(u16),
    /// CC stands for each flag in its own bit.
    Register(Register),
    /// One bit of CC.
    Flag(u8),
    /// A flag that an instruction leaves undefined.
    Undefined,
    /// A value has room for two origins, and this stands for the second and any more.
    Several,
}

impl Origin {
    /// What the place might hold at power-on. No two registers have the same, and no flag is zero.
    pub fn garbage(self) -> u16 {
        match self {
            Self::Register(Register::Cc) | Self::Flag(_) => 0xFFFF,
            // The golden ratio spreads neighbours furthest.
            _ => (self.code().wrapping_add(1).wrapping_mul(0x9E37_79B9) >> 16) as u16,
        }
    }

    pub(super) fn code(self) -> u32 {
        match self {
            Self::Byte(address) => address as u32,
            Self::Register(register) => 0x1_0000 | register as u32,
            Self::Flag(bit) => 0x2_0000 | bit as u32,
            Self::Undefined => 0x3_0000,
            Self::Several => 0x4_0000,
        }
    }

    pub(super) fn with_code(code: u32) -> Self {
        match code >> 16 {
            0 => Self::Byte(code as u16),
            1 => Self::Register(Register::with_code(code as u8)),
            2 => Self::Flag(code as u8),
            3 => Self::Undefined,
            _ => Self::Several,
        }
    }
}

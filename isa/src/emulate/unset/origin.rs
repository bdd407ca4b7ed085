//! Where an unset bit came from.

use crate::cpu::Register;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Byte(u16),
    /// A register. With CC, the position of the bit tells which flag is meant.
    Register(Register),
    /// One bit of CC.
    Flag(u8),
    /// A flag that an instruction leaves undefined.
    Undefined,
    /// A value has room for two origins, and this stands for the second and any more.
    Several,
}

impl Origin {
    /// A fixed pseudo-random value, for what the origin might hold at power-on.
    pub fn garbage(self) -> u16 {
        // Fibonacci hashing gives neighbouring origins very different values.
        ((self.code() + 1).wrapping_mul(0x9E37_79B9) >> 16) as u16
    }

    const fn code(self) -> u32 {
        match self {
            Self::Byte(address) => address as u32,
            Self::Register(register) => 0x1_0000 | register as u32,
            Self::Flag(bit) => 0x1_0100 | bit as u32,
            Self::Undefined => 0x1_0200,
            Self::Several => 0x1_0300,
        }
    }
}

/// An origin, and whether some bits are copies of what it held, in [`Provenance::BITS`] bits.
///
/// A copy is one bit of the origin, or its complement, and all the copies have been shifted by the
/// same distance. Two copies of one bit cancel, as when a test of RAM reads back what it has
/// stored.
#[derive(Clone, Copy, Debug)]
pub(super) struct Provenance(pub u32);

const ORIGIN_BITS: u32 = 17;
/// The bits above the origin hold zero for computed bits. For copies they hold this bias, plus how
/// far left the copies have been shifted.
const UNMOVED: u32 = 0x40;

impl Provenance {
    pub const BITS: u32 = 24;

    pub const fn computed_from(origin: Origin) -> Self {
        Self(origin.code())
    }

    pub fn copy_of(origin: Origin) -> Self {
        Self(origin.code() | UNMOVED << ORIGIN_BITS)
    }

    pub fn origin(self) -> Origin {
        let code = self.computed().0;
        match code >> 8 {
            ..=0xFF => Origin::Byte(code as u16),
            0x100 => Origin::Register(Register::with_code(code as u8)),
            0x101 => Origin::Flag(code as u8),
            0x102 => Origin::Undefined,
            _ => Origin::Several,
        }
    }

    #[inline(always)]
    pub fn is_copy(self) -> bool {
        self.0 >> ORIGIN_BITS != 0
    }

    #[inline(always)]
    pub fn has_origin_of(self, other: Self) -> bool {
        self.computed().0 == other.computed().0
    }

    /// The same origin, for bits that are no longer copies.
    #[inline(always)]
    pub fn computed(self) -> Self {
        Self(self.0 % (1 << ORIGIN_BITS))
    }

    /// The provenance after a shift left `by` so many places, of bits that are still within a word.
    #[inline(always)]
    pub fn moved(self, by: i32) -> Self {
        if self.is_copy() { Self((self.0 as i32 + (by << ORIGIN_BITS)) as u32) } else { self }
    }
}

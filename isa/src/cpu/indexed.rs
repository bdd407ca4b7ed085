//! The forms of an indexed operand: their postbytes, and what they cost.

use std::sync::LazyLock;

use super::{Cycles, Register};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Indexing {
    /// The base register. For `[address]`, it is [`Register::Zero`].
    pub base: Register,
    pub offset: Offset,
    pub indirect: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Offset {
    None,
    /// An offset in the low five bits of the postbyte.
    Bits5,
    Bits8,
    Bits16,
    Accumulator(Register),
    /// Auto-decrement before the base is used, or auto-increment afterwards.
    Step(i8),
}

/// Each form, at the postbyte that the assembler gives it.
static FORMS: LazyLock<[Option<Indexing>; 256]> = LazyLock::new(|| {
    use Register::{A, B, D, E, F, Pc, S, U, W, X, Y, Zero};
    let mut forms = [None; 256];
    let mut add = |offset: Offset| {
        for base in [X, Y, U, S, W, Pc, Zero] {
            for indirect in [false, true] {
                let form = Indexing { base, offset, indirect };
                if let Some(postbyte) = form.postbyte() {
                    forms[usize::from(postbyte)] = Some(form);
                }
            }
        }
    };
    for offset in [Offset::None, Offset::Bits5, Offset::Bits8, Offset::Bits16] {
        add(offset);
    }
    for step in [1, 2, -1, -2] {
        add(Offset::Step(step));
    }
    for accumulator in [A, B, D, E, F, W] {
        add(Offset::Accumulator(accumulator));
    }
    forms
});

impl Indexing {
    /// The form of a postbyte, on a 6309.
    pub fn of(postbyte: u8) -> Option<Self> {
        FORMS[usize::from(match postbyte {
            0x00..=0x7F => postbyte & 0x60,
            // With PC as the base, the bits that would choose a register mean nothing.
            _ if postbyte & 0x0E == 0x0C => postbyte & 0x9F,
            _ => postbyte,
        })]
    }

    /// The postbyte of this form, or `None` if no processor has it. A 5-bit offset is left at zero.
    pub fn postbyte(self) -> Option<u8> {
        const INDIRECT: u8 = 0x10;
        let Self { base, offset, indirect } = self;
        let plain = match (base, offset) {
            (_, Offset::Bits5 | Offset::Step(1 | -1)) if indirect => return None,
            (Register::Zero, Offset::Bits16) if indirect => 0x8F,
            (Register::Pc, Offset::Bits8) => 0x8C,
            (Register::Pc, Offset::Bits16) => 0x8D,
            // The forms with W use postbytes that the 6809 left free, and so lack the usual
            // indirect bit.
            (Register::W, Offset::None) => return Some(0x8F + u8::from(indirect)),
            (Register::W, Offset::Bits16) => return Some(0xAF + u8::from(indirect)),
            (Register::W, Offset::Step(2)) => return Some(0xCF + u8::from(indirect)),
            (Register::W, Offset::Step(-2)) => return Some(0xEF + u8::from(indirect)),
            _ if base.is_index() => (base as u8 - Register::X as u8) << 5 | offset.bits()?,
            _ => return None,
        };
        Some(if indirect { plain | INDIRECT } else { plain })
    }

    pub fn needs_6309(self) -> bool {
        self.base == Register::W
            || matches!(self.offset, Offset::Accumulator(register) if register.needs_6309())
    }

    /// The cycles that this form adds to its instruction.
    pub fn cycles(self) -> Cycles {
        let plain = Cycles(match (self.base, self.offset) {
            (_, Offset::None) => [0, 0],
            (Register::W, Offset::Step(_)) => [1, 1],
            (Register::W, _) => [2, 2],
            (Register::Zero, _) | (_, Offset::Step(1 | -1)) => [2, 1],
            (_, Offset::Step(_)) => [3, 2],
            (Register::Pc, Offset::Bits16) => [5, 3],
            (_, Offset::Bits16) => [4, 3],
            (_, Offset::Accumulator(Register::D)) => [4, 2],
            (_, Offset::Bits5 | Offset::Bits8 | Offset::Accumulator(_)) => [1, 1],
        });
        if self.indirect { plain.plus(Cycles([3, 3])) } else { plain }
    }
}

impl Offset {
    /// The offset's bits in the postbyte, when the base is X, Y, U or S.
    fn bits(self) -> Option<u8> {
        Some(match self {
            Self::Bits5 => 0x00,
            Self::Step(1) => 0x80,
            Self::Step(2) => 0x81,
            Self::Step(-1) => 0x82,
            Self::Step(-2) => 0x83,
            Self::None => 0x84,
            Self::Accumulator(Register::B) => 0x85,
            Self::Accumulator(Register::A) => 0x86,
            Self::Accumulator(Register::E) => 0x87,
            Self::Bits8 => 0x88,
            Self::Bits16 => 0x89,
            Self::Accumulator(Register::F) => 0x8A,
            Self::Accumulator(Register::D) => 0x8B,
            Self::Accumulator(Register::W) => 0x8E,
            Self::Step(_) | Self::Accumulator(_) => return None,
        })
    }
}

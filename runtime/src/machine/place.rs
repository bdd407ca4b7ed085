//! One register or flag.

use asm6809_isa::cpu::Register::{A, B, Cc, D, Dp, E, F, S, U, V, W, X, Y};
use asm6809_isa::emulate::machine::Register;

/// A register or a flag, for [`Call::keeps`](crate::Call::keeps) and
/// [`Machine::set`](crate::Machine::set). Each is as in [`Registers`](crate::Registers).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[expect(missing_docs, reason = "their names say it all")]
pub enum Place {
    A,
    B,
    D,
    X,
    Y,
    U,
    S,
    Dp,
    Cc,
    E,
    F,
    W,
    V,
    Carry,
    Overflow,
    Zero,
    Negative,
    IrqMask,
    HalfCarry,
    FirqMask,
}

impl Place {
    /// Between them, they have every part.
    pub(super) const WHOLES: [Self; 9] =
        [Self::D, Self::X, Self::Y, Self::U, Self::S, Self::Dp, Self::Cc, Self::W, Self::V];

    pub(super) fn for_engine(self) -> Register {
        match self {
            Self::A => Register::Named(A),
            Self::B => Register::Named(B),
            Self::D => Register::Named(D),
            Self::X => Register::Named(X),
            Self::Y => Register::Named(Y),
            Self::U => Register::Named(U),
            Self::S => Register::Named(S),
            Self::Dp => Register::Named(Dp),
            Self::Cc => Register::Named(Cc),
            Self::E => Register::Named(E),
            Self::F => Register::Named(F),
            Self::W => Register::Named(W),
            Self::V => Register::Named(V),
            Self::Carry => Register::Flag(0),
            Self::Overflow => Register::Flag(1),
            Self::Zero => Register::Flag(2),
            Self::Negative => Register::Flag(3),
            Self::IrqMask => Register::Flag(4),
            Self::HalfCarry => Register::Flag(5),
            Self::FirqMask => Register::Flag(6),
        }
    }
}

//! One register or flag.

use asm6809_isa::cpu::Register::{A, B, Cc, D, Dp, E, F, S, U, V, W, X, Y};
use asm6809_isa::emulate::machine::RegisterOrFlag;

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
    /// The registers that between them cover every other place.
    pub(super) const WHOLE_REGISTERS: [Self; 9] =
        [Self::D, Self::X, Self::Y, Self::U, Self::S, Self::Dp, Self::Cc, Self::W, Self::V];

    pub(super) fn for_engine(self) -> RegisterOrFlag {
        match self {
            Self::A => RegisterOrFlag::Named(A),
            Self::B => RegisterOrFlag::Named(B),
            Self::D => RegisterOrFlag::Named(D),
            Self::X => RegisterOrFlag::Named(X),
            Self::Y => RegisterOrFlag::Named(Y),
            Self::U => RegisterOrFlag::Named(U),
            Self::S => RegisterOrFlag::Named(S),
            Self::Dp => RegisterOrFlag::Named(Dp),
            Self::Cc => RegisterOrFlag::Named(Cc),
            Self::E => RegisterOrFlag::Named(E),
            Self::F => RegisterOrFlag::Named(F),
            Self::W => RegisterOrFlag::Named(W),
            Self::V => RegisterOrFlag::Named(V),
            Self::Carry => RegisterOrFlag::Flag(0),
            Self::Overflow => RegisterOrFlag::Flag(1),
            Self::Zero => RegisterOrFlag::Flag(2),
            Self::Negative => RegisterOrFlag::Flag(3),
            Self::IrqMask => RegisterOrFlag::Flag(4),
            Self::HalfCarry => RegisterOrFlag::Flag(5),
            Self::FirqMask => RegisterOrFlag::Flag(6),
        }
    }
}

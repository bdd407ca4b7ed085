//! The two kinds of value that a machine can hold.

use crate::emulate::processor::Value;
use crate::emulate::unset::Tracked;

/// A value that stands for one number: a `u16`, or a [`Tracked`].
pub trait Concrete: Value {
    const IS_TRACKED: bool;

    fn number(self) -> u16;
    fn is_plain(self) -> bool;
    fn tracked(self) -> Tracked;
    fn of(value: Tracked) -> Self;
}

impl Concrete for u16 {
    const IS_TRACKED: bool = false;

    #[inline(always)]
    fn number(self) -> u16 {
        self
    }

    #[inline(always)]
    fn is_plain(self) -> bool {
        true
    }

    #[inline(always)]
    fn tracked(self) -> Tracked {
        Tracked::known(self)
    }

    #[inline(always)]
    fn of(value: Tracked) -> Self {
        value.number()
    }
}

impl Concrete for Tracked {
    const IS_TRACKED: bool = true;

    #[inline(always)]
    fn number(self) -> u16 {
        self.number()
    }

    #[inline(always)]
    fn is_plain(self) -> bool {
        self.is_plain()
    }

    #[inline(always)]
    fn tracked(self) -> Tracked {
        self
    }

    #[inline(always)]
    fn of(value: Tracked) -> Self {
        value
    }
}

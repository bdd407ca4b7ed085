//! A packed [`Partial`], with a fast path for values that are plain numbers.

use std::cell::Cell;

use super::Partial;
use super::origin::Provenance;
use super::taint::{Taint, TaintGroup};
use crate::cpu::{BinaryAluOp, DataSize, UnaryAluOp};
use crate::emulate::processor::{Flags, Sum, Value, alu};

thread_local! {
    /// A value has no machine to report to, so the thread keeps this count.
    static PARTIAL_OPERATIONS: Cell<u64> = const { Cell::new(0) };
}

/// How many operations on this thread have had an operand that is not plain. Those are slow.
pub fn partial_operations() -> u64 {
    PARTIAL_OPERATIONS.get()
}

/// A [`Partial`] packed into two integers. Those are passed in registers even in unoptimised code,
/// which would copy a larger struct at every step.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tracked {
    /// From the low word up: the number, its XOR with each of the two shadow numbers, and the mask
    /// of unset bits.
    words: u64,
    /// From the low end up: the provenance of each taint group, and the bits of the second group.
    taint: u64,
}

impl Tracked {
    #[inline(always)]
    pub fn number(self) -> u16 {
        self.words as u16
    }

    #[inline(always)]
    pub fn unset(self) -> u16 {
        (self.words >> 48) as u16
    }

    /// Whether the value is just a number: no bit is unset, and the shadow runs agree.
    #[inline(always)]
    pub fn is_plain(self) -> bool {
        self.words <= 0xFFFF
    }

    /// Whether the two values have the same representation. This is quick, and implies
    /// [`Self::is_still`].
    #[inline(always)]
    pub fn is_identical(self, other: Self) -> bool {
        self.words == other.words && self.taint == other.taint
    }

    /// Whether this is still what `earlier` was, even if nothing ever set that.
    pub fn is_still(self, earlier: Self) -> bool {
        self.is_identical(earlier) || self.partial().is_still(&earlier.partial())
    }

    pub fn partial(self) -> Partial {
        let (Self { words, taint }, mask) = (self, (1 << Provenance::BITS) - 1);
        let bits = (taint >> 48) as u16;
        let first =
            TaintGroup { bits: self.unset() & !bits, provenance: Provenance(taint as u32 & mask) };
        let second =
            TaintGroup { bits, provenance: Provenance((taint >> Provenance::BITS) as u32 & mask) };
        let numbers = [words as u16, (words ^ words >> 16) as u16, (words ^ words >> 32) as u16];
        Partial { numbers, taint: Taint(first, second) }
    }
}

impl From<u16> for Tracked {
    #[inline(always)]
    fn from(number: u16) -> Self {
        Self::known(number)
    }
}

impl From<Partial> for Tracked {
    fn from(Partial { numbers: [number, second, third], taint }: Partial) -> Self {
        let others = ((number ^ second) as u64) << 16 | ((number ^ third) as u64) << 32;
        let provenances =
            taint.0.provenance.0 as u64 | (taint.1.provenance.0 as u64) << Provenance::BITS;
        Self {
            words: number as u64 | others | (taint.bits() as u64) << 48,
            taint: provenances | (taint.1.bits as u64) << 48,
        }
    }
}

/// Implements each operation with `u16` if its operands are plain, and otherwise with [`Partial`].
macro_rules! operations {
    ($($name:ident($first:ident $(, $value:ident)* $(; $setting:ident: $ty:ty)?);)*) => {$(
        #[inline(always)]
        fn $name(self $(, $setting: $ty)? $(, $value: Self)*) -> Self {
            #[cold]
            fn slow_path($first: Tracked $(, $setting: $ty)? $(, $value: Tracked)*) -> Tracked {
                PARTIAL_OPERATIONS.with(|count| count.set(count.get() + 1));
                $first.partial().$name($($setting,)? $($value.partial()),*).into()
            }
            match self.words $(| $value.words)* {
                ..=0xFFFF => Self::known(self.number().$name($($setting,)? $($value.number()),*)),
                _ => slow_path(self $(, $setting)? $(, $value)*),
            }
        }
    )*};
}

impl Value for Tracked {
    #[inline(always)]
    fn known(number: u16) -> Self {
        Self { words: number as u64, taint: 0 }
    }

    operations! {
        and(left, right);
        or(left, right);
        xor(left, right);
        equals(left, right);
        high(word);
        low(word);
        bit(value; index: u8);
        with_bit(value, bit; index: u8);
        shifted_left(value; size: DataSize);
        shifted_right(value);
        sign_extended(byte);
        plus(left, right);
        times(left, right);
    }

    #[inline(always)]
    fn join(high: Self, low: Self) -> Self {
        match high.words | low.words {
            ..=0xFFFF => Self::known(u16::join(high.number(), low.number())),
            _ => Partial::join(high.partial(), low.partial()).into(),
        }
    }

    fn sum(self, other: Self, carry: Self, size: DataSize) -> Sum<Self> {
        if self.words | other.words | carry.words > 0xFFFF {
            let Sum { value, carry, overflow } =
                self.partial().sum(other.partial(), carry.partial(), size);
            return Sum { value: value.into(), carry: carry.into(), overflow: overflow.into() };
        }
        let Sum { value, carry, overflow } =
            self.number().sum(other.number(), carry.number(), size);
        Sum {
            value: Self::known(value),
            carry: Self::known(carry),
            overflow: Self::known(overflow),
        }
    }

    fn computed<const N: usize, const M: usize>(
        inputs: [Self; N],
        widths: [u16; M],
        function: fn([u16; N]) -> [u16; M],
    ) -> [Self; M] {
        let (mut partial, mut outputs) = ([Partial::known(0); N], [Self::known(0); M]);
        for index in 0..N {
            partial[index] = inputs[index].partial();
        }
        let results = Partial::computed(partial, widths, function);
        for index in 0..M {
            outputs[index] = results[index].into();
        }
        outputs
    }

    /// Checks once whether the operands are plain, and not at each step of the arithmetic.
    #[inline(always)]
    fn modified(self, operation: UnaryAluOp, size: DataSize, flags: &mut Flags<Self>) -> Self {
        if self.is_plain() && (flags.carry.is_plain() || !operation.takes_carry()) {
            Self::known(alu::modify(flags, operation, self.number(), flags.carry.number(), size))
        } else {
            alu::modify(flags, operation, self, flags.carry, size)
        }
    }

    #[inline(always)]
    fn combined(
        self,
        operation: BinaryAluOp,
        right: Self,
        size: DataSize,
        flags: &mut Flags<Self>,
    ) -> Self {
        if self.is_plain()
            && right.is_plain()
            && (flags.carry.is_plain() || !operation.takes_carry())
        {
            Self::known(alu::combine(
                flags,
                operation,
                self.number(),
                right.number(),
                flags.carry.number(),
                size,
            ))
        } else {
            alu::combine(flags, operation, self, right, flags.carry, size)
        }
    }
}

//! A [`Partial`] that costs little more than a number while all of it is set.

use super::partial::Doubt;
use super::{Origin, Partial};
use crate::cpu::DataSize;
use crate::processor::{Sum, Value};

/// Two integers stay in registers, where the macros run unoptimised and would copy a larger struct
/// at every step.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tracked {
    /// From the low word up: the number, how its twin differs, and the bits of each doubt.
    words: u64,
    /// The rest of each doubt.
    origins: u64,
}

impl Tracked {
    #[inline(always)]
    pub fn number(self) -> u16 {
        self.words as u16
    }

    #[inline(always)]
    pub fn is_set(self) -> bool {
        self.words <= 0xFFFF
    }

    /// Whether they are alike in every way. That is quick, and enough for [`Self::is_still`].
    #[inline(always)]
    pub fn is_copy_of(self, other: Self) -> bool {
        self.words == other.words && self.origins == other.origins
    }

    /// Whether this is still what `earlier` was, even if nothing ever set that.
    pub fn is_still(self, earlier: Self) -> bool {
        self.is_copy_of(earlier) || self.partial().is_still(earlier.partial())
    }

    pub fn partial(self) -> Partial {
        let Self { words, origins } = self;
        let doubts = [
            Doubt::unpacked((words >> 32) as u16, origins as u32),
            Doubt::unpacked((words >> 48) as u16, (origins >> 32) as u32),
        ];
        Partial { number: words as u16, twin: (words ^ words >> 16) as u16, doubts }
    }
}

impl From<Partial> for Tracked {
    fn from(Partial { number, twin, doubts: [first, second] }: Partial) -> Self {
        let doubts = (first.bits as u64) << 32 | (second.bits as u64) << 48;
        Self {
            words: number as u64 | ((number ^ twin) as u64) << 16 | doubts,
            origins: first.packed() as u64 | (second.packed() as u64) << 32,
        }
    }
}

/// Above the code of an origin: whether there is a shift, and then the shift.
const HAS_SHIFT: u32 = 1 << 23;

impl Doubt {
    /// All but its bits.
    fn packed(self) -> u32 {
        match self.shift {
            Some(shift) => self.origin.code() | HAS_SHIFT | (shift as u32) << 24,
            None => self.origin.code(),
        }
    }

    fn unpacked(bits: u16, rest: u32) -> Self {
        let shift = if rest & HAS_SHIFT != 0 { Some((rest >> 24) as i8) } else { None };
        Self { bits, origin: Origin::with_code(rest % HAS_SHIFT), shift }
    }
}

/// Does each of these as `u16` does if its values are set, and else as [`Partial`] does.
macro_rules! operations {
    ($($name:ident($first:ident $(, $value:ident)* $(; $setting:ident: $ty:ty)?);)*) => {$(
        #[inline(always)]
        fn $name(self $(, $setting: $ty)? $(, $value: Self)*) -> Self {
            #[cold]
            fn partly($first: Tracked $(, $setting: $ty)? $(, $value: Tracked)*) -> Tracked {
                $first.partial().$name($($setting,)? $($value.partial()),*).into()
            }
            match self.words $(| $value.words)* {
                ..=0xFFFF => Self::known(self.number().$name($($setting,)? $($value.number()),*)),
                _ => partly(self $(, $setting)? $(, $value)*),
            }
        }
    )*};
}

impl Value for Tracked {
    #[inline(always)]
    fn known(number: u16) -> Self {
        Self { words: number as u64, origins: 0 }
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
        Partial::computed(inputs.map(Self::partial), widths, function).map(Self::from)
    }

    fn doubtful(self) -> Self {
        self.partial().doubtful().into()
    }
}

//! Rust's integer types, and its operators on each.
//!
//! A value of any type is held as an `i128`, cast with `as`. `None` is what rustc would refuse.

use std::cmp::Ordering;

use syn::BinOp;

/// Runs `$body` with `$T` as the Rust type that `$ty` stands for, so that the result is Rust's own.
macro_rules! with_type {
    ($ty:expr, $T:ident => $body:expr) => {
        with_type!($ty, $T, $body, U8 u8, U16 u16, U32 u32, U64 u64, U128 u128,
            I8 i8, I16 i16, I32 i32, I64 i64, I128 i128)
    };
    ($ty:expr, $T:ident, $body:expr, $($variant:ident $rust:ty),*) => {
        match $ty {
            $(Integer::$variant => {
                type $T = $rust;
                $body
            })*
        }
    };
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Integer {
    U8,
    U16,
    U32,
    U64,
    U128,
    I8,
    I16,
    I32,
    I64,
    I128,
}

#[expect(clippy::unnecessary_cast, reason = "`T` is `i128` in only one arm")]
impl Integer {
    /// A macro is not told the target's width of a pointer, so that counts as 64 bits.
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "u8" => Self::U8,
            "u16" => Self::U16,
            "u32" => Self::U32,
            "u64" | "usize" => Self::U64,
            "u128" => Self::U128,
            "i8" => Self::I8,
            "i16" => Self::I16,
            "i32" => Self::I32,
            "i64" | "isize" => Self::I64,
            "i128" => Self::I128,
            _ => return None,
        })
    }

    pub fn parse(self, decimal: &str) -> Option<i128> {
        with_type!(self, T => Some(decimal.parse::<T>().ok()? as i128))
    }

    pub fn cast(self, value: i128) -> i128 {
        with_type!(self, T => value as T as i128)
    }

    pub fn negate(self, value: i128) -> Option<i128> {
        with_type!(self, T => Some((value as T).checked_neg()? as i128))
    }

    pub fn count_ones(self, value: i128) -> i128 {
        with_type!(self, T => (value as T).count_ones().into())
    }

    pub fn compare(self, left: i128, right: i128) -> Ordering {
        with_type!(self, T => (left as T).cmp(&(right as T)))
    }

    pub fn operate(self, operator: &BinOp, left: i128, right: i128) -> Option<i128> {
        let places = u32::try_from(right).ok();
        with_type!(self, T => {
            let (left, right) = (left as T, right as T);
            Some(match operator {
                BinOp::Add(_) => left.checked_add(right)?,
                BinOp::Sub(_) => left.checked_sub(right)?,
                BinOp::Mul(_) => left.checked_mul(right)?,
                BinOp::Div(_) => left.checked_div(right)?,
                BinOp::Rem(_) => left.checked_rem(right)?,
                BinOp::BitAnd(_) => left & right,
                BinOp::BitOr(_) => left | right,
                BinOp::BitXor(_) => left ^ right,
                BinOp::Shl(_) => left.checked_shl(places?)?,
                BinOp::Shr(_) => left.checked_shr(places?)?,
                _ => return None,
            } as i128)
        })
    }

    pub fn call(self, method: &str, receiver: i128, argument: Option<i128>) -> Option<i128> {
        with_type!(self, T => {
            let receiver = receiver as T;
            Some(match (method, argument) {
                ("abs", None) => receiver.checked_neg()?.max(receiver),
                ("max", Some(other)) => receiver.max(other as T),
                ("min", Some(other)) => receiver.min(other as T),
                ("pow", Some(power)) => receiver.checked_pow(power as u32)?,
                _ => return None,
            } as i128)
        })
    }
}

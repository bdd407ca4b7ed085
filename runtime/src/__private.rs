//! What generated code calls. None of it is stable.

mod fill;
mod message;

pub use asm6809_macros::{HolderAlias, asm6809, items, link6809};
pub use asm6809_shared::Operator;

pub use self::fill::{big_endian, check, fill, splice};
use self::message::Message;
pub use crate::program::Tables;
pub use crate::{Export, Program, Section};

pub const fn program(tables: Tables) -> Program {
    Program(tables)
}

pub const fn section(name: &'static str, size: u16, is_bss: bool, is_constant: bool) -> Section {
    Section { name, size, is_bss, is_constant }
}

pub const fn export(name: &'static str, section: &'static str, offset: u16) -> Export {
    Export { name, section, offset }
}

/// Implemented on `()` for the type `T` that holds a module's constants. rustc takes such an `impl`
/// to be in use, so what the constants name is no dead code, even if nothing uses the module.
pub trait KeepAlive<T> {
    fn mention();
}

#[diagnostic::on_unimplemented(
    message = "a constant in 6809 source must be an integer, not `{Self}`",
    note = "convert it with `as`"
)]
pub trait Integer: Copy {
    const SIGNED: bool;
}

macro_rules! integers {
    ($($ty:ty)*) => { $(impl Integer for $ty { const SIGNED: bool = <$ty>::MIN != 0; })* };
}
integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

/// Checks that a user's constant fits 32 bits. The caller also passes it as `wide`, since a `const
/// fn` cannot convert a generic integer.
#[track_caller]
pub const fn integer<T: Integer>(_: T, wide: i128, prefix: &str) -> i64 {
    let fits = wide <= u32::MAX as i128 && wide >= if T::SIGNED { i32::MIN as i128 } else { 0 };
    if !fits {
        Message::new()
            .push(prefix.as_bytes())
            .push(b"too large for the assembler's 32 bits")
            .fail();
    }
    wide as i64
}

/// Applies an operator as the assembler would, to the low 32 bits of each operand.
pub const fn apply(operator: Operator, left: i64, right: i64) -> i64 {
    match operator.apply(left as i32, right as i32) {
        Some(value) => value as i64,
        None => panic!("a divisor that may be zero goes through `divisor`"),
    }
}

#[track_caller]
pub const fn divisor(value: i64, message: &str) -> i64 {
    assert!(value as i32 != 0, "{}", message);
    value
}

pub const fn is_u16(value: i64) -> bool {
    matches!(value, 0..=0xFFFF)
}

/// The type of a symbol whose value only rustc knows.
pub type SymbolType<const IS_U16: bool> = <Pick<IS_U16> as Picked>::Type;

#[derive(Debug)]
pub struct Pick<const IS_U16: bool>;

pub trait Picked {
    type Type;
}

impl Picked for Pick<true> {
    type Type = u16;
}

impl Picked for Pick<false> {
    type Type = i32;
}

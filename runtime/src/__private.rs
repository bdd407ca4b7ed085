//! What generated code calls. None of it is stable.

pub use asm6809_macros::{asm6809, link6809};

pub use crate::program::Tables;
use crate::program::{number, rows};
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

/// Fills in each site: its offset, its width, and the index of its value.
pub const fn patch<const N: usize>(mut bytes: [u8; N], sites: &[u8], values: &[i64]) -> [u8; N] {
    let mut sites = rows(sites);
    while let [[offset, width, index], rest @ ..] = sites {
        let (start, mut left, mut value) =
            (number(*offset), number(*width), values[number(*index)]);
        while left > 0 {
            left -= 1;
            bytes[start + left] = value as u8;
            value >>= 8;
        }
        sites = rest;
    }
    bytes
}

/// Copies in each slice: its offset, its array, and its start and length in that.
pub const fn splice<const N: usize>(
    mut bytes: [u8; N],
    mut slices: &[(usize, &[u8], usize, usize)],
) -> [u8; N] {
    while let &[(offset, array, start, length), ref rest @ ..] = slices {
        let room = bytes.split_at_mut(offset).1.split_at_mut(length).0;
        room.copy_from_slice(array.split_at(start).1.split_at(length).0);
        slices = rest;
    }
    bytes
}

/// The bytes of some words, high byte first.
pub const fn big_endian<const BYTES: usize>(mut words: &[u16]) -> [u8; BYTES] {
    let (mut bytes, mut at) = ([0; BYTES], 0);
    while let [word, rest @ ..] = words {
        (bytes[at], bytes[at + 1]) = ((*word >> 8) as u8, *word as u8);
        (words, at) = (rest, at + 2);
    }
    bytes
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

/// A user's constant, which is also given as `wide`, since a `const fn` cannot convert it.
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

/// A value, its least and its most, and the words before and after it if it is outside them.
pub type Check = (i64, i64, i64, &'static str, &'static str);

/// Fails with all the checks that do.
#[track_caller]
pub const fn check(mut checks: &[Check]) {
    let mut failures: Option<Message> = None;
    while let &[(value, least, most, prefix, suffix), ref rest @ ..] = checks {
        if value < least || value > most {
            let mut message = match failures {
                Some(mut earlier) => *earlier.push(b"\n\n"),
                None => Message::new(),
            };
            message.push(prefix.as_bytes()).push_number(value).push(suffix.as_bytes());
            failures = Some(message);
        }
        checks = rest;
    }
    if let Some(message) = failures {
        message.fail();
    }
}

#[track_caller]
pub const fn divisor(value: i32, message: &str) -> i32 {
    assert!(value != 0, "{}", message);
    value
}

pub const fn is_u16(value: i64) -> bool {
    matches!(value, 0..=0xFFFF)
}

/// Chooses the type of a symbol whose value only rustc knows.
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

/// A panic in a constant can show one string and no number, so the string is built here.
#[derive(Clone, Copy)]
struct Message {
    bytes: [u8; 4096],
    length: usize,
}

impl Message {
    const fn new() -> Self {
        Self { bytes: [0; 4096], length: 0 }
    }

    const fn push(&mut self, mut text: &[u8]) -> &mut Self {
        while let ([byte, rest @ ..], true) = (text, self.length < self.bytes.len()) {
            self.bytes[self.length] = *byte;
            (self.length, text) = (self.length + 1, rest);
        }
        self
    }

    const fn push_number(&mut self, value: i64) -> &mut Self {
        let (tens, units) = (value / 10, (value % 10).unsigned_abs() as u8);
        match value {
            ..=-10 | 10.. => self.push_number(tens),
            -9..0 => self.push(b"-"),
            0..=9 => self,
        }
        .push(&[b'0' + units])
    }

    #[track_caller]
    const fn fail(&self) -> ! {
        let mut length = self.length;
        loop {
            // A message that was cut short may end within a character.
            match core::str::from_utf8(self.bytes.split_at(length).0) {
                Ok(text) => panic!("{}", text),
                Err(error) => length = error.valid_up_to(),
            }
        }
    }
}

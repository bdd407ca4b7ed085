//! Patching Rust constants into the bytes, and checking their ranges.
//!
//! rustc interprets this for each use of a macro. Arrays of tuples cost it less than slices do, and
//! far less than tables that must be decoded.

use super::message::Message;

/// The index of a value, its minimum and its maximum, and the message for when it is outside them.
type Check = (usize, i64, i64, &'static str);

/// The index of a value, and the start and the end of the place for its low bytes.
type Hole = (usize, usize, usize);

#[track_caller]
pub const fn fill<const N: usize, const VALUES: usize, const CHECKS: usize, const HOLES: usize>(
    bytes: &[u8; N],
    values: [i64; VALUES],
    checks: [Check; CHECKS],
    holes: [Hole; HOLES],
) -> [u8; N] {
    let mut next = 0;
    while next < CHECKS {
        let (index, least, most, _) = checks[next];
        if values[index] < least || values[index] > most {
            fail(&values, &checks);
        }
        next += 1;
    }

    let (mut bytes, mut next) = (*bytes, 0);
    while next < HOLES {
        let (index, start, mut end) = holes[next];
        let mut value = values[index];
        while end > start {
            end -= 1;
            bytes[end] = value as u8;
            value >>= 8;
        }
        next += 1;
    }
    bytes
}

#[track_caller]
pub const fn check(value: i64, least: i64, most: i64, message: &'static str) {
    if value < least || value > most {
        fail(&[value], &[(0, least, most, message)]);
    }
}

/// Panics with the message of every check that fails.
#[track_caller]
const fn fail(values: &[i64], mut checks: &[Check]) -> ! {
    let (mut all, mut separator) = (Message::new(), "");
    while let &[(index, least, most, message), ref rest @ ..] = checks {
        if values[index] < least || values[index] > most {
            all.push(separator.as_bytes()).push_formatted(message.as_bytes(), values[index]);
            separator = "\n\n";
        }
        checks = rest;
    }
    all.fail()
}

/// Copies parts of Rust arrays into the bytes. Each slice is an offset in the bytes, an array, and
/// a start and a length in that array.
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

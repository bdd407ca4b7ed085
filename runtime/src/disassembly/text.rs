//! Telling text from other bytes.

use std::collections::BTreeSet;
use std::vec::Vec;

/// The most characters that are judged at once, and that go on one line.
pub const LONGEST: usize = 48;

pub fn is_printable(byte: u8) -> bool {
    matches!(byte, b' '..=b'~')
}

/// The printable characters that `bytes` start with, up to [`LONGEST`].
pub fn printable_start(bytes: &[u8]) -> &[u8] {
    &bytes[..bytes.iter().take(LONGEST).take_while(|&&byte| is_printable(byte)).count()]
}

/// Whether printable characters read as words. Over a third of all bytes are printable, so pictures
/// and code are full of short runs that do not.
pub fn reads_as_words(text: &[u8]) -> bool {
    let letters = Vec::from_iter(text.iter().filter(|byte| byte.is_ascii_alphabetic()));
    let vowels = letters.iter().filter(|letter| b"AEIOUYaeiouy".contains(letter)).count();
    // A run of one mark, as in a row of stars, counts once.
    let runs = || text.chunk_by(u8::eq);
    let marks = runs().filter(|run| !is_plain(run[0])).count();
    let oddities = runs().map(oddities_in_run).sum::<usize>()
        + text.windows(2).filter(|pair| is_odd_pair(pair[0], pair[1])).count();
    vowels * 6 >= letters.len()
        && letters.iter().any(|letter| *letter != letters[0])
        && letters.len() > marks
        && oddities * 7 < text.len()
}

/// A laxer test, for characters that start at a label and end as a string does. It passes a name or
/// a number, but not the rows of a glyph, which repeat.
pub fn reads_as_name(text: &[u8]) -> bool {
    let plain = BTreeSet::from_iter(text.iter().filter(|&&byte| is_plain(byte)));
    plain.len() > 2 && plain.len() * 3 >= text.len() * 2
}

fn is_plain(character: u8) -> bool {
    character.is_ascii_alphanumeric() || character == b' '
}

/// How much a run of one character speaks against words.
fn oddities_in_run(run: &[u8]) -> usize {
    match run[0] {
        letter if letter.is_ascii_alphabetic() => run.len().saturating_sub(2),
        mark => b"\"#$%&*+;<=>@[\\]^_`{|}~".contains(&mark).into(),
    }
}

/// Whether one character seldom follows the other in words.
fn is_odd_pair(first: u8, second: u8) -> bool {
    match second {
        b'A'..=b'Z' if first.is_ascii_lowercase() => true,
        b'A'..=b'Z' | b'a'..=b'z' => {
            !first.is_ascii_alphabetic() && !b" \"'(*-/<?[`".contains(&first)
        }
        b'0'..=b'9' => first.is_ascii_lowercase(),
        _ => false,
    }
}

/// The length of a word in capitals whose last character has its top bit set, as the keywords of a
/// BASIC do.
pub fn keyword_length(bytes: &[u8]) -> Option<usize> {
    let stem = bytes.iter().take(LONGEST).take_while(|byte| byte.is_ascii_uppercase()).count();
    let last = bytes.get(stem)?.checked_sub(0x80)?;
    (stem > 0 && (last.is_ascii_uppercase() || b"$(".contains(&last))).then_some(stem + 1)
}

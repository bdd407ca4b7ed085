//! Names of symbols, sections and archive members.

use std::borrow::Borrow;
use std::fmt::{self, Display, Write};
use std::sync::Arc;

/// A name as it stands in a file: bytes, which need not be UTF-8.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name(Arc<[u8]>);

impl Name {
    pub fn new(bytes: impl AsRef<[u8]>) -> Self {
        Self(Arc::from(bytes.as_ref()))
    }

    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }

    /// The whole name, with each byte outside printable ASCII as `\XX`, as in LWLINK's maps.
    pub fn escaped(&self) -> String {
        let escape = |&byte: &u8| match byte {
            b' '..=b'~' => char::from(byte).to_string(),
            _ => format!("\\{byte:02X}"),
        };
        self.0.iter().map(escape).collect()
    }

    pub fn is(&self, text: &str) -> bool {
        *self.0 == *text.as_bytes()
    }
}

impl Borrow<[u8]> for Name {
    fn borrow(&self) -> &[u8] {
        &self.0
    }
}

impl Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Quoted(&self.0).fmt(f)
    }
}

/// Source text inside a message: on one line, harmless to a terminal, and cut if it is long.
pub struct Quoted<'a>(pub &'a [u8]);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const LONGEST: usize = 200;
        let shown = String::from_utf8_lossy(&self.0[..self.0.len().min(LONGEST)]);
        shown.chars().try_for_each(|c| f.write_char(printable(c)))?;
        f.write_str(if self.0.len() > LONGEST { "..." } else { "" })
    }
}

/// Replaces the characters that would move a terminal's cursor or reorder the text around them.
pub fn printable(c: char) -> char {
    match c {
        '\t' => ' ',
        '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ if c.is_control() => char::REPLACEMENT_CHARACTER,
        _ => c,
    }
}

const MOST_OFFERED: usize = 8;

/// Help for a name that may be a misspelling of one of the candidates.
pub fn did_you_mean<'a>(
    wanted: &[u8],
    candidates: impl Iterator<Item = &'a [u8]>,
) -> Option<String> {
    offer(&nearest(wanted, candidates))
}

fn offer(names: &[&[u8]]) -> Option<String> {
    let near = names.iter().map(|it| format!("`{}`", Quoted(it))).collect::<Vec<_>>();
    match &near[..] {
        [only] => Some(format!("did you mean {only}?")),
        [others @ .., last] if near.len() <= MOST_OFFERED => {
            Some(format!("did you mean {} or {last}?", others.join(", ")))
        }
        _ => None,
    }
}

/// The candidates that `wanted` is most likely a misspelling of. Candidates that are equally near
/// are all kept, since a reader would trust an arbitrary pick.
fn nearest<'a>(wanted: &[u8], candidates: impl Iterator<Item = &'a [u8]>) -> Vec<&'a [u8]> {
    const LONGEST: usize = 64;
    let tolerance = (wanted.len() / 3).min(2);
    let (mut least, mut best) = ((tolerance, true), Vec::new());
    for name in candidates {
        if name.len() > LONGEST || name.len().abs_diff(wanted.len()) > tolerance || name == wanted {
            continue;
        }
        let distance = (edit_distance(wanted, name), !same_letters(wanted, name));
        if distance < least {
            (least, best) = (distance, Vec::new());
        }
        if distance == least && best.len() <= MOST_OFFERED && !best.contains(&name) {
            best.push(name);
        }
    }
    best
}

fn same_letters(left: &[u8], right: &[u8]) -> bool {
    left.iter().all(|a| right.iter().any(|b| a.eq_ignore_ascii_case(b)))
}

/// The Damerau-Levenshtein distance (optimal string alignment), ignoring case. It counts
/// insertions, deletions, replacements and swaps of neighbours.
fn edit_distance(left: &[u8], right: &[u8]) -> usize {
    let same = |i: usize, j: usize| left[i - 1].eq_ignore_ascii_case(&right[j - 1]);
    let columns = right.len() + 1;
    let mut cost = vec![0; (left.len() + 1) * columns];
    for i in 0..=left.len() {
        for j in 0..columns {
            let at = i * columns + j;
            if i == 0 || j == 0 {
                cost[at] = i + j;
                continue;
            }
            let replace = cost[at - columns - 1] + usize::from(!same(i, j));
            cost[at] = replace.min(cost[at - columns] + 1).min(cost[at - 1] + 1);
            if i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j) {
                cost[at] = cost[at].min(cost[at - 2 * columns - 2] + 1);
            }
        }
    }
    cost[cost.len() - 1]
}

/// A symbol's name as Rust code and tests spell it: each character that Rust does not allow is `_`.
pub fn rust_spelling(name: &[u8]) -> String {
    let mut word = String::with_capacity(name.len() + 1);
    if name.first().is_some_and(u8::is_ascii_digit) {
        word.push('_');
    }
    word.extend(name.iter().map(|&it| if it.is_ascii_alphanumeric() { it as char } else { '_' }));
    // Rust does not allow these words even as raw identifiers.
    if let "_" | "self" | "Self" | "super" | "crate" = word.as_str() {
        word.push('_');
    }
    word
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_swap_is_preferred_and_a_distant_name_is_not_offered() {
        let help = |word: &[u8]| did_you_mean(word, [&b"tst"[..], b"rts", b"screen"].into_iter());
        assert_eq!(help(b"sceren").unwrap(), "did you mean `screen`?");
        assert_eq!(help(b"rst").unwrap(), "did you mean `rts`?");
        assert_eq!(help(b"keyboard"), None);
    }

    #[test]
    fn names_that_are_as_near_are_all_offered() {
        let help = did_you_mean(b"ldz", [&b"lda"[..], b"ldx", b"lda", b"rts", b"ldy"].into_iter());
        assert_eq!(help.unwrap(), "did you mean `lda`, `ldx` or `ldy`?");
    }

    #[test]
    fn quoted_text_cannot_break_a_line_or_colour_a_terminal() {
        assert_eq!(Quoted(b"a\nb\x1b[31m").to_string(), "a\u{FFFD}b\u{FFFD}[31m");
    }
}

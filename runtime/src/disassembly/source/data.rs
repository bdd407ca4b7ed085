//! Bytes that are not code, as strings, runs and rows of numbers.

use std::format;
use std::string::String;
use std::vec::Vec;

use crate::disassembly::text;

const BYTES_IN_A_ROW: usize = 8;
/// The shortest run of one value that is worth breaking the rows of a table for.
const SHORTEST_RUN: usize = 16;

/// What comes just before some bytes. The more it suggests text, the shorter a string may be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Context {
    Unknown,
    /// Something is known to start here: a label, a segment, or the argument of a call.
    Start,
    AfterText,
}

/// One statement, and the number of bytes that it stands for.
pub struct Row {
    pub mnemonic: &'static str,
    pub operand: String,
    pub length: usize,
}

pub fn rows(mut bytes: &[u8], mut context: Context) -> Vec<Row> {
    let mut rows = Vec::new();
    while !bytes.is_empty() {
        let (row, next) = match (run(bytes), string(bytes, context)) {
            (None, Some(row)) => (row, Context::AfterText),
            (run, _) => (run.unwrap_or_else(|| numbers(bytes)), Context::Unknown),
        };
        (bytes, context) = (&bytes[row.length..], next);
        rows.push(row);
    }
    rows
}

pub fn hex_list(bytes: &[u8]) -> String {
    Vec::from_iter(bytes.iter().map(|byte| format!("${byte:02X}"))).join(",")
}

fn run(bytes: &[u8]) -> Option<Row> {
    let value = *bytes.first()?;
    let length = bytes.iter().take_while(|&&byte| byte == value).count();
    (length >= SHORTEST_RUN || length == bytes.len() && length > BYTES_IN_A_ROW).then(|| Row {
        mnemonic: "fill",
        operand: format!("${value:02X},{length}"),
        length,
    })
}

/// A row of bytes, which ends early where a run or a string starts.
fn numbers(bytes: &[u8]) -> Row {
    let most = bytes.len().min(BYTES_IN_A_ROW);
    let is_better = |rest| run(rest).is_some() || string(rest, Context::Unknown).is_some();
    let length = (1..most).find(|&offset| is_better(&bytes[offset..])).unwrap_or(most);
    Row { mnemonic: "fcb", operand: hex_list(&bytes[..length]), length }
}

fn string(bytes: &[u8], context: Context) -> Option<Row> {
    if let Some(length) = keyword(bytes, context) {
        let characters = Vec::from_iter(bytes[..length].iter().map(|byte| byte & 0x7F));
        return Some(Row { mnemonic: "fcs", operand: quoted(&characters)?, length });
    }
    let characters = text::printable_start(bytes);
    let after = bytes.get(characters.len()).copied();
    let is_terminated = matches!(after, Some(0 | b'\r'));
    let is_ended = is_terminated || after.is_none();
    let shortest = match context {
        Context::Unknown if is_ended => 4,
        Context::Unknown => 6,
        Context::Start | Context::AfterText if is_ended => 2,
        Context::Start | Context::AfterText => 4,
    };
    // A printable byte before a message is often no part of it.
    let starts_badly = characters.first().is_some_and(|first| b")]},.;".contains(first));
    let is_text = match context {
        Context::Unknown => !starts_badly && text::reads_as_words(characters),
        Context::Start | Context::AfterText => {
            text::reads_as_words(characters) || is_terminated && text::reads_as_name(characters)
        }
    };
    if characters.len() < shortest || !is_text {
        return None;
    }
    let length = characters.len();
    match after {
        Some(0) => Some(Row { mnemonic: "fcn", operand: quoted(characters)?, length: length + 1 }),
        Some(last @ 0x80..) if ends_message(last & 0x7F) && length >= 4 => {
            let operand = quoted(&[characters, &[last & 0x7F]].concat())?;
            Some(Row { mnemonic: "fcs", operand, length: length + 1 })
        }
        _ => Some(Row { mnemonic: "fcc", operand: quoted(characters)?, length }),
    }
}

fn ends_message(character: u8) -> bool {
    character.is_ascii_alphabetic() || b" .!?:".contains(&character)
}

/// The length of a keyword that follows other text, or that starts a list of keywords.
fn keyword(bytes: &[u8], context: Context) -> Option<usize> {
    let wanted = if context == Context::AfterText { 1 } else { 3 };
    (0..wanted).try_fold(bytes, |rest, _| Some(&rest[text::keyword_length(rest)?..]))?;
    text::keyword_length(bytes)
}

/// The characters between delimiters that they do not hold.
fn quoted(characters: &[u8]) -> Option<String> {
    let delimiter = char::from(*b"\"/|!".iter().find(|it| !characters.contains(it))?);
    Some(format!("{delimiter}{}{delimiter}", str::from_utf8(characters).ok()?))
}

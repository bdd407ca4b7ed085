//! Encodings, line ends, and characters that only look like ASCII.

const CTRL_Z: u8 = 0x1A;

/// Turns a file into the bytes that an editor for ASCII would have saved.
///
/// UTF-16 and UTF-32 become UTF-8. Any other bytes stay as they are, so that a string in a legacy
/// code page assembles to what its author saw.
pub fn decode(mut bytes: Vec<u8>) -> Result<Vec<u8>, String> {
    bytes = match bytes[..] {
        [0xFF, 0xFE, 0, 0, ..] | [1..=0x7F, 0, 0, 0, 1..=0x7F, 0, 0, 0, ..] => {
            from_utf32(&bytes, u32::from_le_bytes)?
        }
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=0x7F, ..] => from_utf32(&bytes, u32::from_be_bytes)?,
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, 1..=0xFF, _, ..] => {
            from_utf16(&bytes, u16::from_le_bytes)?
        }
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, _, 1..=0xFF, ..] => {
            from_utf16(&bytes, u16::from_be_bytes)?
        }
        _ => bytes,
    };
    let mut text = &bytes[..];
    while let Some(rest) = text.strip_prefix("\u{FEFF}".as_bytes()) {
        text = rest;
    }
    bytes.drain(..bytes.len() - text.len());

    // Disk systems of the time padded the last sector with Ctrl-Z or NUL.
    let is_filler = |byte: &u8| matches!(*byte, CTRL_Z | 0);
    let tail = bytes.iter().rposition(|byte| !is_filler(byte) && !byte.is_ascii_whitespace());
    let tail = tail.map_or(0, |last| last + 1);
    if let Some(padding) = bytes[tail..].iter().position(is_filler) {
        bytes.truncate(tail + padding);
    }
    Ok(bytes)
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Vec<u8>, String> {
    let (pairs, rest) = bytes.as_chunks();
    let characters = char::decode_utf16(pairs.iter().map(|&pair| unit(pair))).map(Result::ok);
    transcode("UTF-16", characters, rest)
}

fn from_utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<Vec<u8>, String> {
    let (quads, rest) = bytes.as_chunks();
    transcode("UTF-32", quads.iter().map(|&quad| char::from_u32(unit(quad))), rest)
}

fn transcode(
    encoding: &str,
    characters: impl Iterator<Item = Option<char>>,
    rest: &[u8],
) -> Result<Vec<u8>, String> {
    let mut text = String::new();
    let cut_short = rest.iter().any(|&byte| byte != CTRL_Z).then_some(None);
    for character in characters.chain(cut_short) {
        let Some(character) = character else {
            let line = text.matches('\n').count() + 1;
            return Err(format!(
                "it starts as {encoding}, but line {line} is not valid {encoding}"
            ));
        };
        text.push(character);
    }
    Ok(text.into_bytes())
}

/// Where the line at `start` ends, and where the next begins. CR, LF, CR LF and LF CR end a line.
pub fn line_bounds(text: &[u8], start: usize) -> (usize, usize) {
    let (mut end, length) = (start, text.len());
    while end < length && !matches!(text[end], b'\n' | b'\r') {
        end += 1 + plain_bytes(text, end + 1);
    }
    if end + 1 < length && matches!((text[end], text[end + 1]), (b'\r', b'\n') | (b'\n', b'\r')) {
        return (end, end + 2);
    }
    (end, end + 1)
}

/// Counts bytes from `start` on that are certainly not line ends. It may stop short of the line's
/// end. Most of a file is comments, so this scans eight bytes at a time.
fn plain_bytes(text: &[u8], start: usize) -> usize {
    const EACH_BYTE: u64 = 0x0101_0101_0101_0101;
    let mut rest = &text[start..];
    while let [a, b, c, d, e, f, g, h, ref after @ ..] = *rest {
        let word = u64::from_le_bytes([a, b, c, d, e, f, g, h]);
        // The top bit is set in the first byte that is CR or below.
        let controls = word.wrapping_sub(EACH_BYTE * 0x0E) & !word & (EACH_BYTE * 0x80);
        if controls != 0 {
            return text.len() - rest.len() - start + controls.trailing_zeros() as usize / 8;
        }
        rest = after;
    }
    text.len() - rest.len() - start
}

/// Advice on the first character in `text` that a word processor or a web page may have put there.
pub fn lookalike(text: &[u8]) -> Option<String> {
    let advice = |character: char| {
        let (name, remedy) = describe(character)?;
        Some(format!("there is {name} (U+{:04X}) here; {remedy}", u32::from(character)))
    };
    for chunk in text.utf8_chunks() {
        let legacy = || chunk.invalid().iter().find_map(|&byte| advice(from_windows_1252(byte)));
        if let Some(advice) = chunk.valid().chars().find_map(advice).or_else(legacy) {
            return Some(advice);
        }
    }
    None
}

fn from_windows_1252(byte: u8) -> char {
    match byte {
        0x91 => '\u{2018}',
        0x92 => '\u{2019}',
        0x93 => '\u{201C}',
        0x94 => '\u{201D}',
        0x96 => '\u{2013}',
        0x97 => '\u{2014}',
        _ => char::from(byte),
    }
}

fn describe(character: char) -> Option<(&'static str, &'static str)> {
    const SPACE: &str = "replace it with an ordinary space";
    Some(match character {
        '\u{A0}' | '\u{202F}' => ("a no-break space", SPACE),
        '\u{2000}'..='\u{200A}' | '\u{3000}' => ("a typographic space", SPACE),
        '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{2060}' => ("an invisible character", "delete it"),
        '\u{FEFF}' => ("a byte-order mark", "delete it"),
        '\u{2018}' | '\u{2019}' => ("a curly quote", "replace it with '"),
        '\u{201C}' | '\u{201D}' => ("a curly quote", "replace it with \""),
        '\u{2010}'..='\u{2015}' | '\u{2212}' => ("a typographic dash", "replace it with -"),
        '\u{FF01}'..='\u{FF5E}' => ("a full-width character", "replace it with its ASCII form"),
        '\u{85}' | '\u{2028}' | '\u{2029}' => ("a Unicode line separator", "use a line feed"),
        '\0' => ("a NUL byte", "is this a text file?"),
        '\x1B' => ("an escape character", "is this a terminal's output, with colour codes?"),
        '\x1A' => ("a Ctrl-Z", "delete it"),
        _ => return None,
    })
}

//! BASIC programs, as text and as a machine has saved them.

use super::{Dos, NewFile};
use crate::base::diagnostic::{Diagnostic, Location};
use crate::base::source::{line_bounds, lookalike};

const HIGHEST_NUMBER: u16 = 63_999;
/// The machines drop the rest of a longer line.
const LONGEST_LINE: usize = 249;

pub struct BasicLine {
    pub number: u16,
    text: Vec<u8>,
    /// Where the statements start in the text.
    start: usize,
}

impl BasicLine {
    pub fn statements(&self) -> &[u8] {
        &self.text[self.start..]
    }
}

/// The lines of a text, with any kind of line end.
pub fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let (end, next) = (start < text.len()).then(|| line_bounds(text, start))?;
        Some(&text[std::mem::replace(&mut start, next)..end])
    })
}

/// Reads the lines that are not blank. It refuses text at which the machine would stop, or that it
/// would silently drop.
pub fn read(file: &str, text: &[u8]) -> Result<Vec<BasicLine>, Diagnostic> {
    let numbered = (1..).zip(lines(text)).filter(|(_, line)| !line.trim_ascii().is_empty());
    numbered.map(|(place, line)| read_line(file, place, line)).collect()
}

fn read_line(file: &str, place: u32, line: &[u8]) -> Result<BasicLine, Diagnostic> {
    let error = |message: String, start: usize, end: usize| {
        Diagnostic::error(message).at(Location::new(file, place, line, start, end))
    };
    // The machines would drop a tab, and so join the words around it.
    let text = Vec::from_iter(line.iter().map(|&byte| if byte == b'\t' { b' ' } else { byte }));
    let indent = text.iter().take_while(|&&byte| byte == b' ').count();
    if let Some(at) = text.iter().position(|byte| !matches!(byte, b' '..=b'~')) {
        let usual = match text.get(indent) {
            Some(b'0'..=b'9') => "in a string, write it with `CHR$`",
            _ => "if this file is no BASIC, give it the type `data`",
        };
        let message = "BASIC text can hold only printable ASCII".to_owned();
        return Err(error(message, at, at + 1).with_help(lookalike(line).or(Some(usual.into()))));
    }
    if text.len() > LONGEST_LINE {
        let message =
            format!("a line of BASIC holds {LONGEST_LINE} characters, not {}", text.len());
        return Err(error(message, LONGEST_LINE, text.len()));
    }
    // BASIC passes over blanks, even within a number.
    let start = text.iter().take_while(|byte| matches!(byte, b'0'..=b'9' | b' ')).count();
    let field = text[..start].trim_ascii_end();
    let digits = field.iter().filter(|byte| byte.is_ascii_digit()).map(|&it| char::from(it));
    match String::from_iter(digits).parse() {
        Ok(number @ ..=HIGHEST_NUMBER) => Ok(BasicLine { number, text, start }),
        _ => {
            let message = format!("a line of BASIC starts with a number, up to {HIGHEST_NUMBER}");
            Err(error(message, indent, field.len().max(indent + 1)))
        }
    }
}

/// The program as `SAVE "NAME",A` writes it.
pub fn to_text(lines: &[BasicLine]) -> Vec<u8> {
    let lines = lines.iter().flat_map(|line| [&line.text[..], b"\r"]);
    b"\r".iter().chain(lines.flatten()).copied().collect()
}

/// A program that `SAVE` has written to a disk. The two machines have different tokens.
pub struct Tokenised<'a> {
    dos: Dos,
    /// The tokenised lines, without the file's header.
    pub program: &'a [u8],
}

impl<'a> Tokenised<'a> {
    pub fn read(file: &'a [u8]) -> Option<Self> {
        let (dos, length, rest) = match file {
            // No program is long enough to start as UTF-16 does, with FF FE.
            [0xFF, high @ ..0x80, low, rest @ ..] => (Dos::DiskBasic, [*high, *low], rest),
            [0x55, 0x01, _, _, high, low, _, _, 0xAA, rest @ ..] => {
                (Dos::DragonDos, [*high, *low], rest)
            }
            _ => return None,
        };
        Some(Self { dos, program: rest.get(..u16::from_be_bytes(length).into())? })
    }

    /// The file, if its tokens are those of this system.
    pub fn for_disk(&self, dos: Dos, file: NewFile<'_>) -> Result<Vec<u8>, Diagnostic> {
        let problem = format!("has the tokens of {}, which {dos} would misread", self.dos);
        match self.dos == dos {
            true => Ok(file.bytes.to_vec()),
            false => Err(file.error(&problem).with_help("give the program as text".to_owned())),
        }
    }
}

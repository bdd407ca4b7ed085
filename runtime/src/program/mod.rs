//! An assembled program, read from the tables that the macros write.

use core::fmt::{self, Debug, Display};

/// Rows of four-byte fields, high byte first, so that each table is one literal. Addresses count
/// from `base`.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Tables {
    pub base: u16,
    pub bytes: &'static [u8],
    /// Address, and start and end in `bytes`.
    pub segments: &'static [u8],
    /// Address and length of the segments and of reserved space.
    pub used: &'static [u8],
    /// Address and length of what `fill` fills, beneath the segments.
    pub padding: &'static [u8],
    pub fill: u8,
    pub names: &'static str,
    /// Value, and start and end in `names`. Labels come first.
    pub symbols: &'static [u8],
    pub files: &'static [&'static str],
    pub text: &'static str,
    /// Address, length, file, line number, start and end in `text`, and role. In order of address.
    pub lines: &'static [u8],
    /// The lines under PHASE: where each runs, not counted from `base`, and then the same fields.
    pub phased: &'static [u8],
    /// The lines that reserve space, with the fields of `lines`.
    pub reserved: &'static [u8],
}

impl Tables {
    /// The rows of `used` or `padding`.
    pub(crate) fn spans(&self, table: &'static [u8]) -> impl Iterator<Item = (u16, usize)> + use<> {
        let (base, rows) = (self.base, rows(table).iter().map(|row| row.map(number)));
        rows.map(move |[address, length]| (base.wrapping_add(address as u16), length))
    }
}

/// The rows of a table with `N` fields in each.
pub(crate) const fn rows<const N: usize>(table: &[u8]) -> &[[[u8; 4]; N]] {
    table.as_chunks().0.as_chunks().0
}

pub(crate) const fn number(field: [u8; 4]) -> usize {
    u32::from_be_bytes(field) as usize
}

/// What an emulator or a debugger needs of a program: its bytes at their addresses, its symbols,
/// and the source line behind each byte. It is the `PROGRAM` of a macro's module.
///
/// ```
/// asm6809::asm6809! {
///     mod demo {
///         r#"
///                 org $1000
///         start   lda #1
///         done    rts
///                 org $2000
///         table   fcb 7,8
///         "#,
///     }
/// }
/// let program = demo::PROGRAM;
///
/// let mut memory = [0; 0x10000];
/// program.load_into(&mut memory);
/// assert_eq!(memory[0x2001], 8);
///
/// assert_eq!(program.segments().last(), Some((0x2000, &[7, 8][..])));
/// assert_eq!(program.symbols().count(), 3);
/// assert_eq!(program.symbol_at(0x1002), Some("done"));
/// assert_eq!(program.line_at(0x1001).unwrap().text(), "start   lda #1");
///
/// const TABLE: u16 = demo::PROGRAM.symbol("table").unwrap();
/// assert_eq!(TABLE, 0x2000);
/// ```
#[derive(Clone, Copy)]
pub struct Program(pub(crate) Tables);

impl Program {
    /// Each run of bytes with its address, in source or link order. None wraps round memory.
    pub fn segments(&self) -> impl Iterator<Item = (u16, &'static [u8])> + use<> {
        let Tables { base, bytes, segments, .. } = self.0;
        rows(segments).iter().map(move |row| {
            let [address, start, end] = row.map(number);
            (base.wrapping_add(address as u16), &bytes[start..end])
        })
    }

    /// Each global symbol whose value fits 16 bits, spelled as in the source.
    pub fn symbols(&self) -> impl Iterator<Item = (&'static str, u16)> + use<> {
        let Tables { names, symbols, .. } = self.0;
        rows(symbols).iter().filter_map(move |row| {
            let [value, start, end] = row.map(number);
            Some((&names[start..end], u16::try_from(value).ok()?))
        })
    }

    /// The value of a global symbol, if it has one that fits 16 bits.
    pub const fn symbol(&self, name: &str) -> Option<u16> {
        let mut table = rows(self.0.symbols);
        while let [[value, start, end], rest @ ..] = table {
            if number(*end) - number(*start) == name.len()
                && starts_with(self.0.names.as_bytes().split_at(number(*start)).1, name.as_bytes())
            {
                return if let [0, 0, high, low] = *value {
                    Some(u16::from_be_bytes([high, low]))
                } else {
                    None
                };
            }
            table = rest;
        }
        None
    }

    /// A symbol whose value is exactly `address`. A label wins over an equate.
    pub fn symbol_at(&self, address: u16) -> Option<&'static str> {
        let wanted = u32::from(address).to_be_bytes();
        let [_, start, end] =
            *rows::<3>(self.0.symbols).iter().find(|[value, ..]| *value == wanted)?;
        Some(&self.0.names[number(start)..number(end)])
    }

    /// The source line that emitted the byte at `address`. An object read from a file has none.
    ///
    /// A line under `phase` is found both where it runs and where it is stored.
    pub fn line_at(&self, address: u16) -> Option<Line> {
        let (table, offset) = (rows::<7>(self.0.lines), address.wrapping_sub(self.0.base));
        let before = table.partition_point(|[start, ..]| number(*start) <= offset.into());
        // The last line of all may wrap round memory.
        let in_place =
            table[..before].last().into_iter().chain(table.last()).map(|row| row.map(number));
        let phased = rows::<8>(self.0.phased).iter().rev().map(|row| row.map(number));
        let running = phased.clone().map(|[runs_at, mut row @ ..]| {
            row[0] = runs_at.wrapping_sub(self.0.base.into());
            row
        });
        let [_, _, file, line, start, end, _] = in_place
            .chain(running)
            .chain(phased.map(|[_, row @ ..]| row))
            .find(|&[start, length, ..]| usize::from(offset.wrapping_sub(start as u16)) < length)?;
        Some(Line { file: self.0.files[file], number: line as u32, text: &self.0.text[start..end] })
    }

    /// Copies each segment to its address in `memory`, and leaves the rest alone. With `size` or
    /// `fill`, the gaps and the padding of the output are filled too, as far as `memory` goes.
    ///
    /// # Panics
    ///
    /// If `memory` ends before the program does. Nothing has been written then.
    #[track_caller]
    pub fn load_into(&self, memory: &mut [u8]) {
        let needed =
            self.segments().map(|(at, bytes)| usize::from(at) + bytes.len()).max().unwrap_or(0);
        assert!(
            needed <= memory.len(),
            "the program needs {needed} bytes of memory, not {}",
            memory.len()
        );
        for (address, length) in self.0.spans(self.0.padding) {
            let padded = memory.iter_mut().take(0x1_0000).skip(address.into()).take(length);
            padded.for_each(|byte| *byte = self.0.fill);
        }
        for (address, bytes) in self.segments() {
            memory[address.into()..][..bytes.len()].copy_from_slice(bytes);
        }
    }
}

const fn starts_with(mut text: &[u8], mut prefix: &[u8]) -> bool {
    while let ([left, more_text @ ..], [right, more_prefix @ ..]) = (text, prefix) {
        if *left != *right {
            return false;
        }
        (text, prefix) = (more_text, more_prefix);
    }
    prefix.is_empty()
}

impl Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Program")
            .field("bytes", &self.0.bytes.len())
            .field("segments", &self.segments().count())
            .field("symbols", &self.symbols().count())
            .finish_non_exhaustive()
    }
}

/// A line of source, from [`Program::line_at`].
///
/// ```
/// asm6809::asm6809! { mod demo { "clra" } }
///
/// let line = demo::PROGRAM.line_at(0).unwrap();
/// assert!(line.file().ends_with(".rs"));
/// assert_eq!(line.to_string(), format!("{}:{}  clra", line.file(), line.number()));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Line {
    file: &'static str,
    number: u32,
    text: &'static str,
}

impl Line {
    /// The file: for inline source, the Rust file.
    pub const fn file(&self) -> &'static str {
        self.file
    }

    /// The line's number in that file, counted from 1.
    pub const fn number(&self) -> u32 {
        self.number
    }

    /// The statement, with the arguments of any macro put in.
    pub const fn text(&self) -> &'static str {
        self.text
    }
}

impl Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}  {}", self.file, self.number, self.text)
    }
}

//! The names of files on a disk.

use std::collections::HashSet;
use std::fmt::{self, Display, Write};

const STEM: usize = 8;
const EXTENSION: usize = 3;

/// The stems that mean a device to Windows whatever their extension, besides its numbered ports.
const DEVICES: [&str; 7] = ["CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$", "CLOCK$"];

/// A stem and an extension, which may hold any bytes on a disk from another tool. It displays as
/// printable text with no folder in it.
#[derive(Clone)]
pub struct FileName {
    stem: Vec<u8>,
    extension: Vec<u8>,
}

impl FileName {
    pub const LENGTH: usize = STEM + EXTENSION;

    /// Parses a name, and puts it in upper case. Returns `None` if it does not fit, or if
    /// `is_allowed` refuses a character.
    pub fn parse(text: &str, is_allowed: fn(u8) -> bool) -> Option<Self> {
        let (stem, extension) = text.split_once('.').unwrap_or((text, ""));
        let field = |text: &str, longest: usize| {
            let fits = text.len() <= longest && text.trim() == text && text.bytes().all(is_allowed);
            fits.then(|| text.to_ascii_uppercase().into_bytes())
        };
        let stem = field(stem, STEM).filter(|stem| !stem.is_empty())?;
        Some(Self { stem, extension: field(extension, EXTENSION)? })
    }

    pub fn read(field: &[u8]) -> Self {
        let [stem, extension] = [&field[..STEM], &field[STEM..Self::LENGTH]].map(|part| {
            let last = part.iter().rposition(|byte| !matches!(byte, b' ' | 0));
            part[..last.map_or(0, |last| last + 1)].to_vec()
        });
        Self { stem, extension }
    }

    pub fn to_field(&self, padding: u8) -> [u8; Self::LENGTH] {
        let mut field = [padding; Self::LENGTH];
        field[..self.stem.len()].copy_from_slice(&self.stem);
        field[STEM..][..self.extension.len()].copy_from_slice(&self.extension);
        field
    }

    pub fn is_printable(&self) -> bool {
        self.stem.iter().chain(&self.extension).all(|byte| matches!(byte, b' '..=b'~'))
    }

    pub fn is_like(&self, other: &Self) -> bool {
        self.to_field(0).eq_ignore_ascii_case(&other.to_field(0))
    }
}

impl Display for FileName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let write = |f: &mut fmt::Formatter<'_>, part: &[u8]| {
            part.iter().try_for_each(|&byte| match byte {
                b' '..=b'~' if !b"./\\:".contains(&byte) => f.write_char(byte.into()),
                _ => write!(f, "%{byte:02X}"),
            })
        };
        if self.stem.is_empty() {
            f.write_str("%20")?
        } else {
            write(f, &self.stem)?
        }
        if !self.extension.is_empty() {
            f.write_char('.')?;
        }
        write(f, &self.extension)
    }
}

/// The two names that select a file. Neither is a name of another file of the disk, in any case.
#[derive(Clone)]
pub struct HostName {
    /// The name with only the escapes that Unix needs.
    plain: String,
    /// The name as a file can have it on Windows and macOS too.
    pub portable: String,
}

impl HostName {
    /// Names each file of a directory. The machine finds only the first of one name, but the others
    /// can still be extracted.
    pub fn for_all<'a>(names: impl Iterator<Item = &'a FileName>) -> Vec<Self> {
        let mut taken = HashSet::new();
        let mut unique = |name: String| {
            let (mut numbered, mut count) = (name.clone(), 1);
            while !taken.insert(numbered.to_ascii_uppercase()) {
                count += 1;
                numbered = format!("{name}~{count}");
            }
            numbered
        };
        let plain = Vec::from_iter(names.map(|name| unique(name.to_string())));
        let with_portable = |plain: String| match escape_for_windows(&plain) {
            same if same == plain => Self { plain, portable: same },
            escaped => Self { plain, portable: unique(escaped) },
        };
        plain.into_iter().map(with_portable).collect()
    }

    pub fn is_like(&self, name: &str) -> bool {
        self.plain.eq_ignore_ascii_case(name) || self.portable.eq_ignore_ascii_case(name)
    }
}

/// Escapes what Windows refuses in a name, and the first character of one that it would take for a
/// device or strip of its blank. A displayed name cannot end in a dot or a blank.
fn escape_for_windows(name: &str) -> String {
    let stem = name.split('.').next().unwrap_or_default().to_ascii_uppercase();
    let port = stem.strip_prefix("COM").or(stem.strip_prefix("LPT"));
    let is_port = port.is_some_and(|number| matches!(number.as_bytes(), [b'0'..=b'9']));
    let is_misread = is_port || DEVICES.contains(&stem.as_str()) || name.starts_with(' ');
    let escape =
        |(index, c): (usize, char)| match "*?\"<>|".contains(c) || (index == 0 && is_misread) {
            true => format!("%{:02X}", u32::from(c)),
            false => c.to_string(),
        };
    name.char_indices().map(escape).collect()
}

//! The names of files on a disk.

use std::fmt::{self, Display, Write};

const STEM: usize = 8;
const EXTENSION: usize = 3;

/// A stem and an extension, which may hold any bytes on a disk from another tool. It displays as a
/// name that is safe for a file of the host, with no folder in it.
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

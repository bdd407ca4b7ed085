//! Making an OS-9 module of a linked image.

use super::select::Selection;
use crate::base::diagnostic::Diagnostic;
use crate::base::name::Name;
use crate::output::os9::{self, Header};
use crate::program::image::{Address, Image, Piece};

/// The section that holds the settings of the module. Its own bytes are not part of the module.
pub const SETTINGS_SECTION: &str = "__os9";

/// The settings that the `__os9` sections give.
struct Settings {
    name: Vec<u8>,
    kind: u8,
    language: u8,
    attributes: u8,
    revision: u8,
    edition: Option<u8>,
    /// The sum of all the symbols named `stack`.
    stack: usize,
    /// How many of the `stack` symbols are so large that they may be meant as negative.
    huge_stacks: usize,
}

impl Settings {
    fn gather(selection: &Selection<'_>, name: &Name) -> Self {
        // The defaults describe a re-entrant program in 6809 object code.
        let name = name.as_bytes().to_vec();
        let mut settings = Self {
            name,
            kind: 1,
            language: 1,
            attributes: 8,
            revision: 0,
            edition: None,
            stack: 0,
            huge_stacks: 0,
        };
        for (_, section) in selection.parts() {
            if !section.name.is(SETTINGS_SECTION) {
                continue;
            }
            if let Some(name @ [_, ..]) = section.bytes.split(|&byte| byte == 0).next() {
                settings.name = name.to_vec();
            }
            for symbol in &section.locals {
                let value = symbol.offset as u8;
                let nibble = if value > 15 { value >> 4 } else { value };
                match &symbol.name.as_bytes().to_ascii_lowercase()[..] {
                    b"type" => settings.kind = nibble,
                    b"lang" => settings.language = value & 15,
                    b"attr" => settings.attributes = nibble,
                    b"rev" => settings.revision = value & 15,
                    b"edition" => settings.edition = Some(value),
                    b"stack" => {
                        settings.stack += usize::from(symbol.offset);
                        settings.huge_stacks += usize::from(symbol.offset >= 0xF000);
                    }
                    _ => {}
                }
            }
        }
        settings
    }

    /// The size of the module's data. Symbols are unsigned 16-bit numbers, so a `stack` of $F000 or
    /// more is taken as negative, unless that would make the size negative.
    fn data_size(&self, reserved: usize) -> usize {
        let size = reserved + self.stack;
        size.checked_sub(self.huge_stacks << 16).unwrap_or(size)
    }
}

/// Puts a header before the bytes, and the name and the CRC after them.
pub fn wrap(image: &mut Image, selection: &Selection<'_>, name: &Name) -> Result<(), Diagnostic> {
    let settings = Settings::gather(selection, name);
    let mut tail = settings.name.clone();
    *tail.last_mut().ok_or_else(|| Diagnostic::error("an OS-9 module needs a name"))? |= 0x80;
    tail.extend(settings.edition);

    let word = |number: usize, what: &str| {
        u16::try_from(number).map_err(|_| {
            Diagnostic::error(format!("{what} is {number} bytes, which is over 65,535"))
        })
    };
    let reserved = Piece::total(&image.pieces) - image.bytes.len();
    let name_offset = Header::LENGTH + image.bytes.len();
    let header = Header {
        size: word(name_offset + tail.len() + 3, "the module")?,
        name_offset: name_offset as u16,
        type_and_language: settings.kind << 4 | settings.language,
        attributes_and_revision: settings.attributes << 4 | settings.revision,
        execution: Some((
            image.known_entry(),
            word(settings.data_size(reserved), "the module's data")?,
        )),
    };
    image.bytes = [&header.to_bytes()[..], &image.bytes, &tail].concat();
    let crc = os9::crc(&image.bytes);
    image.bytes.extend_from_slice(&crc);
    image.lines.forget_direct_addresses();
    // Keep any Rust constant in the origin, so that the writer of the format can refuse it.
    let address = Address { offset: 0, ..image.origin() };
    image.pieces = vec![Piece {
        address,
        length: image.bytes.len(),
        start: Some(0),
        section: None,
        site: None,
    }];
    Ok(())
}

//! Tokenised programs, with the header that `SAVE` gives them on a disk.

use super::Basic;
use crate::base::diagnostic::Diagnostic;
use crate::output::media::{Dos, NewFile};

pub fn disk_basic_file(program: &[u8]) -> Vec<u8> {
    [&[0xFF], &(program.len() as u16).to_be_bytes()[..], program].concat()
}

pub fn dragon_dos_file(program: &[u8]) -> Vec<u8> {
    /// What `SAVE` gives as the entry: BASIC's routine for ?FC ERROR.
    const ENTRY: u16 = 0x8B8D;
    let words = [Basic::DragonDos.program_start(), program.len() as u16, ENTRY];
    [&[0x55, 0x01], words.map(u16::to_be_bytes).as_flattened(), &[0xAA], program].concat()
}

/// A program that `SAVE` has written to a disk. The two machines have different tokens.
pub struct Tokenised<'a> {
    dos: Dos,
    /// The tokenised lines, without the file's header.
    program: &'a [u8],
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
        match self.dos == dos {
            true => Ok(file.bytes.to_vec()),
            false => Err(self.misread_by(&dos.to_string(), file)),
        }
    }

    /// The bare program, unless the tape is known to be for the other machine.
    pub fn for_tape(&self, basic: Option<Basic>, file: NewFile<'_>) -> Result<Vec<u8>, Diagnostic> {
        match basic.is_none_or(|basic| basic.dos() == self.dos) {
            true => Ok(self.program.to_vec()),
            false => Err(self.misread_by("the BASIC of this tape", file)),
        }
    }

    fn misread_by(&self, reader: &str, file: NewFile<'_>) -> Diagnostic {
        file.error(&format!("has the tokens of {}, which {reader} would misread", self.dos))
            .with_help("give the program as text".to_owned())
    }
}

//! Cassettes, which are the same for both machines.

use std::path::Path;

use super::contents::{FileContents, NewFile};
use super::{basic, has_extension, wave};
use crate::base::diagnostic::Diagnostic;
use crate::base::limits;
use crate::base::source;
use crate::output::format::Format;

const LEADER: [u8; 128] = [0x55; 128];
const LONGEST_BLOCK: usize = 255;

#[derive(Clone, Copy)]
pub enum Recording {
    Cas,
    Wav,
}

impl Recording {
    pub fn by_extension(path: &Path) -> Result<Self, Diagnostic> {
        match path {
            _ if has_extension(path, "cas") => Ok(Self::Cas),
            _ if has_extension(path, "wav") => Ok(Self::Wav),
            _ => Err(Diagnostic::error(format!("`{}` is no name for a tape", source::shown(path)))
                .with_help("end it with `.cas` for the bytes, or `.wav` for the sound".to_owned())),
        }
    }
}

#[derive(Clone, Copy)]
enum Block {
    Name = 0x00,
    Data = 0x01,
    End = 0xFF,
}

#[derive(Clone, Copy)]
enum FileType {
    Basic = 0,
    Data = 1,
    Code = 2,
}

/// How the blocks of a file follow one another.
#[derive(Clone, Copy)]
enum Framing {
    /// The blocks follow without gaps, since the machine reads them straight into memory.
    Unbroken,
    /// The machine stops the motor after each block, so each has a leader.
    Gapped,
    GappedAscii,
}

struct NameBlock {
    file_type: FileType,
    framing: Framing,
    entry: u16,
    address: u16,
}

#[derive(Clone, Default)]
pub struct Tape {
    /// The names of the files, with the extensions that the tape does not hold. So a loader and its
    /// code may share a name on the tape.
    names: Vec<String>,
    /// The stretches of sound. Each follows a silence, and starts with a leader.
    bursts: Vec<Vec<u8>>,
}

impl Tape {
    pub fn add(&mut self, file: NewFile<'_>) -> Result<(), Diagnostic> {
        let name = file.name.to_ascii_uppercase();
        let stem = name.rsplit_once('.').map_or(&*name, |(stem, _)| stem);
        let is_typeable = |byte: u8| matches!(byte, b' '..=b'~') && byte != b'"';
        if !(1..=8).contains(&stem.len()) || !stem.bytes().all(is_typeable) {
            let rule = "before any extension, it has 1 to 8 characters of ASCII, and no `\"`";
            return Err(file.bad_name("a tape", rule));
        }
        if self.names.contains(&name) {
            return Err(file.duplicate_name("tape"));
        }
        let (name_block, bytes) = encode(file.contents()?)?;
        let bursts = name_block.bursts(stem, &bytes);
        if self.bursts.iter().chain(&bursts).map(Vec::len).sum::<usize>() > limits::TAPE_BYTES {
            return Err(file.error("does not fit: the tape is full at the limit of 1 MiB"));
        }
        self.bursts.extend(bursts);
        self.names.push(name);
        Ok(())
    }

    pub fn names(&self) -> &[String] {
        &self.names
    }

    pub fn record(&self, recording: Recording) -> Vec<u8> {
        match recording {
            Recording::Cas => self.bursts.concat(),
            Recording::Wav => wave::write(&self.bursts),
        }
    }
}

fn encode(contents: FileContents<'_>) -> Result<(NameBlock, Vec<u8>), Diagnostic> {
    let name_block = |file_type, framing| NameBlock { file_type, framing, entry: 0, address: 0 };
    Ok(match contents {
        FileContents::Code(code) => match code.sole_segment() {
            Some((address, bytes)) => {
                let name_block = name_block(FileType::Code, Framing::Unbroken);
                (NameBlock { entry: code.entry(), address, ..name_block }, bytes.to_vec())
            }
            None => (name_block(FileType::Code, Framing::Gapped), code.in_format(Format::Decb)?),
        },
        FileContents::Listing(lines) => {
            (name_block(FileType::Basic, Framing::GappedAscii), basic::to_text(&lines))
        }
        FileContents::Tokenised(it) => {
            (name_block(FileType::Basic, Framing::Unbroken), it.program.to_vec())
        }
        // BASIC's OPEN reads only gapped ASCII files.
        FileContents::Text(text) => (name_block(FileType::Data, Framing::GappedAscii), text),
        FileContents::Data(bytes) => {
            (name_block(FileType::Data, Framing::GappedAscii), bytes.to_vec())
        }
    })
}

impl NameBlock {
    fn bursts(&self, name: &str, bytes: &[u8]) -> Vec<Vec<u8>> {
        let [is_ascii, has_gaps] = match self.framing {
            Framing::Unbroken => [0x00, 0x00],
            Framing::Gapped => [0x00, 0xFF],
            Framing::GappedAscii => [0xFF, 0xFF],
        };
        let mut fields = format!("{name:8}").into_bytes();
        fields.extend([self.file_type as u8, is_ascii, has_gaps]);
        fields.extend([self.entry, self.address].into_iter().flat_map(u16::to_be_bytes));
        let data = bytes.chunks(LONGEST_BLOCK).map(|chunk| Block::Data.with_payload(chunk));
        let mut blocks = Vec::from_iter(data.chain([Block::End.with_payload(&[])]));
        if let Framing::Unbroken = self.framing {
            blocks = vec![blocks.concat()];
        }
        blocks.insert(0, Block::Name.with_payload(&fields));
        blocks.iter().map(|block| [&LEADER, &block[..]].concat()).collect()
    }
}

impl Block {
    fn with_payload(self, data: &[u8]) -> Vec<u8> {
        let summed = [&[self as u8, data.len() as u8], data].concat();
        let sum = summed.iter().copied().fold(0, u8::wrapping_add);
        [&[0x55, 0x3C], &summed[..], &[sum, 0x55]].concat()
    }
}

//! Cassettes, which have the same format on both machines.

use std::path::Path;
use std::time::Duration;

use super::contents::{FileContents, NewFile};
use super::{Basic, busy, has_extension, wave};
use crate::base::diagnostic::Diagnostic;
use crate::base::limits;
use crate::base::source;
use crate::output::format::Format;

const LEADER: [u8; 128] = [0x55; 128];
pub const LONGEST_BLOCK: usize = 255;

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

/// A stretch of sound. It follows a silence, and starts with a leader.
#[derive(Clone)]
pub struct Burst {
    pub bytes: Vec<u8>,
    /// How long the machine does not listen afterwards. A player with no motor control runs on
    /// meanwhile.
    pub busy: Duration,
}

#[derive(Clone, Default)]
pub struct Tape {
    /// If this is known, programs are recorded as its tokens.
    basic: Option<Basic>,
    /// The names of the files, with the extensions that the tape does not hold. So a loader and its
    /// code may share a name on the tape.
    names: Vec<String>,
    bursts: Vec<Burst>,
}

impl Tape {
    pub fn new(basic: Option<Basic>) -> Self {
        Self { basic, ..Self::default() }
    }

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
        let (name_block, bytes) = self.encode(file)?;
        let bursts = name_block.bursts(stem, &bytes);
        let all = || self.bursts.iter().chain(&bursts);
        if all().map(|it| it.bytes.len()).sum::<usize>() > limits::TAPE_BYTES {
            return Err(file.error("does not fit: the tape is full at the limit of 1 MiB"));
        }
        let hours = limits::TAPE_PAUSE_HOURS;
        if all().map(|it| it.busy).sum::<Duration>() > Duration::from_secs(hours * 3600) {
            let problem = format!("does not fit: the tape would pause for over {hours} hours");
            return Err(file.error(&problem));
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
            Recording::Cas => self.bursts.iter().flat_map(|burst| &burst.bytes).copied().collect(),
            Recording::Wav => wave::write(&self.bursts),
        }
    }

    fn encode(&self, file: NewFile<'_>) -> Result<(NameBlock, Vec<u8>), Diagnostic> {
        let block = |file_type, framing| NameBlock { file_type, framing, entry: 0, address: 0 };
        let tokens = block(FileType::Basic, Framing::Unbroken);
        // BASIC's OPEN reads only gapped ASCII files.
        let data = block(FileType::Data, Framing::GappedAscii);
        Ok(match file.contents()? {
            FileContents::Code(code) => match code.sole_segment() {
                Some((address, bytes)) => {
                    let block = block(FileType::Code, Framing::Unbroken);
                    (NameBlock { entry: code.entry(), address, ..block }, bytes.to_vec())
                }
                None => (block(FileType::Code, Framing::Gapped), code.in_format(Format::Decb)?),
            },
            FileContents::Listing(listing) => match self.basic {
                Some(basic) => (tokens, listing.for_basic(basic)?),
                None => (block(FileType::Basic, Framing::GappedAscii), listing.for_any_basic()?),
            },
            FileContents::Tokenised(program) => (tokens, program.for_tape(self.basic, file)?),
            FileContents::Text(text) => (data, text),
            FileContents::Data(bytes) => (data, bytes.to_vec()),
        })
    }
}

impl NameBlock {
    fn bursts(&self, name: &str, bytes: &[u8]) -> Vec<Burst> {
        let data = bytes.chunks(LONGEST_BLOCK).map(|chunk| Block::Data.with_payload(chunk));
        let mut blocks = Vec::from_iter(data.chain([Block::End.with_payload(&[])]));
        if let Framing::Unbroken = self.framing {
            blocks = vec![blocks.concat()];
        }
        let name = (Block::Name.with_payload(&self.fields(name)), Duration::ZERO);
        let times = self.busy_times(bytes).into_iter().chain(std::iter::repeat(Duration::ZERO));
        let timed = [name].into_iter().chain(blocks.into_iter().zip(times));
        timed.map(|(block, busy)| Burst { bytes: [&LEADER, &block[..]].concat(), busy }).collect()
    }

    fn fields(&self, name: &str) -> Vec<u8> {
        let [is_ascii, has_gaps] = match self.framing {
            Framing::Unbroken => [0x00, 0x00],
            Framing::Gapped => [0x00, 0xFF],
            Framing::GappedAscii => [0xFF, 0xFF],
        };
        let mut fields = format!("{name:8}").into_bytes();
        fields.extend([self.file_type as u8, is_ascii, has_gaps]);
        fields.extend([self.entry, self.address].into_iter().flat_map(u16::to_be_bytes));
        fields
    }

    fn busy_times(&self, bytes: &[u8]) -> Vec<Duration> {
        match (self.file_type, self.framing) {
            (FileType::Basic, Framing::GappedAscii) => busy::with_program_text(bytes),
            (FileType::Basic, _) => vec![busy::TIME_TO_TYPE_RUN],
            (FileType::Data, _) => busy::with_data(bytes),
            // Copying a block to its place takes less time than any gap allows.
            (FileType::Code, _) => Vec::new(),
        }
    }
}

impl Block {
    fn with_payload(self, data: &[u8]) -> Vec<u8> {
        let summed = [&[self as u8, data.len() as u8], data].concat();
        let sum = summed.iter().copied().fold(0, u8::wrapping_add);
        [&[0x55, 0x3C], &summed[..], &[sum, 0x55]].concat()
    }
}

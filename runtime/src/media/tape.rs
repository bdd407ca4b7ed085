//! Cassettes.

use std::fmt::{self, Debug};
use std::path::Path;
use std::vec::Vec;

use asm6809_isa::output::media::{self, Recording};

use super::{FileKind, add_file, new_file, save};
use crate::Error;

/// A version of BASIC, for [`Tape::for_basic`]. Each has its own keywords and tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Basic {
    /// Color BASIC alone, on a CoCo 1 or 2.
    Color,
    /// Extended Color BASIC, on a CoCo 1 or 2.
    Extended,
    /// Extended Color BASIC with Disk BASIC.
    Disk,
    /// The BASIC of the CoCo 3, with the keywords of Disk BASIC.
    SuperExtended,
    /// The BASIC of the Dragon.
    Dragon,
    /// The BASIC of the Dragon with DragonDOS.
    DragonDos,
}

impl Basic {
    fn for_engine(self) -> media::Basic {
        match self {
            Self::Color => media::Basic::Color,
            Self::Extended => media::Basic::Extended,
            Self::Disk => media::Basic::Disk,
            Self::SuperExtended => media::Basic::SuperExtended,
            Self::Dragon => media::Basic::Dragon,
            Self::DragonDos => media::Basic::DragonDos,
        }
    }
}

/// A cassette, for a Color Computer and a Dragon alike.
///
/// ```
/// use asm6809::{Tape, asm6809};
///
/// let mut tape = Tape::new();
/// tape.add("GAME.BAS", "10 CLOADM:EXEC")?
///     .add("GAME.BIN", asm6809!("org $3000", "start: rts", "end start", format = decb))?;
/// assert_eq!(tape.to_cas()[128..140], *b"\x55\x3C\x00\x0FGAME    ");
/// assert!(tape.to_wav().starts_with(b"RIFF"));
/// # Ok::<(), asm6809::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Tape(media::Tape);

impl Tape {
    /// An empty tape. It records BASIC as text, which every machine can load.
    pub fn new() -> Self {
        Self::default()
    }

    /// An empty tape that records BASIC as the tokens of one version. They load faster than
    /// text, but a machine of the other family would misread them.
    pub fn for_basic(basic: Basic) -> Self {
        Self(media::Tape::new(Some(basic.for_engine())))
    }

    /// Records a file after the others, of the [kind](FileKind) that its extension implies. The
    /// tape holds its name in upper case, without the extension.
    ///
    /// # Errors
    ///
    /// A name that is taken or that the machine cannot hold, bytes that are not of that kind, and
    /// a tape of over 1 MiB or 6 hours of pauses. The tape is as it was then.
    pub fn add(&mut self, name: &str, bytes: impl AsRef<[u8]>) -> Result<&mut Self, Error> {
        add_file(new_file(name, None, bytes.as_ref()), |file| self.0.add(file)).map(|()| self)
    }

    /// Like [`add`](Self::add), but the file has this kind, whatever its extension.
    ///
    /// # Errors
    ///
    /// Those of [`add`](Self::add).
    pub fn add_as(
        &mut self,
        name: &str,
        kind: FileKind,
        bytes: impl AsRef<[u8]>,
    ) -> Result<&mut Self, Error> {
        let file = new_file(name, Some(kind), bytes.as_ref());
        add_file(file, |file| self.0.add(file)).map(|()| self)
    }

    /// A `.cas` file, for emulators.
    pub fn to_cas(&self) -> Vec<u8> {
        self.0.record(Recording::Cas)
    }

    /// A `.wav` file, to be played to a machine.
    pub fn to_wav(&self) -> Vec<u8> {
        self.0.record(Recording::Wav)
    }

    /// Writes a `.cas` or a `.wav` file, by the extension of the path.
    ///
    /// # Errors
    ///
    /// Any other extension, and a file that cannot be written. The old one is kept then.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let recording = Recording::by_extension(path.as_ref()).map_err(Error::new)?;
        save(path.as_ref(), self.0.record(recording))
    }
}

impl Debug for Tape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tape").field("files", &self.0.names()).finish_non_exhaustive()
    }
}

//! Disks and tapes for the Color Computer and the Dragon.

mod disk;
mod tape;

pub use disk::{Disk, DiskFile, Dos};
pub use tape::{Basic, Tape};

use std::path::Path;
use std::vec::Vec;

use asm6809_isa::base::diagnostic::{Diagnostic, Diagnostics, Lints};
use asm6809_isa::output::media::{ContentKind, NewFile};
use asm6809_isa::output::save::save_all;

use crate::{Error, script};

/// What a file on a [`Disk`] or a [`Tape`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FileKind {
    /// A BASIC program, as text or as a machine has saved it. `.BAS` implies it. In a build
    /// script, lower case in its statements gets a Cargo warning.
    Basic,
    /// Machine code, in the format `decb` or `dragon`. `.BIN` implies it.
    Code,
    /// Bytes that are stored as they are. Any other extension implies it.
    Data,
    /// Text, which gets the machine's line ends.
    Text,
}

impl FileKind {
    fn for_engine(self) -> ContentKind {
        match self {
            Self::Basic => ContentKind::Basic,
            Self::Code => ContentKind::Code,
            Self::Data => ContentKind::Data,
            Self::Text => ContentKind::Text,
        }
    }

    fn of(kind: ContentKind) -> Self {
        match kind {
            ContentKind::Basic => Self::Basic,
            ContentKind::Code => Self::Code,
            ContentKind::Data => Self::Data,
            ContentKind::Text => Self::Text,
        }
    }
}

fn new_file<'a>(name: &'a str, kind: Option<FileKind>, bytes: &'a [u8]) -> NewFile<'a> {
    NewFile { name, kind: kind.map(FileKind::for_engine), bytes, source: name }
}

/// Hands a file to `add`, and in a build script tells Cargo of its warnings.
fn add_file(
    file: NewFile<'_>,
    add: impl FnOnce(NewFile<'_>) -> Result<(), Diagnostic>,
) -> Result<(), Error> {
    add(file).map_err(Error::new)?;
    if script::is_running() {
        let mut warnings = Diagnostics::default();
        warnings.warn_all(Lints::default(), file.warnings());
        script::warn(&warnings);
    }
    Ok(())
}

fn save(path: &Path, bytes: Vec<u8>) -> Result<(), Error> {
    // A script may have opened this image, and to write it again would trigger its next run.
    if script::is_running() && std::fs::read(path).is_ok_and(|old| old == bytes) {
        return Ok(());
    }
    save_all(&[(path.into(), bytes)]).map_err(Error::new)
}

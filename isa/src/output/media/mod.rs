//! Disks and tapes of the Color Computer and the Dragon. `docs/formats.md` gives the layouts.

mod basic;
mod busy;
mod code;
mod contents;
mod disk;
mod tape;
mod wave;

pub use basic::Basic;
pub use contents::{ContentKind, NewFile};
pub use disk::{Disk, Dos, File};
pub use tape::{Recording, Tape};

use std::path::Path;

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|it| it.eq_ignore_ascii_case(extension))
}

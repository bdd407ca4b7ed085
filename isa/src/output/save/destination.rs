//! Resolving an output path to a regular file or a stream.

use std::io;
use std::path::{self, Path, PathBuf};

use crate::base::source::folder_of;

/// The most symbolic links to follow, which is the limit that Linux has.
const MOST_LINKS: usize = 40;

pub enum Destination {
    /// A regular file, which may not exist yet. The path has no link and no `..` in it.
    File(PathBuf),
    /// A device or a pipe, which must be written to and not replaced.
    Stream(PathBuf),
}

impl Destination {
    pub fn of(path: &Path) -> io::Result<Self> {
        let mut path = path.to_owned();
        for _ in 0..=MOST_LINKS {
            let Some(name) = path.file_name().filter(|_| !is_stream(&path)) else {
                return Ok(Self::Stream(path));
            };
            let folder = folder_of(&path).canonicalize()?;
            match path.read_link() {
                Ok(next) => path = folder.join(next),
                Err(_) => return Ok(Self::File(folder.join(name))),
            }
        }
        Err(io::Error::other("its symbolic links go round in a circle"))
    }
}

/// Whether a path must be opened and not replaced. A folder counts too, so that opening it gives
/// the system's own error.
fn is_stream(path: &Path) -> bool {
    // These may lead to a regular file that the shell has open.
    const DESCRIPTORS: [&str; 4] = ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc/self/fd"];
    DESCRIPTORS.iter().any(|name| path.starts_with(name))
        || path.to_string_lossy().ends_with(path::is_separator)
        || path.metadata().is_ok_and(|it| !it.is_file())
}

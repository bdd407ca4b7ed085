//! The engine's only way to the file system.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::base::limits;

/// The environment variable that fixes the time, for reproducible builds.
pub const SOURCE_DATE: &str = "SOURCE_DATE_EPOCH";

pub trait Files {
    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>>;

    /// The names in a folder, for finding one that differs only in case.
    fn list(&self, folder: &Path) -> Vec<OsString>;

    /// The value of [`SOURCE_DATE`]. Like a file, it is an input on which a build depends.
    fn source_date(&mut self) -> Option<String> {
        std::env::var(SOURCE_DATE).ok()
    }

    /// Describes, for a message, the folder where relative paths start. `None` means the current
    /// folder.
    fn root(&self) -> Option<&'static str> {
        None
    }
}

/// The real file system. It records what is asked of it, so that a change to any input can trigger
/// a rebuild.
#[derive(Debug, Default)]
pub struct HostFiles {
    root: PathBuf,
    read: Vec<PathBuf>,
    missing: Vec<PathBuf>,
    has_told_date: bool,
}

impl HostFiles {
    /// Relative paths start at the `root` of a crate.
    pub fn in_crate(root: impl Into<PathBuf>) -> Self {
        Self { root: root.into(), ..Self::default() }
    }

    pub fn files_read(&self) -> Vec<&Path> {
        distinct(&self.read)
    }

    /// The paths that were tried and could not be opened. A file that appears at one of them would
    /// be read in place of one that was found later.
    pub fn files_missing(&self) -> Vec<&Path> {
        distinct(&self.missing)
    }

    /// Whether any file has been looked for, or the date read.
    pub fn has_been_asked(&self) -> bool {
        !self.read.is_empty() || !self.missing.is_empty() || self.has_told_date
    }

    /// Whether [`SOURCE_DATE`] has been read.
    pub fn has_told_date(&self) -> bool {
        self.has_told_date
    }
}

fn distinct(paths: &[PathBuf]) -> Vec<&Path> {
    let mut paths = paths.iter().map(PathBuf::as_path).collect::<Vec<_>>();
    paths.sort_unstable();
    paths.dedup();
    paths
}

impl Files for HostFiles {
    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        let path: PathBuf = self.root.join(path).components().collect();
        let file = File::open(&path).inspect_err(|_| self.missing.push(path.clone()))?;
        let bytes = read_bounded(&file, file.metadata()?.len())?;
        self.read.push(path);
        Ok(bytes)
    }

    fn source_date(&mut self) -> Option<String> {
        self.has_told_date = true;
        std::env::var(SOURCE_DATE).ok()
    }

    fn list(&self, folder: &Path) -> Vec<OsString> {
        let entries = fs::read_dir(Path::new(".").join(&self.root).join(folder));
        let Ok(entries) = entries else { return Vec::new() };
        entries.flatten().map(|entry| entry.file_name()).collect()
    }

    fn root(&self) -> Option<&'static str> {
        (!self.root.as_os_str().is_empty()).then_some("the crate's root, beside Cargo.toml")
    }
}

/// Reads to the end, within the limit. A device or a pipe reports no `size`, and may never end.
pub fn read_bounded(reader: impl Read, size: u64) -> io::Result<Vec<u8>> {
    const MOST: u64 = limits::SOURCE_BYTES as u64;
    if size <= MOST {
        let mut bytes = Vec::with_capacity(size as usize);
        if reader.take(MOST + 1).read_to_end(&mut bytes)? as u64 <= MOST {
            return Ok(bytes);
        }
    }
    Err(io::Error::other("it is larger than the limit of 64 MiB"))
}

/// Makes a path of a file name from source or from an archive, where names are bytes.
pub fn path_from_bytes(bytes: &[u8]) -> PathBuf {
    #[cfg(unix)]
    let name = <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes);
    #[cfg(not(unix))]
    let name = String::from_utf8_lossy(bytes).into_owned();
    PathBuf::from(name)
}

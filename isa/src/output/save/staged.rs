//! Staging one output file, so that it can be committed or rolled back.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::base::source::folder_of;

pub enum Staged<'a> {
    /// A file that is rewritten in place, since its folder is read-only or a new file could not be
    /// given its owner.
    Rewrite {
        file: File,
        path: PathBuf,
        bytes: &'a [u8],
    },
    Replace {
        new: tempfile::TempPath,
        path: PathBuf,
    },
}

impl<'a> Staged<'a> {
    pub fn new(path: PathBuf, bytes: &'a [u8]) -> io::Result<Self> {
        let new = create_beside(&path);
        let is_alike = match (&new, path.metadata()) {
            (Ok(new), Ok(old)) => copy_owner_and_mode(new.as_file(), &old).is_ok(),
            (Ok(_), Err(_)) => true,
            (Err(_), _) => false,
        };
        if !is_alike && let Ok(file) = File::options().write(true).open(&path) {
            return Ok(Self::Rewrite { file, path, bytes });
        }
        let mut new = new?;
        new.as_file_mut().write_all(bytes)?;
        Ok(Self::Replace { new: new.into_temp_path(), path })
    }

    pub fn can_fail_halfway(&self) -> bool {
        matches!(self, Self::Rewrite { .. })
    }

    /// A copy of the old file. It is `None` for a file that cannot be read.
    pub fn backup(&self) -> Option<Backup> {
        let (Self::Rewrite { path, .. } | Self::Replace { path, .. }) = self;
        match fs::read(path) {
            Err(error) if error.kind() != ErrorKind::NotFound => None,
            old => Some(Backup { path: path.clone(), bytes: old.ok() }),
        }
    }

    pub fn commit(self) -> io::Result<()> {
        match self {
            Self::Rewrite { file, bytes, .. } => rewrite(file, bytes),
            Self::Replace { new, path } => Ok(new.persist(path)?),
        }
    }
}

/// What a file held, or that there was none.
pub struct Backup {
    path: PathBuf,
    bytes: Option<Vec<u8>>,
}

impl Backup {
    /// Puts the old file back. It ignores errors, since the failure that made this necessary is the
    /// one to report.
    pub fn restore(self) {
        let _ = match &self.bytes {
            None => fs::remove_file(self.path),
            Some(bytes) if fs::read(&self.path).is_ok_and(|now| now == *bytes) => Ok(()),
            Some(bytes) => Staged::new(self.path, bytes).and_then(Staged::commit),
        };
    }
}

fn create_beside(path: &Path) -> io::Result<NamedTempFile> {
    // A file that is opened this way has the permissions of any new file, and an error does not
    // mention its temporary name.
    let create = |name: &Path| File::create_new(name);
    tempfile::Builder::new().prefix(".asm6809-").make_in(folder_of(path), create)
}

/// Overwrites a file in place. It is truncated last, so that on a full disk the old bytes still
/// have their room.
fn rewrite(mut file: File, bytes: &[u8]) -> io::Result<()> {
    // This clears the set-id bits. Only the file's owner may do so, and for anyone else the system
    // clears them by itself.
    let _ = copy_owner_and_mode(&file, &file.metadata()?);
    file.write_all(bytes)?;
    file.set_len(bytes.len() as u64)
}

/// Gives a file the owner and permissions of the old one, but never its set-id bits: those were
/// granted to other bytes.
#[cfg(unix)]
fn copy_owner_and_mode(file: &File, old: &Metadata) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

    file.set_permissions(fs::Permissions::from_mode(old.mode() & 0o777))?;
    let new = file.metadata()?;
    match (new.uid(), new.gid()) == (old.uid(), old.gid()) {
        true => Ok(()),
        false => fchown(file, Some(old.uid()), Some(old.gid())),
    }
}

#[cfg(not(unix))]
fn copy_owner_and_mode(file: &File, old: &Metadata) -> io::Result<()> {
    file.set_permissions(old.permissions())
}

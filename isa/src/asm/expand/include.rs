//! Finding the files that source names.

use std::collections::HashMap;
use std::ffi::{OsStr, OsString};
use std::io::{self, ErrorKind};
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;

use crate::asm::options::Purpose;
use crate::asm::program::FilesRead;
use crate::base::diagnostic::Diagnostic;
use crate::base::limits;
use crate::base::source::{self, Files, decode, path_from_bytes};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FileKind {
    Text,
    Binary,
}

pub struct FoundFile {
    pub path: PathBuf,
    pub bytes: Rc<Vec<u8>>,
    /// Whether the name on disk is in another letter case.
    pub other_case: bool,
}

pub enum FindError {
    /// The file is missing, and the [`Purpose`] allows for that.
    AllowedMissing,
    /// The file is in none of these folders.
    Missing(Vec<PathBuf>),
    Unreadable(PathBuf, String),
}

/// Searches the include path, and reads each file once.
pub struct Finder<'a> {
    files: &'a mut dyn Files,
    folders: &'a [PathBuf],
    purpose: Purpose,
    /// The files that have been read, by path. There is one map for each [`FileKind`].
    cache: [HashMap<OsString, Rc<Vec<u8>>>; 2],
    bytes_read: usize,
    read: FilesRead,
}

impl<'a> Finder<'a> {
    pub fn new(files: &'a mut dyn Files, folders: &'a [PathBuf], purpose: Purpose) -> Self {
        let (cache, read) = ([HashMap::new(), HashMap::new()], FilesRead::default());
        Self { files, folders, purpose, cache, bytes_read: 0, read }
    }

    pub fn files(&mut self) -> &mut dyn Files {
        self.files
    }

    pub fn into_files_read(self) -> FilesRead {
        self.read
    }

    /// Whether reading must stop at a file that cannot be read. A scan must, since it reports only
    /// the errors that stop it.
    pub fn must_succeed(&self) -> bool {
        self.purpose != Purpose::Assemble
    }

    /// Reads a source that the options name.
    pub fn read_root(&mut self, path: &Path) -> Result<Vec<u8>, Diagnostic> {
        let bytes = source::read_text(self.files, path)?;
        self.read.texts.push(path.to_owned());
        Ok(bytes)
    }

    /// Reads a file that a line in the folder `first` names.
    pub fn find(
        &mut self,
        name: &[u8],
        first: &Path,
        kind: FileKind,
    ) -> Result<FoundFile, FindError> {
        let (path, outcome) = match (self.search(name, first, kind), kind, self.purpose) {
            (Ok(found), ..) => (found.path.clone(), Ok(found)),
            (Err(FindError::Missing(_)), FileKind::Binary, _) if self.must_succeed() => {
                (first.join(path_from_bytes(name)), Err(FindError::AllowedMissing))
            }
            (Err(FindError::Missing(_)), FileKind::Text, Purpose::DependOnMissing) => {
                (path_from_bytes(name), Err(FindError::AllowedMissing))
            }
            (error, ..) => return error,
        };
        match kind {
            FileKind::Text => self.read.texts.push(path),
            FileKind::Binary => self.read.binaries.push(path),
        }
        outcome
    }

    /// Looks in the folder `first`, then along the include path. Every folder is tried with the
    /// name as it is written, then with `/` for `\`, and last in any letter case.
    fn search(
        &mut self,
        name: &[u8],
        first: &Path,
        kind: FileKind,
    ) -> Result<FoundFile, FindError> {
        let mut folders = vec![first.to_owned()];
        folders.extend_from_slice(self.folders);
        let slashed =
            name.iter().map(|&byte| if byte == b'\\' { b'/' } else { byte }).collect::<Vec<_>>();
        let spellings: &[&[u8]] = if slashed == name { &[name] } else { &[name, &slashed] };
        for spelling in spellings {
            for folder in &folders {
                let path = folder.join(path_from_bytes(spelling));
                if let Some(bytes) = self.read(&path, kind)? {
                    return Ok(FoundFile { path, bytes, other_case: false });
                }
            }
        }
        for folder in &folders {
            if let Some(path) = self.in_any_case(folder, &path_from_bytes(&slashed))
                && let Some(bytes) = self.read(&path, kind)?
            {
                return Ok(FoundFile { path, bytes, other_case: true });
            }
        }
        Err(FindError::Missing(folders))
    }

    fn in_any_case(&self, folder: &Path, name: &Path) -> Option<PathBuf> {
        let mut path = folder.to_owned();
        for component in name.components() {
            match component {
                Component::Normal(wanted) => {
                    path.push(best_spelling(wanted, &self.files.list(&path))?)
                }
                other => path.push(other),
            }
        }
        Some(path)
    }

    fn read(&mut self, path: &Path, kind: FileKind) -> Result<Option<Rc<Vec<u8>>>, FindError> {
        let (cache, key) = (&mut self.cache[kind as usize], path.as_os_str());
        if let Some(bytes) = cache.get(key) {
            return Ok(Some(Rc::clone(bytes)));
        }
        let unreadable = |cause: String| FindError::Unreadable(path.to_owned(), cause);
        let bytes = match (self.files.read(path), kind) {
            (Err(error), _) if is_absent(&error) => return Ok(None),
            (Err(error), _) => return Err(unreadable(error.to_string())),
            (Ok(bytes), FileKind::Text) => decode(bytes).map_err(unreadable)?,
            (Ok(bytes), FileKind::Binary) => bytes,
        };
        self.bytes_read += bytes.len();
        if self.bytes_read > 2 * limits::SOURCE_BYTES {
            return Err(unreadable("the included files pass the limit of 128 MiB in all".into()));
        }
        let bytes = Rc::new(bytes);
        cache.insert(key.to_owned(), Rc::clone(&bytes));
        Ok(Some(bytes))
    }
}

/// Finds `wanted` among `names`, or else the alphabetically first name that differs only in case.
/// The order in which a folder is listed must not matter.
fn best_spelling<'a>(wanted: &OsStr, names: &'a [OsString]) -> Option<&'a OsString> {
    let exact = names.iter().find(|name| *name == wanted);
    exact.or_else(|| names.iter().filter(|name| name.eq_ignore_ascii_case(wanted)).min())
}

fn is_absent(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory | ErrorKind::IsADirectory)
}

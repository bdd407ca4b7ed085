//! An in-memory file system, for tests.

use std::ffi::OsString;
use std::io;
use std::path::{Component, Path, PathBuf};

use super::Files;

#[derive(Clone, Debug, Default)]
pub struct MemoryFiles(Vec<(PathBuf, Vec<u8>)>);

impl MemoryFiles {
    pub fn with(mut self, path: impl AsRef<Path>, bytes: impl Into<Vec<u8>>) -> Self {
        self.0.push((without_dots(path.as_ref()), bytes.into()));
        self
    }
}

impl Files for MemoryFiles {
    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        let file = self.0.iter().rfind(|file| file.0 == without_dots(path));
        file.map(|file| file.1.clone()).ok_or_else(|| io::ErrorKind::NotFound.into())
    }

    fn list(&self, folder: &Path) -> Vec<OsString> {
        let folder = without_dots(folder);
        let within = self.0.iter().filter_map(|(path, _)| path.strip_prefix(&folder).ok());
        within.filter_map(|rest| rest.iter().next().map(OsString::from)).collect()
    }
}

fn without_dots(path: &Path) -> PathBuf {
    path.components().filter(|part| *part != Component::CurDir).collect()
}

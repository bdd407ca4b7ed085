//! Standard input, as the file named `-`.

use std::ffi::OsString;
use std::io;
use std::path::Path;

use asm6809_isa::base::source::{Files, HostFiles, read_bounded};

/// The disk, and standard input.
#[derive(Default)]
pub struct WithStdin {
    pub disk: HostFiles,
    /// The bytes of standard input, which are kept because the assembler may read its source twice.
    kept: Option<Vec<u8>>,
}

impl Files for WithStdin {
    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        match &self.kept {
            _ if path != Path::new("-") => self.disk.read(path),
            Some(bytes) => Ok(bytes.clone()),
            None => Ok(self.kept.insert(read_bounded(io::stdin(), 0)?).clone()),
        }
    }

    fn list(&self, folder: &Path) -> Vec<OsString> {
        self.disk.list(folder)
    }
}

//! Writing files whole or not at all.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::diagnostic::Diagnostic;
use crate::source::shown;

/// Writes every file under a temporary name, and renames them only once all are written.
pub fn save_all(files: &[(PathBuf, Vec<u8>)]) -> Result<(), Diagnostic> {
    let failed =
        |path: &Path, cause| Diagnostic::error(format!("cannot write `{}`: {cause}", shown(path)));
    let mut staged = Vec::new();
    for (index, (path, bytes)) in files.iter().enumerate() {
        staged.push(Staged::new(path, bytes, index).map_err(|cause| failed(path, cause))?);
    }
    for (staged, (path, bytes)) in staged.into_iter().zip(files) {
        staged.commit(bytes).map_err(|cause| failed(path, cause))?;
    }
    Ok(())
}

enum Staged {
    File {
        temporary: Temporary,
        target: PathBuf,
    },
    /// A device or a pipe, which must be written to and not replaced.
    Stream(File),
}

impl Staged {
    fn new(path: &Path, bytes: &[u8], index: usize) -> io::Result<Self> {
        if is_stream(path) || path.file_name().is_none() {
            return File::options().append(true).open(path).map(Self::Stream);
        }
        // Replace what a symbolic link points to, and keep the link.
        let old = fs::metadata(path).ok();
        let target = match (fs::read_link(path), &old) {
            (Ok(_), Some(_)) => fs::canonicalize(path)?,
            (Ok(missing), None) => path.with_file_name("").join(missing),
            (Err(_), _) => path.to_owned(),
        };
        let name = target.with_file_name(format!(".asm6809-{}-{index}.tmp", std::process::id()));
        let mut file = File::create_new(&name)?;
        let temporary = Temporary(Some(name));
        file.write_all(bytes)?;
        if let Some(old) = old {
            file.set_permissions(old.permissions())?;
        }
        Ok(Self::File { temporary, target })
    }

    fn commit(self, bytes: &[u8]) -> io::Result<()> {
        match self {
            Self::Stream(mut stream) => stream.write_all(bytes),
            Self::File { mut temporary, target } => {
                temporary.0.iter().try_for_each(|name| fs::rename(name, &target))?;
                temporary.0 = None;
                Ok(())
            }
        }
    }
}

/// Whether it is written to where it is, and never replaced.
pub fn is_stream(path: &Path) -> bool {
    // These may lead to a regular file that the shell has open.
    ["/dev/stdout", "/dev/stderr", "/dev/fd"].iter().any(|name| path.starts_with(name))
        || path.metadata().is_ok_and(|it| !it.is_file())
}

/// A file that is removed unless its name is taken away.
struct Temporary(Option<PathBuf>);

impl Drop for Temporary {
    fn drop(&mut self) {
        if let Some(name) = &self.0 {
            let _ = fs::remove_file(name);
        }
    }
}

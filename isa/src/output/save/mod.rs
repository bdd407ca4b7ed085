//! Writing a set of files: all of them, or none.

mod destination;
mod staged;

use std::io;
use std::path::{Path, PathBuf};

use self::destination::Destination;
use self::staged::Staged;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::shown;

/// Files that are ready to take their places. Dropping it leaves the old ones as they were.
pub struct Batch<'a>(Vec<(&'a Path, Staged<'a>)>);

impl<'a> Batch<'a> {
    pub fn prepare(files: &'a [(PathBuf, Vec<u8>)]) -> Result<Self, Diagnostic> {
        let mut staged = Vec::new();
        for (path, bytes) in files {
            let file = Destination::of(path).and_then(|place| Staged::new(place, bytes));
            staged.push((path.as_path(), file.map_err(|cause| cannot_write(path, cause))?));
        }
        staged.sort_by_key(|(_, file)| file.commit_order());
        Ok(Self(staged))
    }

    /// Puts each file in its place. If one fails, those before it are put back.
    pub fn commit(self) -> Result<(), Diagnostic> {
        let (mut done, mut rest) = (Vec::new(), self.0.into_iter().peekable());
        while let Some((path, file)) = rest.next() {
            if rest.peek().is_some() || file.can_fail_halfway() {
                done.extend(file.backup());
            }
            if let Err(cause) = file.commit() {
                done.into_iter().rev().for_each(|backup| backup.restore());
                return Err(cannot_write(path, cause));
            }
        }
        Ok(())
    }
}

pub fn save_all(files: &[(PathBuf, Vec<u8>)]) -> Result<(), Diagnostic> {
    Batch::prepare(files)?.commit()
}

/// Refuses an output that is the same file as an input or another output, however it is spelled.
pub fn check_distinct<'a>(
    outputs: impl Iterator<Item = &'a Path>,
    inputs: &[&Path],
) -> Result<(), Diagnostic> {
    let length = |path: &Path| path.metadata().ok().map(|metadata| metadata.len());
    let mut earlier = Vec::new();
    for path in outputs {
        // A path that cannot be resolved gets its error when it is written.
        let Ok(Destination::File(file)) = Destination::of(path) else { continue };
        let old_length = length(&file);
        // Resolving every include would slow each run, so lengths are compared first.
        let is_same = |input: &&Path| {
            length(input) == old_length && input.canonicalize().is_ok_and(|input| input == file)
        };
        let role = if earlier.contains(&file) {
            "another output"
        } else if old_length.is_some() && inputs.iter().any(is_same) {
            "an input"
        } else {
            earlier.push(file);
            continue;
        };
        return Err(Diagnostic::error(format!("the output `{}` is {role} too", shown(path))));
    }
    Ok(())
}

fn cannot_write(path: &Path, cause: io::Error) -> Diagnostic {
    Diagnostic::error(format!("cannot write `{}`: {cause}", shown(path)))
}

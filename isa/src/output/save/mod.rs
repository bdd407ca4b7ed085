//! Writing a set of files: all of them, or none.
//!
//! A program that is killed cannot remove its temporary files. So none exists while anything may
//! wait for another program, as the opening and the writing of a pipe do.

mod destination;
mod staged;

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use self::destination::Destination;
use self::staged::Staged;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::shown;

/// A set of outputs, each resolved to a regular file or to an open stream.
pub struct Batch<'a> {
    files: Vec<Pending<'a, PathBuf>>,
    streams: Vec<Pending<'a, File>>,
}

/// Bytes that wait to be written to `place`, which the user calls `name`.
struct Pending<'a, Place> {
    name: &'a Path,
    place: Place,
    bytes: &'a [u8],
}

impl<'a> Batch<'a> {
    pub fn open(outputs: &'a [(PathBuf, Vec<u8>)]) -> Result<Self, Diagnostic> {
        let (mut files, mut streams) = (Vec::new(), Vec::new());
        for (name, bytes) in outputs {
            let failed = |cause| cannot_write(name, cause);
            match Destination::of(name).map_err(failed)? {
                Destination::File(place) => files.push(Pending { name, place, bytes }),
                Destination::Stream(path) => {
                    let place = File::options().append(true).open(path).map_err(failed)?;
                    streams.push(Pending { name, place, bytes });
                }
            }
        }
        Ok(Self { files, streams })
    }

    pub fn has_streams(&self) -> bool {
        !self.streams.is_empty()
    }

    /// Checks that the files can be written, and leaves no trace. It is worth doing before anything
    /// goes to a stream, which cannot be taken back.
    pub fn rehearse(&self) -> Result<(), Diagnostic> {
        self.stage().map(drop)
    }

    pub fn write_streams(&mut self) -> Result<(), Diagnostic> {
        self.streams.drain(..).try_for_each(|Pending { name, mut place, bytes }| {
            place.write_all(bytes).map_err(|cause| cannot_write(name, cause))
        })
    }

    /// Writes the regular files under temporary names.
    pub fn stage(&self) -> Result<Transaction<'a>, Diagnostic> {
        let mut staged = Vec::new();
        for &Pending { name, ref place, bytes } in &self.files {
            let file = Staged::new(place.clone(), bytes);
            staged.push((name, file.map_err(|cause| cannot_write(name, cause))?));
        }
        // What is likeliest to fail goes first.
        staged.sort_by_key(|(_, file)| !file.can_fail_halfway());
        Ok(Transaction(staged))
    }
}

/// Files that are ready to take their places. Dropping it leaves the old ones as they were.
pub struct Transaction<'a>(Vec<(&'a Path, Staged<'a>)>);

impl Transaction<'_> {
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

pub fn save_all(outputs: &[(PathBuf, Vec<u8>)]) -> Result<(), Diagnostic> {
    let mut batch = Batch::open(outputs)?;
    if batch.has_streams() {
        batch.rehearse()?;
        batch.write_streams()?;
    }
    batch.stage()?.commit()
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

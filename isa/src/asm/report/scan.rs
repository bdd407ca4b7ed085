//! Dependencies and preprocessed source, which come from reading the source without assembling it.

use std::path::PathBuf;

use crate::asm::options::{Options, Purpose};
use crate::asm::program::{ListingRole, Program};
use crate::asm::read::{Reading, read};
use crate::asm::size::SizePolicy;
use crate::base::diagnostic::Diagnostics;
use crate::base::source::{Files, Source};

pub struct Scan {
    program: Program,
}

/// Reads the source. Errors that do not defeat `purpose` are left for a real assembly to report.
pub fn scan(
    sources: &[Source],
    options: &Options,
    files: &mut dyn Files,
    purpose: Purpose,
) -> Result<Scan, Diagnostics> {
    match read(sources, options, files, SizePolicy::LikeLwasm, purpose)? {
        Reading { abandoned: true, program, mistakes, .. } => {
            Err(mistakes.into_diagnostics(&program.texts))
        }
        Reading { program, .. } => Ok(Scan { program }),
    }
}

impl Scan {
    /// The files that were read, in LWASM's order. A file is listed once for each time.
    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        let files = &self.program.contents.files;
        files.binaries.iter().chain(files.texts.iter().rev())
    }

    /// The source with includes and macros expanded and conditions decided. The scan must have been
    /// run with the option `transcript`.
    pub fn expanded(&self) -> Vec<u8> {
        let mut text = Vec::new();
        for entry in &self.program.contents.transcript {
            let line = self.program.texts.line(entry.place);
            text.extend_from_slice(match (entry.role, entry.label) {
                (
                    ListingRole::Assembled
                    | ListingRole::Unlisted
                    | ListingRole::ClearsCycles
                    | ListingRole::Comment,
                    _,
                ) => line,
                // The line is gone, but its label still names an address.
                (_, Some(label)) => label.of(line),
                (_, None) => continue,
            });
            text.push(b'\n');
        }
        text
    }
}

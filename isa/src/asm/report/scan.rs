//! What can be told from reading the source, without assembling it.

use std::path::PathBuf;

use crate::asm::options::Options;
use crate::asm::program::{Part, Program};
use crate::asm::read::{MissingFiles, Reading, read};
use crate::asm::size::Policy;
use crate::diagnostic::Diagnostics;
use crate::source::{Files, Source};

pub struct Scan {
    pub warnings: Diagnostics,
    program: Program,
}

pub fn scan(
    sources: &[Source],
    options: &Options,
    files: &mut dyn Files,
    missing_files: MissingFiles,
) -> Result<Scan, Diagnostics> {
    let Reading { program, faults, .. } =
        read(sources, options, files, Policy::Faithful, missing_files)?;
    Ok(Scan { warnings: faults.into_diagnostics(&program.texts).check()?, program })
}

impl Scan {
    /// Each file that was read, each time that it was.
    pub fn files(&self) -> &[PathBuf] {
        &self.program.contents.files
    }

    /// The source with includes and macros expanded and conditions decided. It needs a transcript.
    pub fn expanded(&self) -> Vec<u8> {
        let mut text = Vec::new();
        for entry in &self.program.contents.transcript {
            let line = self.program.texts.line(entry.place);
            text.extend_from_slice(match (entry.part, entry.label) {
                (Part::Assembled | Part::Unlisted | Part::ClearsCycles | Part::Comment, _) => line,
                // The line is gone, but its label still names an address.
                (_, Some(label)) => label.of(line),
                (_, None) => continue,
            });
            text.push(b'\n');
        }
        text
    }
}

//! A translation unit: sources that are assembled together, and their settings.

use std::path::PathBuf;

use crate::asm::Options;
use crate::base::diagnostic::{Diagnostic, Level};
use crate::base::name::Name;
use crate::base::source::{self, Content, Source};
use crate::cpu::Cpu;

#[derive(Clone, Debug, Default)]
pub struct Unit {
    pub sources: Vec<Source>,
    pub cpu: Option<Cpu>,
    /// The pragmas to set. Each string is a comma-separated list of names.
    pub pragmas: Vec<String>,
    /// The levels of warnings, each with a comma-separated list of names. The last to name a
    /// warning wins.
    pub levels: Vec<(Level, String)>,
    pub include_folders: Vec<PathBuf>,
    pub defines: Vec<(Name, i32)>,
}

impl Unit {
    /// Adds the unit's pragmas, warning levels, include folders and defines to `options`.
    pub(super) fn configure(&self, options: &mut Options) -> Result<(), Diagnostic> {
        for names in &self.pragmas {
            options.pragmas.set_named(names)?;
        }
        for (level, names) in &self.levels {
            options.lints.set(*level, names)?;
        }
        options.include_folders.extend_from_slice(&self.include_folders);
        options.defines.extend_from_slice(&self.defines);
        Ok(())
    }

    /// The name of the unit's object. It is that of its last file, since earlier files tend to hold
    /// definitions; without a file, it is the unit's number in the link.
    pub(super) fn name(&self, index: usize) -> String {
        let file = self.sources.iter().rev().find_map(|source| match &source.content {
            Content::File(path) => Some(source::shown(path)),
            Content::Inline(_) => None,
        });
        file.unwrap_or_else(|| format!("unit {}", index + 1))
    }
}

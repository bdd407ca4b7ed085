//! Where text comes from: files as people save them, and text inside Rust source.

mod decode;
mod files;
mod inline;
#[cfg(any(test, feature = "reports"))]
mod memory;
pub mod portable;

pub use decode::{decode, line_bounds, lookalike};
pub use files::{Files, HostFiles, SOURCE_DATE, path_from_bytes, read_bounded};
pub use inline::{Inline, InlineLine};
#[cfg(any(test, feature = "reports"))]
pub use memory::MemoryFiles;

use std::path::{Path, PathBuf};

use crate::base::diagnostic::Diagnostic;
use crate::base::name::Quoted;

/// One piece of assembly source or link script.
#[derive(Clone, Debug)]
pub struct Source {
    pub content: Content,
    /// A number by which the caller knows this source. It is copied into every
    /// [`Location`](crate::base::diagnostic::Location) that the source leads to.
    pub tag: usize,
}

#[derive(Clone, Debug)]
pub enum Content {
    File(PathBuf),
    Inline(Inline),
}

impl Source {
    pub fn file(path: impl Into<PathBuf>) -> Self {
        Self { content: Content::File(path.into()), tag: 0 }
    }

    pub fn inline(inline: Inline) -> Self {
        Self { content: Content::Inline(inline), tag: 0 }
    }

    pub fn tagged(self, tag: usize) -> Self {
        Self { tag, ..self }
    }
}

/// A path as messages show it.
pub fn shown(path: &Path) -> String {
    let path = path.strip_prefix(".").unwrap_or(path);
    let name = path.to_string_lossy();
    name.chars().map(crate::base::name::printable).collect()
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Reads a file that the user named directly.
pub fn read(files: &mut dyn Files, path: &Path) -> Result<Vec<u8>, Diagnostic> {
    files.read(path).map_err(|cause| {
        let name = Quoted(path.as_os_str().as_encoded_bytes());
        let root = files.root().filter(|_| path.is_relative());
        Diagnostic::error(format!("cannot read `{name}`: {cause}"))
            .with_help(root.map(|root| format!("paths start at {root}")))
    })
}

/// Reads and decodes a text file that the user named directly.
pub fn read_text(files: &mut dyn Files, path: &Path) -> Result<Vec<u8>, Diagnostic> {
    decode(read(files, path)?)
        .map_err(|cause| Diagnostic::error(format!("cannot read `{}`: {cause}", shown(path))))
}

/// Whether a word that was given as text was more likely meant as the name of a file.
pub fn looks_like_path(word: &[u8]) -> bool {
    let extension = word.rsplit(|&byte| byte == b'.').next().filter(|it| it.len() < word.len());
    let is_usual = |it: &[u8]| matches!(it, b"asm" | b"ASM" | b"inc" | b"link" | b"ld");
    extension.is_some_and(|it| is_usual(it) || word.contains(&b'/'))
}

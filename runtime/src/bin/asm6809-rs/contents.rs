//! The files that `disk` and `tape` are given, and the options that describe them.

use std::ffi::OsString;
use std::path::PathBuf;

use asm6809_isa::base::diagnostic::Diagnostic;
use asm6809_isa::base::source::{self, Files};
use asm6809_isa::output::media::{ContentKind, NewFile};

use crate::console::Stop;

pub struct InputFile {
    pub path: PathBuf,
    /// The name that the file gets on the disk or the tape.
    pub name: String,
    kind: Option<ContentKind>,
}

impl InputFile {
    /// Reads the file, and hands it to `add`.
    pub fn add_with(
        &self,
        files: &mut dyn Files,
        add: impl FnOnce(NewFile<'_>) -> Result<(), Diagnostic>,
    ) -> Result<(), Diagnostic> {
        let (bytes, source) = (source::read(files, &self.path)?, source::shown(&self.path));
        add(NewFile { name: &self.name, kind: self.kind, bytes: &bytes, source: &source })
    }
}

/// The files so far. `--name` and `--type` describe the file that comes next.
#[derive(Default)]
pub struct InputFiles {
    files: Vec<InputFile>,
    pub next_name: Option<String>,
    next_kind: Option<ContentKind>,
}

impl InputFiles {
    pub fn set_next_kind(&mut self, name: &str) -> Result<(), Stop> {
        self.next_kind =
            ContentKind::ALL.into_iter().find(|kind| kind.name().eq_ignore_ascii_case(name));
        self.next_kind.map(drop).ok_or_else(|| {
            let names = ContentKind::ALL.map(ContentKind::name).join(", ");
            Stop::usage(format!("there is no type {name:?}; they are {names}"))
        })
    }

    pub fn push(&mut self, path: OsString) {
        let path = PathBuf::from(path);
        let own_name = || path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let name = self.next_name.take().unwrap_or_else(own_name);
        self.files.push(InputFile { path, name, kind: self.next_kind.take() });
    }

    pub fn finish(self) -> Result<Vec<InputFile>, Stop> {
        match (self.next_name, self.next_kind) {
            (None, None) => Ok(self.files),
            _ => Err(Stop::usage("--name and --type stand before the file that they describe")),
        }
    }
}

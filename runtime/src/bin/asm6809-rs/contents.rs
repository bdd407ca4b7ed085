//! The files that `disk` and `tape` are given, and the options that describe them.

use std::ffi::OsString;
use std::path::PathBuf;

use asm6809_isa::base::diagnostic::Diagnostic;
use asm6809_isa::base::source::{self, Files};
use asm6809_isa::output::media::{ContentKind, NewFile};

use crate::console::{Stop, address};

#[derive(Clone)]
pub struct InputFile {
    pub path: PathBuf,
    /// The name that the file gets on the disk or the tape.
    pub name: String,
    is_renamed: bool,
    kind: Option<ContentKind>,
    /// The address of plain bytes that are to be stored as code.
    load: Option<u16>,
    entry: Option<u16>,
}

impl InputFile {
    /// This file under a name that the machine finds when it is typed with no extension. A new name
    /// that has none gets the one that `LOADM`, `LOAD` or `OPEN` assumes for such a file.
    pub fn with_assumed_extension(&self) -> Self {
        let own = self.path.extension().unwrap_or_default().to_ascii_uppercase();
        let extension = match (self.kind, own.to_str()) {
            _ if self.name.contains('.') || !(self.is_renamed || self.load.is_some()) => "",
            (Some(ContentKind::Code), _) | (None, Some("BIN")) => ".BIN",
            (Some(ContentKind::Basic), _) | (None, Some("BAS")) => ".BAS",
            (_, Some("DAT")) => ".DAT",
            _ => "",
        };
        Self { name: format!("{}{extension}", self.name), ..self.clone() }
    }

    /// Reads the file, hands it to `add`, and returns its warnings.
    pub fn add_with(
        &self,
        files: &mut dyn Files,
        add: impl FnOnce(NewFile<'_>) -> Result<(), Diagnostic>,
    ) -> Result<Vec<Diagnostic>, Diagnostic> {
        let (bytes, source) = (source::read(files, &self.path)?, source::shown(&self.path));
        let file = NewFile { name: &self.name, kind: self.kind, bytes: &bytes, source: &source };
        let Some(load) = self.load else { return add(file).map(|()| file.warnings()) };
        add(NewFile { bytes: &file.to_program(load, self.entry.unwrap_or(load))?, ..file })?;
        Ok(Vec::new())
    }

    fn check_addresses(&self) -> Result<(), Stop> {
        match (self.load, self.entry, self.kind) {
            (None, Some(_), _) => Err(Stop::usage("--entry is for plain bytes, and needs --load")),
            (Some(_), _, Some(kind)) if kind != ContentKind::Code => {
                Err(Stop::usage(format!("--load makes code, and not the type {}", kind.name())))
            }
            _ => Ok(()),
        }
    }
}

/// The files so far. `--name`, `--type`, `--load` and `--entry` describe the file that comes next.
#[derive(Default)]
pub struct InputFiles {
    files: Vec<InputFile>,
    pub next_name: Option<String>,
    next_kind: Option<ContentKind>,
    next_load: Option<u16>,
    next_entry: Option<u16>,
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

    pub fn set_next_load(&mut self, text: &str) -> Result<(), Stop> {
        address("load address", text).map(|load| self.next_load = Some(load))
    }

    pub fn set_next_entry(&mut self, text: &str) -> Result<(), Stop> {
        address("entry", text).map(|entry| self.next_entry = Some(entry))
    }

    pub fn push(&mut self, path: OsString) {
        let path = PathBuf::from(path);
        let own_name = || path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let is_renamed = self.next_name.is_some();
        let name = self.next_name.take().unwrap_or_else(own_name);
        let (load, entry) = (self.next_load.take(), self.next_entry.take());
        let kind = self.next_kind.take().or(load.map(|_| ContentKind::Code));
        self.files.push(InputFile { path, name, is_renamed, kind, load, entry });
    }

    pub fn finish(self) -> Result<Vec<InputFile>, Stop> {
        let Self { files, next_name: None, next_kind: None, next_load: None, next_entry: None } =
            self
        else {
            return Err(Stop::usage(
                "--name, --type, --load and --entry stand before the file that they describe",
            ));
        };
        files.iter().try_for_each(InputFile::check_addresses)?;
        Ok(files)
    }
}

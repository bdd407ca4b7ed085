//! What a file holds, whichever medium it is to go on.

use std::path::Path;

use super::basic::{self, BasicListing, Tokenised};
use super::code::MachineCode;
use super::has_extension;
use crate::base::diagnostic::Diagnostic;
use crate::base::name::Quoted;
use crate::base::source;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ContentKind {
    Basic,
    Code,
    Data,
    Text,
}

impl ContentKind {
    pub const ALL: [Self; 4] = [Self::Basic, Self::Code, Self::Data, Self::Text];

    pub fn name(self) -> &'static str {
        match self {
            Self::Basic => "basic",
            Self::Code => "code",
            Self::Data => "data",
            Self::Text => "text",
        }
    }

    fn by_extension(name: &str) -> Self {
        match Path::new(name) {
            path if has_extension(path, "bin") => Self::Code,
            path if has_extension(path, "bas") => Self::Basic,
            _ => Self::Data,
        }
    }
}

/// A file that is to go on a disk or a tape.
#[derive(Clone, Copy)]
pub struct NewFile<'a> {
    pub name: &'a str,
    /// If this is `None`, the extension of `name` decides, or if that has none, the extension of
    /// `source`.
    pub kind: Option<ContentKind>,
    pub bytes: &'a [u8],
    /// The name that error messages use for the file, such as its path on the host.
    pub source: &'a str,
}

pub enum FileContents<'a> {
    Code(MachineCode<'a>),
    Listing(BasicListing),
    Tokenised(Tokenised<'a>),
    /// Text, with the machine's line ends.
    Text(Vec<u8>),
    Data(&'a [u8]),
}

impl<'a> NewFile<'a> {
    /// The likely mistakes in the file. They are the same on every medium.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        match self.contents() {
            Ok(FileContents::Listing(listing)) => listing.warnings(),
            _ => Vec::new(),
        }
    }

    pub(super) fn contents(&self) -> Result<FileContents<'a>, Diagnostic> {
        let typed_name = if self.name.contains('.') { self.name } else { self.source };
        Ok(match self.kind.unwrap_or(ContentKind::by_extension(typed_name)) {
            ContentKind::Code => FileContents::Code(self.machine_code()?),
            ContentKind::Basic => match Tokenised::read(self.bytes) {
                Some(program) => FileContents::Tokenised(program),
                None => {
                    FileContents::Listing(BasicListing::read(self.quoted_source(), &self.text()?)?)
                }
            },
            ContentKind::Text => FileContents::Text(with_carriage_returns(&self.text()?)),
            ContentKind::Data => FileContents::Data(self.bytes),
        })
    }

    /// An error whose message is the name of the file, followed by `rest`.
    pub(super) fn error(&self, rest: &str) -> Diagnostic {
        Diagnostic::error(format!("`{}` {rest}", self.quoted_source()))
    }

    /// The error for a name that breaks a `rule`.
    pub(super) fn bad_name(&self, medium: &str, rule: &str) -> Diagnostic {
        let name = Quoted(self.name.as_bytes());
        Diagnostic::error(format!("{medium} cannot hold the name `{name}`"))
            .with_help(format!("give the file another name: {rule}"))
    }

    /// The error for a name that is taken.
    pub(super) fn duplicate_name(&self, medium: &str) -> Diagnostic {
        let name = Quoted(self.name.as_bytes());
        Diagnostic::error(format!("the {medium} already has a file with the name `{name}`"))
    }

    fn quoted_source(&self) -> String {
        Quoted(self.source.as_bytes()).to_string()
    }

    fn machine_code(&self) -> Result<MachineCode<'a>, Diagnostic> {
        MachineCode::read(self.bytes).map_err(|problem| {
            let help = "assemble it in the format `decb`; or to store the bytes as they are, \
                        give it the type `data`";
            problem.in_file(&self.quoted_source()).with_help(help.to_owned())
        })
    }

    fn text(&self) -> Result<Vec<u8>, Diagnostic> {
        source::decode(self.bytes.to_vec())
            .map_err(|cause| self.error(&format!("is not text: {cause}")))
    }
}

fn with_carriage_returns(text: &[u8]) -> Vec<u8> {
    basic::lines(text).flat_map(|line| [line, b"\r"]).flatten().copied().collect()
}

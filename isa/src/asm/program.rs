//! All that reading the source yields.

use std::path::PathBuf;

use super::pragma::Pragmas;
use super::statement::{Item, Line, Pool};
use super::symbol::Symbols;
use super::text::{Place, Span, Texts};
use super::value::{SectionId, SymbolId, Value, Values};
use crate::base::name::Name;
use crate::output::object::SectionKind;

pub struct Program {
    pub texts: Texts,
    pub symbols: Symbols,
    pub values: Values,
    pub contents: Contents,
}

#[cfg_attr(not(feature = "reports"), expect(dead_code))]
pub struct Contents {
    pub lines: Vec<Line>,
    pub pool: Pool,
    /// In order of first appearance.
    pub sections: Vec<Section>,
    pub exports: Vec<Export>,
    pub dependencies: Vec<Dependency>,
    /// The operand of END.
    pub entry: Option<(Place, Item)>,
    pub files: FilesRead,
    /// Every line, if the options ask for it.
    pub transcript: Vec<TranscriptLine>,
}

/// Each file, each time that it was read.
#[derive(Default)]
pub struct FilesRead {
    pub texts: Vec<PathBuf>,
    pub binaries: Vec<PathBuf>,
}

pub struct Section {
    pub name: Name,
    pub kind: SectionKind,
    pub place: Place,
    /// Where it continues when it is opened again.
    pub end: Value,
}

/// A name in an EXTDEP.
pub struct Dependency {
    pub section: SectionId,
    pub place: Place,
    pub span: Span,
}

pub struct Export {
    pub symbol: SymbolId,
    pub place: Place,
    pub span: Span,
    /// False under `pragma export`, which passes over what cannot be exported.
    pub by_name: bool,
    /// Under `pragma importundefexport`: if it stays undefined, it is an import.
    pub may_import: bool,
}

/// One line as it was read, for listings.
#[cfg_attr(not(feature = "reports"), expect(dead_code))]
pub struct TranscriptLine {
    pub place: Place,
    pub pragmas: Pragmas,
    pub role: ListingRole,
    pub column: AddressColumn,
    /// The label, if the line defined it as its address.
    pub label: Option<Span>,
    /// Its index in [`Contents::lines`].
    pub line: Option<usize>,
    pub is_noexpand: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ListingRole {
    Assembled,
    /// Assembled, but never listed.
    Unlisted,
    /// `opt cc`.
    ClearsCycles,
    Comment,
    Skipped,
    SkippedComment,
    Condition,
    Definition,
    Include,
    Call,
}

/// What a listing puts before a line that has no bytes.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "reports"), expect(dead_code))]
pub enum AddressColumn {
    Blank,
    Address(Value),
    /// Space in the data of an OS-9 module.
    DataAddress(Value),
    /// Space outside one: an address only if there is some.
    Space(Value),
    FieldOffset(i32),
    /// An equate, and the section that it stands in.
    Value(Value, Option<SectionId>),
    Page(u8),
}

//! The intermediate representation: everything that reading the source yields.

use std::path::PathBuf;

use super::pragma::Pragmas;
use super::statement::{Item, Line, Pool};
use super::symbol::SymbolTable;
use super::text::{SourcePlace, Span, Texts};
use super::value::{LazyValue, SectionId, SymbolId, ValueGraph};
use crate::base::name::Name;
use crate::output::object::SectionKind;

pub struct Program {
    pub texts: Texts,
    pub symbols: SymbolTable,
    pub values: ValueGraph,
    pub contents: ProgramContents,
}

#[cfg_attr(not(feature = "reports"), expect(dead_code))]
pub struct ProgramContents {
    pub lines: Vec<Line>,
    pub pool: Pool,
    /// The sections, in order of first appearance.
    pub sections: Vec<SourceSection>,
    pub exports: Vec<Export>,
    pub dependencies: Vec<Dependency>,
    /// The operand of END.
    pub entry: Option<(SourcePlace, Item)>,
    pub files: FilesRead,
    /// Every line, if the options ask for it.
    pub transcript: Vec<TranscriptLine>,
}

/// The files that were read. A file is listed once for each time.
#[derive(Default)]
pub struct FilesRead {
    pub texts: Vec<PathBuf>,
    pub binaries: Vec<PathBuf>,
}

pub struct SourceSection {
    pub name: Name,
    pub kind: SectionKind,
    pub place: SourcePlace,
    /// The address at which the section continues when it is opened again.
    pub end: LazyValue,
}

/// A name in an EXTDEP.
pub struct Dependency {
    pub section: SectionId,
    pub place: SourcePlace,
    pub span: Span,
}

pub struct Export {
    pub symbol: SymbolId,
    pub place: SourcePlace,
    pub span: Span,
    /// Whether an EXPORT names the symbol. It is false under `pragma export`, which silently skips
    /// what cannot be exported.
    pub by_name: bool,
    /// Whether the symbol is an import if it stays undefined, as under `pragma importundefexport`.
    pub may_import: bool,
}

/// One line as it was read, for listings.
#[cfg_attr(not(feature = "reports"), expect(dead_code))]
pub struct TranscriptLine {
    pub place: SourcePlace,
    pub pragmas: Pragmas,
    pub role: ListingRole,
    pub column: AddressColumn,
    /// The label, if the line defined it as its address.
    pub label: Option<Span>,
    /// The index of the line's statement in [`ProgramContents::lines`], if it has one.
    pub line: Option<usize>,
    pub is_noexpand: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ListingRole {
    Assembled,
    /// Assembled, but never listed.
    Unlisted,
    /// The line has `opt cc`, which clears the total of cycles.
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
    Address(LazyValue),
    /// Space in the data of an OS-9 module.
    DataAddress(LazyValue),
    /// Space outside such data. The address is shown only if the space is not empty.
    Space(LazyValue),
    FieldOffset(i32),
    /// An equate, and the section that it stands in.
    Value(LazyValue, Option<SectionId>),
    Page(u8),
}

//! LWOBJ16 objects and LWAR archives. `docs/formats.md` gives both layouts.

pub mod archive;
mod bytes;
#[cfg(feature = "reports")]
mod dump;
mod lower;
mod read;
mod write;

pub use bytes::{ByteReader, Malformed};
pub use lower::lower;
pub use read::read;
pub use write::write;

use std::collections::HashSet;

use crate::base::diagnostic::Location;
use crate::base::name::Name;
use crate::program::formula::{Operator, Relocation, Term, Unary, Width};
use crate::program::lines::LineTable;

pub const MAGIC: &[u8] = b"LWOBJ16\0";

/// The error for a formula that [`lower()`] refuses.
pub const UNKNOWN_SHIFT: &str = "an object cannot hold a shift by an amount that is not known yet";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Object {
    /// The sections in file order, which decides link order.
    pub sections: Vec<Section>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SectionKind {
    #[default]
    Ordinary,
    /// It has a size and symbols, but no bytes.
    Bss,
    /// Its symbols are plain numbers, and the linker does not place it.
    Constant,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Section {
    pub name: Name,
    pub kind: SectionKind,
    pub size: u16,
    /// The section's `size` bytes. A bss section has none.
    pub bytes: Vec<u8>,
    pub locals: Vec<ObjectSymbol>,
    /// The exported symbols. As in LWASM's objects, a name appears once for each line that exports
    /// it, since some linkers put this table in the image, where its length affects the layout.
    pub exports: Vec<ObjectSymbol>,
    /// The relocations, each of which lies within `bytes`.
    pub relocations: Vec<Relocation>,
    /// The source lines. An object file does not store them.
    pub lines: LineTable,
    /// Each multiple that an ALIGN asks for, and the first line that does. An object file does not
    /// store them.
    pub alignments: Vec<(i32, Location)>,
}

impl Section {
    pub fn distinct_exports(&self) -> Vec<&ObjectSymbol> {
        let mut seen = HashSet::new();
        self.exports.iter().filter(|export| seen.insert(&export.name)).collect()
    }
}

/// A name for an offset into a section.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ObjectSymbol {
    pub name: Name,
    pub offset: u16,
    /// The line that exports it, where the source is at hand.
    pub site: Option<Box<Location>>,
}

impl ObjectSymbol {
    pub fn new(name: Name, offset: u16) -> Self {
        Self { name, offset, site: None }
    }
}

/// The local symbol that marks the start of a section. LWLINK cannot resolve the term that the
/// format provides for this.
pub fn base_symbol(section: &Name) -> Name {
    Name::new([b"\x02", section.as_bytes()].concat())
}

/// The operators of the format, whose codes count from 1.
const OPERATORS: [Term; 20] = [
    Term::Binary(Operator::Add),
    Term::Binary(Operator::Subtract),
    Term::Binary(Operator::Multiply),
    Term::Binary(Operator::Divide),
    Term::Binary(Operator::Remainder),
    Term::Binary(Operator::IntegerDivide),
    Term::Binary(Operator::And),
    Term::Binary(Operator::Or),
    Term::Binary(Operator::Xor),
    Term::Binary(Operator::LogicalAnd),
    Term::Binary(Operator::LogicalOr),
    Term::Unary(Unary::Negate),
    Term::Unary(Unary::Complement),
    Term::Unary(Unary::ComplementByte),
    Term::Binary(Operator::Equal),
    Term::Binary(Operator::NotEqual),
    Term::Binary(Operator::Less),
    Term::Binary(Operator::LessOrEqual),
    Term::Binary(Operator::Greater),
    Term::Binary(Operator::GreaterOrEqual),
];

/// The flag for each width of relocation. One with no flag is a word. A slice of a Rust array is
/// left to rustc, and never comes into a file.
const WIDTH_FLAGS: [(Width, u8); 2] = [(Width::Byte, 1), (Width::Zero, 2)];

fn width_flag(width: Width) -> Option<u8> {
    WIDTH_FLAGS.iter().find(|&&(flagged, _)| flagged == width).map(|&(_, flag)| flag)
}

/// The bytes that introduce the terms of a relocation, and the flags of sections.
mod code {
    pub const END: u8 = 0;
    pub const NUMBER: u8 = 1;
    pub const IMPORT: u8 = 2;
    pub const LOCAL: u8 = 3;
    pub const OPERATOR: u8 = 4;
    pub const SECTION_BASE: u8 = 5;
    pub const FLAG: u8 = 0xFF;

    pub const BSS: u8 = 1;
    pub const CONSTANT: u8 = 2;
}

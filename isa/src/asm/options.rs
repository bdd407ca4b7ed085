//! What an assembly is asked to do.

use std::path::PathBuf;

use super::pragma::{Pragma, Pragmas};
use super::value::ArrayId;
use crate::base::diagnostic::Lints;
use crate::base::name::Name;
use crate::output::format::Format;
use crate::program::array::Array;
use crate::program::formula::ConstantId;
use crate::program::image::Address;

/// Why the source is read. Only an assembly needs it to be free of errors.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Assemble,
    /// To list the files that it reads.
    Depend,
    /// To list the files that it reads, along with missing includes, which the build is about to
    /// make.
    DependOnMissing,
    Preprocess,
}

#[derive(Clone, Debug)]
pub struct Options {
    /// The output format. It decides whether there are sections, and how OS-9 modules are laid out.
    pub format: Format,
    pub pragmas: Pragmas,
    pub include_folders: Vec<PathBuf>,
    /// Symbols set before the first line. Of two with one name, the later wins.
    pub defines: Vec<(Name, i32)>,
    /// Symbols whose values only rustc knows, in the order of their [`ConstantId`]s.
    pub constants: Vec<Name>,
    /// Whether the help for an undefined symbol may suggest a Rust constant.
    pub takes_constants: bool,
    pub arrays: Vec<Array>,
    /// Where source without an ORG starts.
    pub origin: Address,
    pub lints: Lints,
    /// Whether to keep symbols, the line table and the source position of each relocation.
    pub debug_info: bool,
    /// Whether the line table is also to have the comment of each line.
    pub remarks: bool,
    /// Whether to keep every line, for a listing.
    pub transcript: bool,
}

impl Options {
    /// LWASM's defaults.
    pub fn new(format: Format) -> Self {
        let mut pragmas = Pragmas::default();
        // OS-9 spells its global names like `F$Exit`.
        pragmas.set(Pragma::DollarNotLocal, format == Format::Os9);
        Self {
            format,
            pragmas,
            include_folders: Vec::new(),
            defines: Vec::new(),
            constants: Vec::new(),
            takes_constants: false,
            arrays: Vec::new(),
            origin: Address::absolute(0),
            lints: Lints::default(),
            debug_info: false,
            remarks: false,
            transcript: false,
        }
    }

    pub(super) fn makes_object(&self) -> bool {
        matches!(self.format, Format::Obj)
    }

    pub(super) fn constant(&self, id: ConstantId) -> &Name {
        &self.constants[id.0]
    }

    pub(super) fn array(&self, id: ArrayId) -> &Array {
        &self.arrays[id.0 as usize]
    }
}

//! Finding the uses of uninitialised values, by bit-precise taint tracking with origins, as
//! Valgrind's Memcheck does.
//!
//! A bit is *unset* if nothing has given it a value. Unset bits may be copied and computed with
//! freely, and are reported only at a [`Use`].

mod origin;
mod partial;
mod taint;
mod tracked;

pub use origin::Origin;
pub use partial::Partial;
pub use tracked::{Tracked, partial_operations};

/// A use of a value, at which an unset bit is a mistake.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Use {
    Branch,
    Address,
    /// The value goes into PC.
    Target,
    /// The value is a part of an instruction.
    Code,
    Assert,
}

impl Use {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Branch => "a branch",
            Self::Address => "an address",
            Self::Target => "a jump",
            Self::Code => "an instruction",
            Self::Assert => "an assert",
        }
    }
}

//! Values that know which of their bits nothing has set, and where those came from.

mod origin;
mod partial;
mod taint;
mod tracked;

pub use origin::Origin;
pub use partial::Partial;
pub use tracked::Tracked;

/// What an unset bit must not decide.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Use {
    Branch,
    Address,
    /// What goes into PC.
    Target,
    /// It is a part of the instruction itself.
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

//! What the lines before one have made of it.

use super::pragma::Pragmas;
use super::symbol::Scope;
use super::text::Place;
use super::value::{SectionId, Value};

/// The parser reads these, and changes none.
pub struct Surroundings {
    pub place: Place,
    pub pragmas: Pragmas,
    pub scope: Scope,
    pub section: Option<SectionId>,
    /// Where its bytes load.
    pub load: Value,
    /// The value of `*`.
    pub here: Value,
    /// The value of `.`.
    pub dot: Value,
    pub direct_page: u8,
    /// The last RTS, for `?rts`.
    pub last_return: Option<Value>,
    pub makes_object: bool,
}

impl Surroundings {
    #[inline(always)]
    pub fn scope_of(&self, name: &[u8]) -> Scope {
        self.scope.of_name(name, self.pragmas)
    }
}

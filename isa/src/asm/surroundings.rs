//! The context in which a line is parsed.

use super::pragma::Pragmas;
use super::symbol::Scope;
use super::text::Place;
use super::value::{SectionId, Value};

/// The state that the earlier lines have left for a line. The parser only reads it.
pub struct Surroundings {
    pub place: Place,
    pub pragmas: Pragmas,
    pub scope: Scope,
    pub section: Option<SectionId>,
    /// The address at which the line's bytes load.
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
    pub fn scope_of(&self, name: &[u8]) -> Scope {
        self.scope.of_name(name, self.pragmas)
    }
}

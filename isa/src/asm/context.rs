//! The context in which a line is parsed.

use super::pragma::Pragmas;
use super::symbol::Scope;
use super::text::SourcePlace;
use super::value::{LazyValue, SectionId};

/// The state that the earlier lines have left for a line. The parser only reads it.
pub struct LineContext {
    pub place: SourcePlace,
    pub pragmas: Pragmas,
    pub scope: Scope,
    pub section: Option<SectionId>,
    /// The address at which the line's bytes load.
    pub load: LazyValue,
    /// The value of `*`.
    pub here: LazyValue,
    /// The value of `.`.
    pub dot: LazyValue,
    pub direct_page: u8,
    /// The last RTS, for `?rts`.
    pub last_return: Option<LazyValue>,
    pub makes_object: bool,
}

impl LineContext {
    pub fn scope_of(&self, name: &[u8]) -> Scope {
        self.scope.of_name(name, self.pragmas)
    }
}

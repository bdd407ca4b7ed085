//! Choosing labels for the addresses in a disassembly.

use std::collections::{BTreeMap, BTreeSet};
use std::format;
use std::ops::Range;
use std::string::{String, ToString};

use asm6809_isa::cpu::Register;

use crate::Program;

/// The symbol that a program has for an address, if it reads as one in any operand.
pub fn in_program(program: Option<&Program>, address: u16) -> Option<&'static str> {
    let is_plain = |name: &&str| {
        name.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
            && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_.$".contains(&byte))
            && Register::named(name.as_bytes()).is_none()
    };
    program?.symbol_at(address).filter(is_plain)
}

/// The names of one source file. A place is an address, counted on past $FFFF in a file that goes
/// round memory.
pub struct Names<'a> {
    program: Option<&'a Program>,
    /// The places that have bytes.
    places: Range<usize>,
    /// The places with bytes that some instruction refers to.
    targets: BTreeSet<usize>,
    used: BTreeMap<usize, String>,
}

impl<'a> Names<'a> {
    pub fn new(program: Option<&'a Program>, places: Range<usize>) -> Self {
        Self { program, places, targets: BTreeSet::new(), used: BTreeMap::new() }
    }

    pub fn add_target(&mut self, place: usize) {
        if self.places.contains(&place) {
            self.targets.insert(place);
        }
    }

    pub fn name_for(&mut self, place: usize) -> Option<String> {
        let symbol =
            u16::try_from(place).ok().and_then(|address| in_program(self.program, address));
        let name = match symbol {
            Some(symbol) => symbol.to_string(),
            None if self.targets.contains(&place) => self.invented(place),
            None => return None,
        };
        self.used.insert(place, name.clone());
        Some(name)
    }

    /// The names that [`Self::name_for`] has returned, by place.
    pub fn into_used(self) -> BTreeMap<usize, String> {
        self.used
    }

    fn invented(&self, place: usize) -> String {
        let mut name = format!("L{place:04X}");
        while self.program.is_some_and(|program| program.symbol(&name).is_some()) {
            name.push('_');
        }
        name
    }
}

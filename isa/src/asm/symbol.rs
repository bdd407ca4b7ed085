//! The symbol table.

use std::cmp::Ordering;

use super::denotation::Denotation;
use super::pragma::{Pragma, Pragmas};
use super::text::SourcePlace;
use super::value::{LazyValue, OptionalValue, SectionId, SymbolId, UnknownValue, ValueGraph};

/// The stretch of source in which a local name is visible.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scope(pub u32);

impl Scope {
    pub const FIRST: Self = Self(0);
    pub const GLOBAL: Self = Self(u32::MAX);

    /// The scope of a name that is written in this scope: this one if the name is spelled as a
    /// local, and otherwise the global one.
    pub fn of_name(self, mut name: &[u8], pragmas: Pragmas) -> Self {
        while let [byte, rest @ ..] = name {
            match byte {
                b'@' | b'?' => return self,
                b'$' if !pragmas.has(Pragma::DollarNotLocal) && !pragmas.has(Pragma::Motorola) => {
                    return self;
                }
                _ => name = rest,
            }
        }
        Self::GLOBAL
    }
}

/// Whether a value is a place in the program, and not a mere number.
#[derive(Clone, Copy)]
pub enum IsAddress {
    No,
    Yes,
    /// The value is an address if this symbol, which is not defined yet, turns out to be one.
    If(SymbolId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    Label,
    Equate,
    /// Defined by SET, and free to change.
    Variable,
}

#[derive(Clone, Copy, Debug)]
pub struct Definition {
    pub kind: SymbolKind,
    pub value: LazyValue,
    /// Whether the symbol is a label, or is made from one as `table+2` is.
    pub is_address: bool,
    /// Whether the symbol denotes an [offset](Denotation::Offset).
    pub is_offset: bool,
    /// The defining line, or `None` for a symbol that the options give.
    pub place: Option<SourcePlace>,
    pub section: Option<SectionId>,
    /// Whether the symbol is found by its name in any letter case.
    pub any_case: bool,
    #[cfg_attr(not(feature = "reports"), expect(dead_code))]
    pub listed: bool,
}

impl Definition {
    /// A definition with no line and no section yet.
    pub fn new(kind: SymbolKind, value: LazyValue, pragmas: Pragmas) -> Self {
        Self {
            kind,
            value,
            is_address: kind == SymbolKind::Label,
            is_offset: false,
            place: None,
            section: None,
            any_case: pragmas.has(Pragma::SymbolNoCase),
            listed: !pragmas.has(Pragma::NoList),
        }
    }
}

pub struct SymbolEntry {
    name: (u32, u32),
    hash: u32,
    /// The next symbol in the same bucket.
    next: u32,
    pub scope: Scope,
    pub definition: Option<Definition>,
    /// The unknown that stands for the symbol in forward references.
    pub forward: OptionalValue,
    /// Whether the symbol is an import if it stays undefined.
    pub may_be_import: bool,
    /// The one unknown that all uses of a declared import share, so that they can cancel.
    pub imported: OptionalValue,
    pub used: bool,
}

/// Marks the end of a bucket.
const NONE: u32 = u32::MAX;

/// The symbol table: a hash table with chaining. The hash ignores case, so all spellings of a name
/// share a bucket.
///
/// It is the assembler's busiest structure, and the macros run it unoptimised. So it is written out
/// here, with inlined accessors, and names are scanned without iterators.
pub struct SymbolTable {
    symbols: Vec<SymbolEntry>,
    names: Vec<u8>,
    buckets: Vec<u32>,
    /// Earlier values of variables, for the symbol table of a listing.
    pub superseded: Vec<(SymbolId, Definition)>,
}

impl Default for SymbolTable {
    fn default() -> Self {
        let (symbols, names, superseded) = Default::default();
        Self { symbols, names, buckets: vec![NONE; 1024], superseded }
    }
}

impl SymbolTable {
    #[inline(always)]
    pub fn get(&self, id: SymbolId) -> &SymbolEntry {
        &self.symbols.as_slice()[id.0 as usize]
    }

    #[inline(always)]
    pub fn get_mut(&mut self, id: SymbolId) -> &mut SymbolEntry {
        &mut self.symbols.as_mut_slice()[id.0 as usize]
    }

    pub fn name(&self, id: SymbolId) -> &[u8] {
        let (start, end) = self.get(id).name;
        &self.names[start as usize..end as usize]
    }

    pub fn ids(&self) -> impl Iterator<Item = SymbolId> + use<> {
        (0..self.symbols.len() as u32).map(SymbolId)
    }

    pub fn definitions(&self) -> impl Iterator<Item = (SymbolId, Definition)> {
        self.ids().filter_map(|id| Some((id, self.get(id).definition?)))
    }

    /// All the symbols, in the order of the lines that define them. Symbols that no line defines
    /// come first.
    pub fn in_source_order(&self) -> Vec<SymbolId> {
        let mut ids = self.ids().collect::<Vec<_>>();
        ids.sort_by_key(|&id| match &self.get(id).definition {
            Some(Definition { place: Some(place), .. }) => place.order + 1,
            _ => 0,
        });
        ids
    }

    /// Compares symbols by name without regard to case, and then by scope.
    pub fn listing_order(&self, left: SymbolId, right: SymbolId) -> Ordering {
        let lowercase = |id| self.name(id).iter().map(u8::to_ascii_lowercase);
        let scope = |id| self.get(id).scope.0;
        lowercase(left).cmp(lowercase(right)).then(scope(left).cmp(&scope(right)))
    }

    fn bucket(&self, hash: u32) -> usize {
        (hash ^ hash >> 15) as usize & (self.buckets.len() - 1)
    }

    /// The next symbol from `from` on whose name differs from `name` in case at most.
    fn next_spelling(
        &self,
        mut from: u32,
        name: &[u8],
        scope: Scope,
        hash: u32,
    ) -> Option<CaseVariant> {
        while from != NONE {
            let (id, symbol) = (SymbolId(from), self.get(SymbolId(from)));
            from = symbol.next;
            if symbol.hash == hash && symbol.scope == scope {
                let exact = self.name(id) == name;
                if exact || self.name(id).eq_ignore_ascii_case(name) {
                    return Some(CaseVariant { id, exact, rest: from });
                }
            }
        }
        None
    }

    fn find_hashed(&self, name: &[u8], scope: Scope, hash: u32) -> Option<SymbolId> {
        let (mut from, mut undefined) = (self.buckets[self.bucket(hash)], None);
        while let Some(CaseVariant { id, exact, rest }) =
            self.next_spelling(from, name, scope, hash)
        {
            match &self.get(id).definition {
                Some(definition) if exact || definition.any_case => return Some(id),
                None if exact => undefined = Some(id),
                _ => {}
            }
            from = rest;
        }
        undefined
    }

    /// The symbol that a use of `name` refers to.
    pub fn find(&self, name: &[u8], scope: Scope) -> Option<SymbolId> {
        self.find_hashed(name, scope, hash(name, scope))
    }

    /// Like [`find`](Self::find), but adds an undefined symbol if there is none.
    pub fn intern(&mut self, name: &[u8], scope: Scope) -> SymbolId {
        let hash = hash(name, scope);
        if let Some(id) = self.find_hashed(name, scope, hash) {
            return id;
        }
        if self.symbols.len() == self.buckets.len() {
            self.grow();
        }
        let (id, start, bucket) = (self.symbols.len() as u32, self.names.len(), self.bucket(hash));
        self.names.extend_from_slice(name);
        self.symbols.push(SymbolEntry {
            name: (start as u32, self.names.len() as u32),
            hash,
            next: std::mem::replace(&mut self.buckets[bucket], id),
            scope,
            definition: None,
            forward: OptionalValue::NONE,
            may_be_import: false,
            imported: OptionalValue::NONE,
            used: false,
        });
        SymbolId(id)
    }

    fn grow(&mut self) {
        self.buckets = vec![NONE; 2 * self.buckets.len()];
        for index in 0..self.symbols.len() {
            let bucket = self.bucket(self.symbols[index].hash);
            self.symbols[index].next = std::mem::replace(&mut self.buckets[bucket], index as u32);
        }
    }

    /// The other symbols that differ from `id` only in case.
    pub fn other_spellings(&self, id: SymbolId) -> Vec<SymbolId> {
        let (name, &SymbolEntry { scope, hash, .. }) = (self.name(id), self.get(id));
        let (mut from, mut others) = (self.buckets[self.bucket(hash)], Vec::new());
        while let Some(found) = self.next_spelling(from, name, scope, hash) {
            if !found.exact {
                others.push(found.id);
            }
            from = found.rest;
        }
        others
    }

    /// Defines a symbol, or returns the definition that is in the way.
    pub fn define(
        &mut self,
        id: SymbolId,
        definition: Definition,
        values: &mut ValueGraph,
    ) -> Result<(), Definition> {
        let may_change =
            |old: &Definition| old.kind == SymbolKind::Variable && old.kind == definition.kind;
        let others = if definition.any_case { self.other_spellings(id) } else { Vec::new() };
        for &other in &others {
            match self.get(other).definition {
                Some(old) if !may_change(&old) => return Err(old),
                _ => {}
            }
        }
        match self.get(id).definition {
            Some(old) if may_change(&old) => self.superseded.push((id, old)),
            Some(old) => return Err(old),
            None => {}
        }
        self.get_mut(id).definition = Some(definition);
        // A use before the first SET takes the last value, which only the end of the source shows.
        if definition.kind != SymbolKind::Variable {
            self.bind_forward(id, definition.value, values);
            for other in others {
                self.bind_forward(other, definition.value, values);
            }
        }
        Ok(())
    }

    fn bind_forward(&mut self, id: SymbolId, value: LazyValue, values: &mut ValueGraph) {
        if let Some(forward) =
            std::mem::replace(&mut self.get_mut(id).forward, OptionalValue::NONE).get()
        {
            values.bind(forward, value);
        }
    }

    /// The definition that a use of this symbol's spelling finds now.
    pub fn resolve(&self, id: SymbolId) -> Option<Definition> {
        self.get(self.find(self.name(id), self.get(id).scope)?).definition
    }

    pub fn is_address(&self, guess: IsAddress) -> bool {
        match guess {
            IsAddress::No => false,
            IsAddress::Yes => true,
            IsAddress::If(id) => self.resolve(id).is_some_and(|it| it.is_address),
        }
    }

    pub fn denotes_address(&self, guess: Denotation) -> bool {
        match guess {
            Denotation::Forward(id) => self.resolve(id).is_none_or(|it| !it.is_offset),
            _ => guess == Denotation::Address,
        }
    }

    /// Whether the symbol is used, in any letter case.
    pub fn is_used(&self, id: SymbolId) -> bool {
        self.get(id).used || self.other_spellings(id).iter().any(|&other| self.get(other).used)
    }

    /// Resolves the forward references that must wait for the end of the source, such as those to
    /// SET variables and to imports.
    pub fn close(&mut self, values: &mut ValueGraph) {
        for id in self.ids() {
            if self.get(id).forward.get().is_none() {
                continue;
            }
            // Imports are global, even when they are spelled like local names.
            let global = self.find(self.name(id), Scope::GLOBAL).unwrap_or(id);
            let value = match self.resolve(id) {
                Some(definition) => definition.value,
                None if self.get(id).may_be_import || self.get(global).may_be_import => {
                    values.unknown(UnknownValue::Import(id))
                }
                None => continue,
            };
            self.bind_forward(id, value, values);
        }
    }
}

struct CaseVariant {
    id: SymbolId,
    exact: bool,
    rest: u32,
}

/// The FNV-1a hash of a name, ignoring case.
fn hash(mut name: &[u8], scope: Scope) -> u32 {
    let mut hash = 0x811C_9DC5 ^ scope.0.wrapping_mul(0x9E37_79B9);
    while let [byte, rest @ ..] = name {
        hash = (hash ^ (*byte | 0x20) as u32).wrapping_mul(0x0100_0193);
        name = rest;
    }
    hash
}

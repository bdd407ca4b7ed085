//! The syntax of one line.
//!
//! What a name means, and so how long an instruction is, depends on the lines before it. The
//! parsers therefore work against a [`Context`], and return values, not trees.

pub mod cursor;
mod example;
pub mod expression;
pub mod fields;
pub mod grouping;
pub mod keyword;
pub mod number;
pub mod operand;
mod registers;
pub mod strings;

use self::grouping::{Doubt, IsAddress};
use super::mistake::Mistake;
use super::pragma::{Pragma, Pragmas};
use super::symbol::{Import, Kind, Scope, Symbols};
use super::value::{self, SymbolId, Unknown, Value, Values};

pub const CHOOSE_6309: &str = "to assemble for a 6309, add `cpu = 6309`, `--6309` or `pragma 6309`";

/// What the lines so far have established.
pub struct Context {
    pub symbols: Symbols,
    pub values: Values,
    pub pragmas: Pragmas,
    pub scope: Scope,
    /// The value of `*`.
    pub here: Value,
    /// The value of `.`.
    pub dot: Value,
    pub direct_page: u8,
    /// The last branch point, `<`.
    pub previous_point: Option<Value>,
    /// What uses of `>` since then were given.
    pub next_point: Option<Value>,
    /// The last RTS, for `?rts`.
    pub last_return: Option<Value>,
    /// Whether a variable has been used before it was set, which makes lookups slower.
    pub has_early_variables: bool,
    /// How often a name has been used before its definition.
    pub forward_uses: usize,
    /// Whether any expression would be grouped otherwise from left to right.
    pub has_regrouped: bool,
    pub makes_object: bool,
    /// Warnings about the current line.
    pub warnings: Vec<Mistake>,
    pub doubts: Vec<Doubt>,
}

impl Context {
    pub fn new(pragmas: Pragmas, makes_object: bool) -> Self {
        Self {
            symbols: Symbols::default(),
            values: Values::default(),
            pragmas,
            scope: Scope(0),
            here: Value::ZERO,
            dot: Value::ZERO,
            direct_page: 0,
            previous_point: None,
            next_point: None,
            last_return: None,
            has_early_variables: false,
            forward_uses: 0,
            has_regrouped: false,
            makes_object,
            warnings: Vec::new(),
            doubts: Vec::new(),
        }
    }

    /// The scope in which a name lives, judging by its spelling.
    pub fn scope_of(&self, mut name: &[u8]) -> Scope {
        while let [byte, rest @ ..] = name {
            match byte {
                b'@' | b'?' => return self.scope,
                b'$' if !self.pragmas.has(Pragma::DollarNotLocal)
                    && !self.pragmas.has(Pragma::Motorola) =>
                {
                    return self.scope;
                }
                _ => name = rest,
            }
        }
        Scope::GLOBAL
    }

    pub fn symbol(&mut self, name: &[u8]) -> SymbolId {
        self.symbols.intern(name, self.scope_of(name))
    }

    pub fn is_defined(&self, name: &[u8]) -> bool {
        let id = self.symbols.find(name, self.scope_of(name));
        id.is_some_and(|id| self.symbols.get(id).definition.is_some())
    }

    /// The value of a name that is used in an expression.
    pub fn value_of(&mut self, name: &[u8]) -> (Value, IsAddress) {
        let id = self.symbol(name);
        let symbol = self.symbols.get_mut(id);
        symbol.used = true;
        if let Some(definition) = &symbol.definition {
            let is_address = if definition.is_address { IsAddress::Yes } else { IsAddress::No };
            let value = self.values.simplify(definition.value);
            let value =
                if self.has_early_variables { self.with_current_variables(value) } else { value };
            return (value, is_address);
        }
        match symbol.import {
            Import::Declared(import) => return (import, IsAddress::No),
            Import::No if self.makes_object && self.pragmas.has(Pragma::UndefExtern) => {
                symbol.import = Import::Implied;
            }
            Import::No | Import::Implied => {}
        }
        self.forward_uses += 1;
        (
            *symbol.forward.get_or_insert_with(|| self.values.unknown(Unknown::Symbol(id))),
            IsAddress::If(id),
        )
    }

    /// An equate that names a variable set further on sees its value at each use.
    fn with_current_variables(&mut self, value: Value) -> Value {
        if value.plain().is_some() {
            return value;
        }
        value::substitute(&mut self.values, value, |unknown| match unknown {
            Unknown::Symbol(id) => self
                .symbols
                .resolve(id)
                .filter(|now| now.kind == Kind::Variable)
                .map(|now| now.value),
            _ => None,
        })
    }
}

//! What each name stands for while the source is read: symbols in their scopes, and branch points.

use super::context::LineContext;
use super::denotation::Denotation;
use super::pragma::{Pragma, Pragmas};
use super::program::Export;
use super::symbol::{Definition, IsAddress, Scope, SymbolKind, SymbolTable};
use super::text::Span;
use super::value::{self, LazyValue, SymbolId, UnknownValue, ValueGraph};

#[derive(Default)]
pub struct Namespace {
    /// The graph of all values, including those of the symbols.
    pub values: ValueGraph,
    symbols: SymbolTable,
    exports: Vec<Export>,
    /// The last branch point, `<`.
    previous_branch_point: Option<LazyValue>,
    /// The unknown that stands for the next branch point, once `>` has been used.
    next_branch_point: Option<LazyValue>,
    /// Whether a variable has been used before it was set, which makes lookups slower.
    has_forward_variables: bool,
}

impl Namespace {
    /// The symbol table and the graph of values, borrowed together.
    pub fn tables(&mut self) -> (&SymbolTable, &mut ValueGraph) {
        (&self.symbols, &mut self.values)
    }

    pub fn id(&mut self, name: &[u8], context: &LineContext) -> SymbolId {
        self.symbols.intern(name, context.scope_of(name))
    }

    pub fn is_defined(&self, name: &[u8], context: &LineContext) -> bool {
        let id = self.symbols.find(name, context.scope_of(name));
        id.is_some_and(|id| self.symbols.get(id).definition.is_some())
    }

    /// The value of a name that is used in an expression.
    pub fn value_of(
        &mut self,
        name: &[u8],
        context: &LineContext,
    ) -> (LazyValue, IsAddress, Denotation) {
        let id = self.id(name, context);
        let symbol = self.symbols.get_mut(id);
        symbol.used = true;
        if let Some(definition) = &symbol.definition {
            let is_address = if definition.is_address { IsAddress::Yes } else { IsAddress::No };
            let denotation =
                if definition.is_offset { Denotation::Offset } else { Denotation::Address };
            let value = self.values.simplify(definition.value);
            let value =
                if self.has_forward_variables { self.with_current_variables(value) } else { value };
            return (value, is_address, denotation);
        }
        if let Some(import) = symbol.imported.get() {
            return (import, IsAddress::No, Denotation::Address);
        }
        symbol.may_be_import |= context.makes_object && context.pragmas.has(Pragma::UndefExtern);
        if let Some(forward) = symbol.forward.get() {
            return (forward, IsAddress::If(id), Denotation::Forward(id));
        }
        let forward = self.values.unknown(UnknownValue::Symbol(id));
        symbol.forward = self.values.optional(forward);
        (forward, IsAddress::If(id), Denotation::Forward(id))
    }

    /// Puts the current values of SET variables into `value`. An equate that names a variable
    /// before it is set sees, at each use, the value that the variable then has.
    fn with_current_variables(&mut self, value: LazyValue) -> LazyValue {
        if value.plain().is_some() {
            return value;
        }
        value::substitute(&mut self.values, value, |unknown| {
            let UnknownValue::Symbol(id) = unknown else { return None };
            let now = self.symbols.resolve(id)?;
            (now.kind == SymbolKind::Variable).then_some(now.value)
        })
    }

    /// Defines a symbol that the options give. Returns false if they have given it already.
    pub fn predefine(&mut self, name: &[u8], definition: Definition, pragmas: Pragmas) -> bool {
        let id = self.symbols.intern(name, Scope::FIRST.of_name(name, pragmas));
        self.symbols.define(id, definition, &mut self.values).is_ok()
    }

    /// Defines `name` on behalf of the label at `span`, or returns the definition that is in the
    /// way.
    pub fn define(
        &mut self,
        name: &[u8],
        definition: Definition,
        span: Span,
        context: &LineContext,
    ) -> Result<(), Definition> {
        let id = self.id(name, context);
        let definition =
            Definition { place: Some(context.place), section: context.section, ..definition };
        self.symbols.define(id, definition, &mut self.values)?;
        if definition.kind == SymbolKind::Variable {
            let is_early = |&id: &SymbolId| self.symbols.get(id).forward.get().is_some();
            self.has_forward_variables |= is_early(&id)
                || (definition.any_case && self.symbols.other_spellings(id).iter().any(is_early));
        }
        if context.pragmas.has(Pragma::Export) && self.symbols.get(id).scope == Scope::GLOBAL {
            let (place, by_name, may_import) = (context.place, false, false);
            self.exports.push(Export { symbol: id, place, span, by_name, may_import });
        }
        Ok(())
    }

    pub fn import(&mut self, name: &[u8]) {
        let id = self.symbols.intern(name, Scope::GLOBAL);
        let symbol = self.symbols.get_mut(id);
        symbol.may_be_import = true;
        if symbol.imported.get().is_none() {
            let import = self.values.unknown(UnknownValue::Import(id));
            symbol.imported = self.values.optional(import);
        }
    }

    pub fn export(&mut self, name: &[u8], span: Span, context: &LineContext) {
        let (id, may_import) =
            (self.id(name, context), context.pragmas.has(Pragma::ImportUndefExport));
        let symbol = self.symbols.get_mut(id);
        symbol.used = true;
        symbol.may_be_import |= may_import;
        self.exports.push(Export {
            symbol: id,
            place: context.place,
            span,
            by_name: true,
            may_import,
        });
    }

    /// The value of `<`.
    pub fn previous_branch_point(&self) -> Option<LazyValue> {
        self.previous_branch_point
    }

    /// The value of `>`.
    pub fn next_branch_point(&mut self) -> LazyValue {
        *self
            .next_branch_point
            .get_or_insert_with(|| self.values.unknown(UnknownValue::NextBranchPoint))
    }

    /// Makes `here` the target of each waiting `>`. It is called before a line with the label `!`.
    pub fn reach_branch_point(&mut self, here: LazyValue) {
        if let Some(waiting) = self.next_branch_point.take() {
            self.values.bind(waiting, here);
        }
    }

    /// Makes `here` the target of `<`. It is called after a line with the label `!`, since a `<` on
    /// that line means the point before.
    pub fn pass_branch_point(&mut self, here: LazyValue) {
        self.previous_branch_point = Some(here);
    }

    /// Resolves the remaining forward references at the end of the source, and returns the tables.
    pub fn close(mut self) -> (SymbolTable, ValueGraph, Vec<Export>) {
        self.symbols.close(&mut self.values);
        (self.symbols, self.values, self.exports)
    }
}

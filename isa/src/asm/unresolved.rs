//! Error messages that explain why a value is not a known number.

use super::mistake::Mistake;
use super::options::Options;
use super::parse::keyword::Keyword;
use super::symbol::{Scope, SymbolTable};
use super::text::Span;
use super::value::{self, LazyValue, PostfixStep, SymbolId, UnknownValue, ValueGraph};
use crate::base::diagnostic::Diagnostic;
use crate::base::name::{Quoted, did_you_mean};
use crate::cpu::Register;

/// Makes the errors. A method returns `None` if the cause is an error that has already been
/// reported.
pub struct Explainer<'a> {
    pub symbols: &'a SymbolTable,
    pub options: &'a Options,
    pub source_is_hidden: bool,
    /// Whether to spend time looking for likely spellings.
    pub suggests: bool,
}

/// The unknown in `value` that best explains why it is not a number. Returns `None` if the value is
/// circular or too large.
fn culprit(values: &mut ValueGraph, value: LazyValue) -> Option<UnknownValue> {
    let unknowns = value::postfix(values, value)?.into_iter().filter_map(|step| match step {
        PostfixStep::Unknown(unknown, _) => Some(unknown),
        _ => None,
    });
    unknowns.min_by_key(|unknown| match unknown {
        UnknownValue::Failed => 0,
        UnknownValue::Symbol(_)
        | UnknownValue::NextBranchPoint
        | UnknownValue::Array(_)
        | UnknownValue::DivisionByZero => 1,
        UnknownValue::Constant(_) | UnknownValue::Import(_) | UnknownValue::Base(_) => 2,
        UnknownValue::End(_) => 3,
    })
}

impl Explainer<'_> {
    /// The error for a value that `purpose` needs while the source is still being read.
    pub fn too_early(
        &self,
        values: &mut ValueGraph,
        value: LazyValue,
        purpose: &str,
        span: Span,
    ) -> Option<Mistake> {
        match culprit(values, value) {
            Some(UnknownValue::Symbol(_)) if self.source_is_hidden => None,
            Some(UnknownValue::Symbol(id)) => {
                let name = Quoted(self.symbols.name(id));
                let help = self.suggestion(id);
                let help = help.unwrap_or(format!("define `{name}` above this line"));
                let message =
                    format!("{purpose} cannot depend on `{name}`, which is not defined yet");
                Some(Mistake::error(span, message).with_help(help))
            }
            Some(UnknownValue::End(_) | UnknownValue::NextBranchPoint) => {
                let message =
                    format!("{purpose} cannot depend on an address that is not known yet");
                let help = "force the size of forward references above it with `>`, or with \
                    `<` if 8 bits are enough";
                Some(Mistake::error(span, message).with_help(help))
            }
            _ => self.explain(values, value, purpose, span),
        }
    }

    /// The error for a value that `purpose` needs, once the whole source has been read.
    pub fn explain(
        &self,
        values: &mut ValueGraph,
        value: LazyValue,
        purpose: &str,
        span: Span,
    ) -> Option<Mistake> {
        let error = |message: String| Mistake::error(span, message);
        Some(match culprit(values, value) {
            Some(UnknownValue::Failed) => return None,
            Some(UnknownValue::Symbol(_)) | None if self.source_is_hidden => return None,
            Some(UnknownValue::Symbol(id)) => self.undefined(id, span),
            Some(UnknownValue::NextBranchPoint) => error("no branch point follows".to_owned())
                .with_help(
                    "`>` is the nearest line below with the label `!`; for a high \
                    byte, write `(value)>>8`",
                ),
            Some(UnknownValue::DivisionByZero) => error("division by zero".to_owned()),
            Some(UnknownValue::Constant(id)) => {
                Mistake::new(span, Diagnostic::needs_define(self.options.constant(id), purpose))
            }
            Some(UnknownValue::Array(id)) => {
                let array = self.options.array(id);
                error(format!("`{}` is an array, and not a number", array.name))
                    .with_help(array.usage())
            }
            Some(UnknownValue::Import(id)) => {
                let name = Quoted(self.symbols.name(id));
                error(format!("{purpose} cannot depend on `{name}`, which only the linker knows"))
            }
            Some(UnknownValue::Base(_)) => {
                error(format!("{purpose} cannot depend on an address that only the linker knows"))
            }
            Some(UnknownValue::End(_)) | None => error(
                "this value depends on itself, or has more than 1,024 unknown terms".to_owned(),
            ),
        })
    }

    pub fn undefined_export(&self, id: SymbolId, span: Span) -> Mistake {
        let message = format!("`{}` is exported but not defined", Quoted(self.symbols.name(id)));
        Mistake::error(span, message).with_optional_help(self.spelling(id))
    }

    fn undefined(&self, id: SymbolId, span: Span) -> Mistake {
        let (symbols, name) = (self.symbols, self.symbols.name(id));
        let mistake = Mistake::error(span, format!("`{}` is not defined", Quoted(name)));
        if self.suggests
            && symbols.get(id).scope != Scope::GLOBAL
            && let Some((_, other)) = symbols.definitions().find(|it| symbols.name(it.0) == name)
        {
            return mistake.with_related("one of that name is out of sight", other.place).with_help(
                "a name with `@`, `?` or `$` is local: a blank line, a section or a macro hides it",
            );
        }
        let is_like_rust = name.iter().all(|byte| matches!(byte, b'A'..=b'Z' | b'0'..=b'9' | b'_'));
        let constant = (self.options.takes_constants && is_like_rust).then(|| {
            format!("for a Rust constant, add the argument `const {0} = {0}`", Quoted(name))
        });
        mistake.with_optional_help(self.suggestion(id).or(constant))
    }

    fn spelling(&self, id: SymbolId) -> Option<String> {
        let symbols = self.symbols;
        let scopes = [Scope::GLOBAL, symbols.get(id).scope];
        let visible = symbols.definitions().filter(|it| scopes.contains(&symbols.get(it.0).scope));
        let names = visible.map(|(other, _)| symbols.name(other));
        self.suggests.then(|| did_you_mean(symbols.name(id), names))?
    }

    fn suggestion(&self, id: SymbolId) -> Option<String> {
        let name = Quoted(self.symbols.name(id));
        let may_import = self.options.makes_object() && self.symbols.get(id).scope == Scope::GLOBAL;
        self.spelling(id).or_else(|| match Register::named(name.0) {
            Some(Register::A | Register::B | Register::D) => {
                Some("an accumulator is part of the mnemonic, as in `asla` and `ldb`".to_owned())
            }
            Some(register) if register.is_index() => Some(format!(
                "`{name}` is not a register here; to index by it write `,{name}`, and to copy it \
                 use `tfr`"
            )),
            Some(_) => Some(format!("`{name}` is not a register here; to copy it, use `tfr`")),
            None if Keyword::find_ignoring_pragmas(name.0).is_some() => {
                Some("if the word before it is a label, give that a colon".to_owned())
            }
            None if may_import => Some(format!("if another unit exports it, add `{name} extern`")),
            None => None,
        })
    }
}

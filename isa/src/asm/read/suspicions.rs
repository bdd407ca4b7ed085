//! Likely mistakes that one line cannot show: what comes before or after it decides.

use crate::asm::mistake::{Mistake, Mistakes};
use crate::asm::parse::grouping::{Doubt, IsAddress};
use crate::asm::symbol::Symbols;
use crate::asm::text::{Place, Span};
use crate::asm::value::SymbolId;
use crate::diagnostic::Lint;
use crate::limits;
use crate::name::{Name, Quoted};

#[derive(Default)]
pub struct Suspicions {
    /// Labels that are spelled like instructions, and are mistakes unless something uses them.
    labels: Vec<(SymbolId, Place, Mistake)>,
    doubts: Vec<(Place, Doubt)>,
    /// Macros that are named like instructions or directives, until a call loses to one.
    shadowed: Vec<(Name, Place)>,
    /// Whether a line has had the number 0 or 1, which may have been meant as its label.
    pub has_numbered_line: bool,
}

impl Suspicions {
    pub fn suspect_label(&mut self, id: SymbolId, place: Place, warning: Mistake) {
        self.labels.push((id, place, warning));
    }

    pub fn doubt(&mut self, place: Place, doubt: Doubt) {
        if self.doubts.len() <= limits::DIAGNOSTICS {
            self.doubts.push((place, doubt));
        }
    }

    pub fn may_be_shadowed(&mut self, name: &Name, place: Place) {
        self.shadowed.push((name.clone(), place));
    }

    /// For a word at `span` that has been taken as an instruction or a directive.
    #[inline(always)]
    pub fn check_keyword(&mut self, line: &[u8], span: Span) -> Option<Mistake> {
        if self.shadowed.is_empty() { None } else { self.check_shadowed(span.of(line), span) }
    }

    fn check_shadowed(&mut self, word: &[u8], span: Span) -> Option<Mistake> {
        let index =
            self.shadowed.iter().position(|it| it.0.as_bytes().eq_ignore_ascii_case(word))?;
        let (name, (_, place)) = (Quoted(word), self.shadowed.swap_remove(index));
        let message = format!("this is the assembler's own `{name}`, and not the macro");
        let help = "rename the macro, or let it win with `pragma shadow`";
        Some(
            Mistake::warning(Lint::ShadowedMacro, span, message)
                .with_related("the macro is", place)
                .with_help(help),
        )
    }

    /// Reports those that the whole source bears out.
    pub fn report(self, symbols: &Symbols, mistakes: &mut Mistakes) {
        for (id, place, warning) in self.labels {
            if !symbols.other_spellings(id).into_iter().chain([id]).any(|id| symbols.get(id).used) {
                mistakes.report(place, warning);
            }
        }
        let holds = |premise: IsAddress| match premise {
            IsAddress::No => false,
            IsAddress::Yes => true,
            IsAddress::If(id) => symbols.resolve(id).is_some_and(|it| it.is_address),
        };
        for (place, Doubt { warning, premises }) in self.doubts {
            if premises.into_iter().all(holds) {
                mistakes.report(place, warning);
            }
        }
    }
}

//! Pragmas, and the directives that only say something.

use super::{Current, Reader};
use crate::asm::mistake::{Fallible, Mistake};
use crate::asm::parse::keyword::Directive;
use crate::asm::pragma::Pragma;
use crate::asm::program::ListingRole;
use crate::asm::text::Place;
use crate::diagnostic::Lint;
use crate::name::Quoted;

impl Reader<'_> {
    /// PRAGMA, *PRAGMA, *PRAGMAPUSH and *PRAGMAPOP.
    pub(super) fn pragmas(&mut self, directive: Directive, line: &mut Current<'_>) -> Fallible<()> {
        loop {
            let name = line.cursor.list_item();
            match self.named_pragma(line.cursor.text(name), line) {
                Ok((pragma, on)) => self.apply_pragma(directive, pragma, on, line),
                Err(mistake) if directive == Directive::Pragma => return Err(mistake),
                Err(_) => {}
            }
            if !line.cursor.eat(b',') {
                return Ok(());
            }
        }
    }

    fn apply_pragma(
        &mut self,
        directive: Directive,
        pragma: Pragma,
        on: bool,
        line: &mut Current<'_>,
    ) {
        let pragmas = &mut self.context.pragmas;
        match directive {
            Directive::PushPragma => self.input.save_pragma(pragma, pragmas.has(pragma)),
            Directive::PopPragma => {
                self.input
                    .restore_pragma(pragma)
                    .into_iter()
                    .for_each(|on| pragmas.set(pragma, on));
            }
            _ => pragmas.set(pragma, on),
        }
        let is_stacking = matches!(directive, Directive::PushPragma | Directive::PopPragma);
        if matches!(pragma, Pragma::NoList | Pragma::NoListCode) && (on || is_stacking) {
            line.role = ListingRole::Unlisted;
        }
        // It clears the total once, and does not stay in force.
        if pragmas.has(Pragma::ClearCycleTotal) {
            pragmas.set(Pragma::ClearCycleTotal, false);
            line.role = ListingRole::ClearsCycles;
        }
    }

    pub(super) fn named_pragma(&self, name: &[u8], line: &Current<'_>) -> Fallible<(Pragma, bool)> {
        Pragma::named(name).ok_or_else(|| {
            let (message, help) = Pragma::unknown(name);
            Mistake::error(line.operand(), message).with_any_help(help)
        })
    }

    /// ERROR and WARNING.
    pub(super) fn message(&mut self, directive: Directive, line: &mut Current<'_>) -> Fallible<()> {
        let text = line.cursor.rest();
        let message = match line.cursor.text(text) {
            [] => "the source stops here, and gives no reason".to_owned(),
            text => Quoted(text).to_string(),
        };
        if directive == Directive::Error {
            return Err(line.error(message));
        }
        self.context.warnings.push(Mistake::warning(Lint::User, line.operation, message));
        Ok(())
    }

    /// Under `pragma testmode`, a comment `;.E:` says that the line is meant to fail.
    pub(super) fn excuse_expected_error(&mut self, text: &[u8], place: Place) {
        if text.windows(4).any(|window| window == b";.E:") {
            self.mistakes.excuse(place);
        }
    }
}

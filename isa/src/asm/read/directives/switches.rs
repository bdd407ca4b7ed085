//! The directives that set pragmas, and ERROR and WARNING.

use crate::asm::expand::input::InputStack;
use crate::asm::mistake::{Fallible, Mistake};
use crate::asm::parse::keyword::Directive;
use crate::asm::pragma::Pragma;
use crate::asm::program::ListingRole;
use crate::asm::read::line::CurrentLine;
use crate::base::diagnostic::Lint;
use crate::base::name::Quoted;

/// PRAGMA, *PRAGMA, *PRAGMAPUSH and *PRAGMAPOP.
pub fn pragmas(
    directive: Directive,
    line: &mut CurrentLine<'_>,
    input: &mut InputStack,
) -> Fallible<()> {
    loop {
        let name = line.cursor.list_item();
        match named_pragma(line.text(name), line) {
            Ok((pragma, on)) => apply(directive, pragma, on, line, input),
            Err(error) if directive == Directive::Pragma => return Err(error),
            Err(_) => {}
        }
        if !line.cursor.eat(b',') {
            return Ok(());
        }
    }
}

fn apply(
    directive: Directive,
    pragma: Pragma,
    on: bool,
    line: &mut CurrentLine<'_>,
    input: &mut InputStack,
) {
    match directive {
        Directive::PushPragma => input.save_pragma(pragma),
        Directive::PopPragma => input.restore_pragma(pragma),
        _ => input.set_pragma(pragma, on),
    }
    let is_stacking = matches!(directive, Directive::PushPragma | Directive::PopPragma);
    if matches!(pragma, Pragma::NoList | Pragma::NoListCode) && (on || is_stacking) {
        line.effects.role = ListingRole::Unlisted;
    }
    // `cc` clears the total of cycles once, and does not stay in force.
    if input.pragmas().has(Pragma::ClearCycleTotal) {
        input.set_pragma(Pragma::ClearCycleTotal, false);
        line.effects.role = ListingRole::ClearsCycles;
    }
    // The line's own label is defined under the new pragmas.
    line.context.pragmas = input.pragmas();
}

pub fn named_pragma(name: &[u8], line: &CurrentLine<'_>) -> Fallible<(Pragma, bool)> {
    Pragma::named(name).ok_or_else(|| {
        let (message, help) = Pragma::unknown(name);
        Mistake::error(line.operand(), message).with_optional_help(help)
    })
}

/// ERROR and WARNING.
pub fn message(directive: Directive, line: &mut CurrentLine<'_>) -> Fallible<()> {
    let text = line.cursor.rest();
    let message = match line.text(text) {
        [] => "the source stops here, and gives no reason".to_owned(),
        text => Quoted(text).to_string(),
    };
    if directive == Directive::Error {
        return Err(line.error(message));
    }
    line.report(Mistake::warning(Lint::User, line.operation, message));
    Ok(())
}

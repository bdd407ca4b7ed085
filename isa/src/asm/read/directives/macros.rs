//! Defining macros, and calling them.

use crate::asm::expand::conditions::Conditions;
use crate::asm::expand::input::{InputStack, Opener};
use crate::asm::expand::macros::{Draft, Macro, Macros};
use crate::asm::mistake::{Fallible, Mistake};
use crate::asm::namespace::Namespace;
use crate::asm::parse::fields::Fields;
use crate::asm::parse::keyword::{Directive, Keyword};
use crate::asm::parse::strings;
use crate::asm::pragma::Pragma;
use crate::asm::program::ListingRole;
use crate::asm::read::line::CurrentLine;
use crate::asm::text::TextOrigin;
use crate::base::name::Name;

pub fn begin(
    line: &mut CurrentLine<'_>,
    macros: &mut Macros,
    input: &mut InputStack,
) -> Fallible<()> {
    line.effects.role = ListingRole::Definition;
    input.end_scope();
    let name = new_name(line, macros);
    macros.begin(match &name {
        Ok(name) => Draft::new(name.clone(), line.context.place, line.source.margin, line.cursor),
        // The body is still passed over, so that it causes no more errors.
        Err(_) => Draft::nameless(line.context.place),
    });
    name.map(drop)
}

fn new_name(line: &mut CurrentLine<'_>, macros: &Macros) -> Fallible<Name> {
    let span = line.take_label()?;
    let name = Name::new(line.text(span));
    match macros.find(name.as_bytes()) {
        Some(old) => Err(Mistake::error(span, format!("the macro `{name}` is already defined"))
            .with_related("it was first defined", old.place)),
        None => Ok(name),
    }
}

/// Handles a line between MACRO and ENDM. Blank lines are dropped, so they do not end a local scope
/// in the body.
pub fn body_line(
    line: &mut CurrentLine<'_>,
    fields: Fields,
    macros: &mut Macros,
    conditions: &Conditions,
    names: &Namespace,
) {
    line.effects.role =
        if conditions.are_skipping() { ListingRole::Skipped } else { ListingRole::Definition };
    let keyword = Keyword::find(line.text(line.operation), line.context.pragmas);
    if let Some(Keyword::Directive(Directive::EndMacro)) = keyword {
        macros.end();
    } else if let Some(draft) = macros.draft()
        && !fields.is_blank
        && !fields.is_margin_comment
    {
        draft.add_line(line.context.place, line.cursor, |name| {
            names.is_defined(name, &line.context)
        });
    }
    if macros.is_defining() || conditions.are_skipping() {
        line.label = None;
    }
}

pub fn call(
    definition: &Macro,
    line: &mut CurrentLine<'_>,
    input: &mut InputStack,
    conditions: &Conditions,
) -> Fallible<()> {
    line.effects.role = ListingRole::Call;
    if line.cursor.spaced && line.cursor.peek() == b';' {
        line.cursor.rest();
    }
    let arguments = strings::arguments(&mut line.cursor, line.context.pragmas.has(Pragma::Asm09));
    while let Some(warning) = definition.next_warning(arguments.len()) {
        line.report(warning);
    }
    let bytes = definition.expand(&arguments).map_err(|exceeded| line.abandon(exceeded))?;
    // A listing shows the name as the call spells it.
    let name = match line.options.transcript {
        true => Name::new(line.text(line.operation)),
        false => definition.name.clone(),
    };
    let origin = TextOrigin::Macro { name, body: definition.lines.clone() };
    let text = input.texts().child(line.context.place, bytes, origin, definition.margin);
    let opener =
        Opener::Macro { open_conditions: conditions.depth(), is_noexpand: definition.is_noexpand };
    input.open(text, opener, None).map_err(|exceeded| line.abandon(exceeded))
}

pub fn exit(input: &mut InputStack, conditions: &mut Conditions) {
    if let Some(depth) = input.exit_macro() {
        conditions.close_to(depth);
    }
}

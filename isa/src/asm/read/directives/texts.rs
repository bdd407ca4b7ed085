//! Directives that bring in files and strings, and END.

use std::rc::Rc;

use crate::asm::expand::include::{FileKind, FindError, Finder, FoundFile};
use crate::asm::expand::input::{InputStack, Opener};
use crate::asm::mistake::{Fallible, Mistake};
use crate::asm::namespace::Namespace;
use crate::asm::parse::cursor::{END, is_blank};
use crate::asm::parse::fields::Fields;
use crate::asm::parse::keyword::{Directive, Keyword};
use crate::asm::parse::strings::{self, Variables};
use crate::asm::pragma::{Pragma, Pragmas};
use crate::asm::program::ListingRole;
use crate::asm::read::emitter::Emitter;
use crate::asm::read::line::{CurrentLine, Progress};
use crate::asm::read::operands::{further_expression, item};
use crate::asm::statement::{IncludedBinary, Statement};
use crate::asm::text::{Margin, Span, TextOrigin};
use crate::asm::value::LazyValue;
use crate::base::diagnostic::Lint;
use crate::base::name::{Name, Quoted};
use crate::base::source::{self, folder_of};

pub fn include(
    line: &mut CurrentLine<'_>,
    input: &mut InputStack,
    finder: &mut Finder<'_>,
) -> Fallible<()> {
    let name = strings::quoted_or_bare(&mut line.cursor, b"");
    line.effects.role = ListingRole::Include;
    let Some(FoundFile { path, bytes, .. }) = find(name, FileKind::Text, line, input, finder)?
    else {
        return Ok(());
    };
    let origin =
        TextOrigin::File { written: Name::new(line.text(name)), path: source::shown(&path).into() };
    let text = input.texts().child(line.context.place, bytes, origin, Margin::Labels);
    input
        .open(text, Opener::Include, Some(folder_of(&path)))
        .map_err(|exceeded| line.abandon(exceeded))
}

/// Carries out INCLUDEBIN. Returns `None` if the file is missing and the purpose allows for that.
pub fn include_binary(
    line: &mut CurrentLine<'_>,
    names: &mut Namespace,
    input: &InputStack,
    finder: &mut Finder<'_>,
) -> Fallible<Option<Statement>> {
    let name = strings::quoted_or_bare(&mut line.cursor, b",");
    let start = further_expression(line, names)?.unwrap_or(LazyValue::ZERO);
    let length = further_expression(line, names)?;
    line.cursor.expect_operand_end()?;
    let found = find(name, FileKind::Binary, line, input, finder)?;
    Ok(found.map(|found| {
        Statement::Binary(Box::new(IncludedBinary { bytes: found.bytes, start, length }))
    }))
}

fn find(
    span: Span,
    kind: FileKind,
    line: &mut CurrentLine<'_>,
    input: &InputStack,
    finder: &mut Finder<'_>,
) -> Fallible<Option<FoundFile>> {
    let name = line.text(span);
    if name.is_empty() {
        return Err(Mistake::error(span, "expected the name of a file"));
    }
    let outcome = finder.find(name, &input.folder(), kind);
    line.effects.hides_source |= outcome.is_err() && kind == FileKind::Text;
    let error = match outcome {
        Ok(found) => {
            if found.other_case {
                let message = format!("the file is named `{}`", source::shown(&found.path));
                line.warn(Lint::IncludeCase, span, &message, "spell it in the same case");
            }
            return Ok(Some(found));
        }
        Err(FindError::AllowedMissing) => return Ok(None),
        Err(FindError::Missing(folders)) => {
            let folders: Vec<String> = (folders.iter())
                .map(|folder| format!("`{}`", Quoted(folder.as_os_str().as_encoded_bytes())))
                .collect();
            Mistake::error(span, format!("cannot find `{}`", Quoted(name)))
                .with_help(format!("it was sought in {}", folders.join(", ")))
        }
        Err(FindError::Unreadable(path, cause)) => {
            Mistake::error(span, format!("cannot read `{}`: {cause}", source::shown(&path)))
        }
    };
    if finder.must_succeed() {
        line.effects.progress = Progress::Abandoned;
    }
    Err(error)
}

pub fn include_string(
    line: &mut CurrentLine<'_>,
    input: &mut InputStack,
    variables: &Variables,
) -> Fallible<()> {
    line.effects.role = ListingRole::Include;
    if line.cursor.peek() == END {
        return Ok(());
    }
    let bytes = strings::interpolated(&mut line.cursor, variables)?;
    line.cursor.expect_operand_end()?;
    let text =
        input.texts().child(line.context.place, Rc::new(bytes), TextOrigin::String, Margin::Labels);
    input.open(text, Opener::Include, None).map_err(|exceeded| line.abandon(exceeded))
}

pub fn set_string(
    line: &mut CurrentLine<'_>,
    input: &mut InputStack,
    variables: &mut Variables,
) -> Fallible<()> {
    let name = line.cursor.take_while(|byte| byte != b'=' && !is_blank(byte));
    if name.is_empty() {
        return Err(line.cursor.expected("the name of a string"));
    }
    let text = match line.cursor.eat(b'=') {
        true => strings::interpolated(&mut line.cursor, variables)?,
        false => Vec::new(),
    };
    line.cursor.expect_operand_end()?;
    input.charge(0, text.len()).map_err(|exceeded| line.abandon(exceeded))?;
    variables.insert(Name::new(line.text(name)), text);
    Ok(())
}

pub fn end(
    line: &mut CurrentLine<'_>,
    names: &mut Namespace,
    input: &InputStack,
    emitter: &mut Emitter,
) -> Fallible<()> {
    let pragmas = line.context.pragmas;
    if pragmas.has(Pragma::M80Ext) && input.in_include() {
        return Ok(());
    }
    // Motorola's as9 goes on reading after END.
    if !pragmas.has(Pragma::Motorola) {
        line.effects.progress = Progress::Ended(line.context.place);
        if input.outer_remainders().any(|text| has_code(text, pragmas)) {
            let message = "this ends the whole source, so the lines after its include or macro \
                call are not read";
            let help = "to have them assembled, remove this line";
            line.warn(Lint::UnreadSource, line.operation, message, help);
        }
    }
    if matches!(line.cursor.peek(), END | b';') || line.context.makes_object {
        return Ok(());
    }
    match item(line, names).and_then(|entry| line.cursor.expect_operand_end().map(|()| entry)) {
        Ok(entry) => emitter.entry = Some((line.context.place, entry)),
        Err(error) if line.options.format.has_entry() => return Err(error),
        Err(_) => {}
    }
    Ok(())
}

/// Whether the text has a label or an operation before any END or Ctrl-Z. ENDC, ENDSECTION and
/// ignored directives do not count.
fn has_code(text: &[u8], pragmas: Pragmas) -> bool {
    use Directive::{End, EndIf, EndSection, Ignored};
    for line in
        text.split(|byte| b"\r\n".contains(byte)).take_while(|line| !line.starts_with(&[0x1A]))
    {
        let Fields { label, operation, .. } = Fields::split(line, pragmas);
        match operation.map(|word| Keyword::find(word.of(line), pragmas)) {
            Some(Some(Keyword::Directive(End))) => return false,
            Some(Some(Keyword::Directive(EndIf | EndSection | Ignored))) => {}
            None if label.is_none() => {}
            _ => return true,
        }
    }
    false
}

//! Detects macro parameters that are written as other assemblers write them. Here `&1` is a decimal
//! number and a parameter's name is a symbol, so such a macro may assemble to the wrong bytes.

use crate::asm::mistake::Mistake;
use crate::asm::parse::cursor::{Cursor, END, is_symbol_byte};
use crate::asm::text::{SourcePlace, Span};
use crate::base::diagnostic::Lint;
use crate::base::name::Quoted;
use crate::cpu::Register;

/// Text that may be a foreign parameter, with the number of the argument that it would stand for.
pub struct SuspectedParameter {
    pub argument: usize,
    pub warning: Mistake,
}

/// Searches a macro's body for the first use of each foreign parameter.
#[derive(Default)]
pub struct ForeignParameters {
    /// The names that are listed after the word MACRO.
    names: Vec<Vec<u8>>,
    /// Whether more words follow the list, as they would in a comment.
    may_be_comment: bool,
    pub suspects: Vec<SuspectedParameter>,
}

impl ForeignParameters {
    /// `header` is a cursor just after the word MACRO.
    pub fn new(mut header: Cursor<'_>) -> Self {
        let list = header.word().of(header.line);
        header.skip_blanks();
        let is_comment = matches!(list, [] | [b';' | b'*', ..]) || Register::named(list).is_some();
        let names = list.split(|&byte| byte == b',').filter(|_| !is_comment).take(9);
        let may_be_comment = !matches!(header.peek(), END | b';');
        Self { names: names.map(<[u8]>::to_vec).collect(), may_be_comment, suspects: Vec::new() }
    }

    /// Searches one line of the body. `operand` is a cursor at the start of its operand.
    pub fn note(
        &mut self,
        place: SourcePlace,
        mut operand: Cursor<'_>,
        is_defined: impl Fn(&[u8]) -> bool,
    ) {
        if operand.peek() == b';' {
            return;
        }
        let (line, operand) = (operand.line, operand.word());
        let mut named = self.named(line, operand);
        named.retain(|(span, _)| !(self.may_be_comment && is_defined(span.of(line))));
        for (span, argument) in numbered(line, operand).chain(named) {
            if self.suspects.iter().all(|it| it.argument != argument) {
                let message = format!("`{}` is no parameter of the macro", Quoted(span.of(line)));
                let help = format!("for argument {argument}, write `\\{argument}`");
                let warning = Mistake::warning(Lint::MacroParameter, span, message).with_help(help);
                self.suspects
                    .push(SuspectedParameter { argument, warning: warning.on_line(place) });
            }
        }
    }

    fn named(&self, line: &[u8], operand: Span) -> Vec<(Span, usize)> {
        let mut start = operand.start as usize;
        let named = operand.of(line).split(|&byte| !is_symbol_byte(byte)).filter_map(|word| {
            let span = Span::new(start, start + word.len());
            start += word.len() + 1;
            let index = self.names.iter().position(|name| !word.is_empty() && name == word)?;
            Some((span, index + 1))
        });
        named.collect()
    }
}

/// Finds each `&1` to `&9` up to the end of the operand, except where the `&` can be the operator.
fn numbered(line: &[u8], operand: Span) -> impl Iterator<Item = (Span, usize)> {
    (0..operand.end as usize).filter_map(move |at| match (&line[..at], &line[at..]) {
        (_, [b'&', _, b'0'..=b'9', ..]) => None,
        ([.., before], _)
            if at > operand.start as usize
                && (is_symbol_byte(*before) || b")&'".contains(before)) =>
        {
            None
        }
        (_, [b'&', digit @ b'1'..=b'9', ..]) => {
            Some((Span::new(at, at + 2), usize::from(digit - b'0')))
        }
        _ => None,
    })
}

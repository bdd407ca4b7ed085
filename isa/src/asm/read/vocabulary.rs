//! Looks up the word in the operation field, which may be a keyword, a macro or a structure.

use std::rc::Rc;

use crate::asm::expand::Stream;
use crate::asm::expand::macros::{Macro, Macros};
use crate::asm::parse::keyword::{Directive, Keyword};
use crate::asm::pragma::{Pragma, Pragmas};
use crate::asm::space::structures::{Structure, Structures};

pub enum WordMeaning {
    Keyword(Keyword),
    Call(Rc<Macro>),
    Instance(Rc<Structure>),
}

#[derive(Clone, Copy)]
pub struct Vocabulary<'a> {
    pub pragmas: Pragmas,
    pub macros: &'a Macros,
    structures: &'a Structures,
}

impl<'a> Vocabulary<'a> {
    pub fn of(stream: &'a Stream<'_>, structures: &'a Structures) -> Self {
        Self { pragmas: stream.input.pragmas(), macros: &stream.macros, structures }
    }

    pub fn find(self, word: &[u8]) -> Option<WordMeaning> {
        let pragmas = self.pragmas;
        if let [b'?', b'?', word @ ..] = word {
            return Keyword::find(word, pragmas).map(WordMeaning::Keyword);
        }
        let keyword = Keyword::find(word, pragmas);
        if let (Some(keyword), false) = (keyword, pragmas.has(Pragma::Shadow)) {
            return Some(WordMeaning::Keyword(keyword));
        }
        // as9 accepts NAME for NAM. In other source the word is far likelier to be a label, so it
        // is not in the table of keywords.
        if pragmas.has(Pragma::Motorola) && word.eq_ignore_ascii_case(b"name") {
            return Some(WordMeaning::Keyword(Keyword::Directive(Directive::Ignored)));
        }
        let call = self.macros.find(word).map(WordMeaning::Call);
        call.or(keyword.map(WordMeaning::Keyword))
            .or_else(|| self.structures.find(word).map(WordMeaning::Instance))
    }

    pub fn has(self, word: &[u8]) -> bool {
        self.find(word).is_some()
    }
}

//! Macro definitions, and the text that a call stands for.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use super::foreign::{ForeignParameters, SuspectedParameter};
use super::input::LimitExceeded;
use crate::asm::mistake::Mistake;
use crate::asm::parse::cursor::Cursor;
use crate::asm::parse::keyword::Keyword;
use crate::asm::text::{Margin, SourcePlace, Span};
use crate::base::diagnostic::Lint;
use crate::base::limits;
use crate::base::name::{Name, Quoted};

/// A placeholder in a macro's body, which each call fills in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Parameter {
    /// Argument 0 is the macro's name.
    Argument(usize),
    Length(usize),
    Count,
    All,
}

/// The parameter at the start of `text`, and how many bytes spell it.
fn parameter(text: &[u8]) -> Option<(Parameter, usize)> {
    let index = |digit: u8| usize::from(digit - b'0');
    let braced = |skip: usize| {
        let digits = text[skip..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        let number = str::from_utf8(&text[skip..skip + digits]).ok()?.parse().ok()?;
        (text.get(skip + digits) == Some(&b'}')).then_some((number, skip + digits + 1))
    };
    Some(match *text {
        [b'\\', digit @ b'0'..=b'9', ..] => (Parameter::Argument(index(digit)), 2),
        [b'\\', b'l' | b'L', digit @ b'0'..=b'9', ..] => (Parameter::Length(index(digit)), 3),
        [b'\\', b'#', ..] => (Parameter::Count, 2),
        [b'\\', b'*', ..] => (Parameter::All, 2),
        [b'{', b'l' | b'L', ..] => braced(2).map(|(n, length)| (Parameter::Length(n), length))?,
        [b'{', ..] => braced(1).map(|(n, length)| (Parameter::Argument(n), length))?,
        _ => return None,
    })
}

/// A macro whose ENDM is still to come.
pub struct Draft {
    /// The macro's name, or `None` if the body is only being skipped.
    name: Option<Name>,
    place: SourcePlace,
    foreign: ForeignParameters,
    margin: Margin,
    is_noexpand: bool,
    text: Vec<u8>,
    parameters: Vec<(usize, Parameter)>,
    lines: Vec<SourcePlace>,
}

impl Draft {
    /// Starts a definition whose body is only to be skipped.
    pub fn nameless(place: SourcePlace) -> Self {
        Self {
            name: None,
            place,
            foreign: ForeignParameters::default(),
            margin: Margin::Labels,
            is_noexpand: false,
            text: Vec::new(),
            parameters: Vec::new(),
            lines: Vec::new(),
        }
    }

    /// `header` is a cursor just after the word MACRO.
    pub fn new(name: Name, place: SourcePlace, margin: Margin, mut header: Cursor<'_>) -> Self {
        let foreign = ForeignParameters::new(header);
        let is_noexpand = header.word().of(header.line).eq_ignore_ascii_case(b"noexpand");
        Self { name: Some(name), foreign, margin, is_noexpand, ..Self::nameless(place) }
    }

    /// Adds a line to the body. `operand` is a cursor at the start of its operand.
    pub fn add_line(
        &mut self,
        place: SourcePlace,
        operand: Cursor<'_>,
        is_defined: impl Fn(&[u8]) -> bool,
    ) {
        if self.name.is_none() {
            return;
        }
        self.foreign.note(place, operand, is_defined);
        let mut line = operand.line;
        while let [byte, rest @ ..] = line {
            if let Some((parameter, length)) = parameter(line) {
                self.parameters.push((self.text.len(), parameter));
                line = &line[length..];
            } else {
                self.text.push(*byte);
                line = rest;
            }
        }
        self.text.push(b'\n');
        self.lines.push(place);
    }
}

pub struct Macro {
    pub name: Name,
    pub place: SourcePlace,
    pub margin: Margin,
    /// Whether a listing shows the call in place of the expansion.
    pub is_noexpand: bool,
    pub lines: Rc<[SourcePlace]>,
    /// The body without its parameters.
    text: Rc<Vec<u8>>,
    /// Each parameter and the offset in `text` where it goes.
    parameters: Vec<(usize, Parameter)>,
    /// Suspected foreign parameters, for those arguments that the body does not otherwise use.
    suspects: RefCell<Vec<SuspectedParameter>>,
}

impl Macro {
    /// Takes the next warning about a foreign parameter for which the call has an argument. Each
    /// warning is given once.
    pub fn next_warning(&self, arguments: usize) -> Option<Mistake> {
        let mut suspects = self.suspects.borrow_mut();
        let index = suspects.iter().position(|it| it.argument <= arguments)?;
        Some(suspects.remove(index).warning)
    }

    pub fn expand(&self, arguments: &[Vec<u8>]) -> Result<Rc<Vec<u8>>, LimitExceeded> {
        if self.parameters.is_empty() {
            return Ok(Rc::clone(&self.text));
        }
        let argument = |index: usize| match index.checked_sub(1) {
            None => self.name.as_bytes(),
            Some(index) => arguments.get(index).map_or(&[][..], Vec::as_slice),
        };
        let (mut out, mut copied) = (Vec::with_capacity(self.text.len() + 16), 0);
        for &(offset, parameter) in &self.parameters {
            out.extend_from_slice(&self.text[copied..offset]);
            copied = offset;
            match parameter {
                Parameter::Argument(index) => out.extend_from_slice(argument(index)),
                Parameter::Length(index) => {
                    out.extend_from_slice(argument(index).len().to_string().as_bytes())
                }
                Parameter::Count => out.extend_from_slice(arguments.len().to_string().as_bytes()),
                Parameter::All => out.extend_from_slice(&arguments.join(&b',')),
            }
            if out.len() > limits::SOURCE_BYTES {
                return Err(LimitExceeded::Bytes);
            }
        }
        out.extend_from_slice(&self.text[copied..]);
        Ok(Rc::new(out))
    }
}

#[derive(Default)]
pub struct Macros {
    /// The macros, by their names in lower case.
    defined: HashMap<Name, Rc<Macro>>,
    /// The names as they were written, in order of definition, for suggestions.
    names: Vec<Name>,
    draft: Option<Draft>,
    /// The macros that are named like instructions or directives. Each is removed once it has been
    /// warned about.
    shadowed: Vec<(Name, SourcePlace)>,
}

impl Macros {
    pub fn find(&self, name: &[u8]) -> Option<Rc<Macro>> {
        if self.defined.is_empty() {
            return None;
        }
        self.defined.get(name.to_ascii_lowercase().as_slice()).cloned()
    }

    pub fn names(&self) -> impl Iterator<Item = &[u8]> {
        self.names.iter().map(Name::as_bytes)
    }

    pub fn is_defining(&self) -> bool {
        self.draft.is_some()
    }

    pub fn unclosed(&self) -> Option<SourcePlace> {
        self.draft.as_ref().map(|draft| draft.place)
    }

    pub fn begin(&mut self, draft: Draft) {
        if let Some(name) = &draft.name
            && Keyword::find_ignoring_pragmas(name.as_bytes()).is_some()
        {
            self.shadowed.push((name.clone(), draft.place));
        }
        self.draft = Some(draft);
    }

    pub fn draft(&mut self) -> Option<&mut Draft> {
        self.draft.as_mut()
    }

    pub fn end(&mut self) {
        let Some(Draft {
            name: Some(name),
            place,
            foreign,
            margin,
            is_noexpand,
            text,
            parameters,
            lines,
        }) = self.draft.take()
        else {
            return;
        };
        let is_used = |argument| {
            parameters
                .iter()
                .any(|&(_, it)| it == Parameter::Argument(argument) || it == Parameter::All)
        };
        let mut suspects = foreign.suspects;
        suspects.retain(|it| !is_used(it.argument));
        self.names.push(name.clone());
        let key = Name::new(name.as_bytes().to_ascii_lowercase());
        let (text, lines, suspects) = (Rc::new(text), lines.into(), RefCell::new(suspects));
        let definition =
            Macro { name, place, margin, is_noexpand, lines, text, parameters, suspects };
        self.defined.insert(key, Rc::new(definition));
    }

    /// A warning about a word at `span` that has been taken as a keyword, if it names a macro too.
    pub fn check_keyword(&mut self, line: &[u8], span: Span) -> Option<Mistake> {
        if self.shadowed.is_empty() {
            return None;
        }
        let word = span.of(line);
        let index =
            self.shadowed.iter().position(|it| it.0.as_bytes().eq_ignore_ascii_case(word))?;
        let (name, (_, place)) = (Quoted(word), self.shadowed.swap_remove(index));
        let message = format!("this is the assembler's own `{name}`, and not the macro");
        let warning = Mistake::warning(Lint::ShadowedMacro, span, message);
        let help = "rename the macro, or let it win with `pragma shadow`";
        Some(warning.with_related("the macro is", place).with_help(help))
    }
}

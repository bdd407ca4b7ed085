//! Macro definitions, and the text that a call stands for.

use std::cell::RefCell;
use std::rc::Rc;

use super::Excess;
use super::foreign::{ForeignParameters, Suspect};
use crate::asm::text::{Margin, Place};
use crate::limits;
use crate::name::Name;
use crate::table::Table;

/// What a call puts into the body.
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
    /// `None` if the body is only being passed over.
    pub name: Option<Name>,
    pub place: Place,
    pub foreign: ForeignParameters,
    margin: Margin,
    is_noexpand: bool,
    text: Vec<u8>,
    parameters: Vec<(usize, Parameter)>,
    lines: Vec<Place>,
}

impl Draft {
    pub fn new(name: Option<Name>, place: Place, margin: Margin, is_noexpand: bool) -> Self {
        let (foreign, text, parameters, lines) = Default::default();
        Self { name, place, foreign, margin, is_noexpand, text, parameters, lines }
    }

    pub fn add_line(&mut self, place: Place, mut line: &[u8]) {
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
    pub place: Place,
    pub margin: Margin,
    /// A listing shows the call in place of the expansion.
    pub is_noexpand: bool,
    pub lines: Rc<[Place]>,
    /// The body without its parameters.
    text: Rc<Vec<u8>>,
    /// Each parameter and the offset in `text` where it goes.
    parameters: Vec<(usize, Parameter)>,
    /// Only for arguments that the body has no parameter for.
    suspects: RefCell<Vec<Suspect>>,
}

impl Macro {
    /// The foreign parameters that a call with this many arguments bears out. Each is given once.
    pub fn take_suspects(&self, arguments: usize) -> Vec<Suspect> {
        self.suspects.borrow_mut().extract_if(.., |it| it.argument <= arguments).collect()
    }

    pub fn expand(&self, arguments: &[Vec<u8>]) -> Result<Rc<Vec<u8>>, Excess> {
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
                Parameter::Length(index) => out.extend(argument(index).len().to_string().bytes()),
                Parameter::Count => out.extend(arguments.len().to_string().bytes()),
                Parameter::All => out.extend(arguments.join(&b',')),
            }
            if out.len() > limits::SOURCE_BYTES {
                return Err(Excess::Bytes);
            }
        }
        out.extend_from_slice(&self.text[copied..]);
        Ok(Rc::new(out))
    }
}

/// The macros, by their names in lower case.
#[derive(Default)]
pub struct Macros(Table<Rc<Macro>>);

impl Macros {
    pub fn find(&self, name: &[u8]) -> Option<Rc<Macro>> {
        if self.0.is_empty() { None } else { self.0.get(&name.to_ascii_lowercase()).cloned() }
    }

    pub fn names(&self) -> impl Iterator<Item = &[u8]> {
        self.0.iter().map(|(_, definition)| definition.name.as_bytes())
    }

    pub fn define(&mut self, draft: Draft) {
        let Draft {
            name: Some(name),
            place,
            foreign,
            margin,
            is_noexpand,
            text,
            parameters,
            lines,
        } = draft
        else {
            return;
        };
        let (key, text, lines) =
            (Name::new(name.as_bytes().to_ascii_lowercase()), Rc::new(text), lines.into());
        let is_used = |argument| {
            parameters
                .iter()
                .any(|&(_, it)| it == Parameter::Argument(argument) || it == Parameter::All)
        };
        let suspects =
            RefCell::new(foreign.suspects.into_iter().filter(|it| !is_used(it.argument)).collect());
        self.0.set(
            &key,
            Rc::new(Macro { name, place, margin, is_noexpand, lines, text, parameters, suspects }),
        );
    }
}

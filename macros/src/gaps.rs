//! The lines without tokens that stand among bare lines.
//!
//! A blank line ends the scope of local labels and a comment does not, but tokens show neither.

use asm6809_isa::asm::is_operation;
use asm6809_isa::base::source::{Content, Files, InlineLine};
use asm6809_isa::driver::request::{Input, Request};
use asm6809_isa::driver::rust;
use proc_macro2::Span;
use syn::{Error, Result};

use crate::arguments::Arguments;
use crate::excerpt::Excerpt;
use crate::lexeme::Lexeme;

/// What to take a gap for when its text cannot be found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Guess {
    Blank,
    Comment,
}

pub struct Gaps {
    guess: Guess,
    /// The token after the first gap that was guessed.
    pub first_guessed: Option<Span>,
}

impl Gaps {
    pub fn new(guess: Guess) -> Self {
        Self { guess, first_guessed: None }
    }

    /// The numbers of the lines that follow a gap with a blank line in it. `enclosure` covers the
    /// lexemes, if any span does.
    pub fn after_blanks(&mut self, lexemes: &[Lexeme], enclosure: Option<Span>) -> Vec<usize> {
        let mut gaps = Vec::new();
        let mut rest = lexemes;
        // The macro runs unoptimised, and this goes over every lexeme.
        while let [above, below, ..] = rest {
            if below.line > above.line + 1 {
                gaps.push((above, below));
            }
            rest = &rest[1..];
        }
        let Some((_, first)) = gaps.first() else { return Vec::new() };
        let fits = |text: &Excerpt| {
            // A fragment from another macro has the place of its `$name`.
            let holds = |it: &Lexeme| {
                text.holds(&it.text, it.line, it.column) || text.holds("$", it.line, it.column)
            };
            gaps.iter().all(|(above, below)| holds(above) && holds(below))
        };
        let text = (enclosure.and_then(Excerpt::covered_by).filter(fits))
            .or_else(|| rust_file_at(first.span).filter(fits));
        if text.is_none() {
            self.first_guessed.get_or_insert(first.span);
        }
        let is_blank = |number| match &text {
            Some(text) => text.line(number).is_some_and(|line| line.trim().is_empty()),
            None => self.guess == Guess::Blank,
        };
        gaps.retain(|(above, below)| (above.line + 1..below.line).any(is_blank));
        gaps.iter().map(|(_, below)| below.line).collect()
    }
}

/// The file that a span names, unless that is Markdown, which may hold one doc test at the lines
/// that rustc gives to another much like it.
fn rust_file_at(span: Span) -> Option<Excerpt> {
    span.unwrap().file().ends_with(".rs").then(|| Excerpt::file_at(span)).flatten()
}

/// Chooses between the arguments as they were read with each [`Guess`].
///
/// If only one reading assembles, it has just one definition in sight of each use of a local label,
/// and any other that assembled would have the same. That is not so for a symbol that may be
/// missing or be defined twice, as in a condition or with SET.
pub fn settle(blank: Arguments, comment: Arguments, files: &mut dyn Files) -> Result<Arguments> {
    let outcomes = [&blank, &comment].map(|it| match it.request.run(files) {
        Ok(product) => Ok(rust::module_items(&product).0),
        Err(errors) => Err(errors.to_string()),
    });
    let refusal = refusal(blank.gaps.first_guessed.unwrap_or_else(Span::call_site));
    match outcomes {
        [one, other] if one == other => Ok(blank),
        _ if inline_lines(&blank.request).any(tests_or_sets_a_local) => Err(refusal),
        [Ok(_), Err(_)] => Ok(blank),
        [Err(_), Ok(_)] => Ok(comment),
        _ => Err(refusal),
    }
}

/// The message names the place, since rustc points at the outermost call of a foreign macro.
fn refusal(after_gap: Span) -> Error {
    let (file, line) = (after_gap.unwrap().file(), after_gap.unwrap().line());
    let message = format!(
        "a blank line ends the scope of local labels and a comment does not, but `{file}` cannot \
         be read to see which stands above line {line}\n \
         = help: put the source in a string, with its comments after `;`"
    );
    Error::new(after_gap, message)
}

fn inline_lines(request: &Request) -> impl Iterator<Item = &InlineLine> {
    let units = request.inputs.iter().filter_map(|input| match input {
        Input::Unit(unit) => Some(unit),
        Input::File(..) => None,
    });
    let sources = units.chain([&request.main]).flat_map(|unit| &unit.sources);
    sources.flat_map(|source| match &source.content {
        Content::Inline(inline) => &inline.lines[..],
        Content::File(_) => &[],
    })
}

fn tests_or_sets_a_local(line: &InlineLine) -> bool {
    let text = String::from_utf8_lossy(&line.text).to_ascii_lowercase();
    let code = text.split(';').next().unwrap_or_default();
    let words = || {
        code.split(|c: char| !c.is_alphanumeric() && !"_.$?@".contains(c))
            .filter(|it| !it.is_empty())
    };
    let is_directive = |word: &str| {
        let name = word.trim_start_matches('.');
        is_operation(word) && (name.starts_with("if") || name == "set")
    };
    // A `$` at the start is that of a number.
    let is_local = |word: &str| word.trim_start_matches('$').contains(['$', '?', '@']);
    words().take(2).any(is_directive) && words().any(is_local)
}

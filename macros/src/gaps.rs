//! The lines without tokens that stand among bare lines.
//!
//! A blank line ends the scope of local labels and a comment does not, but tokens show neither.

use asm6809_isa::base::source::Files;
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

/// A Markdown file may hold one doc test at the lines that rustc gives to another much like it.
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
    let refusal = Error::new(blank.gaps.first_guessed.unwrap_or_else(Span::call_site), MESSAGE);
    match outcomes {
        [one, other] if one == other => Ok(blank),
        _ if blank.anchors.bare_blocks().any(|it| tests_or_sets_a_local(it)) => Err(refusal),
        [Ok(_), Err(_)] => Ok(blank),
        [Err(_), Ok(_)] => Ok(comment),
        _ => Err(refusal),
    }
}

const MESSAGE: &str = "the scope of local labels depends on which of these lines are blank and which \
    are comments, and their Rust file cannot be read\n \
    = help: put the source in a string, which keeps its blank lines and takes comments after `;`";

fn tests_or_sets_a_local(lexemes: &[Lexeme]) -> bool {
    let is_directive = |lexeme: &Lexeme| {
        let word = lexeme.text.to_ascii_lowercase();
        word.starts_with("if") || word == "set"
    };
    let is_local = |pair: &[Lexeme]| match pair[1].text.as_str() {
        "@" | "?" => true,
        // After a blank or a sign, `$` starts a number.
        "$" => pair[0].end == pair[1].column && pair[0].text.ends_with(char::is_alphanumeric),
        _ => ["@", "?"].contains(&pair[0].text.as_str()),
    };
    let mut lines = lexemes.chunk_by(|one, other| one.line == other.line);
    lines.any(|line| line.iter().any(is_directive) && line.windows(2).any(is_local))
}

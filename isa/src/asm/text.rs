//! The source map: every text that the assembler reads, and places in those texts.

use std::num::NonZeroU32;
use std::rc::Rc;

use crate::base::diagnostic::{Location, Note};
use crate::base::name::Name;
use crate::base::source::line_bounds;

/// A range of bytes within one line.
///
/// Every token is a span, so `new` and `of` are inlined even in an unoptimised build.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    #[inline(always)]
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    #[inline(always)]
    pub fn of(self, line: &[u8]) -> &[u8] {
        &line[self.start as usize..self.end as usize]
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TextId(NonZeroU32);

/// One line of one text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SourcePlace {
    pub text: TextId,
    /// The number of the line within its text, counted from 1.
    pub line: u32,
    /// The offset of the line's first byte.
    pub start: u32,
    /// How many lines were read before this one, in all texts.
    pub order: u32,
}

/// What a word at the very start of a line may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Margin {
    /// In a file, the word is always a label.
    Labels,
    /// Inline source laid out like a file, with every instruction past the margin.
    MostlyLabels,
    /// Inline source with instructions at the margin.
    Operations,
}

pub enum TextOrigin {
    File {
        /// The file's name as the source spelled it, for listings.
        #[cfg_attr(not(feature = "reports"), expect(dead_code))]
        written: Name,
        /// The path at which the file was found, for messages.
        path: Rc<str>,
    },
    /// Text inside a Rust file, with the line and column there of each of its lines.
    Inline { file: Rc<str>, starts: Vec<(u32, u32)> },
    /// One expansion, line for line with the macro's body.
    Macro { name: Name, body: Rc<[SourcePlace]> },
    /// The operand of INCLUDESTR.
    String,
}

impl TextOrigin {
    /// The text of a note that points at the line that included or expanded this text.
    fn describe(&self) -> String {
        match self {
            Self::Macro { name, .. } => format!("in the macro `{name}`, called"),
            Self::String => "in the text of `includestr`".to_owned(),
            Self::File { .. } | Self::Inline { .. } => "in a file included".to_owned(),
        }
    }
}

pub struct Text {
    pub bytes: Rc<Vec<u8>>,
    pub origin: TextOrigin,
    /// The line that included or expanded this text.
    pub parent: Option<SourcePlace>,
    pub margin: Margin,
    pub tag: usize,
}

/// Where a line stands in a file that the user can open.
pub struct Position<'a> {
    pub file: &'a str,
    pub line: u32,
    /// The columns before the line's first byte. Only inline source has any.
    indent: Option<u32>,
    tag: usize,
}

#[derive(Default)]
pub struct Texts(Vec<Text>);

impl Texts {
    pub fn add(&mut self, text: Text) -> TextId {
        let id = TextId(NonZeroU32::MIN.saturating_add(self.0.len() as u32));
        self.0.push(text);
        id
    }

    /// A text that the line at `parent` brings in.
    pub fn child(
        &self,
        parent: SourcePlace,
        bytes: Rc<Vec<u8>>,
        origin: TextOrigin,
        margin: Margin,
    ) -> Text {
        Text { bytes, origin, parent: Some(parent), margin, tag: self.get(parent.text).tag }
    }

    pub fn get(&self, id: TextId) -> &Text {
        &self.0[id.0.get() as usize - 1]
    }

    pub fn line(&self, place: SourcePlace) -> &[u8] {
        let (bytes, start) = (&self.get(place.text).bytes, place.start as usize);
        &bytes[start..line_bounds(bytes, start).0]
    }

    /// The line from its first word through `operand`.
    pub fn statement(&self, place: SourcePlace, operand: Span) -> &[u8] {
        let start = place.start as usize;
        self.get(place.text).bytes[start..start + operand.end as usize].trim_ascii_start()
    }

    pub fn statement_span(&self, place: SourcePlace, operand: Span) -> Span {
        Span { start: operand.end - self.statement(place, operand).len() as u32, ..operand }
    }

    /// Finds a line in the user's files. A line of a macro expansion is found in the macro's
    /// definition.
    pub fn position(&self, mut place: SourcePlace) -> Position<'_> {
        loop {
            let (text, index) = (self.get(place.text), place.line as usize - 1);
            let (file, line, indent) = match (&text.origin, text.parent) {
                (TextOrigin::File { path, .. }, _) => (&**path, place.line, None),
                (TextOrigin::Inline { file, starts }, _) => {
                    let (line, column) = starts[index.min(starts.len() - 1)];
                    (&**file, line, Some(column - 1))
                }
                (TextOrigin::Macro { body, .. }, _) => {
                    place = body[index.min(body.len() - 1)];
                    continue;
                }
                (TextOrigin::String, Some(parent)) => {
                    place = parent;
                    continue;
                }
                (TextOrigin::String, None) => ("", place.line, None),
            };
            return Position { file, line, indent, tag: text.tag };
        }
    }

    /// Whether two places are one line of a file, read twice.
    pub fn is_same_line(&self, one: SourcePlace, other: SourcePlace) -> bool {
        let (one, other) = (self.position(one), self.position(other));
        (one.file, one.line, one.indent) == (other.file, other.line, other.indent)
    }

    pub fn locate(&self, place: SourcePlace, span: Span) -> Location {
        let Position { file, line, indent, tag } = self.position(place);
        let (start, end) = (span.start as usize, span.end as usize);
        let mut location = Location::new(file, line, self.line(place), start, end);
        location.column += indent.unwrap_or(0);
        let verbatim = matches!(self.get(place.text).origin, TextOrigin::Inline { .. });
        Location { tag, inline: verbatim, ..location }
    }

    /// Points at all of a line but its indent.
    pub fn locate_line(&self, place: SourcePlace) -> Location {
        let line = self.line(place);
        self.locate(place, Span::new(line.len() - line.trim_ascii_start().len(), line.len()))
    }

    /// The macro calls and includes that led to `place`, innermost first.
    pub fn backtrace(&self, place: SourcePlace) -> Vec<Note> {
        const KEPT_AT_EACH_END: usize = 4;
        let (mut notes, depth) = (Vec::new(), self.depth(place));
        let left_out = match depth.saturating_sub(2 * KEPT_AT_EACH_END) {
            0 | 1 => 0..0,
            count => KEPT_AT_EACH_END..KEPT_AT_EACH_END + count,
        };
        let (mut text, mut step) = (self.get(place.text), 0);
        while let Some(parent) = text.parent {
            if !left_out.contains(&step) {
                notes.push(Note {
                    text: text.origin.describe(),
                    location: Some(self.locate_line(parent)),
                });
            } else if step == left_out.start {
                notes.push(Note {
                    text: format!("and so on, {} more times", left_out.len()),
                    location: None,
                });
            }
            (text, step) = (self.get(parent.text), step + 1);
        }
        notes
    }

    fn depth(&self, place: SourcePlace) -> usize {
        let parent = |place: &SourcePlace| self.get(place.text).parent;
        std::iter::successors(parent(&place), parent).count()
    }
}

//! The stack of open texts, with the local scope and the pragmas that hold in it.

use std::path::Path;
use std::rc::Rc;

use crate::asm::pragma::{Pragma, Pragmas};
use crate::asm::symbol::Scope;
use crate::asm::text::{Margin, SourcePlace, Text, TextId, Texts};
use crate::base::limits;
use crate::base::source::line_bounds;

/// What caused a text to be read.
#[derive(Clone, Copy)]
pub enum Opener {
    Options,
    Include,
    Macro {
        /// How many conditions were open at the call.
        open_conditions: usize,
        /// Whether a listing shows the call in place of the expansion.
        is_noexpand: bool,
    },
}

/// A text that is being read.
struct Frame {
    text: TextId,
    bytes: Rc<Vec<u8>>,
    margin: Margin,
    next: usize,
    line: u32,
    opener: Opener,
    /// The folder in which the text's includes are sought first.
    folder: Rc<Path>,
    /// The local scope of the line that opened the text.
    outer_scope: Scope,
    is_noexpand: bool,
    saved_pragmas: Vec<(Pragma, bool)>,
}

/// One line of source. It shares ownership of its text, so that more texts can be opened while it
/// is in use.
pub struct SourceLine {
    bytes: Rc<Vec<u8>>,
    end: usize,
    pub place: SourcePlace,
    pub margin: Margin,
    pub pragmas: Pragmas,
    pub scope: Scope,
    /// Whether this line or an earlier one has the line number 0 or 1, which may be meant as a
    /// numeric label.
    pub follows_numbered_line: bool,
    pub is_noexpand: bool,
}

impl SourceLine {
    #[inline(always)]
    pub fn text(&self) -> &[u8] {
        &self.bytes[self.place.start as usize..self.end]
    }

    /// The rest of the text, from the start of this line.
    pub fn remainder(&self) -> &[u8] {
        &self.bytes[self.place.start as usize..]
    }
}

/// A limit that the source has passed.
#[derive(Clone, Copy, Debug)]
pub enum LimitExceeded {
    IncludeDepth,
    MacroDepth,
    LineLength,
    Lines,
    Bytes,
    Output,
}

impl LimitExceeded {
    pub fn message(self) -> &'static str {
        match self {
            Self::IncludeDepth => "includes are nested deeper than the limit of 200",
            Self::MacroDepth => "macro calls are nested deeper than the limit of 4,096",
            Self::LineLength => "a line is longer than the limit of 1 MiB",
            Self::Lines => "the source expands to more than the limit of 2 million lines",
            Self::Bytes => "the source expands to more than the limit of 64 MiB",
            Self::Output => limits::OUTPUT_EXCEEDED,
        }
    }
}

pub struct InputStack {
    texts: Texts,
    frames: Vec<Frame>,
    open_macros: usize,
    lines_read: u32,
    lines_charged: usize,
    bytes_charged: usize,
    pragmas: Pragmas,
    scope: Scope,
    last_scope: u32,
    has_numbered_line: bool,
}

impl InputStack {
    pub fn new(pragmas: Pragmas) -> Self {
        Self {
            texts: Texts::default(),
            frames: Vec::new(),
            open_macros: 0,
            lines_read: 0,
            lines_charged: 0,
            bytes_charged: 0,
            pragmas,
            scope: Scope::FIRST,
            last_scope: 0,
            has_numbered_line: false,
        }
    }

    /// Every text that has been opened.
    pub fn texts(&self) -> &Texts {
        &self.texts
    }

    pub fn into_texts(self) -> Texts {
        self.texts
    }

    /// Makes `text` the source of the next lines. Without a folder, it keeps the current one.
    pub fn open(
        &mut self,
        text: Text,
        opener: Opener,
        folder: Option<&Path>,
    ) -> Result<(), LimitExceeded> {
        self.charge(0, text.bytes.len())?;
        let mut is_noexpand = self.frames.last().is_some_and(|outer| outer.is_noexpand);
        let outer_scope = self.scope;
        match opener {
            Opener::Macro { .. } if self.open_macros == limits::MACRO_DEPTH => {
                return Err(LimitExceeded::MacroDepth);
            }
            Opener::Macro { is_noexpand: this, .. } => {
                self.open_macros += 1;
                self.end_scope();
                is_noexpand |= this;
            }
            _ if self.frames.len() - self.open_macros > limits::INCLUDE_DEPTH => {
                return Err(LimitExceeded::IncludeDepth);
            }
            Opener::Options | Opener::Include => {}
        }
        let frame = Frame {
            bytes: Rc::clone(&text.bytes),
            margin: text.margin,
            text: self.texts.add(text),
            next: 0,
            line: 0,
            opener,
            folder: folder.map_or_else(|| self.folder(), Rc::from),
            outer_scope,
            is_noexpand,
            saved_pragmas: Vec::new(),
        };
        self.frames.push(frame);
        Ok(())
    }

    /// Counts a line that has been read against the limits.
    pub fn charge_line(&mut self, text: &[u8]) -> Result<(), LimitExceeded> {
        match self.charge(1, 0) {
            _ if text.len() > limits::LINE_BYTES => Err(LimitExceeded::LineLength),
            outcome => outcome,
        }
    }

    /// Counts generated lines and bytes against the limits.
    pub fn charge(&mut self, lines: usize, bytes: usize) -> Result<(), LimitExceeded> {
        self.lines_charged += lines;
        self.bytes_charged += bytes;
        if self.lines_charged > limits::LINES {
            return Err(LimitExceeded::Lines);
        }
        if self.bytes_charged > limits::SOURCE_BYTES { Err(LimitExceeded::Bytes) } else { Ok(()) }
    }

    pub fn next_line(&mut self) -> Option<SourceLine> {
        loop {
            let frame = self.frames.last_mut()?;
            let (bytes, start) = (frame.bytes.as_slice(), frame.next);
            if start >= bytes.len() {
                self.close();
                continue;
            }
            let (end, next) = line_bounds(bytes, start);
            self.has_numbered_line |= matches!(bytes[start], b'0' | b'1')
                && (start + 1 == end || matches!(bytes[start + 1], b' ' | b'\t'));
            frame.next = next;
            frame.line += 1;
            let order = self.lines_read;
            self.lines_read += 1;
            return Some(SourceLine {
                bytes: Rc::clone(&frame.bytes),
                end,
                place: SourcePlace {
                    text: frame.text,
                    line: frame.line,
                    start: start as u32,
                    order,
                },
                margin: frame.margin,
                pragmas: self.pragmas,
                scope: self.scope,
                follows_numbered_line: self.has_numbered_line,
                is_noexpand: frame.is_noexpand,
            });
        }
    }

    /// Leaves the innermost text.
    pub fn close(&mut self) -> Option<Opener> {
        let frame = self.frames.pop()?;
        if let Opener::Macro { .. } = frame.opener {
            self.open_macros -= 1;
            self.scope = frame.outer_scope;
        }
        Some(frame.opener)
    }

    /// Leaves the innermost macro, if any, and says how many conditions were open at its call.
    pub fn exit_macro(&mut self) -> Option<usize> {
        while self.open_macros > 0 {
            if let Opener::Macro { open_conditions, .. } = self.close()? {
                return Some(open_conditions);
            }
        }
        None
    }

    /// What is still to be read of each text around the innermost.
    pub fn outer_remainders(&self) -> impl Iterator<Item = &[u8]> {
        self.frames.iter().rev().skip(1).filter_map(|frame| frame.bytes.get(frame.next..))
    }

    pub fn in_include(&self) -> bool {
        self.frames.iter().any(|frame| matches!(frame.opener, Opener::Include))
    }

    pub fn folder(&self) -> Rc<Path> {
        self.frames.last().map_or_else(|| Rc::from(Path::new(".")), |frame| frame.folder.clone())
    }

    /// Starts a new local scope, from which the earlier local labels are not visible.
    pub fn end_scope(&mut self) {
        self.last_scope += 1;
        self.scope = Scope(self.last_scope);
    }

    pub fn pragmas(&self) -> Pragmas {
        self.pragmas
    }

    pub fn set_pragma(&mut self, pragma: Pragma, on: bool) {
        self.pragmas.set(pragma, on);
    }

    /// Saves the state of a pragma, on a stack that belongs to the innermost text.
    pub fn save_pragma(&mut self, pragma: Pragma) {
        if let Some(frame) = self.frames.last_mut() {
            frame.saved_pragmas.push((pragma, self.pragmas.has(pragma)));
        }
    }

    pub fn restore_pragma(&mut self, pragma: Pragma) {
        if let Some(Frame { saved_pragmas, .. }) = self.frames.last_mut()
            && let Some(index) = saved_pragmas.iter().rposition(|&(other, _)| other == pragma)
        {
            self.pragmas.set(pragma, saved_pragmas.remove(index).1);
        }
    }
}

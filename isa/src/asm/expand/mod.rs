//! From texts to a stream of lines: includes, macros and conditions.

pub mod conditions;
pub mod foreign;
pub mod include;
pub mod macros;

use std::path::Path;
use std::rc::Rc;

use super::pragma::Pragma;
use super::symbol::Scope;
use super::text::{Margin, Place, Text, TextId, Texts};
use crate::limits;
use crate::source::line_bounds;

/// Why a text is being read.
#[derive(Clone, Copy)]
pub enum Role {
    /// The options name it.
    Root,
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
    role: Role,
    /// Where its includes are sought first.
    folder: Rc<Path>,
    /// The local scope of the line that opened it.
    outer_scope: Scope,
    is_noexpand: bool,
    saved_pragmas: Vec<(Pragma, bool)>,
}

/// One line, which keeps its text alive while more texts are added.
pub struct SourceLine {
    bytes: Rc<Vec<u8>>,
    end: usize,
    pub place: Place,
    pub margin: Margin,
    pub is_noexpand: bool,
}

impl SourceLine {
    pub fn text(&self) -> &[u8] {
        &self.bytes[self.place.start as usize..self.end]
    }

    /// What follows in the same text.
    pub fn remainder(&self) -> &[u8] {
        &self.bytes[self.place.start as usize..]
    }
}

/// A limit that the source has passed.
#[derive(Clone, Copy, Debug)]
pub enum Excess {
    IncludeDepth,
    MacroDepth,
    LineLength,
    Lines,
    Bytes,
}

impl Excess {
    pub fn message(self) -> &'static str {
        match self {
            Self::IncludeDepth => "includes are nested deeper than the limit of 200",
            Self::MacroDepth => "macro calls are nested deeper than the limit of 4,096",
            Self::LineLength => "a line is longer than the limit of 1 MiB",
            Self::Lines => "the source expands to more than the limit of 2 million lines",
            Self::Bytes => "the source expands to more than the limit of 64 MiB",
        }
    }
}

/// The stack of open texts.
pub struct Input {
    pub texts: Texts,
    frames: Vec<Frame>,
    open_macros: usize,
    lines_read: u32,
    lines_spent: usize,
    bytes_spent: usize,
    scope: Scope,
    last_scope: u32,
}

impl Default for Input {
    fn default() -> Self {
        Self {
            texts: Texts::default(),
            frames: Vec::new(),
            open_macros: 0,
            lines_read: 0,
            lines_spent: 0,
            bytes_spent: 0,
            scope: Scope(0),
            last_scope: 0,
        }
    }
}

impl Input {
    /// Makes `text` the source of the next lines. Without a folder, it keeps the current one.
    pub fn open(&mut self, text: Text, role: Role, folder: Option<&Path>) -> Result<(), Excess> {
        self.spend(0, text.bytes.len())?;
        let mut is_noexpand = self.frames.last().is_some_and(|outer| outer.is_noexpand);
        let outer_scope = self.scope;
        match role {
            Role::Macro { .. } if self.open_macros == limits::MACRO_DEPTH => {
                return Err(Excess::MacroDepth);
            }
            Role::Macro { is_noexpand: this, .. } => {
                self.open_macros += 1;
                self.end_scope();
                is_noexpand |= this;
            }
            _ if self.frames.len() - self.open_macros > limits::INCLUDE_DEPTH => {
                return Err(Excess::IncludeDepth);
            }
            Role::Root | Role::Include => {}
        }
        let frame = Frame {
            bytes: Rc::clone(&text.bytes),
            margin: text.margin,
            text: self.texts.add(text),
            next: 0,
            line: 0,
            role,
            folder: folder.map_or_else(|| self.folder(), Rc::from),
            outer_scope,
            is_noexpand,
            saved_pragmas: Vec::new(),
        };
        self.frames.push(frame);
        Ok(())
    }

    /// Counts generated lines and bytes against the limits.
    pub fn spend(&mut self, lines: usize, bytes: usize) -> Result<(), Excess> {
        self.lines_spent += lines;
        self.bytes_spent += bytes;
        if self.lines_spent > limits::LINES {
            return Err(Excess::Lines);
        }
        if self.bytes_spent > limits::SOURCE_BYTES { Err(Excess::Bytes) } else { Ok(()) }
    }

    pub fn next_line(&mut self) -> Option<SourceLine> {
        loop {
            let [.., frame] = self.frames.as_mut_slice() else { return None };
            let (bytes, start) = (frame.bytes.as_slice(), frame.next);
            if start >= bytes.len() {
                self.close();
                continue;
            }
            let (end, next) = line_bounds(bytes, start);
            frame.next = next;
            frame.line += 1;
            let order = self.lines_read;
            self.lines_read += 1;
            return Some(SourceLine {
                bytes: Rc::clone(&frame.bytes),
                end,
                place: Place { text: frame.text, line: frame.line, start: start as u32, order },
                margin: frame.margin,
                is_noexpand: frame.is_noexpand,
            });
        }
    }

    /// Leaves the innermost text.
    pub fn close(&mut self) -> Option<Role> {
        let frame = self.frames.pop()?;
        if let Role::Macro { .. } = frame.role {
            self.open_macros -= 1;
            self.scope = frame.outer_scope;
        }
        Some(frame.role)
    }

    /// Leaves the innermost macro, if any, and says how many conditions were open at its call.
    pub fn exit_macro(&mut self) -> Option<usize> {
        while self.open_macros > 0 {
            if let Role::Macro { open_conditions, .. } = self.close()? {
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
        self.frames.iter().any(|frame| matches!(frame.role, Role::Include))
    }

    pub fn folder(&self) -> Rc<Path> {
        self.frames.last().map_or_else(|| Rc::from(Path::new(".")), |frame| frame.folder.clone())
    }

    #[inline(always)]
    pub fn scope(&self) -> Scope {
        self.scope
    }

    /// Puts the local labels so far out of sight.
    pub fn end_scope(&mut self) {
        self.last_scope += 1;
        self.scope = Scope(self.last_scope);
    }

    /// Each text has its own stack of saved pragmas.
    pub fn save_pragma(&mut self, pragma: Pragma, on: bool) {
        if let Some(frame) = self.frames.last_mut() {
            frame.saved_pragmas.push((pragma, on));
        }
    }

    pub fn restore_pragma(&mut self, pragma: Pragma) -> Option<bool> {
        let saved = &mut self.frames.last_mut()?.saved_pragmas;
        let index = saved.iter().rposition(|&(other, _)| other == pragma)?;
        Some(saved.remove(index).1)
    }
}

//! What `ar` and `disk` can do with a file that holds others.

use std::path::{Component, Path};

use lexopt::Arg::{self, Long, Short};

use crate::console::Stop;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operation {
    Create,
    Add,
    Replace,
    List,
    Extract,
}

impl Operation {
    pub fn recognise(argument: &Arg<'_>) -> Option<Self> {
        Some(match argument {
            Short('c') | Long("create") => Self::Create,
            Short('a') | Long("add") => Self::Add,
            Short('r') | Long("replace") => Self::Replace,
            Short('l') | Long("list") => Self::List,
            Short('x') | Long("extract") => Self::Extract,
            _ => return None,
        })
    }

    /// The error for a command line that does not have exactly one operation.
    pub fn usage_error() -> Stop {
        Stop::usage("choose one of -c, -a, -r, -l and -x")
    }

    /// Whether the operation creates the file at `path` without reading it.
    pub fn starts_afresh(self, path: &Path) -> bool {
        self == Self::Create || (matches!(self, Self::Add | Self::Replace) && !path.exists())
    }
}

/// Whether a name stays within the current folder, by its spelling and through any link.
pub fn stays_in_folder(path: &Path) -> bool {
    path.components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir))
        && !path.ancestors().any(Path::is_symlink)
}

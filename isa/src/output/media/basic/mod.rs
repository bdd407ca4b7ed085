//! BASIC programs, and the form in which each medium brings one to the machine whole.
//!
//! A machine enters a program of text as if it were typed, so any version of BASIC can load it. But
//! the line buffer drops a few characters. Tokens hold any character, and suit only one version.

mod keywords;
mod lexer;
mod listing;
mod lower_case;
mod restorer;
mod saved;
mod timing;
mod tokens;

pub use keywords::Basic;
pub use listing::{BasicListing, lines};
pub use saved::Tokenised;
pub use timing::entry_times;

use crate::base::diagnostic::Diagnostic;

impl BasicListing {
    /// A file for Disk BASIC, and whether that is text. Text comes first, since `MERGE` needs it.
    pub fn for_disk_basic(&self) -> Result<(Vec<u8>, bool), Diagnostic> {
        if !restorer::is_needed(self) || self.depends_on_the_coco() {
            return Ok((self.for_any_basic()?, true));
        }
        Ok((saved::disk_basic_file(&self.for_basic(Basic::Disk)?), false))
    }

    /// A file for DragonDOS, which cannot load text.
    pub fn for_dragon_dos(&self) -> Result<Vec<u8>, Diagnostic> {
        Ok(saved::dragon_dos_file(&self.for_basic(Basic::DragonDos)?))
    }

    /// The program as text, in the form that `SAVE "NAME",A` writes.
    pub fn for_any_basic(&self) -> Result<Vec<u8>, Diagnostic> {
        let lines = match restorer::is_needed(self) {
            true => restorer::wrap(self)?,
            false => self.lines.iter().map(|line| line.text().to_vec()).collect(),
        };
        let lines = lines.iter().flat_map(|line| [&line[..], b"\r"]);
        Ok(b"\r".iter().chain(lines.flatten()).copied().collect())
    }

    /// The program as tokens, as it lies in memory.
    pub fn for_basic(&self, basic: Basic) -> Result<Vec<u8>, Diagnostic> {
        tokens::program(basic, &self.program())
            .ok_or_else(|| self.error("is too large for the 32 KiB that BASIC has"))
    }

    pub fn warnings(&self) -> Vec<Diagnostic> {
        self.program().into_iter().filter_map(|line| lower_case::check(self, line)).collect()
    }

    /// Whether a CoCo 3 sees a keyword, such as `WIDTH`, where an earlier CoCo sees a variable.
    fn depends_on_the_coco(&self) -> bool {
        self.program().iter().map(|line| line.statements()).any(|statements| {
            tokens::line(Basic::Disk, statements) != tokens::line(Basic::SuperExtended, statements)
        })
    }
}

//! The error of builds, disks, tapes and executables.

use std::fmt::{self, Debug, Display};
use std::string::ToString;

use asm6809_isa::base::diagnostic::Diagnostics;

/// All that is wrong with a build, a disk, a tape or an executable. Returned from `main`, it prints
/// as a compiler's errors do.
///
/// ```
/// # #[cfg(feature = "build")] {
/// let error = asm6809::Build::new().source("jmp nowhere").assemble().unwrap_err();
/// assert!(error.to_string().contains("<source 1>:1:5"));
/// # }
/// ```
#[derive(Clone)]
pub struct Error(Diagnostics);

impl Error {
    pub(crate) fn new(diagnostics: impl Into<Diagnostics>) -> Self {
        Self(diagnostics.into())
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.to_string().trim_end())
    }
}

/// `main` and `unwrap` print with `Debug`, after words of their own.
impl Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the 6809 build failed\n\n{self}")
    }
}

impl std::error::Error for Error {}

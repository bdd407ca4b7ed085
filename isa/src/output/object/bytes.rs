//! Reading binary files whose lengths cannot be trusted.

use crate::base::diagnostic::Diagnostic;
use crate::base::name::Name;

/// What is wrong with a binary file, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Malformed {
    pub offset: usize,
    pub problem: String,
}

impl Malformed {
    pub fn at(offset: usize, problem: impl Into<String>) -> Self {
        Self { offset, problem: problem.into() }
    }

    pub fn in_file(self, file: &str) -> Diagnostic {
        Diagnostic::error(format!("`{file}`, at offset {}: {}", self.offset, self.problem))
    }
}

pub struct ByteReader<'a> {
    bytes: &'a [u8],
    pub offset: usize,
}

impl<'a> ByteReader<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, offset: 0 }
    }

    /// A reader that starts after the magic number. `what` names the kind of file, for the error if
    /// the number is missing.
    pub fn after_magic(bytes: &'a [u8], magic: &[u8], what: &str) -> Result<Self, Malformed> {
        match bytes.starts_with(magic) {
            true => Ok(Self { bytes, offset: magic.len() }),
            false => Err(Malformed { offset: 0, problem: format!("this is not {what}") }),
        }
    }

    pub fn is_at_end(&self) -> bool {
        self.offset == self.bytes.len()
    }

    fn cut_short(&self, what: &str) -> Malformed {
        Malformed { offset: self.offset, problem: format!("the file ends in the middle of {what}") }
    }

    pub fn take(&mut self, count: usize, what: &str) -> Result<&'a [u8], Malformed> {
        let taken = self.bytes[self.offset..].get(..count).ok_or_else(|| self.cut_short(what))?;
        self.offset += count;
        Ok(taken)
    }

    pub fn array<const N: usize>(&mut self, what: &str) -> Result<[u8; N], Malformed> {
        let taken = self.take(N, what)?;
        Ok(std::array::from_fn(|index| taken[index]))
    }

    /// The bytes before the next NUL. `None` if there are none, which ends a list.
    pub fn name(&mut self, what: &str) -> Result<Option<Name>, Malformed> {
        let length = self.bytes[self.offset..].iter().position(|&byte| byte == 0);
        let length = length.ok_or_else(|| self.cut_short(what))?;
        let name = &self.take(length + 1, what)?[..length];
        Ok((length > 0).then(|| Name::new(name)))
    }
}

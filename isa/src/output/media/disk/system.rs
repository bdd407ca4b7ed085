//! What the two file systems have in common.
//!
//! Each hands out space in *units*, which are granules or sectors.

use std::ops::Range;

use super::name::FileName;
use crate::base::diagnostic::Diagnostic;
use crate::output::media::{ContentKind, NewFile};
use crate::output::object::Malformed;

/// A file as the directory has it.
#[derive(Clone)]
pub struct ListedFile {
    pub name: FileName,
    pub kind: ContentKind,
    pub length: usize,
    pub units: Vec<usize>,
    /// The offset of each entry that it takes.
    pub entries: Vec<usize>,
}

/// A file as it is to be stored.
pub struct Encoded {
    pub name: FileName,
    pub kind: ContentKind,
    pub is_ascii: bool,
    pub bytes: Vec<u8>,
}

/// The error for a directory that is full, with its number of entries.
pub struct DirectoryFull(pub usize);

pub trait FileSystem: Send + Sync {
    fn unit_length(&self) -> usize;

    fn unit_offset(&self, unit: usize) -> usize;

    /// The units that the machine reads to boot. They are side by side in the image.
    fn boot_units(&self) -> Range<usize>;

    fn list(&self, image: &[u8]) -> Result<Vec<ListedFile>, Malformed>;

    /// The units that are marked free, in the order in which to use them.
    fn free_units(&self, image: &[u8]) -> Vec<usize>;

    fn encode(&self, file: NewFile<'_>) -> Result<Encoded, Diagnostic>;

    /// How many units a file of this length takes.
    fn units_for(&self, length: usize) -> usize;

    /// Enters a file in the directory, and marks its units.
    fn enter(&self, image: &mut [u8], file: &Encoded, units: &[usize])
    -> Result<(), DirectoryFull>;

    fn delete(&self, image: &mut [u8], file: &ListedFile);

    /// Marks units as used, by no file.
    fn reserve(&self, image: &mut [u8], units: Range<usize>);
}

/// Which file has each unit, as far as the directory has been read.
pub struct Owners {
    noun: &'static str,
    /// For each unit, the offset of its file's first entry, and the file's name.
    owners: Vec<Option<(usize, FileName)>>,
}

impl Owners {
    pub fn new(noun: &'static str, count: usize) -> Self {
        Self { noun, owners: vec![None; count] }
    }

    /// Adds a unit to a file. `offset` is the place in the image that names it.
    pub fn claim(
        &mut self,
        unit: usize,
        file: &mut ListedFile,
        offset: usize,
    ) -> Result<(), Malformed> {
        let (noun, name, entry) = (self.noun, &file.name, file.entries[0]);
        let problem = match self.owners.get_mut(unit) {
            Some(owner @ None) => {
                *owner = Some((entry, name.clone()));
                file.units.push(unit);
                return Ok(());
            }
            Some(Some((owner, _))) if *owner == entry => {
                format!("the chain of `{name}` loops: it comes to {noun} {unit} again")
            }
            Some(Some((_, other))) => {
                format!("the chains of `{other}` and `{name}` are crossed: both have {noun} {unit}")
            }
            None => format!("the chain of `{name}` leads to {noun} {unit}, which the disk lacks"),
        };
        Err(Malformed::at(offset, problem))
    }
}

/// The entries of a directory. The first byte of each says whether it is used.
pub struct Directory {
    pub offsets: Vec<usize>,
    /// The first byte of an entry that ends the directory.
    pub end_mark: u8,
    pub is_end: fn(u8) -> bool,
    pub is_deleted: fn(u8) -> bool,
}

impl Directory {
    /// The offsets of the entries before the end mark.
    pub fn before_end(&self, image: &[u8]) -> &[usize] {
        let count = self.offsets.iter().take_while(|&&at| !(self.is_end)(image[at])).count();
        &self.offsets[..count]
    }

    pub fn used<'a>(&'a self, image: &'a [u8]) -> impl Iterator<Item = usize> {
        self.before_end(image).iter().copied().filter(|&at| !(self.is_deleted)(image[at]))
    }

    /// The numbers of free entries, which the caller is to fill.
    pub fn allocate(&self, image: &mut [u8], count: usize) -> Result<Vec<usize>, DirectoryFull> {
        let end = self.before_end(image).len();
        let is_free =
            |&number: &usize| number >= end || (self.is_deleted)(image[self.offsets[number]]);
        let free = Vec::from_iter((0..self.offsets.len()).filter(is_free).take(count));
        if free.len() < count {
            return Err(DirectoryFull(self.offsets.len()));
        }
        // Entries past the old end may hold anything, so a new end mark follows the last one taken.
        if let Some(&next) =
            free.last().filter(|&&it| it >= end).and_then(|it| self.offsets.get(it + 1))
        {
            image[next] = self.end_mark;
        }
        Ok(free)
    }
}

//! What the two file systems have in common.
//!
//! Each hands out space in *units*, which are granules or sectors.

use std::ops::Range;

use super::geometry::Geometry;
use super::name::FileName;
use crate::base::diagnostic::Diagnostic;
use crate::output::media::{ContentKind, Dos, NewFile};
use crate::output::object::Malformed;

/// What shows that an image is of a system, from the weakest sign to the strongest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Evidence {
    /// The image has the size of a disk, and nothing rules the system out.
    Size,
    EmptyDirectory,
    /// The directory is empty, but the start of the disk is set aside, as for another system.
    Reservation,
    /// The directory has the system's label, or a sound file.
    Directory,
    DirectoryAndCopy,
}

/// A file as the directory has it.
#[derive(Clone)]
pub struct ListedFile {
    pub name: FileName,
    pub kind: ContentKind,
    /// The length, or else where the chain breaks off, with words to follow "the chain of X".
    pub length: Result<usize, Malformed>,
    /// The units up to the end of the chain, or to its break. The disk may lack some of them.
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

/// Why a file cannot be entered, though the disk has the space for it.
pub enum Refusal {
    /// The directory is full, with this many entries.
    DirectoryFull(usize),
    /// The ROM would misread the file, since it would be in too many pieces for an entry this late.
    LateEntry(usize),
}

impl Refusal {
    /// The error for the file that is refused.
    pub fn of(self, file: NewFile<'_>) -> Diagnostic {
        match self {
            Self::DirectoryFull(entries) => file
                .error(&format!("does not fit: the directory is full, with its {entries} entries")),
            Self::LateEntry(entries) => file
                .error(&format!(
                    "does not fit: DragonDOS 1.0 would load wrong bytes from a file in so many \
                     pieces, since the first {entries} entries of the directory lack room for it"
                ))
                .with_help("make the disk anew, with the large files first".to_owned()),
        }
    }
}

pub trait FileSystem: Send + Sync {
    fn dos(&self) -> Dos;

    fn geometry(&self) -> Geometry;

    /// The byte that fills a sector which was never written.
    fn blank(&self) -> u8;

    fn unit_noun(&self) -> &'static str;

    fn unit_length(&self) -> usize;

    fn unit_offset(&self, unit: usize) -> usize;

    /// Whether the image's header allows for a unit.
    fn allows_unit(&self, unit: usize) -> bool;

    /// The units that the machine reads to boot. They are side by side in the image.
    fn boot_units(&self) -> Range<usize>;

    fn list(&self, image: &[u8]) -> Vec<ListedFile>;

    /// The units that are marked free, in the order in which to use them.
    fn free_units(&self, image: &[u8]) -> Vec<usize>;

    fn encode(&self, file: NewFile<'_>) -> Result<Encoded, Diagnostic>;

    /// How many units a file of this length takes.
    fn units_for(&self, length: usize) -> usize;

    /// Enters a file in the directory, with `count` of the `free` units. Marks those, and returns
    /// them in the file's order.
    fn enter(
        &self,
        image: &mut [u8],
        file: &Encoded,
        free: &[usize],
        count: usize,
    ) -> Result<Vec<usize>, Refusal>;

    fn delete(&self, image: &mut [u8], file: &ListedFile);

    /// Marks units as used, by no file.
    fn reserve(&self, image: &mut [u8], units: Range<usize>);
}

/// The entries of a directory. The first byte of each says whether it is used.
pub struct Directory {
    pub offsets: Vec<usize>,
    /// The first byte of an entry that ends the directory.
    pub end_mark: u8,
    pub is_end: fn(u8) -> bool,
    pub is_unused: fn(u8) -> bool,
}

impl Directory {
    /// The offsets of the entries that the machine searches, which end with the first end mark.
    pub fn used<'a>(&'a self, image: &'a [u8]) -> impl Iterator<Item = usize> {
        let searched = self.offsets.iter().take(self.end(image) + 1);
        searched.copied().filter(|&at| !(self.is_unused)(image[at]))
    }

    /// The numbers of the free entries, in the order in which they are taken.
    pub fn free<'a>(&'a self, image: &'a [u8]) -> impl Iterator<Item = usize> {
        let end = self.end(image);
        (0..self.offsets.len())
            .filter(move |&number| number >= end || (self.is_unused)(image[self.offsets[number]]))
    }

    /// The numbers of free entries, which the caller is to fill.
    pub fn allocate(&self, image: &mut [u8], count: usize) -> Result<Vec<usize>, Refusal> {
        let (end, free) = (self.end(image), Vec::from_iter(self.free(image).take(count)));
        if free.len() < count {
            return Err(Refusal::DirectoryFull(self.offsets.len()));
        }
        // Entries past the old end may hold anything, so a new end mark follows the last one taken.
        if let Some(&next) =
            free.last().filter(|&&it| it >= end).and_then(|it| self.offsets.get(it + 1))
        {
            image[next] = self.end_mark;
        }
        Ok(free)
    }

    /// The number of the first entry that has an end mark.
    fn end(&self, image: &[u8]) -> usize {
        self.offsets.iter().take_while(|&&at| !(self.is_end)(image[at])).count()
    }
}

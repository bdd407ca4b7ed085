//! Floppy disks.

use std::fmt::{self, Debug};
use std::path::Path;
use std::string::String;
use std::vec::Vec;

use asm6809_isa::base::source;
use asm6809_isa::output::media;

use super::{FileKind, add_file, new_file, save};
use crate::{Error, script};

/// The system that a [`Disk`] is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dos {
    /// The system of the Color Computer. A new image is a `.dsk` of 35 tracks.
    DiskBasic,
    /// The system of the Dragon. A new image is a `.vdk` of 40 tracks.
    DragonDos,
}

impl Dos {
    fn for_engine(self) -> media::Dos {
        match self {
            Self::DiskBasic => media::Dos::DiskBasic,
            Self::DragonDos => media::Dos::DragonDos,
        }
    }
}

/// The image of a floppy disk. The same calls always give the same bytes, and one that fails
/// changes nothing.
///
/// ```
/// use asm6809::{Disk, Dos, FileKind, asm6809};
///
/// let mut disk = Disk::new(Dos::DiskBasic);
/// disk.add("GAME.BIN", asm6809!("org $3000", "start: rts", "end start", format = decb))?
///     .add("GO.BAS", "10 LOADM \"GAME\":EXEC\n")?;
///
/// let copy = Disk::from_bytes(disk.bytes())?;
/// let loader = copy.file("go.bas").unwrap();
/// assert_eq!((loader.name(), loader.kind()), ("GO.BAS", FileKind::Basic));
/// assert_eq!(loader.bytes(), b"\r10 LOADM \"GAME\":EXEC\r");
/// assert_eq!((copy.files().count(), copy.free_bytes()), (2, 66 * 2304));
/// # Ok::<(), asm6809::Error>(())
/// ```
#[derive(Clone)]
pub struct Disk(media::Disk);

impl Disk {
    /// An empty disk for the machine's own drive.
    pub fn new(dos: Dos) -> Self {
        Self(media::Disk::new(dos.for_engine()))
    }

    /// An empty disk of 40 or 80 tracks, or for Disk BASIC of 35. Disk BASIC's stock ROM reaches
    /// only the first 35, which are filled first.
    ///
    /// # Errors
    ///
    /// Any other number of tracks.
    pub fn with_tracks(dos: Dos, tracks: usize) -> Result<Self, Error> {
        media::Disk::with_tracks(dos.for_engine(), tracks).map(Self).map_err(Error::new)
    }

    /// Reads an image of either system. A damaged file is no error: see [`damage`](Self::damage).
    ///
    /// # Errors
    ///
    /// An image with no directory of either system. The message names what it is, if that is known.
    pub fn from_bytes(image: impl Into<Vec<u8>>) -> Result<Self, Error> {
        Self::read(image.into(), media::Disk::UNNAMED)
    }

    /// Reads an image from a file. In a build script, it has Cargo watch the file.
    ///
    /// # Errors
    ///
    /// Those of [`from_bytes`](Self::from_bytes), and a file that cannot be read.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let mut files = source::HostFiles::default();
        let image = source::read(&mut files, path.as_ref());
        script::watch_also(&files);
        Self::read(image.map_err(Error::new)?, &source::shown(path.as_ref()))
    }

    /// Adds a file, of the [kind](FileKind) that its extension implies. The name is put in upper
    /// case.
    ///
    /// # Errors
    ///
    /// A full disk or directory, a name that is taken or that the machine cannot hold, bytes that
    /// are not of that kind, and a disk on which the chain of a file is broken.
    pub fn add(&mut self, name: &str, bytes: impl AsRef<[u8]>) -> Result<&mut Self, Error> {
        add_file(new_file(name, None, bytes.as_ref()), |file| self.0.add(file)).map(|()| self)
    }

    /// Like [`add`](Self::add), but the file has this kind, whatever its extension.
    ///
    /// # Errors
    ///
    /// Those of [`add`](Self::add).
    pub fn add_as(
        &mut self,
        name: &str,
        kind: FileKind,
        bytes: impl AsRef<[u8]>,
    ) -> Result<&mut Self, Error> {
        let file = new_file(name, Some(kind), bytes.as_ref());
        add_file(file, |file| self.0.add(file)).map(|()| self)
    }

    /// Adds plain bytes as machine code, which loads at `load` and starts at `entry`.
    ///
    /// # Errors
    ///
    /// Those of [`add`](Self::add), no bytes, and bytes that would run past $FFFF.
    pub fn add_code(
        &mut self,
        name: &str,
        load: u16,
        entry: u16,
        bytes: impl AsRef<[u8]>,
    ) -> Result<&mut Self, Error> {
        let program = new_file(name, None, bytes.as_ref()).to_program(load, entry);
        self.add_as(name, FileKind::Code, program.map_err(Error::new)?)
    }

    /// Deletes a file, even a damaged one. Space that it shares with another file stays taken.
    ///
    /// # Errors
    ///
    /// If the disk has no file of that name, or the change would damage another file.
    pub fn remove(&mut self, name: &str) -> Result<&mut Self, Error> {
        self.0.remove(&[name]).map(|()| self).map_err(Error::new)
    }

    /// Writes the code that `DOS` runs on a CoCo, or `BOOT` on a Dragon. It lies at $2600 and
    /// starts with the letters `OS`. It may be plain bytes, or a `decb` or `dragon` file.
    ///
    /// # Errors
    ///
    /// Code that starts otherwise or is too long, and a file that lies in its place.
    pub fn set_boot(&mut self, code: impl AsRef<[u8]>) -> Result<&mut Self, Error> {
        self.0.set_boot(code.as_ref()).map(|()| self).map_err(Error::new)
    }

    /// The whole boot track, if the disk boots.
    pub fn boot(&self) -> Option<&[u8]> {
        self.0.boot()
    }

    /// The system whose directory it has.
    pub fn dos(&self) -> Dos {
        match self.0.dos() {
            media::Dos::DiskBasic => Dos::DiskBasic,
            media::Dos::DragonDos => Dos::DragonDos,
        }
    }

    /// The files that can be read, in the order of the directory.
    pub fn files(&self) -> impl Iterator<Item = DiskFile<'_>> {
        self.0.files().iter().filter_map(DiskFile::new)
    }

    /// The file of this name, in any case, if it can be read.
    pub fn file(&self, name: &str) -> Option<DiskFile<'_>> {
        self.0.find(name).ok().and_then(DiskFile::new)
    }

    /// A message for each file that cannot be read, for files that share space, and for a second
    /// drive in the image. A sound disk has none.
    pub fn damage(&self) -> impl Iterator<Item = String> + use<> {
        self.0.warnings(self.0.files()).into_iter().map(|warning| warning.message)
    }

    /// The room that is left.
    pub fn free_bytes(&self) -> usize {
        self.0.free_bytes()
    }

    /// The image.
    pub fn bytes(&self) -> &[u8] {
        self.0.image()
    }

    /// Writes the image to a file.
    ///
    /// # Errors
    ///
    /// If it cannot be written. The old file is kept then.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        save(path.as_ref(), self.bytes().to_vec())
    }

    fn read(image: Vec<u8>, name: &str) -> Result<Self, Error> {
        media::Disk::open(image, name).map(Self).map_err(Error::new)
    }
}

impl Debug for Disk {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Disk")
            .field("dos", &self.dos())
            .field("files", &Vec::from_iter(self.files()))
            .finish_non_exhaustive()
    }
}

/// A file on a [`Disk`].
#[derive(Clone, Copy)]
pub struct DiskFile<'a> {
    file: &'a media::File,
    bytes: &'a [u8],
}

impl<'a> DiskFile<'a> {
    fn new(file: &'a media::File) -> Option<Self> {
        Some(Self { file, bytes: file.bytes().ok()? })
    }

    /// Its name, which is safe to join to a folder on any system: a byte that is not, such as `/`,
    /// is written as `%2F`, and `CON` is `%43ON`. A second file of one name ends in `~2`.
    pub fn name(&self) -> &'a str {
        self.file.name()
    }

    /// The kind that the directory gives, or under DragonDOS the kind that the file's header gives.
    pub fn kind(&self) -> FileKind {
        FileKind::of(self.file.kind())
    }

    /// The bytes of the file, as they are stored.
    pub fn bytes(&self) -> &'a [u8] {
        self.bytes
    }
}

impl Debug for DiskFile<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DiskFile")
            .field("name", &self.name())
            .field("kind", &self.kind())
            .field("bytes", &self.bytes().len())
            .finish()
    }
}

//! Images of floppy disks.

mod catalogue;
mod disk_basic;
mod dragon_dos;
mod foreign;
mod geometry;
mod identify;
mod name;
mod system;

use std::collections::BTreeSet;
use std::fmt::{self, Display};
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

pub use self::catalogue::File;
use self::disk_basic::DiskBasic;
use self::dragon_dos::DragonDos;
use self::identify::{Drives, identify};
use self::system::FileSystem;
use super::code::MachineCode;
use super::{NewFile, has_extension};
use crate::base::diagnostic::{Diagnostic, Lint};
use crate::base::name::Quoted;
use crate::base::source;
use crate::output::format::Format;
use crate::output::object::Malformed;
use crate::program::image;

/// Both machines read a boot track to this address, and run it only if it starts with the mark.
const BOOT_ADDRESS: u16 = 0x2600;
const BOOT_MARK: &[u8] = b"OS";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dos {
    DiskBasic,
    DragonDos,
}

impl Dos {
    pub fn by_extension(path: &Path) -> Result<Self, Diagnostic> {
        match path {
            _ if has_extension(path, "dsk") => Ok(Self::DiskBasic),
            _ if has_extension(path, "vdk") => Ok(Self::DragonDos),
            _ => Err(Diagnostic::error(format!("`{}` is no name for a disk", source::shown(path)))
                .with_help(
                    "end it with `.dsk` for Disk BASIC, or `.vdk` for DragonDOS".to_owned(),
                )),
        }
    }
}

impl Display for Dos {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::DiskBasic { "Disk BASIC" } else { "DragonDOS" })
    }
}

/// An image of a disk. A change that fails leaves it as it was.
#[derive(Clone)]
pub struct Disk {
    system: Arc<dyn FileSystem>,
    /// If the image has several drives, this is the disk of the first.
    drives: Option<Drives>,
    /// The name that messages use for the image.
    source: String,
    image: Vec<u8>,
    files: Vec<File>,
}

impl Disk {
    /// The name in messages for an image that is from no file.
    pub const UNNAMED: &str = "<disk>";

    /// An empty disk, with as many tracks as the machine's own drive has.
    pub fn new(dos: Dos) -> Self {
        Self::formatted(dos, if dos == Dos::DiskBasic { 35 } else { 40 })
    }

    pub fn with_tracks(dos: Dos, tracks: usize) -> Result<Self, Diagnostic> {
        let choices = match (dos, tracks) {
            (Dos::DiskBasic, 35) | (_, 40 | 80) => return Ok(Self::formatted(dos, tracks as u8)),
            (Dos::DiskBasic, _) => "35, 40 or 80",
            (Dos::DragonDos, _) => "40 or 80",
        };
        Err(Diagnostic::error(format!("a disk of {dos} has {choices} tracks, not {tracks}")))
    }

    /// Reads an image, as far as the machine would. `source` is its name in messages.
    pub fn open(image: Vec<u8>, source: &str) -> Result<Self, Diagnostic> {
        let (system, drives) = identify(&image, source)?;
        let files = catalogue::read(&*system, &image);
        Ok(Self { system, drives, source: source.to_owned(), image, files })
    }

    pub fn dos(&self) -> Dos {
        self.system.dos()
    }

    pub fn image(&self) -> &[u8] {
        &self.image
    }

    /// The files, in the order of the directory, with those that cannot be read.
    pub fn files(&self) -> &[File] {
        &self.files
    }

    /// The file that is listed under this name, or that was added under it, in any case.
    pub fn find(&self, name: &str) -> Result<&File, Diagnostic> {
        catalogue::find(&self.files, name).ok_or_else(|| {
            Diagnostic::error(format!("the disk has no file `{}`", Quoted(name.as_bytes())))
        })
    }

    /// The bytes of one of the files, or else why they cannot be read.
    pub fn read<'a>(&self, file: &'a File) -> Result<&'a [u8], Diagnostic> {
        file.bytes().map_err(|damage| damage.clone().in_file(&self.source))
    }

    /// A warning for each piece of damage to these files, and one for drives that are not read.
    pub fn warnings<'a>(&self, files: impl IntoIterator<Item = &'a File>) -> Vec<Diagnostic> {
        let unread = self.drives.map(|Drives { count, second }| {
            let problem = format!("this file holds {count} drives, and only the first is read");
            (Lint::SeveralDrives, Malformed::at(second, problem))
        });
        let mut found = Vec::from_iter(unread);
        for damage in files.into_iter().filter_map(File::damage) {
            if found.iter().all(|(_, earlier)| earlier != damage) {
                found.push((Lint::DamagedFile, damage.clone()));
            }
        }
        let warning = |(lint, problem): (Lint, Malformed)| {
            Diagnostic::warning(lint, problem.in_file(&self.source).message)
        };
        found.into_iter().map(warning).collect()
    }

    pub fn free_bytes(&self) -> usize {
        self.free_units().len() * self.system.unit_length()
    }

    pub fn add(&mut self, file: NewFile<'_>) -> Result<(), Diagnostic> {
        let (system, encoded) = (&self.system, self.system.encode(file)?);
        if self.files.iter().any(|old| old.listed.name.is_like(&encoded.name)) {
            return Err(file.duplicate_name("disk"));
        }
        let mut image = self.image_to_fill()?;
        let (free, count) = (self.free_units(), system.units_for(encoded.bytes.len()));
        if count > free.len() {
            let [needed, left] =
                [count, free.len()].map(|it| image::bytes(it * system.unit_length()));
            let in_drive = self.drives.map_or(String::new(), |Drives { count, .. }| {
                format!(" in the first of its {count} drives")
            });
            return Err(file.error(&format!(
                "does not fit: the disk is full, with {left} left{in_drive} for its {needed}"
            )));
        }
        let units = system.enter(&mut image, &encoded, &free, count).map_err(|it| it.of(file))?;
        for (&unit, bytes) in units.iter().zip(encoded.bytes.chunks(system.unit_length())) {
            image[system.unit_offset(unit)..][..bytes.len()].copy_from_slice(bytes);
        }
        self.replace_image(image, &[])
    }

    /// Deletes files. It takes all the names at once, since a number like that of `A~2` moves down
    /// when a file goes.
    pub fn remove(&mut self, names: &[impl AsRef<str>]) -> Result<(), Diagnostic> {
        let places = names.iter().map(|name| Ok(self.find(name.as_ref())?.place()));
        let places: Vec<usize> = places.collect::<Result<_, Diagnostic>>()?;
        let (removed, kept): (Vec<&File>, Vec<&File>) =
            self.files.iter().partition(|file| places.contains(&file.place()));
        let kept_units = self.units_in_use(kept.iter().copied());
        let mut image = self.image.clone();
        for file in removed {
            let mut own = file.listed.clone();
            // A broken chain may have strayed into space that is set aside for something else.
            own.units.retain(|unit| !file.is_broken() && !kept_units.contains(unit));
            own.entries.retain(|at| kept.iter().all(|other| !other.listed.entries.contains(at)));
            self.system.delete(&mut image, &own);
        }
        self.replace_image(image, &places)
    }

    /// The boot track, if the machine would run it.
    pub fn boot(&self) -> Option<&[u8]> {
        let (first, bytes) = (self.system.boot_units().start, self.image.get(self.boot_area())?);
        (bytes.starts_with(BOOT_MARK) && self.owner(first..first + 1).is_none()).then_some(bytes)
    }

    pub fn set_boot(&mut self, file: &[u8]) -> Result<(), Diagnostic> {
        let (bytes, area) = (boot_bytes(file)?, self.boot_area());
        if !bytes.starts_with(BOOT_MARK) {
            let help = "start its source with `org $2600` and `fcc /OS/`, and assemble that in \
                        the format `raw`";
            return Err(Diagnostic::error("a boot track must start with `OS`, or it is not run")
                .with_help(help.to_owned()));
        }
        if bytes.len() > area.len() {
            let (dos, most, length) = (self.dos(), area.len(), bytes.len());
            return Err(Diagnostic::error(format!(
                "a boot track of {dos} holds {most} bytes, not {length}"
            )));
        }
        if let Some(name) = self.owner(self.system.boot_units()).map(File::name) {
            return Err(Diagnostic::error(format!(
                "the file `{name}` lies where the boot track goes"
            ))
            .with_help("make the disk anew, with its boot track first".to_owned()));
        }
        if !self.system.boot_units().all(|unit| self.has_room_for(unit)) {
            return Err(Diagnostic::error("the disk has too few tracks for a boot track"));
        }
        let mut image = self.image_to_fill()?;
        self.system.reserve(&mut image, self.system.boot_units());
        image[area.clone()].fill(0);
        image[area][..bytes.len()].copy_from_slice(&bytes);
        self.replace_image(image, &[])
    }

    fn formatted(dos: Dos, tracks: u8) -> Self {
        fn shared(
            (system, image): (impl FileSystem + 'static, Vec<u8>),
        ) -> (Arc<dyn FileSystem>, Vec<u8>) {
            (Arc::new(system), image)
        }
        let (system, image) = match dos {
            Dos::DiskBasic => shared(DiskBasic::format(tracks)),
            Dos::DragonDos => shared(DragonDos::format(tracks)),
        };
        Self { system, drives: None, source: Self::UNNAMED.to_owned(), image, files: Vec::new() }
    }

    /// A copy of the image to write new bytes to, with any sectors that were left off its end.
    fn image_to_fill(&self) -> Result<Vec<u8>, Diagnostic> {
        if let Some(file) = self.files.iter().find(|file| file.is_broken()) {
            let name = file.name();
            return Err(Diagnostic::error(format!(
                "nothing can be added to `{}`: its file `{name}` is damaged, and what seems free \
                 may be a part of that",
                self.source
            ))
            .with_help(format!("delete `{name}` first, or copy the other files to a new disk")));
        }
        let mut image = self.image.clone();
        image.resize(self.full_length(), self.system.blank());
        Ok(image)
    }

    /// Keeps a changed image, unless the change has altered a file, as it does one that lies on the
    /// directory's track. The files at the places `removed` are meant to be gone.
    fn replace_image(&mut self, image: Vec<u8>, removed: &[usize]) -> Result<(), Diagnostic> {
        let files = catalogue::read(&*self.system, &image);
        let is_harmed = |old: &&File| {
            !removed.contains(&old.place()) && !files.iter().any(|new| new.is_same(old))
        };
        if let Some(name) = self.files.iter().find(is_harmed).map(File::name) {
            let message = format!("a change to `{}` would damage its file `{name}`", self.source);
            return Err(
                Diagnostic::error(message).with_help("copy the files to a new disk".to_owned())
            );
        }
        (self.image, self.files) = (image, files);
        Ok(())
    }

    /// The units that are marked free, and that no file or boot track uses. Not every tool marks
    /// the units that it uses.
    fn free_units(&self) -> Vec<usize> {
        let (mut free, used) =
            (self.system.free_units(&self.image), self.units_in_use(&self.files));
        free.retain(|unit| !used.contains(unit) && self.has_room_for(*unit));
        free
    }

    /// The units of these files and of the boot track.
    fn units_in_use<'a>(&self, files: impl IntoIterator<Item = &'a File>) -> BTreeSet<usize> {
        let boot = self.boot().into_iter().flat_map(|_| self.system.boot_units());
        files.into_iter().flat_map(|file| &file.listed.units).copied().chain(boot).collect()
    }

    /// Whether a unit lies within the disk, and so not in a second drive.
    fn has_room_for(&self, unit: usize) -> bool {
        let end = self.drives.map_or(self.full_length(), |drives| drives.second);
        self.system.allows_unit(unit)
            && self.system.unit_offset(unit) + self.system.unit_length() <= end
    }

    fn full_length(&self) -> usize {
        self.image.len().max(self.system.geometry().length())
    }

    fn owner(&self, units: Range<usize>) -> Option<&File> {
        let mut whole = self.files.iter().filter(|file| !file.is_broken());
        whole.find(|file| file.listed.units.iter().any(|unit| units.contains(unit)))
    }

    fn boot_area(&self) -> Range<usize> {
        let units = self.system.boot_units();
        let start = self.system.unit_offset(units.start);
        start..start + units.len() * self.system.unit_length()
    }
}

/// The bytes of a boot track, from a file of plain bytes or of machine code that loads at the boot
/// address.
fn boot_bytes(file: &[u8]) -> Result<Vec<u8>, Diagnostic> {
    let Ok(code) = MachineCode::read(file) else { return Ok(file.to_vec()) };
    match code.origin() {
        BOOT_ADDRESS => code.in_format(Format::Abs),
        origin => Err(Diagnostic::error(format!(
            "a boot track loads at ${BOOT_ADDRESS:04X}, and this code at ${origin:04X}"
        ))),
    }
}

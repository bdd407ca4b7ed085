//! Images of floppy disks.

mod disk_basic;
mod dragon_dos;
mod geometry;
mod name;
mod system;

use std::fmt::{self, Display};
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use self::disk_basic::DiskBasic;
use self::dragon_dos::DragonDos;
use self::geometry::Geometry;
use self::name::FileName;
use self::system::{DirectoryFull, FileSystem, ListedFile};
use super::code::MachineCode;
use super::{ContentKind, NewFile, has_extension};
use crate::base::diagnostic::Diagnostic;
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

#[derive(Clone)]
pub struct File {
    /// A name that is safe for a file of the host, and that no other file of the disk has.
    pub name: String,
    pub bytes: Vec<u8>,
    listed: ListedFile,
}

impl File {
    pub fn kind(&self) -> ContentKind {
        self.listed.kind
    }
}

/// An image whose directory is sound. A change that fails leaves it as it was.
#[derive(Clone)]
pub struct Disk {
    dos: Dos,
    system: Arc<dyn FileSystem>,
    image: Vec<u8>,
    files: Vec<File>,
}

impl Disk {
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

    /// Reads an image. Its contents decide the system, since the extension `.dsk` is used for any.
    pub fn open(image: Vec<u8>) -> Result<Self, Malformed> {
        let geometry = Geometry::of(&image)?;
        let (dos, system): (Dos, Arc<dyn FileSystem>) = match DragonDos::recognise(geometry, &image)
        {
            Some(system) => (Dos::DragonDos, Arc::new(system?)),
            None => (Dos::DiskBasic, Arc::new(DiskBasic::recognise(geometry, &image)?)),
        };
        Ok(Self { dos, files: read_files(&*system, &image)?, system, image })
    }

    pub fn dos(&self) -> Dos {
        self.dos
    }

    pub fn image(&self) -> &[u8] {
        &self.image
    }

    /// The files, in the order of the directory.
    pub fn files(&self) -> &[File] {
        &self.files
    }

    /// The file that is listed under this name, or that was added under it, in any case.
    pub fn find(&self, name: &str) -> Result<&File, Diagnostic> {
        let stored = FileName::parse(name, |_| true);
        let is_stored =
            |file: &&File| stored.as_ref().is_some_and(|it| it.is_like(&file.listed.name));
        let by_name = self.files.iter().find(|file| file.name.eq_ignore_ascii_case(name));
        by_name.or_else(|| self.files.iter().find(is_stored)).ok_or_else(|| {
            Diagnostic::error(format!("the disk has no file `{}`", Quoted(name.as_bytes())))
        })
    }

    pub fn free_bytes(&self) -> usize {
        self.free_units().len() * self.system.unit_length()
    }

    pub fn add(&mut self, file: NewFile<'_>) -> Result<(), Diagnostic> {
        let (system, encoded) = (&self.system, self.system.encode(file)?);
        if self.files.iter().any(|old| old.listed.name.is_like(&encoded.name)) {
            return Err(file.duplicate_name("disk"));
        }
        let (free, count) = (self.free_units(), system.units_for(encoded.bytes.len()));
        let units = free.get(..count).ok_or_else(|| {
            let [needed, left] =
                [count, free.len()].map(|it| image::bytes(it * system.unit_length()));
            file.error(&format!(
                "does not fit: the disk is full, with {left} left for its {needed}"
            ))
        })?;
        let mut image = self.image.clone();
        system.enter(&mut image, &encoded, units).map_err(|DirectoryFull(entries)| {
            file.error(&format!("does not fit: the directory is full, with its {entries} entries"))
        })?;
        for (&unit, bytes) in units.iter().zip(encoded.bytes.chunks(system.unit_length())) {
            image[system.unit_offset(unit)..][..bytes.len()].copy_from_slice(bytes);
        }
        self.replace_image(image)
    }

    pub fn remove(&mut self, name: &str) -> Result<(), Diagnostic> {
        let mut image = self.image.clone();
        self.system.delete(&mut image, &self.find(name)?.listed);
        self.replace_image(image)
    }

    /// The boot track, if the machine would run it.
    pub fn boot(&self) -> Option<&[u8]> {
        let (first, bytes) = (self.system.boot_units().start, &self.image[self.boot_area()]);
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
            let (dos, most, length) = (self.dos, area.len(), bytes.len());
            return Err(Diagnostic::error(format!(
                "a boot track of {dos} holds {most} bytes, not {length}"
            )));
        }
        if let Some(File { name, .. }) = self.owner(self.system.boot_units()) {
            return Err(Diagnostic::error(format!(
                "the file `{name}` lies where the boot track goes"
            ))
            .with_help("make the disk anew, with its boot track first".to_owned()));
        }
        self.system.reserve(&mut self.image, self.system.boot_units());
        self.image[area.clone()].fill(0);
        self.image[area][..bytes.len()].copy_from_slice(&bytes);
        Ok(())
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
        Self { dos, system, image, files: Vec::new() }
    }

    /// Reads the files of a changed image, and keeps the image only if that succeeds.
    fn replace_image(&mut self, image: Vec<u8>) -> Result<(), Diagnostic> {
        self.files =
            read_files(&*self.system, &image).map_err(|it| it.in_file("the changed disk"))?;
        self.image = image;
        Ok(())
    }

    /// The units that are marked free, and that no file or boot track uses. Not every tool marks
    /// the units that it uses.
    fn free_units(&self) -> Vec<usize> {
        let mut taken = Vec::from_iter(self.files.iter().flat_map(|it| &it.listed.units).copied());
        taken.extend(self.boot().into_iter().flat_map(|_| self.system.boot_units()));
        taken.sort_unstable();
        let mut free = self.system.free_units(&self.image);
        free.retain(|unit| taken.binary_search(unit).is_err());
        free
    }

    fn owner(&self, units: Range<usize>) -> Option<&File> {
        self.files.iter().find(|file| file.listed.units.iter().any(|unit| units.contains(unit)))
    }

    fn boot_area(&self) -> Range<usize> {
        let units = self.system.boot_units();
        let start = self.system.unit_offset(units.start);
        start..start + units.len() * self.system.unit_length()
    }
}

fn read_files(system: &dyn FileSystem, image: &[u8]) -> Result<Vec<File>, Malformed> {
    let mut files: Vec<File> = Vec::new();
    for listed in system.list(image)? {
        let unit = |&unit: &usize| &image[system.unit_offset(unit)..][..system.unit_length()];
        let mut bytes = Vec::from_iter(listed.units.iter().map(unit)).concat();
        bytes.truncate(listed.length);
        // The machine finds only the first of a name, but the others can still be extracted.
        let (mut name, mut count) = (listed.name.to_string(), 1);
        while files.iter().any(|file| file.name.eq_ignore_ascii_case(&name)) {
            count += 1;
            name = format!("{}~{count}", listed.name);
        }
        files.push(File { name, bytes, listed });
    }
    Ok(files)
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

//! The files of a disk: their names, their bytes, and what is wrong with each.

use std::collections::{BTreeMap, BTreeSet};
use std::mem;

use super::name::{FileName, HostName};
use super::system::{FileSystem, ListedFile};
use crate::output::media::ContentKind;
use crate::output::media::code::MachineCode;
use crate::output::object::Malformed;

#[derive(Clone)]
pub struct File {
    name: HostName,
    contents: Contents,
    pub(super) listed: ListedFile,
}

#[derive(Clone)]
enum Contents {
    Sound(Vec<u8>),
    /// The chain is whole, but has a unit that some chain has already. Entries that only draw a
    /// picture in the directory are often like this.
    CrossLinked(Vec<u8>, Malformed),
    /// The chain breaks off, but only after a whole program. The machine loads that, since it stops
    /// reading before the break.
    Salvaged(Vec<u8>, Malformed),
    Lost(Malformed),
}

impl File {
    /// A name that is safe for a file of any host, and that no other file of the disk has.
    pub fn name(&self) -> &str {
        &self.name.portable
    }

    pub fn kind(&self) -> ContentKind {
        self.listed.kind
    }

    /// The bytes, or else the damage that keeps the machine from reading them.
    pub fn bytes(&self) -> Result<&[u8], &Malformed> {
        match &self.contents {
            Contents::Sound(bytes)
            | Contents::CrossLinked(bytes, _)
            | Contents::Salvaged(bytes, _) => Ok(bytes),
            Contents::Lost(damage) => Err(damage),
        }
    }

    pub(super) fn damage(&self) -> Option<&Malformed> {
        match &self.contents {
            Contents::Sound(_) => None,
            Contents::CrossLinked(_, it) | Contents::Salvaged(_, it) | Contents::Lost(it) => {
                Some(it)
            }
        }
    }

    /// Whether the chain breaks off, so that nothing says which space is the file's.
    pub(super) fn is_broken(&self) -> bool {
        matches!(self.contents, Contents::Salvaged(..) | Contents::Lost(_))
    }

    /// The offset of its first entry, which tells it from any other file of the disk.
    pub(super) fn place(&self) -> usize {
        self.listed.entries[0]
    }

    /// Whether both have the same place, name and bytes.
    pub(super) fn is_same(&self, other: &Self) -> bool {
        self.place() == other.place()
            && self.listed.name.is_like(&other.listed.name)
            && self.bytes().ok() == other.bytes().ok()
    }
}

/// The files, in the order of the directory.
pub fn read(system: &dyn FileSystem, image: &[u8]) -> Vec<File> {
    let listed = system.list(image);
    let names = HostName::for_all(listed.iter().map(|file| &file.name));
    let read_file = |(listed, name): (ListedFile, HostName)| {
        let contents = match follow_chain(system, image, &listed, &name.portable) {
            (bytes, None) => Contents::Sound(bytes),
            (bytes, Some(damage)) => match MachineCode::read(&bytes) {
                Ok(code) if listed.kind == ContentKind::Code => {
                    Contents::Salvaged(code.without_padding().to_vec(), damage)
                }
                _ => Contents::Lost(damage),
            },
        };
        File { name, contents, listed }
    };
    let mut files = Vec::from_iter(listed.into_iter().zip(names).map(read_file));
    mark_cross_links(&mut files, system.unit_noun());
    files
}

/// The file that is listed under this name, or that was added under it, in any case.
pub fn find<'a>(files: &'a [File], name: &str) -> Option<&'a File> {
    files.iter().find(|file| file.name.is_like(name)).or_else(|| {
        let stored = FileName::parse(name, |_| true)?;
        files.iter().find(|file| stored.is_like(&file.listed.name))
    })
}

/// The bytes of a file up to its end or to a break in its chain, and that break.
fn follow_chain(
    system: &dyn FileSystem,
    image: &[u8],
    file: &ListedFile,
    name: &str,
) -> (Vec<u8>, Option<Malformed>) {
    let (mut bytes, noun) = (Vec::new(), system.unit_noun());
    let length = *file.length.as_ref().unwrap_or(&usize::MAX);
    for &unit in &file.units {
        let start = system.unit_offset(unit);
        let wanted = system.unit_length().min(length - bytes.len());
        let rest = image.get(start..).filter(|_| system.allows_unit(unit)).unwrap_or_default();
        bytes.extend_from_slice(&rest[..wanted.min(rest.len())]);
        if rest.len() < wanted {
            let is_cut_off = system.allows_unit(unit) && start < system.geometry().length();
            let problem = match is_cut_off {
                true => format!("the image is truncated before the end of `{name}`"),
                false => {
                    format!("the chain of `{name}` leads to {noun} {unit}, which the disk lacks")
                }
            };
            return (bytes, Some(Malformed::at(file.entries[0], problem)));
        }
    }
    let broken = file.length.as_ref().err();
    (
        bytes,
        broken.map(|it| Malformed::at(it.offset, format!("the chain of `{name}` {}", it.problem))),
    )
}

fn mark_cross_links(files: &mut [File], noun: &str) {
    let mut owners = BTreeMap::<usize, Vec<usize>>::new();
    for (index, file) in files.iter().enumerate().filter(|(_, file)| !file.is_broken()) {
        file.listed.units.iter().for_each(|&unit| owners.entry(unit).or_default().push(index));
    }
    for (unit, owners) in owners.into_iter().filter(|(_, owners)| owners.len() > 1) {
        let owners = Vec::from_iter(BTreeSet::from_iter(owners));
        let name = |position: usize| files[owners[position]].name();
        let problem = match owners.len() {
            1 => format!("the chain of `{}` has {noun} {unit} twice", name(0)),
            2 => format!("`{}` and `{}` are crossed: both have {noun} {unit}", name(0), name(1)),
            count => format!(
                "`{}`, `{}` and {} more are crossed: all have {noun} {unit}",
                name(0),
                name(1),
                count - 2
            ),
        };
        let damage = Malformed::at(files[owners[0]].place(), problem);
        for index in owners {
            if let Contents::Sound(bytes) = &mut files[index].contents {
                files[index].contents = Contents::CrossLinked(mem::take(bytes), damage.clone());
            }
        }
    }
}

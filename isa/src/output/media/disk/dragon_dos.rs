//! DragonDOS, the file system of the Dragon.

use std::ops::Range;

use super::geometry::{Container, Geometry, SECTOR, SECTORS_PER_TRACK};
use super::name::FileName;
use super::system::{Directory, DirectoryFull, Encoded, FileSystem, ListedFile, Owners};
use crate::base::diagnostic::Diagnostic;
use crate::output::format::Format;
use crate::output::media::code::MachineCode;
use crate::output::media::contents::FileContents;
use crate::output::media::{ContentKind, Dos, NewFile, tokens};
use crate::output::object::Malformed;

const BLANK: u8 = 0xE5;

const DIRECTORY_TRACK: usize = 20;
const COPY_TRACK: usize = 16;
const TRACK: usize = SECTORS_PER_TRACK * SECTOR;
const BOOT_SECTORS: Range<usize> = 2..18;

/// The directory's first two sectors are bitmaps of free sectors, and each covers this many.
const SECTORS_PER_MAP: usize = 1440;
/// The offset of the label in the first bitmap: the tracks, the sectors of a track, and the
/// complements of both.
const LABEL: usize = 0xFC;

const ENTRIES_PER_SECTOR: usize = 10;
const ENTRY: usize = 25;
/// Where the extents lie in the first entry of a file, and in the others.
const FIRST_EXTENTS: Range<usize> = 12..24;
const FURTHER_EXTENTS: Range<usize> = 1..22;
/// The offset of an entry's last byte: the number of the next entry, or else the bytes in the
/// file's last sector.
const TAIL: usize = 24;

/// The bits of an entry's first byte.
mod flag {
    pub const CONTINUATION: u8 = 0x01;
    pub const END: u8 = 0x08;
    pub const CONTINUED: u8 = 0x20;
    pub const DELETED: u8 = 0x80;
}

#[derive(Clone, Copy)]
enum Usage {
    Free,
    Used,
}

pub struct DragonDos {
    geometry: Geometry,
    /// The tracks that the label gives. The image may have room for more.
    tracks: usize,
    /// The sectors that the label gives for a track, counting both sides.
    sectors_per_track: usize,
    directory: Directory,
}

impl DragonDos {
    pub fn format(tracks: u8) -> (Self, Vec<u8>) {
        let (geometry, mut image) = Geometry::blank(Container::Vdk, tracks, BLANK);
        let (system, sectors) =
            (Self::new(geometry, tracks, SECTORS_PER_TRACK as u8), SECTORS_PER_TRACK as u8);
        let start = geometry.offset(DIRECTORY_TRACK, 0);
        image[start..][..TRACK].fill(0);
        image[start + LABEL..][..4].copy_from_slice(&[tracks, sectors, !tracks, !sectors]);
        system.directory.offsets.iter().for_each(|&at| image[at] = system.directory.end_mark);
        system.mark(&mut image, system.sectors_for_files(0..system.sectors()), Usage::Free);
        (system, image)
    }

    /// `None` if the disk lacks the label of this system.
    pub fn recognise(geometry: Geometry, image: &[u8]) -> Option<Result<Self, Malformed>> {
        let at = geometry.offset(DIRECTORY_TRACK, 0) + LABEL;
        let [tracks @ 35..=80, sectors @ (18 | 36), not_tracks, not_sectors, ..] = image[at..]
        else {
            return None;
        };
        let fits = usize::from(tracks) <= geometry.tracks
            && usize::from(sectors) <= geometry.sides * SECTORS_PER_TRACK;
        let problem = format!(
            "the image is truncated: its directory is for {tracks} tracks of {sectors} sectors"
        );
        ([not_tracks, not_sectors] == [!tracks, !sectors]).then(|| {
            if fits {
                Ok(Self::new(geometry, tracks, sectors))
            } else {
                Err(Malformed::at(at, problem))
            }
        })
    }

    fn new(geometry: Geometry, tracks: u8, sectors_per_track: u8) -> Self {
        let sectors = (2..SECTORS_PER_TRACK).map(|sector| geometry.offset(DIRECTORY_TRACK, sector));
        let entries = |start| (0..ENTRIES_PER_SECTOR).map(move |number| start + number * ENTRY);
        let directory = Directory {
            offsets: sectors.flat_map(entries).collect(),
            end_mark: flag::DELETED | flag::END | flag::CONTINUATION,
            is_end: |flags| flags & flag::END != 0,
            is_deleted: |flags| flags & flag::DELETED != 0,
        };
        Self {
            geometry,
            tracks: tracks.into(),
            sectors_per_track: sectors_per_track.into(),
            directory,
        }
    }

    fn sectors(&self) -> usize {
        self.tracks * self.sectors_per_track
    }

    fn is_in_directory(&self, sector: usize) -> bool {
        matches!(sector / self.sectors_per_track, DIRECTORY_TRACK | COPY_TRACK)
            && sector % self.sectors_per_track < SECTORS_PER_TRACK
    }

    fn sectors_for_files(&self, among: impl Iterator<Item = usize>) -> impl Iterator<Item = usize> {
        among.filter(|&sector| !self.is_in_directory(sector))
    }

    /// The offset and the mask of the bit that is set if a sector is free.
    fn bit(&self, sector: usize) -> (usize, u8) {
        let map = self.geometry.offset(DIRECTORY_TRACK, sector / SECTORS_PER_MAP);
        (map + sector % SECTORS_PER_MAP / 8, 1 << (sector % 8))
    }

    /// Marks sectors in the bitmap, and brings the directory's copy up to date. Every change ends
    /// with this.
    fn mark(&self, image: &mut [u8], sectors: impl Iterator<Item = usize>, usage: Usage) {
        for (at, mask) in sectors.map(|sector| self.bit(sector)) {
            image[at] = match usage {
                Usage::Free => image[at] | mask,
                Usage::Used => image[at] & !mask,
            };
        }
        let [from, to] = [DIRECTORY_TRACK, COPY_TRACK].map(|track| self.geometry.offset(track, 0));
        image.copy_within(from..from + TRACK, to);
    }

    /// The offsets of the entries of the file that starts with the one at `first`.
    fn chain(&self, image: &[u8], first: usize, name: &FileName) -> Result<Vec<usize>, Malformed> {
        let (mut entries, mut at) = (vec![first], first);
        while image[at] & flag::CONTINUED != 0 {
            let number = usize::from(image[at + TAIL]);
            let problem = match self.directory.before_end(image).get(number) {
                Some(next) if entries.contains(next) => "loops: it comes again to",
                Some(&next)
                    if image[next] & (flag::DELETED | flag::CONTINUATION) == flag::CONTINUATION =>
                {
                    entries.push(next);
                    at = next;
                    continue;
                }
                _ => "is broken: it cannot go on in",
            };
            return Err(Malformed::at(
                at + TAIL,
                format!("the chain of `{name}` {problem} entry {number}"),
            ));
        }
        Ok(entries)
    }

    fn read_entry(
        &self,
        image: &[u8],
        first: usize,
        owners: &mut Owners,
    ) -> Result<ListedFile, Malformed> {
        let name = FileName::read(&image[first + 1..]);
        let entries = self.chain(image, first, &name)?;
        let mut file = ListedFile {
            name,
            kind: ContentKind::Data,
            length: 0,
            units: Vec::new(),
            entries: entries.clone(),
        };
        for &entry in &entries {
            let extents = if entry == first { FIRST_EXTENTS } else { FURTHER_EXTENTS };
            for at in
                extents.step_by(3).map(|offset| entry + offset).take_while(|at| image[at + 2] > 0)
            {
                let start = usize::from(u16::from_be_bytes([image[at], image[at + 1]]));
                for sector in start..start + usize::from(image[at + 2]) {
                    if self.is_in_directory(sector) {
                        let problem =
                            format!("the chain of `{}` is crossed with the directory", file.name);
                        return Err(Malformed::at(at, problem));
                    }
                    owners.claim(sector, &mut file, at)?;
                }
            }
        }
        // A tail of zero stands for a whole sector.
        let unused = image[entries[entries.len() - 1] + TAIL].wrapping_neg();
        file.length = (file.units.len() * SECTOR).saturating_sub(unused.into());
        file.kind = match file.units.first().map(|&it| &image[self.unit_offset(it)..]) {
            Some([0x55, 0x01, _, _, _, _, _, _, 0xAA, ..]) => ContentKind::Basic,
            Some([0x55, 0x02, _, _, _, _, _, _, 0xAA, ..]) => ContentKind::Code,
            _ => ContentKind::Data,
        };
        Ok(file)
    }
}

impl FileSystem for DragonDos {
    fn unit_length(&self) -> usize {
        SECTOR
    }

    fn unit_offset(&self, sector: usize) -> usize {
        self.geometry.offset(sector / self.sectors_per_track, sector % self.sectors_per_track)
    }

    fn boot_units(&self) -> Range<usize> {
        BOOT_SECTORS
    }

    fn list(&self, image: &[u8]) -> Result<Vec<ListedFile>, Malformed> {
        let mut owners = Owners::new("sector", self.sectors());
        let firsts = self.directory.used(image).filter(|&at| image[at] & flag::CONTINUATION == 0);
        firsts.map(|at| self.read_entry(image, at, &mut owners)).collect()
    }

    /// The boot track comes last.
    fn free_units(&self, image: &[u8]) -> Vec<usize> {
        let order = (BOOT_SECTORS.end..self.sectors()).chain(0..BOOT_SECTORS.end);
        let is_free =
            |&sector: &usize| matches!(self.bit(sector), (at, mask) if image[at] & mask != 0);
        self.sectors_for_files(order).filter(is_free).collect()
    }

    fn encode(&self, file: NewFile<'_>) -> Result<Encoded, Diagnostic> {
        let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'-';
        let name = FileName::parse(file.name, is_allowed).ok_or_else(|| {
            let rule = "it has 1 to 8 letters, digits or `-`, and an extension of up to 3";
            file.bad_name("DragonDOS", rule)
        })?;
        let (kind, bytes) = match file.contents()? {
            FileContents::Code(code) => (ContentKind::Code, in_one_segment(&code, file)?),
            FileContents::Listing(lines) => {
                let too_large = || file.error("is too large for the 32 KiB of a Dragon");
                (ContentKind::Basic, tokens::to_dragon_file(&lines).ok_or_else(too_large)?)
            }
            FileContents::Tokenised(it) => (ContentKind::Basic, it.for_disk(Dos::DragonDos, file)?),
            FileContents::Text(text) => (ContentKind::Text, text),
            FileContents::Data(bytes) => (ContentKind::Data, bytes.to_vec()),
        };
        Ok(Encoded { name, kind, is_ascii: false, bytes })
    }

    fn units_for(&self, length: usize) -> usize {
        length.div_ceil(SECTOR)
    }

    fn enter(
        &self,
        image: &mut [u8],
        file: &Encoded,
        sectors: &[usize],
    ) -> Result<(), DirectoryFull> {
        let runs = sectors.chunk_by(|one, next| one + 1 == *next).flat_map(|run| run.chunks(255));
        let extents = runs.flat_map(|run| [(run[0] >> 8) as u8, run[0] as u8, run.len() as u8]);
        let extents = Vec::from_iter(extents);
        let (first, further) = extents.split_at(extents.len().min(FIRST_EXTENTS.len()));
        let mut entries = vec![[&[0], &file.name.to_field(0)[..], first].concat()];
        let further = further.chunks(FURTHER_EXTENTS.len());
        entries.extend(further.map(|extents| [&[flag::CONTINUATION], extents].concat()));

        let numbers = self.directory.allocate(image, entries.len())?;
        for (index, mut entry) in entries.into_iter().enumerate() {
            entry.resize(ENTRY, 0);
            (entry[0], entry[TAIL]) = match numbers.get(index + 1) {
                Some(&next) => (entry[0] | flag::CONTINUED, next as u8),
                None => (entry[0], (file.bytes.len() % SECTOR) as u8),
            };
            image[self.directory.offsets[numbers[index]]..][..ENTRY].copy_from_slice(&entry);
        }
        self.mark(image, sectors.iter().copied(), Usage::Used);
        Ok(())
    }

    fn delete(&self, image: &mut [u8], file: &ListedFile) {
        file.entries.iter().for_each(|&at| image[at] = flag::DELETED | flag::CONTINUATION);
        self.mark(image, file.units.iter().copied(), Usage::Free);
    }

    fn reserve(&self, image: &mut [u8], sectors: Range<usize>) {
        self.mark(image, sectors, Usage::Used);
    }
}

fn in_one_segment(code: &MachineCode<'_>, file: NewFile<'_>) -> Result<Vec<u8>, Diagnostic> {
    let Some(address) = code.harmful_gap() else { return code.in_format(Format::Dragon) };
    let problem = format!(
        "would overwrite the system at ${address:04X}: DragonDOS loads one segment, so the gaps \
         between these would become zeros"
    );
    Err(file.error(&problem).with_help("make a file of each segment".to_owned()))
}

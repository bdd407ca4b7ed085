//! DragonDOS, the file system of the Dragon.

use std::cmp::Reverse;
use std::ops::Range;

use super::geometry::{Container, Geometry, MOST_TRACKS, SECTOR, SECTORS_PER_TRACK, TRACK};
use super::name::FileName;
use super::system::{Directory, Encoded, Evidence, FileSystem, ListedFile, Refusal};
use crate::base::diagnostic::Diagnostic;
use crate::output::format::Format;
use crate::output::media::code::MachineCode;
use crate::output::media::contents::FileContents;
use crate::output::media::{ContentKind, Dos, NewFile};
use crate::output::object::Malformed;

const BLANK: u8 = 0xE5;

const DIRECTORY_TRACK: usize = 20;
const COPY_TRACK: usize = 16;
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
/// An extent is the number of its first sector, and the count of its sectors.
const EXTENT: usize = 3;

/// DragonDOS 1.0 takes an entry's number as signed, so it cannot fetch one from here on by number.
const FIRST_LATE_ENTRY: usize = 128;
/// It keeps this many extents from its search for a name, and fetches the entry for any other.
const KEPT_EXTENTS: usize = 2;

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

    /// `None` if the disk lacks the label of this system. The ROM turns to the directory's copy
    /// only if a sector cannot be read, so a stale one does no harm.
    pub fn recognise(mut geometry: Geometry, image: &[u8]) -> Option<(Self, Evidence)> {
        let label @ [tracks, sectors] = label(geometry, image, DIRECTORY_TRACK)?;
        let evidence = match self::label(geometry, image, COPY_TRACK) == Some(label) {
            true => Evidence::DirectoryAndCopy,
            false => Evidence::Directory,
        };
        if geometry.container == Container::Jvc {
            geometry.tracks = geometry.tracks.max(tracks.into());
        }
        Some((Self::new(geometry, tracks, sectors), evidence))
    }

    /// The error for a disk that only the copy of its directory shows to be of this system.
    pub fn lost_label(geometry: Geometry, image: &[u8]) -> Option<Malformed> {
        let problem = format!(
            "there is no directory of DragonDOS on track {DIRECTORY_TRACK}, but only its copy on \
             track {COPY_TRACK}"
        );
        let offset = geometry.offset(DIRECTORY_TRACK, 0).min(image.len());
        label(geometry, image, COPY_TRACK).map(|_| Malformed::at(offset, problem))
    }

    fn new(geometry: Geometry, tracks: u8, sectors_per_track: u8) -> Self {
        let sectors = (2..SECTORS_PER_TRACK).map(|sector| geometry.offset(DIRECTORY_TRACK, sector));
        let entries = |start| (0..ENTRIES_PER_SECTOR).map(move |number| start + number * ENTRY);
        let directory = Directory {
            offsets: sectors.flat_map(entries).collect(),
            end_mark: flag::DELETED | flag::END | flag::CONTINUATION,
            is_end: |flags| flags & flag::END != 0,
            is_unused: |flags| flags & flag::DELETED != 0,
        };
        Self {
            geometry,
            tracks: tracks.into(),
            sectors_per_track: sectors_per_track.into(),
            directory,
        }
    }

    /// The number of sectors that the bitmaps tell of.
    fn sectors(&self) -> usize {
        (self.tracks * self.sectors_per_track).min(2 * SECTORS_PER_MAP)
    }

    fn is_in_directory(&self, sector: usize) -> bool {
        matches!(sector / self.sectors_per_track, DIRECTORY_TRACK | COPY_TRACK)
            && sector % self.sectors_per_track < SECTORS_PER_TRACK
    }

    fn sectors_for_files(&self, among: impl Iterator<Item = usize>) -> impl Iterator<Item = usize> {
        among.filter(|&sector| sector < self.sectors() && !self.is_in_directory(sector))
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

    fn read_entry(&self, image: &[u8], first: usize) -> ListedFile {
        let (mut entries, mut units) = (vec![first], Vec::new());
        let tail = self.follow(image, &mut entries, &mut units);
        // A tail of zero stands for a whole sector.
        let length = tail.map(|it| (units.len() * SECTOR).saturating_sub(it.wrapping_neg().into()));
        let kind = match units.first().and_then(|&it| image.get(self.unit_offset(it)..)) {
            Some([0x55, 0x01, _, _, _, _, _, _, 0xAA, ..]) => ContentKind::Basic,
            Some([0x55, 0x02, _, _, _, _, _, _, 0xAA, ..]) => ContentKind::Code,
            _ => ContentKind::Data,
        };
        ListedFile { name: FileName::read(&image[first + 1..]), kind, length, units, entries }
    }

    /// Collects the further entries and the sectors of the file whose first entry is in `entries`.
    /// Returns the tail of its last entry.
    fn follow(
        &self,
        image: &[u8],
        entries: &mut Vec<usize>,
        sectors: &mut Vec<usize>,
    ) -> Result<u8, Malformed> {
        let (mut at, mut extents) = (entries[0], FIRST_EXTENTS);
        loop {
            for &[high, low, count] in image[at..][extents].as_chunks::<EXTENT>().0 {
                let start = usize::from(u16::from_be_bytes([high, low]));
                sectors.extend(start..start + usize::from(count));
            }
            if sectors.len() > 2 * SECTORS_PER_MAP {
                return Err(Malformed::at(at, "has more sectors than any disk"));
            }
            let tail = image[at + TAIL];
            if image[at] & flag::CONTINUED == 0 {
                return Ok(tail);
            }
            let is_continuation = |&&next: &&usize| {
                image[next] & (flag::DELETED | flag::CONTINUATION) == flag::CONTINUATION
            };
            let problem =
                match self.directory.offsets.get(usize::from(tail)).filter(is_continuation) {
                    Some(next) if entries.contains(next) => "loops: it comes again to",
                    Some(&next) => {
                        entries.push(next);
                        (at, extents) = (next, FURTHER_EXTENTS);
                        continue;
                    }
                    None => "is broken: it cannot go on in",
                };
            return Err(Malformed::at(at + TAIL, format!("{problem} entry {tail}")));
        }
    }

    /// Chooses sectors for a new file, so that DragonDOS 1.0 can load it. They are the first that
    /// are free, or if those would be too scattered, the longest runs.
    fn choose(&self, image: &[u8], free: &[usize], count: usize) -> Result<Vec<usize>, Refusal> {
        let mut longest_first = Vec::from_iter(runs(free));
        longest_first.sort_by_key(|run| Reverse(run.len()));
        let is_loadable = |sectors: &Vec<usize>| {
            let extents = runs(sectors).count();
            let further = (extents * EXTENT).saturating_sub(FIRST_EXTENTS.len());
            let last = self.directory.free(image).nth(further.div_ceil(FURTHER_EXTENTS.len()));
            extents <= KEPT_EXTENTS || last.is_none_or(|number| number < FIRST_LATE_ENTRY)
        };
        let choices = [free, &longest_first.concat()].map(|order| order[..count].to_vec());
        choices.into_iter().find(is_loadable).ok_or(Refusal::LateEntry(FIRST_LATE_ENTRY))
    }
}

impl FileSystem for DragonDos {
    fn dos(&self) -> Dos {
        Dos::DragonDos
    }

    fn geometry(&self) -> Geometry {
        self.geometry
    }

    fn blank(&self) -> u8 {
        BLANK
    }

    fn unit_noun(&self) -> &'static str {
        "sector"
    }

    fn unit_length(&self) -> usize {
        SECTOR
    }

    fn unit_offset(&self, sector: usize) -> usize {
        self.geometry.offset(sector / self.sectors_per_track, sector % self.sectors_per_track)
    }

    fn allows_unit(&self, sector: usize) -> bool {
        self.geometry.allows(sector / self.sectors_per_track, sector % self.sectors_per_track)
    }

    fn boot_units(&self) -> Range<usize> {
        BOOT_SECTORS
    }

    fn list(&self, image: &[u8]) -> Vec<ListedFile> {
        let firsts = self.directory.used(image).filter(|&at| image[at] & flag::CONTINUATION == 0);
        firsts.map(|at| self.read_entry(image, at)).collect()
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
            FileContents::Listing(listing) => (ContentKind::Basic, listing.for_dragon_dos()?),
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
        free: &[usize],
        count: usize,
    ) -> Result<Vec<usize>, Refusal> {
        let sectors = self.choose(image, free, count)?;
        let extents =
            runs(&sectors).flat_map(|run| [(run[0] >> 8) as u8, run[0] as u8, run.len() as u8]);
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
        Ok(sectors)
    }

    fn delete(&self, image: &mut [u8], file: &ListedFile) {
        for &at in &file.entries {
            image[at] = image[at] & flag::END | flag::DELETED | flag::CONTINUATION;
        }
        self.mark(image, self.sectors_for_files(file.units.iter().copied()), Usage::Free);
    }

    fn reserve(&self, image: &mut [u8], sectors: Range<usize>) {
        self.mark(image, sectors, Usage::Used);
    }
}

/// The tracks and the sectors of a track, if `track` holds a directory whose label gives them.
fn label(geometry: Geometry, image: &[u8], track: usize) -> Option<[u8; 2]> {
    if !geometry.holds(image, track, SECTORS_PER_TRACK - 1) {
        return None;
    }
    let [tracks, sectors @ (18 | 36), not_tracks, not_sectors, ..] =
        image[geometry.offset(track, 0) + LABEL..]
    else {
        return None;
    };
    let is_possible = (DIRECTORY_TRACK + 1..=MOST_TRACKS).contains(&tracks.into());
    (is_possible && [not_tracks, not_sectors] == [!tracks, !sectors]).then_some([tracks, sectors])
}

/// Splits sectors into the runs that an extent can describe.
fn runs(sectors: &[usize]) -> impl Iterator<Item = &[usize]> {
    sectors.chunk_by(|one, next| one + 1 == *next).flat_map(|run| run.chunks(u8::MAX.into()))
}

fn in_one_segment(code: &MachineCode<'_>, file: NewFile<'_>) -> Result<Vec<u8>, Diagnostic> {
    let Some(address) = code.harmful_gap() else { return code.in_format(Format::Dragon) };
    let problem = format!(
        "would overwrite the system at ${address:04X}: DragonDOS loads one segment, so the gaps \
         between these would become zeros"
    );
    Err(file.error(&problem).with_help("make a file of each segment".to_owned()))
}

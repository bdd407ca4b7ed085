//! Disk BASIC, the file system of the Color Computer.

use std::ops::Range;

use super::BOOT_MARK;
use super::geometry::{Container, Geometry, SECTOR, SECTORS_PER_TRACK};
use super::name::FileName;
use super::system::{Directory, Encoded, Evidence, FileSystem, ListedFile, Refusal};
use crate::base::diagnostic::Diagnostic;
use crate::output::format::Format;
use crate::output::media::contents::FileContents;
use crate::output::media::{ContentKind, Dos, NewFile};
use crate::output::object::Malformed;

const BLANK: u8 = 0xFF;

const DIRECTORY_TRACK: usize = 17;
/// The directory ends with this sector of its track.
const LAST_DIRECTORY_SECTOR: usize = 10;
const ENTRIES: usize = 72;
const ENTRY: usize = 32;
/// The kinds of file, indexed by the type byte of a directory entry.
const KINDS: [ContentKind; 4] =
    [ContentKind::Basic, ContentKind::Data, ContentKind::Code, ContentKind::Text];

const SECTORS_PER_GRANULE: usize = SECTORS_PER_TRACK / 2;
const GRANULE: usize = SECTORS_PER_GRANULE * SECTOR;
/// The stock ROM uses only this many granules.
const STOCK_GRANULES: usize = 68;
/// The systems for 80 tracks use only this many granules, which leaves out the last track.
const MOST_GRANULES: usize = 156;
const BOOT_GRANULES: Range<usize> = 66..68;

/// The mark of a free granule in the allocation table.
const FREE: u8 = 0xFF;
/// The mark of a file's last granule, to which the number of its used sectors is added.
const LAST: u8 = 0xC0;
const LAST_AND_FULL: u8 = LAST + SECTORS_PER_GRANULE as u8;

pub struct DiskBasic {
    geometry: Geometry,
    directory: Directory,
}

impl DiskBasic {
    pub fn format(tracks: u8) -> (Self, Vec<u8>) {
        let (geometry, mut image) = Geometry::blank(Container::Jvc, tracks, BLANK);
        let system = Self::new(geometry);
        image[system.link(system.granules().min(MOST_GRANULES))..system.link(SECTOR)].fill(0);
        (system, image)
    }

    /// Nothing marks a disk as one of Disk BASIC, so this goes by how sound the directory looks.
    pub fn recognise(geometry: Geometry, image: &[u8]) -> Option<(Self, Evidence)> {
        let system = Self::new(geometry);
        let holds_directory = geometry.holds(image, DIRECTORY_TRACK, LAST_DIRECTORY_SECTOR);
        let evidence = holds_directory.then(|| system.evidence(image))??;
        Some((system, evidence))
    }

    fn new(geometry: Geometry) -> Self {
        let first = geometry.offset(DIRECTORY_TRACK, 2);
        let directory = Directory {
            offsets: (0..ENTRIES).map(|number| first + number * ENTRY).collect(),
            end_mark: 0xFF,
            is_end: |first| first == 0xFF,
            is_unused: |first| matches!(first, 0x00 | 0xFF),
        };
        Self { geometry, directory }
    }

    fn evidence(&self, image: &[u8]) -> Option<Evidence> {
        let files = self.list(image);
        let is_whole = |file: &ListedFile| file.length.is_ok();
        let looks_like_entry = |file: &ListedFile| {
            let kind_and_flag = &image[file.entries[0] + FileName::LENGTH..][..2];
            file.name.is_printable() && matches!(kind_and_flag, [0..=3, 0x00 | 0xFF])
        };
        if files.iter().any(|file| is_whole(file) && looks_like_entry(file)) {
            return Some(Evidence::Directory);
        }
        if !self.geometry.has_whole_tracks(image) {
            return None;
        }
        let table = &image[self.link(0)..self.link(STOCK_GRANULES)];
        let is_link = |&byte: &u8| usize::from(byte) < self.granules() || byte >= LAST;
        if files.is_empty() && table.iter().all(is_link) && table.contains(&FREE) {
            let is_start_free = table[0] == FREE;
            return Some(if is_start_free {
                Evidence::EmptyDirectory
            } else {
                Evidence::Reservation
            });
        }
        // A disk that boots may keep anything on the directory's track.
        let boot = image.get(self.unit_offset(BOOT_GRANULES.start)..).unwrap_or_default();
        let is_possible = files.iter().all(is_whole)
            || files.iter().any(looks_like_entry)
            || boot.starts_with(BOOT_MARK);
        is_possible.then_some(Evidence::Size)
    }

    fn granules(&self) -> usize {
        2 * (self.geometry.tracks - 1)
    }

    /// The offset of the byte that says what follows a granule.
    fn link(&self, granule: usize) -> usize {
        self.geometry.offset(DIRECTORY_TRACK, 1) + granule
    }

    fn read_entry(&self, image: &[u8], at: usize) -> ListedFile {
        let entry = &image[at..][..ENTRY];
        let kind = KINDS.get(usize::from(entry[11])).copied().unwrap_or(ContentKind::Data);
        let in_last_sector = match u16::from_be_bytes([entry[14], entry[15]]) {
            0 => 0,
            // The ROM counts down only the low byte, so there a zero stands for a whole sector.
            _ => usize::from(entry[15].wrapping_sub(1)) + 1,
        };
        let mut units = Vec::new();
        let length = self.follow(image, at + 13, &mut units).map(|sectors| {
            let in_last_granule = sectors.checked_sub(1).map_or(0, |n| n * SECTOR + in_last_sector);
            (units.len() - 1) * GRANULE + in_last_granule
        });
        ListedFile { name: FileName::read(entry), kind, length, units, entries: vec![at] }
    }

    /// Collects the granules of the chain that starts with the byte at `link`, as far as the ROM
    /// reads it. Returns the number of sectors that are used in the last.
    fn follow(
        &self,
        image: &[u8],
        mut link: usize,
        granules: &mut Vec<usize>,
    ) -> Result<usize, Malformed> {
        loop {
            let granule = usize::from(image[link]);
            if image[link] >= LAST {
                let problem = format!("leads to granule {granule}, which the disk lacks");
                return Err(Malformed::at(link, problem));
            }
            if granules.contains(&granule) {
                let problem = format!("loops: it comes to granule {granule} again");
                return Err(Malformed::at(link, problem));
            }
            link = self.link(granule);
            let mark = image[link];
            if mark > LAST_AND_FULL {
                return Err(Malformed::at(link, format!("is broken: ${mark:02X} cannot end it")));
            }
            granules.push(granule);
            if let Some(sectors) = mark.checked_sub(LAST) {
                return Ok(sectors.into());
            }
        }
    }
}

impl FileSystem for DiskBasic {
    fn dos(&self) -> Dos {
        Dos::DiskBasic
    }

    fn geometry(&self) -> Geometry {
        self.geometry
    }

    fn blank(&self) -> u8 {
        BLANK
    }

    fn unit_noun(&self) -> &'static str {
        "granule"
    }

    fn unit_length(&self) -> usize {
        GRANULE
    }

    fn unit_offset(&self, granule: usize) -> usize {
        self.geometry.offset(track_of(granule), granule % 2 * SECTORS_PER_GRANULE)
    }

    fn allows_unit(&self, granule: usize) -> bool {
        self.geometry.allows(track_of(granule), 0)
    }

    fn boot_units(&self) -> Range<usize> {
        BOOT_GRANULES
    }

    fn list(&self, image: &[u8]) -> Vec<ListedFile> {
        self.directory.used(image).map(|at| self.read_entry(image, at)).collect()
    }

    /// Allocation goes outwards from the directory, to keep seeks short. The boot track comes late,
    /// and the granules that the stock ROM cannot read come last.
    fn free_units(&self, image: &[u8]) -> Vec<usize> {
        let middle = 2 * DIRECTORY_TRACK;
        let order = (middle..BOOT_GRANULES.start).chain((0..middle).rev());
        let order = order.chain(BOOT_GRANULES.start..self.granules().min(MOST_GRANULES));
        order.filter(|&granule| image[self.link(granule)] == FREE).collect()
    }

    fn encode(&self, file: NewFile<'_>) -> Result<Encoded, Diagnostic> {
        let is_allowed = |byte| matches!(byte, b' '..=b'~') && !b"./:\"".contains(&byte);
        let name = FileName::parse(file.name, is_allowed).ok_or_else(|| {
            let rule = "it has 1 to 8 characters of ASCII and an extension of up to 3, with no \
                        `/`, `:` or `\"`";
            file.bad_name("Disk BASIC", rule)
        })?;
        let (kind, is_ascii, bytes) = match file.contents()? {
            FileContents::Code(code) => (ContentKind::Code, false, code.in_format(Format::Decb)?),
            FileContents::Listing(listing) => {
                let (bytes, is_ascii) = listing.for_disk_basic()?;
                (ContentKind::Basic, is_ascii, bytes)
            }
            FileContents::Tokenised(it) => {
                (ContentKind::Basic, false, it.for_disk(Dos::DiskBasic, file)?)
            }
            FileContents::Text(text) => (ContentKind::Text, true, text),
            FileContents::Data(bytes) => (ContentKind::Data, false, bytes.to_vec()),
        };
        Ok(Encoded { name, kind, is_ascii, bytes })
    }

    fn units_for(&self, length: usize) -> usize {
        length.div_ceil(GRANULE).max(1)
    }

    fn enter(
        &self,
        image: &mut [u8],
        file: &Encoded,
        free: &[usize],
        count: usize,
    ) -> Result<Vec<usize>, Refusal> {
        let granules = &free[..count];
        let at = self.directory.offsets[self.directory.allocate(image, 1)?[0]];
        let in_last_granule = file.bytes.len() - (granules.len() - 1) * GRANULE;
        let sectors = in_last_granule.div_ceil(SECTOR).max(1);
        let links = granules[1..].iter().map(|&next| next as u8).chain([LAST + sectors as u8]);
        granules.iter().zip(links).for_each(|(&granule, link)| image[self.link(granule)] = link);

        let kind = KINDS.iter().take_while(|&&kind| kind != file.kind).count() as u8;
        let mut entry = file.name.to_field(b' ').to_vec();
        entry.extend([kind, if file.is_ascii { 0xFF } else { 0x00 }, granules[0] as u8]);
        entry.extend(((in_last_granule - (sectors - 1) * SECTOR) as u16).to_be_bytes());
        entry.resize(ENTRY, 0);
        image[at..][..ENTRY].copy_from_slice(&entry);
        Ok(granules.to_vec())
    }

    fn delete(&self, image: &mut [u8], file: &ListedFile) {
        file.entries.iter().for_each(|&at| image[at] = 0x00);
        file.units.iter().for_each(|&granule| image[self.link(granule)] = FREE);
    }

    fn reserve(&self, image: &mut [u8], granules: Range<usize>) {
        granules.for_each(|granule| image[self.link(granule)] = LAST_AND_FULL);
    }
}

fn track_of(granule: usize) -> usize {
    granule / 2 + usize::from(granule / 2 >= DIRECTORY_TRACK)
}

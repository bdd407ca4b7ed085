//! Disk BASIC, the file system of the Color Computer.

use std::ops::Range;

use super::geometry::{Container, Geometry, SECTOR, SECTORS_PER_TRACK};
use super::name::FileName;
use super::system::{Directory, DirectoryFull, Encoded, FileSystem, ListedFile, Owners};
use crate::base::diagnostic::Diagnostic;
use crate::output::format::Format;
use crate::output::media::contents::FileContents;
use crate::output::media::{ContentKind, Dos, NewFile, basic};
use crate::output::object::Malformed;

const BLANK: u8 = 0xFF;

const DIRECTORY_TRACK: usize = 17;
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

    /// Nothing marks a disk as one of Disk BASIC, so this can only rule other systems out.
    pub fn recognise(geometry: Geometry, image: &[u8]) -> Result<Self, Malformed> {
        let (system, start) = (Self::new(geometry), geometry.offset(0, 0));
        let sectors = ((image.len() - start) / SECTOR) as u32;
        let has_os9_label = image[start..][..3] == sectors.to_be_bytes()[1..]
            && usize::from(image[start + 3]) == SECTORS_PER_TRACK;
        // A disk for both systems marks the part of OS-9 as used.
        let problem = match geometry.container {
            Container::Vdk => "this VDK image has no directory of DragonDOS",
            Container::Jvc if has_os9_label && !system.is_os9_part_marked(image) => {
                "this is a disk of OS-9, with no directory of Disk BASIC"
            }
            Container::Jvc => return Ok(system),
        };
        Err(Malformed::at(start, problem))
    }

    fn new(geometry: Geometry) -> Self {
        let first = geometry.offset(DIRECTORY_TRACK, 2);
        let directory = Directory {
            offsets: (0..ENTRIES).map(|number| first + number * ENTRY).collect(),
            end_mark: 0xFF,
            is_end: |first| first == 0xFF,
            is_deleted: |first| first == 0x00,
        };
        Self { geometry, directory }
    }

    fn is_os9_part_marked(&self, image: &[u8]) -> bool {
        let table = &image[self.link(0)..self.link(STOCK_GRANULES)];
        let is_link = |&byte: &u8| usize::from(byte) < self.granules() || byte >= LAST;
        table.iter().all(is_link) && table.contains(&FREE) && table[0] != FREE
    }

    fn granules(&self) -> usize {
        2 * (self.geometry.tracks - 1)
    }

    /// The offset of the byte that says what follows a granule.
    fn link(&self, granule: usize) -> usize {
        self.geometry.offset(DIRECTORY_TRACK, 1) + granule
    }

    fn read_entry(
        &self,
        image: &[u8],
        at: usize,
        owners: &mut Owners,
    ) -> Result<ListedFile, Malformed> {
        let entry = &image[at..][..ENTRY];
        let kind = KINDS.get(usize::from(entry[11])).copied().unwrap_or(ContentKind::Data);
        let name = FileName::read(entry);
        let mut file = ListedFile { name, kind, length: 0, units: Vec::new(), entries: vec![at] };
        let mut link = at + 13;
        while image[link] < LAST || file.units.is_empty() {
            owners.claim(image[link].into(), &mut file, link)?;
            link = self.link(image[link].into());
        }
        let (name, last_bytes) = (&file.name, u16::from_be_bytes([entry[14], entry[15]]).into());
        let in_last_granule = match (image[link], last_bytes) {
            (LAST, _) => 0,
            (..=LAST_AND_FULL, ..=SECTOR) => {
                usize::from(image[link] - LAST - 1) * SECTOR + last_bytes
            }
            (..=LAST_AND_FULL, _) => {
                let problem = format!("`{name}` claims {last_bytes} bytes of its last sector");
                return Err(Malformed::at(at + 14, problem));
            }
            (mark, _) => {
                let problem = format!("the chain of `{name}` is broken: ${mark:02X} cannot end it");
                return Err(Malformed::at(link, problem));
            }
        };
        Ok(ListedFile { length: (file.units.len() - 1) * GRANULE + in_last_granule, ..file })
    }
}

impl FileSystem for DiskBasic {
    fn unit_length(&self) -> usize {
        GRANULE
    }

    fn unit_offset(&self, granule: usize) -> usize {
        let track = granule / 2 + usize::from(granule / 2 >= DIRECTORY_TRACK);
        self.geometry.offset(track, granule % 2 * SECTORS_PER_GRANULE)
    }

    fn boot_units(&self) -> Range<usize> {
        BOOT_GRANULES
    }

    fn list(&self, image: &[u8]) -> Result<Vec<ListedFile>, Malformed> {
        let mut owners = Owners::new("granule", self.granules());
        self.directory.used(image).map(|at| self.read_entry(image, at, &mut owners)).collect()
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
            FileContents::Listing(lines) => (ContentKind::Basic, true, basic::to_text(&lines)),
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
        granules: &[usize],
    ) -> Result<(), DirectoryFull> {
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
        Ok(())
    }

    fn delete(&self, image: &mut [u8], file: &ListedFile) {
        file.entries.iter().for_each(|&at| image[at] = 0x00);
        file.units.iter().for_each(|&granule| image[self.link(granule)] = FREE);
    }

    fn reserve(&self, image: &mut [u8], granules: Range<usize>) {
        granules.for_each(|granule| image[self.link(granule)] = LAST_AND_FULL);
    }
}

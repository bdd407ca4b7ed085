//! Where the sectors lie in an image, whatever they hold.

pub const SECTOR: usize = 256;
pub const SECTORS_PER_TRACK: usize = 18;
pub const TRACK: usize = SECTORS_PER_TRACK * SECTOR;

/// The tracks of the smallest disk. An image may leave off the last of them.
pub const FEWEST_TRACKS: usize = 35;
/// Drives reach a little past the 80 that they are sold with.
pub const MOST_TRACKS: usize = 84;

const VDK_HEADER: u8 = 12;
const VDK_VERSION: u8 = 0x10;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Container {
    /// Bare sectors, perhaps after a header of under 256 bytes.
    Jvc,
    Vdk,
}

#[derive(Clone, Copy)]
pub struct Geometry {
    pub container: Container,
    pub header: usize,
    /// The tracks of the disk, which a short image does not hold in full.
    pub tracks: usize,
    pub sides: usize,
}

impl Geometry {
    /// An image of one side, with `blank` in every sector.
    pub fn blank(container: Container, tracks: u8, blank: u8) -> (Self, Vec<u8>) {
        let mut image = match container {
            Container::Jvc => Vec::new(),
            Container::Vdk => {
                [*b"dk", [VDK_HEADER, 0], [VDK_VERSION; 2], [0; 2], [tracks, 1], [0; 2]].concat()
            }
        };
        let geometry = Self { container, header: image.len(), tracks: tracks.into(), sides: 1 };
        image.resize(geometry.length(), blank);
        (geometry, image)
    }

    /// Every geometry that the image may have, with the likeliest first. There can be several,
    /// since bare sectors may start as a header does, and do not say how many sides they are from.
    pub fn candidates(image: &[u8]) -> Vec<Self> {
        let (header, tracks) = (jvc_header(image), image.len() / TRACK);
        let mut fields = [SECTORS_PER_TRACK as u8, 0, 1, 1, 0];
        fields.iter_mut().zip(header).for_each(|(field, given)| *field = *given);
        let sides: &[usize] = match fields {
            [18, 1, 1, 1, 0] => &[1],
            [18, 2, 1, 1, 0] => &[2],
            [18, ..] if header.len() > 1 => &[],
            // A multiple of the smallest disk is likelier to be several of those.
            [18, ..] if tracks > MOST_TRACKS && !tracks.is_multiple_of(FEWEST_TRACKS) => &[2, 1],
            [18, ..] => &[1, 2],
            _ => &[],
        };
        let jvc = sides.iter().map(|&sides| Self::jvc(image, header.len(), sides));
        Self::vdk(image).into_iter().chain(jvc).collect()
    }

    /// The geometry of bare sectors after `header` bytes. Only the size tells the tracks.
    pub fn jvc(image: &[u8], header: usize, sides: usize) -> Self {
        let tracks = image.len().saturating_sub(header) / (sides * TRACK);
        Self { container: Container::Jvc, header, tracks: tracks.max(FEWEST_TRACKS), sides }
    }

    /// The geometry in a VDK header. Its version is ignored, since some writers leave that zero.
    pub fn vdk(image: &[u8]) -> Option<Self> {
        let [b'd', b'k', low, high, _, _, _, _, tracks, sides @ (1 | 2), ..] = *image else {
            return None;
        };
        let header = u16::from_le_bytes([low, high]).max(VDK_HEADER.into()).into();
        Some(Self { container: Container::Vdk, header, tracks: tracks.into(), sides: sides.into() })
    }

    /// The offset of a sector. A track's sectors count from 0, and go on through its second side.
    pub fn offset(&self, track: usize, sector: usize) -> usize {
        self.header + track * self.sides * TRACK + sector * SECTOR
    }

    /// Whether the header allows for a sector. The image may still end before it.
    pub fn allows(&self, track: usize, sector: usize) -> bool {
        sector < self.sides * SECTORS_PER_TRACK
            && (self.container == Container::Jvc || track < self.tracks)
    }

    /// Whether the image holds a sector.
    pub fn holds(&self, image: &[u8], track: usize, sector: usize) -> bool {
        self.allows(track, sector) && self.offset(track, sector + 1) <= image.len()
    }

    /// Whether the image ends where a track does.
    pub fn has_whole_tracks(&self, image: &[u8]) -> bool {
        image.len() % TRACK == self.header % TRACK
    }

    /// The length of an image that leaves nothing off.
    pub fn length(&self) -> usize {
        self.offset(self.tracks, 0)
    }
}

/// The header that the image has if it is a JVC image: whatever is more than whole sectors.
pub fn jvc_header(image: &[u8]) -> &[u8] {
    &image[..image.len() % SECTOR]
}

//! Where the sectors lie in an image, whatever they hold.

use crate::output::object::Malformed;

pub const SECTOR: usize = 256;
pub const SECTORS_PER_TRACK: usize = 18;
const TRACK: usize = SECTORS_PER_TRACK * SECTOR;

const FEWEST_TRACKS: usize = 35;
/// Drives reach a little past the 80 that they are sold with.
const MOST_TRACKS: usize = 84;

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
    header: usize,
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

    pub fn of(image: &[u8]) -> Result<Self, Malformed> {
        let geometry = match *image {
            [b'd', b'k', low, high, _, VDK_VERSION, _, _, tracks, sides, _, packing, ..] => {
                if packing & 0b111 != 0 {
                    return Err(Malformed::at(11, "this VDK image is compressed"));
                }
                let header = u16::from_le_bytes([low, high]).max(VDK_HEADER.into()).into();
                Self {
                    container: Container::Vdk,
                    header,
                    tracks: tracks.into(),
                    sides: sides.into(),
                }
            }
            _ => Self::of_jvc(image)?,
        };
        let (Self { tracks, sides, .. }, length) = (geometry, geometry.length());
        if !(FEWEST_TRACKS..=MOST_TRACKS).contains(&tracks) || !(1..=2).contains(&sides) {
            let problem = format!(
                "its header gives {tracks} tracks and {sides} sides, but a disk has \
                 {FEWEST_TRACKS} to {MOST_TRACKS} tracks, on 1 side or 2"
            );
            return Err(Malformed::at(0, problem));
        }
        if image.len() != length {
            let fault = if image.len() < length { "is truncated" } else { "has the wrong size" };
            let problem = format!(
                "the image {fault}: its header calls for {length} bytes, not {}",
                image.len()
            );
            return Err(Malformed::at(image.len().min(length), problem));
        }
        Ok(geometry)
    }

    /// The offset of a sector. A track's sectors count from 0, and go on through its second side.
    pub fn offset(&self, track: usize, sector: usize) -> usize {
        self.header + track * self.sides * TRACK + sector * SECTOR
    }

    fn length(&self) -> usize {
        self.offset(self.tracks, 0)
    }

    /// The geometry of a JVC image. Only the image's size tells how long its header is, and how
    /// many tracks it has.
    fn of_jvc(image: &[u8]) -> Result<Self, Malformed> {
        let (header, body) = image.split_at(image.len() % SECTOR);
        let usual_sides = if body.len() > MOST_TRACKS * TRACK { 2 } else { 1 };
        let mut fields = [SECTORS_PER_TRACK as u8, usual_sides, 1, 1, 0];
        fields.iter_mut().zip(header).for_each(|(field, given)| *field = *given);
        let sides = usize::from(fields[1].clamp(1, 2));
        let tracks = body.len() / (sides * TRACK);
        let geometry = Self { container: Container::Jvc, header: header.len(), tracks, sides };
        if geometry.length() != image.len() || !(FEWEST_TRACKS..=MOST_TRACKS).contains(&tracks) {
            let problem = format!(
                "the image is truncated, or has the wrong size: {} bytes are not {FEWEST_TRACKS} \
                 to {MOST_TRACKS} whole tracks of {TRACK}",
                image.len()
            );
            return Err(Malformed::at(image.len(), problem));
        }
        match fields {
            [18, 1 | 2, 1, 1, 0] => Ok(geometry),
            _ => Err(Malformed::at(
                0,
                format!(
                    "the image has the wrong size, or its header of {} is not one for 18 sectors \
                     of 256 bytes",
                    crate::program::image::bytes(header.len())
                ),
            )),
        }
    }
}

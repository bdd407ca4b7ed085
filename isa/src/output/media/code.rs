//! Machine code, from a `decb` or a `dragon` file.

use std::ops::Range;

use super::NewFile;
use crate::base::bank::Banks;
use crate::base::diagnostic::Diagnostic;
use crate::output::format::read::{Loadable, Segment};
use crate::output::format::{self, Format, Padding};
use crate::output::object::Malformed;
use crate::program::formula::Resolved;
use crate::program::image::{Address, Image, Piece, Producer};
use crate::program::lines::LineTable;

/// What BASIC and DragonDOS keep for themselves, and the addresses of the hardware.
const DRAGON_SYSTEM: [Range<i32>; 3] = [0..0x400, 0x600..0xC00, 0xFF00..0x1_0000];

pub struct MachineCode<'a> {
    file: &'a [u8],
    /// How much of the file is the program.
    length: usize,
    format: Format,
    image: Box<Image>,
}

impl<'a> MachineCode<'a> {
    /// Reads a file. Anything may follow the program, since files from old disks often end in
    /// padding.
    pub fn read(file: &'a [u8]) -> Result<Self, Malformed> {
        let Loadable { format, segments, entry, padding, .. } = Loadable::read(file)?;
        let mut image = Image {
            banks: Banks::default(),
            producer: Producer::Assembler { first_raw_piece: 0 },
            bytes: Vec::new(),
            pieces: Vec::new(),
            relocations: Vec::new(),
            entry: Some(Resolved::Known(entry.into())),
            symbols: Vec::new(),
            lines: LineTable::default(),
            start: Address::default(),
        };
        for segment in segments.iter().filter(|segment| !segment.bytes.is_empty()) {
            add_segment(segment, &mut image)?;
        }
        if image.pieces.is_empty() {
            return Err(Malformed { offset: 0, problem: "this program has no bytes".into() });
        }
        Ok(Self { file, length: file.len() - padding.len(), format, image: Box::new(image) })
    }

    pub fn entry(&self) -> u16 {
        self.image.known_entry()
    }

    /// The file up to the end of the program.
    pub fn without_padding(&self) -> &'a [u8] {
        &self.file[..self.length]
    }

    /// The lowest address of any byte.
    pub fn origin(&self) -> u16 {
        self.image.origin().offset as u16
    }

    /// The address and the bytes, if they are all in one run.
    pub fn sole_segment(&self) -> Option<(u16, &[u8])> {
        match &self.image.runs()[..] {
            [run] => Some((run.address.offset as u16, &self.image.bytes)),
            _ => None,
        }
    }

    /// The program as a file of this format. That is the original file, if it has the format
    /// already.
    pub fn in_format(&self, format: Format) -> Result<Vec<u8>, Diagnostic> {
        match format == self.format {
            true => Ok(self.file.to_vec()),
            false => Ok(format::write(&self.image, format, Padding::default(), &[])?.bytes),
        }
    }

    /// The first address at which the zeros of a `dragon` file, between two segments, would land
    /// on the system.
    pub fn harmful_gap(&self) -> Option<i32> {
        let mut pieces: Vec<&Piece> = self.image.pieces.iter().collect();
        pieces.sort_by_key(|piece| piece.address.offset);
        let mut end = self.image.origin().offset;
        pieces.into_iter().find_map(|piece| {
            let gap = end..piece.address.offset;
            end = end.max(piece.end().offset);
            let shared = DRAGON_SYSTEM.map(|it| it.start.max(gap.start)..it.end.min(gap.end));
            shared.into_iter().find_map(|mut addresses| addresses.next())
        })
    }
}

impl NewFile<'_> {
    /// A `decb` file that loads these plain bytes at `load`, and starts at `entry`.
    pub fn to_program(&self, load: u16, entry: u16) -> Result<Vec<u8>, Diagnostic> {
        let most = (0x1_0000 - usize::from(load)).min(u16::MAX.into());
        match self.bytes.len() {
            0 => Err(self.error("has no bytes to load")),
            length if length > most => Err(self.error(&format!(
                "has {length} bytes, and a program at ${load:04X} at most {most}"
            ))),
            length => {
                let [length, load, entry] = [length as u16, load, entry].map(u16::to_be_bytes);
                Ok([&[0x00][..], &length, &load, self.bytes, &[0xFF, 0, 0], &entry].concat())
            }
        }
    }
}

fn add_segment(segment: &Segment<'_>, image: &mut Image) -> Result<(), Malformed> {
    let Segment { offset, address, bytes, .. } = *segment;
    if segment.end() > 0x1_0000 {
        return Err(Malformed::at(
            offset,
            format!("the segment at ${address:04X} runs past $FFFF"),
        ));
    }
    let (address, start) = (Address::absolute(address.into()), Some(image.bytes.len()));
    image.pieces.push(Piece { address, length: bytes.len(), start, section: None, site: None });
    image.bytes.extend(bytes);
    Ok(())
}

//! The reader of the formats `decb` and `dragon`.

use super::Format;
use crate::output::object::{ByteReader, Malformed};

/// A file that says where its bytes load, and where to start them.
#[derive(Clone, Debug)]
pub struct Loadable<'a> {
    pub format: Format,
    /// The segments in the order of the file. They may be empty, overlap, or run past $FFFF.
    pub segments: Vec<Segment<'a>>,
    pub entry: u16,
    /// The record that ends a `decb` file. A `dragon` file has none.
    pub postamble: &'a [u8],
    /// Whatever follows the program. Files from old disks often end in padding.
    pub padding: &'a [u8],
}

#[derive(Clone, Copy, Debug)]
pub struct Segment<'a> {
    /// The bytes of the file that announce the segment.
    pub header: &'a [u8],
    /// The offset of `bytes` in the file.
    pub offset: usize,
    pub address: u16,
    pub bytes: &'a [u8],
}

impl<'a> Loadable<'a> {
    /// Reads a file in whichever of the two formats it starts like.
    pub fn read(file: &'a [u8]) -> Result<Self, Malformed> {
        match file {
            [0x00, ..] | [0xFF, 0, 0, ..] => Self::decb(file),
            [0x55, 0x02, ..] => Self::dragon(file),
            _ => Err(Malformed::at(0, "this is not machine code in the format `decb` or `dragon`")),
        }
    }

    /// Plain bytes, as one segment with no header. Their entry means nothing.
    pub fn raw(bytes: &'a [u8], address: u16) -> Self {
        let segments = vec![Segment { header: &[], offset: 0, address, bytes }];
        Self { format: Format::Raw, segments, entry: 0, postamble: &[], padding: &[] }
    }

    pub fn decb(file: &'a [u8]) -> Result<Self, Malformed> {
        let (mut reader, mut segments) = (ByteReader::new(file), Vec::new());
        loop {
            let start = reader.offset;
            let [mark] = reader.array("a `decb` program, with no entry address")?;
            if !matches!(mark, 0x00 | 0xFF) {
                let problem = format!("a segment of a `decb` file cannot start with ${mark:02X}");
                return Err(Malformed::at(start, problem));
            }
            let [length, address] = words(&mut reader)?;
            let (header, rest) = (&file[start..reader.offset], &file[reader.offset..]);
            if mark == 0xFF {
                let (format, entry) = (Format::Decb, address);
                return Ok(Self { format, segments, entry, postamble: header, padding: rest });
            }
            segments.push(Segment::read(&mut reader, header, address, length)?);
        }
    }

    pub fn dragon(file: &'a [u8]) -> Result<Self, Malformed> {
        let mut reader =
            ByteReader::after_magic(file, &[0x55, 0x02], "machine code in the format `dragon`")?;
        let ([address, length, entry], offset) = (words(&mut reader)?, reader.offset);
        if reader.array("a header")? != [0xAA] {
            return Err(Malformed::at(offset, "a `dragon` header ends with $AA"));
        }
        let header = &file[..reader.offset];
        let segments = vec![Segment::read(&mut reader, header, address, length)?];
        let padding = &file[reader.offset..];
        Ok(Self { format: Format::Dragon, segments, entry, postamble: &[], padding })
    }

    /// What the file has that no assembler writes in its format, if there is such a thing.
    pub fn oddity(&self) -> Option<&'static str> {
        if !self.padding.is_empty() {
            Some("bytes after the end of its program")
        } else if self.segments.iter().any(|it| it.bytes.is_empty() && !it.header.is_empty()) {
            Some("an empty segment")
        } else if !matches!(self.postamble, [] | [_, 0, 0, ..]) {
            Some("a length in its postamble")
        } else {
            None
        }
    }
}

impl<'a> Segment<'a> {
    fn read(
        reader: &mut ByteReader<'a>,
        header: &'a [u8],
        address: u16,
        length: u16,
    ) -> Result<Self, Malformed> {
        let offset = reader.offset;
        let bytes = reader.take(length.into(), &format!("a segment of {length} bytes"))?;
        Ok(Self { header, offset, address, bytes })
    }

    pub fn covers(&self, address: u16) -> bool {
        usize::from(address.wrapping_sub(self.address)) < self.bytes.len()
    }

    /// The address past the last byte, counted on beyond $FFFF.
    pub fn end(&self) -> usize {
        usize::from(self.address) + self.bytes.len()
    }
}

fn words<const N: usize>(reader: &mut ByteReader<'_>) -> Result<[u16; N], Malformed> {
    let (pairs, _) = reader.take(2 * N, "a header")?.as_chunks();
    Ok(std::array::from_fn(|index| u16::from_be_bytes(pairs[index])))
}

//! A file of comments for MAME's debugger, which shows each beside its instruction.

use std::fmt::Write;

use crate::cpu::{self, Cpu};
use crate::program::image::{Image, Piece};
use crate::program::lines::{Extent, LineEntry};

/// The debugger's own colour for comments.
const RED: u32 = 0xFF_0000;

/// The XML of a comment file. `system` is MAME's name for the machine, like `coco2`.
pub fn for_mame(image: &Image, system: &str) -> String {
    let mut xml = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<mamecommentfile version=\"1\">\n\
         <system name=\"{}\">\n<cpu tag=\":maincpu\">\n",
        escaped(system)
    );
    for (entry, mut bytes) in with_bytes(image).filter(|(entry, _)| entry.extent.role.is_code()) {
        let Some(mut address) = entry.extent.running_address().map(|it| it.address) else {
            continue;
        };
        let line = [image.lines.text_of(entry), image.lines.remark_of(entry)].concat();
        let text = escaped(line.trim_end());
        // A line may be several instructions. MAME tells those of different banks apart by the
        // checksum.
        while !bytes.is_empty() {
            let decoded = cpu::decode_bytes(Cpu::Hd6309, address, bytes);
            let length = decoded.map_or(bytes.len(), |it| it.code.bytes().len());
            let (instruction, rest) = bytes.split_at(length.min(bytes.len()));
            let crc = crc32(instruction);
            let _ = writeln!(
                xml,
                "<comment address=\"{address}\" color=\"{RED}\" crc=\"{crc:08X}\">{text}</comment>"
            );
            (address, bytes) = (address.wrapping_add(length as u16), rest);
        }
    }
    xml + "</cpu>\n</system>\n</mamecommentfile>\n"
}

/// Each line that has bytes, with those bytes. Lines and pieces are in the same order, which
/// decides the match where pieces overlap.
fn with_bytes(image: &Image) -> impl Iterator<Item = (&LineEntry, &[u8])> {
    let (mut pieces, mut taken) = (&image.pieces[..], 0);
    let entries = image.lines.entries.iter().filter(|entry| !entry.extent.role.is_space());
    entries.map_while(move |entry| {
        loop {
            match start_in(pieces.first()?, &entry.extent).filter(|&start| start >= taken) {
                Some(start) => {
                    taken = start + entry.extent.length as usize;
                    return Some((entry, &image.bytes[start..taken]));
                }
                None => pieces = &pieces[1..],
            }
        }
    })
}

/// Where a line is in the bytes of the image, if this piece has it.
fn start_in(piece: &Piece, line: &Extent) -> Option<usize> {
    let offset = usize::try_from(line.address.wrapping_sub(piece.address.offset)).ok()?;
    let is_within =
        piece.address.bank == line.bank && offset + line.length as usize <= piece.length;
    Some(piece.start? + offset).filter(|_| is_within)
}

fn escaped(text: &str) -> String {
    let mut xml = String::new();
    for character in text.chars() {
        match character {
            '&' => xml.push_str("&amp;"),
            '<' => xml.push_str("&lt;"),
            '>' => xml.push_str("&gt;"),
            '"' => xml.push_str("&quot;"),
            // XML has no way to hold these.
            '\u{FFFE}' | '\u{FFFF}' => xml.push(char::REPLACEMENT_CHARACTER),
            _ => xml.push(crate::base::name::printable(character)),
        }
    }
    xml
}

/// The CRC-32 of zlib.
fn crc32(bytes: &[u8]) -> u32 {
    let shifted = |crc: u32, _| (crc >> 1) ^ if crc & 1 == 1 { 0xEDB8_8320 } else { 0 };
    !bytes.iter().fold(u32::MAX, |crc, &byte| (0..8).fold(crc ^ u32::from(byte), shifted))
}

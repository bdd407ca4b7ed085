//! Formats that an operating system loads.

use super::memory;
use super::writer::Writer;
use crate::base::diagnostic::Diagnostic;
use crate::program::image::{Image, Piece, Producer, Run};

/// The runs of an image, cut into records of at most `longest` bytes.
fn records(image: &Image, longest: usize) -> Vec<Run> {
    let mut records = Vec::new();
    for Run { mut address, mut bytes } in image.runs() {
        while !bytes.is_empty() {
            let end = bytes.end.min(bytes.start + longest);
            records.push(Run { address, bytes: bytes.start..end });
            (address, bytes.start) = (address.plus(longest), end);
        }
    }
    records
}

pub fn decb(writer: &mut Writer<'_>) {
    for Run { address, bytes } in records(writer.image, 0xFFFF) {
        writer.put(&[0x00]);
        writer.put(&(bytes.len() as u16).to_be_bytes());
        writer.address(address.resolved());
        writer.copy(bytes);
    }
    writer.put(&[0xFF, 0, 0]);
    writer.entry();
}

pub fn flex(writer: &mut Writer<'_>) {
    for Run { address, bytes } in records(writer.image, 192) {
        writer.put(&[0x02]);
        writer.address(address.resolved());
        writer.put(&[bytes.len() as u8]);
        writer.copy(bytes);
    }
    writer.put(&[0x16]);
    writer.entry();
}

pub fn dragon(writer: &mut Writer<'_>) -> Result<(), Diagnostic> {
    let (origin, top) = (writer.image.origin(), writer.image.top());
    writer.put(&[0x55, 0x02]);
    writer.address(origin.resolved());
    writer.length(top.offset.abs_diff(origin.offset) as usize)?;
    writer.entry();
    writer.put(&[0xAA]);
    memory::abs(writer)
}

pub fn lwex(writer: &mut Writer<'_>) -> Result<(), Diagnostic> {
    let (loaded, bss) = memory::split_trailing_space(writer.image);
    let stack_size = match writer.image.producer {
        Producer::Linker { stack_size } => stack_size,
        Producer::Assembler { .. } => Producer::DEFAULT_STACK_SIZE,
    };
    writer.put(b"LWEX\0\0");
    writer.length(stack_size.into())?;
    writer.length(Piece::total(bss))?;
    writer.length(Piece::total(loaded))?;
    writer.entry();
    writer.put(&[0; 18]);
    memory::raw2(writer)
}

/// The section named `data` is the data segment, and all other bytes are text.
pub fn uniflex(writer: &mut Writer<'_>) -> Result<(), Diagnostic> {
    let (mut text, mut data, mut bss) = (Vec::new(), Vec::new(), Vec::new());
    for piece in &writer.image.pieces {
        match (piece.start, &piece.section) {
            (None, _) => bss.push(piece),
            (_, Some(name)) if name.is("data") => data.push(piece),
            _ => text.push(piece),
        }
    }
    writer.put(&[0x02, 0]);
    for segment in [&text, &data, &bss] {
        writer.length(Piece::total(segment.iter().copied()))?;
    }
    writer.put(&[0; 2]);
    writer.entry();
    writer.put(&[0; 12]);
    for piece in text.into_iter().chain(data) {
        writer.copy(piece.bytes().unwrap_or_default());
    }
    Ok(())
}

//! Formats that an operating system loads.

use super::memory;
use super::writer::Writer;
use crate::diagnostic::Diagnostic;
use crate::image::{Image, Piece, Producer, Run};

/// The runs of an image, cut into records of at most `longest` bytes.
fn records(image: &Image, longest: usize) -> impl Iterator<Item = Run> {
    image.runs().into_iter().flat_map(move |Run { address, bytes }| {
        bytes.clone().step_by(longest).map(move |start| Run {
            address: address.plus(start - bytes.start),
            bytes: start..bytes.end.min(start + longest),
        })
    })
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

fn total<'a>(pieces: impl IntoIterator<Item = &'a Piece>) -> usize {
    pieces.into_iter().map(|piece| piece.length).sum()
}

pub fn lwex(writer: &mut Writer<'_>) -> Result<(), Diagnostic> {
    let (loaded, bss) = memory::split_trailing_space(writer.image);
    let stack_size = match writer.image.producer {
        Producer::Linker { stack_size } => stack_size,
        Producer::Assembler { .. } => Producer::DEFAULT_STACK_SIZE,
    };
    writer.put(b"LWEX\0\0");
    writer.length(stack_size.into())?;
    writer.length(total(bss))?;
    writer.length(total(loaded))?;
    writer.entry();
    writer.put(&[0; 18]);
    memory::raw2(writer)
}

/// The section named `data` is the data segment, and all other bytes are text.
pub fn uniflex(writer: &mut Writer<'_>) -> Result<(), Diagnostic> {
    let (emitted, bss): (Vec<&Piece>, _) =
        writer.image.pieces.iter().partition(|it| it.start.is_some());
    let is_data = |piece: &&Piece| piece.section.as_ref().is_some_and(|name| name.is("data"));
    let (data, text): (Vec<&Piece>, _) = emitted.into_iter().partition(is_data);
    writer.put(&[0x02, 0]);
    for segment in [&text, &data, &bss] {
        writer.length(total(segment.iter().copied()))?;
    }
    writer.put(&[0; 2]);
    writer.entry();
    writer.put(&[0; 12]);
    text.iter().chain(&data).filter_map(|piece| piece.bytes()).for_each(|bytes| writer.copy(bytes));
    Ok(())
}

//! Flat formats, which hold the bytes with no header and no addresses.

use super::Format;
use super::writer::Writer;
use crate::base::bank::Bank;
use crate::base::diagnostic::Diagnostic;
use crate::program::image::{Address, Image, Piece, Producer};

type Written = Result<(), Diagnostic>;

/// The bytes end to end, without reserved space.
pub fn bytes_only(writer: &mut Writer<'_>) {
    writer.copy(0..writer.image.bytes.len());
}

/// The bytes end to end, with reserved space filled.
pub fn raw(writer: &mut Writer<'_>) -> Written {
    in_order(writer, raw_pieces(writer.image))
}

/// Like [`raw`], but without the space at the end.
pub fn raw2(writer: &mut Writer<'_>) -> Written {
    in_order(writer, split_trailing_space(writer.image).0)
}

pub fn split_trailing_space(image: &Image) -> (&[Piece], &[Piece]) {
    let pieces = raw_pieces(image);
    pieces.split_at(pieces.iter().rposition(|piece| piece.start.is_some()).map_or(0, |at| at + 1))
}

fn raw_pieces(image: &Image) -> &[Piece] {
    match image.producer {
        Producer::Assembler { first_raw_piece } => &image.pieces[first_raw_piece..],
        Producer::Linker { .. } => &image.pieces,
    }
}

fn in_order(writer: &mut Writer<'_>, pieces: &[Piece]) -> Written {
    for piece in pieces {
        match piece.bytes() {
            Some(bytes) => writer.copy(bytes),
            None => writer.fill(piece.length)?,
        }
    }
    Ok(())
}

/// Memory from the lowest byte to the highest, or else the banks. No address may be written twice.
pub fn image(writer: &mut Writer<'_>) -> Written {
    let image = writer.image;
    check_overlap(image)?;
    if image.banks.is_empty() { memory_from(image.origin().offset, writer) } else { banks(writer) }
}

fn banks(writer: &mut Writer<'_>) -> Written {
    let image = writer.image;
    let banks = image.banks.in_image().collect::<Vec<_>>();
    writer.fill(banks.last().map_or(0, |(_, range)| range.end))?;
    for (Piece { address, .. }, bytes) in image.emitted() {
        let position = address.bank.and_then(|id| image.banks.position(id));
        let (bank, range) = &banks[position.expect("the linker has put every byte in a bank")];
        writer.copy_to(range.start + address.offset as usize - bank.window().start, bytes);
    }
    Ok(())
}

/// Memory from the lowest byte to the highest. A later byte replaces an earlier one.
pub fn abs(writer: &mut Writer<'_>) -> Written {
    check_patchable(writer.image)?;
    memory_from(writer.image.origin().offset, writer)
}

/// Memory from address zero to the highest byte.
pub fn rawrel(writer: &mut Writer<'_>) -> Written {
    if writer.image.origin().offset < 0 {
        return Err(Diagnostic::error(
            "the format `rawrel` cannot hold bytes at a negative address",
        ));
    }
    check_patchable(writer.image)?;
    memory_from(0, writer)
}

/// Refuses overlapping bytes if there are Rust constants, since rustc might patch a value over the
/// byte that has replaced its own.
fn check_patchable(image: &Image) -> Written {
    if image.relocations.is_empty() {
        return Ok(());
    }
    let help = "move one of them: bytes cannot overlap in a program that has a Rust `const`";
    check_overlap(image).map_err(|error| error.with_help(help.to_owned()))
}

fn memory_from(origin: i32, writer: &mut Writer<'_>) -> Written {
    let (image, start) = (writer.image, writer.bytes.len());
    let offset = |piece: &Piece| piece.address.offset.abs_diff(origin) as usize;
    writer
        .fill(image.emitted().map(|(piece, _)| offset(piece) + piece.length).max().unwrap_or(0))?;
    for (piece, bytes) in image.emitted() {
        writer.copy_to(start + offset(piece), bytes);
    }
    Ok(())
}

/// The memory that a flat file of this length fills, where it has no byte of the program.
pub fn padded_spans(image: &Image, format: Format, length: usize) -> Vec<(Address, usize)> {
    let window = |it: &Bank| {
        (Address { bank: Some(it.id), ..Address::absolute(it.address.into()) }, it.size)
    };
    let (pieces, holds_space) = match (format, image.producer) {
        _ if !image.banks.is_empty() => return image.banks.all().iter().map(window).collect(),
        (Format::RawRel, _) => return vec![(Address::absolute(0), length)],
        (Format::Raw, producer) => {
            (raw_pieces(image), matches!(producer, Producer::Assembler { .. }))
        }
        (Format::Raw2, _) => (split_trailing_space(image).0, true),
        _ => return vec![(image.origin(), length)],
    };
    let (mut spans, mut end, mut rest) = (Vec::new(), image.start, length);
    for piece in pieces {
        match piece.start {
            None if holds_space => spans.push((piece.address, piece.length)),
            None => continue,
            Some(_) => {}
        }
        (end, rest) = (piece.end(), rest - piece.length);
    }
    spans.push((end, rest));
    spans
}

fn check_overlap(image: &Image) -> Written {
    let mut pieces = image.emitted().map(|(piece, _)| piece).collect::<Vec<_>>();
    pieces.sort_by_key(|piece| (piece.address.bank, piece.address.offset));
    let overlaps = |pair: &&[&Piece]| {
        let (end, start) = (pair[0].end(), pair[1].address);
        end.bank == start.bank && end.offset > start.offset
    };
    let Some(&[low, high]) = pieces.windows(2).find(overlaps) else { return Ok(()) };
    let address = high.address.offset;
    let (earlier, later) = if low.start < high.start { (low, high) } else { (high, low) };
    let message = match (&earlier.section, &later.section) {
        (Some(earlier), Some(later)) => {
            format!("the sections `{earlier}` and `{later}` overlap at ${address:04X}")
        }
        _ => format!("these bytes overlap earlier ones at ${address:04X}"),
    };
    let mut error = Diagnostic::error(message).at(later.site.as_deref().cloned());
    if let Some(site) = earlier.site.as_deref() {
        error = error.with_note("the earlier bytes start", Some(site.clone()));
    }
    let help = match (high.address.bank, image.producer) {
        (Some(bank), _) => format!("both are in bank {bank}: move one, or give it another bank"),
        (None, Producer::Linker { .. }) => format!(
            "move one of them; or if they are banks of a ROM, put each under a line of its own in \
             the link script, as in `bank 1 {address:04X} {:X}`",
            (0x1_0000 - address).min(0x4000)
        ),
        (None, Producer::Assembler { .. }) => {
            "move one of them, or choose the format `abs` to let \
            the later win; for a banked ROM, link sections under `bank` lines"
                .to_owned()
        }
    };
    Err(error.with_help(help))
}

//! Output files: one writer for each format, whether the assembler or the linker made the image.

mod binary;
mod memory;
#[cfg(feature = "loader")]
pub mod read;
mod text;
mod writer;

use self::writer::Writer;
use crate::base::diagnostic::Diagnostic;
use crate::base::limits;
use crate::base::name::{Name, Quoted, did_you_mean};
use crate::program::formula::{Relocation, Resolved};
use crate::program::image::{self, Address, Image, Producer};

/// The format of an output file. `docs/formats.md` describes each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Abs,
    Basic,
    Decb,
    Dragon,
    Flex,
    Hex,
    Ihex,
    Image,
    Lwex,
    Obj,
    Os9,
    Raw,
    Raw2,
    RawRel,
    Srec,
    Uniflex,
}

const NAMES: &[(&str, Format)] = &[
    ("abs", Format::Abs),
    ("basic", Format::Basic),
    ("decb", Format::Decb),
    ("dragon", Format::Dragon),
    ("flex", Format::Flex),
    ("hex", Format::Hex),
    ("ihex", Format::Ihex),
    ("image", Format::Image),
    ("lwex", Format::Lwex),
    ("lwex0", Format::Lwex),
    ("obj", Format::Obj),
    ("os9", Format::Os9),
    ("raw", Format::Raw),
    ("raw2", Format::Raw2),
    ("rawrel", Format::RawRel),
    ("srec", Format::Srec),
    ("uniflex", Format::Uniflex),
];

impl Format {
    /// The format of this name, in any case.
    pub fn named(name: &str) -> Result<Self, Diagnostic> {
        let found = NAMES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
        found.map(|&(_, format)| format).ok_or_else(|| {
            let names = NAMES.iter().map(|&(name, _)| name).collect::<Vec<_>>();
            let help = did_you_mean(name.as_bytes(), names.iter().map(|name| name.as_bytes()))
                .unwrap_or_else(|| format!("the formats are {}", names.join(", ")));
            Diagnostic::error(format!("there is no format named `{}`", Quoted(name.as_bytes())))
                .with_help(help)
        })
    }

    pub fn name(self) -> &'static str {
        NAMES.iter().find(|&&(_, format)| format == self).map_or("", |&(name, _)| name)
    }

    /// Whether the operand of END matters, and so must be valid.
    pub fn has_entry(self) -> bool {
        use Format::*;
        matches!(self, Basic | Decb | Dragon | Flex | Ihex | Image | Lwex | Srec | Uniflex)
    }

    /// Whether the file says at which 16-bit address its bytes load.
    pub fn has_addresses(self) -> bool {
        use Format::*;
        matches!(self, Basic | Decb | Dragon | Flex | Hex | Ihex | Image | Srec)
    }

    /// Whether the file is nothing but memory, so that it can be padded.
    pub fn is_flat(self) -> bool {
        matches!(self, Self::Abs | Self::Image | Self::Raw | Self::Raw2 | Self::RawRel)
    }

    fn has_text_or_checksums(self) -> bool {
        matches!(self, Self::Basic | Self::Hex | Self::Ihex | Self::Os9 | Self::Srec)
    }
}

/// The size of a flat file, and what goes in its gaps.
#[derive(Clone, Copy, Debug, Default)]
pub struct Padding {
    pub size: Option<usize>,
    pub fill: Option<u8>,
}

impl Padding {
    pub fn check(self, format: Format) -> Result<(), Diagnostic> {
        if !format.is_flat() && (self.size.is_some() || self.fill.is_some()) {
            let message =
                format!("`size` and `fill` do not apply to the format `{}`", format.name());
            return Err(Diagnostic::error(message)
                .with_help("they apply to image, abs, raw, raw2 and rawrel".to_owned()));
        }
        match self.size {
            Some(size) if size > limits::OUTPUT_BYTES => {
                Err(Diagnostic::error(limits::OUTPUT_EXCEEDED))
            }
            _ => Ok(()),
        }
    }
}

/// The contents of a file.
#[derive(Clone, Debug, Default)]
pub struct Output {
    pub bytes: Vec<u8>,
    /// Places in `bytes` that wait for Rust constants.
    pub relocations: Vec<Relocation>,
    pub filler: Filler,
}

/// What a padded file puts in memory beside the program's own bytes, which lie over it.
#[derive(Clone, Debug, Default)]
pub struct Filler {
    pub byte: u8,
    /// The address and the length of each padded span. A span may pass the end of memory, and does
    /// not wrap.
    pub spans: Vec<(Address, usize)>,
}

/// Writes an image. `constants` names the Rust constants, for messages.
pub fn write(
    image: &Image,
    format: Format,
    padding: Padding,
    constants: &[Name],
) -> Result<Output, Diagnostic> {
    padding.check(format)?;
    check_constants(image, format, constants)?;
    let mut writer = Writer::new(image, padding.fill.unwrap_or(0));
    let from_linker = matches!(image.producer, Producer::Linker { .. });
    match format {
        Format::Abs => memory::abs(&mut writer)?,
        Format::Basic => text::basic(&mut writer),
        Format::Decb => binary::decb(&mut writer),
        Format::Dragon => binary::dragon(&mut writer)?,
        Format::Flex => binary::flex(&mut writer),
        Format::Hex => text::hex(&mut writer),
        Format::Ihex => text::intel_hex(&mut writer),
        Format::Image => memory::image(&mut writer)?,
        Format::Lwex => binary::lwex(&mut writer)?,
        Format::Obj => return Err(Diagnostic::error("a linked program cannot become an object")),
        Format::Os9 => memory::bytes_only(&mut writer),
        Format::Raw if from_linker => memory::bytes_only(&mut writer),
        Format::Raw => memory::raw(&mut writer)?,
        Format::Raw2 => memory::raw2(&mut writer)?,
        Format::RawRel => memory::rawrel(&mut writer)?,
        Format::Srec => text::s_records(&mut writer),
        Format::Uniflex => binary::uniflex(&mut writer)?,
    }
    let length = writer.bytes.len();
    match padding.size {
        Some(size) if length > size => return Err(too_large(image, length, size)),
        size => writer.fill(size.unwrap_or(length) - length)?,
    }
    let spans = match padding {
        Padding { size: None, fill: None } if image.banks.is_empty() => Vec::new(),
        _ => memory::padded_spans(image, format, writer.bytes.len()),
    };
    Ok(writer.finish(spans))
}

fn too_large(image: &Image, length: usize, size: usize) -> Diagnostic {
    let mut parts =
        image.emitted().filter_map(|(piece, _)| Some((piece.section.as_ref()?, piece.length)));
    let over = image::bytes(length - size);
    let mut error =
        Diagnostic::error(format!("the output is {length} bytes: {over} over its size of {size}"));
    if !image.banks.is_empty() {
        return error.with_note("`size` is of all the banks together, each at its full size", None);
    }
    if image.bytes.len() <= size {
        let (first, last) = (image.origin().offset, image.top().offset.wrapping_sub(1));
        let note = format!("gaps count too, and its bytes lie from ${first:04X} to ${last:04X}");
        error = error.with_note(note, None);
    }
    error.with_help(image::largest_sections(&mut parts))
}

/// rustc can patch a value into a file, but cannot lay one out, print digits or redo a checksum.
fn check_constants(image: &Image, format: Format, constants: &[Name]) -> Result<(), Diagnostic> {
    let base = image.origin().base;
    if let Some((piece, _)) = image.emitted().find(|(piece, _)| piece.address.base != base)
        && let Some(id) = base.or(piece.address.base)
    {
        return Err(Diagnostic::needs_define(&constants[id.0], "the distance between two origins")
            .at(piece.site.as_deref().cloned()));
    }
    let (used, relocation) = match (image.relocations.first(), &image.entry) {
        _ if format == Format::RawRel => (base, None),
        _ if !format.has_text_or_checksums() => (None, None),
        (Some(relocation), _) => (relocation.formula.constant(), Some(relocation)),
        (None, Some(Resolved::Deferred(entry))) => (entry.constant(), None),
        (None, _) => (base, None),
    };
    let Some(id) = used else { return Ok(()) };
    let (name, purpose) = (&constants[id.0], format!("output in the format `{}`", format.name()));
    let error = match relocation.is_some_and(|it| it.width.is_slice()) {
        true => Diagnostic::needs_bytes(name, &purpose),
        false => Diagnostic::needs_define(name, &purpose),
    };
    Err(error.at(relocation.and_then(|it| it.site.as_deref().cloned())))
}

//! A file under construction, which remembers where the image's bytes went.

use std::ops::Range;

use super::{Filler, Output};
use crate::base::diagnostic::Diagnostic;
use crate::base::limits;
use crate::program::formula::{Formula, Operator, Relocation, Resolved, Width};
use crate::program::image::{Address, Image};

pub struct Writer<'a> {
    pub image: &'a Image,
    pub bytes: Vec<u8>,
    fill: u8,
    /// Each range of the image's bytes that was copied, and its offset in the file.
    copies: Vec<(Range<usize>, usize)>,
    header_relocations: Vec<Relocation>,
}

impl<'a> Writer<'a> {
    pub fn new(image: &'a Image, fill: u8) -> Self {
        Self { image, bytes: Vec::new(), fill, copies: Vec::new(), header_relocations: Vec::new() }
    }

    pub fn put(&mut self, bytes: &[u8]) {
        self.bytes.extend_from_slice(bytes);
    }

    /// Appends a length, which the format stores in 16 bits.
    pub fn length(&mut self, length: usize) -> Result<(), Diagnostic> {
        let too_long = |_| Diagnostic::error(format!("this format cannot hold {length} bytes"));
        self.put(&u16::try_from(length).map_err(too_long)?.to_be_bytes());
        Ok(())
    }

    pub fn address(&mut self, address: Resolved) {
        let offset = self.bytes.len();
        self.put(&(address.known().unwrap_or(0) as u16).to_be_bytes());
        if let Resolved::Deferred(formula) = address {
            self.header_relocations.push(Relocation::new(offset, Width::Word, formula));
        }
    }

    pub fn entry(&mut self) {
        self.address(self.image.entry.clone().unwrap_or(Resolved::Known(0)));
    }

    pub fn fill(&mut self, count: usize) -> Result<(), Diagnostic> {
        if self.bytes.len().saturating_add(count) > limits::OUTPUT_BYTES {
            return Err(Diagnostic::error(limits::OUTPUT_EXCEEDED));
        }
        // `vec!` fills at full speed even in an unoptimised build.
        self.put(&vec![self.fill; count]);
        Ok(())
    }

    /// Appends some of the image's bytes.
    pub fn copy(&mut self, range: Range<usize>) {
        self.copies.push((range.clone(), self.bytes.len()));
        self.bytes.extend_from_slice(&self.image.bytes[range]);
    }

    /// Puts some of the image's bytes over what has been filled.
    pub fn copy_to(&mut self, offset: usize, range: Range<usize>) {
        self.copies.push((range.clone(), offset));
        self.bytes[offset..offset + range.len()].copy_from_slice(&self.image.bytes[range]);
    }

    /// Completes the file, and moves the image's relocations to where their bytes went. `spans` is
    /// the memory that the file's fill reaches.
    pub fn finish(mut self, spans: Vec<(Address, usize)>) -> Output {
        self.copies.sort_by_key(|(range, _)| range.start);
        let copies_from = |offset: usize| {
            &self.copies[self.copies.partition_point(|(range, _)| range.end <= offset)..]
        };
        let moved = |offset: usize| {
            let (range, start) = copies_from(offset).first()?;
            Some(start + offset.checked_sub(range.start)?)
        };
        let mut relocations = self.header_relocations;
        for Relocation { offset, width, formula, .. } in &self.image.relocations {
            let mut patch =
                |at, width, formula| relocations.push(Relocation::new(at, width, formula));
            match (*width, moved(*offset), moved(offset + 1)) {
                // An array may lie in any number of records.
                (Width::Slice { start, length }, ..) => {
                    let end = offset + length as usize;
                    for (range, at) in copies_from(*offset).iter().take_while(|it| it.0.start < end)
                    {
                        let part = range.start.max(*offset)..range.end.min(end);
                        let start = start + (part.start - offset) as u32;
                        let width = Width::Slice { start, length: part.len() as u32 };
                        patch(at + part.start - range.start, width, formula.clone());
                    }
                }
                (Width::Zero, ..) | (_, None, _) => {}
                // The word straddles two records.
                (Width::Word, Some(high), Some(low)) if low != high + 1 => {
                    let shifted = formula.clone().combine(Operator::ShiftRight, Formula::number(8));
                    patch(high, Width::Byte, shifted);
                    patch(low, Width::Byte, formula.clone());
                }
                (width, Some(at), _) => patch(at, width, formula.clone()),
            }
        }
        Output { bytes: self.bytes, relocations, filler: Filler { byte: self.fill, spans } }
    }
}

//! The image: a program whose bytes have addresses. Both the assembler and the linker make one.

use std::collections::HashMap;
use std::ops::Range;

use crate::base::bank::{BankId, Banks, FarAddress};
use crate::base::diagnostic::Location;
use crate::base::name::Name;
use crate::program::formula::{ConstantId, Formula, Operator, Reference, Relocation, Resolved};
use crate::program::lines::LineTable;

/// A number, or an offset from a Rust constant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Address {
    pub offset: i32,
    pub base: Option<ConstantId>,
    pub bank: Option<BankId>,
}

impl Address {
    pub fn absolute(offset: i32) -> Self {
        Self { offset, base: None, bank: None }
    }

    pub fn from_constant(base: ConstantId, offset: i32) -> Self {
        Self { offset, base: Some(base), bank: None }
    }

    /// The address in memory, given that its Rust constant, if it has one, has the value `base`.
    pub fn placed(self, base: i32) -> FarAddress {
        let base = if self.base.is_some() { base } else { 0 };
        FarAddress { bank: self.bank, address: self.offset.wrapping_add(base) as u16 }
    }

    pub fn plus(self, bytes: usize) -> Self {
        Self { offset: self.offset.wrapping_add(bytes as i32), ..self }
    }

    pub fn resolved(self) -> Resolved {
        let Some(base) = self.base else { return Resolved::Known(self.offset) };
        let base = Formula::reference(Reference::Constant(base));
        Resolved::Deferred(base.combine(Operator::Add, Formula::number(self.offset)))
    }
}

/// Bytes at consecutive addresses, or space reserved there.
#[derive(Clone, Debug)]
pub struct Piece {
    pub address: Address,
    pub length: usize,
    /// Where the piece starts in [`Image::bytes`], or `None` for reserved space.
    pub start: Option<usize>,
    pub section: Option<Name>,
    /// The line of the source or of the link script that starts the piece, if that is known.
    pub site: Option<Box<Location>>,
}

impl Piece {
    /// The sum of the lengths of the pieces.
    pub fn total<'a>(pieces: impl IntoIterator<Item = &'a Self>) -> usize {
        pieces.into_iter().map(|piece| piece.length).sum()
    }

    pub fn end(&self) -> Address {
        self.address.plus(self.length)
    }

    pub fn bytes(&self) -> Option<Range<usize>> {
        self.start.map(|start| start..start + self.length)
    }
}

/// Bytes at consecutive addresses, from one or more neighbouring pieces.
#[derive(Clone, Debug)]
pub struct Run {
    pub address: Address,
    /// A range of [`Image::bytes`].
    pub bytes: Range<usize>,
}

#[derive(Clone, Debug)]
pub struct Symbol {
    pub name: Name,
    pub value: Resolved,
    /// Whether the symbol is a label, and so marks a place in the program. An equate may be any
    /// number.
    pub is_label: bool,
    pub bank: Option<BankId>,
}

/// The tool that made an image. LWASM and LWLINK write some formats differently.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Producer {
    /// A raw file starts with the piece `first_raw_piece`: variables that are laid out before the
    /// code are not part of the file.
    Assembler {
        first_raw_piece: usize,
    },
    Linker {
        stack_size: u16,
    },
}

impl Producer {
    pub const DEFAULT_STACK_SIZE: u16 = 0x100;
}

#[derive(Clone, Debug)]
pub struct Image {
    pub producer: Producer,
    /// Every emitted byte, in the order of `pieces`.
    pub bytes: Vec<u8>,
    /// The pieces, in source or link order. No piece is empty.
    pub pieces: Vec<Piece>,
    /// Places in `bytes` that wait for Rust constants.
    pub relocations: Vec<Relocation>,
    pub entry: Option<Resolved>,
    /// The global symbols. The assembler fills these and `lines` only if it is asked for debug
    /// information.
    pub symbols: Vec<Symbol>,
    pub lines: LineTable,
    /// Where the program would have started, had it any bytes.
    pub start: Address,
    /// The ROM banks. If there are any, every emitted byte lies in one of them.
    pub banks: Banks,
}

impl Image {
    /// The pieces that have bytes.
    pub fn emitted(&self) -> impl Iterator<Item = (&Piece, Range<usize>)> {
        self.pieces.iter().filter_map(|piece| Some((piece, piece.bytes()?)))
    }

    /// The entry address. It is zero if there is none, or if only rustc knows it.
    pub fn known_entry(&self) -> u16 {
        self.entry.as_ref().and_then(Resolved::known).unwrap_or(0) as u16
    }

    /// The bytes in order, with neighbouring pieces joined.
    pub fn runs(&self) -> Vec<Run> {
        let mut runs: Vec<Run> = Vec::new();
        for (piece, bytes) in self.emitted() {
            match runs.last_mut() {
                Some(run) if run.address.plus(run.bytes.len()) == piece.address => {
                    run.bytes.end = bytes.end;
                }
                _ => runs.push(Run { address: piece.address, bytes }),
            }
        }
        runs
    }

    /// The lowest address of any byte.
    pub fn origin(&self) -> Address {
        let starts = self.emitted().map(|(piece, _)| piece.address);
        starts.min_by_key(|address| address.offset).unwrap_or(self.start)
    }

    /// The address past the highest byte.
    pub fn top(&self) -> Address {
        let ends = self.emitted().map(|(piece, _)| piece.end());
        ends.max_by_key(|address| address.offset).unwrap_or(self.start)
    }

    /// The address past the highest byte and any space reserved right after it.
    pub fn end(&self) -> Address {
        let mut end = self.top();
        let mut pieces: Vec<_> =
            self.pieces.iter().filter(|piece| piece.address.base == end.base).collect();
        pieces.sort_by_key(|piece| piece.address.offset);
        for piece in pieces {
            if (piece.address.offset..piece.end().offset).contains(&end.offset) {
                end = piece.end();
            }
        }
        end
    }
}

/// Help for a program that is too large, which names its largest sections. `parts` gives the
/// section name and the size of each part.
pub fn largest_sections<'a>(parts: impl Iterator<Item = (&'a Name, usize)>) -> Option<String> {
    let (mut totals, mut indices) = (Vec::new(), HashMap::new());
    for (name, size) in parts {
        let index = *indices.entry(name).or_insert(totals.len());
        if index == totals.len() {
            totals.push((name, 0));
        }
        totals[index].1 += size;
    }
    totals.sort_by_key(|(_, size)| std::cmp::Reverse(*size));
    totals.truncate(5);
    let largest = totals
        .iter()
        .map(|(name, size)| format!("`{name}` ({})", bytes(*size)))
        .collect::<Vec<_>>();
    (!largest.is_empty()).then(|| format!("the largest sections are {}", largest.join(", ")))
}

/// A number of bytes, in words.
pub fn bytes(count: usize) -> String {
    format!("{count} byte{}", if count == 1 { "" } else { "s" })
}

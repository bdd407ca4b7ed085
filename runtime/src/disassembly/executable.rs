//! The public type for disassembling a whole program by its flow.

use std::string::String;
use std::vec::Vec;

use asm6809_isa::output::format::Format;
use asm6809_isa::output::format::read::Loadable;
use asm6809_isa::output::object::Malformed;

use super::flow::{self, Starts};
use super::memory::Memory;
use super::source;
use crate::{Cpu, Error};

/// A whole program, to be disassembled by following its flow. What the flow never reaches comes out
/// as data.
///
/// ```
/// use asm6809::{Cpu, Executable};
///
/// let file = b"\x00\x00\x0A\x40\x00\x8E\x40\x04\x39HELLO\0\xFF\x00\x00\x40\x00";
/// let source = Executable::decb(file)?.disassemble(Cpu::Mc6809);
/// assert!(source.contains("L4000   ldx     #L4004"));
/// assert!(source.contains("L4004   fcn     \"HELLO\""));
/// assert!(source.ends_with("end     L4000\n"));
/// # Ok::<(), asm6809::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Executable<'a> {
    file: Loadable<'a>,
    entries: Vec<u16>,
    vectors_end: u16,
}

impl<'a> Executable<'a> {
    /// Plain bytes, the first of which is at `address`. If they are a ROM that ends at $FFFF, the
    /// flow starts from its vectors. With no vector and no [entry](Self::with_entry), it starts at
    /// the first byte.
    pub fn raw(bytes: &'a [u8], address: u16) -> Self {
        Self::new(Loadable::raw(bytes, address))
    }

    /// A file in the format `decb`, for a CoCo. The flow starts from its entry.
    ///
    /// # Errors
    ///
    /// The file is in another format, or is cut short.
    pub fn decb(file: &'a [u8]) -> Result<Self, Error> {
        Loadable::decb(file).map(Self::new).map_err(malformed)
    }

    /// A file in the format `dragon`, for DragonDOS. The flow starts from its entry.
    ///
    /// # Errors
    ///
    /// The file is in another format, or is cut short.
    pub fn dragon(file: &'a [u8]) -> Result<Self, Error> {
        Loadable::dragon(file).map(Self::new).map_err(malformed)
    }

    fn new(file: Loadable<'a>) -> Self {
        Self { file, entries: Vec::new(), vectors_end: 0xFFFF }
    }

    /// Follows the flow from this address too. If the program has no byte there, nothing changes.
    pub fn with_entry(mut self, address: u16) -> Self {
        self.entries.push(address);
        self
    }

    /// Takes the last 16 bytes for the interrupt vectors, wherever they load. A CoCo and a Dragon
    /// show the end of a ROM at $FFF0 in this way.
    pub fn with_vectors(mut self) -> Self {
        if let Some(last) = self.file.segments.last() {
            self.vectors_end = (last.end() as u16).wrapping_sub(1);
        }
        self
    }

    /// A source file that assembles to the same file again. Its first lines give the options for
    /// that.
    pub fn disassemble(&self, cpu: Cpu) -> String {
        let memory = Memory::load(&self.file.segments, cpu.for_engine());
        let own_entry = (self.file.format != Format::Raw).then_some(self.file.entry);
        let starts = Starts {
            entries: self.entries.iter().copied().chain(own_entry).collect(),
            vectors_end: self.vectors_end,
            segments: &self.file.segments,
        };
        source::write(&self.file, &memory, &flow::analyse(&memory, &starts))
    }
}

fn malformed(problem: Malformed) -> Error {
    Error::new(problem.in_file("<executable>"))
}

//! The public disassembler.

mod executable;
mod file;
mod flow;
mod memory;
mod names;
mod source;
mod text;

use std::fmt::{self, Debug, Display};
use std::iter::FusedIterator;
use std::string::{String, ToString};

use asm6809_isa::cpu::disassembly::Disassembled;

pub use self::executable::Executable;
use crate::{Cpu, Program};

/// The instructions in some bytes, the first of which is at `address`.
///
/// Whatever the bytes are, the instructions assemble to the same bytes again, for that processor
/// and at that address. Every byte is taken for code: [`Executable`] tells code from data.
///
/// ```
/// use asm6809::{Cpu, disassemble};
///
/// let bytes = [0xA6, 0x88, 0x01, 0x26, 0xFB, 0x01];
/// let lines: Vec<String> = disassemble(&bytes, 0x4000, Cpu::Mc6809)
///     .map(|instruction| format!("{:04X} {instruction}", instruction.address()))
///     .collect();
/// assert_eq!(lines, ["4000 lda <1,x", "4003 bne $4000", "4005 fcb $01"]);
/// ```
pub fn disassemble(bytes: &[u8], address: u16, cpu: Cpu) -> Disassembly<'_> {
    Disassembly { bytes, address, cpu, program: None }
}

/// The iterator that [`disassemble`] gives.
#[derive(Clone, Debug)]
#[must_use]
pub struct Disassembly<'a> {
    bytes: &'a [u8],
    address: u16,
    cpu: Cpu,
    program: Option<Program>,
}

impl Disassembly<'_> {
    /// Writes an address as the symbol that `program` has for it. A direct address is taken to be
    /// in page zero.
    ///
    /// ```
    /// asm6809::asm6809! {
    ///     mod demo { "PUTC equ $A002", "org $4000", "again: jsr PUTC", "bra again" }
    /// }
    ///
    /// let instructions = asm6809::disassemble(&demo::BYTES, 0x4000, asm6809::Cpu::Mc6809);
    /// let lines = instructions.with_names(&demo::PROGRAM).map(|it| it.to_string());
    /// assert!(lines.eq(["jsr PUTC", "bra again"]));
    /// ```
    pub fn with_names(self, program: &Program) -> Self {
        Self { program: Some(*program), ..self }
    }

    /// The remaining instructions, as a whole source file. It has a label at each place in it that
    /// something branches or jumps to, and defines every name that it uses.
    ///
    /// ```
    /// let bytes = [0x5A, 0x26, 0xFD];
    /// let source = asm6809::disassemble(&bytes, 0x4000, asm6809::Cpu::Mc6809).to_source();
    /// assert_eq!(source.lines().collect::<Vec<_>>(), [
    ///     "        pragma  6809",
    ///     "        org     $4000",
    ///     "L4000   decb                            ; 4000  5A",
    ///     "        bne     L4000                   ; 4001  26 FD",
    /// ]);
    /// ```
    pub fn to_source(&self) -> String {
        file::write(self)
    }
}

impl Iterator for Disassembly<'_> {
    type Item = Instruction;

    fn next(&mut self) -> Option<Instruction> {
        let inner = Disassembled::first(self.bytes, self.address, self.cpu.for_engine())?;
        (self.bytes, self.address) = (&self.bytes[inner.code.length.into()..], inner.code.end());
        Some(Instruction { inner, program: self.program })
    }
}

impl FusedIterator for Disassembly<'_> {}

/// An instruction, or an `fcb` of bytes that source can give in no other way. It displays as a
/// statement, with no label and no margin.
///
/// ```
/// let mut instructions = asm6809::disassemble(&[0x10, 0x4F], 0x0400, asm6809::Cpu::Hd6309);
/// let first = instructions.next().unwrap();
/// assert_eq!((first.address(), first.bytes()), (0x0400, &[0x10, 0x4F][..]));
/// assert_eq!(format!("{first:8}|"), "clrd    |");
/// ```
#[derive(Clone)]
pub struct Instruction {
    inner: Disassembled,
    program: Option<Program>,
}

impl Instruction {
    /// The address of its first byte. After $FFFF comes 0.
    pub fn address(&self) -> u16 {
        self.inner.code.address
    }

    /// Its bytes, of which there are one to five.
    pub fn bytes(&self) -> &[u8] {
        self.inner.code.bytes()
    }
}

impl Display for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut name =
            |address| Some(names::in_program(self.program.as_ref(), address)?.to_string());
        Display::fmt(&self.inner.spelling(&mut name), f)
    }
}

impl Debug for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "${:04X}  {self}", self.address())
    }
}

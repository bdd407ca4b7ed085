//! What each indexed postbyte costs.

use super::Cpu;

/// What an indexed operand adds to its instruction, beyond the postbyte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Indexing {
    pub bytes: u8,
    pub cycles: u8,
}

/// `None` for a postbyte that `cpu` does not have.
pub fn indexing(postbyte: u8, cpu: Cpu) -> Option<Indexing> {
    #[rustfmt::skip]
    let (bytes, mc6809, hd6309) = match (postbyte, postbyte & 0x1F) {
        //                        bytes  6809     6309
        (0x00..=0x7F, _)       => (0,    Some(1), 1), // 5-bit offset
        (0x8F, _)              => (0,    None,    0), // ,w
        (0xAF, _)              => (2,    None,    2), // 16-bit offset,w
        (0xCF | 0xEF, _)       => (0,    None,    1), // ,w++  ,--w
        (0x90, _)              => (0,    None,    3), // [,w]
        (0xB0, _)              => (2,    None,    5), // [16-bit offset,w]
        (0xD0 | 0xF0, _)       => (0,    None,    4), // [,w++]  [,--w]
        (0x9F, _)              => (2,    Some(5), 4), // [address]
        (_, 0x00 | 0x02)       => (0,    Some(2), 1), // ,r+  ,-r
        (_, 0x01 | 0x03)       => (0,    Some(3), 2), // ,r++  ,--r
        (_, 0x04)              => (0,    Some(0), 0), // ,r
        (_, 0x05 | 0x06)       => (0,    Some(1), 1), // b,r  a,r
        (_, 0x07 | 0x0A | 0x0E) => (0,   None,    1), // e,r  f,r  w,r
        (_, 0x08 | 0x0C)       => (1,    Some(1), 1), // 8-bit offset from r or pc
        (_, 0x09)              => (2,    Some(4), 3), // 16-bit offset,r
        (_, 0x0B)              => (0,    Some(4), 2), // d,r
        (_, 0x0D)              => (2,    Some(5), 3), // 16-bit offset,pc
        (_, 0x11 | 0x13)       => (0,    Some(6), 5), // The same again, in brackets.
        (_, 0x14)              => (0,    Some(3), 3),
        (_, 0x15 | 0x16)       => (0,    Some(4), 4),
        (_, 0x17 | 0x1A | 0x1E) => (0,   None,    4),
        (_, 0x18 | 0x1C)       => (1,    Some(4), 4),
        (_, 0x19)              => (2,    Some(7), 6),
        (_, 0x1B)              => (0,    Some(7), 5),
        (_, 0x1D)              => (2,    Some(8), 6),
        _ => return None,
    };
    let cycles = match cpu {
        Cpu::Mc6809 => mc6809?,
        Cpu::Hd6309 => hd6309,
    };
    Some(Indexing { bytes, cycles })
}

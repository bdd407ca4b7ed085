//! The header and the CRC of an OS-9 module, for the assembler and the linker alike.

pub struct Header {
    pub size: u16,
    pub name_offset: u16,
    pub type_and_language: u8,
    pub attributes_and_revision: u8,
    /// The entry offset and the data size, in a module that has them.
    pub execution: Option<(u16, u16)>,
}

impl Header {
    /// The length of a header that has `execution`.
    pub const LENGTH: usize = 13;

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = vec![0x87, 0xCD];
        bytes.extend(self.size.to_be_bytes());
        bytes.extend(self.name_offset.to_be_bytes());
        bytes.extend([self.type_and_language, self.attributes_and_revision]);
        bytes.push(bytes.iter().fold(0xFF, |parity, byte| parity ^ byte));
        if let Some((entry, data_size)) = self.execution {
            bytes.extend(entry.to_be_bytes());
            bytes.extend(data_size.to_be_bytes());
        }
        bytes
    }
}

/// The three bytes that end a module.
pub fn crc(module: &[u8]) -> [u8; 3] {
    const POLYNOMIAL: u32 = 0x80_0063;
    let mut crc = 0xFF_FFFF;
    for &byte in module {
        crc ^= u32::from(byte) << 16;
        for _ in 0..8 {
            crc = if crc & 0x80_0000 == 0 { crc << 1 } else { crc << 1 ^ POLYNOMIAL };
        }
    }
    let [_, high, middle, low] = (!crc).to_be_bytes();
    [high, middle, low]
}

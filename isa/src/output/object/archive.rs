//! LWAR archives: named files, end to end, with no index.

use super::bytes::{ByteReader, Malformed};
use crate::base::name::Name;

pub const MAGIC: &[u8] = b"LWAR1V";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Member {
    /// The name, which is not empty and has no NUL.
    pub name: Name,
    pub bytes: Vec<u8>,
}

pub fn read(bytes: &[u8]) -> Result<Vec<Member>, Malformed> {
    let mut reader = ByteReader::after_magic(bytes, MAGIC, "an LWAR archive")?;
    let mut members = Vec::new();
    while !reader.is_at_end()
        && let Some(name) = reader.name("a member's name")?
    {
        let length = u32::from_be_bytes(reader.array("a member's length")?);
        let bytes = reader.take(length as usize, &format!("the member `{name}`"))?.to_vec();
        members.push(Member { name, bytes });
    }
    Ok(members)
}

#[cfg(feature = "reports")]
pub fn write(members: &[Member]) -> Vec<u8> {
    let mut file = MAGIC.to_vec();
    for Member { name, bytes } in members {
        file.extend([name.as_bytes(), &[0], &(bytes.len() as u32).to_be_bytes(), bytes].concat());
    }
    file.push(0);
    file
}

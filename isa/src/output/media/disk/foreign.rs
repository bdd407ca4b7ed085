//! The names of things that are mistaken for a disk that we read.

use super::geometry::{SECTOR, SECTORS_PER_TRACK};

const SIGNATURES: [(&[u8], &str); 14] = [
    (b"SDF1", "an SDF image of raw tracks"),
    (b"HXCPICFE", "an HFE image of raw tracks"),
    (b"HXCHFEV3", "an HFE image of raw tracks"),
    (b"HXCMFM\0", "an HxC MFM image of raw tracks"),
    (b"MAMEFLOPPYIMAGE", "an MFI image of raw tracks"),
    (b"MESSFLOPPYIMAGE", "an MFI image of raw tracks"),
    (b"SCP", "an SCP image of raw tracks"),
    (b"IMD ", "an ImageDisk (IMD) image"),
    (b"TD\0", "a Teledisk (TD0) image"),
    (b"td\0", "a Teledisk (TD0) image"),
    (b"MComprHD", "a CHD image of a hard disk"),
    (b"PK\x03\x04", "a ZIP archive"),
    (b"7z\xBC\xAF", "a 7z archive"),
    (b"\x1F\x8B", "a gzip archive"),
];

/// What a file is, if its first bytes show that it holds no plain sectors.
pub fn container(file: &[u8]) -> Option<&'static str> {
    match file {
        [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'A', b'V', b'E', ..] => Some("a tape (WAV)"),
        [b'd', b'k', _, _, _, _, _, _, _, _, _, packing, ..] if packing & 0b111 != 0 => {
            Some("a compressed VDK image")
        }
        _ if is_dmk(file) => Some("a DMK image of raw tracks"),
        _ if is_cas(file) => Some("a tape (CAS)"),
        _ => SIGNATURES.iter().find(|(magic, _)| file.starts_with(magic)).map(|&(_, name)| name),
    }
}

/// The system of a disk that starts with these sectors, if it is one that we know and do not read.
pub fn system(sectors: &[u8]) -> Option<&'static str> {
    match sectors {
        [0x00, 0xFE, 0x11 | 0x14, 0xF3, ..] => Some("a Z80 TRS-80"),
        _ if is_os9(sectors) => Some("OS-9"),
        _ if is_flex(sectors) => Some("FLEX"),
        _ => None,
    }
}

/// A DMK header has a flag for write protection, the tracks, their length, options, and zeros.
fn is_dmk(file: &[u8]) -> bool {
    let Some(&[0x00 | 0xFF, 1..=255, low, high, _, ref rest @ ..]) = file.first_chunk::<16>()
    else {
        return false;
    };
    (0x80..=0x4000).contains(&u16::from_le_bytes([low, high])) && *rest == [0; 11]
}

/// A tape has a leader, perhaps after silence, and then the block with a file's name.
fn is_cas(file: &[u8]) -> bool {
    let leader = file.iter().take_while(|byte| matches!(byte, 0x00 | 0x55 | 0xAA)).count();
    file.starts_with(&[0x55; 16]) || file[leader.saturating_sub(1)..].starts_with(b"\x55\x3C\0")
}

/// The first sector of OS-9 has the number of sectors, those of a track, the bytes of the bitmap,
/// and the sectors for each of its bits. The image may leave off unused sectors.
fn is_os9(sectors: &[u8]) -> bool {
    let [high, middle, low, per_track, map_high, map_low, bit_high, bit_low, ..] = *sectors else {
        return false;
    };
    let total = u32::from_be_bytes([0, high, middle, low]) as usize;
    let map = usize::from(u16::from_be_bytes([map_high, map_low]));
    let per_bit = usize::from(u16::from_be_bytes([bit_high, bit_low]));
    let fits_image = total == sectors.len() / SECTOR && usize::from(per_track) == SECTORS_PER_TRACK;
    let fits_map = per_bit.is_power_of_two() && map > 1 && map.abs_diff(total / per_bit / 8) <= 1;
    fits_image || fits_map
}

/// The third sector of FLEX starts with zeros, and gives the last track and sector. The fifth
/// starts the directory, with a link to the sixth.
fn is_flex(sectors: &[u8]) -> bool {
    let from = |offset: usize| sectors.get(offset..).unwrap_or_default();
    from(2 * SECTOR).starts_with(&[0; 16])
        && matches!(from(2 * SECTOR + 0x26), [34..=255, 10..=255, ..])
        && from(4 * SECTOR).starts_with(&[0, 6])
}

//! Formats that are printable text.

use super::writer::Writer;
use crate::formula::Resolved;
use crate::image::{Image, Producer};
use crate::list::{CollectVec, MapPair};

const RECORD_BYTES: usize = 16;

fn is_linked(image: &Image) -> bool {
    matches!(image.producer, Producer::Linker { .. })
}

fn entry(image: &Image) -> u16 {
    image.entry.as_ref().and_then(Resolved::known).unwrap_or(0) as u16
}

/// Addresses and bytes of the records. LWASM breaks them at multiples of 16; LWLINK counts from
/// the start of each object's part of a section.
fn records(image: &Image) -> Vec<(u16, &[u8])> {
    let spans: Vec<_> = match is_linked(image) {
        true => image.emitted().map(|(piece, bytes)| (piece.address, bytes)).collect_vec(),
        false => image.runs().into_iter().map(|run| (run.address, run.bytes)).collect_vec(),
    };
    let mut records = Vec::new();
    for (address, bytes) in spans {
        let (mut address, mut rest) = (address.offset as u16, &image.bytes[bytes]);
        while !rest.is_empty() {
            let used = if is_linked(image) { 0 } else { usize::from(address) % RECORD_BYTES };
            let (record, after) = rest.split_at(rest.len().min(RECORD_BYTES - used));
            records.push((address, record));
            (address, rest) = (address.wrapping_add(record.len() as u16), after);
        }
    }
    records
}

fn put_hex(writer: &mut Writer<'_>, bytes: &[u8]) {
    for byte in bytes {
        writer
            .put(&[byte >> 4, byte & 15].map_pair(|digit| b"0123456789ABCDEF"[usize::from(digit)]));
    }
}

fn sum(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, byte| sum.wrapping_add(*byte))
}

pub fn hex(writer: &mut Writer<'_>) {
    for (address, bytes) in records(writer.image) {
        writer.put(b"\r\n");
        put_hex(writer, &address.to_be_bytes());
        for (index, byte) in bytes.iter().enumerate() {
            writer.put(if index == 0 { b":" } else { b"," });
            put_hex(writer, &[*byte]);
        }
    }
}

pub fn s_records(writer: &mut Writer<'_>) {
    let (image, records) = (writer.image, records(writer.image));
    let mut put = |kind: &[u8], address: u16, data: &[u8]| {
        let body = [&[data.len() as u8 + 3][..], &address.to_be_bytes(), data].concat();
        writer.put(kind);
        put_hex(writer, &body);
        put_hex(writer, &[!sum(&body)]);
        writer.put(b"\r\n");
    };
    let assembled = !is_linked(image);
    if assembled && records.is_empty() {
        return;
    }
    if assembled {
        put(b"S0", 0, b"asm6809");
    }
    records.iter().for_each(|&(address, data)| put(b"S1", address, data));
    if assembled {
        put(b"S5", records.len() as u16, &[]);
    }
    put(b"S9", entry(image), &[]);
}

pub fn intel_hex(writer: &mut Writer<'_>) {
    const DATA: u8 = 0;
    const END_OF_FILE: u8 = 1;
    let (image, records) = (writer.image, records(writer.image));
    let mut put = |kind: u8, address: u16, data: &[u8]| {
        let body = [&[data.len() as u8][..], &address.to_be_bytes(), &[kind], data].concat();
        writer.put(b":");
        put_hex(writer, &body);
        put_hex(writer, &[sum(&body).wrapping_neg()]);
        if kind == DATA || is_linked(image) {
            writer.put(b"\r\n");
        }
    };
    records.iter().for_each(|&(address, data)| put(DATA, address, data));
    if is_linked(image) || !records.is_empty() {
        put(END_OF_FILE, entry(image), &[]);
    }
}

/// A Color BASIC program that pokes the bytes into memory.
pub fn basic(writer: &mut Writer<'_>) {
    const LOADER: &str = "10 READ A,B\n20 IF A=-1 THEN 70\n30 FOR C = A TO B\n\
                          40 READ D:POKE C,D\n50 NEXT C\n60 GOTO 10\n";
    const LONGEST_LINE: usize = 240;
    let image = writer.image;
    let mut lines = vec![match entry(image) {
        0 => "70 END".to_owned(),
        address => format!("70 EXEC {address}"),
    }];
    let numbers = image.runs().into_iter().flat_map(|run| {
        let first = i32::from(run.address.offset as u16);
        let bounds = [first, first + run.bytes.len() as i32 - 1];
        bounds.into_iter().chain(image.bytes[run.bytes].iter().map(|&byte| byte.into()))
    });
    for number in numbers.chain([-1, -1]) {
        match &mut lines[1..] {
            [.., line] if line.len() <= LONGEST_LINE => *line += &format!(",{number}"),
            _ => lines.push(format!("{} DATA {number}", 70 + 10 * lines.len())),
        }
    }
    writer.put(format!("{LOADER}{}\n", lines.join("\n")).as_bytes());
}

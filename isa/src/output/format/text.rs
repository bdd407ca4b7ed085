//! Formats that are printable text.

use super::writer::Writer;
use crate::program::image::{Image, Producer, Run};

const RECORD_BYTES: usize = 16;

fn is_linked(image: &Image) -> bool {
    matches!(image.producer, Producer::Linker { .. })
}

/// Addresses and bytes of the records. LWASM breaks them at multiples of 16; LWLINK counts from
/// the start of each object's part of a section.
fn records(image: &Image) -> Vec<(u16, &[u8])> {
    let runs = match is_linked(image) {
        true => {
            image.emitted().map(|(piece, bytes)| Run { address: piece.address, bytes }).collect()
        }
        false => image.runs(),
    };
    let mut records = Vec::new();
    for Run { address, bytes } in runs {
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
        writer.put(&[byte >> 4, byte & 15].map(|digit| b"0123456789ABCDEF"[usize::from(digit)]));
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
    for &(address, data) in &records {
        put(b"S1", address, data);
    }
    if assembled {
        put(b"S5", records.len() as u16, &[]);
    }
    put(b"S9", image.known_entry(), &[]);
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
    for &(address, data) in &records {
        put(DATA, address, data);
    }
    if is_linked(image) || !records.is_empty() {
        put(END_OF_FILE, image.known_entry(), &[]);
    }
}

/// A Color BASIC program that pokes the bytes into memory.
pub fn basic(writer: &mut Writer<'_>) {
    const LOADER: &str = "10 READ A,B\n20 IF A=-1 THEN 70\n30 FOR C = A TO B\n\
                          40 READ D:POKE C,D\n50 NEXT C\n60 GOTO 10\n";
    const LONGEST_LINE: usize = 240;
    let image = writer.image;
    let mut lines = vec![match image.known_entry() {
        0 => "70 END".to_owned(),
        address => format!("70 EXEC {address}"),
    }];
    let mut put = |number: i32| match &mut lines[1..] {
        [.., line] if line.len() <= LONGEST_LINE => *line += &format!(",{number}"),
        _ => lines.push(format!("{} DATA {number}", 70 + 10 * lines.len())),
    };
    for Run { address, bytes } in image.runs() {
        let first = i32::from(address.offset as u16);
        put(first);
        put(first + bytes.len() as i32 - 1);
        for &byte in &image.bytes[bytes] {
            put(byte.into());
        }
    }
    put(-1);
    put(-1);
    writer.put(format!("{LOADER}{}\n", lines.join("\n")).as_bytes());
}

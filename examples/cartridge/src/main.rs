//! Writes a CoCo cartridge, boots it on the machine, and prints the screen.
//!
//! `cargo run -p cartridge [FILE]`

use std::error::Error;

use asm6809::{Fault, Machine};

mod rom {
    include!(concat!(env!("OUT_DIR"), "/rom.rs"));
}

const SCREEN: std::ops::Range<usize> = 0x0400..0x0600;
const COLUMNS: usize = 32;

/// What the MC6847 shows for a byte, without its colour.
fn glyph(byte: u8) -> char {
    match byte {
        0x80.. => '█',
        _ if byte & 0x20 == 0 => char::from(byte | 0x40),
        _ => char::from(byte & 0x3F),
    }
}

/// The rows of the screen, once the cartridge has nothing left to do.
fn boot() -> Result<Vec<String>, Fault> {
    let mut machine = Machine::new();
    machine.load(&rom::PROGRAM);
    machine.registers_mut().pc = rom::ENTRY;
    machine.run_until(rom::sym::idle)?;
    let rows = machine.memory()[SCREEN].chunks(COLUMNS);
    Ok(rows.map(|row| row.iter().copied().map(glyph).collect()).collect())
}

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os().nth(1).unwrap_or("primes.ccc".into());
    std::fs::write(&path, rom::BYTES)
        .map_err(|cause| format!("cannot write {}: {cause}", path.display()))?;
    println!("wrote {}, {} bytes", path.display(), rom::BYTES.len());
    let edge = "─".repeat(COLUMNS);
    println!("┌{edge}┐\n│{}│\n└{edge}┘", boot()?.join("│\n│"));
    Ok(())
}

#[test]
fn the_linker_leaves_out_the_member_that_nothing_calls() {
    assert!(rom::PROGRAM.symbol("decimal").is_some() && rom::PROGRAM.symbol("hex").is_none());
}

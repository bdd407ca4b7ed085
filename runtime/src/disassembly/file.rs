//! Disassembling bytes to a whole source file, with labels.

use std::collections::BTreeMap;
use std::format;
use std::ops::Range;
use std::string::String;
use std::vec::Vec;

use asm6809_isa::asm::is_operation;
use asm6809_isa::cpu::Code;
use asm6809_isa::cpu::disassembly::{Disassembled, Spelling};

use super::Disassembly;
use super::names::Names;
use crate::Cpu;

pub fn write(disassembly: &Disassembly<'_>) -> String {
    let start = usize::from(disassembly.address);
    let places = start..start + disassembly.bytes.len();
    let mut names = Names::new(disassembly.program.as_ref(), places.clone());
    for (place, instruction) in placed(disassembly) {
        if let Some(target) = instruction.target() {
            names.add_target(seen_from(place, target));
        }
    }
    let mut statements = Vec::new();
    for (place, instruction) in placed(disassembly) {
        // A program's label is worth showing even if nothing here uses it.
        names.name_for(place);
        let spelling =
            instruction.spelling(&mut |address| names.name_for(seen_from(place, address)));
        statements.push((place, instruction.code, spelling));
    }

    let names = names.into_used();
    let mut text = heading(disassembly.cpu, &places, &names);
    for (place, code, spelling) in &statements {
        text += &statement(*place, code, spelling, &names);
        let next = place + usize::from(code.length);
        if code.end() < code.address && next < places.end {
            text += &line("", "org", &format!("${:04X}", code.end()));
        }
    }
    text
}

/// Each instruction with its place.
fn placed(disassembly: &Disassembly<'_>) -> impl Iterator<Item = (usize, Disassembled)> {
    disassembly.clone().scan(usize::from(disassembly.address), |next, instruction| {
        let place = *next;
        *next += instruction.bytes().len();
        Some((place, instruction.inner))
    })
}

/// The place of an address: the one in the same 64 KiB as the instruction at `place`.
fn seen_from(place: usize, address: u16) -> usize {
    place & !0xFFFF | usize::from(address)
}

fn heading(cpu: Cpu, places: &Range<usize>, names: &BTreeMap<usize, String>) -> String {
    let mut text = line("", "pragma", if cpu == Cpu::Mc6809 { "6809" } else { "6309" });
    for (&place, name) in names.iter().filter(|(place, _)| !places.contains(place)) {
        text += &equate(name, place);
    }
    text + &line("", "org", &format!("${:04X}", places.start))
}

fn statement(
    place: usize,
    code: &Code,
    Spelling { mnemonic, operand }: &Spelling,
    names: &BTreeMap<usize, String>,
) -> String {
    // Code often skips an instruction by hiding it in the operand of another.
    let within = names.range(place + 1..place + usize::from(code.length));
    let equates = String::from_iter(within.map(|(&place, name)| equate(name, place)));
    let bytes = Vec::from_iter(code.bytes().iter().map(|byte| format!("{byte:02X}"))).join(" ");
    let commented = format!("{operand:23} ; {:04X}  {bytes}", code.address);
    equates + &line(names.get(&place).map_or("", String::as_str), mnemonic, &commented)
}

fn equate(name: &str, place: usize) -> String {
    line(name, "equ", &format!("${:04X}", place as u16))
}

pub fn line(label: &str, operation: &str, rest: &str) -> String {
    // In the margin, a word that is also an operation needs a colon to be a label.
    let label = format!("{label}{}", if is_operation(label) { ":" } else { "" });
    format!("{}\n", format!("{label:7} {operation:7} {rest}").trim_end())
}

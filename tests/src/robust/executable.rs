//! Whatever the flow is taken to be, the source of an executable assembles to the same file.

use asm6809::{Build, Cpu, Executable, Format};

/// Disassembles the input by its flow. It is a byte of choices, a word for an address, and then a
/// file, which is read as plain bytes and in each format that it has.
pub fn executable(bytes: &[u8]) {
    let &[choice, high, low, ref file @ ..] = bytes else { return };
    let address = u16::from_be_bytes([high, low]);
    let cpu = if choice & 1 == 0 { Cpu::Mc6809 } else { Cpu::Hd6309 };
    for (executable, format) in [
        (Ok(Executable::raw(file, address)), Format::Raw),
        (Executable::decb(file), Format::Decb),
        (Executable::dragon(file), Format::Dragon),
    ] {
        let Ok(mut executable) = executable else { continue };
        if choice & 2 != 0 {
            executable = executable.with_entry(address.wrapping_add((choice >> 3).into()));
        }
        if choice & 4 != 0 {
            executable = executable.with_vectors();
        }
        let source = executable.disassemble(cpu);
        let mut build = Build::new();
        build.source(&source).format(format).allow("address-wrap,mixed-width").deny("warnings");
        if source.starts_with("; Assemble with --raw -DVERBATIM") {
            build.assemble().unwrap_or_else(|error| panic!("{error}"));
            build.format(Format::Raw).define("VERBATIM", 1);
        }
        let output = build.assemble().unwrap_or_else(|error| panic!("{error}"));
        assert!(output.bytes() == file, "{source}");
    }
}

use std::process::Command;

use asm6809::{BankedRom, Device, Disk, Interrupt, Machine, Program, Tape};

mod cartridge {
    include!(concat!(env!("OUT_DIR"), "/cartridge.rs"));
}
mod ram {
    include!(concat!(env!("OUT_DIR"), "/ram.rs"));
}

/// FNV-1a of the screen's memory in MAME 0.251, once each scene is drawn.
const SEEN_IN_MAME: [u32; 3] = [0xF236_2B64, 0x9AB0_801F, 0x27AC_FCD9];

/// Enough of a PIA to interrupt at each frame. Its frames are much shorter than real ones.
#[derive(Default)]
struct Frames {
    cycles: u64,
    is_enabled: bool,
}

impl Device for Frames {
    fn read(&mut self, _offset: u16) -> u8 {
        self.cycles = 0;
        0
    }

    fn write(&mut self, offset: u16, value: u8) {
        self.is_enabled |= offset == 3 && value & 1 == 1;
    }

    fn tick(&mut self, cycles: u64) {
        self.cycles += cycles;
    }

    fn asserts(&self, line: Interrupt) -> bool {
        line == Interrupt::Irq && self.is_enabled && self.cycles >= 1000
    }
}

fn scenes(mut machine: Machine, program: &Program) -> [u32; 3] {
    machine.map(0xFF00..=0xFF03, Frames::default());
    machine.write(0xFFF8, &[0x01, 0x0C]);
    machine.check_unset();
    machine.set_cycle_limit(4_000_000);
    machine.registers_mut().pc = program.symbol("start").unwrap();
    [(); 3].map(|()| {
        machine.run_until(program.symbol("shown").unwrap()).unwrap();
        let mix = |hash: u32, &byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
        machine.memory()[0x0E00..0x2600].iter().fold(0x811C_9DC5, mix)
    })
}

#[test]
fn the_cartridge_draws_each_scene_from_its_bank() {
    let (mut machine, rom) = (Machine::new(), BankedRom::new(cartridge::BYTES, 0x4000));
    machine.load(&cartridge::PROGRAM);
    machine.map(0xFF40..=0xFF40, rom.latch());
    machine.map(0xC000..=0xFEFF, rom);
    assert_eq!(scenes(machine, &cartridge::PROGRAM), SEEN_IN_MAME);
}

#[test]
fn the_program_in_ram_draws_the_same() {
    let mut machine = Machine::new();
    machine.load(&ram::PROGRAM);
    assert_eq!(scenes(machine, &ram::PROGRAM), SEEN_IN_MAME);
}

#[test]
fn it_writes_the_images_that_its_commands_name() {
    let folder = std::path::Path::new(concat!(env!("CARGO_TARGET_TMPDIR"), "/demo"));
    let output = Command::new(env!("CARGO_BIN_EXE_demo")).arg(folder).output().unwrap();
    let printed = String::from_utf8(output.stdout).unwrap();
    let image = |name: &str| {
        assert!(printed.contains(&format!(" {name}")), "{printed}");
        std::fs::read(folder.join(name)).unwrap()
    };
    let disk = Disk::from_bytes(image("demo.dsk")).unwrap();
    assert_eq!(disk.file("DEMO.BIN").unwrap().bytes(), ram::BYTES);
    assert!(disk.file("DEMO.BAS").unwrap().bytes().ends_with(b"LOADM \"DEMO\":EXEC\r"));
    assert_eq!(image("demo.cas"), Tape::new().add("DEMO.BIN", ram::BYTES).unwrap().to_cas());
    assert!(image("demo.wav").starts_with(b"RIFF") && image("demo.ccc") == cartridge::BYTES);
}

//! Single steps from random states, as other emulators took them. `tests/README.md` has the format.

use std::path::Path;

use asm6809::{Cpu, Machine, Registers};

const START: u16 = 0x1000;

fn background() -> Vec<u8> {
    (0..0x1_0000_u32).map(|address| (address * 7 + (address >> 8) * 13 + 5) as u8).collect()
}

fn hex(text: &str) -> u16 {
    u16::from_str_radix(text, 16).unwrap_or_else(|_| panic!("{text:?} is not hexadecimal"))
}

fn set(registers: &mut Registers, name: &str, value: u16) {
    match name {
        "d" => registers.set_d(value),
        "x" => registers.x = value,
        "y" => registers.y = value,
        "u" => registers.u = value,
        "s" => registers.s = value,
        "dp" => registers.dp = value as u8,
        "cc" => registers.cc = value as u8,
        "w" => registers.set_w(value),
        "v" => registers.v = value,
        "pc" => registers.pc = value,
        _ => panic!("there is no register {name:?}"),
    }
}

/// Checks the step on one line, and restores memory. `open` has the flags that are not compared.
fn check(machine: &mut Machine, background: &[u8], line: &str, open: u8) -> Result<(), String> {
    let (before, after) = line.split_once('>').unwrap();
    let mut fields = before.split_whitespace();
    let code = fields.next().unwrap();
    let code = Vec::from_iter((0..code.len() / 2).map(|at| hex(&code[2 * at..][..2]) as u8));
    machine.write(START, &code);
    machine.registers_mut().pc = START;
    for (name, value) in ["d", "x", "y", "u", "s", "dp", "cc", "w", "v"].into_iter().zip(fields) {
        set(machine.registers_mut(), name, hex(value));
    }

    let (mut wanted, mut memory, mut cycles) =
        (*machine.registers(), machine.memory().to_vec(), None);
    let mut touched = Vec::from_iter((START..).take(code.len()));
    for (name, value) in after.split_whitespace().map(|it| it.split_once('=').unwrap()) {
        match name {
            "cycles" => cycles = Some(value.parse::<u64>().unwrap()),
            _ if name.len() == 4 => {
                memory[usize::from(hex(name))] = hex(value) as u8;
                touched.push(hex(name));
            }
            _ => set(&mut wanted, name, hex(value)),
        }
    }

    let taken = machine.step().map_err(|fault| fault.to_string());
    let (mut found, has_memory) = (*machine.registers(), machine.memory() == memory);
    found.cc = found.cc & !open | wanted.cc & open;
    for address in touched {
        machine.write(address, &[background[usize::from(address)]]);
    }
    if !has_memory {
        machine.write(0, background);
        return Err("memory differs".to_owned());
    }
    match taken? {
        _ if found != wanted => Err(format!("{found:02X?}")),
        taken if cycles.is_some_and(|cycles| taken != cycles) => Err(format!("{taken} cycles")),
        _ => Ok(()),
    }
}

fn check_folder(folder: &Path) {
    let background = background();
    for (file, cpu, md) in [
        ("6809.txt", Cpu::Mc6809, 0),
        ("6309-emulation.txt", Cpu::Hd6309, 0),
        ("6309-native.txt", Cpu::Hd6309, 1),
    ] {
        let mut machine = Machine::with_cpu(cpu);
        machine.write(0, &background);
        machine.registers_mut().md = md;
        let (mut heading, mut tried, mut faults) = ("", 0, Vec::new());
        let text = std::fs::read_to_string(folder.join(file)).unwrap();
        for line in text.lines() {
            if line.starts_with("==") {
                heading = line;
                continue;
            }
            let open = heading.split_once("CC bits ").map_or(0, |(_, bits)| hex(&bits[..2]) as u8);
            if let Err(fault) = check(&mut machine, &background, line, open) {
                faults.push(format!("{heading}\n{line}\n{fault}"));
            }
            tried += 1;
        }
        assert!(faults.is_empty(), "{} differ in {file}:\n{}", faults.len(), faults.join("\n"));
        assert!(tried > 0, "{file} is empty");
        println!("{file}: {tried} steps agree");
    }
}

#[test]
fn the_sample_agrees() {
    check_folder(Path::new("fixtures/steps"));
}

#[test]
#[ignore = "it needs STEPS, a folder like fixtures/steps"]
fn a_whole_recording_agrees() {
    check_folder(Path::new(&std::env::var_os("STEPS").expect("STEPS is not set")));
}

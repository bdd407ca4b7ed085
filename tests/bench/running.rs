//! One job for each thing that runs 6809 code: divide every word by ten, and check each quotient.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use asm6809::Machine;

use crate::compiling::Crate;
use crate::measure::{medians, milliseconds};
use crate::workload::DIVISION_TEST;
use crate::{Bench, Fallible};

asm6809::asm6809! {
    mod division {
        file = "bench/divide.asm",
    }
}

const SOURCE: &str = include_str!("divide.asm");
const DIVISOR: u16 = 10;

/// A test of a09 is 6809 code, so its loop adds five instructions to each call's 140 or so.
const A09_TEST: &str = r#"
        .test "each word"
        ldy #0
.again  tfr y,d
        ldx #10
        jsr div16
        .assert /x = /y / 10
        leay 1,y
        bne .again
        rts
        .endtst
"#;

pub fn divisions(bench: &Bench, a09: Option<&Path>) -> Fallible {
    let mut machine = Machine::new();
    machine.load(&division::PROGRAM);
    on_machine(&mut machine)?;
    let cycles = machine.cycles();
    let mut user = Crate::user(bench, "divided")?;
    let mut check = |tests: &str| user.check_module(&format!("{SOURCE:?}, {tests}"));
    check("")?;

    let mut sides: [&mut dyn FnMut() -> Fallible<f64>; 4] = [
        &mut || on_machine(&mut machine),
        &mut on_bare_processor,
        &mut || a09.map_or(Ok(f64::NAN), |a09| on_a09(a09, &bench.scratch)),
        &mut || Ok(check(DIVISION_TEST)? - check("")?),
    ];
    let times = medians(sides.len(), |side| sides[side]())?;
    let [ours, bare, a09, test] = [0, 1, 2, 3].map(|side| times[side]);

    let megahertz = cycles as f64 / ours / 1000.0;
    println!("65,536 divisions on `Machine`: {ours:.0} ms, as a 6809 at {megahertz:.0} MHz");
    println!("mc6809-core: {bare:.0} ms; {:.2}x as fast", bare / ours);
    println!("a09: {a09:.0} ms; {:.2}x as fast", a09 / ours);
    println!("as a compile-time test they add {test:.0} ms: {:.1} times a09's time", test / a09);
    Ok(())
}

/// Gives the milliseconds that it takes.
fn divide_each_word(mut divide: impl FnMut(u16) -> Fallible<u16>) -> Fallible<f64> {
    let start = Instant::now();
    for dividend in 0..=u16::MAX {
        if divide(dividend)? != dividend / DIVISOR {
            return Err(format!("the quotient of {dividend} is wrong").into());
        }
    }
    Ok(start.elapsed().as_secs_f64() * 1000.0)
}

fn on_machine(machine: &mut Machine<'_>) -> Fallible<f64> {
    divide_each_word(|dividend| {
        machine.registers_mut().set_d(dividend);
        machine.registers_mut().x = DIVISOR;
        machine.call(division::sym::div16)?;
        Ok(machine.registers().x)
    })
}

struct Ram(Box<[u8; 0x1_0000]>);

impl mc6809_core::Memory for Ram {
    fn read(&mut self, address: u16) -> u8 {
        self.0[usize::from(address)]
    }

    fn write(&mut self, address: u16, value: u8) {
        self.0[usize::from(address)] = value;
    }
}

/// The peer has no checks at all. Its stack holds zeros, so the routine returns to address 0.
fn on_bare_processor() -> Fallible<f64> {
    let (mut cpu, mut ram) = (mc6809_core::Cpu::new(), Ram(Box::new([0; 0x1_0000])));
    division::PROGRAM.load_into(&mut ram.0[..]);
    divide_each_word(|dividend| {
        let mut registers = cpu.registers_mut();
        (registers.d, registers.x) = (dividend, DIVISOR);
        (registers.s, registers.pc) = (0x8000, division::sym::div16);
        drop(registers);
        while cpu.registers().pc != 0 {
            cpu.step(&mut ram);
        }
        Ok(cpu.registers().x)
    })
}

/// The whole process is timed. It fails if an assertion does.
fn on_a09(a09: &Path, scratch: &Path) -> Fallible<f64> {
    let source = scratch.join("divide.a09");
    fs::write(&source, [SOURCE, A09_TEST].concat())?;
    milliseconds(Command::new(a09).arg("-t").arg("-o").arg(scratch.join("divide.bin")).arg(source))
}

//! Microsoft's Extended BASIC, as `sbc/exbasrom/ExBasROM.asm` of jefftranter/6809 has it.

use std::collections::VecDeque;

use asm6809::{Build, Cpu, Device, Fault, FaultKind, Machine};

/// A 6850 serial port, with someone at it who types a line at each prompt.
#[derive(Default)]
struct Acia {
    received: VecDeque<u8>,
    sent: String,
}

impl Device for Acia {
    fn read(&mut self, offset: u16) -> u8 {
        const CAN_SEND: u8 = 2;
        match offset {
            0 => CAN_SEND | u8::from(!self.received.is_empty()),
            _ => self.received.pop_front().unwrap_or(0),
        }
    }

    fn write(&mut self, offset: u16, value: u8) {
        if offset == 1 {
            self.sent.push(value.into());
        }
    }
}

const PROGRAM: [&str; 7] = [
    "10 S=0:A$=\"\"",
    "20 FOR I=1 TO 20",
    "30 S=S+SQR(I)/I^2:A$=CHR$(64+I)+A$",
    "40 NEXT",
    "50 PRINT MID$(A$,3,5);LEN(A$);HEX$(6809)",
    "60 PRINT USING \"#.##### #.#####\";S;4*ATN(1)*EXP(-.5)",
    "RUN",
];

/// Runs for this many cycles, going on after each fault. Returns the first few faults.
fn run(machine: &mut Machine<'_>, cycles: u64) -> Vec<Fault> {
    let end = machine.cycles() + cycles;
    std::iter::from_fn(|| machine.run_for(end.checked_sub(machine.cycles())?).err())
        .take(10)
        .collect()
}

#[test]
#[ignore = "it needs EXBASROM, the path of ExBasROM.asm"]
fn it_runs_a_program_on_either_processor_and_in_either_mode() {
    let source = std::env::var("EXBASROM").expect("EXBASROM is not set");
    let image = Build::new().file(source).pragma("motorola").assemble().unwrap();
    let sum: f64 = (1..=20).map(|n| f64::from(n).powf(-1.5)).sum();
    let product = std::f64::consts::PI * (-0.5_f64).exp();
    let answer = format!("RUN\r\nRQPON 20 {:X}\r\n{sum:.5} {product:.5}\r\nOK\r\n", 6809);

    for (cpu, md) in [(Cpu::Mc6809, 0), (Cpu::Hd6309, 0), (Cpu::Hd6309, 1)] {
        let mut machine = Machine::with_cpu(cpu);
        machine.load_output(&image).unwrap();
        // BASIC looks for the end of RAM, and takes the port for it.
        let acia = machine.map(0xA000..=0xA001, Acia::default());
        machine.protect(0xC000..=0xFFFF);
        machine.check_unset();
        machine.check_direct_page();
        machine.reset();
        machine.registers_mut().md = md;
        let mut reports = run(&mut machine, 2_000_000);
        for line in PROGRAM {
            acia.borrow_mut().received.extend(line.bytes().chain(*b"\r"));
            reports.extend(run(&mut machine, 100_000));
        }
        reports.extend(run(&mut machine, 5_000_000));
        let screen = &acia.borrow().sent;
        println!("{cpu:?}, MD {md}:\n{screen}");
        assert!(screen.contains("EXTENDED BASIC") && screen.ends_with(&answer), "not {answer:?}");

        // BASIC reads the mark of a warm start before setting it, and its clearing of RAM goes a
        // byte too far.
        let expected = [(FaultKind::Unset, "`RSTFLG`"), (FaultKind::WriteToRom, "$FFFF")];
        let is_it = |(fault, (kind, place)): (&Fault, _)| {
            fault.kind() == kind && fault.to_string().contains::<&str>(place)
        };
        assert!(reports.len() == 2 && reports.iter().zip(expected).all(is_it), "{reports:#?}");
    }
}

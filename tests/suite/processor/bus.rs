//! What a device sees, and where instructions come from.

use asm6809::{Device, Interrupt, asm6809};

use super::{EMULATION, HANDLER, MC6809, START, alarm, assemble, ready};

const PORT: u16 = 0x2000;

/// Notes each access, as `r3` or `w3=FF`. A byte reads as its offset.
#[derive(Default)]
struct Probe(Vec<String>);

impl Device for Probe {
    fn read(&mut self, offset: u16) -> u8 {
        self.0.push(format!("r{offset:X}"));
        offset as u8
    }

    fn write(&mut self, offset: u16, value: u8) {
        self.0.push(format!("w{offset:X}={value:02X}"));
    }
}

#[test]
fn accesses_come_in_the_order_of_the_data_sheet() {
    for (chip, statement, accesses) in [
        (MC6809, "clr 3,x", "r3 w3=00"),
        (EMULATION, "clr $2003", "r3 w3=00"),
        (MC6809, "inc 3,x", "r3 w3=04"),
        (MC6809, "tst 3,x", "r3"),
        (MC6809, "sta 3,x", "w3=AA"),
        (MC6809, "ldd 3,x", "r3 r4"),
        (MC6809, "std 3,x", "w3=AA w4=BB"),
        (MC6809, "lda [3,x]", "r3 r4"),
        (MC6809, "leay 3,x", ""),
        (MC6809, "pshs a,b,x", "wB=00 wA=20 w9=BB w8=AA"),
        (MC6809, "pshu pc", "wB=02 wA=10"),
        (MC6809, "puls a,x", "rC rD rE"),
        (MC6809, "jsr $3000", "wB=03 wA=10"),
        (MC6809, "swi", "wB=01 wA=10 w9=0C w8=20 w7=00 w6=00 w5=00 w4=20 w3=00 w2=BB w1=AA w0=80"),
        (EMULATION, "pshsw", "wB=FF wA=EE"),
        (EMULATION, "stq 3,x", "w3=AA w4=BB w5=EE w6=FF"),
        (EMULATION, "oim #$80,3,x", "r3 w3=83"),
        (EMULATION, "tim #$80,3,x", "r3"),
    ] {
        let mut machine = ready(chip, statement);
        let probe = machine.map(PORT..=PORT + 0xF, Probe::default());
        let it = machine.registers_mut();
        (it.a, it.b, it.e, it.f) = (0xAA, 0xBB, 0xEE, 0xFF);
        (it.x, it.s, it.u) = (PORT, PORT + 0xC, PORT + 0xC);
        machine.step().unwrap();
        assert_eq!(probe.borrow().0.join(" "), accesses, "{statement}");
    }
}

#[test]
fn a_tfm_that_is_broken_into_reads_a_byte_twice() {
    let mut machine = ready(EMULATION, "tfm x+,y+");
    let probe = machine.map(PORT..=PORT + 0xF, Probe::default());
    machine.map(0xFF00..=0xFF00, alarm(6 + 2 * 3));
    let it = machine.registers_mut();
    (it.x, it.y, it.f) = (PORT, PORT + 8, 3);
    machine.run_until(HANDLER).unwrap();
    let stacked_cc = machine.registers().s;
    machine.write(stacked_cc, &[0x90]);
    machine.run_until(START + 3).unwrap();
    assert_eq!(probe.borrow().0.join(" "), "r0 w8=00 r1 w9=01 r2 r2 wA=02");
}

#[test]
fn clr_makes_no_use_of_a_byte_that_waits_for_a_constant() {
    asm6809! {
        mod code {
            const FIRST = 7,
            "count: fcb FIRST", "start: clr count", "rts",
            test clears { call start; assert byte[count] == 0; }
        }
    }
    assert_eq!(code::BYTES[0], 7);
}

/// A cartridge of two banks, in which any write chooses the bank.
struct Cartridge {
    banks: [Vec<u8>; 2],
    bank: usize,
    fetches: usize,
}

impl Device for Cartridge {
    fn read(&mut self, offset: u16) -> u8 {
        self.fetches += 1;
        self.banks[self.bank][usize::from(offset)]
    }

    fn write(&mut self, _: u16, value: u8) {
        self.bank = value.into();
    }
}

#[test]
fn code_runs_from_a_device_that_changes_its_bank() {
    // What was run from the memory beneath must be forgotten.
    let mut machine = ready(MC6809, "ldb #99|rts");
    machine.call(START).unwrap();
    let banks = ["ldb #1|stb $1000|ldb #10|rts", "ldb #0|stb $1000|ldb #20|rts"].map(assemble);
    let cartridge = machine.map(START..=START + 0xFF, Cartridge { banks, bank: 0, fetches: 0 });
    for wanted in [20, 10, 20] {
        assert_eq!((machine.call(START).unwrap(), machine.registers().b), (14, wanted));
    }
    assert_eq!(cartridge.borrow().fetches, 3 * 8, "each byte is fetched once");
}

#[test]
fn a_vector_comes_from_a_device() {
    let mut machine = ready(MC6809, "nop");
    machine.map(0xFFF0..=0xFFFF, Probe::default());
    machine.raise(Interrupt::Irq);
    machine.step().unwrap();
    assert_eq!(machine.registers().pc, 0x0809);
}

#[test]
fn code_that_has_run_may_be_changed() {
    let mut machine = ready(EMULATION, "ldq #1|inc $1004|rts");
    for wanted in 1..=3 {
        machine.call(START).unwrap();
        assert_eq!(machine.registers().w(), wanted);
    }
    machine.write(START, &assemble("ldw #77|rts"));
    machine.call(START).unwrap();
    assert_eq!(machine.registers().w(), 77);

    machine.stub(START, |machine| machine.registers_mut().set_w(88));
    machine.call(START).unwrap();
    assert_eq!(machine.registers().w(), 88);
}

#[test]
fn a_change_is_seen_in_an_instruction_that_straddles_two_pages() {
    let mut machine = ready(MC6809, "nop");
    machine.write(0x20FE, &assemble("ldd #1|inc $2100|rts"));
    for wanted in 1..=3 {
        machine.call(0x20FE).unwrap();
        assert_eq!(machine.registers().d(), wanted);
    }
}

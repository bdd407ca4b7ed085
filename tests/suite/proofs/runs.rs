//! Proofs about seeded routines, against running every input on the plain machine.

use std::collections::BTreeMap;

use asm6809_isa::cpu::Register::{A, B, U, X, Y};
use asm6809_isa::emulate::machine::{CallRecord, Machine, Memory, Pause, RegisterOrFlag};
use asm6809_isa::emulate::processor::Registers;
use asm6809_isa::testing::Subject;
use fastrand::Rng;

use super::routines::{DATA, Feed, GARBAGE, ORIGIN, PORT, Routine, routine};
use super::seeds;
use super::statements::{CLEARED, FIXED, LIMIT, Property, Verdict, prove, with_subject};

#[derive(Clone, Default, Debug)]
struct Inputs {
    a: u8,
    b: u8,
    port: Vec<u8>,
    /// The values of bytes that nothing sets. Any that is not listed is zero.
    garbage: Vec<(u16, u8)>,
}

/// A run that has returned.
struct Run {
    cycles: u64,
    record: CallRecord,
    registers: [Registers<u16>; 2],
    /// The bytes from [`DATA`] on, which were zero before the run.
    bytes: Vec<u8>,
}

fn run(routine: &Routine, memory: &Memory, inputs: &Inputs) -> Option<Run> {
    let mut machine = Machine::<u16>::new(routine.cpu, memory.clone());
    inputs.garbage.iter().for_each(|&(address, byte)| machine.memory_mut().presume(address, byte));
    let mut port = inputs.port.clone().into_iter();
    machine.set_noise(Box::new(move |_| port.next().unwrap_or(0)));
    for (register, value) in FIXED.into_iter().chain([(A, inputs.a.into()), (B, inputs.b.into())]) {
        machine.registers_mut().set(register, value);
    }
    machine.cycle_limit = LIMIT;
    let (before, call) = (*machine.registers(), machine.call_recorded(ORIGIN, None, &[]));
    matches!(machine.resume(call), Ok(Pause::Done)).then(|| Run {
        cycles: machine.cycles(),
        record: machine.finish_record().unwrap(),
        registers: [before, *machine.registers()],
        bytes: machine.memory().bytes()[DATA.into()..][..32].to_vec(),
    })
}

fn has(run: &Option<Run>, property: Property) -> bool {
    let Some(Run { cycles, record, registers: [before, after], bytes }) = run else { return false };
    match property {
        Property::Returns => true,
        Property::CyclesAtMost(most) => *cycles <= most,
        Property::StackAtMost(most) => record.stack() <= most,
        Property::Keeps(register) => register.get(before) == register.get(after),
        Property::KeepsByte(at) => bytes[usize::from(at - DATA)] == 0,
        Property::WritesOnly(start, end) => {
            record.first_write(|at| !(start..end).contains(&at)).is_none()
        }
        Property::Spares(start, end) => {
            record.first_write(|at| (start..end).contains(&at)).is_none()
        }
        Property::IsNever(register, value) => register.get(after) != value,
        Property::ByteAtMost(at, most) => bytes[usize::from(at - DATA)] <= most,
    }
}

fn every_input(routine: &Routine) -> Vec<Inputs> {
    let pairs = (0..=routine.most[0]).flat_map(|a| (0..=routine.most[1]).map(move |b| (a, b)));
    let inputs = |(a, b)| match routine.feed {
        Feed::Any => Inputs { a, b, ..Inputs::default() },
        Feed::Port => Inputs { b, port: vec![a], ..Inputs::default() },
        Feed::Garbage => Inputs { b, garbage: vec![(GARBAGE, a)], ..Inputs::default() },
    };
    pairs.map(inputs).collect()
}

/// Reads the inputs from the message of a failure, as its reader would.
fn inputs_shown(message: &str) -> Inputs {
    let mut inputs = Inputs::default();
    let numbers = |text: &str| {
        Vec::from_iter(text.split([' ', '[', ']', ',']).filter_map(|it| it.parse().ok()))
    };
    for line in message.lines().skip_while(|line| !line.starts_with("with ")).map(str::trim) {
        match line.split_once(" = ").or(line.split_once(" gives ")) {
            Some(("a", value)) => inputs.a = numbers(value)[0],
            Some(("b", value)) => inputs.b = numbers(value)[0],
            Some((place, values)) if place.starts_with("the device") => {
                inputs.port = numbers(values)
            }
            Some((place, value)) if place.starts_with("the byte at $") => inputs
                .garbage
                .push((u16::from_str_radix(&place[13..17], 16).unwrap(), numbers(value)[0])),
            _ => {}
        }
    }
    inputs
}

/// Why the plain machine cannot repeat a failure from its message.
fn excuse(message: &str, property: Property) -> Option<&'static str> {
    let (inputs, path) = message.split_once("\nthe path")?;
    let is_undefined = ["daa", "stq", "stbt"].iter().any(|it| path.contains(it));
    match property {
        _ if inputs.contains("\n  ...") || inputs.contains(" values, all ") => {
            Some("proofs that fail with too many inputs to list")
        }
        // The plain machine has one value for an undefined flag, and that may be the flag's old
        // value.
        Property::Keeps(_) | Property::KeepsByte(_) if is_undefined => {
            Some("proofs that fail by an undefined flag")
        }
        _ => None,
    }
}

/// Properties to prove. Most are near the edge between true and false.
fn properties(rng: &mut Rng, runs: &[&Run], [cycles, stack]: [u64; 2]) -> Vec<Property> {
    let registers = [A, B, X, Y, U].map(RegisterOrFlag::Named);
    let register = rng
        .choice([&registers[..], &[RegisterOrFlag::Flag(0), RegisterOrFlag::Flag(2)]].concat())
        .unwrap();
    let (model, at) = (runs[rng.usize(..runs.len())], DATA + rng.u16(..20));
    let value = register.get(&model.registers[1]) ^ rng.u16(..2);
    let others = [
        Property::StackAtMost(stack as u16 - rng.u16(..2)),
        Property::Keeps(register),
        Property::KeepsByte(at),
        Property::WritesOnly(DATA - rng.u16(..4), DATA + rng.u16(1..28)),
        Property::Spares(at, at + rng.u16(1..4)),
        Property::IsNever(register, value),
        Property::ByteAtMost(at, model.bytes[usize::from(at - DATA)]),
    ];
    let others = rng.choose_multiple(others, 3);
    [vec![Property::CyclesAtMost(cycles), Property::CyclesAtMost(cycles - 1)], others].concat()
}

/// Checks the proofs about one routine. Gives a label for each result, to be counted.
fn check(seed: u64, routine: &Routine, subject: &Subject, mut memory: Memory) -> Vec<&'static str> {
    CLEARED
        .iter()
        .for_each(|&(start, end)| memory.store(start, &vec![0; usize::from(end - start)]));
    memory.add_ports(PORT..=PORT);

    let runs = Vec::from_iter(every_input(routine).iter().map(|it| run(routine, &memory, it)));
    let mut found = Vec::new();
    let mut judge = |property: Property| {
        let about = || format!("seed {seed}: {property:?} of\n{}", routine.source);
        match prove(subject, routine, property) {
            Verdict::Holds(bounds) => {
                assert!(runs.iter().all(|run| has(run, property)), "a run breaks {}", about());
                found.push("proofs that hold");
                return bounds;
            }
            Verdict::Fails(message) => {
                let shown = run(routine, &memory, &inputs_shown(&message));
                let outcome = if has(&shown, property) {
                    excuse(&message, property)
                } else {
                    Some("proofs that fail")
                };
                found.push(
                    outcome.unwrap_or_else(|| panic!("{message}\ndoes not break {}", about())),
                );
            }
            Verdict::Undecided => found.push("proofs with no decision"),
        }
        Vec::new()
    };

    let bounds = judge(Property::Returns);
    let [cycles, stack] = bounds[..] else { return found };
    let returned = Vec::from_iter(runs.iter().flatten());
    let measures: [fn(&Run) -> u64; 2] = [|run| run.cycles, |run| run.record.stack().into()];
    let [least, worst] = [u64::min, u64::max]
        .map(|pick| measures.map(|it| returned.iter().map(|run| it(run)).reduce(pick).unwrap()));
    for property in properties(&mut Rng::with_seed(seed), &returned, worst) {
        judge(property);
    }
    for (index, [low, high]) in [cycles, stack].into_iter().enumerate() {
        assert!(low <= least[index] && high >= worst[index], "seed {seed}: {low} to {high}");
        found.push(if high == worst[index] {
            "bounds that are exact"
        } else {
            "bounds above every run"
        });
    }
    found.push(if least[0] < worst[0] {
        "routines whose time varies"
    } else {
        "routines whose time is fixed"
    });
    found
}

#[test]
fn what_is_proved_holds_in_every_run_and_what_is_refuted_fails_in_the_one_shown() {
    let (count, mut counts) = (seeds(400).count() as u64, BTreeMap::<&str, u64>::new());
    for seed in seeds(400) {
        let routine = routine(seed);
        let found = with_subject(&routine.source, routine.cpu, |subject, memory| {
            check(seed, &routine, subject, memory)
        });
        found.into_iter().for_each(|word| *counts.entry(word).or_default() += 1);
    }
    println!("{count} routines: {counts:#?}");
    for common in ["proofs that hold", "proofs that fail", "bounds that are exact"] {
        assert!(counts[common] > count);
    }
    assert!(counts["routines whose time varies"] > count / 4);
    assert!(counts.get("proofs with no decision").is_none_or(|&it| it < count / 4));
}

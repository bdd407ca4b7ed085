//! One run among all those of a proof: its inputs, and its path.

use crate::cpu::Register::Dp;
use crate::diagnostic::Diagnostic;
use crate::logic::Sample;
use crate::logic::Wire;
use crate::machine::{Legend, Paged, Register, Step};
use crate::paths::{Source, Unknown, World};
use crate::processor::Value;
use crate::testing::Mentions;
use crate::testing::evaluate::State;
use crate::testing::inputs::{self, Draw, Inputs, Plan};
use crate::testing::notes::Notes;
use crate::testing::number::shown;
use crate::testing::report::report;
use crate::testing::run::Runner;
use crate::testing::subject::ReadyTest;
use crate::unset::Tracked;

/// Of inputs at their least.
const MOST_TRIALS: usize = 256;

const GARBAGE_SHOWN: usize = 24;
/// Of a longer path, a message shows this many lines from each end.
const LINES_SHOWN: usize = 40;

#[derive(Clone, Copy)]
enum Place {
    Register(Register),
    Byte(u16),
    Leftover(u16),
}

/// What a place holds that nothing has set.
struct Garbage {
    place: Place,
    value: u16,
    /// Whether the failure depends on it.
    matters: bool,
}

pub struct Witness {
    draws: Vec<Draw>,
    garbage: Vec<Garbage>,
    /// Each step of its last call once, in the order of the first time, with how often it ran.
    path: Vec<(Step, u64)>,
    last_step: Option<Step>,
}

impl Witness {
    /// For a sample that makes `failure` 1.
    pub fn new(World { inquiry, trail, .. }: &World<'_>, sample: Sample, failure: Wire) -> Self {
        let (logic, behind) = (inquiry.logic, inquiry.unknowns_behind(&[failure]));
        let (mut draws, mut garbage) = (Vec::new(), Vec::new());
        for (index, Unknown { source, path, value, .. }) in inquiry.unknowns.iter().enumerate() {
            if !logic.circuit.is_set(*path, sample) {
                continue;
            }
            let (value, matters) =
                (value.sampled(logic, sample), behind.binary_search(&index).is_ok());
            let draw = |source| Draw { source, least: value, most: value, value, is_poll: false };
            let held = |place: Place| Garbage { place, value: value as u16, matters };
            match *source {
                Source::Any(index) => draws.push(draw(inputs::Source::Any(index))),
                Source::Port(address) => draws.push(draw(inputs::Source::Port(address))),
                Source::Register(register) => garbage.push(held(Place::Register(register))),
                Source::Byte(address) => garbage.push(held(Place::Byte(address))),
                Source::Leftover(address) => garbage.push(held(Place::Leftover(address))),
                Source::Pointed(address) => {
                    garbage.push(held(Place::Byte(address.sampled(sample))))
                }
            }
        }
        let (mut path, mut places, mut last_step) = (Vec::new(), Paged::<usize>::default(), None);
        let taken = || trail.iter().filter(|it| logic.circuit.is_set(it.0, sample)).map(|it| it.1);
        let calls = taken().filter(|step| matches!(step, Step::Entry(_))).count();
        let mut entered = 0;
        for step in taken() {
            match step {
                Step::Entry(_) => entered += 1,
                Step::Instruction(crate::cpu::Code { address, .. }) | Step::Stub(address)
                    if entered == calls =>
                {
                    let place = *places.slot(address).get_or_insert(path.len());
                    path.extend((place == path.len()).then_some((step, 0)));
                    (path[place].1, last_step) = (path[place].1 + 1, Some(step));
                }
                _ => {}
            }
        }
        Self { draws, garbage, path, last_step }
    }

    /// The same, with as many inputs at their least as the failure allows.
    pub fn simplest(world: &World<'_>, sample: Sample, failure: Wire) -> Self {
        let (circuit, unknowns) = (&world.inquiry.logic.circuit, &world.inquiry.unknowns);
        let behind = world.inquiry.unknowns_behind(&[failure]);
        let cleared = |index: usize| unknowns[index].bits.iter().map(|&bit| !bit);
        let idle = (0..unknowns.len()).filter(|index| behind.binary_search(index).is_err());
        let mut best = circuit.add_sample(sample, &Vec::from_iter(idle.flat_map(cleared)));
        let mut trial = circuit.add_sample(best, &[]);
        let (mut open, mut trials) = (vec![&behind[..]], 0);
        // It tries them all, then each half, and so on down to each one.
        while let Some(some) =
            open.pop().filter(|_| trials < MOST_TRIALS && circuit.budget.left() > 0)
        {
            let settings = Vec::from_iter(some.iter().flat_map(|&index| cleared(index)));
            if settings.iter().all(|&wire| circuit.is_set(wire, best)) {
                continue;
            }
            circuit.replace_sample(trial, best, &settings);
            trials += 1;
            if circuit.is_set(failure, trial) {
                (best, trial) = (trial, best);
            } else if let (first @ [_, ..], second) = some.split_at(some.len() / 2) {
                open.extend([second, first]);
            }
        }
        Self::new(world, best, failure)
    }

    /// For one that has not been simplified. Through a guess, any input may have a part.
    pub fn showing_all(mut self) -> Self {
        self.garbage.iter_mut().for_each(|it| it.matters |= it.value != 0);
        self
    }

    /// Runs it as a test. Gives how it fails, if it does, and its cycles.
    pub fn run(&self, ready: ReadyTest<'_>) -> (Option<Diagnostic>, u64) {
        let mut state =
            State::new(ready, Inputs::new(Plan::Replayed(self.draws.clone()), 0, Vec::new()));
        // Of two guesses at one byte, the first counts.
        for &Garbage { place, value, .. } in self.garbage.iter().rev() {
            match place {
                // As an address it is zero, and a test notices by itself if it is not kept.
                Place::Register(Register::Named(Dp)) => {}
                Place::Register(register) => {
                    register.set(state.machine.registers_mut(), Tracked::known(value))
                }
                Place::Byte(address) => state.machine.memory_mut().presume(address, value as u8),
                Place::Leftover(_) => {}
            }
        }
        for garbage in &self.garbage {
            if let Place::Leftover(address) = garbage.place {
                state.machine.memory_mut().presume_leftover(address, garbage.value as u8);
            }
        }
        let mut runner = Runner::new(state);
        let failure = runner.run(&mut Notes::default()).err().map(|failure| {
            report(failure.problem, &mut runner.state)
                .tagged(failure.site.unwrap_or(ready.test.site))
        });
        (failure, runner.spent())
    }

    pub fn describe_draws(&self, mentions: &Mentions) -> String {
        inputs::describe(&self.draws, mentions)
    }

    pub fn describe_garbage(&self, legend: &Legend) -> String {
        let mut garbage = Vec::from_iter(self.garbage.iter().filter(|it| it.matters));
        let is_long = garbage.len() > GARBAGE_SHOWN;
        garbage.retain(|it| !is_long || it.value != 0);
        let mut text = match (is_long, garbage.is_empty()) {
            (false, true) => "",
            (false, false) => "\nwith these values where nothing was set:",
            (true, true) => "\nwith zeros where nothing was set",
            (true, false) => "\nwith zeros where nothing was set, but for:",
        }
        .to_owned();
        for Garbage { place, value, .. } in garbage.iter().take(GARBAGE_SHOWN) {
            let name = match *place {
                Place::Register(register) => register.to_string(),
                Place::Byte(address) => legend.byte(address),
                Place::Leftover(address) => format!("the new local at ${address:04X}"),
            };
            text += &format!("\n  {name} = {}", shown((*value).into()));
        }
        text + if garbage.len() > GARBAGE_SHOWN { "\n  ..." } else { "" }
    }

    pub fn describe_path(&self, legend: &Legend) -> String {
        let line = |step: Step| match step {
            Step::Instruction(code) => legend.instruction(code),
            Step::Stub(address) => format!("the stub at {}", legend.address(address)),
            Step::Entry(_) => String::new(),
        };
        let Some(last_step) = self.last_step else { return String::new() };
        let most = self.path.iter().map(|it| it.1).max().unwrap_or(1);
        let mut text =
            format!("\nthe path{}:", if most > 1 { ", and how often each line runs" } else { "" });
        for (index, &(step, count)) in self.path.iter().enumerate() {
            if index < LINES_SHOWN || index + LINES_SHOWN >= self.path.len() {
                let width = most.ilog10() as usize + 1;
                let count = if most > 1 { format!("{count:width$}x  ") } else { String::new() };
                text += &format!("\n  {count}{}", line(step));
            } else if index == LINES_SHOWN {
                text += "\n  ...";
            }
        }
        if self.path.last().is_some_and(|it| it.0 != last_step) {
            text += &format!("\nit ends at\n  {}", line(last_step));
        }
        text
    }
}

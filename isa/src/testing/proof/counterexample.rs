//! Counterexamples: the concrete inputs of one run, taken from a sample, and replayed as a test.

use crate::base::diagnostic::Diagnostic;
use crate::cpu::Register::Dp;
use crate::emulate::machine::{AddressSet, DebugInfo, RegisterOrFlag};
use crate::emulate::processor::Value;
use crate::emulate::unset::Tracked;
use crate::prove::logic::{Circuit, Logic, Sample, Wire};
use crate::prove::symbolic::{InputKind, Solver, SymbolicInput};
use crate::testing::Mentions;
use crate::testing::evaluate::TestState;
use crate::testing::execution_path::ExecutionPath;
use crate::testing::inputs::{self, Draw, InputGenerator, Strategy};
use crate::testing::number::shown;
use crate::testing::observations::Observations;
use crate::testing::run::Runner;
use crate::testing::stopwatch::Stopwatch;
use crate::testing::subject::ReadyTest;

const GARBAGE_SHOWN: usize = 24;

/// A place that nothing has set.
#[derive(Clone, Copy)]
enum Holder {
    Register(RegisterOrFlag),
    Byte(u16),
    Leftover(u16),
}

/// The value that a counterexample gives to a place that nothing has set.
struct Garbage {
    holder: Holder,
    value: u16,
    /// Whether the failure depends on this value.
    matters: bool,
}

pub struct Counterexample {
    draws: Vec<Draw>,
    garbage: Vec<Garbage>,
}

pub struct Replay {
    pub failure: Option<Diagnostic>,
    pub execution_path: ExecutionPath,
    pub cycles: u64,
}

impl Counterexample {
    /// The counterexample for a sample that makes `failure` 1.
    pub fn new(logic: &Logic, solver: &Solver<'_>, sample: Sample, failure: Wire) -> Self {
        let (mut draws, mut garbage, mut seen) = (Vec::new(), Vec::new(), AddressSet::default());
        let behind = bearing_on(&logic.circuit, solver, failure);
        for (index, SymbolicInput { kind, path, value, .. }) in solver.inputs.iter().enumerate() {
            if !logic.circuit.is_set(*path, sample) {
                continue;
            }
            let (value, matters) =
                (value.sampled(logic, sample), behind.binary_search(&index).is_ok());
            let draw =
                |supplier| Draw { supplier, least: value, most: value, value, is_poll: false };
            let held = |holder: Holder| Garbage { holder, value: value as u16, matters };
            // Of two havoc inputs for one byte, only the first can be made true.
            let mut byte = |address: u16| seen.insert(address).then(|| held(Holder::Byte(address)));
            match *kind {
                InputKind::Any(index) => draws.push(draw(inputs::Supplier::Any(index))),
                InputKind::Port(address) => draws.push(draw(inputs::Supplier::Port(address))),
                InputKind::Register(register) => garbage.push(held(Holder::Register(register))),
                InputKind::Byte(address) => garbage.extend(byte(address)),
                InputKind::Leftover(address) => garbage.push(held(Holder::Leftover(address))),
                InputKind::HavocByte(address) => garbage.extend(byte(address.sampled(sample))),
            }
        }
        Self { draws, garbage }
    }

    /// Like [`Self::new`], but clears each input that has no part in the failure. It then tries to
    /// clear the other inputs too, with at most `trials` attempts.
    pub fn simplified(
        logic: &Logic,
        solver: &Solver<'_>,
        sample: Sample,
        failure: Wire,
        mut attempts: usize,
    ) -> Self {
        let (circuit, symbolic_inputs) = (&logic.circuit, &solver.inputs);
        let behind = bearing_on(circuit, solver, failure);
        let cleared = |indices: &[usize]| -> Vec<Wire> {
            indices
                .iter()
                .flat_map(|&index| &symbolic_inputs[index].bits)
                .map(|&bit| !bit)
                .collect()
        };
        let idle = (0..symbolic_inputs.len()).filter(|index| behind.binary_search(index).is_err());
        let mut best = circuit.add_sample(sample, &cleared(&idle.collect::<Vec<_>>()));
        let mut trial = circuit.add_sample(best, &[]);
        let mut open = vec![&behind[..]];
        // Try to clear all of them, then each half, and so on down to each single input.
        while let Some(some) = open.pop().filter(|_| attempts > 0 && logic.budget.left() > 0) {
            let settings = cleared(some);
            if settings.iter().all(|&wire| circuit.is_set(wire, best)) {
                continue;
            }
            circuit.replace_sample(trial, best, &settings);
            attempts -= 1;
            if circuit.is_set(failure, trial) {
                (best, trial) = (trial, best);
            } else if let (first @ [_, ..], second) = some.split_at(some.len() / 2) {
                open.extend([second, first]);
            }
        }
        Self::new(logic, solver, best, failure)
    }

    /// Replays the counterexample as a run of a test.
    pub fn run(&self, ready: ReadyTest<'_>) -> Replay {
        let mut state = TestState::new(
            ready,
            InputGenerator::new(Strategy::Replayed(self.draws.clone()), 0, Vec::new()),
            Stopwatch::unlimited(),
        );
        for &Garbage { holder, value, .. } in &self.garbage {
            let machine = &mut state.machine;
            match holder {
                // The initial DP counts as zero in an address, and a test notices by itself if it
                // is not kept.
                Holder::Register(RegisterOrFlag::Named(Dp)) => {}
                Holder::Register(register) => {
                    register.set(machine.registers_mut(), Tracked::known(value))
                }
                Holder::Byte(address) => machine.memory_mut().presume(address, value as u8),
                Holder::Leftover(address) => {
                    machine.memory_mut().presume_leftover(address, value as u8)
                }
            }
        }
        let (mut runner, mut observations) = (Runner::new(state), Observations::default());
        observations.execution_path = Some(ExecutionPath::default());
        let outcome = runner.run(&mut observations);
        Replay {
            cycles: runner.spent(),
            failure: outcome.err().map(|failure| runner.report(*failure)),
            execution_path: observations.execution_path.unwrap_or_default(),
        }
    }

    pub fn describe_draws(&self, mentions: &Mentions) -> String {
        inputs::describe(&self.draws, mentions)
    }

    pub fn describe_garbage(&self, debug_info: &DebugInfo) -> String {
        let mut garbage = self.garbage.iter().filter(|it| it.matters).collect::<Vec<_>>();
        let is_long = garbage.len() > GARBAGE_SHOWN;
        garbage.retain(|it| !is_long || it.value != 0);
        let mut text = match (is_long, garbage.is_empty()) {
            (false, true) => "",
            (false, false) => "\nwith these values where nothing was set:",
            (true, true) => "\nwith zeros where nothing was set",
            (true, false) => "\nwith zeros where nothing was set, but for:",
        }
        .to_owned();
        for Garbage { holder, value, .. } in garbage.iter().take(GARBAGE_SHOWN) {
            let name = match *holder {
                Holder::Register(register) => register.to_string(),
                Holder::Byte(address) => debug_info.byte(address),
                Holder::Leftover(address) => format!("the new local at ${address:04X}"),
            };
            text += &format!("\n  {name} = {}", shown(*value));
        }
        text + if garbage.len() > GARBAGE_SHOWN { "\n  ..." } else { "" }
    }
}

/// The indices of the inputs that may have a part in a failure.
fn bearing_on(circuit: &Circuit, solver: &Solver<'_>, failure: Wire) -> Vec<usize> {
    let mut wires = vec![failure];
    if solver.depends_on_havoc(&wires) {
        wires.append(&mut circuit.havoc_operands());
        for symbolic_input in &solver.inputs {
            if let InputKind::HavocByte(address) = symbolic_input.kind {
                wires.extend_from_slice(&address.bits());
            }
        }
    }
    solver.inputs_behind(&wires)
}

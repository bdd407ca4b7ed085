//! Whether any input takes an access through DP to the wrong page.

use super::{BaseMemory, Effort, Solver, State};
use crate::cpu::Register::Dp;
use crate::cpu::{Code, Instruction};
use crate::emulate::machine::Finding;
use crate::emulate::processor::Value;
use crate::prove::logic::{Answer, Circuit, SymbolicValue, Wire};

/// Checks the instruction that a state is about to run, and adds a finding if DP can be wrong for
/// it.
pub fn check_page<'l>(
    circuit: &Circuit,
    solver: &Solver<'l>,
    base: &mut BaseMemory<'l>,
    findings: &mut Vec<(Finding, Code)>,
    state: &State<'l>,
    instruction: &Instruction,
) {
    let Some(offset) = instruction.direct_offset() else { return };
    let code = instruction.code;
    let dp = state.processor.registers.get(Dp);
    let dp = if base.dp_for_keeps.is_some_and(|it| it.is_identical(dp)) {
        SymbolicValue::Known(0)
    } else {
        dp
    };
    let may_be_wrong = match dp {
        SymbolicValue::Known(page) => base.check_page(code.far(), offset, page as u8).is_some(),
        _ => base.checks_pages(),
    };
    let mut is_other = Wire::known(may_be_wrong && findings.iter().all(|it| it.1 != code));
    // At most two pages are right: the one that the line names, and that of SETDP.
    for _ in 0..3 {
        let Answer::Sat(sample) = solver.ask(state.path.wire, is_other, Effort::Quick) else {
            return;
        };
        let page = dp.sampled(sample);
        if let Some(finding) = base.check_page(code.far(), offset, page as u8) {
            return findings.push((finding, code));
        }
        is_other = circuit.and(is_other, !dp.equals(SymbolicValue::Known(page)).wire());
    }
}

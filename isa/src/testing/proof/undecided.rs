//! Why a proof cannot be decided, and what its author can do about that.

use super::counterexample::Counterexample;
use super::pass::Pass;
use crate::base::diagnostic::Diagnostic;
use crate::emulate::machine::DebugInfo;
use crate::prove::logic::{Budget, EXHAUSTIVE_INPUTS, Logic};
use crate::prove::symbolic::{Reason, Solver, Undecided};

pub fn describe_undecided(
    pass: &Pass<'_>,
    logic: &Logic,
    solver: &Solver<'_>,
    Undecided { reason, code, .. }: &Undecided,
) -> Diagnostic {
    let debug_info = pass.debug_info();
    let mut text = describe(reason, code.is_some(), &debug_info);
    if let Some(code) = code {
        text += &format!("\n  {}", debug_info.instruction(*code));
    }
    match *reason {
        Reason::ChangedCode(writer @ Some(_)) => {
            text += &format!("\nit is written{}", debug_info.blame("by", writer))
        }
        Reason::EndlessLoop(sample, path) => {
            let counterexample = Counterexample::new(logic, solver, sample, path);
            text += &counterexample.describe_draws(&pass.ready.test.mentions);
            text += &counterexample.describe_garbage(&debug_info);
        }
        _ => {}
    }
    undecided_error(pass, &text, help(reason, code.is_some(), &raising_the_limit(&logic.budget)))
}

pub fn undecided_error(pass: &Pass<'_>, text: &str, help: String) -> Diagnostic {
    let message = format!("{} cannot be decided: {text}", pass.ready.test.title());
    Diagnostic::error(message).with_help(help).tagged(pass.site)
}

pub fn raising_the_limit(budget: &Budget) -> String {
    let limit = super::limit_for(budget.allowed());
    format!("`limit {};` at its start makes the budget ten times as large", 10 * limit)
}

fn describe(reason: &Reason, has_line: bool, debug_info: &DebugInfo) -> String {
    match reason {
        Reason::Polling(port) => format!(
            "a loop has no bound: it polls the device at {}, which need never change",
            debug_info.address(*port)
        ),
        Reason::EndlessLoop(..) => {
            "a loop has no bound: it can come round with nothing changed".into()
        }
        Reason::Jump => "a computed jump has more than 256 places to go".into(),
        Reason::Pointer(range) => format!(
            "a store through an unknown pointer may reach the stack: it is only known to be from \
             ${:04X} to ${:04X}",
            range.start(),
            range.end()
        ),
        Reason::ChangedCode(_) => "code is changed in an unknown way, and then runs".into(),
        Reason::StackPointer => "S has more than 256 values".into(),
        Reason::Varies(what) => format!("{what} depends on an input"),
        Reason::Rearranged => {
            "`rom`, `device`, `const` or `bank` has run between the start of a call and a \
             `keeps` of memory"
                .into()
        }
        Reason::Budget(port) if has_line => {
            let polls =
                port.map(|it| format!(", which polls the device at {}", debug_info.address(it)));
            format!(
                "it runs out of budget, with no bound yet for a loop{}",
                polls.unwrap_or_default()
            )
        }
        Reason::Budget(_) => "it runs out of budget".into(),
        Reason::Memory => "it needs over 1 GiB of memory, which no `limit` raises".into(),
        Reason::TooHard(bits) => {
            format!("it runs out of budget on a question that {bits} bits of input bear on")
        }
    }
}

fn help(reason: &Reason, has_line: bool, raise: &str) -> String {
    let help = match reason {
        Reason::Polling(_) => {
            "count its turns and give up, or prove what follows it by calling that"
        }
        Reason::EndlessLoop(..) => {
            "set what should end it, or narrow that with `any(..)`; no interrupt comes in a proof"
        }
        Reason::Jump => "set the pointer that it uses, or mask the index",
        Reason::Pointer(_) => {
            "set the pointer and what is added to it, or give them ranges, as in \
             `x = any(0x1000..0x2000);`"
        }
        Reason::ChangedCode(_) => {
            "narrow what is stored, or where, to at most 16 versions of the instruction"
        }
        Reason::StackPointer => "set what it is loaded from",
        Reason::Varies(_) => "it may depend only on an `any` of up to 65,536 values, drawn once",
        Reason::Rearranged => "put it before the call",
        Reason::Memory => "narrow the inputs, or prove the routines that it calls apart",
        Reason::Budget(_) if has_line => {
            return format!("narrow the input that ends the loop; if it does end, {raise}");
        }
        Reason::TooHard(bits) if *bits > EXHAUSTIVE_INPUTS => {
            return format!("narrow the inputs to {EXHAUSTIVE_INPUTS} bits; otherwise, {raise}");
        }
        Reason::Budget(_) | Reason::TooHard(_) => raise,
    };
    help.to_owned()
}

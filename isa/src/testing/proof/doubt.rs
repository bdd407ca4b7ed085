//! Why a proof cannot be decided, and what its author can do about that.

use super::run::Prover;
use crate::diagnostic::Diagnostic;
use crate::paths::{Doubt, Reason};

pub fn describe_doubt(prover: &Prover<'_, '_>, Doubt { reason, code, .. }: &Doubt) -> Diagnostic {
    let legend = prover.ready.subject.legend(&prover.constants);
    let limit =
        prover.world.cycle_limit.max(crate::machine::DEFAULT_CYCLE_LIMIT).saturating_mul(10);
    let raise = format!("`limit {limit};` at its start makes the budget ten times as large");
    let (mut text, help) = match reason {
        Reason::EndlessLoop(Some(port)) => (
            format!(
                "a loop has no bound: it polls the device at {}, which need never change",
                legend.address(*port)
            ),
            "count its turns and give up, or prove what follows it by calling that".to_owned(),
        ),
        Reason::EndlessLoop(None) => (
            "a loop has no bound: for some input it comes round with nothing changed".to_owned(),
            "set what should end it, or narrow that with `any(..)`; no interrupt comes in a proof"
                .to_owned(),
        ),
        Reason::Jump => (
            "a computed jump has more than 256 places to go".to_owned(),
            "set the pointer that it uses, or mask the index".to_owned(),
        ),
        Reason::Pointer(range) => (
            format!(
                "a store through an unknown pointer may reach the stack, since it goes anywhere \
                 from ${:04X} to ${:04X}",
                range.start(),
                range.end()
            ),
            "set the pointer, or give it a range, as in `x = any(0x1000..0x2000);`".to_owned(),
        ),
        Reason::ChangedCode(_) => (
            "code is changed in an unknown way, and then runs".to_owned(),
            "narrow what is stored, or where, to at most 16 versions of the instruction".to_owned(),
        ),
        Reason::StackPointer => {
            ("S has more than 256 values".to_owned(), "set what it is loaded from".to_owned())
        }
        Reason::Varies(what) => (
            format!("{what} depends on an input"),
            "it may depend only on `any` of up to 65,536 values, drawn once".to_owned(),
        ),
        Reason::Rearranged => (
            "`rom`, `device` or `const` stands between a call and a `keeps` of memory".to_owned(),
            "put it before the call".to_owned(),
        ),
        Reason::Budget(port) if code.is_some() => {
            let polls =
                port.map(|it| format!(", which polls the device at {}", legend.address(it)));
            (
                format!(
                    "it runs out of budget, with no bound yet for a loop{}",
                    polls.unwrap_or_default()
                ),
                format!("narrow the input that ends the loop; if it does end, {raise}"),
            )
        }
        Reason::Budget(_) => ("it runs out of budget".to_owned(), raise),
        Reason::Memory => (
            "it needs over 1 GiB of memory, which no `limit` raises".to_owned(),
            "narrow the inputs, or prove the routines that it calls apart".to_owned(),
        ),
        Reason::TooHard(bits) => (
            format!("it runs out of budget on a question that {bits} bits of input bear on"),
            format!("narrow the inputs to 16 bits; otherwise, {raise}"),
        ),
    };
    if let Some(code) = code {
        text += &format!("\n  {}", legend.instruction(*code));
    }
    if let Reason::ChangedCode(writer @ Some(_)) = reason {
        text += &format!("\nit is written{}", legend.blame("by", *writer));
    }
    undecided(prover, &text).with_help(help)
}

pub fn undecided(prover: &Prover<'_, '_>, text: &str) -> Diagnostic {
    Diagnostic::error(format!("{} cannot be decided: {text}", prover.ready.test.title()))
        .tagged(prover.site)
}

//! Why an assert is false.

use std::ops::Range;

use super::evaluate::{Breach, TestState};
use super::number::shown;
use super::problem::Outcome;
use super::{BinaryOp, Claim, Expression, RegisterOrFlag, Site, UnaryOp};
use crate::emulate::machine::DebugInfo;
use crate::emulate::unset::Tracked;

/// A message shows this many bytes of a longer list, from near the first that differs.
const BYTES_SHOWN: usize = 32;

/// The comparisons and claims that make a condition false, each on lines of its own.
pub fn explain(
    condition: &Expression,
    state: &mut TestState<'_>,
    debug_info: &DebugInfo,
) -> Outcome<String> {
    let both = |text: &str, [left, right]: [String; 2]| {
        format!("\n`{text}`\n   left: {left}\n  right: {right}")
    };
    Ok(match condition {
        Expression::Compare(_, sides, text) => {
            let (left, right) = (state.number(&sides[0])?, state.number(&sides[1])?);
            let mut lines = both(text, [shown(left.exact()), shown(right.exact())]);
            if let Some(site) = sides.iter().find_map(stack_within) {
                lines += &format!("\n{}", state.record(site)?.describe_stack(debug_info));
            }
            lines
        }
        Expression::Holds(sides, text) => {
            let [left, right] = state.both_lists(sides)?;
            let (left, right) = (numbers(&left), numbers(&right));
            let alike = left.iter().zip(&right).take_while(|(left, right)| left == right).count();
            let is_long = left.len().max(right.len()) > BYTES_SHOWN;
            let skipped = if is_long { alike.saturating_sub(BYTES_SHOWN / 4) } else { 0 };
            let lines = both(text, [excerpt(&left, skipped), excerpt(&right, skipped)]);
            if is_long { format!("{lines}\nthe first {alike} bytes are alike") } else { lines }
        }
        Expression::Claim(claim, site, text) => {
            let (breaches, record) = (state.breaches(claim, *site)?, state.record(*site)?);
            let mut lines = format!("\n`{text}` is {}", breaches.is_empty());
            for breach in breaches {
                lines.push('\n');
                lines += &match breach {
                    Breach::Register(register) => record.describe_change(register, debug_info),
                    Breach::Byte(address) => record.describe_write(address, debug_info),
                };
            }
            // The ranges are shown, since a register in them has the value that the call has left.
            if let Claim::WritesOnly(spans) = &**claim {
                for (index, span) in spans.iter().enumerate() {
                    let Range { start, end } = state.extent(span, 1)?;
                    let lead = if index == 0 { "\nit may write to" } else { "," };
                    lines += &format!("{lead} {start:#06X}..{end:#06X}");
                }
            }
            lines
        }
        Expression::Variable { .. } => String::new(),
        Expression::Binary(BinaryOp::And, sides) => {
            let is_left_false = state.number(&sides[0])?.value == 0;
            explain(&sides[if is_left_false { 0 } else { 1 }], state, debug_info)?
        }
        Expression::Binary(BinaryOp::Or, sides) => {
            explain(&sides[0], state, debug_info)? + &explain(&sides[1], state, debug_info)?
        }
        Expression::Unary(UnaryOp::Not, inner)
            if matches!(
                **inner,
                Expression::Compare(..) | Expression::Holds(..) | Expression::Claim(..)
            ) =>
        {
            explain(inner, state, debug_info)?
        }
        _ => {
            let cc = RegisterOrFlag::CC.read(state.machine.registers());
            format!("\nCC is {:08b}, in the order EFHINZVC", cc.number())
        }
    })
}

/// The site of a `stack()` within an arithmetic expression, if there is one.
fn stack_within(expression: &Expression) -> Option<Site> {
    match expression {
        Expression::Claim(claim, site, _) if matches!(**claim, Claim::Stack) => Some(*site),
        Expression::Unary(_, operand) => stack_within(operand),
        Expression::Binary(_, sides) => sides.iter().find_map(stack_within),
        _ => None,
    }
}

fn numbers(list: &[Tracked]) -> Vec<u8> {
    list.iter().map(|byte| byte.number() as u8).collect()
}

fn excerpt(list: &[u8], skipped: usize) -> String {
    let bytes = &list[skipped..list.len().min(skipped + BYTES_SHOWN)];
    let text = format!("{bytes:02X?}  b\"{}\"", bytes.escape_ascii());
    match bytes.len() < list.len() {
        true => format!("{} bytes, of which those from {skipped} on begin {text}", list.len()),
        false => text,
    }
}

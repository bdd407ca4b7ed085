//! Flattens a value to an expression in postfix order.

use super::{LazyValue, Node, UnknownValue, ValueGraph};
use crate::base::limits;
use crate::program::formula::Operator;

#[derive(Clone, Copy, Debug)]
pub enum PostfixStep {
    Number(i32),
    Unknown(UnknownValue, LazyValue),
    Operator(Operator),
}

enum Task {
    Expand(LazyValue),
    Emit(PostfixStep),
}

/// The steps of a value in postfix order. Returns `None` if the value is circular, or has more
/// terms than the limit.
pub fn postfix(values: &mut ValueGraph, value: LazyValue) -> Option<Vec<PostfixStep>> {
    let mut steps = Vec::new();
    let mut tasks = vec![Task::Expand(values.simplify(value))];
    let operator = |operator| Task::Emit(PostfixStep::Operator(operator));
    let number = |number| Task::Emit(PostfixStep::Number(number));
    for _ in 0..4 * limits::FORMULA_TERMS {
        let value = match tasks.pop() {
            None => return (steps.len() <= limits::FORMULA_TERMS).then_some(steps),
            Some(Task::Emit(step)) => {
                steps.push(step);
                continue;
            }
            Some(Task::Expand(value)) => value,
        };
        if let Some(plain) = value.plain() {
            steps.push(PostfixStep::Number(plain));
            continue;
        }
        // Tasks are taken from the end, so each list here reads backwards.
        if value.offset != 0 {
            tasks.extend([operator(Operator::Add), number(value.offset)]);
        }
        match *values.node(value.node) {
            Node::Unknown(unknown) => {
                steps.push(PostfixStep::Unknown(unknown, LazyValue { offset: 0, ..value }));
            }
            Node::Alias(target) => tasks.push(Task::Expand(target)),
            Node::Operation(binary, left, right) => {
                tasks.extend([operator(binary), Task::Expand(right), Task::Expand(left)]);
            }
            Node::Sum(ref sum) => {
                for &(node, factor) in sum.terms.iter().rev() {
                    match factor {
                        1 => tasks.push(operator(Operator::Add)),
                        -1 => tasks.push(operator(Operator::Subtract)),
                        _ => tasks.extend([
                            operator(Operator::Add),
                            operator(Operator::Multiply),
                            number(factor),
                        ]),
                    }
                    tasks.push(Task::Expand(LazyValue { offset: 0, node }));
                }
                steps.push(PostfixStep::Number(sum.constant));
            }
        }
    }
    None
}

/// A copy of `value` in which each unknown is replaced by what `replace` returns for it, if
/// anything.
pub fn substitute(
    values: &mut ValueGraph,
    value: LazyValue,
    replace: impl Fn(UnknownValue) -> Option<LazyValue>,
) -> LazyValue {
    let steps = postfix(values, value).unwrap_or_default();
    let replaced =
        |step: &PostfixStep| matches!(step, PostfixStep::Unknown(u, _) if replace(*u).is_some());
    if !steps.iter().any(replaced) {
        return value;
    }
    let mut stack = Vec::new();
    for step in steps {
        let next = match step {
            PostfixStep::Number(number) => LazyValue::number(number),
            PostfixStep::Unknown(unknown, leaf) => replace(unknown).unwrap_or(leaf),
            PostfixStep::Operator(operator) => {
                let operands = stack.split_off(stack.len() - 2);
                values.combine(operator, operands[0], operands[1])
            }
        };
        stack.push(next);
    }
    values.simplify(stack[0])
}

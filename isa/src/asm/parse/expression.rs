//! Expressions, by precedence climbing.

use super::cursor::{Cursor, is_symbol_byte};
use super::grouping::Grouping;
use super::{Findings, number};
use crate::asm::context::LineContext;
use crate::asm::denotation::Denotation;
use crate::asm::mistake::{Fallible, Mistake};
use crate::asm::namespace::Namespace;
use crate::asm::pragma::Pragma;
use crate::asm::symbol::IsAddress;
use crate::asm::text::Span;
use crate::asm::value::LazyValue;
use crate::base::diagnostic::Lint;
use crate::base::limits;
use crate::program::formula::Operator;

/// The ways in which an instruction changes what its operand means.
#[derive(Clone, Copy)]
pub struct ExpressionMode {
    /// `~` keeps only 8 bits, so that `anda #~$80` is in range.
    pub byte_complement: bool,
    /// `'` takes two characters.
    pub wide_characters: bool,
}

impl ExpressionMode {
    pub const PLAIN: Self = Self { byte_complement: false, wide_characters: false };
}

pub struct ParsedValue {
    pub value: LazyValue,
    pub is_address: IsAddress,
    pub denotation: Denotation,
    pub findings: Findings,
}

pub fn expression(
    cursor: &mut Cursor<'_>,
    mode: ExpressionMode,
    context: &LineContext,
    names: &mut Namespace,
) -> Fallible<ParsedValue> {
    let mut parser =
        ExpressionParser { cursor, mode, context, names, depth: 0, findings: Findings::NONE };
    let Subexpression { value, grouping, denotation } = parser.binary(0)?;
    Ok(ParsedValue {
        value,
        is_address: grouping.is_address,
        denotation,
        findings: parser.findings,
    })
}

struct Subexpression {
    value: LazyValue,
    grouping: Grouping,
    denotation: Denotation,
}

impl Subexpression {
    fn number(value: LazyValue) -> Self {
        Self { value, grouping: Grouping::NUMBER, denotation: Denotation::Number }
    }

    /// Whether this is too small to be the address of a page, and is no label.
    fn is_step(&self) -> bool {
        matches!(self.value.plain(), Some(..=0xFF))
            && matches!(self.grouping.is_address, IsAddress::No)
    }
}

#[derive(Clone, Copy)]
enum Infix {
    Plain(Operator),
    /// `high::low`
    JoinBytes,
}

/// The operator that starts with these bytes, its length, and how tightly it binds.
fn infix(first: u8, second: u8) -> Option<(Infix, usize, u8)> {
    let (operator, length, precedence) = match (first, second) {
        (b'|', b'|') => (Operator::LogicalOr, 2, 1),
        (b'&', b'&') => (Operator::LogicalAnd, 2, 2),
        (b'=', b'=') => (Operator::Equal, 2, 3),
        (b'<', b'>') | (b'!', b'=') => (Operator::NotEqual, 2, 3),
        (b'<', b'=') => (Operator::LessOrEqual, 2, 3),
        (b'>', b'=') => (Operator::GreaterOrEqual, 2, 3),
        (b'<', b'<') => (Operator::ShiftLeft, 2, 8),
        (b'>', b'>') => (Operator::ShiftRight, 2, 8),
        (b'<', _) => (Operator::Less, 1, 3),
        (b'>', _) => (Operator::Greater, 1, 3),
        (b':', b':') => return Some((Infix::JoinBytes, 2, 4)),
        (b'|' | b'!', _) => (Operator::Or, 1, 5),
        (b'^', _) => (Operator::Xor, 1, 5),
        (b'&', _) => (Operator::And, 1, 6),
        (b'+', _) => (Operator::Add, 1, 7),
        (b'-', _) => (Operator::Subtract, 1, 7),
        (b'*', _) => (Operator::Multiply, 1, 8),
        (b'/', _) => (Operator::Divide, 1, 8),
        (b'\\', _) => (Operator::IntegerDivide, 1, 8),
        (b'%', _) => (Operator::Remainder, 1, 8),
        _ => return None,
    };
    Some((Infix::Plain(operator), length, precedence))
}

struct ExpressionParser<'a, 'line> {
    cursor: &'a mut Cursor<'line>,
    mode: ExpressionMode,
    context: &'a LineContext,
    names: &'a mut Namespace,
    depth: usize,
    findings: Findings,
}

impl ExpressionParser<'_, '_> {
    /// Parses for as long as the operators bind tighter than `floor`.
    fn binary(&mut self, floor: u8) -> Fallible<Subexpression> {
        let start = self.cursor.at;
        let mut left = self.term()?;
        while let Some((operator, length, precedence)) =
            infix(self.cursor.token(), self.cursor.peek_ahead(1))
            && precedence > floor
        {
            self.cursor.at += length;
            let (right_start, is_left_to_right) =
                (self.cursor.at, self.context.pragmas.has(Pragma::Motorola));
            let right = if is_left_to_right { self.term()? } else { self.binary(precedence)? };
            self.findings.precedence_matters |= right.grouping.outermost.is_some();
            left = match operator {
                Infix::Plain(operator) if operator.divides() && right.value == LazyValue::ZERO => {
                    return Err(Mistake::error(self.cursor.since(right_start), "division by zero"));
                }
                Infix::Plain(operator) => {
                    if !is_left_to_right
                        && (left.grouping.outermost.is_some() || right.grouping.outermost.is_some())
                    {
                        let span = self.cursor.since(start);
                        if let Some(warning) = left.grouping.check(operator, right.grouping, span) {
                            self.findings.warnings.push(warning);
                        }
                    }
                    let value = self.names.values.combine(operator, left.value, right.value);
                    Subexpression {
                        value,
                        grouping: left.grouping.joined(operator, right.grouping),
                        denotation: left.denotation.joined(
                            operator,
                            right.denotation,
                            right.is_step(),
                        ),
                    }
                }
                Infix::JoinBytes => {
                    let (high, low) = (self.low_byte(left.value), self.low_byte(right.value));
                    let values = &mut self.names.values;
                    let high = values.combine(Operator::Multiply, high, LazyValue::number(256));
                    Subexpression::number(values.sum(high, low))
                }
            };
        }
        Ok(left)
    }

    fn low_byte(&mut self, value: LazyValue) -> LazyValue {
        self.names.values.combine(Operator::And, value, LazyValue::number(0xFF))
    }

    fn term(&mut self) -> Fallible<Subexpression> {
        let (first, second) = (self.cursor.token(), self.cursor.peek_ahead(1));
        let start = self.cursor.at;
        match first {
            b'@' if matches!(second, b'0'..=b'7') => self.number(),
            b'.' if !is_symbol_byte(second) => Ok(self.address(self.context.dot)),
            b'a'..=b'z' | b'?'..=b'Z' | b'_' | b'.' => self.symbol(),
            b'$' | b'%' | b'&' => self.number(),
            b'0'..=b'9' => {
                let token = { *self.cursor }.symbol();
                let is_label =
                    token.end > token.start + 1 && self.cursor.text(token).contains(&b'$');
                if is_label { self.symbol() } else { self.number() }
            }
            b'*' => Ok(self.address(self.context.here)),
            b'\'' => self.characters(if self.mode.wide_characters { 2 } else { 1 }),
            b'"' => self.characters(2),
            // as9 takes a prefix before any value, and ignores it where the size is fixed.
            b'<' | b'>'
                if self.context.pragmas.has(Pragma::Motorola)
                    && (is_symbol_byte(second) || b"%'*-(".contains(&second)) =>
            {
                self.cursor.at += 1;
                self.term()
            }
            b'<' => match self.names.previous_branch_point() {
                Some(point) => Ok(self.address(point)),
                None => {
                    Err(Mistake::error(Span::new(start, start + 1), "no branch point comes before")
                        .with_help(
                            "`<` is the nearest line above with the label `!`; for \
                             a low byte, write `(value)&$FF`",
                        ))
                }
            },
            b'>' => {
                let point = self.names.next_branch_point();
                Ok(self.address(point))
            }
            b'(' | b'+' | b'-' | b'~' | b'^' | b'!' => self.nested(first),
            _ => Err(self.cursor.expected("an expression")),
        }
    }

    /// Takes a one-character term that stands for an address: `*`, `.`, `<` or `>`.
    fn address(&mut self, value: LazyValue) -> Subexpression {
        self.cursor.at += 1;
        Subexpression {
            value,
            grouping: Grouping::term(IsAddress::Yes),
            denotation: Denotation::Address,
        }
    }

    /// Parses parentheses or a unary operator, with a limit on how deeply they nest.
    fn nested(&mut self, opener: u8) -> Fallible<Subexpression> {
        self.cursor.at += 1;
        self.depth += 1;
        if self.depth > limits::EXPRESSION_DEPTH {
            let limit = limits::EXPRESSION_DEPTH;
            let message = format!("the expression is nested deeper than the limit of {limit}");
            return Err(Mistake::error(self.cursor.since(self.cursor.at - 1), message));
        }
        let inner = if opener == b'(' { self.binary(0)? } else { self.term()? };
        self.depth -= 1;
        Ok(match opener {
            b'(' => {
                self.cursor.expect(b')', "to close the parenthesis")?;
                Subexpression { grouping: Grouping::term(inner.grouping.is_address), ..inner }
            }
            b'+' => inner,
            b'-' => {
                Subexpression::number(self.names.values.difference(LazyValue::ZERO, inner.value))
            }
            _ => {
                let complement =
                    self.names.values.combine(Operator::Xor, inner.value, LazyValue::number(-1));
                Subexpression::number(if self.mode.byte_complement {
                    self.low_byte(complement)
                } else {
                    complement
                })
            }
        })
    }

    fn number(&mut self) -> Fallible<Subexpression> {
        let start = self.cursor.at;
        let number = number::number(self.cursor)?;
        if number.overflowed {
            let (span, message) = (self.cursor.since(start), "this number does not fit in 32 bits");
            self.findings.warnings.push(Mistake::warning(Lint::Truncation, span, message));
        }
        Ok(Subexpression::number(LazyValue::number(number.value)))
    }

    fn symbol(&mut self) -> Fallible<Subexpression> {
        let mut name = self.cursor.symbol();
        if self.cursor.peek() == b'{' {
            self.cursor.take_while(|byte| byte != b'}');
            self.cursor.expect(b'}', "after the name")?;
            name.end = self.cursor.at as u32;
        }
        let (value, is_address, denotation) =
            self.names.value_of(self.cursor.text(name), self.context);
        self.findings.has_forward_reference |= matches!(is_address, IsAddress::If(_));
        Ok(Subexpression { value, grouping: Grouping::term(is_address), denotation })
    }

    /// One or two characters after a quote. The closing quote is optional.
    fn characters(&mut self, count: usize) -> Fallible<Subexpression> {
        let (start, quote) = (self.cursor.at, self.cursor.peek());
        self.cursor.at += 1;
        let mut value = 0;
        for _ in 0..count {
            let Some(byte) = self.cursor.next_byte() else {
                let wanted = if count == 1 { "a character" } else { "two characters" };
                let message = format!("expected {wanted} after the quote");
                return Err(Mistake::error(self.cursor.since(start), message));
            };
            value = value << 8 | i32::from(byte);
        }
        self.cursor.at += usize::from(self.cursor.peek() == quote);
        Ok(Subexpression::number(LazyValue::number(value)))
    }
}

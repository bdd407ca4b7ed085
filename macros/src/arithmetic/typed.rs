//! Arithmetic on literals by Rust's rules, in which `0xFFu8 << 4` is 240.
//!
//! `None` is an expression that has more than literals, or that rustc would refuse.

use std::cmp::Ordering;

use syn::{BinOp, Expr, ExprBinary, ExprLit, ExprMethodCall, ExprUnary, Lit, Type, UnOp};

use super::integer::Integer;

/// The value of a whole expression, and its type.
pub fn value(expression: &Expr) -> Option<(i128, Integer)> {
    let ty = own_type(expression).unwrap_or(Integer::I32);
    Some((value_in(ty, expression)?, ty))
}

pub fn has_only_integers(expression: &Expr) -> bool {
    match bare(expression) {
        Expr::Lit(ExprLit { lit: Lit::Int(number), .. }) => {
            number.suffix().is_empty() || Integer::named(number.suffix()).is_some()
        }
        Expr::Lit(ExprLit { lit: Lit::Byte(_), .. }) => true,
        Expr::Unary(ExprUnary { op: UnOp::Neg(_) | UnOp::Not(_), expr, .. }) => {
            has_only_integers(expr)
        }
        Expr::Binary(ExprBinary { left, op, right, .. }) => {
            let is_defined_on_integers = Integer::I32.operate(op, 1, 1).is_some();
            is_defined_on_integers && has_only_integers(left) && has_only_integers(right)
        }
        Expr::Cast(cast) => integer(&cast.ty).is_some() && has_only_integers(&cast.expr),
        Expr::MethodCall(call) if call.method == "pow" && call.args.len() == 1 => {
            has_only_integers(&call.receiver) && call.args.iter().all(has_only_integers)
        }
        _ => false,
    }
}

/// The type that an expression has wherever it stands. Literals without a suffix have none.
fn own_type(expression: &Expr) -> Option<Integer> {
    match bare(expression) {
        Expr::Lit(ExprLit { lit: Lit::Int(number), .. }) => Integer::named(number.suffix()),
        Expr::Lit(ExprLit { lit: Lit::Byte(_), .. }) => Some(Integer::U8),
        Expr::Unary(unary) => own_type(&unary.expr),
        Expr::Binary(binary) if is_shift(&binary.op) => own_type(&binary.left),
        Expr::Binary(binary) => own_type(&binary.left).or_else(|| own_type(&binary.right)),
        Expr::Cast(cast) => integer(&cast.ty),
        Expr::MethodCall(call) if call.method == "count_ones" => Some(Integer::U32),
        Expr::MethodCall(call) => own_type(&call.receiver)
            .or_else(|| call.args.first().filter(|_| call.method != "pow").and_then(own_type)),
        _ => None,
    }
}

/// The value of an expression that must have the type `ty`.
fn value_in(ty: Integer, expression: &Expr) -> Option<i128> {
    if own_type(expression).is_some_and(|own| own != ty) {
        return None;
    }
    match bare(expression) {
        Expr::Lit(ExprLit { lit: Lit::Int(number), .. }) => literal(ty, "", number),
        Expr::Lit(ExprLit { lit: Lit::Byte(byte), .. }) => Some(byte.value().into()),
        Expr::Unary(ExprUnary { op: UnOp::Not(_), expr, .. }) => {
            Some(ty.cast(!value_in(ty, expr)?))
        }
        Expr::Unary(ExprUnary { op: UnOp::Neg(_), expr, .. }) => match bare(expr) {
            // The 128 of `-128i8` does not fit by itself.
            Expr::Lit(ExprLit { lit: Lit::Int(number), .. }) => literal(ty, "-", number),
            operand => ty.negate(value_in(ty, operand)?),
        },
        Expr::Binary(ExprBinary { left, op, right, .. }) => {
            let right = if is_shift(op) { value(right)?.0 } else { value_in(ty, right)? };
            ty.operate(op, value_in(ty, left)?, right)
        }
        Expr::Cast(cast) => Some(integer(&cast.ty)?.cast(cast_operand(ty, &cast.expr)?)),
        Expr::MethodCall(call) => method(ty, call),
        _ => None,
    }
}

fn literal(ty: Integer, sign: &str, number: &syn::LitInt) -> Option<i128> {
    let is_integer = number.suffix().is_empty() || Integer::named(number.suffix()).is_some();
    ty.parse(&format!("{sign}{}", number.base10_digits())).filter(|_| is_integer)
}

fn cast_operand(target: Integer, operand: &Expr) -> Option<i128> {
    if let Expr::Lit(ExprLit { lit: Lit::Char(character), .. }) = bare(operand) {
        return Some(u32::from(character.value()).into());
    }
    if let Some(truth) = truth(operand) {
        return Some(truth.into());
    }
    let ty = own_type(operand).unwrap_or(if is_literal(operand) { target } else { Integer::I32 });
    value_in(ty, operand)
}

/// Whether this is a literal, perhaps with signs. Only such an operand takes the type of its cast.
fn is_literal(expression: &Expr) -> bool {
    match bare(expression) {
        Expr::Unary(unary) => is_literal(&unary.expr),
        other => matches!(other, Expr::Lit(_)),
    }
}

fn truth(expression: &Expr) -> Option<bool> {
    match bare(expression) {
        Expr::Lit(ExprLit { lit: Lit::Bool(literal), .. }) => Some(literal.value),
        Expr::Unary(ExprUnary { op: UnOp::Not(_), expr, .. }) => Some(!truth(expr)?),
        Expr::Binary(ExprBinary { left, op, right, .. }) => match op {
            BinOp::And(_) | BinOp::BitAnd(_) => Some(truth(left)? & truth(right)?),
            BinOp::Or(_) | BinOp::BitOr(_) => Some(truth(left)? | truth(right)?),
            BinOp::BitXor(_) => Some(truth(left)? ^ truth(right)?),
            BinOp::Eq(_) => Some(compare(left, right)?.is_eq()),
            BinOp::Ne(_) => Some(compare(left, right)?.is_ne()),
            BinOp::Lt(_) => Some(compare(left, right)?.is_lt()),
            BinOp::Le(_) => Some(compare(left, right)?.is_le()),
            BinOp::Gt(_) => Some(compare(left, right)?.is_gt()),
            BinOp::Ge(_) => Some(compare(left, right)?.is_ge()),
            _ => None,
        },
        _ => None,
    }
}

fn compare(left: &Expr, right: &Expr) -> Option<Ordering> {
    let ty = own_type(left).or_else(|| own_type(right)).unwrap_or(Integer::I32);
    Some(ty.compare(value_in(ty, left)?, value_in(ty, right)?))
}

fn method(ty: Integer, call: &ExprMethodCall) -> Option<i128> {
    let name = call.method.to_string();
    let argument = match (name.as_str(), Vec::from_iter(&call.args).as_slice()) {
        ("count_ones", []) => {
            let ty = own_type(&call.receiver)?;
            return Some(ty.count_ones(value_in(ty, &call.receiver)?));
        }
        (_, []) => None,
        ("pow", [power]) => Some(value_in(Integer::U32, power)?),
        (_, [other]) => Some(value_in(ty, other)?),
        _ => return None,
    };
    ty.call(&name, value_in(ty, &call.receiver)?, argument)
}

/// The right side of a shift has a type of its own.
fn is_shift(operator: &BinOp) -> bool {
    matches!(operator, BinOp::Shl(_) | BinOp::Shr(_))
}

/// The expression without any brackets round it, visible or not.
fn bare(expression: &Expr) -> &Expr {
    match expression {
        Expr::Paren(outer) => bare(&outer.expr),
        Expr::Group(outer) => bare(&outer.expr),
        _ => expression,
    }
}

fn integer(ty: &Type) -> Option<Integer> {
    match ty {
        Type::Group(outer) => integer(&outer.elem),
        Type::Path(name) => Integer::named(&name.path.get_ident()?.to_string()),
        _ => None,
    }
}

//! Arithmetic on literals, for the arguments whose values the assembler needs at once.

mod integer;
mod typed;

use asm6809_isa::testing;
use proc_macro2::TokenStream;
use quote::quote;
use syn::parse::{ParseStream, Parser};

use self::integer::Integer;
use crate::adapter::Adapter;
use crate::condition::Conditions;
use crate::nesting;
use crate::string::Strings;

/// The value that Rust gives an expression. One that Rust would refuse, like `0xFFFF_0000` or
/// `'a' + 1`, has its exact value. `None` if it has more than literals.
pub fn value(expression: TokenStream) -> Option<i128> {
    match nesting::expression.parse2(expression.clone()).ok().as_ref().and_then(typed::value) {
        // This `u128` is beyond an `i128`, and so of no use as any argument.
        Some((..0, Integer::U128)) => None,
        Some((value, _)) => Some(value),
        None => exact_value(expression).map(i128::from),
    }
}

/// Whether an expression is made of integers and the operators on them, even if it has no value.
pub fn has_only_integers(expression: TokenStream) -> bool {
    nesting::expression.parse2(expression).is_ok_and(|it| typed::has_only_integers(&it))
}

/// Whether an `origin` is worked out here, and not by rustc. That decides the size of operands, so
/// the rule must stay as it is even if [`value`] learns more.
pub fn is_literal_origin(expression: TokenStream) -> bool {
    exact_value(expression).is_some()
}

/// The value in the arithmetic of a test, where nothing wraps.
fn exact_value(expression: TokenStream) -> Option<i64> {
    let convert = |input: ParseStream<'_>| {
        let (mut conditions, mut strings) = (Conditions::default(), Strings::default());
        Adapter::new(&mut Vec::new(), &mut conditions, &mut strings).convert(input)
    };
    testing::literal_arithmetic(&convert.parse2(quote!((#expression))).ok()?)
}

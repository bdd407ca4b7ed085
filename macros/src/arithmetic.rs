//! Arithmetic on literals, for the arguments whose values the assembler needs at once.

use asm6809_isa::testing;
use proc_macro2::TokenStream;
use quote::quote;
use syn::parse::{ParseStream, Parser};

use crate::adapter::Adapter;
use crate::condition::Conditions;
use crate::string::Strings;

/// `None` if the expression has more than literals.
pub fn value(expression: TokenStream) -> Option<i64> {
    exact_value(expression)
}

/// The value in the arithmetic of a test, where nothing wraps.
fn exact_value(expression: TokenStream) -> Option<i64> {
    let convert = |input: ParseStream<'_>| {
        let (mut conditions, mut strings) = (Conditions::default(), Strings::default());
        Adapter::new(&mut Vec::new(), &mut conditions, &mut strings).convert(input)
    };
    testing::literal_arithmetic(&convert.parse2(quote!((#expression))).ok()?)
}

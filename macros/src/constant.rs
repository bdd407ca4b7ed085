//! A user's constant expressions. They pass through as tokens, for rustc to work out.

use asm6809_isa::base::name::Name;
use asm6809_isa::cpu::DataSize;
use asm6809_isa::driver::request::Request;
use asm6809_isa::driver::rust;
use asm6809_isa::program::array::Array;
use asm6809_isa::program::formula::ConstantId;
use proc_macro::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};

use crate::generics;
use crate::syntax::{Result, Tokens};

pub struct Constant {
    /// The `=` before the expression.
    pub equals: Span,
    pub expression: TokenStream,
}

impl Constant {
    pub fn may_be_generic(&self) -> bool {
        generics::may_be_named(self.expression.clone(), self.equals)
    }
}

/// The tokens up to the next comma, passing over any in `::<A, B>` and `<A<B, C>>::D`.
pub fn expression(input: &mut Tokens) -> Result<TokenStream> {
    let (mut tokens, mut angles) = (Vec::new(), 0_usize);
    while (angles > 0 || !input.is_at(","))
        && let Some(token) = input.tree()
    {
        let last = match tokens.last() {
            Some(TokenTree::Punct(last)) => Some(last.as_char()),
            Some(_) => Some('a'),
            None => None,
        };
        match &token {
            // After an operand, or as the end of `<<`, it is an operator.
            TokenTree::Punct(it)
                if it.as_char() == '<' && (angles > 0 || !matches!(last, Some('a' | '<'))) =>
            {
                angles += 1
            }
            TokenTree::Punct(it) if it.as_char() == '>' && last != Some('-') => {
                angles = angles.saturating_sub(1)
            }
            _ => {}
        }
        tokens.push(token);
    }
    match tokens.is_empty() {
        true => Err(input.error("expected a Rust constant expression")),
        false => Ok(TokenStream::from_iter(tokens)),
    }
}

/// rustc forgets the unseen brackets round a `$x:expr` that a procedural macro hands back, and
/// would read `$x * 2` as `1 + 2 * 2`. This makes them real.
fn with_brackets_shown(tokens: TokenStream) -> TokenStream {
    let is_punct = |token: &TokenTree, set: &str| matches!(token, TokenTree::Punct(it) if set.contains(it.as_char()));
    let mut tokens = tokens.into_iter().peekable();
    let shown = std::iter::from_fn(|| {
        let token = tokens.next()?;
        let TokenTree::Group(group) = &token else { return Some(token) };
        // Paths, types and statements come in unseen brackets too, and must stay as they are.
        let inside = Vec::from_iter(group.stream());
        let is_operation = group.delimiter() == Delimiter::None
            && inside.iter().any(|it| is_punct(it, "+-*/%^&|<>=!") || it.to_string() == "as")
            && !inside.iter().any(|it| is_punct(it, ";"))
            && !tokens.peek().is_some_and(|next| is_punct(next, ":"));
        let delimiter = if is_operation { Delimiter::Parenthesis } else { group.delimiter() };
        let mut shown = Group::new(delimiter, with_brackets_shown(group.stream()));
        shown.set_span(if is_operation { Span::call_site() } else { group.span() });
        Some(shown.into())
    });
    shown.collect()
}

/// Each constant as `NAME: TYPE = VALUE;`, after `keyword`. A number is an `i64`, and an array is
/// its bytes.
fn definitions(
    keyword: &TokenStream,
    constants: &[Constant],
    request: &Request,
    runtime: &TokenStream,
) -> TokenStream {
    let definitions = constants.iter().enumerate().map(|(index, Constant { expression, .. })| {
        let id = ConstantId(index);
        let constant = Ident::new(&rust::constant_name(id), Span::call_site());
        let expression = with_brackets_shown(expression.clone());
        let definition = match request.arrays.iter().find(|array| array.is(id)) {
            Some(array) => bytes(expression, array, runtime),
            None => integer(expression, &request.constants[index], runtime),
        };
        tokens! { #keyword #constant: #definition; }
    });
    definitions.collect()
}

fn first_span(tokens: &TokenStream) -> Span {
    tokens.clone().into_iter().next().map_or_else(Span::call_site, |first| first.span())
}

fn integer(expression: TokenStream, name: &Name, runtime: &TokenStream) -> TokenStream {
    let (name, span) = (&*format!("`{name}` is "), first_span(&expression));
    let value = Ident::new("__value", Span::mixed_site().located_at(span));
    let wide = tokens!(#value as i128);
    let runtime = TokenStream::from_iter(runtime.clone().into_iter().map(|mut token| {
        token.set_span(token.span().located_at(span));
        token
    }));
    let conversion = tokens_at!(span, #runtime::__private::integer(#value, #wide, #name));
    tokens! { i64 = { let #value = #expression; #conversion } }
}

/// The borrow takes an array, and also a reference to one, as `include_bytes!` gives.
fn bytes(expression: TokenStream, array: &Array, runtime: &TokenStream) -> TokenStream {
    let span = Span::mixed_site().located_at(first_span(&expression));
    let (value, borrowed) = (Ident::new("__value", span), tokens_at!(span, &(#expression)));
    let (size, words) = (array.size(), array.size() / 2);
    let (ty, conversion) = match array.element {
        DataSize::Byte => (tokens!([u8; #size]), tokens!(*#value)),
        _ => (tokens!([u16; #words]), tokens!(#runtime::__private::big_endian(#value))),
    };
    tokens! { [u8; #size] = { let #value: &#ty = #borrowed; #conversion } }
}

/// The constants as variables, for a macro that is an expression.
pub fn variables(constants: &[Constant], request: &Request, runtime: &TokenStream) -> TokenStream {
    if constants.is_empty() {
        return TokenStream::new();
    }
    let keyword = tokens!(#[allow(unused_parens, trivial_numeric_casts)] let);
    definitions(&keyword, constants, request, runtime)
}

/// The type that holds a module's constants, and the `impl` that gives their values.
pub fn items(
    constants: &[Constant],
    request: &Request,
    runtime: &TokenStream,
    module: &Ident,
) -> (TokenStream, TokenStream) {
    if constants.is_empty() {
        return Default::default();
    }
    let definitions = definitions(&tokens!(const), constants, request, runtime);
    let holder = Ident::new(rust::CONSTANTS, Span::call_site());
    let allow =
        tokens!(#[allow(dead_code, non_upper_case_globals, unused_parens, trivial_numeric_casts)]);
    (
        tokens! { #allow pub(super) struct #holder; },
        tokens! { #allow impl #module::#holder { #definitions } },
    )
}

//! A user's constant expressions. They pass through as tokens, for rustc to work out.

use asm6809_isa::base::name::Name;
use asm6809_isa::cpu::DataSize;
use asm6809_isa::driver::request::Request;
use asm6809_isa::driver::rust;
use asm6809_isa::program::array::Array;
use asm6809_isa::program::formula::ConstantId;
use proc_macro2::{Delimiter, Ident, Literal, Spacing, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use crate::fragment::Fragment;
use crate::{generics, lints};

pub struct Constant {
    /// Where the argument is written. The expression may come from elsewhere, through a macro.
    pub argument: Span,
    pub expression: TokenStream,
}

impl Constant {
    pub fn may_be_generic(&self) -> bool {
        generics::may_be_named(self.expression.clone(), self.argument)
    }
}

/// rustc forgets the invisible brackets round a fragment that a procedural macro hands back, and
/// would read `$x * 2` as `1 + 2 * 2`. This makes parentheses of those that matter. What stands in
/// real brackets goes back unopened, and so keeps its meaning.
fn with_fragments_shown(tokens: TokenStream) -> TokenStream {
    let tokens = Vec::from_iter(tokens);
    let shown = tokens.iter().enumerate().map(|(index, token)| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            let is_before_dot = matches!(tokens.get(index + 1), Some(TokenTree::Punct(next))
                if next.as_char() == '.' && next.spacing() == Spacing::Alone);
            let contents = with_fragments_shown(group.stream());
            match Fragment::of(group.stream()) {
                // Parentheses do no harm to a type or a pattern.
                Fragment::Operation | Fragment::Unknown => quote!((#contents)),
                Fragment::NegativeLiteral if is_before_dot => quote!((#contents)),
                _ => contents,
            }
        }
        _ => token.clone().into(),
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
        let constant = name(id);
        let allowance = lints::allowance(expression);
        let expression = lints::quieted(with_fragments_shown(expression.clone()));
        let definition = match request.arrays.iter().find(|array| array.is(id)) {
            Some(array) => bytes(expression, array, runtime),
            None => integer(expression, &request.constants[index], runtime),
        };
        quote! { #allowance #keyword #constant: #definition; }
    });
    definitions.collect()
}

fn first_span(tokens: &TokenStream) -> Span {
    tokens.clone().into_iter().next().map_or_else(Span::call_site, |first| first.span())
}

fn integer(expression: TokenStream, name: &Name, runtime: &TokenStream) -> TokenStream {
    let (name, span) = (format!("`{name}` is "), first_span(&expression));
    let value = Ident::new("__value", Span::mixed_site().located_at(span));
    let wide = quote!(#value as i128);
    let runtime = TokenStream::from_iter(runtime.clone().into_iter().map(|mut token| {
        token.set_span(token.span().located_at(span));
        token
    }));
    let conversion = quote_spanned!(span=> #runtime::__private::integer(#value, #wide, #name));
    quote! { i64 = { let #value = #expression; #conversion } }
}

/// The bytes of an array. It is borrowed, so that a reference to an array serves too, such as
/// `include_bytes!` gives.
fn bytes(expression: TokenStream, array: &Array, runtime: &TokenStream) -> TokenStream {
    let span = Span::mixed_site().located_at(first_span(&expression));
    let (value, borrowed) = (Ident::new("__value", span), quote_spanned!(span=> &(#expression)));
    let [size, words] = [array.size(), array.size() / 2].map(Literal::usize_unsuffixed);
    let (ty, conversion) = match array.element {
        DataSize::Byte => (quote!([u8; #size]), quote!(*#value)),
        _ => (quote!([u16; #words]), quote!(#runtime::__private::big_endian(#value))),
    };
    quote! { [u8; #size] = { let #value: &#ty = #borrowed; #conversion } }
}

/// The constants as variables, for a macro that is an expression.
pub fn variables(constants: &[Constant], request: &Request, runtime: &TokenStream) -> TokenStream {
    definitions(&quote!(let), constants, request, runtime)
}

/// Items that give a module's constants their values, as constants of the type `holder`.
pub fn associated(
    constants: &[Constant],
    request: &Request,
    runtime: &TokenStream,
    holder: &Ident,
) -> TokenStream {
    let definitions = definitions(&quote!(const), constants, request, runtime);
    let names = (0..constants.len()).map(|index| name(ConstantId(index)));
    quote! {
        impl #holder { #definitions }
        impl #runtime::__private::KeepAlive<#holder> for () {
            fn mention() { #(let _ = #holder::#names;)* }
        }
    }
}

fn name(id: ConstantId) -> Ident {
    Ident::new(&rust::constant_name(id), Span::call_site())
}

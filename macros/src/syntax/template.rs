//! Writing tokens: Rust as it stands, with `#name` for the tokens of a variable.

use proc_macro::{Group, Ident, Literal, Span, TokenStream, TokenTree};

/// Its own tokens stand at the macro call.
macro_rules! tokens {
    ($($template:tt)*) => { tokens_at!(::proc_macro::Span::call_site(), $($template)*) };
}

macro_rules! tokens_at {
    ($span:expr, $($template:tt)*) => {
        $crate::syntax::fill(stringify!($($template)*), $span, variables!([] $($template)*))
    };
}

/// Those that a template names, in order.
macro_rules! variables {
    ([$($found:ident)*]) => { &[$(&$found),*] };
    ([$($found:ident)*] # $name:ident $($rest:tt)*) => { variables!([$($found)* $name] $($rest)*) };
    ($found:tt ($($inside:tt)*) $($rest:tt)*) => { variables!($found $($inside)* $($rest)*) };
    ($found:tt [$($inside:tt)*] $($rest:tt)*) => { variables!($found $($inside)* $($rest)*) };
    ($found:tt {$($inside:tt)*} $($rest:tt)*) => { variables!($found $($inside)* $($rest)*) };
    ($found:tt $other:tt $($rest:tt)*) => { variables!($found $($rest)*) };
}

/// What a template can name. Text is a string literal, and so is never read as code.
pub trait ToTokens {
    fn to_tokens(&self) -> TokenStream;
}

macro_rules! to_tokens {
    ($($ty:ty => $tokens:expr,)*) => {$(
        impl ToTokens for $ty {
            fn to_tokens(&self) -> TokenStream {
                let tokens: fn(&Self) -> TokenStream = $tokens;
                tokens(self)
            }
        }
    )*};
}

to_tokens! {
    TokenStream => Clone::clone,
    Group => |group| TokenTree::Group(group.clone()).into(),
    Ident => |name| TokenTree::Ident(name.clone()).into(),
    Literal => |literal| TokenTree::Literal(literal.clone()).into(),
    str => |text| Literal::string(text).to_tokens(),
    usize => |&number| Literal::usize_unsuffixed(number).to_tokens(),
}

impl<T: ToTokens + ?Sized> ToTokens for &T {
    fn to_tokens(&self) -> TokenStream {
        (**self).to_tokens()
    }
}

pub fn fill(template: &str, span: Span, mut variables: &[&dyn ToTokens]) -> TokenStream {
    filled(template.parse().expect("it was made from tokens"), span, &mut variables)
}

fn filled(template: TokenStream, span: Span, variables: &mut &[&dyn ToTokens]) -> TokenStream {
    let (mut parts, mut run) = (Vec::new(), Vec::new());
    for mut token in template {
        if let (Some(TokenTree::Punct(sign)), TokenTree::Ident(_)) = (run.last(), &token)
            && sign.as_char() == '#'
        {
            run.pop();
            parts.push(TokenStream::from_iter(std::mem::take(&mut run)));
            parts.push(variables.split_off_first().expect("each was listed").to_tokens());
            continue;
        }
        if let TokenTree::Group(group) = &token {
            token = Group::new(group.delimiter(), filled(group.stream(), span, variables)).into();
        }
        token.set_span(span);
        run.push(token);
    }
    parts.push(TokenStream::from_iter(run));
    TokenStream::from_iter(parts)
}

//! Keeps a few lints quiet in a user's constant expression.
//!
//! Parentheses, a cast to the same type, and a helper that is unused or in lower case all pass
//! there. An `allow` would be an error in a crate that forbids the lint, so the token that the lint
//! would point at is marked as this macro's instead. Other lints, like that of a literal that
//! overflows, still apply.

use asm6809_isa::base::limits;
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};

pub fn quieted(expression: TokenStream) -> TokenStream {
    marked(&expression, limits::EXPRESSION_DEPTH).unwrap_or(expression)
}

/// The tokens with their marks, or `None` if they are to stay as they are.
fn marked(tokens: &TokenStream, room: usize) -> Option<TokenStream> {
    let mut tokens = Vec::from_iter(tokens.clone());
    let words = Vec::from_iter(tokens.iter().map(word));
    // A fragment keeps its meaning only in brackets that go back to rustc unopened.
    if room == 0 || words.iter().any(|word| word == FRAGMENT) {
        return None;
    }
    let mut has_changed = false;
    for (index, token) in tokens.iter_mut().enumerate() {
        let before = index.checked_sub(1).map_or("", |index| &words[index]);
        let after = words.get(index + 1).map_or("", String::as_str);
        let is_macro_input = before == "!" && index > 1 && is_name(&words[index - 2]);
        let mut needs_mark = may_draw_lint(before, &words[index], after);
        if let TokenTree::Group(group) = token
            && !is_macro_input
            && let Some(contents) = marked(&group.stream(), room - 1)
        {
            let span = group.span();
            *group = Group::new(group.delimiter(), contents);
            group.set_span(span);
            has_changed = true;
            // Rust 1.88 takes a cast in parentheses to be written where those are.
            needs_mark |= words[index] == "()" && !is_name(before);
        }
        if needs_mark {
            mark(token);
            has_changed = true;
        }
    }
    has_changed.then(|| TokenStream::from_iter(tokens))
}

fn mark(token: &mut TokenTree) {
    let place = match token {
        // An expression takes the span of parentheses that cover it, so these cover nothing.
        TokenTree::Group(group) => group.span().unwrap().start().into(),
        _ => token.span(),
    };
    token.set_span(Span::mixed_site().located_at(place));
}

const FRAGMENT: &str = "$fragment";

/// The text of a token, without what brackets hold.
fn word(token: &TokenTree) -> String {
    let TokenTree::Group(group) = token else { return token.to_string() };
    String::from(match group.delimiter() {
        Delimiter::Parenthesis => "()",
        Delimiter::Bracket => "[]",
        Delimiter::Brace => "{}",
        Delimiter::None => FRAGMENT,
    })
}

fn is_name(word: &str) -> bool {
    word.starts_with(|first: char| first.is_alphabetic() || first == '_')
}

fn may_draw_lint(before: &str, word: &str, after: &str) -> bool {
    match (before, word, after) {
        // `unused_parens` is about parentheses that hold a whole operand.
        (
            "" | "," | ";" | ":" | "=" | "if" | "while" | "match" | "let" | "return" | "break",
            "()",
            "" | "," | ";" | "=" | "{}",
        ) => true,
        // `trivial_numeric_casts` points at a cast, which ends in its type.
        ("as", _, _) => is_name(word) && after != ":",
        // `non_upper_case_globals` points at a name. The mark would make a keyword of `gen`.
        ("const" | "static", _, ":") => word != "gen",
        // `dead_code` goes by the first token of an item.
        (_, "const" | "static" | "fn" | "struct" | "enum" | "type", _) => is_name(after),
        _ => false,
    }
}

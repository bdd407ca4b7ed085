//! Whether a constant expression may name `Self` or a generic parameter.
//!
//! Only a `const` block can, but only a `const` item is evaluated by `cargo check`. The tokens of
//! `N` do not tell a parameter from a constant, so the file is searched for lists of generic
//! parameters. Any doubt chooses the block, which always compiles.

use std::cell::RefCell;
use std::fs;
use std::path::PathBuf;
use std::rc::Rc;
use std::time::SystemTime;

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::discouraged::AnyDelimiter;
use syn::parse::{ParseStream, Parser};
use syn::{Generics, Result, Token};

use crate::excerpt::Excerpt;

/// `argument` is where the argument is written, which may be in another file than the expression.
pub fn may_be_named(expression: TokenStream, argument: Span) -> bool {
    let Some(names) = names(expression) else { return true };
    if names.is_empty() {
        return false;
    }
    let Some(caller) = RustFile::at(argument) else { return true };
    names.iter().any(|name| {
        caller.may_declare(name)
            || RustFile::at(name.span()).is_none_or(|it| !it.holds(name) || it.may_declare(name))
    })
}

/// The names in an expression. `None` if one is `Self`, or if a macro call may hide some.
fn names(expression: TokenStream) -> Option<Vec<Ident>> {
    let (mut found, mut after_bang) = (Vec::new(), false);
    for token in expression {
        let is_bang = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '!');
        match token {
            TokenTree::Group(_) if after_bang => return None,
            TokenTree::Group(group) => found.extend(names(group.stream())?),
            TokenTree::Ident(name) if name == "Self" => return None,
            TokenTree::Ident(name) => found.push(name),
            TokenTree::Punct(_) | TokenTree::Literal(_) => {}
        }
        after_bang = is_bang;
    }
    Some(found)
}

struct RustFile {
    path: PathBuf,
    modified: SystemTime,
    text: Excerpt,
    parameters: Option<Vec<String>>,
}

impl RustFile {
    fn at(span: Span) -> Option<Rc<Self>> {
        thread_local! {
            /// One file may have hundreds of blocks, so each is searched only once.
            static SEARCHED: RefCell<Vec<Rc<RustFile>>> = const { RefCell::new(Vec::new()) };
        }
        let path = span.unwrap().local_file()?;
        let modified = fs::metadata(&path).ok()?.modified().ok()?;
        SEARCHED.with_borrow_mut(|files| {
            files.retain(|file| file.path != path || file.modified == modified);
            if let Some(file) = files.iter().find(|file| file.path == path) {
                return Some(file.clone());
            }
            let text = fs::read_to_string(&path).ok()?;
            let (parameters, text) = (parameters(&text), Excerpt::of_file(&text));
            files.push(Rc::new(Self { path, modified, text, parameters }));
            files.last().cloned()
        })
    }

    /// Whether a name stands where its span says. In a doc test it does not, and the search of the
    /// file has missed the code.
    fn holds(&self, name: &Ident) -> bool {
        let place = name.span().unwrap();
        self.text.holds(&name.to_string(), place.line(), place.column())
    }

    fn may_declare(&self, name: &Ident) -> bool {
        let name = name.unraw().to_string();
        self.parameters.as_ref().is_none_or(|parameters| parameters.contains(&name))
    }
}

/// The names of the generic parameters in a file, or `None` if they could be any.
///
/// The search goes over tokens and not over items, since a macro's input may declare some.
fn parameters(text: &str) -> Option<Vec<String>> {
    // rustc's lexer would go by our edition, and would report what it refuses in the user's build.
    proc_macro2::fallback::force();
    let mut names = Vec::new();
    let search = (|input: ParseStream<'_>| find_parameters(input, &mut names)).parse_str(text);
    proc_macro2::fallback::unforce();
    search.ok().map(|()| names)
}

/// Some arguments, like that of `Vec<T>`, read as parameters too, which does no harm.
fn find_parameters(input: ParseStream<'_>, names: &mut Vec<String>) -> Result<()> {
    let mut last_two = [String::new(), String::new()];
    while !input.is_empty() {
        if input.peek(Token![<]) {
            match input.fork().parse::<Generics>() {
                Ok(generics) => {
                    let types = generics.type_params().map(|it| &it.ident);
                    let constants = generics.const_params().map(|it| &it.ident);
                    names.extend(types.chain(constants).map(|name| name.unraw().to_string()));
                }
                // A list that syn cannot read, as one with a `$name` in it, may declare any name.
                Err(error) if ends_declaration(&last_two) => return Err(error),
                Err(_) => {}
            }
        }
        last_two.swap(0, 1);
        last_two[1] = if input.cursor().any_group().is_some() {
            find_parameters(&input.parse_any_delimiter()?.2, names)?;
            String::new()
        } else {
            input.parse::<TokenTree>()?.to_string()
        };
    }
    Ok(())
}

/// Whether a `<` after these two tokens may open the parameters of an item.
fn ends_declaration([first, second]: &[String; 2]) -> bool {
    second == "impl"
        || matches!(&**first, "enum" | "fn" | "struct" | "trait" | "type" | "union" | "$")
}

#[cfg(test)]
mod tests {
    use super::parameters;

    #[test]
    fn every_way_to_declare_a_parameter_is_found() {
        let text =
            "struct S<'a, A: Copy, // note\n B, #[attribute] C = u8, /* note */ const D: u8>;";
        assert_eq!(parameters(text).unwrap(), ["A", "B", "C", "D"]);
        let nested = r#"m! { mod a { const U: &str = "//"; impl<const r#N: u8> X for Y {} } }"#;
        assert_eq!(parameters(nested).unwrap(), ["N"]);
    }

    #[test]
    fn another_macro_or_text_that_is_not_rust_may_declare_any() {
        assert_eq!(parameters("fn $name<A: Into<u8>, const $n: u8>()"), None);
        assert_eq!(parameters("impl<T: Fn($t), const N: u8> S {}"), None);
        assert_eq!(parameters("fn f<T: AsRef<Fn(u8) -> u8>, const N: u8>() {}"), None);
        assert_eq!(parameters("A `doc` test"), None);
    }

    #[test]
    fn an_item_an_argument_or_a_comment_has_no_parameter() {
        let text = "const A: u8 = 1; m!(x, A, const B = b::B); /* fn f<A>() */ if A < 2 { $x }";
        assert_eq!(parameters(text), Some(Vec::new()));
    }
}

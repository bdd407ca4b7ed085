//! What a `macro_rules!` passes on as `$x:expr` and the like.
//!
//! Such a fragment arrives in invisible brackets. Most mean just what their tokens do, and this
//! tells the others apart.

use proc_macro2::TokenStream;
use syn::parse::{End, ParseStream, Parser};
use syn::{BinOp, Expr, ExprBinary, ExprUnary, Path, Result, UnOp};

use crate::nesting;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fragment {
    /// An operation needs parentheses to stay one operand: with `1 + 2` as `$x`, `$x * 2` is 6.
    Operation,
    /// A negative literal may stand where parentheses cannot, as in `f::<-2>()`.
    NegativeLiteral,
    /// A `let` or an assignment, which is whole without a semicolon.
    Statement,
    /// A name, a path, a block or a call is the same with brackets and without.
    Plain,
    /// syn reads no expression or path here: this is a type, a pattern, or syntax that it lacks.
    Unknown,
}

impl Fragment {
    pub fn of(contents: TokenStream) -> Self {
        Self::read.parse2(contents.clone()).unwrap_or_else(|_| {
            match syn::parse2::<Path>(contents) {
                Ok(_) => Self::Plain,
                Err(_) => Self::Unknown,
            }
        })
    }

    fn read(input: ParseStream<'_>) -> Result<Self> {
        let is_one_tree = input.peek2(End);
        if is_one_tree || nesting::is_too_deep(input.cursor()) {
            input.parse::<TokenStream>()?;
            return Ok(if is_one_tree { Self::Plain } else { Self::Operation });
        }
        Ok(Self::of_expression(&input.parse()?))
    }

    fn of_expression(expression: &Expr) -> Self {
        match expression {
            Expr::Assign(_) | Expr::Let(_) => Self::Statement,
            Expr::Binary(ExprBinary { op, .. }) if assigns(op) => Self::Statement,
            // syn reads `let n = a && b` as a chain of conditions.
            Expr::Binary(ExprBinary { left, .. })
                if Self::of_expression(left) == Self::Statement =>
            {
                Self::Statement
            }
            Expr::Unary(ExprUnary { op: UnOp::Neg(_), expr, .. })
                if matches!(**expr, Expr::Lit(_)) =>
            {
                Self::NegativeLiteral
            }
            Expr::Binary(_)
            | Expr::Cast(_)
            | Expr::Closure(_)
            | Expr::Range(_)
            | Expr::Reference(_)
            | Expr::Struct(_)
            | Expr::Unary(_) => Self::Operation,
            _ => Self::Plain,
        }
    }
}

fn assigns(operator: &BinOp) -> bool {
    use BinOp::*;
    matches!(
        operator,
        AddAssign(_)
            | SubAssign(_)
            | MulAssign(_)
            | DivAssign(_)
            | RemAssign(_)
            | BitXorAssign(_)
            | BitAndAssign(_)
            | BitOrAssign(_)
            | ShlAssign(_)
            | ShrAssign(_)
    )
}

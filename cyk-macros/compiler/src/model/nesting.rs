//! Holds the two literals of `Nested<open, close>`, and checks that they can be told apart.

use super::{Expr, ExprId, ExprKind, Terminal};
use crate::support::diagnostic::{Diagnostic, Location};

/// The literals of a `Nested`, each as its terminals. Neither is empty, and any two of the
/// terminals are either equal or have no character in common.
#[derive(Clone)]
pub(crate) struct Brackets {
    pub(crate) open: Vec<Terminal>,
    pub(crate) close: Vec<Terminal>,
}

const EXAMPLE: &str = "write it as in `Nested<\"/*\", \"*/\">`";

impl Brackets {
    /// Takes the literals from the arguments of the `Nested` at `location`, which are groups.
    pub(super) fn of(
        arguments: &[ExprId],
        exprs: &[Expr],
        location: Location,
    ) -> Result<Self, Diagnostic> {
        let &[open, close] = arguments else {
            return Err(Diagnostic::new(location, "`Nested` takes two arguments").help(EXAMPLE));
        };
        let (open, close) = (&exprs[open.0], &exprs[close.0]);
        let brackets = Self { open: literal(open, exprs)?, close: literal(close, exprs)? };
        let error = |message: String| Diagnostic::new(close.location, message);
        if brackets.open == brackets.close {
            return Err(error("the two literals of `Nested` must differ".into())
                .note("otherwise nothing tells whether one of them opens or closes")
                .help(format!("without nesting, write `{0} Until<{0}>`", open.text)));
        }
        if brackets.mixes_cases() {
            return Err(error("only one literal of this `Nested` ignores case".into())
                .help("put an `i` after both, or after neither"));
        }
        let before_last = &brackets.open[..brackets.open.len() - 1];
        if before_last.windows(brackets.close.len()).any(|window| window == brackets.close) {
            let message = format!("`{}` holds `{}` before its own end", open.text, close.text);
            return Err(error(message)
                .note("so the lexer cannot tell where the token ends without reading past it")
                .help(format!("match `{}`, and finish with `#[token(then = path)]`", open.text)));
        }
        Ok(brackets)
    }

    /// Whether one literal has a letter in both cases, and the other has it in just one.
    fn mixes_cases(&self) -> bool {
        let mut letters = Vec::new();
        for terminal in self.open.iter().chain(&self.close) {
            if let Terminal::Codes(ranges) = terminal {
                letters.extend(ranges.iter().map(|&(code, _)| (code, ranges.len())));
            }
        }
        letters.sort_unstable();
        letters.dedup();
        letters.windows(2).any(|pair| pair[0].0 == pair[1].0)
    }
}

/// Returns the terminals of an argument that is one literal.
fn literal(argument: &Expr, exprs: &[Expr]) -> Result<Vec<Terminal>, Diagnostic> {
    if let ExprKind::Group(alternatives) = &argument.kind
        && let [alternative] = &alternatives[..]
        && let [item] = alternative.items[..]
        && let ExprKind::Terminals(terminals) = &exprs[item.0].kind
        && !terminals.is_empty()
    {
        return Ok(terminals.clone());
    }
    let message = "each argument of `Nested` must be one literal that is not empty";
    Err(Diagnostic::new(argument.location, message)
        .help(EXAMPLE)
        .help("for other brackets, match the opening and finish with `#[token(then = path)]`"))
}

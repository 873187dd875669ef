//! The reasons why `x - y` or `Until<x>` can be given no rules, and the message for each.

use cyk_runtime::__private::SymbolId;

use crate::bnf::Bnf;
use crate::model::{ExprId, ExprKind, Grammar};
use crate::resolve::Scope;
use crate::support::diagnostic::Diagnostic;
use crate::support::limits;
use crate::support::steps::OutOfSteps;

/// Why an operation, or a symbol within its operands, has no automaton.
#[derive(Clone)]
pub(super) enum Fault {
    /// It holds an open parameter, or a mistake that is reported elsewhere.
    Unknown,
    /// It holds a `!x` whose `x` is not a single symbol.
    Lookahead(Diagnostic),
    /// The grammar reads neither characters nor bytes.
    Alphabet,
    /// It uses this rule, which is recursive.
    Recursion(SymbolId),
    /// It holds a `Nested`.
    Nested,
    /// The steps have run out.
    TooLarge,
    /// In `x - y`, no word of `x` is a word of `y`.
    RemovesNothing,
    /// The result has no words.
    MatchesNothing,
    /// In `Until<x>`, `x` always matches before anything is read.
    EndsAtOnce,
    /// Some word would be kept before certain symbols, but not at the end of the input. No `!x` can
    /// express that. An example is `'a'+ - ('a' !'b')`, which keeps "a" only before a `b`.
    NeedsFollower,
}

impl From<OutOfSteps> for Fault {
    fn from(_: OutOfSteps) -> Self {
        Self::TooLarge
    }
}

impl Fault {
    /// Returns the error to report for the operation `id`, unless another stage reports it.
    pub(super) fn diagnostic(
        &self,
        id: ExprId,
        grammar: &Grammar,
        scope: &Scope<'_>,
        bnf: &Bnf,
    ) -> Option<Diagnostic> {
        let whole = &grammar.exprs[id.0];
        // These are the `x` and `y` of `x - y`. For `Until<x>`, both are `x`.
        let operands = whole.kind.parts();
        let x = &grammar.exprs[operands[0].0].text;
        let y = &grammar.exprs[operands[operands.len() - 1].0].text;
        let is_until = matches!(whole.kind, ExprKind::Until(_));
        let operator = if is_until { "Until" } else { "-" };
        let error = |message: String| Diagnostic::new(whole.location, message);
        Some(match self {
            Self::Unknown => return None,
            Self::Lookahead(error) => error.clone(),
            Self::Alphabet => {
                let help = if is_until {
                    format!("if the end is one symbol, write `(!{x} [_])* {x}`")
                } else {
                    format!("if `{y}` is one symbol, write `!{y} {x}`")
                };
                error(format!("`{operator}` needs a grammar of characters or bytes")).help(help)
            }
            &Self::Recursion(rule) => {
                let name = &scope.nonterminals[bnf.variant(rule).index()].name.text;
                error(format!("`{operator}` cannot be applied to `{name}`, which is recursive"))
                    .help(format!("write `{name}` with `*` or `+`, if it needs no nesting"))
            }
            Self::Nested => error(format!("`{operator}` cannot be applied to a `Nested`"))
                .note("its operands must be regular, and nesting is not")
                .help("let the `Nested` stand last in a token of its own"),
            Self::TooLarge => limits::EXPANSION_STEPS
                .exceeded(whole.location, &format!("building the automaton for `{operator}`"))
                .help("use smaller counts in the repetitions of its operands"),
            Self::RemovesNothing => error(format!("`{}` removes nothing", whole.text))
                .note(format!("`{x}` matches nothing that `{y}` matches as a whole"))
                .help(format!("write `{x}` alone, or `'-'` to match that character")),
            Self::MatchesNothing if is_until => error(format!("`{}` never ends", whole.text))
                .help(format!("`{x}` matches nothing: give it an end that can be found")),
            Self::MatchesNothing => error(format!("`{}` removes everything", whole.text))
                .note(format!("`{y}` matches all that `{x}` does"))
                .help("what is removed comes after the `-`"),
            Self::EndsAtOnce => error(format!("`{}` ends before it reads anything", whole.text))
                .help(format!("make `{x}` match at least one symbol")),
            Self::NeedsFollower => {
                error(format!("`{}` would keep some words only before certain symbols", whole.text))
                    .note(format!("`{y}` ends with a `!` that `{x}` lacks"))
                    .help(format!("end `{x}` with the same `!`, or neither"))
            }
        })
    }
}

//! Finds the terminals that a lookahead `!x` forbids.
//!
//! `x` may be a name or a group, provided that it always comes down to a single terminal:
//!
//! ```text
//! !('_' | Digit);  Digit -> '0'..='9'        forbids '_' and '0'..='9'
//! !"ab"                                      is an error
//! ```

use cyk_runtime::__private::{Item, SymbolId, TerminalId};

use super::{Bnf, Role};
use crate::model::{ExprId, Grammar};
use crate::support::diagnostic::Diagnostic;

impl Bnf {
    /// Returns the terminals that `x` stands for, where `lookahead` is the symbol of a `!x`.
    /// Fails if `x` leads to a rule that does not have exactly one item.
    pub(crate) fn forbidden(
        &self,
        lookahead: SymbolId,
        grammar: &Grammar,
    ) -> Result<Vec<TerminalId>, Diagnostic> {
        let mut terminals = Vec::new();
        let Role::Not(expr) = self.roles[lookahead.index()] else { return Ok(terminals) };
        let mut reached = self.operands(lookahead).to_vec();
        let mut next = 0;
        while let Some(symbol) = reached.get(next) {
            next += 1;
            for items in &self.rules[symbol.index()] {
                match items[..] {
                    [Item::Terminal(terminal)] => terminals.push(terminal),
                    [Item::Symbol(only)] if reached.contains(&only) => {}
                    [Item::Symbol(only)] => reached.push(only),
                    _ => return Err(not_one_symbol(grammar, expr)),
                }
            }
        }
        Ok(terminals)
    }
}

fn not_one_symbol(grammar: &Grammar, lookahead: ExprId) -> Diagnostic {
    let whole = &grammar.exprs[lookahead.0];
    let operand = &whole.text["!".len()..];
    Diagnostic::new(
        whole.location,
        format!("`!` looks at one symbol, but `{operand}` can be longer or empty"),
    )
    .help("give it one symbol, a class, or a choice of those, as in `!('a' | Digit)`")
    .help("to rule out a longer text, write `x - y` or `Until<x>`, or make that text a token")
}

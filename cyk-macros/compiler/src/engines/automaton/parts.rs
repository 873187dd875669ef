//! Gives automata to as many of a grammar's symbols as a budget allows, so that trees can be read
//! from the top down.
//!
//! A symbol without an automaton is slower to read, but those below it still serve. So the symbols
//! are taken from the bottom up, and all the cheap ones before any of the others.

use cyk_runtime::__private::to_usize;

use super::encode::Entry;
use super::pushdown::Pushdown;
use super::skip_new_start;
use crate::bnf::Bnf;
use crate::engines::descent::{Group, is_item};
use crate::support::limits;
use crate::support::steps::Steps;

/// The most steps that one symbol may take, in the pass for the cheap symbols and in the pass for
/// the others.
const STEPS_PER_SYMBOL: [usize; 2] =
    [limits::DESCENT_STEPS.max / 100, limits::DESCENT_STEPS.max / 5];

/// Makes roots of the symbols in `groups`, each of which must come after those that it uses.
pub(super) fn add_roots(bnf: &Bnf, pushdown: &mut Pushdown<'_>, groups: &[Group]) -> Vec<Entry> {
    let mut entries = Vec::new();
    let mut is_root = vec![false; bnf.rules.len()];
    let mut steps_left = limits::DESCENT_STEPS.max;
    for most_steps in STEPS_PER_SYMBOL {
        let mut has_failed = vec![false; bnf.rules.len()];
        for group in groups {
            // What defeats a symbol nearly always defeats those that use it, so they are not tried.
            let mut is_hopeless = group.used.iter().any(|&used| has_failed[to_usize(used)]);
            for &symbol in &group.members {
                if is_hopeless || is_root[symbol.index()] || !is_item(bnf, symbol) {
                    continue;
                }
                let granted = steps_left.min(most_steps);
                let mut steps = Steps::new(granted);
                let root = skip_new_start(bnf, symbol);
                match pushdown.add_root(root, &mut steps) {
                    Ok(state) => {
                        entries.push(Entry { symbol, state });
                        is_root[symbol.index()] = true;
                    }
                    Err(_) => is_hopeless = true,
                }
                steps_left -= granted - steps.left();
                if pushdown.may_nest(root) {
                    steps_left = steps_left.saturating_sub(pushdown.steps_to_save());
                }
            }
            for &symbol in &group.members {
                has_failed[symbol.index()] = is_hopeless;
            }
        }
    }
    entries
}

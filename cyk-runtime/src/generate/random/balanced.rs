//! Gives the same chance to each alternative that can derive the length that a node must have.
//!
//! The method is our own. What is left to decide is how two children share a length. An even split
//! would make white space as long as what it surrounds. So the simpler child takes a *natural
//! length*, which a derivation with no length to aim at comes to, and the other takes the rest.
//!
//! ```text
//! Padded -> Blanks Value;   Blanks -> Blanks ' ' | ();   Value -> '[' Padded ']' | 'x';
//! ```
//!
//! `Blanks` has one level of recursion. `Value` has two, because its own recursion contains
//! `Blanks`. So when `Padded` must have 100 letters, `Blanks` takes its natural length, which is 0
//! half of the time and 1 a quarter of the time.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;

use super::dice::Dice;
use crate::generate::lengths::Lengths;
use crate::generate::rule::Rule;
use crate::generate::usable::UsableGrammar;
use crate::support::graph::{Component, Components};
use crate::support::int::to_usize;
use crate::tables::{Body, Fact, SymbolId};

/// A natural length may always exceed the shortest length by this much. Once in `k` draws, it may
/// do so by `k` times as much.
const NATURAL_GROWTH: usize = 12;
/// The draw of a natural length stops after this many nodes for each letter of allowed growth,
/// because a subtree that derives nothing can still be huge.
const NODES_PER_LETTER: u64 = 32;

/// What balanced draws need to know about the symbols.
#[derive(Clone)]
pub(super) struct Balanced {
    /// For each symbol, how many levels of recursion it has, and whether it is a list. Of two
    /// children, the one with the lesser pair is the simpler.
    complexity: Vec<(usize, bool)>,
    /// For each symbol, whether it is a helper that can hold any number of rounds of a repetition.
    is_unbounded: Vec<bool>,
}

impl Balanced {
    pub(super) fn new(grammar: &UsableGrammar<'_>) -> Self {
        let mut children = vec![Vec::new(); grammar.symbol_count()];
        for head in grammar.symbols() {
            for rule in grammar.rules_of(head) {
                for child in rule.body.children() {
                    children[head.index()].push(child.0);
                }
            }
        }
        let is_unbounded = find_unbounded_helpers(grammar);
        let mut complexity = vec![(0, false); children.len()];
        for Component { nodes, is_cyclic } in Components::of(&children).iter() {
            let mut levels_below = 0;
            for &node in nodes {
                for &child in &children[to_usize(node)] {
                    let (levels, _) = complexity[to_usize(child)];
                    levels_below = levels_below.max(levels);
                }
            }
            for &node in nodes {
                let is_list =
                    is_unbounded[to_usize(node)] || children[to_usize(node)].contains(&node);
                complexity[to_usize(node)] = (levels_below + usize::from(is_cyclic), is_list);
            }
        }
        Self { complexity, is_unbounded }
    }

    /// Draws a right side with which `head` derives `length` letters, and the length of its first
    /// child.
    pub(super) fn choose(
        &self,
        grammar: &UsableGrammar<'_>,
        lengths: &Lengths,
        head: SymbolId,
        length: u64,
        dice: &mut Dice<'_>,
    ) -> (Body, u64) {
        let body = self.choose_rule(grammar, lengths, head, length, dice).body;
        let Body::Binary(left, right) = body else { return (body, length) };

        let (low, high) = lengths.splits([left, right], length).into_inner();
        let mut natural = |child| natural_length(grammar, lengths, child, high - low, dice);
        let aim = match self.complexity[left.index()].cmp(&self.complexity[right.index()]) {
            Ordering::Less => natural(left),
            Ordering::Greater => length.saturating_sub(natural(right)),
            Ordering::Equal => low + dice.below((high - low + 1) as usize) as u64,
        };
        // The possible split nearest to the aim is taken. There is one, because the rule fits.
        let aim = aim.clamp(low, high);
        let mut distance = 0;
        loop {
            assert!(distance <= high - low, "the rule fits");
            for left_length in [aim.saturating_sub(distance).max(low), high.min(aim + distance)] {
                if lengths.is_split([left, right], left_length, length) {
                    return (body, left_length);
                }
            }
            distance += 1;
        }
    }

    /// Draws a rule with which `head` derives `length` letters.
    fn choose_rule(
        &self,
        grammar: &UsableGrammar<'_>,
        lengths: &Lengths,
        head: SymbolId,
        length: u64,
        dice: &mut Dice<'_>,
    ) -> Rule {
        let rules = grammar.rules_of(head);
        let fits = |rule: Rule| lengths.fits(rule.body, length);
        let has_earlier_rounds = |rule: Rule| {
            let first = rule.body.children().next();
            first.is_some_and(|first| self.is_unbounded[first.index()]) && fits(rule)
        };
        // At even chances, `x+` would stop after a round or two, and its first `x` would take
        // nearly all the letters. So the more letters are left, the more often it must go on.
        let must_go_on = self.is_unbounded[head.index()]
            && rules.iter().any(|&rule| has_earlier_rounds(rule))
            && dice.below(length as usize) >= NATURAL_GROWTH;
        any_rule(rules, dice, |rule| if must_go_on { has_earlier_rounds(rule) } else { fits(rule) })
    }
}

/// Finds the helpers that can hold any number of rounds of a repetition.
///
/// The helpers for repetitions and for the beginnings of long rules grow to the left: a rule's
/// first child holds all that came earlier. So a helper is unbounded if following first children
/// through such helpers leads to a cycle.
fn find_unbounded_helpers(grammar: &UsableGrammar<'_>) -> Vec<bool> {
    let tables = grammar.letters.tables();
    let is_helper = |symbol| tables.is(symbol, Fact::Prefix) || tables.is(symbol, Fact::Repetition);
    let mut first_children = vec![Vec::new(); grammar.symbol_count()];
    for head in grammar.symbols() {
        for rule in grammar.rules_of(head) {
            if let Some(origin) = rule.origin
                && is_helper(tables.head(origin))
                && let Some(first) = rule.body.children().next()
            {
                first_children[head.index()].push(first.0);
            }
        }
    }
    let mut is_unbounded = vec![false; grammar.symbol_count()];
    for Component { nodes, is_cyclic } in Components::of(&first_children).iter() {
        let firsts = &first_children[to_usize(nodes[0])];
        let reaches_cycle = is_cyclic || firsts.iter().any(|&first| is_unbounded[to_usize(first)]);
        for &node in nodes {
            is_unbounded[to_usize(node)] = reaches_cycle;
        }
    }
    is_unbounded
}

/// Draws one of the rules that fit, of which there must be at least one. The copies of one rule of
/// the shortened grammar share one chance.
fn any_rule(rules: &[Rule], dice: &mut Dice<'_>, fits: impl Fn(Rule) -> bool) -> Rule {
    if let [only] = *rules {
        return only;
    }
    let mut fitting = Vec::new();
    for &rule in rules {
        if fits(rule) {
            fitting.push(rule);
        }
    }
    dice.pick_by(&fitting, |rule| rule.origin)
}

/// Draws the length of a word of `root` that takes its alternatives with even chances. The word is
/// at most `most_growth` letters longer than the shortest.
fn natural_length(
    grammar: &UsableGrammar<'_>,
    lengths: &Lengths,
    root: SymbolId,
    most_growth: u64,
    dice: &mut Dice<'_>,
) -> u64 {
    let allowed = ((NATURAL_GROWTH as f64 / dice.fraction()) as u64).min(most_growth);
    let mut room = allowed;
    let mut pending = vec![root];
    for _ in 0..allowed * NODES_PER_LETTER {
        let Some(symbol) = pending.pop() else { break };
        if room == 0 {
            break;
        }
        if lengths.longest(symbol) > grammar.shortest(symbol) {
            let has_room = |rule| grammar.excess(symbol, rule) <= room;
            let rule = any_rule(grammar.rules_of(symbol), dice, has_room);
            room -= grammar.excess(symbol, rule);
            pending.extend(rule.body.children());
        }
    }
    grammar.shortest(root) + allowed - room
}

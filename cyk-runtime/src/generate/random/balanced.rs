//! Gives the same chance to each alternative that can have the length that a node must have.
//!
//! What is left to decide is how two children share a length. An even split would make white space
//! as long as what it surrounds. So the simpler child takes a length that it would come to by
//! itself, and the other takes the rest.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;

use super::dice::Dice;
use crate::generate::lengths::Lengths;
use crate::generate::usable::{Rule, Usable};
use crate::support::graph::Components;
use crate::support::int::wide;
use crate::tables::{Body, Fact, SymbolId};

/// A child that is left to itself may grow by this much, and by `k` times as much once in `k`.
const FREE_GROWTH: usize = 12;
/// It is given up after this many nodes for each letter of that, as empty subtrees can be huge.
const NODES_PER_LETTER: u64 = 32;

#[derive(Clone)]
pub(super) struct Balanced {
    /// By symbol: how many recursions and loops deep it goes, and whether it is a list.
    ranks: Vec<(usize, bool)>,
}

/// Whether the rule adds a round to a repetition that has no upper bound.
fn is_loop(usable: &Usable<'_>, rule: Rule) -> bool {
    let tables = usable.letters.tables();
    rule.origin.is_some_and(|id| {
        let repeats = |symbol| tables.is(symbol, Fact::Repetition);
        matches!(tables.body(id), Body::Binary(left, _) if repeats(left) && repeats(tables.head(id)))
    })
}

/// One of the rules that fit, of which there must be one.
fn any_rule(rules: &[Rule], dice: &mut Dice<'_>, fits: impl Fn(Rule) -> bool) -> Rule {
    if let [only] = *rules {
        return only;
    }
    let fitting: Vec<Rule> = rules.iter().copied().filter(|&rule| fits(rule)).collect();
    dice.pick_by(&fitting, |rule| rule.origin)
}

impl Balanced {
    pub(super) fn new(usable: &Usable<'_>) -> Self {
        let mut children = vec![Vec::new(); usable.symbol_count()];
        for (head, body) in usable.rules() {
            children[head.index()].extend(body.children().map(|child| child.0));
        }
        let mut ranks = vec![(0, false); children.len()];
        for component in Components::of(&children).iter() {
            let below = component.nodes.iter().flat_map(|&node| &children[wide(node)]);
            let depth = below.map(|&child| ranks[wide(child)].0).max().unwrap_or(0);
            for &node in component.nodes {
                let is_list = children[wide(node)].contains(&node)
                    || usable.rules_of(SymbolId(node)).iter().any(|&rule| is_loop(usable, rule));
                ranks[wide(node)] = (depth + usize::from(component.is_cyclic), is_list);
            }
        }
        Self { ranks }
    }

    /// A rule for this many letters, and how many its first child takes.
    pub(super) fn choose(
        &self,
        usable: &Usable<'_>,
        lengths: &Lengths,
        (head, length): (SymbolId, u64),
        dice: &mut Dice<'_>,
    ) -> (Body, u64) {
        let (rules, fits) = (usable.rules_of(head), |rule: Rule| lengths.fits(rule.body, length));
        // Rounds are no alternatives. At even chances, the first of `x+` would take nearly all.
        let goes_on = |rule| is_loop(usable, rule) && fits(rule);
        let must_go_on =
            rules.iter().copied().any(goes_on) && dice.below(length as usize) >= FREE_GROWTH;
        let body =
            any_rule(rules, dice, |rule| if must_go_on { goes_on(rule) } else { fits(rule) }).body;
        let Body::Binary(left, right) = body else { return (body, length) };

        let (low, high) = lengths.splits([left, right], length).into_inner();
        let mut free = |child| free_length(usable, lengths, child, high - low, dice);
        let aim = match self.ranks[left.index()].cmp(&self.ranks[right.index()]) {
            Ordering::Less => free(left),
            Ordering::Greater => length.saturating_sub(free(right)),
            Ordering::Equal => low + dice.below((high - low + 1) as usize) as u64,
        };
        let aim = aim.clamp(low, high);
        let mut nearest =
            (0..).flat_map(|by| [aim.saturating_sub(by).max(low), high.min(aim + by)]);
        let first = nearest.find(|&first| lengths.is_split([left, right], first, length));
        (body, first.expect("the rule fits"))
    }
}

/// The length of a word drawn with even chances among the alternatives that there is room for.
fn free_length(
    usable: &Usable<'_>,
    lengths: &Lengths,
    root: SymbolId,
    most_growth: u64,
    dice: &mut Dice<'_>,
) -> u64 {
    let allowed = ((FREE_GROWTH as f64 / dice.fraction()) as u64).min(most_growth);
    let (mut room, mut pending) = (allowed, vec![root]);
    for _ in 0..allowed * NODES_PER_LETTER {
        let Some(symbol) = pending.pop().filter(|_| room > 0) else { break };
        if lengths.longest(symbol) > usable.shortest(symbol) {
            let has_room = |rule| usable.excess(symbol, rule) <= room;
            let rule = any_rule(usable.rules_of(symbol), dice, has_room);
            room -= usable.excess(symbol, rule);
            pending.extend(rule.body.children());
        }
    }
    usable.shortest(root) + allowed - room
}

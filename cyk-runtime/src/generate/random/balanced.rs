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
use crate::support::graph::{Component, Components};
use crate::support::int::to_usize;
use crate::tables::{Body, Fact, SymbolId};

/// A child that is left to itself may grow by this much, and by `k` times as much once in `k`.
const FREE_GROWTH: usize = 12;
/// It is given up after this many nodes for each letter of that, as empty subtrees can be huge.
const NODES_PER_LETTER: u64 = 32;

#[derive(Clone)]
pub(super) struct Balanced {
    /// By symbol: how many recursions and loops deep it goes, and whether it is a list.
    ranks: Vec<(usize, bool)>,
    /// By symbol: whether it is a state that can hold any number of rounds.
    loops: Vec<bool>,
}

fn find_loops(usable: &Usable<'_>) -> Vec<bool> {
    let (tables, count) = (usable.letters.tables(), usable.symbol_count());
    let mut earlier = vec![Vec::new(); count];
    for (head, earlier) in (0..).map(SymbolId).zip(&mut earlier) {
        for rule in usable.rules_of(head) {
            let is_state =
                |head| tables.is(head, Fact::Prefix) || tables.is(head, Fact::Repetition);
            if rule.origin.is_some_and(|id| is_state(tables.head(id))) {
                earlier.extend(rule.body.children().next().map(|first| first.0));
            }
        }
    }
    let mut loops = vec![false; count];
    for Component { nodes, is_cyclic } in Components::of(&earlier).iter() {
        let follows_loop = earlier[to_usize(nodes[0])].iter().any(|&first| loops[to_usize(first)]);
        nodes.iter().for_each(|&node| loops[to_usize(node)] = is_cyclic || follows_loop);
    }
    loops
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
        let (mut ranks, loops) = (vec![(0, false); children.len()], find_loops(usable));
        for component in Components::of(&children).iter() {
            let below = component.nodes.iter().flat_map(|&node| &children[to_usize(node)]);
            let depth = below.map(|&child| ranks[to_usize(child)].0).max().unwrap_or(0);
            for &node in component.nodes {
                let is_list = loops[to_usize(node)] || children[to_usize(node)].contains(&node);
                ranks[to_usize(node)] = (depth + usize::from(component.is_cyclic), is_list);
            }
        }
        Self { ranks, loops }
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
        let after_loop = |body: Body| body.children().next().is_some_and(|s| self.loops[s.index()]);
        let goes_on = |rule: Rule| after_loop(rule.body) && fits(rule);
        let must_go_on = self.loops[head.index()]
            && rules.iter().copied().any(goes_on)
            && dice.below(length as usize) >= FREE_GROWTH;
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

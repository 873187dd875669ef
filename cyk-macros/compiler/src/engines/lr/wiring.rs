//! Turns one right side into an automaton with empty edges, much as Thompson's construction does
//! for a regular expression. `positions.rs` then removes the empty edges.
//!
//! Earlier stages have cut the right side into rules of at most two symbols, with *helper* symbols
//! for its groups, its repetitions and its *prefixes* (the first few symbols of a longer rule).
//! This file writes the helpers' rules back in, so that only terminals and the user's nonterminals
//! are left to read. To *write in* a helper is to put a path for each of its rules where it stood.
//!
//! An empty edge may carry a *choice*, which tells the user's action how the right side matched. In
//! a group, the choice is the number of the alternative. A repetition `x*` has a 0 before it and a
//! 1 after each *round*, that is, each match of `x`. Without the empty edges that carry nothing,
//! `S -> 'a' (B | C) 'd'` becomes:
//!
//! ```text
//!                   +--B--> o --choice 0--+
//! start --'a'--> o -+                     +-> o --'d'--> end
//!                   +--C--> o --choice 1--+
//! ```

use std::collections::HashMap;

use cyk_runtime::__private::{Body, Fact, Item, SymbolId, to_u32};

use super::input::LrInput;
use crate::support::steps::{OutOfSteps, Steps};

/// The choice before a repetition. The code of an action reads choices from right to left (see
/// `values/arm.rs`), so it meets this one after all the rounds.
const NO_MORE_ROUNDS: u32 = 0;
/// The choice after each round of a repetition.
const ONE_MORE_ROUND: u32 = 1;

/// A state of the automaton, which is a place between the symbols of the right side.
#[derive(Default)]
pub(super) struct Point {
    /// The symbols that can be read from here, as indices into `Wiring::occurrences`.
    pub(super) occurrences: Vec<u32>,
    /// Each point that is reached without reading, with the choice that is made on the way.
    pub(super) empty_edges: Vec<(usize, Option<u32>)>,
}

/// An edge that reads a terminal or one of the user's nonterminals.
pub(super) struct Occurrence {
    pub(super) item: Item,
    /// The point that the edge leads to.
    pub(super) after: usize,
}

/// A group or a repetition whose rules are still to be written in between two points.
struct PendingHelper {
    symbol: SymbolId,
    from: usize,
    to: usize,
}

/// The part that is being written in: the right side itself, one group or one repetition.
struct Fragment {
    /// The point at which all of its rules begin.
    start: usize,
    is_repetition: bool,
    /// The point after each of its prefixes. A repetition counts as a prefix of itself, which turns
    /// its left recursion into a loop: in `R -> () | R x`, the `x` leads from the point after `R`
    /// back to that point.
    after_prefixes: HashMap<SymbolId, usize>,
    /// The rules that are still to be written in, each with the point at which it ends.
    bodies: Vec<(Body, usize)>,
}

impl Fragment {
    fn new(start: usize, is_repetition: bool) -> Self {
        Self { start, is_repetition, after_prefixes: HashMap::new(), bodies: Vec::new() }
    }
}

/// One right side as an automaton with empty edges.
pub(super) struct Wiring<'a> {
    input: LrInput<'a>,
    pub(super) points: Vec<Point>,
    pub(super) occurrences: Vec<Occurrence>,
    /// Whether any edge carries a choice.
    pub(super) has_choices: bool,
    pending_helpers: Vec<PendingHelper>,
}

impl<'a> Wiring<'a> {
    /// The point before the right side.
    pub(super) const START: usize = 0;
    /// The point after the right side.
    pub(super) const END: usize = 1;
    /// A rough cost of one rule. `positions.rs` charges it in advance for each rule of the grammar,
    /// and a further half is charged each time that a rule is written in.
    pub(super) const STEPS_PER_RULE: usize = 100;

    /// Builds the automaton of `body`. `None` stands for a right side that derives no word, and its
    /// automaton accepts nothing.
    pub(super) fn of(
        input: LrInput<'a>,
        body: Option<Body>,
        steps: &mut Steps,
    ) -> Result<Self, OutOfSteps> {
        let mut wiring = Self {
            input,
            points: vec![Point::default(), Point::default()],
            occurrences: Vec::new(),
            has_choices: false,
            pending_helpers: Vec::new(),
        };
        let mut whole = Fragment::new(Self::START, false);
        if let Some(body) = body {
            whole.bodies.push((body, Self::END));
        }
        wiring.write_in(whole, steps)?;
        while let Some(helper) = wiring.pending_helpers.pop() {
            let fragment = if input.tables.is(helper.symbol, Fact::Repetition) {
                wiring.begin_repetition(&helper)
            } else {
                wiring.begin_group(&helper)
            };
            wiring.write_in(fragment, steps)?;
        }
        Ok(wiring)
    }

    /// Links a repetition to its surroundings, and returns a fragment that holds its rules.
    fn begin_repetition(&mut self, helper: &PendingHelper) -> Fragment {
        let mut fragment = Fragment::new(self.add_point(), true);
        self.link(helper.from, Some(NO_MORE_ROUNDS), fragment.start);
        let after = self.after_prefix(&mut fragment, helper.symbol);
        self.link(after, None, helper.to);
        fragment
    }

    /// Links the end of each alternative of a group to what follows, and returns a fragment that
    /// holds the alternatives.
    fn begin_group(&mut self, helper: &PendingHelper) -> Fragment {
        let input = self.input;
        let mut fragment = Fragment::new(helper.from, false);
        for rule in input.productive_rules(helper.symbol) {
            let end = self.add_point();
            // A group with only one alternative has no choice to report.
            self.link(end, input.tables.choice(rule), helper.to);
            fragment.bodies.push((input.tables.body(rule), end));
        }
        fragment
    }

    fn add_point(&mut self) -> usize {
        self.points.push(Point::default());
        self.points.len() - 1
    }

    /// Adds an empty edge.
    fn link(&mut self, from: usize, choice: Option<u32>, to: usize) {
        self.has_choices |= choice.is_some();
        self.points[from].empty_edges.push((to, choice));
    }

    /// Returns the point after a prefix. If the fragment has not met this prefix before, the
    /// prefix's rules are added to `fragment.bodies`, to end at that point.
    fn after_prefix(&mut self, fragment: &mut Fragment, prefix: SymbolId) -> usize {
        if let Some(&after) = fragment.after_prefixes.get(&prefix) {
            return after;
        }
        let after = self.add_point();
        fragment.after_prefixes.insert(prefix, after);
        for rule in self.input.productive_rules(prefix) {
            fragment.bodies.push((self.input.tables.body(rule), after));
        }
        after
    }

    /// Adds a path for each rule of the fragment.
    fn write_in(&mut self, mut fragment: Fragment, steps: &mut Steps) -> Result<(), OutOfSteps> {
        let tables = self.input.tables;
        while let Some((body, end)) = fragment.bodies.pop() {
            steps.spend(Self::STEPS_PER_RULE / 2)?;
            let mut at = fragment.start;
            if let Body::Terminal(terminal) = body {
                at = self.add_item(&fragment, at, Item::Terminal(terminal));
            }
            for child in body.children() {
                // The second test finds a repetition within its own rules. A prefix only ever
                // stands first, so the jump to the point after it skips nothing.
                if tables.is(child, Fact::Prefix) || fragment.after_prefixes.contains_key(&child) {
                    at = self.after_prefix(&mut fragment, child);
                } else {
                    at = self.add_item(&fragment, at, Item::Symbol(child));
                }
            }
            self.link(at, None, end);
        }
        Ok(())
    }

    /// Adds a path from `from` that reads `item`, and returns the point at its end.
    fn add_item(&mut self, fragment: &Fragment, from: usize, item: Item) -> usize {
        let tables = self.input.tables;
        let after = self.add_point();
        match item {
            Item::Symbol(symbol) if !tables.is_named(symbol) => {
                if tables.is(symbol, Fact::Wrapper) {
                    self.add_occurrence(from, self.wrapped_terminal(symbol), after);
                } else {
                    self.pending_helpers.push(PendingHelper { symbol, from, to: after });
                }
            }
            _ => self.add_occurrence(from, item, after),
        }
        // Each item in a repetition's rules is one round, except for the helper that a negative
        // lookahead `!x` leaves behind, which reads nothing.
        let is_round = fragment.is_repetition
            && !matches!(item, Item::Symbol(symbol) if tables.is(symbol, Fact::Lookahead));
        if !is_round {
            return after;
        }
        let after_round = self.add_point();
        self.link(after, Some(ONE_MORE_ROUND), after_round);
        after_round
    }

    fn add_occurrence(&mut self, from: usize, item: Item, after: usize) {
        self.points[from].occurrences.push(to_u32(self.occurrences.len()));
        self.occurrences.push(Occurrence { item, after });
    }

    /// Returns the terminal of a *wrapper*, which is a helper whose one rule is a single terminal.
    fn wrapped_terminal(&self, wrapper: SymbolId) -> Item {
        let tables = self.input.tables;
        if let Some(rule) = tables.rules_of(wrapper).next()
            && let Body::Terminal(terminal) = tables.body(rule)
        {
            return Item::Terminal(terminal);
        }
        Item::Symbol(wrapper)
    }
}

//! Makes a Glushkov automaton of each right side, with its groups and repetitions inlined.
//!
//! A *position* is one occurrence of a terminal or a nonterminal in a right side. It does the job
//! of the dot in a textbook LR item, standing for "this occurrence has just been read". An edge
//! leads to each position that can come next. The edge carries the *choices* that are made on its
//! way, such as which alternative of a group has matched, or that a round of a repetition has ended
//! (see `wiring.rs`). From those the runtime builds the values of groups and repetitions. So a path
//! through the automaton is one derivation of the right side.
//!
//! ```text
//! S -> 'a' (B | C) 'd';      from    to     choices
//!                            start   'a'
//!                            'a'     B
//!                            'a'     C
//!                            B       'd'    0
//!                            C       'd'    1
//!                            'd'     end
//! ```
//!
//! A choice is a number. For a group, it is the index of the alternative that matched, and lies on
//! the edge that leaves that alternative: 0 after `B`, and 1 after `C`. For a repetition `x*`, a 0
//! marks its start, and a 1 follows each *round*, that is, each match of `x`.
//!
//! This file also numbers the *columns* of the parser's table. There is one for each class of input
//! symbols, then one for the end of the input, and then one for each nonterminal.

use cyk_runtime::__private::{Body, Fact, Item, RuleId, SymbolId, to_u32, to_usize};

use super::input::LrInput;
use super::wiring::{Point, Wiring};
use crate::support::interner::Interner;
use crate::support::steps::{OutOfSteps, Steps};

/// A way to go on from a position, or from the start of a right side.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    /// The next position, or `None` for the end of the right side.
    pub(super) to: Option<u32>,
    /// The choices on the way, as the number of a list in `RightSides::choice_lists`.
    pub(super) choices: u32,
}

/// One occurrence of a terminal or a nonterminal in a right side.
pub(super) struct Position {
    /// The rule that the position is in. It is `None` in the added rule of a [`Root`].
    pub(super) rule: Option<RuleId>,
    /// The columns that match here: the classes of a terminal, or the one column of a nonterminal.
    pub(super) columns: Vec<u32>,
    /// For a nonterminal, its index in `RightSides::nonterminals`.
    pub(super) nonterminal: Option<usize>,
    pub(super) edges: Vec<Edge>,
    /// The number of positions, and so of entries on the parser's stack, from the start of the
    /// right side up to and including this one, if that is the same on every path. In
    /// `'a' 'b'? 'c'`, it is 2 for `'b'` and `None` for `'c'`.
    pub(super) length: Option<u32>,
    /// Whether any edge of the whole right side carries a choice.
    pub(super) has_choices: bool,
}

/// A symbol that the parser reduces to, and that becomes a node of the tree.
pub(super) struct LrNonterminal {
    pub(super) symbol: SymbolId,
    pub(super) is_nullable: bool,
    /// The edges from the start of each of its rules.
    pub(super) start_edges: Vec<(RuleId, Edge)>,
}

/// A symbol at which parsing can begin. It gets an added rule like the textbook's `S' -> S`, at
/// whose end the parser accepts instead of reducing.
pub(super) struct Root {
    pub(super) symbol: SymbolId,
    /// A position that reads nothing, and stands for the start of the added rule.
    pub(super) start: u32,
}

/// The automata of all the rules that the roots reach.
pub(super) struct RightSides {
    pub(super) positions: Vec<Position>,
    pub(super) nonterminals: Vec<LrNonterminal>,
    pub(super) roots: Vec<Root>,
    /// The lists of choices that edges carry, each from right to left, as the runtime reads them
    /// while it walks back over its stack. List 0 is empty.
    pub(super) choice_lists: Interner,
    /// The column for the end of the input, which is also the number of classes.
    pub(super) end_column: u32,
    /// By symbol: its index in `nonterminals`, or `None` if it is not among them.
    nonterminal_numbers: Vec<Option<usize>>,
}

impl RightSides {
    pub(super) fn new(
        input: LrInput<'_>,
        roots: &[SymbolId],
        steps: &mut Steps,
    ) -> Result<Self, OutOfSteps> {
        let tables = input.tables;
        let mut all = Self {
            positions: Vec::new(),
            nonterminals: Vec::new(),
            roots: Vec::new(),
            choice_lists: Interner::default(),
            // `class_lookahead` has an entry for each class, and `facts` one for each symbol.
            end_column: to_u32(tables.class_lookahead.len()),
            nonterminal_numbers: vec![None; tables.facts.len()],
        };
        // Some steps are charged in advance, so that a large grammar is refused at once. `Wiring`
        // charges more each time that it inlines a rule of a group, a repetition or another symbol
        // that the user has not named.
        steps.spend(Wiring::STEPS_PER_RULE * tables.rule_count())?;
        // This gives the empty list the number 0.
        all.choice_lists.intern(&[]);
        for &symbol in roots {
            all.add_root(input, symbol, steps)?;
        }
        // The list of nonterminals grows as their rules mention new ones.
        let mut explored = 0;
        while explored < all.nonterminals.len() {
            for rule in input.productive_rules(all.nonterminals[explored].symbol) {
                for edge in all.add_right_side(input, Some(rule), Some(tables.body(rule)), steps)? {
                    all.nonterminals[explored].start_edges.push((rule, edge));
                }
            }
            explored += 1;
        }
        Ok(all)
    }

    pub(super) fn column_count(&self) -> usize {
        self.lookahead_count() + self.nonterminals.len()
    }

    /// The number of columns that can be lookahead, which are the classes and the end of the input.
    pub(super) fn lookahead_count(&self) -> usize {
        to_usize(self.end_column) + 1
    }

    /// Returns the column of a symbol, which must be one of the `nonterminals`.
    pub(super) fn column_of(&self, symbol: SymbolId) -> u32 {
        self.end_column + 1 + to_u32(self.nonterminal_numbers[symbol.index()].unwrap_or(0))
    }

    /// Adds the rule `S' -> S` for `symbol`. If `symbol` derives no word, the rule never matches.
    fn add_root(
        &mut self,
        input: LrInput<'_>,
        symbol: SymbolId,
        steps: &mut Steps,
    ) -> Result<(), OutOfSteps> {
        let body = if input.productive[symbol.index()] { Some(Body::Unit(symbol)) } else { None };
        let edges = self.add_right_side(input, None, body, steps)?;
        self.roots.push(Root { symbol, start: to_u32(self.positions.len()) });
        self.positions.push(Position {
            rule: None,
            columns: Vec::new(),
            nonterminal: None,
            edges,
            length: None,
            has_choices: false,
        });
        Ok(())
    }

    /// Adds the positions of one right side, and returns the edges from its start. `rule` is `None`
    /// for the rule that is added for a root. A `body` of `None` matches no input, not even the
    /// empty one.
    fn add_right_side(
        &mut self,
        input: LrInput<'_>,
        rule: Option<RuleId>,
        body: Option<Body>,
        steps: &mut Steps,
    ) -> Result<Vec<Edge>, OutOfSteps> {
        let wiring = Wiring::of(input, body, steps)?;
        let first_position = to_u32(self.positions.len());
        for occurrence in &wiring.occurrences {
            let mut nonterminal = None;
            let columns = match occurrence.item {
                Item::Terminal(terminal) => input.tables.terminal_classes.get(terminal.0).to_vec(),
                Item::Symbol(symbol) => {
                    nonterminal = Some(self.nonterminal_number(input, symbol));
                    vec![self.column_of(symbol)]
                }
            };
            steps.spend(columns.len())?;
            let edges = self.edges_from(&wiring, occurrence.after, first_position, steps)?;
            self.positions.push(Position {
                rule,
                columns,
                nonterminal,
                edges,
                length: None,
                has_choices: wiring.has_choices,
            });
        }
        let start_edges = self.edges_from(&wiring, Wiring::START, first_position, steps)?;
        self.set_lengths(&start_edges, first_position);
        Ok(start_edges)
    }

    /// Returns the index of `symbol` in `nonterminals`, where it is added if it is new.
    fn nonterminal_number(&mut self, input: LrInput<'_>, symbol: SymbolId) -> usize {
        if let Some(number) = self.nonterminal_numbers[symbol.index()] {
            return number;
        }
        let number = self.nonterminals.len();
        let is_nullable = input.tables.is(symbol, Fact::Nullable);
        self.nonterminals.push(LrNonterminal { symbol, is_nullable, start_edges: Vec::new() });
        self.nonterminal_numbers[symbol.index()] = Some(number);
        number
    }

    /// Returns an edge for each path that reads nothing, from `start` to a position or to the end.
    /// `start` is a *point*, which is a state of `wiring`, and `first_position` is the number of
    /// the right side's first position. Two paths to one point are two derivations of the same
    /// input, which is enough to make a conflict, so no third is followed.
    fn edges_from(
        &mut self,
        wiring: &Wiring<'_>,
        start: usize,
        first_position: u32,
        steps: &mut Steps,
    ) -> Result<Vec<Edge>, OutOfSteps> {
        let mut edges = Vec::new();
        let mut visits = vec![0_u8; wiring.points.len()];
        // This is a depth-first search, and `path` holds the choices on the way to the current
        // point. A pending point comes with the choice on the edge into it, and with the length
        // that `path` had before that edge.
        let mut path: Vec<u32> = Vec::new();
        let mut pending = vec![(start, None, 0)];
        steps.spend(10 + visits.len() / 256)?;
        while let Some((point, choice, length_before)) = pending.pop() {
            if visits[point] == 2 {
                continue;
            }
            visits[point] += 1;
            path.truncate(length_before);
            if let Some(choice) = choice {
                path.push(choice);
            }
            let Point { occurrences, empty_edges } = &wiring.points[point];
            steps.spend(10 + 4 * occurrences.len())?;
            if point == Wiring::END || !occurrences.is_empty() {
                steps.spend(path.len())?;
                let mut right_to_left = path.clone();
                right_to_left.reverse();
                let (choices, _) = self.choice_lists.intern(&right_to_left);
                for &occurrence in occurrences {
                    edges.push(Edge { to: Some(first_position + occurrence), choices });
                }
                if point == Wiring::END {
                    edges.push(Edge { to: None, choices });
                }
            }
            for &(to, choice) in empty_edges {
                pending.push((to, choice, path.len()));
            }
        }
        Ok(edges)
    }

    /// Sets `Position::length` in the newest right side, which begins at `first_position`.
    fn set_lengths(&mut self, start_edges: &[Edge], first_position: u32) {
        let mut is_reached = vec![false; self.positions.len() - to_usize(first_position)];
        let mut pending = Vec::new();
        for edge in start_edges {
            pending.push((edge.to, Some(1)));
        }
        while let Some((to, length)) = pending.pop() {
            // An edge to the end of the right side has no position to set.
            let Some(to) = to else { continue };
            let position = &mut self.positions[to_usize(to)];
            if !is_reached[to_usize(to - first_position)] {
                is_reached[to_usize(to - first_position)] = true;
                position.length = length;
            } else if position.length.is_some() && position.length != length {
                // Two paths disagree, so the length varies here and at every position after this.
                position.length = None;
            } else {
                continue;
            }
            let next_length = position.length.map(|length| length + 1);
            for edge in &position.edges {
                pending.push((edge.to, next_length));
            }
        }
    }
}

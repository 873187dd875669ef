//! Writes out the rules of all tokens as one nondeterministic automaton.
//!
//! This resembles Thompson's construction, done from the top down. An edge that reads a symbol is
//! replaced with a fresh copy of the symbol's right sides, until only terminals and `!x` are left.
//! That ends because the checks have refused recursive tokens, and a repetition is already a loop
//! in its [`Paths`], the small automaton for one symbol's right sides.
//!
//! ```text
//! #[token] Pair -> Digit Digit;     Digit -> '0'..='9';
//!
//! first   0 -Pair-> 1                                   1 is final for the kind Pair
//! then    0 -Digit-> 3 -Digit-> 2 -empty-> 1
//! last    each edge for Digit becomes an edge for '0'..='9' and some empty edges
//! ```
//!
//! `Nested` is not regular, so only its first depths are written out: see [`super::traps`].

use std::collections::{HashMap, HashSet};

use cyk_runtime::__private::{AlphabetKind, Item, SymbolId, TerminalId, to_u32, to_usize};

use super::checks::nested_not_last;
use super::input::LexerInput;
use super::spotter::Spotter;
use crate::bnf::{Bnf, Paths, Role};
use crate::finite::{Charge, Edge, Ending, Label, LookaheadNfa, Nfa, State};
use crate::model::{Brackets, Terminal};
use crate::support::diagnostic::Diagnostic;
use crate::support::interner::Interner;
use crate::support::steps::{OutOfSteps, Steps};

/// The steps that are charged against `limits::LEXER_STEPS` for replacing one [`PendingEdge`], and
/// likewise for adding one state.
const STEPS_PER_EDGE_OR_STATE: usize = 20;
/// The steps that are charged for each [`Ending`] (see [`TokenNfa::resolve`]).
const STEPS_PER_ENDING: usize = 10;

/// The depths of a `Nested` that the automaton follows itself. Real text is seldom nested more
/// deeply, and each depth multiplies the states of the tokens that overlap with it.
const WRITTEN_DEPTHS: u32 = 2;

/// The automaton for the kinds that have been added.
///
/// Its edges name terminals, since the classes of characters can be computed only once it is known
/// which terminals the tokens use.
pub(super) struct TokenNfa {
    /// By state: its edges and their targets. `Edge::AnyOf` has a position in `terminals`, and
    /// `Edge::Not` has one from `lookaheads`.
    edges: Vec<Vec<(Edge, State)>>,
    /// By state: the kind that ends there, or the number of kinds plus the count that begins there.
    tags: Vec<Option<u32>>,
    kind_count: u32,
    /// The terminals that the tokens use.
    pub(super) terminals: Vec<Terminal>,
    /// By `TerminalId`: its position in `terminals`, if it has one yet.
    terminal_numbers: Vec<Option<u32>>,
    /// One for each different `Nested`.
    pub(super) spotters: Vec<UsedSpotter>,
    pub(super) counts: Vec<Count>,
    /// For each different `!x`: the terminals of `x`, as positions in `terminals`.
    lookaheads: Interner,
}

/// The spotter of a `Nested`, with the position of each of its letters in [`TokenNfa::terminals`].
pub(super) struct UsedSpotter {
    symbol: SymbolId,
    pub(super) spotter: Spotter,
    pub(super) terminals: Vec<u32>,
}

/// A `Nested` at the point where it has gone too deep for the automaton.
#[derive(Clone, Copy)]
pub(super) struct Count {
    /// The kind of the token that ends with it.
    pub(super) kind: u32,
    /// Its position in [`TokenNfa::spotters`].
    pub(super) spotter: u32,
    /// The state of that spotter.
    pub(super) state: u32,
    pub(super) depth: u32,
}

/// An edge that reads an *item* (a terminal or a symbol), and has yet to be replaced with edges of
/// the automaton.
struct PendingEdge {
    from: State,
    item: Item,
    to: State,
}

impl TokenNfa {
    /// Returns an automaton that has just state 0.
    pub(super) fn new(kind_count: usize, bnf: &Bnf) -> Self {
        Self {
            edges: vec![Vec::new()],
            tags: vec![None],
            kind_count: to_u32(kind_count),
            terminals: Vec::new(),
            terminal_numbers: vec![None; bnf.terminals.len()],
            spotters: Vec::new(),
            counts: Vec::new(),
            lookaheads: Interner::default(),
        }
    }

    pub(super) fn add_state(&mut self) -> State {
        self.edges.push(Vec::new());
        self.tags.push(None);
        to_u32(self.edges.len() - 1)
    }

    pub(super) fn connect(&mut self, from: State, edge: Edge, to: State) {
        self.edges[to_usize(from)].push((edge, to));
    }

    /// Adds paths from `start` for all the texts that `symbol` matches, which end as `kind`. The
    /// inner error is for a `!x` whose `x` is not a single character, or a `Nested` that is not
    /// last.
    pub(super) fn add_kind(
        &mut self,
        start: State,
        kind: u32,
        symbol: SymbolId,
        input: LexerInput<'_>,
        steps: &mut Steps,
    ) -> Result<Result<(), Diagnostic>, OutOfSteps> {
        let LexerInput { grammar, bnf, .. } = input;
        let end = self.add_state();
        self.tags[to_usize(end)] = Some(kind);
        let mut after_nested = Vec::new();
        let mut pending = vec![PendingEdge { from: start, item: Item::Symbol(symbol), to: end }];
        while let Some(PendingEdge { from, item, to }) = pending.pop() {
            steps.spend(STEPS_PER_EDGE_OR_STATE)?;
            match item {
                Item::Terminal(terminal) => {
                    let number = self.terminal_number(terminal, bnf);
                    self.connect(from, Edge::AnyOf(number), to);
                }
                Item::Symbol(not) if matches!(bnf.roles[not.index()], Role::Not(_)) => {
                    let number = match bnf.forbidden(not, grammar) {
                        Ok(terminals) => self.lookahead_number(&terminals, bnf),
                        Err(error) => return Ok(Err(error)),
                    };
                    self.connect(from, Edge::Not(number), to);
                }
                Item::Symbol(part) => {
                    if let Some((expr, brackets)) = bnf.nested(part, grammar) {
                        let spotter =
                            self.spotter(part, brackets, grammar.options.alphabet, steps)?;
                        self.add_nested(from, spotter, kind, to, steps)?;
                        after_nested.push((to, expr));
                        continue;
                    }
                    let paths = Paths::of(bnf, part);
                    steps.spend(STEPS_PER_EDGE_OR_STATE * paths.edges.len())?;
                    self.copy_paths(from, &paths, to, &mut pending);
                }
            }
        }
        for (state, expr) in after_nested {
            if self.reads_on(state, steps)? {
                return Ok(Err(nested_not_last(expr)));
            }
        }
        Ok(Ok(()))
    }

    /// Returns the position in `spotters` for the `Nested` that is this symbol.
    fn spotter(
        &mut self,
        symbol: SymbolId,
        brackets: &Brackets,
        alphabet: AlphabetKind,
        steps: &mut Steps,
    ) -> Result<u32, OutOfSteps> {
        steps.spend(self.spotters.len())?;
        if let Some(known) = self.spotters.iter().position(|used| used.symbol == symbol) {
            return Ok(to_u32(known));
        }
        let spotter = Spotter::new(brackets, alphabet, steps)?;
        let first = to_u32(self.terminals.len());
        self.terminals.extend_from_slice(&spotter.letters);
        let terminals = (first..to_u32(self.terminals.len())).collect();
        self.spotters.push(UsedSpotter { symbol, spotter, terminals });
        Ok(to_u32(self.spotters.len() - 1))
    }

    /// Puts `open` after `start`, and then a copy of the spotter for each of the written depths.
    /// Depth 0 is the state `end`, and each way to go deeper leads to a state with a count.
    fn add_nested(
        &mut self,
        start: State,
        spotter: u32,
        kind: u32,
        end: State,
        steps: &mut Steps,
    ) -> Result<(), OutOfSteps> {
        let UsedSpotter { spotter: Spotter { open, moves, .. }, terminals, .. } =
            &self.spotters[to_usize(spotter)];
        let (open, moves, terminals) = (open.clone(), moves.clone(), terminals.clone());
        steps.spend(STEPS_PER_EDGE_OR_STATE * moves.len() * terminals.len())?;
        let mut inside = start;
        for letter in open {
            let next = self.add_state();
            self.connect(inside, Edge::AnyOf(terminals[to_usize(letter)]), next);
            inside = next;
        }
        // This has our state for each depth and state of the spotter that has been reached.
        let mut copies = HashMap::from([((0, 0), end), ((1, 0), inside)]);
        let mut pending = vec![(1, 0, inside)];
        while let Some((depth, state, from)) = pending.pop() {
            if depth > WRITTEN_DEPTHS {
                self.tags[to_usize(from)] = Some(self.kind_count + to_u32(self.counts.len()));
                self.counts.push(Count { kind, spotter, state, depth });
                continue;
            }
            for (&terminal, step) in terminals.iter().zip(&moves[to_usize(state)]) {
                let depth = step.depth_after(depth);
                let to = *copies.entry((depth, step.next)).or_insert_with(|| {
                    let copy = self.add_state();
                    pending.push((depth, step.next, copy));
                    copy
                });
                self.connect(from, Edge::AnyOf(terminal), to);
            }
        }
        Ok(())
    }

    /// Whether a token can do anything after `state` but end.
    fn reads_on(&self, state: State, steps: &mut Steps) -> Result<bool, OutOfSteps> {
        let mut seen = HashSet::from([state]);
        let mut pending = vec![state];
        while let Some(state) = pending.pop() {
            steps.spend(STEPS_PER_EDGE_OR_STATE)?;
            for &(edge, target) in &self.edges[to_usize(state)] {
                if !matches!(edge, Edge::Empty) {
                    return Ok(true);
                }
                if seen.insert(target) {
                    pending.push(target);
                }
            }
        }
        Ok(false)
    }

    fn terminal_number(&mut self, terminal: TerminalId, bnf: &Bnf) -> u32 {
        *self.terminal_numbers[terminal.index()].get_or_insert_with(|| {
            self.terminals.push(bnf.terminals[terminal.index()].clone());
            to_u32(self.terminals.len() - 1)
        })
    }

    fn lookahead_number(&mut self, forbidden: &[TerminalId], bnf: &Bnf) -> u32 {
        let mut numbers = Vec::new();
        for &terminal in forbidden {
            numbers.push(self.terminal_number(terminal, bnf));
        }
        self.lookaheads.intern(&numbers).0
    }

    /// Puts a copy of a symbol's right sides between two states, and leaves its items in `pending`.
    /// The copy can begin in `start` itself, because no edge of `paths` leads back to its start.
    fn copy_paths(
        &mut self,
        start: State,
        paths: &Paths,
        end: State,
        pending: &mut Vec<PendingEdge>,
    ) {
        // By state of `paths`: its copy in this automaton. `paths` starts in its state 0.
        let mut copies = vec![start];
        for _ in 1..paths.edges.len() {
            copies.push(self.add_state());
        }
        for &last in &paths.ends {
            self.connect(copies[last], Edge::Empty, end);
        }
        for (&from, edges) in copies.iter().zip(&paths.edges) {
            for &(item, target) in edges {
                match item {
                    Some(item) => pending.push(PendingEdge { from, item, to: copies[target] }),
                    None => self.connect(from, Edge::Empty, copies[target]),
                }
            }
        }
    }

    /// Returns the automaton over classes of characters and without `!x`, and its *endings*: the
    /// states in which a token can end, each with the classes that may not follow it. The automaton
    /// starts in state 0. The tag of each of its final states is an index into the endings, and the
    /// `tag` of that ending is the kind of token, or stands for a count. `terminal_classes` has the
    /// classes of each of [`Self::terminals`].
    pub(super) fn resolve(
        &self,
        terminal_classes: &[Vec<Label>],
        steps: &mut Steps,
    ) -> Result<(Nfa, Vec<Ending>), OutOfSteps> {
        let forbidden_set = |lookahead: u32| {
            let mut classes = Vec::new();
            for &terminal in self.lookaheads.get(lookahead) {
                classes.extend_from_slice(&terminal_classes[to_usize(terminal)]);
            }
            classes
        };
        let unresolved = LookaheadNfa {
            edges: &self.edges,
            tags: &self.tags,
            read_sets: terminal_classes,
            forbidden_set: &forbidden_set,
            // The lexer takes the longest match, so paths must go on past a final state.
            stops_at_first_end: false,
            // This only decides how the work is counted in `steps`.
            charge: Charge::AtEdges,
        };
        let mut nfa = Nfa::default();
        // The start state is ignored: `nfa` is still empty, so it will be 0.
        let (_, endings) = unresolved.resolve(&mut nfa, steps)?;
        steps.spend(STEPS_PER_ENDING * endings.len())?;
        for (position, ending) in endings.iter().enumerate() {
            nfa.set_tag(ending.state, to_u32(position));
        }
        Ok((nfa, endings))
    }
}

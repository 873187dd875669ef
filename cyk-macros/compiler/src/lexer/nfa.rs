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

use cyk_runtime::__private::{Item, SymbolId, TerminalId, to_u32, to_usize};

use super::input::LexerInput;
use crate::bnf::{Bnf, Paths, Role};
use crate::finite::{Charge, Edge, Ending, Label, LookaheadNfa, Nfa, State};
use crate::model::Terminal;
use crate::support::diagnostic::Diagnostic;
use crate::support::interner::Interner;
use crate::support::steps::{OutOfSteps, Steps};

/// The steps that are charged against `limits::LEXER_STEPS` for replacing one [`PendingEdge`], and
/// likewise for adding one state.
const STEPS_PER_EDGE_OR_STATE: usize = 20;
/// The steps that are charged for each [`Ending`] (see [`TokenNfa::resolve`]).
const STEPS_PER_ENDING: usize = 10;

/// The automaton for the kinds that have been added. Every token begins in state 0.
///
/// Its edges name terminals, since the classes of characters can be computed only once it is known
/// which terminals the tokens use.
pub(super) struct TokenNfa {
    /// By state: its edges and their targets. `Edge::AnyOf` has a number from `used_terminals`, and
    /// `Edge::Not` has one from `lookaheads`.
    edges: Vec<Vec<(Edge, State)>>,
    /// By state: the kind that ends there, if any.
    kind_ending_at: Vec<Option<u32>>,
    /// The terminals that the tokens use, each as a list of one `TerminalId`.
    used_terminals: Interner,
    /// For each different `!x`: the terminals of `x`, as numbers from `used_terminals`.
    lookaheads: Interner,
}

/// An edge that reads an *item* (a terminal or a symbol), and has yet to be replaced with edges of
/// the automaton.
struct PendingEdge {
    from: State,
    item: Item,
    to: State,
}

impl TokenNfa {
    pub(super) fn new() -> Self {
        Self {
            edges: vec![Vec::new()],
            kind_ending_at: vec![None],
            used_terminals: Interner::default(),
            lookaheads: Interner::default(),
        }
    }

    fn add_state(&mut self) -> State {
        self.edges.push(Vec::new());
        self.kind_ending_at.push(None);
        to_u32(self.edges.len() - 1)
    }

    fn connect(&mut self, from: State, edge: Edge, to: State) {
        self.edges[to_usize(from)].push((edge, to));
    }

    /// Adds paths from state 0 for all the texts that `symbol` matches, which end as `kind`. The
    /// inner error is for a `!x` whose `x` is not a single character.
    pub(super) fn add_kind(
        &mut self,
        kind: u32,
        symbol: SymbolId,
        input: LexerInput<'_>,
        steps: &mut Steps,
    ) -> Result<Result<(), Diagnostic>, OutOfSteps> {
        let LexerInput { grammar, bnf, .. } = input;
        let end = self.add_state();
        self.kind_ending_at[to_usize(end)] = Some(kind);
        let mut pending = vec![PendingEdge { from: 0, item: Item::Symbol(symbol), to: end }];
        while let Some(PendingEdge { from, item, to }) = pending.pop() {
            steps.spend(STEPS_PER_EDGE_OR_STATE)?;
            match item {
                Item::Terminal(terminal) => {
                    let number = self.terminal_number(terminal);
                    self.connect(from, Edge::AnyOf(number), to);
                }
                Item::Symbol(not) if matches!(bnf.roles[not.index()], Role::Not(_)) => {
                    let number = match bnf.forbidden(not, grammar) {
                        Ok(terminals) => self.lookahead_number(&terminals),
                        Err(error) => return Ok(Err(error)),
                    };
                    self.connect(from, Edge::Not(number), to);
                }
                Item::Symbol(part) => {
                    let paths = Paths::of(bnf, part);
                    steps.spend(STEPS_PER_EDGE_OR_STATE * paths.edges.len())?;
                    self.copy_paths(from, &paths, to, &mut pending);
                }
            }
        }
        Ok(Ok(()))
    }

    fn terminal_number(&mut self, terminal: TerminalId) -> u32 {
        self.used_terminals.intern(&[terminal.0]).0
    }

    fn lookahead_number(&mut self, forbidden: &[TerminalId]) -> u32 {
        let mut numbers = Vec::new();
        for &terminal in forbidden {
            numbers.push(self.terminal_number(terminal));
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

    /// Returns the terminals that the tokens use.
    pub(super) fn terminals(&self, bnf: &Bnf) -> Vec<Terminal> {
        let mut terminals = Vec::new();
        for number in 0..to_u32(self.used_terminals.len()) {
            let id = self.used_terminals.get(number)[0];
            terminals.push(bnf.terminals[to_usize(id)].clone());
        }
        terminals
    }

    /// Returns the automaton over classes of characters and without `!x`, and its *endings*: the
    /// states in which a token can end, each with the classes that may not follow it. The automaton
    /// starts in state 0. The tag of each of its final states is an index into the endings, and the
    /// `tag` of that ending is the kind of token. `terminal_classes` has the classes of each of
    /// [`Self::terminals`].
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
            tags: &self.kind_ending_at,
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

//! Computes `x - y` and `Until<x>` as finite automata.
//!
//! Each symbol within the operands gets a minimal DFA, built from the DFAs of its parts. That is
//! possible because no operand may be recursive. Both operations are then a subset construction:
//!
//! - `x - y` runs `x` and `y` side by side, and accepts where `x` does and `y` does not.
//! - `Until<x>` is the automaton for `[_]* x`, less the edges that go on after a match.
//!
//! A `!x` at the end of an operand makes a match depend on the next symbol. So while an operation
//! is computed, every word ends with an extra *follower* edge that names what comes next. Below,
//! `<b>` is the follower edge for `b`, `<$>` is for the end of the input, and `<?>` for the others.
//!
//! ```text
//! (['a' | 'b'] !'b') - 'a'
//!
//! kept         a<$>  a<a>        a<?>     b<$>  b<a>  b<?>
//! removed      a<$>  a<a>  a<b>  a<?>
//! difference                              b<$>  b<a>  b<?>     which is 'b' !'b'
//! ```
//!
//! The labels below the number of classes are classes. The labels from there on stand for the
//! different `!x` in the DFA of a symbol, and for the followers in the DFA of an operation.

use std::ops::Range;

use cyk_runtime::__private::{AlphabetKind, Item, SymbolId, TerminalId, to_u32, to_usize};

use super::faults::Fault;
use crate::bnf::{Bnf, Paths, Role};
use crate::finite::{Charge, Dfa, Edge, Label, LookaheadNfa, Nfa, State};
use crate::model::classes::{Classes, partition};
use crate::model::{Grammar, Terminal};
use crate::support::limits;
use crate::support::steps::Steps;

/// The tag, and also the colour, of the words that are wanted.
const KEPT: u32 = 1;
/// The tag of the words of `y` in `x - y`.
const REMOVED: u32 = 2;
/// The tag of the words of `x` in `Until<x>`.
const TERMINATOR: u32 = 3;

/// No character has class 0, so as a follower it stands for the end of the input.
const END_OF_INPUT: Label = 0;

/// The fixed price of a symbol's automaton.
const STEPS_PER_SYMBOL: usize = 100;

/// The result of an operation: a deterministic automaton over classes, which starts in state 0.
pub(super) struct Language {
    /// By state: the class and the target of each edge.
    pub(super) edges: Vec<Vec<(Label, State)>>,
    /// By state: if a word can end there, the classes that may not follow it.
    pub(super) endings: Vec<Option<Vec<Label>>>,
}

/// The automata of the symbols that the operations use.
pub(super) struct Languages {
    /// The classes of characters or bytes, which no terminal within an operand tells apart.
    classes: Classes,
    /// The highest character or byte.
    last_code: u32,
    /// By symbol: its automaton, or the reason why it has none.
    automata: Vec<Result<Dfa, Fault>>,
    /// For each `!x`, in the order of their labels: the classes of `x`.
    forbidden_sets: Vec<Vec<Label>>,
    /// All the operations of a grammar share these.
    steps: Steps,
}

impl Languages {
    /// Divides the alphabet into classes by the terminals of the symbols that are needed.
    pub(super) fn new(bnf: &Bnf, is_needed: &[bool], alphabet: AlphabetKind) -> Self {
        let mut terminals = vec![Terminal::codes(Vec::new()); bnf.terminals.len()];
        for (head, items) in bnf.all_rules() {
            if !is_needed[head.index()] {
                continue;
            }
            for item in items {
                if let Item::Terminal(terminal) = item {
                    terminals[terminal.index()] = bnf.terminals[terminal.index()].clone();
                }
            }
        }
        // Operations on words or tokens are refused later, so any classes will do for those.
        let alphabet = if alphabet == AlphabetKind::Bytes { alphabet } else { AlphabetKind::Text };
        // Class 0 is for the characters that no terminal matches. This leaves it empty.
        terminals.push(Terminal::any(alphabet));
        let classes = partition(alphabet, &terminals, &[]);
        // If the classes are too large, having no steps makes the first operation say so.
        let step_limit = if classes.is_ok() { limits::EXPANSION_STEPS.max } else { 0 };
        Self {
            classes: classes.unwrap_or_default(),
            last_code: Terminal::last_code(alphabet),
            automata: Vec::new(),
            forbidden_sets: Vec::new(),
            steps: Steps::new(step_limit),
        }
    }

    /// Returns the number of classes, which is also the first label that is not a class.
    fn class_count(&self) -> Label {
        to_u32(self.classes.count)
    }

    /// Returns the first and last code of each range in `classes`, which must be ascending.
    pub(super) fn ranges_of(&self, classes: &[Label]) -> Vec<(u32, u32)> {
        let Classes { range_starts, range_classes, .. } = &self.classes;
        let mut ranges = Vec::new();
        for (range, class) in range_classes.iter().enumerate() {
            if classes.binary_search(class).is_ok() {
                let last = range_starts.get(range + 1).map_or(self.last_code, |next| next - 1);
                ranges.push((range_starts[range], last));
            }
        }
        ranges
    }

    /// Records the classes of a terminal in the result of an operation, as that result may be an
    /// operand of another.
    pub(super) fn set_classes(&mut self, terminal: TerminalId, classes: Vec<Label>) {
        let known = &mut self.classes.terminal_classes;
        known.resize(known.len().max(terminal.index() + 1), Vec::new());
        known[terminal.index()] = classes;
    }

    /// Records that a symbol can have no automaton.
    pub(super) fn set_fault(&mut self, symbol: SymbolId, fault: Fault) {
        self.set_automaton(symbol, Err(fault));
    }

    fn set_automaton(&mut self, symbol: SymbolId, automaton: Result<Dfa, Fault>) {
        self.automata.resize(self.automata.len().max(symbol.index() + 1), Err(Fault::Unknown));
        self.automata[symbol.index()] = automaton;
    }

    /// Builds and records a symbol's automaton. The symbols in its rules must have been added.
    pub(super) fn add_symbol(&mut self, symbol: SymbolId, bnf: &Bnf, grammar: &Grammar) {
        let automaton = self.build(symbol, bnf, grammar);
        self.set_automaton(symbol, automaton);
    }

    fn build(&mut self, symbol: SymbolId, bnf: &Bnf, grammar: &Grammar) -> Result<Dfa, Fault> {
        self.steps.spend(STEPS_PER_SYMBOL)?;
        match bnf.roles[symbol.index()] {
            Role::Unknown(_) => Err(Fault::Unknown),
            _ if bnf.nested(symbol, grammar).is_some() => Err(Fault::Nested),
            Role::Not(_) => {
                let terminals = bnf.forbidden(symbol, grammar).map_err(Fault::Lookahead)?;
                Ok(self.build_lookahead(&terminals))
            }
            _ => self.build_from_paths(&Paths::of(bnf, symbol)),
        }
    }

    /// Returns the automaton for a `!x`, which is one edge with a new label.
    fn build_lookahead(&mut self, forbidden: &[TerminalId]) -> Dfa {
        let mut classes = Vec::new();
        for terminal in forbidden {
            classes.extend_from_slice(&self.classes.terminal_classes[terminal.index()]);
        }
        let label = self.class_count() + to_u32(self.forbidden_sets.len());
        self.forbidden_sets.push(classes);
        Dfa { edges: vec![vec![(label, 1)], Vec::new()], colours: vec![0, KEPT] }
    }

    /// Returns the automaton for a symbol's right sides.
    fn build_from_paths(&mut self, paths: &Paths) -> Result<Dfa, Fault> {
        // The first states of the NFA have the same numbers as those of `paths`.
        let mut nfa = Nfa::default();
        for _ in &paths.edges {
            nfa.add_state();
        }
        for &end in &paths.ends {
            nfa.set_tag(to_u32(end), KEPT);
        }
        for (from, edges) in (0..).zip(&paths.edges) {
            for &(item, to) in edges {
                let to = to_u32(to);
                match item {
                    None => nfa.add_empty_edge(from, to),
                    Some(Item::Terminal(terminal)) => {
                        let classes = &self.classes.terminal_classes[terminal.index()];
                        self.steps.spend(classes.len())?;
                        for &class in classes {
                            nfa.add_edge(from, class, to);
                        }
                    }
                    Some(Item::Symbol(part)) => {
                        let part = self.automata[part.index()].as_ref().map_err(Fault::clone)?;
                        nfa.embed(from, part, to, &mut self.steps)?;
                    }
                }
            }
        }
        Ok(nfa.determinize(0, &mut |_| KEPT, &mut self.steps)?)
    }

    /// Computes `kept - removed`.
    pub(super) fn difference(
        &mut self,
        kept: SymbolId,
        removed: SymbolId,
    ) -> Result<Language, Fault> {
        let followers = self.followers(&[kept, removed])?;
        let mut nfa = Nfa::default();
        let start = nfa.add_state();
        self.add_operand(&mut nfa, start, kept, KEPT, followers)?;
        self.add_operand(&mut nfa, start, removed, REMOVED, followers)?;
        let mut removes_a_word = false;
        let mut colour_of = |tags: &[u32]| {
            removes_a_word |= tags == [KEPT, REMOVED];
            if tags == [KEPT] { KEPT } else { 0 }
        };
        let dfa = nfa.determinize(start, &mut colour_of, &mut self.steps)?;
        if !removes_a_word {
            return Err(Fault::RemovesNothing);
        }
        followers.to_language(dfa)
    }

    /// Computes `Until<terminator>`, which reads up to the earliest end of a match.
    pub(super) fn until(&mut self, terminator: SymbolId) -> Result<Language, Fault> {
        let followers = self.followers(&[terminator])?;
        let mut nfa = Nfa::default();
        let start = nfa.add_state();
        for class in 1..self.class_count() {
            nfa.add_edge(start, class, start);
        }
        self.add_operand(&mut nfa, start, terminator, TERMINATOR, followers)?;
        let mut dfa = nfa.determinize(start, &mut |_| KEPT, &mut self.steps)?;
        // If the word can end before a class, it must not go on to read that class.
        for edges in &mut dfa.edges {
            let mut follower_edges = followers.split_off(edges);
            edges.retain(|&(class, _)| !followers.can_end_before(&follower_edges, class));
            edges.append(&mut follower_edges);
        }
        let language = followers.to_language(dfa.trimmed_and_minimal(&mut self.steps)?)?;
        if language.edges[0].is_empty() { Err(Fault::EndsAtOnce) } else { Ok(language) }
    }

    /// Chooses the follower edges for an operation. It fails if an operand has no automaton.
    fn followers(&self, operands: &[SymbolId]) -> Result<Followers, Fault> {
        let class_count = self.class_count();
        let mut looks_ahead = false;
        for operand in operands {
            let dfa = self.automata[operand.index()].as_ref().map_err(Fault::clone)?;
            looks_ahead |= dfa.edges.iter().flatten().any(|&(label, _)| label >= class_count);
        }
        Ok(Followers { class_count, looks_ahead })
    }

    /// Lets each word of the operand, and then a follower edge, lead from `start` to a new state
    /// with the tag.
    fn add_operand(
        &mut self,
        nfa: &mut Nfa,
        start: State,
        operand: SymbolId,
        tag: u32,
        followers: Followers,
    ) -> Result<(), Fault> {
        let end = nfa.add_state();
        nfa.set_tag(end, tag);

        let dfa = self.automata[operand.index()].as_ref().map_err(Fault::clone)?;
        let mut edges = Vec::new();
        let mut tags = Vec::new();
        for (labelled, &colour) in dfa.edges.iter().zip(&dfa.colours) {
            let mut decoded = Vec::with_capacity(labelled.len());
            for &(label, target) in labelled {
                decoded.push(match label.checked_sub(followers.class_count) {
                    Some(forbidden_set) => (Edge::Not(forbidden_set), target),
                    None => (Edge::Class(label), target),
                });
            }
            edges.push(decoded);
            tags.push(if colour == 0 { None } else { Some(tag) });
        }
        let unresolved = LookaheadNfa {
            edges: &edges,
            tags: &tags,
            read_sets: &[],
            forbidden_set: &|set| self.forbidden_sets[to_usize(set)].clone(),
            stops_at_first_end: tag == TERMINATOR,
            charge: Charge::AtStates,
        };
        let (first, endings) = unresolved.resolve(nfa, &mut self.steps)?;

        nfa.add_empty_edge(start, first);
        for ending in &endings {
            for class in followers.classes() {
                if ending.not_before.binary_search(&class).is_err() {
                    nfa.add_edge(ending.state, followers.label(class), end);
                }
            }
        }
        Ok(())
    }
}

/// The labels of the follower edges in one operation.
#[derive(Clone, Copy)]
struct Followers {
    class_count: Label,
    /// Whether an operand has a `!x`. If none has, what follows a word makes no difference, and the
    /// edge for the end of the input stands for all the followers.
    looks_ahead: bool,
}

impl Followers {
    /// Returns the classes that have a follower edge of their own.
    fn classes(self) -> Range<Label> {
        END_OF_INPUT..if self.looks_ahead { self.class_count } else { END_OF_INPUT + 1 }
    }

    /// Returns the label of the edge that says that `class` comes next.
    fn label(self, class: Label) -> Label {
        self.class_count + if self.looks_ahead { class } else { END_OF_INPUT }
    }

    /// Removes the follower edges from the edges of a DFA state, and returns them.
    fn split_off(self, edges: &mut Vec<(Label, State)>) -> Vec<(Label, State)> {
        edges.split_off(edges.partition_point(|&(label, _)| label < self.class_count))
    }

    /// Whether a word can end before `class`, in the state that has these follower edges.
    fn can_end_before(self, follower_edges: &[(Label, State)], class: Label) -> bool {
        follower_edges.binary_search_by_key(&self.label(class), |&(label, _)| label).is_ok()
    }

    /// Turns the follower edges of an operation's DFA into the endings of a [`Language`].
    fn to_language(self, dfa: Dfa) -> Result<Language, Fault> {
        let mut language = Language { edges: dfa.edges, endings: Vec::new() };
        if language.edges[0].is_empty() {
            return Err(Fault::MatchesNothing);
        }
        for edges in &mut language.edges {
            let follower_edges = self.split_off(edges);
            if follower_edges.is_empty() {
                language.endings.push(None);
                continue;
            }
            if !self.can_end_before(&follower_edges, END_OF_INPUT) {
                return Err(Fault::NeedsFollower);
            }
            let mut not_before = Vec::new();
            for class in self.classes() {
                if !self.can_end_before(&follower_edges, class) {
                    not_before.push(class);
                }
            }
            language.endings.push(Some(not_before));
        }
        Ok(language)
    }
}

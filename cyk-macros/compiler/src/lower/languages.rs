//! The languages of symbols that are free of recursion, as automata, and the operations on them.
//!
//! In a symbol's automaton, the labels after the classes stand for its `!x`. An operation resolves
//! those, by letting each word end with a look at the next symbol.

use cyk_runtime::__private::{AlphabetKind, Item, SymbolId, TerminalId, to_u32, to_usize};

use crate::bnf::{Bnf, Paths, Role};
use crate::finite::{Dfa, Label, Nfa, State};
use crate::model::classes::{Classes, partition};
use crate::model::{Grammar, Terminal};
use crate::support::diagnostic::Diagnostic;
use crate::support::interner::Interner;
use crate::support::limits;
use crate::support::steps::{OutOfSteps, Steps};

/// Why a symbol has no automaton.
#[derive(Clone)]
pub(super) enum Fault {
    /// It holds an open parameter, or a mistake that is reported elsewhere.
    Unknown,
    Lookahead(Diagnostic),
    Alphabet,
    Recursion(SymbolId),
    TooLarge,
    RemovesNothing,
    MatchesNothing,
    EndsAtOnce,
    NeedsFollower,
}

impl From<OutOfSteps> for Fault {
    fn from(_: OutOfSteps) -> Self {
        Self::TooLarge
    }
}

/// An automaton over classes, and by state: if a word ends there, the classes that must not follow.
pub(super) type Outcome = (Dfa, Vec<Option<Vec<Label>>>);

const KEPT: u32 = 1;
const REMOVED: u32 = 2;
/// The operand of `Until`.
const END: u32 = 3;

pub(super) struct Languages {
    /// Class 0 has no characters.
    classes: Classes,
    last_code: u32,
    /// By symbol.
    automata: Vec<Result<Dfa, Fault>>,
    /// By label after the classes: those that it forbids.
    forbidden: Vec<Vec<Label>>,
    steps: Steps,
}

impl Languages {
    pub(super) fn new(bnf: &Bnf, is_needed: &[bool], alphabet: AlphabetKind) -> Self {
        let mut terminals = vec![Terminal::codes(Vec::new()); bnf.terminals.len()];
        for (_, items) in bnf.all_rules().filter(|(head, _)| is_needed[head.index()]) {
            for item in items {
                if let Item::Terminal(terminal) = item {
                    terminals[terminal.index()] = bnf.terminals[terminal.index()].clone();
                }
            }
        }
        // Other alphabets are refused, and need no classes.
        let alphabet = if alphabet == AlphabetKind::Bytes { alphabet } else { AlphabetKind::Text };
        terminals.push(Terminal::any(alphabet));
        let classes = partition(alphabet, &terminals, &[]);
        Self {
            steps: Steps::new(if classes.is_ok() { limits::EXPANSION_STEPS.max } else { 0 }),
            classes: classes.unwrap_or_default(),
            last_code: Terminal::last_code(alphabet),
            automata: Vec::new(),
            forbidden: Vec::new(),
        }
    }

    fn count(&self) -> Label {
        to_u32(self.classes.count)
    }

    pub(super) fn ranges_of(&self, classes: &[Label]) -> Vec<(u32, u32)> {
        let Classes { range_starts, range_classes, .. } = &self.classes;
        let lasts = range_starts[1..].iter().map(|next| next - 1).chain([self.last_code]);
        let ranges = range_starts.iter().copied().zip(lasts).zip(range_classes);
        ranges.filter(|(_, class)| classes.binary_search(class).is_ok()).map(|r| r.0).collect()
    }

    /// For a terminal that an operation has made.
    pub(super) fn set_classes(&mut self, terminal: TerminalId, classes: Vec<Label>) {
        let known = &mut self.classes.terminal_classes;
        known.resize(known.len().max(terminal.index() + 1), Vec::new());
        known[terminal.index()] = classes;
    }

    pub(super) fn fail(&mut self, symbol: SymbolId, fault: Fault) {
        self.set(symbol, Err(fault));
    }

    fn set(&mut self, symbol: SymbolId, automaton: Result<Dfa, Fault>) {
        self.automata.resize(self.automata.len().max(symbol.index() + 1), Err(Fault::Unknown));
        self.automata[symbol.index()] = automaton;
    }

    /// Builds the automaton of a symbol, given those of the symbols that it mentions.
    pub(super) fn learn(&mut self, symbol: SymbolId, bnf: &Bnf, grammar: &Grammar) {
        let automaton = self.automaton(symbol, bnf, grammar);
        self.set(symbol, automaton);
    }

    fn automaton(&mut self, symbol: SymbolId, bnf: &Bnf, grammar: &Grammar) -> Result<Dfa, Fault> {
        self.steps.spend(100)?;
        match bnf.roles[symbol.index()] {
            Role::Unknown(_) => return Err(Fault::Unknown),
            Role::Not(_) => {
                let terminals = bnf.forbidden(symbol, grammar).map_err(Fault::Lookahead)?;
                let classes = |t: &TerminalId| self.classes.terminal_classes[t.index()].clone();
                self.forbidden.push(terminals.iter().flat_map(classes).collect());
                let label = self.count() + to_u32(self.forbidden.len() - 1);
                return Ok(Dfa { edges: vec![vec![(label, 1)], Vec::new()], colours: vec![0, 1] });
            }
            _ => {}
        }
        let (paths, mut nfa) = (Paths::of(bnf, symbol), Nfa::default());
        let states: Vec<State> = paths.edges.iter().map(|_| nfa.add_state()).collect();
        paths.ends.iter().for_each(|&end| nfa.set_tag(states[end], KEPT));
        for (&from, edges) in states.iter().zip(&paths.edges) {
            for &(item, to) in edges {
                match item {
                    None => nfa.add_empty_edge(from, states[to]),
                    Some(Item::Terminal(terminal)) => {
                        let classes = &self.classes.terminal_classes[terminal.index()];
                        self.steps.spend(classes.len())?;
                        classes.iter().for_each(|&class| nfa.add_edge(from, class, states[to]));
                    }
                    Some(Item::Symbol(part)) => {
                        let part = self.automata[part.index()].as_ref().map_err(Fault::clone)?;
                        nfa.embed(from, part, states[to], &mut self.steps)?;
                    }
                }
            }
        }
        Ok(nfa.determinize(0, &mut |_| KEPT, &mut self.steps)?)
    }

    pub(super) fn difference(
        &mut self,
        kept: SymbolId,
        removed: SymbolId,
    ) -> Result<Outcome, Fault> {
        let mut nfa = Nfa::default();
        let (start, looks) = (nfa.add_state(), self.looks_ahead(&[kept, removed])?);
        self.add_operand(&mut nfa, (kept, KEPT), looks)?;
        self.add_operand(&mut nfa, (removed, REMOVED), looks)?;
        let mut removes = false;
        let mut colour = |tags: &[u32]| {
            removes |= tags == [KEPT, REMOVED];
            u32::from(tags == [KEPT])
        };
        let dfa = nfa.determinize(start, &mut colour, &mut self.steps)?;
        if removes { self.outcome(dfa, looks) } else { Err(Fault::RemovesNothing) }
    }

    pub(super) fn until(&mut self, end: SymbolId) -> Result<Outcome, Fault> {
        let mut nfa = Nfa::default();
        let (start, looks, count) = (nfa.add_state(), self.looks_ahead(&[end])?, self.count());
        (1..count).for_each(|class| nfa.add_edge(start, class, start));
        self.add_operand(&mut nfa, (end, END), looks)?;
        let mut dfa = nfa.determinize(start, &mut |_| KEPT, &mut self.steps)?;
        for edges in &mut dfa.edges {
            let looks_at = edges.split_off(edges.partition_point(|edge| edge.0 < count));
            let ends_before = |class: Label| match looks {
                true => looks_at.binary_search_by_key(&(count + class), |edge| edge.0).is_ok(),
                false => !looks_at.is_empty(),
            };
            edges.retain(|edge| !ends_before(edge.0));
            edges.extend(looks_at);
        }
        let dfa = dfa.trimmed_and_minimal(&mut self.steps)?;
        let outcome = self.outcome(dfa, looks)?;
        if outcome.0.edges[0].is_empty() { Err(Fault::EndsAtOnce) } else { Ok(outcome) }
    }

    /// Whether any of these has a `!x`.
    fn looks_ahead(&self, operands: &[SymbolId]) -> Result<bool, Fault> {
        let mut looks = false;
        for operand in operands {
            let dfa = self.automata[operand.index()].as_ref().map_err(Fault::clone)?;
            looks |= dfa.edges.iter().flatten().any(|edge| edge.0 >= self.count());
        }
        Ok(looks)
    }

    /// Lets the operand's words lead from state 0 to the tag, each followed by a label: `count` for
    /// the end of the input, or if `looks`, `count + class` for a class that may come next.
    fn add_operand(
        &mut self,
        nfa: &mut Nfa,
        (operand, tag): (SymbolId, u32),
        looks: bool,
    ) -> Result<(), Fault> {
        let (count, end) = (self.count(), nfa.add_state());
        let dfa = self.automata[operand.index()].as_ref().map_err(Fault::clone)?;
        nfa.set_tag(end, tag);
        // A state of the operand, and then the classes that its `!x` so far forbid.
        let mut places = Interner::default();
        let state_of = |place: &[u32], places: &mut Interner, nfa: &mut Nfa| {
            let (number, is_new) = places.intern(place);
            if is_new { nfa.add_state() } else { end + 1 + number }
        };
        let first = state_of(&[0], &mut places, nfa);
        nfa.add_empty_edge(0, first);
        let mut next = 0;
        while to_usize(next) < places.len() {
            let (from, place) = (first + next, places.get(next).to_vec());
            let (state, blocked) = (to_usize(place[0]), &place[1..]);
            let is_allowed = |class: &Label| blocked.binary_search(class).is_err();
            self.steps.spend(10 * (dfa.edges[state].len() + blocked.len()))?;
            // No word that goes on from a certain end can be the first to end.
            let has_ended = tag == END && dfa.colours[state] != 0 && blocked.is_empty();
            for &(label, to) in dfa.edges[state].iter().filter(|_| !has_ended) {
                if let Some(not) = label.checked_sub(count) {
                    let mut place = [&[to], blocked, &self.forbidden[to_usize(not)]].concat();
                    let mut classes = place.split_off(1);
                    classes.sort_unstable();
                    classes.dedup();
                    place.extend(classes);
                    let to = state_of(&place, &mut places, nfa);
                    nfa.add_empty_edge(from, to);
                } else if is_allowed(&label) {
                    let to = state_of(&[to], &mut places, nfa);
                    nfa.add_edge(from, label, to);
                }
            }
            if dfa.colours[state] != 0 {
                let followers = (0..if looks { count } else { 1 }).filter(is_allowed);
                followers.for_each(|class| nfa.add_edge(from, count + class, end));
            }
            next += 1;
        }
        Ok(())
    }

    /// Takes the labels of `add_operand` off again.
    fn outcome(&self, mut dfa: Dfa, looks: bool) -> Result<Outcome, Fault> {
        if dfa.edges[0].is_empty() {
            return Err(Fault::MatchesNothing);
        }
        let (count, mut ends) = (self.count(), Vec::new());
        for edges in &mut dfa.edges {
            let followers = edges.split_off(edges.partition_point(|edge| edge.0 < count));
            let is_blocked = |class: &Label| {
                looks && followers.binary_search_by_key(&(count + class), |edge| edge.0).is_err()
            };
            ends.push(match followers.first() {
                None => None,
                Some(first) if first.0 != count => return Err(Fault::NeedsFollower),
                Some(_) => Some((1..count).filter(is_blocked).collect()),
            });
        }
        Ok((dfa, ends))
    }
}

//! Writes out rules without recursion as one automaton.
//!
//! A `!x` is first an edge of its own. Then each state is paired with the classes that may not
//! come next, which leaves only plain edges.

use cyk_runtime::__private::{Item, SymbolId, TerminalId, to_u32, to_usize};

use super::Subject;
use crate::bnf::{Bnf, Paths, Role};
use crate::finite::{Nfa, State};
use crate::model::Terminal;
use crate::support::diagnostic::Diagnostic;
use crate::support::interner::Interner;
use crate::support::steps::{OutOfSteps, Steps};

/// Terminals are numbered as in `Words::used`.
#[derive(Clone)]
enum Edge {
    Empty,
    Read(u32),
    Not(Vec<u32>),
    /// The end of a word of this root. It leads nowhere.
    Finish(u32),
}

/// The words of some symbols, which are numbered as they are added. State 0 begins them all.
#[derive(Default)]
pub(super) struct Words {
    edges: Vec<Vec<(Edge, State)>>,
    root_count: u32,
    used: Interner,
}

/// What a tag of the NFA means.
pub(super) struct Ending {
    pub(super) root: u32,
    /// The classes before which the word may not end, ascending.
    pub(super) not_before: Vec<u32>,
}

impl Words {
    fn add_state(&mut self) -> State {
        self.edges.push(Vec::new());
        to_u32(self.edges.len() - 1)
    }

    fn connect(&mut self, from: State, edge: Edge, to: State) {
        self.edges[to_usize(from)].push((edge, to));
    }

    pub(super) fn add(
        &mut self,
        root: SymbolId,
        Subject { grammar, bnf, .. }: Subject<'_>,
        steps: &mut Steps,
    ) -> Result<Result<(), Diagnostic>, OutOfSteps> {
        if self.edges.is_empty() {
            self.add_state();
        }
        let end = self.add_state();
        self.connect(end, Edge::Finish(self.root_count), end);
        self.root_count += 1;
        let mut pending = vec![(0, Item::Symbol(root), end)];
        while let Some((from, item, to)) = pending.pop() {
            steps.spend(20)?;
            let edge = match item {
                Item::Terminal(terminal) => Edge::Read(self.number(terminal)),
                Item::Symbol(not) if matches!(bnf.roles[not.index()], Role::Not(_)) => {
                    match bnf.forbidden(not, grammar) {
                        Ok(all) => Edge::Not(all.into_iter().map(|t| self.number(t)).collect()),
                        Err(error) => return Ok(Err(error)),
                    }
                }
                Item::Symbol(symbol) => {
                    self.write_out(bnf, (from, symbol, to), &mut pending, steps)?;
                    continue;
                }
            };
            self.connect(from, edge, to);
        }
        Ok(Ok(()))
    }

    fn number(&mut self, terminal: TerminalId) -> u32 {
        self.used.intern(&[terminal.0]).0
    }

    fn write_out(
        &mut self,
        bnf: &Bnf,
        (start, symbol, end): (State, SymbolId, State),
        pending: &mut Vec<(State, Item, State)>,
        steps: &mut Steps,
    ) -> Result<(), OutOfSteps> {
        let paths = Paths::of(bnf, symbol);
        steps.spend(20 * paths.edges.len())?;
        let mut states = vec![start];
        states.extend(paths.edges[1..].iter().map(|_| self.add_state()));
        paths.ends.iter().for_each(|&last| self.connect(states[last], Edge::Empty, end));
        for (&from, edges) in states.iter().zip(&paths.edges) {
            for &(item, to) in edges {
                match item {
                    Some(item) => pending.push((from, item, states[to])),
                    None => self.connect(from, Edge::Empty, states[to]),
                }
            }
        }
        Ok(())
    }

    /// Those that the words use.
    pub(super) fn terminals(&self, bnf: &Bnf) -> Vec<Terminal> {
        let terminal = |number| bnf.terminals[to_usize(self.used.get(number)[0])].clone();
        (0..to_u32(self.used.len())).map(terminal).collect()
    }

    /// The automaton, which starts in state 0, and the meaning of each of its tags. `classes` has
    /// those of each of the [`terminals`](Self::terminals).
    pub(super) fn nfa(
        &self,
        classes: &[Vec<u32>],
        steps: &mut Steps,
    ) -> Result<(Nfa, Vec<Ending>), OutOfSteps> {
        let (mut nfa, mut endings) = (Nfa::default(), Vec::new());
        let (mut pairs, mut bans) = (Interner::default(), Interner::default());
        let free = bans.intern(&[]).0;
        pairs.intern(&[0, free]);
        nfa.add_state();
        let mut from = 0;
        while to_usize(from) < pairs.len() {
            let &[state, ban] = pairs.get(from) else { break };
            for (edge, target) in self.edges.get(to_usize(state)).into_iter().flatten() {
                steps.spend(10)?;
                let mut state_of = |ban, nfa: &mut Nfa| match pairs.intern(&[*target, ban]) {
                    (_, true) => nfa.add_state(),
                    (known, false) => known,
                };
                match edge {
                    Edge::Empty => {
                        let to = state_of(ban, &mut nfa);
                        nfa.add_empty_edge(from, to);
                    }
                    &Edge::Read(terminal) => {
                        steps.spend(classes[to_usize(terminal)].len())?;
                        let (to, banned) = (state_of(free, &mut nfa), bans.get(ban));
                        for class in &classes[to_usize(terminal)] {
                            if banned.is_empty() || banned.binary_search(class).is_err() {
                                nfa.add_edge(from, *class, to);
                            }
                        }
                    }
                    Edge::Not(terminals) => {
                        let mut banned = bans.get(ban).to_vec();
                        banned.extend(terminals.iter().flat_map(|&t| &classes[to_usize(t)]));
                        steps.spend(banned.len())?;
                        banned.sort_unstable();
                        banned.dedup();
                        let to = state_of(bans.intern(&banned).0, &mut nfa);
                        nfa.add_empty_edge(from, to);
                    }
                    &Edge::Finish(root) => {
                        nfa.set_tag(from, to_u32(endings.len()));
                        endings.push(Ending { root, not_before: bans.get(ban).to_vec() });
                    }
                }
            }
            from += 1;
        }
        Ok((nfa, endings))
    }
}

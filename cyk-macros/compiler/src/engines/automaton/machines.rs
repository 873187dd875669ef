//! Gives each rule a minimal DFA over classes and calls.
//!
//! Every rule is inlined but enough to break each cycle. Left recursion needs no call: the symbols
//! that can begin each other are states of one automaton, so `A -> A x | y` is `y x*`.

use std::collections::HashMap;

use cyk_runtime::__private::{Components, Item, SymbolId, to_u32, to_usize};

use super::{Obstacle, Subject};
use crate::bnf::{Role, symbols_in};
use crate::finite::{Dfa, Label, Nfa, State};
use crate::support::steps::{OutOfSteps, Steps};

/// The rules that make one symbol's automaton.
struct Family {
    /// The symbol, its prefixes, and whatever is left-recursive with it. Each is the state in
    /// which it has just been read.
    members: Vec<SymbolId>,
    /// The other symbols in their rules.
    operands: Vec<SymbolId>,
}

#[derive(Default)]
struct Machine {
    family: Option<Family>,
    is_open: bool,
    /// Whether it is called, and not inlined.
    is_called: bool,
    dfa: Option<Dfa>,
}

pub(super) struct Machines<'a> {
    subject: Subject<'a>,
    /// By symbol: its component among left corners.
    corner_of: Vec<usize>,
    machines: Vec<Machine>,
}

impl<'a> Machines<'a> {
    pub(super) fn new(subject: Subject<'a>) -> Self {
        let bnf = subject.bnf;
        let mut corner_of = vec![0; bnf.rules.len()];
        let corners = Components::of(&bnf.graph(|items| symbols_in(&items[..items.len().min(1)])));
        for (number, component) in corners.iter().enumerate() {
            component.nodes.iter().for_each(|&node| corner_of[to_usize(node)] = number);
        }
        Self { subject, corner_of, machines: bnf.symbols().map(|_| Machine::default()).collect() }
    }

    /// The symbol that an edge with this label calls, if it is a call.
    pub(super) fn callee(&self, label: Label) -> Option<SymbolId> {
        label.checked_sub(self.subject.column_count()).map(SymbolId)
    }

    /// For a symbol that `build` has reached.
    pub(super) fn dfa(&self, symbol: SymbolId) -> Option<&Dfa> {
        self.machines[symbol.index()].dfa.as_ref()
    }

    /// Makes the automata of `root` and of all that it uses.
    pub(super) fn build(&mut self, root: SymbolId, steps: &mut Steps) -> Result<(), Obstacle> {
        let order = self.plan(root, steps).map_err(|_| Obstacle::TooLarge(root));
        self.machines.iter_mut().for_each(|machine| machine.is_open = false);
        for symbol in order? {
            let dfa = self.determinize(symbol, steps).map_err(|_| Obstacle::TooLarge(symbol))?;
            self.machines[symbol.index()].dfa = Some(dfa);
        }
        Ok(())
    }

    /// The symbols still to be made, each after those that it inlines. A symbol that is met while
    /// it is open breaks a cycle.
    fn plan(&mut self, root: SymbolId, steps: &mut Steps) -> Result<Vec<SymbolId>, OutOfSteps> {
        let (mut order, mut pending) = (Vec::new(), vec![(root, false)]);
        let mut is_planned = vec![false; self.machines.len()];
        steps.spend(self.machines.len() / 2)?;
        while let Some((symbol, is_leaving)) = pending.pop() {
            if is_leaving {
                self.machines[symbol.index()].is_open = false;
                order.push(symbol);
            } else if std::mem::replace(&mut is_planned[symbol.index()], true) {
                let machine = &mut self.machines[symbol.index()];
                machine.is_called |= machine.is_open;
            } else {
                let family = match self.machines[symbol.index()].family.take() {
                    Some(family) => family,
                    None => self.family(symbol, steps)?,
                };
                steps.spend(4 * family.operands.len())?;
                let machine = &mut self.machines[symbol.index()];
                // One that is made already may call one that ran out of steps.
                if machine.dfa.is_none() {
                    machine.is_open = true;
                    pending.push((symbol, true));
                }
                pending.extend(family.operands.iter().rev().map(|&operand| (operand, false)));
                machine.family = Some(family);
            }
        }
        Ok(order)
    }

    fn is_member(&self, symbol: SymbolId, of: SymbolId) -> bool {
        matches!(self.subject.bnf.roles[symbol.index()], Role::Prefix(_))
            || self.corner_of[symbol.index()] == self.corner_of[of.index()]
    }

    fn family(&self, symbol: SymbolId, steps: &mut Steps) -> Result<Family, OutOfSteps> {
        let bnf = self.subject.bnf;
        let mut family = Family { members: vec![symbol], operands: Vec::new() };
        let mut is_listed = vec![[false; 2]; bnf.rules.len()];
        is_listed[symbol.index()][1] = true;
        let mut explored = 0;
        while let Some(&member) = family.members.get(explored) {
            steps.spend(12 * bnf.rules[member.index()].len())?;
            for (place, item) in bnf.rules[member.index()].iter().flat_map(|r| r.iter().enumerate())
            {
                let Item::Symbol(used) = self.unwrapped(*item) else { continue };
                let is_member = place == 0 && self.is_member(used, symbol);
                if !std::mem::replace(&mut is_listed[used.index()][usize::from(is_member)], true) {
                    if is_member { &mut family.members } else { &mut family.operands }.push(used);
                }
            }
            explored += 1;
        }
        Ok(family)
    }

    fn unwrapped(&self, item: Item) -> Item {
        match item {
            Item::Symbol(symbol) if self.subject.bnf.roles[symbol.index()] == Role::Wrapper => {
                self.subject.bnf.rules[symbol.index()][0][0]
            }
            _ => item,
        }
    }

    fn determinize(&self, symbol: SymbolId, steps: &mut Steps) -> Result<Dfa, OutOfSteps> {
        let members = self.machines[symbol.index()].family.iter().flat_map(|f| &f.members);
        let mut nfa = Nfa::default();
        let start = nfa.add_state();
        // By what has been read from the start.
        let mut states: HashMap<Item, State> =
            members.clone().map(|&member| (Item::Symbol(member), nfa.add_state())).collect();
        nfa.set_tag(states[&Item::Symbol(symbol)], 1);
        for &member in members {
            let to = states[&Item::Symbol(member)];
            let has_words = !self.subject.bnf.rules[member.index()].is_empty();
            if let Some(label) = self.subject.labels[member.index()].filter(|_| has_words) {
                nfa.add_edge(start, to_u32(self.subject.class_count) + label, to);
            }
            for items in &self.subject.bnf.rules[member.index()] {
                steps.spend(30)?;
                let Some(&first) = items.first() else { continue };
                let from = match states.get(&first) {
                    Some(&known) => known,
                    None => {
                        let after = nfa.add_state();
                        self.wire(&mut nfa, (start, first, after), steps)?;
                        *states.entry(first).or_insert(after)
                    }
                };
                match items.get(1) {
                    Some(&second) => self.wire(&mut nfa, (from, second, to), steps)?,
                    None => nfa.add_empty_edge(from, to),
                }
            }
        }
        nfa.determinize(start, &mut |_| 1, steps)
    }

    fn wire(
        &self,
        nfa: &mut Nfa,
        (from, item, to): (State, Item, State),
        steps: &mut Steps,
    ) -> Result<(), OutOfSteps> {
        match self.unwrapped(item) {
            Item::Terminal(terminal) => {
                let classes = self.subject.terminal_classes.get(terminal.0);
                steps.spend(classes.len())?;
                classes.iter().for_each(|&class| nfa.add_edge(from, class, to));
            }
            Item::Symbol(symbol) => match &self.machines[symbol.index()] {
                Machine { is_called: false, dfa: Some(dfa), .. } => {
                    nfa.embed(from, dfa, to, steps)?
                }
                _ => nfa.add_edge(from, self.subject.column_count() + symbol.0, to),
            },
        }
        Ok(())
    }
}

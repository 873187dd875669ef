//! Gives each symbol a *machine*: a minimal DFA whose edges read a class of input symbols or call
//! another machine. Together they form a recursive transition network.
//!
//! A call may cost the runtime a push and a pop, so each symbol is inlined where it is used, except
//! for enough symbols to break every cycle. Left recursion needs no call at all. Symbols that can
//! begin one another become states of one automaton, each meaning "this symbol has just been read",
//! as in the textbook's automaton for a left-linear grammar.
//!
//! ```text
//! A -> A 'x' | 'y';        start --'y'--> A --'x'--> A, which is 'y' 'x'*
//! S -> '(' S ')' | 'x';    start --'('--> o --call S--> o --')'--> S, and start --'x'--> S
//! ```

use std::collections::HashMap;

use cyk_runtime::__private::{Components, Item, SymbolId, to_u32, to_usize};

use super::input::{AutomatonInput, Obstacle};
use crate::bnf::{Role, symbols_in};
use crate::finite::{Dfa, Label, Nfa, State};
use crate::support::steps::{OutOfSteps, Steps};

/// The tag of an NFA's final state, and the mark in `Dfa::colours` of a machine's final states.
const FINAL: u32 = 1;

/// The symbols from which one symbol's machine is made.
struct Family {
    /// The symbols that become states: the symbol itself, those that are left-recursive with it,
    /// and the helpers for the first few symbols of their rules.
    members: Vec<SymbolId>,
    /// The symbols in the members' rules that are inlined or called.
    operands: Vec<SymbolId>,
}

/// What is known so far of one symbol's machine.
#[derive(Default)]
struct Machine {
    family: Option<Family>,
    /// Whether the symbol is on the path of the depth-first search in `Machines::plan`.
    is_on_path: bool,
    /// Whether other machines call this one instead of inlining it.
    is_called: bool,
    dfa: Option<Dfa>,
}

/// A task of the depth-first search in `Machines::plan`.
enum Visit {
    Enter(SymbolId),
    Leave(SymbolId),
}

/// The machines of a grammar, which are built as they are needed.
pub(super) struct Machines<'a> {
    input: AutomatonInput<'a>,
    /// By symbol: its strongly connected component in the graph of first symbols. Two symbols share
    /// a component if each can begin with the other, so that they are left-recursive together.
    left_component: Vec<usize>,
    /// By symbol: its machine.
    machines: Vec<Machine>,
}

impl<'a> Machines<'a> {
    pub(super) fn new(input: AutomatonInput<'a>) -> Self {
        let bnf = input.bnf;
        let first_symbols = bnf.graph(|items| symbols_in(&items[..items.len().min(1)]));
        let mut left_component = vec![0; bnf.rules.len()];
        for (number, component) in Components::of(&first_symbols).iter().enumerate() {
            for &symbol in component.nodes {
                left_component[to_usize(symbol)] = number;
            }
        }
        let mut machines = Vec::new();
        for _ in &bnf.rules {
            machines.push(Machine::default());
        }
        Self { input, left_component, machines }
    }

    /// Returns the symbol that an edge with this label calls, if the edge is a call.
    pub(super) fn callee(&self, label: Label) -> Option<SymbolId> {
        label.checked_sub(self.input.column_count()).map(SymbolId)
    }

    /// Returns a symbol's machine, if `build` has made it.
    pub(super) fn dfa(&self, symbol: SymbolId) -> Option<&Dfa> {
        self.machines[symbol.index()].dfa.as_ref()
    }

    /// Makes the machines of `root` and of all the symbols that it uses.
    pub(super) fn build(&mut self, root: SymbolId, steps: &mut Steps) -> Result<(), Obstacle> {
        let Ok(order) = self.plan(root, steps) else {
            for machine in &mut self.machines {
                machine.is_on_path = false;
            }
            return Err(Obstacle::OutOfSteps(root));
        };
        for symbol in order {
            let Ok(dfa) = self.determinize(symbol, steps) else {
                return Err(Obstacle::OutOfSteps(symbol));
            };
            self.machines[symbol.index()].dfa = Some(dfa);
        }
        Ok(())
    }

    /// Returns the symbols whose machines are still to be made, each after those that it inlines.
    /// A symbol that the search finds below itself is marked as called, which breaks that cycle.
    fn plan(&mut self, root: SymbolId, steps: &mut Steps) -> Result<Vec<SymbolId>, OutOfSteps> {
        let mut order = Vec::new();
        let mut pending = vec![Visit::Enter(root)];
        let mut is_seen = vec![false; self.machines.len()];
        steps.spend(self.machines.len() / 32)?;
        while let Some(visit) = pending.pop() {
            match visit {
                Visit::Leave(symbol) => {
                    self.machines[symbol.index()].is_on_path = false;
                    order.push(symbol);
                }
                Visit::Enter(symbol) if is_seen[symbol.index()] => {
                    let machine = &mut self.machines[symbol.index()];
                    machine.is_called |= machine.is_on_path;
                }
                Visit::Enter(symbol) => {
                    is_seen[symbol.index()] = true;
                    let family = match self.machines[symbol.index()].family.take() {
                        Some(family) => family,
                        None => self.family(symbol, steps)?,
                    };
                    steps.spend(4 * family.operands.len())?;
                    let machine = &mut self.machines[symbol.index()];
                    if machine.dfa.is_none() {
                        machine.is_on_path = true;
                        pending.push(Visit::Leave(symbol));
                    }
                    // Even a finished machine may call one for which the steps ran out.
                    for &operand in family.operands.iter().rev() {
                        pending.push(Visit::Enter(operand));
                    }
                    machine.family = Some(family);
                }
            }
        }
        Ok(order)
    }

    /// Whether `first`, as the first symbol of a rule, becomes a state in the machine of `owner`.
    fn becomes_state(&self, first: SymbolId, owner: SymbolId) -> bool {
        matches!(self.input.bnf.roles[first.index()], Role::Prefix(_))
            || self.left_component[first.index()] == self.left_component[owner.index()]
    }

    fn family(&self, symbol: SymbolId, steps: &mut Steps) -> Result<Family, OutOfSteps> {
        let bnf = self.input.bnf;
        let mut family = Family { members: vec![symbol], operands: Vec::new() };
        let mut is_member = vec![false; bnf.rules.len()];
        let mut is_operand = vec![false; bnf.rules.len()];
        is_member[symbol.index()] = true;
        let mut explored = 0;
        while let Some(&member) = family.members.get(explored) {
            steps.spend(12 * bnf.rules[member.index()].len())?;
            for items in &bnf.rules[member.index()] {
                for (place, &item) in items.iter().enumerate() {
                    let Item::Symbol(used) = self.unwrapped(item) else { continue };
                    if place == 0 && self.becomes_state(used, symbol) {
                        if !is_member[used.index()] {
                            is_member[used.index()] = true;
                            family.members.push(used);
                        }
                    } else if !is_operand[used.index()] {
                        is_operand[used.index()] = true;
                        family.operands.push(used);
                    }
                }
            }
            explored += 1;
        }
        Ok(family)
    }

    /// Replaces a helper that only stands for one terminal by that terminal.
    fn unwrapped(&self, item: Item) -> Item {
        match item {
            Item::Symbol(symbol) if self.input.bnf.roles[symbol.index()] == Role::Wrapper => {
                self.input.bnf.rules[symbol.index()][0][0]
            }
            _ => item,
        }
    }

    /// Makes the machine of a symbol that `plan` has listed, by way of an NFA.
    fn determinize(&self, symbol: SymbolId, steps: &mut Steps) -> Result<Dfa, OutOfSteps> {
        let members: &[SymbolId] = match &self.machines[symbol.index()].family {
            Some(family) => &family.members,
            None => &[],
        };
        let mut nfa = Nfa::default();
        let start = nfa.add_state();
        // By item: the state in which just that item has been read from the start.
        let mut state_after: HashMap<Item, State> = HashMap::new();
        for &member in members {
            state_after.insert(Item::Symbol(member), nfa.add_state());
        }
        nfa.set_tag(state_after[&Item::Symbol(symbol)], FINAL);
        for &member in members {
            let to = state_after[&Item::Symbol(member)];
            let rules = &self.input.bnf.rules[member.index()];
            // An edge with the member's `#[expected]` label shows where the member can begin.
            if let Some(label) = self.input.labels[member.index()]
                && !rules.is_empty()
            {
                nfa.add_edge(start, to_u32(self.input.class_count) + label, to);
            }
            for items in rules {
                steps.spend(30)?;
                let Some(&first) = items.first() else { continue };
                let after_first = match state_after.get(&first) {
                    Some(&known) => known,
                    None => {
                        let after = nfa.add_state();
                        self.add_path(&mut nfa, start, first, after, steps)?;
                        state_after.insert(first, after);
                        after
                    }
                };
                match items.get(1) {
                    Some(&second) => self.add_path(&mut nfa, after_first, second, to, steps)?,
                    None => nfa.add_empty_edge(after_first, to),
                }
            }
        }
        nfa.determinize(start, &mut |_| FINAL, steps)
    }

    /// Adds a path that reads `item`: edges for its classes, a copy of its machine, or a call.
    fn add_path(
        &self,
        nfa: &mut Nfa,
        from: State,
        item: Item,
        to: State,
        steps: &mut Steps,
    ) -> Result<(), OutOfSteps> {
        match self.unwrapped(item) {
            Item::Terminal(terminal) => {
                let classes = self.input.tables.terminal_classes.get(terminal.0);
                steps.spend(classes.len())?;
                for &class in classes {
                    nfa.add_edge(from, class, to);
                }
            }
            Item::Symbol(symbol) => match &self.machines[symbol.index()] {
                Machine { is_called: false, dfa: Some(dfa), .. } => {
                    nfa.embed(from, dfa, to, steps)?;
                }
                _ => nfa.add_edge(from, self.input.column_count() + symbol.0, to),
            },
        }
        Ok(())
    }
}

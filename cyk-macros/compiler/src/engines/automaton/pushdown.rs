//! Joins the symbols' machines, which are DFAs that call one another, into one deterministic
//! automaton with a stack. It is a subset construction over call stacks, after Herman's relational
//! parsing (PLDI 2020). It follows every reading of the input at once, so ambiguity does no harm.
//!
//! A *thread* is the top part of one possible call stack, and a state is a set of threads. The
//! lower parts are kept on the runtime's stack, in *frames*. A frame has a numbered *slot* for each
//! set of lower parts, and a thread names the slot of the topmost frame that lies beneath it.
//!
//! A thread's *cut* is its topmost entry that cannot return without reading more. The next input
//! symbol can touch nothing below the cut. Each state does one of three things:
//!
//! - If some thread has no cut, the state **pops** a frame and joins the parts again.
//! - If all threads have something below their cuts and one may nest further, it **pushes** those
//!   lower parts as a frame.
//! - Otherwise it **reads** a symbol, which advances every thread.
//!
//! The machine of `S -> '(' S ')' | 'x'` is `0 --'('--> 1 --call S--> 2 --')'--> 3`, with
//! `0 --'x'--> 3`. Each state then has one thread, in which `B` is the bottom of every stack:
//!
//! ```text
//! thread   frames   on the input ((x))
//! B 0               reads (
//! B 1               calls S, and reads (
//! B 2 1             pushes
//! 1        B 2      calls S, reads x, and returns
//! 2        B 2      reads ), and returns
//! empty    B 2      pops
//! B 2               reads ), and returns
//! B                 accepts
//! ```

use std::mem;

use cyk_runtime::__private::{SymbolId, to_u32, to_usize};

use super::input::{AutomatonInput, Obstacle};
use super::machines::Machines;
use crate::finite::{Dfa, Label, State, group_by_label};
use crate::support::interner::Interner;
use crate::support::limits;
use crate::support::steps::{OutOfSteps, Steps};

/// What a state of the automaton does. A [`Dfa`] holds this as a number in its `colours`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum StateKind {
    Reads,
    /// The state reads, and the input may also end here.
    Accepts,
    Pushes,
    Pops,
}

impl StateKind {
    /// Whether a state with this number for its kind reads, as opposed to pushing or popping.
    pub(super) fn reads_input(kind: u32) -> bool {
        kind == Self::Reads as u32 || kind == Self::Accepts as u32
    }
}

/// A state of one symbol's machine. Call stacks are lists of the numbers of these.
struct MachineState {
    symbol: SymbolId,
    /// Each label that can be read, with the machine state after it.
    reads: Vec<(Label, u32)>,
    /// Each symbol that can be called, with the machine state to return to.
    calls: Vec<(SymbolId, u32)>,
    is_final: bool,
    /// Whether the machine can still make a call, from here or from a later state.
    may_nest: bool,
}

/// The machine state under every call stack. It is not final, so the outermost level never pops.
const BOTTOM: u32 = 0;

/// What a state does.
#[derive(Clone)]
struct Behaviour {
    kind: StateKind,
    /// A push has one edge, whose label is its frame. The edges of pops are in `Levels::returns`.
    edges: Vec<(Label, State)>,
}

/// A push that enters some level.
#[derive(Clone, Copy)]
struct Push {
    /// The level in which the push is made, and to which the matching pop comes back.
    outer_level: State,
    frame: u32,
}

/// Records which states can pop which frames, so that no other pops are built. A *level* is the
/// stretch between a push and its pop, and is named by the state that the push leads to.
#[derive(Clone, Default)]
struct Levels {
    /// Each `[level, state]` that has been explored.
    visited: Interner,
    /// By level: the pushes that enter it.
    pushes: Vec<Vec<Push>>,
    /// By level: the states in it that pop.
    exits: Vec<Vec<State>>,
    /// Each `[state, frame]` such that the state can pop the frame.
    pops: Interner,
    /// By number in `pops`: the state that pops, the frame, and the state afterwards.
    returns: Vec<(State, u32, State)>,
}

/// Why the exploration from a root was given up.
enum Failure {
    OutOfSteps,
    /// A thread has grown too long, with these symbols in its upper half.
    Nesting(Vec<SymbolId>),
}

impl From<OutOfSteps> for Failure {
    fn from(_: OutOfSteps) -> Self {
        Self::OutOfSteps
    }
}

/// The automaton while it is being built.
pub(super) struct Pushdown<'a> {
    input: AutomatonInput<'a>,
    machines: Machines<'a>,
    /// The states of all machines in use, one machine after another.
    machine_states: Vec<MachineState>,
    /// By symbol: the number of its machine's first state.
    machine_starts: Vec<Option<u32>>,
    /// Each thread is its slot, followed by its machine states from the lowest up.
    threads: Interner,
    /// By thread, once needed: each label that it can read, with the thread afterwards.
    moves: Vec<Option<Vec<(Label, u32)>>>,
    /// Each state is a list of threads, in ascending order.
    states: Interner,
    /// Each frame has a set of lower parts for each slot. The sets are numbered in `states`.
    frames: Interner,
    /// By state: what it does, once it is explored.
    behaviours: Vec<Option<Behaviour>>,
    levels: Levels,
    /// Working memory for `read_edges`, whose lists are empty between calls.
    threads_by_label: Vec<Vec<u32>>,
}

impl<'a> Pushdown<'a> {
    pub(super) fn new(input: AutomatonInput<'a>) -> Self {
        let bottom = MachineState {
            symbol: input.bnf.new_start,
            reads: Vec::new(),
            calls: Vec::new(),
            is_final: false,
            may_nest: false,
        };
        Self {
            input,
            machines: Machines::new(input),
            machine_states: vec![bottom],
            machine_starts: vec![None; input.bnf.rules.len()],
            threads: Interner::default(),
            moves: Vec::new(),
            states: Interner::default(),
            frames: Interner::default(),
            behaviours: Vec::new(),
            levels: Levels::default(),
            threads_by_label: Vec::new(),
        }
    }

    /// Returns the state from which the words of `root` are read, except for the empty word. A
    /// failure leaves the earlier roots as they were.
    pub(super) fn add_root(
        &mut self,
        root: SymbolId,
        steps: &mut Steps,
    ) -> Result<State, Obstacle> {
        self.machines.build(root, steps)?;
        let first_new = self.machine_states.len();
        let machine_start = self.add_machines(root);
        let (thread, _) = self.threads.intern(&[0, BOTTOM, machine_start]);
        let (start, _) = self.states.intern(&[thread]);
        let mut size = 0;
        for machine_state in &self.machine_states[first_new..] {
            size += 8 + machine_state.reads.len();
        }
        if steps.spend(size).is_err() {
            return Err(Obstacle::OutOfSteps(root));
        }

        // A failure must leave no state marked as visited, in case the root is tried again. A root
        // that makes no calls has no use for the levels, so it gets empty ones to spare a copy.
        let may_nest = self.machine_states[to_usize(machine_start)].may_nest;
        let saved_levels = if may_nest { self.levels.clone() } else { mem::take(&mut self.levels) };
        let outcome = self.explore(start, steps);
        if outcome.is_err() || !may_nest {
            self.levels = saved_levels;
        }
        let Err(failure) = outcome else { return Ok(start) };
        Err(match failure {
            Failure::OutOfSteps => Obstacle::OutOfSteps(root),
            Failure::Nesting(symbols) => Obstacle::Nesting(symbols),
        })
    }

    /// Returns the steps that `add_root` would take to save its progress, which it does not count.
    pub(super) fn steps_to_save(&self) -> usize {
        self.levels.visited.len() / 8 + self.levels.pushes.len()
    }

    /// Returns whether the words of a symbol that has been made a root can nest.
    pub(super) fn may_nest(&self, root: SymbolId) -> bool {
        self.machine_starts[root.index()]
            .is_some_and(|start| self.machine_states[to_usize(start)].may_nest)
    }

    /// Returns all states as a DFA, whose `colours` are their [`StateKind`]s. The edges of pushes
    /// and pops are labelled with frames. A state that was never explored has no edges.
    pub(super) fn to_dfa(&self) -> Dfa {
        let mut dfa = Dfa::default();
        for state in 0..self.states.len() {
            if let Some(Some(behaviour)) = self.behaviours.get(state) {
                dfa.colours.push(behaviour.kind as u32);
                dfa.edges.push(behaviour.edges.clone());
            } else {
                dfa.colours.push(StateKind::Reads as u32);
                dfa.edges.push(Vec::new());
            }
        }
        let mut returns = self.levels.returns.clone();
        returns.sort_unstable();
        for (from, frame, to) in returns {
            dfa.edges[to_usize(from)].push((frame, to));
        }
        dfa
    }

    /// Numbers the states of the machine of `root` and of the machines that it calls. Returns the
    /// number of the first state of `root`.
    fn add_machines(&mut self, root: SymbolId) -> u32 {
        let mut pending = vec![root];
        while let Some(symbol) = pending.pop() {
            if self.machine_starts[symbol.index()].is_some() {
                continue;
            }
            let Some(dfa) = self.machines.dfa(symbol) else { continue };
            let first = to_u32(self.machine_states.len());
            self.machine_starts[symbol.index()] = Some(first);
            let mut predecessors = vec![Vec::new(); dfa.edges.len()];
            let mut nesting_states = Vec::new();
            for (state, edges) in dfa.edges.iter().enumerate() {
                let mut reads = Vec::with_capacity(edges.len());
                let mut calls = Vec::new();
                for &(label, to) in edges {
                    predecessors[to_usize(to)].push(state);
                    if let Some(callee) = self.machines.callee(label) {
                        calls.push((callee, first + to));
                        pending.push(callee);
                    } else {
                        reads.push((label, first + to));
                    }
                }
                if !calls.is_empty() {
                    nesting_states.push(state);
                }
                let is_final = dfa.colours[state] != 0;
                let may_nest = false;
                self.machine_states.push(MachineState { symbol, reads, calls, is_final, may_nest });
            }
            // `may_nest` spreads backwards from the states that make a call.
            while let Some(state) = nesting_states.pop() {
                let machine_state = &mut self.machine_states[to_usize(first) + state];
                if !machine_state.may_nest {
                    machine_state.may_nest = true;
                    nesting_states.append(&mut predecessors[state]);
                }
            }
        }
        self.machine_starts[root.index()].unwrap_or(BOTTOM)
    }

    /// Visits each state that `start` leads to, once for each level in which it can occur.
    fn explore(&mut self, start: State, steps: &mut Steps) -> Result<(), Failure> {
        let mut pending = vec![(start, start)];
        // By state: the last visit that queued it. Many edges of a state have the same target.
        let mut queued_by = Vec::new();
        while let Some((level, state)) = pending.pop() {
            steps.spend(6)?;
            let (_, is_new) = self.levels.visited.intern(&[level, state]);
            if !is_new {
                continue;
            }
            self.behaviours.resize(self.states.len(), None);
            if self.behaviours[to_usize(state)].is_none() {
                self.refuse_long_threads(state)?;
                self.behaviours[to_usize(state)] = Some(self.behaviour(state, steps)?);
            }
            let Some(Behaviour { kind, edges }) = &self.behaviours[to_usize(state)] else {
                continue;
            };
            let levels = &mut self.levels;
            if !StateKind::reads_input(*kind as u32) {
                levels.pushes.resize(self.states.len(), Vec::new());
                levels.exits.resize(self.states.len(), Vec::new());
            }
            queued_by.resize(self.states.len(), 0);
            // Each push into a level is paired with each state that pops that level, at the visit
            // of whichever is found later.
            let mut new_pairs = Vec::new();
            match kind {
                StateKind::Pushes => {
                    let (frame, inner_level) = edges[0];
                    let push = Push { outer_level: level, frame };
                    levels.pushes[to_usize(inner_level)].push(push);
                    pending.push((inner_level, inner_level));
                    for &exit in &levels.exits[to_usize(inner_level)] {
                        new_pairs.push((push, exit));
                    }
                }
                StateKind::Pops => {
                    levels.exits[to_usize(level)].push(state);
                    for &push in &levels.pushes[to_usize(level)] {
                        new_pairs.push((push, state));
                    }
                }
                StateKind::Reads | StateKind::Accepts => {
                    steps.spend(edges.len() / 2)?;
                    let visit = levels.visited.len();
                    let queued_by = queued_by.as_mut_slice();
                    for &(_, to) in edges {
                        if queued_by[to as usize] != visit {
                            queued_by[to as usize] = visit;
                            pending.push((level, to));
                        }
                    }
                }
            }
            for (push, exit) in new_pairs {
                pending.push((push.outer_level, self.after_pop(exit, push.frame, steps)?));
            }
        }
        Ok(())
    }

    /// Fails if a thread of the state is too long. Threads grow without end where the readings of
    /// an input disagree on how deep it is, since the state can then never push.
    fn refuse_long_threads(&self, state: State) -> Result<(), Failure> {
        for &thread in self.states.get(state) {
            let stack = stack_of(self.threads.get(thread));
            if stack.len() > limits::OPEN_CALLS.max {
                let mut symbols = Vec::new();
                for &entry in &stack[stack.len() / 2..] {
                    symbols.push(self.machine_states[to_usize(entry)].symbol);
                }
                return Err(Failure::Nesting(symbols));
            }
        }
        Ok(())
    }

    /// Decides whether a state pops, pushes or reads, and makes the edges of the latter two.
    fn behaviour(&mut self, state: State, steps: &mut Steps) -> Result<Behaviour, OutOfSteps> {
        let threads = self.states.get(state).to_vec();
        steps.spend(20 + 16 * threads.len())?;
        let machine_states = self.machine_states.as_slice();
        let mut cuts = Vec::new();
        let mut can_push = true;
        let mut should_push = false;
        let mut accepts = false;
        for &thread in &threads {
            let stack = stack_of(self.threads.get(thread));
            let cut = stack.iter().rposition(|&entry| !machine_states[to_usize(entry)].is_final);
            let Some(cut) = cut else {
                return Ok(Behaviour { kind: StateKind::Pops, edges: Vec::new() });
            };
            can_push &= cut > 0;
            // A push only pays if it takes away more than the bottom, and more calls may follow.
            should_push |= stack[..cut] != [BOTTOM]
                && stack[cut..].iter().any(|&entry| machine_states[to_usize(entry)].may_nest);
            accepts |= stack[cut] == BOTTOM;
            cuts.push(cut);
        }
        if can_push && should_push {
            steps.spend(40 * threads.len())?;
            let edges = vec![self.push_edge(&threads, &cuts)];
            return Ok(Behaviour { kind: StateKind::Pushes, edges });
        }
        let kind = if accepts { StateKind::Accepts } else { StateKind::Reads };
        Ok(Behaviour { kind, edges: self.read_edges(state, &threads, steps)? })
    }

    /// Returns the edges of a state that reads, given its threads.
    fn read_edges(
        &mut self,
        state: State,
        threads: &[u32],
        steps: &mut Steps,
    ) -> Result<Vec<(Label, State)>, OutOfSteps> {
        self.moves.resize(self.threads.len(), None);
        // All steps are spent first, so that a failure leaves `threads_by_label` empty.
        for &thread in threads {
            if self.moves[to_usize(thread)].is_none() {
                self.moves[to_usize(thread)] = Some(self.moves_of(thread, steps)?);
            }
            steps.spend(2 * self.moves[to_usize(thread)].as_ref().map_or(0, Vec::len))?;
        }
        let mut labels = Vec::new();
        for &thread in threads {
            if let Some(moves) = &self.moves[to_usize(thread)] {
                group_by_label(moves, &mut self.threads_by_label, &mut labels);
            }
        }
        labels.sort_unstable();
        let mut edges = Vec::new();
        // Neighbouring labels often lead to the same threads, which are then only interned once.
        let mut previous = Vec::new();
        let mut target = state;
        for label in labels {
            let next_threads = &mut self.threads_by_label[to_usize(label)];
            if *next_threads != previous {
                previous.clone_from(next_threads);
                target = intern_set(&mut self.states, next_threads);
            }
            next_threads.clear();
            // An `#[expected]` label is never read. Its edge says that its rule can begin here.
            let is_class = to_usize(label) < self.input.class_count;
            edges.push((label, if is_class { target } else { state }));
        }
        Ok(edges)
    }

    /// Returns each label that a thread can read after any returns and calls, with the thread that
    /// results.
    fn moves_of(
        &mut self,
        thread: u32,
        steps: &mut Steps,
    ) -> Result<Vec<(Label, u32)>, OutOfSteps> {
        let mut moves = Vec::new();
        // These are the threads that returns and calls lead to without reading.
        let mut reached = vec![thread];
        let mut explored = 0;
        while let Some(&thread) = reached.get(explored) {
            explored += 1;
            let mut below_top = self.threads.get(thread).to_vec();
            let top = &self.machine_states[to_usize(below_top.pop().unwrap_or(BOTTOM))];
            steps.spend(12 + 2 * top.reads.len() + (12 + reached.len()) * top.calls.len())?;
            let height = below_top.len();
            // This returns the thread with its top replaced by `next`, and `callee` above that.
            let mut replace_top = |next: Option<u32>, callee: Option<u32>| {
                below_top.truncate(height);
                // A machine with nothing left to do is not returned to, so tail calls are jumps.
                if let Some(next) = next
                    && !self.machine_states[to_usize(next)].can_only_return()
                {
                    below_top.push(next);
                }
                if let Some(callee) = callee {
                    below_top.push(callee);
                }
                self.threads.intern(&below_top).0
            };
            // Neighbouring labels often lead to the same machine state. No edge leads to `BOTTOM`.
            let mut previous_to = BOTTOM;
            let mut next_thread = thread;
            for &(label, to) in &top.reads {
                if to != previous_to {
                    previous_to = to;
                    next_thread = replace_top(Some(to), None);
                }
                moves.push((label, next_thread));
            }
            let mut further = Vec::new();
            if top.is_final {
                further.push(replace_top(None, None));
            }
            for &(callee, to) in &top.calls {
                further.push(replace_top(Some(to), self.machine_starts[callee.index()]));
            }
            further.retain(|thread| !reached.contains(thread));
            reached.append(&mut further);
        }
        Ok(moves)
    }

    /// Splits each thread below its cut. Returns the frame of the lower parts and the state of the
    /// upper parts. Upper parts that have the same set of lower parts share a slot.
    fn push_edge(&mut self, threads: &[u32], cuts: &[usize]) -> (u32, State) {
        // Both parts are interned as threads. The upper part has slot 0 until its slot is known.
        let mut parts: Vec<(u32, u32)> = Vec::new();
        for (&thread, &cut) in threads.iter().zip(cuts) {
            let thread = self.threads.get(thread).to_vec();
            let (lower, upper) = thread.split_at(1 + cut);
            let (upper, _) = self.threads.intern(&[&[0], upper].concat());
            let (lower, _) = self.threads.intern(lower);
            parts.push((upper, lower));
        }
        parts.sort_unstable();

        let mut frame = Vec::new();
        let mut upper_threads = Vec::new();
        for group in parts.chunk_by(|(upper, _), (other, _)| upper == other) {
            let mut lower_parts = Vec::new();
            for &(_, lower) in group {
                lower_parts.push(lower);
            }
            let beneath = intern_set(&mut self.states, &mut lower_parts);
            let slot = frame.iter().position(|&known| known == beneath).unwrap_or(frame.len());
            if slot == frame.len() {
                frame.push(beneath);
            }
            let (upper, _) = group[0];
            let thread = [&[to_u32(slot)], stack_of(self.threads.get(upper))].concat();
            upper_threads.push(self.threads.intern(&thread).0);
        }
        let (frame, _) = self.frames.intern(&frame);
        (frame, intern_set(&mut self.states, &mut upper_threads))
    }

    /// Returns the state after `exit` pops `frame`, which puts each thread back on each of the
    /// lower parts in its slot.
    fn after_pop(
        &mut self,
        exit: State,
        frame: u32,
        steps: &mut Steps,
    ) -> Result<State, OutOfSteps> {
        steps.spend(6)?;
        let (number, is_new) = self.levels.pops.intern(&[exit, frame]);
        if is_new {
            let mut joined = Vec::new();
            for &thread in self.states.get(exit) {
                let upper = self.threads.get(thread).to_vec();
                let slot = to_usize(upper[0]);
                for &lower in self.states.get(self.frames.get(frame)[slot]) {
                    steps.spend(20)?;
                    let whole = [self.threads.get(lower), stack_of(&upper)].concat();
                    joined.push(self.threads.intern(&whole).0);
                }
            }
            self.levels.returns.push((exit, frame, intern_set(&mut self.states, &mut joined)));
        }
        let (_, _, after) = self.levels.returns[to_usize(number)];
        Ok(after)
    }
}

impl MachineState {
    fn can_only_return(&self) -> bool {
        self.is_final && self.reads.is_empty() && self.calls.is_empty()
    }
}

/// Returns the machine states of a thread, without its slot.
fn stack_of(thread: &[u32]) -> &[u32] {
    &thread[1..]
}

/// Returns the number of the state that has these threads.
fn intern_set(states: &mut Interner, threads: &mut Vec<u32>) -> State {
    threads.sort_unstable();
    threads.dedup();
    states.intern(threads).0
}

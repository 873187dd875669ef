//! Joins the rules' automata into one that is deterministic and has a stack, after Herman's
//! relational parsing (PLDI 2020). It does not mind ambiguity.
//!
//! A *thread* is the top of a call stack, with a slot that says what lies beneath it. A state is a
//! set of threads, and a *frame* gives each slot its set of lower parts. The part of a thread that
//! the next symbol can touch ends at its *cut*: the topmost call that cannot finish unread.
//!
//! - If some thread has no cut, the state **pops** a frame and joins the parts again.
//! - If all have something below the cut, and may nest further, it **pushes** those parts.
//! - Otherwise it **reads**, which steps every thread.

use cyk_runtime::__private::{SymbolId, to_u32, to_usize};

use super::machines::Machines;
use super::{Kind, Obstacle, Subject};
use crate::finite::{Dfa, Label, State, group_by_label};
use crate::support::interner::Interner;
use crate::support::limits;
use crate::support::steps::{OutOfSteps, Steps};

/// A state of one of the rules' automata.
struct Call {
    symbol: SymbolId,
    reads: Vec<(Label, u32)>,
    /// The callee and the place to return to.
    calls: Vec<(SymbolId, u32)>,
    is_final: bool,
    may_nest: bool,
}

/// What a state does, and its edges. The label of a push is its frame.
type Action = (Kind, Vec<(Label, State)>);

/// The call under every stack. It never finishes, so the outermost level never pops.
const BOTTOM: u32 = 0;

/// Which pops can happen. A level is named by the state that a push entered it in.
#[derive(Clone, Default)]
struct Levels {
    /// Pairs of a level and a state.
    visited: Interner,
    /// By level: the level and the frame of each push into it, and the states that pop it.
    entries: Vec<Vec<(State, u32)>>,
    exits: Vec<Vec<State>>,
    /// The state that pops, the frame, and the state after.
    returns: Vec<(State, u32, State)>,
    returned: Interner,
}

pub(super) struct Pushdown<'a> {
    subject: Subject<'a>,
    machines: Machines<'a>,
    calls: Vec<Call>,
    /// By symbol: its first call.
    entries: Vec<Option<u32>>,
    /// A slot, then calls from the lowest up.
    threads: Interner,
    /// By thread: the thread after each label.
    moves: Vec<Option<Vec<(Label, u32)>>>,
    /// Ascending threads.
    states: Interner,
    /// By slot: the set of lower parts, as a state.
    frames: Interner,
    /// By state, once it is explored.
    actions: Vec<Option<Action>>,
    levels: Levels,
    by_label: Vec<Vec<u32>>,
}

impl<'a> Pushdown<'a> {
    pub(super) fn new(subject: Subject<'a>) -> Self {
        let (symbol, reads, calls) = (subject.bnf.new_start, Vec::new(), Vec::new());
        Self {
            subject,
            machines: Machines::new(subject),
            calls: vec![Call { symbol, reads, calls, is_final: false, may_nest: false }],
            entries: vec![None; subject.bnf.rules.len()],
            threads: Interner::default(),
            moves: Vec::new(),
            states: Interner::default(),
            frames: Interner::default(),
            actions: Vec::new(),
            levels: Levels::default(),
            by_label: Vec::new(),
        }
    }

    /// The state from which the words of `root` are read, but for the empty one. A failure leaves
    /// the earlier roots as they were.
    pub(super) fn add_root(
        &mut self,
        root: SymbolId,
        steps: &mut Steps,
    ) -> Result<State, Obstacle> {
        self.machines.build(root, steps)?;
        let first_call = self.calls.len();
        let entry = self.link(root);
        let start = self.threads.intern(&[0, BOTTOM, entry]).0;
        let start = self.states.intern(&[start]).0;
        let size: usize = self.calls[first_call..].iter().map(|call| 8 + call.reads.len()).sum();
        steps.spend(size).map_err(|_| Obstacle::TooLarge(root))?;

        // Without calls there are no levels to spoil.
        let before = self.calls[to_usize(entry)].may_nest.then(|| self.levels.clone());
        self.explore(start, steps).map(|()| start).map_err(|obstacle| {
            if let Some(before) = before {
                self.levels = before;
            }
            obstacle.unwrap_or(Obstacle::TooLarge(root))
        })
    }

    /// Every explored state, with its [`Kind`] as its colour.
    pub(super) fn explored(&self) -> Dfa {
        let mut dfa = Dfa::default();
        let unexplored = std::iter::repeat_with(|| None);
        for action in self.actions.iter().cloned().chain(unexplored).take(self.states.len()) {
            let (kind, edges) = action.unwrap_or((Kind::Reads, Vec::new()));
            dfa.colours.push(kind as u32);
            dfa.edges.push(edges);
        }
        let mut returns = self.levels.returns.clone();
        returns.sort_unstable();
        returns
            .into_iter()
            .for_each(|(from, frame, to)| dfa.edges[to_usize(from)].push((frame, to)));
        dfa
    }

    /// Numbers the states of a symbol's automaton and of those that it calls.
    fn link(&mut self, root: SymbolId) -> u32 {
        let mut pending = vec![root];
        while let Some(symbol) = pending.pop() {
            let (None, Some(dfa)) = (self.entries[symbol.index()], self.machines.dfa(symbol))
            else {
                continue;
            };
            let base = to_u32(self.calls.len());
            self.entries[symbol.index()] = Some(base);
            let mut sources = vec![Vec::new(); dfa.edges.len()];
            let mut nesting = Vec::new();
            for (state, edges) in dfa.edges.iter().enumerate() {
                let (mut reads, mut calls) = (Vec::with_capacity(edges.len()), Vec::new());
                for &(label, to) in edges {
                    sources[to_usize(to)].push(state);
                    match self.machines.callee(label) {
                        Some(callee) => calls.push((callee, base + to)),
                        None => reads.push((label, base + to)),
                    }
                }
                pending.extend(calls.iter().map(|call| call.0));
                nesting.extend((!calls.is_empty()).then_some(state));
                let is_final = dfa.colours[state] != 0;
                self.calls.push(Call { symbol, reads, calls, is_final, may_nest: false });
            }
            while let Some(state) = nesting.pop() {
                if !std::mem::replace(&mut self.calls[to_usize(base) + state].may_nest, true) {
                    nesting.append(&mut sources[state]);
                }
            }
        }
        self.entries[root.index()].unwrap_or(BOTTOM)
    }

    /// Visits pairs of a level and a state, so that only pops that can happen are made. The error
    /// is `None` if the steps ran out.
    fn explore(&mut self, start: State, steps: &mut Steps) -> Result<(), Option<Obstacle>> {
        let mut pending = vec![(start, start)];
        let mut last_source = Vec::new();
        while let Some((level, state)) = pending.pop() {
            steps.spend(6).or(Err(None))?;
            if !self.levels.visited.intern(&[level, state]).1 {
                continue;
            }
            self.actions.resize_with(self.states.len(), || None);
            if self.actions[to_usize(state)].is_none() {
                self.refuse_deep_threads(state)?;
                self.actions[to_usize(state)] = Some(self.action(state, steps).or(Err(None))?);
            }
            let levels = &mut self.levels;
            levels.entries.resize_with(self.states.len(), Vec::new);
            levels.exits.resize_with(self.states.len(), Vec::new);
            last_source.resize(self.states.len(), 0);
            let mut meetings = Vec::new();
            match &self.actions[to_usize(state)] {
                Some((Kind::Pushes, edges)) => {
                    let (frame, inner) = edges[0];
                    levels.entries[to_usize(inner)].push((level, frame));
                    pending.push((inner, inner));
                    meetings
                        .extend(levels.exits[to_usize(inner)].iter().map(|&e| ((level, frame), e)));
                }
                Some((Kind::Pops, _)) => {
                    levels.exits[to_usize(level)].push(state);
                    meetings.extend(levels.entries[to_usize(level)].iter().map(|&e| (e, state)));
                }
                action => {
                    let edges = action.as_ref().map_or(&[][..], |action| &action.1);
                    let (visit, last_source) = (levels.visited.len(), &mut last_source[..]);
                    steps.spend(edges.len() / 2).or(Err(None))?;
                    for &(_, to) in edges {
                        if last_source[to as usize] != visit {
                            last_source[to as usize] = visit;
                            pending.push((level, to));
                        }
                    }
                }
            }
            for ((outer, frame), exit) in meetings {
                pending.push((outer, self.after_pop(exit, frame, steps).or(Err(None))?));
            }
        }
        Ok(())
    }

    fn refuse_deep_threads(&self, state: State) -> Result<(), Obstacle> {
        let mut stacks =
            self.states.get(state).iter().map(|&thread| &self.threads.get(thread)[1..]);
        let Some(stack) = stacks.find(|stack| stack.len() > limits::OPEN_CALLS.max) else {
            return Ok(());
        };
        let upper_half = &stack[stack.len() / 2..];
        Err(Obstacle::Nesting(
            upper_half.iter().map(|&call| self.calls[to_usize(call)].symbol).collect(),
        ))
    }

    fn action(&mut self, state: State, steps: &mut Steps) -> Result<Action, OutOfSteps> {
        let members = self.states.get(state).to_vec();
        steps.spend(20 + 16 * members.len())?;
        let (mut cuts, mut can_push, mut should_push, mut accepts) = (vec![], true, false, false);
        for &member in &members {
            let stack = &self.threads.get(member)[1..];
            let Some(cut) = stack.iter().rposition(|&call| !self.calls[to_usize(call)].is_final)
            else {
                return Ok((Kind::Pops, Vec::new()));
            };
            can_push &= cut > 0;
            should_push |= stack[..cut] != [BOTTOM]
                && stack[cut..].iter().any(|&call| self.calls[to_usize(call)].may_nest);
            accepts |= stack[cut] == BOTTOM;
            cuts.push(cut);
        }
        if can_push && should_push {
            steps.spend(40 * members.len())?;
            return Ok((Kind::Pushes, vec![self.push(&members, &cuts)]));
        }
        let kind = if accepts { Kind::Accepts } else { Kind::Reads };
        Ok((kind, self.read(state, &members, steps)?))
    }

    fn read(
        &mut self,
        state: State,
        members: &[u32],
        steps: &mut Steps,
    ) -> Result<Vec<(Label, State)>, OutOfSteps> {
        self.moves.resize_with(self.threads.len(), || None);
        for &member in members {
            if self.moves[to_usize(member)].is_none() {
                self.moves[to_usize(member)] = Some(self.moves_of(member, steps)?);
            }
            steps.spend(2 * self.moves[to_usize(member)].as_ref().map_or(0, Vec::len))?;
        }
        let mut labels = Vec::new();
        for moves in members.iter().flat_map(|&member| &self.moves[to_usize(member)]) {
            group_by_label(moves, &mut self.by_label, &mut labels);
        }
        labels.sort_unstable();
        let (mut edges, mut previous, mut target) = (Vec::new(), Vec::new(), state);
        for label in labels {
            let threads = &mut self.by_label[to_usize(label)];
            if *threads != previous {
                previous.clone_from(threads);
                target = intern_set(&mut self.states, threads);
            }
            threads.clear();
            // A rule's label is never read. Its edge only says that the rule could begin here.
            edges.push((
                label,
                if to_usize(label) < self.subject.class_count { target } else { state },
            ));
        }
        Ok(edges)
    }

    /// Each way for a thread to read one label, after any returns and calls.
    fn moves_of(
        &mut self,
        thread: u32,
        steps: &mut Steps,
    ) -> Result<Vec<(Label, u32)>, OutOfSteps> {
        let (mut moves, mut reached, mut explored) = (Vec::new(), vec![thread], 0);
        while let Some(&thread) = reached.get(explored) {
            explored += 1;
            let mut stack = self.threads.get(thread).to_vec();
            let top = &self.calls[to_usize(stack.pop().unwrap_or(BOTTOM))];
            steps.spend(12 + 2 * top.reads.len() + (12 + reached.len()) * top.calls.len())?;
            let height = stack.len();
            let mut with = |next: Option<u32>, entry: Option<u32>| {
                // A call with nothing left to read is not returned to, so tail calls are jumps.
                let has_more = |&call: &u32| {
                    let call = &self.calls[to_usize(call)];
                    !(call.is_final && call.reads.is_empty() && call.calls.is_empty())
                };
                stack.truncate(height);
                stack.extend(next.filter(has_more));
                stack.extend(entry);
                self.threads.intern(&stack).0
            };
            let mut last = None;
            for &(label, to) in &top.reads {
                match last {
                    Some((same, after)) if same == to => moves.push((label, after)),
                    _ => moves.push((label, last.insert((to, with(Some(to), None))).1)),
                }
            }
            let mut further: Vec<u32> =
                top.is_final.then(|| with(None, None)).into_iter().collect();
            for &(callee, to) in &top.calls {
                further.push(with(Some(to), self.entries[callee.index()]));
            }
            further.retain(|thread| !reached.contains(thread));
            reached.extend(further);
        }
        Ok(moves)
    }

    /// The frame and the state above it. Tops with the same lower parts share a slot.
    fn push(&mut self, members: &[u32], cuts: &[usize]) -> (u32, State) {
        let mut parts: Vec<(Label, u32)> = Vec::new();
        for (&member, &cut) in members.iter().zip(cuts) {
            let thread = self.threads.get(member).to_vec();
            let top = self.threads.intern(&[&[0], &thread[1 + cut..]].concat()).0;
            parts.push((top, self.threads.intern(&thread[..1 + cut]).0));
        }
        parts.sort_unstable();
        let (mut frame, mut inner) = (Vec::new(), Vec::new());
        for same_top in parts.chunk_by(|a, b| a.0 == b.0) {
            let beneath = intern_set(&mut self.states, &mut same_top.iter().map(|p| p.1).collect());
            let slot = frame.iter().position(|&known| known == beneath).unwrap_or(frame.len());
            frame.extend((slot == frame.len()).then_some(beneath));
            let thread = [&[to_u32(slot)], &self.threads.get(same_top[0].0)[1..]].concat();
            inner.push(self.threads.intern(&thread).0);
        }
        (self.frames.intern(&frame).0, intern_set(&mut self.states, &mut inner))
    }

    fn after_pop(
        &mut self,
        exit: State,
        frame: u32,
        steps: &mut Steps,
    ) -> Result<State, OutOfSteps> {
        steps.spend(6)?;
        let (number, is_new) = self.levels.returned.intern(&[exit, frame]);
        if is_new {
            let mut joined = Vec::new();
            for &member in self.states.get(exit) {
                let top = self.threads.get(member).to_vec();
                for &lower in self.states.get(self.frames.get(frame)[to_usize(top[0])]) {
                    steps.spend(20)?;
                    let thread = [self.threads.get(lower), &top[1..]].concat();
                    joined.push(self.threads.intern(&thread).0);
                }
            }
            self.levels.returns.push((exit, frame, intern_set(&mut self.states, &mut joined)));
        }
        Ok(self.levels.returns[to_usize(number)].2)
    }
}

fn intern_set(states: &mut Interner, threads: &mut Vec<u32>) -> State {
    threads.sort_unstable();
    threads.dedup();
    states.intern(threads).0
}

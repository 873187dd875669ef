//! The LR(1) states: cores with lookahead, merged as they are found (Pager, 1977).

use std::collections::VecDeque;
use std::ops::Range;
use std::rc::Rc;

use cyk_runtime::__private::to_usize;

use super::Obstacle;
use super::cores::{Core, Cores};
use super::first::Firsts;
use super::sets::Sets;
use super::sides::Sides;
use crate::support::steps::{OutOfSteps, Steps};

/// Which states with one core become one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Merging {
    /// All, as in LALR(1).
    All,
    /// Those that are weakly compatible, which adds no conflict.
    Harmless,
}

#[derive(Clone)]
pub(super) struct State {
    pub(super) core: Rc<Core>,
    /// Of the kernel.
    pub(super) lookahead: Sets,
    /// By transition of the core.
    pub(super) targets: Vec<usize>,
    is_queued: bool,
}

#[derive(Clone)]
pub(super) struct States<'a> {
    pub(super) cores: Cores<'a>,
    /// Some may no longer be reached.
    pub(super) all: Vec<State>,
    /// By root.
    pub(super) starts: Vec<usize>,
    merging: Merging,
    by_core: Vec<Vec<usize>>,
    queue: VecDeque<usize>,
}

impl<'a> States<'a> {
    pub(super) fn new(sides: &'a Sides, firsts: &'a Firsts) -> Self {
        Self {
            cores: Cores::new(sides, firsts),
            all: Vec::new(),
            starts: Vec::new(),
            merging: Merging::All,
            by_core: Vec::new(),
            queue: VecDeque::new(),
        }
    }

    /// Forgets the states, and keeps their cores.
    pub(super) fn restart(&mut self, merging: Merging) {
        (self.all, self.starts, self.by_core) = Default::default();
        self.merging = merging;
    }

    /// Adds the next roots. If `is_hasty`, the first conflict between a shift and a reduction ends
    /// the work.
    pub(super) fn grow(
        &mut self,
        roots: Range<usize>,
        is_hasty: bool,
        steps: &mut Steps,
    ) -> Result<&Self, Obstacle> {
        let sides = self.cores.sides;
        let bound = to_usize(sides.end_column) + 1;
        for &(_, before) in &sides.roots[roots] {
            let mut at_end = Sets::new(1, bound);
            at_end.insert(0, sides.end_column);
            let core = self.cores.kernels.intern(&[before]).0;
            let start = self.merge(core, at_end, None, steps)?;
            self.starts.push(start);
        }
        while let Some(number) = self.queue.pop_front() {
            let state = &mut self.all[number];
            state.is_queued = false;
            let (core, before) = (Rc::clone(&state.core), std::mem::take(&mut state.targets));
            let slots = core.lookahead(&state.lookahead, steps)?;
            if is_hasty && core.ends.iter().any(|end| slots.meets(end.slot, &core.shifted, 0)) {
                return Err(Obstacle::Conflicts(Vec::new()));
            }
            let mut targets = Vec::with_capacity(core.transitions.len());
            for transition in &core.transitions {
                let (moves, items) = (transition.moves.as_slice(), core.items.as_slice());
                steps.spend(12 + moves.len() * (1 + slots.width() / 2))?;
                let (mut lookahead, mut index) =
                    (Sets::new(moves[moves.len() - 1].1 + 1, bound), 0);
                while index < moves.len() {
                    lookahead.add(moves[index].1, &slots, items[moves[index].0].slot);
                    index += 1;
                }
                let former = before.get(targets.len()).copied();
                targets.push(self.merge(transition.core, lookahead, former, steps)?);
            }
            self.all[number].targets = targets;
        }
        Ok(self)
    }

    /// A state of this core that has at least this lookahead: the former one, if it can.
    fn merge(
        &mut self,
        core: u32,
        lookahead: Sets,
        former: Option<usize>,
        steps: &mut Steps,
    ) -> Result<usize, OutOfSteps> {
        if self.by_core.len() <= to_usize(core) {
            self.by_core.resize(self.cores.kernels.len(), Vec::new());
        }
        let mut found = self.by_core[to_usize(core)].first().copied();
        if self.merging == Merging::Harmless {
            found = None;
            for &other in former.iter().chain(&self.by_core[to_usize(core)]) {
                steps.spend(4 + lookahead.len() * lookahead.len())?;
                if are_weakly_compatible(&lookahead, &self.all[other].lookahead) {
                    found = Some(other);
                    break;
                }
            }
        }
        let Some(number) = found else {
            self.by_core[to_usize(core)].push(self.all.len());
            self.queue.push_back(self.all.len());
            let core = self.cores.get(core, steps)?;
            self.all.push(State { core, lookahead, targets: Vec::new(), is_queued: true });
            return Ok(self.all.len() - 1);
        };
        let state = &mut self.all[number];
        if state.lookahead.add_each(&lookahead) && !std::mem::replace(&mut state.is_queued, true) {
            self.queue.push_back(number);
        }
        Ok(number)
    }
}

/// Whether merging lets no two slots meet that do not meet in one of the states already.
fn are_weakly_compatible(a: &Sets, b: &Sets) -> bool {
    (0..a.len()).all(|i| {
        (0..i).all(|j| {
            !(a.meets(i, b, j) || a.meets(j, b, i)) || a.meets(i, a, j) || b.meets(i, b, j)
        })
    })
}

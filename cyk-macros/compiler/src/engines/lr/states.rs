//! Builds the LR(1) states, merging them as they are found (Pager, 1977).
//!
//! A state is a *core* (an LR(0) state) with a set of lookahead for each position of its kernel.
//! The *kernel* is the positions (occurrences of symbols in right sides) that have just been read.
//! Keeping all such states apart would make far too many, so a new state joins an old one with the
//! same core where [`Merging`] allows. A state whose lookahead has grown is visited again, to pass
//! the new lookahead on.
//!
//! A *slot* is the index of one set of lookahead in a state. There is one for each position of the
//! kernel, and after those one for each nonterminal that the state predicts.
//!
//! ```text
//! S -> 'a' A 'a' | 'a' B 'b' | 'b' A 'b' | 'b' B 'a';    A -> 'c';    B -> 'c';
//!
//!                 after "ac"   after "bc"   merged
//! A -> 'c' .      {a}          {b}          {a, b}
//! B -> 'c' .      {b}          {a}          {a, b}
//! ```
//!
//! LALR(1) merges these two states, and then cannot choose between the reductions. Pager's test of
//! weak compatibility keeps them apart.

use std::collections::VecDeque;
use std::ops::Range;
use std::rc::Rc;

use cyk_runtime::__private::to_usize;

use super::cores::{Advance, Core, Cores};
use super::first::FirstSets;
use super::positions::RightSides;
use super::sets::BitSets;
use crate::support::steps::{OutOfSteps, Steps};

/// Says which states with the same core are merged.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Merging {
    /// All of them are merged, as in LALR(1).
    All,
    /// Only states that pass [`are_weakly_compatible`] are merged, which adds no conflict.
    WeaklyCompatible,
}

/// How [`States::grow`] has ended.
pub(super) enum Growth {
    /// Every state has been found, and has all its lookahead.
    Complete,
    /// A shift-reduce conflict has shown that the grammar is not LR(1). The states are unfinished.
    StoppedAtConflict,
}

/// An LR(1) state.
#[derive(Clone)]
pub(super) struct LrState {
    pub(super) core: Rc<Core>,
    /// By position of the core's kernel: what can follow that position's rule.
    pub(super) lookahead: BitSets,
    /// By transition of the core: the state that it leads to.
    pub(super) targets: Vec<usize>,
    /// Whether the state is in `States::queue`.
    is_queued: bool,
}

/// The states that have been found so far.
#[derive(Clone)]
pub(super) struct States<'a> {
    pub(super) cores: Cores<'a>,
    /// Every state by its number. When a transition's lookahead grows, the transition may be led to
    /// another state, which can leave its old target unreachable.
    pub(super) all: Vec<LrState>,
    /// By root (a symbol at which parsing can begin): its first state.
    pub(super) starts: Vec<usize>,
    merging: Merging,
    /// By core: the states that have it.
    by_core: Vec<Vec<usize>>,
    /// The states that have yet to pass their lookahead on.
    queue: VecDeque<usize>,
}

impl<'a> States<'a> {
    pub(super) fn new(right_sides: &'a RightSides, first_sets: &'a FirstSets) -> Self {
        Self {
            cores: Cores::new(right_sides, first_sets),
            all: Vec::new(),
            starts: Vec::new(),
            merging: Merging::All,
            by_core: Vec::new(),
            queue: VecDeque::new(),
        }
    }

    /// Forgets the states but keeps their cores, so as to begin again with another way of merging.
    pub(super) fn restart(&mut self, merging: Merging) {
        self.all.clear();
        self.starts.clear();
        self.by_core.clear();
        self.queue.clear();
        self.merging = merging;
    }

    /// Adds all the states that are reached from a range of `RightSides::roots`, which must begin
    /// at the first root not yet added. With `stops_at_conflict`, the first shift-reduce conflict
    /// ends the work.
    pub(super) fn grow(
        &mut self,
        roots: Range<usize>,
        stops_at_conflict: bool,
        steps: &mut Steps,
    ) -> Result<Growth, OutOfSteps> {
        let right_sides = self.cores.right_sides;
        for root in &right_sides.roots[roots] {
            // The first kernel is just `S' -> . S`, the rule that is added around the root `S`. So
            // there is one slot, numbered 0, and only the end of the input can follow.
            let mut end_of_input = BitSets::new(1, right_sides.lookahead_count());
            end_of_input.insert(0, right_sides.end_column);
            let (core, _) = self.cores.kernels.intern(&[root.start]);
            let start = self.merge_or_add(core, end_of_input, None, steps)?;
            self.starts.push(start);
        }
        while let Some(number) = self.queue.pop_front() {
            let state = &mut self.all[number];
            state.is_queued = false;
            let core = Rc::clone(&state.core);
            let old_targets = std::mem::take(&mut state.targets);
            let slots = core.lookahead(&state.lookahead, steps)?;
            if stops_at_conflict && has_shift_reduce_conflict(&core, &slots) {
                return Ok(Growth::StoppedAtConflict);
            }
            self.all[number].targets =
                self.follow_transitions(&core, &slots, &old_targets, steps)?;
        }
        Ok(Growth::Complete)
    }

    /// Passes the lookahead in a state's `slots` along each transition, and returns the targets.
    /// `slots` is the result of `Core::lookahead`. `old_targets` are the targets from the state's
    /// previous visit, if any, and each is kept where merging allows.
    fn follow_transitions(
        &mut self,
        core: &Core,
        slots: &BitSets,
        old_targets: &[usize],
        steps: &mut Steps,
    ) -> Result<Vec<usize>, OutOfSteps> {
        let bound = self.cores.right_sides.lookahead_count();
        let shifts = core.shifts.as_slice();
        let mut targets = Vec::with_capacity(core.transitions.len());
        for transition in &core.transitions {
            let advances = transition.advances.as_slice();
            steps.spend(12 + advances.len() * (1 + slots.width() / 2))?;
            // An *advance* takes an item from a slot of this state to one of the target's kernel.
            // The advances are in order of their slots in the target, so the last has the highest.
            let target_kernel_size = advances[advances.len() - 1].next_slot + 1;
            let mut lookahead = BitSets::new(target_kernel_size, bound);
            // The macro runs unoptimised, where `while` is much faster than an iterator.
            let mut index = 0;
            while index < advances.len() {
                let Advance { item, next_slot } = advances[index];
                lookahead.union_with(next_slot, slots, shifts[item].slot);
                index += 1;
            }
            let old_target = old_targets.get(targets.len()).copied();
            targets.push(self.merge_or_add(transition.next_core, lookahead, old_target, steps)?);
        }
        Ok(targets)
    }

    /// Returns a state with this core and at least this lookahead. It is `preferred` if that state
    /// can take the lookahead, and a new state if no old one can.
    fn merge_or_add(
        &mut self,
        core: u32,
        lookahead: BitSets,
        preferred: Option<usize>,
        steps: &mut Steps,
    ) -> Result<usize, OutOfSteps> {
        if self.by_core.len() <= to_usize(core) {
            self.by_core.resize(self.cores.kernels.len(), Vec::new());
        }
        if let Some(number) = self.find_mergeable(core, &lookahead, preferred, steps)? {
            let state = &mut self.all[number];
            let has_grown = state.lookahead.union_pairwise(&lookahead);
            if has_grown && !state.is_queued {
                state.is_queued = true;
                self.queue.push_back(number);
            }
            return Ok(number);
        }
        let number = self.all.len();
        self.by_core[to_usize(core)].push(number);
        self.queue.push_back(number);
        let core = self.cores.get(core, steps)?;
        self.all.push(LrState { core, lookahead, targets: Vec::new(), is_queued: true });
        Ok(number)
    }

    /// Returns a state with this core into which `lookahead` may be merged.
    fn find_mergeable(
        &self,
        core: u32,
        lookahead: &BitSets,
        preferred: Option<usize>,
        steps: &mut Steps,
    ) -> Result<Option<usize>, OutOfSteps> {
        let candidates = &self.by_core[to_usize(core)];
        if self.merging == Merging::All {
            return Ok(candidates.first().copied());
        }
        for &candidate in preferred.iter().chain(candidates) {
            steps.spend(4 + lookahead.len() * lookahead.len())?;
            if are_weakly_compatible(lookahead, &self.all[candidate].lookahead) {
                return Ok(Some(candidate));
            }
        }
        Ok(None)
    }
}

/// Whether some class that the core shifts is also in the lookahead of one of its reductions.
fn has_shift_reduce_conflict(core: &Core, slots: &BitSets) -> bool {
    // `shifted_classes` holds a single set, whose index is 0.
    core.reductions.iter().any(|item| slots.intersects(item.slot, &core.shifted_classes, 0))
}

/// Applies Pager's test to the lookahead of two kernels. Merging may only give two positions some
/// lookahead in common if they already have some in common in one of the kernels.
fn are_weakly_compatible(a: &BitSets, b: &BitSets) -> bool {
    for i in 0..a.len() {
        for j in 0..i {
            let would_share = a.intersects(i, b, j) || a.intersects(j, b, i);
            if would_share && !a.intersects(i, a, j) && !b.intersects(i, b, j) {
                return false;
            }
        }
    }
    true
}

//! Builds the LR(0) states, by the textbook's closure and goto. They are called *cores*, as several
//! LR(1) states may share one and differ only in their lookahead.
//!
//! A core is named by its *kernel*: the positions (occurrences of symbols in right sides) that have
//! just been read. Its closure *predicts* every nonterminal that can begin there. A state keeps its
//! lookahead in numbered sets, called *slots*. There is one slot for each position of the kernel,
//! and then one for each predicted nonterminal, which all of that nonterminal's rules share. The
//! core records how lookahead flows between slots, so that the closure is only computed once.
//!
//! A slot's *own* lookahead is what it has however the core was reached. It *inherits* the rest.
//! This is the first core of `S -> A 'x'; A -> 'a' | ();`, where `S' -> S` is the added start rule:
//!
//! ```text
//! slot   stands for      own lookahead   inherits from   shifts   reduces
//! 0      S' -> . S       {}                              S
//! 1      S, predicted    {}              slot 0          A
//! 2      A, predicted    {x}                             'a'      A -> ()
//! ```

use std::rc::Rc;

use cyk_runtime::__private::{RuleId, to_usize};

use super::first::FirstSets;
use super::positions::{Edge, RightSides};
use super::sets::BitSets;
use crate::finite::group_by_label;
use crate::support::interner::Interner;
use crate::support::steps::{OutOfSteps, Steps};

/// An *item*, which is one way to go on from a core. It is an edge in the automaton of a right side
/// (see `positions.rs`), from a kernel position or from a predicted rule's start.
#[derive(Clone, Copy)]
pub(super) struct LrItem {
    /// The slot that holds what can follow the item's rule.
    pub(super) slot: usize,
    /// The rule that the edge is in. It is `None` in the added start rule.
    pub(super) rule: Option<RuleId>,
    pub(super) edge: Edge,
}

/// An item that a transition advances, and which passes its lookahead on to the next state.
#[derive(Clone, Copy)]
pub(super) struct Advance {
    /// The index of the item in `Core::shifts`.
    pub(super) item: usize,
    /// The slot of the next state's kernel that the item arrives in.
    pub(super) next_slot: usize,
}

/// A shift or a goto, for all the columns of the table that *advance* the same items, that is, move
/// them past the symbol that they read. A *column* stands for a class, the end of the input or a
/// nonterminal. The columns are numbered in that order.
pub(super) struct Transition {
    pub(super) columns: Vec<u32>,
    pub(super) next_core: u32,
    /// The advancing items, of which there is at least one. They are in ascending order of `item`,
    /// which also sorts them by `next_slot`.
    pub(super) advances: Vec<Advance>,
}

/// Says that all the lookahead of one slot is also in another. That happens where a predicted
/// nonterminal can be the last symbol of a rule.
#[derive(Clone, Copy)]
pub(super) struct Inheritance {
    pub(super) from: usize,
    pub(super) to: usize,
}

/// An LR(0) state.
pub(super) struct Core {
    /// The positions that have just been read, in ascending order.
    pub(super) kernel: Vec<u32>,
    /// The nonterminals that can begin here, in the order of their slots. Each is an index into
    /// `RightSides::nonterminals`.
    pub(super) predicted: Vec<usize>,
    /// By slot: the lookahead that it has whatever the lookahead of the kernel is.
    pub(super) own_lookahead: BitSets,
    pub(super) inheritances: Vec<Inheritance>,
    /// The items that read a terminal or a nonterminal, ordered by the position that they lead to.
    pub(super) shifts: Vec<LrItem>,
    /// The items that end a right side.
    pub(super) reductions: Vec<LrItem>,
    pub(super) transitions: Vec<Transition>,
    /// A single set, which holds the classes of input symbols that have a transition.
    pub(super) shifted_classes: BitSets,
}

/// The cores of a grammar, each of which is built when it is first asked for.
#[derive(Clone)]
pub(super) struct Cores<'a> {
    pub(super) right_sides: &'a RightSides,
    pub(super) first_sets: &'a FirstSets,
    /// The kernels found so far. A core has the number of its kernel.
    pub(super) kernels: Interner,
    /// By kernel: its core, once that has been asked for.
    built: Vec<Option<Rc<Core>>>,
    /// Working memory for `add_transitions`, which holds for each column the indices in
    /// `Core::shifts` of the items that read it. The lists are empty between calls.
    items_by_column: Vec<Vec<u32>>,
}

/// The nonterminals that a closure has predicted so far.
struct Predictions {
    /// The number of slots that come before those of the predicted nonterminals.
    kernel_size: usize,
    /// This becomes `Core::predicted`.
    in_order: Vec<usize>,
    /// By nonterminal: its slot, once it is predicted.
    slots: Vec<Option<usize>>,
}

impl Predictions {
    /// Predicts a nonterminal if it is new, and returns its slot.
    fn predict(&mut self, nonterminal: usize) -> usize {
        let known = &mut self.slots.as_mut_slice()[nonterminal];
        if let Some(slot) = *known {
            return slot;
        }
        let slot = self.kernel_size + self.in_order.len();
        *known = Some(slot);
        self.in_order.push(nonterminal);
        slot
    }
}

impl<'a> Cores<'a> {
    pub(super) fn new(right_sides: &'a RightSides, first_sets: &'a FirstSets) -> Self {
        Self {
            right_sides,
            first_sets,
            kernels: Interner::default(),
            built: Vec::new(),
            items_by_column: Vec::new(),
        }
    }

    /// Returns the core of the kernel with this number.
    pub(super) fn get(&mut self, number: u32, steps: &mut Steps) -> Result<Rc<Core>, OutOfSteps> {
        self.built.resize(self.kernels.len(), None);
        if let Some(core) = &self.built[to_usize(number)] {
            return Ok(Rc::clone(core));
        }
        let mut core = self.closure(self.kernels.get(number).to_vec(), steps)?;
        self.add_transitions(&mut core, steps)?;
        let core = Rc::new(core);
        self.built[to_usize(number)] = Some(Rc::clone(&core));
        Ok(core)
    }

    /// Returns the core of a kernel, as yet without transitions.
    fn closure(&self, kernel: Vec<u32>, steps: &mut Steps) -> Result<Core, OutOfSteps> {
        let Self { right_sides, first_sets, .. } = *self;
        let nonterminal_count = right_sides.nonterminals.len();
        let mut predictions = Predictions {
            kernel_size: kernel.len(),
            in_order: Vec::new(),
            slots: vec![None; nonterminal_count],
        };
        let mut items = Vec::new();
        let mut inheritances = Vec::new();
        // An entry `(slot, sets, set)` says that set number `set` of `sets` is part of the slot's
        // own lookahead. The entries are kept until it is known how many slots there are.
        let mut follows: Vec<(usize, &BitSets, usize)> = Vec::new();

        for (slot, &position) in kernel.iter().enumerate() {
            let position = &right_sides.positions[to_usize(position)];
            for &edge in &position.edges {
                items.push(LrItem { slot, rule: position.rule, edge });
                if let Some(to) = edge.to.map(to_usize)
                    && let Some(nonterminal) = right_sides.positions[to].nonterminal
                {
                    let predicted_slot = predictions.predict(nonterminal);
                    follows.push((predicted_slot, &first_sets.sets, to));
                    // If the rest of the rule can be empty, then what follows the rule also follows
                    // this nonterminal.
                    if first_sets.can_finish[to] {
                        inheritances.push(Inheritance { from: slot, to: predicted_slot });
                    }
                }
            }
        }
        // A predicted nonterminal in turn predicts its *left corners*, which are the nonterminals
        // that can stand first in its rules.
        let mut explored = 0;
        while let Some(&nonterminal) = predictions.in_order.get(explored) {
            let slot = kernel.len() + explored;
            for &(rule, edge) in &right_sides.nonterminals[nonterminal].start_edges {
                items.push(LrItem { slot, rule: Some(rule), edge });
            }
            for corner in &first_sets.left_corners[nonterminal] {
                let predicted_slot = predictions.predict(corner.nonterminal);
                follows.push((predicted_slot, &first_sets.corner_follows, corner.follow));
                if corner.can_finish {
                    inheritances.push(Inheritance { from: slot, to: predicted_slot });
                }
            }
            explored += 1;
        }

        // The members of a lookahead set are column numbers below this bound.
        let bound = right_sides.lookahead_count();
        let union_steps = follows.len() * (3 + bound / 256);
        steps.spend(40 + nonterminal_count / 8 + 8 * items.len() + union_steps)?;
        let mut own_lookahead = BitSets::new(kernel.len() + predictions.in_order.len(), bound);
        for (slot, sets, set) in follows {
            own_lookahead.union_with(slot, sets, set);
        }
        let (shifts, reductions) = shifts_and_reductions(&items);
        Ok(Core {
            kernel,
            predicted: predictions.in_order,
            own_lookahead,
            inheritances,
            shifts,
            reductions,
            transitions: Vec::new(),
            shifted_classes: BitSets::new(1, bound),
        })
    }

    /// Fills in the core's `transitions` and `shifted_classes`.
    fn add_transitions(&mut self, core: &mut Core, steps: &mut Steps) -> Result<(), OutOfSteps> {
        let positions = self.right_sides.positions.as_slice();
        let mut columns_and_items = Vec::new();
        for (index, item) in (0..).zip(&core.shifts) {
            // Every shift leads to a position, so the 0 is never used.
            for &column in &positions[item.edge.to.unwrap_or(0) as usize].columns {
                columns_and_items.push((column, index));
            }
        }
        steps.spend(3 * columns_and_items.len())?;
        let mut columns = Vec::new();
        // This fills `items_by_column`, and lists in `columns` each column that has an item.
        group_by_label(&columns_and_items, &mut self.items_by_column, &mut columns);

        // Each distinct list of advancing items gets one transition, which has the list's number.
        let mut item_lists = Interner::default();
        for &column in &columns {
            let advancing = &mut self.items_by_column[to_usize(column)];
            let (number, is_new) = item_lists.intern(advancing);
            if is_new {
                core.transitions.push(new_transition(&core.shifts, advancing, &mut self.kernels));
            }
            core.transitions[to_usize(number)].columns.push(column);
            // The columns before `end_column` are the classes. They go into set 0, the only one.
            if column < self.right_sides.end_column {
                core.shifted_classes.insert(0, column);
            }
            advancing.clear();
        }
        steps.spend(10 * columns.len() + 20 * core.transitions.len())
    }
}

/// Divides a core's items into `Core::shifts` and `Core::reductions`.
fn shifts_and_reductions(items: &[LrItem]) -> (Vec<LrItem>, Vec<LrItem>) {
    let mut reductions = Vec::new();
    // A key has the next position in its high half and the item's index in its low half. The macro
    // runs unoptimised, where integers sort much faster than pairs.
    let mut keys: Vec<u64> = Vec::new();
    for (index, item) in (0..).zip(items) {
        match item.edge.to {
            Some(to) => keys.push((to as u64) << u32::BITS | index),
            None => reductions.push(*item),
        }
    }
    keys.sort_unstable();
    let mut shifts = Vec::with_capacity(keys.len());
    for key in keys {
        shifts.push(items[key as u32 as usize]);
    }
    (shifts, reductions)
}

/// Makes the transition that advances some of `shifts`, as yet without columns. The positions that
/// those items lead to are the kernel of the next core.
fn new_transition(shifts: &[LrItem], advancing: &[u32], kernels: &mut Interner) -> Transition {
    let mut kernel = Vec::new();
    let mut advances = Vec::new();
    let mut previous = None;
    for &item in advancing {
        let to = shifts[item as usize].edge.to;
        // Items that lead to the same position are adjacent, and share one slot. Every shift leads
        // to a position, so the 0 is never used.
        if to != previous {
            kernel.push(to.unwrap_or(0));
            previous = to;
        }
        advances.push(Advance { item: item as usize, next_slot: kernel.len() - 1 });
    }
    let (next_core, _) = kernels.intern(&kernel);
    Transition { columns: Vec::new(), next_core, advances }
}

impl Core {
    /// Returns the lookahead of every slot, given that of the kernel's slots.
    pub(super) fn lookahead(
        &self,
        of_kernel: &BitSets,
        steps: &mut Steps,
    ) -> Result<BitSets, OutOfSteps> {
        let mut slots = self.own_lookahead.clone();
        slots.union_pairwise(of_kernel);
        loop {
            steps.spend(self.inheritances.len() * (1 + slots.width() / 2) + slots.len())?;
            let mut has_grown = false;
            for &Inheritance { from, to } in &self.inheritances {
                has_grown |= slots.union_within(to, from);
            }
            if !has_grown {
                return Ok(slots);
            }
        }
    }

    /// Returns the position that an item comes after, or `None` at the start of a predicted rule.
    pub(super) fn position_before(&self, item: &LrItem) -> Option<u32> {
        self.kernel.get(item.slot).copied()
    }

    /// Returns each group of two or more items that lead to the same position. Take the core after
    /// `a` in `S -> A | 'a' A; A -> 'a'* 'b';`. A `b` may go on with the `A` that has read the `a`,
    /// or begin a newly predicted `A`.
    pub(super) fn converging_items(&self) -> impl Iterator<Item = &[LrItem]> {
        self.shifts.chunk_by(|a, b| a.edge.to == b.edge.to).filter(|group| group.len() > 1)
    }
}

//! The LR(0) states, each with all that is needed to pass lookahead through it.
//!
//! A state's lookahead sets are its *slots*: one for each position of its kernel, and then one for
//! each node that it predicts, which all of that node's rules share.

use std::rc::Rc;

use cyk_runtime::__private::{RuleId, to_usize};

use super::first::Firsts;
use super::sets::Sets;
use super::sides::{Edge, Sides};
use crate::finite::group_by_label;
use crate::support::interner::Interner;
use crate::support::steps::{OutOfSteps, Steps};

/// An edge that a state can take.
#[derive(Clone, Copy)]
pub(super) struct Item {
    pub(super) slot: usize,
    /// `None` around a root.
    pub(super) rule: Option<RuleId>,
    pub(super) edge: Edge,
}

pub(super) struct Transition {
    pub(super) columns: Vec<u32>,
    pub(super) core: u32,
    /// Each item that moves, and its slot in the next state. Ascending.
    pub(super) moves: Vec<(usize, usize)>,
}

pub(super) struct Core {
    pub(super) kernel: Vec<u32>,
    pub(super) predicted: Vec<usize>,
    /// By slot: what follows it here, whatever follows the kernel.
    pub(super) own_lookahead: Sets,
    /// From the slot of one rule to that of a node which can end it.
    pub(super) inheritances: Vec<(usize, usize)>,
    /// Those that read a symbol, in the order of their positions.
    pub(super) items: Vec<Item>,
    /// Those that end a right side.
    pub(super) ends: Vec<Item>,
    pub(super) transitions: Vec<Transition>,
    /// One set: the classes that are shifted.
    pub(super) shifted: Sets,
}

#[derive(Clone)]
pub(super) struct Cores<'a> {
    pub(super) sides: &'a Sides,
    pub(super) firsts: &'a Firsts,
    pub(super) kernels: Interner,
    made: Vec<Option<Rc<Core>>>,
    by_column: Vec<Vec<u32>>,
}

impl<'a> Cores<'a> {
    pub(super) fn new(sides: &'a Sides, firsts: &'a Firsts) -> Self {
        Self {
            sides,
            firsts,
            kernels: Interner::default(),
            made: Vec::new(),
            by_column: Vec::new(),
        }
    }

    pub(super) fn get(&mut self, number: u32, steps: &mut Steps) -> Result<Rc<Core>, OutOfSteps> {
        self.made.resize(self.kernels.len(), None);
        if let Some(core) = &self.made[to_usize(number)] {
            return Ok(Rc::clone(core));
        }
        let mut core = self.close(self.kernels.get(number).to_vec(), steps)?;
        self.add_transitions(&mut core, steps)?;
        Ok(Rc::clone(self.made[to_usize(number)].insert(Rc::new(core))))
    }

    fn close(&self, kernel: Vec<u32>, steps: &mut Steps) -> Result<Core, OutOfSteps> {
        let (sides, firsts) = (self.sides, self.firsts);
        let (mut predicted, mut slots) = (Vec::new(), vec![None; sides.nodes.len()]);
        let mut slot_of = |node: usize, predicted: &mut Vec<usize>| {
            *slots.as_mut_slice()[node].get_or_insert_with(|| {
                predicted.push(node);
                kernel.len() + predicted.len() - 1
            })
        };
        let (mut all, mut inheritances) = (Vec::new(), Vec::new());
        let mut follows: Vec<(usize, &Sets, usize)> = Vec::new();
        for (slot, &position) in kernel.iter().enumerate() {
            let position = &sides.positions[to_usize(position)];
            for &edge in &position.edges {
                all.push(Item { slot, rule: position.rule, edge });
                if let Some(to) = edge.to.map(to_usize)
                    && let Some(node) = sides.positions[to].node
                {
                    let inner = slot_of(node, &mut predicted);
                    follows.push((inner, &firsts.sets, to));
                    inheritances.extend(firsts.can_finish[to].then_some((slot, inner)));
                }
            }
        }
        let mut explored = 0;
        while let Some(&node) = predicted.get(explored) {
            let slot = kernel.len() + explored;
            for &(rule, edge) in &sides.nodes[node].openings {
                all.push(Item { slot, rule: Some(rule), edge });
            }
            for corner in &firsts.corners[node] {
                let inner = slot_of(corner.node, &mut predicted);
                follows.push((inner, &firsts.corner_follows, corner.follow));
                if corner.can_finish {
                    inheritances.push((slot, inner));
                }
            }
            explored += 1;
        }
        let bound = to_usize(sides.end_column) + 1;
        let mut own_lookahead = Sets::new(kernel.len() + predicted.len(), bound);
        steps.spend(40 + slots.len() / 8 + 8 * all.len() + follows.len() * (3 + bound / 256))?;
        for (slot, sets, set) in follows {
            own_lookahead.add(slot, sets, set);
        }
        let (mut ends, mut order) = (Vec::new(), Vec::new());
        for (index, item) in (0..).zip(&all) {
            match item.edge.to {
                Some(to) => order.push((to as u64) << 32 | index),
                None => ends.push(*item),
            }
        }
        order.sort_unstable();
        let items = order.into_iter().map(|key| all.as_slice()[key as u32 as usize]).collect();
        let (transitions, shifted) = (Vec::new(), Sets::new(1, bound));
        Ok(Core {
            kernel,
            predicted,
            own_lookahead,
            inheritances,
            items,
            ends,
            transitions,
            shifted,
        })
    }

    fn add_transitions(&mut self, core: &mut Core, steps: &mut Steps) -> Result<(), OutOfSteps> {
        let (positions, items) = (self.sides.positions.as_slice(), core.items.as_slice());
        let (mut edges, mut columns) = (Vec::new(), Vec::new());
        for (index, item) in (0..).zip(items) {
            for &column in &positions[item.edge.to.unwrap_or(0) as usize].columns {
                edges.push((column, index));
            }
        }
        steps.spend(3 * edges.len())?;
        group_by_label(&edges, &mut self.by_column, &mut columns);
        let mut distinct = Interner::default();
        for &column in &columns {
            let moving = &mut self.by_column[to_usize(column)];
            let (number, is_new) = distinct.intern(moving);
            if is_new {
                let (mut kernel, mut moves, mut last) = (Vec::new(), Vec::new(), None);
                for &index in &*moving {
                    let to = items[index as usize].edge.to;
                    if to != last {
                        kernel.push(to.unwrap_or(0));
                        last = to;
                    }
                    moves.push((index as usize, kernel.len() - 1));
                }
                let next = self.kernels.intern(&kernel).0;
                core.transitions.push(Transition { columns: Vec::new(), core: next, moves });
            }
            core.transitions[to_usize(number)].columns.push(column);
            if column < self.sides.end_column {
                core.shifted.insert(0, column);
            }
            moving.clear();
        }
        steps.spend(10 * columns.len() + 20 * core.transitions.len())
    }
}

impl Core {
    /// Every slot's lookahead, given the kernel's.
    pub(super) fn lookahead(&self, kernel: &Sets, steps: &mut Steps) -> Result<Sets, OutOfSteps> {
        let mut slots = self.own_lookahead.clone();
        slots.add_each(kernel);
        let mut changed = true;
        while std::mem::take(&mut changed) {
            steps.spend(self.inheritances.len() * (1 + slots.width() / 2) + slots.len())?;
            for &(from, to) in &self.inheritances {
                changed |= slots.add_own(to, from);
            }
        }
        Ok(slots)
    }

    /// The position that an item comes after, unless it begins its rule.
    pub(super) fn position_before(&self, item: &Item) -> Option<u32> {
        self.kernel.get(item.slot).copied()
    }
}

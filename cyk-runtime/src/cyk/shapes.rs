//! Repeats steps in new surroundings, for input that nests too variously for columns to be shared.
//!
//! A column's *shape* is its entries with each distinct start replaced by a slot. A step reads only
//! the column before it, some of that one's starts, some of theirs, and so on. If those have the
//! same shapes as in an earlier step, and the same starts coincide, then the new column has the
//! same shape as it had then. The earlier steps are kept as a decision tree that says which start
//! to look at next.

use alloc::vec::Vec;

use super::agenda::Agenda;
use super::columns::{ColumnId, Columns, Entry, normalize};
use super::sharing::{Place, fingerprint};
use crate::budget::Budget;
use crate::limits::Limit;
use crate::support::int::{block_and_bit, members, narrow, wide};
use crate::support::map::Map;
use crate::tables::ClassId;

/// A column with more distinct starts than this has no shape.
const MAX_SLOTS: usize = 4;
/// A step that meets more columns than this is not kept. Their numbers take four bits each.
const MAX_MET: usize = 16;
/// Nothing is added once there are this many shapes or decisions.
const MAX_KEPT: usize = 1 << 13;
/// Learning a step costs more than taking it. Each one learnt adds this to a debt, each one
/// repeated takes off 1, and each stretch of input `FORGIVEN`. At `MAX_DEBT` shapes are not used.
const LEARNING_COST: u32 = 4;
const FORGIVEN: u32 = 32;
const MAX_DEBT: u32 = 768;

const NOT_YET_KNOWN: u32 = u32::MAX;
const SHAPELESS: u32 = u32::MAX - 1;

/// A column as a shape, and the starts that fill its slots.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Outline {
    shape: u32,
    slot_count: u32,
    starts: [ColumnId; MAX_SLOTS],
}

impl Outline {
    const fn without_slots(shape: u32) -> Self {
        Self { shape, slot_count: 0, starts: [0; MAX_SLOTS] }
    }
}

/// Columns are named by the order in which the step met them.
#[derive(Clone, Copy)]
enum Decision {
    LookAt { met: u8, node: u32 },
    Make { shape: u32, slot_count: u8, met: [u8; MAX_SLOTS] },
}

impl Default for Decision {
    fn default() -> Self {
        Self::LookAt { met: 0, node: 0 }
    }
}

/// A walk down the decision tree.
struct Descent {
    met: [ColumnId; MAX_MET],
    met_count: usize,
    /// The two classes at the root of the tree, or the node below it that has been reached.
    node: [u32; 2],
}

impl Descent {
    #[inline(always)]
    fn new(from: Place, next: ClassId) -> Self {
        Self { met: [from.column; MAX_MET], met_count: 1, node: [from.class.0, next.0] }
    }

    /// Meets a column's starts. Its shape and their names decide where the walk goes next.
    #[inline(always)]
    fn look_at(&mut self, outline: Outline) -> Option<[u32; 4]> {
        let mut names = 0;
        for &start in &outline.starts[..wide(outline.slot_count)] {
            let name = self.name_of(start).unwrap_or(self.met_count);
            *self.met.get_mut(name)? = start;
            self.met_count = self.met_count.max(name + 1);
            names = names << 4 | narrow(name);
        }
        (outline.shape != SHAPELESS).then_some([outline.shape, names, self.node[0], self.node[1]])
    }

    #[inline(always)]
    fn name_of(&self, column: ColumnId) -> Option<usize> {
        self.met[..self.met_count].iter().position(|&met| met == column)
    }

    /// No class has the number `u32::MAX`, so this is never taken for the root.
    #[inline(always)]
    fn enter(&mut self, node: u32) {
        self.node = [node, u32::MAX];
    }
}

/// What a known step leads to.
pub(super) enum Repeated {
    SameColumn,
    /// Its entries have been written out, and it must be the next column that is added.
    NewColumn,
}

#[derive(Clone, Default)]
pub(super) struct Shapes {
    /// By column.
    outlines: Vec<Outline>,
    /// By shape: an entry for each start, with the start's slot in place of its block.
    shapes: Vec<Vec<Entry>>,
    shapes_by_content: Map<1, u32>,
    decisions: Map<4, Decision, 4>,
    scratch: Vec<Entry>,
    debt: u32,
}

impl Shapes {
    pub(super) fn pay_off(&self) -> bool {
        self.debt < MAX_DEBT
    }

    pub(super) fn forgive(&mut self) {
        self.debt = self.debt.saturating_sub(FORGIVEN);
    }

    pub(super) fn forget_columns_from(&mut self, floor: ColumnId) {
        self.outlines.truncate(wide(floor));
    }

    /// Takes the step from `from` if it is known, writing any new column's entries to `fresh`.
    #[inline]
    pub(super) fn repeat(
        &mut self,
        from: Place,
        next: ClassId,
        columns: &Columns,
        fresh: &mut Vec<Entry>,
        budget: &mut Budget,
    ) -> Result<Option<Repeated>, Limit> {
        let mut descent = Descent::new(from, next);
        let first = self.outline(from.column, columns, budget)?;
        let mut outline = first;
        let made = loop {
            budget.spend(8)?;
            match descent.look_at(outline).and_then(|key| self.decisions.get(key)) {
                None => return Ok(None),
                Some(Decision::LookAt { met, node }) => {
                    outline = self.outline(descent.met[usize::from(met)], columns, budget)?;
                    descent.enter(node);
                }
                Some(Decision::Make { shape, slot_count, met }) => {
                    let start = |slot: usize| {
                        if slot < usize::from(slot_count) {
                            descent.met[usize::from(met[slot])]
                        } else {
                            0
                        }
                    };
                    break Outline {
                        shape,
                        slot_count: slot_count.into(),
                        starts: core::array::from_fn(start),
                    };
                }
            }
        };
        self.debt = self.debt.saturating_sub(1);
        if made == first {
            return Ok(Some(Repeated::SameColumn));
        }
        fresh.clear();
        for &entry in &self.shapes[wide(made.shape)] {
            let (block, starts) = block_and_bit(made.starts[wide(entry.block)]);
            budget.push(fresh, Entry { block, starts, ..entry })?;
        }
        normalize(fresh);
        self.set_outline(columns.len(), made, budget)?;
        Ok(Some(Repeated::NewColumn))
    }

    /// Keeps the step that the engine has just taken, which read `from` and the agenda's starts.
    pub(super) fn learn(
        &mut self,
        (from, to): (Place, Place),
        agenda: &Agenda,
        columns: &Columns,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        self.debt += LEARNING_COST;
        let made = self.outline(to.column, columns, budget)?;
        if self.decisions.len() >= MAX_KEPT || made.shape == SHAPELESS {
            return Ok(());
        }
        let mut descent = Descent::new(from, to.class);
        let (mut current, mut looked_at) = (0, 0_u32);
        loop {
            looked_at |= 1 << current;
            let outline = self.outline(descent.met[current], columns, budget)?;
            let Some(key) = descent.look_at(outline) else { return Ok(()) };
            let was_read = |&name: &usize| {
                let (block, bit) = block_and_bit(descent.met[name]);
                looked_at >> name & 1 == 0
                    && agenda.found().any(|found| found.block == block && found.starts & bit != 0)
            };
            let name = |start| descent.name_of(start).unwrap_or(0) as u8;
            let own = match (0..descent.met_count).find(was_read) {
                Some(met) => {
                    Decision::LookAt { met: met as u8, node: narrow(self.decisions.len()) }
                }
                None => Decision::Make {
                    shape: made.shape,
                    slot_count: made.slot_count as u8,
                    met: made.starts.map(name),
                },
            };
            // An earlier step may look at a column that this one did not need, which does no harm.
            let Decision::LookAt { met, node } = *self.decisions.entry(key, own, budget)? else {
                return Ok(());
            };
            current = usize::from(met);
            descent.enter(node);
        }
    }

    #[inline(always)]
    fn outline(
        &mut self,
        column: ColumnId,
        columns: &Columns,
        budget: &mut Budget,
    ) -> Result<Outline, Limit> {
        match self.outlines.get(wide(column)) {
            Some(&outline) if outline.shape != NOT_YET_KNOWN => Ok(outline),
            _ => {
                let outline = self.find_outline(columns.entries(column), budget)?;
                self.set_outline(column, outline, budget)?;
                Ok(outline)
            }
        }
    }

    #[inline(always)]
    fn set_outline(
        &mut self,
        column: ColumnId,
        outline: Outline,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        while self.outlines.len() <= wide(column) {
            budget.push(&mut self.outlines, Outline::without_slots(NOT_YET_KNOWN))?;
        }
        self.outlines[wide(column)] = outline;
        Ok(())
    }

    #[inline(never)]
    fn find_outline(&mut self, entries: &[Entry], budget: &mut Budget) -> Result<Outline, Limit> {
        let mut outline = Outline::without_slots(SHAPELESS);
        self.scratch.clear();
        for &entry in entries {
            for start in members(entry.block, entry.starts) {
                let known = outline.starts[..wide(outline.slot_count)]
                    .iter()
                    .position(|&known| known == start);
                let slot = known.unwrap_or(wide(outline.slot_count));
                let Some(place) = outline.starts.get_mut(slot) else {
                    return Ok(Outline::without_slots(SHAPELESS));
                };
                *place = start;
                outline.slot_count = outline.slot_count.max(narrow(slot + 1));
                budget
                    .push(&mut self.scratch, Entry { block: narrow(slot), starts: 0, ..entry })?;
            }
        }
        let key = [fingerprint(&self.scratch)];
        outline.shape = match self.shapes_by_content.get(key) {
            Some(shape) if self.shapes[wide(shape)] == self.scratch => shape,
            None if self.shapes.len() < MAX_KEPT => {
                self.shapes_by_content.insert(key, narrow(self.shapes.len()), budget)?;
                budget.charge(size_of_val(&self.scratch[..]))?;
                budget.push(&mut self.shapes, self.scratch.clone())?;
                narrow(self.shapes.len() - 1)
            }
            _ => SHAPELESS,
        };
        Ok(outline)
    }
}

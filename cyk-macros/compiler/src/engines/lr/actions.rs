//! Fills in the LR table, and finds the conflicts where a state would need two actions.
//!
//! The table has a row for each state, and a column for each class of input symbols, for the end of
//! the input and for each nonterminal. As in the textbook, a state shifts where it has a transition
//! and reduces on the lookahead of a finished rule. So `E -> E '+' E | 'n'` has this row:
//!
//! ```text
//!                    '+'                        end of input
//! after E '+' E      shift, or reduce to E      reduce to E
//! ```
//!
//! Beside such conflicts there are two kinds that the textbook lacks. Right sides are automata
//! here, so a state may reach one *position* (an occurrence of a symbol in a right side) in two
//! ways, and then not know which way it came. `Core::converging_items` has an example. And a token
//! may match two Rust patterns, such as `Number(0)` and `Number(_)`, whose columns have different
//! actions.

use cyk_runtime::__private::{RuleId, to_usize};

use super::cores::{Core, LrItem, Transition};
use super::input::LrInput;
use super::sets::BitSets;
use super::states::States;
use crate::support::steps::{OutOfSteps, Steps};

/// One entry of the table.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Action {
    /// Reports a syntax error. Every entry starts as this.
    Reject,
    /// Takes the transition with this index in `Core::transitions`. In a nonterminal's column, it
    /// is the textbook's goto.
    Shift(usize),
    /// Ends the rule of the [`LrItem`] with this index in `Core::reductions`.
    Reduce(usize),
}

/// One of the two things that the parser could do in a conflict, in terms of the grammar's rules.
/// The rule is `None` for the rule `S' -> S` that is added around a start symbol.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Possibility {
    /// The next symbol belongs to this rule.
    Shift(Option<RuleId>),
    /// This rule ends before the next symbol.
    Reduce(Option<RuleId>),
}

impl Possibility {
    pub(crate) fn rule(self) -> Option<RuleId> {
        let (Self::Shift(rule) | Self::Reduce(rule)) = self;
        rule
    }

    /// Describes an action. If a shift advances several items, the first one's rule stands for all.
    fn of(core: &Core, action: Action) -> Self {
        match action {
            Action::Shift(transition) => {
                let first_item = core.transitions[transition].advances[0].item;
                Self::Shift(core.shifts[first_item].rule)
            }
            Action::Reduce(reduction) => Self::Reduce(core.reductions[reduction].rule),
            // No conflict involves a rejection, so this value is never used.
            Action::Reject => Self::Reduce(None),
        }
    }
}

/// A state and a column for which the parser has two possibilities.
#[derive(Clone, Copy)]
pub(crate) struct Conflict {
    /// A shift comes before a reduction, except that with an `overlap` the two are in the order of
    /// its classes.
    pub(crate) possibilities: [Possibility; 2],
    /// The classes of two patterns, if the conflict only arises for a token that matches both.
    pub(crate) overlap: Option<(u32, u32)>,
    pub(super) state: usize,
    pub(super) column: u32,
    /// If a reduction takes part, this is its *slot*: the index of its set in `Row::lookahead`.
    /// That set contains `column`.
    pub(super) slot: Option<usize>,
}

impl Conflict {
    /// Whether this is a shift-reduce conflict, which keeping more states apart could not remove.
    /// An overlap whose reduction comes first is not counted, which only costs a second try.
    pub(super) fn is_shift_reduce(&self) -> bool {
        matches!(self.possibilities, [Possibility::Shift(_), Possibility::Reduce(_)])
    }
}

/// The actions of all reachable states.
pub(super) struct ActionTable {
    /// The rows, in breadth-first order from the start states.
    pub(super) rows: Vec<Row>,
    pub(super) conflicts: Vec<Conflict>,
}

/// The actions of one state.
pub(super) struct Row {
    /// The state's index in `States::all`.
    pub(super) state: usize,
    /// By column: the action, or the first of those that are in conflict.
    pub(super) actions: Vec<Action>,
    /// The state's lookahead sets, which `LrItem::slot` refers to.
    pub(super) lookahead: BitSets,
}

impl ActionTable {
    pub(super) fn new(
        input: LrInput<'_>,
        states: &States<'_>,
        steps: &mut Steps,
    ) -> Result<Self, OutOfSteps> {
        let width = states.cores.right_sides.column_count();
        let mut rows = Vec::new();
        let mut conflicts = Vec::new();
        // The states in the order of their rows. Those that have no row yet are the queue of the
        // breadth-first search.
        let mut order = states.starts.clone();
        let mut is_reached = vec![false; states.all.len()];
        for &start in &order {
            is_reached[start] = true;
        }
        while let Some(&number) = order.get(rows.len()) {
            let state = &states.all[number];
            for &target in &state.targets {
                if !is_reached[target] {
                    is_reached[target] = true;
                    order.push(target);
                }
            }
            let lookahead = state.core.lookahead(&state.lookahead, steps)?;
            steps.spend(40 + 2 * width + state.core.shifts.len() + input.overlaps.len())?;
            let mut row = Row { state: number, actions: vec![Action::Reject; width], lookahead };
            row.fill(&state.core, &mut conflicts);
            row.check_converging_items(&state.core, &mut conflicts);
            row.check_overlaps(&state.core, input, &mut conflicts);
            rows.push(row);
        }
        for conflict in &mut conflicts {
            for possibility in &mut conflict.possibilities {
                *possibility = outside_token(input, states, conflict.state, *possibility);
            }
        }
        Ok(Self { rows, conflicts })
    }
}

/// Replaces a shift within a `#[token]` rule by a shift in a rule that uses the token. In `Sum ->
/// Number '+' Number`, a message should name `Sum`, as the rule of `Number` only reads the token.
/// Any other possibility is returned as it is.
fn outside_token(
    input: LrInput<'_>,
    states: &States<'_>,
    state: usize,
    possibility: Possibility,
) -> Possibility {
    let Possibility::Shift(Some(rule)) = possibility else { return possibility };
    let head = input.tables.head(rule);
    if !input.tables.is_token_rule(head) {
        return possibility;
    }
    let right_sides = states.cores.right_sides;
    for item in &states.all[state].core.shifts {
        if let Some(to) = item.edge.to
            && let Some(nonterminal) = right_sides.positions[to_usize(to)].nonterminal
            && right_sides.nonterminals[nonterminal].symbol == head
        {
            return Possibility::Shift(item.rule);
        }
    }
    possibility
}

impl Row {
    /// Enters the shifts and then the reductions, and notes a conflict for each occupied entry.
    fn fill(&mut self, core: &Core, conflicts: &mut Vec<Conflict>) {
        let actions = self.actions.as_mut_slice();
        for (index, transition) in core.transitions.iter().enumerate() {
            for &column in &transition.columns {
                actions[column as usize] = Action::Shift(index);
            }
        }
        for (index, item) in core.reductions.iter().enumerate() {
            for column in self.lookahead.members(item.slot) {
                match actions[column as usize] {
                    Action::Reject => actions[column as usize] = Action::Reduce(index),
                    old => conflicts.push(Conflict {
                        possibilities: [Possibility::of(core, old), Possibility::Reduce(item.rule)],
                        overlap: None,
                        state: self.state,
                        column,
                        slot: Some(item.slot),
                    }),
                }
            }
        }
    }

    /// Notes a conflict where two items lead to one position and have lookahead in common. When the
    /// rule ends, only the symbol after the rule can tell the parser which of the two it came by.
    fn check_converging_items(&self, core: &Core, conflicts: &mut Vec<Conflict>) {
        for group in core.converging_items() {
            if self.any_share_lookahead(group)
                && let Some(transition) = transition_to(core, group[0].edge.to)
            {
                conflicts.push(Conflict {
                    // Both ways shift the same symbol, so the two possibilities look alike.
                    possibilities: [Possibility::Shift(group[0].rule); 2],
                    overlap: None,
                    state: self.state,
                    column: transition.columns[0],
                    slot: None,
                });
            }
        }
    }

    fn any_share_lookahead(&self, items: &[LrItem]) -> bool {
        for (index, item) in items.iter().enumerate() {
            for earlier in &items[..index] {
                if self.lookahead.intersects(item.slot, &self.lookahead, earlier.slot) {
                    return true;
                }
            }
        }
        false
    }

    /// Notes a conflict if one token may match two patterns that have different actions here.
    fn check_overlaps(&self, core: &Core, input: LrInput<'_>, conflicts: &mut Vec<Conflict>) {
        let action_for = |class| match self.actions[to_usize(class)] {
            Action::Reject => None,
            action => Some(action),
        };
        let Some((first, second)) = input.overlaps.find_conflict(action_for) else { return };
        let first_action = self.actions[to_usize(first)];
        let second_action = self.actions[to_usize(second)];
        // If a class reduces, its column is the one to report, as the lookahead set at `slot` must
        // contain `column`. If both shift, either column will do.
        let (column, slot) = match (first_action, second_action) {
            (Action::Reduce(index), _) => (first, Some(core.reductions[index].slot)),
            (_, Action::Reduce(index)) => (second, Some(core.reductions[index].slot)),
            _ => (second, None),
        };
        conflicts.push(Conflict {
            possibilities: [
                Possibility::of(core, first_action),
                Possibility::of(core, second_action),
            ],
            overlap: Some((first, second)),
            state: self.state,
            column,
            slot,
        });
    }
}

/// Returns the first transition that advances some item to this position. `position` is an
/// `Edge::to`, so `None` is the end of a right side, to which no transition leads.
fn transition_to(core: &Core, position: Option<u32>) -> Option<&Transition> {
    for transition in &core.transitions {
        for advance in &transition.advances {
            if core.shifts[advance.item].edge.to == position {
                return Some(transition);
            }
        }
    }
    None
}

//! Each state's action for each column, and the conflicts where it would need two.

use cyk_runtime::__private::{RuleId, to_usize};

use super::Subject;
use super::cores::{Core, Item};
use super::sets::Sets;
use super::states::States;
use crate::support::steps::{OutOfSteps, Steps};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Action {
    Reject,
    /// Takes this transition of the core.
    Go(usize),
    /// Ends this right side of the core.
    End(usize),
}

/// One of the two things that a parser could do. The rule is `None` around a start symbol.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Choice {
    GoOn(Option<RuleId>),
    End(Option<RuleId>),
}

#[derive(Clone, Copy)]
pub(crate) struct Conflict {
    pub(crate) choices: [Choice; 2],
    /// The classes of two patterns, if it is only a conflict for a token that matches both.
    pub(crate) overlap: Option<(u32, u32)>,
    pub(super) state: usize,
    pub(super) column: u32,
    /// A slot whose lookahead has the column, if the conflict depends on that.
    pub(super) slot: Option<usize>,
}

impl Conflict {
    /// Whether no splitting of states could mend it.
    pub(super) fn is_inherent(&self) -> bool {
        matches!(self.choices, [Choice::GoOn(_), Choice::End(_)])
    }
}

/// The states that are reached, in order of discovery.
pub(super) struct Table {
    pub(super) rows: Vec<Row>,
    pub(super) conflicts: Vec<Conflict>,
}

pub(super) struct Row {
    pub(super) state: usize,
    /// By column.
    pub(super) actions: Vec<Action>,
    /// By slot.
    pub(super) lookahead: Sets,
}

impl States<'_> {
    pub(super) fn table(
        &self,
        subject: Subject<'_>,
        steps: &mut Steps,
    ) -> Result<Table, OutOfSteps> {
        let mut table = Table { rows: Vec::new(), conflicts: Vec::new() };
        let (mut order, mut is_reached) = (self.starts.clone(), vec![false; self.all.len()]);
        order.iter().for_each(|&start| is_reached[start] = true);
        while let Some(&number) = order.get(table.rows.len()) {
            let state = &self.all[number];
            for &target in &state.targets {
                if !std::mem::replace(&mut is_reached[target], true) {
                    order.push(target);
                }
            }
            let lookahead = state.core.lookahead(&state.lookahead, steps)?;
            let actions = vec![Action::Reject; self.cores.sides.column_count()];
            steps
                .spend(40 + 2 * actions.len() + state.core.items.len() + subject.overlaps.len())?;
            let mut row = Row { state: number, actions, lookahead };
            row.fill(&state.core, &mut table.conflicts);
            row.find_convergences(&state.core, &mut table.conflicts);
            row.find_overlap(&state.core, subject, &mut table.conflicts);
            table.rows.push(row);
        }
        for conflict in &mut table.conflicts {
            conflict.choices =
                conflict.choices.map(|choice| self.around_token(subject, conflict.state, choice));
        }
        Ok(table)
    }

    /// A token rule tells the user nothing, so the rule that has the token takes its place.
    fn around_token(&self, subject: Subject<'_>, state: usize, choice: Choice) -> Choice {
        let (sides, tables) = (self.cores.sides, subject.tables);
        let Choice::GoOn(Some(rule)) = choice else { return choice };
        let has_token = |item: &&Item| {
            let node = item.edge.to.and_then(|to| sides.positions[to_usize(to)].node);
            node.is_some_and(|node| sides.nodes[node].symbol == tables.head(rule))
        };
        let around = tables
            .is_token_rule(tables.head(rule))
            .then(|| self.all[state].core.items.iter().find(has_token));
        around.flatten().map_or(choice, |item| Choice::GoOn(item.rule))
    }
}

impl Row {
    fn choice(core: &Core, action: Action) -> (Choice, Option<usize>) {
        match action {
            Action::Go(transition) => {
                (Choice::GoOn(core.items[core.transitions[transition].moves[0].0].rule), None)
            }
            Action::End(end) => (Choice::End(core.ends[end].rule), Some(core.ends[end].slot)),
            Action::Reject => (Choice::End(None), None),
        }
    }

    fn fill(&mut self, core: &Core, conflicts: &mut Vec<Conflict>) {
        let actions = self.actions.as_mut_slice();
        for (index, transition) in core.transitions.iter().enumerate() {
            transition
                .columns
                .iter()
                .for_each(|&column| actions[column as usize] = Action::Go(index));
        }
        for (index, end) in core.ends.iter().enumerate() {
            for column in self.lookahead.members(end.slot) {
                match actions[column as usize] {
                    Action::Reject => actions[column as usize] = Action::End(index),
                    other => conflicts.push(Conflict {
                        choices: [Self::choice(core, other).0, Choice::End(end.rule)],
                        overlap: None,
                        state: self.state,
                        column,
                        slot: Some(end.slot),
                    }),
                }
            }
        }
    }

    /// Two ways into one position could not be told apart when the right side ends, unless what
    /// follows it differs.
    fn find_convergences(&self, core: &Core, conflicts: &mut Vec<Conflict>) {
        for rivals in convergences(core) {
            let meets = |(index, item): (usize, &Item)| {
                let lookahead = &self.lookahead;
                rivals[..index]
                    .iter()
                    .any(|other| lookahead.meets(item.slot, lookahead, other.slot))
            };
            let has_rival = |moves: &[(usize, usize)]| {
                moves.iter().any(|&(item, _)| core.items[item].edge.to == rivals[0].edge.to)
            };
            if rivals.iter().enumerate().any(meets)
                && let Some(transition) = core.transitions.iter().find(|t| has_rival(&t.moves))
            {
                conflicts.push(Conflict {
                    choices: [Choice::GoOn(rivals[0].rule); 2],
                    overlap: None,
                    state: self.state,
                    column: transition.columns[0],
                    slot: None,
                });
            }
        }
    }

    fn find_overlap(&self, core: &Core, subject: Subject<'_>, conflicts: &mut Vec<Conflict>) {
        let action = |class| Some(self.actions[to_usize(class)]).filter(|&a| a != Action::Reject);
        if let Some((a, b)) = subject.overlaps.find(action) {
            let [first, second] =
                [a, b].map(|class| Self::choice(core, self.actions[to_usize(class)]));
            let (column, slot) = if first.1.is_some() { (a, first.1) } else { (b, second.1) };
            let (choices, overlap) = ([first.0, second.0], Some((a, b)));
            conflicts.push(Conflict { choices, overlap, state: self.state, column, slot });
        }
    }
}

/// The runs of several items that lead to one position.
pub(super) fn convergences(core: &Core) -> impl Iterator<Item = &[Item]> {
    core.items.chunk_by(|a, b| a.edge.to == b.edge.to).filter(|rivals| rivals.len() > 1)
}

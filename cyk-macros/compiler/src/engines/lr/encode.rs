//! Lays the parser out for the runtime. `Lr` says what each table means.

use cyk_runtime::__private::{Lr, OwnedLr, RuleId, to_u32, to_usize};

use super::Subject;
use super::actions::{Action, Row, Table, convergences};
use super::cores::{Core, Item};
use super::sides::Sides;
use super::states::States;
use crate::bnf::on_cycle;
use crate::engines::automaton::little_endian;
use crate::support::interner::Interner;
use crate::support::limits;

/// `None` if the tables would be too large.
pub(super) fn encode(subject: Subject<'_>, states: &States<'_>, table: Table) -> Option<OwnedLr> {
    let (sides, rows) = (states.cores.sides, &table.rows);
    let width = sides.column_count();
    limits::TABLE.check(rows.len() * width).ok()?;
    let mut numbers = vec![0; states.all.len()];
    rows.iter().enumerate().for_each(|(number, row)| numbers[row.state] = number as u16);

    let (mut actions, mut reductions) = (vec![Lr::REJECT; rows.len() * width], Interner::default());
    for (row, entries) in rows.iter().zip(actions.chunks_mut(width)) {
        let state = &states.all[row.state];
        let mut code = |end: &Item| match reduction(subject, sides, &state.core, end) {
            Some(record) => (rows.len() + to_usize(reductions.intern(&record).0)) as u16,
            None => Lr::ACCEPT,
        };
        let ends: Vec<u16> = state.core.ends.iter().map(&mut code).collect();
        let (own, targets, mut column) = (row.actions.as_slice(), state.targets.as_slice(), 0);
        while column < width {
            match own[column] {
                Action::Reject => {}
                Action::Go(transition) => entries[column] = numbers[targets[transition]],
                Action::End(end) => entries[column] = ends[end],
            }
            column += 1;
        }
    }
    if rows.len() + reductions.len() >= usize::from(Lr::ACCEPT) {
        return None;
    }
    let leaves = shift_past_leaves(subject, states, rows, &mut actions);

    let mut starts = vec![Lr::REJECT; to_usize(subject.tables.start) + 1];
    for (&(root, _), &state) in sides.roots.iter().zip(&states.starts) {
        starts[root.index()] = numbers[state];
    }
    let mut openings = vec![0; sides.positions.len()];
    for (_, edge) in sides.nodes.iter().flat_map(|node| &node.openings) {
        edge.to.into_iter().for_each(|to| openings[to_usize(to)] = edge.choices);
    }
    let mut lookaheads = Interner::default();
    let cores = || rows.iter().map(|row| &*states.all[row.state].core);
    let predecessors = rows.iter().zip(cores());
    let predecessors =
        predecessors.map(|(row, core)| list(sides, row, core, &mut lookaheads)).collect();
    let successors = sides.positions.iter().map(|p| p.edges.iter().filter_map(|e| e.to).collect());
    let is_round = on_cycle(&successors.collect::<Vec<_>>());
    // Dropping a round means walking back over it without any lookahead.
    let round = |core: &Core| match core.kernel[..] {
        [only] if is_round[to_usize(only)] && lookaheads.len() == 0 => only,
        _ => Lr::NONE,
    };
    let lists =
        |lists: &Interner| (0..to_u32(lists.len())).map(|n| lists.get(n).to_vec()).collect();
    Some(OwnedLr {
        starts: little_endian(&starts),
        state_count: to_u32(rows.len()),
        actions: little_endian(&actions),
        width: to_u32(width),
        end_column: sides.end_column,
        reductions: (0..to_u32(reductions.len()))
            .flat_map(|n| reductions.get(n))
            .copied()
            .collect(),
        leaves,
        predecessors,
        openings,
        choices: lists(&sides.choices),
        lookaheads: lists(&lookaheads),
        rounds: cores().map(round).collect(),
        labels: cores().map(|core| labels(subject, states, core)).collect(),
    })
}

/// A row of `Lr::reductions`, or `None` for the end of a root.
fn reduction(subject: Subject<'_>, sides: &Sides, core: &Core, end: &Item) -> Option<[u32; 6]> {
    let (rule, last) = (end.rule?, core.position_before(end));
    let position = last.map(|last| &sides.positions[to_usize(last)]);
    Some([
        rule.0,
        sides.column_of(subject.tables.head(rule)),
        position.map_or(0, |position| position.length.unwrap_or(Lr::NONE)),
        last.unwrap_or(Lr::NONE),
        end.edge.choices,
        position.map_or(end.edge.choices != 0, |position| position.has_choices).into(),
    ])
}

/// A row of `Lr::predecessors`. Of several ways into a position, the last needs no lookahead: it
/// is the one from the start, if there is one.
fn list(sides: &Sides, row: &Row, core: &Core, lookaheads: &mut Interner) -> Vec<u32> {
    let mut list = Vec::new();
    let rivals = convergences(core).flat_map(|rivals| &rivals[..rivals.len() - 1]);
    let rivals: Vec<_> = rivals.map(|item| (item.slot, item.edge.to)).collect();
    for item in
        core.items.iter().filter(|item| item.slot < core.kernel.len() && item.rule.is_some())
    {
        if let Some(to) = item.edge.to.filter(|&to| sides.positions[to_usize(to)].has_choices) {
            let needed = match rivals.contains(&(item.slot, item.edge.to)) {
                true => lookaheads.intern(&row.lookahead.members(item.slot)).0,
                false => Lr::NONE,
            };
            list.extend([to, core.kernel[item.slot], item.edge.choices, needed]);
        }
    }
    list
}

fn labels(subject: Subject<'_>, states: &States<'_>, core: &Core) -> Vec<u32> {
    let (sides, firsts) = (states.cores.sides, &states.cores.firsts.sets);
    let label = |&node: &usize| {
        let first = sides.positions.len() + node;
        subject.labels[sides.nodes[node].symbol.index()]
            .filter(|_| firsts.meets(first, firsts, first))
    };
    let mut labels: Vec<u32> = core.predicted.iter().filter_map(label).collect();
    labels.sort_unstable();
    labels.dedup();
    labels
}

/// A shift into a state that can only reduce that one terminal, with no action to run, goes to
/// where the reduction would. This is what makes a token rule as cheap as a literal.
fn shift_past_leaves(
    subject: Subject<'_>,
    states: &States<'_>,
    rows: &[Row],
    actions: &mut [u16],
) -> Vec<u32> {
    let sides = states.cores.sides;
    let only_rule = |row: &Row| {
        let core = &states.all[row.state].core;
        let ([end], []) = (&core.ends[..], &core.items[..]) else { return None };
        let is_leaf = sides.positions[to_usize(core.position_before(end)?)].length == Some(1);
        end.rule.filter(|&rule| is_leaf && subject.tables.action(rule).is_none())
    };
    let rules: Vec<Option<RuleId>> = rows.iter().map(only_rule).collect();
    let mut leaves = vec![Lr::NONE; rows.len()];
    for entries in actions.chunks_mut(sides.column_count()) {
        for class in 0..to_usize(sides.end_column) {
            let Some(&Some(rule)) = rules.get(usize::from(entries[class])) else { continue };
            let next = entries[to_usize(sides.column_of(subject.tables.head(rule)))];
            let leaf = &mut leaves[usize::from(next)];
            if [Lr::NONE, rule.0].contains(leaf) {
                (*leaf, entries[class]) = (rule.0, next);
            }
        }
    }
    leaves
}

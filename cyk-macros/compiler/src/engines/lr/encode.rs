//! Lays the LR parser out in the flat arrays that the runtime reads. The runtime's [`Lr`] says what
//! each array means.
//!
//! A right side is an automaton whose states are *positions* (occurrences of symbols), so the
//! length of a reduction can vary. The runtime then walks back over its stack, from position to
//! position, to find where the rule began and which choices were made in its groups and
//! repetitions. Most of the arrays beside the table of actions serve that walk.
//! [`super::positions`] defines positions, choices and columns. A state's *core* is its LR(0)
//! state, and [`super::cores`] defines a core's kernel, items and slots.

use cyk_runtime::__private::{Lr, OwnedLr, RuleId, to_u32, to_usize};

use super::actions::{Action, Row};
use super::cores::{Core, LrItem};
use super::input::LrInput;
use super::positions::RightSides;
use super::states::States;
use crate::bnf::on_cycle;
use crate::engines::bytes::little_endian;
use crate::support::interner::Interner;
use crate::support::limits::{self, Limit};

// The numbers of states and reductions must stay below `Lr::ACCEPT` and `Lr::REJECT`.
const _: () = assert!(limits::STATES.max < Lr::ACCEPT as usize);

/// Returns the parser for a table without conflicts, or the limit that the parser would exceed.
pub(super) fn encode(
    input: LrInput<'_>,
    states: &States<'_>,
    rows: &[Row],
) -> Result<OwnedLr, Limit> {
    let right_sides = states.cores.right_sides;
    let width = right_sides.column_count();
    limits::STATES.check(rows.len())?;
    limits::TABLE.check(rows.len() * width)?;
    // Only the states that the parser can reach have a row, so the runtime numbers states by row.
    let mut row_numbers = vec![0; states.all.len()];
    for (number, row) in rows.iter().enumerate() {
        row_numbers[row.state] = number as u16;
    }

    let mut reductions = Interner::default();
    let mut actions = encode_actions(input, states, rows, &row_numbers, &mut reductions);
    // Reductions are numbered after the states, in the same 16 bits.
    limits::STATES.check(rows.len() + reductions.len())?;
    let leaves = shift_past_leaves(input, states, rows, &mut actions);

    // A *root* is a symbol at which a parse can start. `tables.start` was added after the user's
    // nonterminals, so no root has a higher number.
    let mut starts = vec![Lr::REJECT; to_usize(input.tables.start) + 1];
    for (root, &state) in right_sides.roots.iter().zip(&states.starts) {
        starts[root.symbol.index()] = row_numbers[state];
    }
    let mut lookaheads = Interner::default();
    let mut predecessors = Vec::new();
    let mut labels = Vec::new();
    for row in rows {
        let core = &states.all[row.state].core;
        predecessors.push(predecessors_of(right_sides, row, core, &mut lookaheads));
        labels.push(labels_of(input, states, core));
    }
    Ok(OwnedLr {
        starts: little_endian(&starts),
        state_count: to_u32(rows.len()),
        actions: little_endian(&actions),
        width: to_u32(width),
        end_column: right_sides.end_column,
        reductions: all_lists(&reductions).concat(),
        leaves,
        predecessors: predecessors.into_iter().collect(),
        openings: choices_before_first_positions(right_sides),
        choices: all_lists(&right_sides.choice_lists).into_iter().collect(),
        lookaheads: all_lists(&lookaheads).into_iter().collect(),
        rounds: repeated_positions(states, rows, lookaheads.len() > 0),
        labels: labels.into_iter().collect(),
    })
}

fn all_lists(interner: &Interner) -> Vec<Vec<u32>> {
    let mut lists = Vec::new();
    for number in 0..to_u32(interner.len()) {
        lists.push(interner.get(number).to_vec());
    }
    lists
}

/// Returns the entries of `Lr::actions`, and adds each distinct reduction to `reductions`.
fn encode_actions(
    input: LrInput<'_>,
    states: &States<'_>,
    rows: &[Row],
    row_numbers: &[u16],
    reductions: &mut Interner,
) -> Vec<u16> {
    let right_sides = states.cores.right_sides;
    let width = right_sides.column_count();
    let mut all_entries = vec![Lr::REJECT; rows.len() * width];
    for (row, entries) in rows.iter().zip(all_entries.chunks_mut(width)) {
        let state = &states.all[row.state];
        let mut reduction_entries = Vec::new();
        for item in &state.core.reductions {
            reduction_entries.push(match reduction_record(input, right_sides, &state.core, item) {
                Some(record) => (rows.len() + to_usize(reductions.intern(&record).0)) as u16,
                None => Lr::ACCEPT,
            });
        }
        // The macro runs unoptimised, where `while` over slices is much faster than an iterator.
        let actions = row.actions.as_slice();
        let targets = state.targets.as_slice();
        let mut column = 0;
        while column < width {
            match actions[column] {
                Action::Reject => {}
                Action::Shift(transition) => entries[column] = row_numbers[targets[transition]],
                Action::Reduce(index) => entries[column] = reduction_entries[index],
            }
            column += 1;
        }
    }
    all_entries
}

/// Returns the row of `Lr::reductions` for an item that ends a rule. It is `None` for the rule that
/// is added around a start symbol, where the parser accepts instead.
fn reduction_record(
    input: LrInput<'_>,
    right_sides: &RightSides,
    core: &Core,
    item: &LrItem,
) -> Option<[u32; 6]> {
    let rule = item.rule?;
    let head_column = right_sides.column_of(input.tables.head(rule));
    let last_position = core.position_before(item);
    let (length, has_choices) = match last_position {
        Some(last) => {
            let last = &right_sides.positions[to_usize(last)];
            (last.length.unwrap_or(Lr::NONE), last.has_choices)
        }
        // The rule has matched no symbols, so its length is 0. It has made choices unless its edge
        // has list 0, the empty one.
        None => (0, item.edge.choices != 0),
    };
    let last_position = last_position.unwrap_or(Lr::NONE);
    Some([rule.0, head_column, length, last_position, item.edge.choices, has_choices.into()])
}

/// Returns a state's list in `Lr::predecessors`, and adds the sets that it needs to `lookaheads`.
fn predecessors_of(
    right_sides: &RightSides,
    row: &Row,
    core: &Core,
    lookaheads: &mut Interner,
) -> Vec<u32> {
    // A *record* tells the walk which position came before a given one. Several items may lead to
    // one position, each with its own record. The runtime takes the first record whose lookahead
    // fits, so the last item needs no lookahead. An item that begins its rule gets no record, and
    // is what the runtime assumes if none fits, so it has to be the last. It is, since
    // `Cores::closure` makes the kernel's items before those of predicted rules.
    let mut needs_lookahead = Vec::new();
    for group in core.converging_items() {
        for item in &group[..group.len() - 1] {
            needs_lookahead.push((item.slot, item.edge.to));
        }
    }
    // A right side without choices has a fixed length, so it needs no records for walking back.
    let mut list = Vec::new();
    for item in &core.shifts {
        if item.rule.is_some()
            && let Some(from) = core.position_before(item)
            && let Some(to) = item.edge.to
            && right_sides.positions[to_usize(to)].has_choices
        {
            // `NONE` makes the record fit any lookahead.
            let mut lookahead = Lr::NONE;
            if needs_lookahead.contains(&(item.slot, item.edge.to)) {
                (lookahead, _) = lookaheads.intern(&row.lookahead.members(item.slot));
            }
            list.extend_from_slice(&[to, from, item.edge.choices, lookahead]);
        }
    }
    list
}

/// Returns `Lr::openings`: by position, the choices on an edge to it from the start of its rule. A
/// position without such an edge gets 0, the number of the empty list.
fn choices_before_first_positions(right_sides: &RightSides) -> Vec<u32> {
    let mut choices = vec![0; right_sides.positions.len()];
    for nonterminal in &right_sides.nonterminals {
        for (_, edge) in &nonterminal.start_edges {
            if let Some(to) = edge.to {
                choices[to_usize(to)] = edge.choices;
            }
        }
    }
    choices
}

/// Returns `Lr::rounds`: by state, the position in its kernel if there is just one and it lies
/// within a repetition, and otherwise `Lr::NONE`. In a state with such a position, the runtime may
/// drop a finished *round*, such as one `X` of `X*`, from its stack. `walk_needs_lookahead` says
/// whether any record in `Lr::predecessors` tests the lookahead.
fn repeated_positions(states: &States<'_>, rows: &[Row], walk_needs_lookahead: bool) -> Vec<u32> {
    let mut repeated = vec![Lr::NONE; rows.len()];
    // To drop a round, the runtime walks back over it before it has seen the symbol that follows
    // the rule. So no round can be dropped if the walk may need that symbol.
    if walk_needs_lookahead {
        return repeated;
    }
    let mut successors = Vec::new();
    for position in &states.cores.right_sides.positions {
        let mut next = Vec::new();
        for edge in &position.edges {
            if let Some(to) = edge.to {
                next.push(to);
            }
        }
        successors.push(next);
    }
    let is_repeated = on_cycle(&successors);
    for (number, row) in rows.iter().enumerate() {
        if let [only] = states.all[row.state].core.kernel[..]
            && is_repeated[to_usize(only)]
        {
            repeated[number] = only;
        }
    }
    repeated
}

/// Returns the `#[expected]` labels of the nonterminals that the next input symbol could begin.
fn labels_of(input: LrInput<'_>, states: &States<'_>, core: &Core) -> Vec<u32> {
    let right_sides = states.cores.right_sides;
    let mut labels = Vec::new();
    for &nonterminal in &core.predicted {
        if let Some(label) = input.labels[right_sides.nonterminals[nonterminal].symbol.index()]
            && states.cores.first_sets.has_nonempty_word(right_sides, nonterminal)
        {
            labels.push(label);
        }
    }
    labels.sort_unstable();
    labels.dedup();
    labels
}

/// Lets a shift do the reduction of a *leaf* too, which is a rule of one terminal with no Rust code
/// to run. With `A -> 'a'`, the shift of `a` then leads straight to the state after `A`. The lexer
/// stage leaves each `#[token]` rule as such a leaf, so it is as cheap as a literal. Rewrites such
/// `actions`, and returns `Lr::leaves`.
fn shift_past_leaves(
    input: LrInput<'_>,
    states: &States<'_>,
    rows: &[Row],
    actions: &mut [u16],
) -> Vec<u32> {
    let right_sides = states.cores.right_sides;
    // By row: the rule to reduce by, if reducing a leaf is all that the state does.
    let mut leaf_rules = Vec::new();
    for row in rows {
        leaf_rules.push(only_leaf(input, right_sides, &states.all[row.state].core));
    }
    let mut leaves = vec![Lr::NONE; rows.len()];
    for entries in actions.chunks_mut(right_sides.column_count()) {
        for class in 0..to_usize(right_sides.end_column) {
            // An entry that is no shift is greater than every state's number, so `get` fails.
            let Some(&Some(rule)) = leaf_rules.get(usize::from(entries[class])) else { continue };
            let after_head = entries[to_usize(right_sides.column_of(input.tables.head(rule)))];
            // `Lr::leaves` has room for one rule per state. With `A -> 'a' | 'b'`, the rule that is
            // met first takes it, and the other is shifted and reduced as usual.
            let leaf = &mut leaves[usize::from(after_head)];
            if *leaf == Lr::NONE || *leaf == rule.0 {
                *leaf = rule.0;
                entries[class] = after_head;
            }
        }
    }
    leaves
}

/// Returns the rule that a core reduces, if the core does nothing else and the rule has read one
/// symbol and has no Rust code to run.
fn only_leaf(input: LrInput<'_>, right_sides: &RightSides, core: &Core) -> Option<RuleId> {
    let [item] = &core.reductions[..] else { return None };
    let rule = item.rule?;
    let last = &right_sides.positions[to_usize(core.position_before(item)?)];
    if core.shifts.is_empty() && last.length == Some(1) && input.tables.action(rule).is_none() {
        Some(rule)
    } else {
        None
    }
}

//! Lays the right sides and the rows out in the flat arrays of the runtime's [`Descent`].

use cyk_runtime::__private::{
    AlternativeFact, Descent, EdgeFact, Fact, Item, OwnedDescent, SymbolId, Tables, to_u32,
    to_usize,
};

use super::right_sides::{RightSide, is_nullable};
use super::rows::Rows;
use crate::engines::bytes::little_endian;
use crate::support::interner::Interner;

/// The cell of `Descent::openings` for a class with which no alternative can begin.
const NO_ALTERNATIVE: u16 = u16::MAX;

/// Returns the tables without their automaton and share, or `None` if the lists of alternatives are
/// too long to number in 16 bits. `right_sides` has those of each divisible symbol.
pub(super) fn encode(
    tables: &Tables<'_>,
    right_sides: &[Option<Vec<RightSide>>],
    rows: Rows<'_>,
) -> Option<OwnedDescent> {
    let mut encoder = Encoder::new(tables, right_sides, rows);
    for (number, sides) in (0..).zip(right_sides) {
        encoder.add_openings(SymbolId(number), sides.as_deref().unwrap_or_default())?;
    }
    encoder.add_edges();
    Some(encoder.finish())
}

struct Encoder<'a> {
    tables: &'a Tables<'a>,
    right_sides: &'a [Option<Vec<RightSide>>],
    rows: Rows<'a>,
    /// The state in which a right side has to end. It follows the edges of the symbols.
    end_state: u32,
    /// By symbol, right side and state: the index of the state's first edge.
    state_numbers: Vec<Vec<Vec<u32>>>,
    /// By symbol: the index in `openings` at which its row begins.
    openings_rows: Vec<u32>,
    /// The rows of `Descent::openings`. The first is for the items that are not divisible.
    openings: Vec<u16>,
    out: OwnedDescent,
}

impl<'a> Encoder<'a> {
    fn new(
        tables: &'a Tables<'a>,
        right_sides: &'a [Option<Vec<RightSide>>],
        rows: Rows<'a>,
    ) -> Self {
        let end_state = to_u32(right_sides.len());
        let mut edge_count = end_state + 1;
        let mut state_numbers = Vec::new();
        for sides in right_sides {
            let mut of_symbol = Vec::new();
            for side in sides.iter().flatten() {
                let mut numbers = Vec::new();
                for state in &side.states {
                    numbers.push(if state.edges.is_empty() { end_state } else { edge_count });
                    edge_count += to_u32(state.edges.len());
                }
                of_symbol.push(numbers);
            }
            state_numbers.push(of_symbol);
        }
        Self {
            tables,
            right_sides,
            end_state,
            state_numbers,
            openings_rows: Vec::new(),
            openings: vec![NO_ALTERNATIVE; rows.class_count + 1],
            rows,
            out: OwnedDescent::default(),
        }
    }

    /// Adds the next symbol's lists of alternatives, and its row that points to them.
    fn add_openings(&mut self, symbol: SymbolId, sides: &[RightSide]) -> Option<()> {
        let rows = &self.rows.symbols[symbol.index()];
        if rows.openings.is_empty() {
            self.openings_rows.push(0);
            return Some(());
        }
        let is_repetition = self.tables.is(symbol, Fact::Repetition);
        let mut list_starts = Vec::new();
        for list in 0..to_u32(rows.lists.len()) {
            let list = rows.lists.get(list);
            let start = self.out.alternatives.len() / Descent::ALTERNATIVE_WIDTH;
            if start + list.len() > NO_ALTERNATIVE.into() {
                return None;
            }
            list_starts.push(start as u16);
            for (place, &index) in list.iter().enumerate() {
                let state = self.state_numbers[symbol.index()][to_usize(index)][0];
                let side = &sides[to_usize(index)];
                let mut flags = 0;
                for (fact, is_true) in [
                    (AlternativeFact::HasNext, place + 1 < list.len()),
                    (AlternativeFact::MakesNode, self.tables.is_named(symbol)),
                    (AlternativeFact::Repeats, is_repetition && side.can_have_several_items()),
                ] {
                    if is_true {
                        flags |= fact as u32;
                    }
                }
                let alternative: [u32; Descent::ALTERNATIVE_WIDTH] =
                    [symbol.0, side.rule.0, state, flags];
                self.out.alternatives.extend_from_slice(&alternative);
            }
        }
        self.openings_rows.push(to_u32(self.openings.len()));
        for &list in &rows.openings {
            self.openings.push(list.map_or(NO_ALTERNATIVE, |list| list_starts[to_usize(list)]));
        }
        Some(())
    }

    /// Adds the edges of the symbols, that of the end, and those of all right sides.
    fn add_edges(&mut self) {
        for number in 0..self.end_state {
            self.add_edge(Item::Symbol(SymbolId(number)), self.end_state, &[]);
        }
        // The rows of this edge are the first of their tables, in which nothing is possible.
        let end = [0, self.end_state, EdgeFact::LeavesFinalState as u32, 0, 0, 0];
        self.out.edges.extend_from_slice(&end);
        for (symbol, sides) in self.right_sides.iter().enumerate() {
            for (index, side) in sides.iter().flatten().enumerate() {
                let numbers = std::mem::take(&mut self.state_numbers[symbol][index]);
                self.add_right_side(side, &numbers);
            }
        }
    }

    fn add_right_side(&mut self, side: &RightSide, state_numbers: &[u32]) {
        for (from, state) in side.states.iter().enumerate() {
            for (index, &(item, to)) in state.edges.iter().enumerate() {
                let facts = [
                    (EdgeFact::LeavesFinalState, state.is_final),
                    (EdgeFact::HasRivals, state.edges.len() > 1),
                    (EdgeFact::HasNext, index + 1 < state.edges.len()),
                    (EdgeFact::Loop, to == from),
                ];
                self.add_edge(item, state_numbers[to], &facts);
            }
        }
    }

    /// Adds an edge. `facts` are those that depend on the state that it leaves.
    fn add_edge(&mut self, item: Item, target: u32, facts: &[(EdgeFact, bool)]) {
        let (symbol, openings_row, is_divisible) = match item {
            Item::Symbol(symbol) => {
                let index = symbol.index();
                (symbol.0, self.openings_rows[index], self.right_sides[index].is_some())
            }
            Item::Terminal(_) => (0, 0, false),
        };
        let own_facts = [
            (EdgeFact::Last, target == self.end_state),
            (EdgeFact::Terminal, matches!(item, Item::Terminal(_))),
            (EdgeFact::Nullable, is_nullable(self.tables, item)),
            (EdgeFact::Divisible, is_divisible),
        ];
        let mut flags = 0;
        for &(fact, is_true) in facts.iter().chain(&own_facts) {
            if is_true {
                flags |= fact as u32;
            }
        }
        let rows = self.rows.of_item(item);
        let beginnings_row = rows.beginnings * to_u32(self.rows.class_count);
        let edge: [u32; Descent::EDGE_WIDTH] =
            [symbol, target, flags, beginnings_row, openings_row, rows.empty_chain.into()];
        self.out.edges.extend_from_slice(&edge);
    }

    fn finish(self) -> OwnedDescent {
        OwnedDescent {
            openings: little_endian(&self.openings),
            empty_column: to_u32(self.rows.class_count),
            beginnings: encode_beginnings(&self.rows.beginnings),
            chains: encode_chains(&self.rows.chains),
            ..self.out
        }
    }
}

fn encode_beginnings(rows: &Interner) -> Vec<u8> {
    let mut cells = Vec::new();
    for row in 0..to_u32(rows.len()) {
        for &cell in rows.get(row) {
            cells.push(cell as u16);
        }
    }
    little_endian(&cells)
}

fn encode_chains(chains: &Interner) -> Vec<u32> {
    let mut numbers = Vec::new();
    for chain in 0..to_u32(chains.len()) {
        let rules = chains.get(chain);
        numbers.push(to_u32(rules.len()));
        numbers.extend_from_slice(rules);
        numbers.resize(numbers.len().next_multiple_of(Descent::CHAIN_WIDTH), 0);
    }
    numbers
}

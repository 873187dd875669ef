//! Lays the lexer's automaton out as the runtime reads it.

use cyk_runtime::__private::{
    AlphabetKind, ClassId, Column, Components, Outcome, OwnedTables, SURROGATES, to_u32, to_usize,
};

use super::Lexer;
use super::kinds::Rank;
use crate::finite::Dfa;
use crate::model::classes::Classes;
use crate::support::interner::Interner;

const FIRST_CLASS: usize = Column::FirstClass as usize;

pub(super) fn width(characters: &Classes) -> usize {
    FIRST_CLASS + characters.count
}

fn has_run(dfa: &Dfa, state: usize) -> bool {
    state > 0 && dfa.edges[state].iter().any(|edge| to_usize(edge.1) == state)
}

/// Numbers the states with runs last, so that one comparison tells the others.
pub(super) fn with_runs_last(mut dfa: Dfa) -> Dfa {
    let (runs, mut order): (Vec<usize>, Vec<usize>) =
        (0..dfa.edges.len()).partition(|&state| has_run(&dfa, state));
    order.extend(runs);
    let mut numbers = vec![0; order.len()];
    (0..).zip(&order).for_each(|(number, &state)| numbers[state] = number);
    dfa.edges.iter_mut().flatten().for_each(|edge| edge.1 = numbers[to_usize(edge.1)]);
    Dfa {
        colours: order.iter().map(|&state| dfa.colours[state]).collect(),
        edges: order.iter().map(|&state| std::mem::take(&mut dfa.edges[state])).collect(),
    }
}

pub(super) fn fill(lexer: &Lexer, tables: &mut OwnedTables) {
    let Lexer { characters, dfa, ranking, kinds, .. } = lexer;
    let (width, beyond_ascii) = (width(characters), classes_beyond_ascii(characters));
    let (mut rows, mut outcome_rows) = (Vec::new(), Vec::new());
    for (edges, &colour) in dfa.edges.iter().zip(&dfa.colours) {
        let outcomes = ranking.outcomes.get(colour);
        let mut row = vec![outcomes[outcomes.len() - 1]; width];
        if let Some((_, by_class @ [_, ..])) = outcomes.split_last() {
            row[FIRST_CLASS..].copy_from_slice(by_class);
            row[Column::Outcome as usize] = to_u32(dfa.edges.len() * width + outcome_rows.len());
            outcome_rows.extend_from_slice(&row);
        }
        edges
            .iter()
            .for_each(|&(class, to)| row[FIRST_CLASS + to_usize(class)] = to * to_u32(width));
        let cell = |&class: &u32| row[FIRST_CLASS + to_usize(class)];
        let common = beyond_ascii.first().map(cell);
        let common = common.filter(|&first| beyond_ascii.iter().all(|class| cell(class) == first));
        row[Column::Leading as usize] = common.unwrap_or(Outcome::DECODE);
        row[Column::Trailing as usize] = to_u32(rows.len());
        rows.append(&mut row);
    }
    rows.append(&mut outcome_rows);

    let column = |(byte, &class): (usize, &u32)| match byte {
        0x80..0xC0 if tables.alphabet == AlphabetKind::Text => Column::Trailing as u32,
        0xC0.. if tables.alphabet == AlphabetKind::Text => Column::Leading as u32,
        _ => Column::FirstClass as u32 + class,
    };
    tables.lexer_columns = characters.low_classes.iter().enumerate().map(column).collect();
    let first_run =
        (0..dfa.edges.len()).find(|&state| has_run(dfa, state)).unwrap_or(dfa.edges.len());
    let mut runs = Interner::default();
    for state in (first_run..dfa.edges.len()).map(|state| state * width) {
        let is_stop = |&column: &u32| to_usize(rows[state + to_usize(column)]) != state;
        let stops: Vec<u32> = tables.lexer_columns.iter().map(|c| is_stop(c).into()).collect();
        let (number, is_new) = runs.intern(&stops);
        if is_new {
            tables.lexer_run_stops.extend(stops.iter().map(|&stop| u8::from(stop != 0)));
        }
        rows[state + Column::Run as usize] = number;
    }
    (tables.lexer_rows, tables.lexer_width) = (rows, to_u32(width));
    tables.lexer_first_run = to_u32(first_run * width);
    tables.outcomes_ahead = outcomes_ahead(lexer).into_iter().collect();
    let extended = (1..).zip(&kinds.all).filter(|(_, kind)| kind.extender.is_some());
    tables.extended_outcomes = extended
        .map(|(class, kind)| match kind.variant {
            Some(rule) if kind.rank == Rank::Skip => Outcome::Skip(rule).encode(),
            _ => Outcome::Token(ClassId(class)).encode(),
        })
        .collect();
}

fn classes_beyond_ascii(Classes { range_starts, range_classes, .. }: &Classes) -> Vec<u32> {
    let ends = range_starts.iter().skip(1).map(|next| next - 1).chain([char::MAX.into()]);
    let ranges = range_starts.iter().zip(ends).zip(range_classes);
    let holds_any =
        |low, high| high >= 0x80 && !(SURROGATES.contains(low) && SURROGATES.contains(&high));
    let mut classes: Vec<u32> =
        ranges.filter(|&((low, high), _)| holds_any(low, high)).map(|(_, &class)| class).collect();
    classes.sort_unstable();
    classes.dedup();
    classes
}

fn outcomes_ahead(Lexer { dfa, ranking, .. }: &Lexer) -> Vec<Vec<u32>> {
    let successors = |edges: &Vec<(u32, u32)>| {
        let mut targets: Vec<u32> = edges.iter().map(|edge| edge.1).collect();
        targets.dedup();
        targets
    };
    let graph: Vec<Vec<u32>> = dfa.edges.iter().map(successors).collect();
    let mut ahead = vec![Vec::new(); graph.len()];
    // A component comes after those that it leads to.
    for component in Components::of(&graph).iter() {
        let mut all = Vec::new();
        for &state in component.nodes {
            all.extend_from_slice(ranking.outcomes.get(dfa.colours[to_usize(state)]));
            graph[to_usize(state)]
                .iter()
                .for_each(|&next| all.extend_from_slice(&ahead[to_usize(next)]));
        }
        all.sort_unstable();
        all.dedup();
        all.retain(|&cell| cell != Outcome::None.encode());
        component.nodes.iter().for_each(|&state| ahead[to_usize(state)].clone_from(&all));
    }
    ahead
}

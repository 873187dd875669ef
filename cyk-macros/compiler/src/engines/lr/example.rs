//! A shortest input that leads to a conflict, such that its symbol really can come next. After the
//! lookahead-sensitive paths of Isradisaikul and Myers (PLDI 2015), searched backwards.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use cyk_runtime::__private::{Body, SymbolId, to_u32, to_usize};

use super::actions::{Choice, Conflict, Table};
use super::states::States;
use super::{Example, Subject};
use crate::support::limits;

/// A shortest word that is longer than this is cut off, which spoils only the example.
const LONGEST_WORD: usize = 200;

/// For each pair of rules that are in conflict, shortest first.
pub(super) fn examples(subject: Subject<'_>, states: &States<'_>, table: &Table) -> Vec<Example> {
    let paths = Paths::new(subject, states);
    let mut conflicts: Vec<&Conflict> = table.conflicts.iter().collect();
    conflicts.sort_by_key(|conflict| paths.arrivals[conflict.state].length);
    let written = |choice: Choice| {
        let (Choice::GoOn(rule) | Choice::End(rule)) = choice;
        let tables = subject.tables;
        let rule =
            rule.map(|rule| (tables.nonterminal(tables.head(rule)), tables.alternative(rule)));
        (matches!(choice, Choice::End(_)), rule)
    };
    let mut seen = std::collections::HashSet::new();
    conflicts.retain(|conflict| seen.insert(conflict.choices.map(written)));
    conflicts.truncate(limits::CONFLICTS.max);
    let mut examples: Vec<Example> = conflicts.into_iter().map(|c| paths.example(*c)).collect();
    examples.sort_by_key(|example| example.before.len());
    examples
}

/// The shortest way from a start to a state.
#[derive(Clone, Copy)]
struct Arrival {
    length: usize,
    /// The state before and its transition.
    via: Option<(usize, usize)>,
}

struct Paths<'a> {
    states: &'a States<'a>,
    /// By column: a shortest word.
    words: Vec<Vec<u32>>,
    arrivals: Vec<Arrival>,
    /// By state: each state and transition that leads to it.
    sources: Vec<Vec<(usize, usize)>>,
}

impl<'a> Paths<'a> {
    fn new(subject: Subject<'_>, states: &'a States<'a>) -> Self {
        let sides = states.cores.sides;
        let shortest = shortest_words(subject);
        let classes = (0..sides.end_column).map(|class| vec![class]).chain([Vec::new()]);
        let nodes = sides.nodes.iter().map(|node| shortest[node.symbol.index()].clone());
        let mut paths = Self {
            states,
            words: classes.chain(nodes.map(Option::unwrap_or_default)).collect(),
            arrivals: vec![Arrival { length: usize::MAX, via: None }; states.all.len()],
            sources: vec![Vec::new(); states.all.len()],
        };
        let mut queue: BinaryHeap<_> = states.starts.iter().map(|&s| Reverse((0, s, 0))).collect();
        states.starts.iter().for_each(|&start| paths.arrivals[start].length = 0);
        while let Some(Reverse((length, state, _))) = queue.pop() {
            if length > paths.arrivals[state].length {
                continue;
            }
            for (transition, &target) in states.all[state].targets.iter().enumerate() {
                let via = (state, transition);
                paths.sources[target].push(via);
                let length = length + paths.word(via).len();
                if length < paths.arrivals[target].length {
                    paths.arrivals[target] = Arrival { length, via: Some(via) };
                    queue.push(Reverse((length, target, 0)));
                }
            }
        }
        paths
    }

    fn word(&self, (state, transition): (usize, usize)) -> &[u32] {
        let columns = &self.states.all[state].core.transitions[transition].columns;
        // Class 0 is whatever the grammar does not name, which reads worst.
        &self.words[to_usize(*columns.iter().find(|&&column| column != 0).unwrap_or(&columns[0]))]
    }

    fn example(&self, conflict: Conflict) -> Example {
        let from_here = (conflict.state, Vec::new());
        let found =
            conflict.slot.and_then(|slot| self.context((conflict.state, slot), conflict.column));
        let (mut state, mut steps) = found.unwrap_or(from_here);
        steps.reverse();
        while let Some(via) = self.arrivals[state].via {
            steps.push(via);
            state = via.0;
        }
        let root = self.states.starts.iter().position(|&start| start == state).unwrap_or(0);
        Example {
            conflict,
            start: self.states.cores.sides.roots[root].0,
            before: steps.into_iter().rev().flat_map(|via| self.word(via)).copied().collect(),
            next: self.words[to_usize(conflict.column)].clone(),
        }
    }

    /// Follows the column back to a state that puts it into a slot's lookahead whatever came
    /// before. Gives that state, and the transitions from there on.
    fn context(&self, from: (usize, usize), column: u32) -> Option<(usize, Vec<(usize, usize)>)> {
        // By state and slot: the length from there on, and the next state and slot with the way there.
        let mut onward = HashMap::from([(from, (0, None))]);
        let mut queue = BinaryHeap::from([Reverse((self.arrivals[from.0].length, from.0, from.1))]);
        while let Some(Reverse((_, state, slot))) = queue.pop() {
            let (core, length) = (&self.states.all[state].core, onward[&(state, slot)].0);
            let is_start = self.sources[state].is_empty() && slot == 0;
            if core.own_lookahead.has(slot, column)
                || (is_start && column == self.states.cores.sides.end_column)
            {
                let links = std::iter::successors(onward[&(state, slot)].1, |link: &(_, _)| {
                    onward[&link.0].1
                });
                return Some((state, links.filter_map(|link| link.1).collect()));
            }
            let inherited = core.inheritances.iter().filter(|pair| pair.1 == slot);
            let mut earlier: Vec<_> = inherited.map(|pair| ((state, pair.0), None)).collect();
            for &via in self.sources[state].iter().filter(|_| slot < core.kernel.len()) {
                let core = &self.states.all[via.0].core;
                let moves = core.transitions[via.1].moves.iter().filter(|moved| moved.1 == slot);
                earlier.extend(moves.map(|moved| ((via.0, core.items[moved.0].slot), Some(via))));
            }
            for (place, via) in earlier {
                let length = length + via.map_or(0, |via| self.word(via).len());
                if onward.get(&place).is_none_or(|known| length < known.0) {
                    onward.insert(place, (length, Some(((state, slot), via))));
                    queue.push(Reverse((length + self.arrivals[place.0].length, place.0, place.1)));
                }
            }
        }
        None
    }
}

/// By symbol, as classes. It is Knuth's generalization of Dijkstra's algorithm.
fn shortest_words(subject: Subject<'_>) -> Vec<Option<Vec<u32>>> {
    let tables = subject.tables;
    let symbols = (0..to_u32(tables.facts.len())).map(SymbolId);
    let rules: Vec<_> = symbols.flat_map(|symbol| subject.productive_rules(symbol)).collect();
    let (mut users, mut queue) = (vec![Vec::new(); tables.facts.len()], BinaryHeap::new());
    let word = |body: Body, words: &[Option<Vec<u32>>]| match body {
        Body::Terminal(terminal) => {
            let classes = tables.terminal_classes.get(terminal.0);
            Some(vec![*classes.iter().find(|&&class| class != 0).unwrap_or(&0)])
        }
        _ => {
            let parts: Option<Vec<_>> =
                body.children().map(|c| words[c.index()].as_deref()).collect();
            Some(parts?.concat().into_iter().take(LONGEST_WORD).collect())
        }
    };
    let mut words = vec![None; users.len()];
    for (index, &rule) in rules.iter().enumerate() {
        tables.body(rule).children().for_each(|child| users[child.index()].push(index));
        queue.extend(
            word(tables.body(rule), &words).map(|word| Reverse((word.len(), index, 0_usize))),
        );
    }
    while let Some(Reverse((_, index, _))) = queue.pop() {
        let head = tables.head(rules[index]).index();
        if words[head].is_none() {
            words[head] = word(tables.body(rules[index]), &words);
            for &user in &users[head] {
                let word = word(tables.body(rules[user]), &words);
                queue.extend(word.map(|word| Reverse((word.len(), user, 0))));
            }
        }
    }
    words
}

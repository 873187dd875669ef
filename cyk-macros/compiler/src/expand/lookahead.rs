//! Turns `!x` into plain rules.
//!
//! An instance knows which restrictions forbid its first input symbol, or that it has none, and
//! which forbid what follows it. Those are facts of the input, so at one place in it only one
//! instance of a symbol can apply. Where a rule must guess them between two items, the guesses are
//! prefixes of the instance, which so keeps one rule for each alternative.
//!
//! ```text
//! S -> A ['a' | 'b'];  A -> 'x' !'a' | 'y'
//!
//! S -> P;  P -> A 'b' | A1 'a';  A -> 'x' N | 'y';  A1 -> 'y';  N -> ()
//! ```
//!
//! A symbol itself stands for what it derives before the end of the input.

use cyk_runtime::__private::{Components, Item, SymbolId, to_u32, to_usize};

use super::demands::{Demands, EMPTY};
use super::restrictions::{Knowledge, Mask, Restrictions};
use super::{add_instance, tidy};
use crate::bnf::{Bnf, Paths, Role, reachable, symbols_in};
use crate::model::Grammar;
use crate::resolve::Scope;
use crate::rust::Trust;
use crate::support::diagnostic::{Diagnostic, Lint, Report};
use crate::support::interner::Interner;
use crate::support::limits;
use crate::support::steps::{OutOfSteps, Steps};

/// The steps that one guess is worth, with the rule that it may become.
const GUESS: usize = 100;

pub(super) fn expand(
    bnf: &mut Bnf,
    grammar: &Grammar,
    scope: &Scope<'_>,
    trust: Trust,
    report: &mut Report,
) -> Option<()> {
    let is_root = |&s: &SymbolId| bnf.roles[s.index()] == Role::Named && bnf.unrestricted(s) == s;
    let roots: Vec<SymbolId> = bnf.symbols().filter(is_root).collect();
    let graph = bnf.graph(symbols_in);
    let is_used = reachable(&graph, roots.iter().copied());
    let is_not = |s: &SymbolId| is_used[s.index()] && matches!(bnf.roles[s.index()], Role::Not(_));
    let nots: Vec<SymbolId> = bnf.symbols().filter(is_not).collect();
    if nots.is_empty() {
        return Some(());
    }
    let restrictions = Restrictions::new(&nots, bnf, grammar, trust, report)?;
    let (location, mut source) = (restrictions.location, bnf.clone());
    source.rules.iter_mut().zip(is_used).filter(|used| !used.1).for_each(|used| used.0.clear());
    report.recover(instantiate(&source, bnf, &roots, restrictions).map_err(|OutOfSteps| {
        limits::EXPANSION_STEPS
            .exceeded(location, "turning the uses of `!` into rules")
            .note("a rule is copied for each kind of symbol that can begin it and follow it")
            .help("forbid fewer different things at the edges of rules, or use tokens")
    }))?;

    // The first is the deepest, which those around it may only suffer from.
    let (before, after) = (source.productive(), bnf.productive());
    let components = Components::of(&graph);
    let mut symbols = components.iter().flat_map(|all| all.nodes).map(|&node| SymbolId(node));
    let is_lost = |s: &SymbolId| before[s.index()] && !after[s.index()] && roots.contains(s);
    if let Some(lost) = symbols.find(is_lost) {
        let name = scope.nonterminals[bnf.variant(lost).index()].name;
        report.lint(Lint::Unproductive, || {
            let message = format!("`{}` can never match: a `!` forbids what it needs", name.text);
            Diagnostic::new(name.location, message)
                .note("`!x` looks at the symbol after it, even if that belongs to another rule")
                .help("remove the `!`, or let something else follow it")
        });
    }
    tidy::tidy(bnf, &after);
    Some(())
}

fn instantiate(
    source: &Bnf,
    bnf: &mut Bnf,
    roots: &[SymbolId],
    restrictions: Restrictions<'_>,
) -> Result<(), OutOfSteps> {
    let mut steps = Steps::new(limits::EXPANSION_STEPS.max);
    let demands = Demands::new(source, &restrictions, &mut steps)?;
    let (keys, instances) = (Interner::default(), Vec::new());
    let mut expansion = Expansion { source, bnf, restrictions, demands, keys, instances, steps };
    for &symbol in roots {
        expansion.instance(Instance::itself(symbol));
    }
    let mut next = 0;
    while let Some(&(instance, symbol)) = expansion.instances.get(next) {
        expansion.give_rules(instance, symbol)?;
        next += 1;
    }
    Ok(())
}

#[derive(Clone, Copy)]
struct Instance {
    of: SymbolId,
    /// What forbids its first input symbol, or `EMPTY`. `None` allows any word.
    first: Option<Mask>,
    /// What forbids the input symbol after it.
    follow: Mask,
}

impl Instance {
    fn itself(of: SymbolId) -> Self {
        Self { of, first: None, follow: 0 }
    }
}

/// A place in an instance's right side.
#[derive(Clone, Copy)]
struct Place {
    /// Of the symbol's `Paths`.
    state: usize,
    /// Whether the instance must not be empty, and is so far.
    needs_input: bool,
    next: Knowledge,
}

/// What leads from one place to another.
#[derive(Clone, Copy)]
enum Step {
    Plain(Option<Item>),
    Instance(Instance),
}

/// The places that an instance can reach, and by place the steps that lead to it, with their starts.
struct Places {
    places: Vec<Place>,
    incoming: Vec<Vec<(usize, Step)>>,
}

struct Expansion<'a> {
    source: &'a Bnf,
    bnf: &'a mut Bnf,
    restrictions: Restrictions<'a>,
    demands: Demands,
    /// Numbered as `instances` is.
    keys: Interner,
    instances: Vec<(Instance, SymbolId)>,
    steps: Steps,
}

fn key(index: usize, flag: bool, masks: [Mask; 2]) -> [u32; 10] {
    let mut key = [to_u32(index), flag.into(), 0, 0, 0, 0, 0, 0, 0, 0];
    for word in 0..4 {
        (key[2 + word], key[6 + word]) =
            ((masks[0] >> (32 * word)) as u32, (masks[1] >> (32 * word)) as u32);
    }
    key
}

impl Expansion<'_> {
    fn instance(&mut self, instance: Instance) -> SymbolId {
        let Instance { of, first, follow } = instance;
        let (number, is_new) =
            self.keys.intern(&key(of.index(), first.is_some(), [first.unwrap_or(0), follow]));
        if is_new {
            let is_itself = first.is_none() && follow == 0;
            self.instances
                .push((instance, if is_itself { of } else { add_instance(self.bnf, of) }));
        }
        self.instances[to_usize(number)].1
    }

    fn give_rules(&mut self, instance: Instance, symbol: SymbolId) -> Result<(), OutOfSteps> {
        let paths = Paths::of(self.source, instance.of);
        self.steps.spend(GUESS + 10 * paths.edges.len())?;
        let children: Vec<SymbolId> = symbols_in(&paths.items().collect::<Vec<_>>()).collect();
        if !children.iter().chain([&instance.of]).any(|&symbol| self.demands.reach(symbol)) {
            for child in children {
                self.instance(Instance::itself(child));
            }
            return Ok(());
        }
        let Places { places, incoming } = self.explore(instance, &paths)?;
        let follow = Knowledge { mask: Mask::MAX, blocked: instance.follow };
        let mut finals = vec![Vec::new(); paths.edges.len()];
        for (index, place) in places.iter().enumerate() {
            if !place.needs_input && place.next.and(follow).is_some() {
                finals[place.state].push(SymbolId(to_u32(index)));
            }
        }
        let sources = |steps: &Vec<(usize, Step)>| steps.iter().map(|s| to_u32(s.0)).collect();
        let backwards: Vec<Vec<u32>> = incoming.iter().map(sources).collect();
        let is_live = reachable(&backwards, paths.ends.iter().flat_map(|&end| finals[end].clone()));

        // The tree builder wants a step that reads nothing to lead to a higher number.
        let rank = |index: usize| {
            let Place { state, next, .. } = places[index];
            [paths.ranks[state], to_u32(state), next.mask.count_ones(), to_u32(index)]
        };
        let mut order: Vec<_> = (1..places.len()).filter(|&at| is_live[at]).map(rank).collect();
        order.sort_unstable();
        let mut prefixes = vec![None; places.len()];
        for [.., index] in order {
            prefixes[to_usize(index)] = Some(self.bnf.add_symbol(Role::Prefix(symbol), Vec::new()));
        }
        for (steps, prefix) in incoming.iter().zip(&prefixes) {
            let Some(prefix) = prefix else { continue };
            for &(from, step) in steps {
                let item = match step {
                    Step::Plain(item) => item,
                    Step::Instance(child) => Some(Item::Symbol(self.instance(child))),
                };
                let items = prefixes[from].map(Item::Symbol).into_iter().chain(item).collect();
                self.bnf.rules[prefix.index()].push(items);
            }
        }

        let (mut rules, mut alternatives) = (Vec::new(), Vec::new());
        for (number, &end) in paths.ends.iter().enumerate() {
            let ends = finals[end].iter().filter_map(|place| prefixes[place.index()]);
            if let Role::Repetition(_) = self.source.roles[instance.of.index()] {
                rules.extend(ends.map(|end| vec![Item::Symbol(end)]));
            } else if let Some(end) = ends.reduce(|first, other| self.merge(first, other)) {
                rules.push(vec![Item::Symbol(end)]);
                alternatives.push(to_u32(self.source.alternative(instance.of, number)));
            }
        }
        self.bnf.rules[symbol.index()] = rules;
        self.bnf.origin_mut(symbol).alternatives = alternatives;
        Ok(())
    }

    /// Makes one of two prefixes that no rule uses.
    fn merge(&mut self, kept: SymbolId, other: SymbolId) -> SymbolId {
        let rules = std::mem::take(&mut self.bnf.rules[other.index()]);
        self.bnf.rules[kept.index()].extend(rules);
        kept
    }

    fn explore(&mut self, instance: Instance, paths: &Paths) -> Result<Places, OutOfSteps> {
        let next = instance.first.filter(|&first| first != EMPTY).map(|blocked| Knowledge {
            mask: self.demands.first[instance.of.index()] & !EMPTY,
            blocked,
        });
        let start = Place { state: 0, needs_input: next.is_some(), next: next.unwrap_or_default() };
        let (mut places, mut incoming) = (vec![start], vec![Vec::new()]);
        let (mut keys, mut from) = (Interner::default(), 0);
        while let Some(&place) = places.get(from) {
            for &(item, state) in &paths.edges[place.state] {
                for (step, is_empty, next) in self.guesses(item, place.next)? {
                    if !is_empty && instance.first == Some(EMPTY) {
                        continue;
                    }
                    let needs_input = place.needs_input && is_empty;
                    let (to, is_new) =
                        keys.intern(&key(state, needs_input, [next.mask, next.blocked]));
                    if is_new {
                        places.push(Place { state, needs_input, next });
                        incoming.push(Vec::new());
                    }
                    incoming[to_usize(to) + 1].push((from, step));
                }
            }
            from += 1;
        }
        Ok(Places { places, incoming })
    }

    /// The ways to pass an item: for each, whether it is empty, and what is then known of the next
    /// input symbol. An item that has no instance for the empty word stands where that is all one.
    fn guesses(
        &mut self,
        item: Option<Item>,
        known: Knowledge,
    ) -> Result<Vec<(Step, bool, Knowledge)>, OutOfSteps> {
        let (steps, nothing) = (&mut self.steps, Knowledge::default());
        steps.spend(GUESS)?;
        let of = match item {
            None => return Ok(vec![(Step::Plain(None), true, known)]),
            Some(Item::Terminal(terminal)) => {
                let part =
                    self.restrictions.narrow(terminal, known, &mut self.bnf.terminals, steps)?;
                let step = |part| (Step::Plain(Some(Item::Terminal(part))), false, nothing);
                return Ok(part.map(step).into_iter().collect());
            }
            Some(Item::Symbol(symbol)) => symbol,
        };
        let (asked, mask) = (self.demands.first[of.index()], self.demands.follow[of.index()]);
        if let Role::Not(_) = self.source.roles[of.index()] {
            let next = known.and(Knowledge { mask, blocked: 0 });
            return Ok(next.map(|next| (Step::Plain(item), true, next)).into_iter().collect());
        }
        let mut firsts = match asked {
            0 => vec![None],
            _ => self.restrictions.cases(asked & !EMPTY, steps)?.into_iter().map(Some).collect(),
        };
        let always_blocked = self.demands.always_blocked[of.index()];
        firsts.retain(|first| {
            let blocked = first.unwrap_or(0) | always_blocked;
            known.and(Knowledge { mask: Mask::MAX, blocked }).is_some()
        });
        firsts.extend((asked & EMPTY != 0).then_some(Some(EMPTY)));
        let (follows, mut guesses) = (self.restrictions.cases(mask, steps)?, Vec::new());
        steps.spend(GUESS * firsts.len() * follows.len())?;
        for first in firsts {
            let is_empty = first == Some(EMPTY);
            for &follow in &follows {
                let next =
                    Knowledge { mask, blocked: follow }.and(if is_empty { known } else { nothing });
                let step = Step::Instance(Instance { of, first, follow });
                guesses.extend(next.map(|next| (step, is_empty, next)));
            }
        }
        Ok(guesses)
    }
}

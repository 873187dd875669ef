//! Writes the rules of the instances, the copies of nonterminals that enforce `!x`. The parent
//! module explains the whole method.
//!
//! A worklist starts with the user's nonterminals, and gains each instance when a rule first uses
//! it. For each instance, `places` supplies a finite automaton of the ways through its rules. Its
//! states are called *places*. A place is a point in the rules, together with what is assumed there
//! about the next input symbol. In the code, a *state* is such a point alone: a state of [`Paths`].
//!
//! We write the automaton of places as a left-linear grammar, as textbooks do. Each place becomes a
//! prefix symbol, which derives whatever can be read on the way to the place. Here is the `S` of
//! the parent module's example, with `Pn` for place `n`:
//!
//! ```text
//! 0 --A--> 1 --'b'--> 3         P1 -> A;   P2 -> A1;
//! 0 --A1-> 2 --'a'--> 3         P3 -> P1 'b' | P2 'a';   S -> P3
//! ```

use cyk_runtime::__private::{Item, SymbolId, to_u32, to_usize};

use super::demands::Demands;
use super::places::{Edge, Explorer, Instance, Label, Place, PlaceGraph, STEPS_PER_MOVE};
use super::restrictions::Restrictions;
use crate::bnf::{Bnf, Paths, Role, reachable_vertices};
use crate::support::interner::Interner;
use crate::support::limits;
use crate::support::steps::{OutOfSteps, Steps};

/// The steps that are charged for each state of a symbol's `Paths`. A *step* is a rough unit of
/// work, and only serves to stop an expansion that grows too large.
const STEPS_PER_STATE: usize = 10;

/// Rewrites the rules of the `roots` in `bnf`, and adds every instance that they need. The roots
/// are the symbols with which the worklist starts. `source` is a copy of `bnf`, from which the
/// original rules are read.
pub(super) fn instantiate(
    source: &Bnf,
    bnf: &mut Bnf,
    roots: &[SymbolId],
    restrictions: Restrictions<'_>,
) -> Result<(), OutOfSteps> {
    let mut steps = Steps::new(limits::EXPANSION_STEPS.max);
    let demands = Demands::new(source, &restrictions, &mut steps)?;
    let mut writer = InstanceWriter {
        bnf,
        explorer: Explorer { source, restrictions, demands, steps },
        instances: Vec::new(),
        numbers: Interner::default(),
    };
    for &root in roots {
        writer.symbol_for(Instance::unrestricted(root));
    }
    let mut next = 0;
    while let Some(&(instance, symbol)) = writer.instances.get(next) {
        writer.write_instance(instance, symbol)?;
        next += 1;
    }
    Ok(())
}

/// Gives instances their symbols and their rules.
struct InstanceWriter<'a> {
    /// The grammar that is being rewritten.
    bnf: &'a mut Bnf,
    explorer: Explorer<'a>,
    /// The worklist: every instance that has been used so far, with its symbol.
    instances: Vec<(Instance, SymbolId)>,
    /// Maps the key of an instance to its index in `instances`.
    numbers: Interner,
}

impl InstanceWriter<'_> {
    /// Returns the symbol that stands for `instance`. A new instance joins the worklist.
    fn symbol_for(&mut self, instance: Instance) -> SymbolId {
        let (number, is_new) = self.numbers.intern(&instance.key());
        if is_new {
            let symbol = if instance.is_unrestricted() {
                instance.original
            } else {
                self.bnf.add_restricted_instance(instance.original)
            };
            self.instances.push((instance, symbol));
        }
        self.instances[to_usize(number)].1
    }

    /// Gives `symbol` the rules of `instance`.
    fn write_instance(&mut self, instance: Instance, symbol: SymbolId) -> Result<(), OutOfSteps> {
        let paths = Paths::of(self.explorer.source, instance.original);
        self.explorer.steps.spend(STEPS_PER_MOVE + STEPS_PER_STATE * paths.edges.len())?;

        let mut children = Vec::new();
        // The rules need rewriting if some restriction matters to this symbol or to one they use.
        let mut is_affected = self.explorer.demands.affect(instance.original);
        for item in paths.items() {
            if let Item::Symbol(child) = item {
                children.push(child);
                is_affected |= self.explorer.demands.affect(child);
            }
        }
        if !is_affected {
            // These rules can stay as they are, but a symbol that they use may lead to a `!x`.
            for child in children {
                self.symbol_for(Instance::unrestricted(child));
            }
            return Ok(());
        }

        let graph = self.explorer.explore(instance, &paths, &mut self.bnf.terminals)?;
        let final_places = final_places(instance, &graph, &paths);
        let prefixes = self.add_prefixes(symbol, &graph, &paths, &final_places);
        self.write_prefix_rules(&graph, &prefixes);
        self.write_own_rules(instance, symbol, &final_places, &prefixes);
        Ok(())
    }

    /// Adds a prefix of `owner` for each place from which a final place can be reached, and returns
    /// the prefix of each place, or `None` if it gets none. Place 0 is the start and needs none, as
    /// nothing comes before it. [`final_places`] says which places are final.
    fn add_prefixes(
        &mut self,
        owner: SymbolId,
        graph: &PlaceGraph,
        paths: &Paths,
        final_places: &[Vec<usize>],
    ) -> Vec<Option<SymbolId>> {
        let is_useful = leads_to_final_place(graph, final_places);
        // A shorter prefix should get a lower `SymbolId`, as it does in other stages. So we sort
        // the places from left to right, which is the order of `paths.ranks`. Those in one state
        // are sorted by the number of restrictions that are known to forbid the next input symbol
        // or known not to, as that count only grows until input is read.
        let mut order = Vec::new();
        for (index, &Place { state, next, .. }) in graph.places.iter().enumerate() {
            if index != 0 && is_useful[index] {
                let known_count = next.tested.count_ones();
                order.push([paths.ranks[state], to_u32(state), known_count, to_u32(index)]);
            }
        }
        order.sort_unstable();
        let mut prefixes = vec![None; graph.places.len()];
        for [.., index] in order {
            prefixes[to_usize(index)] = Some(self.bnf.add_symbol(Role::Prefix(owner), Vec::new()));
        }
        prefixes
    }

    /// Gives each prefix one rule for each edge that leads to its place.
    fn write_prefix_rules(&mut self, graph: &PlaceGraph, prefixes: &[Option<SymbolId>]) {
        for (place, edges) in graph.incoming.iter().enumerate() {
            let Some(prefix) = prefixes[place] else { continue };
            for &Edge { from, label } in edges {
                let mut items = Vec::new();
                // `from` leads to a final place too, so it lacks a prefix only if it is the start.
                if let Some(shorter) = prefixes[from] {
                    items.push(Item::Symbol(shorter));
                }
                match label {
                    Label::Nothing => {}
                    Label::Item(item) => items.push(item),
                    Label::Instance(child) => items.push(Item::Symbol(self.symbol_for(child))),
                }
                self.bnf.rules[prefix.index()].push(items);
            }
        }
    }

    /// Gives the instance's own symbol its rules, each of which is the prefix of a final place.
    fn write_own_rules(
        &mut self,
        instance: Instance,
        symbol: SymbolId,
        final_places: &[Vec<usize>],
        prefixes: &[Option<SymbolId>],
    ) {
        let source = self.explorer.source;
        let is_repetition = matches!(source.roles[instance.original.index()], Role::Repetition(_));
        let mut rules = Vec::new();
        // For each of `rules`, the number of the user's alternative that it stands for. A
        // repetition leaves this empty.
        let mut alternatives = Vec::new();
        for (rule, places) in final_places.iter().enumerate() {
            // The prefix of the rule's first final place, which takes over the rules of the others.
            let mut kept: Option<SymbolId> = None;
            for &place in places {
                let Some(prefix) = prefixes[place] else { continue };
                if is_repetition {
                    // The rules of a repetition are not alternatives, so it may have any number.
                    rules.push(vec![Item::Symbol(prefix)]);
                } else if let Some(kept) = kept {
                    // An alternative must remain one rule. No edge leaves its final places, so
                    // their prefixes can be merged.
                    let moved = std::mem::take(&mut self.bnf.rules[prefix.index()]);
                    self.bnf.rules[kept.index()].extend(moved);
                } else {
                    kept = Some(prefix);
                    rules.push(vec![Item::Symbol(prefix)]);
                    alternatives.push(to_u32(source.alternative(instance.original, rule)));
                }
            }
        }
        self.bnf.rules[symbol.index()] = rules;
        self.bnf.origin_mut(symbol).alternatives = alternatives;
    }
}

/// Returns the *final places* of each rule, which are those at which the instance may end. Such a
/// place is at the end of the rule and needs no more input, and what it assumes about the next
/// input symbol agrees with `instance.follow`. All the rules of a repetition share one list.
fn final_places(instance: Instance, graph: &PlaceGraph, paths: &Paths) -> Vec<Vec<usize>> {
    let mut by_state = vec![Vec::new(); paths.edges.len()];
    for (index, place) in graph.places.iter().enumerate() {
        if !place.needs_input && place.next.agrees_with(instance.follow) {
            by_state[place.state].push(index);
        }
    }
    let mut by_end = Vec::new();
    for &end in &paths.ends {
        by_end.push(std::mem::take(&mut by_state[end]));
    }
    by_end
}

/// Returns, for each place, whether one of the final places can be reached from it.
fn leads_to_final_place(graph: &PlaceGraph, final_places: &[Vec<usize>]) -> Vec<bool> {
    let mut predecessors = vec![Vec::new(); graph.places.len()];
    for (place, edges) in graph.incoming.iter().enumerate() {
        for edge in edges {
            predecessors[place].push(to_u32(edge.from));
        }
    }
    let mut roots = Vec::new();
    for places in final_places {
        for &place in places {
            roots.push(to_u32(place));
        }
    }
    reachable_vertices(&predecessors, roots)
}

//! Pass 5 removes the unit rules, whose right side is a single nonterminal.
//!
//! As in the textbook, each symbol gets the other rules of all the symbols that it reaches by unit
//! rules. We visit the strongly connected components of the unit rules from the bottom up, so each
//! symbol only has to merge the finished sets of its direct successors.
//!
//! ```text
//! A -> B | 'a';  B -> C D        A -> 'a' | C D;  B -> C D
//! ```
//!
//! This is the one pass whose result can be quadratic in its input.

use std::collections::HashMap;

use cyk_runtime::__private::{Components, Item, to_usize};

use super::optional_rounds::needed_rules;
use super::overflow::{Overflow, check_rules};
use crate::bnf::Bnf;

/// A grammar's rules, with the unit rules set apart. The other right sides are numbered, so that
/// merging sets of them needs no hashing.
struct SplitRules<'a> {
    /// Each different right side that is not a single nonterminal.
    bodies: Vec<&'a [Item]>,
    /// For each symbol, its right sides as indices into `bodies`.
    body_sets: Vec<Vec<usize>>,
    /// For each symbol `A`, every `B` with a rule `A -> B`.
    units: Vec<Vec<u32>>,
}

pub(super) fn run(bnf: &Bnf) -> Result<Bnf, Overflow> {
    let mut split = split_rules(bnf);
    inherit_bodies(&mut split, bnf)?;

    let SplitRules { bodies, body_sets, .. } = split;
    let mut all_rules = Vec::new();
    for mut set in body_sets {
        // The tables hold rules in this order, so `#![steps]` prints this pass just as `cnf` does.
        set.sort_unstable_by_key(|&body| (bodies[body].is_empty(), bodies[body]));
        let mut rules = Vec::with_capacity(set.len());
        for body in set {
            rules.push(bodies[body].to_vec());
        }
        all_rules.push(rules);
    }
    Ok(Bnf {
        rules: all_rules,
        roles: bnf.roles.clone(),
        origins: Vec::new(),
        terminals: bnf.terminals.clone(),
        starts: bnf.starts.clone(),
        new_start: bnf.new_start,
    })
}

fn split_rules(bnf: &Bnf) -> SplitRules<'_> {
    let mut bodies = Vec::new();
    let mut body_numbers = HashMap::new();
    let mut body_sets = vec![Vec::new(); bnf.rules.len()];
    let mut units = vec![Vec::new(); bnf.rules.len()];
    for (head, rules) in needed_rules(bnf).into_iter().enumerate() {
        for items in rules {
            if let [Item::Symbol(only)] = items {
                units[head].push(only.0);
                continue;
            }
            let number = *body_numbers.entry(items).or_insert(bodies.len());
            if number == bodies.len() {
                bodies.push(items);
            }
            body_sets[head].push(number);
        }
    }
    SplitRules { bodies, body_sets, units }
}

/// Adds to each symbol's set the bodies of all the symbols that it reaches by unit rules. Stops as
/// soon as there are too many rules.
fn inherit_bodies(split: &mut SplitRules<'_>, bnf: &Bnf) -> Result<(), Overflow> {
    let SplitRules { bodies, body_sets, units } = split;
    // For each body, this is the last component that took it, so that none takes it twice.
    let mut last_taken_by = vec![None; bodies.len()];
    let mut rule_count = 0;
    for (number, component) in Components::of(units).iter().enumerate() {
        // The members of a component reach each other, so they all get the same set.
        let mut sources = component.nodes.to_vec();
        for &member in component.nodes {
            sources.extend_from_slice(&units[to_usize(member)]);
        }
        let mut merged = Vec::new();
        for source in sources {
            for &body in &body_sets[to_usize(source)] {
                if last_taken_by[body] != Some(number) {
                    last_taken_by[body] = Some(number);
                    merged.push(body);
                }
            }
        }
        rule_count += merged.len() * component.nodes.len();
        check_rules(bnf, rule_count, &|symbol| body_sets[symbol.index()].len())?;
        for &member in component.nodes {
            body_sets[to_usize(member)].clone_from(&merged);
        }
    }
    Ok(())
}

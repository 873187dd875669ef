//! Pass 5: no right side is one nonterminal.
//!
//! ```text
//! A -> B | 'a';  B -> C D        A -> 'a' | C D;  B -> C D
//! ```
//!
//! This is the one pass whose result can be quadratic in its input.

use std::collections::HashMap;

use cyk_runtime::__private::{Components, Item, SymbolId, to_usize};

use super::optional_rounds::needed_rules;
use super::overflow::{Overflow, check_rules};
use crate::bnf::Bnf;

fn unit(items: &[Item]) -> Option<SymbolId> {
    if let [Item::Symbol(only)] = items { Some(*only) } else { None }
}

pub(super) fn run(bnf: &Bnf) -> Result<Bnf, Overflow> {
    // Right sides are numbered, so that merging sets of them needs no hashing.
    let (mut bodies, mut numbers) = (Vec::new(), HashMap::new());
    let mut sets = vec![Vec::new(); bnf.rules.len()];
    let mut units = vec![Vec::new(); bnf.rules.len()];
    for (head, rules) in needed_rules(bnf).into_iter().enumerate() {
        for items in rules {
            match unit(items) {
                Some(only) => units[head].push(only.0),
                None => sets[head].push(*numbers.entry(items).or_insert_with(|| {
                    bodies.push(items);
                    bodies.len() - 1
                })),
            }
        }
    }

    let (mut last_seen_in, mut total) = (vec![None; bodies.len()], 0);
    // The members of a cycle get the same rules, and what they lead to is finished before them.
    for (number, component) in Components::of(&units).iter().enumerate() {
        let members = || component.nodes.iter().map(|&member| to_usize(member));
        let sources = members()
            .chain(members().flat_map(|member| units[member].iter().map(|&next| to_usize(next))));
        let offered = sources.flat_map(|source| sets[source].iter().copied());
        let merged: Vec<usize> =
            offered.filter(|&body| last_seen_in[body].replace(number) != Some(number)).collect();
        total += merged.len() * component.nodes.len();
        check_rules(bnf, total, &|symbol| sets[symbol.index()].len())?;
        members().for_each(|member| sets[member].clone_from(&merged));
    }
    // In the order of the tables, so that the last step is printed as `cnf` is.
    for set in &mut sets {
        set.sort_unstable_by_key(|&body| (bodies[body].is_empty(), bodies[body]));
    }
    let rules =
        sets.iter().map(|set| set.iter().map(|&body| bodies[body].to_vec()).collect()).collect();
    Ok(Bnf {
        rules,
        roles: bnf.roles.clone(),
        origins: Vec::new(),
        terminals: bnf.terminals.clone(),
        starts: bnf.starts.clone(),
        ..*bnf
    })
}

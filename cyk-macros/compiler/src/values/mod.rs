//! The code that runs actions: one `match`, over a stack of values for each type.
//!
//! [`arm`] writes the code for an alternative, and [`piece`] that for each expression in it. The code
//! expects these names in scope, which `emit/functions.rs` gives it:
//!
//! | Name | What it is |
//! |---|---|
//! | `__cyk` | The crate's hidden module |
//! | `__cyk_input` | The whole input |
//! | `__cyk_side` | A cursor over the alternative that has just been read |
//! | `__cyk_stacks` | A tuple of the stacks of values |
//! | `__cyk_context` | A tuple of the parts of the context |

mod arm;
mod parameters;
mod piece;
mod signature;

use std::collections::HashMap;

use cyk_runtime::__private::{Item, SymbolId, to_u32};
use piece::Pieces;
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};
pub(crate) use signature::Signature;

use crate::bnf::{Bnf, Role, reachable, symbols_in};
use crate::model::{Alternative, Grammar, Rule};
use crate::resolve::Scope;
use crate::rust::type_key;

/// The stack for one type, by its position in `__cyk_stacks`.
#[derive(Clone, Copy)]
pub(crate) struct Stack(usize);

impl ToTokens for Stack {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let position = Literal::usize_unsuffixed(self.0);
        tokens.extend(quote!(__cyk_stacks.#position));
    }
}

/// What a typed rule, with its arguments if it has any, yields.
#[derive(Clone)]
pub(crate) struct Yield {
    pub(crate) value_type: TokenStream,
    pub(crate) stack: Stack,
}

#[derive(Default)]
pub(crate) struct Actions {
    /// By unrestricted node and alternative: the number of its arm, from 1.
    numbers: HashMap<(SymbolId, usize), u32>,
    /// The statements of each arm, in the order of their numbers.
    pub(crate) arms: Vec<TokenStream>,
    /// The numbers of the arms that take a span, and whose node may be the first thing in its parent.
    /// If such a node is empty, its span depends on what is read after it.
    pub(crate) may_lead_parent: Vec<u32>,
    /// By stack: the type of its values.
    pub(crate) stack_types: Vec<TokenStream>,
    /// By unrestricted node.
    pub(crate) yields: HashMap<SymbolId, Yield>,
}

impl Actions {
    /// `Tables::actions`.
    pub(crate) fn by_rule(&self, shortened: &Bnf) -> Vec<u32> {
        let nodes = shortened.symbols().take_while(|symbol| {
            shortened.roles[symbol.index()] == Role::Named && !self.arms.is_empty()
        });
        let arms = |symbol: SymbolId| {
            (0..shortened.rules[symbol.index()].len()).map(move |rule| {
                let written = (shortened.unrestricted(symbol), shortened.alternative(symbol, rule));
                self.numbers.get(&written).copied().unwrap_or(0)
            })
        };
        nodes.flat_map(arms).collect()
    }
}

/// `bnf` has its parameters instantiated, and no rules for templates or fragments.
pub(crate) fn actions(
    cyk: &TokenStream,
    grammar: &Grammar,
    scope: &Scope<'_>,
    bnf: &Bnf,
) -> Actions {
    let mut actions = Actions::default();
    if grammar.rules.iter().all(|rule| rule.value_type.is_none()) {
        return actions;
    }
    let mut pieces = Pieces::new(cyk, grammar, scope, bnf);
    let nodes = || bnf.symbols().filter(|symbol| bnf.roles[symbol.index()] == Role::Named);
    let rules_of = |symbol| &scope.nonterminals[bnf.variant(symbol).index()].rules;
    let mut stacks_by_type = HashMap::new();
    // An instance comes after those in its arguments.
    for node in nodes() {
        pieces.add_arguments(node);
        let typed = rules_of(node).iter().find_map(|rule| Some((rule, rule.value_type.as_ref()?)));
        let Some((rule, written)) = typed else { continue };
        if bnf.arguments(node).len() == rule.parameters.len() {
            let value_type =
                parameters::substitute(&written.tokens, &pieces.parameters(node, rule));
            let stack = *stacks_by_type.entry(type_key(value_type.clone())).or_insert_with(|| {
                actions.stack_types.push(value_type.clone());
                Stack(actions.stack_types.len() - 1)
            });
            pieces.yields.insert(node, Yield { value_type, stack });
        }
    }

    let may_be_empty_and_lead = may_be_empty_and_lead(grammar, bnf);
    for node in nodes().filter(|node| !bnf.rules[node.index()].is_empty()) {
        if rules_of(node).iter().any(|rule| rule.attributes.token.is_some()) {
            continue;
        }
        let alternatives = &scope.nonterminals[bnf.variant(node).index()].alternatives;
        for (index, alternative) in alternatives.iter().enumerate() {
            let rule = rule_with(rules_of(node), alternative);
            let Some(code) = arm(&pieces, node, rule, alternative) else { continue };
            actions.arms.push(code);
            let number = to_u32(actions.arms.len());
            actions.numbers.insert((node, index), number);
            let takes_span = alternative.action.as_ref().is_some_and(|own| own.span.is_some());
            if takes_span && may_be_empty_and_lead[node.index()] {
                actions.may_lead_parent.push(number);
            }
        }
    }
    actions.yields = pieces.yields;
    actions
}

/// The rule in which an alternative is written. Each rule has its own names for the parameters.
fn rule_with<'g>(rules: &[&'g Rule], alternative: &Alternative) -> Option<&'g Rule> {
    let is_it = |own: &Alternative| std::ptr::eq(own, alternative);
    // Only an alternative with an action needs it, and looking for it takes time in large grammars.
    alternative.action.as_ref()?;
    rules.iter().copied().find(|rule| rule.alternatives.iter().any(is_it))
}

/// `None` if there is nothing to do.
fn arm(
    pieces: &Pieces<'_>,
    node: SymbolId,
    rule: Option<&Rule>,
    alternative: &Alternative,
) -> Option<TokenStream> {
    let parts = pieces.of_items(node, &alternative.items);
    let Some(own) = pieces.yields.get(&node) else { return arm::untyped(pieces, &parts) };
    Some(match alternative.action.as_ref().zip(rule) {
        None => arm::without_action(pieces, alternative, &parts, own),
        Some((action, rule)) => {
            let parameters = pieces.parameters(node, rule);
            arm::with_action(pieces.grammar, alternative, action, &parts, &parameters, own)
        }
    })
}

/// By symbol: whether it may be empty, come after skipped text, and have no token of its parent
/// before it.
fn may_be_empty_and_lead(grammar: &Grammar, bnf: &Bnf) -> Vec<bool> {
    if grammar.options.skips.is_empty() {
        return vec![false; bnf.rules.len()];
    }
    let nullable = bnf.nullable();
    let is_nullable =
        |item: &Item| matches!(item, Item::Symbol(symbol) if nullable[symbol.index()]);
    let leading = bnf.graph(|items| {
        let first_solid = items.iter().position(|item| !is_nullable(item));
        symbols_in(&items[..first_solid.map_or(items.len(), |at| at + 1)])
    });
    let nodes = bnf.symbols().filter(|symbol| bnf.roles[symbol.index()] == Role::Named);
    let first_parts = nodes.flat_map(|node| &leading[node.index()]).map(|&part| SymbolId(part));
    let may_lead = reachable(&leading, first_parts);
    may_lead.iter().zip(&nullable).map(|(may_lead, nullable)| may_lead & nullable).collect()
}

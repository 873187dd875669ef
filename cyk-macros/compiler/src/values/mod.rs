//! Writes the Rust code that runs a grammar's actions.
//!
//! The scheme is yacc's. Each time that the parser has read a whole alternative, it calls one
//! `match` with that alternative's number. The arm takes the values of the alternative's items off
//! a stack, runs the user's action, and pushes the result. Unlike yacc, there is one stack for each
//! Rust type, so no value is boxed or wrapped in an enum. This alternative:
//!
//! ```text
//! Sum: i64 -> a:Sum '+' b:Number => { a + b };
//! ```
//!
//! gets an arm that does this, if `Number` has the type `i64` too:
//!
//! ```text
//! let b = stack_of_i64.pop();
//! let a = stack_of_i64.pop();
//! stack_of_i64.push({ a + b });
//! ```
//!
//! [`arm`] writes the code for an alternative, from one *piece* for each of its items. A piece is
//! the code that takes that item's value off the stacks, and [`piece`] writes it. The code expects
//! these names in scope, which `emit/functions.rs` gives it:
//!
//! | Name | What it is |
//! |---|---|
//! | `__cyk` | The crate's hidden module |
//! | `__cyk_input` | The whole input |
//! | `__cyk_side` | A cursor over the right side that has just been read, from its end to its start |
//! | `__cyk_stacks` | A tuple of the stacks of values |
//! | `__cyk_context` | A tuple of the values that `#![context(..)]` declares |
//!
//! A *node symbol* here is a symbol of the [`Bnf`] grammar that makes a node in a parse tree: one
//! of the user's nonterminals, or one use of a rule with parameters, such as `List<Number>`. The
//! symbols that stand for groups and repetitions are not node symbols.

mod arm;
mod parameters;
mod piece;
mod signature;

use std::collections::HashMap;

use cyk_runtime::__private::{Item, SymbolId, to_u32};
use piece::PieceWriter;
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

/// The type of a typed rule's values, and the stack that holds them.
///
/// A rule with parameters has one of these for each list of arguments that it is used with.
#[derive(Clone)]
pub(crate) struct TypedStack {
    pub(crate) value_type: TokenStream,
    pub(crate) stack: Stack,
}

/// The code for all of a grammar's actions.
#[derive(Default)]
pub(crate) struct Actions {
    /// Maps a node symbol and the position of one of its alternatives to the number of the arm that
    /// runs for it. The numbers start at 1, and an alternative with nothing to do has none.
    arm_numbers: HashMap<(SymbolId, usize), u32>,
    /// The statements of each arm, in the order of their numbers.
    pub(crate) arms: Vec<TokenStream>,
    /// The numbers of the arms whose action asks for its range in the input, and whose node may be
    /// empty and the first thing in its parent. Where text is skipped between tokens, such a node
    /// lies after the skipped text, at its parent's first token. Other empty nodes lie before the
    /// skipped text. When the LR parser reaches the arm, it does not yet know whether the node is
    /// first in its parent, so for these arms it parses ahead to find out.
    pub(crate) arms_with_late_span: Vec<u32>,
    /// The type of the values on each stack.
    pub(crate) stack_types: Vec<TokenStream>,
    /// The type and the stack of each node symbol that has a type.
    pub(crate) typed_stacks: HashMap<SymbolId, TypedStack>,
}

impl Actions {
    /// Returns the arm's number, or 0 for none, for each rule of each node symbol, in the order of
    /// the rules. The list is empty if there are no arms at all. The runtime reads it as
    /// `Tables::actions`.
    ///
    /// `shortened` is the grammar that the parsers read, whose right sides are cut to at most two
    /// symbols. Precedence and the negative lookahead `!x` have made copies of some symbols in it,
    /// and a copy runs the arms of the symbol that it was copied from.
    pub(crate) fn by_rule(&self, shortened: &Bnf) -> Vec<u32> {
        let mut numbers = Vec::new();
        if self.arms.is_empty() {
            return numbers;
        }
        for symbol in shortened.symbols() {
            // The node symbols come before all others.
            if shortened.roles[symbol.index()] != Role::Named {
                break;
            }
            for rule in 0..shortened.rules[symbol.index()].len() {
                let written = (shortened.unrestricted(symbol), shortened.alternative(symbol, rule));
                numbers.push(self.arm_numbers.get(&written).copied().unwrap_or(0));
            }
        }
        numbers
    }
}

/// Writes the code for a grammar's actions. `cyk` is the path by which the user's code names the
/// crate.
///
/// `bnf` is the grammar without groups or repetitions, before precedence and `!x` are expanded. It
/// has a symbol for each use of a rule with parameters. Rules that are used only inside tokens have
/// no alternatives left in it.
pub(crate) fn actions(
    cyk: &TokenStream,
    grammar: &Grammar,
    scope: &Scope<'_>,
    bnf: &Bnf,
) -> Actions {
    let mut actions = Actions::default();
    // A grammar in which no rule has a type makes no values, and needs no code.
    if grammar.rules.iter().all(|rule| rule.value_type.is_none()) {
        return actions;
    }
    let mut writer = PieceWriter::new(cyk, grammar, scope, bnf);
    actions.stack_types = assign_stacks(&mut writer, scope, bnf);

    let may_be_empty_and_lead = may_be_empty_and_lead(grammar, bnf);
    for node in node_symbols(bnf) {
        // A node symbol's *variant* is the user's nonterminal: `List` for `List<Number>`.
        let nonterminal = &scope.nonterminals[bnf.variant(node).index()];
        // The value of a token is its text, which needs no arm. Nor does a symbol without rules,
        // such as one that is used only inside tokens, because the parser never reads it.
        let is_token = nonterminal.rules.iter().any(|rule| rule.attributes.token.is_some());
        if is_token || bnf.rules[node.index()].is_empty() {
            continue;
        }
        for (position, alternative) in nonterminal.alternatives.iter().enumerate() {
            let Some(code) = write_arm(&writer, node, &nonterminal.rules, alternative) else {
                continue;
            };
            actions.arms.push(code);
            let number = to_u32(actions.arms.len());
            actions.arm_numbers.insert((node, position), number);
            let binds_span =
                alternative.action.as_ref().is_some_and(|action| action.span.is_some());
            if binds_span && may_be_empty_and_lead[node.index()] {
                actions.arms_with_late_span.push(number);
            }
        }
    }
    actions.typed_stacks = writer.typed_stacks;
    actions
}

fn node_symbols(bnf: &Bnf) -> Vec<SymbolId> {
    bnf.symbols().filter(|symbol| bnf.roles[symbol.index()] == Role::Named).collect()
}

/// Tells `writer` the type and the stack of each typed node symbol. Returns the type of each stack.
fn assign_stacks(writer: &mut PieceWriter<'_>, scope: &Scope<'_>, bnf: &Bnf) -> Vec<TokenStream> {
    let mut stack_types = Vec::new();
    let mut stacks_by_type = HashMap::new();
    // `List<Pair<Number>>` is numbered after `Pair<Number>`, so the loop has found the type of an
    // argument before it needs it.
    for node in node_symbols(bnf) {
        writer.add_arguments(node);
        let rules = &scope.nonterminals[bnf.variant(node).index()].rules;
        let typed = rules.iter().find_map(|rule| Some((rule, rule.value_type.as_ref()?)));
        let Some((rule, written_type)) = typed else { continue };
        // `List` itself has a symbol too, which has no arguments and so no type.
        if bnf.arguments(node).len() != rule.parameters.len() {
            continue;
        }
        let parameters = writer.parameters(node, rule);
        let value_type = parameters::substitute(&written_type.tokens, &parameters);
        let stack = *stacks_by_type.entry(type_key(value_type.clone())).or_insert_with(|| {
            stack_types.push(value_type.clone());
            Stack(stack_types.len() - 1)
        });
        writer.typed_stacks.insert(node, TypedStack { value_type, stack });
    }
    stack_types
}

/// Returns the statements that run when `alternative` has been read, or `None` if none have to.
///
/// `rules` are all the rules that the user wrote for the nonterminal of `node`.
fn write_arm(
    writer: &PieceWriter<'_>,
    node: SymbolId,
    rules: &[&Rule],
    alternative: &Alternative,
) -> Option<TokenStream> {
    let pieces = writer.of_items(node, &alternative.items);
    let Some(result) = writer.typed_stacks.get(&node) else { return arm::untyped(writer, &pieces) };
    let Some(action) = &alternative.action else {
        return Some(arm::without_action(writer, alternative, &pieces, result));
    };
    // Two rules of one nonterminal may name the parameters differently, as `P<X>` and `P<Y>` do.
    let parameters = writer.parameters(node, rule_containing(rules, alternative)?);
    Some(arm::with_action(writer.grammar, alternative, action, &pieces, &parameters, result))
}

/// Returns the rule in which an alternative is written.
fn rule_containing<'g>(rules: &[&'g Rule], alternative: &Alternative) -> Option<&'g Rule> {
    let is_wanted = |candidate: &Alternative| std::ptr::eq(candidate, alternative);
    rules.iter().copied().find(|rule| rule.alternatives.iter().any(is_wanted))
}

/// Tells, for each symbol, whether it may be empty and *lead* its parent, which means that no token
/// of the parent comes before it. In `S -> A B 'x'`, `A` leads, and so does `B` if `A` is empty.
///
/// That matters only where `#![skip(..)]` lets text lie between tokens. Without it, every answer is
/// no.
fn may_be_empty_and_lead(grammar: &Grammar, bnf: &Bnf) -> Vec<bool> {
    if grammar.options.skips.is_empty() {
        return vec![false; bnf.rules.len()];
    }
    let nullable = bnf.nullable();
    let is_nullable =
        |item: &Item| matches!(item, Item::Symbol(symbol) if nullable[symbol.index()]);
    // A rule may begin with any of its items, up to and including the first that cannot be empty.
    let may_begin_with = bnf.graph(|items| {
        let first_not_empty = items.iter().position(|item| !is_nullable(item));
        symbols_in(&items[..first_not_empty.map_or(items.len(), |position| position + 1)])
    });
    let mut first_children = Vec::new();
    for node in node_symbols(bnf) {
        first_children.extend(may_begin_with[node.index()].iter().map(|&child| SymbolId(child)));
    }
    // Whatever a leading symbol may begin with leads too. This finds the node symbols inside groups
    // and repetitions, such as the `A` of `S -> A* 'x'`.
    let may_lead = reachable(&may_begin_with, first_children);
    may_lead.iter().zip(&nullable).map(|(may_lead, nullable)| may_lead & nullable).collect()
}

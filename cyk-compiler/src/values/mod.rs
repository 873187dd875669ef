//! The code that runs actions: one `match`, over a stack of values for each type.
//!
//! An arm reads its alternative from right to left, as that is the order in which the values come
//! off their stacks. [`piece`] makes the code for each expression in it.

mod piece;
mod types;

use std::collections::HashMap;

use cyk_runtime::__private::{SymbolId, narrow};
use piece::{Piece, Pieces};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
pub(crate) use types::Input;

use crate::bnf::{Bnf, Role};
use crate::model::{Alternative, ExprKind, Grammar, Terminal};
use crate::resolve::Scope;

/// What a typed rule, with its arguments if it has any, yields.
#[derive(Clone)]
pub(crate) struct Yield {
    pub(crate) value_type: TokenStream,
    pub(crate) stack: Ident,
}

/// It names the crate's hidden module `__cyk`, the input `__cyk_input` and the cursor `__cyk_side`.
#[derive(Default)]
pub(crate) struct Actions {
    /// By unrestricted node and alternative: its arm, from 1.
    numbers: HashMap<(SymbolId, usize), u32>,
    pub(crate) arms: Vec<TokenStream>,
    /// One for each distinct type.
    pub(crate) stacks: Vec<Yield>,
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
pub(crate) fn actions(grammar: &Grammar, scope: &Scope<'_>, bnf: &Bnf) -> Actions {
    let mut actions = Actions::default();
    if grammar.rules.iter().all(|rule| rule.value_type.is_none()) {
        return actions;
    }
    let mut pieces = Pieces::new(grammar, scope, bnf);
    let nodes = || bnf.symbols().filter(|symbol| bnf.roles[symbol.index()] == Role::Named);
    let rules_of = |symbol| &scope.nonterminals[bnf.variant(symbol).index()].rules;
    let mut by_text = HashMap::new();
    // An instance comes after those in its arguments.
    for symbol in nodes() {
        pieces.add_arguments(symbol);
        let Some(written) = rules_of(symbol).iter().find_map(|rule| rule.value_type.as_ref())
        else {
            continue;
        };
        if bnf.arguments(symbol).len() == rules_of(symbol)[0].parameters.len() {
            let value_type = pieces.with_arguments(symbol, written.tokens.clone());
            let stack = *by_text.entry(value_type.to_string()).or_insert(actions.stacks.len());
            let own = Yield { value_type, stack: format_ident!("__cyk_values_{stack}") };
            actions.stacks.extend((stack == actions.stacks.len()).then(|| own.clone()));
            pieces.yields.insert(symbol, own);
        }
    }
    for symbol in nodes().filter(|symbol| !bnf.rules[symbol.index()].is_empty()) {
        let nonterminal = &scope.nonterminals[bnf.variant(symbol).index()];
        if nonterminal.rules.iter().any(|rule| rule.attributes.token.is_some()) {
            continue;
        }
        for (number, alternative) in nonterminal.alternatives.iter().enumerate() {
            if let Some(body) = arm(&pieces, symbol, alternative) {
                let arm = narrow(actions.arms.len() + 1);
                actions.arms.push(quote!(#arm => { #body }));
                actions.numbers.insert((symbol, number), arm);
            }
        }
    }
    actions.yields = pieces.yields;
    actions
}

/// `None` if there is nothing to do, not even a value to drop.
fn arm(pieces: &Pieces<'_>, symbol: SymbolId, alternative: &Alternative) -> Option<TokenStream> {
    let parts = pieces.of_items(symbol, &alternative.items);
    let Some(Yield { value_type, stack }) = pieces.yields.get(&symbol) else {
        let whole = pieces.sequence(&parts);
        return whole.has_values.then_some(whole.discard);
    };
    let Some(action) = &alternative.action else {
        let whole = pieces.sequence(&parts);
        let is_unit = value_type.to_string() == "()" && !whole.names_rule;
        let value =
            if is_unit { quote!(()) } else { piece::located(&whole.value, alternative.location) };
        return Some(
            quote!(let __cyk_value: #value_type = #value; __cyk::give(&mut #stack, __cyk_value);),
        );
    };
    let read = |(item, part): (&crate::model::ExprId, &Piece)| {
        let expr = &pieces.grammar.exprs[item.0];
        let (value, discard) = (&part.value, &part.discard);
        let read = match &expr.binding {
            Some(name) => quote!(let #name = #value;),
            None => discard.clone(),
        };
        let pattern = pattern_bindings(pieces.grammar, &expr.kind);
        quote!(#read #pattern)
    };
    let reads = alternative.items.iter().zip(&parts).rev().map(read);
    let span = action.span.iter();
    let body =
        pieces.with_arguments(symbol, proc_macro2::TokenTree::from(action.body.clone()).into());
    let here = Span::call_site().located_at(action.body.span());
    let run = quote_spanned!(here=> __cyk::attempt::<#value_type>(|| {
        let __cyk_value: #value_type = #body;
        ::core::result::Result::Ok(__cyk_value)
    }));
    Some(quote! {
        #(#reads)*
        #(let #span = __cyk_side.span();)*
        __cyk::give(&mut #stack, #run?);
    })
}

/// For a token pattern that the cursor has just moved over: brings its bindings into scope.
fn pattern_bindings(grammar: &Grammar, kind: &ExprKind) -> Option<TokenStream> {
    let ExprKind::Class(Terminal::Pattern(index)) = kind else { return None };
    let pattern = Some(&grammar.patterns[*index]).filter(|pattern| !pattern.is_negated)?;
    let is_guard = |token: &_| matches!(token, proc_macro2::TokenTree::Ident(word) if word == "if");
    let pattern = pattern.tokens.clone().into_iter().take_while(|token| !is_guard(token));
    Some(quote! {
        #[allow(irrefutable_let_patterns, unused_parens, unused_variables)]
        let (#(#pattern)*) = &__cyk_input[__cyk_side.since(__cyk_side.mark() + 1).start] else {
            ::core::unreachable!("this token has matched its pattern before")
        };
    })
}

//! The code for one expression. It mirrors the choices that lowering gives the expression: a group
//! of several alternatives has one, and a repetition has one before each round and at its start.

use std::collections::HashMap;

use cyk_runtime::__private::{SymbolId, to_u32};
use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};

use super::parameters::Parameter;
use super::{Signature, Stack, Yield};
use crate::bnf::Bnf;
use crate::model::{Alternative, ExprId, ExprKind, Grammar, Rule};
use crate::resolve::Scope;
use crate::support::diagnostic::Location;

#[derive(Clone)]
pub(super) struct Piece {
    /// An expression that moves the cursor over it and gives its value.
    pub(super) value: TokenStream,
    value_type: TokenStream,
    /// Statements that move the cursor over it and drop any values.
    pub(super) discard: TokenStream,
    pub(super) names_rule: bool,
    /// Whether it takes anything off a stack of values.
    pub(super) has_values: bool,
    /// Its symbols, if it has no choices.
    width: Option<usize>,
    /// If it is a typed rule and nothing more.
    stack: Option<Stack>,
}

pub(super) struct Pieces<'a> {
    pub(super) grammar: &'a Grammar,
    scope: &'a Scope<'a>,
    bnf: &'a Bnf,
    slice: TokenStream,
    /// The path of `Vec`, spelled so that it can stand in a signature.
    vec: TokenStream,
    has_tokens: bool,
    pub(super) yields: HashMap<SymbolId, Yield>,
    /// By instance of a rule with parameters.
    arguments: HashMap<SymbolId, Vec<Piece>>,
}

/// The same value, such that a type error in it points at `location`.
pub(super) fn located(value: &TokenStream, location: Location) -> TokenStream {
    quote_spanned!(location.first=> { let __cyk_value = #value; __cyk_value })
}

impl<'a> Pieces<'a> {
    pub(super) fn new(
        cyk: &TokenStream,
        grammar: &'a Grammar,
        scope: &'a Scope<'a>,
        bnf: &'a Bnf,
    ) -> Self {
        let (slice, has_tokens) = (Signature::of(grammar).slice, grammar.has_tokens());
        let (yields, arguments) = Default::default();
        let vec = quote!(#cyk::__private::Vec);
        Self { grammar, scope, bnf, slice, vec, has_tokens, yields, arguments }
    }

    pub(super) fn add_arguments(&mut self, instance: SymbolId) {
        let arguments = self.bnf.arguments(instance).iter();
        let pieces = arguments.flat_map(|a| self.of_items(a.context, &[a.expr])).collect();
        self.arguments.insert(instance, pieces);
    }

    /// The parameters of one of a node's rules, with the types of the node's arguments.
    pub(super) fn parameters<'p>(&'p self, node: SymbolId, rule: &'p Rule) -> Vec<Parameter<'p>> {
        let arguments = self.arguments.get(&node).into_iter().flatten();
        let pairs = rule.parameters.iter().zip(arguments);
        pairs
            .map(|(name, piece)| Parameter { name: &name.text, argument_type: &piece.value_type })
            .collect()
    }

    /// For items that are written in the rule of `node`.
    pub(super) fn of_items(&self, node: SymbolId, items: &[ExprId]) -> Vec<Piece> {
        let (mut order, mut pending) = (Vec::new(), items.to_vec());
        while let Some(id) = pending.pop() {
            order.push(id);
            let kind = &self.grammar.exprs[id.0].kind;
            if let ExprKind::Group(_) | ExprKind::Repeat { .. } | ExprKind::List { .. } = kind {
                pending.extend(kind.parts());
            }
        }
        let mut made = HashMap::new();
        for id in order.into_iter().rev() {
            let parts = self.grammar.exprs[id.0].kind.parts();
            let parts: Vec<Piece> = parts.iter().filter_map(|part| made.remove(part)).collect();
            made.insert(id, self.piece(node, id, &parts));
        }
        items.iter().filter_map(|item| made.remove(item)).collect()
    }

    fn piece(&self, node: SymbolId, id: ExprId, parts: &[Piece]) -> Piece {
        match (&self.grammar.exprs[id.0].kind, parts) {
            (ExprKind::Name(name), _) => self.rule(self.scope.find(name)),
            (ExprKind::Application { .. }, _) => self.rule(self.bnf.applied(node, id)),
            (&ExprKind::Parameter(place), _) => {
                let argument = self.arguments.get(&node).and_then(|all| all.get(place)).cloned();
                Piece { names_rule: true, ..argument.unwrap_or_else(|| self.symbols(0)) }
            }
            (ExprKind::Terminals(all), _) if self.has_tokens => self.symbols(all.len().min(1)),
            (ExprKind::Terminals(all), _) => self.symbols(all.len()),
            (ExprKind::Class(_), _) => self.symbols(1),
            (ExprKind::Group(alternatives), _) => self.group(alternatives, parts),
            (ExprKind::Repeat { is_option: true, .. }, [item]) => self.option(item),
            (ExprKind::Repeat { .. }, [item]) => self.repetition(item),
            (&ExprKind::List { min, max, allows_trailing, .. }, [item, separator]) => {
                self.list((item, separator), (min, max), allows_trailing)
            }
            (ExprKind::Difference { .. } | ExprKind::Until(_), _) => {
                self.repetition(&self.symbols(1))
            }
            _ => self.symbols(0),
        }
    }

    /// Something whose value is the input that it matched.
    fn matched(&self, discard: TokenStream) -> Piece {
        let value = quote!({
            let __cyk_mark = __cyk_side.mark();
            #discard
            &__cyk_input[__cyk_side.since(__cyk_mark)]
        });
        Piece {
            value,
            value_type: self.slice.clone(),
            discard,
            names_rule: false,
            has_values: false,
            width: None,
            stack: None,
        }
    }

    /// What holds `parts`. It has this value and type if any of them names a rule.
    fn holder(&self, parts: &[&Piece], discard: TokenStream, typed: [TokenStream; 2]) -> Piece {
        let mut piece = self.matched(discard);
        piece.has_values = parts.iter().any(|part| part.has_values);
        piece.names_rule = parts.iter().any(|part| part.names_rule);
        if piece.names_rule {
            [piece.value, piece.value_type] = typed;
        }
        piece
    }

    fn vec_of(&self, item_type: &TokenStream) -> TokenStream {
        let vec = &self.vec;
        quote!(#vec<#item_type>)
    }

    fn symbols(&self, count: usize) -> Piece {
        Piece { width: Some(count), ..self.matched(quote!(__cyk_side.skip(#count);)) }
    }

    fn rule(&self, symbol: Option<SymbolId>) -> Piece {
        let untyped = Piece { names_rule: true, ..self.symbols(1) };
        let Some(Yield { value_type, stack }) = symbol.and_then(|symbol| self.yields.get(&symbol))
        else {
            return untyped;
        };
        Piece {
            value: quote!({ __cyk_side.skip(1); __cyk::take(&mut #stack) }),
            value_type: value_type.clone(),
            discard: quote!(__cyk_side.skip(1); #stack.pop();),
            has_values: true,
            stack: Some(*stack),
            ..untyped
        }
    }

    pub(super) fn sequence(&self, parts: &[Piece]) -> Piece {
        let discards = parts.iter().rev().map(|part| &part.discard);
        let name = |place| format_ident!("__cyk_part_{}", place);
        let reads = parts.iter().enumerate().rev().map(|(place, part)| {
            let (name, value) = (name(place), &part.value);
            if part.names_rule { quote!(let #name = #value;) } else { part.discard.clone() }
        });
        let kept = || parts.iter().enumerate().filter(|(_, part)| part.names_rule);
        let (names, types) =
            (kept().map(|kept| name(kept.0)), kept().map(|kept| &kept.1.value_type));
        let typed = match kept().collect::<Vec<_>>()[..] {
            [(_, only)] => [quote!({ #(#reads)* #(#names)* }), only.value_type.clone()],
            _ => [quote!({ #(#reads)* (#(#names),*) }), quote!((#(#types),*))],
        };
        Piece {
            width: parts.iter().map(|part| part.width).sum(),
            stack: if let [only] = parts { only.stack } else { None },
            ..self.holder(&parts.iter().collect::<Vec<_>>(), quote!(#(#discards)*), typed)
        }
    }

    fn group(&self, alternatives: &[Alternative], mut parts: &[Piece]) -> Piece {
        let mut sequence = |alternative: &Alternative| {
            self.sequence(parts.split_off(..alternative.items.len()).unwrap_or_default())
        };
        let choices: Vec<Piece> = alternatives.iter().map(&mut sequence).collect();
        let [first, _, ..] = &choices[..] else { return self.sequence(&choices) };
        let pattern = |number: usize| match to_u32(number) {
            _ if number + 1 == choices.len() => quote!(_),
            number => quote!(#number),
        };
        let patterns: Vec<TokenStream> = (0..choices.len()).map(pattern).collect();
        let discards = choices.iter().map(|choice| &choice.discard);
        let values = choices.iter().zip(alternatives).map(|(c, a)| located(&c.value, a.location));
        let discard = quote!(match __cyk_side.choice() { #(#patterns => { #discards })* });
        let value = quote!(match __cyk_side.choice() { #(#patterns => #values)* });
        let typed = [value, first.value_type.clone()];
        self.holder(&choices.iter().collect::<Vec<_>>(), discard, typed)
    }

    fn option(&self, item: &Piece) -> Piece {
        let Piece { value, value_type, .. } = item;
        Piece {
            value: quote!(if __cyk_side.choice() == 1 {
                let __cyk_value = #value;
                __cyk_side.choice();
                ::core::option::Option::Some(__cyk_value)
            } else {
                ::core::option::Option::None
            }),
            value_type: quote!(::core::option::Option<#value_type>),
            ..self.repetition(item)
        }
    }

    fn repetition(&self, item: &Piece) -> Piece {
        let Piece { value, value_type, discard, .. } = item;
        let value = match &item.stack {
            Some(stack) => quote!(__cyk::take_last(&mut #stack, __cyk_side.rounds(1))),
            None => reversed(quote!(while __cyk_side.choice() == 1 { __cyk_list.push(#value); })),
        };
        let discard = quote!(while __cyk_side.choice() == 1 { #discard });
        self.holder(&[item], discard, [value, self.vec_of(value_type)])
    }

    /// It is lowered as `() | x (s x)* s?`, with only those parts that its bounds call for.
    fn list(
        &self,
        (item, separator): (&Piece, &Piece),
        (min, max): (usize, Option<usize>),
        allows_trailing: bool,
    ) -> Piece {
        let is_there = match (min, max) {
            (_, Some(0)) => quote!(false),
            (0, _) => quote!(__cyk_side.choice() == 1),
            _ => quote!(true),
        };
        let trailing = allows_trailing.then(|| self.repetition(separator).discard);
        let each = |read: TokenStream| {
            let separator = &separator.discard;
            quote!(if #is_there {
                #trailing
                loop {
                    let __cyk_is_first = __cyk_side.choice() == 0;
                    #read
                    if __cyk_is_first { break; }
                    #separator
                }
            })
        };
        let Piece { value, value_type, .. } = item;
        let value = match (&item.stack, separator.width.filter(|_| !separator.has_values)) {
            (Some(stack), Some(width)) => quote!({
                let __cyk_count = if #is_there {
                    #trailing
                    __cyk_side.skip(1);
                    1 + __cyk_side.rounds(1 + #width)
                } else {
                    0
                };
                __cyk::take_last(&mut #stack, __cyk_count)
            }),
            _ => reversed(each(quote!(__cyk_list.push(#value);))),
        };
        let typed = [value, self.vec_of(value_type)];
        self.holder(&[item, separator], each(item.discard.clone()), typed)
    }
}

/// The `Vec` that `fill` pushes to as `__cyk_list`, from its end.
fn reversed(fill: TokenStream) -> TokenStream {
    quote!({
        let mut __cyk_list = __cyk::Vec::new();
        #fill
        __cyk_list.reverse();
        __cyk_list
    })
}

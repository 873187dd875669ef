//! Writes the code that gets the value of one expression in an alternative.
//!
//! When that code runs, the parser has read the whole alternative. The values of the *typed* rules
//! in it, those that declare a Rust type, are on their stacks. The cursor `__cyk_side` stands after
//! the expression's last symbol, as the items to its right have been dealt with. The code moves
//! the cursor back over the expression. Where the parser had a choice, `choice()` tells what it
//! chose: for a group the number of the alternative, and for a repetition 1 if another *round*, or
//! occurrence of the repeated item, lies to the left, and 0 if none does. Each terminal and each
//! use of a rule is one *symbol* to the cursor.
//!
//! For `(Name '=')?`, where `Name` has a type, the code is in essence:
//!
//! ```text
//! if side.choice() == 1 {             // there is a round
//!     side.skip(1);                   // '='
//!     side.skip(1);                   // Name
//!     let value = take(&mut names);
//!     side.choice();                  // 0: there is no further round
//!     Some(value)
//! } else {
//!     None
//! }
//! ```
//!
//! So this file has to agree with the BNF rules into which the module `lower` turns each
//! expression.

use std::collections::HashMap;

use cyk_runtime::__private::{SymbolId, to_u32};
use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};

use super::parameters::Parameter;
use super::{Signature, Stack, TypedStack};
use crate::bnf::Bnf;
use crate::model::{Alternative, ExprId, ExprKind, Grammar, Rule};
use crate::resolve::Scope;
use crate::support::diagnostic::Location;

/// The code for one expression, in two versions: one for when its value is used, and one for when
/// not.
#[derive(Clone)]
pub(super) struct Piece {
    /// Rust code that moves the cursor over the grammar's expression and gives its value.
    pub(super) value: TokenStream,
    /// The Rust type of `value`.
    value_type: TokenStream,
    /// Statements that move the cursor just as far, and drop any values.
    pub(super) discard: TokenStream,
    /// Whether the expression uses a rule or a parameter. If not, it is no part of the value of the
    /// sequence around it: the value of `(Name '=')` is that of `Name` alone.
    pub(super) names_rule: bool,
    /// Whether the code takes anything off a stack of values.
    pub(super) has_values: bool,
    /// The number of symbols that the cursor moves over, if that is known to be fixed.
    width: Option<usize>,
    /// The stack that holds the value, if the expression is a single use of a typed rule.
    stack: Option<Stack>,
}

/// Writes a [`Piece`] for each item in one grammar's alternatives.
///
/// A *node* is short for a node symbol, as [`super`] defines it. An *instance* is the node for a
/// rule with parameters and one list of arguments, such as `List<Number>`.
pub(super) struct PieceWriter<'a> {
    pub(super) grammar: &'a Grammar,
    scope: &'a Scope<'a>,
    bnf: &'a Bnf,
    /// The type of a slice of the input, such as `&'input str`.
    slice: TokenStream,
    /// The path of `Vec`, spelled in full because `__cyk` is not in scope in a function's
    /// signature.
    vec: TokenStream,
    /// Whether there is a lexer, for which a literal of any length is one symbol.
    has_tokens: bool,
    /// The type and the stack of each typed node. [`super::assign_stacks`] fills this in.
    pub(super) typed_stacks: HashMap<SymbolId, TypedStack>,
    /// The pieces of each instance's arguments.
    arguments: HashMap<SymbolId, Vec<Piece>>,
}

/// Wraps the code `value` so that a type error in it points at `location`.
pub(super) fn located(value: &TokenStream, location: Location) -> TokenStream {
    quote_spanned!(location.first=> { let __cyk_value = #value; __cyk_value })
}

impl<'a> PieceWriter<'a> {
    pub(super) fn new(
        cyk: &TokenStream,
        grammar: &'a Grammar,
        scope: &'a Scope<'a>,
        bnf: &'a Bnf,
    ) -> Self {
        Self {
            grammar,
            scope,
            bnf,
            slice: Signature::of(grammar).slice,
            vec: quote!(#cyk::__private::Vec),
            has_tokens: grammar.has_tokens(),
            typed_stacks: HashMap::new(),
            arguments: HashMap::new(),
        }
    }

    /// Makes the pieces for an instance's arguments. The typed nodes that the arguments use must
    /// already be in `typed_stacks`.
    pub(super) fn add_arguments(&mut self, instance: SymbolId) {
        let mut pieces = Vec::new();
        for argument in self.bnf.arguments(instance) {
            // `context` is the node in whose rule the argument is written.
            pieces.extend(self.of_items(argument.context, &[argument.expr]));
        }
        self.arguments.insert(instance, pieces);
    }

    /// The parameters of one of a node's rules, with the types of the node's arguments.
    pub(super) fn parameters<'p>(&'p self, node: SymbolId, rule: &'p Rule) -> Vec<Parameter<'p>> {
        let mut parameters = Vec::new();
        for (name, argument) in rule.parameters.iter().zip(self.arguments_of(node)) {
            parameters.push(Parameter { name: &name.text, argument_type: &argument.value_type });
        }
        parameters
    }

    /// Returns the pieces of a node's arguments. There are none unless it is an instance.
    fn arguments_of(&self, node: SymbolId) -> &[Piece] {
        self.arguments.get(&node).map_or(&[], Vec::as_slice)
    }

    /// Makes a piece for each of these items, which are written in a rule of `node`.
    pub(super) fn of_items(&self, node: SymbolId, items: &[ExprId]) -> Vec<Piece> {
        // Each expression is listed before its parts, so going backwards makes the parts first.
        let mut listed = Vec::new();
        let mut pending = items.to_vec();
        while let Some(id) = pending.pop() {
            listed.push(id);
            let kind = &self.grammar.exprs[id.0].kind;
            // The parts of any other expression, such as the `x` of `!x`, need no pieces here.
            if let ExprKind::Group(_) | ExprKind::Repeat { .. } | ExprKind::List { .. } = kind {
                pending.extend(kind.parts());
            }
        }
        let mut made = HashMap::new();
        for id in listed.into_iter().rev() {
            let parts = remove_each(&mut made, &self.grammar.exprs[id.0].kind.parts());
            made.insert(id, self.piece(node, id, &parts));
        }
        remove_each(&mut made, items)
    }

    /// Makes the piece of one expression from those of its parts.
    fn piece(&self, node: SymbolId, id: ExprId, parts: &[Piece]) -> Piece {
        match (&self.grammar.exprs[id.0].kind, parts) {
            (ExprKind::Name(name), _) => self.rule(self.scope.find(name)),
            // This is a use of a rule with arguments, such as `List<Number>`.
            (ExprKind::Application { .. }, _) => self.rule(self.bnf.applied(node, id)),
            (&ExprKind::Parameter(position), _) => {
                // A node such as `List` itself, as opposed to `List<Number>`, has no arguments.
                let argument = self.arguments_of(node).get(position).cloned();
                Piece { names_rule: true, ..argument.unwrap_or_else(|| self.symbols(0)) }
            }
            // With a lexer a literal is one token, or none if it is empty.
            (ExprKind::Terminals(all), _) if self.has_tokens => self.symbols(all.len().min(1)),
            (ExprKind::Terminals(all), _) => self.symbols(all.len()),
            (ExprKind::Class(_), _) => self.symbols(1),
            (ExprKind::Group(alternatives), _) => self.group(alternatives, parts),
            (ExprKind::Repeat { is_option: true, .. }, [item]) => self.option(item),
            (ExprKind::Repeat { .. }, [item]) => self.repetition(item),
            (&ExprKind::List { min, max, allows_trailing, .. }, [item, separator]) => {
                self.list(item, separator, list_has_items(min, max), allows_trailing)
            }
            // The module `lower` turns these into a repetition whose rounds are one input symbol.
            (ExprKind::Difference { .. } | ExprKind::Until(_), _) => {
                self.repetition(&self.symbols(1))
            }
            // The negative lookahead `!x` matches no input, so the cursor stays where it is.
            _ => self.symbols(0),
        }
    }

    /// A piece whose value is the input that `discard` moves the cursor over.
    fn matched_input(&self, discard: TokenStream) -> Piece {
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

    /// A piece that is made of `parts`. It has the given value and type if any of them names a
    /// rule, and otherwise its value is the input that it matched.
    fn compound(
        &self,
        parts: &[&Piece],
        discard: TokenStream,
        value: TokenStream,
        value_type: TokenStream,
    ) -> Piece {
        let mut piece = self.matched_input(discard);
        piece.has_values = parts.iter().any(|part| part.has_values);
        piece.names_rule = parts.iter().any(|part| part.names_rule);
        if piece.names_rule {
            piece.value = value;
            piece.value_type = value_type;
        }
        piece
    }

    fn vec_of(&self, item_type: &TokenStream) -> TokenStream {
        let vec = &self.vec;
        quote!(#vec<#item_type>)
    }

    /// A piece for `count` symbols that have no values.
    fn symbols(&self, count: usize) -> Piece {
        Piece { width: Some(count), ..self.matched_input(quote!(__cyk_side.skip(#count);)) }
    }

    /// The piece for a use of a rule. `node` is `None` if no rule defines the name. The value
    /// of a rule without a type is the input that it matched.
    fn rule(&self, node: Option<SymbolId>) -> Piece {
        let untyped = Piece { names_rule: true, ..self.symbols(1) };
        let Some(TypedStack { value_type, stack }) =
            node.and_then(|node| self.typed_stacks.get(&node))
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

    /// The piece for parts that follow one another. Its value is that of the one part that names a
    /// rule, or a tuple if there are several. If none does, it is the input that they matched.
    pub(super) fn sequence(&self, parts: &[Piece]) -> Piece {
        let mut reads = TokenStream::new();
        let mut discard = TokenStream::new();
        let mut locals = Vec::new();
        let mut types = Vec::new();
        for (position, part) in parts.iter().enumerate().rev() {
            discard.extend(part.discard.clone());
            if part.names_rule {
                let (local, value) = (format_ident!("__cyk_part_{position}"), &part.value);
                reads.extend(quote!(let #local = #value;));
                locals.push(local);
                types.push(&part.value_type);
            } else {
                reads.extend(part.discard.clone());
            }
        }
        locals.reverse();
        types.reverse();
        let (value, value_type) = match types[..] {
            [only] => (quote!({ #reads #(#locals)* }), only.clone()),
            _ => (quote!({ #reads (#(#locals),*) }), quote!((#(#types),*))),
        };
        Piece {
            width: parts.iter().map(|part| part.width).sum(),
            stack: if let [only] = parts { only.stack } else { None },
            ..self.compound(&Vec::from_iter(parts), discard, value, value_type)
        }
    }

    /// `parts` are the pieces of all items of all the alternatives, in order.
    fn group(&self, alternatives: &[Alternative], mut parts: &[Piece]) -> Piece {
        let mut choices = Vec::new();
        for alternative in alternatives {
            let items = parts.split_off(..alternative.items.len()).unwrap_or_default();
            choices.push(self.sequence(items));
        }
        // With one alternative, the parser has had no choice to record.
        if choices.len() < 2 {
            return self.sequence(&choices);
        }
        let mut discard_arms = TokenStream::new();
        let mut value_arms = TokenStream::new();
        for (index, (choice, alternative)) in choices.iter().zip(alternatives).enumerate() {
            let number = to_u32(index);
            // The last pattern is `_`, to make the `match` on a number exhaustive.
            let pattern = if index + 1 == choices.len() { quote!(_) } else { quote!(#number) };
            let (discard, value) = (&choice.discard, located(&choice.value, alternative.location));
            discard_arms.extend(quote!(#pattern => { #discard }));
            value_arms.extend(quote!(#pattern => #value));
        }
        let discard = quote!(match __cyk_side.choice() { #discard_arms });
        let value = quote!(match __cyk_side.choice() { #value_arms });
        // rustc reports an alternative whose type is not that of the first.
        self.compound(&Vec::from_iter(&choices), discard, value, choices[0].value_type.clone())
    }

    /// The piece for `x?`, which is lowered to a repetition of at most one round.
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
            // Each round is one symbol, hence the 1.
            // The values lie next to each other on their stack, and are taken all at once.
            Some(stack) => quote!(__cyk::take_last(&mut #stack, __cyk_side.rounds(1))),
            None => filled_backwards(
                quote!(while __cyk_side.choice() == 1 { __cyk_list.push(#value); }),
            ),
        };
        let discard = quote!(while __cyk_side.choice() == 1 { #discard });
        self.compound(&[item], discard, value, self.vec_of(value_type))
    }

    /// The piece for a list of `x` separated by `s`, such as `x* % s`. It is lowered to
    /// `() | x (s x)* s?`, where `()` is there only if the list may be empty, and `s?` only if
    /// `allows_trailing`. `has_items` is the code that tells whether the list is not empty.
    fn list(
        &self,
        item: &Piece,
        separator: &Piece,
        has_items: TokenStream,
        allows_trailing: bool,
    ) -> Piece {
        let skip_trailing = allows_trailing.then(|| self.repetition(separator).discard);
        let skip_separator = &separator.discard;
        let for_each_item = |read_item: TokenStream| {
            quote!(if #has_items {
                #skip_trailing
                loop {
                    let __cyk_is_first = __cyk_side.choice() == 0;
                    #read_item
                    if __cyk_is_first { break; }
                    #skip_separator
                }
            })
        };
        let item_value = &item.value;
        // This is `Some` if the cursor can pass a separator just by counting symbols.
        let separator_width = separator.width.filter(|_| !separator.has_values);
        let value = match (&item.stack, separator_width) {
            // The values lie next to each other on their stack, and are taken all at once.
            (Some(stack), Some(separator_width)) => quote!({
                let __cyk_count = if #has_items {
                    #skip_trailing
                    __cyk_side.skip(1);
                    // The first item, and then the rounds, each of which is a separator and an
                    // item.
                    1 + __cyk_side.rounds(1 + #separator_width)
                } else {
                    0
                };
                __cyk::take_last(&mut #stack, __cyk_count)
            }),
            _ => filled_backwards(for_each_item(quote!(__cyk_list.push(#item_value);))),
        };
        let discard = for_each_item(item.discard.clone());
        self.compound(&[item, separator], discard, value, self.vec_of(&item.value_type))
    }
}

/// Takes the pieces of these expressions out of `made`, and skips those that have none there.
fn remove_each(made: &mut HashMap<ExprId, Piece>, ids: &[ExprId]) -> Vec<Piece> {
    ids.iter().filter_map(|id| made.remove(id)).collect()
}

/// The code that tells whether a list with these bounds has items. The parser has recorded a choice
/// only if the bounds allow both answers.
fn list_has_items(min: usize, max: Option<usize>) -> TokenStream {
    match (min, max) {
        (_, Some(0)) => quote!(false),
        (0, _) => quote!(__cyk_side.choice() == 1),
        _ => quote!(true),
    }
}

/// The code for a `Vec` whose items `fill` pushes to `__cyk_list`, from the last to the first.
fn filled_backwards(fill: TokenStream) -> TokenStream {
    quote!({
        let mut __cyk_list = __cyk::Vec::new();
        #fill
        __cyk_list.reverse();
        __cyk_list
    })
}

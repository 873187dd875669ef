//! The code for one alternative: it takes the values of its items, and leaves its own.
//!
//! It reads the items from right to left, as that is the order in which their values come off the
//! stacks. Only then do the user's names come into scope, so that no guard can see them.

use std::collections::HashSet;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::ext::IdentExt;

use super::Yield;
use super::parameters::{Aliased, Parameter, alias};
use super::piece::{Piece, Pieces, located};
use crate::model::{Action, Alternative, Grammar};
use crate::rust::Pattern;

/// For an alternative of a rule without a type. `None` if it has not even a value to drop.
pub(super) fn untyped(pieces: &Pieces<'_>, parts: &[Piece]) -> Option<TokenStream> {
    let whole = pieces.sequence(parts);
    whole.has_values.then_some(whole.discard)
}

pub(super) fn without_action(
    pieces: &Pieces<'_>,
    alternative: &Alternative,
    parts: &[Piece],
    own: &Yield,
) -> TokenStream {
    let (value_type, stack) = (&own.value_type, own.stack);
    let whole = pieces.sequence(parts);
    let is_unit = value_type.to_string() == "()" && !whole.names_rule;
    let value = if is_unit { quote!(()) } else { located(&whole.value, alternative.location) };
    quote! {
        let __cyk_value: #value_type = #value;
        __cyk::give(&mut #stack, __cyk_value);
    }
}

pub(super) fn with_action(
    grammar: &Grammar,
    alternative: &Alternative,
    action: &Action,
    parts: &[Piece],
    parameters: &[Parameter<'_>],
    own: &Yield,
) -> TokenStream {
    let mut reads = TokenStream::new();
    let mut scope = ActionScope::with_context(grammar);
    for (index, (item, part)) in alternative.items.iter().zip(parts).enumerate().rev() {
        let expr = &grammar.exprs[item.0];
        match &expr.binding {
            Some(binding) => {
                let (local, value) = (format_ident!("__cyk_item_{index}"), &part.value);
                reads.extend(quote!(let #local = #value;));
                let local = Ident::new(&local.to_string(), our_span_at(binding.location.first));
                // The braces move the value, so that what the binding leaves out is dropped now.
                scope.bind(&binding.pattern, &binding.names, quote!({ #local }));
            }
            None => reads.extend(part.discard.clone()),
        }
        if let Some(pattern) = expr.pattern.as_deref().filter(|pattern| !pattern.is_negated) {
            let token = format_ident!("__cyk_token_{index}");
            reads.extend(quote!(let #token = &__cyk_input[__cyk_side.offset()];));
            reads.extend(scope.bind_pattern(pattern, &token));
        }
    }
    if let Some(span) = &action.span {
        scope.bind(&span.pattern, &span.names, quote!(__cyk_side.span()));
    }

    let distinct = distinct_names(grammar, alternative, action);
    let Aliased { items, block } = alias(&action.body, parameters, &scope.names);
    let (value_type, stack) = (&own.value_type, own.stack);
    let run = quote_spanned!(our_span_at(action.body.span())=> __cyk::attempt::<#value_type>(|| {
        let __cyk_value: #value_type = { #block };
        ::core::result::Result::Ok(__cyk_value)
    }));
    let rest = scope.around(quote!(__cyk::give(&mut #stack, #run?);));
    quote!(#items #distinct #reads #rest)
}

/// Has rustc refuse a name that is bound twice. Only rustc can tell that, as two names that look alike
/// are different if they come from different calls of a user's macro.
fn distinct_names(grammar: &Grammar, alternative: &Alternative, action: &Action) -> TokenStream {
    let of_items =
        alternative.items.iter().filter_map(|item| grammar.exprs[item.0].binding.as_ref());
    let names: Vec<&Ident> = of_items.chain(&action.span).flat_map(|one| &one.names).collect();
    let spellings: HashSet<Ident> = names.iter().map(|name| name.unraw()).collect();
    if spellings.len() == names.len() {
        return TokenStream::new();
    }
    let units = names.iter().map(|_| quote!(()));
    quote!({ #[allow(unused_variables)] let (#(#names),*) = (#(#units),*); })
}

/// A span that has the macro's own hygiene, and that errors show at the user's token.
fn our_span_at(user: Span) -> Span {
    Span::call_site().located_at(user)
}

/// The names that an action is given, and the code that brings them into scope.
struct ActionScope {
    names: Vec<Ident>,
    steps: Vec<Step>,
}

enum Step {
    Statement(TokenStream),
    /// All that follows runs in a `match` arm on this token.
    Match {
        attributes: TokenStream,
        token: Ident,
        arm: TokenStream,
    },
}

impl ActionScope {
    /// The context comes first, so that a binding may shadow it.
    fn with_context(grammar: &Grammar) -> Self {
        let mut scope = Self { names: Vec::new(), steps: Vec::new() };
        for (index, entry) in grammar.options.context.iter().enumerate() {
            let (name, index) = (&entry.name, proc_macro2::Literal::usize_unsuffixed(index));
            let lent = quote_spanned!(our_span_at(name.span())=> __cyk_context.#index.lend());
            scope.names.push(name.clone());
            scope
                .steps
                .push(Step::Statement(quote!(#[allow(unused_variables)] let #name = #lent;)));
        }
        scope
    }

    fn bind(&mut self, pattern: &TokenStream, names: &[Ident], value: TokenStream) {
        self.names.extend_from_slice(names);
        self.steps.push(Step::Statement(quote!(let #pattern = #value;)));
    }

    /// Binds what a token's pattern does. Returns statements that have to run before any of the
    /// user's names is in scope.
    fn bind_pattern(&mut self, written: &Pattern, token: &Ident) -> TokenStream {
        let Pattern { pattern, guard, .. } = written;
        self.names.extend(written.words());
        if !written.guard_may_choose_bindings() {
            self.steps.push(Step::Statement(quote! {
                #[allow(irrefutable_let_patterns, unused_parens, unused_variables)]
                let (#pattern) = #token else { __cyk::no_longer_matches() };
            }));
            return TokenStream::new();
        }
        // Rust tries a guard once for each way in which the pattern matches, from the left. So the
        // first `match` counts the tries that the guard needs, and the second stops after as many.
        let tries = format_ident!("{token}_tries");
        // A binding that only the guard uses must get no lint. So the second guard mentions them all,
        // if they are known.
        let (bound, attributes) = match written.bound_names() {
            Some(names) => (names, TokenStream::new()),
            None => (Vec::new(), quote!(#[allow(unused_variables)])),
        };
        let arm = quote!(#pattern if { let _ = (#(&#bound,)*); #tries -= 1; #tries == 0 });
        self.steps.push(Step::Match { attributes, token: token.clone(), arm });
        quote! {
            let mut #tries = 0_usize;
            #[allow(unreachable_patterns, unused_parens, unused_variables, clippy::all, clippy::pedantic)]
            match #token {
                #pattern if { #tries += 1; match () { () #guard => true, _ => false } } => (),
                _ => (),
            }
        }
    }

    /// `code`, with all the names in scope.
    fn around(self, mut code: TokenStream) -> TokenStream {
        for step in self.steps.into_iter().rev() {
            code = match step {
                Step::Statement(statement) => quote!(#statement #code),
                Step::Match { attributes, token, arm } => quote! {
                    #attributes
                    match #token {
                        #arm => { #code }
                        _ => __cyk::no_longer_matches(),
                    }
                },
            };
        }
        code
    }
}

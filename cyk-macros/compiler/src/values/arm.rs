//! Writes the `match` arm for one alternative: it takes the values of the alternative's items off
//! their stacks, and pushes the alternative's own value.
//!
//! The arm reads the items from right to left, as that is the order in which their values come off
//! the stacks. It keeps them under hidden names, and gives them the user's names only afterwards.
//! So a name that the user binds cannot shadow one in the `if` guard of a token's pattern.
//!
//! For `Pair: (u8, u8) -> a:Digit ',' b:Digit => { (a, b) }`, the arm is in essence this:
//!
//! ```text
//! let item_2 = pop a Digit's value;  step over ',';  let item_0 = pop a Digit's value;
//! let b = item_2;  let a = item_0;
//! push (a, b);
//! ```
//!
//! In each function here, `pieces` has one [`Piece`] for each item of the alternative, and `result`
//! has the rule's type and stack.

use std::collections::HashSet;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::ext::IdentExt;

use super::TypedStack;
use super::parameters::{Aliased, Parameter, alias};
use super::piece::{Piece, PieceWriter, located};
use crate::model::{Action, Alternative, Grammar};
use crate::rust::Pattern;

/// Writes the arm for an alternative of a rule without a type, which only drops the values of its
/// items. Returns `None` if they have no values.
pub(super) fn untyped(writer: &PieceWriter<'_>, pieces: &[Piece]) -> Option<TokenStream> {
    let whole = writer.sequence(pieces);
    whole.has_values.then_some(whole.discard)
}

/// Writes the arm for an alternative of a typed rule that has no action. The rule's value is then
/// that of the one item that names a rule, or a tuple if several do. rustc checks that this value
/// has the rule's type.
pub(super) fn without_action(
    writer: &PieceWriter<'_>,
    alternative: &Alternative,
    pieces: &[Piece],
    result: &TypedStack,
) -> TokenStream {
    let (value_type, stack) = (&result.value_type, result.stack);
    let whole = writer.sequence(pieces);
    // A rule of the type `()` may be made of terminals alone, whose text is then ignored.
    let is_unit = value_type.to_string() == "()" && !whole.names_rule;
    let value = if is_unit { quote!(()) } else { located(&whole.value, alternative.location) };
    quote! {
        let __cyk_value: #value_type = #value;
        __cyk::give(&mut #stack, __cyk_value);
    }
}

/// Writes the arm for an alternative that has an action. `parameters` are those of its rule, as `X`
/// in `List<X>`, with the types of their arguments.
pub(super) fn with_action(
    grammar: &Grammar,
    alternative: &Alternative,
    action: &Action,
    pieces: &[Piece],
    parameters: &[Parameter<'_>],
    result: &TypedStack,
) -> TokenStream {
    let mut reads = TokenStream::new();
    let mut scope = ActionScope::with_context(grammar);
    for (index, (item, piece)) in alternative.items.iter().zip(pieces).enumerate().rev() {
        let expr = &grammar.exprs[item.0];
        match &expr.binding {
            Some(binding) => {
                let (local, value) = (format_ident!("__cyk_item_{index}"), &piece.value);
                reads.extend(quote!(let #local = #value;));
                let local = Ident::new(&local.to_string(), our_span_at(binding.location.first));
                // The braces move the value, so that a part that the pattern ignores, as in
                // `(a, _)`, is dropped before the action runs.
                scope.bind(&binding.pattern, &binding.names, quote!({ #local }));
            }
            None => reads.extend(piece.discard.clone()),
        }
        // A token's pattern, as `[Token::Number(n)]`, may bind names too, unless a `^` negates it.
        // The cursor has just moved back over the item, so `offset()` is the index of its token.
        if let Some(pattern) = expr.pattern.as_deref().filter(|pattern| !pattern.is_negated) {
            let token = format_ident!("__cyk_token_{index}");
            reads.extend(quote!(let #token = &__cyk_input[__cyk_side.offset()];));
            reads.extend(scope.bind_pattern(pattern, &token));
        }
    }
    if let Some(span) = &action.span {
        // In `=> |span| { .. }`, the name is bound to the range of input that was matched.
        scope.bind(&span.pattern, &span.names, quote!(__cyk_side.span()));
    }

    let repeated_names_check = refuse_repeated_names(grammar, alternative, action);
    // These `items` are Rust items, which name the types of the rule's arguments for `block`.
    let Aliased { items, block } = alias(&action.body, parameters, &scope.names);
    let (value_type, stack) = (&result.value_type, result.stack);
    // The action runs in a closure, so that `?` and `return` in it end only the action.
    let run = quote_spanned!(our_span_at(action.body.span())=> __cyk::attempt::<#value_type>(|| {
        let __cyk_value: #value_type = { #block };
        ::core::result::Result::Ok(__cyk_value)
    }));
    let bind_and_run = scope.around(quote!(__cyk::give(&mut #stack, #run?);));
    quote!(#items #repeated_names_check #reads #bind_and_run)
}

/// Returns a statement that rustc refuses if the alternative binds a name twice.
///
/// Only rustc can tell that, as two names that look alike are different if they come from different
/// calls of a user's macro. The statement binds all the names in one pattern.
fn refuse_repeated_names(
    grammar: &Grammar,
    alternative: &Alternative,
    action: &Action,
) -> TokenStream {
    let mut names: Vec<&Ident> = Vec::new();
    for item in &alternative.items {
        if let Some(binding) = &grammar.exprs[item.0].binding {
            names.extend(&binding.names);
        }
    }
    if let Some(span) = &action.span {
        names.extend(&span.names);
    }
    // If all the names are spelled differently, taking `r#a` as `a`, there is nothing to check.
    let spellings: HashSet<Ident> = names.iter().map(|name| name.unraw()).collect();
    if spellings.len() == names.len() {
        return TokenStream::new();
    }
    let units = names.iter().map(|_| quote!(()));
    quote!({ #[allow(unused_variables)] let (#(#names),*) = (#(#units),*); })
}

/// Returns a span in which names resolve as the macro's own do, but whose errors rustc shows at
/// `user`.
fn our_span_at(user: Span) -> Span {
    Span::call_site().located_at(user)
}

/// The names that an action is given, and the code that brings them into scope.
struct ActionScope {
    /// The names in scope. Every identifier in a token's pattern is listed, whether the pattern
    /// binds it or not: both `Number` and `n` for `[Number(n)]`.
    names: Vec<Ident>,
    /// The code that binds the names, in the order in which it runs.
    steps: Vec<Step>,
}

/// One part of the code that brings names into scope.
enum Step {
    /// A `let` statement.
    Statement(TokenStream),
    /// A `match` on the local `token`. All that follows runs inside the arm whose pattern is `arm`.
    Match { attributes: TokenStream, token: Ident, arm: TokenStream },
}

impl ActionScope {
    /// Starts with the names that `#![context(..)]` declares, so that a binding may shadow them.
    fn with_context(grammar: &Grammar) -> Self {
        let mut scope = Self { names: Vec::new(), steps: Vec::new() };
        for (index, entry) in grammar.options.context.iter().enumerate() {
            let name = &entry.name;
            let index = proc_macro2::Literal::usize_unsuffixed(index);
            // `lend` copies the value, or borrows it again if it is a `&mut`.
            let lent = quote_spanned!(our_span_at(name.span())=> __cyk_context.#index.lend());
            scope.names.push(name.clone());
            scope
                .steps
                .push(Step::Statement(quote!(#[allow(unused_variables)] let #name = #lent;)));
        }
        scope
    }

    /// Adds `let pattern = value;`, which binds `names`.
    fn bind(&mut self, pattern: &TokenStream, names: &[Ident], value: TokenStream) {
        self.names.extend_from_slice(names);
        self.steps.push(Step::Statement(quote!(let #pattern = #value;)));
    }

    /// Binds the names in a token's pattern, by matching the local `token` against it once more.
    /// Returns statements that have to run before any of the user's names is in scope. There are
    /// none unless the pattern has both a `|` and a guard.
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
        // In `[Pair(n, _) | Pair(_, n) if *n > 0]`, the guard decides which field `n` is. But the
        // guard must not see the user's other names, while the action must. So there are two
        // `match`es. Rust tries a guard once for each way in which the pattern matches, from the
        // left. The first `match` counts the tries that the user's guard needs, and the second
        // stops after as many.
        let tries = format_ident!("{token}_tries");
        // A name that only the user's guard reads must not be reported as unused. So the second
        // guard mentions every name. If a macro in the pattern may bind names that we cannot see,
        // the lint is turned off instead.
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

    /// Returns `code`, wrapped so that all the names are in scope for it.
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

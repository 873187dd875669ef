//! Gives the names of a rule's parameters their meaning in Rust: each is its argument's type.
//!
//! In the rule's type, which goes into signatures, the argument's type takes the parameter's place.
//! An action is not rewritten. It gets aliases around it, and rustc works out which of its names
//! mean the parameter. For `Neg<X>: X -> '-' x:X => { X::zero() - x }` and an argument of the type
//! `i32`, that is in essence `{ type X = i32; { X::zero() - x } }`.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};
use syn::ext::IdentExt;

use super::signature::{Lifetime, add_new, named_lifetimes};
use crate::rust::{Mention, Mentions, Role, Syntax, parse_type};

/// One parameter, in one use of its rule.
pub(super) struct Parameter<'a> {
    /// Without `r#`.
    pub(super) name: &'a str,
    pub(super) argument_type: &'a TokenStream,
}

impl Parameter<'_> {
    fn is_named_by(&self, ident: &Ident) -> bool {
        ident.unraw() == self.name
    }
}

fn mentions(tokens: TokenStream, syntax: Syntax, parameters: &[Parameter<'_>]) -> Mentions {
    let names: Vec<&str> = parameters.iter().map(|parameter| parameter.name).collect();
    Mentions::of_names(tokens, syntax, &names)
}

/// A rule's type, with the types of the arguments in it.
pub(super) fn substitute(written: &TokenStream, parameters: &[Parameter<'_>]) -> TokenStream {
    if parameters.is_empty() {
        return written.clone();
    }
    mentions(written.clone(), Syntax::Type, parameters).replace(|mention| {
        if !matches!(mention.role, Role::Type | Role::Unknown) {
            return None;
        }
        let parameter = parameters.iter().find(|one| one.is_named_by(&mention.ident))?;
        let argument = parameter.argument_type;
        if mention.begins_path {
            return Some(quote!(<#argument>));
        }
        // As a fragment, it gets parentheses if it needs them.
        Some(TokenTree::from(Group::new(Delimiter::None, argument.clone())).into())
    })
}

/// An action in which the parameters have their meaning.
pub(super) struct Aliased {
    /// Items that name the arguments' types. They stand apart from the block, where a parameter
    /// `Item` would hide a type `Item` in its own argument.
    pub(super) items: TokenStream,
    pub(super) block: TokenStream,
}

/// `locals` are the names that the action is given: its bindings and the context.
pub(super) fn alias(body: &Group, parameters: &[Parameter<'_>], locals: &[Ident]) -> Aliased {
    let body = TokenStream::from(TokenTree::from(body.clone()));
    if parameters.is_empty() {
        return Aliased { items: TokenStream::new(), block: body };
    }
    let mentions = mentions(body, Syntax::Expression, parameters);
    let uses: Vec<Use<'_>> = parameters.iter().map(|one| Use::new(one, &mentions.all)).collect();

    // In `|x: X| x`, an alias's lifetimes would stand for any lifetime instead of the argument's.
    let mut block = mentions.replace(|mention| {
        let is_affected = mention.role == Role::Type && mention.is_in_signature;
        let own = uses.iter().find(|one| one.parameter.is_named_by(&mention.ident))?;
        let (name, lifetimes) = (&mention.ident, &own.lifetimes);
        (is_affected && !own.is_in_item).then(|| quote!(#name::<#(#lifetimes),*>))
    });
    let (mut items, mut aliases, mut imports) = (Vec::new(), Vec::new(), Vec::new());
    for (index, own) in uses.iter().enumerate() {
        let Some(name) = own.mentions.first().map(|mention| &mention.ident) else { continue };
        let argument = format_ident!("__CykArgument{index}");
        let (lifetimes, argument_type) = (&own.lifetimes, own.alias_target());
        items.push(quote!(type #argument<#(#lifetimes),*> = #argument_type;));
        // As the macro's own, the name gets no lint for its case or for being unused.
        let mut name = name.clone();
        name.set_span(Span::call_site().located_at(name.span()));
        aliases.push(quote!(type #name<#(#lifetimes),*> = #argument<#(#lifetimes),*>;));

        // An alias cannot stand for a constructor, as in `X(1)`, but an import can.
        if own.may_be_constructor(locals)
            && let Some(path) = importable_path(own.parameter.argument_type)
        {
            let constructor = format_ident!("__CykConstructor{index}");
            items.push(quote!(use #path as #constructor;));
            imports.push(quote!(use #constructor as #name;));
        }
    }
    if !aliases.is_empty() {
        let here = Span::call_site();
        block = quote_spanned!(here=> {
            #(#imports)*
            #[allow(elided_lifetimes_in_paths, non_camel_case_types, unused_lifetimes)]
            { #(#aliases)* #block }
        });
    }
    Aliased { items: quote!(#(#items)*), block }
}

/// How an action uses one parameter.
struct Use<'a> {
    parameter: &'a Parameter<'a>,
    mentions: Vec<&'a Mention>,
    /// Whether a nested function or type names it. Those cannot use `'input`.
    is_in_item: bool,
    /// The parameters of its alias, which cannot use those of the function around it either.
    lifetimes: Vec<Lifetime>,
}

impl<'a> Use<'a> {
    fn new(parameter: &'a Parameter<'a>, all: &'a [Mention]) -> Self {
        let is_own = |one: &&Mention| parameter.is_named_by(&one.ident) && one.role != Role::Other;
        let mentions: Vec<&Mention> = all.iter().filter(is_own).collect();
        let is_in_item = mentions.iter().any(|one| one.role == Role::Type && one.is_in_item);
        let mut lifetimes = named_lifetimes(parameter.argument_type);
        if !is_in_item {
            add_new(&mut lifetimes, [Lifetime::of_input()]);
        }
        Self { parameter, mentions, is_in_item, lifetimes }
    }

    /// The argument's type, in a form that an alias can have.
    fn alias_target(&self) -> TokenStream {
        let argument = self.parameter.argument_type;
        if self.is_in_item {
            return argument.clone();
        }
        // A rule's type may leave `'input` out, as in `&str`. An alias may not, but a result may.
        quote!(<fn(&'input ()) -> #argument as __cyk::Returns>::Output)
    }

    /// Whether the action may name the argument's tuple struct or unit struct as a value.
    fn may_be_constructor(&self, locals: &[Ident]) -> bool {
        let is_capitalised = self.parameter.name.starts_with(char::is_uppercase);
        // In a pattern, a capitalised name is a unit struct by convention.
        let is_bound = !is_capitalised && self.mentions.iter().any(|one| one.role == Role::Local);
        if is_bound || locals.iter().any(|local| self.parameter.is_named_by(local)) {
            return false;
        }
        self.mentions.iter().any(|mention| match mention.role {
            Role::Value | Role::Local => true,
            Role::Unknown => mention.is_called || (is_capitalised && !mention.begins_path),
            Role::Type | Role::FreeLifetime | Role::Other => false,
        })
    }
}

/// The path of a type without its generic arguments, if the type is such a path.
fn importable_path(argument_type: &TokenStream) -> Option<TokenStream> {
    let Ok(syn::Type::Path(written)) = parse_type(argument_type.clone()) else { return None };
    let root = written.path.leading_colon.map(|_| quote!(::));
    let names = written.path.segments.iter().map(|segment| &segment.ident);
    written.qself.is_none().then(|| quote!(#root #(#names)::*))
}

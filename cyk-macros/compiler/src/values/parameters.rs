//! Gives the names of a rule's parameters their meaning in Rust: each is its argument's type.
//!
//! In the rule's type, which goes into signatures, the argument's type takes the parameter's place.
//! An action is instead wrapped in a block that declares a type alias, and rustc works out which
//! names in the action mean the parameter. For `Neg<X>: X -> '-' x:X => { X::zero() - x }` and an
//! argument of the type `i32`, that is in essence `{ type X = i32; { X::zero() - x } }`.
//!
//! An alias cannot name a lifetime of the function around it, though. In `|x: X| x`, an alias for
//! `&'input str` would stand for a `&str` of any lifetime. So an argument's type that may have a
//! lifetime is also *written out*: its tokens replace the parameter wherever that stands as a whole
//! type, as in `x: X` but not in `X::new()`. That is not done in an action that declares a type of
//! the parameter's name itself, since only rustc knows which of the two is meant where.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::ext::IdentExt;

use super::signature::{Lifetime, add_new, named_lifetimes};
use crate::rust::tokens::words_within;
use crate::rust::{Mention, Mentions, Namespace, Role, Syntax, parse_type};

/// The names of standard types that have no lifetime parameter, followed by the segments of the
/// paths by which the macro names `Option`, `Vec`, `str` and `u8`. Any other type may have a
/// lifetime that is not written, as `Chars` does.
const STANDARD_WORDS: [&str; 27] = [
    "Box",
    "Option",
    "Result",
    "String",
    "Vec",
    "bool",
    "char",
    "f32",
    "f64",
    "i8",
    "i16",
    "i32",
    "i64",
    "i128",
    "isize",
    "str",
    "u8",
    "u16",
    "u32",
    "u64",
    "u128",
    "usize",
    "core",
    "option",
    "primitive",
    "$crate",
    "__private",
];

/// A rule's parameter, with the type of the argument that one use of the rule gives it.
pub(super) struct Parameter<'a> {
    /// The parameter's name, without `r#`.
    pub(super) name: &'a str,
    pub(super) argument_type: &'a TokenStream,
}

impl Parameter<'_> {
    fn is_named_by(&self, ident: &Ident) -> bool {
        ident.unraw() == self.name
    }
}

/// Finds the places in `tokens` where a parameter's name is written, and what it is used as in
/// each.
fn mentions(tokens: TokenStream, syntax: Syntax, parameters: &[Parameter<'_>]) -> Mentions {
    let names: Vec<&str> = parameters.iter().map(|parameter| parameter.name).collect();
    Mentions::of_names(tokens, syntax, &names)
}

/// Wraps a type in an invisible group, as `macro_rules!` does with a `$t:ty`. The group gets
/// parentheses in the macro's final output, if the type needs them there.
fn as_fragment(tokens: TokenStream) -> TokenStream {
    TokenTree::from(Group::new(Delimiter::None, tokens)).into()
}

/// Returns a rule's type, with each parameter in it replaced by its argument's type.
pub(super) fn substitute(written: &TokenStream, parameters: &[Parameter<'_>]) -> TokenStream {
    if parameters.is_empty() {
        return written.clone();
    }
    mentions(written.clone(), Syntax::Type, parameters).replace(|mention| {
        // `None` leaves the name as it is. `Unknown` is a name that syn cannot classify, as in a
        // macro's arguments, so it may be a type.
        if !matches!(mention.role, Role::Type | Role::Unknown) {
            return None;
        }
        let parameter = parameters.iter().find(|one| one.is_named_by(&mention.ident))?;
        let argument = parameter.argument_type;
        // `X::Item` has to become `<Vec<u8>>::Item`.
        Some(if mention.begins_path { quote!(<#argument>) } else { as_fragment(argument.clone()) })
    })
}

/// An action in which the parameters have their meaning.
pub(super) struct Aliased {
    /// Rust items that give the arguments' types *hidden names*, such as `__CykArgument0`. They
    /// must stand outside `block`. Inside it, a parameter `Item` would shadow the user's type
    /// `Item` in an argument's type such as `Vec<Item>`.
    pub(super) items: TokenStream,
    /// The action's block, inside one that declares the parameters.
    pub(super) block: TokenStream,
}

/// Gives the parameters their meaning in an action's `body`. `locals` are the names that the action
/// is given: its bindings, such as `a` in `a:Sum`, and those that `#![context(..)]` declares.
pub(super) fn alias(body: &Group, parameters: &[Parameter<'_>], locals: &[Ident]) -> Aliased {
    let body = TokenStream::from(TokenTree::from(body.clone()));
    if parameters.is_empty() {
        return Aliased { items: TokenStream::new(), block: body };
    }
    let hidden_names = names_hidden_in(&body, parameters);
    let mentions = mentions(body, Syntax::Expression, parameters);
    let mut uses = Vec::new();
    for (index, parameter) in parameters.iter().enumerate() {
        uses.extend(ParameterUse::find(index, parameter, &mentions.all, locals, &hidden_names));
    }

    let action = mentions.replace(|mention| {
        uses.iter().find(|one| one.parameter.is_named_by(&mention.ident))?.replacement(mention)
    });
    let mut declarations = Declarations::default();
    for used in &uses {
        used.declare(&mut declarations);
    }
    // An import and an alias of one name cannot share a block.
    let Declarations { hidden, imports, aliases } = declarations;
    Aliased { items: hidden, block: quote!({ #imports { #aliases #action } }) }
}

/// Returns the names that may mean something else inside an action than they do in the types of the
/// arguments: the parameters, and what the action declares.
fn names_hidden_in(body: &TokenStream, parameters: &[Parameter<'_>]) -> Vec<String> {
    let mut hidden = Vec::new();
    let mut in_arguments = Vec::new();
    for parameter in parameters {
        hidden.push(parameter.name.to_owned());
        in_arguments.extend(names_in(parameter.argument_type));
    }
    let in_arguments: Vec<&str> = in_arguments.iter().map(String::as_str).collect();
    for mention in Mentions::of_names(body.clone(), Syntax::Expression, &in_arguments).all {
        if mention.declares.is_some() {
            hidden.push(mention.ident.unraw().to_string());
        }
    }
    hidden
}

/// Returns every name in a type, without `r#`.
fn names_in(written: &TokenStream) -> Vec<String> {
    let words = words_within(written.clone().into_iter().collect());
    words.iter().map(|word| word.unraw().to_string()).collect()
}

/// Whether the mention is a type by itself, and not the start of a path or a constructor.
fn is_whole_type(mention: &Mention) -> bool {
    // Where syn cannot tell, as often in a macro's arguments, this goes by how types are written.
    let looks_like_type =
        mention.is_capitalised() && !mention.is_called && !mention.is_given_a_value;
    let is_type = mention.role == Role::Type || (mention.role == Role::Unknown && looks_like_type);
    is_type && !mention.begins_path
}

/// The items that declare the parameters for one action.
#[derive(Default)]
struct Declarations {
    /// Items that give the arguments' types hidden names. They become `Aliased::items`.
    hidden: TokenStream,
    /// `use Hidden as X;` for each parameter that is imported.
    imports: TokenStream,
    /// `type X = Hidden;` for each parameter that gets an alias.
    aliases: TokenStream,
}

/// A parameter that an action mentions.
struct ParameterUse<'a> {
    /// The parameter's position in its rule, which makes the hidden names distinct.
    index: usize,
    parameter: &'a Parameter<'a>,
    /// The parameter's name, with the macro's span, so that rustc does not lint `type x = ..` for
    /// its lower case.
    name: Ident,
    /// False only if the argument's type is made of standard types, as `Vec<u8>` is. Even `Expr`
    /// may be short for `Expr<'input>`.
    may_have_lifetime: bool,
    /// The namespaces in which the action declares something of the parameter's name.
    shadowed_in: Vec<Namespace>,
    /// Whether a name in the argument's type may mean something else inside the action.
    has_hidden_name: bool,
    /// Whether the parameter's name may also be that of a local.
    is_local: bool,
    /// The argument's type without generic arguments, if it is written as a path.
    path: Option<TokenStream>,
    /// Whether to import `path` under the parameter's name. An import also brings in the
    /// constructor of a tuple struct or a unit struct, which an alias does not.
    is_imported: bool,
    /// The lifetimes that the alias is generic over: `'input` and those that the argument's type
    /// names. There are none unless `may_have_lifetime`.
    lifetimes: Vec<Lifetime>,
}

impl<'a> ParameterUse<'a> {
    /// Decides how to declare a parameter, given the action's mentions of all parameters. Returns
    /// `None` if the action does not mention this one.
    fn find(
        index: usize,
        parameter: &'a Parameter<'a>,
        all_mentions: &[Mention],
        locals: &[Ident],
        hidden_names: &[String],
    ) -> Option<Self> {
        let is_of_parameter =
            // `Other` is a name that cannot mean the parameter, such as a field or a method.
            |one: &&Mention| parameter.is_named_by(&one.ident) && one.role != Role::Other;
        let mentions: Vec<&Mention> = all_mentions.iter().filter(is_of_parameter).collect();
        let mut name = mentions.first()?.ident.clone();
        name.set_span(Span::call_site().located_at(name.span()));

        let argument = parameter.argument_type;
        let may_have_lifetime = !is_standard(argument);
        let mut lifetimes = Vec::new();
        if may_have_lifetime {
            lifetimes = named_lifetimes(argument);
            add_new(&mut lifetimes, [Lifetime::of_input()]);
        }
        let mut shadowed_in = Vec::new();
        for mention in all_mentions.iter().filter(|one| parameter.is_named_by(&one.ident)) {
            shadowed_in.extend(mention.declares);
        }
        let mut used = Self {
            index,
            parameter,
            name,
            may_have_lifetime,
            shadowed_in,
            has_hidden_name: names_in(argument).iter().any(|name| hidden_names.contains(name)),
            is_local: locals.iter().any(|local| parameter.is_named_by(local))
                || mentions.iter().any(|one| may_be_local(one)),
            path: importable_path(argument),
            is_imported: false,
            lifetimes,
        };
        // Rust lets no local share its name with a constructor. And rustc refuses to import a name
        // such as `Fn` that both a glob and the prelude have, so nothing is imported without need.
        used.is_imported = !used.is_local
            && mentions.iter().any(|one| may_be_value(one) && used.written_out(one).is_none());
        Some(used)
    }

    /// Returns a name for the argument's type that no name of the user's can shadow.
    fn hidden_alias(&self) -> Ident {
        format_ident!("__CykArgument{}", self.index)
    }

    /// Whether a mention may mean something that the action has declared, and not the parameter.
    fn may_be_shadowed(&self, mention: &Mention) -> bool {
        self.shadowed_in.contains(&Namespace::Types)
            || (self.shadowed_in.contains(&Namespace::Values) && mention.role != Role::Type)
    }

    /// Returns the tokens that take the place of a mention in the action, or `None` if it stays.
    fn replacement(&self, mention: &Mention) -> Option<TokenStream> {
        if let Some(written) = self.written_out(mention) {
            return Some(written);
        }
        if !self.may_have_lifetime || !is_whole_type(mention) {
            return None;
        }
        // In a macro's arguments the mention may be of a constructor, which the hidden alias is
        // not.
        let is_bare_path =
            self.path.is_some() && !self.parameter.argument_type.to_string().contains('<');
        let may_need_import = mention.role == Role::Unknown && is_bare_path;
        if self.may_be_shadowed(mention) || may_need_import {
            // With the macro's span, the name gets no lint for leaving out the alias's lifetime.
            let mut name = mention.ident.clone();
            name.set_span(Span::call_site().located_at(name.span()));
            return Some(quote!(#name));
        }
        let (alias, lifetimes) = (self.hidden_alias(), &self.lifetimes);
        Some(quote!(#alias::<#(#lifetimes),*>))
    }

    /// Returns the argument's own tokens, if a mention needs them and they mean the same there.
    fn written_out(&self, mention: &Mention) -> Option<TokenStream> {
        if !self.may_have_lifetime || self.may_be_shadowed(mention) || self.has_hidden_name {
            return None;
        }
        if is_whole_type(mention) {
            return Some(as_fragment(self.parameter.argument_type.clone()));
        }
        let is_constructor =
            mention.role == Role::Value && mention.is_capitalised() && !self.is_local;
        self.path.clone().filter(|_| is_constructor)
    }

    fn declare(&self, declarations: &mut Declarations) {
        let Self { name, lifetimes, .. } = self;
        if self.is_imported
            && let Some(path) = &self.path
        {
            let hidden = format_ident!("__CykImport{}", self.index);
            declarations.hidden.extend(quote!(use #path as #hidden;));
            declarations.imports.extend(quote!(use #hidden as #name;));
        }
        let mut target = self.parameter.argument_type.clone();
        if self.may_have_lifetime {
            // A rule's type may leave `'input` out, as in `&str`. In an alias that is an error, but
            // as the result of this function type it means `'input` again.
            target = quote!(<fn(&'input ()) -> #target as __cyk::Returns>::Output);
        }
        let (hidden, generics) = (self.hidden_alias(), quote!(<#(#lifetimes),*>));
        declarations.hidden.extend(quote!(type #hidden #generics = #target;));
        declarations.aliases.extend(quote!(type #name #generics = #hidden #generics;));
    }
}

/// Whether the mention may bind a local. By convention, locals are not capitalised.
fn may_be_local(mention: &Mention) -> bool {
    let is_alone_in_macro =
        mention.role == Role::Unknown && !mention.is_called && !mention.begins_path;
    !mention.is_capitalised() && (mention.role == Role::Local || is_alone_in_macro)
}

/// Whether the mention may be of a tuple struct's constructor, or of a unit struct.
fn may_be_value(mention: &Mention) -> bool {
    match mention.role {
        // In a pattern, a capitalised name is a unit struct by convention.
        Role::Value | Role::Local => true,
        Role::Unknown => mention.is_called || (mention.is_capitalised() && !mention.begins_path),
        Role::Type | Role::FreeLifetime | Role::Other => false,
    }
}

/// Whether the type is made of [`STANDARD_WORDS`] and has no reference, so that it has no lifetime.
fn is_standard(argument_type: &TokenStream) -> bool {
    let words = words_within(argument_type.clone().into_iter().collect());
    words.iter().all(|word| STANDARD_WORDS.contains(&word.to_string().as_str()))
        && !argument_type.to_string().contains('&')
}

/// Returns a type's path without its generic arguments: `Vec`, for `Vec<u8>`. Returns `None` for a
/// type that is not written as a path, such as `&str`.
fn importable_path(argument_type: &TokenStream) -> Option<TokenStream> {
    let Ok(syn::Type::Path(written)) = parse_type(argument_type.clone()) else { return None };
    // `use` cannot import a path such as `<T as Trait>::Item`.
    if written.qself.is_some() {
        return None;
    }
    let root = written.path.leading_colon.map(|_| quote!(::));
    let names = written.path.segments.iter().map(|segment| &segment.ident);
    Some(quote!(#root #(#names)::*))
}

//! Finds where a type or an action mentions certain names or any lifetime, and as what.
//!
//! In `Box<dyn Iterator<Item = Item>>`, the second `Item` is a type and the first is not. syn's
//! tree shows that, but does not say which token each of its nodes came from. So syn reads a copy
//! in which the mentions are numbered: `Box<dyn Iterator<__cyk_0 = __cyk_1>>`.

use std::collections::HashSet;

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident};
use syn::ext::IdentExt;
use syn::parse::Parse;
use syn::visit::{self, Visit};

use super::Syntax;
use super::fragments::{Word, replace_words};
use super::macro_arguments::type_names;
use super::parse::parse;
use super::tokens::{as_group, ends_with, is_punct, is_word, starts_with};

const NUMBERED: &str = "__cyk_";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// A type, or the start of a longer path: `x as X`, `X::new()`, `X { field }`.
    Type,
    /// A whole path in an expression or a pattern: `X(1)`, `x + 1`.
    Value,
    /// A name that a pattern may bind: `let x`.
    Local,
    /// A lifetime that no `for<..>` declares. `'_` is one unless a signature gives it its meaning,
    /// as in `fn(&'_ str)`.
    FreeLifetime,
    /// A field, a method, an associated item, a macro's name or a bound lifetime.
    Other,
    /// A name in tokens that syn cannot read, or one in a macro's arguments that is not plainly a
    /// type.
    Unknown,
}

/// Rust keeps the names of types apart from those of functions and constants.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Namespace {
    Types,
    Values,
}

pub(crate) struct Mention {
    /// For a lifetime, this is the name after its `'`.
    pub(crate) ident: Ident,
    pub(crate) role: Role,
    /// Whether `::` follows it.
    pub(crate) begins_path: bool,
    /// Whether parentheses follow it.
    pub(crate) is_called: bool,
    /// Whether it stands like the `Item` of `Iterator<Item = u8>` or `Held { Item: 1 }`.
    pub(crate) is_given_a_value: bool,
    /// Where it declares its name, if it does, as `type X = u8;`, `fn f<X>()` and `const X` do.
    pub(crate) declares: Option<Namespace>,
    /// The named lifetimes that it probably has to outlive: `a` for the `T` of `&'a T`, and for
    /// that of `Cow<'a, T>`.
    pub(crate) outlives: Vec<Ident>,
    /// Those of `outlives` that it certainly has to outlive, as they belong to references.
    pub(crate) references: Vec<Ident>,
    /// How many identifiers come before it, at any depth.
    position: usize,
}

impl Mention {
    pub(crate) fn is_capitalised(&self) -> bool {
        self.ident.unraw().to_string().starts_with(char::is_uppercase)
    }
}

pub(crate) struct Mentions {
    tokens: TokenStream,
    syntax: Syntax,
    /// From left to right.
    pub(crate) all: Vec<Mention>,
}

impl Mentions {
    /// The mentions of these names, which are given without `r#`.
    pub(crate) fn of_names(tokens: TokenStream, syntax: Syntax, names: &[&str]) -> Self {
        Self::find(tokens, syntax, &|word| {
            let is_named = names.contains(&word.ident.unraw().to_string().as_str());
            if !is_named || ends_with(word.before, "'") || is_keyword(word.ident) {
                return None;
            }
            let is_field = ends_with(word.before, ".") && !ends_with(word.before, "..");
            let is_in_path = ends_with(word.before, "::");
            if is_field || is_in_path {
                return Some(Role::Other);
            }
            Some(if stands_as_type(word) { Role::Type } else { Role::Unknown })
        })
    }

    /// The mentions of lifetimes in a type, other than `'static`.
    pub(crate) fn of_lifetimes(tokens: TokenStream) -> Self {
        Self::find(tokens, Syntax::Type, &|word| {
            (ends_with(word.before, "'") && word.ident != "static").then_some(Role::FreeLifetime)
        })
    }

    /// `first_guess` picks the mentions, and gives each the role that it has if syn does not see
    /// it.
    fn find(
        tokens: TokenStream,
        syntax: Syntax,
        first_guess: &dyn Fn(&Word<'_>) -> Option<Role>,
    ) -> Self {
        let mut all = Vec::new();
        let mut words_seen = 0;
        let numbered = replace_words(tokens.clone(), syntax, &mut |word| {
            words_seen += 1;
            let role = first_guess(&word)?;
            let next = word.after.first();
            all.push(Mention {
                ident: word.ident.clone(),
                role,
                begins_path: starts_with(word.after, "::"),
                is_called: next.and_then(|next| as_group(next, Delimiter::Parenthesis)).is_some(),
                is_given_a_value: is_given_a_value(&word),
                declares: guess_declaration(&word),
                outlives: Vec::new(),
                references: Vec::new(),
                position: words_seen - 1,
            });
            Some(format_ident!("{NUMBERED}{}", all.len() - 1).into_token_stream())
        });
        if !all.is_empty() {
            Classifier::new(&mut all).read(numbered, syntax);
        }
        Self { tokens, syntax, all }
    }

    /// The tokens, with what `replacement` gives in the place of a mention.
    pub(crate) fn replace(
        &self,
        replacement: impl Fn(&Mention) -> Option<TokenStream>,
    ) -> TokenStream {
        let mut mentions = self.all.iter().peekable();
        let mut words_seen = 0;
        replace_words(self.tokens.clone(), self.syntax, &mut |_| {
            words_seen += 1;
            replacement(mentions.next_if(|mention| mention.position == words_seen - 1)?)
        })
    }
}

/// Whether a word begins an entry of a list or an item, and `=` or `:` follows it. That leaves out
/// the `X` of `let x: X = ..`.
fn is_given_a_value(word: &Word<'_>) -> bool {
    let begins_entry = word.before.last().is_none_or(|last| {
        is_punct(last, '<') || is_punct(last, ',') || is_word(last, "type") || is_word(last, "pub")
    });
    begins_entry && (starts_with(word.after, "=") || starts_with(word.after, ":"))
}

/// Whether a word stands as types do in `let y: x = ..`, `Vec<x>` and `f::<x>`.
fn stands_as_type(word: &Word<'_>) -> bool {
    let Word { before, after, .. } = *word;
    if ends_with(before, ":") {
        return starts_with(after, "=") && !starts_with(after, "==") && !starts_with(after, "=>");
    }
    let follows_type_name = matches!(before, [.., TokenTree::Ident(name), _] if name.to_string().starts_with(char::is_uppercase));
    let opens_arguments = ends_with(before, "::<") || (follows_type_name && ends_with(before, "<"));
    // `MAX < x >> 1` is an expression.
    opens_arguments && starts_with(after, ">") && !starts_with(after, ">>")
}

/// Returns what a word seems to declare, by its neighbours. This serves in the arguments of a
/// macro, which need not be Rust.
fn guess_declaration(word: &Word<'_>) -> Option<Namespace> {
    let is_any =
        |token: &TokenTree, keywords: &[&str]| keywords.iter().any(|one| is_word(token, one));
    let last = word.before.last()?;
    if is_any(last, &["enum", "struct", "trait", "type", "union"]) {
        return Some(Namespace::Types);
    }
    if is_any(last, &["const", "static"])
        && starts_with(word.after, ":")
        && !starts_with(word.after, "::")
    {
        return Some(Namespace::Values);
    }
    let may_be_generic = is_punct(last, '<') || is_punct(last, ',');
    if may_be_generic && is_in_generic_parameters(word.before) {
        return Some(Namespace::Types);
    }
    None
}

/// Whether the tokens end within the generic parameters of an item, as `fn f<A: Into<u8>, ` does.
fn is_in_generic_parameters(before: &[TokenTree]) -> bool {
    // A long list of other things must not be read again for each of its entries.
    const MOST_TOKENS: usize = 100;
    let mut depth = 0;
    for (index, token) in before.iter().enumerate().rev().take(MOST_TOKENS) {
        let earlier = &before[..index];
        if is_punct(token, '>') && !ends_with(earlier, "-") {
            depth += 1;
        } else if is_punct(token, '<') && depth > 0 {
            depth -= 1;
        } else if is_punct(token, '<') {
            return match earlier {
                [.., keyword] if is_word(keyword, "impl") => true,
                [.., keyword, _name] => {
                    ["enum", "fn", "struct", "trait"].iter().any(|item| is_word(keyword, item))
                }
                _ => false,
            };
        } else if is_punct(token, ';') {
            break;
        }
    }
    false
}

fn is_keyword(word: &Ident) -> bool {
    syn::parse2::<Ident>(word.to_token_stream()).is_err()
}

/// Walks syn's tree of the numbered copy, and gives each mention its role.
struct Classifier<'m> {
    mentions: &'m mut [Mention],
    /// What the `for<..>` around the current node declare.
    bound_lifetimes: Vec<Ident>,
    /// What the current node has to outlive.
    enclosing_lifetimes: Vec<Ident>,
    /// The lifetimes of the references that the current node stands behind.
    references: Vec<Ident>,
    /// Whether the current node is within `fn(..)` or `Fn(..)`, which gives `'_` its meaning.
    is_in_signature: bool,
    /// The mentions that seem to be types in the arguments of macros.
    types_in_macros: Vec<Ident>,
}

impl<'m> Classifier<'m> {
    fn new(mentions: &'m mut [Mention]) -> Self {
        Self {
            mentions,
            bound_lifetimes: Vec::new(),
            enclosing_lifetimes: Vec::new(),
            references: Vec::new(),
            is_in_signature: false,
            types_in_macros: Vec::new(),
        }
    }

    fn read(&mut self, tokens: TokenStream, syntax: Syntax) {
        match syntax {
            Syntax::Type => {
                if let Ok(tree) = parse(tokens, syntax, syn::Type::parse) {
                    self.visit_type(&tree);
                }
            }
            Syntax::Pattern => {
                if let Ok(tree) = super::parse::parse_pattern(tokens) {
                    self.visit_pat(&tree);
                }
            }
            Syntax::Expression => {
                if let Ok(tree) = parse(tokens, syntax, syn::Expr::parse) {
                    self.visit_expr(&tree);
                }
            }
        }
        self.assign_types_in_macros();
    }

    /// A macro may give Rust's syntax another meaning, as when `bind!(1 as x)` declares a local. So
    /// a name that is a local or a value elsewhere is not taken for a type there.
    fn assign_types_in_macros(&mut self) {
        let mut values = HashSet::new();
        for mention in &*self.mentions {
            if matches!(mention.role, Role::Local | Role::Value) {
                values.insert(mention.ident.unraw());
            }
        }
        for name in std::mem::take(&mut self.types_in_macros) {
            if let Some(mention) = self.mention(&name)
                && mention.role == Role::Unknown
                && !values.contains(&mention.ident.unraw())
            {
                mention.role = Role::Type;
            }
        }
    }

    fn mention(&mut self, numbered: &Ident) -> Option<&mut Mention> {
        let number: usize = numbered.to_string().strip_prefix(NUMBERED)?.parse().ok()?;
        self.mentions.get_mut(number)
    }

    /// The name that the user gave a lifetime, unless it is `'static`.
    fn lifetime_name(&mut self, lifetime: &syn::Lifetime) -> Option<Ident> {
        self.mention(&lifetime.ident).map(|mention| mention.ident.clone())
    }

    /// A node is given its role after its parts have had theirs, so the outermost one counts.
    fn assign(&mut self, numbered: &Ident, role: Role) {
        let outlives = self.enclosing_lifetimes.clone();
        let references = self.references.clone();
        if let Some(mention) = self.mention(numbered) {
            mention.role = role;
            mention.outlives = outlives;
            mention.references = references;
            // syn has seen this mention, so the guess from its neighbours no longer counts.
            mention.declares = None;
        }
    }

    fn note_declaration(&mut self, numbered: &Ident, namespace: Namespace) {
        if let Some(mention) = self.mention(numbered) {
            mention.declares = Some(namespace);
        }
    }

    fn assign_if_alone(&mut self, path: &syn::Path, role: Role) {
        if path.leading_colon.is_none() && path.segments.len() == 1 {
            self.assign(&path.segments[0].ident, role);
        }
    }

    fn within_binder(&mut self, binder: Option<&syn::BoundLifetimes>, walk: &dyn Fn(&mut Self)) {
        let outer_count = self.bound_lifetimes.len();
        for parameter in binder.iter().flat_map(|binder| &binder.lifetimes) {
            if let syn::GenericParam::Lifetime(declared) = parameter {
                let name = self.lifetime_name(&declared.lifetime);
                self.bound_lifetimes.extend(name);
            }
        }
        walk(self);
        self.bound_lifetimes.truncate(outer_count);
    }

    fn within_lifetimes(&mut self, lifetimes: &[&syn::Lifetime], walk: &dyn Fn(&mut Self)) {
        let outer_count = self.enclosing_lifetimes.len();
        for lifetime in lifetimes {
            if let Some(name) = self.lifetime_name(lifetime)
                && !self.bound_lifetimes.contains(&name)
            {
                self.enclosing_lifetimes.push(name);
            }
        }
        walk(self);
        self.enclosing_lifetimes.truncate(outer_count);
    }

    fn within_signature(&mut self, walk: &dyn Fn(&mut Self)) {
        let outer = std::mem::replace(&mut self.is_in_signature, true);
        walk(self);
        self.is_in_signature = outer;
    }
}

impl Visit<'_> for Classifier<'_> {
    fn visit_ident(&mut self, ident: &Ident) {
        self.assign(ident, Role::Other);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        visit::visit_path(self, path);
        if let (None, Some(first)) = (&path.leading_colon, path.segments.first()) {
            self.assign(&first.ident, Role::Type);
        }
    }

    fn visit_expr_path(&mut self, node: &syn::ExprPath) {
        visit::visit_expr_path(self, node);
        self.assign_if_alone(&node.path, Role::Value);
    }

    fn visit_pat_tuple_struct(&mut self, node: &syn::PatTupleStruct) {
        visit::visit_pat_tuple_struct(self, node);
        self.assign_if_alone(&node.path, Role::Value);
    }

    fn visit_pat_ident(&mut self, node: &syn::PatIdent) {
        visit::visit_pat_ident(self, node);
        self.assign(&node.ident, Role::Local);
    }

    fn visit_macro(&mut self, node: &syn::Macro) {
        visit::visit_macro(self, node);
        self.assign_if_alone(&node.path, Role::Other);
        let names = type_names(node.tokens.clone());
        for name in &names.declared {
            self.note_declaration(name, Namespace::Types);
        }
        self.types_in_macros.extend(names.used);
    }

    fn visit_lifetime(&mut self, lifetime: &syn::Lifetime) {
        let Some(name) = self.lifetime_name(lifetime) else { return };
        let is_bound =
            self.bound_lifetimes.contains(&name) || (name == "_" && self.is_in_signature);
        self.assign(&lifetime.ident, if is_bound { Role::Other } else { Role::FreeLifetime });
    }

    fn visit_type_reference(&mut self, node: &syn::TypeReference) {
        let outer_count = self.references.len();
        let name = node.lifetime.as_ref().and_then(|lifetime| self.lifetime_name(lifetime));
        self.references.extend(name);
        let lifetime = Vec::from_iter(&node.lifetime);
        self.within_lifetimes(&lifetime, &|this| visit::visit_type_reference(this, node));
        self.references.truncate(outer_count);
    }

    fn visit_type_param(&mut self, node: &syn::TypeParam) {
        visit::visit_type_param(self, node);
        self.note_declaration(&node.ident, Namespace::Types);
    }

    fn visit_const_param(&mut self, node: &syn::ConstParam) {
        visit::visit_const_param(self, node);
        self.note_declaration(&node.ident, Namespace::Values);
    }

    fn visit_item(&mut self, node: &syn::Item) {
        visit::visit_item(self, node);
        match node {
            syn::Item::Const(syn::ItemConst { ident, .. })
            | syn::Item::Static(syn::ItemStatic { ident, .. }) => {
                self.note_declaration(ident, Namespace::Values)
            }
            syn::Item::Enum(syn::ItemEnum { ident, .. })
            | syn::Item::Struct(syn::ItemStruct { ident, .. })
            | syn::Item::Trait(syn::ItemTrait { ident, .. })
            | syn::Item::Type(syn::ItemType { ident, .. })
            | syn::Item::Union(syn::ItemUnion { ident, .. }) => {
                self.note_declaration(ident, Namespace::Types)
            }
            syn::Item::Fn(function) => {
                self.note_declaration(&function.sig.ident, Namespace::Values)
            }
            // `use X as Y;` brings in a constructor too.
            syn::Item::Use(syn::ItemUse { tree: syn::UseTree::Rename(renamed), .. }) => {
                self.assign(&renamed.ident, Role::Value)
            }
            _ => {}
        }
    }

    fn visit_use_tree(&mut self, node: &syn::UseTree) {
        visit::visit_use_tree(self, node);
        match node {
            syn::UseTree::Name(name) => self.note_declaration(&name.ident, Namespace::Types),
            syn::UseTree::Rename(renamed) => {
                self.note_declaration(&renamed.rename, Namespace::Types)
            }
            _ => {}
        }
    }

    fn visit_angle_bracketed_generic_arguments(
        &mut self,
        node: &syn::AngleBracketedGenericArguments,
    ) {
        let mut lifetimes = Vec::new();
        for argument in &node.args {
            if let syn::GenericArgument::Lifetime(lifetime) = argument {
                lifetimes.push(lifetime);
            }
        }
        let walk = |this: &mut Self| visit::visit_angle_bracketed_generic_arguments(this, node);
        self.within_lifetimes(&lifetimes, &walk);
    }

    fn visit_type_fn_ptr(&mut self, node: &syn::TypeFnPtr) {
        self.within_binder(node.lifetimes.as_ref(), &|this| {
            this.within_signature(&|this| visit::visit_type_fn_ptr(this, node));
        });
    }

    fn visit_trait_bound(&mut self, node: &syn::TraitBound) {
        self.within_binder(node.lifetimes.as_ref(), &|this| visit::visit_trait_bound(this, node));
    }

    fn visit_parenthesized_generic_arguments(&mut self, node: &syn::ParenthesizedGenericArguments) {
        self.within_signature(&|this| visit::visit_parenthesized_generic_arguments(this, node));
    }
}

//! Keeps the meaning of the fragments that a user's `macro_rules!` passes in.
//!
//! With `$e` standing for `1 + 2`, the tokens `$e * 10` reach us as an invisible group around
//! `1 + 2`, and then `* 10`. rustc honours that group for as long as the group around it is passed
//! on whole. Once we take that outer group apart, it ignores the invisible one, and reads
//! `1 + 2 * 10`. So whatever takes Rust apart puts it together again with [`keep_grouping`], which
//! writes `(1 + 2) * 10`.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::quote;
use syn::parse::Parse;
use syn::{Pat, Type};

use super::Syntax;
use super::parse::parse_as_it_is;
use super::tokens::{OpenAngles, as_group, ends_with, is_punct, is_word, starts_with};

/// Joins tokens, and gives the fragments among them the delimiters that they need. Other groups are
/// left as they are, with the fragments inside them.
pub(crate) fn keep_grouping(tokens: &[TokenTree], syntax: Syntax) -> TokenStream {
    let mut joined = TokenStream::new();
    let mut angles = OpenAngles::default();
    for (index, token) in tokens.iter().enumerate() {
        match as_group(token, Delimiter::None) {
            Some(fragment) => {
                let surroundings = Surroundings {
                    before: &tokens[..index],
                    after: &tokens[index + 1..],
                    is_in_angles: angles.any(),
                    syntax,
                };
                joined.extend([surroundings.spell(fragment)]);
            }
            None => joined.extend([token.clone()]),
        }
        angles.read(token);
    }
    joined
}

/// The same Rust, with every fragment at any depth given the delimiters that it needs.
pub(super) fn without_fragments(tokens: TokenStream, syntax: Syntax) -> TokenStream {
    rebuild(tokens, syntax, Rebuild::EveryGroup, &mut |_| None)
}

/// Puts what `replace` gives in the place of identifiers at any depth, from left to right. A group
/// in which nothing is replaced is passed on whole.
pub(super) fn replace_words(
    tokens: TokenStream,
    syntax: Syntax,
    replace: &mut dyn FnMut(Word<'_>) -> Option<TokenStream>,
) -> TokenStream {
    rebuild(tokens, syntax, Rebuild::ChangedGroups, replace)
}

/// An identifier, and the tokens around it in its group.
pub(super) struct Word<'t> {
    pub(super) before: &'t [TokenTree],
    pub(super) ident: &'t Ident,
    pub(super) after: &'t [TokenTree],
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Rebuild {
    EveryGroup,
    ChangedGroups,
}

/// A group that [`rebuild`] has entered.
struct OpenGroup {
    original: Group,
    tokens: Vec<TokenTree>,
    position: usize,
    output: Vec<TokenTree>,
    is_changed: bool,
}

impl OpenGroup {
    fn new(original: Group, rebuild: Rebuild) -> Self {
        Self {
            tokens: original.stream().into_iter().collect(),
            original,
            position: 0,
            output: Vec::new(),
            is_changed: rebuild == Rebuild::EveryGroup,
        }
    }

    fn finish(self, syntax: Syntax) -> Group {
        if !self.is_changed {
            return self.original;
        }
        let mut group = Group::new(self.original.delimiter(), keep_grouping(&self.output, syntax));
        group.set_span(self.original.span());
        group
    }
}

fn rebuild(
    tokens: TokenStream,
    syntax: Syntax,
    rebuild: Rebuild,
    replace: &mut dyn FnMut(Word<'_>) -> Option<TokenStream>,
) -> TokenStream {
    let mut current = OpenGroup::new(Group::new(Delimiter::None, tokens), rebuild);
    let mut outer: Vec<OpenGroup> = Vec::new();
    loop {
        let (before, rest) = current.tokens.split_at(current.position);
        let Some((token, after)) = rest.split_first() else {
            let Some(mut parent) = outer.pop() else { return current.finish(syntax).stream() };
            parent.is_changed |= current.is_changed;
            parent.output.push(current.finish(syntax).into());
            current = parent;
            continue;
        };
        current.position += 1;
        match token {
            TokenTree::Group(group) => {
                let inner = OpenGroup::new(group.clone(), rebuild);
                outer.push(std::mem::replace(&mut current, inner));
            }
            TokenTree::Ident(ident) => match replace(Word { before, ident, after }) {
                Some(replacement) => {
                    current.output.extend(replacement);
                    current.is_changed = true;
                }
                None => current.output.push(token.clone()),
            },
            TokenTree::Punct(_) | TokenTree::Literal(_) => current.output.push(token.clone()),
        }
    }
}

/// Where a fragment stands.
struct Surroundings<'t> {
    before: &'t [TokenTree],
    after: &'t [TokenTree],
    is_in_angles: bool,
    syntax: Syntax,
}

impl Surroundings<'_> {
    /// Tokens that mean here what the fragment does. rustc does not tell us of which kind a
    /// fragment is, so this goes by what it holds.
    fn spell(&self, fragment: &Group) -> TokenStream {
        let bare = fragment.stream();
        let tokens: Vec<TokenTree> = bare.clone().into_iter().collect();
        let in_parentheses = || {
            let mut group = Group::new(Delimiter::Parenthesis, fragment.stream());
            // As the macro's own, they get no lint for being needless.
            group.set_span(Span::call_site().located_at(fragment.span()));
            TokenStream::from(TokenTree::from(group))
        };

        let is_lifetime = starts_with(&tokens, "'") && tokens.len() == 2;
        if tokens.is_empty() || is_lifetime || self.is_generic_argument(fragment, &tokens) {
            return bare;
        }
        // The end of a range in a pattern may not have parentheses.
        let is_in_range = ["..", "..="].iter().any(|dots| ends_with(self.before, dots))
            || starts_with(self.after, "..");
        if is_in_range && is_negative_number(&tokens) {
            return bare;
        }
        // In `x as u8 < y`, the `<` would begin generic arguments.
        let follows_as = self.before.last().is_some_and(|last| is_word(last, "as"));
        if follows_as && starts_with(self.after, "<") {
            return in_parentheses();
        }
        if tokens.len() == 1 {
            return bare;
        }
        let as_type = parse_as_it_is(fragment.stream(), Syntax::Type, Type::parse);
        match as_type {
            Ok(Type::Path(path)) if !has_parenthesized_arguments(&path.path) => {
                let has_fields = matches!(self.after.first(), Some(TokenTree::Group(_)));
                let is_type = self.syntax == Syntax::Type && !has_fields;
                if is_type { bare } else { with_turbofish(&tokens) }
            }
            // More bounds may follow, as in `$t + Send`.
            Ok(Type::TraitObject(object))
                if object.dyn_token.is_some() && starts_with(self.after, "+") =>
            {
                bare
            }
            _ if self.stands_alone() || !self.can_be_torn(fragment, &tokens) => bare,
            _ => in_parentheses(),
        }
    }

    /// Whether it is a type or a negative number, and a whole generic argument. What it holds
    /// counts too, as the `$e` of `1 << $e >> 2` has the same neighbours.
    fn is_generic_argument(&self, fragment: &Group, tokens: &[TokenTree]) -> bool {
        let is_in_place = self.is_in_angles
            && ["<", ",", "="].iter().any(|sign| ends_with(self.before, sign))
            && [">", ","].iter().any(|sign| starts_with(self.after, sign));
        if !is_in_place {
            return false;
        }
        match parse_as_it_is(fragment.stream(), Syntax::Type, Type::parse) {
            // Without `dyn`, `A + B` is a sum.
            Ok(Type::TraitObject(object)) => object.dyn_token.is_some(),
            Ok(_) => true,
            Err(_) => is_negative_number(tokens),
        }
    }

    /// Whether the fragment is a whole item of a list, or a whole statement.
    fn stands_alone(&self) -> bool {
        let is_edge = |token: Option<&TokenTree>| {
            token.is_none_or(|token| is_punct(token, ',') || is_punct(token, ';'))
        };
        is_edge(self.before.last()) && is_edge(self.after.first())
    }

    /// Whether an operator beside the fragment could take a part of it.
    fn can_be_torn(&self, fragment: &Group, tokens: &[TokenTree]) -> bool {
        if self.syntax == Syntax::Pattern {
            let parser = Pat::parse_multi_with_leading_vert;
            return match parse_as_it_is(fragment.stream(), Syntax::Pattern, parser) {
                Ok(Pat::Ident(binding)) => binding.subpat.is_some() || binding.mutability.is_some(),
                Ok(Pat::Or(_) | Pat::Range(_)) | Err(_) => true,
                Ok(_) => false,
            };
        }
        let is_item = || parse_as_it_is(fragment.stream(), self.syntax, syn::Item::parse).is_ok();
        let is_statement = is_word(&tokens[0], "let") || is_punct(&tokens[0], '#');
        let is_visibility = is_word(&tokens[0], "pub");
        !(is_statement || is_visibility || is_item())
    }
}

fn is_negative_number(tokens: &[TokenTree]) -> bool {
    matches!(tokens, [minus, TokenTree::Literal(_)] if is_punct(minus, '-'))
}

/// Whether it is like `Fn(u8)`, which is also how a call looks.
fn has_parenthesized_arguments(path: &syn::Path) -> bool {
    let mut arguments = path.segments.iter().map(|segment| &segment.arguments);
    arguments.any(|arguments| matches!(arguments, syn::PathArguments::Parenthesized(_)))
}

/// `Vec<u8>` as `Vec::<u8>`, which is valid wherever a path is.
fn with_turbofish(path: &[TokenTree]) -> TokenStream {
    let mut spelled = Vec::new();
    let mut angles = OpenAngles::default();
    for token in path {
        let follows_name = matches!(spelled.last(), Some(TokenTree::Ident(_)));
        if follows_name && is_punct(token, '<') && !angles.any() {
            spelled.extend(quote!(::));
        }
        angles.read(token);
        spelled.push(token.clone());
    }
    spelled.into_iter().collect()
}

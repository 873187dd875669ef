//! A Rust pattern as a terminal, such as `[Token::Number(n) if *n > 0]`, and all that the macro
//! asks about one.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;
use syn::Pat;
use syn::ext::IdentExt;

use super::parse::parse_pattern;
use super::shape::{Shape, Trust};
use super::tokens::{is_word, words_within};
use super::{Mentions, Role, Syntax, keep_grouping, text};

#[derive(Clone)]
pub(crate) struct Pattern {
    /// Without the `^` and the guard.
    pub(crate) pattern: TokenStream,
    /// With its `if`. It is empty if there is none.
    pub(crate) guard: TokenStream,
    /// Whether it begins with `^`, and so stands for the tokens that do not match.
    pub(crate) is_negated: bool,
    /// What stands between the brackets. Patterns with the same text match the same tokens.
    pub(crate) text: String,
    /// The capitalised names that are a whole alternative, as in `Plus | Minus`. If one is
    /// misspelt, Rust takes it for a binding that matches every token.
    pub(crate) bare_names: Vec<Ident>,
    shape: Shape,
}

impl Pattern {
    /// `tokens` are those after any `^`. If they are no pattern, rustc is left to say so.
    pub(crate) fn read(tokens: &[TokenTree], is_negated: bool) -> Self {
        let guard_start = tokens.iter().position(|token| is_word(token, "if"));
        let (pattern, guard) = tokens.split_at(guard_start.unwrap_or(tokens.len()));
        let pattern = keep_grouping(pattern, Syntax::Pattern);
        let guard = keep_grouping(guard, Syntax::Expression);

        let mut shown = String::from(if is_negated { "^" } else { "" });
        shown += &text(pattern.clone(), Syntax::Pattern);
        if !guard.is_empty() {
            shown += " ";
            shown += &text(guard.clone(), Syntax::Expression);
        }
        let tree = parse_pattern(pattern.clone()).ok();
        Self {
            pattern,
            guard,
            is_negated,
            text: shown,
            bare_names: tree.as_ref().map(bare_names).unwrap_or_default(),
            shape: tree.as_ref().map_or(Shape::Unknown, Shape::of),
        }
    }

    /// The pattern and the guard, as they stand before the `=>` of a `match` arm.
    pub(crate) fn with_guard(&self) -> TokenStream {
        let Self { pattern, guard, .. } = self;
        quote!(#pattern #guard)
    }

    /// The text without the `^`.
    pub(crate) fn positive_text(&self) -> &str {
        &self.text[usize::from(self.is_negated)..]
    }

    /// Every identifier in the pattern. The names that it binds are among them.
    pub(crate) fn words(&self) -> Vec<Ident> {
        words_within(self.pattern.clone().into_iter().collect())
    }

    /// The names that the pattern may bind, or `None` if a macro in it may bind others.
    pub(crate) fn bound_names(&self) -> Option<Vec<Ident>> {
        let words: Vec<String> = self.words().iter().map(|word| word.unraw().to_string()).collect();
        let words: Vec<&str> = words.iter().map(String::as_str).collect();
        let mut names = Vec::new();
        for mention in Mentions::of_names(self.pattern.clone(), Syntax::Pattern, &words).all {
            match mention.role {
                Role::Unknown => return None,
                Role::Local if !mention.is_capitalised() => names.push(mention.ident),
                _ => {}
            }
        }
        Some(names)
    }

    /// Whether the pattern may have a `|` at some depth.
    pub(crate) fn may_have_alternatives(&self) -> bool {
        self.shape.may_have_alternatives()
    }

    /// Whether the guard may decide what the bindings are, as in `(n, _) | (_, n) if *n > 0`.
    pub(crate) fn guard_may_choose_bindings(&self) -> bool {
        !self.guard.is_empty() && self.may_have_alternatives()
    }

    /// Whether every token that matches this must match `other`, leaving any `^` aside.
    pub(crate) fn implies(&self, other: &Self) -> bool {
        self.positive_text() == other.positive_text()
            || (other.guard.is_empty() && other.shape.covers(&self.shape))
    }

    /// Whether no token can match both, leaving any `^` aside.
    pub(crate) fn excludes(&self, other: &Self, trust: Trust) -> bool {
        !self.shape.may_overlap(&other.shape, trust)
    }

    /// Returns one more than the number of `|` in the pattern. Comparing two patterns takes time in
    /// proportion to the product of these.
    pub(crate) fn alternative_count(&self) -> usize {
        self.shape.bar_count() + 1
    }

    /// Whether one token may be a terminal of both, with their `^`.
    pub(crate) fn may_overlap(&self, other: &Self, trust: Trust) -> bool {
        match (self.is_negated, other.is_negated) {
            (false, false) => !self.excludes(other, trust),
            (true, true) => true,
            _ => self.positive_text() != other.positive_text(),
        }
    }
}

fn bare_names(pattern: &Pat) -> Vec<Ident> {
    let alternatives = match pattern {
        Pat::Or(choice) => choice.cases.iter().collect(),
        only => vec![only],
    };
    let mut names = Vec::new();
    for alternative in alternatives {
        if let Pat::Ident(name) = alternative
            && name.by_ref.is_none()
            && name.mutability.is_none()
            && name.subpat.is_none()
            && name.ident.to_string().starts_with(char::is_uppercase)
        {
            names.push(name.ident.clone());
        }
    }
    names
}

//! A grammar as its author wrote it, whichever notation that was.

mod builder;
pub(crate) mod classes;
mod intersection;
mod options;
mod origin;
mod rule;
mod terminal;

use std::path::PathBuf;

use proc_macro2::Span;

pub(crate) use builder::RightSide;
pub(crate) use options::{
    ContextEntry, Declaration, Example, ExampleInput, Function, Import, Options,
};
pub(crate) use origin::{Citation, Meaning, Origin, Prose};
pub(crate) use rule::{
    Action, Alternative, Associativity, Attributes, PrecedenceLevel, Rule, ValueType, Weight,
};
pub(crate) use terminal::{Terminal, Word};

use crate::rust::{Binding, Pattern};
use crate::support::diagnostic::Location;

#[derive(Default)]
pub(crate) struct Grammar {
    pub(crate) options: Options,
    pub(crate) declaration: Declaration,
    pub(crate) functions: Vec<Function>,
    /// Those of imported files, then those in the macro.
    pub(crate) rules: Vec<Rule>,
    /// Parts come before what holds them, so a loop over these needs no recursion.
    pub(crate) exprs: Vec<Expr>,
    /// The token patterns, each text once.
    pub(crate) patterns: Vec<Pattern>,
    pub(crate) files: Vec<File>,
    /// Whether an error hid a whole file or the start symbols, so that nothing can be said about
    /// what is missing.
    pub(crate) is_incomplete: bool,
    /// For each stretch of text that could not be read as a rule, the names in it. Any of them may
    /// have been meant to get a rule there.
    pub(crate) unread: Vec<Vec<Name>>,
}

/// An imported file, decoded.
pub(crate) struct File {
    pub(crate) name: String,
    pub(crate) path: PathBuf,
    /// Of its name in the macro.
    pub(crate) span: Span,
    pub(crate) text: String,
    /// Whether its rules were taken from among prose.
    pub(crate) is_rfc_text: bool,
    /// The RFC that it is, or is taken from.
    pub(crate) rfc: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Notation {
    Macro,
    Abnf,
    /// The rules that every ABNF file may use without defining them.
    AbnfCore,
    Nltk,
}

#[derive(Clone, Debug)]
pub(crate) struct Name {
    /// Without `r#`.
    pub(crate) text: String,
    pub(crate) notation: Notation,
    pub(crate) location: Location,
}

impl Name {
    /// Which of `Grammar::files` it is written in.
    pub(crate) fn file(&self) -> Option<usize> {
        self.location.in_file.map(|range| range.file)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ExprId(pub(crate) usize);

pub(crate) struct Expr {
    pub(crate) kind: ExprKind,
    pub(crate) location: Location,
    /// In the macro's notation, without its binding.
    pub(crate) text: String,
    /// The `name` of `name:x`. Only an item of a rule's own alternative has one.
    pub(crate) binding: Option<Binding>,
    /// The token pattern that it is, with its own tokens. An equal one elsewhere may come from
    /// another macro call, whose bindings the action here could not see.
    pub(crate) pattern: Option<Box<Pattern>>,
}

pub(crate) enum ExprKind {
    Name(Name),
    /// One of the parameters of the rule that it stands in, by position.
    Parameter(usize),
    /// `Pair<a, b>`. Each argument is a `Group`.
    Application {
        name: Name,
        arguments: Vec<ExprId>,
    },
    /// A literal: these, one after another. None at all is the empty word.
    Terminals(Vec<Terminal>),
    /// A class, a range or a pattern.
    Class(Terminal),
    Group(Vec<Alternative>),
    /// `is_option` tells `x?` from `x{0,1}`.
    Repeat {
        item: ExprId,
        min: usize,
        max: Option<usize>,
        is_option: bool,
    },
    /// `x{2,5} % s`, or with `%%` if it allows a trailing separator.
    List {
        item: ExprId,
        min: usize,
        max: Option<usize>,
        separator: ExprId,
        allows_trailing: bool,
    },
    /// `!x`.
    Not(ExprId),
    /// `x - y`.
    Difference {
        kept: ExprId,
        removed: ExprId,
    },
    /// `Until<x>`. Its argument is a `Group`.
    Until(ExprId),
    /// Something with an error in it, and the names that it seems to mention. Lints assume the best
    /// of it, so that the error has no consequences.
    Invalid(Vec<Name>),
}

impl ExprKind {
    /// What it holds directly, from left to right.
    pub(crate) fn parts(&self) -> Vec<ExprId> {
        match *self {
            Self::Application { ref arguments, .. } => arguments.clone(),
            Self::Group(ref alternatives) => {
                alternatives.iter().flat_map(|alternative| alternative.items.clone()).collect()
            }
            Self::Repeat { item, .. } | Self::Not(item) | Self::Until(item) => vec![item],
            Self::List { item, separator, .. } => vec![item, separator],
            Self::Difference { kept, removed } => vec![kept, removed],
            Self::Name(_)
            | Self::Parameter(_)
            | Self::Terminals(_)
            | Self::Class(_)
            | Self::Invalid(_) => Vec::new(),
        }
    }
}

/// A sequence in the macro's notation.
pub(crate) fn sequence_text(exprs: &[Expr], items: &[ExprId]) -> String {
    let texts: Vec<&str> = items.iter().map(|item| exprs[item.0].text.as_str()).collect();
    if texts.is_empty() { "()".into() } else { texts.join(" ") }
}

impl Grammar {
    /// Whether it is read in two layers, as tokens and as rules over them.
    pub(crate) fn has_tokens(&self) -> bool {
        !self.options.skips.is_empty()
            || self.rules.iter().any(|rule| rule.attributes.token.is_some())
    }

    /// The expressions of an alternative at every depth, parts before what holds them.
    pub(crate) fn exprs_within(&self, alternative: &Alternative) -> Vec<ExprId> {
        self.exprs_from(alternative.items.clone())
    }

    /// These and their parts at every depth, parts before what holds them.
    pub(crate) fn exprs_from(&self, mut pending: Vec<ExprId>) -> Vec<ExprId> {
        let mut found = Vec::new();
        while let Some(id) = pending.pop() {
            found.push(id);
            pending.extend(self.exprs[id.0].kind.parts());
        }
        found.reverse();
        found
    }

    /// The parameter that an expression is, apart from parentheses.
    pub(crate) fn lone_parameter(&self, mut id: ExprId) -> Option<usize> {
        loop {
            id = match &self.exprs[id.0].kind {
                ExprKind::Parameter(index) => return Some(*index),
                ExprKind::Group(only) if only.len() == 1 && only[0].items.len() == 1 => {
                    only[0].items[0]
                }
                _ => return None,
            };
        }
    }

    /// From 1, in the user's source or in the imported file. It is 0 where spans have no lines, as
    /// in some editors, so only a message may depend on it.
    pub(crate) fn line_of(&self, location: Location) -> usize {
        match location.in_file {
            Some(range) => 1 + self.files[range.file].text[..range.start].matches('\n').count(),
            None => location.first.start().line,
        }
    }
}

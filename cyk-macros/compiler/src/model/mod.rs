//! Holds a grammar as its author wrote it, whichever notation that was.
//!
//! `syntax/` and `import/` fill in a [`Grammar`], and all later stages read it. Its names are not
//! yet bound to rules, and its groups, repetitions and parameters are not yet expanded.

mod builder;
pub(crate) mod classes;
mod intersection;
mod nesting;
mod options;
mod origin;
mod rule;
mod terminal;

use std::path::PathBuf;

use proc_macro2::Span;

pub(crate) use builder::RightSide;
pub(crate) use nesting::Brackets;
pub(crate) use options::{
    ContextEntry, Declaration, Example, ExampleInput, Function, Import, Options,
};
pub(crate) use origin::{Citation, Meaning, Origin, Prose};
pub(crate) use rule::{
    Action, Alternative, Associativity, Attributes, ModeOptions, PrecedenceLevel, Rule, ValueType,
    Weight,
};
pub(crate) use terminal::{Terminal, Word};

use crate::rust::{Binding, Pattern};
use crate::support::diagnostic::Location;

/// The rules with parameters that a grammar can use without defining them.
pub(crate) const BUILT_IN_RULES: [&str; 2] = ["Nested", "Until"];

/// Everything that one call of the macro says, with the files that it imports.
#[derive(Default)]
pub(crate) struct Grammar {
    pub(crate) options: Options,
    pub(crate) declaration: Declaration,
    pub(crate) functions: Vec<Function>,
    /// The rules of the imported files, then those in the macro.
    pub(crate) rules: Vec<Rule>,
    /// The expressions of all rules, indexed by [`ExprId`]. Each comes after its parts, so a loop
    /// over them can do the work of a recursion.
    pub(crate) exprs: Vec<Expr>,
    /// The token patterns. Those with the same text are listed once.
    pub(crate) patterns: Vec<Pattern>,
    pub(crate) files: Vec<File>,
    /// Whether an error hid a whole file, a function, or a name in `#![start(..)]` or
    /// `#![skip(..)]`. If so, we cannot tell which rules are undefined or unused.
    pub(crate) is_incomplete: bool,
    /// For each piece of text that could not be read as a rule, the names that it may have been
    /// meant to define.
    pub(crate) unread: Vec<Vec<Name>>,
}

/// An imported file, decoded.
pub(crate) struct File {
    pub(crate) name: String,
    pub(crate) path: PathBuf,
    /// The span of the file's name in the macro.
    pub(crate) span: Span,
    pub(crate) text: String,
    /// Whether the file is the text of an RFC, so that its rules were picked out from among prose.
    pub(crate) is_rfc_text: bool,
    /// The number of the RFC that the file is, or is taken from.
    pub(crate) rfc: Option<u32>,
}

/// The notation that a name is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Notation {
    Macro,
    Abnf,
    /// The rules that every ABNF file may use without defining them.
    AbnfCore,
    Nltk,
}

/// The name of a rule or a parameter, at one place where it is written.
#[derive(Clone, Debug)]
pub(crate) struct Name {
    /// The name as it is written, but without any `r#`.
    pub(crate) text: String,
    pub(crate) notation: Notation,
    pub(crate) location: Location,
}

impl Name {
    /// Returns the index in `Grammar::files` of the file that the name is written in, if any.
    pub(crate) fn file(&self) -> Option<usize> {
        self.location.in_file.map(|range| range.file)
    }
}

/// An index into `Grammar::exprs`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ExprId(pub(crate) usize);

/// An item of an alternative, or a part of such an item.
pub(crate) struct Expr {
    pub(crate) kind: ExprKind,
    pub(crate) location: Location,
    /// The expression in the macro's notation, without its binding.
    pub(crate) text: String,
    /// The `name` of `name:x`. Only an item of a rule's own alternative has one.
    pub(crate) binding: Option<Binding>,
    /// If the expression is a token pattern, this is the pattern with the tokens written here. Its
    /// twin in `Grammar::patterns` may come from another macro call, and hygiene would hide the
    /// names that the twin binds from the action here.
    pub(crate) pattern: Option<Box<Pattern>>,
}

pub(crate) enum ExprKind {
    /// The name of a rule.
    Name(Name),
    /// A parameter of the enclosing rule, by its position among the parameters.
    Parameter(usize),
    /// `Pair<a, b>`. Each argument is a `Group`.
    Application { name: Name, arguments: Vec<ExprId> },
    /// A literal, which matches these terminals one after another. With none it is the empty word.
    Terminals(Vec<Terminal>),
    /// A class, a range or a pattern.
    Class(Terminal),
    /// `(a b | c)`.
    Group(Vec<Alternative>),
    /// `x?`, `x*`, `x+` or `x{2,5}`. `is_option` tells `x?` from `x{0,1}`.
    Repeat { item: ExprId, min: usize, max: Option<usize>, is_option: bool },
    /// `x{2,5} % s`, or with `%%` if it allows a trailing separator.
    List { item: ExprId, min: usize, max: Option<usize>, separator: ExprId, allows_trailing: bool },
    /// `!x`, which matches the empty word where the next symbol does not match `x`.
    Not(ExprId),
    /// `x - y`, which matches the words of `x` that are not words of `y`.
    Difference { kept: ExprId, removed: ExprId },
    /// `Until<x>`. Its argument is a `Group`.
    Until(ExprId),
    /// `Nested<open, close>`.
    Nested(Brackets),
    /// A stand-in for something whose error has been reported, with the names that it seems to
    /// mention. Lints assume the best of it, so that no further errors follow.
    Invalid(Vec<Name>),
}

impl ExprKind {
    /// Returns the expressions that this one holds directly, from left to right.
    pub(crate) fn parts(&self) -> Vec<ExprId> {
        match *self {
            Self::Application { ref arguments, .. } => arguments.clone(),
            Self::Group(ref alternatives) => {
                let mut items = Vec::new();
                for alternative in alternatives {
                    items.extend_from_slice(&alternative.items);
                }
                items
            }
            Self::Repeat { item, .. } | Self::Not(item) | Self::Until(item) => vec![item],
            Self::List { item, separator, .. } => vec![item, separator],
            Self::Difference { kept, removed } => vec![kept, removed],
            Self::Name(_)
            | Self::Parameter(_)
            | Self::Terminals(_)
            | Self::Class(_)
            | Self::Nested(_)
            | Self::Invalid(_) => Vec::new(),
        }
    }
}

/// Returns a sequence of items in the macro's notation.
pub(crate) fn sequence_text(exprs: &[Expr], items: &[ExprId]) -> String {
    let texts: Vec<&str> = items.iter().map(|item| exprs[item.0].text.as_str()).collect();
    if texts.is_empty() { "()".into() } else { texts.join(" ") }
}

impl Grammar {
    /// Whether the grammar has a lexer, so that its input is read as tokens first and by rules over
    /// those tokens second.
    pub(crate) fn has_tokens(&self) -> bool {
        !self.options.skips.is_empty()
            || self.rules.iter().any(|rule| rule.attributes.token.is_some())
    }

    /// Returns the expressions of an alternative at every depth, each after its parts.
    pub(crate) fn exprs_within(&self, alternative: &Alternative) -> Vec<ExprId> {
        self.exprs_from(alternative.items.clone())
    }

    /// Returns these expressions and their parts at every depth, each after its own parts.
    pub(crate) fn exprs_from(&self, mut pending: Vec<ExprId>) -> Vec<ExprId> {
        let mut found = Vec::new();
        while let Some(id) = pending.pop() {
            found.push(id);
            pending.extend(self.exprs[id.0].kind.parts());
        }
        found.reverse();
        found
    }

    /// If the expression is just a parameter, perhaps in parentheses, returns its position.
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

    /// Returns the line of a location in the user's source or in the imported file, counted from 1.
    /// It is 0 where spans have no lines, as in some editors, so only a message may depend on it.
    pub(crate) fn line_of(&self, location: Location) -> usize {
        match location.in_file {
            Some(range) => 1 + self.files[range.file].text[..range.start].matches('\n').count(),
            None => location.first.start().line,
        }
    }
}

//! A grammar as its author wrote it, whichever notation that was.

mod builder;
mod options;
mod terminal;

use std::path::PathBuf;

use proc_macro2::TokenStream;

pub(crate) use builder::RightSide;
pub(crate) use options::{Declaration, Example, ExampleInput, Import, Options};
pub(crate) use terminal::{Pattern, Terminal, Word};

use crate::diagnostic::Location;

#[derive(Default)]
pub(crate) struct Grammar {
    pub(crate) options: Options,
    pub(crate) declaration: Declaration,
    /// Those of imported files, then those in the macro.
    pub(crate) rules: Vec<Rule>,
    /// Parts come before what holds them, so a loop over these needs no recursion.
    pub(crate) exprs: Vec<Expr>,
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
    pub(crate) text: String,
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

pub(crate) struct Rule {
    pub(crate) name: Name,
    /// Whole `#[doc = ..]` attributes.
    pub(crate) docs: TokenStream,
    pub(crate) alternatives: Vec<Alternative>,
    /// ABNF's `=/`, which needs a rule to add to.
    pub(crate) is_increment: bool,
}

impl Rule {
    pub(crate) fn new(name: Name, alternatives: Vec<Alternative>) -> Self {
        Self { name, docs: TokenStream::new(), alternatives, is_increment: false }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Alternative {
    pub(crate) items: Vec<ExprId>,
    pub(crate) weight: Option<Weight>,
    /// Where it has ABNF prose, at any depth.
    pub(crate) prose: Option<Location>,
    pub(crate) location: Location,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Weight {
    pub(crate) value: f64,
    pub(crate) location: Location,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ExprId(pub(crate) usize);

pub(crate) struct Expr {
    pub(crate) kind: ExprKind,
    pub(crate) location: Location,
    /// In the macro's notation.
    pub(crate) text: String,
}

pub(crate) enum ExprKind {
    Name(Name),
    /// One after another. None at all is the empty word.
    Terminals(Vec<Terminal>),
    Group(Vec<Alternative>),
    Repeat {
        item: ExprId,
        min: usize,
        max: Option<usize>,
    },
    /// Something with an error in it, and the names that it seems to mention. Lints assume the best
    /// of it, so that the error has no consequences.
    Invalid(Vec<Name>),
}

/// A sequence in the macro's notation.
pub(crate) fn sequence_text(exprs: &[Expr], items: &[ExprId]) -> String {
    let texts: Vec<&str> = items.iter().map(|item| exprs[item.0].text.as_str()).collect();
    if texts.is_empty() { "()".into() } else { texts.join(" ") }
}

impl Grammar {
    /// The expressions of an alternative at every depth, parts before what holds them.
    pub(crate) fn exprs_within(&self, alternative: &Alternative) -> Vec<ExprId> {
        let (mut found, mut pending) = (Vec::new(), alternative.items.clone());
        while let Some(id) = pending.pop() {
            found.push(id);
            match &self.exprs[id.0].kind {
                ExprKind::Group(alternatives) => {
                    pending.extend(alternatives.iter().flat_map(|a| &a.items))
                }
                ExprKind::Repeat { item, .. } => pending.push(*item),
                ExprKind::Name(_) | ExprKind::Terminals(_) | ExprKind::Invalid(_) => {}
            }
        }
        found.reverse();
        found
    }

    /// From 1, in the user's source or in the imported file.
    pub(crate) fn line_of(&self, location: Location) -> usize {
        match location.in_file {
            Some(range) => 1 + self.files[range.file].text[..range.start].matches('\n').count(),
            None => location.first.start().line,
        }
    }
}

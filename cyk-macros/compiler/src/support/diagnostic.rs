//! Messages about a grammar, and where they point.

use proc_macro2::Span;

use crate::support::limits;

/// A run of the macro's tokens. For text in an imported file, they are the file's name.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Location {
    pub(crate) first: Span,
    pub(crate) last: Span,
    pub(crate) in_file: Option<FileRange>,
}

/// Bytes of the decoded text of `Grammar::files[file]`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FileRange {
    pub(crate) file: usize,
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl Location {
    /// From the start of this to the end of `other`.
    pub(crate) fn to(self, other: Self) -> Self {
        let in_file = self.in_file.zip(other.in_file).map(|(a, b)| FileRange { end: b.end, ..a });
        Self { first: self.first, last: other.last, in_file }
    }
}

impl From<Span> for Location {
    fn from(span: Span) -> Self {
        Self { first: span, last: span, in_file: None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lint {
    Undefined,
    Unproductive,
    Unreachable,
    Duplicate,
    Cycle,
    Precedence,
    Ambiguous,
    Unclear,
}

impl Lint {
    pub(crate) const ALL: [Self; 8] = [
        Self::Undefined,
        Self::Unproductive,
        Self::Unreachable,
        Self::Duplicate,
        Self::Cycle,
        Self::Precedence,
        Self::Ambiguous,
        Self::Unclear,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Undefined => "undefined",
            Self::Unproductive => "unproductive",
            Self::Unreachable => "unreachable",
            Self::Duplicate => "duplicate",
            Self::Cycle => "cycle",
            Self::Precedence => "precedence",
            Self::Ambiguous => "ambiguous",
            Self::Unclear => "unclear",
        }
    }

    fn default_level(self) -> Level {
        match self {
            Self::Undefined | Self::Unproductive => Level::Deny,
            Self::Unreachable
            | Self::Duplicate
            | Self::Cycle
            | Self::Precedence
            | Self::Unclear => Level::Warn,
            Self::Ambiguous => Level::Allow,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Level {
    Allow,
    Warn,
    Deny,
}

#[derive(Clone, Debug)]
pub(crate) struct Diagnostic {
    pub(crate) location: Location,
    pub(crate) message: String,
    /// The lines below the message, each with its `help:` or `note:`.
    pub(crate) details: Vec<String>,
}

impl Diagnostic {
    pub(crate) fn new(location: impl Into<Location>, message: impl Into<String>) -> Self {
        Self { location: location.into(), message: message.into(), details: Vec::new() }
    }

    pub(crate) fn help(mut self, help: impl AsRef<str>) -> Self {
        self.details.push(format!("help: {}", help.as_ref()));
        self
    }

    pub(crate) fn note(mut self, note: impl AsRef<str>) -> Self {
        self.details.push(format!("note: {}", note.as_ref()));
        self
    }
}

impl limits::Limit {
    /// `what` completes "… exceeds the limit".
    pub(crate) fn exceeded(self, location: Location, what: &str) -> Diagnostic {
        Diagnostic::new(location, format!("{what} exceeds the {} limit of {}", self.name, self.max))
    }
}

/// Everything that is wrong with one grammar.
#[derive(Clone)]
pub(crate) struct Report {
    /// Those that differ from the default, or that the user has set.
    levels: [Option<Level>; Lint::ALL.len()],
    pub(crate) errors: Vec<Diagnostic>,
    pub(crate) warnings: Vec<(Lint, Diagnostic)>,
}

impl Report {
    pub(crate) fn new() -> Self {
        Self { levels: [None; Lint::ALL.len()], errors: Vec::new(), warnings: Vec::new() }
    }

    pub(crate) fn set_level(&mut self, lint: Lint, level: Level) {
        self.levels[lint as usize] = Some(level);
    }

    /// Makes a lint warn, unless the user has given it a level.
    pub(crate) fn warn_by_default(&mut self, lint: Lint) {
        self.levels[lint as usize].get_or_insert(Level::Warn);
    }

    pub(crate) fn level(&self, lint: Lint) -> Level {
        self.levels[lint as usize].unwrap_or(lint.default_level())
    }

    pub(crate) fn error(&mut self, diagnostic: Diagnostic) {
        if let Some(diagnostic) = within_limit(self.errors.len(), || diagnostic) {
            self.errors.push(diagnostic);
        }
    }

    /// The value, or `None` with the error reported.
    pub(crate) fn recover<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|diagnostic| self.error(diagnostic)).ok()
    }

    /// `describe` is not called for a message that would not be shown, as it may search for hints.
    pub(crate) fn lint(&mut self, lint: Lint, describe: impl FnOnce() -> Diagnostic) {
        let name = lint.name();
        let describe =
            || describe().note(format!("`#![allow({name})]` inside the macro turns this lint off"));
        match self.level(lint) {
            Level::Allow => {}
            Level::Warn => {
                self.warnings.extend(within_limit(self.warnings.len(), describe).map(|d| (lint, d)))
            }
            Level::Deny => self.errors.extend(within_limit(self.errors.len(), describe)),
        }
    }
}

fn within_limit(count: usize, describe: impl FnOnce() -> Diagnostic) -> Option<Diagnostic> {
    match count.cmp(&limits::MESSAGES.max) {
        std::cmp::Ordering::Less => Some(describe()),
        std::cmp::Ordering::Equal => {
            let what = "this grammar has more faults, but listing them";
            Some(limits::MESSAGES.exceeded(describe().location, what))
        }
        std::cmp::Ordering::Greater => None,
    }
}

/// `a`, `a and b`, or `a, b and c`.
pub(crate) fn listed(
    items: impl IntoIterator<Item = impl AsRef<str>>,
    conjunction: &str,
) -> String {
    let mut items: Vec<String> =
        items.into_iter().map(|item| format!("`{}`", item.as_ref())).collect();
    const MAX_LISTED: usize = 12;
    if items.len() > MAX_LISTED {
        let others = items.len() - (MAX_LISTED - 1);
        items.truncate(MAX_LISTED - 1);
        items.push(format!("{others} more"));
    }
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => {
            format!("{} {conjunction} {last}", rest.join(", "))
        }
        _ => items.concat(),
    }
}

//! Collects the errors and warnings about a grammar, with the places that they point at.

use proc_macro2::Span;

use crate::support::limits;

/// The most items that `listed` writes, counting its final "and 5 more".
const MAX_LISTED: usize = 12;

/// A range of the macro's tokens, from `first` to `last`. For text in an imported file, those
/// tokens are the file's name in the macro.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Location {
    pub(crate) first: Span,
    pub(crate) last: Span,
    /// Where the text is, if it is in an imported file.
    pub(crate) in_file: Option<FileRange>,
}

/// A range of bytes in the decoded text of `Grammar::files[file]`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FileRange {
    pub(crate) file: usize,
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl Location {
    /// Returns the range from the start of this one to the end of `other`.
    pub(crate) fn to(self, other: Self) -> Self {
        let in_file = match (self.in_file, other.in_file) {
            (Some(first), Some(last)) => Some(FileRange { end: last.end, ..first }),
            _ => None,
        };
        Self { first: self.first, last: other.last, in_file }
    }
}

impl From<Span> for Location {
    fn from(span: Span) -> Self {
        Self { first: span, last: span, in_file: None }
    }
}

/// A kind of message whose level the user can set, as with `#![allow(unreachable)]`.
/// `docs/lints-and-limits.md` describes each.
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

    /// Returns the name that the user writes for this lint.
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

/// Whether a lint is ignored, gives a warning or gives an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Level {
    Allow,
    Warn,
    Deny,
}

/// One error or warning.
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
    /// Returns an error such as "this count exceeds the repetition limit of 65535", where `what` is
    /// "this count".
    pub(crate) fn exceeded(self, location: Location, what: &str) -> Diagnostic {
        Diagnostic::new(location, format!("{what} exceeds the {} limit of {}", self.name, self.max))
    }
}

/// Everything that is wrong with one grammar.
#[derive(Clone)]
pub(crate) struct Report {
    /// The level of each lint, indexed by `Lint`. `None` means that it has its default level.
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

    /// Adds an error, unless there are too many already.
    pub(crate) fn error(&mut self, diagnostic: Diagnostic) {
        if let Some(diagnostic) = within_limit(self.errors.len(), || diagnostic) {
            self.errors.push(diagnostic);
        }
    }

    /// Returns the value of `result`, or else reports its error and returns `None`.
    pub(crate) fn recover<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|diagnostic| self.error(diagnostic)).ok()
    }

    /// Reports a lint at its level. `describe` may do costly work to find hints, so it is not
    /// called for a message that would not be shown.
    pub(crate) fn lint(&mut self, lint: Lint, describe: impl FnOnce() -> Diagnostic) {
        let name = lint.name();
        let describe =
            || describe().note(format!("`#![allow({name})]` inside the macro turns this lint off"));
        match self.level(lint) {
            Level::Allow => {}
            Level::Warn => {
                if let Some(warning) = within_limit(self.warnings.len(), describe) {
                    self.warnings.push((lint, warning));
                }
            }
            Level::Deny => {
                if let Some(error) = within_limit(self.errors.len(), describe) {
                    self.errors.push(error);
                }
            }
        }
    }
}

/// Returns the message to add to a list that has `count` already. The first message past the limit
/// is replaced with one that says so, and later ones are dropped.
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

/// Puts each item in backticks and joins them as in a sentence: "a", "a and b", or "a, b and c".
/// `conjunction` is the word before the last item. A long list is cut short.
pub(crate) fn listed(
    items: impl IntoIterator<Item = impl AsRef<str>>,
    conjunction: &str,
) -> String {
    let mut items: Vec<String> =
        items.into_iter().map(|item| format!("`{}`", item.as_ref())).collect();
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

//! Lexes text that comes one character at a time, and feeds the tokens to a [`Stream`].
//!
//! With the longest match, a token is often known only once the character after it has come. Until
//! then its text is *pending*. A token that no further input can change is *settled*, and goes to
//! the stream. For a grammar of names that are joined by `"="` or `"=="`:
//!
//! ```text
//! character   settled tokens   pending text
//! x                            x              the name may go on
//! =           Name             =              this may become "=="
//! =           "=="                            no token is longer
//! ```
//!
//! A wrong character should be refused at once, and not when its token ends. So a character is
//! taken only if the pending text can still become something that the stream would take. Each
//! character is first worked out as a [`Plan`], which is carried out only if it passes that test.
//! In a huge lexer, for which the compiler leaves out some of `Tables::outcomes_ahead`, the test is
//! too lenient, and a wrong character may be refused only with a later one.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use super::DeadEnd;
use super::input::codes::Codes;
use super::input::location::Location;
use super::lexer::{Lexer, Lexing, State};
use super::setup::Setup;
use super::stream::Stream;
use crate::support::budget::Budget;
use crate::support::limits::{Limit, Limits};
use crate::tables::{AlphabetKind, ClassId, Outcome, SymbolId};

/// A lexer together with the text that it has been given but has not yet turned into tokens.
#[derive(Clone)]
pub(crate) struct Pending<'t> {
    lexer: Lexer<'t>,
    text: PendingText,
    /// Where `text` begins in the whole input.
    location: Location,
    progress: Progress,
    budget: Budget,
}

/// The characters or bytes that belong to no settled token yet.
#[derive(Clone)]
pub(crate) enum PendingText {
    Characters(Vec<char>),
    Bytes(Vec<u8>),
}

impl PendingText {
    fn codes(&self) -> Codes<'_> {
        match self {
            Self::Characters(characters) => Codes::Chars(characters),
            Self::Bytes(bytes) => Codes::Bytes(bytes),
        }
    }

    fn len(&self) -> usize {
        match self {
            Self::Characters(characters) => characters.len(),
            Self::Bytes(bytes) => bytes.len(),
        }
    }

    /// Appends `code`, which is a character or a byte, whichever the text is made of.
    fn push(&mut self, code: u32, budget: &mut Budget) -> Result<(), Limit> {
        match self {
            Self::Characters(characters) => {
                budget.push(characters, char::from_u32(code).unwrap_or_default())
            }
            Self::Bytes(bytes) => budget.push(bytes, code.to_le_bytes()[0]),
        }
    }

    fn pop(&mut self) {
        match self {
            Self::Characters(characters) => drop(characters.pop()),
            Self::Bytes(bytes) => drop(bytes.pop()),
        }
    }

    /// Removes `count` characters or bytes from the front. Given the location of the old front, it
    /// returns the location of the new one.
    fn remove_first(&mut self, count: usize, start: Location) -> Location {
        let mut location = start;
        match self {
            Self::Characters(characters) => {
                for character in characters.drain(..count) {
                    location = location.after(Some(character));
                }
            }
            Self::Bytes(bytes) => {
                for _ in bytes.drain(..count) {
                    location = location.after(None);
                }
            }
        }
        location
    }
}

/// The reason why [`Pending::push`] did not take a character or byte.
pub(crate) enum Refusal {
    Limit(Limit),
    /// The text begins a token of this rule, whose `then` function needs the rest of the input.
    NeedsWholeInput(SymbolId),
    /// No word of the language goes on like this. The offsets of the dead end are indices into
    /// `text`, which begins at `start` in the whole input.
    Rejected {
        text: PendingText,
        start: Location,
        dead_end: Box<DeadEnd>,
    },
}

impl From<Limit> for Refusal {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

/// The state of the search for the longest match in the pending text. It is kept so that a new
/// character usually takes one transition, and not a new reading of the text.
#[derive(Clone, Copy, Default)]
struct Progress {
    /// The state of the lexer's DFA after the pending text.
    state: State,
    /// The longest match that ends before the last character.
    fallback: Outcome,
    /// A match that the text could become and that the stream was found to take, or
    /// `Outcome::None`. While it stays possible, the stream need not be asked again.
    witness: Outcome,
}

impl Progress {
    /// Returns the progress after a character of this class, or `None` if no token goes on with it.
    fn after(self, lexer: Lexer<'_>, class: ClassId) -> Option<Self> {
        let fallback = match lexer.outcome(self.state, Some(class)) {
            Outcome::None => self.fallback,
            longer => longer,
        };
        Some(Self { state: lexer.next(self.state, class)?, fallback, ..self })
    }
}

/// The changes that taking the newest character would make.
#[derive(Default)]
struct Plan {
    /// The classes of the tokens that are now settled, without the skipped ones.
    classes: Vec<ClassId>,
    /// The range of the pending text that each of those tokens covers.
    spans: Vec<Range<usize>>,
    /// The index in the pending text at which the settled tokens end.
    start: usize,
    /// The progress through the text from `start` on.
    progress: Progress,
    /// The outcome of the last token, if it has a `then` function. Planning stops at such a token,
    /// as only the user's function knows where it ends.
    extended: Option<Outcome>,
}

impl<'t> Pending<'t> {
    pub(crate) fn new(setup: Setup<'t>) -> Self {
        let is_text = setup.tables.alphabet == AlphabetKind::Text;
        Self {
            lexer: Lexer(setup.tables),
            text: if is_text {
                PendingText::Characters(Vec::new())
            } else {
                PendingText::Bytes(Vec::new())
            },
            location: Location::start(is_text),
            progress: Progress::default(),
            budget: setup.budget(),
        }
    }

    /// Reads a character or byte, and gives `stream` the tokens that it settles. After an error,
    /// nothing has changed.
    pub(crate) fn push(&mut self, stream: &mut Stream<'t>, code: u32) -> Result<(), Refusal> {
        self.text.push(code, &mut self.budget)?;
        self.settle(stream).inspect_err(|_| self.text.pop())
    }

    /// Checks the plan for the character that was just appended, and carries it out.
    fn settle(&mut self, stream: &mut Stream<'t>) -> Result<(), Refusal> {
        let mut plan = self.plan()?;
        let tables = self.lexer.tables();
        if !self.is_viable(stream, &mut plan)? {
            let dead_end = Box::new(self.dead_end(stream, &plan)?);
            return Err(Refusal::Rejected {
                text: self.text.clone(),
                start: self.location,
                dead_end,
            });
        }
        if let Some(rule) = plan.extended.and_then(|outcome| tables.rule_of(outcome)) {
            return Err(Refusal::NeedsWholeInput(rule));
        }
        if plan.start > 0 {
            stream.read(&plan.classes, true)?;
            self.location = self.text.remove_first(plan.start, self.location);
        }
        self.progress = plan.progress;
        Ok(())
    }

    /// Works out which tokens the last character of the pending text settles.
    fn plan(&self) -> Result<Plan, Limit> {
        let lexer = self.lexer;
        let codes = self.text.codes();
        let length = self.text.len();
        let step = |progress: Progress, offset| {
            let (class, _) = lexer.class_at(codes, offset)?;
            progress.after(lexer, class)
        };
        let mut plan = Plan::default();
        // Usually the character only makes the current token longer.
        if let Some(progress) = step(self.progress, length - 1)
            && !lexer.is_settled(progress.state)
        {
            return Ok(Plan { progress, ..plan });
        }
        let mut lexing = Lexing::new(0..length);
        while plan.start < length && plan.extended.is_none() {
            let attempt = lexing.attempt(lexer, codes, &mut self.budget.remainder())?;
            if attempt.reach == length && !lexer.is_settled(attempt.state) {
                plan.progress =
                    (plan.start..length).try_fold(plan.progress, step).unwrap_or_default();
                break;
            }
            if let Outcome::Then(_) = attempt.outcome {
                plan.extended = Some(attempt.outcome);
            }
            let (class, end) = match lexer.tables().finished(attempt.outcome) {
                Outcome::Token(class) => (Some(class), attempt.end),
                Outcome::Skip(_) => (None, attempt.end),
                // Class 0 stands for text that is no token.
                _ => (Some(ClassId(0)), length),
            };
            if let Some(class) = class {
                plan.classes.push(class);
                plan.spans.push(plan.start..end);
            }
            plan.start = end;
            lexing.rest.start = end;
        }
        Ok(plan)
    }

    /// Returns whether the stream would take the settled tokens, and then some match that the rest
    /// of the text can become. That match becomes the plan's witness. The stream does not move.
    fn is_viable(&self, stream: &mut Stream<'t>, plan: &mut Plan) -> Result<bool, Limit> {
        let lexer = self.lexer;
        let Progress { state, fallback, witness } = plan.progress;
        if plan.start == self.text.len() || plan.extended.is_some() {
            return stream.read(&plan.classes, false);
        }
        let can_fall_back = fallback != Outcome::None && !lexer.always_matches(state);
        let fallback = if can_fall_back { Some(fallback) } else { None };
        let candidates = lexer.outcomes_ahead(state).chain(fallback);
        if candidates.clone().any(|outcome| outcome == witness) {
            return Ok(true);
        }
        let mut classes = plan.classes.clone();
        for candidate in candidates {
            classes.truncate(plan.classes.len());
            if let Outcome::Token(class) = lexer.tables().finished(candidate) {
                classes.push(class);
            }
            if stream.read(&classes, false)? {
                plan.progress.witness = candidate;
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Returns the dead end of a plan that is not viable. The fault is in the first settled token
    /// that the stream refuses, or else in the text after those tokens.
    fn dead_end(&self, stream: &Stream<'t>, plan: &Plan) -> Result<DeadEnd, Limit> {
        let mut stream = stream.clone();
        let mut found = plan.start..self.text.len();
        for (&class, span) in plan.classes.iter().zip(&plan.spans) {
            if !stream.read(&[class], true)? {
                found = span.clone();
                break;
            }
        }
        Ok(DeadEnd { found, expected: stream.continuations() })
    }

    /// Returns whether the input would be a word of the language if it ended here.
    pub(crate) fn is_accepting(&self, stream: &Stream<'t>) -> bool {
        let Progress { state, fallback, .. } = self.progress;
        if self.text.len() > 0
            && fallback == Outcome::None
            && self.lexer.outcome(state, None) == Outcome::None
        {
            return false;
        }
        let mut lexing = Lexing::new(0..self.text.len());
        let mut classes = Vec::new();
        while !lexing.rest.is_empty() {
            let read =
                lexing.read_one(self.lexer, self.text.codes(), &mut Budget::new(Limits::none()));
            if let Some(lexeme) = read.expect("there is no limit") {
                classes.push(lexeme.class);
            }
        }
        if classes.is_empty() {
            return stream.is_accepting();
        }
        let mut stream = stream.without_limits();
        stream.read(&classes, true).expect("there is no limit") && stream.is_accepting()
    }

    /// Returns a function that says whether `push` would take a given character or byte next. The
    /// function works on copies, and its calls do not affect each other. It must not be given a
    /// surrogate if the input is text.
    pub(crate) fn tester(&self, stream: &Stream<'t>) -> impl FnMut(u32) -> bool + use<'t> {
        let mut trial = Self { budget: Budget::new(Limits::none()), ..self.clone() };
        let mut stream = stream.without_limits();
        move |code| {
            let is_taken = trial.text.push(code, &mut trial.budget).and_then(|()| {
                let mut plan = trial.plan()?;
                Ok(plan.extended.is_none() && trial.is_viable(&mut stream, &mut plan)?)
            });
            trial.text.pop();
            is_taken.expect("there is no limit")
        }
    }
}

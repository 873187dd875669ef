//! Feeds a stream tokens, when the text comes one character at a time.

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

/// The lexer, with the text that may yet become part of a longer token.
#[derive(Clone)]
pub(crate) struct Pending<'t> {
    lexer: Lexer<'t>,
    text: PendingText,
    /// Where that text begins in the input.
    location: Location,
    progress: Progress,
    budget: Budget,
}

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

    /// `code` is a character or a byte, whichever the text is made of.
    fn push(&mut self, code: u32, budget: &mut Budget) -> Result<(), Limit> {
        match self {
            Self::Characters(all) => budget.push(all, char::from_u32(code).unwrap_or_default()),
            Self::Bytes(all) => budget.push(all, code.to_le_bytes()[0]),
        }
    }

    fn pop(&mut self) {
        match self {
            Self::Characters(characters) => drop(characters.pop()),
            Self::Bytes(bytes) => drop(bytes.pop()),
        }
    }

    /// Removes so many from the front, and returns where the rest begins if the text began at `start`.
    fn remove_first(&mut self, count: usize, start: Location) -> Location {
        match self {
            Self::Characters(all) => all.drain(..count).map(Some).fold(start, Location::after),
            Self::Bytes(all) => all.drain(..count).map(|_| None).fold(start, Location::after),
        }
    }
}

/// Why a character or byte was not taken.
pub(crate) enum Refusal {
    Limit(Limit),
    /// It begins a token of this rule, whose `then` function needs the rest of the input.
    NeedsWholeInput(SymbolId),
    /// The offsets of the dead end are in `text`, which begins at `start` in the input.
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

/// The lexer's attempt at the pending text.
#[derive(Clone, Copy, Default)]
struct Progress {
    state: State,
    /// The longest match that ends before the last character.
    fallback: Outcome,
    /// Something that the text could become, and that the stream would take.
    witness: Outcome,
}

impl Progress {
    fn after(self, lexer: Lexer<'_>, class: ClassId) -> Option<Self> {
        let fallback = match lexer.outcome(self.state, Some(class)) {
            Outcome::None => self.fallback,
            longer => longer,
        };
        Some(Self { state: lexer.next(self.state, class)?, fallback, ..self })
    }
}

/// What the last character leads to.
#[derive(Default)]
struct Plan {
    /// The tokens that are now settled.
    classes: Vec<ClassId>,
    spans: Vec<Range<usize>>,
    /// Where the text that is still pending begins.
    start: usize,
    progress: Progress,
    /// The token that settling stopped at, as only the user's function knows its end.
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

    /// Reads a character or byte. After an error, nothing has changed.
    pub(crate) fn push(&mut self, stream: &mut Stream<'t>, code: u32) -> Result<(), Refusal> {
        self.text.push(code, &mut self.budget)?;
        self.settle(stream).inspect_err(|_| self.text.pop())
    }

    fn settle(&mut self, stream: &mut Stream<'t>) -> Result<(), Refusal> {
        let (mut plan, tables) = (self.plan()?, self.lexer.0);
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

    fn plan(&self) -> Result<Plan, Limit> {
        let (lexer, codes, length) = (self.lexer, self.text.codes(), self.text.len());
        let step = |progress: Progress, at| progress.after(lexer, lexer.class_at(codes, at)?.0);
        let mut plan = Plan::default();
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
            plan.extended = matches!(attempt.outcome, Outcome::Then(_)).then_some(attempt.outcome);
            let (class, end) = match lexer.0.finished(attempt.outcome) {
                Outcome::Token(class) => (Some(class), attempt.end),
                Outcome::Skip(_) => (None, attempt.end),
                _ => (Some(ClassId(0)), length),
            };
            plan.classes.extend(class);
            plan.spans.extend(class.map(|_| plan.start..end));
            (plan.start, lexing.rest.start) = (end, end);
        }
        Ok(plan)
    }

    /// Whether the stream would take the settled tokens, and then something that the rest can
    /// become.
    fn is_viable(&self, stream: &mut Stream<'t>, plan: &mut Plan) -> Result<bool, Limit> {
        let (lexer, Progress { state, fallback, witness }) = (self.lexer, plan.progress);
        if plan.start == self.text.len() || plan.extended.is_some() {
            return stream.read(&plan.classes, false);
        }
        let fallback =
            Some(fallback).filter(|&o| o != Outcome::None && !lexer.always_matches(state));
        let candidates = lexer.outcomes_ahead(state).chain(fallback);
        if candidates.clone().any(|outcome| outcome == witness) {
            return Ok(true);
        }
        let mut classes = plan.classes.clone();
        for candidate in candidates {
            classes.truncate(plan.classes.len());
            if let Outcome::Token(class) = lexer.0.finished(candidate) {
                classes.push(class);
            }
            if stream.read(&classes, false)? {
                plan.progress.witness = candidate;
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn dead_end(&self, stream: &Stream<'t>, plan: &Plan) -> Result<DeadEnd, Limit> {
        let (mut stream, mut found) = (stream.clone(), plan.start..self.text.len());
        for (&class, span) in plan.classes.iter().zip(&plan.spans) {
            if !stream.read(&[class], true)? {
                found = span.clone();
                break;
            }
        }
        Ok(DeadEnd { found, expected: stream.continuations() })
    }

    /// Whether the input could end here.
    pub(crate) fn is_accepting(&self, stream: &Stream<'t>) -> bool {
        let (mut lexing, mut classes) = (Lexing::new(0..self.text.len()), Vec::new());
        let Progress { state, fallback, .. } = self.progress;
        if self.text.len() > 0 && [fallback, self.lexer.outcome(state, None)] == [Outcome::None; 2]
        {
            return false;
        }
        while !lexing.rest.is_empty() {
            let read =
                lexing.read_one(self.lexer, self.text.codes(), &mut Budget::new(Limits::none()));
            classes.extend(read.expect("there is no limit").map(|lexeme| lexeme.class));
        }
        if classes.is_empty() {
            return stream.is_accepting();
        }
        let mut stream = stream.without_limits();
        stream.read(&classes, true).expect("there is no limit") && stream.is_accepting()
    }

    /// Tells of one character or byte after another whether `push` would take it.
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

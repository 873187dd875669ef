//! Feeds a stream tokens, when the text comes one character at a time.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::ops::Range;

use super::Stream;
use crate::budget::Budget;
use crate::compiled::lexer::{Lexer, Lexing, State};
use crate::error::{DeadEnd, Error, Location, Rejection};
use crate::input::alphabet::{Bytes, Text};
use crate::input::codes::Codes;
use crate::input::source::Typed;
use crate::limits::{Limit, Limits};
use crate::setup::Setup;
use crate::tables::{AlphabetKind, ClassId, Outcome};

/// The text that may yet become part of a longer token.
#[derive(Clone)]
pub(crate) struct Pending<'t> {
    lexer: Lexer<'t>,
    /// Only the one for the grammar's alphabet is used.
    characters: Vec<char>,
    bytes: Vec<u8>,
    location: Location,
    progress: Progress,
    budget: Budget,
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
        Self {
            lexer: Lexer(setup.tables),
            characters: Vec::new(),
            bytes: Vec::new(),
            location: Location::start(setup.tables.alphabet == AlphabetKind::Text),
            progress: Progress::default(),
            budget: setup.budget(),
        }
    }

    fn is_text(&self) -> bool {
        self.lexer.0.alphabet == AlphabetKind::Text
    }

    fn codes(&self) -> Codes<'_> {
        if self.is_text() { Codes::Chars(&self.characters) } else { Codes::Bytes(&self.bytes) }
    }

    fn len(&self) -> usize {
        self.characters.len() + self.bytes.len()
    }

    fn append(&mut self, code: u32) -> Result<(), Limit> {
        match char::from_u32(code).filter(|_| self.is_text()) {
            Some(character) => self.budget.push(&mut self.characters, character),
            None => self.budget.push(&mut self.bytes, code.to_le_bytes()[0]),
        }
    }

    fn take_back(&mut self) {
        self.characters.pop();
        self.bytes.pop();
    }

    /// Reads a character or byte. After an error, nothing has changed.
    pub(crate) fn push(&mut self, stream: &mut Stream<'t>, code: u32) -> Result<(), Error> {
        self.append(code)?;
        self.settle(stream).inspect_err(|_| self.take_back())
    }

    fn settle(&mut self, stream: &mut Stream<'t>) -> Result<(), Error> {
        let (mut plan, tables) = (self.plan()?, self.lexer.0);
        if !self.is_viable(stream, &mut plan)? {
            return Err(Error::Rejected(self.rejection(stream, &plan)?));
        }
        if let Some(rule) = plan.extended.and_then(|outcome| tables.rule_of(outcome)) {
            return Err(Error::NeedsWholeInput(tables.name(rule).to_string()));
        }
        if plan.start > 0 {
            stream.read(&plan.classes, true)?;
            let read = self.characters.drain(..plan.start.min(self.characters.len())).map(Some);
            let read =
                read.chain(self.bytes.drain(..plan.start.min(self.bytes.len())).map(|_| None));
            self.location = read.fold(self.location, Location::after);
        }
        self.progress = plan.progress;
        Ok(())
    }

    fn plan(&self) -> Result<Plan, Limit> {
        let (lexer, codes, length) = (self.lexer, self.codes(), self.len());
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
        if plan.start == self.len() || plan.extended.is_some() {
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

    fn rejection(&self, stream: &Stream<'t>, plan: &Plan) -> Result<Rejection, Limit> {
        let (mut stream, mut found) = (stream.clone(), plan.start..self.len());
        for (&class, span) in plan.classes.iter().zip(&plan.spans) {
            if !stream.read(&[class], true)? {
                found = span.clone();
                break;
            }
        }
        let (tables, expected) = (self.lexer.0, stream.continuations());
        if !self.is_text() {
            let source = Typed::<Bytes, _>::new(&self.bytes[..]);
            return Ok(Rejection::in_part(
                tables,
                &source,
                self.location,
                &DeadEnd { found, expected },
            ));
        }
        let offset = |index| self.characters[..index].iter().map(|c: &char| c.len_utf8()).sum();
        let dead_end = DeadEnd { found: offset(found.start)..offset(found.end), expected };
        let text = String::from_iter(&self.characters);
        Ok(Rejection::in_part(tables, &Typed::<Text, _>::new(&*text), self.location, &dead_end))
    }

    /// Whether the input could end here.
    pub(crate) fn is_accepting(&self, stream: &Stream<'t>) -> bool {
        let (mut lexing, mut classes) = (Lexing::new(0..self.len()), Vec::new());
        let Progress { state, fallback, .. } = self.progress;
        if self.len() > 0 && [fallback, self.lexer.outcome(state, None)] == [Outcome::None; 2] {
            return false;
        }
        while !lexing.rest.is_empty() {
            let read = lexing.read_one(self.lexer, self.codes(), &mut Budget::new(Limits::none()));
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
            let is_taken = trial.append(code).and_then(|()| {
                let mut plan = trial.plan()?;
                Ok(plan.extended.is_none() && trial.is_viable(&mut stream, &mut plan)?)
            });
            trial.take_back();
            is_taken.expect("there is no limit")
        }
    }
}

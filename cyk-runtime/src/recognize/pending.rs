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
use super::input::location::Location;
use super::lexer::{Lexer, Lexing};
use super::modes::switch_mode;
use super::progress::Progress;
use super::setup::Setup;
use super::stream::Stream;
use crate::support::budget::Budget;
use crate::support::codes::Codes;
use crate::support::limits::{Limit, Limits};
use crate::tables::{AlphabetKind, ClassId, OpenMode, Outcome, Switch, SymbolId};

/// A lexer together with the text that it has been given but has not yet turned into tokens.
#[derive(Clone)]
pub(crate) struct Pending<'t> {
    lexer: Lexer<'t>,
    text: PendingText,
    /// Where `text` begins in the whole input.
    location: Location,
    progress: Progress,
    /// The stack of modes where `text` begins. The offsets in it mean nothing.
    modes: Vec<OpenMode>,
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
    /// `text`, which begins at `start` in the whole input and under the stack `modes`.
    Rejected {
        text: PendingText,
        start: Location,
        modes: Vec<OpenMode>,
        dead_end: Box<DeadEnd>,
    },
}

impl From<Limit> for Refusal {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

/// The changes that taking the newest character would make.
struct Plan {
    /// The classes of the tokens that are now settled, without the skipped ones.
    classes: Vec<ClassId>,
    /// The range of the pending text that each of those tokens covers.
    spans: Vec<Range<usize>>,
    /// The outcomes of the settled tokens that change the mode, skipped ones included.
    switches: Vec<Outcome>,
    /// The index in the pending text at which the settled tokens end.
    start: usize,
    /// The progress through the text from `start` on.
    progress: Progress,
    /// The outcome of the last token, if it has a `then` function. Planning stops at such a token,
    /// as only the user's function knows where it ends.
    extended: Option<Outcome>,
}

impl Plan {
    /// Returns the plan that settles nothing.
    fn new(progress: Progress) -> Self {
        let (classes, spans, switches) = (Vec::new(), Vec::new(), Vec::new());
        Self { classes, spans, switches, start: 0, progress, extended: None }
    }
}

impl<'t> Pending<'t> {
    pub(crate) fn new(setup: Setup<'t>) -> Self {
        let is_text = setup.tables.alphabet == AlphabetKind::Text;
        Self {
            lexer: Lexer::new(setup.tables),
            text: if is_text {
                PendingText::Characters(Vec::new())
            } else {
                PendingText::Bytes(Vec::new())
            },
            location: Location::start(is_text),
            progress: Progress::at(Lexer::START),
            modes: Vec::new(),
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
                modes: self.top_modes().to_vec(),
                dead_end,
            });
        }
        if let Some(rule) = plan.extended.and_then(|outcome| tables.rule_of(outcome)) {
            return Err(Refusal::NeedsWholeInput(rule));
        }
        // Many counts at once, as with `[_]* Nested<..>`, are more than linear work.
        self.budget.allow(1);
        self.budget.spend(plan.progress.open_counts())?;
        if plan.start > 0 {
            // With this room the switches cannot fail once the stream has moved.
            self.budget.reserve(&mut self.modes, plan.switches.len())?;
            stream.read(&plan.classes, true)?;
            for &outcome in &plan.switches {
                switch_mode(tables, &mut self.modes, outcome, 0..0, &mut self.budget)?;
            }
            self.location = self.text.remove_first(plan.start, self.location);
        }
        self.progress = plan.progress;
        Ok(())
    }

    /// Returns as much of the stack of modes as the pending text could come to see, if each of its
    /// characters popped one.
    fn top_modes(&self) -> &[OpenMode] {
        &self.modes[self.modes.len().saturating_sub(self.text.len() + 1)..]
    }

    /// Returns a lexer at the beginning of the pending text.
    fn lexing(&self) -> Lexing {
        Lexing::in_modes(self.lexer, 0..self.text.len(), self.top_modes())
    }

    /// Works out which tokens the last character of the pending text settles.
    fn plan(&self) -> Result<Plan, Limit> {
        let lexer = self.lexer;
        let codes = self.text.codes();
        let length = self.text.len();
        let step = |progress: &Progress, offset| {
            let (class, _) = lexer.class_at(codes, offset).expect("it is within the text");
            progress.after(lexer, class)
        };
        // Usually the character only makes the current token longer.
        let mut plan = Plan::new(step(&self.progress, length - 1));
        if plan.progress.is_open(lexer) {
            return Ok(plan);
        }
        let mut lexing = self.lexing();
        let budget = &mut self.budget.remainder();
        while plan.start < length && plan.extended.is_none() {
            let attempt = lexing.attempt(lexer, codes, budget)?;
            let can_go_on = attempt.reach == length && !lexer.is_settled(attempt.state);
            if can_go_on || lexing.unclosed() != Outcome::None {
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
            if lexer.tables().switch(attempt.outcome) != Switch::default() {
                plan.switches.push(attempt.outcome);
            }
            lexing.pass(lexer, attempt.outcome, end, budget)?;
        }
        plan.progress = Progress::at(lexing.start_state);
        for offset in plan.start..length {
            plan.progress = step(&plan.progress, offset);
        }
        Ok(plan)
    }

    /// Returns whether the stream would take the settled tokens, and then some match that the rest
    /// of the text can become. That match becomes the plan's witness. The stream does not move.
    fn is_viable(&self, stream: &mut Stream<'t>, plan: &mut Plan) -> Result<bool, Limit> {
        let lexer = self.lexer;
        if plan.start == self.text.len() || plan.extended.is_some() {
            return stream.read(&plan.classes, false);
        }
        if plan.progress.candidates(lexer).any(|outcome| outcome == plan.progress.witness) {
            return Ok(true);
        }
        let mut witness = None;
        let mut classes = plan.classes.clone();
        for candidate in plan.progress.candidates(lexer) {
            classes.truncate(plan.classes.len());
            if let Outcome::Token(class) = lexer.tables().finished(candidate) {
                classes.push(class);
            }
            if stream.read(&classes, false)? {
                witness = Some(candidate);
                break;
            }
        }
        plan.progress.witness = witness.unwrap_or_default();
        Ok(witness.is_some())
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
        if self.text.len() > 0 && self.progress.longest_match(self.lexer, None) == Outcome::None {
            return false;
        }
        let mut lexing = self.lexing();
        let mut classes = Vec::new();
        while !lexing.rest.is_empty() {
            let read =
                lexing.read_one(self.lexer, self.text.codes(), &mut Budget::new(Limits::none()));
            if let Some(scanned) = read.expect("there is no limit") {
                classes.push(scanned.class);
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

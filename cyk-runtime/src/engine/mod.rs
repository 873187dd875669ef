//! The one place that chooses an engine for a call.
//!
//! | Call | First choice | Then | Else |
//! |---|---|---|---|
//! | `recognize`, `check`, `recognizer` | automaton | LR | CYK |
//! | `parse`, typed functions | LR | | CYK |
//!
//! The choice depends on the start symbol alone, and never shows in a result.

mod pending;
mod stream;

use alloc::vec::Vec;
use core::ops::Range;

pub(crate) use pending::Pending;
pub(crate) use stream::Stream;

use crate::compiled::automaton::Run;
use crate::compiled::{Halt, lr, lr_stream, lr_tree};
use crate::error::{DeadEnd, Error, Rejection};

use crate::input::source::Source;
use crate::limits::Limit;
use crate::setup::Setup;
use crate::support::wide::Wide;
use crate::tables::{AlphabetKind, Automaton, SymbolId, Tables};
use crate::tree::arena::Arena;
use crate::values::{Actions, Values};
use crate::{cyk, derive};

/// The engines that some start symbol of a grammar needs. Calls are given this as a constant, so a
/// program links no others.
#[derive(Clone, Copy)]
pub struct Needs {
    scanner: bool,
    lexer: bool,
    lr_verdicts: bool,
    cyk_verdicts: bool,
    lr_trees: bool,
    cyk_trees: bool,
}

impl Needs {
    /// For tables that are not known at compile time.
    pub const ALL: Self = Self {
        scanner: true,
        lexer: true,
        lr_verdicts: true,
        cyk_verdicts: true,
        lr_trees: true,
        cyk_trees: true,
    };

    pub(crate) const fn of(tables: &Tables<'_>, spare: Option<&Automaton<'_>>) -> Self {
        let has_patterns = matches!(tables.alphabet, AlphabetKind::Tokens);
        let mut needs = Self {
            scanner: tables.automaton.byte_columns.is_empty(),
            lexer: tables.has_lexer(),
            lr_verdicts: false,
            cyk_verdicts: has_patterns,
            lr_trees: !tables.lr.starts.is_empty(),
            cyk_trees: has_patterns,
        };
        let (variants, mut number) = (tables.names.offsets.len() as u32 - 1, 0);
        while number <= variants {
            let symbol = SymbolId(if number < variants { number } else { tables.start });
            let has_automaton = tables.automaton.start(symbol).is_some()
                || matches!(spare, Some(spare) if spare.start(symbol).is_some());
            let has_parser = tables.lr.start(symbol).is_some();
            needs.lr_verdicts |= !has_automaton && has_parser;
            needs.cyk_verdicts |= !has_automaton && !has_parser;
            needs.cyk_trees |= !has_parser;
            number += 1;
        }
        needs
    }
}

/// With the first state of a compiled engine.
#[derive(Clone, Copy)]
enum Engine {
    Automaton(u16),
    Lr(u16),
    Cyk,
}

/// The answer of a compiled engine, or `None` if it has to leave the input to CYK after all. That
/// takes two constants which are spelled like variants and are equal.
#[inline(always)]
fn unless_overlap<T>(outcome: Result<T, Halt>) -> Result<Option<T>, Limit> {
    match outcome {
        Ok(answer) => Ok(Some(answer)),
        Err(Halt::Limit(limit)) => Err(limit),
        Err(Halt::Overlap(_)) => Ok(None),
    }
}

impl Setup<'_> {
    #[inline(always)]
    fn for_verdicts(&self, needs: Needs) -> Engine {
        match self.automaton.start(self.start) {
            Some(state) => Engine::Automaton(state),
            None if needs.lr_verdicts => self.for_trees(Needs::ALL),
            None => Engine::Cyk,
        }
    }

    #[inline(always)]
    fn for_trees(&self, needs: Needs) -> Engine {
        self.tables.lr.start(self.start).filter(|_| needs.lr_trees).map_or(Engine::Cyk, Engine::Lr)
    }

    #[inline(always)]
    pub(crate) fn accepts(&self, source: &impl Source, needs: Needs) -> Result<bool, Limit> {
        let verdict = match self.for_verdicts(needs) {
            Engine::Automaton(state) => {
                let mut run = Run::new(self, state);
                let unread = unless_overlap(run.read_all(source, source.codes(), needs.scanner))?;
                unread.map(|unread| unread.is_none() && run.is_accepting())
            }
            Engine::Lr(state) => {
                let stop = lr::read(self.tables, (source, usize::MAX), state, self.budget());
                unless_overlap(stop)?.map(|stop| stop.unread.is_none())
            }
            Engine::Cyk => None,
        };
        match verdict {
            Some(verdict) => Ok(verdict),
            None if needs.cyk_verdicts => cyk::accepts(self, source),
            None => unreachable!("every start symbol is compiled"),
        }
    }

    #[inline(always)]
    pub(crate) fn check(&self, source: &dyn Source, needs: Needs) -> Result<(), Error> {
        let dead_end = match self.for_verdicts(needs) {
            Engine::Automaton(state) => unless_overlap(self.automaton_dead_end(source, state))?,
            Engine::Lr(state) => unless_overlap(self.lr_dead_end(source, state))?,
            Engine::Cyk => None,
        };
        let dead_end = match dead_end {
            Some(dead_end) => dead_end,
            None if needs.cyk_verdicts => cyk::dead_end(self, source)?,
            None => unreachable!("every start symbol is compiled"),
        };
        match dead_end {
            None => Ok(()),
            Some(dead_end) => Err(Error::Rejected(Rejection::of(self, source, &dead_end))),
        }
    }

    /// The best tree and its score.
    #[inline(always)]
    pub(crate) fn parse(&self, source: &dyn Source, needs: Needs) -> Result<(Arena, Wide), Error> {
        if let Engine::Lr(state) = self.for_trees(needs) {
            match unless_overlap(lr_tree::parse(self.tables, source, state, self.budget()))? {
                Some(Some(tree)) => return Ok(tree),
                Some(None) => return Err(self.rejection(source, needs)),
                None => {}
            }
        }
        assert!(needs.cyk_trees, "every start symbol is compiled");
        derive::parse(self, source)
    }

    /// Runs the actions of the tree that `parse` gives, and returns that tree's span.
    #[inline(always)]
    pub(crate) fn evaluate(
        &self,
        source: &dyn Source,
        may_lead_parent: impl Fn(u32) -> bool,
        actions: impl Actions,
        needs: Needs,
    ) -> Result<Range<usize>, Error> {
        let mut values = Values::new(self.tables, actions);
        match self.for_trees(needs) {
            Engine::Lr(state) => {
                let stop = values.run_lr(self, source, state, may_lead_parent, needs.lexer);
                if !stop.map_err(|halt| halt.into_error(self.tables))? {
                    return Err(self.rejection(source, needs));
                }
            }
            _ if needs.cyk_trees => values.replay(self, source)?,
            _ => unreachable!("every start symbol is compiled"),
        }
        values.finish(source)
    }

    /// For input that is known to be rejected.
    #[inline(always)]
    fn rejection(&self, source: &dyn Source, needs: Needs) -> Error {
        self.check(source, needs).expect_err("all engines recognize the same language")
    }

    fn automaton_dead_end(&self, source: &dyn Source, state: u16) -> Result<Option<DeadEnd>, Halt> {
        let mut run = Run::new(self, state);
        let unread = run.read_all(source, source.codes(), true)?;
        let found = unread.or((!run.is_accepting()).then(|| source.end()..source.end()));
        Ok(found.map(|found| DeadEnd { found, expected: run.continuations() }))
    }

    fn lr_dead_end(&self, source: &dyn Source, state: u16) -> Result<Option<DeadEnd>, Halt> {
        let read = |until| lr::read(self.tables, (source, until), state, self.budget());
        let Some(found) = read(usize::MAX)?.unread else { return Ok(None) };
        // What was reduced in vain cannot be taken back, so the input is read again up to there.
        let states: Vec<u16> = read(found.start)?.stack.iter().map(|entry| entry.state).collect();
        let expected = lr_stream::Stream::new(self.tables, states, self.budget()).continuations();
        Ok(Some(DeadEnd { found, expected }))
    }
}

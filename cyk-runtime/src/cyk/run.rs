//! Drives the engine over a whole input.

use super::engine::{ANY, Engine, Goal, State};
use super::sharing::Place;
use super::short;
use super::spans::{Span, Spans};
use crate::budget::{Budget, MAX_LENGTH};
use crate::error::DeadEnd;
use crate::input::classes::Classes;
use crate::input::source::Source;
use crate::limits::Limit;
use crate::setup::Setup;
use crate::tables::ClassId;

/// Input is classified this many symbols at a time, so a verdict needs no copy of it.
const CHUNK: usize = 512;
/// Below this length too few columns repeat to pay for looking them up.
pub(super) const MIN_SHARED_LENGTH: usize = 128;

impl<'t> Setup<'t> {
    pub(crate) fn accepts(&self, source: &dyn Source) -> Result<bool, Limit> {
        let mut classes = Classes::new(self.tables);
        match self.short_verdict(source, &mut classes) {
            Some(verdict) => Ok(verdict),
            None => Ok(self.scan(source, classes)?.0.is_accepted()),
        }
    }

    /// `None` if the input is accepted.
    pub(crate) fn dead_end(&self, source: &dyn Source) -> Result<Option<DeadEnd>, Limit> {
        let mut classes = Classes::new(self.tables);
        if self.short_verdict(source, &mut classes) == Some(true) {
            return Ok(None);
        }
        let (stop, engine) = self.scan(source, classes)?;
        Ok((!stop.is_accepted()).then(|| {
            let found = source.offsets().nth(stop.position).map(|start| start..source.after(start));
            DeadEnd {
                found: found.unwrap_or(source.end()..source.end()),
                expected: engine.continuations(stop.state),
            }
        }))
    }

    #[inline]
    fn short_verdict(&self, source: &dyn Source, classes: &mut Classes<'_>) -> Option<bool> {
        let cost = short::cost(self.tables, source.end())?;
        self.budget().spend(cost).ok()?;
        let mut input = [ClassId(0); 8];
        let length = source.classify(&mut 0, &mut input, classes);
        Some(short::accepts(classes, self.start, &input[..length]))
    }

    /// Reads as far as the input is the beginning of a word.
    fn scan(&self, source: &dyn Source, classes: Classes<'t>) -> Result<(Stop, Engine<'t>), Limit> {
        let mut engine = Engine::new(self.tables, self.start, Goal::Verdict, self.budget())?;
        if source.end() >= MIN_SHARED_LENGTH {
            engine.share_columns();
        }
        Ok((scan(&mut engine, source, classes)?, engine))
    }

    /// The table for `Goal::Trees` or `Goal::Chart`, and what is left of the budget. For trees it
    /// is `None` if the input is rejected.
    pub(crate) fn spans(
        &self,
        source: &dyn Source,
        goal: Goal,
    ) -> Result<Option<(Spans<'t>, Budget)>, Limit> {
        if source.end() > MAX_LENGTH {
            return Err(Limit::Length);
        }
        let mut budget = self.budget();
        let mut classes = Classes::new(self.tables);
        let input = source.classify_all(&mut classes, &mut budget)?;
        let mut spans = Spans::new(classes, input, &mut budget)?;
        let mut engine = Engine::new(self.tables, self.start, goal, budget)?;
        let mut state = engine.initial();
        for position in 0..spans.input.len() {
            let Some(column) = state.column else { return Ok(None) };
            let next = match spans.input.get(position + 1) {
                Some(&next) if goal == Goal::Trees => spans.classes.lookahead(next),
                _ => ANY,
            };
            state = engine.step(column, spans.classes.parts(&spans.input[position]), next)?;
            spans.push_column(&engine.agenda, &engine.skipped, &mut engine.budget)?;
        }
        Ok((state.is_accepting || goal == Goal::Chart).then(|| (spans, engine.into_budget())))
    }

    /// The start symbol over the whole input.
    pub(crate) fn root(&self, spans: &Spans<'_>) -> Span {
        Span::new(self.start, 0, spans.len())
    }
}

/// The end of the longest prefix that some word begins with.
struct Stop {
    position: usize,
    state: State,
    is_at_end: bool,
}

impl Stop {
    fn is_accepted(&self) -> bool {
        self.is_at_end && self.state.is_accepting
    }
}

fn scan(
    engine: &mut Engine<'_>,
    source: &dyn Source,
    mut classes: Classes<'_>,
) -> Result<Stop, Limit> {
    let mut chunk = [ClassId(0); CHUNK];
    let mut offset = 0;
    if source.classify(&mut offset, &mut chunk[..1], &mut classes) == 0 {
        return Ok(Stop { position: 0, state: engine.initial(), is_at_end: true });
    }
    let mut places = [Place { column: 0, class: chunk[0] }; 2];
    let mut position = 0;
    let is_last = loop {
        let count = source.classify(&mut offset, &mut chunk, &mut classes);
        let read = read_chunk(engine, &mut places, &chunk[..count], &classes)?;
        position += read;
        if read < count || count == 0 {
            break count == 0;
        }
    };
    let [previous, current] = places;

    // Lookahead hides which of two symbols is at fault, and what else could have come. So the last
    // step, and if need be the one before, is taken again without it.
    let state = engine.step(current.column, classes.parts(&current.class), ANY)?;
    if state.is_viable() {
        return Ok(Stop { position: position + 1, state, is_at_end: is_last });
    }
    let state = match position {
        0 => engine.initial(),
        _ => engine.step(previous.column, classes.parts(&previous.class), ANY)?,
    };
    Ok(Stop { position, state, is_at_end: false })
}

/// Steps past the current symbol once for each class of `input`, which becomes the current symbol
/// in turn. `places` are the previous place and the current one. Returns how many steps led
/// anywhere.
fn read_chunk(
    engine: &mut Engine<'_>,
    places: &mut [Place; 2],
    input: &[ClassId],
    classes: &Classes<'_>,
) -> Result<usize, Limit> {
    let (columns_before, is_sharing) = (engine.columns.len(), engine.sharing.is_on);
    let mut read = 0;
    loop {
        if is_sharing {
            read += engine.sharing.follow(places, &input[read..]);
        }
        let (Some(&next), from) = (input.get(read), places[1]) else { break };
        let Some(column) = engine.advance(from, next, classes)? else { break };
        *places = [from, Place { column, class: next }];
        read += 1;
    }
    engine.end_stretch(read, columns_before, places)?;
    Ok(read)
}

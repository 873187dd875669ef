//! Runs CYK over a whole input, to learn only whether it is accepted and, if not, where it goes
//! wrong.

use super::columns::ColumnId;
use super::engine::{Engine, Goal, State};
use super::step::ANY_LOOKAHEAD;
use crate::recognize::DeadEnd;
use crate::recognize::input::scanned::Scanned;
use crate::recognize::input::scanner::{CHUNK, Scanner};
use crate::recognize::input::source::Source;
use crate::recognize::setup::Setup;
use crate::support::limits::Limit;

/// Returns whether the input is a word of the language.
pub(crate) fn accepts(setup: &Setup<'_>, source: &dyn Source) -> Result<bool, Limit> {
    let mut engine = Engine::new(setup, Goal::Verdict, setup.budget())?;
    Ok(scan(&mut engine, Scanner::new(setup.tables, source))?.is_accepted())
}

/// Returns where the input goes wrong, or `None` if it is accepted.
pub(crate) fn dead_end(setup: &Setup<'_>, source: &dyn Source) -> Result<Option<DeadEnd>, Limit> {
    let mut engine = Engine::new(setup, Goal::Verdict, setup.budget())?;
    let stop = scan(&mut engine, Scanner::new(setup.tables, source))?;
    if stop.is_accepted() {
        return Ok(None);
    }
    let found = match stop.found {
        Some(scanned) => scanned.start..scanned.end,
        None => source.end()..source.end(),
    };
    Ok(Some(DeadEnd { found, expected: engine.continuations(stop.state) }))
}

/// The end of the longest prefix of the input that some word of the language begins with.
struct Stop {
    /// The engine's state after that prefix.
    state: State,
    /// The symbol after the prefix, or `None` if the prefix is the whole input.
    found: Option<Scanned>,
}

impl Stop {
    fn is_accepted(&self) -> bool {
        self.found.is_none() && self.state.is_accepting
    }
}

/// Reads symbols until the input ends or one cannot follow.
fn scan(engine: &mut Engine<'_>, mut scanner: Scanner<'_, '_>) -> Result<Stop, Limit> {
    let mut chunk = [Scanned::default(); CHUNK];
    // Each step is taken one symbol late, so that it can look ahead: `current` is the symbol to
    // step over next, and `previous` is the symbol before it.
    let mut previous: Option<Scanned> = None;
    let mut current: Option<Scanned> = None;
    // The columns before those two symbols are in one array, for a sweep to renumber.
    const BEFORE_PREVIOUS: usize = 0;
    const BEFORE_CURRENT: usize = 1;
    let mut columns: [ColumnId; 2] = [0; 2];
    let unread = 'input: loop {
        let count = scanner.fill(&mut chunk, &mut engine.budget)?;
        if count == 0 {
            break None;
        }
        let classes = &scanner.classes;
        for &next in &chunk[..count] {
            if let Some(Scanned { class, .. }) = &current {
                engine.free_unused_columns(&mut columns)?;
                let lookahead = classes.lookahead(next.class);
                match engine.step(columns[BEFORE_CURRENT], classes.parts(class), lookahead)?.column
                {
                    Some(column) => columns = [columns[BEFORE_CURRENT], column],
                    None => break 'input Some(next),
                }
            }
            previous = current;
            current = Some(next);
        }
    };

    // A step with lookahead can fail because of its own symbol or the next one, and it leaves out
    // what else could have come. So the last step is taken again without lookahead. If it still
    // fails, its own symbol is at fault, and the step before it is taken again too.
    let mut retake = |column, scanned: Option<Scanned>| match scanned {
        Some(Scanned { class, .. }) => {
            engine.step(column, scanner.classes.parts(&class), ANY_LOOKAHEAD)
        }
        None => Ok(engine.initial()),
    };
    let state = retake(columns[BEFORE_CURRENT], current)?;
    if state.is_viable() {
        return Ok(Stop { state, found: unread });
    }
    Ok(Stop { state: retake(columns[BEFORE_PREVIOUS], previous)?, found: current })
}

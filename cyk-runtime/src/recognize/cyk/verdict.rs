//! Runs CYK over a whole input, to learn only whether it belongs and where it stops doing so.

use super::columns::ColumnId;
use super::engine::{Engine, Goal, State};
use super::step::ANY;
use crate::recognize::DeadEnd;
use crate::recognize::input::scanner::{CHUNK, Lexeme, Scanner};
use crate::recognize::input::source::Source;
use crate::recognize::setup::Setup;
use crate::support::limits::Limit;

pub(crate) fn accepts(setup: &Setup<'_>, source: &dyn Source) -> Result<bool, Limit> {
    let mut engine = Engine::new(setup, Goal::Verdict, setup.budget())?;
    Ok(scan(&mut engine, Scanner::new(setup.tables, source))?.is_accepted())
}

/// `None` if the input is accepted.
pub(crate) fn dead_end(setup: &Setup<'_>, source: &dyn Source) -> Result<Option<DeadEnd>, Limit> {
    let mut engine = Engine::new(setup, Goal::Verdict, setup.budget())?;
    let stop = scan(&mut engine, Scanner::new(setup.tables, source))?;
    Ok((!stop.is_accepted()).then(|| DeadEnd {
        found: stop.found.map_or(source.end()..source.end(), |found| found.start..found.end),
        expected: engine.continuations(stop.state),
    }))
}

/// The end of the longest prefix that some word begins with.
struct Stop {
    state: State,
    /// The symbol after it, unless the input ends there.
    found: Option<Lexeme>,
}

impl Stop {
    fn is_accepted(&self) -> bool {
        self.found.is_none() && self.state.is_accepting
    }
}

fn scan(engine: &mut Engine<'_>, mut scanner: Scanner<'_, '_>) -> Result<Stop, Limit> {
    let mut chunk = [Lexeme::default(); CHUNK];
    // Each step is taken one symbol late, so that it can look ahead. `columns` are those before
    // `previous` and before `current`.
    let (mut previous, mut current): (Option<Lexeme>, Option<Lexeme>) = (None, None);
    let mut columns: [ColumnId; 2] = [0; 2];
    let unread = 'input: loop {
        let count = scanner.fill(&mut chunk, &mut engine.budget)?;
        if count == 0 {
            break None;
        }
        let classes = &scanner.classes;
        for &next in &chunk[..count] {
            if let Some(Lexeme { class, .. }) = &current {
                engine.free_unused_columns(&mut columns)?;
                let lookahead = classes.lookahead(next.class);
                match engine.step(columns[1], classes.parts(class), lookahead)?.column {
                    Some(column) => columns = [columns[1], column],
                    None => break 'input Some(next),
                }
            }
            previous = current.replace(next);
        }
    };

    // Lookahead hides which of two symbols is at fault, and what else could have come. So the last
    // step, and if need be the one before, is taken again without it.
    let mut retake = |column, lexeme: Option<Lexeme>| match lexeme {
        Some(Lexeme { class, .. }) => engine.step(column, scanner.classes.parts(&class), ANY),
        None => Ok(engine.initial()),
    };
    let state = retake(columns[1], current)?;
    if state.is_viable() {
        return Ok(Stop { state, found: unread });
    }
    Ok(Stop { state: retake(columns[0], previous)?, found: current })
}

//! Cuts text into tokens by the longest match.
//!
//! An attempt that reads far and then falls back would make that quadratic. So after one such
//! attempt, later ones stop where they join an earlier one: Reps, "Maximal-munch tokenization in
//! linear time" (TOPLAS 1998).

use alloc::boxed::Box;
use alloc::string::String;
use core::ops::Range;

use super::automaton::end_of_run;
use crate::recognize::input::classes::class_of_code;
use crate::recognize::input::codes::Codes;
use crate::recognize::input::scanner::Lexeme;
use crate::support::budget::Budget;
use crate::support::int::{halves, to_usize};
use crate::support::limits::Limit;
use crate::support::map::Map;
use crate::tables::{ClassId, Column, Extenders, Outcome, Tables};

/// Attempts are compared once in this many bytes, and one that falls back by less is not noted.
const STRIDE: usize = 32;

/// A state of the lexer: where its row begins.
pub(crate) type State = u32;

/// The automaton, over the classes of characters or bytes.
#[derive(Clone, Copy)]
pub(crate) struct Lexer<'t>(pub(crate) &'t Tables<'t>);

impl Lexer<'_> {
    pub(crate) const START: State = 0;

    /// `None` stands for the end of the input.
    fn column(self, class: Option<ClassId>) -> u32 {
        class.map_or(Column::End as u32, |class| Column::FirstClass as u32 + class.0)
    }

    pub(crate) fn next(self, state: State, class: ClassId) -> Option<State> {
        let cell = self.0.lexer_rows[to_usize(state + self.column(Some(class)))];
        (cell < Outcome::FIRST_CELL).then_some(cell)
    }

    /// What wins if the text ends in this state, before a character of the class or the end.
    pub(crate) fn outcome(self, state: State, before: Option<ClassId>) -> Outcome {
        Outcome::decode(match self.0.lexer_rows[to_usize(state + Column::Outcome as u32)] {
            row @ ..Outcome::FIRST_CELL => self.0.lexer_rows[to_usize(row + self.column(before))],
            cell => cell,
        })
    }

    /// All that can win in this state or a later one.
    pub(crate) fn outcomes_ahead(self, state: State) -> impl Iterator<Item = Outcome> + Clone {
        let cells = self.0.outcomes_ahead.get(state / self.0.lexer_width);
        cells.iter().copied().map(Outcome::decode)
    }

    /// Whether something wins in this state, whatever follows.
    pub(crate) fn always_matches(self, state: State) -> bool {
        !self.looks_ahead(state) && self.outcome(state, None) != Outcome::None
    }

    fn looks_ahead(self, state: State) -> bool {
        self.0.lexer_rows[to_usize(state + Column::Outcome as u32)] < Outcome::FIRST_CELL
    }

    /// Whether a token ends in this state, and the next character makes no difference.
    pub(crate) fn is_settled(self, state: State) -> bool {
        let mut classes = (0..self.0.lexer_width - Column::FirstClass as u32).map(ClassId);
        self.always_matches(state) && classes.all(|class| self.next(state, class).is_none())
    }

    /// Passes the bytes that lead back to a state with runs.
    #[inline(always)]
    fn skip_run(self, state: State, bytes: &[u8], offset: usize) -> usize {
        let run = self.0.lexer_rows[to_usize(state + Column::Run as u32)];
        end_of_run(bytes, offset, &self.0.lexer_run_stops.as_chunks().0[to_usize(run)])
    }

    /// The class of the character or byte at an offset, and the offset after it.
    #[inline]
    pub(crate) fn class_at(self, codes: Codes<'_>, offset: usize) -> Option<(ClassId, usize)> {
        codes.at(offset).map(|(code, after)| (class_of_code(self.0, code), after))
    }
}

/// One run of the automaton.
#[derive(Clone, Copy)]
pub(crate) struct Attempt {
    /// The longest match, and its end.
    pub(crate) outcome: Outcome,
    pub(crate) end: usize,
    /// How far it read, and its state there.
    pub(crate) reach: usize,
    pub(crate) state: State,
}

/// The progress through one stretch of text.
#[derive(Clone, Default)]
pub(crate) struct Lexing {
    /// What is still to be read. It ends where a token does.
    pub(crate) rest: Range<usize>,
    /// An attempt has read this far and fallen back.
    horizon: usize,
    notes: Option<Box<Notes>>,
}

/// What few inputs need.
#[derive(Clone, Default)]
struct Notes {
    /// The states that attempts have had at each stride.
    visited: Map<3, ()>,
    spelled: Option<Spelled>,
}

impl Lexing {
    pub(crate) fn new(rest: Range<usize>) -> Self {
        Self { rest, ..Self::default() }
    }

    /// Reads on to the end of the input or of `out`, and returns the number of lexemes.
    pub(crate) fn fill(
        &mut self,
        lexer: Lexer<'_>,
        codes: Codes<'_>,
        out: &mut [Lexeme],
        budget: &mut Budget,
    ) -> Result<usize, Limit> {
        let mut count = 0;
        while count < out.len() && !self.rest.is_empty() {
            let from = self.rest.start;
            if from >= self.horizon {
                count += read_plain(lexer, codes, &mut self.rest.start, &mut out[count..]);
                budget.spend_linear(self.rest.start - from)?;
            }
            if count < out.len()
                && !self.rest.is_empty()
                && let Some(lexeme) = self.read_one(lexer, codes, budget)?
            {
                out[count] = lexeme;
                count += 1;
            }
        }
        Ok(count)
    }

    /// Reads one token of any sort, and gives it unless it is skipped.
    pub(crate) fn read_one(
        &mut self,
        lexer: Lexer<'_>,
        codes: Codes<'_>,
        budget: &mut Budget,
    ) -> Result<Option<Lexeme>, Limit> {
        let start = self.rest.start;
        let Attempt { mut outcome, mut end, .. } = self.attempt(lexer, codes, budget)?;
        if let Outcome::Then(number) = outcome {
            let more =
                self.extension(lexer.0.extenders, to_usize(number), codes, start..end, budget)?;
            outcome = more.map_or(Outcome::None, |_| lexer.0.finished(outcome));
            end += more.unwrap_or(0);
        }
        self.rest.start = if outcome == Outcome::None { self.rest.end } else { end };
        Ok(match outcome {
            Outcome::Token(class) => Some(Lexeme { class, start, end }),
            Outcome::Skip(_) => None,
            _ => codes.at(start).map(|(_, end)| Lexeme { class: ClassId(0), start, end }),
        })
    }

    /// Finds the longest match at the start of the rest.
    pub(crate) fn attempt(
        &mut self,
        lexer: Lexer<'_>,
        codes: Codes<'_>,
        budget: &mut Budget,
    ) -> Result<Attempt, Limit> {
        let start = self.rest.start;
        let mut run =
            Attempt { outcome: Outcome::None, end: start, reach: start, state: Lexer::START };
        if let Some(notes) = self.notes.as_mut().filter(|_| start >= self.horizon) {
            notes.visited.clear();
        }
        loop {
            let next = lexer.class_at(codes, run.reach);
            match lexer.outcome(run.state, next.map(|next| next.0)) {
                Outcome::None => {}
                outcome => (run.outcome, run.end) = (outcome, run.reach),
            }
            let Some((class, reach)) = next.filter(|_| run.reach < self.rest.end) else { break };
            let Some(state) = lexer.next(run.state, class) else { break };
            if start < self.horizon && reach / STRIDE > run.reach / STRIDE {
                // An earlier attempt that came here found no match beyond this one's start.
                let visited = &mut self.notes.get_or_insert_default().visited;
                let ([low, high], known) = (halves((reach / STRIDE) as u64), visited.len());
                visited.insert([state, low, high], (), budget)?;
                if visited.len() == known {
                    break;
                }
            }
            (run.state, run.reach) = (state, reach);
            if let Some(bytes) = codes.bytes().filter(|_| start >= self.horizon)
                && state >= lexer.0.lexer_first_run
                && !lexer.looks_ahead(state)
            {
                run.reach = lexer.skip_run(state, &bytes[..self.rest.end], reach);
            }
        }
        if run.reach - run.end >= STRIDE {
            self.horizon = self.horizon.max(run.reach);
        }
        budget.spend_linear(4 * (run.reach - start))?;
        Ok(run)
    }

    /// How much the user's function adds to a token, if its answer is a valid one.
    fn extension(
        &mut self,
        extenders: Extenders,
        number: usize,
        codes: Codes<'_>,
        Range { start, end }: Range<usize>,
        budget: &mut Budget,
    ) -> Result<Option<usize>, Limit> {
        Ok(match (extenders, codes) {
            (Extenders::Text(functions), Codes::Text(text)) => {
                let rest = &text[end..];
                functions[number](&text[start..end], rest).filter(|&n| rest.is_char_boundary(n))
            }
            (Extenders::Bytes(functions), Codes::Bytes(bytes)) => {
                let rest = &bytes[end..];
                functions[number](&bytes[start..end], rest).filter(|&n| n <= rest.len())
            }
            (Extenders::Text(functions), Codes::Chars(characters)) => {
                let spelled = &mut self.notes.get_or_insert_default().spelled;
                if spelled.is_none() {
                    budget.charge(characters[end..].iter().map(|c| c.len_utf8()).sum())?;
                }
                let spell = || Spelled(String::from_iter(&characters[end..]), (end, 0));
                let rest = spelled.get_or_insert_with(spell).from(end);
                let more = functions[number](&String::from_iter(&characters[start..end]), rest);
                more.and_then(|more| Some(rest.get(..more)?.chars().count()))
            }
            _ => None,
        })
    }
}

/// The end of a slice of characters as text, for the user's functions, and an index with its
/// offset in that.
#[derive(Clone)]
struct Spelled(String, (usize, usize));

impl Spelled {
    /// No call has a lower index than the one before.
    fn from(&mut self, index: usize) -> &str {
        let Self(text, (known, offset)) = self;
        *offset += text[*offset..].chars().take(index - *known).map(char::len_utf8).sum::<usize>();
        *known = index;
        &text[*offset..]
    }
}

/// The hot loop. It stops before the first token that needs more than to read on until the
/// automaton stops: one that must fall back, or that the user's function extends.
fn read_plain(lexer: Lexer<'_>, codes: Codes<'_>, offset: &mut usize, out: &mut [Lexeme]) -> usize {
    let Some(bytes) = codes.bytes() else { return 0 };
    let (rows, first_run) = (lexer.0.lexer_rows, lexer.0.lexer_first_run);
    let columns: &[u32; 256] = lexer.0.lexer_columns.first_chunk().expect("one for each byte");
    let (mut start, mut count) = (*offset, 0);
    while count < out.len() {
        let (mut state, mut end) = (Lexer::START, start);
        let cell = loop {
            let Some(&byte) = bytes.get(end) else {
                break rows[to_usize(state + Column::End as u32)];
            };
            let mut cell = rows[to_usize(state) + to_usize(columns[usize::from(byte)])];
            if cell < first_run {
                (state, end) = (cell, end + 1);
                continue;
            }
            if cell == Outcome::DECODE {
                cell = decode(lexer, state, codes, end);
            }
            if cell >= Outcome::FIRST_CELL {
                break cell;
            }
            state = cell;
            end = if state < first_run { end + 1 } else { lexer.skip_run(state, bytes, end + 1) };
        };
        match Outcome::decode(cell) {
            Outcome::Token(class) => {
                out[count] = Lexeme { class, start, end };
                count += 1;
            }
            Outcome::Skip(_) => {}
            Outcome::None | Outcome::Then(_) => break,
        }
        start = end;
    }
    *offset = start;
    count
}

/// The cell for the character at an offset.
#[inline(never)]
fn decode(lexer: Lexer<'_>, state: State, codes: Codes<'_>, offset: usize) -> u32 {
    let class = lexer.class_at(codes, offset).map(|(class, _)| class);
    lexer.0.lexer_rows[to_usize(state + lexer.column(class))]
}

//! Cuts text into tokens by the longest match, which is also called maximal munch.
//!
//! The macro builds one DFA for all tokens. An *attempt* runs that DFA from the start of a token
//! until it has no transition, and then *falls back* to the last place where a token matched. With
//! the tokens `Int` (digits), `Float` (digits, a dot, digits) and `".."`, the text `1..2` takes
//! three attempts:
//!
//! ```text
//! start   reads   longest match
//! 0       1.      Int    0..1      no Float follows, so the attempt falls back by one character
//! 1       ..      ".."   1..3
//! 3       2       Int    3..4
//! ```
//!
//! Most tokens end right where the DFA stops. [`read_plain`] is the fast loop for those, and
//! [`Lexing::attempt`] handles every case.
//!
//! Falling back can take quadratic time: with the tokens `'a'` and `'a'* 'b'`, every attempt on
//! `aaaa…` reads to the end. So once an attempt has fallen back a long way, later attempts record
//! their states, and stop when they reach a place in a state that an earlier one had there. This
//! follows Reps, "Maximal-munch tokenization in linear time" (TOPLAS 1998).

use alloc::boxed::Box;
use alloc::string::String;
use core::mem;
use core::ops::Range;

use super::needs::Needs;
use super::runs::end_of_run;
use crate::recognize::input::classes::class_of_code;
use crate::recognize::input::scanned::Scanned;
use crate::support::budget::Budget;
use crate::support::codes::Codes;
use crate::support::int::{halves, to_usize};
use crate::support::limits::Limit;
use crate::support::map::Map;
use crate::tables::{ClassId, Column, Extenders, HookMemory, Hooks, OpenMode, Outcome, Tables};

/// Attempts record their states only once in this many offsets, which saves memory. Falling back by
/// less than this is cheap, and does not start the recording.
pub(super) const STRIDE: usize = 32;

/// The steps charged for each offset that [`Lexing::attempt`] passes. The fast loop is charged one.
const ATTEMPT_STEPS: usize = 4;

/// A state of the lexer's DFA, given as the index in `Tables::lexer_rows` where its row begins.
pub(crate) type State = u32;

/// A view of the tables as the lexer's DFA, which reads the classes of characters or bytes.
#[derive(Clone, Copy)]
pub(crate) struct Lexer<'t> {
    tables: &'t Tables<'t>,
    hooks: Hooks,
}

impl<'t> Lexer<'t> {
    /// The start state of the default mode.
    pub(crate) const START: State = 0;

    #[inline(always)]
    pub(crate) fn new(tables: &'t Tables<'t>) -> Self {
        Self { tables, hooks: tables.lexer_hooks }
    }

    /// Returns the same lexer. If `needs` is a constant that says it has no hooks, the optimiser
    /// leaves out the calls to them.
    #[inline(always)]
    pub(crate) fn with_needs(self, needs: Needs) -> Self {
        Self { hooks: self.hooks.filter(|_| needs.lexer_hooks), ..self }
    }

    /// Returns the tables that hold the DFA.
    #[inline(always)]
    pub(crate) fn tables(self) -> &'t Tables<'t> {
        self.tables
    }

    /// Returns the index within a row of the cell for `class`, or for the end of the input if that
    /// is `None`.
    #[cfg_attr(not(debug_assertions), inline)]
    fn column(self, class: Option<ClassId>) -> u32 {
        class.map_or(Column::End as u32, |class| Column::FirstClass as u32 + class.0)
    }

    /// Returns the state after a character of this class, or `None` if no token goes on with it.
    #[cfg_attr(not(debug_assertions), inline)]
    pub(crate) fn next(self, state: State, class: ClassId) -> Option<State> {
        let cell = self.tables().lexer_rows[to_usize(state + self.column(Some(class)))];
        (cell < Outcome::FIRST_CELL).then_some(cell)
    }

    /// Returns what the text that led to `state` matches. A token with `!x` depends on what follows
    /// it, so `following` is the class of the next character, or `None` at the end of the input.
    #[cfg_attr(not(debug_assertions), inline)]
    pub(crate) fn outcome(self, state: State, following: Option<ClassId>) -> Outcome {
        Outcome::decode(match self.tables().lexer_rows[to_usize(state + Column::Outcome as u32)] {
            // A cell that is no outcome points to a row with an outcome for each next character.
            row @ ..Outcome::FIRST_CELL => {
                self.tables().lexer_rows[to_usize(row + self.column(following))]
            }
            cell => cell,
        })
    }

    /// Returns every match that is possible in `state` or in a state that it leads to. If the
    /// compiler left that list out, this returns the start state's, which has every match.
    pub(crate) fn outcomes_ahead(self, state: State) -> impl Iterator<Item = Outcome> + Clone {
        let lists = self.tables().outcomes_ahead;
        let mut cells = lists.get(state / self.tables().lexer_width);
        if cells.is_empty() {
            cells = lists.get(Self::START);
        }
        cells.iter().copied().map(Outcome::decode)
    }

    /// Returns whether the compiler left out the list for `state`, as it may in a huge lexer.
    pub(crate) fn omits_outcomes_ahead(self, state: State) -> bool {
        self.tables().outcomes_ahead.get(state / self.tables().lexer_width).is_empty()
    }

    /// Returns whether `state` has a match that does not depend on the next character.
    pub(crate) fn always_matches(self, state: State) -> bool {
        !self.looks_ahead(state) && self.outcome(state, None) != Outcome::None
    }

    /// Returns whether the outcome of `state` depends on the next character.
    #[cfg_attr(not(debug_assertions), inline)]
    fn looks_ahead(self, state: State) -> bool {
        self.tables().lexer_rows[to_usize(state + Column::Outcome as u32)] < Outcome::FIRST_CELL
    }

    /// Returns whether a token ends in `state` whatever follows: it matches, and cannot grow.
    pub(crate) fn is_settled(self, state: State) -> bool {
        let mut classes = (0..self.tables().lexer_width - Column::FirstClass as u32).map(ClassId);
        self.always_matches(state) && classes.all(|class| self.next(state, class).is_none())
    }

    /// Returns the offset of the first byte from `offset` on that does not lead `state` back to
    /// itself. The state must be `Tables::lexer_first_run` or a later one.
    #[inline(always)]
    fn skip_run(self, state: State, bytes: &[u8], offset: usize) -> usize {
        let run = self.tables().lexer_rows[to_usize(state + Column::Run as u32)];
        end_of_run(bytes, offset, &self.tables().lexer_run_stops.as_chunks().0[to_usize(run)])
    }

    /// Returns the class of the character or byte at `offset` and the offset after it, or `None` at
    /// the end of the input.
    #[inline]
    pub(crate) fn class_at(self, codes: Codes<'_>, offset: usize) -> Option<(ClassId, usize)> {
        codes.at(offset).map(|(code, after)| (class_of_code(self.tables(), code), after))
    }
}

/// The result of running the DFA from the start of a token for as long as it can go.
#[derive(Clone, Copy)]
pub(crate) struct Attempt {
    /// The longest match, or `Outcome::None` if nothing matched.
    pub(crate) outcome: Outcome,
    /// The offset at which the longest match ends.
    pub(crate) end: usize,
    /// The offset up to which the DFA read, which may be beyond `end`.
    pub(crate) reach: usize,
    /// The state of the DFA at `reach`.
    pub(crate) state: State,
}

/// The result of reading one token or skipped text.
pub(crate) struct Piece {
    /// A token, skipped text, or `Outcome::None` if neither begins here.
    pub(crate) outcome: Outcome,
    pub(crate) attempt: Attempt,
}

/// The lexer's progress through one stretch of text.
#[derive(Clone, Default)]
pub(crate) struct Lexing {
    /// The offsets that are still to be read. The range must end where a token or the input ends.
    pub(crate) rest: Range<usize>,
    /// The furthest offset from which an attempt has fallen back by `STRIDE` or more. Attempts that
    /// start before this offset record their states.
    horizon: usize,
    /// The start state of the current mode.
    pub(super) start_state: State,
    memo: Option<Box<Memo>>,
    open: HookMemory,
}

/// The working memory that few inputs need, which is allocated on first use.
#[derive(Clone, Default)]
struct Memo {
    /// The places that attempts have passed. A key is a state, and then the two halves of the
    /// offset divided by `STRIDE`.
    visited: Map<3, ()>,
    as_text: Option<CharsAsText>,
}

impl Lexing {
    #[cfg_attr(not(debug_assertions), inline)]
    pub(crate) fn new(rest: Range<usize>) -> Self {
        Self { rest, ..Self::default() }
    }

    /// Begins with this stack of modes.
    pub(crate) fn in_modes(lexer: Lexer<'_>, rest: Range<usize>, modes: &[OpenMode]) -> Self {
        let mut lexing = Self { rest, start_state: lexer.start_in(modes), ..Self::default() };
        if !modes.is_empty() {
            lexing.open.get_or_insert_default().modes = modes.to_vec();
        }
        lexing
    }

    /// Returns the stack of modes, with the current one last.
    pub(crate) fn modes(&self) -> &[OpenMode] {
        self.open.as_ref().map_or(&[], |open| &open.modes)
    }

    /// Returns the outcome of a `Nested` in the last attempt that went too deep for the DFA and is
    /// still open where the text ends, or `Outcome::None`.
    pub(crate) fn unclosed(&self) -> Outcome {
        self.open.as_ref().map_or(Outcome::None, |open| open.nesting.last_unclosed)
    }

    /// Writes tokens to `out` until it is full or the input ends, and returns their number.
    #[cfg_attr(not(debug_assertions), inline)]
    pub(crate) fn fill(
        &mut self,
        lexer: Lexer<'_>,
        codes: Codes<'_>,
        out: &mut [Scanned],
        budget: &mut Budget,
    ) -> Result<usize, Limit> {
        let mut count = 0;
        while count < out.len() && !self.rest.is_empty() {
            let from = self.rest.start;
            if from >= self.horizon {
                count += read_plain(
                    lexer,
                    self.start_state,
                    codes,
                    &mut self.rest.start,
                    &mut out[count..],
                );
                budget.spend_linear(self.rest.start - from)?;
            }
            if count < out.len()
                && !self.rest.is_empty()
                && let Some(scanned) = self.read_one(lexer, codes, budget)?
            {
                out[count] = scanned;
                count += 1;
            }
        }
        Ok(count)
    }

    /// Reads one token, and returns it unless it belongs to a skipped rule.
    ///
    /// If no token matches, the result is the first character with class 0, which stands for text
    /// that is no token. The rest of the text is then dropped.
    #[cfg_attr(not(debug_assertions), inline)]
    pub(crate) fn read_one(
        &mut self,
        lexer: Lexer<'_>,
        codes: Codes<'_>,
        budget: &mut Budget,
    ) -> Result<Option<Scanned>, Limit> {
        let start = self.rest.start;
        Ok(match self.read_piece(lexer, codes, budget)?.outcome {
            Outcome::Token(class) => Some(Scanned { class, start, end: self.rest.start }),
            Outcome::Skip(_) => None,
            _ => {
                self.rest.start = self.rest.end;
                codes.at(start).map(|(_, end)| Scanned { class: ClassId(0), start, end })
            }
        })
    }

    /// Reads one token or skipped text, and moves past it. If neither begins here, it stays.
    #[cfg_attr(not(debug_assertions), inline)]
    pub(crate) fn read_piece(
        &mut self,
        lexer: Lexer<'_>,
        codes: Codes<'_>,
        budget: &mut Budget,
    ) -> Result<Piece, Limit> {
        let start = self.rest.start;
        let attempt = self.attempt(lexer, codes, budget)?;
        let Attempt { mut outcome, mut end, .. } = attempt;
        if let Outcome::Then(number) = outcome {
            let more = self.extension(
                lexer.tables().extenders,
                to_usize(number),
                codes,
                start..end,
                budget,
            )?;
            outcome = more.map_or(Outcome::None, |_| lexer.tables().finished(outcome));
            end += more.unwrap_or(0);
        }
        if outcome != Outcome::None {
            self.pass(lexer, outcome, end, budget)?;
        }
        Ok(Piece { outcome, attempt })
    }

    /// Moves past a token or skipped text that ends at `end`, and changes the mode if it asks to.
    #[cfg_attr(not(debug_assertions), inline)]
    pub(super) fn pass(
        &mut self,
        lexer: Lexer<'_>,
        outcome: Outcome,
        end: usize,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let token = mem::replace(&mut self.rest.start, end)..end;
        if let Some(hooks) = lexer.hooks {
            self.start_state =
                (hooks.switch_mode)(lexer.tables(), &mut self.open, outcome, token, budget)?;
        }
        Ok(())
    }

    /// Finds the longest match at the start of `rest`, without moving past it.
    #[cfg_attr(not(debug_assertions), inline)]
    pub(crate) fn attempt(
        &mut self,
        lexer: Lexer<'_>,
        codes: Codes<'_>,
        budget: &mut Budget,
    ) -> Result<Attempt, Limit> {
        let start = self.rest.start;
        let mut attempt =
            Attempt { outcome: Outcome::None, end: start, reach: start, state: self.start_state };
        if start >= self.horizon
            && let Some(memo) = &mut self.memo
        {
            memo.visited.clear();
        }
        loop {
            let next = lexer.class_at(codes, attempt.reach);
            match lexer.outcome(attempt.state, next.map(|(class, _)| class)) {
                Outcome::None => {}
                Outcome::Trap(trap) => {
                    let Some(hooks) = lexer.hooks else { break };
                    let rest = attempt.reach..self.rest.end;
                    let after = (hooks.enter_trap)(
                        lexer.tables(),
                        &mut self.open,
                        trap,
                        codes,
                        rest,
                        budget,
                    )?;
                    let Some(state) = after else { break };
                    attempt.state = state;
                    continue;
                }
                outcome => (attempt.outcome, attempt.end) = (outcome, attempt.reach),
            }
            let Some((class, reach)) = next.filter(|_| attempt.reach < self.rest.end) else {
                break;
            };
            let Some(state) = lexer.next(attempt.state, class) else { break };
            if start < self.horizon && reach / STRIDE > attempt.reach / STRIDE {
                // If an earlier attempt was here in the same state, it found no match further on,
                // and neither can this one.
                let visited = &mut self.memo.get_or_insert_default().visited;
                let [low, high] = halves((reach / STRIDE) as u64);
                let known = visited.len();
                visited.insert([state, low, high], (), budget)?;
                if visited.len() == known {
                    break;
                }
            }
            (attempt.state, attempt.reach) = (state, reach);
            if let Some(bytes) = codes.bytes().filter(|_| start >= self.horizon)
                && state >= lexer.tables().lexer_first_run
                && !lexer.looks_ahead(state)
            {
                attempt.reach = lexer.skip_run(state, &bytes[..self.rest.end], reach);
            }
        }
        if attempt.reach - attempt.end >= STRIDE {
            self.horizon = self.horizon.max(attempt.reach);
        }
        if let Some(hooks) = lexer.hooks {
            (attempt.outcome, attempt.end) = (hooks.prefer_deep_match)(
                lexer.tables(),
                &mut self.open,
                attempt.outcome,
                attempt.end,
            );
        }
        budget.spend_linear(ATTEMPT_STEPS * (attempt.reach - start))?;
        Ok(attempt)
    }

    /// Calls the user's `#[token(then = ..)]` function with this number, for a token whose
    /// beginning has matched at `token`. Returns how many offsets the function adds to the token,
    /// or `None` if it refuses or its answer is no boundary in the rest of the input.
    #[cfg_attr(not(debug_assertions), inline)]
    fn extension(
        &mut self,
        extenders: Extenders,
        number: usize,
        codes: Codes<'_>,
        token: Range<usize>,
        budget: &mut Budget,
    ) -> Result<Option<usize>, Limit> {
        let Range { start, end } = token;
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
                let as_text = &mut self.memo.get_or_insert_default().as_text;
                if as_text.is_none() {
                    budget.charge(characters[end..].iter().map(|c| c.len_utf8()).sum())?;
                }
                let convert = || CharsAsText {
                    text: String::from_iter(&characters[end..]),
                    index: end,
                    offset: 0,
                };
                let rest = as_text.get_or_insert_with(convert).rest_from(end);
                let more = functions[number](&String::from_iter(&characters[start..end]), rest);
                more.and_then(|more| Some(rest.get(..more)?.chars().count()))
            }
            _ => None,
        })
    }
}

/// A copy of a `[char]` input as text, since the user's `then` functions take a `str`. It is made
/// once, as a copy for each token would take quadratic time.
#[derive(Clone)]
struct CharsAsText {
    /// The input from the end of the first extended token on.
    text: String,
    /// The index in the slice that was last asked for.
    index: usize,
    /// The offset in `text` of the character at `index`.
    offset: usize,
}

impl CharsAsText {
    /// Returns the text from the character at `index` on. The index must never decrease.
    #[cfg_attr(not(debug_assertions), inline)]
    fn rest_from(&mut self, index: usize) -> &str {
        for character in self.text[self.offset..].chars().take(index - self.index) {
            self.offset += character.len_utf8();
        }
        self.index = index;
        &self.text[self.offset..]
    }
}

/// Writes tokens from `offset` on to `out`, moves `offset` past them, and returns their number.
///
/// This is the lexer's hot loop. It takes only tokens that end right where the DFA stops, and
/// returns before one that must fall back, that a `then` function extends, that changes the mode or
/// that nests deeply. It reads nothing from a `[char]`.
#[cfg_attr(not(debug_assertions), inline)]
fn read_plain(
    lexer: Lexer<'_>,
    start_state: State,
    codes: Codes<'_>,
    offset: &mut usize,
    out: &mut [Scanned],
) -> usize {
    let Some(bytes) = codes.bytes() else { return 0 };
    let rows = lexer.tables().lexer_rows;
    let first_run = lexer.tables().lexer_first_run;
    let columns: &[u32; 256] =
        lexer.tables().lexer_columns.first_chunk().expect("one for each byte");
    let mut start = *offset;
    let mut count = 0;
    while count < out.len() {
        let mut state = start_state;
        let mut end = start;
        // A cell is a plain state, a state with a run, or an outcome, in ascending order of value.
        let cell = loop {
            let Some(&byte) = bytes.get(end) else {
                break rows[to_usize(state + Column::End as u32)];
            };
            let mut cell = rows[to_usize(state) + to_usize(columns[usize::from(byte)])];
            if cell < first_run {
                state = cell;
                end += 1;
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
                out[count] = Scanned { class, start, end };
                count += 1;
            }
            Outcome::Skip(_) => {}
            Outcome::None | Outcome::Then(_) | Outcome::Trap(_) => break,
        }
        start = end;
    }
    *offset = start;
    count
}

/// Returns the cell of `state` for the character at `offset`, which is beyond ASCII.
#[cold]
#[cfg_attr(not(debug_assertions), inline)]
fn decode(lexer: Lexer<'_>, state: State, codes: Codes<'_>, offset: usize) -> u32 {
    let class = lexer.class_at(codes, offset).map(|(class, _)| class);
    lexer.tables().lexer_rows[to_usize(state + lexer.column(class))]
}

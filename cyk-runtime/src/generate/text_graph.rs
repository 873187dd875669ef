//! Builds a graph whose paths are the texts that the lexer takes, each cut into its tokens.
//!
//! A token ends where the lexer finds no longer match, which may depend on text far ahead. So a
//! node is a state of the lexer together with its *rivals*: the states of the attempts that began
//! at earlier tokens and are still reading. No rival may ever match, since the lexer would prefer
//! that longer token. The construction is our own, and resembles the subset construction.
//!
//! With the tokens `.` and `...`, this is the path that reads each dot as a token of its own:
//!
//! ```text
//! text   state     rivals
//! .      after .   none
//! ..     after .   after ..
//! ...    There is no such edge, because the rival would match `...`.
//! ```
//!
//! A node also has the lexer's current mode, and an edge that ends a token says what that does to
//! the modes beneath. The graph leaves out the tokens that need a `then` function, and all text in
//! which some `Nested` is too deep for the lexer's DFA.

use alloc::vec::Vec;

use super::interner::Interner;
use super::letters::{Code, Letters};
use super::ordering::sort;
use super::stack_moves::{ModeChanges, StackMove};
use crate::recognize::lexer::{Lexer, State};
use crate::support::budget::Budget;
use crate::support::cost;
use crate::support::int::to_u32;
use crate::support::limits::Limit;
use crate::tables::{ClassId, Outcome};

/// Skipped text is treated as a token of this class, which no real token has.
pub(super) const SKIP: ClassId = ClassId(0);

/// An edge reads one character.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    /// The class of the character.
    pub(super) class: ClassId,
    /// The most readable character of that class.
    pub(super) code: Code,
    /// The token that ends just before the character. It is `None` if the character continues the
    /// current token.
    pub(super) ended_token: Option<ClassId>,
    /// What the end of that token does to the stack of modes.
    pub(super) stack_move: StackMove,
    pub(super) to: u32,
}

/// A state of the lexer with a set of rivals. The first nodes are for the empty text in each mode,
/// and behave as if skipped text had just ended.
#[derive(Clone)]
pub(super) struct Node {
    /// The edges with the most readable characters come first.
    pub(super) edges: Vec<Edge>,
    /// The last token of a text that ends at this node. It is `None` if no text can end here.
    pub(super) final_token: Option<ClassId>,
    /// The moves that such a last token can make.
    pub(super) final_moves: Vec<StackMove>,
    pub(super) state: State,
    pub(super) mode: u32,
    pub(super) has_rivals: bool,
}

/// Returns the class of a token, or [`SKIP`] for skipped text.
pub(super) fn token_class(outcome: Outcome) -> Option<ClassId> {
    match outcome {
        Outcome::Token(class) => Some(class),
        Outcome::Skip(_) => Some(SKIP),
        _ => None,
    }
}

/// Builds every node that some text reaches.
pub(super) fn build_graph(
    characters: &Letters<'_>,
    budget: &mut Budget,
) -> Result<Vec<Node>, Limit> {
    let lexer = Lexer::new(characters.tables());
    let alphabet = readable_alphabet(characters);
    let changes = ModeChanges::of(characters.tables());
    // A node's key is its rivals, ascending, then its state, and then its mode. The nodes for the
    // empty text have only a mode.
    let mut keys = Interner::default();
    for mode in 0..characters.tables().mode_count() {
        keys.number(&[mode], budget)?;
    }
    let mut nodes = Vec::new();
    let mut next_key = Vec::new();
    while let Some(mut key) = keys.lists.get(nodes.len()).cloned() {
        let mode = key.pop().unwrap_or_default();
        let state = key.last().copied();
        let rivals = &key[..key.len().saturating_sub(1)];
        // These closures take the class of the next character, or `None` for the end of the text.
        let rival_matches =
            |next| rivals.iter().any(|&rival| lexer.outcome(rival, next) != Outcome::None);
        let outcome_before = |next| state.map_or(Outcome::None, |state| lexer.outcome(state, next));
        let token_before =
            |next| if state.is_some() { token_class(outcome_before(next)) } else { Some(SKIP) };
        let mut edges = Vec::new();
        for &((_, code), class) in &alphabet {
            if rival_matches(Some(class)) {
                continue;
            }
            budget.spend(cost::QUEUE * (1 + key.len()))?;
            // The character may continue the current token.
            let continued = state.and_then(|state| lexer.next(state, class));
            if let Some(to) = continued
                && write_next_key(lexer, rivals, class, None, to, &mut next_key)
            {
                next_key.push(mode);
                let to = keys.number(&next_key, budget)?;
                edges.push(Edge {
                    class,
                    code,
                    ended_token: None,
                    stack_move: StackMove::Keep,
                    to,
                });
            }
            // It may also begin a new token. The attempt that continues is then a rival.
            let ended_token = token_before(Some(class));
            if ended_token.is_none() {
                continue;
            }
            for (stack_move, next_mode) in changes.after(outcome_before(Some(class)), mode) {
                if let Some(to) = lexer.next(lexer.start_of(next_mode), class)
                    && write_next_key(lexer, rivals, class, continued, to, &mut next_key)
                {
                    next_key.push(next_mode);
                    let to = keys.number(&next_key, budget)?;
                    edges.push(Edge { class, code, ended_token, stack_move, to });
                }
            }
        }
        let final_moves = changes.after(outcome_before(None), mode);
        budget.charge(edges.capacity() * size_of::<Edge>())?;
        let node = Node {
            edges,
            final_token: if rival_matches(None) { None } else { token_before(None) },
            final_moves: final_moves.iter().map(|&(stack_move, _)| stack_move).collect(),
            state: state.unwrap_or(lexer.start_of(mode)),
            mode,
            has_rivals: !rivals.is_empty(),
        };
        budget.push(&mut nodes, node)?;
    }
    Ok(nodes)
}

/// Returns `((rank, code), class)` for each class of characters, the most readable first. The rank
/// and the code are those of the class's [`Letters::simplest`] member.
fn readable_alphabet(characters: &Letters<'_>) -> Vec<((usize, Code), ClassId)> {
    let mut alphabet = Vec::new();
    for (class, ranges) in characters.by_class().iter().enumerate() {
        if !ranges.is_empty() {
            alphabet.push((characters.simplest(ranges), ClassId(to_u32(class))));
        }
    }
    sort(&mut alphabet);
    alphabet
}

/// Writes the key, but for the mode, of the node that a character of `class` leads to, where the
/// lexer is in `state`.
/// Returns false if there is no such node, because a rival matches or would match whenever the
/// current token does.
fn write_next_key(
    lexer: Lexer<'_>,
    rivals: &[State],
    class: ClassId,
    new_rival: Option<State>,
    state: State,
    key: &mut Vec<u32>,
) -> bool {
    key.clear();
    for &rival in rivals {
        if let Some(next) = lexer.next(rival, class) {
            key.push(next);
        }
    }
    if let Some(rival) = new_rival {
        key.push(rival);
    }
    if key.iter().any(|&rival| rival == state || lexer.always_matches(rival)) {
        return false;
    }
    sort(key);
    key.dedup();
    key.push(state);
    true
}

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
//! The graph leaves out the tokens that need a `then` function.

use alloc::vec::Vec;

use super::interner::Interner;
use super::letters::{Code, Letters};
use super::ordering::sort;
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
    pub(super) to: u32,
}

/// A state of the lexer with a set of rivals. Node 0 is for the empty text, and behaves as if
/// skipped text had just ended.
#[derive(Clone)]
pub(super) struct Node {
    /// The edges with the most readable characters come first.
    pub(super) edges: Vec<Edge>,
    /// The last token of a text that ends at this node. It is `None` if no text can end here.
    pub(super) final_token: Option<ClassId>,
    pub(super) state: State,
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
    let lexer = Lexer(characters.tables());
    let alphabet = readable_alphabet(characters);
    // A node's key is its rivals, ascending, and then its state. Node 0 has the empty key.
    let mut keys = Interner::default();
    keys.number(&[], budget)?;
    let mut nodes = Vec::new();
    let mut next_key = Vec::new();
    while let Some(key) = keys.lists.get(nodes.len()).cloned() {
        let state = key.last().copied();
        let rivals = &key[..key.len().saturating_sub(1)];
        // Both closures take the class of the next character, or `None` for the end of the text.
        let rival_matches =
            |next| rivals.iter().any(|&rival| lexer.outcome(rival, next) != Outcome::None);
        let token_before = |next| match state {
            Some(state) => token_class(lexer.outcome(state, next)),
            None => Some(SKIP),
        };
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
                let to = keys.number(&next_key, budget)?;
                edges.push(Edge { class, code, ended_token: None, to });
            }
            // It may also begin a new token. The attempt that continues is then a rival.
            let ended_token = token_before(Some(class));
            if ended_token.is_some()
                && let Some(to) = lexer.next(Lexer::START, class)
                && write_next_key(lexer, rivals, class, continued, to, &mut next_key)
            {
                edges.push(Edge { class, code, ended_token, to: keys.number(&next_key, budget)? });
            }
        }
        budget.charge(edges.capacity() * size_of::<Edge>())?;
        let node = Node {
            edges,
            final_token: if rival_matches(None) { None } else { token_before(None) },
            state: state.unwrap_or(Lexer::START),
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

/// Writes the key of the node that a character of `class` leads to, where the lexer is in `state`.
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

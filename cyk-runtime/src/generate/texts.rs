//! Spells tokens as text that the lexer reads back as just those tokens.
//!
//! A token ends where the lexer finds no longer match, which may depend on text far ahead: with
//! the tokens `.` and `...`, a dot can be followed by one more but not by two. So a node of this
//! graph is a state of the lexer together with its *rivals*: the states of the attempts that began
//! at earlier tokens and are still reading. No rival may ever match. The paths through the graph
//! are then exactly the texts that the lexer takes, less those with a token that needs `then`.

use alloc::vec;
use alloc::vec::Vec;

use super::interner::Interner;
use super::letters::{Code, Letters};
use super::ordering::{Queue, sort};
use crate::recognize::lexer::{Lexer, State};
use crate::support::budget::Budget;
use crate::support::cost;
use crate::support::int::{to_u32, to_usize};
use crate::support::limits::{Limit, Limits};
use crate::support::map::Map;
use crate::tables::{ClassId, Outcome};

/// Stands for any skipped text. No token has this class.
pub(super) const SKIP: ClassId = ClassId(0);

/// Reading one character.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) class: ClassId,
    /// The simplest of that class.
    code: Code,
    /// The token or skip that ends before the character, unless the character belongs to it.
    pub(super) ends: Option<ClassId>,
    pub(super) to: u32,
}

#[derive(Clone)]
pub(super) struct Node {
    /// The readable characters first.
    pub(super) edges: Vec<Edge>,
    /// The token or skip that ends here if the text does.
    pub(super) ends: Option<ClassId>,
    state: State,
    has_rivals: bool,
}

#[derive(Clone)]
pub(crate) struct Texts<'t> {
    pub(super) characters: Letters<'t>,
    /// The first is for the empty text, which is as if a skip had just ended.
    pub(super) nodes: Vec<Node>,
    /// By state of the lexer: the tokens and the skip that it may yet become, ascending.
    ahead: Vec<Vec<ClassId>>,
    /// By class: a simple text, if the token or the skip can stand alone.
    simplest: Vec<Vec<Code>>,
}

fn class_of(outcome: Outcome) -> Option<ClassId> {
    match outcome {
        Outcome::Token(class) => Some(class),
        Outcome::Skip(_) => Some(SKIP),
        _ => None,
    }
}

impl<'t> Texts<'t> {
    pub(crate) fn new(characters: Letters<'t>, budget: &mut Budget) -> Result<Self, Limit> {
        let tables = characters.tables();
        let ahead = (0..tables.outcomes_ahead.len()).map(|row| {
            if Lexer(tables).omits_outcomes_ahead(row * tables.lexer_width) {
                return Vec::new();
            }
            let outcomes = Lexer(tables).outcomes_ahead(row * tables.lexer_width);
            let mut classes: Vec<ClassId> = outcomes.filter_map(class_of).collect();
            sort(&mut classes);
            classes
        });
        let nodes = explore(&characters, budget)?;
        let mut this = Self { characters, nodes, ahead: ahead.collect(), simplest: Vec::new() };
        let alone = |class| this.spell_as(&[class], &[&[]]).unwrap_or_default();
        this.simplest = tables.classes().map(alone).collect();
        Ok(this)
    }

    pub(super) fn ahead(&self, node: u32) -> &[ClassId] {
        let tables = self.characters.tables();
        let state = self.nodes[to_usize(node)].state;
        // The states whose lists were omitted share that of the start state, which has everything.
        let is_omitted = Lexer(tables).omits_outcomes_ahead(state);
        let row = if is_omitted { Lexer::START } else { state / tables.lexer_width };
        &self.ahead[to_usize(row)]
    }

    pub(super) fn simplest(&self, token: ClassId) -> &[Code] {
        &self.simplest[token.index()]
    }

    /// The simplest text for each token, with a skip between those that would join. It is `None`
    /// if no text at all reads as these tokens.
    pub(super) fn spell(&self, tokens: &[ClassId]) -> Option<Vec<Code>> {
        self.spell_as(tokens, &Vec::from_iter(tokens.iter().map(|&token| self.simplest(token))))
    }

    /// The same for people to read: with a blank between all tokens, if the grammar skips one.
    pub(crate) fn spell_apart(&self, tokens: &[ClassId]) -> Option<Vec<Code>> {
        let is_blank = |code: Code| char::from_u32(code).is_some_and(char::is_whitespace);
        let has_blank =
            self.characters.are_codes && matches!(*self.simplest(SKIP), [code] if is_blank(code));
        let apart: Vec<ClassId> = tokens.iter().flat_map(|&token| [SKIP, token]).skip(1).collect();
        if has_blank && let Some(text) = self.spell(&apart) {
            return Some(text);
        }
        self.spell(tokens)
    }

    /// As `spell`, where each token begins with its wish if it can.
    ///
    /// This is a search of the graph that goes on from the farthest token reached, and goes back
    /// only if it must.
    pub(super) fn spell_as(&self, tokens: &[ClassId], wishes: &[&[Code]]) -> Option<Vec<Code>> {
        let first = Visit { done: 0, node: 0, reading: SKIPPING, previous: 0, code: 0 };
        let (mut visits, mut seen) = (vec![first], Map::<3, u32>::default());
        let (mut queue, budget) = (Queue::default(), &mut Budget::new(Limits::none()));
        queue.push(0, 0, 0);
        loop {
            let number = queue.pop()?.2 as usize;
            let Visit { done, node, reading, .. } = visits[number];
            let (node, is_token) = (&self.nodes[to_usize(node)], reading != SKIPPING);
            let own = if is_token { tokens[done] } else { SKIP };
            let may_end = !is_token || to_usize(reading) >= wishes[done].len();
            let after = done + usize::from(is_token);
            if may_end && node.ends == Some(own) && after == tokens.len() {
                return Some(text_to(number, &visits));
            }
            for edge in &node.edges {
                let (done, readings) = match edge.ends {
                    None => (done, &[reading][..]),
                    Some(ended) if may_end && ended == own => (after, &[0, SKIPPING, UNWISHED][..]),
                    Some(_) => continue,
                };
                for &reading in readings {
                    let mut next =
                        Visit { done, node: edge.to, reading, previous: number, code: edge.code };
                    if let Some(&code) =
                        wishes.get(done).and_then(|wish| wish.get(to_usize(reading)))
                    {
                        if self.characters.class_of(code) != edge.class {
                            continue;
                        }
                        (next.code, next.reading) = (code, reading + 1);
                    }
                    let aim = if reading == SKIPPING { Some(&SKIP) } else { tokens.get(done) };
                    let (key, new) = ([to_u32(done), edge.to, next.reading], to_u32(visits.len()));
                    if aim.is_some_and(|aim| self.ahead(edge.to).binary_search(aim).is_ok())
                        && *seen.entry(key, new, budget).expect("there is no limit") == new
                    {
                        // A skip is better than a rival: other readers refuse an unclosed `/*`.
                        let dislike = 4 * u32::from(reading == UNWISHED)
                            + 2 * u32::from(self.nodes[to_usize(edge.to)].has_rivals)
                            + u32::from(reading == SKIPPING);
                        queue.push((tokens.len() - done) as u64, dislike, new.into());
                        visits.push(next);
                    }
                }
            }
        }
    }
}

const SKIPPING: u32 = u32::MAX;
const UNWISHED: u32 = u32::MAX - 1;

/// A text that the search has made.
#[derive(Clone, Copy)]
struct Visit {
    /// The tokens that have ended.
    done: usize,
    node: u32,
    /// How much of the next token's wish it has read, or `SKIPPING` or `UNWISHED`.
    reading: u32,
    /// The visit before its last character, and that character.
    previous: usize,
    code: Code,
}

fn text_to(mut number: usize, visits: &[Visit]) -> Vec<Code> {
    let mut text = Vec::new();
    while number > 0 {
        text.push(visits[number].code);
        number = visits[number].previous;
    }
    text.reverse();
    text
}

fn explore(characters: &Letters<'_>, budget: &mut Budget) -> Result<Vec<Node>, Limit> {
    let lexer = Lexer(characters.tables());
    let mut alphabet = Vec::new();
    for (class, runs) in (0..).map(ClassId).zip(characters.by_class()) {
        alphabet.extend((!runs.is_empty()).then(|| (characters.simplest(&runs), class)));
    }
    sort(&mut alphabet);

    // A node's key is its rivals, ascending, and then its state.
    let (mut keys, mut nodes, mut next_key) = (Interner::default(), Vec::new(), Vec::new());
    keys.number(&[], budget)?;
    while let Some(key) = keys.lists.get(nodes.len()).cloned() {
        let (state, rivals) = (key.last().copied(), &key[..key.len().saturating_sub(1)]);
        let is_beaten = |next| rivals.iter().any(|&r| lexer.outcome(r, next) != Outcome::None);
        let ending = |next| state.map_or(Some(SKIP), |state| class_of(lexer.outcome(state, next)));
        let mut edges = Vec::new();
        for &((_, code), class) in alphabet.iter().filter(|letter| !is_beaten(Some(letter.1))) {
            budget.spend(cost::QUEUE * (1 + key.len()))?;
            let (longer, ends) = (state.and_then(|s| lexer.next(s, class)), ending(Some(class)));
            let anew = ends.and_then(|_| lexer.next(Lexer::START, class));
            for (ends, to, rival) in [(None, longer, None), (ends, anew, longer)] {
                let Some(to) = to else { continue };
                next_key.clear();
                next_key.extend(rivals.iter().filter_map(|&r| lexer.next(r, class)).chain(rival));
                if !next_key.iter().any(|&rival| rival == to || lexer.always_matches(rival)) {
                    sort(&mut next_key);
                    next_key.dedup();
                    next_key.push(to);
                    edges.push(Edge { class, code, ends, to: keys.number(&next_key, budget)? });
                }
            }
        }
        budget.charge(edges.capacity() * size_of::<Edge>())?;
        let (ends, has_rivals) = (ending(None).filter(|_| !is_beaten(None)), !rivals.is_empty());
        let state = state.unwrap_or(Lexer::START);
        budget.push(&mut nodes, Node { edges, ends, state, has_rivals })?;
    }
    Ok(nodes)
}

//! Spells tokens as text that the lexer reads back as just those tokens.
//!
//! Writing one token after another is not enough, because neighbours may merge. So this is a
//! best-first search for a path through the graph of [`text_graph`](super::text_graph). Each token
//! has a *preferred text*, which the search follows if it can. The search always goes on from a
//! path that has finished the most tokens, so it backs up only when it is stuck.
//!
//! Suppose that the tokens are `Name -> ['a'..='z']+` and `'+'`, and that blanks are skipped:
//!
//! ```text
//! Name '+' Name   is spelled   a+a
//! Name Name       is spelled   a a   because no edge for `a` ends a name
//! ```

use alloc::vec;
use alloc::vec::Vec;

use super::letters::{Code, Letters};
use super::ordering::{Queue, sort};
use super::text_graph::{Edge, Node, SKIP, build_graph, token_class};
use crate::recognize::lexer::Lexer;
use crate::support::budget::Budget;
use crate::support::int::{to_u32, to_usize};
use crate::support::limits::{Limit, Limits};
use crate::support::map::Map;
use crate::tables::ClassId;

/// The texts that a lexer takes, in a form that can be searched.
#[derive(Clone)]
pub(crate) struct Texts<'t> {
    /// The characters or bytes that texts are made of.
    pub(super) characters: Letters<'t>,
    pub(super) nodes: Vec<Node>,
    /// For each state of the lexer, the tokens that the text so far may yet become, ascending. The
    /// list is empty for a state whose outcomes the compiler left out, as it may in a huge lexer.
    tokens_ahead: Vec<Vec<ClassId>>,
    /// For each class of tokens, a simple text. It is empty if the token cannot stand alone.
    simplest: Vec<Vec<Code>>,
}

impl<'t> Texts<'t> {
    pub(crate) fn new(characters: Letters<'t>, budget: &mut Budget) -> Result<Self, Limit> {
        let tables = characters.tables();
        let nodes = build_graph(&characters, budget)?;
        let mut tokens_ahead = Vec::new();
        for row in 0..tables.outcomes_ahead.len() {
            if Lexer(tables).omits_outcomes_ahead(row * tables.lexer_width) {
                tokens_ahead.push(Vec::new());
                continue;
            }
            let outcomes = Lexer(tables).outcomes_ahead(row * tables.lexer_width);
            let mut tokens: Vec<ClassId> = outcomes.filter_map(token_class).collect();
            sort(&mut tokens);
            tokens_ahead.push(tokens);
        }
        let mut texts = Self { characters, nodes, tokens_ahead, simplest: Vec::new() };
        for class in tables.classes() {
            let alone = texts.spell_preferring(&[class], &[&[]]);
            texts.simplest.push(alone.unwrap_or_default());
        }
        Ok(texts)
    }

    /// Returns the tokens that the unfinished token at a node may yet become, ascending. In a huge
    /// lexer, the list may also have tokens that it cannot become.
    pub(super) fn tokens_ahead(&self, node: u32) -> &[ClassId] {
        let tables = self.characters.tables();
        let state = self.nodes[to_usize(node)].state;
        // A state whose list was left out shares that of the start state, which has every token.
        let is_omitted = Lexer(tables).omits_outcomes_ahead(state);
        let row = if is_omitted { Lexer::START } else { state / tables.lexer_width };
        &self.tokens_ahead[to_usize(row)]
    }

    /// Returns a simple text for a token, or nothing if the token cannot stand alone.
    pub(super) fn simplest(&self, token: ClassId) -> &[Code] {
        &self.simplest[token.index()]
    }

    /// Spells each token as simply as it can, with skipped text between tokens that would merge.
    /// Returns `None` if no text at all reads as these tokens.
    pub(super) fn spell(&self, tokens: &[ClassId]) -> Option<Vec<Code>> {
        let preferred: Vec<&[Code]> = tokens.iter().map(|&token| self.simplest(token)).collect();
        self.spell_preferring(tokens, &preferred)
    }

    /// Spells tokens for people to read, with a blank between every two if the grammar skips one.
    pub(crate) fn spell_apart(&self, tokens: &[ClassId]) -> Option<Vec<Code>> {
        let is_blank = |code: Code| char::from_u32(code).is_some_and(char::is_whitespace);
        if self.characters.are_characters_or_bytes
            && matches!(*self.simplest(SKIP), [code] if is_blank(code))
        {
            let mut apart = Vec::new();
            for &token in tokens {
                if !apart.is_empty() {
                    apart.push(SKIP);
                }
                apart.push(token);
            }
            if let Some(text) = self.spell(&apart) {
                return Some(text);
            }
        }
        self.spell(tokens)
    }

    /// Spells tokens so that each begins with its preferred text, wherever that is possible.
    pub(super) fn spell_preferring(
        &self,
        tokens: &[ClassId],
        preferred: &[&[Code]],
    ) -> Option<Vec<Code>> {
        let empty = Path { finished: 0, node: 0, progress: IN_SKIPPED_TEXT, previous: 0, code: 0 };
        let search = SpellingSearch {
            texts: self,
            tokens,
            preferred,
            paths: vec![empty],
            seen: Map::default(),
            queue: Queue::default(),
            budget: Budget::new(Limits::none()),
        };
        search.find_text()
    }
}

/// The `progress` of a path that is in skipped text which the search put between two tokens.
const IN_SKIPPED_TEXT: u32 = u32::MAX;
/// The `progress` of a path that spells the current token without regard to its preferred text.
const IGNORING_PREFERENCE: u32 = u32::MAX - 1;

/// A path from node 0, which is the beginning of a text.
#[derive(Clone, Copy)]
struct Path {
    /// How many tokens have ended.
    finished: usize,
    /// The node where the path ends.
    node: u32,
    /// How many characters of the current token's preferred text the path has read, or else
    /// [`IN_SKIPPED_TEXT`] or [`IGNORING_PREFERENCE`].
    progress: u32,
    /// The index of the path without the last character.
    previous: usize,
    /// The last character.
    code: Code,
}

/// The search for a text of one sequence of tokens.
struct SpellingSearch<'a> {
    texts: &'a Texts<'a>,
    tokens: &'a [ClassId],
    /// The preferred text of each token.
    preferred: &'a [&'a [Code]],
    /// Every path so far. The first is the empty path.
    paths: Vec<Path>,
    /// Maps `[finished, node, progress]` to the index of the one path that is kept for it.
    seen: Map<3, u32>,
    /// The paths to extend, ordered by the number of tokens left and then by a penalty.
    queue: Queue,
    /// It has no limit, and is here only because the map needs one.
    budget: Budget,
}

impl SpellingSearch<'_> {
    fn find_text(mut self) -> Option<Vec<Code>> {
        self.queue.push(0, 0, 0);
        while let Some((_, _, index)) = self.queue.pop() {
            let index = index as usize;
            let Path { finished, node, progress, .. } = self.paths[index];
            let node = &self.texts.nodes[to_usize(node)];
            let is_in_token = progress != IN_SKIPPED_TEXT;
            let current = if is_in_token { self.tokens[finished] } else { SKIP };
            let may_end = !is_in_token || to_usize(progress) >= self.preferred[finished].len();
            let finished_after = finished + usize::from(is_in_token);
            if may_end && node.final_token == Some(current) && finished_after == self.tokens.len() {
                return Some(self.text_of(index));
            }
            for edge in &node.edges {
                if edge.ended_token.is_none() {
                    self.extend_path(index, edge, finished, progress);
                } else if may_end && edge.ended_token == Some(current) {
                    self.extend_path(index, edge, finished_after, 0);
                    self.extend_path(index, edge, finished_after, IN_SKIPPED_TEXT);
                    self.extend_path(index, edge, finished_after, IGNORING_PREFERENCE);
                }
            }
        }
        None
    }

    /// Queues the path `previous` with one more edge, unless the result is useless or known.
    /// `finished` and `progress` describe the place just before the edge's character.
    fn extend_path(&mut self, previous: usize, edge: &Edge, finished: usize, progress: u32) {
        let mut path = Path { finished, node: edge.to, progress, previous, code: edge.code };
        if let Some(preferred) = self.preferred.get(finished)
            && let Some(&code) = preferred.get(to_usize(progress))
        {
            if self.texts.characters.class_of(code) != edge.class {
                return;
            }
            path.code = code;
            path.progress += 1;
        }
        let wanted =
            if progress == IN_SKIPPED_TEXT { Some(&SKIP) } else { self.tokens.get(finished) };
        let Some(wanted) = wanted else { return };
        if self.texts.tokens_ahead(edge.to).binary_search(wanted).is_err() {
            return;
        }
        let key = [to_u32(finished), edge.to, path.progress];
        let index = to_u32(self.paths.len());
        if *self.seen.entry(key, index, &mut self.budget).expect("there is no limit") != index {
            return;
        }
        // Ignoring the preferred text is worst. Skipped text is better than a rival, because other
        // lexers refuse an unclosed `/*` where ours reads two tokens.
        let penalty = 4 * u32::from(progress == IGNORING_PREFERENCE)
            + 2 * u32::from(self.texts.nodes[to_usize(edge.to)].has_rivals)
            + u32::from(progress == IN_SKIPPED_TEXT);
        self.queue.push((self.tokens.len() - finished) as u64, penalty, index.into());
        self.paths.push(path);
    }

    /// Returns the characters along the path with this index.
    fn text_of(&self, mut index: usize) -> Vec<Code> {
        let mut text = Vec::new();
        while index > 0 {
            text.push(self.paths[index].code);
            index = self.paths[index].previous;
        }
        text.reverse();
        text
    }
}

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
use super::stack_moves::{MAX_SKIPPED_MOVES, StackMove};
use super::text_graph::{Edge, Node, SKIP, build_graph, token_class};
use crate::recognize::lexer::Lexer;
use crate::support::budget::Budget;
use crate::support::int::{to_u32, to_usize};
use crate::support::limits::{Limit, Limits};
use crate::support::map::Map;
use crate::tables::{ClassId, DEFAULT_MODE};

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
            if Lexer::new(tables).omits_outcomes_ahead(row * tables.lexer_width) {
                tokens_ahead.push(Vec::new());
                continue;
            }
            let outcomes = Lexer::new(tables).outcomes_ahead(row * tables.lexer_width);
            let mut tokens: Vec<ClassId> = outcomes.filter_map(token_class).collect();
            sort(&mut tokens);
            tokens_ahead.push(tokens);
        }
        let mut texts = Self { characters, nodes, tokens_ahead, simplest: Vec::new() };
        for class in tables.classes() {
            let alone = texts.spell_from(texts.home(class), &[class], &[&[]]);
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
        let is_omitted = Lexer::new(tables).omits_outcomes_ahead(state);
        let row = if is_omitted { Lexer::START } else { state / tables.lexer_width };
        &self.tokens_ahead[to_usize(row)]
    }

    /// Returns the first mode that has the token. That is also the node for the empty text there.
    pub(super) fn home(&self, token: ClassId) -> u32 {
        let mut modes = 0..self.characters.tables().mode_count();
        modes.find(|&mode| self.tokens_ahead(mode).contains(&token)).unwrap_or(DEFAULT_MODE)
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
        self.spell_from(DEFAULT_MODE, tokens, preferred)
    }

    /// Does the same for a text that begins in this mode.
    fn spell_from(
        &self,
        mode: u32,
        tokens: &[ClassId],
        preferred: &[&[Code]],
    ) -> Option<Vec<Code>> {
        let modes = Modes::default();
        let empty = Path {
            finished: 0,
            node: mode,
            progress: IN_SKIPPED_TEXT,
            modes,
            previous: 0,
            code: 0,
        };
        let search = SpellingSearch {
            texts: self,
            tokens,
            preferred,
            paths: vec![empty],
            seen: Map::default(),
            stacks: vec![[DEFAULT_MODE, 0]],
            stack_numbers: Map::default(),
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

/// Where skipped text pushes modes, a text can have exponentially many stacks. So there the search
/// gives up once it has this many paths for each token and node.
const PATHS_PER_NODE: usize = 64;

/// What a path has done to the lexer's stack of modes.
#[derive(Clone, Copy, Default)]
struct Modes {
    /// The index of the stack in `SpellingSearch::stacks`.
    stack: u32,
    /// How often the skipped text since the last token has changed the stack.
    skipped_moves: u32,
}

/// A path from the node of an empty text.
#[derive(Clone, Copy)]
struct Path {
    /// How many tokens have ended.
    finished: usize,
    /// The node where the path ends.
    node: u32,
    /// How many characters of the current token's preferred text the path has read, or else
    /// [`IN_SKIPPED_TEXT`] or [`IGNORING_PREFERENCE`].
    progress: u32,
    modes: Modes,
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
    /// Maps a path's `finished`, `node`, `progress` and `modes` to the index of the one path that
    /// is kept for them.
    seen: Map<4, u32>,
    /// Each stack of modes, as its top and the index of the rest. The first is the empty stack,
    /// which stands for endlessly many of the default mode.
    stacks: Vec<[u32; 2]>,
    /// The index of each of `stacks` but the first.
    stack_numbers: Map<2, u32>,
    /// The paths to extend, ordered by the number of tokens left and then by a penalty.
    queue: Queue,
    /// It has no limit, and is here only because the map needs one.
    budget: Budget,
}

impl SpellingSearch<'_> {
    fn find_text(mut self) -> Option<Vec<Code>> {
        self.queue.push(0, 0, 0);
        let mut most_paths = usize::MAX;
        if self.texts.characters.tables().has_switching_skip() {
            most_paths =
                (PATHS_PER_NODE * self.texts.nodes.len()).saturating_mul(self.tokens.len() + 1);
        }
        while self.paths.len() <= most_paths
            && let Some((_, _, index)) = self.queue.pop()
        {
            let index = index as usize;
            let Path { finished, node, progress, modes, .. } = self.paths[index];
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
                    self.extend_path(index, edge, finished, progress, modes);
                } else if may_end
                    && edge.ended_token == Some(current)
                    && let Some(modes) = self.after_move(modes, edge.stack_move, is_in_token)
                {
                    for progress in [0, IN_SKIPPED_TEXT, IGNORING_PREFERENCE] {
                        self.extend_path(index, edge, finished_after, progress, modes);
                    }
                }
            }
        }
        None
    }

    /// Returns the modes after a token or skipped text ends with this move, if it can.
    fn after_move(&mut self, modes: Modes, stack_move: StackMove, is_token: bool) -> Option<Modes> {
        let [top, rest] = self.stacks[to_usize(modes.stack)];
        let stack = match stack_move {
            StackMove::Keep => modes.stack,
            StackMove::Restore(mode) if mode == top => rest,
            StackMove::Restore(_) => return None,
            StackMove::Save(mode) => {
                let (key, new_number) = ([mode, modes.stack], to_u32(self.stacks.len()));
                let entry = self.stack_numbers.entry(key, new_number, &mut self.budget);
                let number = *entry.expect("there is no limit");
                if number == new_number {
                    self.stacks.push(key);
                }
                number
            }
        };
        let skipped_moves = if is_token {
            0
        } else {
            modes.skipped_moves + u32::from(stack_move != StackMove::Keep)
        };
        (skipped_moves <= MAX_SKIPPED_MOVES).then_some(Modes { stack, skipped_moves })
    }

    /// Queues the path `previous` with one more edge, unless the result is useless or known.
    /// `finished`, `progress` and `modes` describe the place just before the edge's character.
    fn extend_path(
        &mut self,
        previous: usize,
        edge: &Edge,
        finished: usize,
        progress: u32,
        modes: Modes,
    ) {
        let mut path = Path { finished, node: edge.to, progress, modes, previous, code: edge.code };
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
        let key = [
            to_u32(finished),
            edge.to,
            path.progress,
            modes.stack * (MAX_SKIPPED_MOVES + 1) + modes.skipped_moves,
        ];
        let index = to_u32(self.paths.len());
        if *self.seen.entry(key, index, &mut self.budget).expect("there is no limit") != index {
            return;
        }
        // Ignoring the preferred text is worst. Skipped text is better than a rival, because other
        // lexers refuse an unclosed `/*` where ours reads two tokens.
        // Worse still is each change of mode that no token asks for.
        let penalty = 8 * modes.skipped_moves
            + 4 * u32::from(progress == IGNORING_PREFERENCE)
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

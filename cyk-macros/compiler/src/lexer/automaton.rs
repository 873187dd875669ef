//! Builds the one DFA for all the kinds of token, with a start state for each mode.
//!
//! The subset construction knows only one start. So with modes, state 0 first reads a made-up label
//! that stands for the mode, and is taken away afterwards. The modes thus share their equal states.

use cyk_runtime::__private::{to_u32, to_usize};

use super::input::LexerInput;
use super::kinds::Kinds;
use super::modes::Modes;
use super::nfa::TokenNfa;
use super::ranks::Ranking;
use super::rows;
use super::traps::Traps;
use crate::finite::{Dfa, Edge, Label, State};
use crate::model::classes::{Classes, partition};
use crate::support::diagnostic::Diagnostic;
use crate::support::limits;
use crate::support::steps::{OutOfSteps, Steps};

/// The automaton for all tokens, with the meaning of its labels and colours.
pub(super) struct TokenDfa {
    pub(super) dfa: Dfa,
    /// The classes of characters or bytes, which are the labels of `dfa`.
    pub(super) characters: Classes,
    /// Which kinds win in a state of each colour. A *colour* is the number that `dfa` gives as its
    /// output for a text that ends in the state. States with the same winners share a colour.
    pub(super) ranking: Ranking,
    /// By mode: its start state, which is 0 for the default mode. This is empty if no token pushes.
    pub(super) mode_starts: Vec<State>,
    pub(super) traps: Traps,
}

impl TokenDfa {
    pub(super) fn build(
        input: LexerInput<'_>,
        kinds: &Kinds,
        modes: &Modes,
    ) -> Result<Self, Diagnostic> {
        // A limit is exceeded by all the tokens together, so its error points at the first one, or
        // at the first nonterminal if there are no tokens.
        let location = match kinds.all.first() {
            Some(kind) => kind.location,
            None => input.scope.nonterminals[0].name.location,
        };
        let too_large = |limit: limits::Limit| {
            limit.exceeded(location, "the lexer for this grammar's tokens").help(
                "look for a long counted repetition, or one after an open-ended one, as in \
                 `[_]* 'a' [_]{30}`, and check such lengths in your own code",
            )
        };
        let out_of_steps = |_: OutOfSteps| too_large(limits::LEXER_STEPS);
        let mut steps = Steps::new(limits::LEXER_STEPS.max);

        let has_modes = modes.has_push();
        let mut tokens = TokenNfa::new(kinds.all.len(), input.bnf);
        let mut kind_starts = Vec::new();
        for (number, kind) in (0..).zip(&kinds.all) {
            let start = if has_modes { tokens.add_state() } else { 0 };
            tokens
                .add_kind(start, number, kind.symbol, input, &mut steps)
                .map_err(out_of_steps)??;
            kind_starts.push(start);
        }
        let characters =
            partition(input.grammar.options.alphabet, &tokens.terminals, &[]).map_err(too_large)?;
        let first_mode_label = to_u32(characters.count);
        if has_modes {
            for (kind, start) in (0..).zip(kind_starts) {
                for &mode in modes.of_kind(kind) {
                    tokens.connect(0, Edge::Class(first_mode_label + mode), start);
                }
            }
        }
        // An *ending* is a state in which a token can end, with its kind and the classes of
        // characters that may not follow. The `tags` below are indices into `endings`.
        let (nfa, endings) =
            tokens.resolve(&characters.terminal_classes, &mut steps).map_err(out_of_steps)?;

        let mut ranking = Ranking::new(kinds, characters.count);
        let mut dfa = nfa
            .determinize(0, &mut |tags| ranking.colour(tags, &endings, kinds), &mut steps)
            .map_err(out_of_steps)?;
        let mut mode_starts = Vec::new();
        if has_modes {
            (dfa, mode_starts) = without_mode_labels(dfa, first_mode_label, modes.count());
        }
        let mut traps = Traps::set(&mut dfa, &mut ranking, &tokens.counts);
        traps.add_spotters(&tokens.spotters, &characters).map_err(too_large)?;
        traps.decide_ties(&dfa, kinds, &mut ranking, &mut steps).map_err(out_of_steps)?;

        limits::TABLE.check(dfa.edges.len() * rows::width(&characters)).map_err(too_large)?;
        limits::TOKENS
            .check(ranking.token_classes.len())
            .map_err(|limit| limit.exceeded(location, "the number of this grammar's tokens"))?;

        // The runtime wants the states that have a *run*, an edge to themselves, to come last.
        let (dfa, new_numbers) = rows::with_runs_last(dfa);
        traps.renumber(&new_numbers);
        for start in &mut mode_starts {
            *start = new_numbers[to_usize(*start)];
        }
        Ok(Self { dfa, characters, ranking, mode_starts, traps })
    }
}

/// Takes away the state that reads the modes' labels, and returns the start state of each mode too.
fn without_mode_labels(mut dfa: Dfa, first_label: Label, mode_count: u32) -> (Dfa, Vec<State>) {
    // A mode whose tokens match nothing has no edge, and starts in a state that has none either.
    let mut starts = vec![0; to_usize(mode_count)];
    for (label, start) in std::mem::take(&mut dfa.edges[0]) {
        starts[to_usize(label - first_label)] = start;
    }
    let each_alone: Vec<u32> = (0..to_u32(dfa.edges.len())).collect();
    (dfa.merged(&each_alone, &mut starts), starts)
}

//! The limits of compilation. Each is far above what real grammars need, and is there so that a
//! slip gets a message rather than a build that never ends. `docs/lints-and-limits.md` lists them.

/// The largest allowed amount of something. Work is measured in the steps of `Steps`, or in the
/// runtime's steps where the macro runs the runtime.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Limit {
    /// What a message calls the limit, as in "exceeds the nesting limit".
    pub(crate) name: &'static str,
    pub(crate) max: usize,
}

/// How deeply groups and repetitions may nest, and likewise the Rust that syn reads.
pub(crate) const NESTING: Limit = Limit { name: "nesting", max: 256 };
/// The largest bound of a repetition, and the largest product of the lower bounds of nested ones.
pub(crate) const REPETITION: Limit = Limit { name: "repetition", max: 65_535 };
/// The number of rules at any stage of the conversion.
pub(crate) const RULES: Limit = Limit { name: "rule", max: 1_000_000 };
/// The number of different uses of rules with parameters, and likewise the number of copies that
/// precedence makes of one rule.
pub(crate) const INSTANCES: Limit = Limit { name: "instance", max: 10_000 };
/// The number of different things that `!` is applied to. Each takes a bit of a `u128`, and one
/// more bit is reserved.
pub(crate) const LOOKAHEADS: Limit = Limit { name: "lookahead", max: 127 };
/// The steps for turning `!x` into plain rules, and likewise `x - y` and `Until<x>`.
pub(crate) const EXPANSION_STEPS: Limit = Limit { name: "expansion step", max: 40_000_000 };
/// The steps for building the lexer.
pub(crate) const LEXER_STEPS: Limit = Limit { name: "lexer step", max: 50_000_000 };
/// The number of entries that are copied to list, for each state of the lexer, the tokens that the
/// text so far can still become. Beyond this, some states get no list, and the grammar compiles.
pub(crate) const OUTCOMES_AHEAD: Limit = Limit { name: "outcome ahead", max: 10_000_000 };
/// The number of kinds of token, plus the sets of kinds that can match the same text. They are
/// numbered as if they were characters, so the numbers must stay below Unicode's surrogates.
pub(crate) const TOKENS: Limit = Limit { name: "token", max: 50_000 };
/// The number of the lexer's modes, with the default one.
pub(crate) const MODES: Limit = Limit { name: "mode", max: 250 };
/// The stacks that are looked at to tell whether each token stands where its mode allows it. Beyond
/// this, that check is left out.
pub(crate) const MODE_STEPS: Limit = Limit { name: "mode step", max: 300_000 };
/// The number of integers in any one of the tables that can grow faster than the rules.
pub(crate) const TABLE: Limit = Limit { name: "table size", max: 4_000_000 };
/// The states of an automaton, and likewise the states and reductions of an LR parser together.
/// The tables number them in 16 bits, and keep the highest numbers for special meanings.
pub(crate) const STATES: Limit = Limit { name: "state", max: 65_533 };
/// The number of bytes in one imported file.
pub(crate) const FILE: Limit = Limit { name: "file size", max: 64 << 20 };
/// The recognizer's steps for one example.
pub(crate) const EXAMPLE_STEPS: Limit = Limit { name: "example step", max: 100_000_000 };
/// The steps of `#![unambiguous(..)]`.
pub(crate) const SEARCH_STEPS: Limit = Limit { name: "ambiguity search step", max: 200_000_000 };
/// The steps of the search for an ambiguous word that the `ambiguous` lint makes.
pub(crate) const LINT_SEARCH_STEPS: Limit = Limit { name: "lint search step", max: 8_000_000 };
/// The steps of the search for an ambiguous word after a proof of unambiguity has failed.
pub(crate) const PROOF_SEARCH_STEPS: Limit = Limit { name: "proof search step", max: 50_000_000 };
/// The steps for building the automaton for the start symbols and the rules that functions parse.
pub(crate) const AUTOMATON_STEPS: Limit = Limit { name: "automaton step", max: 4_000_000 };
/// A small grammar's automaton gets at most `max * (rules + 20)` steps. The rules are counted after
/// they have been shortened to two symbols.
pub(crate) const AUTOMATON_STEPS_PER_RULE: Limit =
    Limit { name: "automaton step per rule", max: 6_000 };
/// The steps for building the LR parser for the start symbols and the rules that functions parse.
pub(crate) const LR_STEPS: Limit = Limit { name: "LR step", max: 20_000_000 };
/// The steps for building the LR parser under `#![linear]` or `#![unambiguous]`, and for building
/// the automaton if `#![linear]` depends on it.
pub(crate) const PROMISED_STEPS: Limit = Limit { name: "promise step", max: 200_000_000 };
/// The steps that each builder has for the remaining rules, at which only `starting_at` can begin.
/// They are also all that the automaton gets in a grammar with both a lexer and an LR parser.
pub(crate) const SECONDARY_STEPS: Limit = Limit { name: "secondary step", max: 1_000_000 };
/// The steps for building the automata with which trees are read from the top down.
pub(crate) const DESCENT_STEPS: Limit = Limit { name: "descent step", max: 2_000_000 };
/// The number of symbols and terminals, times the number of classes, in the tables with which trees
/// are read from the top down. Beyond this, CYK builds the trees.
pub(crate) const DESCENT_CELLS: Limit = Limit { name: "descent cell", max: 500_000 };
/// A grammar with more shortened rules than this gets only `SECONDARY_STEPS`, and no LR parser,
/// unless it makes a promise such as `#![linear]`.
pub(crate) const LARGE_GRAMMAR: Limit = Limit { name: "large grammar", max: 6_000 };
/// The number of unfinished rules that a state of the automaton tracks without using the stack.
pub(crate) const OPEN_CALLS: Limit = Limit { name: "open call", max: 12 };
/// The number of nodes in a tree of the empty word, in a grammar with an LR parser.
pub(crate) const EMPTY_TREE: Limit = Limit { name: "empty tree", max: 10_000 };
/// The number of LR conflicts that are examined in the search for an ambiguous word.
pub(crate) const CONFLICTS: Limit = Limit { name: "conflict", max: 16 };
/// How deeply two patterns are compared to tell whether one token can match both.
pub(crate) const PATTERN_DEPTH: Limit = Limit { name: "pattern depth", max: 16 };
/// The comparisons that tell whether one token can match two patterns. Beyond this, a grammar runs
/// on CYK. The limit is lifted by `#![linear]`, `#![unambiguous]` with or without a length, and
/// `#![deny(ambiguous)]`, since the comparisons then decide whether the grammar compiles.
pub(crate) const PATTERN_COMPARISONS: Limit = Limit { name: "pattern comparison", max: 10_000_000 };
/// The number of errors, and likewise of warnings, that are shown for one grammar.
pub(crate) const MESSAGES: Limit = Limit { name: "message", max: 100 };

impl Limit {
    pub(crate) fn check(self, amount: usize) -> Result<(), Self> {
        if amount > self.max { Err(self) } else { Ok(()) }
    }
}

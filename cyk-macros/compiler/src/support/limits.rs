//! The limits of compilation. Each is far above what real grammars need, and is there so that a
//! slip gets a message rather than a build that never ends. `docs/lints-and-limits.md` lists them.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Limit {
    pub(crate) name: &'static str,
    pub(crate) max: usize,
}

/// Groups and repetitions inside one another, and likewise the parts of Rust that syn reads.
pub(crate) const NESTING: Limit = Limit { name: "nesting", max: 256 };
/// A bound of a repetition, and the product of the lower bounds of nested ones.
pub(crate) const REPETITION: Limit = Limit { name: "repetition", max: 65_535 };
/// Rules at any stage of the conversion.
pub(crate) const RULES: Limit = Limit { name: "rule", max: 1_000_000 };
/// Different uses of rules with parameters, and likewise the copies of a rule for precedence.
pub(crate) const INSTANCES: Limit = Limit { name: "instance", max: 10_000 };
/// Different things that `!` is applied to.
pub(crate) const LOOKAHEADS: Limit = Limit { name: "lookahead", max: 127 };
/// The steps for turning `!x` into plain rules, and likewise `x - y` and `Until<x>`.
pub(crate) const EXPANSION_STEPS: Limit = Limit { name: "expansion step", max: 40_000_000 };
/// The steps for building the lexer.
pub(crate) const LEXER_STEPS: Limit = Limit { name: "lexer step", max: 50_000_000 };
/// Kinds of token, and sets of them that tie. Their numbers stay below the surrogates.
pub(crate) const TOKENS: Limit = Limit { name: "token", max: 50_000 };
/// Integers in one of the tables that can grow faster than the rules.
pub(crate) const TABLE: Limit = Limit { name: "table size", max: 4_000_000 };
/// Bytes of one imported file.
pub(crate) const FILE: Limit = Limit { name: "file size", max: 64 << 20 };
/// The recognizer's steps for one example.
pub(crate) const EXAMPLE_STEPS: Limit = Limit { name: "example step", max: 100_000_000 };
/// The steps of `#![unambiguous(..)]`.
pub(crate) const SEARCH_STEPS: Limit = Limit { name: "ambiguity search step", max: 200_000_000 };
/// The steps of the search for an ambiguous word, for the lint and where a proof has failed.
pub(crate) const LINT_SEARCH_STEPS: Limit = Limit { name: "lint search step", max: 8_000_000 };
pub(crate) const PROOF_SEARCH_STEPS: Limit = Limit { name: "proof search step", max: 50_000_000 };
/// The steps for the automaton of the start symbols and the rules of functions.
pub(crate) const AUTOMATON_STEPS: Limit = Limit { name: "automaton step", max: 4_000_000 };
/// It gets no more than this for each rule, once shortened, and for 20 more.
pub(crate) const AUTOMATON_STEPS_PER_RULE: Limit =
    Limit { name: "automaton step per rule", max: 6_000 };
/// The steps for their LR parser.
pub(crate) const LR_STEPS: Limit = Limit { name: "LR step", max: 20_000_000 };
/// What LR has under either promise, and the automaton where `#![linear]` depends on it.
pub(crate) const PROMISED_STEPS: Limit = Limit { name: "promise step", max: 200_000_000 };
/// What each builder then has for the other rules, which only `starting_at` can begin with.
pub(crate) const SECONDARY_STEPS: Limit = Limit { name: "secondary step", max: 1_000_000 };
/// The rules, once shortened, beyond which a grammar gets only secondary steps and no LR parser.
pub(crate) const LARGE_GRAMMAR: Limit = Limit { name: "large grammar", max: 6_000 };
/// The calls that a state of the automaton keeps open without pushing them.
pub(crate) const OPEN_CALLS: Limit = Limit { name: "open call", max: 12 };
/// The nodes of a tree of the empty word, in a grammar with an LR parser.
pub(crate) const EMPTY_TREE: Limit = Limit { name: "empty tree", max: 10_000 };
/// The LR conflicts from which an ambiguous word is looked for.
pub(crate) const CONFLICTS: Limit = Limit { name: "conflict", max: 16 };
/// The levels of two patterns that are compared to tell whether one token can match both.
pub(crate) const PATTERN_DEPTH: Limit = Limit { name: "pattern depth", max: 16 };
/// Errors, and likewise warnings, shown for one grammar.
pub(crate) const MESSAGES: Limit = Limit { name: "message", max: 100 };

impl Limit {
    pub(crate) fn check(self, amount: usize) -> Result<(), Self> {
        if amount > self.max { Err(self) } else { Ok(()) }
    }
}

//! Splits a grammar with tokens into a lexer, and rules whose terminals are its tokens.
//!
//! ```text
//! before                      after
//! S -> "let" Name;            S -> t1 Name;
//! #[token] Name -> Letter+;   Name -> t0;
//! Letter -> 'a'..='z';
//! ```
//!
//! The lexer is one DFA for all tokens, as in lex, and the runtime takes its longest match. Here it
//! looks for two *kinds* of token, `Name` and `"let"`, which become the terminals `t0` and `t1`.
//! Afterwards no literal is spelled out, and a rule that is used only within tokens, such as
//! `Letter`, has no alternatives left.
//!
//! A kind is *skipped* if `#![skip(..)]` names it, so that no rule sees its tokens. Of the kinds
//! that match the same text, those with the best priority *win*: `"let"` beats `Name` on "let".
//!
//! Apart from a character class that the user writes, such as `'a'..='z'`, "class" has two uses.
//! The DFA reads *classes of characters* (or of bytes). The engines read *classes of tokens*: there
//! is one for each kind, and one for each set of kinds that *tie*, that is, win together on some
//! text (see [`ranks`]). After the split, the ranges in a `Terminal::Codes` hold numbers of classes
//! of tokens, not characters.

// The passes, in order:
//
//   layers     which rules are tokens, which are parts of tokens, and which read tokens
//   kinds      the list of what the lexer looks for
//   checks     the mistakes that can be made with tokens
//   nfa        one automaton for all the kinds
//   ranks      which kinds win in each state
//   notation   the token rules as text, for printing the normal form
//   rows       the automaton as the runtime's tables
//   ahead      the table of what can still win from each state

mod ahead;
mod checks;
mod input;
mod kinds;
mod layers;
mod nfa;
mod notation;
mod ranks;
mod rows;

use cyk_runtime::__private::{Item, OwnedTables, SymbolId, TerminalId, to_u32, to_usize};

use crate::bnf::{Bnf, Role};
use crate::finite::Dfa;
use crate::model::classes::{Classes, partition};
use crate::model::{Grammar, Terminal};
use crate::resolve::Scope;
use crate::support::diagnostic::{Diagnostic, Report};
use crate::support::limits;
use crate::support::steps::{OutOfSteps, Steps};
use input::LexerInput;
use kinds::Kinds;
pub(crate) use layers::Layers;
use nfa::TokenNfa;
use notation::TokenNotation;
use ranks::Ranking;

/// All that later stages need to know of a grammar's tokens.
pub(crate) struct Lexer {
    kinds: Kinds,
    automaton: TokenDfa,
    notation: TokenNotation,
}

/// The automaton for all tokens, with the meaning of its labels and colours.
struct TokenDfa {
    dfa: Dfa,
    /// The classes of characters or bytes, which are the labels of `dfa`.
    characters: Classes,
    /// Which kinds win in a state of each colour. A *colour* is the number that `dfa` gives as its
    /// output for a text that ends in the state. States with the same winners share a colour.
    ranking: Ranking,
}

/// Builds the lexer, and rewrites `bnf` to read its tokens. Returns `None` if there is an error in
/// `report`.
pub(crate) fn split(
    bnf: &mut Bnf,
    grammar: &Grammar,
    scope: &Scope<'_>,
    report: &mut Report,
) -> Option<Lexer> {
    report.recover(checks::check_alphabet(grammar))?;
    let input = LexerInput { grammar, scope, bnf };
    let layers = Layers::of(grammar, scope, bnf);
    let kinds = Kinds::of(input, &layers);
    checks::check_rules(input, &layers, &kinds, report);
    if !report.errors.is_empty() {
        return None;
    }
    let automaton = report.recover(build_automaton(input, &kinds))?;
    checks::check_overlaps(input, &kinds, &automaton.ranking, report);
    if !report.errors.is_empty() {
        return None;
    }
    let notation = TokenNotation::of(input, &layers, &kinds);
    let lexer = Lexer { kinds, automaton, notation };
    lexer.rewrite(bnf, &layers);
    Some(lexer)
}

fn build_automaton(input: LexerInput<'_>, kinds: &Kinds) -> Result<TokenDfa, Diagnostic> {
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

    let mut tokens = TokenNfa::new();
    for (number, kind) in (0..).zip(&kinds.all) {
        tokens.add_kind(number, kind.symbol, input, &mut steps).map_err(out_of_steps)??;
    }
    let terminals = tokens.terminals(input.bnf);
    let characters =
        partition(input.grammar.options.alphabet, &terminals, &[]).map_err(too_large)?;
    // An *ending* is a state in which a token can end, with its kind and the classes of characters
    // that may not follow. The `tags` below are indices into `endings`. `nfa` starts in state 0.
    let (nfa, endings) =
        tokens.resolve(&characters.terminal_classes, &mut steps).map_err(out_of_steps)?;

    let mut ranking = Ranking::new(kinds, characters.count);
    let dfa = nfa
        .determinize(0, &mut |tags| ranking.colour(tags, &endings, kinds), &mut steps)
        .map_err(out_of_steps)?;
    limits::TABLE.check(dfa.edges.len() * rows::width(&characters)).map_err(too_large)?;
    limits::TOKENS
        .check(ranking.token_classes.len())
        .map_err(|limit| limit.exceeded(location, "the number of this grammar's tokens"))?;
    // The runtime wants the states that have a *run*, an edge to themselves, to be numbered last.
    Ok(TokenDfa { dfa: rows::with_runs_last(dfa), characters, ranking })
}

impl Lexer {
    /// Makes the rules read tokens. Terminal `n` stands for kind `n`.
    fn rewrite(&self, bnf: &mut Bnf, layers: &Layers) {
        bnf.terminals = self.token_terminals();
        let terminal_for = |symbol: SymbolId| {
            self.kinds.of_symbol[symbol.index()].map(|kind| Item::Terminal(TerminalId(kind)))
        };
        for symbol in bnf.symbols() {
            let rules = &mut bnf.rules[symbol.index()];
            if let Some(terminal) = terminal_for(symbol) {
                *rules = vec![vec![terminal]];
            } else if !layers.is_plain[symbol.index()] {
                // Only the lexer used these rules. A *plain* symbol is one whose rules read tokens.
                rules.clear();
            }
            // A use of a token rule stays, so that trees show it. A use of a literal is replaced
            // with the literal's terminal.
            for item in rules.iter_mut().flatten() {
                if let Item::Symbol(used) = *item
                    && matches!(bnf.roles[used.index()], Role::Literal(_))
                    && let Some(terminal) = terminal_for(used)
                {
                    *item = terminal;
                }
            }
        }
        bnf.renumber();
    }

    /// Returns a terminal for each kind that is not skipped. It matches every class of tokens that
    /// holds the kind, or nothing if the kind never wins.
    fn token_terminals(&self) -> Vec<Terminal> {
        let ranking = &self.automaton.ranking;
        let mut ranges_by_kind = vec![Vec::new(); self.kinds.unskipped().len()];
        // Class 0 is for text that is no token.
        for class in 1..to_u32(ranking.token_classes.len()) {
            for &kind in ranking.token_classes.get(class) {
                if ranking.ever_wins[to_usize(kind)] {
                    ranges_by_kind[to_usize(kind)].push((class, class));
                }
            }
        }
        ranges_by_kind.into_iter().map(Terminal::codes).collect()
    }

    /// Whether this nonterminal, or an instance of it such as `Quoted<'"'>`, is a token rule.
    /// `variant` is the nonterminal's number in the generated enum. Do not ask about a skipped
    /// rule: the search reaches those only if the grammar has no literal or class among its kinds.
    pub(crate) fn has_token(&self, variant: SymbolId) -> bool {
        // The token rules come first, so the search can end at a literal, which has no variant.
        self.kinds.all.iter().map_while(|kind| kind.variant).any(|own| own == variant)
    }

    /// Returns the [`Classes`] for the runtime's tables, with both uses of the word. `count`,
    /// `terminal_classes` and `class_texts` describe classes of tokens, for the engines.
    /// `low_classes` (for codes below 256), `range_starts` and `range_classes` map a character to
    /// its class of characters, for the lexer.
    pub(crate) fn classes(&self, terminals: &[Terminal]) -> Classes {
        let TokenDfa { characters, ranking, .. } = &self.automaton;
        let count = ranking.token_classes.len();
        let mut terminal_classes = Vec::new();
        for terminal in terminals {
            terminal_classes.push(self.token_classes_of(terminal));
        }
        let mut class_texts = Vec::new();
        for class in 0..to_u32(count) {
            let mut texts = Vec::new();
            for &kind in ranking.token_classes.get(class) {
                texts.push(self.kinds.get(kind).text.as_str());
            }
            class_texts.push(texts.join("/"));
        }
        Classes {
            count,
            terminal_classes,
            class_texts,
            low_classes: characters.low_classes.clone(),
            range_starts: characters.range_starts.clone(),
            range_classes: characters.range_classes.clone(),
            ..Classes::default()
        }
    }

    /// Returns the classes of tokens that a terminal matches. Class 0, for text that is no token,
    /// is never among them.
    fn token_classes_of(&self, terminal: &Terminal) -> Vec<u32> {
        let last_class = to_u32(self.automaton.ranking.token_classes.len()) - 1;
        let mut classes = Vec::new();
        if let Terminal::Codes(ranges) = terminal {
            for &(low, high) in ranges {
                classes.extend(low.max(1)..=high.min(last_class));
            }
        }
        classes
    }

    /// Writes the lexer's own tables, and the text of each terminal in the macro's notation.
    pub(crate) fn fill(&self, tables: &mut OwnedTables, terminals: &[Terminal]) {
        let TokenDfa { dfa, characters, ranking } = &self.automaton;
        rows::fill(dfa, characters, ranking, tables);
        tables.outcomes_ahead = ahead::outcomes_ahead(dfa, ranking).into_iter().collect();
        // These are for the tokens whose end a user's function finds, with `#[token(then = ..)]`.
        tables.extended_outcomes = ranks::extended_outcomes(&self.kinds);

        let mut token_rules = Vec::new();
        let mut kind_codes = Vec::new();
        for kind in self.kinds.unskipped() {
            if let Some(variant) = kind.variant {
                token_rules.push(variant.0);
            }
            // Only a character class such as `'a'..='z'` has `codes`, which are its ranges.
            let mut bounds = Vec::new();
            for &(low, high) in &kind.codes {
                bounds.push(low);
                bounds.push(high);
            }
            kind_codes.push(bounds);
        }
        tables.token_rules = token_rules;
        tables.kind_codes = kind_codes.into_iter().collect();

        let text_of = |terminal| {
            self.notation.terminal_text(&self.token_classes_of(terminal), &ranking.token_classes)
        };
        tables.terminal_texts = terminals.iter().map(text_of).collect();
        tables.token_notation =
            [&self.notation.options, &self.notation.rules].into_iter().collect();
    }
}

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
//   modes      which kinds the lexer looks for when, and what changes that
//   checks     the mistakes that can be made with tokens
//   automaton  one DFA for all the kinds, which the next four help to build
//   nfa        the kinds, written out
//   spotter    what finds the brackets of a `Nested`
//   ranks      which kinds win in each state
//   traps      where the DFA leaves a deep `Nested` to the runtime
//   mode_flow  whether each token stands where its mode can be on top
//   notation   the token rules as text, for printing the normal form
//   rows       the automaton as the runtime's tables
//   ahead      the table of what can still win from each state

mod ahead;
mod automaton;
mod checks;
mod input;
mod kinds;
mod layers;
mod mode_flow;
mod modes;
mod nfa;
mod notation;
mod ranks;
mod rows;
mod spotter;
mod traps;

use cyk_runtime::__private::{
    Item, LEXER_HOOKS, OwnedTables, SymbolId, TerminalId, to_u32, to_usize,
};

use crate::bnf::{Bnf, Role};
use crate::model::classes::Classes;
use crate::model::{Grammar, Terminal};
use crate::resolve::Scope;
use crate::support::diagnostic::Report;
use automaton::TokenDfa;
use input::LexerInput;
use kinds::Kinds;
pub(crate) use layers::Layers;
use modes::Modes;
use notation::TokenNotation;

/// All that later stages need to know of a grammar's tokens.
pub(crate) struct Lexer {
    kinds: Kinds,
    modes: Modes,
    automaton: TokenDfa,
    notation: TokenNotation,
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
    let modes = report.recover(Modes::of(input, &kinds))?;
    checks::check_rules(input, &layers, &kinds, &modes, report);
    if !report.errors.is_empty() {
        return None;
    }
    let automaton = report.recover(TokenDfa::build(input, &kinds, &modes))?;
    checks::check_overlaps(input, &kinds, &modes, &automaton.ranking, report);
    if report.errors.is_empty() {
        mode_flow::check(input, &kinds, &modes, report);
    }
    if !report.errors.is_empty() {
        return None;
    }
    let notation = TokenNotation::of(input, &layers, &kinds, &modes);
    let lexer = Lexer { kinds, modes, automaton, notation };
    lexer.rewrite(bnf, &layers);
    Some(lexer)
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
        let TokenDfa { dfa, characters, ranking, mode_starts, traps } = &self.automaton;
        tables.switches = self.modes.switch_table(&self.kinds, ranking).concat();
        rows::fill(dfa, characters, ranking, tables);
        tables.mode_starts = mode_starts.iter().map(|start| start * tables.lexer_width).collect();
        traps.fill(&self.kinds, tables);
        if !mode_starts.is_empty() || !traps.all.is_empty() {
            tables.lexer_hooks = Some(&LEXER_HOOKS);
        }
        tables.first_of_ties = ranking.first_of_ties(&self.kinds);
        tables.outcomes_ahead =
            ahead::outcomes_ahead(&self.automaton, &self.kinds).into_iter().collect();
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

//! Splits a grammar with tokens into a lexer, and rules whose terminals are its tokens.
//!
//! ```text
//! S -> "let" Name;           S -> t2 Name;
//! #[token] Name -> Letter+;  Name -> t1;
//! Letter -> 'a'..='z';
//! ```
//!
//! Afterwards no literal is spelled out, and no fragment has rules. A terminal's codes are the
//! numbers of token classes.

mod checks;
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
use crate::resolve::{Nonterminal, Scope};
use crate::support::diagnostic::{Diagnostic, Report};
use crate::support::limits;
use crate::support::steps::{OutOfSteps, Steps};
use kinds::{Kinds, Rank};
pub(crate) use layers::Layers;
use nfa::Words;
use notation::Notation;
use ranks::Ranking;

/// The grammar before it is split.
#[derive(Clone, Copy)]
struct Subject<'a> {
    grammar: &'a Grammar,
    scope: &'a Scope<'a>,
    bnf: &'a Bnf,
}

impl<'a> Subject<'a> {
    /// Of a node.
    fn nonterminal(self, symbol: SymbolId) -> &'a Nonterminal<'a> {
        &self.scope.nonterminals[self.bnf.variant(symbol).index()]
    }

    fn nodes(self) -> impl Iterator<Item = SymbolId> + use<'a> {
        self.bnf.symbols().filter(move |symbol| self.bnf.roles[symbol.index()] == Role::Named)
    }
}

pub(crate) struct Lexer {
    kinds: Kinds,
    /// The classes of characters or bytes, which `dfa` reads.
    characters: Classes,
    dfa: Dfa,
    ranking: Ranking,
    notation: Notation,
}

/// Gives `None` if it has reported an error.
pub(crate) fn split(
    bnf: &mut Bnf,
    grammar: &Grammar,
    scope: &Scope<'_>,
    report: &mut Report,
) -> Option<Lexer> {
    report.recover(checks::alphabet(grammar))?;
    let (subject, layers) = (Subject { grammar, scope, bnf }, Layers::of(grammar, scope, bnf));
    let kinds = Kinds::of(subject, &layers);
    checks::rules(subject, &layers, &kinds, report);
    if !report.errors.is_empty() {
        return None;
    }
    let (characters, dfa, ranking) = report.recover(automaton(subject, &kinds))?;
    checks::rivalries(subject, &kinds, &ranking, report);
    if !report.errors.is_empty() {
        return None;
    }
    let notation = Notation::of(subject, &layers, &kinds);
    let lexer = Lexer { kinds, characters, dfa, ranking, notation };
    lexer.rewrite(bnf, &layers);
    Some(lexer)
}

fn automaton(subject: Subject<'_>, kinds: &Kinds) -> Result<(Classes, Dfa, Ranking), Diagnostic> {
    let location = subject.scope.nonterminals[0].name.location;
    let location = kinds.all.first().map_or(location, |kind| kind.location);
    let too_large = |limit: limits::Limit| {
        limit.exceeded(location, "the lexer for this grammar's tokens").help(
            "look for a long counted repetition, or one after an open-ended one, as in \
             `[_]* 'a' [_]{30}`, and check such lengths in your own code",
        )
    };
    let out_of_steps = |_: OutOfSteps| too_large(limits::LEXER_STEPS);
    let mut steps = Steps::new(limits::LEXER_STEPS.max);
    let mut words = Words::default();
    for kind in &kinds.all {
        words.add(kind.symbol, subject, &mut steps).map_err(out_of_steps)??;
    }
    let terminals = words.terminals(subject.bnf);
    let characters = partition(subject.grammar.options.alphabet, &terminals, &[]);
    let characters = characters.map_err(too_large)?;
    let (nfa, endings) =
        words.nfa(&characters.terminal_classes, &mut steps).map_err(out_of_steps)?;
    let mut ranking = Ranking::new(kinds, characters.count);
    let dfa = nfa.determinize(0, &mut |tags| ranking.colour(tags, &endings, kinds), &mut steps);
    let dfa = dfa.map_err(out_of_steps)?;
    limits::TABLE.check(dfa.edges.len() * rows::width(&characters)).map_err(too_large)?;
    limits::TOKENS
        .check(ranking.classes.len())
        .map_err(|limit| limit.exceeded(location, "the number of this grammar's tokens"))?;
    Ok((characters, rows::with_runs_last(dfa), ranking))
}

impl Lexer {
    /// Terminal `n` is kind `n`: all the classes that it is offered in.
    fn rewrite(&self, bnf: &mut Bnf, layers: &Layers) {
        let mut classes = vec![Vec::new(); self.kinds.read_count()];
        for class in 1..to_u32(self.ranking.classes.len()) {
            for &kind in self.ranking.classes.get(class) {
                classes[to_usize(kind)]
                    .extend(self.ranking.wins[to_usize(kind)].then_some((class, class)));
            }
        }
        bnf.terminals = classes.into_iter().map(Terminal::codes).collect();
        let terminal = |symbol: SymbolId| {
            self.kinds.of_symbol[symbol.index()].map(|kind| Item::Terminal(TerminalId(kind)))
        };
        for symbol in bnf.symbols() {
            let rules = &mut bnf.rules[symbol.index()];
            if let Some(terminal) = terminal(symbol) {
                *rules = vec![vec![terminal]];
            } else if !layers.is_plain[symbol.index()] {
                rules.clear();
            }
            for item in rules.iter_mut().flatten() {
                if let Item::Symbol(used) = *item
                    && matches!(bnf.roles[used.index()], Role::Literal(_))
                {
                    *item = terminal(used).unwrap_or(*item);
                }
            }
        }
        bnf.renumber();
    }

    pub(crate) fn has_token(&self, variant: SymbolId) -> bool {
        self.kinds.all.iter().map_while(|kind| kind.variant).any(|own| own == variant)
    }

    /// The classes of tokens for these terminals, with the classes of characters for the lexer.
    pub(crate) fn classes(&self, terminals: &[Terminal]) -> Classes {
        let count = self.ranking.classes.len();
        let classes = |terminal: &Terminal| {
            let ranges = if let Terminal::Codes(ranges) = terminal { &ranges[..] } else { &[] };
            ranges
                .iter()
                .flat_map(|&(low, high)| low.max(1)..=high.min(to_u32(count) - 1))
                .collect()
        };
        let text = |class| {
            let kinds =
                self.ranking.classes.get(class).iter().map(|&k| &self.kinds.all[to_usize(k)]);
            kinds.map(|kind| &*kind.text).collect::<Vec<_>>().join("/")
        };
        Classes {
            count,
            terminal_classes: terminals.iter().map(classes).collect(),
            class_texts: (0..to_u32(count)).map(text).collect(),
            low_classes: self.characters.low_classes.clone(),
            range_starts: self.characters.range_starts.clone(),
            range_classes: self.characters.range_classes.clone(),
            ..Classes::default()
        }
    }

    /// Writes the lexer's own tables, and the terminals as `grammar!` reads them back.
    pub(crate) fn fill(&self, tables: &mut OwnedTables, terminals: &[Terminal]) {
        rows::fill(self, tables);
        let read = || self.kinds.all.iter().filter(|kind| kind.rank != Rank::Skip);
        tables.token_rules = read().filter_map(|kind| Some(kind.variant?.0)).collect();
        tables.kind_codes =
            read().map(|kind| kind.codes.iter().flat_map(|&(l, h)| [l, h]).collect()).collect();
        let classes = self.classes(terminals).terminal_classes;
        let texts = classes.iter().map(|set| self.notation.terminal(set, &self.ranking.classes));
        tables.terminal_texts = texts.collect();
        tables.token_notation =
            [&self.notation.options, &self.notation.rules].into_iter().collect();
    }
}

//! The things that the lexer looks for.

use cyk_runtime::__private::{AlphabetKind, Item, SymbolId, to_u32};

use super::{Layers, Subject};
use crate::bnf::Role;
use crate::model::{Expr, Terminal};
use crate::support::diagnostic::Location;
use crate::support::interner::Interner;

/// Among matches of one length, the first rank wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    Literal,
    Rule,
    Skip,
}

pub(super) struct Kind {
    pub(super) symbol: SymbolId,
    pub(super) rank: Rank,
    /// Of a rule.
    pub(super) variant: Option<SymbolId>,
    /// Its number among the kinds that have `then`.
    pub(super) extender: Option<u32>,
    /// A rule's name, or a literal without quotes.
    pub(super) text: String,
    /// A rule's name, or a literal or class as written.
    pub(super) written: String,
    /// Of a class.
    pub(super) codes: Vec<(u32, u32)>,
    pub(super) location: Location,
}

pub(super) struct Kinds {
    /// The token rules by variant, then the literals and classes, then the skipped rules.
    pub(super) all: Vec<Kind>,
    /// By symbol: the kind that the engines read for it.
    pub(super) of_symbol: Vec<Option<u32>>,
}

impl Kinds {
    pub(super) fn of(subject: Subject<'_>, layers: &Layers) -> Self {
        let bnf = subject.bnf;
        let mut kinds = Self { all: Vec::new(), of_symbol: vec![None; bnf.rules.len()] };
        let mut by_variant = vec![Vec::new(); subject.scope.nonterminals.len()];
        for node in subject.nodes().filter(|node| layers.is_token[node.index()]) {
            by_variant[bnf.variant(node).index()].push(node);
        }
        let (skips, rules): (Vec<SymbolId>, _) =
            by_variant.into_iter().flatten().partition(|node| layers.is_skipped[node.index()]);
        for node in rules {
            kinds.of_symbol[node.index()] = Some(to_u32(kinds.all.len()));
            kinds.add_rule(subject, node, Rank::Rule);
        }
        let (mut spellings, first) = (Interner::default(), to_u32(kinds.all.len()));
        for symbol in bnf.symbols().filter(|symbol| layers.is_wanted[symbol.index()]) {
            let Role::Literal(id) = bnf.roles[symbol.index()] else { continue };
            let terminals = bnf.rules[symbol.index()].iter().flatten().filter_map(|item| {
                if let Item::Terminal(terminal) = item { Some(terminal.0) } else { None }
            });
            let terminals: Vec<u32> = terminals.collect();
            let (number, is_new) = spellings.intern(&terminals);
            kinds.of_symbol[symbol.index()] = Some(first + number);
            if is_new {
                kinds.all.push(literal(subject, symbol, &subject.grammar.exprs[id.0], &terminals));
            }
        }
        skips.into_iter().for_each(|node| kinds.add_rule(subject, node, Rank::Skip));
        kinds
    }

    fn add_rule(&mut self, subject: Subject<'_>, symbol: SymbolId, rank: Rank) {
        let nonterminal = subject.nonterminal(symbol);
        let earlier = || to_u32(self.all.iter().filter(|kind| kind.extender.is_some()).count());
        self.all.push(Kind {
            symbol,
            rank,
            variant: Some(subject.bnf.variant(symbol)),
            extender: nonterminal.then().map(|_| earlier()),
            text: nonterminal.name.text.clone(),
            written: nonterminal.name.text.clone(),
            codes: Vec::new(),
            location: nonterminal.name.location,
        });
    }

    /// The number of kinds that are not skipped.
    pub(super) fn read_count(&self) -> usize {
        self.all.partition_point(|kind| kind.rank != Rank::Skip)
    }
}

fn literal(subject: Subject<'_>, symbol: SymbolId, expr: &Expr, terminals: &[u32]) -> Kind {
    let ranges = |&terminal: &u32| match &subject.bnf.terminals[terminal as usize] {
        Terminal::Codes(ranges) => &ranges[..],
        _ => &[],
    };
    // Of a letter in both cases, the last is the small one.
    let spelling: Vec<u32> = terminals.iter().filter_map(|t| Some(ranges(t).last()?.1)).collect();
    let word = match subject.grammar.options.alphabet {
        AlphabetKind::Bytes => {
            let bytes: Vec<u8> = spelling.iter().filter_map(|&c| c.try_into().ok()).collect();
            String::from_utf8(bytes).map_err(|error| error.as_bytes().escape_ascii().to_string())
        }
        _ => Ok(spelling.into_iter().filter_map(char::from_u32).collect()),
    };
    let is_word = match terminals {
        [only] => {
            word.is_ok() && (expr.text.ends_with('i') || matches!(ranges(only), [(l, h)] if l == h))
        }
        _ => true,
    };
    Kind {
        symbol,
        rank: Rank::Literal,
        variant: None,
        extender: None,
        text: if is_word { word.unwrap_or_else(|escaped| escaped) } else { expr.text.clone() },
        written: expr.text.clone(),
        codes: if is_word { Vec::new() } else { ranges(&terminals[0]).to_vec() },
        location: expr.location,
    }
}

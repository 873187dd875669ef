//! Lists the *kinds* of token that the lexer looks for: the token rules, the literals and character
//! classes that plain rules use, and the skipped rules. A *plain* rule is one that reads tokens:
//! see [`super::layers`]. A *node* is a symbol that makes nodes in trees: one of the user's
//! nonterminals, or a copy of one, such as `List<Number>`. Its *variant* is the nonterminal that a
//! tree shows for it, here `List`.

use cyk_runtime::__private::{AlphabetKind, ClassId, Item, Outcome, SymbolId, to_u32, to_usize};

use super::input::LexerInput;
use super::layers::Layers;
use crate::bnf::{Bnf, Role};
use crate::model::{Expr, Terminal};
use crate::support::diagnostic::Location;
use crate::support::interner::Interner;

/// The priority of a kind. Among matches of the same length, the rank that is listed first wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    /// A literal or a character class in a plain rule.
    Literal,
    /// A rule marked `#[token]`.
    Rule,
    /// A rule named in `#![skip(..)]`.
    Skip,
}

/// One thing that the lexer looks for.
pub(super) struct Kind {
    /// The symbol whose rules give the texts that it matches.
    pub(super) symbol: SymbolId,
    pub(super) rank: Rank,
    /// The variant of `symbol`, or `None` if the kind is a literal or a character class.
    pub(super) variant: Option<SymbolId>,
    /// With `#[token(then = f)]`, `f` is the kind's *extender*, which finds the end of a token once
    /// the rule has matched its beginning. This is the number of `f`. Extenders are numbered in the
    /// order of their kinds.
    pub(super) extender: Option<u32>,
    /// How the runtime shows it: a rule's name, a literal without quotes, or a class as written.
    pub(super) text: String,
    /// How the grammar writes it: a rule's name, a literal with its quotes, or a class.
    pub(super) written: String,
    /// If it is a character class: the first and last *code* (code point or byte) of each of its
    /// ranges. Otherwise this is empty.
    pub(super) codes: Vec<(u32, u32)>,
    pub(super) location: Location,
}

/// All the kinds. The number of a kind is its position in `all`.
pub(super) struct Kinds {
    /// The token rules in the order of their variants, then the literals and character classes,
    /// then the skipped rules.
    pub(super) all: Vec<Kind>,
    /// By symbol: the kind that the engines read in its place, if there is one.
    pub(super) of_symbol: Vec<Option<u32>>,
}

impl Kinds {
    pub(super) fn of(input: LexerInput<'_>, layers: &Layers) -> Self {
        let mut kinds = Self { all: Vec::new(), of_symbol: vec![None; input.bnf.rules.len()] };
        let mut tokens_by_variant = vec![Vec::new(); input.scope.nonterminals.len()];
        for node in input.nodes() {
            if layers.is_token[node.index()] {
                tokens_by_variant[input.bnf.variant(node).index()].push(node);
            }
        }
        let mut skips = Vec::new();
        for node in tokens_by_variant.concat() {
            if layers.is_skipped[node.index()] {
                skips.push(node);
            } else {
                kinds.of_symbol[node.index()] = Some(to_u32(kinds.all.len()));
                kinds.add_rule(input, node, Rank::Rule);
            }
        }
        kinds.add_literals(input, layers);
        for node in skips {
            kinds.add_rule(input, node, Rank::Skip);
        }
        kinds
    }

    fn add_rule(&mut self, input: LexerInput<'_>, node: SymbolId, rank: Rank) {
        let nonterminal = input.nonterminal(node);
        let mut extender = None;
        if nonterminal.token_extender().is_some() {
            extender = Some(to_u32(self.all.iter().filter(|kind| kind.extender.is_some()).count()));
        }
        self.all.push(Kind {
            symbol: node,
            rank,
            variant: Some(input.bnf.variant(node)),
            extender,
            text: nonterminal.name.text.clone(),
            written: nonterminal.name.text.clone(),
            codes: Vec::new(),
            location: nonterminal.name.location,
        });
    }

    /// Adds the literals and classes of the plain rules. Those with the same sequence of terminals
    /// share a kind, as `'+'` and `"+"` do.
    fn add_literals(&mut self, input: LexerInput<'_>, layers: &Layers) {
        let bnf = input.bnf;
        let first_literal = to_u32(self.all.len());
        let mut spellings = Interner::default();
        for symbol in bnf.symbols() {
            let Role::Literal(id) = bnf.roles[symbol.index()] else { continue };
            // A literal that no plain rule uses, such as one within a token rule, is not a kind.
            if !layers.is_wanted[symbol.index()] {
                continue;
            }
            let mut terminals = Vec::new();
            for item in bnf.rules[symbol.index()].iter().flatten() {
                if let Item::Terminal(terminal) = item {
                    terminals.push(terminal.0);
                }
            }
            let (number, is_new) = spellings.intern(&terminals);
            self.of_symbol[symbol.index()] = Some(first_literal + number);
            if is_new {
                self.all.push(literal_kind(input, symbol, &input.grammar.exprs[id.0], &terminals));
            }
        }
    }

    pub(super) fn get(&self, kind: u32) -> &Kind {
        &self.all[to_usize(kind)]
    }

    /// Returns those of the kinds that have the best rank among them.
    pub(super) fn winners(&self, matching: &[u32]) -> Vec<u32> {
        let best = matching.iter().map(|&kind| self.get(kind).rank).min();
        matching.iter().copied().filter(|&kind| Some(self.get(kind).rank) == best).collect()
    }

    /// Returns the outcome of a text on which this kind alone wins.
    pub(super) fn outcome(&self, kind: u32) -> Outcome {
        self.get(kind).extender.map_or_else(|| self.finished_outcome(kind), Outcome::Then)
    }

    /// Returns the outcome of a whole token of this kind, after its extender if it has one.
    pub(super) fn finished_outcome(&self, kind: u32) -> Outcome {
        match self.get(kind) {
            &Kind { rank: Rank::Skip, variant: Some(rule), .. } => Outcome::Skip(rule),
            // Class `n + 1` is that of kind `n` alone.
            _ => Outcome::Token(ClassId(kind + 1)),
        }
    }

    /// Returns the kinds that the engines read, which come before the skipped ones.
    pub(super) fn unskipped(&self) -> &[Kind] {
        &self.all[..self.all.partition_point(|kind| kind.rank != Rank::Skip)]
    }
}

/// Returns the kind for a literal or a character class, which `terminals` spell.
fn literal_kind(input: LexerInput<'_>, symbol: SymbolId, expr: &Expr, terminals: &[u32]) -> Kind {
    let spelling = spell(input, terminals);
    let mut kind = Kind {
        symbol,
        rank: Rank::Literal,
        variant: None,
        extender: None,
        text: expr.text.clone(),
        written: expr.text.clone(),
        codes: Vec::new(),
        location: expr.location,
    };
    // A single terminal counts as a character class, and keeps its text as written, unless it is
    // one character or one ASCII byte. A caseless literal such as `"a"i`, which is known by its
    // final `i`, has two codes, but still counts as one character.
    if let [only] = *terminals {
        let ranges = ranges_of(input.bnf, only);
        let is_one_character =
            expr.text.ends_with('i') || matches!(ranges, [(low, high)] if low == high);
        if spelling.is_err() || !is_one_character {
            kind.codes = ranges.to_vec();
            return kind;
        }
    }
    let (Ok(text) | Err(text)) = spelling;
    kind.text = text;
    kind
}

/// Returns the text of a literal. If its bytes are not UTF-8, the result is `Err` with the text in
/// escaped form, such as `a\xff`.
fn spell(input: LexerInput<'_>, terminals: &[u32]) -> Result<String, String> {
    // If a terminal has a letter in both cases, its last code is the small letter.
    let mut codes = Vec::new();
    for &terminal in terminals {
        if let Some(&(_, last_code)) = ranges_of(input.bnf, terminal).last() {
            codes.push(last_code);
        }
    }
    if input.grammar.options.alphabet == AlphabetKind::Bytes {
        let bytes: Vec<u8> = codes.iter().filter_map(|&code| code.try_into().ok()).collect();
        String::from_utf8(bytes).map_err(|error| error.as_bytes().escape_ascii().to_string())
    } else {
        Ok(codes.into_iter().filter_map(char::from_u32).collect())
    }
}

/// Returns the ranges of codes that a terminal matches. A terminal of words or patterns has none.
fn ranges_of(bnf: &Bnf, terminal: u32) -> &[(u32, u32)] {
    match &bnf.terminals[to_usize(terminal)] {
        Terminal::Codes(ranges) => ranges,
        _ => &[],
    }
}

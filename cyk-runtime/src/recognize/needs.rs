//! Works out at compile time which engines and tables a grammar needs, so that a program links no
//! others.

use crate::tables::{AlphabetKind, Automaton, Descent, SymbolId, Tables};

/// Says which engines some start symbol of a grammar needs. Calls take this as a constant, so the
/// optimiser can remove the other engines.
#[derive(Clone, Copy)]
pub struct Needs {
    /// Whether the automaton gets its input from a `Scanner`, instead of from the lexer or by
    /// reading bytes itself.
    pub(crate) scanner: bool,
    /// Whether the grammar has tokens.
    pub(crate) lexer: bool,
    /// Whether its lexer has modes.
    pub(crate) modes: bool,
    /// Whether its lexer has modes or a `Nested`.
    pub(crate) lexer_hooks: bool,
    /// Whether some start symbol has an LR parser but no automaton.
    pub(crate) lr_verdicts: bool,
    /// Whether CYK may have to give a verdict.
    pub(crate) cyk_verdicts: bool,
    /// Whether some start symbol has an LR parser, which then builds its trees and values.
    pub(crate) lr_trees: bool,
    /// Whether there are tables for reading a tree from the top down.
    pub(crate) descent: bool,
    /// Whether CYK may have to build a tree or a value.
    pub(crate) cyk_trees: bool,
}

impl Needs {
    /// Keeps every engine, for tables that are not known at compile time.
    pub const ALL: Self = Self {
        scanner: true,
        lexer: true,
        modes: true,
        lexer_hooks: true,
        lr_verdicts: true,
        cyk_verdicts: true,
        lr_trees: true,
        descent: true,
        cyk_trees: true,
    };

    /// Works out what a grammar needs. `secondary` is the automaton for the rules that are start
    /// symbols only through `starting_at`.
    pub(crate) const fn of(
        tables: &Tables<'_>,
        secondary: Option<&Automaton<'_>>,
        descent: &Descent<'_>,
    ) -> Self {
        // A token that matches two patterns may send any call to CYK.
        let has_patterns = matches!(tables.alphabet, AlphabetKind::Tokens);
        let mut needs = Self {
            scanner: tables.automaton.byte_columns.is_empty() && !tables.has_lexer(),
            lexer: tables.has_lexer(),
            modes: tables.has_modes(),
            lexer_hooks: tables.lexer_hooks.is_some(),
            lr_verdicts: false,
            cyk_verdicts: has_patterns,
            lr_trees: !tables.lr.starts.is_empty(),
            descent: !descent.edges.is_empty(),
            cyk_trees: has_patterns,
        };
        // Any of the user's nonterminals can be made the start symbol. The last turn of the loop
        // checks the grammar's own start symbol.
        let variants = tables.names.len();
        let mut number = 0;
        while number <= variants {
            let symbol = SymbolId(if number < variants { number } else { tables.start });
            let has_automaton = tables.automaton.start(symbol).is_some()
                || matches!(secondary, Some(secondary) if secondary.start(symbol).is_some());
            let has_parser = tables.lr.start(symbol).is_some();
            needs.lr_verdicts |= !has_automaton && has_parser;
            needs.cyk_verdicts |= !has_automaton && !has_parser;
            needs.cyk_trees |= !has_parser;
            number += 1;
        }
        needs
    }
}

impl Tables<'_> {
    /// Returns a copy that keeps only the tables which `recognize` reads when it begins at the
    /// grammar's own start symbol. A program that only recognizes then links none of the others.
    ///
    /// If that start symbol may need CYK, everything is kept. Otherwise the list below must name
    /// every table that the scanner, the lexer and the compiled engines read to reach a verdict.
    /// The others are empty, so reading one would usually panic.
    #[must_use]
    pub const fn for_recognize(&self) -> Self {
        let start = SymbolId(self.start);
        let has_automaton = self.automaton.start(start).is_some();
        let is_compiled = has_automaton || self.lr.start(start).is_some();
        if !is_compiled || matches!(self.alphabet, AlphabetKind::Tokens) {
            return *self;
        }
        let has_words = matches!(self.alphabet, AlphabetKind::Words);
        let empty = Self::EMPTY;
        Self {
            alphabet: self.alphabet,
            low_classes: self.low_classes,
            range_starts: self.range_starts,
            range_classes: self.range_classes,
            class_texts: if has_words { self.class_texts } else { empty.class_texts },
            first_caseless_class: self.first_caseless_class,
            class_lookahead: self.class_lookahead,
            lexer_rows: self.lexer_rows,
            lexer_width: self.lexer_width,
            lexer_first_run: self.lexer_first_run,
            lexer_run_stops: self.lexer_run_stops,
            lexer_columns: self.lexer_columns,
            extenders: self.extenders,
            extended_outcomes: self.extended_outcomes,
            lexer_hooks: self.lexer_hooks,
            mode_starts: self.mode_starts,
            switches: self.switches,
            traps: self.traps,
            spotters: self.spotters,
            deep_ties: self.deep_ties,
            automaton: if has_automaton { self.automaton } else { empty.automaton },
            lr: if has_automaton { empty.lr } else { self.lr },
            start: self.start,
            // `Grammar::nonterminals` and `Debug` need the number of nonterminals.
            names: self.names,
            ..empty
        }
    }
}

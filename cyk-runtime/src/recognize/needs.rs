//! Works out at compile time which engines and tables a grammar needs, so that a program links no
//! others.

use crate::tables::{AlphabetKind, Automaton, SymbolId, Tables};

/// The engines that some start symbol of a grammar needs. Calls are given this as a constant.
#[derive(Clone, Copy)]
pub struct Needs {
    /// Whether the automaton gets its input from a `Scanner`, instead of reading bytes itself.
    pub(crate) scanner: bool,
    pub(crate) lexer: bool,
    pub(crate) lr_verdicts: bool,
    pub(crate) cyk_verdicts: bool,
    pub(crate) lr_trees: bool,
    pub(crate) cyk_trees: bool,
}

impl Needs {
    /// For tables that are not known at compile time.
    pub const ALL: Self = Self {
        scanner: true,
        lexer: true,
        lr_verdicts: true,
        cyk_verdicts: true,
        lr_trees: true,
        cyk_trees: true,
    };

    /// `secondary` is the automaton for the rules that only `starting_at` can begin with.
    pub(crate) const fn of(tables: &Tables<'_>, secondary: Option<&Automaton<'_>>) -> Self {
        // A token that matches two patterns may send any call to CYK.
        let has_patterns = matches!(tables.alphabet, AlphabetKind::Tokens);
        let mut needs = Self {
            scanner: tables.automaton.byte_columns.is_empty(),
            lexer: tables.has_lexer(),
            lr_verdicts: false,
            cyk_verdicts: has_patterns,
            lr_trees: !tables.lr.starts.is_empty(),
            cyk_trees: has_patterns,
        };
        // Each variant can be the start symbol, and after those comes the grammar's own.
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
    /// The same tables, but with all left empty that `recognize` does not read when it begins at the
    /// grammar's own start symbol.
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
            automaton: if has_automaton { self.automaton } else { empty.automaton },
            lr: if has_automaton { empty.lr } else { self.lr },
            start: self.start,
            // `Debug` shows the number of nonterminals.
            names: self.names,
            ..empty
        }
    }
}

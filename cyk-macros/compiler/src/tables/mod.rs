//! Fills in the runtime's tables, apart from the automaton, the LR parser and the actions.
//!
//! The runtime's `Tables` defines the layout, and documents each field. This file only assembles
//! the results of its submodules.

mod explanations;
mod facts;
mod lookahead;
mod prediction;
mod printing;
mod rules;

use cyk_runtime::__private::{Extenders, OwnedTables};
pub(crate) use facts::set_actions;

use crate::lexer::Lexer;
use crate::model::{Grammar, classes};
use crate::normalize::Stages;
use crate::resolve::Scope;
use crate::support::limits::Limit;

/// Builds the tables for a grammar that is in normal form. Fails if a table would be too large.
pub(crate) fn build(
    grammar: &Grammar,
    scope: &Scope<'_>,
    stages: &Stages,
    lexer: Option<&Lexer>,
) -> Result<OwnedTables, Limit> {
    let Stages { shortened, without_empty, normal, steps } = stages;
    let options = &grammar.options;
    let nonterminals = &scope.nonterminals;
    let terminals = &normal.terminals;
    // A class is a set of input symbols that the terminals do not tell apart.
    let classes = match lexer {
        Some(lexer) => lexer.classes(terminals),
        None => classes::partition(options.alphabet, terminals, &grammar.patterns)?,
    };
    let heads_by_terminal = rules::heads_by_terminal(normal);
    let heads_by_class = rules::heads_by_class(&heads_by_terminal, &classes)?;
    let lookahead = lookahead::lookahead(without_empty, &classes.terminal_classes, &heads_by_class);
    let prediction = prediction::prediction(stages)?;
    let alternative_texts = printing::alternative_texts(grammar, nonterminals, shortened, lexer);

    let mut tables = OwnedTables {
        // These map input symbols to classes.
        alphabet: options.alphabet,
        low_classes: classes.low_classes,
        range_starts: classes.range_starts,
        range_classes: classes.range_classes,
        class_texts: classes.class_texts.iter().collect(),
        first_caseless_class: classes.first_caseless_class,
        other_spellings: classes.other_spellings.iter().collect(),
        pattern_intersections: classes.pattern_intersections.iter().cloned().collect(),
        terminal_classes: classes.terminal_classes.iter().cloned().collect(),

        // `Lexer::fill` sets these below, if there is a lexer.
        lexer_rows: Vec::new(),
        lexer_width: 0,
        lexer_first_run: 0,
        lexer_run_stops: Vec::new(),
        lexer_columns: Vec::new(),
        outcomes_ahead: Default::default(),
        token_rules: Vec::new(),
        kind_codes: Default::default(),
        extenders: Extenders::Absent,
        extended_outcomes: Vec::new(),
        first_of_ties: Vec::new(),
        lexer_hooks: None,
        mode_starts: Vec::new(),
        switches: Vec::new(),
        traps: Default::default(),
        spotters: Vec::new(),
        deep_ties: Vec::new(),
        token_notation: Default::default(),

        // `explanations::fill` sets these below.
        labelled: Vec::new(),
        labels: Default::default(),
        label_classes: Default::default(),
        label_corners: Default::default(),
        importance: Vec::new(),
        operators: Vec::new(),
        openings: Vec::new(),
        keywords: Default::default(),

        // Later stages of the pipeline set these.
        automaton: Default::default(),
        lr: Default::default(),
        actions: Vec::new(),

        // CYK recognizes with these.
        start: normal.new_start.0,
        heads_by_class: heads_by_class.into_iter().collect(),
        rules_by_left: rules::rules_by_left(normal).into_iter().collect(),
        facts: facts::facts(grammar, stages),
        class_lookahead: lookahead.class_lookahead,
        first: lookahead.first,
        follow: lookahead.follow,
        prediction_bits: prediction.bits,
        prediction_width: prediction.width,
        predictions: prediction.predictions,
        prediction_sets: prediction.sets.into_iter().collect(),

        // Trees are read with these.
        first_rules: rules::first_rules(shortened),
        rules: rules::encode(shortened),
        variants: rules::variants(shortened),
        instances: rules::instances(shortened, nonterminals.len()).into_iter().collect(),
        originals: rules::originals(shortened),
        alternatives: rules::alternatives(shortened),
        weighting: options.weighting,
        weights: rules::weights(shortened, nonterminals, options.weighting),

        // Symbols and rules are printed with these.
        names: printing::names(nonterminals).into_iter().collect(),
        identifiers: printing::identifiers(nonterminals).into_iter().collect(),
        caseless_names: printing::caseless_names(nonterminals),
        helper_prefix: printing::helper_prefix(nonterminals, shortened),
        alternative_texts: alternative_texts.into_iter().collect(),
        terminal_texts: printing::terminal_texts(grammar, terminals).into_iter().collect(),
        heads_by_terminal: heads_by_terminal.into_iter().collect(),
        terminal_type: printing::terminal_type(grammar),
        steps: Default::default(),
    };
    if let Some(lexer) = lexer {
        lexer.fill(&mut tables, terminals);
    }
    let terminal_classes = &classes.terminal_classes;
    explanations::fill(&mut tables, grammar, scope, stages, terminal_classes, classes.count);
    tables.steps = printing::steps(&tables, steps).into_iter().collect();
    Ok(tables)
}

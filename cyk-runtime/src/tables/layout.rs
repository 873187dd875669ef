//! The one definition of the tables: what the macro fills in and writes out, and the runtime reads.

use super::fields::tables;

tables! {
    /// A compiled grammar.
    Tables, OwnedTables:
    // From input symbols to classes.
    /// What the input is made of.
    alphabet: Alphabet,
    /// Text and bytes: the class of each code below 256.
    low_classes: Numbers,
    /// Text and bytes: ascending codes, from 0, at which the class changes.
    range_starts: Numbers,
    /// Text and bytes: the class from each of `range_starts` on.
    range_classes: Numbers,
    /// By class, for words: an unlisted word, the exact words in order, then the caseless words in
    /// lower case and in order. For tokens: the pattern.
    class_texts: Strings,
    /// Words: the first class of a caseless word.
    first_caseless_class: Number,
    /// Words: a spelling of each caseless word whose lower case is an exact word too.
    other_spellings: Strings,
    /// Tokens: by class after those of the patterns, what `!x` has it ask of some of them. That is
    /// twice a pattern's index, and one more if it must match.
    pattern_intersections: Lists,
    /// By terminal: its classes, ascending.
    terminal_classes: Lists,

    // The lexer, in a grammar with tokens. The classes of codes above are then its own, and all other
    // classes are of tokens: 0 for text that is none, one for each kind, one for each set that ties.
    /// A row for each state, with a cell for each `Column`: the next state's row, or else the
    /// encoded `Outcome` of stopping there. After those come the rows of outcomes alone.
    lexer_rows: Numbers,
    /// The cells in a row.
    lexer_width: Number,
    /// The states from this one on have runs: bytes that lead back to them.
    lexer_first_run: Number,
    /// For each kind of run, 256 bytes: 0 for each byte that goes on with it.
    lexer_run_stops: Bytes,
    /// By byte: its column.
    lexer_columns: Numbers,
    /// By state: the encoded outcomes of it and of the states that it leads to.
    outcomes_ahead: Lists,
    /// For the kinds from 1 that are token rules, which come first: the variant, ascending.
    token_rules: Numbers,
    /// By kind, from 1: if it is a class, the first and last code of each of its ranges.
    kind_codes: Lists,
    /// The functions of `#[token(then = ..)]`.
    extenders: Extenders,
    /// By extender: the encoded outcome of its token.
    extended_outcomes: Numbers,

    // The compiled engines, and the actions.
    /// For verdicts.
    automaton: Automaton,
    /// For trees and values, and for verdicts where there is no automaton.
    lr: Lr,
    /// By rule: the number of its arm in the generated code, or 0. It is empty if there are none.
    actions: Numbers,

    // For rejections.
    /// The variants that have `#[expected(..)]`, ascending.
    labelled: Numbers,
    /// What each of those says.
    labels: Strings,
    /// By label: the classes that can begin its rule, ascending.
    label_classes: Lists,
    /// By label: the variants that can begin its rule, ascending.
    label_corners: Lists,
    /// By class: its `Importance`.
    importance: Numbers,
    /// The classes that can begin the `x` of a rule `E -> E x E`, ascending.
    operators: Numbers,
    /// The wrappers of literals, and the prefixes that begin with one.
    openings: Numbers,
    /// For text: the literals that are words.
    keywords: Strings,

    // The normal form, arranged for the recognizer.
    /// The symbol that the first pass added.
    start: Number,
    /// By class: every `A` with a rule `A -> t` where `t` matches the class, ascending.
    heads_by_class: Lists,
    /// By symbol `B`: a pair `C, A` for each rule `A -> B C`, ascending.
    rules_by_left: Lists,
    /// By symbol: its `Fact`s.
    facts: Numbers,
    /// By class: its one bit in the lookahead sets. Past 64 classes some share a bit, which only
    /// makes the sets filter less.
    class_lookahead: Bits,
    /// By symbol: the classes that can begin it.
    first: Bits,
    /// By symbol: the classes that can follow it.
    follow: Bits,
    /// By symbol: the bit that a column's prediction must hold for the symbol to begin there.
    ///
    /// Bit `2n` says that the `n`th symbol with rules of its own is a left corner in the grammar as
    /// written; that symbol's prefixes use it. Bit `2n + 1` says that the normal form
    /// needs the symbol itself, and is its own. Bit 0 is always set, and wrappers use it.
    prediction_bits: Numbers,
    /// The 64-bit words in one column's prediction.
    prediction_width: Number,
    /// By symbol: which of `prediction_sets` waiting for it adds.
    predictions: Numbers,
    /// Sets of those bits as runs of equal words. A run is its first word's index, its length, and
    /// the word's low and high halves.
    prediction_sets: Lists,

    // The shortened grammar, from which trees are read.
    /// By symbol: its first rule, and one more item for the end.
    first_rules: Numbers,
    /// By rule: its head, and its encoded `Body`.
    rules: Numbers,
    /// By symbol, for those that are nodes of trees: its variant. The variants themselves come
    /// first, then the instances made for parameters, precedence and `!x`.
    variants: Numbers,
    /// By variant: its instances for different arguments, if it has parameters.
    instances: Lists,
    /// By symbol: the one that it restricts, or else itself. There are none if none is restricted.
    originals: Numbers,
    /// By rule: the number of its alternative as written. There are none if no instance drops one.
    alternatives: Numbers,
    /// What `weights` mean.
    weighting: Weighting,
    /// By rule, for those of nodes in a weighted grammar.
    weights: Floats,

    // For printing.
    /// By symbol, for the user's.
    names: Strings,
    /// By symbol, for the user's: the variant's name. There are none if each is the same as its name.
    identifiers: Strings,
    /// The symbols whose names ignore ASCII case.
    caseless_names: Numbers,
    /// What stands before a helper's number, chosen so that no user's name is taken.
    helper_prefix: Text,
    /// By rule, for those of nodes: the right side in the macro's notation.
    alternative_texts: Strings,
    /// By terminal: itself in the macro's notation.
    terminal_texts: Strings,
    /// By terminal `t`: every `A` with a rule `A -> t` in the normal form.
    heads_by_terminal: Lists,
    /// The argument of `#![terminals(..)]`, or nothing for text.
    terminal_type: Text,
    /// With tokens: what is printed before the rules over them, and what after.
    token_notation: Strings,
    /// With `#![steps]`, the printed grammar after each pass.
    steps: Strings,
}

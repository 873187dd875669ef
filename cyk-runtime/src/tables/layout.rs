//! Lists the tables, which the macro fills in and writes out, and the runtime reads.
//!
//! The [parent module](super) defines the terms used here, and `fields.rs` gives the Rust type of
//! each kind of field. A doc that begins "For each X" describes a table that is indexed by X.

use super::fields::tables;

tables! {
    /// A compiled grammar.
    Tables, OwnedTables:
    // These tables map input symbols to classes.
    /// What the input is made of.
    alphabet: Alphabet,
    /// For each code below 256, its class. Only text and bytes use this and the next two tables.
    low_classes: Numbers,
    /// The first code of each range of codes that share a class, in ascending order from 0.
    range_starts: Numbers,
    /// For each of `range_starts`, the class of that range.
    range_classes: Numbers,
    /// For each class of words or tokens, its word or the text of its pattern.
    ///
    /// For words, class 0 has a word that the grammar does not list. Then come the exact words,
    /// sorted, and then the words that ignore case, in lower case and sorted.
    class_texts: Strings,
    /// The first class of a word that ignores case, if the input is words.
    first_caseless_class: Number,
    /// Another spelling of each word that ignores case and whose lower case is also an exact word.
    other_spellings: Strings,
    /// For each class of tokens after those of the patterns, the tests that a token must pass to be
    /// in it. Such classes come from `!x`. A test is twice the index of a pattern, plus 1 if the
    /// token must match the pattern and 0 if it must not.
    pattern_intersections: Lists,
    /// For each terminal, the classes that it matches, in ascending order.
    terminal_classes: Lists,

    // These tables are the lexer, which only a grammar with tokens has. The tables above then give
    // the lexer the classes of characters or bytes, and the engines read classes of tokens.
    // A *kind* is one sort of token, such as a token rule or a literal. Token class 0 is for text
    // that is no token. Then comes a class for each kind, and one for each set of kinds that match
    // the same text with the same priority.
    /// The lexer's DFA, as a row for each state with a cell for each `Column`. A cell holds the
    /// index of the next state's row or, if there is no transition, the encoded `Outcome` of
    /// stopping there. After the states come the rows that `Column::Outcome` can point to, which
    /// hold an outcome for each next character.
    lexer_rows: Numbers,
    /// The number of cells in a row of `lexer_rows`.
    lexer_width: Number,
    /// The index of the first row whose state has a *run*, that is, bytes that lead back to the
    /// same state. All later states have one too.
    lexer_first_run: Number,
    /// A row of 256 bytes for each distinct run, with 0 for each byte that continues the run.
    lexer_run_stops: Bytes,
    /// For each byte, its column in `lexer_rows`.
    lexer_columns: Numbers,
    /// For each state of the lexer, the encoded outcomes of that state and of all that it leads to.
    /// In a huge lexer a list may be left out, and is then empty. The start state's never is.
    outcomes_ahead: Lists,
    /// The variants of the token rules, in ascending order. They are the first kinds, so the kind
    /// with the class `k` has the index `k - 1`.
    token_rules: Numbers,
    /// For the kind with the class `k`, at the index `k - 1`, the first and last code of each of
    /// its ranges if the kind is a set of single characters or bytes, such as `'a'..='z'`.
    kind_codes: Lists,
    /// The *extenders*, which are the user's functions in `#[token(then = ..)]`.
    extenders: Extenders,
    /// For each extender, the encoded outcome of the token that it finishes.
    extended_outcomes: Numbers,
    /// For each class that stands for several kinds, the class of the first of them.
    first_of_ties: Numbers,
    /// The lexer's code for modes and `Nested`.
    lexer_hooks: Hooks,
    /// For each mode, the index of the row of its start state. The table is empty if no token
    /// pushes a mode.
    mode_starts: Numbers,
    /// For each outcome that changes the mode, in ascending order, the encoded outcome and its
    /// encoded `Switch`.
    switches: Numbers,
    /// For each *trap*, which is a state where some `Nested` has gone too deep for the DFA: the
    /// state in which the DFA goes on, or `NO_STATE`. Then come three numbers for each such
    /// `Nested`: the encoded outcome of its token, the state of its spotter, and its depth.
    traps: Lists,
    /// The *spotters*, which are the automata that find the two literals of each `Nested`. For each
    /// state and then each class, there is the next state and 1 more than the change of depth.
    spotters: Numbers,
    /// Triples of encoded outcomes, in ascending order. If one text has the first outcome and is
    /// also a deep `Nested` with the second, the third is the result.
    deep_ties: Numbers,

    // These are the compiled engines, and the actions.
    /// The pushdown automaton, which gives verdicts.
    automaton: Automaton,
    /// The LR parser, which builds trees and values, and gives verdicts where there is no
    /// automaton.
    lr: Lr,
    /// For each rule, the number of the match arm that runs its action in the generated code, or 0
    /// if it has none. The table is empty if no rule has one.
    actions: Numbers,

    // These tables serve the wording of rejections.
    /// The variants that have `#[expected(..)]`, in ascending order. A label's number is its index
    /// here.
    labelled: Numbers,
    /// For each label, its text.
    labels: Strings,
    /// For each label, the classes that can begin its rule, in ascending order.
    label_classes: Lists,
    /// For each label, the left corners of its rule, in ascending order. Those are the variants
    /// that can begin the rule.
    label_corners: Lists,
    /// For each class, its `Importance`.
    importance: Numbers,
    /// The classes that can begin the `x` of a rule `E -> E x E`, in ascending order.
    operators: Numbers,
    /// The symbols that can open a construct, as `'('` does. They are the wrappers of literals
    /// other than commas and semicolons, and the prefixes that begin with such a literal.
    openings: Numbers,
    /// The literals that consist of three or more letters, if the input is text.
    keywords: Strings,

    // These tables are the normal form, arranged for CYK.
    /// The grammar's own start symbol, which the first pass to the normal form added.
    start: Number,
    /// For each class, every `A` with a rule `A -> t` where `t` matches the class, in ascending
    /// order.
    heads_by_class: Lists,
    /// For each symbol `B`, the two numbers `C` and `A` of each rule `A -> B C`, in ascending
    /// order.
    rules_by_left: Lists,
    /// For each symbol, the bits of its `Fact`s.
    facts: Numbers,
    /// For each class, the one bit that stands for it in `first` and `follow`. With more than 64
    /// classes some share a bit, which only makes lookahead filter less.
    class_lookahead: Bits,
    /// For each symbol, the set of classes that can begin it.
    first: Bits,
    /// For each symbol, the set of classes that can follow it.
    follow: Bits,
    /// For each symbol, the number of the bit that a CYK column's *prediction* must have for the
    /// symbol to begin at that column.
    ///
    /// Each symbol other than a prefix or a wrapper owns two bits. The even bit `2n` says that the
    /// symbol can begin here in the grammar as written. The odd bit `2n + 1` says that the normal
    /// form, which bypasses unit rules, needs the symbol itself here. This table holds the odd bit
    /// for the owner, and the even bit for the owner's prefixes. Wrappers have bit 0, which is
    /// always set.
    prediction_bits: Numbers,
    /// The number of 64-bit words in one column's prediction.
    prediction_width: Number,
    /// For each symbol, the index in `prediction_sets` of the bits that a column gets if it waits
    /// for the symbol.
    predictions: Numbers,
    /// Sets of prediction bits, each stored as stretches of equal 64-bit words. A stretch is four
    /// numbers: the index of its first word, its length, and the word's low and high halves.
    prediction_sets: Lists,

    // These tables are the shortened grammar, from which trees are read.
    /// For each symbol, the number of its first rule. One more item marks the end of the last
    /// symbol's rules.
    first_rules: Numbers,
    /// For each rule, three numbers: its head, and its encoded `Body`.
    rules: Numbers,
    /// For each named symbol, its variant. The variants themselves come first, and then the
    /// instances.
    variants: Numbers,
    /// For each variant that has parameters, its instances for different arguments.
    instances: Lists,
    /// For each symbol, the symbol that it is a restricted copy of, or else itself. The table is
    /// empty if precedence and `!x` restrict no symbol.
    originals: Numbers,
    /// For each rule, the index of its alternative as the user wrote it. The table is empty if no
    /// instance leaves an alternative out, as the order of the rules then gives the index.
    alternatives: Numbers,
    /// What `weights` mean.
    weighting: Weighting,
    /// For each rule of a named symbol, its weight, if the grammar has weights.
    weights: Floats,

    // These tables serve to print grammars and trees.
    /// For each variant, its name in the grammar.
    names: Strings,
    /// For each variant, its name in the generated enum. The table is empty if it would equal
    /// `names`.
    identifiers: Strings,
    /// The symbols whose names ignore ASCII case.
    caseless_names: Numbers,
    /// The text that a helper's printed name has before its number. It is chosen so that no such
    /// name is also one of the user's.
    helper_prefix: Text,
    /// For each rule of a named symbol, its right side in the macro's notation.
    alternative_texts: Strings,
    /// For each terminal, its text in the macro's notation.
    terminal_texts: Strings,
    /// For each terminal `t`, every `A` with a rule `A -> t` in the normal form.
    heads_by_terminal: Lists,
    /// The argument of `#![terminals(..)]`, which is empty if the input is text.
    terminal_type: Text,
    /// The two texts that a grammar with a lexer prints before and after its rules over tokens.
    token_notation: Strings,
    /// With `#![steps]`, the printed grammar after each pass.
    steps: Strings,
}

//! Lists the tables of the two compiled engines: the pushdown automaton and the LR parser.
//!
//! `recognize/automaton.rs` and `recognize/lr_table.rs` show how they are read. A table that is
//! said to be 16-bit holds little-endian numbers in a byte string, and is read through `U16Table`.

use super::fields::tables;

tables! {
    /// A deterministic pushdown automaton.
    ///
    /// Its states are numbered in four ranges: those that only read a symbol, those that read and
    /// have a run, those that push, and those that pop. A *run* is a stretch of bytes that all lead
    /// back to the same state. A *frame* is a number on the stack, which says where to go on after
    /// a nested rule.
    Automaton, #[derive(Default)] OwnedAutomaton:
    /// For each symbol, its start state, or `DEAD` if the automaton was not built for it (16-bit).
    starts: Bytes,
    /// The first state that has a run.
    first_run: Number,
    /// The first state that pushes, which is also the number of states that read.
    first_push: Number,
    /// The first state that pops.
    first_pop: Number,
    /// For each column and then each state that reads, the next state or `DEAD` (16-bit).
    ///
    /// There is a column for each class, then for each label, then for the end of the input, and
    /// last for the bytes of characters beyond ASCII. In the column of a label or of the end, any
    /// value but `DEAD` says only that it could come next.
    transitions: Bytes,
    /// The column for the end of the input.
    end_column: Number,
    /// For each byte, the index in `transitions` at which its column begins. The table is empty
    /// unless the automaton reads text or bytes directly, without a lexer.
    byte_columns: Numbers,
    /// For each state that has a run, counted from `first_run`, its row in `run_stops`.
    runs: Numbers,
    /// A row of 256 bytes for each distinct run, with 1 for each byte that ends the run.
    run_stops: Bytes,
    /// For each state that pushes, the frame to push and then the next state (16-bit).
    pushes: Bytes,
    /// For each state that pops and then each frame, the next state (16-bit).
    pops: Bytes,
    /// The number of distinct frames, which is the length of a row of `pops`.
    frame_count: Number,
}

impl Automaton<'_> {
    /// Stands in place of a state where no word of the language goes on.
    pub const DEAD: u16 = u16::MAX;
    /// Stands in place of a state where the next state depends on which character a byte begins.
    pub const DECODE: u16 = u16::MAX - 1;
}

tables! {
    /// An LR(1) parser whose right sides are finite automata, so that they can hold groups and
    /// repetitions.
    ///
    /// A *position* is one occurrence of a symbol in a right side, and a state stands for the
    /// positions that may just have been read. A *choice* is a number that records which way a
    /// right side went in a group or a repetition.
    Lr, #[derive(Default)] OwnedLr:
    /// For each symbol, its start state, or `REJECT` if the parser was not built for it (16-bit).
    starts: Bytes,
    /// The number of states.
    state_count: Number,
    /// For each state and then each column, the action (16-bit). An action is a state to shift or
    /// go to, `state_count` plus the number of a reduction, `ACCEPT` or `REJECT`.
    ///
    /// There is a column for each class, then for the end of the input, and then for each symbol
    /// that makes nodes.
    actions: Bytes,
    /// The length of a row of `actions`.
    width: Number,
    /// The column for the end of the input.
    end_column: Number,
    /// For each reduction, six numbers: its rule; the column of the rule's head; the length of the
    /// right side, or `NONE` if that varies; its last position, or `NONE` if it is empty; the index
    /// in `choices` of the choices after that position; and 1 if it has any choices, or else 0.
    reductions: Numbers,
    /// For each state, the rule that a shift into the state also reduces by, or `NONE`. Such a rule
    /// has one terminal and no action, and the shift goes straight to the state after the
    /// reduction.
    leaves: Numbers,
    /// For each state, the records for walking back over a right side. A record is four numbers: a
    /// position that can be read next; the position that it then follows; the index in `choices` of
    /// the choices between the two; and the index in `lookaheads` of the set that must hold the
    /// reduction's lookahead, or `NONE` if any will do.
    ///
    /// The first record that fits applies. If none fits, the position begins its right side.
    predecessors: Lists,
    /// For each position, the index in `choices` of the choices before it when it begins its right
    /// side.
    openings: Numbers,
    /// Lists of choices, each from right to left. The first list is empty.
    choices: Lists,
    /// The sets of columns that `predecessors` refers to.
    lookaheads: Lists,
    /// For each state, its position if it has only one and that lies in a repetition, or else
    /// `NONE`. A stream uses this to drop finished iterations from its stack. Every item is `NONE`
    /// if there are any `lookaheads`.
    rounds: Numbers,
    /// For each state, the numbers of the labels whose rules can begin there.
    labels: Lists,
}

impl Lr<'_> {
    /// The action for a symbol that cannot come next.
    pub const REJECT: u16 = u16::MAX;
    /// The action for the end of an input that is a word of the language.
    pub const ACCEPT: u16 = u16::MAX - 1;
    /// Stands in place of a number that is absent.
    pub const NONE: u32 = u32::MAX;
}

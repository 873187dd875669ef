//! The tables of the compiled engines. `Bytes` of "pairs" hold little-endian 16-bit numbers, as
//! rustc reads one byte string far faster than as many integers.

use super::fields::tables;

tables! {
    /// A deterministic automaton with a stack. Its states are numbered in four ranges: those that
    /// read, those that read and have a run, those that push, and those that pop.
    Automaton, #[derive(Default)] OwnedAutomaton:
    /// U16Table, by symbol: its first state, or `DEAD` if it was not compiled.
    starts: Bytes,
    /// The first state that has a run.
    first_run: Number,
    /// The first state that pushes, which is the number of those that read.
    first_push: Number,
    /// The first state that pops.
    first_pop: Number,
    /// U16Table, by column and then by state that reads: the next state. There is a column for each
    /// class, each label and the end, where anything but `DEAD` says that it could come, and a last
    /// one for the bytes of characters beyond ASCII.
    transitions: Bytes,
    /// The column for the end of the input.
    end_column: Number,
    /// By byte: where its column begins in `transitions`. It is empty unless bytes are read directly.
    byte_columns: Numbers,
    /// By state that has a run of bytes which lead back to it: which of `run_stops` is its own.
    runs: Numbers,
    /// Rows of 256. By byte: 1 if it ends the run.
    run_stops: Bytes,
    /// U16Table, by state that pushes: the frame, and the next state.
    pushes: Bytes,
    /// U16Table, by state that pops and then by frame: the next state.
    pops: Bytes,
    /// The length of a row of `pops`.
    frame_count: Number,
}

impl Automaton<'_> {
    /// In place of a state: no word goes on like this.
    pub const DEAD: u16 = u16::MAX;
    /// In place of a state: it depends on which character this byte begins.
    pub const DECODE: u16 = u16::MAX - 1;
}

tables! {
    /// An LR(1) parser whose right sides are automata. A *position* is one occurrence of a symbol
    /// in a right side, and a state stands for the positions that have just been read.
    Lr, #[derive(Default)] OwnedLr:
    /// U16Table, by symbol: its first state, or `REJECT` if it was not compiled.
    starts: Bytes,
    /// The number of states.
    state_count: Number,
    /// U16Table, by state and then by column: a state to go to, or `state_count` plus the number of a
    /// reduction. There is a column for each class, the end, and each symbol that makes nodes.
    actions: Bytes,
    /// The length of a row of `actions`.
    width: Number,
    /// The column for the end of the input.
    end_column: Number,
    /// By reduction: its rule; its head's column; its length or `NONE` if that varies; its last
    /// position or `NONE`; which of `choices` come after that; and 1 if the rule has any choices.
    reductions: Numbers,
    /// By state: a rule of one terminal if a shift to here stands for its reduction too, or `NONE`.
    leaves: Numbers,
    /// By state, for walking back over a right side: a position that can come next; the one that it
    /// comes after; which of `choices` lie between; and which of `lookaheads` this needs, or `NONE`.
    /// A position that is not listed is the first of its right side.
    predecessors: Lists,
    /// By position: which of `choices` come before it if it is the first.
    openings: Numbers,
    /// Choices in groups and repetitions, from right to left. The first list is empty.
    choices: Lists,
    /// Sets of columns.
    lookaheads: Lists,
    /// By state: its only position if that is within a repetition, or `NONE`.
    rounds: Numbers,
    /// By state: the labels of the rules that can begin there.
    labels: Lists,
}

impl Lr<'_> {
    /// In place of an action: the symbol cannot come here.
    pub const REJECT: u16 = u16::MAX;
    /// In place of an action: the input is a word, if it ends here.
    pub const ACCEPT: u16 = u16::MAX - 1;
    /// In place of a number.
    pub const NONE: u32 = u32::MAX;
}

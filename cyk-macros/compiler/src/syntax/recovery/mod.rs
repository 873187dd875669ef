//! Makes sense of rules that are half typed, or written in the notation of another tool.
//!
//! An editor expands the macro after each keystroke, and many users come from BNF or yacc. So we
//! guess what was meant, report the mistake with its fix, and read on as if it had been fixed. One
//! mistake then gets one error, and the other rules are still checked.
//!
//! Nothing here changes how a correct grammar is read. Recovery within a right side needs the state
//! of its reader, and is in `right_side/recovery.rs`.

mod arrows;
pub(super) mod boundaries;
pub(super) mod regex_class;
pub(super) mod rules;
pub(super) mod spelling;
